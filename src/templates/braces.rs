//! Finds `{{ … }}` and `{% … %}`, in linear time however many are never closed.

use std::ops::Range;

pub(crate) const DELIMITERS: [(&str, &str); 2] = [("{{", "}}"), ("{%", "%}")];
/// The place of `{{ … }}` in [`DELIMITERS`].
pub(super) const OUTPUT: usize = 0;
/// The place of `{% … %}` in [`DELIMITERS`].
pub(super) const TAG: usize = 1;

/// Each span from an opener up to its closer, with its place in [`DELIMITERS`]. Spans of the two
/// kinds may overlap, since either may turn out to be text.
pub(crate) fn spans(text: &str) -> impl Iterator<Item = (usize, Range<usize>)> {
    // For each kind, how far the last search for a closer has run.
    let mut searched = [0; DELIMITERS.len()];
    memchr::memchr_iter(b'{', text.as_bytes()).filter_map(move |start| {
        let kind = DELIMITERS.iter().position(|(open, _)| text[start..].starts_with(open))?;
        if start < searched[kind] {
            return None;
        }
        let (open, close) = DELIMITERS[kind];
        let inside = start + open.len();
        let end = text[inside..].find(close).map(|length| inside + length);
        searched[kind] = end.unwrap_or(text.len());
        Some((kind, start..end?))
    })
}
