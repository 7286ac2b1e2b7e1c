//! A post's body as safe XHTML: from its source, or from its page in the built site.

pub(crate) mod built;
mod front_content;
mod html;
mod markdown;
mod vault;

use crate::diagnostic::Diagnostic;
use crate::markup::{self, RenderedBody, Warnings};
use crate::site::{PostContext, Site, SourceFormat, SourceText};
use crate::templates::locked;

/// None for a post whose text must not or cannot be shown. `footnote_key` makes the post's
/// footnotes differ from every other post's. Without `is_whole`, feeds carry only its start.
pub(crate) fn body(
    context: &PostContext<'_>,
    footnote_key: &str,
    is_whole: bool,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Option<RenderedBody>, Diagnostic> {
    let PostContext { site, post, .. } = context;
    let file = site.folder.path(&post.path);
    let note = |message: &str| Diagnostic::note("locked", message).in_file(&file);
    let source = site.body(post, diagnostics)?;
    let footnotes = format!("#fn-{footnote_key}-");
    let known = diagnostics.len();
    let body = if site.built.is_some() {
        let Some(article) = built::take_article(post) else { return Ok(None) };
        let (body, warnings) = article.into_body(&footnotes, is_whole);
        let in_post = |warning: Diagnostic| warning.shifted(source.line - 1).in_file(&file);
        diagnostics.extend(warnings.into_iter().map(in_post));
        body
    } else {
        let mut warnings = Warnings::new(&source.text, source.line);
        let rendered = from_source(context, &source, &footnotes, &mut warnings);
        diagnostics.extend(warnings.into_warnings().map(|warning| warning.in_file(&file)));
        Some(rendered.map_err(|fault| fault.in_file(&file))?)
    };
    let is_explained = diagnostics.len() > known || !source.locked_passages.is_empty();
    let is_blank = body.as_ref().is_some_and(|body| markup::is_blank(&body.xhtml));
    if is_whole && is_blank && !is_explained && !is_empty(&source) {
        diagnostics.push(blank_entry(site).at_line(source.line).in_file(&file));
    }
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

fn from_source(
    context: &PostContext<'_>,
    source: &SourceText,
    footnotes: &str,
    warnings: &mut Warnings<'_>,
) -> Result<RenderedBody, Diagnostic> {
    if is_empty(source)
        && let Some(photos) = front_content::render(context, warnings)
    {
        Ok(photos)
    } else if SourceFormat::of(&context.post.path) == Some(SourceFormat::Html) {
        html::render(context, &source.text, footnotes, warnings)
    } else {
        markdown::render(context, &source.text, footnotes, warnings)
    }
}

/// Whether the author has written no body. One that is locked as a whole is not empty.
fn is_empty(source: &SourceText) -> bool {
    source.locked_passages.is_empty() && markup::is_empty_source(&source.text)
}

fn blank_entry(site: &Site) -> Diagnostic {
    let message = "this post has a body, but nothing of it can be shown, so its entry is blank";
    let help = if site.built.is_some() {
        "add a sentence for those who read the feed, or name the post's element as `[page] body`"
    } else {
        "add a sentence for those who read the feed, or take the body from its page with `--built`"
    };
    Diagnostic::warning("blank-entry", message).with_help(help)
}

fn shows_locked(body: &RenderedBody, source: &SourceText) -> bool {
    let shown = markup::plain(&markup::tree(&body.xhtml));
    locked::gives_away(&shown, &source.locked_passages, &source.text)
}
