//! Web and e-mail addresses that stand in text without any markup. GFM §6.9.

use std::ops::Range;

use super::UNKNOWN;
use super::html::tag::{TagSyntax, tags};
use crate::atom::Iri;

const SCHEMES: [&str; 3] = ["https://", "http://", "ftp://"];
/// These end a sentence more often than an address.
const TRAILING_PUNCTUATION: &str = "?!.,:;*_~'\"";
/// Elements whose text gets no links.
const LITERAL_ELEMENTS: [&str; 6] = ["a", "code", "pre", "kbd", "samp", "tt"];

pub(super) struct BareAddress {
    pub range: Range<usize>,
    pub url: Iri,
}

/// The addresses in a text, in order.
pub(super) fn find(text: &str) -> Vec<BareAddress> {
    let mut found = Vec::new();
    let mut start = 0;
    while let Some(first) = text[start..].chars().next() {
        if !first.is_ascii_alphanumeric() {
            start += first.len_utf8();
            continue;
        }
        let (before, rest) = text.split_at(start);
        let (length, prefix) = candidate(before, rest);
        let (typed, after) = rest.split_at(length);
        // The rest of an address with a template's unknown value would lead astray.
        if let Some(prefix) = prefix
            && !after.starts_with([UNKNOWN, '{'])
            && let Some(url) = Iri::repaired(&format!("{prefix}{typed}"))
        {
            found.push(BareAddress { range: start..start + length, url });
        }
        start += length;
    }
    found
}

/// The length of the word that `rest` starts with. For an address, also what its link starts with.
fn candidate(before: &str, rest: &str) -> (usize, Option<&'static str>) {
    if let Some(scheme) = SCHEMES.iter().find(|scheme| rest.starts_with(**scheme)) {
        return match web_length(&rest[scheme.len()..]) {
            Some(length) => (scheme.len() + length, Some("")),
            None => (scheme.len(), None),
        };
    }
    let continues_word = before.ends_with(['/', '.', '@', '-', '=', ':', '\\']);
    if !continues_word
        && let Some(host) = rest.strip_prefix("www.")
        && let Some(length) = web_length(host)
    {
        return ("www.".len() + length, Some("https://"));
    }
    let name = leading(rest, |c| c.is_ascii_alphanumeric() || ".-_+".contains(c));
    if let Some(host) = rest[name.len()..].strip_prefix('@')
        && !before.ends_with(['/', '@'])
        && let Some(domain) = domain(host)
        && domain.ends_with(|c: char| c.is_ascii_alphabetic())
    {
        return (name.len() + "@".len() + domain.len(), Some("mailto:"));
    }
    (name.len(), None)
}

fn leading(text: &str, belongs: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|c| !belongs(c)).unwrap_or(text.len())]
}

fn domain(text: &str) -> Option<&str> {
    let domain = leading(text, |c| c.is_ascii_alphanumeric() || ".-_".contains(c));
    let domain = domain.trim_end_matches('.');
    let is_valid = domain.contains('.')
        && domain.split('.').all(|label| !label.is_empty())
        && domain.rsplit('.').take(2).all(|label| !label.contains('_'));
    is_valid.then_some(domain)
}

/// The length of a domain with its port and path.
fn web_length(text: &str) -> Option<usize> {
    let host = domain(text)?.len();
    if !text[host..].starts_with(['/', ':', '?', '#']) {
        return Some(host);
    }
    // Chinese and Japanese have no space after their punctuation.
    let belongs = |c: char| c.is_alphanumeric() || (c.is_ascii_graphic() && !"<>\"{".contains(c));
    Some(without_trailing_punctuation(leading(text, belongs)).len())
}

/// A closing bracket stays if the address has opened it.
fn without_trailing_punctuation(mut address: &str) -> &str {
    let unopened = |open: char, close: char| {
        address.matches(close).count().saturating_sub(address.matches(open).count())
    };
    let mut parentheses = unopened('(', ')');
    let mut brackets = unopened('[', ']');
    while let Some(last) = address.chars().next_back() {
        match last {
            ')' if parentheses > 0 => parentheses -= 1,
            ']' if brackets > 0 => brackets -= 1,
            _ if TRAILING_PUNCTUATION.contains(last) => {}
            _ => break,
        }
        address = &address[..address.len() - 1];
    }
    address
}

/// Counts the links and code that raw HTML has opened.
#[derive(Default)]
pub(super) struct LiteralHtml {
    open: usize,
}

impl LiteralHtml {
    pub fn is_open(&self) -> bool {
        self.open > 0
    }

    pub fn read(&mut self, html: &str) {
        for (_, tag) in tags(html, TagSyntax::Html) {
            if !LITERAL_ELEMENTS.contains(&&*tag.name) {
                continue;
            }
            if tag.is_end() {
                self.open = self.open.saturating_sub(1);
            } else if !tag.closes_itself() {
                self.open += 1;
            }
        }
    }
}
