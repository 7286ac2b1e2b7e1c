//! A post may be in many of a site's feeds, under several ids. This file joins its entries.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::pages::page_of;
use crate::data::words::words_of;
use crate::formats::published::{Item, Published};

/// The entries of one post in all feeds.
pub(super) struct EntryGroup<'a> {
    pub ids: Vec<&'a str>,
    /// The one with the most text, with its feed and the style of that.
    pub fullest: (&'a Item, &'a Published, usize),
    /// The numbers of the feeds that have one of them.
    feeds: BTreeSet<usize>,
}

impl EntryGroup<'_> {
    /// What it has in common with a group that may be the same post under another link.
    pub fn heading(&self) -> [String; 2] {
        [words_of(&self.fullest.0.title), day_of(self.fullest.0)]
    }

    /// Whether the two may be one post that has another link in each feed, as a link post does.
    pub fn may_be_same_as(&self, other: &Self) -> bool {
        let languages = [self, other].map(|group| &group.fullest.0.language);
        self.heading() == other.heading()
            && self.heading().iter().all(|part| !part.is_empty())
            && self.feeds.is_disjoint(&other.feeds)
            && (languages[0].eq_ignore_ascii_case(languages[1])
                || languages.contains(&&String::new()))
    }
}

/// Entries of two feeds are one post's if they have the same id, or the same page and either the
/// same title or the same day.
pub(super) fn groups_of<'a>(
    feeds: &'a [Published],
    style_of: impl Fn(&Published) -> usize,
) -> Vec<EntryGroup<'a>> {
    let mut groups: Vec<EntryGroup<'a>> = Vec::new();
    let mut by_id = HashMap::new();
    let mut by_look = HashMap::new();
    for (number, feed) in feeds.iter().enumerate() {
        let style = style_of(feed);
        let mut ids_in_feed = HashSet::from([""]);
        // A second entry with one id is a fault of the feed, and may be another post.
        for item in feed.items.iter().filter(|item| ids_in_feed.insert(item.id.as_str())) {
            let at = *by_id.entry(item.id.as_str()).or_insert_with(|| {
                let looks = looks_of(item);
                let mut alike = looks.iter().filter_map(|look| by_look.get(look)).copied();
                let at = alike.find(|&at: &usize| !groups[at].feeds.contains(&number));
                let at = at.unwrap_or_else(|| {
                    let fullest = (item, feed, style);
                    groups.push(EntryGroup { ids: Vec::new(), fullest, feeds: BTreeSet::new() });
                    groups.len() - 1
                });
                groups[at].ids.push(&item.id);
                for look in looks {
                    by_look.entry(look).or_insert(at);
                }
                at
            });
            let group = &mut groups[at];
            group.feeds.insert(number);
            // A feed that the generator has left behind may have the id of a former post.
            if item.title == group.fullest.0.title && item.length() > group.fullest.0.length() {
                group.fullest = (item, feed, style);
            }
        }
    }
    groups
}

/// An entry's page with its title, and with its day. Where the link has a query, that may be what
/// names the page, so it takes all three.
fn looks_of(item: &Item) -> Vec<[String; 3]> {
    let Some((link, page)) = item.page.as_ref().and_then(|link| Some((link, page_of(link)?)))
    else {
        return Vec::new();
    };
    let title = words_of(&item.title);
    let day = day_of(item);
    let mut looks = vec![[page.clone(), title.clone(), day.clone()]];
    if !link.contains(['?', '#']) {
        looks.extend([[page.clone(), title, String::new()], [page, String::new(), day]]);
    }
    looks
}

fn day_of(item: &Item) -> String {
    item.published.map(|date| date.date_naive().to_string()).unwrap_or_default()
}
