//! What several posts share identifies none of them: the title and the name of a series, a stock
//! introduction, a stock description. This file finds out what is shared.

use std::collections::HashMap;
use std::sync::OnceLock;

use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::description::{Description, Feature};
use super::search::Search;
use super::sketch::{likeness, weight};

/// How many texts like a record's are asked which of its phrases are stock phrases.
const MOST_LOOK_ALIKES: usize = 16;

pub(super) struct SharedFeatures<'a> {
    posts: FeatureHolders<'a>,
    records: FeatureHolders<'a>,
    /// The published posts and the records that have a text.
    texts: Search<'a>,
    /// For each open record, by its index, the texts that are like its own.
    look_alikes: HashMap<usize, OnceLock<Vec<&'a Description<'a>>>>,
}

impl<'a> SharedFeatures<'a> {
    pub fn new(posts: &'a [Description<'a>], records: &'a [Description<'a>]) -> Self {
        // A draft is often a copy of the post that it is to follow.
        let published = posts.iter().filter(|post| !post.facts.gone);
        let open = records.iter().filter(|record| record.is_open);
        let texts = published.clone().chain(records).filter(|one| one.weight > 0);
        Self {
            // A translation may have its original's title, and is no second post of a series.
            posts: FeatureHolders::new(published.map(|post| (post.language, post))),
            records: FeatureHolders::new(records.iter().map(|record| ("", record))),
            texts: Search::new(texts.collect(), open.clone().count()),
            look_alikes: open.map(|record| (record.index, OnceLock::new())).collect(),
        }
    }

    /// Whether two posts or two records have what this post has.
    pub fn has(&self, feature: Feature, post: &Description<'_>) -> bool {
        post.key(feature).is_some_and(|key| {
            self.posts.are_several(feature, key, post.language)
                || self.records.are_several(feature, key, "")
        })
    }

    /// The likeness of two texts, from 0 to 100, without the phrases that a third has too.
    pub fn own_likeness(&self, post: &Description<'_>, record: &Description<'_>) -> usize {
        let Some(look_alikes) = self.look_alikes.get(&record.index) else { return 0 };
        let others = look_alikes.get_or_init(|| self.find_look_alikes(record)).iter();
        let others = others.filter(|other| !is_same_post(other, post)).map(|other| &other.sketch);
        let stock = record.sketch.shared_with(others);
        let [post, record] = [post, record].map(|one| one.sketch.without(&stock));
        if post.weight() < weight::TWO_WORDS { 0 } else { post.likeness(&record) }
    }

    fn find_look_alikes(&self, record: &Description<'_>) -> Vec<&'a Description<'a>> {
        let mut found = self.texts.sample_near(record);
        found.retain(|other| {
            !is_same_post(other, record)
                && other.sketch.likeness(&record.sketch) >= likeness::A_QUARTER
        });
        found.sort_by_key(|other| std::cmp::Reverse(other.sketch.likeness(&record.sketch)));
        found.truncate(MOST_LOOK_ALIKES);
        found
    }
}

/// Copies of one file count as one post, and so do two records that a merge has left of one id.
fn is_same_post(one: &Description<'_>, other: &Description<'_>) -> bool {
    let (one, other) = (one.facts, other.facts);
    (!one.id.is_empty() && one.id == other.id)
        || (one.title == other.title && one.date == other.date && one.hash == other.hash)
}

/// For each value of a feature in each language, who has it.
struct FeatureHolders<'a>(HashMap<(Feature, u64), Holders<'a>>);

struct Holders<'a> {
    first: &'a Description<'a>,
    are_several: bool,
}

impl<'a> FeatureHolders<'a> {
    fn new(all: impl Iterator<Item = (&'a str, &'a Description<'a>)>) -> Self {
        let mut by_value = HashMap::new();
        for (language, one) in all {
            for feature in Feature::ALL {
                let Some(key) = one.key(feature) else { continue };
                let alone = Holders { first: one, are_several: false };
                let holders =
                    by_value.entry((feature, in_language(key, language))).or_insert(alone);
                holders.are_several |= !is_same_post(holders.first, one);
            }
        }
        Self(by_value)
    }

    fn are_several(&self, feature: Feature, key: u64, language: &str) -> bool {
        let holders = self.0.get(&(feature, in_language(key, language)));
        holders.is_some_and(|holders| holders.are_several)
    }
}

fn in_language(key: u64, language: &str) -> u64 {
    xxh3_64_with_seed(language.as_bytes(), key)
}
