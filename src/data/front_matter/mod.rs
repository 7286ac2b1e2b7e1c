//! A post's front matter, and its body.
//!
//! 1. `fenced` has `gray_matter` part the body from front matter that stands between fences.
//!    `unfenced` knows the kinds that have no opening fence, and `loose` finds any other header.
//! 2. The block is parsed once, into a [`Value`] that keeps its order, spelling and lines.

pub(crate) mod documents;
mod fenced;
mod loose;
mod unfenced;

use std::borrow::Cow;

use super::encoding::drop_forbidden;
use super::{Kind, Value, flat_yaml, json, lines, literals, toml, yaml};
use crate::diagnostic::Diagnostic;
use crate::limits;

pub(crate) struct FrontMatter<'a> {
    /// A map with the lines of the file, or null if the post has no front matter.
    pub values: Value,
    /// The rest of the text, up to its very end.
    pub body: Cow<'a, str>,
    /// Whether it is in no notation that is known, so that its keys and its end are in doubt.
    pub is_loose: bool,
}

impl<'a> FrontMatter<'a> {
    fn none(text: &'a str) -> Self {
        Self { values: Value::default(), body: Cow::Borrowed(text), is_loose: false }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Notation {
    Yaml,
    Toml,
    Json,
    /// JSON that may lack its outer braces, as Hexo has it.
    JsonMembers,
    /// Eleventy's JavaScript, of which the plain literals are read.
    Script,
    /// Pelican's `Key: value` lines.
    Headers,
    /// Any other, which is read line by line.
    Lines,
}

/// A text that has been parted into its front matter and its body.
struct Parts<'a> {
    notation: Notation,
    /// The front matter without its fences.
    block: String,
    /// The line that the block starts on.
    line: u32,
    body: Cow<'a, str>,
}

/// Takes a text whose lines end in LF.
pub(crate) fn read<'a>(
    text: &'a str,
    warnings: &mut Vec<Diagnostic>,
) -> Result<FrontMatter<'a>, Diagnostic> {
    match split(text)? {
        Some(parts) => read_parts(parts, warnings),
        None => Ok(FrontMatter::none(text)),
    }
}

/// Reads line by line a header that [`read`] refuses or does not see. It fails only at a limit.
pub(crate) fn read_loosely(text: &str) -> Result<FrontMatter<'_>, Diagnostic> {
    match split(text).ok().flatten().or_else(|| loose::split(text)) {
        Some(parts) => read_parts(Parts { notation: Notation::Lines, ..parts }, &mut Vec::new()),
        None => Ok(FrontMatter::none(text)),
    }
}

fn split(text: &str) -> Result<Option<Parts<'_>>, Diagnostic> {
    let start = text.len() - text.trim_start().len();
    match fenced::split(text, start)? {
        Some(parts) => Ok(Some(parts)),
        None => unfenced::split(text, start),
    }
}

fn read_parts<'a>(
    Parts { notation, mut block, line, body }: Parts<'a>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<FrontMatter<'a>, Diagnostic> {
    let lines_before = line - 1;
    if block.len() > limits::FRONT_MATTER_BYTES {
        let limit = limits::mebibytes(limits::FRONT_MATTER_BYTES);
        let message = format!("the front matter is larger than the limit of {limit}");
        return Err(Diagnostic::error("limit-exceeded", message)
            .at_line(1)
            .with_help("move the data into a file of its own"));
    }
    if let Some(warning) = drop_forbidden(&mut block) {
        warnings.push(warning.shifted(lines_before));
    }
    let mut values = parse(&block, notation).map_err(|fault| fault.shifted(lines_before))?;
    if !values.is_map() && values.kind != Kind::Null {
        let message = "the front matter is not a set of keys and values";
        return Err(Diagnostic::error("bad-front-matter", message)
            .at_line(lines_before + 1)
            .with_help("write one `key: value` a line, with a space after the colon"));
    }
    values.visit(&mut |value| value.line += lines_before);
    values.settle(true, warnings);
    Ok(FrontMatter { values, body, is_loose: notation == Notation::Lines })
}

fn parse(block: &str, notation: Notation) -> Result<Value, Diagnostic> {
    if block.trim().is_empty() {
        return Ok(Value::default());
    }
    // Without its last line end, a fault at the end of the block is on a line of the block.
    let trimmed = block.trim_end();
    match notation {
        Notation::Yaml => match flat_yaml::parse(block) {
            Some(values) => Ok(values),
            None => yaml::parse(trimmed, limits::FRONT_MATTER_BYTES),
        },
        Notation::Toml => toml::parse(trimmed),
        Notation::JsonMembers if !block.trim_start().starts_with('{') => {
            json::parse(&format!("{{{block}}}"))
        }
        Notation::Json | Notation::JsonMembers => json::parse(trimmed),
        Notation::Headers => Ok(unfenced::headers(block)),
        Notation::Lines => Ok(lines::read(block, limits::FRONT_MATTER_BYTES)?.values),
        Notation::Script => Ok(literals::parse(block, false)),
    }
}

/// The key and the value of a line like `Key: value`.
fn key_and_value(line: &str) -> Option<(&str, &str)> {
    let (key, value) = line.split_once(':')?;
    let is_key_character = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '-';
    if key.is_empty() || !key.chars().all(is_key_character) {
        return None;
    }
    Some((key, value.trim()))
}
