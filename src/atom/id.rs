//! `atom:id` (RFC 4287 §4.2.6): its syntax and its normal form.

use std::fmt::Write;

use chrono::NaiveDate;
use iri_string::types::IriStr;
use percent_encoding::percent_decode_str;
use unicode_normalization::UnicodeNormalization;

use super::value::{checked_string, refusal};
use crate::diagnostic::{Diagnostic, quoted};

checked_string!(
    /// A permanent identifier: an absolute IRI, compared character by character.
    ///
    /// ```
    /// let id: atomgen::atom::Id = "HTTP://Example.org:80/%7eada".parse()?;
    /// assert_eq!(id.normalized().as_str(), "http://example.org/~ada");
    /// assert_ne!(id, id.normalized());
    /// # Ok::<(), atomgen::Diagnostic>(())
    /// ```
    Id,
    |text| IriStr::new(text).is_ok(),
    |text| refusal("bad-id", text, "an absolute IRI, as an id must be", "write one like `tag:example.org,2024-06-05:/news/`, without white space")
);

/// Schemes with a default port. For all of them an empty path means `/`.
const DEFAULT_PORTS: [(&str, &str); 6] = [
    ("http", "80"),
    ("https", "443"),
    ("ws", "80"),
    ("wss", "443"),
    ("ftp", "21"),
    ("gemini", "1965"),
];

impl Id {
    /// The id after the ten rules of RFC 4287 §4.2.6. This is for making new ids: one that has
    /// been published must not change.
    pub fn normalized(&self) -> Id {
        if is_plainly_normal(&self.0) {
            return self.clone();
        }
        // A step can give an earlier one more to do: `%65` and a combining accent, say.
        let mut id = self.clone();
        while let Some(next) =
            normalize_once(&id.0).filter(|next| *next != id.0).and_then(|next| next.parse().ok())
        {
            id = next;
        }
        id
    }

    /// The warning for an id that is not in normal form.
    pub(crate) fn abnormality(&self) -> Option<Diagnostic> {
        let normal = self.normalized();
        (normal != *self).then(|| {
            let message = format!(
                "the id {} is not in normal form, which is {}",
                quoted(&self.0),
                quoted(&normal.0)
            );
            Diagnostic::warning("id-not-normal", message)
                .with_section("RFC 4287 §4.2.6")
                .with_help("keep it if it has been published; otherwise use the normal form")
        })
    }

    /// What its own scheme has against it, if it is a `tag:` or `urn:uuid:` id.
    pub(crate) fn scheme_fault(&self) -> Option<Diagnostic> {
        if self
            .0
            .strip_prefix("urn:uuid:")
            .is_some_and(|uuid| uuid.len() != 36 || uuid::Uuid::try_parse(uuid).is_err())
        {
            let warning = Diagnostic::warning(
                "bad-uuid",
                format!("the id {} holds no UUID", quoted(&self.0)),
            );
            return Some(
                warning
                    .with_section("RFC 4122 §3")
                    .with_help("keep it if it has been published; otherwise correct it"),
            );
        }
        let (_, rest) =
            self.0.split_once(':').filter(|(scheme, _)| scheme.eq_ignore_ascii_case("tag"))?;
        let entity = rest
            .split_once(',')
            .and_then(|(authority, rest)| Some((authority, rest.split_once(':')?.0)));
        let (fault, what): (fn(&'static str, String) -> Diagnostic, _) = match entity {
            Some((authority, date)) if !authority.is_empty() && is_tag_date(date) => {
                // §2.1 reserves other forms of authority, and forbids rejecting a tag for one.
                if is_tag_authority(authority) {
                    return None;
                }
                (
                    Diagnostic::warning,
                    "has an authority that is no lower-case domain name or e-mail address",
                )
            }
            _ => (Diagnostic::error, "lacks the authority or the date of a tag"),
        };
        let diagnostic = fault("bad-tag-id", format!("the id {} {what}", quoted(&self.0)));
        Some(
            diagnostic
                .with_section("RFC 4151 §2.1")
                .with_help("the form is `tag:example.org,2024-06-05:name`"),
        )
    }
}

/// RFC 4151 §2.1, in the lower case that it recommends.
pub(crate) fn is_tag_authority(authority: &str) -> bool {
    let is_label = |label: &str| {
        let inner_hyphens = label.trim_matches('-') == label;
        !label.is_empty()
            && inner_hyphens
            && label.bytes().all(|b| matches!(b, b'a'..=b'z' | b'0'..=b'9' | b'-'))
    };
    let (user, domain) = authority.split_once('@').unwrap_or(("a", authority));
    !user.is_empty()
        && user.chars().all(|c| c.is_ascii_alphanumeric() || "-._".contains(c))
        && domain.split('.').all(is_label)
}

fn is_tag_date(date: &str) -> bool {
    let parts: Vec<_> = date.split('-').collect();
    let shaped = parts.len() <= 3
        && parts
            .iter()
            .zip([4, 2, 2])
            .all(|(part, width)| part.len() == width && part.bytes().all(|b| b.is_ascii_digit()));
    let number =
        |index: usize| parts.get(index).and_then(|part| part.parse::<u16>().ok()).unwrap_or(1);
    shaped
        && NaiveDate::from_ymd_opt(number(0).into(), number(1).into(), number(2).into()).is_some()
}

/// Most ids have no character that any rule is about.
fn is_plainly_normal(id: &str) -> bool {
    let rest = id
        .strip_prefix("tag:")
        .filter(|rest| !rest.starts_with('/'))
        .or(id.strip_prefix("https://").filter(|rest| rest.contains('/') && !rest.contains(':')));
    rest.is_some_and(|rest| {
        rest.bytes().all(
            |b| matches!(b, b'a'..=b'z' | b'0'..=b'9' | b'-' | b'_' | b'.' | b',' | b':' | b'/'),
        ) && !rest.contains("/.")
    })
}

fn normalize_once(id: &str) -> Option<String> {
    let iri = IriStr::new(id).ok()?;
    let scheme = iri.scheme_str().to_ascii_lowercase();
    let default_port =
        DEFAULT_PORTS.iter().find(|(name, _)| *name == scheme).map(|(_, port)| *port);
    let mut out = format!("{scheme}:");
    let mut path = without_dot_segments(&normalize_text(iri.path_str()));
    if let Some(authority) = iri.authority_components() {
        out.push_str("//");
        if let Some(user) = authority.userinfo().filter(|user| !user.is_empty()) {
            out += &(normalize_text(user) + "@");
        }
        // The second pass restores the upper case of escapes.
        let host = normalize_text(&normalize_text(authority.host()).to_lowercase());
        if !(scheme == "file" && host == "localhost") {
            out.push_str(&host);
        }
        if let Some(port) = authority
            .port()
            .filter(|port| !port.is_empty() && Some(port.trim_start_matches('0')) != default_port)
        {
            out += &format!(":{port}");
        }
        if path.is_empty() && default_port.is_some() {
            path.push('/');
        }
    } else if path.starts_with("//") {
        // Without this the path would read as an authority.
        out.push_str("/.");
    }
    out.push_str(&path);
    for (mark, part) in [("?", iri.query_str()), ("#", iri.fragment_str())] {
        out.extend(part.map(|part| format!("{mark}{}", normalize_text(part))));
    }
    Some(out)
}

/// Decodes needless escapes, upper-cases the others, and applies NFC to escaped and plain text.
fn normalize_text(mut text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    while !text.is_empty() {
        let (plain, rest) = text.split_at(text.find('%').unwrap_or(text.len()));
        if plain.is_ascii() {
            out.push_str(plain)
        } else {
            out.extend(plain.nfc())
        }
        let length = rest.as_bytes().chunks(3).take_while(|escape| escape[0] == b'%').count() * 3;
        let (escapes, rest) = rest.split_at(length.min(rest.len()));
        let bytes: Vec<u8> = percent_decode_str(escapes).collect();
        let bytes = String::from_utf8(bytes).map_or_else(
            |error| error.into_bytes(),
            |text| text.nfc().collect::<String>().into_bytes(),
        );
        for byte in bytes {
            if byte.is_ascii_alphanumeric() || b"-._~".contains(&byte) {
                out.push(char::from(byte));
            } else {
                let _ = write!(out, "%{byte:02X}");
            }
        }
        text = rest;
    }
    out
}

/// RFC 3986 §5.2.4. What precedes the first slash stays, so a tag keeps its authority and date.
pub(crate) fn without_dot_segments(path: &str) -> String {
    let mut segments = path.split('/').peekable();
    let mut kept: Vec<&str> = segments.next().into_iter().collect();
    while let Some(segment) = segments.next() {
        if segment == ".." && kept.len() > 1 {
            kept.pop();
        }
        match segment {
            "." | ".." if segments.peek().is_none() => kept.push(""),
            "." | ".." => {}
            _ => kept.push(segment),
        }
    }
    kept.join("/")
}

#[cfg(test)]
mod tests {
    use super::Id;

    #[track_caller]
    fn normalizes(given: &str, normal: &str) {
        assert_eq!(given.parse::<Id>().unwrap().normalized().as_str(), normal);
    }

    #[test]
    fn scheme_is_lower_case() {
        normalizes("HTTP://example.org/A", "http://example.org/A");
    }

    #[test]
    fn host_is_lower_case() {
        normalizes("http://Ada@EXAMPLE.%4Frg/A", "http://Ada@example.org/A");
    }

    #[test]
    fn only_essential_escapes_stay() {
        normalizes("http://example.org/%7E%61%2F%20", "http://example.org/~a%2F%20");
    }

    #[test]
    fn escapes_are_upper_case() {
        normalizes("http://example.org/caf%c3%a9?%ff", "http://example.org/caf%C3%A9?%FF");
    }

    #[test]
    fn dot_segments_go() {
        normalizes("http://example.org/a/./b/%2e%2e/../../c/.", "http://example.org/c/");
        normalizes("tag:example.org,2024:/a/../../b", "tag:example.org,2024:/b");
    }

    #[test]
    fn default_authority_is_empty() {
        normalizes("file://localhost/a", "file:///a");
    }

    #[test]
    fn empty_path_is_a_slash() {
        normalizes("https://example.org?q", "https://example.org/?q");
        normalizes("other://example.org", "other://example.org");
    }

    #[test]
    fn default_port_goes() {
        normalizes("https://example.org:443/", "https://example.org/");
        normalizes("http://example.org:/", "http://example.org/");
        normalizes("http://example.org:443/", "http://example.org:443/");
    }

    #[test]
    fn empty_query_and_fragment_stay() {
        normalizes("http://example.org/?#", "http://example.org/?#");
    }

    #[test]
    fn characters_are_composed() {
        normalizes("http://example.org/cafe\u{301}", "http://example.org/café");
    }

    #[test]
    fn normalization_is_idempotent() {
        let starts =
            ["http://", "https://a", "tag:", "HTTPS://A", "tag:a,2020:", "x:", "file://LOCALHOST"];
        let pieces = [
            "/", ".", "..", "%2e", "%65", "\u{301}", "%cc%81", "É", "İ", ":80", "?", "#", "@",
            "%25", "4", "\u{212a}", "\u{37e}",
        ];
        let mut rng = fastrand::Rng::with_seed(4287);
        let mut tried = 0;
        for _ in 0..5000 {
            let tail: String = (0..rng.usize(..8)).map(|_| rng.choice(pieces).unwrap()).collect();
            let Ok(id) = format!("{}{tail}", rng.choice(starts).unwrap()).parse::<Id>() else {
                continue;
            };
            assert!(
                !super::is_plainly_normal(id.as_str())
                    || super::normalize_once(id.as_str()).as_deref() == Some(id.as_str()),
                "{id}"
            );
            let normal = id.normalized();
            assert_eq!(normal.normalized(), normal, "from {id}");
            assert!(!normal.as_str().contains("%2e"), "{id} gave {normal}");
            tried += 1;
        }
        assert!(tried > 2000);
    }
}
