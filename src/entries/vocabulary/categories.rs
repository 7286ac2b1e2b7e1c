//! Tags and categories.

use std::collections::HashSet;

use super::ValueReader;
use crate::atom::{Category, Id, Iri};
use crate::data::Value;
use crate::site::settings::values::bad_value;

/// Each plural is followed by its singular.
const KEYS: [&str; 4] = ["tags", "tag", "categories", "category"];

impl ValueReader<'_> {
    /// Those of all the keys that a post may have them under.
    pub fn post_categories(&mut self, front: &Value) -> Vec<Category> {
        let mut all = Vec::new();
        let generator_keys = self.site.generator.taxonomies.iter().map(String::as_str);
        for key in KEYS.into_iter().chain(generator_keys) {
            if let Some(terms) = front.get(key) {
                all.extend(self.categories(key, terms));
            }
        }
        for (name, terms) in front.entries_at("taxonomies") {
            if !name.starts_with("author") {
                all.extend(self.categories(name, terms));
            }
        }
        let mut seen = HashSet::new();
        all.retain(|category| seen.insert((category.term.clone(), category.scheme.clone())));
        for category in all.iter_mut().filter(|category| category.label.is_none()) {
            category.label = self.site.generator.tag_labels.get(&category.term).cloned();
        }
        all
    }

    /// Those of one key, which may also stand in Zola's `taxonomies`. Tags and categories may
    /// stand under the singular too.
    pub fn taxonomy(&mut self, front: &Value, key: &str) -> Vec<Category> {
        let singular = KEYS.chunks(2).find(|pair| pair[0] == key).map_or("", |pair| pair[1]);
        let nested = front.get("taxonomies").and_then(|all| all.get(key));
        let values = [(key, front.get(key)), (singular, front.get(singular)), (key, nested)];
        let values = values.into_iter().filter_map(|(key, value)| Some((key, value?)));
        values.flat_map(|(key, value)| self.categories(key, value)).collect()
    }

    pub fn categories(&mut self, key: &str, value: &Value) -> Vec<Category> {
        if let Some(text) = value.text() {
            let terms = self.site.generator.rules.terms(key, text).into_iter().map(str::trim);
            return terms.filter(|term| !term.is_empty()).map(Category::new).collect();
        }
        // Hexo nests a list for a hierarchy.
        let items = value.items().iter().flat_map(Value::items);
        items.filter_map(|item| self.category(item)).collect()
    }

    fn category(&mut self, item: &Value) -> Option<Category> {
        if !item.is_map() {
            return item.text().filter(|term| !term.is_empty()).map(Category::new);
        }
        let Some(term) = item.get("term") else { return self.theme_category(item) };
        self.strictly(|reader| {
            reader.only_keys(item, &["term", "scheme", "label"]);
            let scheme = item.get("scheme").and_then(|scheme| reader.parse::<Id>(scheme));
            let scheme = scheme.and_then(|scheme| scheme.as_str().parse().ok());
            let label = item.get("label").and_then(|label| reader.string(label));
            let term = reader.string(term)?;
            Some(Category { scheme, label, ..Category::new(term) })
        })
    }

    /// A map without `term`, as themes and other feed tools take it.
    fn theme_category(&mut self, map: &Value) -> Option<Category> {
        let name_keys: &[&str] =
            if self.origin.borrowed { &["name", "label", "title"] } else { &["name"] };
        if let Some(name) = map.first_of(name_keys).and_then(Value::text) {
            let domain = map.first_of(&["domain", "scheme"]).and_then(Value::text);
            let scheme = domain.and_then(|domain| domain.parse().ok()).filter(Iri::is_absolute);
            return Some(Category { scheme, ..Category::new(name) });
        }
        let help = "write `{ term, scheme, label }`";
        self.reject(map, bad_value("this category has no `term`", help));
        None
    }
}
