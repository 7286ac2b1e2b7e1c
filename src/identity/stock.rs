//! Finds the stock phrases of a post: those that another post has too, such as a series'
//! introduction. Sketches cannot show them, since a long text hides its phrases there. So the other
//! texts are searched for the few phrases that stand for the post in its sketch.

use std::collections::{HashMap, HashSet};

use rayon::prelude::*;

use super::description::Description;
use super::sketch::{Bins, for_each_phrase, least_phrases};

/// How many of the texts that have one phrase are remembered, which keeps the time linear.
const MOST_HOLDERS: usize = 16;
/// Any two texts have some phrases in common. A text counts if it has one in this many.
const TELLING_SHARE: usize = 3;

/// A post or a record, with a way to get at its text.
#[derive(Clone, Copy)]
pub(super) struct WithText<'a> {
    pub description: &'a Description<'a>,
    pub text_of: &'a (dyn Fn(usize) -> String + Sync),
}

impl WithText<'_> {
    fn text(&self) -> String {
        (self.text_of)(self.description.index)
    }
}

/// For each post, by its index, the texts that have much of it, with the bins of those phrases.
#[derive(Default)]
pub(super) struct StockPhrases<'a>(HashMap<usize, Vec<(&'a Description<'a>, Bins)>>);

impl<'a> StockPhrases<'a> {
    pub fn find(posts: &[WithText<'a>], all: &[WithText<'a>]) -> Self {
        if posts.is_empty() {
            return Self::default();
        }
        let phrases: Vec<_> = posts.par_iter().map(|post| least_phrases(&post.text())).collect();
        let wanted: HashSet<u64> = phrases.iter().flatten().flatten().copied().collect();
        let wanted_in = |one: &WithText<'_>| {
            let mut found = HashSet::new();
            for_each_phrase(&one.text(), |phrase| found.extend(wanted.get(&phrase).copied()));
            found
        };
        let mut holders: HashMap<u64, Vec<usize>> = HashMap::new();
        for (at, found) in all.par_iter().map(wanted_in).collect::<Vec<_>>().into_iter().enumerate()
        {
            for phrase in found {
                let list = holders.entry(phrase).or_default();
                list.extend((list.len() < MOST_HOLDERS).then_some(at));
            }
        }

        let sharers_of = |(post, phrases): (&WithText<'a>, &[Option<u64>])| {
            let mut shared: HashMap<usize, Bins> = HashMap::new();
            for (bin, phrase) in phrases.iter().enumerate() {
                for &at in phrase.iter().filter_map(|phrase| holders.get(phrase)).flatten() {
                    shared.entry(at).or_default().insert(bin);
                }
            }
            shared.retain(|_, bins| bins.count() * TELLING_SHARE >= post.description.weight);
            let sharers = shared.into_iter().map(|(at, bins)| (all[at].description, bins));
            (post.description.index, sharers.collect())
        };
        Self(posts.iter().zip(phrases.iter().map(|phrases| &phrases[..])).map(sharers_of).collect())
    }

    /// The bins of the post's sketch whose phrases a text has that is neither its nor the record's.
    /// A translation does not count, though it may have the same code.
    pub fn beyond(&self, post: &Description<'_>, record: &Description<'_>) -> Bins {
        let sharers = self.0.get(&post.index).into_iter().flatten();
        let others = sharers.filter(|(other, _)| {
            !other.is_same_as(post)
                && !other.is_same_as(record)
                && other.has_language_of(post) != Some(false)
        });
        others.fold(Bins::default(), |all, (_, bins)| all.union(*bins))
    }
}
