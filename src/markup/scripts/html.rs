//! Scripts in a text of HTML.
//!
//! Where a tag starts depends on the parser's state: on comments, on `noscript`, on being inside
//! SVG. Attacks hide a tag where two parsers disagree. So no state is kept here: a tag is read
//! wherever any parser may start one, even inside another. All else stays byte for byte.

use std::borrow::Cow;
use std::cell::LazyCell;
use std::ops::Range;

use super::{is_active_attribute, is_active_css, is_active_element};
use crate::markup::edits::Edits;

/// Taking a script out can join what is around it into another, so the text is read again.
const MOST_ROUNDS: usize = 4;
/// How often a text may be read over for tags inside tags. This keeps the time linear.
const MOST_READINGS: usize = 8;

/// None if the text has no script.
pub(super) fn without_scripts(html: &str) -> Option<String> {
    let mut clean = cleaned_once(html)?;
    for _ in 0..MOST_ROUNDS {
        let Some(cleaner) = cleaned_once(&clean) else { return Some(clean) };
        clean = cleaner;
    }
    Some(clean.replace('<', "&lt;"))
}

pub(super) fn has_scripts(html: &str) -> bool {
    !active_tags(html).is_empty()
}

/// Where each tag starts that is a script or has one. Past the bound on reading, all count as such.
fn active_tags(html: &str) -> Vec<usize> {
    let has_active_css = LazyCell::new(|| is_active_css(html));
    let mut read = 0;
    let is_active = |&start: &usize| {
        read > MOST_READINGS * html.len() || {
            let tag = StartTag::read(html, start);
            read += tag.end - start;
            tag.is_script(|| *has_active_css) || tag.attributes.iter().any(|own| tag.runs(own))
        }
    };
    tag_starts(html).filter(is_active).collect()
}

/// None if there is nothing to take out.
fn cleaned_once(html: &str) -> Option<String> {
    let active = active_tags(html);
    if active.is_empty() {
        return None;
    }
    let holds_active = |range: &Range<usize>| {
        active.get(active.partition_point(|&at| at < range.start)).is_some_and(|&at| at < range.end)
    };
    let has_active_css = LazyCell::new(|| is_active_css(html));
    let [script_ends, style_ends] = ["script", "style"].map(|name| end_tags(html, name));
    let mut edits = Edits::new(html);
    for start in tag_starts(html) {
        if start < edits.done {
            continue;
        }
        let tag = StartTag::read(html, start);
        if tag.is_script(|| *has_active_css) {
            let end = match &*tag.name {
                // In SVG this has no content.
                _ if html[..tag.end].ends_with("/>") => None,
                "script" => tag.end_of_element(&script_ends),
                "style" => tag.end_of_element(&style_ends),
                _ => None,
            };
            match end {
                // A text that only speaks of the tag keeps its words.
                None if tag.attributes.iter().all(|own| own.value.is_empty()) => {
                    edits.replace(start..start + 1, "&lt;")
                }
                _ => edits.replace(start..end.unwrap_or(tag.end), ""),
            }
            continue;
        }
        for own in tag.attributes.iter().filter(|own| tag.runs(own) || holds_active(&own.range)) {
            let is_joined = !html[own.range.end..].starts_with(['>', ' ']);
            edits.replace(own.range.clone(), if is_joined { " " } else { "" });
        }
        edits.replace(tag.end..tag.end, "");
    }
    edits.finish()
}

/// Every place at which a parser may start a tag. Whatever its state at one, it starts no other
/// before the next `>`.
fn tag_starts(html: &str) -> impl Iterator<Item = usize> {
    let bytes = html.as_bytes();
    let mut from = 0;
    std::iter::from_fn(move || {
        let mut starts = memchr::memchr_iter(b'<', &bytes[from..]).map(|at| from + at);
        let start = starts.find(|&at| bytes.get(at + 1).is_some_and(u8::is_ascii_alphabetic))?;
        from = memchr::memchr(b'>', &bytes[start..]).map_or(bytes.len(), |at| start + at);
        Some(start)
    })
}

/// A start tag as a browser reads it (HTML §13.2.5), however broken. Neither html5ever nor
/// `html::tag` will do: the first keeps no places, and the second takes what is broken for text.
struct StartTag<'a> {
    html: &'a str,
    name: String,
    attributes: Vec<TagAttribute<'a>>,
    /// The offset after its `>`. Without one it is the text's end, since a page may go on there.
    end: usize,
}

struct TagAttribute<'a> {
    name: &'a str,
    value: &'a str,
    /// With the white space before it.
    range: Range<usize>,
}

impl<'a> StartTag<'a> {
    fn read(html: &'a str, start: usize) -> Self {
        let find = |from: usize, stops: &dyn Fn(u8) -> bool| {
            let ahead = html.as_bytes().get(from..).unwrap_or_default();
            ahead.iter().position(|&byte| stops(byte)).map_or(html.len(), |length| from + length)
        };
        let after_space = |from| find(from, &|byte| !byte.is_ascii_whitespace());
        let is_gap = |byte: u8| byte.is_ascii_whitespace() || byte == b'/';
        let byte_at = |at: usize| html.as_bytes().get(at).copied();

        let mut done = find(start, &|byte| is_gap(byte) || byte == b'>');
        let name = html[start + 1..done].to_ascii_lowercase();
        let mut attributes = Vec::new();
        loop {
            let name_start = find(done, &|byte| !is_gap(byte));
            if matches!(byte_at(name_start), Some(b'>') | None) {
                return Self { html, name, attributes, end: html.len().min(name_start + 1) };
            }
            let name_end = find(name_start + 1, &|byte| is_gap(byte) || b">=".contains(&byte));
            let sign = after_space(name_end);
            let (mut value, mut end) = (name_end..name_end, name_end);
            if byte_at(sign) == Some(b'=') {
                let first = after_space(sign + 1);
                if let Some(quote @ (b'"' | b'\'')) = byte_at(first) {
                    value = first + 1..find(first + 1, &|byte| byte == quote);
                    end = html.len().min(value.end + 1);
                } else {
                    value = first..find(first, &|byte| byte.is_ascii_whitespace() || byte == b'>');
                    end = value.end;
                }
            }
            let (name, value) = (&html[name_start..name_end], &html[value]);
            attributes.push(TagAttribute { name, value, range: done..end });
            done = end;
        }
    }

    fn is_script(&self, has_active_css: impl Fn() -> bool) -> bool {
        let has =
            |name: &str| self.attributes.iter().any(|own| own.name.eq_ignore_ascii_case(name));
        is_active_element(&self.name, has) || (self.name == "style" && has_active_css())
    }

    fn runs(&self, attribute: &TagAttribute<'_>) -> bool {
        let name = attribute.name.to_ascii_lowercase();
        is_active_attribute(&self.name, &name, &decoded(attribute.value))
    }

    /// The offset after the end tag of its element. None if it has none.
    fn end_of_element(&self, end_tags: &[usize]) -> Option<usize> {
        let next = end_tags.get(end_tags.partition_point(|&at| at < self.end))?;
        Some(Self::read(self.html, *next).end)
    }
}

/// Where each end tag of this name starts.
fn end_tags(html: &str, name: &str) -> Vec<usize> {
    let starts = html.match_indices("</").map(|(at, _)| at);
    let is_own = |at: &usize| {
        html.get(at + 2..at + 2 + name.len()).is_some_and(|own| own.eq_ignore_ascii_case(name))
    };
    starts.filter(is_own).collect()
}

/// A value with its character references replaced. Most have none but `&amp;`, which hides nothing.
fn decoded(value: &str) -> Cow<'_, str> {
    if value.split('&').skip(1).all(|rest| rest.starts_with("amp;")) {
        return value.into();
    }
    crate::markup::tree(&value.replace('<', "&lt;")).text().into()
}
