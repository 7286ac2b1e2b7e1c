//! Decides what becomes of each old feed: it is the main feed, a further one, one of a set, or it
//! stays the generator's. A feed's name suggests what it holds, and its posts must bear that out.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::existing::{Existing, KnownIds};
use super::old_feed::{OldFeed, WhyLeft};
use super::selection::{PostChoice, Sample, Selector};
use super::term_feeds::{self, TermFeeds};
use crate::data::path;
use crate::entries::EntryBuilder;
use crate::formats::Format;
use crate::site::Post;

/// A further feed may pass over one in this many posts for no known reason.
const FEW_PASSED_OVER: usize = 4;

#[derive(Default)]
pub(super) struct Takeover<'a> {
    pub main: Option<(&'a OldFeed<'a>, PostChoice)>,
    pub singles: Vec<(&'a OldFeed<'a>, PostChoice)>,
    pub sets: Vec<(TermFeeds<'a>, PostChoice)>,
    /// The feeds that the site's settings replace already.
    pub configured: Vec<&'a OldFeed<'a>>,
    pub left: Vec<(&'a OldFeed<'a>, WhyLeft)>,
    /// The id that each post has in the feeds so far: in Atom, and in the other formats.
    ids: KnownIds,
}

type Terms = BTreeMap<String, String>;

impl<'a> Takeover<'a> {
    /// `announced` has the places of the feeds that the home page names.
    pub fn new(
        feeds: &'a [OldFeed<'a>],
        announced: &[String],
        existing: &Existing,
        builder: &EntryBuilder<'_>,
        selector: &Selector<'_>,
    ) -> Self {
        let posts = &builder.catalog.posts;
        let mut takeover = Self { ids: existing.ids.clone(), ..Self::default() };
        let mut rest: Vec<(&OldFeed<'_>, Terms)> = Vec::new();
        for old in feeds {
            match old.obstacle(posts, builder.site.settings.layers.is_own("extensions")) {
                _ if old.is_wanted && existing.further.contains(old.place) => {
                    takeover.configured.push(old)
                }
                Some(why) => takeover.left.push((old, why)),
                None if is_of_a_section(old, posts) => rest.push((old, Terms::new())),
                None => rest.push((old, term_feeds::terms_of(old, builder))),
            }
        }
        rest.sort_by_cached_key(|(old, terms)| precedence(old, terms, announced, existing, posts));

        let published = builder.catalog.published();
        let can_be_main = |(old, terms): &(&OldFeed<'_>, Terms)| {
            let is_of_whole_site = terms.is_empty()
                || announced.iter().any(|place| place == old.place)
                || old.posts.len() == published.len();
            old.place == existing.main || (is_of_whole_site && !existing.is_main_in_use)
        };
        if rest.first().is_some_and(can_be_main) {
            let (old, _) = rest.remove(0);
            let sample = Sample { old, eligible: published.clone() };
            takeover.reserve_ids(&[old]);
            takeover.main = Some((old, selector.select(&[sample], &BTreeSet::new())));
        }
        let not_posts = rest.extract_if(.., |(old, _)| !old.is_mostly_posts());
        takeover.left.extend(not_posts.map(|(old, _)| (old, WhyLeft::NoPosts)));

        let of_terms = rest.extract_if(.., |(_, terms)| !terms.is_empty()).collect();
        for (old, _) in rest {
            match takeover.select_single(old, selector) {
                None => takeover.left.push((old, WhyLeft::UnknownChoice)),
                Some(_) if !takeover.can_keep_ids(old) => {
                    takeover.left.push((old, WhyLeft::OtherIds))
                }
                Some(selection) => {
                    takeover.reserve_ids(&[old]);
                    takeover.singles.push((old, selection));
                }
            }
        }
        let mut sets = term_feeds::sets_of(of_terms, &builder.stand_in.name);
        sets.sort_by_key(|set| Reverse(set.members.len()));
        for set in sets {
            takeover.add_set(set, feeds, builder, selector);
        }
        takeover
    }

    /// Takes over those members of a set that can keep their ids and get no further old posts.
    fn add_set(
        &mut self,
        mut set: TermFeeds<'a>,
        feeds: &'a [OldFeed<'a>],
        builder: &EntryBuilder<'_>,
        selector: &Selector<'_>,
    ) {
        let mut in_pattern: Vec<_> = feeds.iter().collect();
        in_pattern.retain(|old| term_feeds::pattern_of(old) == set.pattern);
        let by_name = set.posts_by_name(in_pattern.iter().map(|old| old.name()), builder);
        let sample_of = |old: &'a OldFeed<'a>| Sample {
            old,
            eligible: by_name.get(old.name()).cloned().unwrap_or_default(),
        };
        let with_other_ids: Vec<_> =
            set.members.extract_if(.., |(old, _)| !self.can_keep_ids(old)).collect();
        self.left.extend(with_other_ids.iter().map(|(old, _)| (*old, WhyLeft::OtherIds)));

        let samples: Vec<_> = set.members.iter().map(|(old, _)| sample_of(old)).collect();
        let selection = selector.select(&samples, &self.left_out_of_main());
        let entries = samples.iter().map(|sample| sample.old.posts.len()).sum();
        let is_explained = self.has_few_exceptions(&selection, entries, selector);
        let unexplained = set.members.extract_if(.., |(old, _)| {
            !is_explained || !selector.repeats(&selection, &sample_of(old))
        });
        self.left.extend(unexplained.map(|(old, _)| (old, WhyLeft::UnknownChoice)));
        let members: Vec<_> = set.members.iter().map(|(old, _)| *old).collect();
        if members.is_empty() {
            return;
        }
        let places: HashSet<_> = members.iter().map(|old| old.place).collect();
        in_pattern.retain(|old| !places.contains(old.place) && by_name.contains_key(old.name()));
        set.skip = in_pattern.iter().map(|old| old.name().to_owned()).collect();
        self.reserve_ids(&members);
        self.sets.push((set, selection));
    }

    /// The feeds that atomgen is to write, the main one first.
    pub fn feeds(&self) -> impl Iterator<Item = &'a OldFeed<'a>> {
        let members = self.sets.iter().flat_map(|(set, _)| &set.members).map(|(old, _)| *old);
        let whole = self.main.iter().chain(&self.singles).map(|(old, _)| *old);
        whole.chain(members).chain(self.configured.iter().copied())
    }

    pub fn left_out_of_main(&self) -> BTreeSet<String> {
        self.main.as_ref().map(|(_, selection)| selection.without_paths.clone()).unwrap_or_default()
    }

    /// The selection of a feed of the whole site, of a language or of a folder. None for any other.
    fn select_single(&self, old: &OldFeed<'_>, selector: &Selector<'_>) -> Option<PostChoice> {
        let posts = &selector.catalog.posts;
        let folder = old.source_folder(posts);
        let is_twin = self.main.as_ref().is_some_and(|(main, _)| {
            // The feed of a site's only author has the same posts too, under another title.
            let is_alike = main.posts == old.posts && main.feed.head.title == old.feed.head.title;
            path::parent(main.place) == path::parent(old.place)
                && (main.name() == old.name() || is_alike)
        });
        let own_folder = format!("/{}{}/", old.around_name().0, old.name());
        let is_above = |post: &usize| posts[*post].link.after_origin().contains(&own_folder);
        let is_explained = old.name().is_empty()
            || is_twin
            || folder.is_some()
            || old.is_of_a_language(posts)
            || old.posts.iter().all(is_above);

        let mut eligible = selector.catalog.published();
        eligible.retain(|&post| path::below(&posts[post].path, folder.unwrap_or("")).is_some());
        let inherited = self.left_out_of_main();
        let mut selection = selector.select(&[Sample { old, eligible }], &inherited);
        if let Some(folder) = folder.filter(|_| selection.without_paths != inherited) {
            selection.without_paths.retain(|other| path::below(other, folder).is_some());
        }
        let with_paths = folder.map(str::to_owned).into_iter().collect();
        (is_explained && self.has_few_exceptions(&selection, old.posts.len(), selector))
            .then_some(PostChoice { with_paths, ..selection })
    }

    /// Whether a selection for so many entries names few single posts, beyond the main feed's.
    fn has_few_exceptions(
        &self,
        selection: &PostChoice,
        entries: usize,
        selector: &Selector<'_>,
    ) -> bool {
        let inherited = self.left_out_of_main();
        let own = selection.without_paths.difference(&inherited);
        own.filter(|file| selector.catalog.post(file).is_some()).count() * FEW_PASSED_OVER
            <= entries
    }

    /// A post has one id in all Atom feeds, and one in all others.
    fn can_keep_ids(&self, old: &OldFeed<'_>) -> bool {
        let is_atom = old.feed.format == Format::Atom;
        old.can_keep_its_ids()
            && old
                .matched
                .iter()
                .all(|(item, post)| self.ids.get(&(*post, is_atom)).is_none_or(|id| *id == item.id))
    }

    fn reserve_ids(&mut self, feeds: &[&'a OldFeed<'a>]) {
        for old in feeds {
            for (item, post) in &old.matched {
                self.ids
                    .entry((*post, old.feed.format == Format::Atom))
                    .or_insert_with(|| item.id.clone());
            }
        }
    }
}

/// Whether a feed is a language's, or a folder's at the top of the site or of a language. Its name
/// is then no tag, even if all of its posts have such a tag.
fn is_of_a_section(old: &OldFeed<'_>, posts: &[Post]) -> bool {
    let above = old.around_name().0.trim_end_matches('/');
    let is_at_top =
        above.is_empty() || old.posts.iter().all(|&post| posts[post].language.is_called(above));
    is_at_top && (old.is_of_a_language(posts) || old.source_folder(posts).is_some())
}

/// The first feed in this order becomes the main one. Where two feeds have different ids for a
/// post, the earlier one is taken over.
fn precedence(
    old: &OldFeed<'_>,
    terms: &Terms,
    announced: &[String],
    existing: &Existing,
    posts: &[Post],
) -> impl Ord + use<> {
    let is_translation = old.posts.iter().all(|&post| posts[post].language.is_other);
    let announcement = announced.iter().position(|place| place == old.place);
    (
        !(existing.is_main_in_use && old.place == existing.main),
        !old.can_keep_its_ids(),
        old.feed.format == Format::Json,
        announcement.is_none(),
        !terms.is_empty(),
        is_translation,
        announcement,
        !old.is_mostly_posts(),
        path::depth(old.place),
        !old.name().is_empty(),
        Reverse(old.posts.len()),
    )
}
