//! Front matter between two fences. `gray_matter` parts it from the body.

use std::borrow::Cow;

use gray_matter::engine::Engine;
use gray_matter::{Matter, Pod};

use super::{Notation, Parts, key_and_value};
use crate::data::yaml;
use crate::diagnostic::{Diagnostic, line_at, quoted};
use crate::limits;

/// Leaves the block to be parsed later. A `Pod` map has no order of keys, no lines and no quotes,
/// and a feed depends on all three.
struct Unparsed;

impl Engine for Unparsed {
    fn parse(_: &str) -> gray_matter::Result<Pod> {
        Ok(Pod::Null)
    }
}

/// None if no fence opens at `start`.
pub(super) fn split(text: &str, start: usize) -> Result<Option<Parts<'_>>, Diagnostic> {
    let fenced = &text[start..];
    let (opener, rest) = fenced.split_once('\n').unwrap_or((fenced, ""));
    let opener = opener.trim_end();
    let Some((notation, usual_closer)) = opening(opener, rest) else { return Ok(None) };
    let never_closed = || {
        Diagnostic::error("bad-front-matter", "the front matter that starts here is never closed")
            .at_line(line_at(text, start))
            .with_help(format!("end it with a line of {}", quoted(usual_closer)))
    };

    let mut parted = part(fenced, opener, usual_closer);
    if notation == Notation::Yaml {
        let odd = match &parted {
            Some((block, _)) => {
                odd_closer(block).filter(|odd| *odd == "..." || ends_at(block, odd))
            }
            None => odd_closer(rest),
        };
        if let Some(odd) = odd {
            parted = part(fenced, opener, odd);
        }
    }
    let (mut block, mut body) = parted.ok_or_else(never_closed)?;

    // `gray_matter` trims the block and the body. The first key's indentation and the last line's
    // end are put back.
    let blank = &rest[..rest.len() - rest.trim_start().len()];
    block.insert_str(0, blank.rsplit('\n').next().unwrap_or_default());
    if !body.is_empty() && text.ends_with('\n') {
        body.reserve_exact(1);
        body.push('\n');
    }
    let line = line_at(text, text.len() - rest.trim_start().len());
    Ok(Some(Parts { notation, block, line, body: Cow::Owned(body) }))
}

/// The block and the body. None if neither `closer` nor a second `opener` closes the block.
fn part(fenced: &str, opener: &str, closer: &str) -> Option<(String, String)> {
    let mut matter = Matter::<Unparsed>::new();
    matter.delimiter = opener.to_owned();
    matter.close_delimiter = Some(closer.to_owned());
    // This ends the search for an excerpt at the body's first line.
    matter.excerpt_delimiter = Some(String::new());
    let parsed = matter.parse::<()>(fenced).ok()?;
    // An empty block looks the same as none.
    let is_closed = !parsed.matter.is_empty() || {
        let next = fenced.lines().skip(1).map(str::trim_end).find(|line| !line.is_empty());
        next.is_some_and(|line| line == closer || line == opener)
    };
    is_closed.then_some((parsed.matter, parsed.content))
}

/// What the first line says of the front matter: its notation, and the line that usually closes it.
fn opening(opener: &str, rest: &str) -> Option<(Notation, &'static str)> {
    Some(match opener {
        "---" | "---yaml" | "---yml" => (Notation::Yaml, "---"),
        "+++" => (Notation::Toml, "+++"),
        "---toml" => (Notation::Toml, "---"),
        "---json" => (Notation::Json, "---"),
        ";;;" => (Notation::JsonMembers, ";;;"),
        "---js" | "---javascript" | "---node" => (Notation::Script, "---"),
        // Without a key below it, this is a horizontal rule.
        "----" | "-----" if rest.lines().next().and_then(key_and_value).is_some() => {
            (Notation::Yaml, "---")
        }
        _ => return None,
    })
}

/// YAML's own end of a document closes front matter too, and so does a longer line of dashes.
fn odd_closer(text: &str) -> Option<&str> {
    let is_dashes = |line: &str| line.len() > 3 && line.bytes().all(|byte| byte == b'-');
    text.lines().map(str::trim_end).find(|line| *line == "..." || is_dashes(line))
}

/// Whether a line of dashes ends a block, so that the usual fence below it is a rule in the body.
/// It does not if it stands in a quoted text, or if more keys follow it, which may withhold.
fn ends_at(block: &str, dashes: &str) -> bool {
    let below = block.lines().skip_while(|line| line.trim_end() != dashes).skip(1);
    let next = below.map(str::trim).find(|line| !line.is_empty());
    let has_keys = next
        .is_some_and(|line| key_and_value(line).is_some_and(|(_, value)| !value.starts_with("//")));
    !has_keys && yaml::parse_exactly(block, limits::FRONT_MATTER_BYTES).is_err()
}
