//! Dates that stand among other words, as in "Posted by Ada on 5 March 2024".

use std::ops::Range;

use chrono::NaiveDate;

/// Each month's names as dates have them, in the languages that most blogs are written in.
const MONTHS: [&str; 12] = [
    "january januar jänner janvier enero janeiro gennaio januari stycznia ocak января يناير",
    "february februar février febrero fevereiro febbraio februari lutego şubat февраля فبراير",
    "march märz mrz mars marzo março maart marts maret marca mart марта مارس",
    "april avril abril aprile kwietnia nisan апреля أبريل",
    "may mai mayo maio maggio mei maja mayıs мая مايو",
    "june juni juin junio junho giugno czerwca haziran июня يونيو",
    "july juli juillet julio julho luglio lipca temmuz июля يوليو",
    "august août agosto augustus augusti agustus sierpnia ağustos августа أغسطس",
    "september septembre septiembre setembro settembre września eylül сентября سبتمبر",
    "october oktober octobre octubre outubro ottobre października ekim октября أكتوبر",
    "november novembre noviembre novembro listopada kasım ноября نوفمبر",
    "december dezember décembre diciembre dezembro dicembre desember grudnia aralık декабря ديسمبر",
];

/// These may stand between the parts of a date, as in "5th of May" and "5 de mayo de 2024".
const JOINING_WORDS: [&str; 13] =
    ["st", "nd", "rd", "th", "er", "of", "de", "del", "º", "年", "月", "년", "월"];

/// The parts of a date are at most this many bytes apart.
const WIDEST_GAP: usize = 8;

pub(crate) struct WrittenDate {
    /// Where it stands in the text.
    pub place: Range<usize>,
    /// The date as [`super::Calendar`] reads it, with its time if one follows it.
    pub text: String,
}

/// The dates in a text that have a day, a month and a year of four digits.
pub(crate) fn find_written(text: &str) -> Vec<WrittenDate> {
    let fields = fields(text);
    let mut dates: Vec<WrittenDate> = Vec::new();
    for three in fields.windows(3) {
        let place = three[0].start..three[2].end;
        let is_close = three.windows(2).all(|two| two[1].start - two[0].end <= WIDEST_GAP);
        if !is_close || dates.last().is_some_and(|last| last.place.end > place.start) {
            continue;
        }
        let gaps = [0, 1].map(|at| text[three[at].end..three[at + 1].start].trim());
        if let Some(day) = day_of([0, 1, 2].map(|at| &text[three[at].clone()]), gaps) {
            let time = time_at(&text[place.end..]).unwrap_or_default();
            dates.push(WrittenDate { place, text: day + &time });
        }
    }
    dates
}

/// The places of a text's numbers and words, without the joining words.
fn fields(text: &str) -> Vec<Range<usize>> {
    let mut fields: Vec<Range<usize>> = Vec::new();
    let mut was_digit = false;
    for (at, c) in text.char_indices().filter(|(_, c)| c.is_alphanumeric()) {
        let (end, is_digit) = (at + c.len_utf8(), c.is_ascii_digit());
        match fields.last_mut() {
            Some(last) if last.end == at && is_digit == was_digit => last.end = end,
            _ => fields.push(at..end),
        }
        was_digit = is_digit;
    }
    fields.retain(|field| !JOINING_WORDS.contains(&&*text[field.clone()].to_lowercase()));
    fields
}

/// `gaps` has what stands between the three fields.
fn day_of(fields: [&str; 3], gaps: [&str; 2]) -> Option<String> {
    let year = |field: &str| field.parse().ok().filter(|year| (1971..2100).contains(year));
    let small = |field: &str| field.parse::<u32>().ok().filter(|_| field.len() <= 2);
    let day = |year, month, day| Some(NaiveDate::from_ymd_opt(year?, month?, day?)?.to_string());
    let [first, second, third] = fields;
    let in_words = day(year(third), month_named(second), small(first))
        .or_else(|| day(year(third), month_named(first), small(second)))
        .or_else(|| day(year(first), month_named(second), small(third)));
    // Numbers alone make a date only if they are joined as a date's are.
    let is_joined = match gaps {
        [one @ ("-" | "/" | "." | "_" | "–"), other] => one == other,
        gaps => matches!(gaps, ["年", "月"] | ["년", "월"]),
    };
    if in_words.is_some() || !is_joined {
        return in_words;
    }
    // Which of two numbers before the year is the day, the calendar decides.
    let separator = if gaps[0] == "." { '.' } else { '/' };
    day(year(first), small(second), small(third)).or_else(|| {
        let (first, second, year) = (small(first)?, small(second)?, year(third)?);
        Some(format!("{first}{separator}{second}{separator}{year}"))
    })
}

/// The month that a word names or abbreviates.
fn month_named(word: &str) -> Option<u32> {
    let word = Some(word.to_lowercase()).filter(|word| word.chars().count() >= 3)?;
    let is_named = |names: &str| names.split(' ').any(|name| name.starts_with(&word));
    (1..).zip(MONTHS).find(|(_, names)| is_named(names)).map(|(month, _)| month)
}

/// The time that follows a day: `T09:30:00+02:00`, or one like `, 9:30 pm EST`.
fn time_at(rest: &str) -> Option<String> {
    let is_of_time = |c: char| c.is_ascii_digit() || c == ':';
    if rest.strip_prefix('T').is_some_and(|time| time.starts_with(is_of_time)) {
        return rest.split_whitespace().next().map(str::to_owned);
    }
    let rest = rest.trim_start_matches([' ', ',', '日']).trim_start_matches("at ");
    let (time, rest) = rest.split_at(rest.find(|c| !is_of_time(c)).unwrap_or(rest.len()));
    let mut words = rest.split_whitespace().map(|word| word.replace(['.', ','], "")).peekable();
    let meridiem = words.next_if(|word| matches!(&*word.to_lowercase(), "am" | "pm"));
    // `4:20 min` is how long the post takes to read.
    let is_length = words.peek().is_some_and(|word| word.starts_with("min"));
    let zone = words.next().filter(|word| {
        let is_offset = word.len() > 4 && word.starts_with(['+', '-']);
        is_offset || super::ZONES.iter().any(|(name, _)| name.to_uppercase() == *word)
    });
    let [meridiem, zone] = [meridiem, zone].map(Option::unwrap_or_default);
    (time.contains(':') && !is_length).then(|| format!(" {time} {meridiem} {zone}"))
}
