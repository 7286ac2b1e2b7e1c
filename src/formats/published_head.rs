//! What a published feed says about itself, as plain text.

use super::read::{link_of, text_of};
use crate::atom::xml::{Element, ns};
use crate::atom::{Scope, Text};
use crate::markup;

/// A text that the feed lacks is empty. Addresses may be relative to the feed's own.
pub(crate) struct PublishedHead {
    pub title: String,
    pub subtitle: String,
    pub author: String,
    pub language: String,
    /// The page that it is the feed of.
    pub link: Option<String>,
    pub icon: Option<String>,
    pub logo: Option<String>,
    pub hub: Option<String>,
    /// Whether it has elements of iTunes.
    pub is_podcast: bool,
}

impl PublishedHead {
    pub(super) fn read(head: &Element) -> Self {
        let scope = Scope::default().enter(head);
        let words = |name: &str| {
            let text = scope.read(head, name, Text::read).map(|text| markup::words(&text));
            text.unwrap_or_default().split_whitespace().collect::<Vec<_>>().join(" ")
        };
        let resolve =
            |href: &str| scope.resolve(href).filter(|_| !href.is_empty()).map(String::from);
        Self {
            title: words("title"),
            subtitle: words("subtitle"),
            author: head.first("author").map(|author| text_of(author, "name")).unwrap_or_default(),
            language: scope.lang.as_ref().map(ToString::to_string).unwrap_or_default(),
            link: link_of(head, "alternate").and_then(resolve),
            icon: resolve(&text_of(head, "icon")),
            logo: resolve(&text_of(head, "logo")),
            hub: link_of(head, "hub").and_then(resolve),
            is_podcast: head.elements().any(|child| child.namespace() == ns::ITUNES),
        }
    }
}
