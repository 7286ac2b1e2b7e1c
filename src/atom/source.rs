//! `atom:source` (RFC 4287 §4.2.11), which is a feed's head with every part optional.

use super::date::date_element;
use super::scope::{read_date, read_iri, read_value};
use super::{Date, Element, Id, Iri, Metadata, Scope, Text};

/// The feed that an entry was copied from.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Source {
    /// That feed's id.
    pub id: Option<Id>,
    /// That feed's title.
    pub title: Option<Text>,
    /// When that feed last changed.
    pub updated: Option<Date>,
    /// How that feed presents itself.
    pub masthead: Masthead,
    /// That feed's links, people, categories and rights.
    pub metadata: Metadata,
}

/// The elements that a feed has and an entry has not.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Masthead {
    /// A description.
    pub subtitle: Option<Text>,
    /// A small square image.
    pub icon: Option<Iri>,
    /// An image twice as wide as it is tall.
    pub logo: Option<Iri>,
    /// The program that wrote the feed.
    pub generator: Option<Generator>,
}

/// `atom:generator` (RFC 4287 §4.2.4).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Generator {
    /// The program's name.
    pub name: String,
    /// Its home page.
    pub uri: Option<Iri>,
    /// Its version.
    pub version: Option<String>,
}

impl Generator {
    /// A generator with only a name.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), uri: None, version: None }
    }

    fn into_element(self) -> Element {
        Element::atom("generator")
            .with_some("uri", self.uri)
            .with_some("version", self.version)
            .with_text(self.name)
    }

    fn read(element: &Element, scope: &Scope) -> Option<Self> {
        Some(Self {
            name: element.text(),
            uri: element.attribute("uri").and_then(|uri| scope.resolve(uri)),
            version: element.attribute("version").map(str::to_owned),
        })
    }
}

impl Source {
    /// As `atom:source`, or as the head of an `atom:feed`.
    pub(crate) fn into_element(self, name: &'static str) -> Element {
        let Masthead { subtitle, icon, logo, generator } = self.masthead;
        Element::atom(name)
            .with_children(self.id.map(|id| Element::atom("id").with_text(id.as_str())))
            .with_children(self.title.map(|title| title.into_element("title")))
            .with_children(subtitle.map(|subtitle| subtitle.into_element("subtitle")))
            .with_children(self.updated.map(|date| date_element("updated", date)))
            .with_children(self.metadata.into_elements())
            .with_children(icon.map(|icon| Element::atom("icon").with_text(icon.as_str())))
            .with_children(logo.map(|logo| Element::atom("logo").with_text(logo.as_str())))
            .with_children(generator.map(Generator::into_element))
    }

    /// Reads whatever is valid of a source, or of a feed's or entry's head.
    pub(crate) fn read(element: &Element, scope: &Scope) -> Self {
        Self {
            id: scope.read(element, "id", read_value),
            title: scope.read(element, "title", Text::read),
            updated: scope.read(element, "updated", read_date),
            masthead: Masthead {
                subtitle: scope.read(element, "subtitle", Text::read),
                icon: scope.read(element, "icon", read_iri),
                logo: scope.read(element, "logo", read_iri),
                generator: scope.read(element, "generator", Generator::read),
            },
            metadata: Metadata::read(element, scope),
        }
    }
}
