//! Dates in the names of files and folders.

use super::scan::split_digits;

/// Where a `YYYY-MM-DD` is in a name or a path. The separators may also be `/` or `_`.
pub(crate) struct EmbeddedDate {
    pub start: usize,
    pub end: usize,
}

impl EmbeddedDate {
    /// The date as a calendar reads it. `text` is the one that it was found in.
    pub fn day_in(&self, text: &str) -> String {
        text[self.start..self.end].replace('_', "-")
    }
}

pub(crate) fn find_embedded(text: &str) -> Option<EmbeddedDate> {
    text.match_indices(['1', '2']).find_map(|(start, _)| date_at(text, start))
}

fn date_at(text: &str, start: usize) -> Option<EmbeddedDate> {
    let is_inside_number = text[..start].ends_with(|c: char| c.is_ascii_digit());
    if is_inside_number {
        return None;
    }
    let (year, after_year) = split_digits(&text[start..]);
    let is_year = year.len() == 4 && (year.starts_with("19") || year.starts_with("20"));
    if !is_year {
        return None;
    }
    let after_month = skip_field(after_year)?;
    let after_day = skip_field(after_month)?;
    Some(EmbeddedDate { start, end: text.len() - after_day.len() })
}

/// What follows a separator and one or two digits.
fn skip_field(text: &str) -> Option<&str> {
    let (number, rest) = split_digits(text.strip_prefix(['-', '/', '_'])?);
    matches!(number.len(), 1 | 2).then_some(rest)
}

/// A name without the date that it starts with, unless the date is all there is.
pub(crate) fn without_date_prefix(name: &str) -> &str {
    let rest =
        date_at(name, 0).and_then(|date| name[date.end..].strip_prefix(['-', '_', ' ', '.']));
    rest.filter(|rest| !rest.is_empty()).unwrap_or(name)
}
