//! The page that a link leads to, in a form that is the same however the link is written.

use std::collections::{HashMap, HashSet};

use crate::atom::{Iri, decode_path};
use crate::data::path;

/// A link's path without what hosts and servers vary: escapes, and how a page's name ends. It has
/// no slash at either end.
pub(crate) fn page_of(link: &str) -> Option<String> {
    let link = Iri::repaired(path::without_query(link))?;
    let whole = path::composed(&decode_path(link.after_origin()));
    let page = whole.trim_end_matches("index.html").trim_end_matches(".html");
    Some(page.split('/').filter(|name| !name.is_empty()).collect::<Vec<_>>().join("/"))
}

/// The parts of a query that name a page, such as the `p` of `/?p=7`. Any other part is for
/// counting visits, and may come and go.
#[derive(Default)]
pub(super) struct PageParameters<'a>(HashSet<&'a str>);

impl<'a> PageParameters<'a> {
    /// Learns from the links of one site or feed. A parameter names a page if it tells two apart.
    pub fn learn(&mut self, links: impl Iterator<Item = &'a str>) {
        let mut first_values = HashMap::new();
        for link in links {
            for (name, value) in parameters(link) {
                let first = first_values.entry((path::without_query(link), name)).or_insert(value);
                if *first != value && !name.starts_with("utm_") {
                    self.0.insert(name);
                }
            }
        }
    }

    /// Like [`page_of`], with a slash before it and with the parameters that name a page.
    pub fn page_of(&self, link: &str) -> Option<String> {
        let mut page = format!("/{}", page_of(link)?);
        for (name, value) in parameters(link).filter(|(name, _)| self.0.contains(name)) {
            page += &format!("?{name}={}", decode_path(value));
        }
        Some(page)
    }
}

/// The names and values in a link's query. Its fragment counts as one, with the name `#`.
fn parameters(link: &str) -> impl Iterator<Item = (&str, &str)> {
    let (page, fragment) = link.split_once('#').map_or((link, None), |(a, b)| (a, Some(b)));
    let pairs = page.split_once('?').into_iter().flat_map(|(_, query)| query.split('&'));
    let pairs = pairs.map(|pair| pair.split_once('=').unwrap_or(("", pair)));
    pairs.chain(fragment.map(|fragment| ("#", fragment)))
}
