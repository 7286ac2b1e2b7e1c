//! Keys and switches, however they are spelled.

use crate::data::Value;

/// A value as yes or no. A mark that has slipped in, as in `true,`, does not matter.
pub(super) fn switch(value: &Value) -> Option<bool> {
    let word = value.text()?.trim_matches(|c: char| c.is_ascii_punctuation() || c == ' ');
    let is_among = |words: [&str; 5]| words.iter().any(|known| known.eq_ignore_ascii_case(word));
    let is_yes = is_among(["true", "yes", "on", "y", "1"]);
    (is_yes || is_among(["false", "no", "off", "n", "0"])).then_some(is_yes)
}

/// A key's letters in lower case, so that `is_draft` and `isDraft` are one name.
pub(super) fn plain_name(key: &str) -> String {
    let mut name = String::new();
    write_plain_name(key, &mut name);
    name
}

pub(super) fn write_plain_name(key: &str, name: &mut String) {
    name.clear();
    name.extend(key.chars().filter(|c| !"-_ ".contains(*c)).map(|c| c.to_ascii_lowercase()));
}
