//! Highlighted code as plain `pre > code`, without line numbers, labels and buttons.

use scraper::{ElementRef, Node};

use super::Cleaner;
use crate::markup::html::dom::{ElementQueries, is_hidden};
use crate::pages::chrome::{has_only_digits, is_line_number};

/// A label above code, such as a language or "Copy", is no longer than this.
const LABEL_BYTES: usize = 60;

impl<'a> Cleaner<'_, 'a> {
    /// Whether the element was code, or a label of some, and has been dealt with.
    pub(super) fn code(&mut self, element: ElementRef<'a>) -> bool {
        let is_diagram =
            element.has_class_among(&["mermaid"]) && element.find_named(&["svg", "img"]).is_none();
        if is_diagram {
            let source = element.find_named(&["pre"]).unwrap_or(element);
            self.code_block(source, Some("mermaid"));
        } else if element.name() == "pre" && !element.has_class_among(&["mermaid"]) {
            self.code_block(element, language(element));
        } else if let Some(cell) = code_cell(element) {
            self.code_block(cell, language(cell));
        } else {
            return self.is_code_label(element);
        }
        true
    }

    fn code_block(&mut self, code: ElementRef<'a>, language: Option<&str>) {
        let mut lines = CodeText::default();
        lines.gather(code);
        let text = lines.text.trim_start_matches('\n').trim_end();
        let is_for_dark_theme =
            code.has_class_word(&["dark"]) || code.get("data-theme") == Some("dark");
        if text.is_empty() || (is_for_dark_theme && text == self.last_code) {
            return;
        }
        self.html.push_str("<pre><code");
        if let Some(language) = language {
            self.attribute("class", &format!("language-{language}"));
        }
        self.html.push('>');
        self.code_with_links(text, &lines);
        self.html.push_str("\n</code></pre>");
        self.last_code = text.to_owned();
    }

    /// Only the links that the author put into the code stay.
    fn code_with_links(&mut self, text: &str, lines: &CodeText<'_>) {
        let skipped = lines.text.len() - lines.text.trim_start_matches('\n').len();
        let mut done = 0;
        for link in &lines.links {
            let range = link.start.saturating_sub(skipped)..link.end.saturating_sub(skipped);
            let is_authors = self
                .reading
                .post
                .raw
                .contains(&format!("href=\"{}", link.href.split('&').next().unwrap_or_default()));
            if let Some(label) =
                text.get(range.clone()).filter(|_| is_authors && range.start >= done)
            {
                self.text(&text[done..range.start]);
                self.html.push_str("<a");
                self.attribute("href", link.href);
                self.html.push('>');
                self.text(label);
                self.html.push_str("</a>");
                done = range.end;
            }
        }
        self.text(&text[done..]);
    }

    /// A short text that shares a wrapper with nothing but code, and that the author did not give.
    fn is_code_label(&self, element: ElementRef<'a>) -> bool {
        if !matches!(element.name(), "div" | "span" | "figcaption" | "header" | "label" | "small") {
            return false;
        }
        let Some(wrapper) =
            element.parent_of().filter(|parent| matches!(parent.name(), "div" | "figure"))
        else {
            return false;
        };
        let is_few = wrapper.child_elements().nth(5).is_none();
        if !is_few || element.find_named(&["pre", "img", "table", "a", "p", "math"]).is_some() {
            return false;
        }
        let Some(pre) = wrapper.find_named(&["pre"]) else { return false };
        if wrapper.find_named(&["p", "ul", "ol", "h2", "h3"]).is_some() {
            return false;
        }
        let text = element.all_text();
        let label = text.trim();
        let is_language =
            language(pre).is_some_and(|language| language.eq_ignore_ascii_case(label));
        has_only_digits(element)
            || (label.len() <= LABEL_BYTES
                && (is_language || !self.reading.post.has_in_markup(label)))
    }
}

/// For a table of line numbers and code, the part that has the code.
fn code_cell(table: ElementRef<'_>) -> Option<ElementRef<'_>> {
    if table.name() != "table" {
        return None;
    }
    let mut cells = table.descendent_elements().filter(|cell| matches!(cell.name(), "td" | "th"));
    let (first, second, third) = (cells.next()?, cells.next(), cells.next());
    let is_marked = || {
        first.has_class_word(&["code", "gutter"])
            || table.has_class_word(&["highlight", "highlighttable"])
    };
    match (second, third) {
        (Some(code), None)
            if has_only_digits(first) && (code.find_named(&["pre"]).is_some() || is_marked()) =>
        {
            Some(code)
        }
        (None, _) if is_marked() => first.find_named(&["pre"]),
        _ => None,
    }
}

/// Highlighters name it on the code, or on one of the wrappers.
fn language(code: ElementRef<'_>) -> Option<&str> {
    let inner = code.find_named(&["code"]);
    let wrappers = code.ancestors().filter_map(ElementRef::wrap).take(5);
    let wrappers = wrappers.take_while(|above| above.child_elements().nth(4).is_none());
    let named = inner.into_iter().chain([code]).chain(wrappers).find_map(|element| {
        let prefixed = element
            .classes()
            .find_map(|class| class.strip_prefix("language-").or(class.strip_prefix("lang-")));
        let beside = || {
            let is_highlighter = element.name() == "figure"
                && element.has_class_among(&["highlight"])
                || element.has_class_among(&["sourceCode"]);
            element.classes().nth(1).filter(|_| is_highlighter)
        };
        prefixed.or(element.get("data-lang")).or(element.get("data-language")).or_else(beside)
    });
    named.filter(|name| {
        !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || "+-#_".contains(c))
    })
}

struct CodeLink<'a> {
    start: usize,
    end: usize,
    href: &'a str,
}

#[derive(Default)]
struct CodeText<'a> {
    text: String,
    links: Vec<CodeLink<'a>>,
    /// Whether the last line end came from the end of a block, and not from the text.
    is_after_block: bool,
}

impl<'a> CodeText<'a> {
    fn gather(&mut self, element: ElementRef<'a>) {
        for node in element.children() {
            if let Node::Text(text) = node.value() {
                let is_repeat = std::mem::take(&mut self.is_after_block);
                self.text.push_str(text.strip_prefix('\n').filter(|_| is_repeat).unwrap_or(text));
            } else if let Some(child) = ElementRef::wrap(node) {
                self.element(child);
            }
        }
    }

    fn element(&mut self, element: ElementRef<'a>) {
        if is_hidden(element) || is_line_number(element) || is_control(element) {
            return;
        }
        if element.name() == "br" {
            self.is_after_block = false;
            return self.text.push('\n');
        }
        let start = self.text.len();
        self.gather(element);
        if let Some(href) = element.get("href").filter(|href| !href.starts_with('#')) {
            self.links.push(CodeLink { start, end: self.text.len(), href });
        }
        if is_line(element) && (self.text.len() == start || !self.text.ends_with('\n')) {
            self.text.push('\n');
            self.is_after_block = true;
        }
    }
}

/// A button or a label that stands inside the `pre`.
fn is_control(element: ElementRef<'_>) -> bool {
    let is_beside_code = || {
        element.parent_of().is_some_and(|parent| {
            parent.name() == "pre" && parent.child_elements().any(|child| child.name() == "code")
        })
    };
    matches!(element.name(), "button" | "svg" | "input" | "textarea")
        || (matches!(element.name(), "div" | "span" | "a")
            && is_beside_code()
            && element.find_named(&["code"]).is_none())
}

/// An element that is shown as a line of its own, whether or not a line end follows it.
fn is_line(element: ElementRef<'_>) -> bool {
    let is_followed_by_break = || {
        element.next_sibling().and_then(ElementRef::wrap).is_some_and(|next| next.name() == "br")
    };
    let is_named_so = || {
        element.get("data-line").is_some()
            || element.classes().any(|class| class == "line" || class.ends_with("-line"))
    };
    (matches!(element.name(), "div" | "tr" | "li" | "p") || is_named_so())
        && !is_followed_by_break()
}
