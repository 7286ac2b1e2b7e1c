//! Counts a post's phrases in a container while its children are taken away from both ends.

use rustc_hash::FxHashMap;

use super::chrome::{has_media, is_chrome, is_wrapper};
use super::outline::{Part, Reading};

/// How many of a post's phrases a theme's own text may have by chance.
pub(super) const CHANCE_PHRASES: usize = 2;

/// How often the children that are left hold each phrase of the post.
pub(super) struct PhraseCounts<'r, 'a> {
    reading: &'r Reading<'a>,
    counts: FxHashMap<usize, usize>,
    /// How many of the post's phrases the container held at the start.
    total: usize,
}

impl<'r, 'a> PhraseCounts<'r, 'a> {
    pub fn new(reading: &'r Reading<'a>, container: &Part<'_>) -> Self {
        let mut counts = FxHashMap::default();
        for number in reading.hits(container) {
            *counts.entry(number).or_insert(0) += 1;
        }
        Self { reading, total: counts.len(), counts }
    }

    /// Takes a part's phrases out, and says whether it did. It does not if the post would then lack
    /// some, unless they are so few that the part has them by chance.
    pub fn try_remove(&mut self, part: &Part<'_>) -> bool {
        let mut lost = 0;
        for number in self.reading.hits(part) {
            let count = self.counts.entry(number).or_insert(1);
            *count -= 1;
            lost += usize::from(*count < self.reading.needed[number]);
        }
        let is_chance = lost <= CHANCE_PHRASES
            && lost * 10 < self.total
            && (is_chrome(part)
                || (part.element.is_some_and(is_wrapper)
                    && lost * 10 < part.phrases.len()
                    && !has_media(part)));
        if lost == 0 || is_chance {
            return true;
        }
        for number in self.reading.hits(part) {
            *self.counts.entry(number).or_insert(0) += 1;
        }
        false
    }
}
