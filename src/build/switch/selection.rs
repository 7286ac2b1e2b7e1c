//! Finds the paths, languages and limit with which a feed holds the posts that the old one held,
//! and no older ones.

use std::collections::{BTreeSet, HashSet};

use super::old_feed::{OldFeed, folders_above};
use crate::atom::Date;
use crate::data::path;
use crate::site::settings::Order;
use crate::site::{Catalog, Post};

/// Generators' default limits are multiples of this.
const ROUND_LENGTH: usize = 5;

/// What all selections of one site are made from.
pub(super) struct Selector<'a> {
    pub catalog: &'a Catalog,
    /// The date of the newest post that any old feed has. A newer post may simply be new.
    pub newest: Option<Date>,
    /// Whether the old feeds were built with the pages, so that they lack no post by being old.
    pub are_feeds_current: bool,
    /// The limit in the generator's config.
    pub configured_limit: Option<usize>,
    /// How many entries the longest old feed has.
    pub longest: usize,
}

#[derive(Clone)]
pub(super) struct PostChoice {
    pub with_paths: Vec<String>,
    pub without_paths: BTreeSet<String>,
    pub with_languages: Vec<String>,
    pub order: Order,
    /// The length that holds all of the old entries.
    pub length: usize,
    /// Whether a longer feed would hold older posts.
    pub is_cut: bool,
}

impl PostChoice {
    /// Whether the languages and `without_paths` let a post in. Callers have applied `with_paths`.
    fn admits(&self, post: &Post) -> bool {
        let has_language = match &self.with_languages[..] {
            [] => !post.language.is_other,
            names => names.iter().any(|name| post.language.is_called(name)),
        };
        let mut places = folders_above(&post.path).chain([post.path.as_str()]);
        has_language && !places.any(|place| self.without_paths.contains(place))
    }
}

/// An old feed, with the published posts that a feed of its kind could hold.
pub(super) struct Sample<'a> {
    pub old: &'a OldFeed<'a>,
    pub eligible: Vec<usize>,
}

impl Selector<'_> {
    /// One selection for all samples, since a set of feeds has one. Of the paths that `inherited`
    /// leaves out, it keeps those that have none of these feeds' posts.
    pub fn select(&self, samples: &[Sample<'_>], inherited: &BTreeSet<String>) -> PostChoice {
        let [published, updated] = [Order::Published, Order::Updated]
            .map(|order| self.in_order(samples, inherited, order));
        let is_better = updated.without_paths.len() < published.without_paths.len();
        if is_better { updated } else { published }
    }

    fn in_order(
        &self,
        samples: &[Sample<'_>],
        inherited: &BTreeSet<String>,
        order: Order,
    ) -> PostChoice {
        let posts = &self.catalog.posts;
        let held: HashSet<_> = samples.iter().flat_map(|one| &one.old.posts).copied().collect();
        let mut without_paths = inherited.clone();
        without_paths
            .retain(|glob| !held.iter().any(|&post| path::covers(glob, &posts[post].path)));
        let mut lists: Vec<_> =
            samples.iter().map(|one| self.catalog.newest_first(&one.eligible, order)).collect();

        let with_languages = self.languages(&held, samples, &lists);
        let mut selection = PostChoice {
            with_paths: Vec::new(),
            without_paths,
            with_languages,
            order,
            length: 0,
            is_cut: false,
        };
        let narrow = |lists: &mut [Vec<usize>], selection: &PostChoice| {
            lists.iter_mut().for_each(|list| list.retain(|&post| selection.admits(&posts[post])));
        };
        narrow(&mut lists, &selection);
        selection.without_paths.extend(self.paths_to_leave_out(&held, samples, &lists));
        narrow(&mut lists, &selection);

        let lengths = samples.iter().zip(&lists).map(|(one, list)| length_of(one.old, list));
        selection.length = lengths.max().unwrap_or(0);
        selection.is_cut = lists.iter().any(|list| list.len() > selection.length);
        selection
    }

    /// Whether a feed with this selection has the sample's posts, and no other that is not new.
    pub fn repeats(&self, selection: &PostChoice, sample: &Sample<'_>) -> bool {
        let posts = &self.catalog.posts;
        let mut list = self.catalog.newest_first(&sample.eligible, selection.order);
        list.retain(|&post| selection.admits(&posts[post]));
        list.truncate(selection.length);
        let (kept, others): (Vec<usize>, Vec<_>) =
            list.iter().partition(|post| sample.old.posts.contains(post));
        kept.len() == sample.old.posts.len()
            && others.iter().all(|&post| Some(posts[post].published) > self.newest)
    }

    /// How many of a list's newest posts the generator has surely looked at for this feed. Usually
    /// that ends at the feed's oldest entry. A feed of a few entries has met no limit if the site
    /// has longer ones, so then it is the whole list.
    fn span_of(&self, samples: &[Sample<'_>], sample: &Sample<'_>, list: &[usize]) -> usize {
        let is_short = |one: &Sample<'_>| one.old.feed.items.len() < ROUND_LENGTH.min(self.longest);
        let has_no_limit = self.configured_limit.is_none() && samples.iter().all(is_short);
        if has_no_limit { list.len() } else { length_of(sample.old, list) }
    }

    /// Whether a feed seems to end for lack of posts, and not at a limit.
    fn may_be_complete(&self, old: &OldFeed<'_>) -> bool {
        let length = old.feed.items.len();
        let is_limit = self
            .configured_limit
            .map_or(length.is_multiple_of(ROUND_LENGTH), |limit| limit == length);
        !is_limit || old.source_folder(&self.catalog.posts).is_some()
    }

    /// The languages of the old entries, where the feed would not have just those anyway.
    fn languages(
        &self,
        held: &HashSet<usize>,
        samples: &[Sample<'_>],
        lists: &[Vec<usize>],
    ) -> Vec<String> {
        let language = |post: &usize| &self.catalog.posts[*post].language;
        let keys: BTreeSet<_> = held.iter().map(|post| &language(post).key).collect();
        let is_unwanted = |post: &usize| {
            !language(post).is_other && !keys.iter().any(|key| language(post).is_called(key))
        };
        let mut spans =
            samples.iter().zip(lists).map(|(one, list)| &list[..self.span_of(samples, one, list)]);
        let is_needed = held.iter().any(|post| language(post).is_other)
            || spans.any(|span| span.iter().any(is_unwanted));
        let can_be_named = keys.iter().all(|key| !key.is_empty());
        keys.into_iter().filter(|_| is_needed && can_be_named).cloned().collect()
    }

    /// A post that the old feed has passed over is left out. So is its whole folder if the feed has
    /// nothing from there, since that is another kind of page.
    fn paths_to_leave_out(
        &self,
        held: &HashSet<usize>,
        samples: &[Sample<'_>],
        lists: &[Vec<usize>],
    ) -> BTreeSet<String> {
        let posts = &self.catalog.posts;
        let in_feed: HashSet<_> =
            held.iter().flat_map(|&post| folders_above(&posts[post].path)).collect();
        let other_folder = |post: &usize| {
            let folder = folders_above(&posts[*post].path).find(|one| !in_feed.contains(one))?;
            // A folder such as `2019` holds the same kind of posts as `2024`.
            path::file_name(folder).contains(char::is_alphabetic).then_some(folder)
        };
        let mut paths = BTreeSet::new();
        for (sample, list) in samples.iter().zip(lists) {
            let (span, older) = list.split_at(self.span_of(samples, sample, list));
            for post in span.iter().filter(|post| !held.contains(post)) {
                if Some(posts[*post].published) <= self.newest {
                    paths.insert(other_folder(post).unwrap_or(&posts[*post].path));
                } else if self.are_feeds_current {
                    paths.extend(other_folder(post));
                }
            }
            if samples.len() == 1 && self.may_be_complete(sample.old) {
                let folders: Option<Vec<_>> = older.iter().map(other_folder).collect();
                paths.extend(folders.unwrap_or_default());
            }
        }
        paths.into_iter().map(str::to_owned).collect()
    }
}

/// How many posts of a list it takes to reach the last that the old feed has.
fn length_of(old: &OldFeed<'_>, list: &[usize]) -> usize {
    list.iter().rposition(|post| old.posts.contains(post)).map_or(0, |last| last + 1)
}
