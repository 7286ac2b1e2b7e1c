//! Knows a note in the margin, of which `footnotes` makes a footnote.

use scraper::ElementRef;

use super::spoilers::is_spoiler;
use crate::markup::html::dom::{ElementQueries, is_white_space};

const SIDENOTE_NAMES: [&str; 5] = ["sidenote", "side-note", "marginnote", "margin-note", "aside"];

/// Whether an element is a note that stands in the text, and that a style moves to the margin.
pub(super) fn is_sidenote(element: ElementRef<'_>) -> bool {
    match element.name() {
        "span" | "small" | "cite" => {}
        // A block's class may also say that it has sidenotes, and one with an id is linked to.
        "div" | "aside" | "p" if element.has_class_among(&SIDENOTE_NAMES) => {
            return element.descendent_elements().all(|inner| inner.get("id").is_none())
                && element.find_named(&["pre", "table"]).is_none();
        }
        name => return name.ends_with("-footnote"),
    }
    // Tufte's notes unfold on a narrow screen by a checkbox, whose label is their number.
    let follows_toggle = || {
        let checkbox =
            touching_before(element).filter(|input| input.get("type") == Some("checkbox"));
        let label = checkbox.and_then(touching_before).filter(|label| label.name() == "label");
        label.is_some_and(|label| !label.all_text().contains(char::is_alphabetic))
    };
    let is_marked = matches!(element.get("role"), Some("note" | "doc-footnote"))
        || is_named_a_sidenote(element)
        || follows_toggle();
    // The wrapper around a note and its toggle is named after the note too.
    is_marked
        && element.find_named(&["input"]).is_none()
        && !element
            .child_elements()
            .any(|inner| is_named_a_sidenote(inner) && inner.has_class_word(&["content", "text"]))
        && !is_spoiler(element)
        && (element.text().any(|text| text.contains(char::is_alphabetic))
            || element.find_named(&["img"]).is_some())
}

fn is_named_a_sidenote(element: ElementRef<'_>) -> bool {
    let is_note = |class: &str| {
        class == "column-margin" || SIDENOTE_NAMES.iter().any(|name| class.starts_with(name))
    };
    element.classes().any(is_note)
}

/// The element before this one, if no words stand between them.
fn touching_before(element: ElementRef<'_>) -> Option<ElementRef<'_>> {
    element.prev_siblings().find(|node| !is_white_space(*node)).and_then(ElementRef::wrap)
}

/// The number and the checkbox that stand before a sidenote, and unfold it on a narrow screen.
pub(super) fn toggles_of(note: ElementRef<'_>) -> impl Iterator<Item = ElementRef<'_>> {
    let before = std::iter::successors(touching_before(note), |later| touching_before(*later));
    let is_toggle = |element: &ElementRef<'_>| {
        let is_sign = matches!(element.name(), "input" | "label") || is_named_a_sidenote(*element);
        is_sign && !element.text().any(|text| text.contains(char::is_alphabetic))
    };
    before.take_while(is_toggle)
}
