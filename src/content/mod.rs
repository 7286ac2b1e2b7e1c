//! A post's Markdown as a safe XHTML tree.
//!
//! 1. `dialects` rewrite the generator's template syntax and extensions as CommonMark.
//! 2. `markdown` builds the tree. Only the blocks that hold raw HTML pass through `html`.
//! 3. `urls` makes every address absolute.

mod dialects;
mod html;
mod inert;
mod markdown;
mod notes;
mod pairs;
mod text;
mod urls;

use crate::atom::Iri;
use crate::atom::xml::Element;
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::site::{Body, Catalog, Post, Site};
pub(crate) use inert::inert;
use notes::Notes;
pub(crate) use text::{abridged, paragraphs, plain};
pub(crate) use urls::{Place, is_safe};

/// Stands for the "more" marker on its way through the parsers. Unicode sets it aside for such use.
const MORE: char = '\u{fdd0}';

/// The levels that content may have: `feed`, `entry` and `content` count towards the limit too.
const DEPTH: usize = limits::NESTING - 3;

pub(crate) struct Rendered {
    pub div: Element,
    /// The text above a "more" marker.
    pub lead: Option<String>,
}

/// `key` makes the post's footnotes differ from every other post's.
pub(crate) fn render(
    site: &Site,
    catalog: &Catalog,
    post: &Post,
    body: &Body,
    key: &str,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Rendered, Diagnostic> {
    let place = Place { site, catalog, post };
    let mut notes = Notes::new(&body.text, body.line);
    let rendered = dialects::translate(&body.text, &place, &mut notes).and_then(|source| {
        let has_math = ["math", "mathjax", "katex", "use_math"]
            .iter()
            .any(|key| post.front.flag_at(key) == Some(true));
        let mut div = markdown::parse(&source, key, has_math, &mut notes)?;
        if memchr::memmem::find(source.as_bytes(), b"&#").is_some() {
            text::drop_forbidden(&mut div, &mut notes);
        }
        let lead = notes.has_more.then(|| text::take_lead(&mut div)).flatten();
        urls::settle(
            &mut div,
            &format!("#fn-{key}-"),
            &mut |typed, notes| place.resolve(typed, notes),
            &mut notes,
        );
        Ok(Rendered { div, lead })
    });
    let file = || site.folder.path(&post.path);
    diagnostics.extend(notes.into_warnings().map(|warning| warning.in_file(&file())));
    rendered.map_err(|fault| fault.in_file(&file()))
}

/// HTML from anywhere as a `div` that has passed the same allow-list as a post.
pub(crate) fn sanitize(
    markup: &str,
    base: Option<&Iri>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Element, Diagnostic> {
    let mut notes = Notes::new(markup, 1);
    let mut div = Element::xhtml("div");
    div.children = html::parse(&[html::Piece::Raw(markup.to_owned())], &mut notes)?;
    text::drop_forbidden(&mut div, &mut notes);
    let mut resolve = |typed: &str, _: &mut Notes<'_>| {
        let reference = Iri::repaired(typed)?;
        Some(base.map_or_else(|| reference.clone(), |base| base.join(&reference)))
            .filter(Iri::is_absolute)
    };
    urls::settle(&mut div, "#fn", &mut resolve, &mut notes);
    warnings.extend(notes.into_warnings());
    Ok(div)
}

/// What a line of Markdown says, without its markup.
pub(crate) fn text_of_markdown(source: &str) -> String {
    markdown::parse(source, "", false, &mut Notes::new("", 1))
        .map_or_else(|_| source.to_owned(), |div| plain(&div))
}

fn too_deep(what: &str) -> Diagnostic {
    Diagnostic::error(
        "limit-exceeded",
        format!("{what} is nested deeper than the limit of {}", limits::NESTING),
    )
    .with_help("flatten it, and close what is left open")
}
