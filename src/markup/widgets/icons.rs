//! An icon in words, for the places where it is all that a page says.

use scraper::ElementRef;

use super::visibility::is_hidden;
use crate::markup::html::dom::{ElementQueries, is_filled_text, words_in_name};

/// The words in an icon's name that only tell its set or its style.
const SET_WORDS: &str = "fa fas far fab bi mdi ri ti icon icons material octicon octicons \
    fontawesome glyphicon lucide tabler feather simple solid regular brands outline fill fw lg sm";
const SIGNS: [(&str, &[&str]); 4] = [
    ("✓", &["check", "checkmark", "tick", "done", "ok"]),
    ("✗", &["x", "xmark", "times", "close", "cross", "cancel", "remove"]),
    ("–", &["minus", "dash"]),
    ("☐", &["square"]),
];

/// What an icon with a name such as `material-check` or `fa-anchor` says.
pub(crate) fn said_by_name(name: &str) -> Option<String> {
    let is_telling = |word: &&str| {
        !SET_WORDS.split(' ').any(|known| known == *word)
            && !word.starts_with(|c: char| c.is_ascii_digit())
    };
    let words: Vec<_> = words_in_name(name).filter(is_telling).collect();
    let sign = SIGNS.iter().find(|(_, names)| words.iter().any(|word| names.contains(word)));
    let said = sign.map_or_else(|| words.join(" "), |(sign, _)| (*sign).to_owned());
    (!said.is_empty()).then_some(said)
}

/// What the icon in an element says, by its words for screen readers or else by its name.
pub(super) fn meaning(element: ElementRef<'_>) -> Option<String> {
    let label = |inner: ElementRef<'_>| {
        let given = ["aria-label", "title"].iter().find_map(|name| inner.get(name));
        let is_for_readers = matches!(inner.name(), "title" | "span") && is_hidden(inner);
        let words =
            given.map(str::to_owned).or_else(|| is_for_readers.then(|| inner.all_text()))?;
        Some(words.trim().to_owned()).filter(|words| !words.is_empty())
    };
    let by_name = |inner: ElementRef<'_>| {
        if is_font_icon(inner) {
            return said_by_name(inner.all_text().trim());
        }
        let symbol = inner.get("href").filter(|_| inner.name() == "use");
        let symbol = symbol.and_then(|href| href.rsplit('#').next()).or(inner.get("data-icon"));
        let is_of_a_set = |class: &&str| {
            class.split_once('-').is_some_and(|(set, _)| SET_WORDS.split(' ').any(|own| own == set))
        };
        symbol.into_iter().chain(inner.classes().filter(is_of_a_set)).find_map(said_by_name)
    };
    element
        .descendent_elements()
        .find_map(label)
        .or_else(|| element.descendent_elements().find_map(by_name))
}

/// Whether an element's text is the name of an icon, which a font turns into its picture.
pub(crate) fn is_font_icon(element: ElementRef<'_>) -> bool {
    element
        .classes()
        .any(|class| class.starts_with("material-icons") || class.starts_with("material-symbols"))
}

/// Whether a drawing is small and has no text.
pub(crate) fn is_drawn_icon(svg: ElementRef<'_>) -> bool {
    const NARROWEST_DRAWING: f64 = 100.0;
    let width = |width: &str| width.trim_end_matches(['p', 'x', 't']).parse::<f64>().ok();
    svg.name() == "svg"
        && svg.find_named(&["text", "foreignObject"]).is_none()
        && svg.get("width").and_then(width).is_none_or(|width| width < NARROWEST_DRAWING)
}

/// Whether an element is a table's cell that shows an icon and nothing else.
pub(super) fn is_icon_cell(cell: ElementRef<'_>) -> bool {
    let is_icon = |inner: ElementRef<'_>| {
        is_drawn_icon(inner) || (matches!(inner.name(), "i" | "span") && meaning(inner).is_some())
    };
    matches!(cell.name(), "td" | "th")
        && shows_nothing_but_icons(cell)
        && cell.descendent_elements().any(is_icon)
}

/// Whether a cell's icon can only be named by the source.
pub(crate) fn is_nameless_icon_cell(cell: ElementRef<'_>) -> bool {
    is_icon_cell(cell) && meaning(cell).is_none()
}

fn shows_nothing_but_icons(element: ElementRef<'_>) -> bool {
    element.children().all(|node| match ElementRef::wrap(node) {
        Some(inner) if inner.name() == "svg" => is_drawn_icon(inner),
        Some(inner) if is_font_icon(inner) || (is_hidden(inner) && inner.name() != "script") => {
            true
        }
        Some(inner) => {
            matches!(inner.name(), "span" | "i" | "div" | "p" | "a" | "center")
                && shows_nothing_but_icons(inner)
        }
        None => !is_filled_text(node),
    })
}
