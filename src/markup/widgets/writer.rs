//! Walks a tree of HTML, and writes each element as a widget or as it is.

use ego_tree::NodeId;
use rustc_hash::FxHashSet;
use scraper::{ElementRef, Node};

use super::footnotes::{self, Footnotes};
use super::tabs::Tabs;
use super::{BuiltPage, Place, WIDGETS, icons, sidenotes};
use crate::atom::xml::is_void;
use crate::markup::html::dom::{ElementQueries, HtmlPage, NodeRef, is_inline};
use crate::markup::html::is_block;
use crate::markup::{FOOTNOTE_PREFIX, MORE};

/// Stands in the names of a built page's footnotes for what makes them this post's own. That is
/// made from the post's id, which is not known yet.
pub(crate) const FOOTNOTE_KEY: char = '\u{fdd3}';

pub(crate) struct WidgetWriter<'a, 'p> {
    pub(super) html: String,
    pub(super) document: &'a HtmlPage,
    /// None for a post's own markup, all of which is the author's.
    pub(super) built: Option<&'p mut dyn BuiltPage>,
    pub(super) footnotes: Footnotes<'a>,
    pub(super) tabs: Tabs<'a>,
    /// The elements that a widget writes elsewhere, and the controls that it replaces.
    pub(super) moved: FxHashSet<NodeId>,
    /// The address of the last image, which a page may repeat for browsers without scripts.
    pub(super) last_image: Option<&'a str>,
    pub(super) is_in_callout: bool,
    pub(super) is_in_spoiler: bool,
    pub(super) has_written_widget: bool,
}

impl<'a, 'p> WidgetWriter<'a, 'p> {
    /// A writer for these nodes of a built page.
    pub fn for_page(
        document: &'a HtmlPage,
        nodes: &[NodeRef<'a>],
        built: &'p mut dyn BuiltPage,
    ) -> Self {
        let prefix = format!("{FOOTNOTE_PREFIX}{FOOTNOTE_KEY}");
        Self::new(document, nodes, Some(&prefix), Some(built))
    }

    /// Without sidenotes, the author's footnotes stay as they are.
    pub(super) fn for_source(
        document: &'a HtmlPage,
        nodes: &[NodeRef<'a>],
        footnote_prefix: Option<&str>,
    ) -> Self {
        let prefix = footnote_prefix.filter(|_| document.elements().any(sidenotes::is_sidenote));
        Self::new(document, nodes, prefix, None)
    }

    fn new(
        document: &'a HtmlPage,
        nodes: &[NodeRef<'a>],
        footnote_prefix: Option<&str>,
        built: Option<&'p mut dyn BuiltPage>,
    ) -> Self {
        let descendants = nodes.iter().flat_map(|node| node.descendants());
        let elements: Vec<_> = descendants.filter_map(ElementRef::wrap).collect();
        let mut moved = FxHashSet::default();
        let footnotes = footnote_prefix
            .map(|prefix| Footnotes::find(document, &elements, prefix, &mut moved))
            .unwrap_or_default();
        Self {
            html: String::new(),
            document,
            built,
            footnotes,
            tabs: Tabs::find(&elements, &mut moved),
            moved,
            last_image: None,
            is_in_callout: false,
            is_in_spoiler: false,
            has_written_widget: false,
        }
    }

    /// A line end after each block keeps words apart for readers that only strip the tags.
    pub fn end_line(&mut self) {
        if !self.html.is_empty() && !self.html.ends_with('\n') {
            self.html.push('\n');
        }
    }

    /// The HTML with the footnotes below it, which has yet to pass the allow-list, and the elements
    /// that widgets have moved.
    pub fn finish(mut self) -> (String, FxHashSet<NodeId>) {
        footnotes::write_lists(&mut self);
        (self.html, self.moved)
    }

    pub fn node(&mut self, node: NodeRef<'a>) {
        if self.built.as_ref().is_some_and(|page| page.ends_teaser(node)) {
            self.html.push(MORE);
        } else if let Some(element) = ElementRef::wrap(node) {
            self.element(element);
        } else if let Node::Text(text) = node.value()
            && !self.drops(node)
        {
            self.text(text);
        }
    }

    pub(super) fn children(&mut self, element: ElementRef<'a>) {
        for child in element.children() {
            self.node(child);
        }
    }

    pub(super) fn element(&mut self, element: ElementRef<'a>) {
        if footnotes::write_reference(self, element) {
            self.has_written_widget = true;
            return;
        }
        let is_done = self.moved.contains(&element.id())
            || self.drops(*element)
            || self.drops_frame_of_footnotes(element);
        if !is_done {
            self.widget_or_plain(element);
        }
    }

    /// In a post's own markup, the heading above the notes is the author's.
    fn drops_frame_of_footnotes(&mut self, element: ElementRef<'a>) -> bool {
        self.footnotes.is_leftover(element)
            && (self.built.is_some() || self.footnotes.letters_beside_notes(element) == 0)
            && self.drops_by(*element, "footnote-frame")
    }

    pub(super) fn widget_or_plain(&mut self, element: ElementRef<'a>) {
        let is_built = self.built.is_some();
        let mut widgets = WIDGETS.iter().filter(|(place, _)| is_built || *place == Place::Anywhere);
        if widgets.any(|(_, write)| write(self, element)) {
            self.has_written_widget = true;
        } else {
            self.plain(element);
        }
    }

    pub(super) fn drops(&mut self, node: NodeRef<'_>) -> bool {
        self.built.as_mut().is_some_and(|page| page.drops(node))
    }

    /// Whether a node is left out that a widget has no use for. No widget skips text without
    /// asking.
    pub(super) fn drops_by(&mut self, node: NodeRef<'_>, rule: &'static str) -> bool {
        self.built.as_mut().is_none_or(|page| page.drops_by(node, rule))
    }

    /// Writes an element that is no widget. That of a built page loses what only its theme needs.
    pub(super) fn plain(&mut self, element: ElementRef<'a>) {
        let says_something = |name| element.get(name).is_some();
        match element.name() {
            "xmp" | "listing" | "plaintext" => self.copy(element, "pre"),
            name if self.built.is_none() => self.copy(element, name),
            "a" => self.link(element),
            "input" if element.field_text().is_some() => {
                self.inline_code(element.field_text().unwrap_or_default())
            }
            "code" if element.find_named(&["pre"]).is_some() => self.children(element),
            "textarea" => self.copy(element, "pre"),
            "span" if !["lang", "dir", "title"].into_iter().any(says_something) => {
                self.children(element)
            }
            "div" | "aside" | "section" | "form" => self.copy(element, "div"),
            "label" | "button" | "select" | "option" => {
                self.children(element);
                let is_followed = element.next_sibling().and_then(ElementRef::wrap);
                if is_followed.is_some_and(|next| next.name() != "input") {
                    self.html.push(' ');
                }
            }
            // A theme's own element is a block where it holds any.
            name if name.contains('-') && has_block(element) => self.copy(element, "div"),
            name => self.copy(element, name),
        }
    }

    fn link(&mut self, link: ElementRef<'a>) {
        let href = link.get("href").unwrap_or_default();
        let is_anchor = || self.document.is_heading_anchor(link);
        if href.is_empty() || href.starts_with("javascript:") || is_anchor() {
            return self.children(link);
        }
        self.open(link, "a");
        let inside = self.html.len();
        // A card that a script fills has only placeholders.
        let is_card = link.find_named(&["script"]).is_some();
        for child in link.children() {
            match ElementRef::wrap(child) {
                _ if is_card && self.drops_by(child, "placeholder") => {}
                Some(part) if is_card && part.name() != "img" => self.running_text(part),
                _ => self.node(child),
            }
        }
        // A link that was only an icon needs words to be followed.
        if self.html[inside..].trim().is_empty() {
            self.text(&icons::meaning(link).filter(|_| !is_card).unwrap_or_else(|| href.into()));
        }
        self.html.push_str("</a>");
    }

    /// Writes an element under this name. One that held only the theme's parts goes with them.
    pub(super) fn copy(&mut self, element: ElementRef<'a>, name: &str) {
        let start = self.html.len();
        self.open(element, name);
        if is_void(name) {
            return;
        }
        let inside = self.html.len();
        self.children(element);
        let inner = &self.html[inside..];
        let is_spare = match name {
            "div" | "nav" | "header" | "footer" | "figcaption" | "ul" => inner.trim().is_empty(),
            "li" => inner.is_empty() && element.has_children(),
            "i" | "p" | "span" => inner.trim_start_matches(MORE).is_empty(),
            _ => false,
        };
        if is_spare && self.built.is_some() {
            let marker = inner.starts_with(MORE).then_some(MORE);
            self.html.truncate(start);
            return self.html.extend(marker);
        }
        self.html.extend(["</", name, ">"]);
    }

    /// Writes the title of a tab, a callout or some code, as a paragraph in bold. It says whether
    /// there was anything to write.
    pub(super) fn title(&mut self, write_words: impl FnOnce(&mut Self)) -> bool {
        let start = self.html.len();
        write_words(self);
        let written = self.html.split_off(start);
        let words = written.trim();
        if !words.is_empty() {
            self.html.extend(["<p><strong>", words, "</strong></p>"]);
        }
        !words.is_empty()
    }

    /// Writes what is inside an element as running text, without its blocks and controls.
    pub(super) fn running_text(&mut self, element: ElementRef<'a>) {
        for node in element.children() {
            let is_frame = |inner: &ElementRef<'_>| {
                let is_control = matches!(inner.name(), "button" | "label" | "strong" | "b")
                    || (inner.name() == "a" && self.document.fragment_of(*inner).is_some());
                is_control || is_block(inner.name())
            };
            match ElementRef::wrap(node).filter(is_frame) {
                // Its words are the title, although a button is the theme's anywhere else.
                Some(frame) if frame.name() == "button" && frame.has_all_text_of(element) => {
                    self.running_text(frame)
                }
                Some(frame) if self.drops(*frame) => {}
                Some(frame) => {
                    self.running_text(frame);
                    if is_block(frame.name()) && !self.html.ends_with(' ') {
                        self.html.push(' ');
                    }
                }
                None => self.node(node),
            }
        }
    }

    /// Writes a text as code within a line.
    pub(super) fn inline_code(&mut self, text: &str) {
        self.html.push_str("<code>");
        self.text(text);
        self.html.push_str("</code>");
    }

    /// Writes a start tag. The allow-list decides about its attributes, apart from the theme's own.
    pub(super) fn open(&mut self, element: ElementRef<'_>, name: &str) {
        self.start_tag(element, name);
        self.html.push('>');
    }

    /// Like [`Self::open`], without the `>`, so that attributes can be added.
    pub(super) fn start_tag(&mut self, element: ElementRef<'_>, name: &str) {
        self.html.extend(["<", name]);
        for (key, value) in element.value().attrs() {
            let is_plain_name = key.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
            let is_spare_id = key == "id"
                && !element.is_heading()
                && element.value().name.ns == html5ever::ns!(html);
            let is_themes = matches!(key, "class" | "style")
                || key.starts_with("on")
                || (key.starts_with("data-") && key != "data-src")
                || is_spare_id;
            if is_plain_name && !(is_themes && self.built.is_some()) {
                self.attribute(key, value);
            }
        }
    }

    pub(super) fn attribute(&mut self, name: &str, value: &str) {
        self.html.extend([" ", name, "=\""]);
        self.text(value);
        self.html.push('"');
    }

    pub(super) fn text(&mut self, text: &str) {
        let mut rest = text;
        // The last byte is the first one of `MORE` and of `FOOTNOTE_KEY`.
        while let Some(at) = rest.bytes().position(|b| matches!(b, b'&' | b'<' | b'"' | 0xef)) {
            let (before, after) = rest.split_at(at);
            self.html.push_str(before);
            let mut chars = after.chars();
            match chars.next() {
                Some('&') => self.html.push_str("&amp;"),
                Some('<') => self.html.push_str("&lt;"),
                Some('"') => self.html.push_str("&quot;"),
                // In a page's text these would be taken for our own.
                Some(MORE | FOOTNOTE_KEY) if self.built.is_some() => {}
                other => self.html.extend(other),
            }
            rest = chars.as_str();
        }
        self.html.push_str(rest);
    }
}

pub(super) fn has_block(element: ElementRef<'_>) -> bool {
    element.child_elements().any(|child| !is_inline(child.name()))
}
