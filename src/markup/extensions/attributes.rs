//! Attribute lists, such as kramdown's `{: .wide}` and `{ width=300 }`, which only a stylesheet
//! would use. A heading keeps its id, and an image, a span or a block the classes that make a
//! widget of it.

use std::ops::Range;

use crate::markup::arguments::{Argument, arguments, enclosed};
use crate::markup::code::Code;
use crate::markup::edits::Edits;
use crate::markup::rewrite::Rewritten;
use crate::markup::{Warnings, widgets};

/// No list is longer, and a bound keeps the search for a closing brace linear.
const MAX_LIST_BYTES: usize = 500;

pub(crate) fn rewrite(text: &str, _: &mut Warnings<'_>) -> Rewritten {
    let code = Code::all(text);
    let mut edits = Edits::new(text);
    let mut lines = LineFinder::default();
    // Once a search for a comment's end has failed, every later one would.
    let mut may_find_comment_end = true;
    for start in memchr::memchr_iter(b'{', text.as_bytes()) {
        if start < edits.done {
            continue;
        }
        let Some(end) = end_of_braces(text, start) else { continue };
        let line_start = lines.line_start(text, start);
        let braces = Braces {
            before: &text[line_start..start],
            inner: &text[start + 1..end - 1],
            after: &text[end..],
        };
        if !braces.is_attribute_list() || code.holds(start) {
            continue;
        }
        if let Some((length, span)) = braces.widget_span()
            && start - length >= edits.done
        {
            edits.replace(start - length..end, &span);
            continue;
        }
        if let Some(class) = braces.widget_class().filter(|_| braces.is_alone())
            && let Some(block) = marked_block(text, line_start..end, edits.done)
        {
            let list = line_start..end;
            let inner = [&text[block.start..list.start], &text[list.end..block.end]].concat();
            // Other lists in it are left for this loop, and a fence may have begun above it.
            if !["{:", "```", "~~~"].iter().any(|mark| inner.contains(mark)) {
                edits.replace(block, &format!("<div class=\"{class}\">\n\n{inner}\n\n</div>\n"));
                continue;
            }
        }
        let mut removed = start..end;
        if braces.inner.trim() == "::comment" {
            if may_find_comment_end && let Some(length) = braces.after.find("{:/") {
                removed.end += length;
            } else {
                may_find_comment_end = false;
            }
        } else if braces.is_alone() {
            removed.start = line_start;
            // The list before `{:toc}` is only a stand-in for the table of contents.
            if braces.is_toc()
                && let Some(item_start) = final_list_item(&text[..line_start])
            {
                removed.start = item_start;
            }
        }
        let kept = match braces.heading_id() {
            Some(id) => format!("{{{}}}", id.replace('_', "\\_")),
            None => String::new(),
        };
        edits.replace(removed, &kept);
    }
    Ok(edits.finish())
}

/// The offset after the braces that open at `start`, if they start as a list could.
pub(super) fn end_of_braces(text: &str, start: usize) -> Option<usize> {
    let ahead = &text[start..text.floor_char_boundary(start + MAX_LIST_BYTES)];
    if !ahead[1..].starts_with(|c: char| c.is_ascii_alphabetic() || ":.# ".contains(c)) {
        return None;
    }
    Some(start + enclosed(ahead)?)
}

/// The lines between two blank ones that hold a list, if they stand at the margin and after `done`.
fn marked_block(text: &str, list: Range<usize>, done: usize) -> Option<Range<usize>> {
    /// A bound keeps the search linear.
    const LONGEST_BLOCK: usize = 8000;
    let from = text.ceil_char_boundary(list.start.saturating_sub(LONGEST_BLOCK));
    let to = text.floor_char_boundary(list.end + LONGEST_BLOCK);
    let blank_before = text[from..list.start].rfind("\n\n").map(|at| from + at + "\n\n".len());
    let start = blank_before.or((from == 0).then_some(0))?;
    let is_first = text[start..list.start].trim().is_empty();
    let blank_after = text[list.end..to].find("\n\n").map(|at| list.end + at);
    let end = if is_first { blank_after.or((to == text.len()).then_some(to))? } else { list.end };
    let is_at_margin =
        !text[start..].starts_with([' ', '\t']) && text[list.start..].starts_with('{');
    let is_item = ["* ", "- "].iter().any(|mark| text[start..].starts_with(mark));
    (start >= done && is_at_margin && !is_item).then_some(start..end)
}

/// Where the last line of a text starts, if it is an item of a list.
fn final_list_item(text: &str) -> Option<usize> {
    let text = text.trim_end_matches('\n');
    let start = text.rfind('\n').map_or(0, |line_end| line_end + 1);
    let is_item = ["* ", "- ", "1. "].iter().any(|mark| text[start..].starts_with(mark));
    is_item.then_some(start)
}

/// Finds the lines of rising offsets. It reads no byte twice, so a long line takes linear time.
#[derive(Default)]
struct LineFinder {
    start: usize,
    searched: usize,
}

impl LineFinder {
    fn line_start(&mut self, text: &str, offset: usize) -> usize {
        let unread = &text.as_bytes()[self.searched..offset];
        if let Some(line_end) = memchr::memrchr(b'\n', unread) {
            self.start = self.searched + line_end + 1;
        }
        self.searched = offset;
        self.start
    }
}

/// A pair of braces in its surroundings.
struct Braces<'a> {
    /// From the start of the line.
    before: &'a str,
    inner: &'a str,
    /// To the end of the text.
    after: &'a str,
}

impl Braces<'_> {
    fn ends_line(&self) -> bool {
        let rest = self.after.trim_start_matches(' ');
        rest.is_empty() || rest.starts_with('\n')
    }

    fn is_alone(&self) -> bool {
        self.ends_line() && self.before.trim_end_matches([' ', '\t', '>']).is_empty()
    }

    fn ends_heading(&self) -> bool {
        let is_underlined = self.after.trim_start_matches(' ').starts_with("\n==")
            || self.after.starts_with("\n--");
        self.ends_line() && (self.before.starts_with('#') || is_underlined)
    }

    fn is_toc(&self) -> bool {
        self.inner.trim_matches([':', ' ']).starts_with("toc")
    }

    fn is_attribute_list(&self) -> bool {
        if self.before.ends_with('\\') {
            return false;
        }
        if let Some(list) = self.inner.strip_prefix(':') {
            return self.is_kramdown_list(list);
        }
        let follows_inline = self.before.ends_with([')', ']', '`', '*', '_', ':', '>']);
        let follows_text = self.ends_line() && self.before.ends_with(' ');
        let is_in_place = follows_inline || follows_text || self.is_alone() || self.ends_heading();
        // `{depth=3}` is a set or a block of code, unless it follows a link or an image.
        let is_meant = || self.follows_link() || arguments(self.inner, false).iter().any(is_usual);
        is_in_place && has_attributes(self.inner) && is_meant()
    }

    /// The end of what stands before it. A bound keeps searches in a long line linear.
    fn just_before(&self) -> &str {
        let start = self.before.len().saturating_sub(MAX_LIST_BYTES);
        &self.before[self.before.ceil_char_boundary(start)..]
    }

    fn follows_link(&self) -> bool {
        let opened = self.just_before().rsplit_once('(');
        self.before.ends_with(')') && opened.is_some_and(|(label, _)| label.ends_with(']'))
    }

    /// `list` is what follows `{:`.
    fn is_kramdown_list(&self, list: &str) -> bool {
        if list.trim_start().starts_with([':', '/', '.', '#'])
            || has_attributes(list.trim_end_matches(':'))
        {
            return true;
        }
        // `{:ok, pid}` is prose. A lone word is the name of a list, where one would stand.
        let is_in_place = self.is_alone() || self.ends_heading() || self.before.ends_with(')');
        is_in_place && !list.contains(',')
    }

    /// The first of its classes that makes a widget.
    fn widget_class(&self) -> Option<&str> {
        let words = self.inner.split([' ', ':']).filter(|word| word.starts_with('.'));
        let is_name = |class: &&str| class.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
        words
            .flat_map(|word| word.split('.'))
            .filter(is_name)
            .find(|class| widgets::has_class(class))
    }

    /// For an image or a `[span]` that the list makes a widget of, the length of its Markdown and
    /// what replaces that.
    fn widget_span(&self) -> Option<(usize, String)> {
        let class = self.widget_class()?;
        let before = self.just_before();
        let bracket = before.rfind('[')?;
        let (start, inner) = match before[bracket + 1..].strip_suffix(']') {
            Some(words) if !before[..bracket].ends_with(']') => (bracket, words),
            None if before.ends_with(')') && before[..bracket].ends_with('!') => {
                (bracket - 1, &before[bracket - 1..])
            }
            _ => return None,
        };
        Some((before.len() - start, format!("<span class=\"{class}\">{inner}</span>")))
    }

    /// With its `#`.
    fn heading_id(&self) -> Option<&str> {
        if !self.ends_heading() || self.is_alone() {
            return None;
        }
        self.inner.split([' ', ':']).find(|word| word.starts_with('#'))
    }
}

/// Whether braces hold attributes, and not prose or TeX.
fn has_attributes(inner: &str) -> bool {
    // Most braces are in code, and are told from a list without parsing them.
    if inner.contains('\n') || (inner.contains([';', '(']) && !inner.contains('=')) {
        return false;
    }
    let items = arguments(inner, false);
    items.iter().any(is_attribute)
        && items.iter().all(|item| is_attribute(item) || is_name(&item.value))
}

fn is_attribute(item: &Argument<'_>) -> bool {
    // A name of one letter is more likely TeX, as in `{i=1}`.
    let is_named = item.name.len() > 1;
    let is_class_or_id =
        item.value.strip_prefix(['.', '#']).is_some_and(|names| names.split('#').all(is_name));
    is_named || is_class_or_id || item.value.starts_with("data-")
}

/// Whether an attribute is a class, an id or one that HTML has.
fn is_usual(item: &Argument<'_>) -> bool {
    let names = "id class style title lang dir role width height align target rel loading alt \
                 start type name caption download markdown colspan rowspan";
    let is_known = names.split(' ').any(|name| name == item.name) || item.name.contains('-');
    is_attribute(item) && (item.name.is_empty() || is_known)
}

fn is_name(text: &str) -> bool {
    text.starts_with(char::is_alphanumeric)
        && text.chars().all(|c| c.is_alphanumeric() || "-_.:".contains(c))
}
