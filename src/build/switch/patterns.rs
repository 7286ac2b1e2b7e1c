//! What the titles or links of a set of feeds have in common, with `{tag}` for what differs.

use std::collections::HashMap;

use crate::atom::decode_path;
use crate::data::path;
use crate::site::settings::Grouping;

/// Takes each feed's text with its term, and gives the pattern that fits the most.
pub(super) fn of_texts(texts: &[(&str, &str)]) -> String {
    let common = common_ends(texts.iter().map(|(text, _)| *text));
    let patterns = texts.iter().flat_map(|&(text, term)| {
        // A site may show a term under another title, which only the common ends reveal.
        let with_placeholders = around_term(text, term).chain(common).map(with_placeholder);
        let mut fitting: Vec<_> = with_placeholders.chain([text.to_owned()]).collect();
        fitting.dedup();
        fitting
    });
    commonest(patterns).unwrap_or_default()
}

/// Takes each feed's link with the name that its term has in addresses.
pub(super) fn of_links<'a>(links: impl Iterator<Item = (String, &'a str)>) -> Option<String> {
    commonest(links.map(|(link, name)| {
        let mut parts: Vec<_> = link.split('/').map(str::to_owned).collect();
        for part in parts.iter_mut().rev() {
            let plain = decode_path(part);
            // The name may have a prefix, and a page's name an extension.
            let stem = [&plain, path::without_extension(&plain)]
                .into_iter()
                .find(|stem| stem.ends_with(name));
            if let Some(stem) = stem {
                *part = with_placeholder((&stem[..stem.len() - name.len()], &plain[stem.len()..]));
                break;
            }
        }
        parts.join("/")
    }))
}

pub(super) fn with_placeholder((before, after): (&str, &str)) -> String {
    format!("{before}{}{after}", Grouping::Tag.placeholder())
}

/// The whole words that all texts start and end with. None if the texts are all the same.
fn common_ends<'t>(texts: impl Iterator<Item = &'t str> + Clone) -> Option<(&'t str, &'t str)> {
    let first = texts.clone().next()?;
    texts.clone().find(|text| *text != first)?;
    let marks = || first.match_indices(|c: char| !c.is_alphanumeric());
    let mut starts = marks().rev().map(|(at, mark)| &first[..at + mark.len()]);
    let start =
        starts.find(|start| texts.clone().all(|text| text.starts_with(start))).unwrap_or("");
    let mut ends = marks().map(|(at, _)| &first[at..]);
    let is_common = |end: &&str| texts.clone().all(|text| text[start.len()..].ends_with(end));
    Some((start, ends.find(is_common).unwrap_or("")))
}

/// What stands before and after each place where a text has the term as whole words, in any letter
/// case and with any punctuation inside it.
fn around_term<'t>(text: &'t str, term: &str) -> impl Iterator<Item = (&'t str, &'t str)> {
    let length = term.chars().count();
    let same = |(one, other): (char, char)| {
        one.to_lowercase().eq(other.to_lowercase())
            || !(one.is_alphanumeric() || other.is_alphanumeric())
    };
    text.char_indices().filter_map(move |(start, _)| {
        let (before, rest) = text.split_at(start);
        let end = rest.char_indices().map(|(at, _)| at).chain([rest.len()]).nth(length)?;
        let is_word = |c: char| c.is_ascii_alphanumeric();
        let is_whole_word = !before.ends_with(is_word) && !rest[end..].starts_with(is_word);
        (is_whole_word && rest.chars().zip(term.chars()).all(same))
            .then_some((before, &rest[end..]))
    })
}

/// Of values that are equally common, it is the first.
fn commonest(values: impl Iterator<Item = String>) -> Option<String> {
    let mut counts: HashMap<String, (usize, std::cmp::Reverse<usize>)> = HashMap::new();
    for (position, value) in values.enumerate() {
        counts.entry(value).or_insert((0, std::cmp::Reverse(position))).0 += 1;
    }
    counts.into_iter().max_by_key(|(_, rank)| *rank).map(|(value, _)| value)
}
