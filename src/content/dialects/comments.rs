//! Comments, scripts and styles that hold a blank line. Inside other HTML, CommonMark would end the
//! block there and show the rest as prose.

use super::Rewritten;
use super::code::{Code, Edits};
use crate::content::notes::Notes;
use crate::content::urls::Place;

pub(super) fn rewrite(text: &str, _: &Place<'_>, _: &mut Notes<'_>) -> Rewritten {
    let (code, mut edits, mut searched) = (Code::all(text), Edits::new(text), [0; 3]);
    for start in memchr::memchr_iter(b'<', text.as_bytes()) {
        const KINDS: [(&str, &str); 3] =
            [("<!--", "-->"), ("<script", "</script"), ("<style", "</style")];
        let Some(kind) = KINDS.iter().position(|(open, _)| text[start..].starts_with(open)) else {
            continue;
        };
        let (open, close) = KINDS[kind];
        // One that prose mentions has words before it.
        let before = text[..start].trim_end_matches([' ', '\t']);
        if start < edits.done.max(searched[kind])
            || !(before.is_empty() || before.ends_with(['\n', '>']))
        {
            continue;
        }
        let end = text[start..].find(close).map(|length| start + length);
        let is_split = |end: &usize| text[start..*end].lines().any(|line| line.trim().is_empty());
        searched[kind] = end.unwrap_or(text.len());
        if let Some(end) = end.filter(is_split).filter(|_| !code.holds(start)) {
            edits.replace(start + open.len()..end, if kind == 0 { " " } else { ">" });
        }
    }
    Ok(edits.finish())
}
