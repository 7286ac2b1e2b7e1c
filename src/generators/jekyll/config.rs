//! What is read from Jekyll's config.

use crate::data::{Value, path};
use crate::generators::config::SettingKeys;
use crate::site::{Folder, MarkdownFlavor, MarkdownParser};

pub(super) const SETTING_KEYS: &SettingKeys = &[
    ("title", &["title", "name"]),
    ("subtitle", &["description"]),
    ("base_url", &["url"]),
    ("author", &["author"]),
    ("language", &["lang", "locale"]),
    ("timezone", &["timezone"]),
    ("icon", &["feed.icon"]),
    ("logo", &["feed.logo"]),
];

/// Adds what the site tells jekyll-feed.
pub(super) fn add_feed_settings(settings: &mut Value, config: &Value) {
    if config.flag_at("feed.excerpt_only") == Some(true) {
        settings.set("content", Value::string("summary"));
    }
    if let Some(limit) = config.at("feed.posts_limit")
        && limit.text().and_then(|text| text.parse::<usize>().ok()).is_some_and(|count| count > 0)
    {
        settings.set("limit", limit.clone());
    }
}

pub(super) fn markdown(config: &Value) -> MarkdownFlavor {
    let lists = |key: &str, name: &str| {
        let mut items = config.items_at(key).iter().filter_map(Value::text);
        items.any(|item| item.eq_ignore_ascii_case(name))
    };
    let mut flavor = MarkdownFlavor { emoji: has_emoji_plugin(config), ..Default::default() };
    match config.text_at("markdown").unwrap_or_default().to_lowercase().as_str() {
        "commonmark" | "commonmarkghpages" => {
            flavor.links_bare_addresses = lists("commonmark.extensions", "autolink");
            flavor.keeps_line_breaks = lists("commonmark.options", "hardbreaks");
        }
        // GitHub Pages' name for CommonMark with its extensions.
        "gfm" => flavor.links_bare_addresses = true,
        "redcarpet" => {
            flavor.links_bare_addresses = lists("redcarpet.extensions", "autolink");
            flavor.keeps_line_breaks = lists("redcarpet.extensions", "hard_wrap");
        }
        _ => {
            flavor.parser = MarkdownParser::Kramdown;
            let input = config.text_at("kramdown.input").unwrap_or("GFM");
            flavor.keeps_line_breaks = input.eq_ignore_ascii_case("GFM")
                && config.flag_at("kramdown.hard_wrap") == Some(true);
        }
    }
    flavor
}

fn has_emoji_plugin(config: &Value) -> bool {
    let plugins = ["plugins", "gems"].iter().flat_map(|key| config.items_at(key));
    plugins.filter_map(Value::text).any(|plugin| plugin.contains("emoji"))
}

/// GitHub Pages fills in `url` from this file.
pub(super) fn url_from_cname(folder: &Folder, source: &str) -> Option<String> {
    let text = folder.text(&path::join(source, "CNAME"), &mut Vec::new()).ok()?;
    let host = text.trim();
    (!host.is_empty()).then(|| format!("https://{host}"))
}

/// The collections that the feed holds beside `posts`. `root` is the folder that they are in.
pub(super) fn feed_collections(folder: &Folder, config: &Value, root: &str) -> Vec<String> {
    let has_posts = folder
        .names(root)
        .iter()
        .any(|name| name == "_posts" || folder.has(&path::join(root, &format!("{name}/_posts"))));
    // A site that has no posts at all keeps them in a collection of its own.
    let key = if has_posts { "feed.collections" } else { "collections" };
    let mut collections = config.at(key).map(names).unwrap_or_default();
    collections.retain(|name| config.flag_at(&format!("collections.{name}.output")) == Some(true));
    collections
}

/// The items of a list or the keys of a map.
fn names(value: &Value) -> Vec<String> {
    let keys = value.entries().iter().map(|(key, _)| key.as_str());
    let items = value.items().iter().filter_map(Value::text);
    keys.chain(items).map(str::to_owned).collect()
}
