//! A post's dates, and whether they let it be published now.

use std::borrow::Cow;

use super::{Post, Reason, Site};
use crate::atom::Date;
use crate::data::date::{Calendar, find_embedded, states_zone};
use crate::data::{Value, path};
use crate::diagnostic::Diagnostic;

const PUBLISHED: [&str; 5] = ["date", "published", "pubDate", "publishDate", "date.created"];
const UPDATED: [&str; 6] =
    ["updated", "lastmod", "last_modified_at", "modified", "updatedDate", "date.updated"];

/// What decides which posts are published.
pub(crate) struct PublishRules {
    pub now: Date,
    pub drafts: bool,
    pub future: bool,
}

impl Site {
    /// A date of a post's front matter.
    pub fn date(&self, value: &Value) -> Result<Date, Diagnostic> {
        let Some(text) = value.text() else {
            let fault = Diagnostic::error("bad-date", "this date is a list or a map");
            return Err(fault.at_line(value.line).with_help("write it like `2024-06-05`"));
        };
        let (calendar, text) = (self.calendar_for(value), &*without_call(text));
        // With `--built`, the post's own page is asked before the other posts are.
        let order = self.learned.order.get().filter(|_| self.built.is_none());
        let parsed = calendar.parse(text).or_else(|fault| match order {
            Some(&order) => calendar.with_order(order).parse(text),
            None => Err(fault),
        });
        parsed.map_err(|fault| fault.at_line(value.line))
    }

    fn calendar_for(&self, value: &Value) -> Calendar {
        let mut calendar = self.settings.calendar;
        if self.generator.rules.reads_as_utc(value) && !self.settings.layers.is_own("timezone") {
            calendar.zone = chrono_tz::UTC;
        }
        calendar
    }

    /// From the front matter, else from the file's name, its folders or its own address, else from
    /// what the scan has learned.
    pub(super) fn published(&self, file: &str, front: &Value) -> Result<Option<Date>, Diagnostic> {
        if let Some(value) = self.date_value(front) {
            return self.date(value).map(Some).or_else(|fault| {
                let day =
                    self.date_in_path(file, front).ok().flatten().map(|date| date.date_naive());
                let mut readings = self.readings(front).into_iter();
                readings.find(|date| Some(date.date_naive()) == day).map(Some).ok_or(fault)
            });
        }
        let by_key = || self.date(front.get(self.learned.key.get()?)?).ok();
        let by_git = || self.learned.added.get()?.get(file).copied();
        Ok(self.date_in_path(file, front)?.or_else(by_key).or_else(by_git))
    }

    pub(super) fn date_in_path(
        &self,
        file: &str,
        front: &Value,
    ) -> Result<Option<Date>, Diagnostic> {
        let name = path::file_name(file);
        let own = ["permalink", "url", "path", "slug"].iter().filter_map(|key| front.text_at(key));
        for text in [name, file].into_iter().chain(own) {
            let Some(found) = find_embedded(text) else { continue };
            match self.settings.calendar.parse(&found.day_in(text)) {
                Ok(date) => return Ok(Some(date)),
                Err(fault) if text == name && found.start == 0 => {
                    return Err(fault.with_help("correct the date in the file's name"));
                }
                Err(_) => {}
            }
        }
        Ok(None)
    }

    /// What the published date may mean, where either the day or the month may come first.
    pub fn readings(&self, front: &Value) -> Vec<Date> {
        let Some(value) = self.date_value(front) else { return Vec::new() };
        self.calendar_for(value).readings(&without_call(value.text().unwrap_or_default()))
    }

    /// The last resorts for a published date that cannot be read and that the page does not give:
    /// the order that the other posts have, a day that stands in the text or in the file's path,
    /// and the first day of a month such as `Feb 2023`.
    pub fn likeliest_date(&self, post: &Post) -> Option<Date> {
        let value = self.date_value(&post.front)?;
        let (calendar, text) = (self.calendar_for(value), value.text()?);
        if !self.readings(&post.front).is_empty() {
            return calendar.with_order(*self.learned.order.get()?).parse(text).ok();
        }
        let in_text = find_embedded(text)
            .and_then(|found| calendar.parse(&text[found.start..found.end]).ok());
        let of_month = || {
            [format!("1 {text}"), format!("{text}-01")]
                .iter()
                .find_map(|day| calendar.parse(day).ok())
        };
        in_text.or_else(|| self.date_in_path(&post.path, &post.front).ok()?).or_else(of_month)
    }

    /// Whether the post or its owner says which zone its published date is in.
    pub fn is_published_zone_given(&self, post: &Post) -> bool {
        let readable = self
            .date_value(&post.front)
            .filter(|_| post.missing_date.is_none() || !self.readings(&post.front).is_empty());
        let by_key = || post.front.get(self.learned.key.get()?);
        self.is_zone_given(readable.or_else(by_key))
            || self.learned.added.get().is_some_and(|dates| dates.contains_key(&post.path))
    }

    /// The same for its update. One that no key gives is from git, which has zones.
    pub fn is_revised_zone_given(&self, post: &Post) -> bool {
        let value = post.front.first_of(&UPDATED).filter(|value| self.date(value).is_ok());
        value.is_none() || self.is_zone_given(value)
    }

    fn is_zone_given(&self, date: Option<&Value>) -> bool {
        self.settings.layers.is_own("timezone")
            || date.and_then(Value::text).is_some_and(states_zone)
    }

    /// The value that gives the published date, unless that is one in words.
    pub(super) fn date_value<'a>(&'a self, front: &'a Value) -> Option<&'a Value> {
        self.date_values(front).find(|value| !self.is_in_words(value))
    }

    /// The values of the keys that may hold the published date, the site's own keys first.
    pub(super) fn date_values<'a>(&'a self, front: &'a Value) -> impl Iterator<Item = &'a Value> {
        let keys = self.settings.date_keys.iter().map(String::as_str).chain(PUBLISHED);
        keys.filter_map(|key| {
            let value = front.at(key)?;
            let is_switch = key == "published" && value.flag().is_some();
            let has_inner_date = key != "published" && value.get("created").is_some();
            (!is_switch && !has_inner_date).then_some(value)
        })
    }

    /// Whether a date is one for the generator to work out, such as `Last Modified`.
    fn is_in_words(&self, value: &Value) -> bool {
        let has_digit = |text: &str| text.contains(|c: char| c.is_ascii_digit());
        !self.generator.is_plain && !value.text().is_some_and(has_digit)
    }

    /// The warning for a post that has no date but one in words.
    pub(super) fn date_in_words(&self, front: &Value) -> Option<Diagnostic> {
        let value = self.date_values(front).next()?;
        let message = "only the site's generator can work out this date, so the post is left out";
        let warning = Diagnostic::warning("bad-date", message).at_line(value.line);
        Some(warning.with_help("write it like `2024-06-05`, or name another key in `date_keys`"))
    }

    pub(super) fn revised(
        &self,
        front: &Value,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Option<Date>, Diagnostic> {
        match self.first_date(front, &UPDATED) {
            Err(fault) if !self.generator.is_plain => {
                warnings.push(fault.left_out());
                Ok(None)
            }
            outcome => outcome,
        }
    }

    /// Why a post is not published yet, or no longer.
    pub fn untimely(
        &self,
        front: &Value,
        published: Date,
        rules: &PublishRules,
    ) -> Result<Option<Reason>, Diagnostic> {
        let (start_keys, expiry_keys) = self.generator.window;
        if !rules.future && self.first_date(front, start_keys)?.unwrap_or(published) > rules.now {
            return Ok(Some(Reason::Future));
        }
        let has_expired = self.first_date(front, expiry_keys)?.is_some_and(|end| end <= rules.now);
        Ok(has_expired.then_some(Reason::Expired))
    }

    /// The first of these keys, unless it is a theme's switch, such as `modified: true`.
    fn first_date(&self, front: &Value, keys: &[&str]) -> Result<Option<Date>, Diagnostic> {
        match front.first_of(keys) {
            Some(value) if value.flag().is_none() => self.date(value).map(Some),
            _ => Ok(None),
        }
    }
}

/// `Date(2024, 3, 5)` as `2024-3-5`. JavaScript's `new Date` counts months from 0, and stays.
fn without_call(text: &str) -> Cow<'_, str> {
    match text.strip_prefix("Date(").and_then(|rest| rest.strip_suffix(')')) {
        Some(numbers) => numbers.replace(' ', "").replace(',', "-").into(),
        None => text.into(),
    }
}

/// The warning for an update that is more than a day ahead.
pub(super) fn future_update(
    front: &Value,
    revised: Date,
    published: Date,
    rules: &PublishRules,
) -> Option<Diagnostic> {
    if revised <= rules.now.max(published) + chrono::Duration::days(1) {
        return None;
    }
    let message = "this update is in the future, and so is the feed's own date then";
    let warning = Diagnostic::warning("future-update", message);
    Some(warning.at_line(front.first_of(&UPDATED)?.line).with_help("correct the date"))
}
