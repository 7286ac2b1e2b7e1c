//! A shortcode, tag or component, whatever its syntax, and how calls nest.

use std::borrow::Cow;

use crate::limits;
pub(crate) use crate::markup::arguments::literal_arguments;
use crate::markup::indent::dedented;
use crate::markup::pairs::{Mark, partners};
use crate::markup::rewrite::{MAX_WORK, Rewritten, mark_dropped_value, too_much_work};
use crate::markup::widgets::visibility::is_hiding_attribute;
use crate::markup::{Warnings, too_deep};

/// The `[shortcodes]` setting: names and their HTML patterns.
pub(crate) type Patterns = [(String, String)];

#[derive(Default)]
pub(crate) struct Call<'a> {
    pub name: &'a str,
    /// Those without a name have an empty one.
    pub arguments: Vec<(String, String)>,
    /// The Markdown between its two tags.
    pub inner: Option<String>,
    /// As the author wrote it.
    pub source: &'a str,
}

impl Call<'_> {
    pub fn positional(&self) -> impl Iterator<Item = &str> {
        self.arguments.iter().filter(|(name, _)| name.is_empty()).map(|(_, value)| value.as_str())
    }

    /// The first of these arguments. A number names one by its position, from 0.
    pub fn get(&self, names: &[&str]) -> Option<&str> {
        names.iter().filter_map(|name| self.argument(name)).find(|value| !value.is_empty())
    }

    /// Whether it is given a class or a style that hides what it makes.
    fn is_hidden(&self) -> bool {
        self.arguments.iter().any(|(name, value)| {
            matches!(&**name, "class" | "className" | "style") && is_hiding_attribute(name, value)
        })
    }

    fn argument(&self, wanted: &str) -> Option<&str> {
        if let Ok(position) = wanted.parse() {
            return self.positional().nth(position);
        }
        let (_, value) = self.arguments.iter().find(|(name, _)| name == wanted)?;
        Some(value)
    }
}

/// Markdown that stays Markdown between two HTML tags.
pub(crate) fn spaced(inner: &str) -> String {
    if inner.contains('\n') {
        format!("\n\n{}\n\n", dedented(inner).trim_matches('\n'))
    } else {
        inner.to_owned()
    }
}

/// A stretch of a text that has calls in it.
pub(crate) enum Token<'a> {
    Text(Cow<'a, str>),
    /// A call that may have a closing tag, under the name that closes it.
    Open(&'a str, Call<'a>),
    Single(Call<'a>),
    Close(&'a str),
}

/// A call whose closing tag is still to come.
struct OpenCall<'a> {
    call: Call<'a>,
    /// The index of the token that closes it.
    closer: usize,
    /// Where in the output its inner text starts.
    inner_start: usize,
}

/// Expands the calls among these tokens, inner ones first.
pub(crate) fn expand_all(
    tokens: Vec<Token<'_>>,
    warnings: &mut Warnings<'_>,
    mut expand: impl FnMut(&Call<'_>, &mut Warnings<'_>) -> String,
) -> Rewritten {
    let partners = partners(tokens.iter().map(|token| match token {
        Token::Open(name, _) => Mark::Open(name),
        Token::Close(name) => Mark::Close(name),
        _ => Mark::Other,
    }));
    let mut out = String::new();
    let mut open: Vec<OpenCall<'_>> = Vec::new();
    let mut work = 0;
    for (index, (token, partner)) in tokens.into_iter().zip(partners).enumerate() {
        let complete = match (token, partner) {
            (Token::Text(text), _) => {
                out.push_str(&text);
                continue;
            }
            (Token::Open(_, call), Some(closer)) => {
                if open.len() == limits::NESTING {
                    return Err(warnings.locate(call.source, too_deep("this shortcode")));
                }
                let is_nested = open.last().is_none_or(|outer| closer < outer.closer);
                if is_nested {
                    open.push(OpenCall { call, closer, inner_start: out.len() });
                    continue;
                }
                // It would end after the call around it, so it gets no inner text.
                call
            }
            (Token::Open(_, call), None) | (Token::Single(call), _) => call,
            (Token::Close(_), _) => {
                let Some(closed) = open.pop_if(|last| last.closer == index) else { continue };
                Call { inner: Some(out.split_off(closed.inner_start)), ..closed.call }
            }
        };
        if complete.is_hidden() {
            warnings.note_hidden(complete.source);
            continue;
        }
        let expanded = expand(&complete, warnings);
        if expanded.is_empty() {
            mark_dropped_value(&mut out, warnings);
        }
        out.push_str(&expanded);
        work += expanded.len();
        if work > MAX_WORK {
            return Err(warnings.locate(complete.source, too_much_work()));
        }
    }
    Ok(Some(out))
}
