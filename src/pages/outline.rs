//! A page's visible blocks, each with the phrases of one post that it holds.

use std::ops::Range;

use scraper::{ElementRef, Node};

use super::chrome;
use super::phrases::PhraseReader;
use super::source::{BlockKind, PostText, SourceBlock};
use crate::markup::html::dom::{ElementQueries, HtmlPage, NodeRef, is_hidden, is_inline};

/// With fewer phrases of prose than this, a post's code and images have to count too.
const ENOUGH_PROSE: usize = 20;
/// A shorter block may be missing from a page by a generator's change of one word.
const TELLING_BLOCK_WORDS: usize = 8;

/// A block element, or the text and inline elements between two of them.
pub(super) struct Part<'a> {
    pub nodes: Vec<NodeRef<'a>>,
    /// None for text and inline elements.
    pub element: Option<ElementRef<'a>>,
    pub children: Vec<Part<'a>>,
    /// Into [`Reading::phrases`].
    pub phrases: Range<usize>,
    pub words: usize,
}

impl<'a> Part<'a> {
    /// Every element in it.
    pub fn elements(&self) -> impl Iterator<Item = ElementRef<'a>> {
        self.nodes.iter().flat_map(|node| node.descendants()).filter_map(ElementRef::wrap)
    }

    pub fn text(&self) -> String {
        let nodes = self.nodes.iter().flat_map(|node| node.descendants());
        nodes.filter_map(|node| node.value().as_text()).map(|text| &**text).collect()
    }
}

/// One page, read for one post.
pub(crate) struct Reading<'a> {
    pub(super) page: &'a HtmlPage,
    pub(super) post: &'a PostText,
    pub(super) root: Part<'a>,
    /// The page's phrases in order, each as its number in the post, if the post has it.
    pub(super) phrases: Vec<Option<usize>>,
    /// For each of the post's phrases, whether the page has it.
    pub(super) is_found: Vec<bool>,
}

/// How much of a post's text a page shows.
#[derive(Clone, Copy, Default)]
pub(crate) struct Coverage {
    pub found: usize,
    pub phrases: usize,
    /// The words of plain prose in the post, and in those of its paragraphs that the page lacks.
    pub prose_words: usize,
    pub missing_words: usize,
    pub page_words: usize,
}

impl Coverage {
    /// From 0 to 1. A page has all of a post that has no text.
    pub fn share(&self) -> f64 {
        if self.phrases == 0 { 1.0 } else { self.found as f64 / self.phrases as f64 }
    }
}

impl<'a> Reading<'a> {
    pub fn new(page: &'a HtmlPage, post: &'a PostText) -> Self {
        let mut outliner = Outliner { reader: PhraseReader::default(), post, is_in_code: false };
        let root = outliner.block(page.root());
        let hashes = outliner.reader.phrases;
        let phrases: Vec<_> = hashes.iter().map(|hash| post.numbers.get(hash).copied()).collect();
        let mut is_found = vec![false; post.counts.len()];
        for &number in phrases.iter().flatten() {
            is_found[number] = true;
        }
        Self { page, post, root, phrases, is_found }
    }

    pub fn coverage(&self) -> Coverage {
        let found_in = |block: &SourceBlock| {
            let numbers = &self.post.phrases[block.phrases.clone()];
            numbers.iter().filter(|&&number| self.is_found[number]).count()
        };
        let is_plain_prose =
            |block: &&SourceBlock| block.kind == BlockKind::Prose && !block.is_computed;
        let mut coverage = Coverage { page_words: self.root.words, ..Coverage::default() };
        for block in self.post.blocks.iter().filter(is_plain_prose) {
            let found = found_in(block);
            coverage.found += found;
            coverage.phrases += block.phrases.len();
            coverage.prose_words += block.words();
            if block.words() >= TELLING_BLOCK_WORDS && found * 5 < block.phrases.len() {
                coverage.missing_words += block.words();
            }
        }
        if coverage.phrases >= ENOUGH_PROSE {
            return coverage;
        }
        for block in self.post.blocks.iter().filter(|block| !is_plain_prose(block)) {
            let found = found_in(block);
            // A page may rightly lack a little that is computed, or an image's name.
            if found > 0 || block.phrases.len() >= ENOUGH_PROSE / 2 {
                coverage.found += found;
                coverage.phrases += block.phrases.len();
            }
        }
        coverage
    }

    /// The post's phrases in a part, each as often as it stands there.
    pub(super) fn hits(&self, part: &Part<'_>) -> impl Iterator<Item = usize> {
        self.phrases[part.phrases.clone()].iter().flatten().copied()
    }

    /// How many of the post's phrases a part holds. None counts more often than the post has it.
    pub(super) fn held_by(&self, part: &Part<'_>) -> usize {
        let mut hits: Vec<_> = self.hits(part).collect();
        hits.sort_unstable();
        hits.chunk_by(|a, b| a == b).map(|same| same.len().min(self.post.counts[same[0]])).sum()
    }
}

struct Outliner<'a> {
    reader: PhraseReader,
    post: &'a PostText,
    is_in_code: bool,
}

impl<'a> Outliner<'a> {
    fn block(&mut self, element: ElementRef<'a>) -> Part<'a> {
        let mut part = self.start(vec![*element], Some(element));
        if element.name() == "pre" {
            self.is_in_code = true;
            self.inline_children(element);
            self.is_in_code = false;
        } else if !chrome::is_table_of_contents(element, self.post) {
            part.children = self.children(element);
        }
        self.finish(part)
    }

    fn children(&mut self, parent: ElementRef<'a>) -> Vec<Part<'a>> {
        let mut parts = Vec::new();
        let mut run: Option<Part<'a>> = None;
        for node in parent.children() {
            let element = ElementRef::wrap(node);
            if let Some(block) = element.filter(|element| is_block(*element)) {
                if !is_hidden(block) {
                    parts.extend(run.take().map(|run| self.finish(run)));
                    parts.push(self.block(block));
                }
                continue;
            }
            let is_blank = element.is_none()
                && node.value().as_text().is_none_or(|text| text.trim().is_empty());
            if run.is_some() || !is_blank {
                run.get_or_insert_with(|| self.start(Vec::new(), None)).nodes.push(node);
                self.inline(node);
            }
        }
        parts.extend(run.map(|run| self.finish(run)));
        parts
    }

    fn inline(&mut self, node: NodeRef<'a>) {
        match node.value() {
            Node::Text(text) if self.is_in_code => self.reader.lines(text),
            Node::Text(text) => self.reader.text(text),
            _ => {}
        }
        let Some(element) = ElementRef::wrap(node) else { return };
        if is_hidden(element) || (self.is_in_code && chrome::is_line_number(element)) {
            return;
        }
        match element.name() {
            "img" => self.image(element),
            "sup" if element.find_named(&["a"]).is_some() => self.reader.end_word(),
            name if is_inline(name) => self.inline_children(element),
            _ if self.is_in_code => {
                self.inline_children(element);
                self.reader.end_block();
            }
            _ => {
                self.reader.end_word();
                self.inline_children(element);
                self.reader.end_word();
            }
        }
    }

    fn inline_children(&mut self, element: ElementRef<'a>) {
        for child in element.children() {
            self.inline(child);
        }
    }

    /// Its description can be found, but is not among the page's words.
    fn image(&mut self, image: ElementRef<'_>) {
        self.reader.end_block();
        let words = self.reader.words;
        self.reader.image(
            crate::markup::html::real_image_address(|name| image.get(name)).unwrap_or_default(),
        );
        self.reader.text(image.get("alt").unwrap_or_default());
        self.reader.end_block();
        self.reader.words = words;
    }

    /// Until the part is finished, its `words` are those before it.
    fn start(&mut self, nodes: Vec<NodeRef<'a>>, element: Option<ElementRef<'a>>) -> Part<'a> {
        self.reader.end_block();
        let start = self.reader.phrases.len();
        Part {
            nodes,
            element,
            children: Vec::new(),
            phrases: start..start,
            words: self.reader.words,
        }
    }

    fn finish(&mut self, mut part: Part<'a>) -> Part<'a> {
        self.reader.end_block();
        part.phrases.end = self.reader.phrases.len();
        part.words = self.reader.words - part.words;
        part
    }
}

/// An inline element that holds a block counts as one.
fn is_block(element: ElementRef<'_>) -> bool {
    match element.name() {
        "br" | "img" | "sup" | "sub" | "math" | "svg" | "mjx-container" | "input" | "label"
        | "ruby" | "button" | "picture" | "script" => false,
        name if is_inline(name) => element.child_elements().any(is_block),
        _ => true,
    }
}
