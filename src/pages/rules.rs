//! The rules by which an element inside an article is taken for the theme's.
//!
//! A rule looks at the page alone. It need not spare what the author wrote, since `clean` does that
//! for all of them.

use scraper::ElementRef;

use super::chrome::is_table_of_contents;
use crate::data::words::words_of;
use crate::markup::html::dom::{ElementQueries, HtmlPage};
use crate::markup::widgets::{code, icons, math, visibility};

type Matches = fn(ElementRef<'_>, &HtmlPage) -> bool;

pub(super) const HIDDEN: &str = "hidden";

/// Each rule has the name that `list` shows. The first that matches drops the element.
const RULES: [(&str, Matches); 9] = [
    (HIDDEN, |element, _| visibility::is_hidden(element)),
    ("decoration", |element, _| is_decoration(element)),
    ("heading-anchor", is_anchor_of_heading),
    ("empty-link", |element, _| is_empty_link(element)),
    ("table-of-contents", is_table_of_contents),
    ("icon", |element, _| icons::is_drawn_icon(element)),
    ("control", |element, _| is_control(element)),
    ("code-label", |element, _| code::is_label(element)),
    ("fallback", |element, _| is_plea_for_scripts(element)),
];

/// The name of the rule that drops an element, if any does.
pub(super) fn rule_against(element: ElementRef<'_>, page: &HtmlPage) -> Option<&'static str> {
    let (name, _) = RULES.iter().find(|(_, matches)| matches(element, page))?;
    // A formula may be in a script, or hidden until it is drawn.
    (!math::is_formula(element)).then_some(name)
}

/// Whether an element is marked as saying nothing. An image or a heading's own text may be marked
/// so too.
fn is_decoration(element: ElementRef<'_>) -> bool {
    let says_nothing = element.get("aria-hidden") == Some("true")
        && !visibility::is_a_click_away(element)
        && !is_whole_heading(element)
        && element
            .find_named(&["img"])
            .is_none_or(|image| image.get("alt").is_none_or(str::is_empty));
    says_nothing || icons::is_font_icon(element)
}

/// Whether an element is a link from a heading to itself, or the sign in one that holds the whole
/// heading.
fn is_anchor_of_heading(element: ElementRef<'_>, page: &HtmlPage) -> bool {
    match element.name() {
        "a" => page.is_heading_anchor(element) && !is_whole_heading(element),
        "span" => {
            element.parent_of().is_some_and(|link| page.is_heading_anchor(link))
                && matches!(element.all_text().trim(), "#" | "¶" | "§" | "🔗")
        }
        _ => false,
    }
}

/// Whether an element in a heading has all of that heading's words.
fn is_whole_heading(element: ElementRef<'_>) -> bool {
    let Some(heading) = element.heading_around() else { return false };
    let words = words_of(&element.all_text());
    if words.is_empty() {
        element.has_all_text_of(heading)
    } else {
        words == words_of(&heading.all_text())
    }
}

/// Whether a link shows nothing, or only a sign that leads into the page itself.
fn is_empty_link(link: ElementRef<'_>) -> bool {
    let is_shown = |inner: ElementRef<'_>| match inner.name() {
        "svg" => !icons::is_drawn_icon(inner),
        name => matches!(name, "img" | "video" | "script"),
    };
    let Some(href) = link.get("href").filter(|_| link.name() == "a") else { return false };
    let says_something =
        |c: char| c.is_alphanumeric() || !(c.is_whitespace() || href.starts_with('#'));
    let texts =
        link.descendants().filter_map(|node| Some((node.value().as_text()?, node.parent()?)));
    let mut shown =
        texts.filter(|(_, parent)| !ElementRef::wrap(*parent).is_some_and(visibility::is_hidden));
    !shown.any(|(text, _)| text.contains(says_something))
        && !link.descendent_elements().any(is_shown)
        && !is_whole_heading(link)
}

fn is_control(element: ElementRef<'_>) -> bool {
    match element.name() {
        "input" => {
            let mut above = element.ancestors().filter_map(ElementRef::wrap).take(3);
            let is_in_item = above.any(|above| matches!(above.name(), "li" | "td"));
            // A box in a list or a table shows what is done.
            !(element.get("type") == Some("checkbox") && is_in_item)
        }
        // A button may enlarge the image that it holds.
        "button" => element.find_named(&["img"]).is_none(),
        name => matches!(name, "select" | "textarea" | "canvas"),
    }
}

/// Whether a `noscript` has only words, and nothing in place of what a script would show.
fn is_plea_for_scripts(element: ElementRef<'_>) -> bool {
    element.name() == "noscript" && element.find_named(&["img", "iframe", "pre"]).is_none()
}
