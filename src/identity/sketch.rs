//! A short stand-in for a body, from which the share of text that two bodies have in common can be
//! estimated: a one-permutation MinHash of its words and pairs of words. Locks hold these, so the
//! algorithm is frozen.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

const BINS: usize = 48;
const BINS_PER_BAND: usize = 3;
const EMPTY: u8 = 0;

/// Up to this many words count by themselves too, so that a short text has enough features.
const SINGLE_WORDS: usize = 60;

/// Thresholds for [`Sketch::likeness`], named as docs/ids.md words them.
pub(super) mod likeness {
    pub const A_QUARTER: usize = 25;
    pub const ABOUT_HALF: usize = 45;
    pub const MOST: usize = 70;
    pub const NEARLY_ALL: usize = 85;
}

/// Thresholds for [`Sketch::weight`], which grows with the length of its text.
pub(super) mod weight {
    pub const TWO_WORDS: usize = 3;
    pub const A_FEW_WORDS: usize = 16;
    pub const A_PARAGRAPH: usize = 32;
    pub const A_LONGER_TEXT: usize = 46;
}

/// A byte of the least hash in each bin, or [`EMPTY`].
#[derive(Clone, Copy)]
pub(super) struct Sketch([u8; BINS]);

impl Sketch {
    pub fn of(body: &str) -> Self {
        Self(least_phrases(body).map(bin_byte))
    }

    /// From 0 to 100.
    pub fn likeness(&self, other: &Self) -> usize {
        let bins = || std::iter::zip(self.0, other.0);
        let used = bins().filter(|&(own, other)| own != EMPTY || other != EMPTY).count();
        let equal = bins().filter(|&(own, other)| own != EMPTY && own == other).count();
        100 * equal / used.max(1)
    }

    /// Like [`Sketch::likeness`], without the bins in which they agree by a stock phrase.
    pub fn own_likeness(&self, other: &Self, stock: Bins) -> usize {
        let is_stock = |bin: usize| stock.contains(bin) && self.0[bin] == other.0[bin];
        let without_stock = |sketch: &Self| {
            Self(std::array::from_fn(|bin| if is_stock(bin) { EMPTY } else { sketch.0[bin] }))
        };
        let own = without_stock(self);
        if own.weight() < weight::TWO_WORDS { 0 } else { own.likeness(&without_stock(other)) }
    }

    /// About two for each word of a short text.
    pub fn weight(&self) -> usize {
        self.0.iter().filter(|&&byte| byte != EMPTY).count()
    }

    /// Similar texts are likely to share one of these.
    pub fn bands(&self) -> impl Iterator<Item = u64> {
        (0..)
            .zip(self.0.chunks(BINS_PER_BAND))
            .filter(|(_, band)| *band != [EMPTY; BINS_PER_BAND])
            .map(|(seed, band)| xxh3_64_with_seed(band, seed))
    }

    pub fn encode(&self) -> String {
        URL_SAFE_NO_PAD.encode(self.0)
    }

    /// A damaged sketch is taken as an empty one.
    pub fn decode(text: &str) -> Self {
        let bytes = URL_SAFE_NO_PAD.decode(text).unwrap_or_default();
        Self(bytes.try_into().unwrap_or([EMPTY; BINS]))
    }
}

/// Calls `found` with the hash of each pair of words, and of each of the first words.
pub(super) fn for_each_phrase(body: &str, mut found: impl FnMut(u64)) {
    let mut previous = 0;
    for (index, word) in words(body).enumerate() {
        found(xxh3_64_with_seed(word.as_bytes(), previous));
        previous = xxh3_64(word.as_bytes());
        if index < SINGLE_WORDS {
            found(previous);
        }
    }
}

/// For each bin, the least hash that falls into it.
pub(super) fn least_phrases(body: &str) -> [Option<u64>; BINS] {
    let mut least = [u64::MAX; BINS];
    for_each_phrase(body, |hash| {
        let bin = &mut least[(hash % BINS as u64) as usize];
        *bin = hash.min(*bin);
    });
    least.map(|hash| (hash != u64::MAX).then_some(hash))
}

/// From 1 to 255, unless no hash fell into the bin.
fn bin_byte(least_hash: Option<u64>) -> u8 {
    least_hash.map_or(EMPTY, |hash| ((hash >> 8) % 255) as u8 + 1)
}

/// Some of a sketch's bins.
#[derive(Clone, Copy, Default)]
pub(super) struct Bins(u64);

impl Bins {
    pub fn insert(&mut self, bin: usize) {
        self.0 |= 1 << bin;
    }

    fn contains(self, bin: usize) -> bool {
        self.0 & (1 << bin) != 0
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn count(self) -> usize {
        self.0.count_ones() as usize
    }
}

/// The scripts of East Asia have no spaces, so each of their characters is a word.
fn words(text: &str) -> impl Iterator<Item = &str> {
    const FIRST_EAST_ASIAN: char = '\u{2e80}';
    text.split(|c: char| c.is_ascii() && !c.is_ascii_alphanumeric())
        .flat_map(|run| run.split_inclusive(|c| c >= FIRST_EAST_ASIAN))
        .filter(|word| !word.is_empty())
}
