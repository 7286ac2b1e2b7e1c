//! The start of a rendered body.

use std::collections::{HashMap, HashSet};

use super::html::is_block;
use super::{FOOTNOTE_PREFIX, FOOTNOTE_START, RenderedBody, abridged, plain, tree};
use crate::atom::xml::{Element, Node};

/// Enough markup for any abridged text but that of a post that starts with a huge tag.
const START_BYTES: usize = 4096;

/// The first words of rendered XHTML.
pub(crate) fn start_of(xhtml: &str, characters: usize) -> String {
    let head = &xhtml[..xhtml.floor_char_boundary(START_BYTES)];
    let mut text = plain(&tree(head));
    if head.len() < xhtml.len() && text.chars().count() <= 2 * characters {
        text = plain(&tree(xhtml));
    }
    abridged(&text, characters)
}

/// What stands above the "more" marker, or else the first paragraph, with its footnotes.
pub(crate) fn excerpt(body: &RenderedBody) -> String {
    let whole = tree(&body.xhtml);
    let excerpt = match &body.above_more {
        Some(above) => without_empty_end(tree(above)),
        None => {
            let start = first_paragraph(&whole).or_else(|| first_block(&whole).cloned());
            Element::xhtml("div").with_children(start)
        }
    };
    with_its_footnotes(excerpt, &whole)
}

/// A body without the footnotes that nothing in it refers to. None if it has no list of footnotes.
pub(crate) fn without_uncited_footnotes(xhtml: &str) -> Option<String> {
    let (text, _) = xhtml.rsplit_once(&format!("<hr/><ol>{FOOTNOTE_START}"))?;
    Some(with_its_footnotes(tree(text), &tree(xhtml)))
}

fn with_its_footnotes(mut part: Element, whole: &Element) -> String {
    let notes = footnotes_of(&part, whole);
    if !notes.is_empty() {
        part.push(Element::xhtml("hr"));
        part.push(Element::xhtml("ol").with_children(notes));
    }
    part.inner_html()
}

/// The marker may have stood in a paragraph of its own.
fn without_empty_end(mut div: Element) -> Element {
    let is_empty = |node: &mut Node| match node {
        Node::Element(block) => {
            block.local_name() == "p" && block.elements().next().is_none() && !block.has_own_text()
        }
        Node::Text(text) => text.trim().is_empty(),
        _ => true,
    };
    while div.children.pop_if(is_empty).is_some() {}
    div
}

/// One inside a wrapper comes second, since that is often a notice or a table of contents.
fn first_paragraph(parent: &Element) -> Option<Element> {
    for run in parent.children.chunk_by(|one, next| is_inline(one) && is_inline(next)) {
        let paragraph = match run {
            [Node::Element(block)] if block.local_name() == "p" => Some(block.clone()),
            _ => bare_paragraph(run),
        };
        if paragraph.as_ref().is_some_and(|paragraph| !plain(paragraph).is_empty()) {
            return paragraph;
        }
    }
    parent.elements().filter(|block| is_wrapper(block)).find_map(first_paragraph)
}

/// Text that stands in no `p`, as in posts imported from Blogger. Two line breaks end it.
fn bare_paragraph(run: &[Node]) -> Option<Element> {
    let is_blank = |node: &Node| matches!(node, Node::Text(text) if text.trim().is_empty());
    let is_break = |node: &Node| matches!(node, Node::Element(e) if e.local_name() == "br");
    let mut paragraph = Element::xhtml("p");
    let mut has_text = false;
    let mut breaks = 0;
    for node in run.iter().skip_while(|node| is_blank(node) || is_break(node)) {
        if is_break(node) {
            breaks += 1;
        } else if !is_blank(node) {
            breaks = 0;
            has_text |= matches!(node, Node::Text(_));
        }
        if has_text && breaks == 2 {
            break;
        }
        paragraph.children.push(node.clone());
    }
    while paragraph.children.pop_if(|node| is_blank(node) || is_break(node)).is_some() {}
    has_text.then_some(paragraph)
}

/// What a post without a paragraph starts with, such as a list or an image.
fn first_block(parent: &Element) -> Option<&Element> {
    parent.elements().find_map(|block| match block.local_name() {
        "h1" | "h2" | "h3" | "h4" | "h5" | "h6" | "hr" | "br" => None,
        _ if is_wrapper(block) => first_block(block),
        _ => Some(block),
    })
}

fn is_wrapper(element: &Element) -> bool {
    matches!(element.local_name(), "div" | "section" | "article")
}

fn is_inline(node: &Node) -> bool {
    !matches!(node, Node::Element(element) if is_block(element.local_name()))
}

/// The notes that an excerpt refers to and lacks, each under the number that it had.
fn footnotes_of(excerpt: &Element, whole: &Element) -> Vec<Element> {
    let mut notes = HashMap::new();
    for list in descendants(whole) {
        for (number, item) in (1_usize..).zip(list.elements()) {
            if let Some(id) = item.attribute("id").filter(|_| item.local_name() == "li") {
                notes.insert(id, (number, item));
            }
        }
    }
    let present: HashSet<_> =
        descendants(excerpt).iter().filter_map(|e| e.attribute("id")).collect();
    let mut wanted = references(excerpt);
    let mut found = Vec::new();
    while let Some(id) = wanted.pop() {
        if let Some((number, note)) = notes.remove(id).filter(|_| !present.contains(id)) {
            wanted.extend(references(note));
            found.push((number, note));
        }
    }
    found.sort_by_key(|(number, _)| *number);
    let mut items = Vec::new();
    for (place, (number, note)) in (1..).zip(found) {
        let value = (number != place).then(|| number.to_string());
        items.push(note.clone().with_some("value", value));
    }
    items
}

/// The ids of the footnotes that are linked to from inside an element.
fn references(element: &Element) -> Vec<&str> {
    let links = descendants(element).into_iter().filter_map(|link| link.attribute("href"));
    links.filter(|href| href.starts_with(FOOTNOTE_PREFIX)).map(|href| &href["#".len()..]).collect()
}

/// With the element itself, in no particular order.
fn descendants(element: &Element) -> Vec<&Element> {
    let mut all = vec![element];
    let mut next = 0;
    while let Some(&parent) = all.get(next) {
        all.extend(parent.elements());
        next += 1;
    }
    all
}
