//! The "more" marker, at which a post's teaser ends.

use super::code::Code;
use super::{FOOTNOTE_START, MORE, UNKNOWN, plain, tree};
use crate::data::words::letters_of;

/// The marker that every other spelling becomes.
pub(crate) const MORE_MARKER: &str = "<!--more-->";
/// A longer comment is a remark.
const LONGEST_MARKER: usize = 100;

/// Whether a comment with this text marks the end of a post's teaser.
pub(crate) fn is_more_marker(comment: &str) -> bool {
    let names = [
        "more",
        "readmore",
        "truncate",
        "break",
        "excerpt",
        "excerptend",
        "endexcerpt",
        "teaserend",
        "endteaser",
        "pelicanendsummary",
    ];
    if comment.len() > LONGEST_MARKER || comment.trim_start().starts_with('/') {
        return false;
    }
    // WordPress and Nikola take the words of the link after the marker.
    let is_wordpress = comment.get(..5).is_some_and(|start| start.eq_ignore_ascii_case("more "));
    let name = comment.split_once(':').filter(|(name, _)| name.contains("TEASER"));
    is_wordpress || names.contains(&&*letters_of(name.map_or(comment, |(name, _)| name)))
}

/// Puts a marker where a text first has the site's own `separator`, outside code. It returns how
/// many lines it has added above the text.
pub(crate) fn settle_marker(text: &mut String, mut separator: Option<&str>) -> u32 {
    let start = text.len() - text.trim_start().len();
    // At the top, this opens an excerpt that `<!-- /excerpt -->` closes.
    let opener = "<!-- excerpt -->";
    if text[start..].starts_with(opener) {
        text.replace_range(start..start + opener.len(), "<!-- -->");
        separator = separator.or(Some("<!-- /excerpt -->"));
    }
    // A blank line is Jekyll's default, and the first paragraph is the teaser of any post.
    let is_own = |own: &&str| !matches!(*own, "" | "\n\n" | MORE_MARKER);
    let Some(separator) = separator.filter(is_own) else { return 0 };
    let code = Code::all(text);
    let mut places = text[start..].match_indices(separator).map(|(at, _)| start + at);
    let Some(at) = places.find(|&at| !code.holds(at)) else { return 0 };
    // A separator other than a comment is part of the post, which the marker must not break.
    let line_above = text[..at].strip_suffix('\n');
    match line_above {
        _ if separator.starts_with("<!--") => {
            text.replace_range(at..at + separator.len(), MORE_MARKER)
        }
        _ if separator.starts_with("\n\n") => text.insert_str(at + 1, MORE_MARKER),
        Some(above) if !above.ends_with(['`', '~', '|']) => text.insert_str(at - 1, MORE_MARKER),
        None if separator.contains(char::is_alphanumeric) => text.insert_str(at, MORE_MARKER),
        _ => {
            text.insert_str(0, &format!("{MORE_MARKER}\n"));
            return 1;
        }
    }
    0
}

/// What stands above the first marker in rendered XHTML. A marker in a footnote has moved below the
/// text with that note, and so marks nothing.
pub(super) fn above_more(xhtml: &str) -> Option<String> {
    let (above, _) = xhtml.split_once(MORE)?;
    (!above.contains(FOOTNOTE_START)).then(|| above.replace(UNKNOWN, ""))
}

/// Whether these parts of a source have a marker that its body does not show as an example.
pub(crate) fn has_marker<'a>(sources: impl Iterator<Item = &'a String>, xhtml: &str) -> bool {
    let written: usize = sources.map(|text| markers(text).count()).sum();
    written > 0 && written > markers(&plain(&tree(xhtml))).count()
}

/// The offset of each marker in a text, in HTML's comments and then in those of MDX.
pub(crate) fn markers(text: &str) -> impl Iterator<Item = usize> {
    [("<!--", "-->"), ("{/*", "*/")].into_iter().flat_map(move |(opener, closer)| {
        memchr::memmem::find_iter(text.as_bytes(), opener).filter(move |start| {
            let rest = &text[start + opener.len()..];
            let ahead = &rest[..rest.floor_char_boundary(LONGEST_MARKER + closer.len())];
            ahead.split_once(closer).is_some_and(|(comment, _)| is_more_marker(comment))
        })
    })
}
