//! Pairs posts with the records that they had, in the lock or in a feed.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::hash::Hash;

use rayon::prelude::*;

use super::description::Description;
use super::evidence::{Context, PairEvidence};
use super::lock::Record;
use super::search::PairSearch;
use super::shared::FeatureHolders;
use super::sketch::likeness;
use super::stock::{StockPhrases, WithText};

/// All posts, or all records.
pub(super) struct Described<'a> {
    pub all: &'a [Description<'a>],
    /// Takes an index, and gives the text that the sketch is of. It is empty if that is not known.
    pub text_of: &'a (dyn Fn(usize) -> String + Sync),
}

impl<'a> Described<'a> {
    fn with_text(&self, description: &'a Description<'a>) -> WithText<'a> {
        WithText { description, text_of: self.text_of }
    }
}

/// The indices of a post and of a record.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Pairing {
    pub post: usize,
    pub record: usize,
}

/// Two pairings that fit equally, and share their post or their record.
pub(super) struct Tie {
    /// The one that is among the matches.
    pub chosen: Pairing,
    pub rival: Pairing,
}

#[derive(Default)]
pub(super) struct Matches {
    pub pairings: Vec<Pairing>,
    pub ties: Vec<Tie>,
}

#[derive(Clone, Copy)]
struct ScoredPairing {
    score: usize,
    pairing: Pairing,
}

/// Pairs the open posts with the open records, the best fits first.
pub(super) fn best(posts: &Described<'_>, records: &Described<'_>) -> Matches {
    let mut fitting = fitting_pairings(posts, records);
    fitting.sort_unstable_by_key(|fit| (Reverse(fit.score), fit.pairing));

    let mut matches = Matches::default();
    let mut taken_posts: HashMap<usize, ScoredPairing> = HashMap::new();
    let mut taken_records: HashMap<usize, ScoredPairing> = HashMap::new();
    for fit in fitting {
        let Pairing { post, record } = fit.pairing;
        match (taken_posts.get(&post), taken_records.get(&record)) {
            (None, None) => {
                taken_posts.insert(post, fit);
                taken_records.insert(record, fit);
                matches.pairings.push(fit.pairing);
            }
            (Some(taker), None) | (None, Some(taker)) if taker.score == fit.score => {
                matches.ties.push(Tie { chosen: taker.pairing, rival: fit.pairing });
            }
            _ => {}
        }
    }
    matches
}

fn fitting_pairings(posts: &Described<'_>, records: &Described<'_>) -> Vec<ScoredPairing> {
    let open_posts: Vec<_> = posts.all.iter().filter(|post| post.is_open).collect();
    let open_records = records.all.iter().filter(|record| record.is_open).collect();
    let search = PairSearch::new(open_records, open_posts.len());

    // Reading all texts takes time, so it is done only if likeness may decide something.
    let is_like_another_text = |post: &&Description<'_>| {
        search
            .candidates_for(post)
            .iter()
            .any(|record| post.likeness(record) >= likeness::A_QUARTER)
    };
    let in_question = open_posts.par_iter().copied().filter(is_like_another_text);
    let in_question: Vec<_> = in_question.map(|post| posts.with_text(post)).collect();
    // A draft is often a copy of the post that it is to follow.
    let published = posts.all.iter().filter(|post| !post.facts.gone);
    let texts = published.clone().map(|post| posts.with_text(post));
    let texts: Vec<_> = texts.chain(records.all.iter().map(|one| records.with_text(one))).collect();
    let context = Context {
        posts: FeatureHolders::new(published),
        records: FeatureHolders::new(records.all.iter()),
        stock: StockPhrases::find(&in_question, &texts),
    };

    let fit = |post: &Description<'_>, record: &Description<'_>| {
        let comparison = PairEvidence::new(post, record, &context);
        let pairing = Pairing { post: post.index, record: record.index };
        comparison.fits().then(|| ScoredPairing { score: comparison.score(), pairing })
    };
    let fits_of =
        |post| search.candidates_for(post).into_iter().filter_map(move |record| fit(post, record));
    open_posts.into_par_iter().flat_map_iter(fits_of).collect()
}

/// The pairings that are alone in naming their record.
pub(super) fn unrivalled(pairings: impl Iterator<Item = Pairing>) -> Vec<Pairing> {
    let mut all: Vec<_> = pairings.collect();
    all.sort_unstable_by_key(|pairing| pairing.record);
    let groups = all.chunk_by(|one, other| one.record == other.record);
    groups.filter(|group| group.len() == 1).map(|group| group[0]).collect()
}

/// How many posts or records have one key, and the index of the last.
#[derive(Default)]
struct KeyHolders {
    count: usize,
    last: usize,
}

impl KeyHolders {
    fn add(&mut self, index: usize) {
        self.count += 1;
        self.last = index;
    }
}

/// Pairs the posts and records that are alone in having one key.
pub(super) fn unique_pairings<'a, K: Hash + Eq>(
    posts: impl Iterator<Item = (usize, &'a Record)>,
    records: impl Iterator<Item = (usize, &'a Record)>,
    key: impl Fn(&'a Record) -> K,
) -> Vec<Pairing> {
    #[derive(Default)]
    struct KeyGroup {
        posts: KeyHolders,
        records: KeyHolders,
    }
    let records: Vec<_> = records.collect();
    let mut groups: HashMap<K, KeyGroup> = HashMap::with_capacity(records.len());
    for (index, record) in records {
        groups.entry(key(record)).or_default().records.add(index);
    }
    for (index, facts) in posts {
        groups.entry(key(facts)).or_default().posts.add(index);
    }
    let mut pairings: Vec<_> = groups
        .into_values()
        .filter(|group| group.posts.count == 1 && group.records.count == 1)
        .map(|group| Pairing { post: group.posts.last, record: group.records.last })
        .collect();
    pairings.sort_unstable();
    pairings
}
