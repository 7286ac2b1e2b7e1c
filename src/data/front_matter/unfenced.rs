//! Front matter without an opening fence: a JSON object, Pelican's headers, or Hexo's short form.

use std::borrow::Cow;
use std::ops::Range;

use super::{Notation, Parts, key_and_value};
use crate::data::{Kind, Value, json};
use crate::diagnostic::{Diagnostic, line_at};

/// None if the text from `start` on is all body.
pub(super) fn split(text: &str, start: usize) -> Result<Option<Parts<'_>>, Diagnostic> {
    let rest = &text[start..];
    if rest.strip_prefix('{').is_some_and(|after| after.trim_start().starts_with('"')) {
        let lines_before = line_at(text, start) - 1;
        let end = start + json::extent(rest).map_err(|fault| fault.shifted(lines_before))?;
        return Ok(Some(parts(text, Notation::Json, start..end, end)));
    }
    Ok(lines_of_keys(text, start))
}

/// Pelican's headers end at a blank line, and Hexo's front matter may have only its closing fence.
/// Prose can look like either, so a title or a date has to be among the keys.
fn lines_of_keys(text: &str, start: usize) -> Option<Parts<'_>> {
    key_of(text[start..].lines().next()?)?;
    let mut end = start;
    let mut has_title_or_date = false;
    let mut next_line = "";
    for line in text[start..].split_inclusive('\n') {
        let key = key_of(line.trim_end());
        let goes_on = line.starts_with([' ', '\t']) || line.trim_end().starts_with("- ");
        if line.trim().is_empty() || (key.is_none() && !goes_on) {
            next_line = line;
            break;
        }
        has_title_or_date |= matches!(key.as_deref(), Some("title" | "date"));
        end += line.len();
    }
    if !has_title_or_date {
        return None;
    }
    let (notation, body_start) = match next_line.trim() {
        "---" => (Notation::Yaml, end + next_line.len()),
        ";;;" => (Notation::JsonMembers, end + next_line.len()),
        _ => (Notation::Headers, end),
    };
    Some(parts(text, notation, start..end, body_start))
}

fn parts(text: &str, notation: Notation, block: Range<usize>, body_start: usize) -> Parts<'_> {
    let line = line_at(text, block.start);
    Parts {
        notation,
        block: text[block].to_owned(),
        line,
        body: Cow::Borrowed(&text[body_start..]),
    }
}

/// A line's key in lower case. It may be in quotes.
fn key_of(line: &str) -> Option<String> {
    let unquoted = line.trim_start().replacen('"', "", 2);
    key_and_value(&unquoted).map(|(key, _)| key.to_ascii_lowercase())
}

/// Pelican's `Key: value` lines.
pub(super) fn headers(block: &str) -> Value {
    let mut entries: Vec<(String, Value)> = Vec::new();
    for (line, number) in block.lines().zip(1..) {
        if let Some((key, text)) = key_and_value(line) {
            entries.push((key.to_owned(), Value::new(number, Kind::Quoted(text.to_owned()))));
        } else if let Some((key, value)) = entries.last_mut() {
            continue_value(key, value, line.trim(), number);
        }
    }
    Value::new(1, Kind::Map(entries))
}

/// An indented line is another tag or author, and under any other key more of the same text.
fn continue_value(key: &str, value: &mut Value, more: &str, line: u32) {
    let is_list = key.eq_ignore_ascii_case("tags") || key.eq_ignore_ascii_case("authors");
    let item = Value::new(line, Kind::Quoted(more.to_owned()));
    match &mut value.kind {
        Kind::Quoted(text) if !is_list => *text += &format!(" {more}"),
        Kind::List(items) => items.push(item),
        _ => value.kind = Kind::List(vec![value.clone(), item]),
    }
}
