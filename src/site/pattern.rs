//! Patterns with placeholders, such as `/{year}/{slug}/` or a generator's `/:year/:title/`.

use crate::diagnostic::{Diagnostic, quoted};

/// Replaces each `{name}`. The error is the name that `value` did not know.
pub(crate) fn fill_braces(
    pattern: &str,
    mut value: impl FnMut(&str) -> Option<String>,
) -> Result<String, String> {
    let mut out = String::with_capacity(pattern.len() + 32);
    let mut rest = pattern;
    while let Some((before, after)) = rest.split_once('{') {
        let (name, after) = after.split_once('}').ok_or_else(|| format!("{{{after}"))?;
        out.push_str(before);
        out.push_str(&value(name).ok_or_else(|| format!("{{{name}}}"))?);
        rest = after;
    }
    Ok(out + rest)
}

/// Replaces each `:name`. An underscore may also part two placeholders, as in `:year_:month`.
pub(crate) fn fill_colons(
    pattern: &str,
    mut value: impl FnMut(&str) -> Option<String>,
) -> Result<String, String> {
    let mut pieces = pattern.split(':');
    let mut out = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let word = &piece
            [..piece.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(piece.len())];
        let with_slice = piece[word.len()..]
            .starts_with('[')
            .then(|| piece.find(']'))
            .flatten()
            .map(|end| &piece[..=end]);
        let mut names = with_slice.into_iter().chain([word, word.trim_end_matches('_')]);
        match names.find_map(|name| Some((name, value(name)?))) {
            Some((name, value)) => out += &(value + &piece[name.len()..]),
            None if word.is_empty() => out += &format!(":{piece}"),
            None => return Err(format!(":{word}")),
        }
    }
    Ok(out)
}

/// For a placeholder of a generator's that cannot be filled in.
pub(crate) fn unknown_placeholder(name: String) -> Diagnostic {
    Diagnostic::error(
        "bad-permalink",
        format!("cannot fill in {} in this post's permalink", quoted(&name)),
    )
    .with_help("give the post the value that it stands for, or set `permalink` in atomgen.toml")
}
