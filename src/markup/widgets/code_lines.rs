//! The text of highlighted code, line for line as the page shows it.

use std::ops::Range;

use scraper::{ElementRef, Node};

use super::WidgetWriter;
use super::code::is_line_number;
use super::visibility::is_hidden;
use crate::markup::html::dom::ElementQueries;

#[derive(Default)]
pub(super) struct CodeText<'a> {
    text: String,
    /// The links that stay, each with its place in the text.
    links: Vec<(Range<usize>, &'a str)>,
    /// The lines that a style marks as added or removed: where each starts, and its sign.
    signs: Vec<(usize, char)>,
    /// Whether the last line end came from the end of an element, and not from the text.
    is_after_block: bool,
    /// Whether an element that is one whole line is being read.
    is_in_line: bool,
}

impl<'a> CodeText<'a> {
    pub fn read(writer: &mut WidgetWriter<'a, '_>, code: ElementRef<'a>) -> Self {
        let mut lines = Self::default();
        lines.children(writer, code);
        lines.text.truncate(lines.text.trim_end().len());
        lines
    }

    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    /// Where any line gets a sign, the others get a space, as in any diff.
    pub fn write(&self, writer: &mut WidgetWriter<'_, '_>) {
        let mut done = self.text.len() - self.text.trim_start_matches('\n').len();
        let first = done;
        let mut write_up_to = |writer: &mut WidgetWriter<'_, '_>, end: usize| {
            for piece in self.text.get(done..end).unwrap_or_default().split_inclusive('\n') {
                let starts_line = done == first || self.text[..done].ends_with('\n');
                if starts_line && !self.signs.is_empty() {
                    let found = self.signs.binary_search_by_key(&done, |(start, _)| *start);
                    writer.html.push(found.map_or(' ', |index| self.signs[index].1));
                }
                writer.text(piece);
                done += piece.len();
            }
        };
        for (place, href) in &self.links {
            write_up_to(writer, place.start.min(self.text.len()));
            writer.html.push_str("<a");
            writer.attribute("href", href);
            writer.html.push('>');
            write_up_to(writer, place.end.min(self.text.len()));
            writer.html.push_str("</a>");
        }
        write_up_to(writer, self.text.len());
    }

    fn children(&mut self, writer: &mut WidgetWriter<'a, '_>, element: ElementRef<'a>) {
        for node in element.children() {
            if let Node::Text(text) = node.value() {
                let is_repeat = std::mem::take(&mut self.is_after_block);
                self.text.push_str(text.strip_prefix('\n').filter(|_| is_repeat).unwrap_or(text));
            } else if let Some(child) = ElementRef::wrap(node) {
                self.element(writer, child);
            }
        }
    }

    fn element(&mut self, writer: &mut WidgetWriter<'a, '_>, element: ElementRef<'a>) {
        if rule_against(element).is_some_and(|rule| writer.drops_by(*element, rule)) {
            return;
        }
        if element.name() == "br" {
            self.is_after_block = false;
            return self.text.push('\n');
        }
        let start = self.text.len();
        let starts_line = start == 0 || self.text.ends_with('\n');
        let is_whole_line = !self.is_in_line && starts_line && is_named_a_line(element);
        let is_line = is_whole_line || (!self.is_in_line && is_block(element));
        self.is_in_line |= is_whole_line;
        self.children(writer, element);
        self.is_in_line &= !is_whole_line;

        // Some highlighters link each function to its manual.
        if let Some(href) = element.get("href").filter(|href| !href.starts_with('#'))
            && !writer.drops_by(*element, "link-in-code")
        {
            self.links.push((start..self.text.len(), href));
        }
        if starts_line
            && let Some(sign) = diff_sign(element, is_line)
            && !self.text[start..].starts_with(sign)
            && self.signs.last().is_none_or(|(last, _)| *last < start)
        {
            self.signs.push((start, sign));
        }
        let has_line_end = (self.text.len() > start && self.text.ends_with('\n'))
            || element
                .next_sibling()
                .and_then(ElementRef::wrap)
                .is_some_and(|next| next.name() == "br");
        if is_line && !has_line_end {
            self.text.push('\n');
            self.is_after_block = true;
        }
    }
}

/// The name of the rule by which an element inside code is no part of it.
fn rule_against(element: ElementRef<'_>) -> Option<&'static str> {
    let is_beside_code = || {
        element.parent_of().is_some_and(|parent| {
            parent.name() == "pre"
                && parent.child_elements().take(8).any(|own| own.name() == "code")
        })
    };
    let is_label = matches!(element.name(), "div" | "span" | "a")
        && is_beside_code()
        && element.find_named(&["code"]).is_none();
    if is_hidden(element) {
        Some("hidden")
    } else if is_line_number(element) {
        Some("line-numbers")
    } else if is_label
        || matches!(element.name(), "button" | "svg" | "input" | "textarea" | "summary")
    {
        Some("code-label")
    } else if element.get("role") == Some("tooltip") || element.has_class_word(&["popup"]) {
        Some("tooltip")
    } else {
        None
    }
}

fn is_block(element: ElementRef<'_>) -> bool {
    matches!(element.name(), "div" | "li" | "p")
}

/// Whether an element is one whole line, whether or not a line end follows it. A token can have
/// `line` in its name too, for a line comment, but it stands in a token or says that it is one.
fn is_named_a_line(element: ElementRef<'_>) -> bool {
    let is_named = element.get("data-line").is_some()
        || element.classes().any(|class| class == "line" || class.ends_with("-line"));
    let is_token = || {
        element.has_class_word(&["comment"])
            || element.has_class_among(&["token"])
            || element.parent_of().is_some_and(|parent| parent.name() == "span")
    };
    element.name() == "tr" || (is_named && element.name() != "code" && !is_token())
}

/// The sign that a style draws before a line that is added or removed.
fn diff_sign(element: ElementRef<'_>, is_line: bool) -> Option<char> {
    let is_marked = |name: &str, words: &[&str]| {
        let is_diff = is_line || element.has_class_word(&["diff", "line"]);
        is_diff
            && (element.name() == name
                || element.has_class_word(words)
                || element.get("data-diff").is_some_and(|kind| words.contains(&kind)))
    };
    if is_marked("ins", &["ins", "add", "added", "addition", "inserted"]) {
        Some('+')
    } else if is_marked("del", &["del", "remove", "removed", "deletion", "deleted"]) {
        Some('-')
    } else {
        None
    }
}
