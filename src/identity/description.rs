//! What the matcher knows of a post, of a record in the lock, or of an entry in a feed.

use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use super::lock::Record;
use super::sketch::{Sketch, weight};
use crate::atom::Date;
use crate::data::date::without_date_prefix;
use crate::data::path;

/// Something that identifies a post, as long as no other post has it too.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Feature {
    Title,
    /// The name of its file or page, without a date or an extension.
    Name,
    Body,
    TitleAndDay,
    TitleAndTime,
}

impl Feature {
    pub const ALL: [Self; 5] =
        [Self::Title, Self::Name, Self::Body, Self::TitleAndDay, Self::TitleAndTime];
}

/// What is known where feeds are compared, and the lock does not record.
#[derive(Default)]
pub(super) struct EntryFacts {
    pub published: Option<Date>,
    /// The host of its link. It is empty for a relative link.
    pub host: String,
    /// Whether atomgen wrote the entry, so that its text is the post's.
    pub is_ours: bool,
}

pub(super) struct Description<'a> {
    /// What the caller knows it by.
    pub index: usize,
    pub facts: &'a Record,
    pub entry: Option<&'a EntryFacts>,
    /// Whether it may be paired. Any other only shows which features several posts share.
    pub is_open: bool,
    /// It is empty if it is not known.
    pub language: &'a str,
    /// Whether it is a post in another language than the site's default one.
    pub is_translation: bool,
    pub sketch: Sketch,
    /// The weight of the sketch.
    pub weight: usize,
    /// A hash for each of [`Feature::ALL`] that it has.
    keys: [Option<u64>; Feature::ALL.len()],
}

impl<'a> Description<'a> {
    /// An open description, whose language is not known.
    pub fn new(index: usize, facts: &'a Record, entry: Option<&'a EntryFacts>) -> Self {
        let hash = |text: &str| (!text.is_empty()).then(|| xxh3_64(text.as_bytes()));
        let title = hash(&facts.title);
        let with_title = |text: &str| Some(xxh3_64_with_seed(text.as_bytes(), title?));
        let name = without_date_prefix(path::file_name(path::as_page(&facts.path)));
        let time = entry.and_then(|entry| entry.published).map(|date| date.timestamp());
        let keys = Feature::ALL.map(|feature| match feature {
            Feature::Title => title,
            // The `08` of `/2024/01/08/` is no name.
            Feature::Name => hash(name).filter(|_| name.contains(char::is_alphabetic)),
            Feature::Body => hash(&facts.hash),
            Feature::TitleAndDay => hash(&facts.date).and(with_title(&facts.date)),
            Feature::TitleAndTime => with_title(&time?.to_string()),
        });
        let sketch = Sketch::decode(&facts.sketch);
        let weight = sketch.weight();
        let (is_open, language, is_translation) = (true, "", false);
        Self { index, facts, entry, is_open, language, is_translation, sketch, weight, keys }
    }

    /// None if it lacks the feature, as a note without a title does.
    pub fn key(&self, feature: Feature) -> Option<u64> {
        self.keys[feature as usize]
    }

    /// Copies of one file count as one post, and so do two records that a merge has left of one id.
    pub fn is_same_as(&self, other: &Description<'_>) -> bool {
        let (one, other) = (self.facts, other.facts);
        (!one.id.is_empty() && one.id == other.id)
            || (one.title == other.title && one.date == other.date && one.hash == other.hash)
    }

    /// None unless both state a language. Regions do not count.
    pub fn has_language_of(&self, other: &Description<'_>) -> Option<bool> {
        let [one, other] =
            [self.language, other.language].map(|tag| tag.split('-').next().unwrap_or_default());
        (!one.is_empty() && !other.is_empty()).then(|| one.eq_ignore_ascii_case(other))
    }

    /// The share of text that two have in common, from 0 to 100.
    pub fn likeness(&self, other: &Description<'_>) -> usize {
        let has_words = self.weight.min(other.weight) >= weight::TWO_WORDS;
        if has_words { self.sketch.likeness(&other.sketch) } else { 0 }
    }

    /// Hashes, of which a post and its record are likely to share at least one.
    pub fn search_keys(&self) -> impl Iterator<Item = u64> {
        let places = [&self.facts.path, &self.facts.date].map(|text| xxh3_64(text.as_bytes()));
        self.keys.into_iter().flatten().chain(places).chain(self.sketch.bands())
    }
}
