//! The kinds of value that a setting takes.

use super::spelling::{nearest, unknown_keys};
use crate::atom::{Iri, LanguageTag, is_tag_authority, scheme_of};
use crate::data::{Value, path, pattern};
use crate::diagnostic::{Diagnostic, quoted};
use crate::pages::Selector;

pub(super) type Parsed<T> = Result<T, Diagnostic>;

pub(crate) fn bad_value(message: impl Into<String>, help: impl Into<String>) -> Diagnostic {
    Diagnostic::error("bad-value", message).with_help(help)
}

pub(crate) fn text(value: &Value) -> Parsed<&str> {
    value.text().ok_or_else(|| {
        bad_value("this is a list or a table, where text is expected", "write one value in quotes")
    })
}

pub(super) fn flag(value: &Value) -> Parsed<bool> {
    value.flag().ok_or_else(|| bad_value("this is neither `true` nor `false`", "write one of them"))
}

pub(crate) fn choice<T: Copy>(value: &Value, choices: &[(&str, T)]) -> Parsed<T> {
    let typed = text(value)?;
    let names: Vec<_> = choices.iter().map(|(name, _)| *name).collect();
    if let Some((_, choice)) = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(typed)) {
        return Ok(*choice);
    }
    let help = match nearest(typed, &names) {
        Some(name) => format!("did you mean `{name}`?"),
        None => "choose one of those".into(),
    };
    Err(bad_value(format!("{} is not one of {}", quoted(typed), names.join(", ")), help))
}

/// A number of entries. `all` is the largest there is.
pub(crate) fn limit(typed: &str) -> Parsed<usize> {
    if typed.eq_ignore_ascii_case("all") {
        return Ok(usize::MAX);
    }
    typed.parse().ok().filter(|&count| count > 0).ok_or_else(|| {
        let message = format!("{} is not a number of entries", quoted(typed));
        bad_value(message, "write a number from 1 up, or \"all\"")
    })
}

/// An absolute address with an ASCII host.
pub(crate) fn address(typed: &str) -> Parsed<Iri> {
    let refusal = || {
        let fault =
            Diagnostic::error("bad-url", format!("{} is not an absolute URL", quoted(typed)));
        fault.with_help("write the scheme and the host too, like `https://example.org/blog`")
    };
    let url = Iri::repaired(typed).filter(Iri::is_absolute).ok_or_else(refusal)?;
    let host = url.host().ok_or_else(refusal)?;
    let ascii = if host.starts_with('[') {
        host.to_owned()
    } else {
        idna::domain_to_ascii(host).map_err(|_| refusal())?
    };
    let scheme = scheme_of(url.as_str()).unwrap_or_default();
    let authority = url.origin()[scheme.len()..].replacen(host, &ascii, 1);
    format!("{}{authority}{}", scheme.to_ascii_lowercase(), url.after_origin()).parse()
}

/// The address of a web page, or its path below the base URL.
pub(crate) fn page_address(typed: &str) -> Parsed<Iri> {
    let is_web = |url: &Iri| matches!(scheme_of(url.as_str()), None | Some("http" | "https"));
    let relative = typed.strip_prefix('/').filter(|rest| !rest.starts_with('/'));
    Iri::repaired(relative.unwrap_or(typed)).filter(is_web).ok_or_else(|| {
        let help = "write a URL, or a path below the base URL like `tags/tides/`";
        bad_value(format!("{} is not the address of a page", quoted(typed)), help)
    })
}

/// The query of an address without its `?`, escaped as an address needs it. None if it is empty.
pub(super) fn query(value: &Value) -> Parsed<Option<String>> {
    let typed = text(value)?.trim_start_matches(['?', '&']);
    let escaped = Iri::repaired(&format!("?{typed}")).filter(|_| !typed.contains(['#', '{']));
    let escaped = escaped.ok_or_else(|| {
        let help = "write one like `utm_source=feed&utm_medium=rss`, without `#` or placeholders";
        bad_value(format!("{} is not the query of an address", quoted(typed)), help)
    })?;
    Ok((!typed.is_empty()).then(|| escaped.as_str()[1..].to_owned()))
}

/// Whether an address leads to the machine that it is opened on.
pub(crate) fn is_local(url: &Iri) -> bool {
    matches!(url.host(), Some("localhost" | "127.0.0.1" | "0.0.0.0" | "[::1]"))
}

/// The address of a folder, which ends in a slash.
pub(crate) fn base_url(typed: &str) -> Parsed<Iri> {
    let url = address(typed)?;
    if url.after_origin().contains(['?', '#']) {
        let fault = Diagnostic::error(
            "bad-url",
            format!("the base URL {} has a query or a fragment", quoted(typed)),
        );
        return Err(fault.with_help("give the folder that the site is served from"));
    }
    let folders: String = url
        .after_origin()
        .split('/')
        .filter(|name| !name.is_empty())
        .map(|name| format!("{name}/"))
        .collect();
    format!("{}{}", url.origin(), crate::atom::without_dot_segments(&format!("/{folders}"))).parse()
}

/// A language tag, or a locale such as `en_US.UTF-8`.
pub(crate) fn language(value: &Value) -> Parsed<LanguageTag> {
    let typed = text(value)?;
    let without_encoding = typed.split('.').next().unwrap_or(typed);
    typed.parse().or_else(|fault| without_encoding.replace('_', "-").parse().map_err(|_| fault))
}

pub(super) fn timezone(value: &Value) -> Parsed<chrono_tz::Tz> {
    let typed = text(value)?;
    chrono_tz::Tz::from_str_insensitive(typed).map_err(|_| {
        let names: Vec<_> =
            chrono_tz::TZ_VARIANTS.iter().map(|zone| zone.name().to_lowercase()).collect();
        let near = nearest(typed, &names.iter().map(String::as_str).collect::<Vec<_>>())
            .and_then(|name| chrono_tz::Tz::from_str_insensitive(name).ok());
        let help = format!(
            "write an IANA name, like `{}`",
            near.map_or("Europe/Berlin", |zone| zone.name())
        );
        bad_value(format!("{} is not a time zone", quoted(typed)), help)
    })
}

pub(super) fn authority(value: &Value) -> Parsed<String> {
    let typed = text(value)?;
    let (user, domain) = typed.split_at(typed.find('@').map_or(0, |at| at + 1));
    let ascii = idna::domain_to_ascii(domain).ok().map(|domain| format!("{user}{domain}"));
    ascii.filter(|name| is_tag_authority(name)).ok_or_else(|| {
        let message = format!("{} is not a domain name or an e-mail address", quoted(typed));
        bad_value(message, "write one like `example.org`, without scheme or port")
            .with_section("RFC 4151 §2.1")
    })
}

pub(super) fn texts(value: &Value) -> Parsed<Vec<String>> {
    value.items().iter().map(|item| Ok(text(item)?.replace('\\', "/"))).collect()
}

/// A path that stays below the folder that it starts from.
pub(super) fn inner_path(typed: &str, outer: &str) -> Parsed<String> {
    let inner = path::follow("", &typed.replace('\\', "/"))
        .filter(|_| !std::path::Path::new(typed).has_root());
    inner.ok_or_else(|| {
        bad_value(
            format!("{} leads out of {outer}", quoted(typed)),
            format!("write a path that is relative to {outer}"),
        )
    })
}

/// A pattern with no placeholders but these.
pub(super) fn pattern(value: &Value, known: &[&str]) -> Parsed<String> {
    let typed = text(value)?;
    let listed = || known.iter().map(|name| format!("{{{name}}}")).collect::<Vec<_>>().join(", ");
    if let Err(name) = pattern::fill_braces(typed, |name| known.contains(&name).then(String::new)) {
        return Err(bad_value(
            format!("{} is not a placeholder here", quoted(&name)),
            format!("use {}", listed()),
        ));
    }
    if !typed.contains('{') {
        return Err(bad_value(
            format!("{} has no placeholder, so it would be the same for all", quoted(typed)),
            format!("use {}", listed()),
        ));
    }
    Ok(typed.to_owned())
}

/// The faults of what should be a table with no keys but these.
pub(super) fn table(value: &Value, known: &[&str]) -> Vec<Diagnostic> {
    if !value.is_map() {
        let fault = bad_value("this is not a table", "write it as a `[table]` with keys below");
        return vec![fault.at_line(value.line)];
    }
    unknown_keys(value, known).collect()
}

pub(super) fn selector(value: &Value) -> Parsed<Selector> {
    // The selector's parser is recursive.
    const MOST_BRACKETS: usize = 32;
    let typed = text(value)?;
    let parsed = (typed.matches('(').count() <= MOST_BRACKETS).then(|| Selector::parse(typed).ok());
    parsed.flatten().ok_or_else(|| {
        let help = "write one like `.post-content` or `main > article`";
        bad_value(format!("{} is not a CSS selector", quoted(typed)), help)
    })
}
