//! What a visitor sees of a page, at once or after a click.

use scraper::ElementRef;

use super::WidgetWriter;
use crate::markup::html::dom::{ElementQueries, words_in_name};

/// How many wrappers may stand around an image and its copy for the other theme.
const MOST_WRAPPERS: usize = 3;

/// Whether a browser shows nothing of an element, or shows it only to a screen reader.
pub(crate) fn is_hidden(element: ElementRef<'_>) -> bool {
    match element.name() {
        "script" | "style" | "template" | "head" | "title" | "link" | "meta" | "dialog"
        | "desc" | "metadata" | "annotation" | "noembed" | "noframes" | "datalist" => true,
        _ => is_marked_as_hidden(element),
    }
}

/// Whether an author has hidden an element in a post's own markup from every visitor. A field
/// stays, since tabs and sidenotes are known by their hidden ones.
pub(super) fn is_hidden_by_author(element: ElementRef<'_>) -> bool {
    let is_read_aloud = element.classes().any(is_for_screen_readers)
        && element.get("hidden").is_none()
        && !element.get("style").is_some_and(is_hiding_style);
    is_marked_as_hidden(element)
        && element.name() != "input"
        && !is_read_aloud
        && !is_dark_copy(element)
}

/// Whether some markup, or one tag's attributes, may hide an element.
pub(crate) fn may_hide(markup: &str) -> bool {
    let has = |word: &[u8]| {
        markup.as_bytes().windows(word.len()).any(|own| own.eq_ignore_ascii_case(word))
    };
    has(b"hidden") || has(b"none")
}

/// Whether an attribute hides its element, unless that is a click away.
pub(crate) fn is_hiding_attribute(name: &str, value: &str) -> bool {
    match name {
        "hidden" => value != "until-found",
        "style" => is_hiding_style(value),
        "class" | "className" => is_hiding_class(value),
        // SVG has these as attributes.
        "display" => value == "none",
        "visibility" => value == "hidden",
        _ => false,
    }
}

fn is_marked_as_hidden(element: ElementRef<'_>) -> bool {
    let is_marked = element.value().attrs().any(|(name, value)| match name {
        // Bootstrap's dialogs are closed by its stylesheet alone.
        "aria-hidden" => {
            value == "true"
                && (element.has_class_among(&["modal"]) || element.get("role") == Some("dialog"))
        }
        _ => is_hiding_attribute(name, value),
    });
    // A script shows the body as soon as the page has loaded. React sends a slow part of the page
    // under `S:`. A diagram's source is hidden only until it has been drawn.
    is_marked
        && !matches!(element.name(), "html" | "body")
        && !element.get("id").is_some_and(|id| id.starts_with("S:"))
        && !element.has_class_among(&super::code::DIAGRAM_CLASSES)
        && !is_a_click_away(element)
}

/// Whether a hidden element is a tab's panel, a slide, a spoiler's text or a folded answer.
pub(crate) fn is_a_click_away(element: ElementRef<'_>) -> bool {
    if element.classes().any(is_for_screen_readers) {
        return false;
    }
    let unfolds = |control: ElementRef<'_>| {
        let mut controls = control.descendent_elements().take(MOST_WRAPPERS);
        controls.any(|control| {
            // A menu is no part of the text.
            control.get("aria-expanded") == Some("false") && control.get("aria-haspopup").is_none()
        })
    };
    let is_named_so = |element: ElementRef<'_>| {
        element.has_class_word(&["tab", "tabs", "tabbed", "tabitem", "tabcontent", "spoiler"])
    };
    let is_panel = is_named_so(element)
        || element.parent_of().is_some_and(|parent| {
            is_named_so(parent) && parent.has_class_word(&["spoiler", "content", "panels"])
        });
    let is_slide = element.get("aria-roledescription") == Some("slide")
        || element.has_class_word(&["slide", "carousel"])
        || element.value().attrs().any(|(name, _)| name.ends_with("carousel-item"));
    element.get("role") == Some("tabpanel")
        || (!matches!(element.name(), "input" | "select" | "button" | "svg")
            && (is_panel || is_slide || element.element_before().is_some_and(unfolds)))
}

fn is_hiding_style(style: &str) -> bool {
    [("display", "none"), ("visibility", "hidden")].into_iter().any(|(property, hiding)| {
        element_style(style, property).is_some_and(|value| value.to_lowercase().starts_with(hiding))
    })
}

/// The value of one property in a `style` attribute.
pub(super) fn element_style<'a>(style: &'a str, property: &str) -> Option<&'a str> {
    let mut declarations = style.split(';').filter_map(|declaration| declaration.split_once(':'));
    let (_, value) = declarations.rfind(|(name, _)| {
        name.rsplit("*/").next().is_some_and(|name| name.trim().eq_ignore_ascii_case(property))
    })?;
    Some(value.trim())
}

fn is_hiding_class(classes: &str) -> bool {
    let names = || classes.split_ascii_whitespace();
    // `hidden md:block` is shown on a wide screen.
    let shows = |name: &str| {
        let is_display =
            ["block", "flex", "inline", "grid"].iter().any(|kind| name.ends_with(kind));
        is_display && !name.starts_with("dark:") && (name.contains(':') || name.starts_with("d-"))
    };
    let hides = |name: &str| matches!(name, "hidden" | "d-none");
    names().any(is_for_screen_readers) || (names().any(hides) && !names().any(shows))
}

fn is_for_screen_readers(class: &str) -> bool {
    let endings = ["sr-only", "visually-hidden", "visuallyhidden"];
    class.starts_with("screen-reader")
        || (endings.iter().any(|ending| class.ends_with(ending))
            && !class.starts_with("not-")
            && !class.contains(':'))
}

#[derive(Clone, Copy, PartialEq)]
enum Theme {
    Light,
    Dark,
}

/// Whether an element is the dark theme's copy of the image or code beside it. Feed readers mostly
/// have a light page, so the other one stays.
pub(crate) fn is_dark_copy(element: ElementRef<'_>) -> bool {
    if own_theme(element) != Some(Theme::Dark) {
        return false;
    }
    let Some(shown) = element.find_named(&["img", "pre", "svg"]) else { return false };
    let description = |element: ElementRef<'_>| match element.name() {
        "img" => element.get("alt").unwrap_or_default().to_owned(),
        _ => element.all_text(),
    };
    let own_description = description(shown);
    let is_twin = |other: ElementRef<'_>| {
        let Some(other_shown) = other.find_named(&[shown.name()]) else { return false };
        let mut inside = other.descendent_elements().take(MOST_WRAPPERS + 1);
        match inside.find_map(own_theme) {
            Some(theme) => theme == Theme::Light,
            None => !own_description.is_empty() && description(other_shown) == own_description,
        }
    };
    let alone_in_parent = |inner: &ElementRef<'_>| {
        inner.element_before().is_none() && inner.element_after().is_none()
    };
    let wrappers = std::iter::successors(Some(element), |inner| {
        inner.parent_of().filter(|_| alone_in_parent(inner))
    });
    wrappers
        .take(MOST_WRAPPERS + 1)
        .flat_map(|outer| [outer.element_before(), outer.element_after()])
        .flatten()
        .any(is_twin)
}

pub(super) fn skip_dark_copy(writer: &mut WidgetWriter<'_, '_>, element: ElementRef<'_>) -> bool {
    is_dark_copy(element) && writer.drops_by(*element, "dark-copy")
}

/// Whether an image's address ends as `#only-dark` and `#gh-dark-mode-only` do.
pub(in crate::markup) fn is_address_for_dark_theme(address: &str) -> bool {
    theme_of_address(address) == Some(Theme::Dark)
}

/// The theme that an element is only shown in.
fn own_theme(element: ElementRef<'_>) -> Option<Theme> {
    element.value().attrs().find_map(|(name, value)| match name {
        "src" | "data-src" => theme_of_address(value),
        "class" if value.contains("dark") || value.contains("light") => {
            value.split_ascii_whitespace().find_map(theme_of_name)
        }
        "data-theme" | "data-mode" => theme_of_name(value).filter(|_| !value.contains(' ')),
        _ => None,
    })
}

/// Whether a class says that an element is for the light or the dark theme alone.
pub(super) fn names_a_theme(class: &str) -> bool {
    theme_of_name(class).is_some()
}

fn theme_of_address(address: &str) -> Option<Theme> {
    theme_of_name(address.rsplit_once('#')?.1)
}

fn theme_of_name(name: &str) -> Option<Theme> {
    // Tailwind's `dark:hidden` hides an element in the dark, and `dark:invert` only styles it.
    let variant =
        name.rsplit_once(':').and_then(|(before, rule)| Some((before.rsplit(':').next()?, rule)));
    match variant {
        Some(("dark", rule)) if rule.ends_with("hidden") => Some(Theme::Light),
        Some(("light", rule)) if rule.ends_with("hidden") => Some(Theme::Dark),
        Some(("dark", rule)) if rule.ends_with("block") => Some(Theme::Dark),
        Some(_) => None,
        None => {
            let words = || words_in_name(name).map(|word| word.trim_end_matches("mode"));
            let has = |wanted| words().any(|word| word.eq_ignore_ascii_case(wanted));
            let is_colour = has("bg") || has("text") || has("border");
            let is_inverse = has("hide") || has("hidden");
            match (has("dark"), has("light")) {
                _ if is_colour => None,
                (true, false) | (false, true) if has("dark") != is_inverse => Some(Theme::Dark),
                (true, false) | (false, true) => Some(Theme::Light),
                _ => None,
            }
        }
    }
}
