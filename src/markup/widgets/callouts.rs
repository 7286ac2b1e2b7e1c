//! A callout, which is also called an admonition, as a blockquote with its title in bold.

use scraper::ElementRef;

use super::visibility::element_style;
use super::writer::has_block;
use super::{WidgetWriter, icons};
use crate::data::slug::capitalized;
use crate::markup::html::dom::{ElementQueries, is_white_space, words_in_name};
use crate::markup::html::is_block;

const ROLES: [&str; 4] = ["note", "alert", "doc-tip", "doc-notice"];
const NAMES: [&str; 6] = ["admonition", "admonitionblock", "callout", "alert", "notice", "hint"];
/// The kinds that a page may tell by a colour or an icon alone, each with the sign that stands for
/// it. A word would be in English, and the page has none.
const KINDS: [(&str, &str); 6] = [
    ("warning", "⚠️"),
    ("danger", "⛔"),
    ("caution", "⚠️"),
    ("important", "❗"),
    ("tip", "💡"),
    ("note", "ℹ️"),
];
/// How deep in a callout its title may lie. Asciidoctor has it in a table's cell.
const DEEPEST_TITLE: usize = 5;

pub(super) fn write<'a>(writer: &mut WidgetWriter<'a, '_>, callout: ElementRef<'a>) -> bool {
    if !is_marked(callout) {
        return false;
    }
    let title = title_in(callout).filter(|title| !writer.moved.contains(&title.id()));
    // A callout's inner wrappers are named after it, but only a callout has a title of its own.
    if writer.is_in_callout && title.is_none_or(|title| title.parent_of() != Some(callout)) {
        return false;
    }
    let start = writer.html.len();
    writer.open(callout, "blockquote");
    let was_in_callout = std::mem::replace(&mut writer.is_in_callout, true);
    let has_title = title.is_some_and(|title| writer.title(|writer| writer.running_text(title)));
    writer.moved.extend(title.map(|title| title.id()));
    let cells = layout_cells(callout);
    if !has_title && let Some(name) = name_of(callout, cells.first().copied()) {
        writer.title(|writer| writer.text(&name));
    } else if !has_title && let Some((kind, sign)) = unsaid_kind(callout) {
        writer.html += &format!("<p><strong title=\"{}\">{sign}</strong></p>", capitalized(kind));
    }
    let inside = writer.html.len();
    if let Some((_icon, text)) = cells.first().zip(cells.last()) {
        writer.copy(*text, "div");
    } else if let Some(quote) = only_quote(callout) {
        writer.children(quote);
    } else if callout.descendent_elements().skip(1).any(|inner| is_block(inner.name())) {
        writer.children(callout);
    } else {
        writer.html.push_str("<p>");
        writer.children(callout);
        writer.html.push_str("</p>");
    }
    writer.is_in_callout = was_in_callout;
    if !has_title && matches!(writer.html[inside..].trim(), "" | "<p></p>") {
        writer.html.truncate(start);
    } else {
        writer.html.push_str("</blockquote>");
    }
    true
}

/// Whether a class makes a callout of a block.
pub(super) fn is_class(name: &str) -> bool {
    words_in_name(name)
        .any(|word| NAMES.contains(&word) || KINDS.iter().any(|(kind, _)| *kind == word))
        && !name.starts_with("text-")
}

/// The blockquote that is all of a callout's content.
fn only_quote(callout: ElementRef<'_>) -> Option<ElementRef<'_>> {
    let quote = callout.first_with_words().filter(|first| first.name() == "blockquote")?;
    let is_alone = callout.children().all(|node| node == *quote || is_white_space(node));
    is_alone.then_some(quote)
}

fn is_marked(element: ElementRef<'_>) -> bool {
    let is_box = matches!(element.name(), "div" | "aside" | "section" | "blockquote" | "p")
        || (element.name().contains('-') && has_block(element));
    is_box
        && (element.get("role").is_some_and(|role| ROLES.contains(&role))
            || element.has_class_word(&NAMES)
            || element.has_class_among(&["custom-block"])
            || kind_of(element).is_some())
}

fn kind_of(callout: ElementRef<'_>) -> Option<(&'static str, &'static str)> {
    // Bootstrap's `text-danger` is only a colour.
    let classes = || callout.classes().filter(|class| !class.starts_with("text-"));
    let has_word = |(kind, _): &(&str, &str)| {
        classes().flat_map(words_in_name).any(|word| word.eq_ignore_ascii_case(kind))
    };
    callout.get("class").and_then(|_| KINDS.into_iter().find(has_word))
}

/// The element that holds a callout's first words, if it calls itself a title.
fn title_in(callout: ElementRef<'_>) -> Option<ElementRef<'_>> {
    let mut outer = callout;
    for _ in 0..DEEPEST_TITLE {
        let inner = outer.first_with_words()?;
        let is_titles_place = outer == callout || outer.find_named(&["pre"]).is_none();
        let is_title = inner.has_class_word(&["title", "heading", "header"])
            || (inner.get("aria-hidden") == Some("true") && callout.get("aria-label").is_some());
        if is_title && is_titles_place && inner.find_named(&["pre", "ul", "table"]).is_none() {
            return Some(inner);
        }
        outer = inner;
    }
    None
}

/// The title of a callout that has it in an attribute, for a style to draw or for a screen reader.
fn name_of(callout: ElementRef<'_>, icon: Option<ElementRef<'_>>) -> Option<String> {
    let given = ["aria-label", "data-title", "title"].iter().find_map(|name| callout.get(name));
    given.map(str::to_owned).or_else(|| icons::meaning(icon?))
}

/// The kind of a callout that has no title, with its sign.
fn unsaid_kind(callout: ElementRef<'_>) -> Option<(&'static str, &'static str)> {
    // The author may have given it a title in the text.
    let mut firsts = std::iter::successors(Some(callout), |outer| outer.first_with_words());
    let is_bold = |first: ElementRef<'_>| {
        let weight = first.get("style").and_then(|style| element_style(style, "font-weight"));
        first.is_heading() || matches!(first.name(), "strong" | "b") || weight == Some("bold")
    };
    if firsts.any(is_bold) {
        return None;
    }
    let is_info = callout.has_class_word(&["info"]);
    let (kind, sign) = kind_of(callout).or(is_info.then_some(("info", "ℹ️")))?;
    let first_words = callout.text().find(|text| text.contains(char::is_alphanumeric));
    let says_so = first_words.is_some_and(|text| text.trim().to_lowercase().starts_with(kind));
    (!says_so).then_some((kind, sign))
}

/// The icon's cell and the text's, for a callout that is laid out as a table.
fn layout_cells(callout: ElementRef<'_>) -> Vec<ElementRef<'_>> {
    let only_child = |outer: &ElementRef<'_>| outer.child_elements().nth(1).is_none();
    let Some(table) = callout.child_elements().next().filter(|first| first.name() == "table")
    else {
        return Vec::new();
    };
    let row = table.find_named(&["tr"]).filter(|row| row.element_after().is_none());
    let cells: Vec<_> = row.into_iter().flat_map(|row| row.child_elements()).collect();
    let is_layout = only_child(&callout)
        && only_child(&table)
        && matches!(cells[..], [icon, _] if icon.has_class_word(&["icon"]));
    if is_layout { cells } else { Vec::new() }
}
