//! The keys that a feed, an entry and a source have in common.

use super::ValueReader;
use crate::atom::Metadata;
use crate::data::Value;

impl ValueReader<'_> {
    pub fn add_people(&mut self, map: &Value, into: &mut Metadata) {
        self.add_keys(&["authors", "author", "contributors"], map, into);
    }

    /// Adds the links, the terms of use and the extensions.
    pub fn add_links_and_terms(&mut self, map: &Value, into: &mut Metadata) {
        self.add_keys(&["links", "license", "rights", "extensions"], map, into);
    }

    fn add_keys(&mut self, keys: &[&str], map: &Value, into: &mut Metadata) {
        for key in keys {
            if let Some(value) = map.get(key) {
                self.add(key, value, into);
            }
        }
    }

    /// Adds the value of one such key.
    pub fn add(&mut self, key: &str, value: &Value, into: &mut Metadata) {
        match key {
            "author" | "authors" if into.authors.is_empty() => into.authors = self.people(value),
            "contributors" => into.contributors = self.people(value),
            "rights" => into.rights = self.text(value),
            "license" => into.links.extend(self.licenses(value)),
            "extensions" => into.extensions.extend(self.extensions(value)),
            "links" => into.links.extend(self.links(value)),
            _ => {}
        }
    }
}
