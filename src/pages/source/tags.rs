//! Takes out of a source what its generator will expand: template tags, and lines of markup such as
//! `:::note` or `.. image::`.

use std::ops::Range;

use super::TextSyntax;
use super::arguments::Arguments;
use crate::markup::code::Fence;
use crate::markup::{MORE_MARKER, is_more_marker};
use crate::templates::braces::spans;

/// Stands where a tag stood.
pub(super) const TAG: char = '\u{fffc}';

/// What the lines start with that open or close a callout, a tab or another container in Markdown.
const CONTAINER_MARKS: [&str; 7] = ["::", "!!! ", "??? ", "???+ ", "=== \"", "///", "--8<--"];

/// The text with a [`TAG`] in the place of each tag. What the tags are given is added to
/// `arguments`.
pub(super) fn without_tags(raw: &str, syntax: TextSyntax, arguments: &mut Arguments) -> String {
    let text = without_template_tags(raw, arguments);
    if syntax == TextSyntax::Html {
        return text;
    }
    let mut kept = String::with_capacity(text.len());
    let mut fence = Fence::default();
    for line in text.split_inclusive('\n') {
        let words = line.trim();
        let margin = &line[..line.len() - line.trim_start().len()];
        let is_other = syntax == TextSyntax::Other;
        if fence.holds(line) && !is_other {
            kept.push_str(line);
        } else if is_marker_line(words, syntax) {
            kept.extend([margin, MORE_MARKER, "\n"]);
        } else if let Some(verse) = words.strip_prefix("| ").filter(|_| is_other) {
            // The page makes a block of each line of a verse.
            kept.extend(["\n", verse, "\n\n"]);
        } else if let Some(given) =
            container(words).or_else(|| directive(words).filter(|_| is_other))
        {
            arguments.add_tag(given);
            kept.push_str(margin);
            kept.extend([TAG, '\n']);
        } else {
            // kramdown gives a block its attributes on the next line.
            if let Some(list) = words.strip_prefix("{:").and_then(|rest| rest.strip_suffix('}')) {
                arguments.add_options(list);
            }
            kept.push_str(line);
        }
    }
    kept
}

/// Whether a line is a "more" marker in a comment of MDX, Org, reStructuredText or AsciiDoc.
fn is_marker_line(line: &str, syntax: TextSyntax) -> bool {
    let starts: &[&str] =
        if syntax == TextSyntax::Other { &["# ", ".. ", "// "] } else { &["{/*"] };
    let comment = starts.iter().find_map(|start| line.strip_prefix(start));
    // Without its spaces, a remark such as `# more to come` is no marker of WordPress's.
    comment.is_some_and(|comment| is_more_marker(&comment.replace(' ', "")))
}

/// The name and the arguments in a line such as `!!! note "Title"`.
fn container(line: &str) -> Option<&str> {
    let is_marked = CONTAINER_MARKS.iter().any(|mark| line.starts_with(mark));
    is_marked.then(|| line.trim_start_matches([':', '!', '?', '+', '=', '/', ' ']))
}

/// The same for a directive or an option of reStructuredText, AsciiDoc or Org.
fn directive(line: &str) -> Option<&str> {
    let name = line.strip_prefix(".. ").or(line.strip_prefix("#+")).or(line.strip_prefix(':'))?;
    let (first_word, _) = name.split_once(' ').unwrap_or((name, ""));
    // A footnote starts with two dots too, and a role with a colon.
    let is_name = first_word.ends_with(':') || line.starts_with("#+");
    (is_name && !first_word.contains('`')).then_some(name)
}

/// Replaces each `{{ … }}` and `{% … %}`, and takes out what Liquid's `comment` encloses.
fn without_template_tags(text: &str, arguments: &mut Arguments) -> String {
    let mut kept = String::with_capacity(text.len());
    let mut done = 0;
    let mut is_in_comment = false;
    for (_, span) in spans(text) {
        let Range { start, end } = span.start..span.end + 2;
        if start < done || end - start < 4 {
            continue;
        }
        if !is_in_comment {
            kept.push_str(&text[done..start]);
        }
        done = end;
        match text[start..end].trim_matches(|c: char| c.is_whitespace() || "{}%<>-".contains(c)) {
            "comment" => is_in_comment = true,
            "endcomment" | "/comment" => is_in_comment = false,
            "raw" | "endraw" => {}
            _ if is_in_comment => {}
            inner => {
                arguments.add_tag(inner);
                kept.push(TAG);
            }
        }
    }
    kept + &text[done..]
}
