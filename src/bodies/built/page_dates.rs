//! The dates that a page states, and what they settle of its post's own.

use chrono::{Datelike, Duration, FixedOffset, NaiveTime, Timelike};

use super::read_page::Candidate;
use crate::atom::{Date, format_date};
use crate::data::date::{find_embedded, states_zone};
use crate::diagnostic::Diagnostic;
use crate::site::{MissingDate, Post, Site};

/// No zone is further from UTC than this.
pub(super) const FURTHEST_ZONE: Duration = Duration::hours(14);
/// Every zone's offset is a multiple of this many seconds.
const ZONE_STEP: i64 = 15 * 60;
/// Generators print the year 1 or 1970 for a page that has no date.
pub(super) const FIRST_YEAR: i32 = 1971;

#[derive(Clone, Copy)]
struct StatedDate {
    date: Date,
    has_zone: bool,
    /// Whether the page says what it is the date of. Any other may be a neighbouring post's.
    is_labelled: bool,
}

/// In each list, the surest date is the first.
#[derive(Default)]
pub(super) struct PageDates {
    published: Vec<StatedDate>,
    modified: Vec<StatedDate>,
}

impl PageDates {
    pub fn read(site: &Site, page: &Candidate<'_>, post: &Post) -> Self {
        let parse = |text: &str, is_labelled| {
            let date = site.settings.calendar.parse(text).ok()?;
            let has_zone = states_zone(text);
            (date.year() >= FIRST_YEAR).then_some(StatedDate { date, has_zone, is_labelled })
        };
        let mut dates = Self::default();
        dates.published.extend(page.facts.published().filter_map(|text| parse(&text, true)));
        let in_address = find_embedded(page.file).map(|found| found.day_in(page.file));
        dates.published.extend(in_address.and_then(|text| parse(&text, false)));
        // A `time` on an undated page is most often that of its last change.
        let times = page.facts.times.iter().filter(|_| !post.is_undated_in_source());
        dates.published.extend(times.filter_map(|text| parse(text, false)));
        let readings = site.readings(&post.front);
        if readings.first() != readings.last() {
            let mut shown = readings.into_iter().filter(|&date| page.shows_day(date));
            let date = shown.next().filter(|_| shown.next().is_none());
            dates.published.extend(date.map(|date| StatedDate {
                date,
                has_zone: false,
                is_labelled: false,
            }));
        }
        if !site.is_revised_zone_given(post) {
            dates.modified.extend(page.facts.modified().filter_map(|text| parse(&text, true)));
        }
        dates
    }

    /// Whether the page says that it was published on about this day.
    pub fn states_day_of(&self, date: Date) -> bool {
        self.published.first().is_some_and(|stated| is_near(date, stated.date))
    }

    /// Dates a post whose source does not, if it can. Its id then has that day.
    pub fn give_date(&self, site: &Site, post: &mut Post) {
        let readings = site.readings(&post.front);
        let confirmed = self.published.iter().find_map(|stated| {
            let near = readings.iter().filter(|&&reading| is_near(reading, stated.date));
            near.min_by_key(|&&reading| (reading - stated.date).abs()).copied()
        });
        let first = self.published.first().filter(|_| readings.is_empty());
        let likeliest = site.likeliest_date(post);
        let date = confirmed.or(likeliest).or(first.map(|own| own.date));
        let Some(date) = date else { return };
        post.published = date;
        post.id_facts.date = date;
        // A date that both the source and the page suggest is no guess.
        if confirmed.is_none() && !(likeliest.is_some() && self.states_day_of(date)) {
            let line = match &post.missing_date {
                Some(MissingDate::Unreadable(fault)) => fault.line(),
                _ => None,
            };
            let warning = guessed_date(date).at_line(line.unwrap_or(1));
            post.warnings.push(warning.in_file(&site.folder.path(&post.path)));
        }
    }

    /// The instant at which the post was published, if the page says that and the source does not.
    pub fn published_instant(&self, site: &Site, post: &Post) -> Option<Date> {
        instant(post.published, &self.published).filter(|_| !site.is_published_zone_given(post))
    }

    /// Whether the page says outright at which instant it was published.
    pub fn has_labelled_instant(&self) -> bool {
        self.published.iter().any(|stated| stated.is_labelled && stated.has_zone)
    }

    /// The warning for a post that has been read with the day first, where its page has it second.
    pub fn other_order(&self, site: &Site, post: &Post) -> Option<Diagnostic> {
        if self.published.iter().any(|stated| is_near(post.published, stated.date)) {
            return None;
        }
        let other =
            site.readings(&post.front).into_iter().find(|&date| self.states_day_of(date))?;
        let message = format!(
            "this post's page is dated `{}`, with day and month in the other order",
            other.date_naive()
        );
        Some(
            Diagnostic::warning("ambiguous-date", message)
                .with_help("set `date_order` in atomgen.toml"),
        )
    }

    /// Moves the post's dates to the instants that they stand for.
    pub fn give_zone(&self, site: &Site, post: &mut Post) {
        let written = post.published;
        post.published = self.published_instant(site, post).unwrap_or(written);
        if let Some(revised) = post.revised.filter(|_| !site.is_revised_zone_given(post)) {
            let is_rezoned =
                post.published != written && post.published.naive_local() == written.naive_local();
            let in_same_zone = at_offset(revised, *post.published.offset()).filter(|_| is_rezoned);
            post.revised = instant(revised, &self.modified).or(in_same_zone).or(Some(revised));
        }
    }
}

/// The stated instant that a date without a zone stands for. A stated date that no zone can make
/// of it is another event's, such as the last build's.
fn instant(written: Date, stated: &[StatedDate]) -> Option<Date> {
    let is_whole_day = written.time() == NaiveTime::MIN;
    // Any time of a day fits that day, even that of a reader's comment.
    let usable = stated.iter().filter(|own| own.has_zone && (own.is_labelled || !is_whole_day));
    usable.map(|own| own.date).find_map(|stated| {
        if in_zone_of(written, stated) == Some(written) {
            Some(written)
        } else if is_whole_day && stated.date_naive() == written.date_naive() {
            Some(stated)
        } else {
            in_zone_of(written, stated)
                .or((is_whole_day && is_near(written, stated)).then_some(stated))
        }
    })
}

/// The written time in the zone that makes it the stated instant, if there is such a zone.
fn in_zone_of(written: Date, stated: Date) -> Option<Date> {
    // A page may leave out the seconds of a time.
    let left_out = if stated.second() == 0 { written.second() } else { 0 };
    let offset =
        written.naive_local().and_utc().timestamp() - i64::from(left_out) - stated.timestamp();
    let is_zone =
        (-12 * 3600..=FURTHEST_ZONE.num_seconds()).contains(&offset) && offset % ZONE_STEP == 0;
    at_offset(written, FixedOffset::east_opt(offset.try_into().ok().filter(|_| is_zone)?)?)
}

/// The same time on the clock, in another zone.
fn at_offset(date: Date, offset: FixedOffset) -> Option<Date> {
    date.naive_local().and_local_timezone(offset).single()
}

/// Whether an instant falls on the written day in some zone.
pub(super) fn is_near(written: Date, stated: Date) -> bool {
    let since_midnight = stated.naive_utc() - written.date_naive().and_time(NaiveTime::MIN);
    (-FURTHEST_ZONE..Duration::hours(36)).contains(&since_midnight)
}

fn guessed_date(date: Date) -> Diagnostic {
    let message = format!(
        "this post has no date that can be read, so it is dated `{}` by what it and its page show",
        format_date(date)
    );
    Diagnostic::warning("guessed-date", message)
        .with_help("write a `date` like `2024-06-05`, since a new id has that day in it")
}
