//! `atom:link` (RFC 4287 §4.2.7).

use super::value::refusal;
use super::{Element, Iri, LanguageTag, MediaType, Scope, scheme_of};
use crate::diagnostic::Diagnostic;

/// RFC 4946 §2: the licence link that says there is no licence.
pub(crate) const UNSPECIFIED_LICENSE: &str = "http://purl.org/atompub/license#unspecified";

/// A reference from a feed or entry to a resource.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Link {
    /// The relation: a name such as `alternate`, or an IRI.
    pub rel: String,
    /// The resource's address.
    pub href: Iri,
    /// The resource's media type.
    pub media_type: Option<MediaType>,
    /// The resource's language.
    pub hreflang: Option<LanguageTag>,
    /// A label for people.
    pub title: Option<String>,
    /// The resource's size in bytes.
    pub length: Option<u64>,
}

impl Link {
    /// A link with only its relation and address.
    pub fn new(rel: impl Into<String>, href: Iri) -> Self {
        Self { rel: rel.into(), href, media_type: None, hreflang: None, title: None, length: None }
    }

    /// The `alternate` link to a web page.
    pub(crate) fn page(href: Iri) -> Self {
        Self { media_type: Some(MediaType::html()), ..Self::new("alternate", href) }
    }

    /// A link to an Atom document.
    pub(crate) fn atom(rel: &str, href: Iri) -> Self {
        Self { media_type: Some(MediaType::atom()), ..Self::new(rel, href) }
    }

    pub(crate) fn into_element(self) -> Element {
        Element::atom("link")
            .with("rel", self.rel)
            .with_some("type", self.media_type)
            .with("href", self.href)
            .with_some("hreflang", self.hreflang)
            .with_some("title", self.title)
            .with_some("length", self.length.map(|length| length.to_string()))
    }

    pub(super) fn read(element: &Element, scope: &Scope) -> Option<Self> {
        Some(Self {
            rel: relation(element).to_owned(),
            href: scope.resolve(element.attribute("href")?)?,
            media_type: element.attribute("type").and_then(|value| value.parse().ok()),
            hreflang: element.attribute("hreflang").and_then(|value| value.parse().ok()),
            title: element.attribute("title").map(str::to_owned),
            length: element.attribute("length").and_then(|value| value.parse().ok()),
        })
    }
}

/// A link's relation by its short name (§4.2.7.2).
pub(crate) fn relation(link: &Element) -> &str {
    let rel = link.attribute("rel").unwrap_or("alternate");
    rel.strip_prefix("http://www.iana.org/assignments/relation/").unwrap_or(rel)
}

/// §4.2.7.2: a relation is a simple name or an absolute IRI.
pub(crate) fn is_relation(rel: &str) -> Result<(), Diagnostic> {
    let is_name = !rel.is_empty() && !rel.contains([':', '/', '?', '#']);
    if Iri::validate(rel).is_ok() && (is_name || scheme_of(rel).is_some()) {
        return Ok(());
    }
    Err(refusal(
        "bad-relation",
        rel,
        "a link relation",
        "write a name like `related`, or an absolute IRI",
    ))
}
