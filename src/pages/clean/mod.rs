//! An article as HTML that needs neither the site's styles nor its scripts.

mod code;
mod footnotes;
mod media;

use std::cell::OnceCell;

use scraper::{ElementRef, Node};

use super::chrome::is_table_of_contents;
use super::outline::Reading;
use crate::atom::xml::is_void;
use crate::data::words::words_of;
use crate::markup::MORE;
use crate::markup::html::dom::{ElementQueries, NodeRef, is_hidden, is_inline};
use footnotes::Footnotes;

/// Stands in the names of footnotes for what makes them this post's own, which its id decides.
pub(super) const FOOTNOTE_KEY: char = '\u{fdd2}';

const ADMONITION_WORDS: &[&str] =
    &["admonition", "callout", "alert", "notice", "note", "warning", "tip"];

/// A "more" marker follows `lead_end`.
pub(super) fn clean<'a>(
    reading: &Reading<'a>,
    nodes: &[NodeRef<'a>],
    lead_end: Option<NodeRef<'a>>,
) -> String {
    let mut cleaner = Cleaner {
        reading,
        html: String::new(),
        footnotes: Footnotes::find(reading.page, nodes),
        last_image: None,
        last_code: String::new(),
        formulas: OnceCell::new(),
        is_in_admonition: false,
    };
    for &node in nodes {
        cleaner.node(node);
        if Some(node) == lead_end {
            cleaner.html.push(MORE);
        }
        // A line end after each block keeps words apart for readers that only strip the tags.
        if ElementRef::wrap(node)
            .is_some_and(|element| crate::markup::html::is_block(element.name()))
            && !cleaner.html.ends_with('\n')
            && !cleaner.html.is_empty()
        {
            cleaner.html.push('\n');
        }
    }
    cleaner.footnote_list();
    cleaner.html
}

struct Cleaner<'r, 'a> {
    reading: &'r Reading<'a>,
    html: String,
    footnotes: Footnotes<'a>,
    /// Pages repeat an image for browsers without scripts, and code for the dark theme.
    last_image: Option<&'a str>,
    last_code: String,
    /// The source's TeX for each formula that the page only draws.
    formulas: OnceCell<rustc_hash::FxHashMap<ego_tree::NodeId, String>>,
    is_in_admonition: bool,
}

impl<'a> Cleaner<'_, 'a> {
    fn node(&mut self, node: NodeRef<'a>) {
        if let Node::Text(text) = node.value() {
            self.text(text);
        } else if let Some(element) = ElementRef::wrap(node) {
            self.element(element);
        }
    }

    fn children(&mut self, element: ElementRef<'a>) {
        for child in element.children() {
            self.node(child);
        }
    }

    fn element(&mut self, element: ElementRef<'a>) {
        if self.footnotes.is_moved(element) || self.math(element) {
            return;
        }
        if is_hidden(element) {
            return self.report_if_authored(element);
        }
        if is_decoration(element)
            || is_anchor_sign(element)
            || is_table_of_contents(element, self.reading.post)
        {
            return;
        }
        if self.footnote_reference(element) || self.code(element) || self.media(element) {
            return;
        }
        match element.name() {
            "a" => self.link(element),
            "input" if is_task_box(element) => self.copy(element, "input"),
            // A button may enlarge the image that it holds.
            "button"
                if element.find_named(&["img"]).is_some()
                    && self.reading.post.raw.contains("![") =>
            {
                self.children(element)
            }
            "input" | "select" | "textarea" | "button" | "canvas" | "noembed" | "noframes" => {
                self.report_if_authored(element)
            }
            "form" => {
                self.report_if_authored(element);
                self.copy(element, "div");
            }
            "xmp" | "listing" | "plaintext" => self.copy(element, "pre"),
            "span"
                if element
                    .get("lang")
                    .or(element.get("dir"))
                    .or(element.get("title"))
                    .is_none() =>
            {
                self.children(element)
            }
            "div" | "aside" | "section" => self.wrapper(element),
            "label" => {
                self.children(element);
                self.html.push(' ');
            }
            // A theme's own element is a block where it holds any.
            name if name.contains('-')
                && element.child_elements().any(|child| !is_inline(child.name())) =>
            {
                self.wrapper(element)
            }
            name => self.copy(element, name),
        }
    }

    /// The allow-list warns of what an author's script or form loses. A theme's goes in silence.
    fn report_if_authored(&mut self, element: ElementRef<'_>) {
        let name = element.name();
        let is_active = matches!(name, "script" | "form" | "canvas");
        let tag = format!("<{name}");
        if is_active && self.reading.post.raw.lines().any(|line| line.starts_with(&tag)) {
            self.html += &format!("<{name}></{name}>");
        }
    }

    fn link(&mut self, link: ElementRef<'a>) {
        let heading =
            link.ancestors().filter_map(ElementRef::wrap).take(3).find(|above| above.is_heading());
        let href = link.get("href").unwrap_or_default();
        let has_words = link.text().flat_map(str::chars).any(char::is_alphanumeric);
        let is_bare = !has_words && link.find_named(&["img"]).is_none();
        if href.is_empty() || href.starts_with("javascript:") {
            return self.children(link);
        }
        // A card that a script fills has only placeholders.
        if link.find_named(&["script"]).is_some() {
            self.open(link, "a");
            self.text(href);
            return self.html.push_str("</a>");
        }
        match heading {
            Some(heading) if leads_to(link, heading) => {
                if is_whole_heading(link) {
                    self.children(link);
                }
            }
            _ if is_bare
                && (href.starts_with('#') || link.all_text().trim().is_empty())
                && !self.reading.post.raw.contains(href) => {}
            _ => self.copy(link, "a"),
        }
    }

    /// A `div` or its like. An admonition becomes a titled quotation.
    fn wrapper(&mut self, element: ElementRef<'a>) {
        let start = self.html.len();
        if self.is_in_admonition && element.has_class_word(&["title", "heading", "header"]) {
            return self.admonition_title(element);
        }
        let is_admonition = !self.is_in_admonition && element.has_class_word(ADMONITION_WORDS);
        let name = if is_admonition { "blockquote" } else { "div" };
        self.open(element, name);
        let inside = self.html.len();
        self.is_in_admonition |= is_admonition;
        self.children(element);
        self.is_in_admonition &= !is_admonition;
        if self.html[inside..].trim().is_empty() {
            self.html.truncate(start);
        } else {
            self.html.extend(["</", name, ">"]);
        }
    }

    fn admonition_title(&mut self, title: ElementRef<'a>) {
        let start = self.html.len();
        self.html.push_str("<p><strong>");
        let inside = self.html.len();
        self.visible_text(title);
        if self.html[inside..].trim().is_empty() {
            self.html.truncate(start);
        } else {
            self.html.push_str("</strong></p>");
        }
    }

    /// What is inside an element, with its blocks as running text.
    fn visible_text(&mut self, element: ElementRef<'a>) {
        for node in element.children() {
            match ElementRef::wrap(node) {
                Some(block) if matches!(block.name(), "div" | "p") && !is_hidden(block) => {
                    self.visible_text(block)
                }
                _ => self.node(node),
            }
        }
    }

    fn copy(&mut self, element: ElementRef<'a>, name: &str) {
        if name == "p" && element.has_class_word(&["title"]) && self.is_in_admonition {
            return self.admonition_title(element);
        }
        let start = self.html.len();
        self.open(element, name);
        if is_void(name) {
            return;
        }
        let inside = self.html.len();
        self.children(element);
        // An icon leaves an empty element.
        if matches!(name, "a" | "i" | "p" | "span") && self.html.len() == inside {
            return self.html.truncate(start);
        }
        self.html.extend(["</", name, ">"]);
    }

    /// A start tag. The allow-list decides about its attributes, apart from the theme's own.
    fn open(&mut self, element: ElementRef<'_>, name: &str) {
        self.html.extend(["<", name]);
        for (key, value) in element.value().attrs() {
            let is_plain_name = key.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
            let is_themes = matches!(key, "class" | "style")
                || key.starts_with("on")
                || (key.starts_with("data-") && key != "data-src");
            let is_spare_id = key == "id"
                && !element.is_heading()
                && element.value().name.ns == html5ever::ns!(html);
            if is_plain_name && !is_themes && !is_spare_id {
                self.attribute(key, value);
            }
        }
        self.html.push('>');
    }

    fn attribute(&mut self, name: &str, value: &str) {
        self.html.extend([" ", name, "=\""]);
        self.text(value);
        self.html.push('"');
    }

    fn text(&mut self, text: &str) {
        let mut rest = text;
        while let Some(at) = rest.find(['&', '<', '"', MORE, FOOTNOTE_KEY]) {
            let (before, after) = rest.split_at(at);
            let mut chars = after.chars();
            let escaped = match chars.next() {
                Some('&') => "&amp;",
                Some('<') => "&lt;",
                Some('"') => "&quot;",
                _ => "",
            };
            self.html.extend([before, escaped]);
            rest = chars.as_str();
        }
        self.html.push_str(rest);
    }
}

/// What is marked as saying nothing. An image or a heading's own text may be marked so too.
fn is_decoration(element: ElementRef<'_>) -> bool {
    let is_icon_font = element.has_class_among(&["material-icons", "material-symbols-outlined"]);
    let says_nothing =
        element.get("aria-hidden") == Some("true") && element.get("role") != Some("tabpanel");
    is_icon_font
        || (says_nothing
            && !is_whole_heading(element)
            && element
                .find_named(&["img"])
                .is_none_or(|image| image.get("alt").is_none_or(str::is_empty)))
}

/// Whether an element in a heading has all of that heading's words.
fn is_whole_heading(element: ElementRef<'_>) -> bool {
    let mut above = element.ancestors().filter_map(ElementRef::wrap).take(3);
    let Some(heading) = above.find(|above| above.is_heading()) else { return false };
    let words = words_of(&element.all_text());
    let has_all_text = || element.all_text().trim() == heading.all_text().trim();
    if words.is_empty() { has_all_text() } else { words == words_of(&heading.all_text()) }
}

/// A sign in an element of its own that shows where a heading's anchor is.
fn is_anchor_sign(element: ElementRef<'_>) -> bool {
    let is_in_anchor = |parent: ElementRef<'_>| {
        parent.fragment().is_some() && parent.parent_of().is_some_and(ElementQueries::is_heading)
    };
    element.name() == "span"
        && element.parent_of().is_some_and(is_in_anchor)
        && matches!(element.all_text().trim(), "#" | "¶" | "§" | "🔗")
}

fn is_task_box(input: ElementRef<'_>) -> bool {
    input.get("type") == Some("checkbox")
        && input.ancestors().filter_map(ElementRef::wrap).take(3).any(|above| above.name() == "li")
}

/// Whether a link inside a heading is that heading's anchor.
fn leads_to(link: ElementRef<'_>, heading: ElementRef<'_>) -> bool {
    let Some((page, fragment)) = link.get("href").and_then(|href| href.split_once('#')) else {
        return false;
    };
    let fragment = crate::atom::decode_path(fragment);
    let mut near = heading.descendent_elements().chain(heading.parent_of());
    near.any(|element| {
        element
            .get("id")
            .or(element.get("name"))
            .is_some_and(|id| id.trim_start_matches("user-content-") == fragment)
    }) || (page.is_empty() && !link.text().flat_map(str::chars).any(char::is_alphanumeric))
}
