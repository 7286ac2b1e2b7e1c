//! What several posts share identifies none of them, such as the title and the name of a series, or
//! a stock description. This file finds out which features are shared.

use std::collections::HashMap;

use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::description::{Description, Feature};

/// For each value of a feature in each language, who has it among the posts or among the records.
/// A translation may have its original's title, and is no second post of a series.
pub(super) struct FeatureHolders<'a>(HashMap<(Feature, u64), Holders<'a>>);

struct Holders<'a> {
    first: &'a Description<'a>,
    are_several: bool,
}

impl<'a> FeatureHolders<'a> {
    pub fn new(all: impl Iterator<Item = &'a Description<'a>>) -> Self {
        let mut by_value = HashMap::new();
        for one in all {
            for key in Feature::ALL.into_iter().filter_map(|feature| key_of(feature, one)) {
                let holders =
                    by_value.entry(key).or_insert(Holders { first: one, are_several: false });
                holders.are_several |= !holders.first.is_same_as(one);
            }
        }
        Self(by_value)
    }

    /// Whether two of them have the value that this one has.
    pub fn are_several(&self, feature: Feature, one: &Description<'_>) -> bool {
        let holders = key_of(feature, one).and_then(|key| self.0.get(&key));
        holders.is_some_and(|holders| holders.are_several)
    }
}

fn key_of(feature: Feature, one: &Description<'_>) -> Option<(Feature, u64)> {
    Some((feature, xxh3_64_with_seed(one.language.as_bytes(), one.key(feature)?)))
}
