//! A pipe inside code in a table's row. GFM ends the cell there, and drops the cells that the row
//! then has too many. Other parsers take it for text, as its author does.

use super::kramdown_tables::{cells, is_rule};
use crate::markup::Warnings;
use crate::markup::code::Fence;
use crate::markup::edits::Edits;
use crate::markup::rewrite::Rewritten;

pub(crate) fn rewrite(text: &str, _: &mut Warnings<'_>) -> Rewritten {
    if !has_pipe_after_backtick(text) {
        return Ok(None);
    }
    let mut edits = Edits::new(text);
    let mut fence = Fence::default();
    // How many columns the current table has.
    let mut columns = None;
    let mut end = 0;
    for line in text.split_inclusive('\n') {
        let start = end;
        end += line.len();
        if fence.holds(line) || !line.contains('|') {
            columns = None;
        } else if columns.is_none() && is_rule(line) {
            columns = Some(cells(line).len());
        } else if line.contains('`') && columns.is_some_and(|count| cells(line).len() > count) {
            edits.replace(start..end, &escaped(line));
        }
    }
    Ok(edits.finish())
}

/// Whether any line has a pipe after a backtick. Most posts have none, and are not read further.
fn has_pipe_after_backtick(text: &str) -> bool {
    let bytes = text.as_bytes();
    let mut done = 0;
    memchr::memchr_iter(b'|', bytes).any(|pipe| {
        let before = &bytes[std::mem::replace(&mut done, pipe)..pipe];
        memchr::memrchr2(b'`', b'\n', before).is_some_and(|at| before[at] == b'`')
    })
}

fn escaped(row: &str) -> String {
    let pieces: Vec<_> = row.split('`').collect();
    let escape = |(index, piece): (usize, &&str)| {
        let is_code = index % 2 == 1 && index + 1 < pieces.len();
        if is_code { piece.replace("\\|", "|").replace('|', "\\|") } else { (*piece).to_owned() }
    };
    pieces.iter().enumerate().map(escape).collect::<Vec<_>>().join("`")
}
