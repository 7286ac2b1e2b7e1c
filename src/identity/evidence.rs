//! Whether a post and a record can be the same post, and how well they fit. The rules are in
//! docs/ids.md.

use chrono::Duration;

use super::description::{Description, Feature};
use super::shared::FeatureHolders;
use super::sketch::{likeness, weight};
use super::stock::StockPhrases;

/// A zone can move a date by a day, and two zones are at most this far apart.
const ZONE_SPREAD: Duration = Duration::hours(26);
/// No zone is further than this from UTC.
const LARGEST_OFFSET: Duration = Duration::hours(14);

/// What the other posts and records have, and so identifies none.
pub(super) struct Context<'a> {
    pub posts: FeatureHolders<'a>,
    pub records: FeatureHolders<'a>,
    pub stock: StockPhrases<'a>,
}

/// Compares one post with one record.
pub(super) struct PairEvidence<'a> {
    post: &'a Description<'a>,
    record: &'a Description<'a>,
    context: &'a Context<'a>,
    /// The share of text that they have in common, from 0 to 100.
    likeness: usize,
}

impl<'a> PairEvidence<'a> {
    pub fn new(
        post: &'a Description<'a>,
        record: &'a Description<'a>,
        context: &'a Context<'a>,
    ) -> Self {
        Self { post, record, context, likeness: post.likeness(record) }
    }

    fn agree_in(&self, feature: Feature) -> bool {
        self.post.key(feature).is_some_and(|key| self.record.key(feature) == Some(key))
    }

    /// Whether they agree in a feature that no other post has.
    fn are_alone_in(&self, feature: Feature) -> bool {
        self.agree_in(feature)
            && !self.context.posts.are_several(feature, self.post)
            && !self.context.records.are_several(feature, self.record)
    }

    /// The likeness of the parts of their texts that no other post has.
    fn own_likeness(&self) -> usize {
        if self.likeness < likeness::A_QUARTER {
            return 0;
        }
        let stock = self.context.stock.beyond(self.post, self.record);
        self.post.sketch.own_likeness(&self.record.sketch, stock)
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

    /// Whether the record is an entry that another generator wrote. Its text need not be the
    /// post's, and its date may be in another zone, or that of the last change.
    fn is_foreign(&self) -> bool {
        self.record.entry.is_some_and(|entry| !entry.is_ours)
    }

    /// Daily posts are a day apart too, but they have the same time of day.
    fn is_in_another_zone(&self, spread: Duration) -> bool {
        let is_shift = |distance: Duration| distance <= spread && distance.num_hours() != 24;
        self.is_foreign() && self.distance().is_some_and(is_shift)
    }

    fn may_have_same_day(&self) -> bool {
        self.have_same_day() || self.is_in_another_zone(ZONE_SPREAD)
    }

    /// Whether both have enough text to show that it is not the same.
    fn have_texts(&self) -> bool {
        self.post.weight.min(self.record.weight) >= weight::A_FEW_WORDS
    }

    /// Whether the post has some of the record's text that no other post has.
    fn has_own_words(&self) -> bool {
        self.own_likeness() >= likeness::A_QUARTER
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

    /// A translation may have its original's title, date, name and code. Neither gets the other's
    /// id.
    fn is_other_translation(&self) -> bool {
        let may_be_its_own = || match self.post.has_language_of(self.record) {
            Some(is_same) => is_same,
            None => !self.post.is_translation || self.own_likeness() >= likeness::ABOUT_HALF,
        };
        // Many themes say that every feed is in English.
        (self.post.is_translation || !self.is_foreign())
            && !(self.have_same_path() || self.agree_in(Feature::Body) || may_be_its_own())
    }

    fn fits_anywhere(&self) -> bool {
        // Two short texts are the same without being one post.
        let is_copy = self.post.weight >= weight::A_FEW_WORDS && self.are_alone_in(Feature::Body);
        let has_own_place = || self.have_same_path() || self.are_alone_in(Feature::Name);
        let has_own_date =
            self.are_alone_in(Feature::TitleAndTime) || self.are_alone_in(Feature::TitleAndDay);
        // A series may get a second part on the day of one that is deleted.
        let is_other_part = || {
            let has_other_time = self.distance().is_some_and(|distance| !distance.is_zero());
            let has_other_text = self.have_texts() && !self.agree_in(Feature::Body);
            !self.are_alone_in(Feature::Title)
                && !self.is_foreign()
                && !self.has_own_words()
                && (has_other_text || has_other_time)
        };
        is_copy
            || (has_own_date && !is_other_part())
            || (self.agree_in(Feature::TitleAndDay) && has_own_place())
    }

    fn fits_as_restored(&self) -> bool {
        let day_suffices = self.agree_in(Feature::Name) || self.post.weight >= weight::A_PARAGRAPH;
        let has_support = self.agree_in(Feature::Title) || (self.have_same_day() && day_suffices);
        (self.likeness >= likeness::ABOUT_HALF && self.are_alone_in(Feature::Title))
            || (has_support && self.own_likeness() >= likeness::ABOUT_HALF)
    }

    fn fits_in_place(&self) -> bool {
        let may_be_alike = !self.have_texts() || self.likeness >= likeness::ABOUT_HALF;
        self.may_have_same_day()
            || self.are_alone_in(Feature::Title)
            || self.are_alone_in(Feature::Body)
            || (self.agree_in(Feature::Title) && may_be_alike)
            || self.has_own_words()
            || self.is_link_enough()
    }

    /// A link is enough where an entry has too little else to speak against it. A post that takes
    /// over a deleted one's address is newer than its entry.
    fn is_link_enough(&self) -> bool {
        let (Some(post), Some(entry)) = (self.post.entry, self.record.entry) else { return false };
        let is_same_host = entry.host.is_empty() || entry.host == post.host;
        let is_plausible = match self.is_foreign() {
            true => self.record.weight < weight::A_PARAGRAPH || post.published <= entry.published,
            false => self.record.weight < weight::TWO_WORDS,
        };
        entry.published.is_none() || (is_same_host && is_plausible)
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
        let has_same_label = both(Feature::Title, Feature::Name)
            || both(Feature::Title, Feature::Body)
            || (has_own_label && self.likeness >= likeness::ABOUT_HALF);
        let has_support =
            self.agree_in(Feature::Title) || self.agree_in(Feature::Name) || self.have_same_day();
        let own_likeness = self.own_likeness();
        (has_own_title && self.may_have_same_day())
            || (self.agree_in(Feature::Title) && self.is_in_another_zone(LARGEST_OFFSET))
            || (has_same_label && !self.is_next_in_series())
            || (both(Feature::Name, Feature::Body) && self.have_same_day())
            || (has_support && own_likeness >= likeness::ABOUT_HALF)
            || (own_likeness >= likeness::NEARLY_ALL && self.post.weight >= weight::A_LONGER_TEXT)
    }

    /// A series may have only these two parts. Their paths then have different numbers in them.
    fn is_next_in_series(&self) -> bool {
        let [post, record] = [self.post, self.record]
            .map(|one| one.facts.path.matches(|c: char| c.is_ascii_digit()).collect::<String>());
        let have_other_numbers = !post.is_empty() && !record.is_empty() && post != record;
        have_other_numbers && !self.have_same_day() && self.have_texts() && !self.has_own_words()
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
            + points(6, self.post.has_language_of(self.record) == Some(true))
            + points(5, self.agree_in(Feature::Name))
            + points(4, self.distance() == Some(Duration::zero()))
            + points(3, !self.post.is_translation)
            + points(1, !self.record.facts.gone)
            + self.likeness * POINTS_FOR_FULL_LIKENESS / 100
    }
}
