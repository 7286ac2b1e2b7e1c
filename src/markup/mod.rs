//! Markdown and HTML as safe XHTML. Nothing here knows a site.
//!
//! 1. `extensions` rewrites what a generator adds to Markdown as CommonMark.
//! 2. `markdown` writes the XHTML. Only the blocks that hold raw HTML pass through `html`.
//!    Before that, `widgets` rewrites tabs, callouts and their like in it as plain HTML.
//! 3. On both ways `urls` makes every address absolute.

pub(crate) mod arguments;
mod bare_addresses;
mod blank;
pub(crate) mod code;
pub(crate) mod edits;
mod events;
mod excerpt;
pub(crate) mod extensions;
mod footnotes;
pub(crate) mod html;
pub(crate) mod indent;
mod inert;
mod markdown;
pub(crate) mod pairs;
pub(crate) mod rewrite;
pub(crate) mod scripts;
pub(crate) mod syntax;
mod teaser;
mod text;
mod urls;
mod warnings;
pub(crate) mod widgets;

pub(crate) use blank::{is_blank, is_empty_source};
pub(crate) use excerpt::{excerpt, start_of, without_uncited_footnotes};
use html::Fragment;
pub(crate) use inert::inert;
pub(crate) use syntax::RenderOptions;
use teaser::above_more;
pub(crate) use teaser::{MORE_MARKER, has_marker, is_more_marker, markers, settle_marker};
pub(crate) use text::{ABRIDGED_LENGTH, abridged, paragraphs, plain};
pub(crate) use urls::{Urls, is_safe};
pub(crate) use warnings::Warnings;

use crate::atom::xml::{Element, Node};
use crate::atom::{Iri, Markup, Text};
use crate::diagnostic::Diagnostic;
use crate::limits;

/// Stands for the "more" marker inside the parsers. Unicode sets it aside for such use.
pub(crate) const MORE: char = '\u{fdd0}';
/// Stands for a template's unknown value, so that an address that holds one is removed whole.
const UNKNOWN: char = '\u{fdd1}';
/// Stands between punctuation and a mark of emphasis while the Markdown is parsed.
const PADDING: char = '\u{fdd2}';

/// The levels that content may have: `feed`, `entry` and `content` count towards the limit too.
const MAX_DEPTH: usize = limits::NESTING - 3;

/// What every link to a footnote starts with.
pub(crate) const FOOTNOTE_PREFIX: &str = "#fn";
/// What every footnote starts with, in rendered XHTML.
pub(crate) const FOOTNOTE_START: &str = "<li id=\"fn";

#[derive(Clone)]
pub(crate) struct RenderedBody {
    /// What is inside the `div`. It reads the same as HTML.
    pub xhtml: String,
    /// The part of that above a "more" marker. It may be empty, and its elements may be left open.
    pub above_more: Option<String>,
}

impl RenderedBody {
    /// The body that a tree holds, once it has passed the allow-list.
    pub fn of(div: &Element) -> Self {
        let xhtml = div.inner_html();
        if !xhtml.contains(MORE) && !xhtml.contains(UNKNOWN) {
            return Self { xhtml, above_more: None };
        }
        Self { above_more: above_more(&xhtml), xhtml: xhtml.replace([MORE, UNKNOWN], "") }
    }
}

/// CommonMark as XHTML.
pub(crate) fn render(
    source: &str,
    options: RenderOptions,
    urls: &Urls<'_>,
    warnings: &mut Warnings<'_>,
) -> Result<RenderedBody, Diagnostic> {
    let mut xhtml = markdown::render(source, options, urls, warnings)?;
    if warnings.has_padding {
        xhtml = xhtml.replace(PADDING, "");
    }
    let above_more = if warnings.has_more { above_more(&xhtml) } else { None };
    if warnings.has_more || warnings.has_unknown {
        xhtml = xhtml.replace([MORE, UNKNOWN], "");
    }
    Ok(RenderedBody { xhtml, above_more })
}

/// A body that is written in HTML, through the same allow-list.
pub(crate) fn render_html(
    source: &str,
    urls: &Urls<'_>,
    warnings: &mut Warnings<'_>,
) -> Result<RenderedBody, Diagnostic> {
    let mut div = parse_raw(source, widgets::may_be_in(source), Some(urls.footnotes), warnings)?;
    urls.make_absolute(&mut div, warnings);
    Ok(RenderedBody::of(&div))
}

/// An author's HTML through the allow-list. With `looks_for_widgets`, its widgets are rewritten and
/// its hidden elements removed first.
fn parse_raw(
    source: &str,
    looks_for_widgets: bool,
    footnotes: Option<&str>,
    warnings: &mut Warnings<'_>,
) -> Result<Element, Diagnostic> {
    let rewritten = looks_for_widgets
        .then(|| html::parse_widgets([Fragment::Raw(source)], footnotes, warnings));
    rewritten.flatten().unwrap_or_else(|| html::parse([Fragment::Raw(source)], warnings))
}

/// Rendered XHTML in its `div`, to be written as it is.
pub(crate) fn div(xhtml: String) -> Element {
    Element { children: vec![Node::Written(xhtml)], ..Element::xhtml("div") }
}

/// Rendered XHTML, or a start of it, as a tree whose text can be read.
pub(crate) fn tree(xhtml: &str) -> Element {
    html::parse([Fragment::Xhtml(xhtml)], &mut Warnings::new("", 1))
        .unwrap_or_else(|_| Element::xhtml("div"))
}

/// HTML from anywhere as a `div` that has passed the same allow-list as a post.
pub(crate) fn sanitize(
    markup: &str,
    base: Option<&Iri>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Element, Diagnostic> {
    let mut found = Warnings::new(markup, 1);
    let mut div = parse_raw(markup, widgets::visibility::may_hide(markup), None, &mut found)?;
    let resolve = |typed: &str, _: &mut Warnings<'_>| {
        let reference = Iri::repaired(typed)?;
        let url = match base {
            Some(base) => base.join(&reference),
            None => reference,
        };
        url.is_absolute().then_some(url)
    };
    let urls = Urls { footnotes: FOOTNOTE_PREFIX, resolve: &resolve };
    urls.make_absolute(&mut div, &mut found);
    if found.has_more {
        div = tree(&div.inner_html().replace(MORE, ""));
    }
    warnings.extend(found.into_warnings());
    Ok(div)
}

/// What a text construct says, without markup.
pub(crate) fn words(text: &Text) -> String {
    match &text.markup {
        Markup::Plain(text) => text.clone(),
        Markup::Html(html) => match sanitize(html, None, &mut Vec::new()) {
            Ok(div) => plain(&div),
            Err(_) => html.clone(),
        },
        Markup::Xhtml(div) => plain(div),
    }
}

/// A line of Markdown as a tree, with the addresses as they are typed.
pub(crate) fn inline(source: &str) -> Element {
    let urls = Urls { footnotes: FOOTNOTE_PREFIX, resolve: &|typed, _| Iri::repaired(typed) };
    match markdown::render(source, RenderOptions::default(), &urls, &mut Warnings::new("", 1)) {
        Ok(xhtml) => tree(&xhtml.replace(MORE, "")),
        Err(_) => Element::xhtml("div").with_text(source),
    }
}

pub(crate) fn too_deep(what: &str) -> Diagnostic {
    let message = format!("{what} is nested deeper than the limit of {}", limits::NESTING);
    Diagnostic::error("limit-exceeded", message)
        .with_help("flatten it, and close what is left open")
}
