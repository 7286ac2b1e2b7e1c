//! A post's title: from its front matter, or from the heading that its body starts with.

use pulldown_cmark::{Event, HeadingLevel, Options, Parser, Tag, TagEnd};

use super::settings::values::bad_value;
use crate::data::Value;
use crate::data::encoding::drop_forbidden;
use crate::diagnostic::Diagnostic;
use crate::markup;
use crate::markup::html::dom::{ElementQueries, HtmlPage};
use crate::markup::widgets::visibility::may_hide;

/// How far a heading can reach. The rest of a long body need not be parsed.
const HEADING_BYTES: usize = 2048;

/// The title that the author gave, if any.
pub(super) fn given(front: &Value, body: &str) -> Result<Option<String>, Diagnostic> {
    let Some(value) = front.get("title") else {
        let title = leading_heading(body).map(|heading| one_line(&heading.text));
        return Ok(title.filter(|title| !title.is_empty()));
    };
    let typed = value.first_of(&["value", "text", "html", "xhtml"]).unwrap_or(value);
    match typed.text() {
        Some(title) => Ok(Some(one_line(title))),
        None => {
            let help = "put it in quotes, or write `{ type: html, value: … }`";
            Err(bad_value("the title is a list or a map", help).at_line(value.line))
        }
    }
}

/// `title: ""` makes a note that has none. A key without a value is only unfinished.
pub(super) fn is_declined(front: &Value) -> bool {
    front.entry("title").is_some_and(|title| title.text() == Some(""))
}

/// How much of a body is a heading that says the title.
pub(super) fn length_of_repeat(body: &str, title: &str) -> usize {
    match leading_heading(body) {
        Some(heading) if one_line(&heading.text) == title => heading.end,
        _ => 0,
    }
}

/// The text of a title that is HTML, if it has an element or an entity.
pub(super) fn without_html(title: &str) -> Option<String> {
    // `Vec<T>` has no end tag, and was surely meant as it is written.
    let has_markup = title.contains("</") || (title.contains('&') && !title.contains('<'));
    let text = has_markup.then(|| HtmlPage::parse(title).ok())??.root().all_text();
    Some(one_line(&text)).filter(|text| text != title && !text.is_empty())
}

fn one_line(title: &str) -> String {
    let parts = title.split(['\n', '\r', '\t']).map(str::trim);
    let mut line = parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ");
    drop_forbidden(&mut line);
    line
}

struct Heading {
    text: String,
    end: usize,
}

/// The level-one heading that a body starts with, after any comments.
fn leading_heading(body: &str) -> Option<Heading> {
    if !may_start_with_heading(body) {
        return None;
    }
    let head = &body[..body.floor_char_boundary(HEADING_BYTES)];
    let mut events = Parser::new_ext(head, Options::ENABLE_STRIKETHROUGH)
        .into_offset_iter()
        .skip_while(|(event, _)| is_comment(event));
    let (Event::Start(Tag::Heading { level: HeadingLevel::H1, .. }), range) = events.next()? else {
        return None;
    };
    let mut text = String::new();
    let mut has_hidden = false;
    for (event, _) in events {
        match event {
            Event::InlineHtml(tag) => has_hidden |= may_hide(&tag),
            Event::Text(words) | Event::Code(words) => text.push_str(&words),
            Event::SoftBreak | Event::HardBreak => text.push(' '),
            Event::End(TagEnd::Heading(_)) => break,
            _ => {}
        }
    }
    if has_hidden {
        text = markup::plain(&markup::inline(&head[range.clone()]));
    }
    let text = without_attributes(&text).trim();
    let is_cut_short = range.end == head.len() && head.len() < body.len();
    if text.is_empty() || is_cut_short {
        return None;
    }
    Some(Heading { text: text.to_owned(), end: range.end })
}

fn may_start_with_heading(body: &str) -> bool {
    let mut lines = body.trim_start().lines();
    let first = lines.next().unwrap_or_default();
    ["# ", "#\t", "<!--"].iter().any(|start| first.starts_with(start))
        || lines.next().is_some_and(|second| second.starts_with('='))
}

fn is_comment(event: &Event<'_>) -> bool {
    match event {
        Event::Html(html) => html.starts_with("<!--") && html.trim_end().ends_with("-->"),
        other => matches!(other, Event::Start(Tag::HtmlBlock) | Event::End(TagEnd::HtmlBlock)),
    }
}

/// A heading without a final `{#id}` or `{.class}`.
fn without_attributes(heading: &str) -> &str {
    match heading.strip_suffix('}').and_then(|rest| rest.rsplit_once('{')) {
        Some((text, list)) if list.trim_start().starts_with(['#', '.', ':']) => text,
        _ => heading,
    }
}
