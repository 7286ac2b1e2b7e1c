//! What a page says of itself and of its site.

use scraper::ElementRef;
use serde_json::Value as Json;

use crate::data::words::words_of;
use crate::markup::html::dom::{ElementQueries, HtmlPage, decode};

#[derive(Default)]
pub(crate) struct PageFacts {
    /// Of `<title>` and Open Graph.
    pub titles: Vec<String>,
    pub canonical: Option<String>,
    /// Where it sends a browser at once.
    pub redirect: Option<String>,
    pub base: Option<String>,
    pub language: Option<String>,
    pub open_graph_url: Option<String>,
    pub site_name: Option<String>,
    pub author: Option<String>,
    pub is_article: bool,
    pub is_unindexed: bool,
    /// The addresses of the feeds that it announces.
    pub feeds: Vec<String>,
    structured_data: Vec<String>,
}

impl HtmlPage {
    pub fn facts(&self) -> PageFacts {
        let language = self.root().get("lang").filter(|tag| !tag.is_empty()).map(str::to_owned);
        let mut facts = PageFacts { language, ..PageFacts::default() };
        // Sloppy markup ends the head early, so these are taken from anywhere.
        for element in self.elements() {
            match element.name() {
                "title" if element.value().name.ns == html5ever::ns!(html) => {
                    facts.titles.push(element.all_text())
                }
                "meta" => facts.add_meta(element),
                "link" => facts.add_link(element),
                "base" => facts.base = element.get("href").map(str::to_owned),
                "script" if element.get("type") == Some("application/ld+json") => {
                    facts.structured_data.push(element.all_text());
                }
                _ => {}
            }
        }
        facts
    }

    /// Whether a top heading is this title, given as [`words_of`] gives it.
    pub fn has_heading(&self, title: &str) -> bool {
        let mut headings = self.elements().filter(|element| matches!(element.name(), "h1" | "h2"));
        headings.any(|heading| words_of(&heading.all_text()) == title)
    }

    /// Where this title leads, if the page shows it as a link, as a list of posts does.
    pub fn link_of_title(&self, title: &str) -> Option<&str> {
        let links = self.elements().filter(|element| element.name() == "a");
        // A menu has hundreds of links, and their first letters rule most of them out.
        let initial = |link: &ElementRef<'_>| {
            link.text().flat_map(str::chars).find(|c| c.is_alphanumeric())?.to_lowercase().next()
        };
        let titled = links
            .filter(|link| initial(link) == title.chars().next())
            .filter(|link| words_of(&link.all_text()) == title);
        let titled: Vec<_> = titled.filter(|link| link.get("href").is_some()).collect();
        let first = titled.first()?;
        if let Some(heading) = titled.iter().find(|link| is_heading_link(**link)) {
            return heading.get("href");
        }
        // Beside a plain heading, a link of the same words is a tag, a menu item or a translation.
        if self.has_heading(title) { None } else { first.get("href") }
    }

    pub fn asks_for_password(&self) -> bool {
        self.elements()
            .any(|element| element.name() == "input" && element.get("type") == Some("password"))
    }

    /// The addresses of its images, the one for social media first.
    pub fn images(&self) -> impl Iterator<Item = &str> {
        self.elements().filter_map(|element| match element.name() {
            "meta" if element.get("property") == Some("og:image") => element.get("content"),
            "img" => element.get("data-src").or(element.get("src")),
            _ => None,
        })
    }
}

impl PageFacts {
    fn add_meta(&mut self, meta: ElementRef<'_>) {
        let key = ["property", "name", "http-equiv"].iter().find_map(|name| meta.get(name));
        let content = meta.get("content").unwrap_or_default().trim();
        if content.is_empty() {
            return;
        }
        match key.unwrap_or_default().to_ascii_lowercase().as_str() {
            "og:title" => self.titles.push(content.to_owned()),
            "og:url" => self.open_graph_url = Some(content.to_owned()),
            "og:site_name" => self.site_name = Some(content.to_owned()),
            "og:locale" if self.language.is_none() => self.language = Some(content.to_owned()),
            "og:type" => self.is_article = content == "article",
            "author" => self.author = Some(content.to_owned()),
            "robots" => self.is_unindexed = content.contains("noindex"),
            // One in `noscript` only sends away the browsers that run no script.
            "refresh" if meta.parent_of().is_none_or(|parent| parent.name() != "noscript") => {
                self.redirect = refresh_target(content).map(str::to_owned);
            }
            _ => {}
        }
    }

    fn add_link(&mut self, link: ElementRef<'_>) {
        let Some(href) = link.get("href").map(str::trim) else { return };
        let is_feed = link
            .get("type")
            .is_some_and(|kind| ["atom", "rss", "json"].iter().any(|word| kind.contains(word)));
        match link.get("rel").unwrap_or_default().to_ascii_lowercase().as_str() {
            "canonical" if self.canonical.is_none() => self.canonical = Some(href.to_owned()),
            "alternate" if is_feed => self.feeds.push(href.to_owned()),
            _ => {}
        }
    }

    /// A field of the JSON-LD item that describes the site, such as `name`, `url` or `author`.
    pub fn site_field(&self, field: &str) -> Option<String> {
        for text in &self.structured_data {
            let Ok(data) = serde_json::from_str::<Json>(text) else { continue };
            let items = one_or_many(data.get("@graph").unwrap_or(&data));
            for item in items.iter().filter(|item| describes_site(item)) {
                let Some(value) = one_or_many(&item[field]).first() else { continue };
                // A person may be given by the `@id` of another item.
                let id = &value["@id"];
                let named = items.iter().find(|other| id.is_string() && other["@id"] == *id);
                let text = value.as_str().or(value["name"].as_str());
                if let Some(text) = text.or_else(|| named?["name"].as_str()) {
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

fn describes_site(item: &Json) -> bool {
    one_or_many(&item["@type"]).iter().any(|kind| kind == "WebSite" || kind == "Blog")
}

/// Whether a link is in a heading, or around one.
fn is_heading_link(link: ElementRef<'_>) -> bool {
    let around = link.ancestors().take(2).filter_map(ElementRef::wrap);
    let mut near = around.chain(link.descendent_elements());
    near.any(|element| matches!(element.name(), "h1" | "h2" | "h3" | "h4"))
}

/// The address in `0; url=/new/`. Browsers need no `url=`.
fn refresh_target(content: &str) -> Option<&str> {
    let (_, rest) = content.split_once([';', ','])?;
    let target = match rest.split_once('=') {
        Some((key, target)) if key.trim().eq_ignore_ascii_case("url") => target,
        _ => rest,
    };
    Some(target.trim_matches([' ', '"', '\''])).filter(|target| !target.is_empty())
}

/// A page's `<title>`, without parsing the rest of it.
pub(crate) fn glance_at_title(bytes: &[u8]) -> Option<String> {
    let find = |end: &[u8]| memchr::memmem::find(bytes, end);
    let end = find(b"</title").or_else(|| find(b"</TITLE"))?;
    let start = memchr::memrchr(b'>', &bytes[..end])? + 1;
    let title = match str::from_utf8(&bytes[start..end]) {
        Ok(title) => title.to_owned(),
        Err(_) => decode(&bytes[..end]).rsplit('>').next()?.to_owned(),
    };
    if !title.contains('&') {
        return Some(title);
    }
    Some(HtmlPage::parse(&title).ok()?.root().all_text())
}
