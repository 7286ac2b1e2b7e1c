//! `atom:entry` (RFC 4287 §4.1.2).

use super::date::date_element;
use super::scope::read_date;
use super::{Content, Date, Element, Id, LanguageTag, Metadata, Scope, Source, Text, indented};

/// One entry.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Entry {
    /// Its permanent id.
    pub id: Id,
    /// Its title.
    pub title: Text,
    /// When it last changed in a way that matters.
    pub updated: Date,
    /// When it first appeared.
    pub published: Option<Date>,
    /// A short account of it.
    pub summary: Option<Text>,
    /// Its content. Without any, it needs an `alternate` link.
    pub content: Option<Content>,
    /// The feed that it was copied from.
    pub source: Option<Source>,
    /// Its links, people, categories and rights.
    pub metadata: Metadata,
    /// Its language.
    pub lang: Option<LanguageTag>,
}

impl Entry {
    /// An entry with only the three elements that every entry has.
    pub fn new(id: Id, title: Text, updated: Date) -> Self {
        let metadata = Metadata::default();
        Self {
            id,
            title,
            updated,
            published: None,
            summary: None,
            content: None,
            source: None,
            metadata,
            lang: None,
        }
    }

    /// `depth` is 1 inside a feed, and 0 for an Entry Document.
    pub(crate) fn into_element(self, depth: usize) -> Element {
        let entry = Element {
            children: Vec::with_capacity(
                8 + self.metadata.links.len() + self.metadata.categories.len(),
            ),
            ..Element::atom("entry")
        }
        .with_xml("lang", self.lang)
        .with_children([
            Element::atom("id").with_text(self.id.as_str()),
            self.title.into_element("title"),
        ])
        .with_children(self.published.map(|date| date_element("published", date)))
        .with_children([date_element("updated", self.updated)])
        .with_children(self.metadata.into_elements())
        .with_children(self.source.map(|source| indented(source.into_element("source"), depth + 1)))
        .with_children(self.summary.map(|summary| summary.into_element("summary")))
        .with_children(self.content.map(Content::into_element));
        indented(entry, depth)
    }

    pub(crate) fn read(element: &Element, scope: &Scope) -> Option<Self> {
        let head = Source::read(element, scope);
        Some(Self {
            id: head.id?,
            title: head.title?,
            updated: head.updated?,
            published: scope.read(element, "published", read_date),
            summary: scope.read(element, "summary", Text::read),
            content: scope.read(element, "content", Content::read),
            source: scope
                .read(element, "source", |source, scope| Some(Source::read(source, scope))),
            metadata: head.metadata,
            lang: scope.lang.clone(),
        })
    }
}
