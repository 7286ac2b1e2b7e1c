//! Where a site's theme puts an article, and what it puts beside it, as some of its posts show.

use std::collections::{BTreeMap, BTreeSet};

use scraper::ElementRef;

use super::outline::Part;
use crate::markup::html::dom::{ElementQueries, describe};

/// What one page shows of its theme.
#[derive(Clone)]
pub(crate) struct Lesson {
    /// The [`path`] of the element that holds the article.
    pub(super) container: String,
    /// The [`shape`] of each of its children that are surely not from the source.
    pub(super) foreign: BTreeSet<String>,
}

#[derive(Default)]
pub(crate) struct Layout {
    /// The commonest first.
    pub(super) containers: Vec<String>,
    foreign: BTreeSet<String>,
}

impl Layout {
    /// What two pages agree on is the theme's.
    pub fn learn<'a>(lessons: impl Iterator<Item = &'a Lesson> + Clone) -> Self {
        let containers = repeated(lessons.clone().map(|lesson| &lesson.container));
        let foreign = repeated(lessons.flat_map(|lesson| &lesson.foreign));
        Self { containers, foreign: foreign.into_iter().collect() }
    }

    pub(super) fn is_theme(&self, part: &Part<'_>) -> bool {
        self.foreign.contains(&shape(part))
    }
}

/// Those that come more than once, the commonest first.
fn repeated<'a>(items: impl Iterator<Item = &'a String>) -> Vec<String> {
    let mut counts = BTreeMap::new();
    for item in items {
        *counts.entry(item).or_insert(0) += 1;
    }
    let mut counted: Vec<_> = counts.into_iter().filter(|(_, count)| *count > 1).collect();
    counted.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
    counted.into_iter().map(|(item, _)| item.clone()).collect()
}

/// An element with the names of those above it.
pub(super) fn path(element: ElementRef<'_>) -> String {
    let mut path = describe(element);
    for above in element.ancestors().filter_map(ElementRef::wrap) {
        path.extend(["<", above.name()]);
    }
    path
}

/// What a part has in common with its like on other pages. One without a class is known by its
/// first child too, since a plain `p` could be anything.
pub(super) fn shape(part: &Part<'_>) -> String {
    let mut elements = part.elements().map(describe);
    let own = elements.next().unwrap_or_default();
    if own.contains(['.', '#']) {
        return own;
    }
    let first_word = part.text().split_whitespace().next().map(str::to_owned);
    format!("{own}>{}", elements.next().or(first_word).unwrap_or_default())
}
