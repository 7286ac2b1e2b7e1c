//! Keeps from the YAML parser what it cannot take although JavaScript's generators can.

use std::sync::LazyLock;

use libyaml_safer::Error;
use regex_lite::{Captures, Regex};

/// A character that the parser must not see is moved this far up, into a plane for private use.
const MASK_OFFSET: u32 = 0x10_0000;

/// It matches an escaped backslash too, so that a `u` after one is not taken for an escape.
static SURROGATE_PAIR: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"(?i)\\\\|\\ud[89ab]\w\w\\ud[c-f]\w\w").expect("a valid pattern"));

/// A text as the parser can take it, and whether any character is masked in it. The parser refuses
/// some characters that XML allows, and counts others as the ends of lines. It panics at a comma
/// after a tag, as in `[!important, css]`, and at a last line that has no end.
pub(super) fn mask(text: &str) -> (String, bool) {
    let mut masked = String::with_capacity(text.len() + 1);
    for word in text.split_inclusive([' ', '\t', '\n']) {
        let last_comma = word.rfind(',').unwrap_or(0);
        masked.extend(word.char_indices().map(|(at, c)| {
            let is_masked = if c == '!' { at < last_comma } else { needs_mask(c) };
            if is_masked { char::from_u32(c as u32 + MASK_OFFSET).unwrap_or(c) } else { c }
        }));
    }
    let is_masked = masked.len() != text.len();
    if !masked.ends_with('\n') {
        masked.push('\n');
    }
    (masked, is_masked)
}

fn needs_mask(c: char) -> bool {
    matches!(c, '\u{7f}'..='\u{9f}' | '\u{2028}' | '\u{2029}' | '\u{feff}')
}

pub(super) fn unmask(text: &str) -> String {
    let original = |c: char| char::from_u32((c as u32).checked_sub(MASK_OFFSET)?);
    text.chars().map(|c| original(c).filter(|&c| c == '!' || needs_mask(c)).unwrap_or(c)).collect()
}

/// The text with what the parser has stopped at spelled so that it can go on, if that is possible:
/// the escapes of a surrogate pair, or an anchor's name that is not all ASCII letters and digits.
pub(super) fn respelled(text: &str, error: &Error) -> Option<String> {
    if error.problem().contains("Unicode character escape") {
        return Some(SURROGATE_PAIR.replace_all(text, decode_pair).into_owned())
            .filter(|new| new != text);
    }
    error.context().filter(|context| context.ends_with("anchor") || context.ends_with("alias"))?;
    let start = usize::try_from(error.context_mark()?.index).ok()? + 1;
    let name = text
        .get(start..)?
        .split(|c: char| c.is_ascii_whitespace() || ",[]{}".contains(c))
        .next()?;
    let hash = xxhash_rust::xxh3::xxh3_64(name.as_bytes());
    (!name.is_empty()).then(|| format!("{}{hash:x}{}", &text[..start], &text[start + name.len()..]))
}

fn decode_pair(found: &Captures<'_>) -> String {
    let escapes = &found[0];
    match serde_json::from_str::<String>(&format!("\"{escapes}\"")) {
        Ok(decoded) if decoded != "\\" => decoded,
        _ => escapes.to_owned(),
    }
}
