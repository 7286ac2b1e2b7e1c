//! Finds the descriptions that are worth comparing with one, so that the time stays linear.

use std::collections::HashMap;

use super::description::Description;

/// Up to this many pairs all are compared. Beyond it, only those that share a key.
const ALL_PAIRS: usize = 250_000;
/// A key that more descriptions have than this identifies none, and would cost quadratic time.
const LARGEST_BUCKET: usize = 48;

pub(super) struct PairSearch<'a> {
    all: Vec<&'a Description<'a>>,
    /// For each key, the positions in `all` that have it. None where all pairs are compared.
    buckets: Option<HashMap<u64, Vec<usize>>>,
}

impl<'a> PairSearch<'a> {
    /// `searches` is how many times it will be asked.
    pub fn new(all: Vec<&'a Description<'a>>, searches: usize) -> Self {
        let buckets = (all.len().saturating_mul(searches) > ALL_PAIRS).then(|| {
            let mut buckets: HashMap<u64, Vec<usize>> = HashMap::new();
            for (position, one) in all.iter().enumerate() {
                for key in one.search_keys() {
                    buckets.entry(key).or_default().push(position);
                }
            }
            buckets
        });
        Self { all, buckets }
    }

    /// Those that may be the same post.
    pub fn candidates_for(&self, one: &Description<'_>) -> Vec<&'a Description<'a>> {
        let Some(buckets) = &self.buckets else { return self.all.clone() };
        let found = one.search_keys().filter_map(|key| buckets.get(&key));
        let telling = found.filter(|bucket| bucket.len() <= LARGEST_BUCKET);
        let mut positions: Vec<_> = telling.flatten().copied().collect();
        positions.sort_unstable();
        positions.dedup();
        positions.into_iter().map(|position| self.all[position]).collect()
    }
}
