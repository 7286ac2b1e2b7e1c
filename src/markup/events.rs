//! What is read out of the parser's events before they are written.

use std::mem;

use pulldown_cmark::{CodeBlockKind, Event, TextMergeStream};

/// Takes a final `{#id}` off a heading's events. pulldown-cmark's own option would take any braces
/// there, as in `# The set {a, b}`.
pub(super) fn take_heading_id(events: &mut Vec<Event<'_>>) -> Option<String> {
    if !matches!(events.last(), Some(Event::Text(text)) if text.ends_with('}')) {
        return None;
    }
    *events = TextMergeStream::new(mem::take(events).into_iter()).collect();
    let Some(Event::Text(text)) = events.last_mut() else { return None };
    let (title, id) = text.strip_suffix('}')?.rsplit_once("{#")?;
    if id.is_empty() || id.contains(char::is_whitespace) {
        return None;
    }
    let id = id.to_owned();
    *text = title.trim_end().to_owned().into();
    Some(id)
}

/// Takes the events up to the end of an image or a block of code, and gives their text.
pub(super) fn take_text<'e>(events: &mut dyn Iterator<Item = Event<'e>>) -> String {
    let mut alt = String::new();
    let mut depth = 0;
    for event in events {
        match event {
            Event::Start(_) => depth += 1,
            Event::End(_) if depth == 0 => break,
            Event::End(_) => depth -= 1,
            // TeX has been put between these.
            Event::InlineHtml(tag) if matches!(&*tag, "<code>" | "</code>") => {}
            Event::Text(text) | Event::Code(text) | Event::InlineHtml(text) => alt.push_str(&text),
            _ => alt.push(' '),
        }
    }
    alt
}

/// The first word of a fence, also in the forms `{.rust}` and `rust,ignore`.
pub(super) fn language<'a>(kind: &'a CodeBlockKind<'_>) -> Option<&'a str> {
    let CodeBlockKind::Fenced(info) = kind else { return None };
    let ends_word = |c: char| !c.is_alphanumeric() && !"+-#_".contains(c);
    let word = info.trim_start_matches(['{', '.', ' ']).split(ends_word).next();
    word.filter(|word| !word.is_empty())
}
