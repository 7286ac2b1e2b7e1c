//! Shortcodes that are written `{{< name >}}` or `{{% name %}}`.

use super::call::{Call, Token, literal_arguments};
use crate::markup::code::Code;

const DELIMITERS: [(&str, &str); 2] = [("{{<", ">}}"), ("{{%", "%}}")];

/// Shortcodes inside `code` stay text.
pub(crate) fn tokens<'a>(text: &'a str, code: Option<&Code<'_>>) -> Vec<Token<'a>> {
    let mut tokens = Vec::new();
    let mut done = 0;
    // The closers that were not found. Not searching for them again keeps the time linear.
    let mut missing = Vec::new();
    for start in memchr::memchr_iter(b'{', text.as_bytes()) {
        let rest = &text[start..];
        let Some((open, close)) = DELIMITERS.iter().find(|(open, _)| rest.starts_with(open)) else {
            continue;
        };
        let after_open = &rest[open.len()..];
        // `{{</* name */>}}` shows a shortcode and does not call it.
        let is_escaped = after_open.starts_with("/*");
        let closer = if is_escaped { format!("*/{close}") } else { close.to_string() };
        if start < done || missing.contains(&closer) || code.is_some_and(|code| code.holds(start)) {
            continue;
        }
        let Some((inside, after)) = after_open.split_once(&closer) else {
            missing.push(closer);
            continue;
        };
        tokens.push(Token::Text(text[done..start].into()));
        done = text.len() - after.len();
        tokens.push(match inside.strip_prefix("/*") {
            Some(shown) => Token::Text(format!("{open}{shown}{close}").into()),
            None => shortcode(inside, &text[start..done]),
        });
    }
    tokens.push(Token::Text(text[done..].into()));
    tokens
}

/// `inside` is what stands between the delimiters.
fn shortcode<'a>(inside: &'a str, source: &'a str) -> Token<'a> {
    let inside = inside.trim();
    if let Some(name) = inside.strip_prefix('/') {
        return Token::Close(name.trim());
    }
    let words = inside.trim_end_matches(" /");
    let (name, arguments) = words.split_once(char::is_whitespace).unwrap_or((words, ""));
    let call = Call { name, arguments: literal_arguments(arguments, false), inner: None, source };
    if inside.ends_with(" /") { Token::Single(call) } else { Token::Open(name, call) }
}
