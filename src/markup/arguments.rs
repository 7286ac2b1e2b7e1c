//! The arguments of a shortcode, tag or attribute list: `a "b c" d=e f={g}`.

/// What can open a value that holds spaces.
const QUOTES: [char; 4] = ['"', '\'', '`', '{'];

/// One argument as written.
pub(crate) struct Argument<'a> {
    /// Empty for a positional argument.
    pub name: &'a str,
    pub value: String,
    /// The quote or brace around the value.
    pub quote: Option<char>,
}

/// Spaces part the arguments. With `commas`, those do too.
pub(crate) fn arguments(mut rest: &str, commas: bool) -> Vec<Argument<'_>> {
    let is_separator = |c: char| c.is_whitespace() || (commas && c == ',');
    let mut found = Vec::new();
    loop {
        let (name, text) = split_name(rest.trim_start_matches(is_separator));
        let Some(first) = text.chars().next() else { return found };
        if let Some(length) = enclosed(text) {
            let value = text[1..length - 1].replace("\\\"", "\"");
            found.push(Argument { name, value, quote: Some(first) });
            rest = &text[length..];
            continue;
        }
        let length = text.find(is_separator).unwrap_or(text.len()).max(first.len_utf8());
        found.push(Argument { name, value: text[..length].to_owned(), quote: None });
        // A quote that is never closed ends the list, or each later one would search anew.
        if QUOTES.contains(&first) {
            return found;
        }
        rest = &text[length..];
    }
}

/// The name before an `=` and the text after it, or else no name and the whole text.
fn split_name(text: &str) -> (&str, &str) {
    let after_name = text.trim_start_matches(|c: char| c.is_alphanumeric() || "_-:".contains(c));
    let name = &text[..text.len() - after_name.len()];
    match after_name.trim_start().strip_prefix('=') {
        Some(value) if !name.is_empty() => (name, value.trim_start()),
        _ => ("", text),
    }
}

/// The length of the quoted string or pair of braces that a text starts with.
pub(crate) fn enclosed(text: &str) -> Option<usize> {
    if !text.starts_with(QUOTES) {
        return None;
    }
    let opener = text.as_bytes()[0];
    let mut depth = 1;
    let mut is_escaped = false;
    for (at, byte) in text.bytes().enumerate().skip(1) {
        match (opener, byte) {
            _ if is_escaped => is_escaped = false,
            (b'"', b'\\') => is_escaped = true,
            (b'{', b'{') => depth += 1,
            (b'{', b'}') => depth -= 1,
            _ if byte == opener => depth = 0,
            _ => {}
        }
        if depth == 0 {
            return Some(at + 1);
        }
    }
    None
}

/// Names and values, none of which is read as a variable.
pub(crate) fn literal_arguments(text: &str, commas: bool) -> Vec<(String, String)> {
    arguments(text, commas)
        .into_iter()
        .map(|argument| (argument.name.to_owned(), argument.value))
        .collect()
}
