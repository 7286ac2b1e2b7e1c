//! What an entry carries of its post's body: its content and its summary.

use super::style::Styler;
use super::vocabulary::ValueReader;
use crate::atom::{Body, Element, Entry, Markup, Text};
use crate::bodies::BodyUse;
use crate::data::Value;
use crate::formats::Format;
use crate::markup::{self, ABRIDGED_LENGTH, RenderedBody};
use crate::site::settings::{FORMS, Form, values};
use crate::site::{Post, Site};

/// What a post's `content` key asks for.
#[derive(Clone)]
pub(super) enum ContentChoice {
    /// What the settings say.
    Default,
    Form(Form),
    /// Something other than the body, such as a file.
    Own(Body),
}

impl ContentChoice {
    pub fn read(front: &Value, reader: &mut ValueReader<'_>) -> Self {
        let Some(value) = front.get("content") else { return Self::Default };
        if value.is_map() {
            return reader.content(value).map_or(Self::Default, Self::Own);
        }
        match values::choice(value, &FORMS) {
            Ok(form) => Self::Form(form),
            // A theme may mean something else by this key.
            Err(_) if reader.origin.borrowed => Self::Default,
            Err(fault) => {
                reader.diagnostics.push(reader.origin.locate(value, fault));
                Self::Default
            }
        }
    }

    /// What the site's feeds carry of the body. An entry's own summary stands in for a teaser.
    pub fn body_use(&self, site: &Site, has_summary: bool) -> BodyUse {
        let settings = &site.settings;
        let further = settings.feeds.further.iter().map(|feed| &feed.options);
        let has_form = |is_wanted: fn(Form) -> bool| match self {
            Self::Default => {
                further.clone().chain([&settings.main]).any(|feed| is_wanted(feed.style.form))
            }
            Self::Form(form) => is_wanted(*form),
            Self::Own(_) => is_wanted(Form::Summary),
        };
        BodyUse {
            whole: has_form(|form| !matches!(form, Form::Summary | Form::Excerpt)),
            teaser: has_form(|form| form == Form::Excerpt)
                || (!has_summary && has_form(|form| form == Form::Summary)),
        }
    }
}

/// The entry's content, if it is to have any. Its summary is settled too.
pub(super) fn content(
    styler: &Styler<'_>,
    post: &Post,
    entry: &mut Entry,
    body: Option<RenderedBody>,
    choice: ContentChoice,
) -> Option<Body> {
    // What the site does not show is not published in any form.
    let mut body = body?;
    let form = match choice {
        ContentChoice::Default => styler.style.form,
        ContentChoice::Form(form) => form,
        ContentChoice::Own(own) => {
            summarize(entry, &body);
            return Some(own);
        }
    };
    if form == Form::Summary {
        if styler.style.is_form_own || body.above_more.is_some() {
            summarize(entry, &body);
        } else {
            keep_to_excerpt(entry, &body.xhtml, styler.site.generator.summary_length);
        }
        return None;
    }
    if form == Form::Excerpt {
        body = RenderedBody { xhtml: markup::excerpt(&body), above_more: None };
    } else if body.above_more.is_some() {
        summarize(entry, &body);
    }
    entry.summary.take_if(|summary| repeats(summary, &body.xhtml));
    // RSS describes every item, and should do so without the link and the footer.
    if styler.style.format == Format::Rss {
        summarize(entry, &body);
        // Otherwise the start of the content would stand in, from below the marker.
        if entry.summary.is_none() && body.above_more.is_some() {
            entry.summary = Some(Markup::Html(markup::excerpt(&body)).into());
        }
    }
    let mut xhtml = body.xhtml;
    if form == Form::Excerpt {
        xhtml += &link_to_the_rest(post);
    }
    let xhtml = styler.framed(post, entry, xhtml);
    Some(Body::Markup(match form {
        Form::Html => Markup::Html(xhtml),
        Form::Text => Markup::Plain(markup::paragraphs(&markup::tree(&xhtml))),
        _ => Markup::Xhtml(markup::div(xhtml)),
    }))
}

/// In a post that is not in English, its title says where the link leads.
fn link_to_the_rest(post: &Post) -> String {
    let language = post.language.tag.as_ref().map_or("en", |tag| tag.as_str());
    let label = match language.split('-').next() {
        Some("en") => "Read more",
        _ if post.title.is_empty() => post.link.as_str(),
        _ => &post.title,
    };
    let link = Element::xhtml("a").with("href", post.link.clone()).with_text(label);
    Element::xhtml("div").with_children([Element::xhtml("p").with_children([link])]).inner_html()
}

/// The text above a "more" marker, or else the body's start, stands in for a missing summary.
fn summarize(entry: &mut Entry, body: &RenderedBody) {
    if entry.summary.is_some() {
        return;
    }
    let start = match &body.above_more {
        Some(above) => markup::plain(&markup::tree(above)),
        None => markup::start_of(&body.xhtml, ABRIDGED_LENGTH),
    };
    if !start.is_empty() {
        entry.summary = Some(Markup::Plain(start).into());
    }
}

/// A site whose own feed has only excerpts keeps the rest for its visitors.
fn keep_to_excerpt(entry: &mut Entry, xhtml: &str, length: Option<usize>) {
    if entry.summary.is_some() {
        return;
    }
    let text = markup::paragraphs(&markup::tree(xhtml));
    let first_paragraph = text.split("\n\n").next().unwrap_or_default().replace('\n', " ");
    let length = length.unwrap_or(ABRIDGED_LENGTH);
    if length > 0 && !first_paragraph.is_empty() {
        entry.summary = Some(Markup::Plain(markup::abridged(&first_paragraph, length)).into());
    }
}

/// RFC 4287 §4.2.13: a summary should not duplicate the content.
fn repeats(summary: &Text, xhtml: &str) -> bool {
    let Markup::Plain(text) = &summary.markup else { return false };
    // Most bodies are far longer than their summary, and need not be parsed again.
    if xhtml.len() >= 4 * text.len() + 512 {
        return false;
    }
    text.split_whitespace().eq(markup::plain(&markup::tree(xhtml)).split_whitespace())
}
