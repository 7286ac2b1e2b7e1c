//! A short stand-in for a body, from which the share of text that two bodies have in common can be
//! estimated: a one-permutation MinHash of its words and pairs of words. Locks hold these, so the
//! algorithm is frozen.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

const BINS: usize = 48;

/// Up to this many words count by themselves too, so that a short text has enough features.
const SHORT: usize = 60;

/// A byte of the least hash in each bin; 0 for an empty bin.
#[derive(Clone, Copy)]
pub(super) struct Sketch([u8; BINS]);

impl Sketch {
    pub fn of(body: &str) -> Self {
        let mut least = [u64::MAX; BINS];
        let mut add = |hash: u64| {
            let bin = &mut least[(hash % BINS as u64) as usize];
            *bin = hash.min(*bin);
        };
        let mut previous = 0;
        for (index, word) in words(body).enumerate() {
            add(xxh3_64_with_seed(word.as_bytes(), previous));
            previous = xxh3_64(word.as_bytes());
            if index < SHORT {
                add(previous);
            }
        }
        Self(least.map(|hash| if hash == u64::MAX { 0 } else { ((hash >> 8) % 255) as u8 + 1 }))
    }

    /// From 0 to 100.
    pub fn likeness(&self, other: &Self) -> usize {
        let used = || self.0.iter().zip(&other.0).filter(|(a, b)| **a != 0 || **b != 0);
        100 * used().filter(|(a, b)| a == b).count() / used().count().max(1)
    }

    /// About two for each word of a short text.
    pub fn weight(&self) -> usize {
        self.0.iter().filter(|byte| **byte != 0).count()
    }

    /// Similar texts are likely to share one of these.
    pub fn bands(&self) -> impl Iterator<Item = u64> {
        (0..)
            .zip(self.0.chunks(3))
            .filter(|(_, band)| *band != [0; 3])
            .map(|(seed, band)| xxh3_64_with_seed(band, seed))
    }

    pub fn encode(&self) -> String {
        URL_SAFE_NO_PAD.encode(self.0)
    }

    pub fn decode(text: &str) -> Self {
        Self(
            URL_SAFE_NO_PAD
                .decode(text)
                .ok()
                .and_then(|bytes| bytes.try_into().ok())
                .unwrap_or([0; BINS]),
        )
    }
}

/// The scripts of East Asia have no spaces, so each of their characters is a word.
fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| c.is_ascii() && !c.is_ascii_alphanumeric())
        .flat_map(|run| run.split_inclusive(|c| c >= '\u{2e80}'))
        .filter(|word| !word.is_empty())
}
