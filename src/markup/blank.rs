//! Whether a source or a body has anything to show.

use super::html;
use super::html::tag::{HtmlTag, TagSyntax};

/// Whether a reader would show nothing of a rendered body.
pub(crate) fn is_blank(xhtml: &str) -> bool {
    shows_nothing(xhtml, |tag| matches!(&*tag.name, "img" | "video" | "audio" | "svg"))
}

/// Whether a post's source is empty, apart from comments and from tags such as `<p>`.
pub(crate) fn is_empty_source(source: &str) -> bool {
    let is_placeholder =
        |tag: &HtmlTag<'_>| tag.attributes().contains('=') || !html::is_known(&tag.name);
    // Most bodies start with a word, and need not be searched.
    if source.trim_start().starts_with(|c| c != '<' && c != '&') {
        return false;
    }
    let mut pieces = source.split("<!--");
    let first = pieces.next().into_iter();
    let mut outside =
        first.chain(pieces.map(|piece| piece.split_once("-->").map_or(piece, |(_, after)| after)));
    outside.all(|text| shows_nothing(text, is_placeholder))
}

/// Whether some markup has only white space between its tags, and no tag that shows something.
fn shows_nothing(html: &str, shows: impl Fn(&HtmlTag<'_>) -> bool) -> bool {
    let mut rest = html.trim_start();
    while !rest.is_empty() {
        rest = match (rest.strip_prefix("&nbsp;"), HtmlTag::read(rest, TagSyntax::Html)) {
            (Some(after), _) => after.trim_start(),
            (_, Ok(tag)) if !shows(&tag) => rest[tag.source.len()..].trim_start(),
            _ => return false,
        };
    }
    true
}
