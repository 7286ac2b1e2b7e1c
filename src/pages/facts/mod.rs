//! What a page says of itself and of its site: in its head, in Open Graph and microformats, in
//! `time` elements, and in JSON-LD (`json_ld`). `title` tells its title from the site's name.

mod json_ld;
mod title;

use scraper::ElementRef;
pub(crate) use title::{glance_at_title, titles_within};

use crate::atom::LanguageTag;
use crate::data::words::words_of;
use crate::markup::html::dom::{ElementQueries, HtmlPage};

/// How many `time` elements are kept. The post's own is among the first.
const MOST_TIMES: usize = 4;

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
    pub description: Option<String>,
    pub tags: Vec<String>,
    /// The address of its licence.
    pub license: Option<String>,
    pub is_article: bool,
    pub is_unindexed: bool,
    /// Whether it has the script with which a development server reloads it.
    pub has_live_reload: bool,
    /// The addresses of the feeds that it announces.
    pub feeds: Vec<String>,
    /// The addresses of its styles.
    pub stylesheets: Vec<String>,
    /// Its first dates that are not said to be of anything.
    pub times: Vec<String>,
    /// The first name that a link calls the author's.
    byline: Option<String>,
    published: Vec<String>,
    modified: Vec<String>,
    image: Option<String>,
    article_language: Option<String>,
    structured_data: Vec<String>,
}

impl HtmlPage {
    pub fn facts(&self) -> PageFacts {
        let language = self.root().get("lang").filter(|tag| !tag.is_empty()).map(str::to_owned);
        let mut facts = PageFacts { language, ..PageFacts::default() };
        let mut has_article = false;
        // Sloppy markup ends the head early, so these are taken from anywhere.
        for element in self.elements() {
            match element.name() {
                "title" if element.value().name.ns == html5ever::ns!(html) => {
                    facts.titles.push(element.all_text())
                }
                "meta" => facts.add_meta(element),
                "link" => facts.add_link(element),
                "a" => facts.add_anchor(element),
                "base" => facts.base = element.get("href").map(str::to_owned),
                "script" if element.get("type") == Some("application/ld+json") => {
                    facts.structured_data.push(element.all_text());
                }
                "script" => {
                    facts.has_live_reload |=
                        element.get("src").is_some_and(|src| src.starts_with("/livereload.js"))
                }
                "time" | "abbr" | "data" => facts.add_time(element),
                "article" if !has_article => {
                    has_article = true;
                    facts.article_language = element.get("lang").map(str::to_owned);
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

    /// Whether an item of a list outside its menus is a link whose words pass this test.
    pub fn lists_link(&self, is_wanted: impl Fn(&str) -> bool) -> bool {
        let links = self.elements().filter(|element| element.name() == "a");
        let is_item = |link: ElementRef<'_>| {
            is_heading_link(link) || link.parent_of().is_some_and(|parent| parent.name() == "li")
        };
        let mut items = links.filter(|&link| is_item(link) && !is_beside_article(link));
        items.any(|link| is_wanted(&words_of(&link.all_text())))
    }

    /// Whether a heading leads to this address, or a link that is marked as its subject.
    pub fn leads_by_title_to(&self, address: &str) -> bool {
        let mut links = self
            .elements()
            .filter(|element| element.name() == "a" && element.get("href") == Some(address));
        links.any(|link| is_heading_link(link) || link.has_class_among(&["u-bookmark-of"]))
    }

    pub fn asks_for_password(&self) -> bool {
        self.elements()
            .any(|element| element.name() == "input" && element.get("type") == Some("password"))
    }

    /// The addresses of its images, the one for social media first. Each has the address of the
    /// link that it is in, if it is in one.
    pub fn images(&self) -> impl Iterator<Item = (&str, Option<&str>)> {
        self.elements().filter_map(|element| {
            let address = match element.name() {
                "meta" if element.get("property") == Some("og:image") => element.get("content"),
                "img" => element.get("data-src").or(element.get("src")),
                _ => None,
            }?;
            let mut above = element.ancestors().filter_map(ElementRef::wrap);
            Some((
                address,
                above.find(|above| above.name() == "a").and_then(|link| link.get("href")),
            ))
        })
    }
}

impl PageFacts {
    fn add_meta(&mut self, meta: ElementRef<'_>) {
        let key =
            ["property", "name", "http-equiv", "itemprop"].iter().find_map(|name| meta.get(name));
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
            "og:image" | "twitter:image" if self.image.is_none() => {
                self.image = Some(content.to_owned())
            }
            "article:published_time"
            | "article:published"
            | "og:article:published_time"
            | "datepublished" => {
                self.published.push(content.to_owned());
            }
            "article:modified_time" | "og:updated_time" | "datemodified" => {
                self.modified.push(content.to_owned())
            }
            "date" | "dc.date" | "dcterms.date" => self.times.push(content.to_owned()),
            "author" if meta.get("itemprop").is_none() || meta.get("name").is_some() => {
                self.author = Some(content.to_owned())
            }
            "description" | "og:description" => self.description = Some(content.to_owned()),
            "article:tag" => self.tags.push(content.to_owned()),
            "robots" => {
                let content = content.to_ascii_lowercase();
                self.is_unindexed |= content.contains("noindex") || content == "none";
            }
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
            "stylesheet" => self.stylesheets.push(href.to_owned()),
            "license" => self.license = Some(href.to_owned()),
            _ => {}
        }
    }

    /// A link may name a tag of the post, its author or its licence.
    fn add_anchor(&mut self, link: ElementRef<'_>) {
        let (relations, classes) = (link.get("rel"), link.get("class"));
        // A menu has hundreds of links, and few of them have such a mark.
        if relations.is_none()
            && !classes.is_some_and(|all| all.contains("p-") || all.contains("u-"))
        {
            return;
        }
        let is = |relation: &str, class: &str| {
            relations.is_some_and(|all| all.split(' ').any(|own| own == relation))
                || link.has_class_among(&[class])
        };
        let text = || link.all_text().trim().trim_start_matches('#').to_owned();
        if is("tag", "p-category") && !is_beside_article(link) {
            self.tags.push(text());
        } else if is("author", "p-author") && !is_beside_article(link) {
            self.byline.get_or_insert_with(text);
        } else if is("license", "u-license") {
            self.license = link.get("href").map(str::to_owned);
        }
    }

    /// A `time` element, or another that microformats or microdata mark as a date.
    fn add_time(&mut self, element: ElementRef<'_>) {
        let is_marked = |classes: &[&str], property: &str| {
            element.has_class_among(classes)
                || element.get("itemprop").is_some_and(|names| names.contains(property))
        };
        let is_published = is_marked(&["dt-published", "published"], "datePublished");
        let is_modified = is_marked(&["dt-updated", "updated"], "dateModified");
        if !is_published && !is_modified && element.name() != "time" {
            return;
        }
        let value = element.get("datetime").or(element.get("content")).or(element.get("title"));
        let value = value.map_or_else(|| element.all_text(), str::to_owned).trim().to_owned();
        // Any later ones that are marked so belong to the other posts that the page lists.
        if is_published && self.published.is_empty() {
            self.published.push(value);
        } else if is_modified && !is_published {
            self.modified.extend(self.modified.is_empty().then_some(value));
        } else if self.times.len() < MOST_TIMES && !is_beside_article(element) {
            self.times.push(value);
        }
    }

    /// The texts that are said to be the date of publication.
    pub fn published(&self) -> impl Iterator<Item = String> {
        self.article_field("datePublished").into_iter().chain(self.published.iter().cloned())
    }

    /// The texts that are said to be the date of the last change.
    pub fn modified(&self) -> impl Iterator<Item = String> {
        self.article_field("dateModified").into_iter().chain(self.modified.iter().cloned())
    }

    /// The author of the article, who need not be the site's.
    pub fn article_author(&self) -> Option<String> {
        let stated = self.article_field_by("author", "name").or(self.byline.clone());
        stated.filter(|name| !name.is_empty()).or(self.author.clone())
    }

    /// The address of the image that stands for the page.
    pub fn image(&self) -> Option<String> {
        self.image.clone().or_else(|| self.article_field("image"))
    }

    pub fn language_tag(&self) -> Option<LanguageTag> {
        as_tag(self.language.as_ref()?)
    }

    /// The language of the article, which may differ from that of the page around it.
    pub fn article_language(&self) -> Option<LanguageTag> {
        self.article_language
            .as_deref()
            .and_then(as_tag)
            .or_else(|| self.language_tag())
            .or_else(|| as_tag(&self.article_field("inLanguage")?))
    }
}

/// Themes often write a locale such as `en_GB` for a tag.
fn as_tag(language: &str) -> Option<LanguageTag> {
    let tag = language.trim().replace('_', "-");
    // A theme may print a word such as `default`, which is well-formed and names no language.
    tag.parse().ok().filter(|_| tag.split('-').next().is_some_and(|primary| primary.len() <= 3))
}

fn is_beside_article(element: ElementRef<'_>) -> bool {
    let mut above = element.ancestors().filter_map(ElementRef::wrap);
    above.any(|above| matches!(above.name(), "aside" | "nav"))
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
