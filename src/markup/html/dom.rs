//! A page as a tree, within a post's limits, and the questions that are asked of its elements.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use html5ever::driver::{ParseOpts, parse_document};
use html5ever::tendril::TendrilSink;
use html5ever::tree_builder::TreeBuilderOpts;
use scraper::{ElementRef, Html, HtmlTreeSink, Node, Selector};

use super::tag::{TagSyntax, tags};
use crate::atom::decode_path;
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
    let prolog = encoding_rs::mem::decode_latin1(&bytes[..bytes.len().min(PROLOG_BYTES)]);
    tags(&prolog, TagSyntax::Html).filter(|(_, tag)| tag.name == "meta").find_map(|(_, meta)| {
        let attributes = meta.attributes().to_ascii_lowercase();
        let value = attributes.split_once("charset")?.1.trim_start().strip_prefix('=')?;
        let label = value.split(['"', '\'', ' ', ';', '/']).find(|part| !part.is_empty())?;
        // A page that can say so in ASCII is not UTF-16.
        Some(Encoding::for_label_no_replacement(label.as_bytes())?.output_encoding())
    })
}

pub(crate) struct HtmlPage {
    html: Html,
    /// The last name in the page's own address, by which its links to itself are known.
    name: String,
}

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
        Ok(Self { html, name: String::new() })
    }

    /// Tells the page where it is served.
    pub fn at(self, address: &str) -> Self {
        Self { name: last_name(address).into_owned(), ..self }
    }

    /// The id that a link leads to in this page. Some generators write the page's path before it.
    pub fn fragment_of<'a>(&self, link: ElementRef<'a>) -> Option<Cow<'a, str>> {
        let (path, id) = link.get("href")?.split_once('#')?;
        (path.is_empty() || (!self.name.is_empty() && last_name(path) == self.name))
            .then(|| decode_path(id))
    }

    /// Whether a link in a heading only leads to that heading.
    pub fn is_heading_anchor(&self, link: ElementRef<'_>) -> bool {
        let Some((fragment, heading)) = self.fragment_of(link).zip(link.heading_around()) else {
            return false;
        };
        let near = heading.descendent_elements().chain(heading.parent_of());
        let mut ids = near.filter_map(|element| element.get("id").or(element.get("name")));
        ids.any(|id| id.trim_start_matches("user-content-") == fragment)
            // Docutils links a heading back to the table of contents.
            || link.get("role") == Some("doc-backlink")
            || !link.text().any(|text| text.contains(char::is_alphanumeric))
    }

    pub(crate) fn root(&self) -> ElementRef<'_> {
        self.html.root_element()
    }

    pub(crate) fn node(&self, id: ego_tree::NodeId) -> Option<NodeRef<'_>> {
        self.html.tree.get(id)
    }

    pub(crate) fn elements(&self) -> impl Iterator<Item = ElementRef<'_>> {
        self.root().descendent_elements()
    }

    /// Takes out what these selectors match, and returns each element's name.
    pub(crate) fn remove(&mut self, selectors: &[Selector]) -> Vec<String> {
        let root = self.root();
        let matches: Vec<_> = selectors
            .iter()
            .flat_map(|selector| root.select(selector))
            .map(|element| (element.id(), format!("<{}>", describe(element))))
            .collect();
        self.detach(matches.iter().map(|(id, _)| *id));
        matches.into_iter().map(|(_, name)| name).collect()
    }

    /// Takes these nodes out of the tree.
    pub(crate) fn detach(&mut self, ids: impl IntoIterator<Item = ego_tree::NodeId>) {
        for id in ids {
            if let Some(mut node) = self.html.tree.get_mut(id) {
                node.detach();
            }
        }
    }
}

/// The name of the page that an address leads to, as `tide` is of `/posts/tide/index.html`.
fn last_name(address: &str) -> Cow<'_, str> {
    let path = address.trim_end_matches("index.html").trim_end_matches(".html");
    decode_path(path.trim_end_matches('/').rsplit('/').next().unwrap_or_default())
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
    fn element_before(self) -> Option<ElementRef<'a>>;
    fn element_after(self) -> Option<ElementRef<'a>>;
    /// The child element that has its first words. None if those are its own text.
    fn first_with_words(self) -> Option<ElementRef<'a>>;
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

    /// Whether it has all the text of an element around it.
    fn has_all_text_of(self, outer: ElementRef<'_>) -> bool {
        self.all_text().trim() == outer.all_text().trim()
    }

    fn is_heading(self) -> bool {
        matches!(self.name(), "h1" | "h2" | "h3" | "h4" | "h5" | "h6")
    }

    /// The text in a field of a form, which a page may use to offer a command for copying.
    fn field_text(self) -> Option<&'a str> {
        let is_field = self.name() == "input" && matches!(self.get("type"), None | Some("text"));
        self.get("value").filter(|_| is_field)
    }

    fn heading_around(self) -> Option<ElementRef<'a>> {
        let above = std::iter::successors(self.parent_of(), |inner| inner.parent_of());
        above.take(3).find(|above| above.is_heading())
    }

    /// The id that a link leads to in its own page.
    fn fragment(self) -> Option<Cow<'a, str>> {
        let id = self.get("href")?.strip_prefix('#')?;
        Some(decode_path(id))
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

    fn element_before(self) -> Option<ElementRef<'a>> {
        self.prev_siblings().find_map(ElementRef::wrap)
    }

    fn element_after(self) -> Option<ElementRef<'a>> {
        self.next_siblings().find_map(ElementRef::wrap)
    }

    fn first_with_words(self) -> Option<ElementRef<'a>> {
        let has_words = |node: &NodeRef<'_>| {
            let mut texts = node.descendants().filter_map(|inner| inner.value().as_text());
            texts.any(|text| text.contains(char::is_alphanumeric))
        };
        self.children().find(has_words).and_then(ElementRef::wrap)
    }

    fn find_named(self, names: &[&str]) -> Option<ElementRef<'a>> {
        self.descendent_elements().find(|element| names.contains(&element.name()))
    }
}

/// Whether a node is a text with more than white space.
pub(crate) fn is_filled_text(node: NodeRef<'_>) -> bool {
    node.value().as_text().is_some_and(|text| !text.trim().is_empty())
}

pub(crate) fn is_white_space(node: NodeRef<'_>) -> bool {
    node.value().is_text() && !is_filled_text(node)
}

/// Elements that play or frame something from another address.
pub(crate) fn is_player(name: &str) -> bool {
    matches!(name, "iframe" | "video" | "audio" | "object" | "embed")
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

/// An element as a selector would name it. Names with digits tend to differ from post to post.
pub(crate) fn describe(element: ElementRef<'_>) -> String {
    let is_steady = |name: &&str| {
        !name.is_empty() && name.chars().all(|c| c.is_ascii_alphabetic() || c == '-' || c == '_')
    };
    let mut name = element.name().to_owned();
    match element.classes().find(is_steady) {
        Some(class) => name += &format!(".{class}"),
        None => name.extend(element.get("id").filter(is_steady).map(|id| format!("#{id}"))),
    }
    name
}
