//! Pairs the entries of an old feed with posts, or with the entries of a new feed. `adopt`,
//! `--previous`, `init --switch` and `check --against` all ask here.
//!
//! Each entry becomes a record, with its page in place of a path. So the lock's rules apply.

use std::collections::{BTreeSet, HashMap};

use rayon::prelude::*;
use xxhash_rust::xxh3::xxh3_64;

use super::description::{Description, EntryFacts};
use super::lock::Record;
use super::matching::{self, Described, Matches, Pairing, unique_pairings, unrivalled};
use super::pages::PageParameters;
use super::sketch::Sketch;
use crate::atom::{Date, Iri};
use crate::data::words::words_of;
use crate::formats::published::{Item, Published};
use crate::site::Post;

/// An entry, or a post as its entry would be, without the text.
#[derive(Clone, Default)]
pub(crate) struct EntryOutline<'a> {
    pub id: &'a str,
    /// The address of the post's own page.
    pub link: Option<&'a str>,
    pub title: &'a str,
    pub published: Option<Date>,
    /// Whether it may be paired. Any other only shows which features several posts share.
    pub is_open: bool,
    /// In the old feed, the number of its style, for [`TextSources::of_new`].
    pub style: usize,
    language: &'a str,
    is_translation: bool,
    is_held: bool,
    is_ours: bool,
}

impl<'a> EntryOutline<'a> {
    pub fn of_post(post: &'a Post, id: &'a str) -> Self {
        Self {
            id,
            link: Some(post.link.as_str()),
            title: &post.title,
            published: Some(post.published),
            is_open: true,
            language: post.language.tag.as_ref().map_or(&post.language.key, |tag| tag.as_str()),
            is_translation: post.language.is_other,
            is_held: post.held.is_some(),
            ..Self::default()
        }
    }

    pub fn of_item(item: &'a Item, feed: &Published) -> Self {
        Self {
            id: &item.id,
            link: item.page.as_deref(),
            title: &item.title,
            published: item.published,
            is_open: true,
            language: &item.language,
            is_ours: feed.is_ours,
            ..Self::default()
        }
    }

    pub fn all_of(feed: &'a Published) -> Vec<Self> {
        feed.items.iter().map(|item| Self::of_item(item, feed)).collect()
    }
}

/// Gives the texts by which changed posts are known, as [`words_of`] has them. They are asked for
/// only when needed, since a post has to be rendered for its text.
pub(crate) struct TextSources<'a> {
    /// Takes an index and a style, since a feed may have whole posts, excerpts or summaries.
    pub of_new: &'a (dyn Fn(usize, usize) -> String + Sync),
    pub of_old: &'a (dyn Fn(usize) -> String + Sync),
}

impl TextSources<'_> {
    pub const NONE: Self = Self { of_new: &|_, _| String::new(), of_old: &|_| String::new() };
}

/// The pairs of a new and an old entry that are one post under two ids.
pub(crate) fn changed_ids<'a>(
    mut new: Vec<EntryOutline<'a>>,
    mut old: Vec<EntryOutline<'a>>,
    texts: &TextSources<'_>,
) -> Vec<Pairing> {
    let by_id: HashMap<_, _> = new.iter().enumerate().map(|(at, entry)| (entry.id, at)).collect();
    for earlier in &mut old {
        // An entry that has kept its id, and its link or title, is no other entry's predecessor.
        if let Some(later) = by_id.get(earlier.id).map(|&at| &mut new[at])
            && (later.link == earlier.link || later.title == earlier.title)
        {
            (later.is_open, earlier.is_open) = (false, false);
        }
    }
    let mut pairings = pair(&new, &old, &[], texts).pairings;
    pairings.retain(|pairing| new[pairing.post].id != old[pairing.record].id);
    pairings.sort_unstable();
    pairings
}

/// In each pairing, `post` is an index into `new` and `record` one into `old`. `declared` are
/// those that the posts' front matter asks for.
pub(super) fn pair(
    new: &[EntryOutline<'_>],
    old: &[EntryOutline<'_>],
    declared: &[Pairing],
    texts: &TextSources<'_>,
) -> Matches {
    let has_open = |side: &[EntryOutline<'_>]| side.iter().any(|entry| entry.is_open);
    if !has_open(new) || !has_open(old) {
        return Matches::default();
    }
    let mut parameters = PageParameters::default();
    for side in [new, old] {
        parameters.learn(side.iter().filter_map(|entry| entry.link));
    }
    let [mut new, mut old] = [new, old].map(|outlines| Side::new(outlines, &parameters));

    let in_place = unique_pairings(new.open_records(), old.open_records(), |record| {
        (&record.path, &record.title, &record.date)
    });
    let mut matches = Matches::default();
    let mut accept = |found: Matches, new: &mut Side<'_>, old: &mut Side<'_>| {
        for pairing in &found.pairings {
            (new.is_open[pairing.post], old.is_open[pairing.record]) = (false, false);
        }
        matches.pairings.extend(found.pairings);
        matches.ties.extend(found.ties);
    };
    accept(Matches { pairings: in_place, ties: Vec::new() }, &mut new, &mut old);
    let is_open = |pairing: &Pairing| new.is_open[pairing.post] && old.is_open[pairing.record];
    let pairings = unrivalled(declared.iter().copied().filter(is_open));
    accept(Matches { pairings, ties: Vec::new() }, &mut new, &mut old);

    let styles: BTreeSet<_> = old.open_records().map(|(at, _)| old.outlines[at].style).collect();
    if !styles.is_empty() && new.is_open.contains(&true) {
        old.add_texts(|at, _| (texts.of_old)(at));
        for style in styles {
            new.add_texts(|at, is_open| match is_open {
                true => (texts.of_new)(at, style),
                false => String::new(),
            });
            let mut records = old.descriptions();
            for record in &mut records {
                record.is_open &= old.outlines[record.index].style == style;
            }
            let found = matching::best(
                &Described { all: &new.descriptions(), text_of: &|at| new.texts[at].clone() },
                &Described { all: &records, text_of: &|at| old.texts[at].clone() },
            );
            accept(found, &mut new, &mut old);
        }
    }
    matches
}

/// The new or the old entries, in the terms of the matcher.
struct Side<'a> {
    outlines: &'a [EntryOutline<'a>],
    records: Vec<Record>,
    facts: Vec<EntryFacts>,
    is_open: Vec<bool>,
    /// It is empty until the texts are needed.
    texts: Vec<String>,
}

impl<'a> Side<'a> {
    fn new(outlines: &'a [EntryOutline<'a>], parameters: &PageParameters<'_>) -> Self {
        let describe = |entry: &EntryOutline<'_>| {
            // Generators prettify a title's punctuation.
            let words = Some(words_of(entry.title)).filter(|words| !words.is_empty());
            let record = Record {
                path: entry.link.and_then(|link| parameters.page_of(link)).unwrap_or_default(),
                title: words.unwrap_or_else(|| entry.title.into()),
                date: entry.published.map(|date| date.date_naive().to_string()).unwrap_or_default(),
                gone: entry.is_held,
                ..Record::default()
            };
            let link = entry.link.and_then(Iri::repaired);
            let host = link.as_ref().and_then(Iri::host).unwrap_or_default().to_lowercase();
            (record, EntryFacts { published: entry.published, host, is_ours: entry.is_ours })
        };
        let (records, facts) = outlines.par_iter().map(describe).unzip();
        let is_open = outlines.iter().map(|entry| entry.is_open).collect();
        Self { outlines, records, facts, is_open, texts: Vec::new() }
    }

    fn open_records(&self) -> impl Iterator<Item = (usize, &Record)> {
        self.records.iter().enumerate().filter(|(at, _)| self.is_open[*at])
    }

    /// `text` takes an index, and whether that entry is still open.
    fn add_texts(&mut self, text: impl Fn(usize, bool) -> String + Sync) {
        self.texts = self.is_open.par_iter().enumerate().map(|(at, &is)| text(at, is)).collect();
        self.records.par_iter_mut().zip(&self.texts).for_each(|(record, words)| {
            record.sketch = Sketch::of(words).encode();
            let hash = (!words.is_empty()).then(|| format!("{:016x}", xxh3_64(words.as_bytes())));
            record.hash = hash.unwrap_or_default();
        });
    }

    fn descriptions(&self) -> Vec<Description<'_>> {
        let describe = |(at, outline): (usize, &EntryOutline<'a>)| {
            let mut one = Description::new(at, &self.records[at], Some(&self.facts[at]));
            one.is_open = self.is_open[at];
            (one.language, one.is_translation) = (outline.language, outline.is_translation);
            one
        };
        self.outlines.par_iter().enumerate().map(describe).collect()
    }
}
