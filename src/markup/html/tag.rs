//! The one scanner of tags in HTML and JSX: where a tag ends, and whether the author can have meant
//! it as markup.

use std::borrow::Cow;

use super::allowed::{Treatment, foreign_treatment, is_block, is_raw_text, treatment};
use crate::markup::arguments::enclosed;

/// How far a tag can reach that starts in text which has been searched already. This keeps the time
/// linear.
const LONGEST_INNER_TAG: usize = 1000;

/// The most spaces, slashes and quoted values in a tag. This bounds the number of attributes, each
/// of which html5ever's tokenizer compares with all before it.
const MAX_SEPARATORS: usize = 4096;

const BOOLEAN_ATTRIBUTES: [&str; 12] = [
    "controls", "open", "autoplay", "loop", "muted", "disabled", "checked", "hidden", "noshade",
    "nowrap", "reversed", "required",
];

/// Inline elements that authors write without an end tag.
const OFTEN_UNCLOSED: [&str; 16] = [
    "b", "i", "u", "s", "em", "strong", "code", "span", "small", "sub", "sup", "center", "tt",
    "del", "br", "wbr",
];

/// Blocks whose names are also placeholders in prose, as in `ping <address>`.
const ALSO_PLACEHOLDERS: [&str; 6] =
    ["summary", "address", "section", "header", "footer", "article"];

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum TagSyntax {
    Html,
    /// Braces hold an expression, in which `>` ends nothing.
    Jsx,
}

/// Every tag of a text, with its offset. A quote that is never closed must hide no later tag, so
/// one that stands in another's attribute is given too.
pub(crate) fn tags(text: &str, syntax: TagSyntax) -> impl Iterator<Item = (usize, HtmlTag<'_>)> {
    let mut searched = 0;
    memchr::memchr_iter(b'<', text.as_bytes()).filter_map(move |start| {
        let reach = if start < searched { start + LONGEST_INNER_TAG } else { text.len() };
        let read = HtmlTag::read(&text[start..text.floor_char_boundary(reach)], syntax);
        let length = read.as_ref().map_or_else(|text| text.length, |tag| tag.source.len());
        searched = searched.max(start + length);
        Some((start, read.ok()?))
    })
}

/// A start or end tag. It is kept small, since a post can have millions.
pub(crate) struct HtmlTag<'a> {
    /// From `<` to `>`.
    pub source: &'a str,
    /// In lower case.
    pub name: Cow<'a, str>,
}

/// The text starts with no tag. The search goes on after `length` bytes, which keeps it linear.
pub(crate) struct NotATag {
    pub length: usize,
}

impl<'a> HtmlTag<'a> {
    /// Reads the tag at the start of a text.
    pub fn read(text: &'a str, syntax: TagSyntax) -> Result<Self, NotATag> {
        if !text.starts_with('<') {
            return Err(NotATag { length: 0 });
        }
        let name_start = name_start(text);
        let ends_name = |c: char| !c.is_ascii_alphanumeric() && !"-:_.".contains(c);
        let Some(name_length) = text[name_start..].find(ends_name) else {
            return Err(NotATag { length: text.len() });
        };
        let name_end = name_start + name_length;
        let name = &text[name_start..name_end];
        let is_name = name.starts_with(|c: char| c.is_ascii_alphabetic())
            && text[name_end..].starts_with(|c: char| c.is_ascii_whitespace() || "/>".contains(c));
        if !is_name {
            return Err(NotATag { length: name_end });
        }
        let end = end_of_tag(text, name_end, syntax)?;
        let has_capitals = name.bytes().any(|byte| byte.is_ascii_uppercase());
        let name = if has_capitals { name.to_ascii_lowercase().into() } else { name.into() };
        Ok(Self { source: &text[..end], name })
    }

    pub fn is_end(&self) -> bool {
        self.source.starts_with("</")
    }

    pub fn closes_itself(&self) -> bool {
        self.attributes().ends_with('/')
    }

    pub fn name_as_written(&self) -> &'a str {
        let start = name_start(self.source);
        &self.source[start..start + self.name.len()]
    }

    /// What is between the name and the `>`.
    pub fn attributes(&self) -> &'a str {
        let start = name_start(self.source) + self.name.len();
        self.source[start..self.source.len() - 1].trim()
    }

    /// Whether the filter skips all that follows it, up to an end tag.
    pub fn starts_skipped_content(&self) -> bool {
        if self.is_end() {
            return false;
        }
        let treatment = treatment(&self.name).or_else(|| foreign_treatment(&self.name));
        is_raw_text(&self.name)
            || treatment == Some(Treatment::Drop)
            || self.attributes().contains("katex-html")
    }

    /// Whether it is markup although nothing pairs with it.
    pub fn stands_alone(&self) -> bool {
        let name = &*self.name;
        let attributes = self.attributes();
        let has_tag_syntax = self.closes_itself() || attributes.contains('=');
        let Some(treatment) = treatment(name) else {
            let is_foreign_or_custom =
                foreign_treatment(name).is_some() || name.contains(['-', ':']);
            return is_foreign_or_custom && has_tag_syntax;
        };
        if self.is_end() || (has_tag_syntax && !self.looks_like_a_comparison()) {
            return true;
        }
        if self.looks_like_a_type() || treatment == Treatment::Drop {
            return false;
        }
        if attributes.is_empty() {
            (is_block(name) && !ALSO_PLACEHOLDERS.contains(&name)) || OFTEN_UNCLOSED.contains(&name)
        } else {
            let words = attributes.to_ascii_lowercase();
            words.split_whitespace().all(|word| BOOLEAN_ATTRIBUTES.contains(&word))
        }
    }

    /// Whether it reads as `<b and n=1, c>` does in `a<b and n=1, c>d`.
    fn looks_like_a_comparison(&self) -> bool {
        let mut words = self.attributes().split_whitespace();
        let is_bare = |word: &str| {
            word.chars().all(char::is_alphabetic)
                && !BOOLEAN_ATTRIBUTES.contains(&word)
                && word != "markdown"
        };
        self.name.len() == 1
            && words.next().is_some_and(is_bare)
            && words.next().is_some_and(|next| !next.starts_with('='))
    }

    /// `Box<B>` and `Option<Table>` are types; `<BR>` and `<P>` are old HTML.
    fn looks_like_a_type(&self) -> bool {
        let written = self.name_as_written();
        if written == self.name || written == "P" {
            return false;
        }
        written.len() == 1 || written != self.name.to_ascii_uppercase()
    }
}

fn name_start(tag: &str) -> usize {
    if tag.starts_with("</") { "</".len() } else { "<".len() }
}

/// The offset after the first `>` that is outside quoted values.
fn end_of_tag(text: &str, name_end: usize, syntax: TagSyntax) -> Result<usize, NotATag> {
    let never_ends = || NotATag { length: text.len() };
    let mut follows_equals = false;
    let mut separators = 0;
    let mut at = name_end;
    while let Some(&byte) = text.as_bytes().get(at) {
        match byte {
            b'"' | b'\'' if follows_equals => {
                let value = &text.as_bytes()[at + 1..];
                at += memchr::memchr(byte, value).ok_or_else(never_ends)? + 1;
                separators += 1;
            }
            b'{' if syntax == TagSyntax::Jsx => {
                at += enclosed(&text[at..]).ok_or_else(never_ends)? - 1;
            }
            _ if separators > MAX_SEPARATORS => {
                return Err(NotATag { length: text.floor_char_boundary(at) });
            }
            b' ' | b'\t' | b'\n' | b'/' => separators += 1,
            b'<' => return Err(NotATag { length: at }),
            b'>' => return Ok(at + 1),
            _ => {}
        }
        follows_equals = byte == b'=' || (follows_equals && byte.is_ascii_whitespace());
        at += 1;
    }
    Err(never_ends())
}
