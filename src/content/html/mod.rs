//! Raw HTML, however sloppy, as a tree that reads the same as HTML and as XML.
//!
//! 1. `scan` escapes what only looks like a tag.
//! 2. `filter` applies the allow-list (`allowed`) to html5ever's tokens, so that the tree is built
//!    from what stays and needs no repair afterwards.
//! 3. `sink` receives the tree.

mod allowed;
mod filter;
mod scan;
mod sink;

pub(super) use allowed::is_block;

use super::notes::Notes;
use crate::atom::xml::{Element, Node, Writer, ns};
use crate::diagnostic::Diagnostic;

pub(super) enum Piece {
    /// As an author wrote it.
    Raw(String),
    /// Written from a tree.
    Sound(String),
}

/// Parses the raw HTML among these blocks, which stands in comments. An element may be opened in
/// one block and closed in another, so the blocks between go through the parser too.
pub(super) fn settle(blocks: &mut Vec<Node>, notes: &mut Notes<'_>) -> Result<(), Diagnostic> {
    let (Some(first), Some(last)) =
        (blocks.iter().position(has_raw), blocks.iter().rposition(has_raw))
    else {
        return Ok(());
    };
    let (mut writer, mut pieces) = (Writer::within(ns::XHTML), Vec::new());
    blocks[first..=last].iter().for_each(|block| split(block, &mut writer, &mut pieces));
    pieces.push(Piece::Sound(writer.finish()));
    blocks.splice(first..=last, parse(&pieces, notes)?);
    Ok(())
}

fn has_raw(node: &Node) -> bool {
    match node {
        Node::Element(element) => element.children.iter().any(has_raw),
        other => matches!(other, Node::Comment(_)),
    }
}

fn split(node: &Node, writer: &mut Writer, pieces: &mut Vec<Piece>) {
    match node {
        Node::Comment(raw) => {
            // Empty text makes the writer finish a start tag.
            writer.text("");
            pieces.extend([
                Piece::Sound(String::from_utf8_lossy(&writer.take()).into_owned()),
                Piece::Raw(raw.clone()),
            ]);
        }
        Node::Element(element) if !element.children.is_empty() => {
            writer.start(element);
            element.children.iter().for_each(|child| split(child, writer, pieces));
            writer.end(element);
        }
        other => writer.node(other),
    }
}

pub(super) fn parse(pieces: &[Piece], notes: &mut Notes<'_>) -> Result<Vec<Node>, Diagnostic> {
    let mut html = scan::join(pieces, notes);
    // Error recovery can build a tree that no markup parses to, such as a link inside a link. Each
    // round undoes a level of that.
    for _ in 0..4 {
        let (children, is_clean) = filter::parse(&html, notes)?;
        let div = Element { children, ..Element::xhtml("div") };
        if is_clean || std::mem::replace(&mut html, div.inner_html()) == html {
            return Ok(div.children);
        }
    }
    Ok(filter::parse(&html, notes)?.0)
}
