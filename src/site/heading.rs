//! The heading that a body starts with, which may be the post's title.

use pulldown_cmark::{Event, HeadingLevel, Options, Parser, Tag, TagEnd};

/// How far a title can reach. The rest of a long body need not be parsed.
const REACH: usize = 2048;

/// The plain text of a leading level-one heading, and where it ends.
pub(super) fn leading(body: &str) -> Option<(String, usize)> {
    let mut lines = body.trim_start().lines();
    let first = lines.next()?;
    if !["# ", "#\t", "<!--"].iter().any(|start| first.starts_with(start))
        && !lines.next()?.starts_with('=')
    {
        return None;
    }
    let head = &body[..body.floor_char_boundary(REACH)];
    let is_comment = |(event, _): &(Event<'_>, _)| match event {
        Event::Html(html) => html.starts_with("<!--") && html.trim_end().ends_with("-->"),
        other => matches!(other, Event::Start(Tag::HtmlBlock) | Event::End(TagEnd::HtmlBlock)),
    };
    let mut events = Parser::new_ext(head, Options::ENABLE_STRIKETHROUGH)
        .into_offset_iter()
        .skip_while(is_comment);
    let (Event::Start(Tag::Heading { level: HeadingLevel::H1, .. }), range) = events.next()? else {
        return None;
    };
    let mut title = String::new();
    for (event, _) in events {
        match event {
            Event::Text(text) | Event::Code(text) => title.push_str(&text),
            Event::SoftBreak | Event::HardBreak => title.push(' '),
            Event::End(TagEnd::Heading(_)) => break,
            _ => {}
        }
    }
    let attributes = title.rfind('{').filter(|&at| {
        title.ends_with('}') && title[at + 1..].trim_start().starts_with(['#', '.', ':'])
    });
    let title = title[..attributes.unwrap_or(title.len())].trim();
    (!title.is_empty() && (range.end < head.len() || head.len() == body.len()))
        .then(|| (title.to_owned(), range.end))
}
