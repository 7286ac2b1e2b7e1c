//! The "more" marker, at which a post's teaser ends.

use super::code::Code;
use super::{MORE, UNKNOWN, plain, tree};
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
        "teaserend",
        "endteaser",
        "pelicanendsummary",
    ];
    if comment.len() > LONGEST_MARKER || comment.trim_start().starts_with('/') {
        return false;
    }
    // WordPress and Nikola take the words of the link after the marker.
    let has_words = comment.get(..5).is_some_and(|start| start.eq_ignore_ascii_case("more "));
    has_words || names.contains(&&*letters_of(comment.split(':').next().unwrap_or_default()))
}

/// Puts a marker where a text first has the site's own separator, outside code. The lines keep
/// their numbers.
pub(crate) fn mark_separator(text: &mut String, separator: &str) {
    if separator.trim().is_empty() {
        return;
    }
    let code = Code::all(text);
    let Some((at, _)) = text.match_indices(separator).find(|(at, _)| !code.holds(*at)) else {
        return;
    };
    // A separator other than a comment is part of the post, which the marker must not break.
    if separator.starts_with("<!--") {
        text.replace_range(at..at + separator.len(), MORE_MARKER);
    } else if text[..at].ends_with("\n\n") {
        text.insert_str(at - 1, MORE_MARKER);
    } else if text[..at].ends_with([' ', '\n']) && separator.contains(char::is_alphabetic) {
        text.insert_str(at, MORE_MARKER);
    }
}

/// What stands above the first marker in rendered XHTML. A marker in a footnote has moved below the
/// text with that note, and so marks nothing.
pub(super) fn above_more(xhtml: &str) -> Option<String> {
    let (above, _) = xhtml.split_once(MORE)?;
    (!above.contains("<li id=\"fn")).then(|| above.replace(UNKNOWN, ""))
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
