//! Dates as people write them.
//!
//! `scan` takes a text apart into numbers, a month, a time and a zone, and a [`Calendar`] makes a
//! date of those. `embedded` finds the dates in file names, and `written` those in a line of text.

mod embedded;
mod scan;
mod written;

use std::fmt::Write;

use chrono::{
    DateTime, Datelike, Duration, FixedOffset, NaiveDate, NaiveDateTime, Offset, TimeZone,
};
use chrono_tz::{OffsetName, Tz};

pub(crate) use embedded::{find_embedded, without_date_prefix};
use scan::{DateFields, scan};
pub(crate) use written::find_written;

use crate::atom::Date;
use crate::diagnostic::{Diagnostic, quoted};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum DateOrder {
    DayFirst,
    MonthFirst,
}

/// What settles a date that does not say everything itself.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Calendar {
    pub zone: Tz,
    pub order: Option<DateOrder>,
}

const MINUTE: i32 = 60;
const HOUR: i32 = 60 * MINUTE;

/// The abbreviations that mean one thing the world over, with their hours east of UTC.
const ZONES: [(&str, i32); 29] = [
    ("z", 0),
    ("ut", 0),
    ("utc", 0),
    ("gmt", 0),
    ("wet", 0),
    ("west", 1),
    ("cet", 1),
    ("cest", 2),
    ("eet", 2),
    ("eest", 3),
    ("msk", 3),
    ("hkt", 8),
    ("sgt", 8),
    ("jst", 9),
    ("kst", 9),
    ("aest", 10),
    ("aedt", 11),
    ("nzst", 12),
    ("nzdt", 13),
    ("est", -5),
    ("edt", -4),
    ("cdt", -5),
    ("mst", -7),
    ("mdt", -6),
    ("pst", -8),
    ("pdt", -7),
    ("akst", -9),
    ("akdt", -8),
    ("hst", -10),
];

enum DateError {
    Unreadable,
    Impossible,
    DayOrMonth,
    Zone(String),
}

impl Calendar {
    pub const UTC: Self = Self { zone: Tz::UTC, order: None };

    pub fn parse(&self, text: &str) -> Result<Date, Diagnostic> {
        self.read(text).map_err(|error| explain(text, error))
    }

    /// The date in each order of day and month that it can be read in.
    pub fn readings(&self, text: &str) -> Vec<Date> {
        let orders = [DateOrder::DayFirst, DateOrder::MonthFirst].into_iter();
        orders.filter_map(|order| self.with_order(order).read(text).ok()).collect()
    }

    pub fn with_order(self, order: DateOrder) -> Self {
        Self { order: Some(order), ..self }
    }

    /// A wall-clock time in the site's zone. One that a clock change skips or repeats takes the
    /// offset from before the change.
    pub fn local(&self, time: NaiveDateTime) -> Date {
        let offset_at = |time| self.zone.offset_from_local_datetime(&time).earliest();
        let offset = offset_at(time)
            .or_else(|| offset_at(time - Duration::days(1)))
            .map_or(0, |offset| offset.fix().local_minus_utc());
        with_offset(time, offset)
    }

    /// The same instant by the site's clock.
    pub fn in_zone(&self, date: Date) -> Date {
        date.with_timezone(&self.zone).fixed_offset()
    }

    fn read(&self, text: &str) -> Result<Date, DateError> {
        let date = match DateTime::parse_from_rfc3339(text) {
            Ok(date) => date,
            Err(_) => self.interpret(&text.trim().to_lowercase())?,
        };
        if !(1..=9999).contains(&date.year()) {
            return Err(DateError::Impossible);
        }
        Ok(without_leap_second(date))
    }

    fn interpret(&self, text: &str) -> Result<Date, DateError> {
        let fields = scan(text).ok_or(DateError::Unreadable)?;
        let day = self.day(&fields)?;
        let time = day.and_time(fields.time_of_day().ok_or(DateError::Impossible)?);
        match (fields.offset, fields.zone) {
            (Some(offset), _) => Ok(with_offset(time, offset)),
            (None, Some(name)) if !self.is_own_zone(name, time) => {
                Ok(with_offset(time, zone_offset(name, text)?))
            }
            (None, _) => Ok(self.local(time)),
        }
    }

    /// Whether the site's zone goes by this abbreviation at that time.
    fn is_own_zone(&self, name: &str, time: NaiveDateTime) -> bool {
        let Some(offset) = self.zone.offset_from_local_datetime(&time).earliest() else {
            return false;
        };
        offset.abbreviation().is_some_and(|own| own.eq_ignore_ascii_case(name))
    }

    fn day(&self, fields: &DateFields<'_>) -> Result<NaiveDate, DateError> {
        let number = |digits: &str| digits.parse::<u32>().map_err(|_| DateError::Unreadable);
        let (year, month, day) = match (fields.month, fields.numbers.as_slice()) {
            (Some(month), [year, day] | [day, year]) if year.len() == 4 => {
                (*year, month, number(day)?)
            }
            (None, [all]) if all.len() == 8 => (&all[..4], number(&all[4..6])?, number(&all[6..])?),
            (None, [year, month, day]) if year.len() == 4 => (*year, number(month)?, number(day)?),
            (None, [first, second, year]) if year.len() == 4 => {
                let first = number(first)?;
                let second = number(second)?;
                match self.order_of(first, second, fields.is_dotted)? {
                    DateOrder::DayFirst => (*year, second, first),
                    DateOrder::MonthFirst => (*year, first, second),
                }
            }
            _ => return Err(DateError::Unreadable),
        };
        let year = number(year)?.cast_signed();
        NaiveDate::from_ymd_opt(year, month, day).ok_or(DateError::Impossible)
    }

    /// Which of the two numbers before a year is the day.
    fn order_of(&self, first: u32, second: u32, is_dotted: bool) -> Result<DateOrder, DateError> {
        if first > 12 || first == second {
            Ok(DateOrder::DayFirst)
        } else if second > 12 {
            Ok(DateOrder::MonthFirst)
        } else if let Some(configured) = self.order {
            Ok(configured)
        } else if is_dotted {
            Ok(DateOrder::DayFirst)
        } else {
            Err(DateError::DayOrMonth)
        }
    }
}

/// The order of day and month in a date such as `25/03/2024`, which can be read in one way only.
pub(crate) fn order_shown_by(text: &str) -> Option<DateOrder> {
    let text = text.to_lowercase();
    let fields = scan(&text).filter(|fields| fields.month.is_none() && !fields.is_dotted)?;
    let [first, second, year] = fields.numbers[..] else { return None };
    let (first, second) = (first.parse().ok()?, second.parse().ok()?);
    let order = Calendar::UTC.order_of(first, second, false).ok();
    order.filter(|_| year.len() == 4 && first != second)
}

/// Whether a date says which zone it is in.
pub(crate) fn states_zone(text: &str) -> bool {
    let text = text.trim().to_lowercase();
    scan(&text).is_some_and(|fields| fields.offset.is_some() || fields.zone.is_some())
}

/// The seconds east of UTC that a zone's abbreviation stands for in the date `text`.
fn zone_offset(name: &str, text: &str) -> Result<i32, DateError> {
    // RFC 2822, known by the comma after its weekday, defines CST. Elsewhere it may be China's.
    let is_rfc_2822 = text.get(3..4) == Some(",");
    if name == "cst" && is_rfc_2822 {
        return Ok(-6 * HOUR);
    }
    match ZONES.iter().find(|(zone, _)| *zone == name) {
        Some((_, hours)) => Ok(hours * HOUR),
        None => Err(DateError::Zone(name.to_uppercase())),
    }
}

/// Atom's dates take whole minutes up to 14 hours; another offset is written as UTC.
fn with_offset(time: NaiveDateTime, seconds: i32) -> Date {
    let instant = (time - Duration::seconds(seconds.into())).and_utc();
    let is_writable = seconds % MINUTE == 0 && (-13 * HOUR..=14 * HOUR).contains(&seconds);
    match FixedOffset::east_opt(seconds) {
        Some(offset) if is_writable => instant.with_timezone(&offset),
        _ => instant.fixed_offset(),
    }
}

/// Readers that know no leap second would lose the date.
fn without_leap_second(date: Date) -> Date {
    // chrono counts a leap second as nanoseconds beyond a whole second.
    let is_leap = date.timestamp_subsec_nanos() >= 1_000_000_000;
    let leap = if is_leap { Duration::seconds(1) } else { Duration::zero() };
    with_offset(date.naive_local() - leap, date.offset().local_minus_utc())
}

fn explain(text: &str, error: DateError) -> Diagnostic {
    const FORM: &str = "write it like `2024-06-05` or `2024-06-05 09:30 +02:00`";
    let text = quoted(text);
    match error {
        DateError::Unreadable => {
            Diagnostic::error("bad-date", format!("cannot read {text} as a date")).with_help(FORM)
        }
        DateError::Impossible => {
            let message = format!("there is no such day or time as {text}");
            Diagnostic::error("bad-date", message).with_help(FORM)
        }
        DateError::DayOrMonth => {
            let message = format!("{text} could have the day or the month first");
            Diagnostic::error("ambiguous-date", message).with_help(
                "write it as year-month-day, or set `date_order` to \"dmy\" or \"mdy\" \
                 in atomgen.toml",
            )
        }
        DateError::Zone(name) => {
            let message = format!("`{name}` in {text} does not name one time zone");
            Diagnostic::error("ambiguous-date", message).with_help(
                "write an offset such as `+05:30`, or set `timezone` in atomgen.toml \
                 to the zone that uses this name",
            )
        }
    }
}

/// None for a format that chrono does not know, where its `to_string` would panic.
pub(crate) fn strftime(date: Date, format: &str) -> Option<String> {
    let mut out = String::new();
    write!(out, "{}", date.format(format)).ok()?;
    Some(out)
}
