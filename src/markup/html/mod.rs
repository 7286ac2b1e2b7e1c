//! Raw HTML, however sloppy, as a tree that reads the same as HTML and as XML.
//!
//! 1. `scan` escapes what only looks like a tag.
//! 2. `filter` applies the allow-list (`allowed`) to html5ever's tokens, so that the tree is built
//!    from what stays and needs no repair afterwards.
//! 3. `sink` receives the tree.
//!
//! `mixed` sends the raw HTML in a Markdown text through these steps.

mod allowed;
pub(crate) mod dom;
mod filter;
mod mixed;
mod scan;
mod sink;
pub(crate) mod tag;

pub(crate) use allowed::is_block;
pub(super) use mixed::MixedWriter;

use super::warnings::Warnings;
use crate::atom::xml::Element;
use crate::diagnostic::Diagnostic;

/// Error recovery can build a tree that no markup parses to, such as a link inside a link. Each
/// round of writing the tree and parsing it again undoes a level of that.
const REPAIR_ROUNDS: usize = 4;

/// A stretch of the markup to be parsed.
pub(crate) enum Fragment<'a> {
    /// As an author wrote it.
    Raw(&'a str),
    /// From the XML writer.
    Xhtml(&'a str),
}

/// An image's address, which a lazy one keeps in an attribute of a script's until it is in view.
pub(crate) fn real_image_address<'a>(
    attribute: impl Fn(&str) -> Option<&'a str>,
) -> Option<&'a str> {
    let names = ["data-src", "data-lazy-src", "data-original", "data-lazy", "src"];
    names.into_iter().filter_map(attribute).map(str::trim).find(|address| !address.is_empty())
}

/// Whether HTML has an element of this name.
pub(super) fn is_known(name: &str) -> bool {
    allowed::treatment(name).is_some()
}

/// Like [`parse`], with the widgets rewritten first. None if there are none. `footnotes` is what
/// the links to footnotes start with, unless the fragments are inside one.
pub(super) fn parse_widgets<'a>(
    fragments: impl IntoIterator<Item = Fragment<'a>>,
    footnotes: Option<&str>,
    warnings: &mut Warnings<'_>,
) -> Option<Result<Element, Diagnostic>> {
    let joined = scan::join(fragments, warnings);
    let plain = super::widgets::rewrite(&joined, footnotes, warnings)?;
    Some(parse([Fragment::Xhtml(&plain)], warnings))
}

/// The fragments as the children of a `div`.
pub(crate) fn parse<'a>(
    fragments: impl IntoIterator<Item = Fragment<'a>>,
    warnings: &mut Warnings<'_>,
) -> Result<Element, Diagnostic> {
    let mut html = scan::join(fragments, warnings);
    for _ in 0..REPAIR_ROUNDS {
        let parsed = filter::parse(&html, warnings)?;
        if !parsed.has_repairs {
            return Ok(parsed.div);
        }
        let repaired = parsed.div.inner_html();
        if repaired == html {
            return Ok(parsed.div);
        }
        html = repaired;
    }
    Ok(filter::parse(&html, warnings)?.div)
}
