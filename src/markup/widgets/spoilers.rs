//! A spoiler, which a page blurs or folds. A block is folded here too. Words inside a sentence
//! cannot be, so they are announced.

use scraper::ElementRef;

use super::WidgetWriter;
use crate::markup::html::dom::{ElementQueries, words_in_name};
use crate::markup::html::{is_block, is_known};

/// A class with one of these words names what belongs to a spoiler, and not its text.
const OTHER_PARTS: [&str; 8] =
    ["title", "header", "toggle", "button", "btn", "label", "warning", "alert"];

/// What Hexo's themes call a spoiler.
const OTHER_NAMES: [&str; 4] = ["heimu", "psw", "hide-inline", "hide-block"];

pub(super) fn write<'a>(writer: &mut WidgetWriter<'a, '_>, spoiler: ElementRef<'a>) -> bool {
    if writer.is_in_spoiler || !is_spoiler(spoiler) {
        return false;
    }
    let boxes = spoiler.descendent_elements().filter(|inner| inner.name() == "input");
    writer.moved.extend(boxes.map(|toggle| toggle.id()));
    writer.is_in_spoiler = true;
    let mut inside = spoiler.descendent_elements();
    if spoiler.descendent_elements().take(2).any(|outer| outer.name() == "details") {
        writer.plain(spoiler);
    } else if inside.any(|inner| is_block(inner.name())) {
        fold(writer, spoiler);
    } else {
        writer.html.push_str("[Spoiler: ");
        write_words(writer, spoiler);
        writer.html.push(']');
    }
    writer.is_in_spoiler = false;
    true
}

pub(super) fn is_spoiler(element: ElementRef<'_>) -> bool {
    let names_text = |name: &str| {
        let has = |wanted: &[&str]| {
            words_in_name(name).any(|word| wanted.iter().any(|own| own.eq_ignore_ascii_case(word)))
        };
        (has(&["spoiler", "spoilers"]) && !has(&OTHER_PARTS)) || OTHER_NAMES.contains(&name)
    };
    let is_in_structure = matches!(element.name(), "td" | "th" | "tr" | "li" | "summary" | "input");
    !is_in_structure
        && (names_text(element.name())
            || element.classes().any(names_text)
            || element.get("data-spoiler").is_some())
}

fn fold<'a>(writer: &mut WidgetWriter<'a, '_>, spoiler: ElementRef<'a>) {
    let is_title = |first: &ElementRef<'_>| {
        let is_control = matches!(first.name(), "button" | "label" | "summary");
        (is_control || first.has_class_word(&OTHER_PARTS)) && first.element_after().is_some()
    };
    writer.html.push_str("<details><summary>");
    match spoiler.first_with_words().filter(is_title) {
        Some(title) => {
            writer.running_text(title);
            writer.moved.insert(title.id());
        }
        None => writer.text(spoiler.get("data-title").unwrap_or("Spoiler")),
    }
    writer.html.push_str("</summary>");
    writer.widget_or_plain(spoiler);
    writer.html.push_str("</details>");
}

/// The wrappers go, since their tooltips ask for a click.
fn write_words<'a>(writer: &mut WidgetWriter<'a, '_>, outer: ElementRef<'a>) {
    if !matches!(outer.name(), "span" | "label" | "button") && is_known(outer.name()) {
        return writer.widget_or_plain(outer);
    }
    for node in outer.children() {
        match ElementRef::wrap(node).filter(|inner| matches!(inner.name(), "span" | "button")) {
            Some(inner) if inner.name() == "span" && writer.drops(node) => {}
            Some(inner) => {
                write_words(writer, inner);
                if inner.name() == "button" && inner.element_after().is_some() {
                    writer.html.push_str(" → ");
                }
            }
            None => writer.node(node),
        }
    }
}
