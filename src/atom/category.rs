//! `atom:category` (RFC 4287 §4.2.2).

use super::{Element, Iri, Scope};

/// A tag or category.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Category {
    /// What identifies it.
    pub term: String,
    /// The absolute IRI of the set of terms that it belongs to.
    pub scheme: Option<Iri>,
    /// A label for people.
    pub label: Option<String>,
}

impl Category {
    /// A category with only a term.
    pub fn new(term: impl Into<String>) -> Self {
        Self { term: term.into(), scheme: None, label: None }
    }

    pub(super) fn into_element(self) -> Element {
        Element::atom("category")
            .with("term", self.term)
            .with_some("scheme", self.scheme)
            .with_some("label", self.label)
    }

    pub(super) fn read(element: &Element, _: &Scope) -> Option<Self> {
        Some(Self {
            term: element.attribute("term")?.to_owned(),
            scheme: element.attribute("scheme").and_then(|scheme| scheme.parse().ok()),
            label: element.attribute("label").map(str::to_owned),
        })
    }
}
