//! The feed that a post was first published in (RFC 4287 §4.2.11).

use super::ValueReader;
use crate::atom::{Generator, Link, Source};
use crate::data::Value;

const SOURCE_KEYS: [&str; 18] = [
    "id",
    "title",
    "subtitle",
    "updated",
    "url",
    "link",
    "feed",
    "links",
    "author",
    "authors",
    "contributors",
    "categories",
    "rights",
    "license",
    "icon",
    "logo",
    "generator",
    "extensions",
];

impl ValueReader<'_> {
    /// An address, or a map of what the feed says of itself.
    pub fn source(&mut self, value: &Value) -> Option<Source> {
        if !value.is_map() {
            // Themes use the word for other things.
            if self.origin.borrowed {
                return None;
            }
            let map = Value { line: value.line, ..Value::map([("url", value.clone())]) };
            return self.source(&map);
        }
        self.only_keys(value, &SOURCE_KEYS);
        let mut source = Source {
            id: value.get("id").and_then(|id| self.parse(id)),
            title: value.get("title").and_then(|title| self.text(title)),
            updated: value.get("updated").and_then(|date| self.accept(date, self.site.date(date))),
            ..Source::default()
        };
        source.masthead.subtitle = value.get("subtitle").and_then(|subtitle| self.text(subtitle));
        source.masthead.icon = value.get("icon").and_then(|icon| self.url(icon));
        source.masthead.logo = value.get("logo").and_then(|logo| self.url(logo));
        source.masthead.generator =
            value.get("generator").and_then(|generator| self.generator(generator));
        let metadata = &mut source.metadata;
        if let Some(page) = value.first_of(&["url", "link"]).and_then(|url| self.url(url)) {
            metadata.links.push(Link::page(page));
        }
        if let Some(feed) = value.get("feed").and_then(|url| self.url(url)) {
            metadata.links.push(Link::atom("self", feed));
        }
        if let Some(terms) = value.get("categories") {
            metadata.categories = self.categories("", terms);
        }
        self.add_people(value, metadata);
        self.add_links_and_terms(value, metadata);
        if source == Source::default() { None } else { Some(source) }
    }

    fn generator(&mut self, value: &Value) -> Option<Generator> {
        self.only_keys(value, &["name", "uri", "version"]);
        Some(Generator {
            uri: value.get("uri").and_then(|uri| self.url(uri)),
            version: value.get("version").and_then(|version| self.string(version)),
            ..Generator::new(self.string(value.get("name").unwrap_or(value))?)
        })
    }
}
