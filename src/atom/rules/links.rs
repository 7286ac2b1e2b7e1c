//! The rules of links (RFC 4287 §4.2.7) and of licences (RFC 4946).

use std::collections::HashSet;

use super::Findings;
use crate::atom::xml::Element;
use crate::atom::{Iri, LanguageTag, MediaType, Scope, UNSPECIFIED_LICENSE, is_relation, relation};
use crate::diagnostic::quoted;

impl Findings {
    pub(super) fn link(&mut self, link: &Element, outer: &Scope) {
        self.attributes(link, &["href", "rel", "type", "hreflang", "title", "length"]);
        self.foreign_content(link);
        match link.attribute("href") {
            Some(href) => self.reference(link, "RFC 4287 §4.2.7.1", href, outer),
            None => self.must(
                link,
                "RFC 4287 §4.2.7.1",
                "missing-attribute",
                "`link` has no `href`".into(),
                "add one",
            ),
        }
        if let Some(rel) = link.attribute("rel") {
            self.valid(link, "RFC 4287 §4.2.7.2", is_relation(rel));
        }
        if let Some(media_type) = link.attribute("type") {
            self.valid(link, "RFC 4287 §4.2.7.3", MediaType::validate(media_type));
        }
        if let Some(language) = link.attribute("hreflang") {
            self.valid(link, "RFC 4287 §4.2.7.4", LanguageTag::validate(language));
        }
        match link.attribute("length") {
            Some(length) if length.is_empty() || !length.bytes().all(|b| b.is_ascii_digit()) => {
                let message = format!("the length {} is not a number of bytes", quoted(length));
                self.must(link, "RFC 4287 §4.2.7.6", "bad-length", message, "write digits only");
            }
            None if relation(link) == "enclosure" => {
                self.should(
                    link,
                    "RFC 4287 §4.2.7.2",
                    "missing-length",
                    "the enclosure has no `length`".into(),
                    "add its size in bytes",
                );
            }
            _ => {}
        }
    }

    /// The rules about one container's links taken together.
    pub(super) fn link_set(&mut self, parent: &Element, section: &'static str, scope: &Scope) {
        let of = |rel: &'static str| parent.all("link").filter(move |link| relation(link) == rel);
        let folded = |link: &Element, name: &str| link.attribute(name).map(str::to_ascii_lowercase);

        let mut alternates = HashSet::new();
        for link in of("alternate")
            .filter(|link| !alternates.insert((folded(link, "type"), folded(link, "hreflang"))))
        {
            let message = "another `alternate` link has the same type and language".into();
            self.must(
                link,
                section,
                "duplicate-alternate",
                message,
                "give it another `type` or `hreflang`, or use the relation `related`",
            );
        }

        const LICENSES: &str = "RFC 4946 §2";
        let several = of("license").nth(1).is_some();
        let mut licenses = HashSet::new();
        for link in of("license").filter(|_| several) {
            let href = link.attribute("href").and_then(|href| scope.enter(link).resolve(href));
            if href.as_ref().map(Iri::as_str) == Some(UNSPECIFIED_LICENSE) {
                self.must(
                    link,
                    LICENSES,
                    "unspecified-not-alone",
                    "the `unspecified` licence stands beside another".into(),
                    "remove one of them",
                );
            } else if !licenses.insert((href, folded(link, "type"))) {
                self.must(
                    link,
                    LICENSES,
                    "duplicate-license",
                    "another licence link has the same `href` and `type`".into(),
                    "keep one",
                );
            } else if link.attribute("title").is_none() {
                self.should(
                    link,
                    LICENSES,
                    "untitled-license",
                    "one of several licences has no `title`".into(),
                    "add the licence's name",
                );
            }
        }
    }
}
