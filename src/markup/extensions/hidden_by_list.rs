//! What an attribute list hides, as `{: .hidden}` and `{style="display: none"}` do. Markdown has no
//! element to carry the attribute, so what it marks is cut from the text.

use std::ops::Range;

use pulldown_cmark::{Event, Parser, Tag};

use super::attributes::end_of_braces;
use crate::markup::Warnings;
use crate::markup::arguments::{Argument, arguments};
use crate::markup::code::Code;
use crate::markup::edits::Edits;
use crate::markup::rewrite::Rewritten;
use crate::markup::syntax::EXTENSIONS;
use crate::markup::widgets::visibility::{is_hiding_attribute, may_hide};

pub(crate) fn rewrite(text: &str, warnings: &mut Warnings<'_>) -> Rewritten {
    let braces = memchr::memchr_iter(b'{', text.as_bytes());
    let lists = braces.filter_map(|start| Some(start..end_of_braces(text, start)?));
    let mut lists = lists.filter(|list| hides(&text[list.start + 1..list.end - 1])).peekable();
    if lists.peek().is_none() {
        return Ok(None);
    }
    let (code, elements) = (Code::all(text), elements(text));
    let mut edits = Edits::new(text);
    for list in lists {
        if list.start < edits.done {
            continue;
        }
        if let Some(marked) = marked_by(text, &list, &elements, code.holds(list.start)) {
            warnings.note_hidden(&text[list]);
            edits.replace(marked, "");
        }
    }
    Ok(edits.finish())
}

fn hides(list: &str) -> bool {
    let is_hiding = |item: &Argument<'_>| match (item.name, item.value.strip_prefix('.')) {
        ("", Some(classes)) => is_hiding_attribute("class", &classes.replace('.', " ")),
        // Alone, `{hidden}` is a placeholder in prose.
        ("", None) => item.value == "hidden" && list.contains([':', '.', '#', '=']),
        (name, _) => item.value != "false" && is_hiding_attribute(name, &item.value),
    };
    may_hide(list) && arguments(list.trim_matches(':'), false).iter().any(is_hiding)
}

struct MarkdownElement {
    range: Range<usize>,
    is_inline: bool,
    /// The index of the element around it.
    parent: Option<usize>,
}

/// A text's elements, in the order of their starts.
fn elements(text: &str) -> Vec<MarkdownElement> {
    let mut elements: Vec<MarkdownElement> = Vec::new();
    let mut parent = None;
    for (event, range) in Parser::new_ext(text, EXTENSIONS).into_offset_iter() {
        match event {
            Event::Start(tag) => {
                let is_inline = matches!(
                    tag,
                    Tag::Emphasis
                        | Tag::Strong
                        | Tag::Strikethrough
                        | Tag::Link { .. }
                        | Tag::Image { .. }
                );
                elements.push(MarkdownElement { range, is_inline, parent });
                parent = Some(elements.len() - 1);
            }
            Event::Code(_) => elements.push(MarkdownElement { range, is_inline: true, parent }),
            Event::End(_) => parent = parent.and_then(|open| elements[open].parent),
            _ => {}
        }
    }
    elements
}

/// The range of a list and of what it marks. None for braces that are no list where they stand.
fn marked_by(
    text: &str,
    list: &Range<usize>,
    elements: &[MarkdownElement],
    is_in_code: bool,
) -> Option<Range<usize>> {
    // The elements that hold an offset, from the innermost.
    let around = |offset: usize| {
        let last = elements.partition_point(|element| element.range.start <= offset).checked_sub(1);
        let chain = std::iter::successors(last, |&index| elements[index].parent);
        let chain = chain.take(crate::limits::NESTING).map(|index| &elements[index]);
        chain.filter(move |element| element.range.contains(&offset))
    };
    let block = around(list.start).find(|element| !element.is_inline)?.range.clone();
    let before = &text[..list.start];
    if is_in_code {
        let in_block = &before[block.start..];
        let is_fence = in_block.starts_with("```") || in_block.starts_with("~~~");
        let is_on_fence = is_fence && !in_block.contains('\n');
        return is_on_fence.then_some(block);
    }
    let last = list.start.saturating_sub(1);
    if let Some(inline) = around(last).find(|own| own.is_inline && own.range.end == list.start) {
        return Some(inline.range.start..list.end);
    }
    // At the margin it marks the whole block above it, or after a blank line the one below.
    if before.ends_with('\n') && !before.ends_with("\n\n") {
        let above = around(before.trim_end().len().saturating_sub(1)).last();
        return Some(above.map_or(list.start, |above| above.range.start)..list.end);
    }
    if before.ends_with(']') {
        /// A bound on Pandoc's `[span]` keeps the search linear.
        const LONGEST_SPAN: usize = 2000;
        let from =
            block.start.max(text.ceil_char_boundary(list.start.saturating_sub(LONGEST_SPAN)));
        return Some(before[from..].rfind('[').map_or(block.start, |at| from + at)..list.end);
    }
    // In the middle of a line, braces that are not kramdown's are prose or a script.
    let ends_line =
        text[list.end..].trim_start_matches(' ').chars().next().is_none_or(|c| c == '\n');
    let is_meant = text[list.start..].starts_with("{:") || ends_line;
    is_meant.then(|| block.start..block.end.max(list.end))
}
