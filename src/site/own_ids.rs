//! The ids that a post's front matter gives it.

use super::settings::IdKey;
use crate::atom::xml::is_forbidden;
use crate::atom::{Id, scheme_of};
use crate::data::Value;
use crate::diagnostic::Diagnostic;

/// The post's id, with its line. The keys that are `ignored` give none.
pub(super) fn own_id(front: &Value, ignored: &[IdKey]) -> Result<Option<(Id, u32)>, Diagnostic> {
    if let Some((text, line)) = text_at(front, IdKey::Id, ignored) {
        match Id::parse_usable(text) {
            Ok(id) => return Ok(Some((id, line))),
            Err(fault) if is_meant_as_id(text) => return Err(fault.at_line(line)),
            // Generators have an `id` of their own, such as `intro`.
            Err(_) => {}
        }
    }
    let guid = text_at(front, IdKey::Guid, ignored);
    Ok(guid.and_then(|(text, line)| Some((Id::parse_usable(text).ok()?, line))))
}

/// The post's guid with its line, if that cannot be an Atom id.
pub(super) fn own_guid(front: &Value, ignored: &[IdKey]) -> Option<(String, u32)> {
    let guid = text_at(front, IdKey::Guid, ignored);
    let (text, line) = guid.filter(|(text, _)| Id::parse_usable(text).is_err())?;
    // XML cannot hold these, and every format is to have the same guid.
    let text = text.replace(is_forbidden, "");
    (!text.is_empty()).then_some((text, line))
}

fn text_at<'a>(front: &'a Value, key: IdKey, ignored: &[IdKey]) -> Option<(&'a str, u32)> {
    let value = front.get(key.name()).filter(|_| !ignored.contains(&key))?;
    Some((value.text()?, value.line))
}

/// With one of these schemes a value was meant as the entry's id, so ignoring it would be a loss.
fn is_meant_as_id(text: &str) -> bool {
    let scheme = scheme_of(text).unwrap_or_default();
    ["tag", "urn", "http", "https"].iter().any(|known| known.eq_ignore_ascii_case(scheme))
}
