//! What was dropped from an article, as `list` shows it.

use ego_tree::NodeId;
use rustc_hash::FxHashSet;
use scraper::ElementRef;
use serde::Serialize;

use super::outline::Reading;
use super::pieces::OUTSIDE;
use crate::markup::abridged;
use crate::markup::html::dom::{ElementQueries, NodeRef, describe};
use crate::markup::widgets::visibility::is_hidden;

/// How many characters of a part are shown.
const SHOWN_CHARACTERS: usize = 60;
/// How many parts of one article are shown.
const MOST_PARTS: usize = 100;

/// Something with words or an image that the page has in or beside the article, and the entry
/// lacks.
#[derive(Clone, PartialEq, Serialize)]
pub(crate) struct DroppedPart {
    pub rule: &'static str,
    /// Its first words. Where it has none or they are withheld, its element, as in `<div.ad>`.
    pub text: String,
}

/// The parts that these nodes were, each once. What widgets have `moved` out of them is not
/// dropped.
pub(super) fn describe_all(
    reading: &Reading<'_>,
    nodes: &[(NodeId, &'static str)],
    moved: &FxHashSet<NodeId>,
) -> Vec<DroppedPart> {
    let mut parts = Vec::new();
    for &(id, rule) in nodes.iter().filter(|(_, rule)| *rule != OUTSIDE) {
        let described = |node| text_for(node, moved, reading.post.has_secrets);
        let Some(text) = reading.page.node(id).and_then(described) else { continue };
        let part = DroppedPart { rule, text };
        if parts.len() < MOST_PARTS && !parts.contains(&part) {
            parts.push(part);
        }
    }
    parts
}

/// None for a node that said nothing.
fn text_for(node: NodeRef<'_>, moved: &FxHashSet<NodeId>, has_secrets: bool) -> Option<String> {
    let element = ElementRef::wrap(node);
    let mut words = Vec::new();
    let mut has_image = false;
    let mut pending = vec![node];
    while let Some(next) = pending.pop().filter(|_| words.len() < SHOWN_CHARACTERS) {
        if let Some(text) = next.value().as_text() {
            words.extend(text.split_whitespace().take(SHOWN_CHARACTERS));
        } else if let Some(inner) = ElementRef::wrap(next) {
            let is_code = matches!(inner.name(), "script" | "style");
            if !(is_code || moved.contains(&next.id()) || (next != node && is_hidden(inner))) {
                has_image |= inner.name() == "img";
                pending.extend(next.children().rev());
            }
        }
    }
    let text = words.join(" ");
    // A build's log is often public, so what a page hides or a post locks is not repeated.
    if text.contains(char::is_alphabetic) && !has_secrets && !element.is_some_and(is_hidden) {
        return Some(abridged(&text, SHOWN_CHARACTERS));
    }
    let says_something = has_image || text.contains(char::is_alphanumeric);
    element.filter(|_| says_something).map(|element| format!("<{}>", describe(element)))
}
