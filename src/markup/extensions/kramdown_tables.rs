//! A kramdown table needs no head, may have rules anywhere, and is as wide as its widest row.

use crate::markup::Warnings;
use crate::markup::code::Code;
use crate::markup::edits::Edits;
use crate::markup::rewrite::{Rewritten, has};

/// Short rows are filled up, so a bound on the width keeps the output linear.
const MAX_COLUMNS: usize = 64;

pub(crate) fn rewrite(text: &str, _: &mut Warnings<'_>) -> Rewritten {
    if !has(text, "|") {
        return Ok(None);
    }
    let code = Code::all(text);
    let mut edits = Edits::new(text);
    let lines: Vec<_> = text.split_inclusive('\n').collect();
    let mut start = 0;
    for block in lines.chunk_by(|one, next| one.trim().is_empty() == next.trim().is_empty()) {
        let end = start + block.iter().map(|line| line.len()).sum::<usize>();
        if let Some(table) = table(block)
            && !code.holds(end - block[block.len() - 1].trim_start().len())
        {
            edits.replace(start..end, &table);
        }
        start = end;
    }
    Ok(edits.finish())
}

/// The block as a table of GFM's. One without a head gets an empty head.
fn table(block: &[&str]) -> Option<String> {
    let first = block.first()?;
    let is_table = block.iter().all(|line| line.contains('|'))
        && (first.trim_start().starts_with('|') || block.get(1).is_some_and(|line| is_rule(line)))
        && !first.trim_start().starts_with(['>', '#', '<']);
    if !is_table {
        return None;
    }
    let mut rows = block.iter().filter(|line| !is_rule(line)).map(|line| cells(line));
    let columns = rows.clone().map(|row| row.len()).max().filter(|&most| most <= MAX_COLUMNS)?;
    let first_row = block.iter().position(|line| !is_rule(line))?;
    let has_body = rows.clone().count() > 1;
    let rule = block.get(first_row + 1).filter(|line| is_rule(line) && has_body);
    let head = if rule.is_some() { rows.next()? } else { Vec::new() };
    let alignments = rule.map(|rule| alignments(rule)).unwrap_or_default();

    let margin = &first[..first.len() - first.trim_start().len()];
    let mut out = String::new();
    let mut push_row = |mut cells: Vec<&str>, filler: &'static str| {
        cells.resize(columns, filler);
        out += &format!("{margin}| {} |\n", cells.join(" | "));
    };
    push_row(head, "");
    push_row(alignments, "-");
    for row in rows {
        push_row(row, "");
    }
    Some(out)
}

pub(super) fn is_rule(line: &str) -> bool {
    line.contains(['-', '=']) && line.trim().chars().all(|c| "|+:-= \t".contains(c))
}

fn alignments(rule: &str) -> Vec<&'static str> {
    let columns = rule.split(['|', '+']).map(str::trim).filter(|column| !column.is_empty());
    let alignment = |column: &str| match (column.starts_with(':'), column.ends_with(':')) {
        (true, true) => ":-:",
        (true, false) => ":-",
        (false, true) => "-:",
        (false, false) => "-",
    };
    columns.map(alignment).collect()
}

pub(super) fn cells(line: &str) -> Vec<&str> {
    let line = line.trim();
    let line = line.strip_prefix('|').unwrap_or(line);
    let mut cells = Vec::new();
    let mut start = 0;
    for (at, _) in line.match_indices('|') {
        if !line[..at].ends_with('\\') {
            cells.push(line[start..at].trim());
            start = at + 1;
        }
    }
    if start < line.len() || cells.is_empty() {
        cells.push(line[start..].trim());
    }
    cells
}
