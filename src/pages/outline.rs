//! A page's visible blocks, each with the phrases of one post that it holds.

use std::ops::Range;

use scraper::{ElementRef, Node};

use super::chrome;
use super::phrases::{PhraseReader, ends_phrase, words_of_phrases};
use super::source::{BlockKind, Edge, PostText, SourceBlock};
use crate::markup::html::dom::{ElementQueries, HtmlPage, NodeRef, is_filled_text, is_inline};
use crate::markup::widgets::code::is_line_number;
use crate::markup::widgets::visibility::is_hidden;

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
    /// How often the article should have each of the post's phrases, apart from its title.
    pub(super) needed: Vec<usize>,
    /// The hash of each of the page's phrases.
    pub(super) hashes: Vec<u64>,
    /// The range that each link has in `words`, if the post has no source.
    links: Vec<Range<usize>>,
    /// The range of `phrases` that each heading has which is the post's title.
    titles: Vec<Range<usize>>,
    /// The hash of each of the page's words.
    words: Vec<u64>,
    /// The range that each of `phrases` has in `words`.
    spans: Vec<Range<usize>>,
    /// Each text and image in order, with the range of the page's words that it has a share in.
    texts: Vec<(NodeRef<'a>, Range<usize>)>,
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
        let mut outliner = Outliner {
            reader: PhraseReader::default(),
            page,
            post,
            texts: Vec::new(),
            described_words: 0,
            titles: Vec::new(),
            links: Vec::new(),
            is_in_code: false,
        };
        let root = outliner.block(page.root());
        let Outliner { reader, texts, titles, links, .. } = outliner;
        let PhraseReader { phrases: hashes, spans, words, .. } = reader;
        let mut phrases: Vec<_> =
            hashes.iter().map(|hash| post.numbers.get(hash).copied()).collect();
        let mut is_found = vec![false; post.counts.len()];
        for &number in phrases.iter().flatten() {
            is_found[number] = true;
        }
        let needed = hide_themes_titles(&mut phrases, &titles, post);
        Self {
            page,
            post,
            root,
            phrases,
            is_found,
            needed,
            hashes,
            links,
            titles,
            words,
            spans,
            texts,
        }
    }

    /// Whether the phrase at this place on the page stands for an image.
    pub(super) fn is_image(&self, place: usize) -> bool {
        self.spans[place].is_empty()
    }

    /// For each of the page's phrases, whether its last word is in a link.
    pub(super) fn linked_phrases(&self) -> impl Iterator<Item = bool> {
        let mut is_linked = vec![false; self.words.len()];
        for link in &self.links {
            is_linked[link.clone()].fill(true);
        }
        self.spans.iter().map(move |span| !span.is_empty() && is_linked[span.end - 1])
    }

    /// Whether a part has the first heading that is the post's title.
    pub(super) fn has_title_in(&self, part: &Part<'_>) -> bool {
        self.titles.first().is_some_and(|title| part.phrases.contains(&title.start))
    }

    /// The nodes that show one word of the phrase at this place on the page.
    pub(super) fn nodes_of_word(
        &self,
        place: usize,
        offset: usize,
    ) -> impl Iterator<Item = NodeRef<'a>> {
        let word = self.spans[place].start + offset;
        let later = &self.texts[self.texts.partition_point(|(_, words)| words.end <= word)..];
        later.iter().take_while(move |(_, words)| words.start <= word).map(|(node, _)| *node)
    }

    /// The hashes of the words in a part.
    pub(super) fn words_in(&self, part: &Part<'_>) -> &[u64] {
        &self.words[words_of_phrases(&self.spans, &part.phrases)]
    }

    /// How many of a block's phrases the page has.
    fn found_in(&self, block: &SourceBlock) -> usize {
        let numbers = &self.post.phrases[block.phrases.clone()];
        numbers.iter().filter(|&&number| self.is_found[number]).count()
    }

    /// The blocks at one edge of the source of which the page has no phrase.
    pub(super) fn unshown_blocks(&self, edge: Edge) -> impl Iterator<Item = &SourceBlock> {
        self.post.blocks_from(edge).take_while(|block| self.found_in(block) == 0)
    }

    /// Whether the page may have more of the post at this edge than the source spells out. It has
    /// not, if the source's own words are there and the page shows them.
    pub(super) fn is_open_at(&self, edge: Edge) -> bool {
        let mut blocks = self.post.blocks_from(edge);
        // A block of a few words tells nothing, since a shortcode above it may close below it.
        let telling = blocks.find(|block| block.is_computed || block.phrases.len() > 1);
        telling.is_some_and(|block| {
            let is_shown = 2 * self.found_in(block) > block.phrases.len();
            block.has_tag_at(edge) || (block.is_computed && !is_shown)
        })
    }

    pub fn coverage(&self) -> Coverage {
        let is_plain_prose =
            |block: &&SourceBlock| block.kind == BlockKind::Prose && !block.is_computed;
        let mut coverage = Coverage { page_words: self.root.words, ..Coverage::default() };
        for block in self.post.blocks.iter().filter(is_plain_prose) {
            let found = self.found_in(block);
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
            let found = self.found_in(block);
            // A page may rightly lack a little that is computed, or an image's name.
            if found > 0 || block.phrases.len() >= ENOUGH_PROSE / 2 {
                coverage.found += found;
                coverage.phrases += block.phrases.len();
            }
        }
        coverage
    }

    /// Whether the page has a paragraph beside the post's own that is not from the source.
    pub fn has_foreign_paragraph(&self) -> bool {
        let mut pending = vec![&self.root];
        while let Some(parent) = pending.pop() {
            let is_paragraph = |part: &&Part<'_>| part.element.is_some_and(|own| own.name() == "p");
            let (own, other): (Vec<_>, Vec<_>) = (parent.children.iter().filter(is_paragraph))
                .partition(|part| self.hits(part).next().is_some());
            if !own.is_empty() && other.iter().any(|part| part.words >= TELLING_BLOCK_WORDS) {
                return true;
            }
            pending.extend(&parent.children);
        }
        false
    }

    /// The post's phrases in a part, each as often as it stands there.
    pub(super) fn hits(&self, part: &Part<'_>) -> impl Iterator<Item = usize> {
        self.phrases[part.phrases.clone()].iter().flatten().copied()
    }

    /// How many of the post's phrases a part holds. None counts more often than it is needed.
    pub(super) fn held_by(&self, part: &Part<'_>) -> usize {
        if self.hits(part).next().is_none() {
            return 0;
        }
        let mut left = self.needed.clone();
        let mut held = 0;
        for number in self.hits(part) {
            held += left[number].min(1);
            left[number] = left[number].saturating_sub(1);
        }
        held
    }
}

/// The text may have the title's words too, but the theme's title is not where the text starts. So
/// the phrases of that heading are taken out. This returns how often the rest of the page should
/// have each of the post's phrases.
fn hide_themes_titles(
    phrases: &mut [Option<usize>],
    titles: &[Range<usize>],
    post: &PostText,
) -> Vec<usize> {
    let mut needed = post.counts.clone();
    let Some(first) = titles.first() else { return needed };
    let counts =
        phrases[first.clone()].iter().map(|number| number.map_or(0, |own| post.counts[own]));
    let in_source = counts.min().unwrap_or(0);
    // Without a heading to spare, the theme has used the source's own for its title.
    if titles.len() <= in_source {
        phrases[first.clone()]
            .iter()
            .flatten()
            .for_each(|&number| needed[number] = needed[number].saturating_sub(1));
    }
    for title in titles.iter().take(titles.len().saturating_sub(in_source).max(1)) {
        phrases[title.clone()].fill(None);
    }
    needed
}

struct Outliner<'a> {
    reader: PhraseReader,
    page: &'a HtmlPage,
    post: &'a PostText,
    texts: Vec<(NodeRef<'a>, Range<usize>)>,
    /// How many of the words so far describe an image. They can be found, but are not shown.
    described_words: usize,
    /// The phrases of each heading that is the post's title.
    titles: Vec<Range<usize>>,
    /// The words of each link, by their places among the page's.
    links: Vec<Range<usize>>,
    is_in_code: bool,
}

impl<'a> Outliner<'a> {
    fn block(&mut self, element: ElementRef<'a>) -> Part<'a> {
        let mut part = self.start(vec![*element], Some(element));
        let first_word = self.reader.words.len();
        if element.name() == "pre" {
            self.is_in_code = true;
            self.inline_children(element);
            self.is_in_code = false;
        } else if !self.is_themes_contents(element) {
            part.children = self.children(element);
        }
        let part = self.finish(part);
        self.note_link(element, first_word);
        if chrome::is_title(element, self.post) {
            self.titles.push(part.phrases.clone());
        }
        part
    }

    /// A theme's table of contents has the post's headings, but is not where the post is.
    fn is_themes_contents(&self, element: ElementRef<'a>) -> bool {
        let is_written = || {
            let first = element.descendent_elements().find_map(|link| self.page.fragment_of(link));
            first.is_some_and(|id| self.post.raw.contains(&format!("#{id}")))
        };
        chrome::is_table_of_contents(element, self.page)
            && !is_written()
            && !chrome::is_authors_contents(element, self.post)
    }

    fn text(&mut self, node: NodeRef<'a>, text: &str) {
        // It has a share in the word before it only if it goes on with a letter.
        let goes_on = text.starts_with(char::is_alphanumeric);
        let start = if goes_on { self.reader.words.len() } else { self.reader.begun_words() };
        if self.is_in_code {
            self.reader.lines(text);
        } else {
            self.reader.text(text);
        }
        if start < self.reader.begun_words() {
            self.texts.push((node, start..self.reader.begun_words()));
        }
    }

    fn shown_words(&self) -> usize {
        self.reader.words.len() - self.described_words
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
            let is_blank = element.is_none() && !is_filled_text(node);
            if run.is_some() || !is_blank {
                run.get_or_insert_with(|| self.start(Vec::new(), None)).nodes.push(node);
                self.inline(node);
            }
            // A page that is written by hand may have its title and its date on lines of one block.
            if self.post.is_missing && element.is_some_and(|own| matches!(own.name(), "br" | "img"))
            {
                parts.extend(run.take().map(|run| self.finish(run)));
            }
        }
        parts.extend(run.map(|run| self.finish(run)));
        parts
    }

    fn inline(&mut self, node: NodeRef<'a>) {
        if let Node::Text(text) = node.value() {
            return self.text(node, text);
        }
        let Some(element) = ElementRef::wrap(node) else { return };
        if is_hidden(element) || (self.is_in_code && is_line_number(element)) {
            return;
        }
        match element.name() {
            "img" => self.image(element),
            "sup" if element.find_named(&["a"]).is_some() => self.reader.end_word(),
            name if is_inline(name) => {
                let first_word = self.reader.begun_words();
                self.inline_children(element);
                self.note_link(element, first_word);
            }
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

    /// Notes the words since `first_word` as a link's, if this element is one.
    fn note_link(&mut self, element: ElementRef<'a>, first_word: usize) {
        if self.post.is_missing && element.name() == "a" && element.get("href").is_some() {
            self.links.push(first_word..self.reader.begun_words());
        }
    }

    fn inline_children(&mut self, element: ElementRef<'a>) {
        for child in element.children() {
            self.inline(child);
        }
    }

    fn image(&mut self, image: ElementRef<'a>) {
        self.reader.end_block();
        let words = self.reader.words.len();
        self.reader.image(
            crate::markup::html::real_image_address(|name| image.get(name)).unwrap_or_default(),
        );
        self.text(*image, image.get("alt").unwrap_or_default());
        self.reader.end_block();
        self.described_words += self.reader.words.len() - words;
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
            words: self.shown_words(),
        }
    }

    fn finish(&mut self, mut part: Part<'a>) -> Part<'a> {
        self.reader.end_block();
        part.phrases.end = self.reader.phrases.len();
        part.words = self.shown_words() - part.words;
        part
    }
}

/// An inline element that holds a block counts as one.
fn is_block(element: ElementRef<'_>) -> bool {
    let name = element.name();
    ends_phrase(name) || (is_inline(name) && element.child_elements().any(is_block))
}
