//! Zola's shortcodes, `{{ name(a="b") }}`, and the components that follow them,
//! `{{ <name a="b" /> }}`.

use std::ops::Range;

use crate::markup::Warnings;
use crate::markup::code::Code;
use crate::markup::rewrite::{Rewritten, has};
use crate::site::PostContext;
use crate::templates::braces::{DELIMITERS, spans};
use crate::templates::call::{Call, Token, expand_all, literal_arguments};

pub(super) fn expand(
    text: &str,
    context: &PostContext<'_>,
    warnings: &mut Warnings<'_>,
) -> Rewritten {
    if !has(text, "{{") && !has(text, "{%") {
        return Ok(None);
    }
    expand_all(tokens(text), warnings, |call, warnings| {
        call.expand(&context.site.settings.shortcodes, warnings, |_| built_in(call, context))
    })
}

fn built_in(call: &Call<'_>, context: &PostContext<'_>) -> Option<String> {
    let site = context.site;
    match call.name {
        "get_url" => {
            let path = call.get(&["path"])?;
            Some(if path.starts_with("@/") { path.to_owned() } else { site.url(path).into() })
        }
        "config.base_url" => Some(site.settings.base_url.as_str().trim_end_matches('/').to_owned()),
        _ => None,
    }
}

fn tokens(text: &str) -> Vec<Token<'_>> {
    let code = Code::fenced(text);
    let mut tokens = Vec::new();
    let mut done = 0;
    let mut is_raw = false;
    for (kind, Range { start, end }) in spans(text) {
        if start < done {
            continue;
        }
        let (open, close) = DELIMITERS[kind];
        let is_statement = open == "{%";
        let start = start + last_opener(&text[start..end], open);
        let Some(inside) = text.get(start + open.len()..end) else { continue };
        let after = end + close.len();
        let words = inside.trim_matches('-').trim();
        let raw_switch = if is_raw { "endraw" } else { "raw" };
        let escaped = inside.strip_prefix("/*").and_then(|rest| rest.strip_suffix("*/"));
        let found = if is_statement && words == raw_switch {
            is_raw = !is_raw;
            Some(Token::Text("".into()))
        } else if is_raw {
            None
        } else if let Some(shown) = escaped {
            Some(Token::Text(format!("{open}{shown}{close}").into()))
        } else if code.holds(start) {
            None
        } else {
            token(words, is_statement, &text[start..after])
        };
        if let Some(token) = found {
            tokens.extend([Token::Text(text[done..start].into()), token]);
            done = after;
        }
    }
    tokens.push(Token::Text(text[done..].into()));
    tokens
}

/// An opener that is only text must not hide a real one after it. An escaped call is taken whole.
fn last_opener(span: &str, open: &str) -> usize {
    let is_escaped = span[open.len()..].starts_with("/*");
    if is_escaped { 0 } else { span.rfind(open).unwrap_or(0) }
}

/// None for what Zola prints as it is.
fn token<'a>(words: &'a str, has_body: bool, source: &'a str) -> Option<Token<'a>> {
    let call = |name: &'a str, arguments: &str| Call {
        name: name.trim(),
        arguments: literal_arguments(arguments, true),
        inner: None,
        source,
    };
    if let Some(tag) = words.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')) {
        let (name, arguments) = tag.split_once(char::is_whitespace).unwrap_or((tag, ""));
        return Some(match name.strip_prefix('/') {
            Some(name) => Token::Close(name),
            None if has_body => Token::Open(name, call(name, arguments)),
            None => {
                Token::Single(call(name.trim_end_matches('/'), arguments.trim_end_matches('/')))
            }
        });
    }
    let function = words.strip_suffix(')').and_then(|words| words.split_once('('));
    let is_name = |name: &str| name.trim().chars().all(|c| c.is_alphanumeric() || c == '_');
    match function.filter(|(name, _)| is_name(name)) {
        Some((name, arguments)) if has_body => Some(Token::Open("end", call(name, arguments))),
        Some((name, arguments)) => Some(Token::Single(call(name, arguments))),
        None if has_body && words.starts_with("end") => Some(Token::Close(words)),
        None if has_body || words.contains('.') => {
            let name = words.split(' ').next().unwrap_or(words);
            Some(Token::Single(call(name, "")))
        }
        None => None,
    }
}
