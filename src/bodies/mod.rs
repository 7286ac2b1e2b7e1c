//! A post's body as safe XHTML: from its source, or from its page in the built site.

pub(crate) mod built;
mod html;
mod markdown;
mod vault;

use crate::diagnostic::Diagnostic;
use crate::markup::{self, RenderedBody, Warnings};
use crate::site::{PostContext, SourceFormat, SourceText};
use crate::templates::locked;

/// None for a post whose text must not or cannot be shown. `footnote_key` makes the post's
/// footnotes differ from every other post's.
pub(crate) fn body(
    context: &PostContext<'_>,
    footnote_key: &str,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Option<RenderedBody>, Diagnostic> {
    let PostContext { site, post, .. } = context;
    let file = site.folder.path(&post.path);
    let note = |message: &str| Diagnostic::note("locked", message).in_file(&file);
    if post.is_locked {
        diagnostics.push(note("this post is locked, so its entry has no text"));
        return Ok(None);
    }
    let source = site.body(post, diagnostics)?;
    let footnotes = format!("#fn-{footnote_key}-");
    let mut warnings = Warnings::new(&source.text, source.line);
    let rendered = if site.built.is_some() {
        built::render(post, &footnotes, &mut warnings)
    } else if SourceFormat::of(&post.path) == Some(SourceFormat::Html) {
        html::render(context, &source.text, &footnotes, &mut warnings).map(Some)
    } else {
        markdown::render(context, &source.text, &footnotes, &mut warnings).map(Some)
    };
    diagnostics.extend(warnings.into_warnings().map(|warning| warning.in_file(&file)));
    let body = rendered.map_err(|fault| fault.in_file(&file))?;
    if source.locked_passages.is_empty() {
        return Ok(body);
    }
    // Some sites encrypt their pages in a step after the generator's.
    if site.built.is_some() && body.as_ref().is_some_and(|body| shows_locked(body, &source)) {
        diagnostics
            .push(note("the page shows a locked passage in clear, so the entry has no text"));
        return Ok(None);
    }
    diagnostics.push(note("a locked passage of this post is left out"));
    Ok(body)
}

fn shows_locked(body: &RenderedBody, source: &SourceText) -> bool {
    let shown = markup::plain(&markup::tree(&body.xhtml));
    locked::gives_away(&shown, &source.locked_passages, &source.text)
}
