//! What a page's JSON-LD says of the site and of the article.

use serde_json::Value as Json;

use super::PageFacts;

impl PageFacts {
    /// A field of the item that describes the site, such as `name`, `url` or `author`.
    pub fn site_field(&self, field: &str) -> Option<String> {
        self.field(field, "name", |kind| matches!(kind, "WebSite" | "Blog"))
    }

    /// A field of the item that describes the page, such as `headline`, `datePublished` or `image`.
    pub(super) fn article_field(&self, field: &str) -> Option<String> {
        self.article_field_by(field, "url")
    }

    /// The same for a field that may be an item, which is then known by its field `inner`.
    pub(super) fn article_field_by(&self, field: &str, inner: &str) -> Option<String> {
        let is_article = |kind: &str| kind.ends_with("Article") || kind.ends_with("Posting");
        self.field(field, inner, is_article)
    }

    /// Whether the page says that its text is only for those who pay.
    pub fn is_for_members(&self) -> bool {
        let mut values = self
            .structured_data
            .iter()
            .flat_map(|text| text.split("\"isAccessibleForFree\"").skip(1));
        values.any(|rest| rest.trim_start_matches([':', ' ', '"']).starts_with(['f', 'F']))
    }

    /// A field may be an item itself, which is then known by its field `inner`.
    fn field(&self, field: &str, inner: &str, is_wanted: fn(&str) -> bool) -> Option<String> {
        let has_kind = |item: &&Json| {
            one_or_many(&item["@type"]).iter().filter_map(Json::as_str).any(is_wanted)
        };
        for text in self.structured_data.iter().filter(|text| text.contains(field)) {
            let Ok(data) = serde_json::from_str::<Json>(text) else { continue };
            let items = one_or_many(data.get("@graph").unwrap_or(&data));
            for item in items.iter().filter(has_kind) {
                let Some(value) = one_or_many(&item[field]).first() else { continue };
                // A person or an image may be given by the `@id` of another item.
                let id = &value["@id"];
                let named = items.iter().find(|other| id.is_string() && other["@id"] == *id);
                let text = value.as_str().or(value[inner].as_str());
                if let Some(text) = text.or_else(|| named?[inner].as_str()) {
                    return Some(text.to_owned());
                }
            }
        }
        None
    }
}

fn one_or_many(value: &Json) -> &[Json] {
    value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice)
}
