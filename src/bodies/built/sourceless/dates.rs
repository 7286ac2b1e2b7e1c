//! The dates of a page that has no source. No clock and no file's time has a say in them.

use chrono::{Datelike, NaiveTime};

use crate::atom::Date;
use crate::bodies::built::page_dates::FIRST_YEAR;
use crate::data::date::{Calendar, DateOrder, find_embedded, find_written, order_shown_by};
use crate::data::path;
use crate::pages::{DateLabel, OwnText, PageFacts, ShownDate, Theme};

/// The texts that may be a page's date of publication, the surest first.
pub(super) fn statements(
    file: &str,
    facts: &PageFacts,
    own: &OwnText<'_, '_>,
    theme: &Theme,
) -> Vec<String> {
    let (beside, at_end) = (own.dates_beside_title(), own.dates_at_end());
    let with = |dates: &[ShownDate], label| -> Vec<String> {
        dates.iter().filter(|date| date.label == label).map(|date| date.text.clone()).collect()
    };
    let labelled = |label| [with(&beside, Some(label)), with(&at_end, Some(label))].concat();
    let written = [with(&beside, Some(DateLabel::Publication)), with(&beside, None)].concat();
    let (marked, written): (Vec<_>, Vec<_>) =
        written.into_iter().partition(|text| facts.times.contains(text));
    let sure = facts.published().chain(marked).chain(in_address(file)).chain(written);
    let mut texts: Vec<_> = sure.collect();
    // A date that most posts have is more likely that of the build, or of the site's start.
    texts.sort_by_key(|text| theme.has_fact(text));

    let changes = labelled(DateLabel::Change);
    let times = facts.times.iter().filter(|text| !changes.contains(text));
    let times = times.filter(|text| !own.has_time_in_prose(text)).cloned().collect();
    let in_title = with(&own.dates_in_title(), None);
    let elsewhere = [labelled(DateLabel::Publication), times, with(&at_end, None), in_title];
    texts.extend(elsewhere.into_iter().flatten().filter(|text| !theme.has_fact(text)));
    texts
}

/// The first of these texts that is a date. A later one of the same day may give its time.
pub(super) fn first_date(texts: &[String], calendar: &Calendar) -> Option<Date> {
    let mut dates = texts.iter().filter_map(|text| parse(text, calendar)).peekable();
    let first = *dates.peek()?;
    let is_exact =
        |date: &Date| date.date_naive() == first.date_naive() && date.time() != NaiveTime::MIN;
    Some(dates.find(is_exact).unwrap_or(first))
}

/// The date that a text is, or else the first that stands in it.
pub(super) fn parse(text: &str, calendar: &Calendar) -> Option<Date> {
    let inner = || {
        let written = find_written(text).into_iter().next()?.text;
        // What follows the day need not be a time after all.
        let day = written.split([' ', 'T']).next()?;
        calendar.parse(&written).or_else(|_| calendar.parse(day)).ok()
    };
    calendar.parse(text).ok().or_else(inner).filter(|date| date.year() >= FIRST_YEAR)
}

/// The order of day and month that nearly all of these dates have, of those that show one.
pub(super) fn usual_order<'a>(texts: impl Iterator<Item = &'a String>) -> Option<DateOrder> {
    let orders: Vec<_> = texts.filter_map(|text| order_shown_by(text)).collect();
    // An author may slip one time in five.
    let is_usual = |order: &DateOrder| {
        5 * orders.iter().filter(|other| *other == order).count() > 4 * orders.len()
    };
    orders.iter().copied().find(is_usual)
}

/// The day in a page's path. One in the name of a post's own folder is not that of the other pages
/// in that folder, such as a chart that the post embeds.
fn in_address(file: &str) -> Option<String> {
    let page = path::as_page(file);
    let Some(found) = find_embedded(page) else {
        let mut numbers = page.split(|c: char| !c.is_ascii_alphanumeric());
        let is_day = |word: &&str| word.len() == 8 && word.starts_with("20");
        return numbers.find(is_day).map(str::to_owned);
    };
    let is_of_folder = page[found.end..].find('/').is_some_and(|slash| slash > 0);
    (!is_of_folder).then(|| found.day_in(page))
}
