//! Finds a header in a notation that no parser here knows, so that it can be read line by line.

use std::borrow::Cow;

use super::{Notation, Parts};
use crate::data::lines::key_and_value;
use crate::diagnostic::line_at;

/// A line that starts with one of these is Markdown that the page shows, such as a heading.
const SHOWN_STARTS: [&str; 12] = ["{{", "{%", "<", "# ", "##", ">", "- ", "*", "|", "!", "[", "`"];

/// The lines with keys that a text starts with, and the marks around them, such as a comment's.
/// After a blank line the header goes on only with a line that starts like its first key's.
pub(super) fn split(text: &str) -> Option<Parts<'_>> {
    let mut block = 0..0;
    let mut mark = None;
    let mut follows_blank = false;
    let mut is_in_comment = false;
    let mut end = 0;
    for line in text.split_inclusive('\n') {
        end += line.len();
        if line.trim().is_empty() || (block.is_empty() && line.starts_with("import ")) {
            follows_blank = !block.is_empty();
            continue;
        }
        let is_indented = line.starts_with([' ', '\t']) && !block.is_empty();
        let is_comment = line.starts_with("<!--");
        let is_marks = !line.contains(char::is_alphanumeric) || is_comment;
        let is_shown = !is_comment && SHOWN_STARTS.iter().any(|start| line.starts_with(start));
        let has_key = key_and_value(line).is_some() && !is_shown;
        let own_mark = line.chars().next().filter(|c| !c.is_alphanumeric());
        let goes_on = if is_in_comment {
            true
        } else if follows_blank {
            has_key && own_mark.is_some() && own_mark == mark
        } else {
            has_key || is_indented || (is_marks && !is_shown)
        };
        if !goes_on {
            break;
        }
        if block.is_empty() {
            block.start = end - line.len();
        }
        mark = mark.or(own_mark.filter(|_| has_key));
        is_in_comment = (is_in_comment || is_comment) && !line.contains("-->");
        (block.end, follows_blank) = (end, false);
    }
    (!block.is_empty()).then(|| Parts {
        notation: Notation::Lines,
        line: line_at(text, block.start),
        body: Cow::Borrowed(&text[block.end..]),
        block: text[block].to_owned(),
    })
}
