//! Where CommonMark would misread what other parsers take as it is meant:
//!
//! - a comment, script or style with a blank line in it, which inside other HTML would end the
//!   block;
//! - one that is never closed, which would make raw HTML of the rest of the post;
//! - a line that starts with a colon, which pulldown-cmark takes for a definition even without a
//!   space.

use crate::markup::Warnings;
use crate::markup::code::Code;
use crate::markup::edits::Edits;
use crate::markup::html::tag::{HtmlTag, TagSyntax};
use crate::markup::rewrite::Rewritten;

/// Finds one kind of the HTML that CommonMark reads up to its end, whatever lies between.
struct VerbatimFinder {
    opener: &'static str,
    closer: &'static str,
    /// What is written between the two when the content is dropped.
    filler: &'static str,
    /// Where the last one ended. An opener before that is part of its content.
    last_end: usize,
    /// Whether a search for the closer has failed. Not repeating it keeps the time linear.
    is_closer_missing: bool,
}

pub(crate) fn rewrite(text: &str, _: &mut Warnings<'_>) -> Rewritten {
    let code = Code::all(text);
    let mut edits = Edits::new(text);
    let mut finders = [
        VerbatimFinder::new("<textarea", "</textarea", ">"),
        VerbatimFinder::new("<!--", "-->", " "),
        VerbatimFinder::new("<script", "</script", ">"),
        VerbatimFinder::new("<style", "</style", ">"),
    ];
    for start in memchr::memchr2_iter(b'<', b':', text.as_bytes()) {
        if start < edits.done {
            continue;
        }
        let (before, rest) = text.split_at(start);
        if is_false_definition(before, rest) && !code.holds(start) {
            edits.replace(start..start + 1, "&#58;");
        }
        let Some(finder) = finders.iter_mut().find(|finder| rest.starts_with(finder.opener)) else {
            continue;
        };
        if start < finder.last_end || ends_in_prose(before) {
            continue;
        }
        if let Some(end) = finder.find_end(text, start) {
            if has_blank_line(&text[start..end]) && !code.holds(start) {
                edits.replace(start + finder.opener.len()..end, finder.filler);
            }
        } else if !code.holds(start) && !tag_has_attributes(rest) {
            edits.replace(start..start + 1, "&lt;");
        }
    }
    Ok(edits.finish())
}

impl VerbatimFinder {
    fn new(opener: &'static str, closer: &'static str, filler: &'static str) -> Self {
        Self { opener, closer, filler, last_end: 0, is_closer_missing: false }
    }

    /// The offset of the closer for the opener at `start`.
    fn find_end(&mut self, text: &str, start: usize) -> Option<usize> {
        if !self.is_closer_missing
            && let Some(length) = text[start..].find(self.closer)
        {
            self.last_end = start + length;
            return Some(self.last_end);
        }
        self.is_closer_missing = true;
        None
    }
}

/// Whether `rest` starts a line with a colon that marks neither a definition nor a table's column.
fn is_false_definition(before: &str, rest: &str) -> bool {
    let Some(after) = rest.strip_prefix(':') else { return false };
    let starts_line = before.trim_end_matches([' ', '>']).ends_with('\n');
    starts_line && !after.trim_start_matches(['-', ':']).starts_with([' ', '\t', '|', '\n'])
}

/// A tag that prose mentions has words before it.
fn ends_in_prose(text: &str) -> bool {
    let text = text.trim_end_matches([' ', '\t']);
    !text.is_empty() && !text.ends_with(['\n', '>'])
}

fn has_blank_line(text: &str) -> bool {
    text.lines().any(|line| line.trim().is_empty())
}

fn tag_has_attributes(text: &str) -> bool {
    HtmlTag::read(text, TagSyntax::Html).is_ok_and(|tag| tag.attributes().contains('='))
}
