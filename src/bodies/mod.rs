//! A post's body as safe XHTML: from its source, or from its page in the built site.

pub(crate) mod built;
mod front_content;
mod html;
mod markdown;
mod vault;
mod withheld;

use crate::data::Value;
use crate::diagnostic::Diagnostic;
use crate::markup::{self, RenderedBody, Warnings};
use crate::site::{Post, PostContext, Site, SourceFormat, SourceText};

/// What the site's feeds carry of a body. A message about anything else would be beside the point.
#[derive(Clone, Copy)]
pub(crate) struct BodyUse {
    /// Whether any feed carries all of it.
    pub whole: bool,
    /// Whether any feed carries its teaser alone.
    pub teaser: bool,
}

/// A body as it comes from its source or its page.
struct FreshBody {
    body: RenderedBody,
    /// Whether a hidden element has been left out of it.
    has_hidden: bool,
    /// Whether its teaser may end earlier than the author's.
    is_teaser_short: bool,
}

/// None for a post whose text must not or cannot be shown. `footnote_key` makes the post's
/// footnotes differ from every other post's.
pub(crate) fn body(
    context: &PostContext<'_>,
    footnote_key: &str,
    used: BodyUse,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Option<RenderedBody>, Diagnostic> {
    let PostContext { site, post, .. } = context;
    let file = site.file_of(post);
    let source = source_of(site, post, diagnostics)?;
    let footnotes = format!("#fn-{footnote_key}-");
    let mut messages = Vec::new();
    let rendered = if site.built.is_some() {
        Ok(from_page(post, &source, &footnotes, used, &mut messages))
    } else {
        from_source(context, &source, &footnotes, &mut messages).map(Some)
    };
    let body = rendered.map(|rendered| {
        let body = withheld::take_out(rendered?, &source, used, &mut messages);
        if used.whole && markup::is_blank(&body.xhtml) && messages.is_empty() && !is_empty(&source)
        {
            messages.push(blank_entry(site).at_line(source.line));
        }
        Some(body)
    });
    diagnostics.extend(messages.into_iter().map(|message| message.in_file(&file)));
    body.map_err(|fault| fault.in_file(&file))
}

/// A post's text, with a "more" marker at the separator that the post or its site names.
fn source_of(
    site: &Site,
    post: &Post,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<SourceText, Diagnostic> {
    let mut source = site.body(post, diagnostics)?;
    let own = post.front.entry("excerpt_separator").and_then(Value::scalar);
    let separator = own.or(site.generator.excerpt_separator.as_deref());
    source.line = (source.line - markup::settle_marker(&mut source.text, separator)).max(1);
    Ok(source)
}

fn from_page(
    post: &Post,
    source: &SourceText,
    footnotes: &str,
    used: BodyUse,
    messages: &mut Vec<Diagnostic>,
) -> Option<FreshBody> {
    let article = built::take_article(post)?;
    // The article's warnings go too, since they may quote the passage.
    if article.shows_locked_passage {
        let message = "the page may show a locked passage, so the entry has no text";
        messages.push(Diagnostic::note("locked", message));
        return None;
    }
    let is_teaser_short = article.is_teaser_short;
    let (body, warnings) = article.into_body(footnotes, used.whole);
    messages.extend(warnings.into_iter().map(|warning| warning.shifted(source.line - 1)));
    Some(FreshBody { body: body?, has_hidden: false, is_teaser_short })
}

fn from_source(
    context: &PostContext<'_>,
    source: &SourceText,
    footnotes: &str,
    messages: &mut Vec<Diagnostic>,
) -> Result<FreshBody, Diagnostic> {
    let mut warnings = Warnings::new(&source.text, source.line);
    let body = if is_empty(source)
        && let Some(photos) = front_content::render(context, &mut warnings)
    {
        Ok(photos)
    } else if SourceFormat::of(&context.post.path) == Some(SourceFormat::Html) {
        html::render(context, &source.text, footnotes, &mut warnings)
    } else {
        markdown::render(context, &source.text, footnotes, &mut warnings)
    };
    let has_hidden = warnings.has_hidden;
    messages.extend(warnings.into_warnings());
    Ok(FreshBody { body: body?, has_hidden, is_teaser_short: false })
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
