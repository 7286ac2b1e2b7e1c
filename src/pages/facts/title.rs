//! A page's title, apart from the site's name that stands beside it.

use scraper::ElementRef;

use super::PageFacts;
use crate::data::words::words_of;
use crate::markup::html::dom::{ElementQueries, HtmlPage, decode};

/// What stands between a post's title and the site's name.
const SEPARATORS: [char; 13] = ['|', '-', '–', '—', '·', '•', ':', '»', '«', '/', '~', '_', '›'];

impl HtmlPage {
    /// The title of the page's own article. `site_names` are as [`words_of`] gives them.
    pub fn own_title(&self, facts: &PageFacts, site_names: &[String]) -> Option<String> {
        let own_site_name = facts.site_name.as_deref().map(words_of);
        let is_site_name = |text: &str| {
            let words = words_of(text);
            words.is_empty() || site_names.contains(&words) || own_site_name == Some(words)
        };
        let mut stated: Vec<_> = facts.article_field("headline").into_iter().collect();
        stated.extend(facts.titles.iter().rev().cloned());
        let within: Vec<_> = stated.iter().flat_map(|title| titles_within(title)).collect();
        let mut headings: Vec<_> = self.elements().filter(|element| element.is_heading()).collect();
        headings.retain(|heading| !is_site_name(&text_of(*heading)));

        // A heading shows where the title ends, and has it in full.
        let shown = headings.iter().map(|heading| text_of(*heading));
        let shown = shown.filter(|text| within.contains(&words_of(text)));
        let confirmed = shown.min_by_key(|text| std::cmp::Reverse(words_of(text).len()));
        let of_head = || {
            let mut own = stated.iter().map(|title| without_site_name(title, is_site_name));
            own.find(|title| !is_site_name(title)).map(str::to_owned)
        };
        let of_body = || {
            let marked = headings.iter().find(|heading| {
                heading.has_class_among(&["p-name", "entry-title"])
                    || heading.get("itemprop").is_some_and(|names| names.contains("headline"))
            });
            let mut top = headings.iter().filter(|heading| heading.name() == "h1");
            marked.or(top.next().filter(|_| top.next().is_none())).map(|own| text_of(*own))
        };
        let title = confirmed.or_else(of_head).or_else(of_body)?;
        let words: Vec<_> = title.split_whitespace().collect();
        Some(words.join(" "))
    }

    /// The first heading that does not name the site, for a page that states no title.
    pub fn first_heading(&self, site_names: &[String]) -> Option<String> {
        let headings = self.elements().filter(|element| element.is_heading());
        let mut texts = headings.filter(|own| !super::is_beside_article(*own)).map(text_of);
        let is_own = |words: String| !words.is_empty() && !site_names.contains(&words);
        texts.find(|text| is_own(words_of(text)))
    }
}

/// A heading's text without the mark of its anchor.
fn text_of(heading: ElementRef<'_>) -> String {
    let texts = heading.descendants().filter_map(|node| {
        let text = &**node.value().as_text()?;
        let is_link = node.parent().and_then(ElementRef::wrap).is_some_and(|own| own.name() == "a");
        (!is_link || text.contains(char::is_alphanumeric)).then_some(text)
    });
    texts.collect()
}

fn without_site_name(title: &str, is_site_name: impl Fn(&str) -> bool) -> &str {
    let is_edge = |c: char| c.is_whitespace() || SEPARATORS.contains(&c);
    let parts = cuts(title).into_iter().map(|cut| title.split_at(cut));
    let others = parts.filter_map(|(before, after)| {
        let is_named = |part: &str| part.contains(char::is_alphanumeric) && is_site_name(part);
        if is_named(after) {
            Some(before.trim_end_matches(is_edge))
        } else {
            is_named(before).then(|| after.trim_start_matches(is_edge))
        }
    });
    others.min_by_key(|other| other.len()).unwrap_or(title)
}

/// The post titles that a page's title may hold: itself, or its parts beside a site's name. They
/// are as [`words_of`] gives them.
pub(crate) fn titles_within(page_title: &str) -> Vec<String> {
    let mut titles = vec![words_of(page_title)];
    for cut in cuts(page_title) {
        titles.extend([words_of(&page_title[..cut]), words_of(&page_title[cut..])]);
    }
    titles
}

/// The offsets of the first and the last few separators.
fn cuts(title: &str) -> Vec<usize> {
    const MOST_SEPARATORS: usize = 6;
    let separators = title.match_indices(SEPARATORS);
    let mut cuts: Vec<_> = separators.map(|(at, _)| at).collect();
    if cuts.len() > MOST_SEPARATORS {
        cuts.drain(MOST_SEPARATORS / 2..cuts.len() - MOST_SEPARATORS / 2);
    }
    cuts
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
