//! Whether a post and a record can be the same post, and how well they fit. The rules are in
//! docs/ids.md.

use chrono::Duration;

use super::description::{Description, Feature};
use super::shared::SharedFeatures;
use super::sketch::{likeness, weight};
use crate::data::date::find_embedded;

/// A zone can move a date by a day, and two zones are at most this far apart.
const ZONE_SPREAD: Duration = Duration::hours(26);

/// Compares one post with one record.
pub(super) struct Comparison<'a, 's> {
    post: &'a Description<'a>,
    record: &'a Description<'a>,
    shared: &'a SharedFeatures<'s>,
    /// The share of text that they have in common, from 0 to 100.
    likeness: usize,
}

impl<'a, 's> Comparison<'a, 's> {
    pub fn new(
        post: &'a Description<'a>,
        record: &'a Description<'a>,
        shared: &'a SharedFeatures<'s>,
    ) -> Self {
        let has_words = |one: &Description<'_>| one.weight >= weight::TWO_WORDS;
        let is_comparable = has_words(post) && has_words(record);
        let likeness = if is_comparable { post.sketch.likeness(&record.sketch) } else { 0 };
        Self { post, record, shared, likeness }
    }

    fn agree_in(&self, feature: Feature) -> bool {
        self.post.key(feature).is_some_and(|key| self.record.key(feature) == Some(key))
    }

    /// Whether they agree in a feature that no other post has.
    fn are_alone_in(&self, feature: Feature) -> bool {
        self.agree_in(feature) && !self.shared.has(feature, self.post)
    }

    /// The likeness of the parts of their texts that no other post has.
    fn own_likeness(&self) -> usize {
        if self.likeness < likeness::A_QUARTER {
            return 0;
        }
        self.shared.own_likeness(self.post, self.record)
    }

    fn have_same_path(&self) -> bool {
        !self.post.facts.path.is_empty() && self.post.facts.path == self.record.facts.path
    }

    fn have_same_day(&self) -> bool {
        let (post, record) = (self.post.facts, self.record.facts);
        (!post.date.is_empty() && post.date == record.date)
            || self.distance() == Some(Duration::zero())
    }

    fn distance(&self) -> Option<Duration> {
        Some((self.post.entry?.published? - self.record.entry?.published?).abs())
    }

    /// Another generator may have read the date in another zone. Daily posts are a day apart too,
    /// but they have the same time of day.
    fn may_have_same_day(&self) -> bool {
        let is_shift = |distance: Duration| distance <= ZONE_SPREAD && distance.num_hours() != 24;
        self.have_same_day() || self.distance().is_some_and(is_shift)
    }

    /// Whether they can be the same post. Each part is a row of the table in docs/ids.md.
    pub fn fits(&self) -> bool {
        if self.is_other_translation() {
            return false;
        }
        self.fits_anywhere()
            || match (self.record.facts.gone, self.have_same_path()) {
                (true, _) => self.fits_as_restored(),
                (false, true) => self.fits_in_place(),
                (false, false) => self.fits_as_moved(),
            }
    }

    /// A translation may have its original's title, date and name, and never has its id.
    fn is_other_translation(&self) -> bool {
        self.post.is_translation
            && self.have_same_language() == Some(false)
            && !self.have_same_path()
            && self.likeness < likeness::ABOUT_HALF
    }

    /// None unless both state a language. Regions do not count.
    fn have_same_language(&self) -> Option<bool> {
        let [post, record] =
            [self.post, self.record].map(|one| one.language.split('-').next().unwrap_or_default());
        (!post.is_empty() && !record.is_empty()).then(|| post.eq_ignore_ascii_case(record))
    }

    fn fits_anywhere(&self) -> bool {
        // Two short texts are the same without being one post.
        let is_copy = self.post.weight >= weight::A_FEW_WORDS && self.are_alone_in(Feature::Body);
        let has_own_place = || self.have_same_path() || self.are_alone_in(Feature::Name);
        is_copy
            || self.are_alone_in(Feature::TitleAndTime)
            || self.are_alone_in(Feature::TitleAndDay)
            || (self.agree_in(Feature::TitleAndDay) && has_own_place())
    }

    fn fits_as_restored(&self) -> bool {
        let day_suffices = self.agree_in(Feature::Name) || self.post.weight >= weight::A_PARAGRAPH;
        let has_support = self.agree_in(Feature::Title) || (self.have_same_day() && day_suffices);
        (self.likeness >= likeness::ABOUT_HALF && self.are_alone_in(Feature::Title))
            || (has_support && self.own_likeness() >= likeness::ABOUT_HALF)
    }

    fn fits_in_place(&self) -> bool {
        self.may_have_same_day()
            || self.are_alone_in(Feature::Title)
            || self.are_alone_in(Feature::Body)
            || (self.agree_in(Feature::Title) && self.agree_in(Feature::Body))
            || self.own_likeness() >= likeness::A_QUARTER
            || self.is_link_enough()
    }

    /// A link is enough where an entry has too little else to speak against it. Another generator's
    /// short text may be a description, which the post need not have.
    fn is_link_enough(&self) -> bool {
        let (Some(post), Some(entry)) = (self.post.entry, self.record.entry) else { return false };
        let least_weight = if entry.is_ours { weight::TWO_WORDS } else { weight::A_PARAGRAPH };
        let is_same_host = entry.host.is_empty() || entry.host == post.host;
        entry.published.is_none() || (is_same_host && self.record.weight < least_weight)
    }

    /// One feature has to be their own, and a second has to agree.
    fn fits_as_moved(&self) -> bool {
        let both = |one: Feature, other: Feature| {
            self.agree_in(one)
                && self.agree_in(other)
                && (self.are_alone_in(one) || self.are_alone_in(other))
        };
        let has_own_title = self.are_alone_in(Feature::Title);
        let has_own_label = has_own_title || self.are_alone_in(Feature::Name);
        let has_support =
            self.agree_in(Feature::Title) || self.agree_in(Feature::Name) || self.have_same_day();
        let own_likeness = self.own_likeness();
        (has_own_title && self.may_have_same_day())
            || (both(Feature::Title, Feature::Name) && !self.is_next_in_series())
            || both(Feature::Title, Feature::Body)
            || (both(Feature::Name, Feature::Body) && self.have_same_day())
            || (has_own_label && self.likeness >= likeness::ABOUT_HALF)
            || (has_support && own_likeness >= likeness::ABOUT_HALF)
            || (own_likeness >= likeness::NEARLY_ALL && self.post.weight >= weight::A_LONGER_TEXT)
    }

    /// A series may have only these two parts. Their paths then have different dates, and their
    /// texts are not alike.
    fn is_next_in_series(&self) -> bool {
        let [post, record] = [self.post, self.record].map(|one| {
            let path = one.facts.path.as_str();
            find_embedded(path).map(|date| &path[date.start..date.end])
        });
        let have_texts = self.post.weight.min(self.record.weight) >= weight::A_FEW_WORDS;
        post.zip(record).is_some_and(|(post, record)| post != record)
            && !self.have_same_day()
            && have_texts
            && self.likeness < likeness::A_QUARTER
    }

    /// Ranks the pairs that fit. The highest is the best. Here shared features count too.
    pub fn score(&self) -> usize {
        const POINTS_FOR_FULL_LIKENESS: usize = 32;
        let points = |points: usize, holds: bool| if holds { points } else { 0 };
        let (same_title, same_body) = (self.agree_in(Feature::Title), self.agree_in(Feature::Body));
        let (same_path, same_day) = (self.have_same_path(), self.have_same_day());
        // A path says little for a text that has nothing else of the old one, and much for one that
        // has nearly all: that is the original, even beside an exact copy.
        let is_related = same_title || same_body || self.likeness >= likeness::A_QUARTER;
        let is_light_edit = same_day && self.likeness >= likeness::MOST;
        points(30, same_path && is_related)
            + points(20, same_path && is_light_edit)
            + points(25, same_title)
            + points(15, !self.post.facts.gone)
            + points(12, same_body)
            + points(10, same_day)
            + points(6, self.have_same_language() == Some(true))
            + points(5, self.agree_in(Feature::Name))
            + points(4, self.distance() == Some(Duration::zero()))
            + points(3, !self.post.is_translation)
            + points(1, !self.record.facts.gone)
            + self.likeness * POINTS_FOR_FULL_LIKENESS / 100
    }
}
