//! `:::note`, `/// note`, `!!! note`, `??? note` and `=== "Tab"` as titled blockquotes.

use crate::data::slug::capitalized;
use crate::diagnostic::{Diagnostic, quoted};
use crate::limits;
use crate::markup::code::Fence;
use crate::markup::indent::{INDENT, indentation, unindented};
use crate::markup::rewrite::{Rewritten, too_much_work};
use crate::markup::{Warnings, too_deep};

const KINDS: [&str; 21] = [
    "note",
    "tip",
    "info",
    "warning",
    "danger",
    "caution",
    "important",
    "hint",
    "abstract",
    "success",
    "question",
    "failure",
    "bug",
    "example",
    "quote",
    "details",
    "spoiler",
    "attention",
    "error",
    "admonition",
    "tab",
];

/// The fewest colons or slashes that close an admonition.
const SHORTEST_CLOSER: usize = 3;

/// The first line of an admonition.
struct Opener<'a> {
    kind: &'a str,
    title: Option<&'a str>,
    /// Whether the content is indented, and so has no closing line.
    is_indented: bool,
}

struct OpenAdmonition {
    /// The indentation of its first line in the source.
    indent: usize,
    /// The same in the output, where the admonitions around it indent nothing.
    margin: usize,
    is_indented: bool,
    is_quote: bool,
}

/// `::name[label]{attributes}`
struct LeafDirective<'a> {
    name: &'a str,
    label: &'a str,
}

pub(crate) fn rewrite(text: &str, warnings: &mut Warnings<'_>) -> Rewritten {
    if !may_have_admonitions(text) {
        return Ok(None);
    }
    let mut writer = AdmonitionWriter::default();
    for line in text.lines() {
        if writer.out.len() > limits::POST_BYTES {
            return Err(warnings.locate(line.trim(), too_much_work()));
        }
        writer.line(line, warnings)?;
    }
    while let Some(admonition) = writer.open.pop() {
        writer.close(admonition);
    }
    Ok(Some(writer.out))
}

/// Whether a line starts with a doubled mark. Most posts have none, and are not copied.
fn may_have_admonitions(text: &str) -> bool {
    let starts_with_marks = |line: &[u8]| {
        let mut bytes = line.iter().skip_while(|byte| matches!(byte, b' ' | b'\t'));
        bytes.next().is_some_and(|first| b":!?=/".contains(first) && bytes.next() == Some(first))
    };
    let text = text.as_bytes();
    starts_with_marks(text)
        || memchr::memchr_iter(b'\n', text).any(|end| starts_with_marks(&text[end + 1..]))
}

#[derive(Default)]
struct AdmonitionWriter {
    out: String,
    open: Vec<OpenAdmonition>,
    fence: Fence,
    /// In a list, an indented line is not code.
    in_list: bool,
}

impl AdmonitionWriter {
    fn line(&mut self, line: &str, warnings: &mut Warnings<'_>) -> Result<(), Diagnostic> {
        let words = line.trim();
        let indent = indentation(line);
        let is_fenced = self.fence.holds(line);
        if !words.is_empty() {
            self.close_indented_from(indent);
        }
        let levels = self.open.iter().filter(|open| open.is_indented).count();
        let margin = indent.saturating_sub(INDENT * levels);
        if margin == 0 && !words.is_empty() && !is_fenced {
            self.in_list = is_list_item(words);
        }
        let is_code = is_fenced || (margin >= INDENT && !self.in_list);

        if !is_fenced
            && is_closer(words)
            && let Some(admonition) = self.open.pop_if(|open| !open.is_indented)
        {
            self.close(admonition);
        } else if is_code {
            self.copy(line, indent, margin);
        } else if let Some(opener) = opener(words) {
            if self.open.len() == limits::NESTING {
                return Err(warnings.locate(words, too_deep("this admonition")));
            }
            if !opener.is_known() {
                warn_of_container(words, opener.kind, warnings);
            }
            self.start(&opener, indent, margin);
        } else if is_closer(words) && words.starts_with(':') {
            // A closer too many.
            self.out.push('\n');
        } else if let Some(directive) = leaf_directive(words) {
            warn_of_directive(words, directive.name, warnings);
            self.push_line(margin, directive.label);
        } else {
            self.copy(line, indent, margin);
        }
        Ok(())
    }

    fn start(&mut self, opener: &Opener<'_>, indent: usize, margin: usize) {
        let is_known = opener.is_known();
        let is_quote = is_known && opener.kind != "tab";
        self.out.push('\n');
        if is_quote {
            self.push_block(margin, "<blockquote>");
        }
        let title = match opener.title {
            Some(title) => title.to_owned(),
            None if is_known => capitalized(opener.kind),
            None => String::new(),
        };
        if !title.is_empty() {
            let title = if is_known { format!("<strong>{title}</strong>") } else { title };
            self.push_block(margin, &title);
        }
        let is_indented = opener.is_indented;
        self.open.push(OpenAdmonition { indent, margin, is_indented, is_quote });
    }

    /// Ends the indented admonitions that a line with this indentation is outside of.
    fn close_indented_from(&mut self, indent: usize) {
        let is_left = |open: &mut OpenAdmonition| open.is_indented && indent <= open.indent;
        while let Some(admonition) = self.open.pop_if(is_left) {
            self.close(admonition);
        }
    }

    fn close(&mut self, admonition: OpenAdmonition) {
        self.out.push('\n');
        if admonition.is_quote {
            self.push_block(admonition.margin, "</blockquote>");
        }
    }

    /// A line that need not move keeps its tabs.
    fn copy(&mut self, line: &str, indent: usize, margin: usize) {
        if margin == indent {
            self.push_line(0, line);
        } else {
            self.push_line(margin, unindented(line));
        }
    }

    /// A line, and a blank line after it.
    fn push_block(&mut self, margin: usize, text: &str) {
        self.push_line(margin, text);
        self.out.push('\n');
    }

    fn push_line(&mut self, margin: usize, text: &str) {
        self.out.push_str(&" ".repeat(margin));
        self.out.push_str(text);
        self.out.push('\n');
    }
}

impl Opener<'_> {
    /// The indented forms are admonitions whatever their kind. `:::` has other uses too.
    fn is_known(&self) -> bool {
        self.is_indented || is_common_kind(self.kind)
    }
}

fn is_common_kind(kind: &str) -> bool {
    KINDS.contains(&kind.to_lowercase().as_str())
}

fn is_list_item(line: &str) -> bool {
    let after_number = line.trim_start_matches(|c: char| c.is_ascii_digit());
    after_number.trim_start_matches(['-', '*', '+', '.', ':']).starts_with(' ')
}

fn is_closer(line: &str) -> bool {
    let is_all = |mark: u8| line.bytes().all(|byte| byte == mark);
    line.len() >= SHORTEST_CLOSER && (is_all(b':') || is_all(b'/'))
}

fn opener(line: &str) -> Option<Opener<'_>> {
    let after = |marks: &[&str]| marks.iter().find_map(|mark| line.strip_prefix(mark));
    if let Some(rest) = after(&["=== ", "===+ ", "===! "]) {
        tab_opener(rest)
    } else if let Some(rest) = after(&["!!! ", "??? ", "???+ "]) {
        indented_opener(rest.trim_start())
    } else if let Some(rest) = line.strip_prefix("/// ") {
        slash_opener(rest)
    } else {
        colon_opener(line.strip_prefix(":::")?)
    }
}

/// What follows the marks in `=== "Title"`.
fn tab_opener(text: &str) -> Option<Opener<'_>> {
    if !text.starts_with('"') {
        return None;
    }
    Some(Opener { kind: "tab", title: quoted_title(text), is_indented: true })
}

/// What follows the marks in `!!! note "Title"`. The kind may be in quotes too.
fn indented_opener(text: &str) -> Option<Opener<'_>> {
    let (kind, mut rest) = split_kind(text.strip_prefix('"').unwrap_or(text))?;
    if text.starts_with('"') {
        rest = rest.strip_prefix('"').unwrap_or(rest);
    }
    // Prose can start with `!!! ` too.
    if !is_common_kind(kind) && !rest.is_empty() && !rest.ends_with('"') {
        return None;
    }
    Some(Opener { kind, title: quoted_title(rest), is_indented: true })
}

/// What follows the marks in `/// note | Title`.
fn slash_opener(text: &str) -> Option<Opener<'_>> {
    let (kind, rest) = split_kind(text).filter(|(kind, _)| KINDS.contains(kind))?;
    let title = if rest.is_empty() { None } else { Some(rest.strip_prefix('|')?.trim()) };
    Some(Opener { kind, title, is_indented: false })
}

/// What follows the marks in `:::note Title`, `:::note[Title]` or `::: {.note}`.
fn colon_opener(text: &str) -> Option<Opener<'_>> {
    let (kind, rest) = split_kind(text.trim_start_matches([':', ' ', '{', '.']))?;
    let title = match rest.strip_prefix('[') {
        Some(bracketed) => bracketed.rsplit_once(']').map(|(title, _)| title),
        None if rest.is_empty() || rest.ends_with('}') => None,
        None => Some(rest),
    };
    Some(Opener { kind, title, is_indented: false })
}

/// The kind that a text starts with, and the rest.
fn split_kind(text: &str) -> Option<(&str, &str)> {
    if !text.starts_with(|c: char| c.is_ascii_alphabetic()) {
        return None;
    }
    let ends_kind = |c: char| !c.is_ascii_alphanumeric() && !"-_".contains(c);
    let (kind, rest) = text.split_at(text.find(ends_kind).unwrap_or(text.len()));
    Some((kind, rest.trim()))
}

fn quoted_title(text: &str) -> Option<&str> {
    let (_, title) = text.split_once('"')?;
    Some(title.strip_suffix('"').unwrap_or(title))
}

fn leaf_directive(line: &str) -> Option<LeafDirective<'_>> {
    let rest = line.strip_prefix("::").filter(|rest| rest.ends_with(['}', ']']))?;
    let (name, rest) = rest.split_at(rest.find(['[', '{'])?);
    if name.is_empty() || !name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-') {
        return None;
    }
    let bracketed = rest.strip_prefix('[').and_then(|rest| rest.split_once(']'));
    Some(LeafDirective { name, label: bracketed.map_or("", |(label, _)| label) })
}

fn warn_of_container(line: &str, kind: &str, warnings: &mut Warnings<'_>) {
    let kind = quoted(kind);
    let message = format!("the container {kind} is not known, so only the text inside it is kept");
    let help = "use `:::note` or another common kind to show it as a quote";
    warnings.warn(line, "unknown-shortcode", message, help);
}

fn warn_of_directive(line: &str, name: &str, warnings: &mut Warnings<'_>) {
    let message = format!("the directive {} is not known, so only its label is kept", quoted(name));
    warnings.warn(line, "unknown-shortcode", message, "write its result into the post");
}
