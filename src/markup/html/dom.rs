//! A page as a tree, within a post's limits, and the questions that are asked of its elements.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use html5ever::driver::{ParseOpts, parse_document};
use html5ever::tendril::TendrilSink;
use html5ever::tree_builder::TreeBuilderOpts;
use scraper::{ElementRef, Html, HtmlTreeSink, Node, Selector};

use super::tag::{TagSyntax, tags};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::markup::too_deep;

pub(crate) type NodeRef<'a> = ego_tree::NodeRef<'a, Node>;

/// The parser takes quadratic time on deep nesting, so the limits are checked after each chunk.
const CHUNK_BYTES: usize = 2048;
/// How far into a page its `<meta charset>` is looked for.
const PROLOG_BYTES: usize = 4096;
/// The parser compares each attribute of a tag with all before it.
const MOST_ATTRIBUTES: usize = 4096;

/// A page's text: by its byte-order mark, else by its `<meta charset>`, else as browsers guess.
pub(crate) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let guess = || if str::from_utf8(bytes).is_ok() { UTF_8 } else { WINDOWS_1252 };
    declared_encoding(bytes).unwrap_or_else(guess).decode(bytes).0
}

fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let prolog = String::from_utf8_lossy(&bytes[..bytes.len().min(PROLOG_BYTES)]);
    tags(&prolog, TagSyntax::Html).filter(|(_, tag)| tag.name == "meta").find_map(|(_, meta)| {
        let attributes = meta.attributes().to_ascii_lowercase();
        let value = attributes.split_once("charset")?.1.trim_start().strip_prefix('=')?;
        let label = value.split(['"', '\'', ' ', ';', '/']).find(|part| !part.is_empty())?;
        // A page that can say so in ASCII is not UTF-16.
        Some(Encoding::for_label_no_replacement(label.as_bytes())?.output_encoding())
    })
}

pub(crate) struct HtmlPage(Html);

impl HtmlPage {
    pub fn parse(text: &str) -> Result<Self, Diagnostic> {
        // Without scripting, what `noscript` holds is markup.
        let tree_builder = TreeBuilderOpts { scripting_enabled: false, ..Default::default() };
        let options = ParseOpts { tree_builder, ..Default::default() };
        let mut parser = parse_document(HtmlTreeSink::new(Html::new_document()), options);
        let mut rest = text;
        let mut gaps_in_tag = 0;
        while !rest.is_empty() {
            let (chunk, after) = rest.split_at(rest.floor_char_boundary(CHUNK_BYTES));
            let size_before = size(&parser.tokenizer.sink.sink.0.borrow());
            parser.process(chunk.into());
            let html = parser.tokenizer.sink.sink.0.borrow();
            check_limits(&html)?;
            // A chunk that adds nothing to the tree is inside one tag, or one comment.
            let is_in_tag = size(&html) == size_before && !chunk.contains('>');
            gaps_in_tag = if is_in_tag { gaps_in_tag + attribute_starts(chunk) } else { 0 };
            if gaps_in_tag > MOST_ATTRIBUTES * 8 {
                return Err(too_many("attributes in one tag", MOST_ATTRIBUTES * 8));
            }
            rest = after;
        }
        let html = parser.finish();
        if height(html.tree.root()) > limits::NESTING {
            return Err(too_deep("this page"));
        }
        Ok(Self(html))
    }

    pub(crate) fn root(&self) -> ElementRef<'_> {
        self.0.root_element()
    }

    pub(crate) fn elements(&self) -> impl Iterator<Item = ElementRef<'_>> {
        self.root().descendent_elements()
    }

    pub(crate) fn remove(&mut self, selectors: &[Selector]) {
        let root = self.root();
        let matches: Vec<_> = selectors
            .iter()
            .flat_map(|selector| root.select(selector))
            .map(|element| element.id())
            .collect();
        for id in matches {
            if let Some(mut node) = self.0.tree.get_mut(id) {
                node.detach();
            }
        }
    }
}

/// The number of nodes, and the length of the last one's text.
fn size(html: &Html) -> (usize, usize) {
    let last = html.tree.values().next_back().and_then(Node::as_text);
    (html.tree.values().len(), last.map_or(0, |text| text.len()))
}

/// Long values, such as a drawing's path, are made of numbers and not of names.
fn attribute_starts(chunk: &str) -> usize {
    let is_name = |word: &&str| {
        word.len() > 1 && word.starts_with(char::is_alphabetic) && !word.contains(['.', ','])
    };
    chunk.split([' ', '\t', '\n', '"', '\'']).filter(is_name).count()
}

fn check_limits(html: &Html) -> Result<(), Diagnostic> {
    let newest = html.tree.nodes().next_back();
    if newest.is_some_and(|node| node.ancestors().count() > limits::NESTING) {
        return Err(too_deep("this page"));
    }
    if html.tree.values().len() > limits::HTML_ELEMENTS {
        return Err(too_many("elements and texts", limits::HTML_ELEMENTS));
    }
    Ok(())
}

fn too_many(what: &str, limit: usize) -> Diagnostic {
    let message = format!("this page has more {what} than the limit of {limit}");
    Diagnostic::error("limit-exceeded", message).with_help("split the post")
}

fn height(root: NodeRef<'_>) -> usize {
    let mut depth = 0;
    let mut deepest = 0;
    for edge in root.traverse() {
        match edge {
            ego_tree::iter::Edge::Open(_) => depth += 1,
            ego_tree::iter::Edge::Close(_) => depth -= 1,
        }
        deepest = deepest.max(depth);
    }
    deepest
}

pub(crate) trait ElementQueries<'a>: Copy {
    fn name(self) -> &'a str;
    fn get(self, attribute: &str) -> Option<&'a str>;
    fn all_text(self) -> String;
    fn parent_of(self) -> Option<ElementRef<'a>>;
    /// The first element inside it, or itself, that has one of these names.
    fn find_named(self, names: &[&str]) -> Option<ElementRef<'a>>;

    fn classes(self) -> impl Iterator<Item = &'a str> {
        self.get("class").unwrap_or_default().split_ascii_whitespace()
    }

    fn has_class_among(self, names: &[&str]) -> bool {
        self.classes().any(|class| names.contains(&class))
    }

    /// Whether a class has one of these words, as `post-share__box` and `shareBox` have `share`.
    fn has_class_word(self, words: &[&str]) -> bool {
        let mut own = self.classes().flat_map(words_in_name);
        own.any(|own| words.iter().any(|word| word.eq_ignore_ascii_case(own)))
    }

    fn is_heading(self) -> bool {
        matches!(self.name(), "h1" | "h2" | "h3" | "h4" | "h5" | "h6")
    }

    /// The id that a link leads to in its own page.
    fn fragment(self) -> Option<Cow<'a, str>> {
        let id = self.get("href")?.strip_prefix('#')?;
        Some(crate::atom::decode_path(id))
    }
}

impl<'a> ElementQueries<'a> for ElementRef<'a> {
    fn name(self) -> &'a str {
        self.value().name()
    }

    fn get(self, attribute: &str) -> Option<&'a str> {
        self.value().attrs().find(|(name, _)| *name == attribute).map(|(_, value)| value)
    }

    fn all_text(self) -> String {
        self.text().collect()
    }

    fn parent_of(self) -> Option<ElementRef<'a>> {
        self.parent().and_then(ElementRef::wrap)
    }

    fn find_named(self, names: &[&str]) -> Option<ElementRef<'a>> {
        self.descendent_elements().find(|element| names.contains(&element.name()))
    }
}

/// The words of a class or an id, in kebab, snake or camel case.
pub(crate) fn words_in_name(name: &str) -> impl Iterator<Item = &str> {
    name.split(['-', '_']).flat_map(|mut rest| {
        std::iter::from_fn(move || {
            let is_hump =
                |pair: &[u8]| pair[0].is_ascii_lowercase() && pair[1].is_ascii_uppercase();
            let hump = rest.as_bytes().windows(2).position(is_hump);
            let (word, after) = rest.split_at(hump.map_or(rest.len(), |before| before + 1));
            rest = after;
            Some(word).filter(|word| !word.is_empty())
        })
    })
}

/// Elements that do not end a word.
pub(crate) fn is_inline(name: &str) -> bool {
    matches!(
        name,
        "a" | "span"
            | "em"
            | "strong"
            | "code"
            | "b"
            | "i"
            | "u"
            | "s"
            | "del"
            | "ins"
            | "mark"
            | "small"
            | "abbr"
            | "acronym"
            | "kbd"
            | "samp"
            | "var"
            | "q"
            | "cite"
            | "dfn"
            | "time"
            | "font"
            | "tt"
            | "big"
            | "strike"
            | "nobr"
            | "wbr"
            | "bdi"
            | "bdo"
    )
}

/// Whether a browser shows nothing of an element, or shows it only to a screen reader.
pub(crate) fn is_hidden(element: ElementRef<'_>) -> bool {
    match element.name() {
        "script" | "style" | "template" | "head" | "title" | "link" | "meta" | "dialog" => {
            return true;
        }
        // A script shows these as soon as the page has loaded.
        "html" | "body" => return false,
        _ => {}
    }
    let is_marked = element.value().attrs().any(|(name, value)| match name {
        "hidden" => value != "until-found",
        "style" => is_hiding_style(value),
        "class" => is_hiding_class(value),
        _ => false,
    });
    // The other tabs are a click away, and React sends a slow part of the page under `S:`.
    // A diagram's source is hidden only until it has been drawn.
    is_marked
        && !element.has_class_among(&["mermaid"])
        && element.get("role") != Some("tabpanel")
        && !element.get("id").is_some_and(|id| id.starts_with("S:"))
}

fn is_hiding_style(style: &str) -> bool {
    let mut declarations = style.split(';').filter_map(|declaration| declaration.split_once(':'));
    declarations.any(|(property, value)| match property.trim() {
        "display" => value.trim_start().starts_with("none"),
        "visibility" => value.trim_start().starts_with("hidden"),
        _ => false,
    })
}

fn is_hiding_class(classes: &str) -> bool {
    let mut names = classes.split_ascii_whitespace();
    // `hidden md:block` is shown on a wide screen.
    let shows = |name: &str| {
        let is_display =
            ["block", "flex", "inline", "grid"].iter().any(|kind| name.ends_with(kind));
        is_display && !name.starts_with("dark:") && (name.contains(':') || name.starts_with("d-"))
    };
    let is_for_screen_readers = |name: &str| {
        matches!(name, "sr-only" | "visually-hidden" | "visuallyhidden" | "screen-reader-text")
    };
    names.clone().any(is_for_screen_readers)
        || (names.clone().any(|name| matches!(name, "hidden" | "d-none")) && !names.any(shows))
}
