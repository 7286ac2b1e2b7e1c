//! Which nodes of a page a visitor sees, and which of them show an argument from the source.

use scraper::ElementRef;

use super::article::FoundArticle;
use super::chrome::is_table_of_contents;
use super::outline::Reading;
use crate::markup::html::dom::{ElementQueries, NodeRef};
use crate::markup::widgets::{self, visibility};

/// An argument is looked for in elements with no more text than this.
const LONGEST_ARGUMENT: usize = 400;

/// The nodes of an article whose whole text is one of the source's arguments.
pub(super) fn arguments<'a>(reading: &Reading<'a>, found: &FoundArticle<'a>) -> Vec<NodeRef<'a>> {
    let mut shown = Vec::new();
    if reading.post.has_arguments() {
        for node in found.nodes() {
            find_arguments(reading, node, &mut shown);
        }
    }
    shown
}

/// Adds the nodes in this one that show an argument to `shown`. It returns the node's text, unless
/// that is too long for one.
pub(super) fn find_arguments<'a>(
    reading: &Reading<'a>,
    node: NodeRef<'a>,
    shown: &mut Vec<NodeRef<'a>>,
) -> Option<String> {
    let is_skipped = |element: ElementRef<'_>| {
        visibility::is_hidden(element) || is_table_of_contents(element, reading.page)
    };
    if ElementRef::wrap(node).is_some_and(is_skipped) {
        return Some(String::new());
    }
    let known = shown.len();
    let is_image = ElementRef::wrap(node).is_some_and(|element| element.name() == "img");
    let mut text = Some(if is_image { String::new() } else { text_of(node) });
    for child in node.children() {
        let inner = find_arguments(reading, child, shown);
        text = text.zip(inner).map(|(text, inner)| text + &inner);
        text.take_if(|text| text.len() > LONGEST_ARGUMENT);
    }
    let text = text.filter(|text| text.len() <= LONGEST_ARGUMENT)?;
    if shown.len() == known && reading.post.has_argument(&text) {
        // All of an element's texts are the author's, and not only its tags.
        shown.extend(node.descendants().filter(|inner| {
            (inner.value().is_text()
                || ElementRef::wrap(*inner).is_some_and(|own| own.field_text().is_some()))
                && is_shown_as_it_is(*inner)
        }));
    }
    Some(text)
}

/// Whether a visitor sees a node, and no widget stands for it in other words.
pub(super) fn is_shown_as_it_is(node: NodeRef<'_>) -> bool {
    let own = ElementRef::wrap(node);
    let mut around = node.ancestors().filter_map(ElementRef::wrap);
    let is_unseen = |element| visibility::is_hidden(element) || visibility::is_dark_copy(element);
    !own.is_some_and(is_unseen)
        && !around.any(|outer| is_unseen(outer) || widgets::replaces_text_of(outer))
}

/// The text of a text node or of a field, or the description of an image.
pub(super) fn text_of(node: NodeRef<'_>) -> String {
    let description = || {
        let element = ElementRef::wrap(node)?;
        element.get("alt").or_else(|| element.field_text())
    };
    node.value().as_text().map(|text| &**text).or_else(description).unwrap_or_default().to_owned()
}
