//! Which post owns each id of the feeds that a site has published.

use std::collections::{HashMap, HashSet};

use super::entries::{EntryOutline, TextSources, pair};
use super::matching::Tie;
use super::pages::page_of;
use crate::atom::Id;
use crate::formats::Format;
use crate::formats::published::{Item, Published};
use crate::site::Post;

/// Gives posts and published entries the texts by which they can be compared. A feed may have
/// whole posts, excerpts or summaries, so each style of feed has its own, under a number.
pub(crate) trait EntryTexts: Sync {
    fn style_of(&self, feed: &Published) -> usize;
    fn of_post(&self, post: &Post, style: usize) -> String;
    fn of_item(&self, item: &Item, style: usize) -> String;
    /// The address of the post's own page.
    fn page_of<'i>(&self, item: &'i Item, style: usize) -> Option<&'i str>;
}

/// The ids that subscribers know one post by.
#[derive(Clone, Default)]
pub(super) struct PublishedIds<'a> {
    /// Its id in an Atom feed, if that is a valid one.
    pub atom: Option<Id>,
    /// Its guid in RSS or its id in JSON Feed, which may be any text.
    pub guid: Option<&'a str>,
}

impl PublishedIds<'_> {
    /// The id for Atom. A guid serves for it where it can, so that all formats agree.
    pub fn id(&self) -> Option<Id> {
        self.atom.clone().or_else(|| Id::parse_usable(self.guid?).ok())
    }
}

/// A post and an entry that fit as well as another such pair.
pub(super) struct Doubt<'a> {
    pub post: usize,
    pub item: &'a Item,
}

#[derive(Default)]
pub(crate) struct IdOwners<'a> {
    by_id: HashMap<&'a str, usize>,
    /// The pair that was chosen, and its rival.
    pub(super) doubts: Vec<[Doubt<'a>; 2]>,
}

/// The entries of one post in all feeds of one format.
struct EntryGroup<'a> {
    ids: Vec<&'a str>,
    /// The one with the most text, with its feed and the style of that.
    fullest: (&'a Item, &'a Published, usize),
}

impl<'a> IdOwners<'a> {
    /// Only the posts and ids that the two tests let through are paired.
    pub fn find(
        feeds: &'a [Published],
        posts: &[Post],
        texts: &dyn EntryTexts,
        is_open_post: impl Fn(usize) -> bool,
        is_open_id: impl Fn(&str) -> bool,
    ) -> Self {
        let mut owners = Self::default();
        let mut seen = HashSet::new();
        // A post may have another id in each format, so each has a round of its own.
        for (_, format) in Format::ALL {
            let groups = groups_of(feeds, format, texts);
            if groups.is_empty() {
                continue;
            }
            let mut new: Vec<_> =
                posts.iter().map(|post| EntryOutline::of_post(post, "")).collect();
            for (post, outline) in new.iter_mut().enumerate() {
                outline.is_open = is_open_post(post);
            }
            let mut old = Vec::new();
            for EntryGroup { ids, fullest: (item, feed, style) } in &groups {
                let mut outline = EntryOutline::of_item(item, feed);
                (outline.link, outline.style) = (texts.page_of(item, *style), *style);
                outline.is_open = ids.iter().any(|id| is_open_id(id) && !seen.contains(id));
                if let Some(post) = ids.iter().find_map(|id| owners.post_with(id)) {
                    (new[post].is_open, outline.is_open) = (false, false);
                    owners.by_id.extend(ids.iter().map(|&id| (id, post)));
                }
                old.push(outline);
            }
            seen.extend(groups.iter().flat_map(|group| group.ids.clone()));

            let item_of = |group: usize| groups[group].fullest.0;
            let sources = TextSources {
                of_new: &|post, style| texts.of_post(&posts[post], style),
                of_old: &|group| texts.of_item(item_of(group), old[group].style),
            };
            let matches = pair(&new, &old, &sources);
            for pairing in matches.pairings {
                let open_ids = groups[pairing.record].ids.iter().filter(|id| is_open_id(id));
                owners.by_id.extend(open_ids.map(|&id| (id, pairing.post)));
            }
            for Tie { chosen, rival } in matches.ties {
                if [chosen, rival].iter().all(|pairing| posts[pairing.post].held.is_none()) {
                    let doubt = |post, group| Doubt { post, item: item_of(group) };
                    owners.doubts.push([chosen, rival].map(|one| doubt(one.post, one.record)));
                }
            }
        }
        owners
    }

    /// Like [`IdOwners::find`] for all posts and ids. An id that is in doubt has no owner.
    pub fn find_all(feeds: &'a [Published], posts: &[Post], texts: &dyn EntryTexts) -> Self {
        let mut owners = Self::find(feeds, posts, texts, |_| true, |_| true);
        for [chosen, _] in &owners.doubts {
            owners.by_id.retain(|_, post| *post != chosen.post);
        }
        owners
    }

    /// Whether the entry with this id fits several posts equally, or its post several entries.
    pub fn is_in_doubt(&self, id: &str) -> bool {
        self.doubts.iter().flatten().any(|doubt| doubt.item.id == id)
    }

    pub fn post_with(&self, id: &str) -> Option<usize> {
        self.by_id.get(id).copied()
    }

    /// For each post, its ids in these feeds. Where two feeds differ, the first one counts.
    pub(super) fn ids_in<'f>(
        &self,
        feeds: impl IntoIterator<Item = &'f Published>,
        posts: usize,
    ) -> Vec<PublishedIds<'f>> {
        let mut all = vec![PublishedIds::default(); posts];
        for feed in feeds {
            for item in &feed.items {
                let Some(ids) = self.post_with(&item.id).map(|post| &mut all[post]) else {
                    continue;
                };
                if feed.format != Format::Atom {
                    ids.guid.get_or_insert(&item.id);
                } else if ids.atom.is_none() {
                    ids.atom = Id::parse_usable(&item.id).ok();
                }
            }
        }
        all
    }
}

/// Entries are one post's if they have the same id, or the same page, title and date.
fn groups_of<'a>(
    feeds: &'a [Published],
    format: Format,
    texts: &dyn EntryTexts,
) -> Vec<EntryGroup<'a>> {
    let mut groups: Vec<EntryGroup<'a>> = Vec::new();
    let mut by_id = HashMap::new();
    let mut by_look = HashMap::new();
    // A feed of another format may have more of the text, but it adds no post to this round.
    let (own, others): (Vec<_>, Vec<_>) = feeds.iter().partition(|feed| feed.format == format);
    for feed in own.into_iter().chain(others) {
        let style = texts.style_of(feed);
        let mut ids_in_feed = HashSet::new();
        // A second entry with one id is a fault of the feed, and may be another post.
        for item in feed.items.iter().filter(|item| ids_in_feed.insert(item.id.as_str())) {
            if !by_id.contains_key(item.id.as_str()) && feed.format == format && !item.id.is_empty()
            {
                let page = item.link.as_deref().and_then(page_of);
                let query = item.link.as_deref().and_then(|link| link.split_once(['?', '#']));
                let look = (page, query.map(|(_, query)| query), &item.title, item.published);
                let at = *by_look.entry(look).or_insert(groups.len());
                if at == groups.len() {
                    groups.push(EntryGroup { ids: Vec::new(), fullest: (item, feed, style) });
                }
                groups[at].ids.push(&item.id);
                by_id.insert(item.id.as_str(), at);
            }
            if let Some(group) = by_id.get(item.id.as_str()).map(|&at| &mut groups[at])
                // A feed that the generator has left behind may have the id of a former post.
                && item.title == group.fullest.0.title
                && item.length() > group.fullest.0.length()
            {
                group.fullest = (item, feed, style);
            }
        }
    }
    groups
}
