//! A page's links, each with its place in the page, without parsing all of it.

use std::borrow::Cow;

use chrono::Datelike;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use crate::atom::Date;
use crate::data::words::words_of;
use crate::markup::html::tag::{HtmlTag, TagSyntax, tags};

/// The elements whose names and first classes tell one place from another.
const CONTAINERS: [&str; 10] =
    ["div", "nav", "header", "footer", "aside", "main", "section", "ul", "ol", "table"];
/// How many of the containers around a link make its place. Those further out tend to differ from
/// one kind of page to the next, even around the same menu.
const PLACE_DEPTH: usize = 3;
/// An end tag that closes none of this many open containers is a stray one.
const MOST_UNCLOSED: usize = 8;
/// A link with more markup than this is a card, whose text is more than a title.
const LONGEST_TITLE: usize = 600;
/// A text of more bytes than this is prose, whose numbers are no dates.
const LONGEST_BYLINE: usize = 100;

pub(crate) struct PageLink<'a> {
    pub href: Cow<'a, str>,
    /// A hash of the containers around it. The links of one menu or list have the same.
    pub place: u64,
    /// Its markup, if that is short.
    inner: &'a str,
    /// The markup from the end of the link before it to the start of the link after it.
    around: &'a str,
}

impl PageLink<'_> {
    /// Its text, as [`words_of`] gives it.
    pub fn words(&self) -> String {
        words_of(&without_entities(&texts(self.inner).collect::<String>()))
    }

    /// Whether a date stands in it or beside it, as one does in a list of posts.
    pub fn is_dated(&self) -> bool {
        shows_date(self.around)
    }
}

/// The links in the order of the page, and the address that its `base` element gives.
pub(crate) fn glance_at_links(html: &str) -> (Vec<PageLink<'_>>, Option<Cow<'_, str>>) {
    let mut links: Vec<PageLink<'_>> = Vec::new();
    let mut base = None;
    let mut open: Vec<(&str, u64)> = Vec::new();
    let mut link_start = None;
    // Where the latest link has ended, and where the one before it has.
    let (mut last_end, mut end_before) = (0, 0);
    for (start, tag) in tags(html, TagSyntax::Html) {
        let container = CONTAINERS.into_iter().find(|name| *name == tag.name);
        match (container, &*tag.name, tag.is_end()) {
            (Some(name), _, false) => {
                let class = attribute(&tag, "class").and_then(|all| all.split_whitespace().next());
                // Names with digits tend to differ from page to page.
                let class = class.filter(|class| !class.contains(|c: char| c.is_ascii_digit()));
                let seed = xxh3_64_with_seed(name.as_bytes(), 0);
                open.push((name, xxh3_64_with_seed(class.unwrap_or_default().as_bytes(), seed)));
            }
            (Some(name), _, true) => {
                let closed = open.iter().rev().take(MOST_UNCLOSED).position(|own| own.0 == name);
                open.truncate(open.len() - closed.map_or(0, |depth| depth + 1));
            }
            (_, "a", false) => {
                let Some(href) = attribute(&tag, "href") else { continue };
                let nearest = open.iter().rev().take(PLACE_DEPTH);
                let place = nearest.fold(0, |place: u64, (_, hash)| place.rotate_left(7) ^ hash);
                if let Some(last) = links.last_mut() {
                    last.around = html.get(end_before..start).unwrap_or_default();
                }
                end_before = last_end;
                links.push(PageLink {
                    href: without_entities(href.trim()),
                    place,
                    inner: "",
                    around: "",
                });
                link_start = Some(start + tag.source.len());
            }
            (_, "a", true) => {
                last_end = start + tag.source.len();
                let inner = link_start.take().and_then(|from| html.get(from..start));
                if let Some((link, inner)) = links.last_mut().zip(inner) {
                    link.inner = if inner.len() <= LONGEST_TITLE { inner } else { "" };
                }
            }
            (_, "base", false) => base = attribute(&tag, "href").map(without_entities),
            _ => {}
        }
    }
    if let Some(last) = links.last_mut() {
        last.around = &html[end_before..];
    }
    (links, base)
}

/// Whether a page shows this day with its month in words of any language, or with the year first.
pub(crate) fn shows_day(html: &str, date: Date) -> bool {
    let (year, month, day) = (date.year().cast_unsigned(), date.month(), date.day());
    short_texts(html).any(|text| {
        let numbers: Vec<_> = numbers(text).collect();
        let is_in_words = numbers.starts_with(&[day, year]) && text.contains(char::is_alphabetic);
        is_in_words || numbers.starts_with(&[year, month, day])
    })
}

/// Whether a piece of markup has a `time`, or a short text with a year or with a month and a day.
fn shows_date(html: &str) -> bool {
    const MONTHS: [&str; 12] =
        ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
    let is_date = |text: &str| {
        let days = numbers(text).filter(|number| (1..=31).contains(number)).count();
        numbers(text).any(|number| (1970..2100).contains(&number))
            || days > 1
            || (days == 1 && MONTHS.iter().any(|month| text.contains(month)))
    };
    html.contains("<time") || short_texts(html).any(is_date)
}

/// What stands between the tags of a piece of markup.
pub(super) fn texts(html: &str) -> impl Iterator<Item = &str> {
    let mut pieces = html.split('<');
    pieces.next().into_iter().chain(pieces.filter_map(|piece| Some(piece.split_once('>')?.1)))
}

fn short_texts(html: &str) -> impl Iterator<Item = &str> {
    texts(html).map(str::trim).filter(|text| text.len() <= LONGEST_BYLINE)
}

fn numbers(text: &str) -> impl Iterator<Item = u32> {
    text.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse().ok())
}

fn attribute<'a>(tag: &HtmlTag<'a>, name: &str) -> Option<&'a str> {
    let mut rest = tag.attributes();
    loop {
        let (before, after) = rest.split_once('=')?;
        let after = after.trim_start();
        let (value, next) = match after.chars().next()? {
            quote @ ('"' | '\'') => after[1..].split_once(quote)?,
            _ => after.split_once(|c: char| c.is_ascii_whitespace()).unwrap_or((after, "")),
        };
        if before.split_ascii_whitespace().next_back()?.eq_ignore_ascii_case(name) {
            return Some(value);
        }
        rest = next;
    }
}

/// Some generators escape every slash of an address.
fn without_entities(text: &str) -> Cow<'_, str> {
    let mut pieces = text.split('&');
    let mut plain = Cow::Borrowed(pieces.next().unwrap_or_default());
    for piece in pieces {
        let decoded = piece.split_once(';').and_then(|(name, rest)| {
            let code = match name.strip_prefix('#') {
                Some(hex) if hex.starts_with(['x', 'X']) => u32::from_str_radix(&hex[1..], 16).ok(),
                Some(decimal) => decimal.parse().ok(),
                None => {
                    html5ever::data::NAMED_ENTITIES.get(&piece[..=name.len()]).map(|codes| codes.0)
                }
            };
            Some((char::from_u32(code?)?, rest))
        });
        let (character, rest) = decoded.unwrap_or(('&', piece));
        plain.to_mut().push(character);
        plain.to_mut().push_str(rest);
    }
    plain
}
