//! MDX: imports, exports, comments, expressions and components.

mod indentation;
mod lexer;
mod statements;

use super::call::{Call, Patterns, expand_all};
use crate::markup::Warnings;
use crate::markup::rewrite::{Rewritten, escape};

/// `is_mdx` is false for a `.md` file, in whose prose braces and `<T>` may be only text.
pub(crate) fn rewrite(
    text: &str,
    is_mdx: bool,
    patterns: &Patterns,
    warnings: &mut Warnings<'_>,
) -> Rewritten {
    let (body, imports) = statements::remove(text);
    let tokens = lexer::tokens(&body, &imports, is_mdx, warnings);
    expand_all(tokens, warnings, |call, warnings| {
        call.expand(patterns, warnings, |_| link_component(call))
    })
}

/// The step after [`rewrite`], since components have then given up their content.
pub(crate) fn remove_indentation(text: &str, _: &mut Warnings<'_>) -> Rewritten {
    Ok(indentation::remove(text))
}

fn link_component(call: &Call<'_>) -> Option<String> {
    if call.name != "Link" {
        return None;
    }
    let href = escape(call.get(&["to", "href"])?);
    let label = call.inner.as_deref()?;
    Some(format!("<a href=\"{href}\">{label}</a>"))
}
