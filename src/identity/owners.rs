//! Which post owns each id of the feeds that a site has published.

use std::collections::{HashMap, HashSet};

use super::entries::{EntryOutline, TextSources, pair};
use super::entry_groups::{EntryGroup, groups_of};
use super::matching::{Pairing, Tie};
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

impl<'a> IdOwners<'a> {
    /// Only the posts and entries that the two tests let through are paired. The second takes each
    /// id that an entry has.
    pub fn find(
        feeds: &'a [Published],
        posts: &[Post],
        texts: &dyn EntryTexts,
        is_open_post: impl Fn(usize) -> bool,
        is_open_id: impl Fn(&str) -> bool,
    ) -> Self {
        let groups = groups_of(feeds, |feed| texts.style_of(feed));
        let outline_of_post = |(at, post)| {
            let mut outline = EntryOutline::of_post(post, "");
            outline.is_open = is_open_post(at);
            outline
        };
        let outline_of_group = |group: &EntryGroup<'a>| {
            let (item, feed, style) = group.fullest;
            let mut outline = EntryOutline::of_item(item, feed);
            (outline.style, outline.is_open) = (style, group.ids.iter().all(|id| is_open_id(id)));
            outline
        };
        let new: Vec<_> = posts.iter().enumerate().map(outline_of_post).collect();
        let old: Vec<_> = groups.iter().map(outline_of_group).collect();
        let item_of = |group: usize| groups[group].fullest.0;
        let sources = TextSources {
            of_new: &|post, style| texts.of_post(&posts[post], style),
            of_old: &|group| texts.of_item(item_of(group), old[group].style),
        };
        let matches = pair(&new, &old, &declared(posts, &groups), &sources);

        let mut owners = Self::default();
        let mut by_heading: HashMap<_, Vec<_>> = HashMap::new();
        for pairing @ Pairing { post, record } in matches.pairings {
            owners.by_id.extend(groups[record].ids.iter().map(|&id| (id, post)));
            by_heading.entry(groups[record].heading()).or_default().push(pairing);
        }
        for (group, outline) in groups.iter().zip(&old) {
            if outline.is_open
                && owners.post_with(group.ids[0]).is_none()
                && let Some([twin]) = by_heading.get(&group.heading()).map(Vec::as_slice)
                && group.may_be_same_as(&groups[twin.record])
            {
                owners.by_id.extend(group.ids.iter().map(|&id| (id, twin.post)));
            }
        }
        for Tie { chosen, rival } in matches.ties {
            let are_one_post = groups[chosen.record].may_be_same_as(&groups[rival.record]);
            if !are_one_post
                && [chosen, rival].iter().all(|pairing| posts[pairing.post].held.is_none())
            {
                let doubt = |post, group| Doubt { post, item: item_of(group) };
                owners.doubts.push([chosen, rival].map(|one| doubt(one.post, one.record)));
            }
        }
        owners
    }

    /// Like [`IdOwners::find`] for all posts and ids. An id that is in doubt has no owner.
    pub fn find_all(feeds: &'a [Published], posts: &[Post], texts: &dyn EntryTexts) -> Self {
        let mut owners = Self::find(feeds, posts, texts, |_| true, |_| true);
        let in_doubt: HashSet<_> = owners.doubts.iter().map(|[chosen, _]| chosen.post).collect();
        owners.by_id.retain(|_, post| !in_doubt.contains(post));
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

/// The posts whose front matter names an id of these entries, each with those entries.
fn declared(posts: &[Post], groups: &[EntryGroup<'_>]) -> Vec<Pairing> {
    let ids = groups.iter().enumerate();
    let by_id: HashMap<_, _> =
        ids.flat_map(|(at, group)| group.ids.iter().map(move |&id| (id, at))).collect();
    let pairing_of = |(post, facts): (usize, &Post)| {
        Some(Pairing { post, record: *facts.own_ids().find_map(|id| by_id.get(id))? })
    };
    posts.iter().enumerate().filter_map(pairing_of).collect()
}
