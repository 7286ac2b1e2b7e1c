//! IRIs (RFC 3987), and the repair of what people type for one.

use std::borrow::Cow;
use std::fmt::Write;

use iri_string::format::ToDedicatedString;
use iri_string::types::{IriReferenceStr, IriStr};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use super::value::{checked_string, refusal};

checked_string!(
    /// An IRI or a relative reference to one.
    Iri,
    |text| IriReferenceStr::new(text).is_ok(),
    |text| {
        let help = "remove white space, and percent-encode characters such as `<`, `|` and `\"`";
        refusal("bad-iri", text, "an IRI", help)
    }
);

/// All but RFC 3986's `pchar` and `/`.
const NOT_IN_PATH: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~')
    .remove(b'!')
    .remove(b'$')
    .remove(b'&')
    .remove(b'\'')
    .remove(b'(')
    .remove(b')')
    .remove(b'*')
    .remove(b'+')
    .remove(b',')
    .remove(b';')
    .remove(b'=')
    .remove(b':')
    .remove(b'@')
    .remove(b'/');

/// A path of plain text as it stands in a URL.
pub(crate) fn encode_path(path: &str) -> Cow<'_, str> {
    utf8_percent_encode(path, NOT_IN_PATH).into()
}

/// The text that a URL's path stands for. Escapes that are not UTF-8 stay as they are.
pub(crate) fn decode_path(path: &str) -> Cow<'_, str> {
    percent_decode_str(path).decode_utf8().unwrap_or(Cow::Borrowed(path))
}

/// The scheme of a reference, if it has one.
pub(crate) fn scheme_of(reference: &str) -> Option<&str> {
    let end = reference
        .bytes()
        .position(|b| !b.is_ascii_alphanumeric() && !matches!(b, b'+' | b'-' | b'.'))?;
    let (scheme, rest) = reference.split_at(end);
    let starts_with_letter = scheme.starts_with(|c: char| c.is_ascii_alphabetic());
    (starts_with_letter && rest.starts_with(':')).then_some(scheme)
}

impl Iri {
    /// Reads a reference as a browser would, and percent-encodes, once, what a URI cannot hold.
    pub(crate) fn repaired(typed: &str) -> Option<Self> {
        let typed = typed.trim_matches(|c: char| c <= ' ');
        let (origin, rest) = typed.split_at(origin_length(typed));
        let mut out = origin.to_owned();
        // RFC 3986 §4.2: a colon in the first segment would read as the end of a scheme.
        let first_delimiter = rest.bytes().find(|b| matches!(b, b':' | b'/' | b'?' | b'#'));
        if origin.is_empty() && first_delimiter == Some(b':') {
            out.push_str("./");
        }
        push_encoded(&mut out, rest);
        let iri = Self(out);
        // Only a scheme or an authority can still be at fault.
        let is_valid = iri.is_rooted() || IriReferenceStr::new(&iri.0).is_ok();
        is_valid.then_some(iri)
    }

    /// Whether it is a path from the root, without scheme or authority.
    fn is_rooted(&self) -> bool {
        self.0.starts_with('/') && !self.0.starts_with("//")
    }

    pub(crate) fn is_absolute(&self) -> bool {
        scheme_of(&self.0).is_some()
    }

    /// RFC 3986 §5.2. Against a relative base the reference stays as it is.
    pub(crate) fn join(&self, reference: &Iri) -> Iri {
        if reference.is_absolute() {
            return reference.clone();
        }
        // The usual case, in which there is nothing to work out.
        let origin = self.origin();
        if reference.is_rooted() && !reference.0.contains("/.") && origin.contains("://") {
            return Self([origin, &reference.0].concat());
        }
        match (IriStr::new(&self.0), IriReferenceStr::new(&reference.0)) {
            (Ok(base), Ok(relative)) => {
                Self(relative.resolve_against(base.to_absolute()).to_dedicated_string().into())
            }
            _ => reference.clone(),
        }
    }

    /// Appends a path of plain text to an address that ends in a slash.
    pub(crate) fn with_path(&self, path: &str) -> Iri {
        let path = encode_path(path.trim_start_matches('/'));
        Self([self.as_str(), &path].concat())
    }

    /// Scheme and authority, such as `https://example.org:8080`.
    pub(crate) fn origin(&self) -> &str {
        &self.0[..origin_length(&self.0)]
    }

    /// Path, query and fragment.
    pub(crate) fn after_origin(&self) -> &str {
        &self.0[origin_length(&self.0)..]
    }

    pub(crate) fn host(&self) -> Option<&str> {
        let authority = IriReferenceStr::new(&self.0).ok()?.authority_components()?;
        Some(authority.host()).filter(|host| !host.is_empty())
    }
}

/// Appends a path, query and fragment, and percent-encodes what may not stand in them.
fn push_encoded(out: &mut String, text: &str) {
    let bytes = text.as_bytes();
    let fragment_start = text.find('#');
    for (at, &byte) in bytes.iter().enumerate() {
        let is_allowed = match byte {
            // A browser drops these.
            b'\t' | b'\n' | b'\r' => continue,
            b'%' => starts_with_escape(&bytes[at..]),
            b'#' => fragment_start == Some(at),
            b'"' | b'<' | b'>' | b'[' | b'\\' | b']' | b'^' | b'`' | b'{' | b'|' | b'}' => false,
            _ => byte.is_ascii_graphic(),
        };
        if is_allowed {
            out.push(char::from(byte));
        } else {
            let _ = write!(out, "%{byte:02X}");
        }
    }
}

fn starts_with_escape(bytes: &[u8]) -> bool {
    matches!(bytes, [b'%', high, low, ..] if high.is_ascii_hexdigit() && low.is_ascii_hexdigit())
}

/// How many bytes the scheme and the authority take.
fn origin_length(reference: &str) -> usize {
    let scheme_length = scheme_of(reference).map_or(0, |scheme| scheme.len() + ":".len());
    let Some(rest) = reference[scheme_length..].strip_prefix("//") else { return scheme_length };
    let authority_length = rest.find(['/', '?', '#']).unwrap_or(rest.len());
    scheme_length + "//".len() + authority_length
}
