//! What a post withholds must not get out beside its body: in a footnote, in a teaser whose end is
//! lost, or in a message.

use super::{BodyUse, FreshBody};
use crate::diagnostic::{Diagnostic, line_at};
use crate::markup::widgets::visibility::may_hide;
use crate::markup::{self, RenderedBody};
use crate::site::SourceText;

/// Takes what is withheld out of a body and its messages, and says what has been left out.
pub(super) fn take_out(
    fresh: FreshBody,
    source: &SourceText,
    used: BodyUse,
    messages: &mut Vec<Diagnostic>,
) -> RenderedBody {
    let FreshBody { mut body, has_hidden, mut is_teaser_short } = fresh;
    if (has_hidden || source.has_cuts)
        && let Some(xhtml) = markup::without_uncited_footnotes(&body.xhtml)
    {
        body.xhtml = xhtml;
    }
    // Whatever has swallowed the marker, nothing is known to stand above it.
    let parts = std::iter::once(&source.text).chain(&source.locked_passages);
    if body.above_more.is_none() && markup::has_marker(parts, &body.xhtml) {
        (body.above_more, is_teaser_short) = (Some(String::new()), true);
    }
    let is_cut = !used.whole && body.above_more.is_some();
    *messages = without_withheld_words(std::mem::take(messages), source, has_hidden, is_cut);
    if !source.locked_passages.is_empty() {
        messages.push(Diagnostic::note("locked", "a locked passage of this post is left out"));
    }
    if used.teaser && (is_teaser_short || body.above_more.as_deref().is_some_and(markup::is_blank))
    {
        messages.push(short_teaser(source, is_teaser_short));
    }
    body
}

/// A build's log is often public, and a message about a body quotes it. So one that may be about a
/// hidden element loses its quotation, and with `is_cut` one about the text below the teaser goes.
fn without_withheld_words(
    messages: Vec<Diagnostic>,
    source: &SourceText,
    has_hidden: bool,
    is_cut: bool,
) -> Vec<Diagnostic> {
    let mut lines = (source.line..).zip(source.text.lines());
    let hiding = has_hidden.then(|| lines.find(|(_, line)| may_hide(line)).map_or(0, |(at, _)| at));
    let marker = is_cut.then(|| marker_line(source)).flatten();
    let screen = |message: Diagnostic| match message.line() {
        Some(line) if marker.is_some_and(|marker| line > marker) => None,
        Some(line) if marker == Some(line) || hiding.is_some_and(|first| line >= first) => {
            Some(message.unquoted())
        }
        _ => Some(message),
    };
    messages.into_iter().filter_map(screen).collect()
}

fn marker_line(source: &SourceText) -> Option<u32> {
    let offset = markup::markers(&source.text).next()?;
    Some(source.line + line_at(&source.text, offset) - 1)
}

fn short_teaser(source: &SourceText, is_lost: bool) -> Diagnostic {
    let message = if is_lost {
        "the place of this post's \"more\" marker was not found, so its teaser ends earlier"
    } else {
        "nothing is known to stand above this post's \"more\" marker, so its teaser is empty"
    };
    Diagnostic::warning("short-teaser", message)
        .at_line(marker_line(source).unwrap_or(source.line))
        .with_help("put the marker on a line of its own, below a paragraph of plain text")
}
