//! A post's body as safe XHTML: from its source, or from its page in the built site.

pub(crate) mod built;
mod front_content;
mod html;
mod markdown;
mod vault;

use crate::data::Value;
use crate::diagnostic::{Diagnostic, line_at};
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

/// None for a post whose text must not or cannot be shown. `footnote_key` makes the post's
/// footnotes differ from every other post's.
pub(crate) fn body(
    context: &PostContext<'_>,
    footnote_key: &str,
    used: BodyUse,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Option<RenderedBody>, Diagnostic> {
    let PostContext { site, post, .. } = context;
    let file = site.folder.path(&post.path);
    let note = |message: &str| Diagnostic::note("locked", message).in_file(&file);
    let source = source_of(site, post, diagnostics)?;
    let footnotes = format!("#fn-{footnote_key}-");
    let known = diagnostics.len();
    let mut is_teaser_short = false;
    let mut body = if site.built.is_some() {
        let Some(article) = built::take_article(post) else { return Ok(None) };
        if article.shows_locked_passage {
            diagnostics.push(note("the page may show a locked passage, so the entry has no text"));
            return Ok(None);
        }
        is_teaser_short = article.is_teaser_short;
        let (body, warnings) = article.into_body(&footnotes, used.whole);
        let in_post = |warning: Diagnostic| warning.shifted(source.line - 1).in_file(&file);
        diagnostics.extend(warnings.into_iter().map(in_post));
        let Some(body) = body else { return Ok(None) };
        body
    } else {
        let mut warnings = Warnings::new(&source.text, source.line);
        let rendered = from_source(context, &source, &footnotes, &mut warnings);
        diagnostics.extend(warnings.into_warnings().map(|warning| warning.in_file(&file)));
        rendered.map_err(|fault| fault.in_file(&file))?
    };
    if !source.locked_passages.is_empty() {
        diagnostics.push(note("a locked passage of this post is left out"));
    }
    let is_explained = diagnostics.len() > known;
    if used.whole && markup::is_blank(&body.xhtml) && !is_explained && !is_empty(&source) {
        diagnostics.push(blank_entry(site).at_line(source.line).in_file(&file));
    }
    // Whatever has swallowed the marker, nothing is known to stand above it.
    let parts = std::iter::once(&source.text).chain(&source.locked_passages);
    if body.above_more.is_none() && markup::has_marker(parts, &body.xhtml) {
        (body.above_more, is_teaser_short) = (Some(String::new()), true);
    }
    let is_cut = !used.whole && body.above_more.is_some();
    let own = diagnostics.split_off(known);
    diagnostics.extend(without_withheld_words(own, is_cut.then(|| marker_line(&source)).flatten()));
    if used.teaser && is_teaser_short {
        diagnostics.push(short_teaser(&source).in_file(&file));
    }
    Ok(Some(body))
}

/// A build's log is often public, and a message about a body quotes it. `last_line` is that of the
/// teaser, if no feed carries more.
fn without_withheld_words(messages: Vec<Diagnostic>, last_line: Option<u32>) -> Vec<Diagnostic> {
    // By now it is not known which of them are about a hidden element.
    let hides = messages.iter().any(|message| message.code() == "hidden-element");
    let screen = |message: Diagnostic| match message.line().zip(last_line) {
        Some((line, last)) if line > last => None,
        Some((line, last)) if line == last => Some(message.unquoted()),
        _ => Some(if hides { message.unquoted() } else { message }),
    };
    messages.into_iter().filter_map(screen).collect()
}

fn marker_line(source: &SourceText) -> Option<u32> {
    let offset = markup::markers(&source.text).next()?;
    Some(source.line + line_at(&source.text, offset) - 1)
}

/// A post's text, with a "more" marker at the separator that the post or its site names.
fn source_of(
    site: &Site,
    post: &Post,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<SourceText, Diagnostic> {
    let mut source = site.body(post, diagnostics)?;
    let own = post.front.get("excerpt_separator").and_then(Value::scalar);
    if let Some(separator) = own.or(site.generator.excerpt_separator.as_deref()) {
        markup::mark_separator(&mut source.text, separator);
    }
    Ok(source)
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

fn short_teaser(source: &SourceText) -> Diagnostic {
    let message =
        "the place of this post's \"more\" marker was not found, so its teaser ends earlier";
    Diagnostic::warning("short-teaser", message)
        .at_line(marker_line(source).unwrap_or(source.line))
        .with_help("put the marker on a line of its own, beside a paragraph of plain text")
}
