//! Takes out of an entry what would make the merged feed invalid, and no more.

use std::collections::HashSet;

use crate::atom::rules::{check_entry, is_valid_text};
use crate::atom::xml::Element;
use crate::atom::{
    Body, Content, ContentEncoding, Entry, Iri, Markup, MediaType, Metadata, Scope, Source, Text,
    UNSPECIFIED_LICENSE, is_relation,
};
use crate::diagnostic::{Diagnostic, Severity};
use crate::limits;
use crate::markup::scripts::remove_scripts;
use crate::tools::absolute::xhtml_as_html;

/// The entry has its id, title and date. None if it cannot be made valid.
pub(super) fn entry(
    element: Element,
    had_scripts: &mut bool,
    warn: &mut dyn FnMut(Diagnostic),
) -> Option<Element> {
    if element.height() >= limits::NESTING {
        let limit = limits::NESTING;
        let message =
            format!("in a feed this entry would be nested deeper than the limit of {limit}");
        warn(Diagnostic::error("limit-exceeded", message).with_help("flatten it").left_out());
        return None;
    }
    let Some(fault) = first_error(&element) else { return Some(element) };
    let mut mended = mended(&element).map(|entry| entry.into_element(1));
    // Mending reads markup in another way, which must not make a script of it.
    *had_scripts |= mended.as_mut().is_some_and(remove_scripts);
    let Some(mended) = mended.filter(|mended| first_error(mended).is_none()) else {
        warn(fault.prefaced("this entry is not valid: ").left_out());
        return None;
    };
    warn(fault.with_severity(Severity::Warning).continued("; the entry is kept without its fault"));
    Some(mended)
}

fn first_error(entry: &Element) -> Option<Diagnostic> {
    check_entry(entry, &Scope::default()).into_iter().find(Diagnostic::is_error)
}

/// The model holds only valid values. What is left to mend is how they go together.
fn mended(element: &Element) -> Option<Entry> {
    let mut entry = Entry::read(element, &Scope::default().enter(element))?;
    mend_metadata(&mut entry.metadata);
    entry.source = entry.source.map(source);
    for text in entry.summary.iter_mut().chain([&mut entry.title]) {
        mend_text(text);
    }
    entry.content = entry.content.map(content).or_else(|| unreadable_content(element));
    let has_link = entry.metadata.links_of("alternate").next().is_some();
    if entry.content.is_none() && !has_link {
        let text = entry.summary.take().unwrap_or_else(|| "".into());
        entry.content =
            Some(Content { body: Body::Markup(text.markup), base: text.base, lang: text.lang });
    }
    let body = entry.content.as_ref().map(|content| &content.body);
    if matches!(body, Some(Body::Remote(..) | Body::Binary(..))) && entry.summary.is_none() {
        entry.summary = Some(entry.title.clone());
    }
    Some(entry)
}

fn content(mut content: Content) -> Content {
    let is_composite =
        |media_type: &MediaType| media_type.content_encoding() == ContentEncoding::Composite;
    content.body = match content.body {
        Body::Markup(markup) => {
            let mut text = Text { markup, base: content.base.clone(), lang: None };
            mend_text(&mut text);
            Body::Markup(text.markup)
        }
        Body::Remote(media_type, src) => {
            Body::Remote(media_type.filter(|one| !is_composite(one)), src)
        }
        Body::Binary(media_type, bytes) if is_composite(&media_type) => {
            Body::Markup(Markup::Plain(String::from_utf8_lossy(&bytes).into_owned()))
        }
        other => other,
    };
    content
}

/// Content that is not what its type says, such as Base64, is kept as text.
fn unreadable_content(entry: &Element) -> Option<Content> {
    Some(Body::Markup(Markup::Plain(entry.first("content")?.text())).into())
}

/// XHTML that breaks a rule is still HTML.
fn mend_text(text: &mut Text) {
    if let Markup::Xhtml(div) = &text.markup
        && !is_valid_text(&text.clone().into_element("summary"))
    {
        text.markup = Markup::Html(xhtml_as_html(div, text.base.as_ref()));
    }
}

pub(super) fn source(mut source: Source) -> Source {
    source.id = source.id.and_then(|id| id.if_usable().ok());
    for text in source.title.iter_mut().chain(&mut source.masthead.subtitle) {
        mend_text(text);
    }
    mend_metadata(&mut source.metadata);
    source
}

fn mend_metadata(metadata: &mut Metadata) {
    metadata.links.retain(|link| is_relation(&link.rel).is_ok());
    let mut alternates = HashSet::new();
    let mut licenses = HashSet::new();
    metadata.links.retain_mut(|link| {
        let kind = link.media_type.as_ref().map(|name| name.as_str().to_lowercase());
        let language = link.hreflang.as_ref().map(|tag| tag.as_str().to_lowercase());
        // RFC 4287 §4.1.2 allows one alternate of each type and language.
        if link.rel == "alternate" && !alternates.insert((kind.clone(), language)) {
            link.rel = "related".into();
        }
        // RFC 4946 §2
        link.rel != "license" || licenses.insert((kind, link.href.to_string()))
    });
    if licenses.len() > 1 {
        metadata.links.retain(|link| link.href.as_str() != UNSPECIFIED_LICENSE);
    }
    for category in &mut metadata.categories {
        category.scheme = category.scheme.take().filter(Iri::is_absolute);
    }
    metadata.rights.iter_mut().for_each(mend_text);
}
