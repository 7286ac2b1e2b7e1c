//! MDX as text and calls of components. Expressions become text on the way.

use std::collections::HashSet;

use super::statements::Imports;
use crate::diagnostic::quoted;
use crate::markup::arguments::{Argument, arguments, enclosed};
use crate::markup::code::Code;
use crate::markup::html::tag::{HtmlTag, NotATag, TagSyntax, tags};
use crate::markup::rewrite::{escape, has};
use crate::markup::widgets::visibility::is_hiding_attribute;
use crate::markup::{MORE_MARKER, Warnings, is_more_marker};
use crate::templates::call::{Call, Token};

pub(super) fn tokens<'a>(
    text: &'a str,
    imports: &Imports<'_>,
    is_mdx: bool,
    warnings: &mut Warnings<'_>,
) -> Vec<Token<'a>> {
    let code = Code::fenced(text);
    let mut lexer = MdxLexer {
        text,
        imports,
        closed_names: closed_names(text),
        // TeX is full of braces.
        are_braces_code: is_mdx && !has(text, "$$"),
        tags_searched: 0,
        has_unclosed_brace: false,
        tokens: Vec::new(),
        done: 0,
    };
    for start in memchr::memchr2_iter(b'<', b'{', text.as_bytes()) {
        let is_escaped = text[..start].ends_with('\\');
        if start < lexer.done || is_escaped || code.holds(start) {
            continue;
        }
        if text[start..].starts_with('<') {
            lexer.tag(start);
        } else {
            lexer.expression(start, warnings);
        }
    }
    lexer.tokens.push(Token::Text(text[lexer.done..].into()));
    lexer.tokens
}

struct MdxLexer<'a, 'i> {
    text: &'a str,
    imports: &'i Imports<'i>,
    /// The names that have an end tag somewhere.
    closed_names: HashSet<&'a str>,
    /// Whether all braces hold expressions, and not only those with a comment or a string.
    are_braces_code: bool,
    /// How far a failed search for a tag's end has run. Not going back keeps the time linear.
    tags_searched: usize,
    /// Whether a search for a closing brace has failed. None follows it, for the same reason.
    has_unclosed_brace: bool,
    tokens: Vec<Token<'a>>,
    /// How much of the text is in `tokens`.
    done: usize,
}

impl<'a> MdxLexer<'a, '_> {
    fn tag(&mut self, start: usize) {
        if start < self.tags_searched {
            return;
        }
        match HtmlTag::read(&self.text[start..], TagSyntax::Jsx) {
            Ok(tag) => {
                let is_closed = self.closed_names.contains(tag.name_as_written());
                if let Some(token) = tag_token(&tag, self.imports, is_closed) {
                    self.push(start, tag.source.len(), token);
                }
            }
            Err(NotATag { length }) => self.tags_searched = start + length,
        }
    }

    fn expression(&mut self, start: usize, warnings: &mut Warnings<'_>) {
        let rest = &self.text[start..];
        let is_comment_or_string = ["{/*", "{'", "{\""].iter().any(|open| rest.starts_with(open));
        let is_heading_id = rest.starts_with("{#");
        let is_expression = is_comment_or_string || (self.are_braces_code && !is_heading_id);
        if !is_expression || self.has_unclosed_brace {
            return;
        }
        match enclosed(rest) {
            Some(length) => {
                let value = evaluate(&rest[..length], self.imports, warnings);
                self.push(start, length, Token::Text(value.into()));
            }
            None => self.has_unclosed_brace = true,
        }
    }

    /// Adds the text before a token, and then the token.
    fn push(&mut self, start: usize, length: usize, token: Token<'a>) {
        self.tokens.push(Token::Text(self.text[self.done..start].into()));
        self.tokens.push(token);
        self.done = start + length;
    }
}

fn closed_names(text: &str) -> HashSet<&str> {
    let end_tags = tags(text, TagSyntax::Jsx).filter(|(_, tag)| tag.is_end());
    end_tags.map(|(_, tag)| tag.name_as_written()).collect()
}

/// None for plain HTML, and for a type such as `<T>`.
fn tag_token<'a>(tag: &HtmlTag<'a>, imports: &Imports<'_>, is_closed: bool) -> Option<Token<'a>> {
    let (source, name, closes_itself) = (tag.source, tag.name_as_written(), tag.closes_itself());
    let is_component = name.starts_with(char::is_uppercase) && (is_closed || closes_itself);
    if tag.is_end() {
        return is_component.then_some(Token::Close(name));
    }
    if !is_component && !source.contains('{') {
        return None;
    }
    let attributes = tag.attributes().trim_end_matches('/');
    let mut arguments = known_attributes(attributes, imports);
    if !is_component {
        if is_hidden(attributes) {
            arguments.push(("hidden".into(), String::new()));
        }
        return Some(Token::Text(html_tag(name, &arguments, closes_itself).into()));
    }
    let call = Call { name, arguments, inner: None, source };
    Some(if closes_itself { Token::Single(call) } else { Token::Open(name, call) })
}

/// Names and values, without the attributes whose expression cannot be evaluated.
fn known_attributes(text: &str, imports: &Imports<'_>) -> Vec<(String, String)> {
    let mut known = Vec::new();
    for Argument { name, value, quote } in arguments(text, false) {
        if quote != Some('{') {
            known.push((name.to_owned(), value));
        } else if let Some(value) = literal(&value, imports) {
            known.push((name.to_owned(), value.to_owned()));
        }
    }
    known
}

/// Whether these attributes hide an element, as `hidden={…}` and `style={{display: 'none'}}` do.
fn is_hidden(attributes: &str) -> bool {
    arguments(attributes, false).iter().any(|Argument { name, value, .. }| match *name {
        "" => value == "hidden",
        "hidden" => value.trim() != "false" && is_hiding_attribute(name, value),
        _ => is_hiding_attribute(name, &value.replace(['{', '}', '"', '\''], "").replace(',', ";")),
    })
}

fn html_tag(name: &str, attributes: &[(String, String)], closes_itself: bool) -> String {
    let mut tag = format!("<{name}");
    for (name, value) in attributes {
        if !name.is_empty() {
            tag += &format!(" {name}=\"{}\"", escape(value));
        }
    }
    tag.push_str(if closes_itself { "/>" } else { ">" });
    tag
}

/// The text of a string, a number, an imported file or a `require`.
fn literal<'a>(expression: &'a str, imports: &Imports<'a>) -> Option<&'a str> {
    let expression = expression.trim().trim_end_matches(".default").trim_end_matches(".src");
    let inner = ["require(", "useBaseUrl("]
        .iter()
        .find_map(|call| expression.strip_prefix(call)?.strip_suffix(')'))
        .unwrap_or(expression);
    let is_string = inner.starts_with(['"', '\'', '`'])
        && enclosed(inner) == Some(inner.len())
        && !inner.contains("${");
    if is_string {
        Some(&inner[1..inner.len() - 1])
    } else if inner.parse::<u32>().is_ok() {
        Some(inner)
    } else {
        imports.get(inner).copied()
    }
}

/// What stands in the place of `{…}`.
fn evaluate(source: &str, imports: &Imports<'_>, warnings: &mut Warnings<'_>) -> String {
    let inner = source[1..source.len() - 1].trim();
    if let Some(comment) = inner.strip_prefix("/*") {
        let is_marker = is_more_marker(comment.trim_end_matches("*/"));
        return if is_marker { MORE_MARKER.into() } else { String::new() };
    }
    if let Some(text) = literal(inner, imports) {
        return escape(text);
    }
    let message = format!("cannot evaluate {}, so it is left out", quoted(source));
    warnings.warn(source, "unknown-template", message, "write its result into the post");
    String::new()
}
