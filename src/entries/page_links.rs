//! The order of `alternate` links, from which readers take the page that a click leads to.

use crate::atom::{LanguageTag, Link};

/// Most readers take the first link to a web page, and Python's feedparser takes the last. So
/// where there are several, as with translations, the first is repeated at the end.
pub(super) fn repeat_first_page(links: &mut Vec<Link>, language: Option<&LanguageTag>) {
    let pages: Vec<_> = links.iter().filter(|link| is_page(link)).collect();
    let [first, .., last] = pages[..] else { return };
    if first.href == last.href {
        return;
    }
    // RFC 4287 §4.1.2 allows each pair of type and language only once.
    let html = &first.media_type;
    let xhtml = &"application/xhtml+xml".parse().ok();
    let variants = [(html, language), (&None, language), (&None, None), (xhtml, None)];
    let copies = variants.map(|(media_type, hreflang)| Link {
        media_type: media_type.clone(),
        hreflang: hreflang.cloned(),
        ..first.clone()
    });
    let is_unused = |copy: &Link| pages.iter().all(|page| variant(page) != variant(copy));
    let copy = copies.into_iter().find(is_unused);
    links.extend(copy);
}

/// A link without a type counts as one to HTML, as it does in readers.
fn is_page(link: &Link) -> bool {
    link.rel == "alternate" && variant(link).0.is_none_or(|name| name.contains("html"))
}

/// A link's media type and language, in lower case.
fn variant(link: &Link) -> (Option<String>, Option<String>) {
    (
        link.media_type.as_ref().map(|name| name.as_str().to_ascii_lowercase()),
        link.hreflang.as_ref().map(|tag| tag.as_str().to_ascii_lowercase()),
    )
}
