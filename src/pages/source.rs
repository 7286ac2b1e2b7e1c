//! A post's source, as the phrases that its page should have.

use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};
use rustc_hash::FxHashMap;
use scraper::{ElementRef, Node};

use super::phrases::{PHRASE_WORDS, PhraseReader};
use crate::data::words::words_of;
use crate::markup::html::dom::{ElementQueries, HtmlPage, NodeRef, is_hidden, is_inline};
use crate::markup::is_more_marker;
use crate::markup::syntax::EXTENSIONS;
use crate::templates::braces::spans;

/// Stands where a template's tag stood.
const TAG: char = '\u{fffc}';

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum TextSyntax {
    Markdown,
    Html,
    /// Another light markup, whose prose reads well enough as Markdown.
    Other,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum BlockKind {
    Prose,
    /// A generator may run or hide it.
    Code,
    /// A generator may rename it.
    Image,
}

pub(super) struct SourceBlock {
    /// Into [`PostText::phrases`].
    pub phrases: Range<usize>,
    pub kind: BlockKind,
    /// Whether the page may show it otherwise: it has a template's tag, raw HTML or TeX.
    pub is_computed: bool,
}

pub(crate) struct PostText {
    /// As [`words_of`] gives it.
    pub title: String,
    /// The body as it is written.
    pub(super) raw: String,
    /// In the order of the text, each as its number.
    pub(super) phrases: Vec<usize>,
    pub(super) numbers: FxHashMap<u64, usize>,
    /// How often the text has each phrase.
    pub(super) counts: Vec<usize>,
    pub(super) blocks: Vec<SourceBlock>,
    /// How many phrases stand above a "more" marker.
    pub(super) lead_length: Option<usize>,
}

impl PostText {
    pub fn new(title: &str, raw: String, syntax: TextSyntax) -> Self {
        let mut reader = SourceReader::default();
        let text = without_template_tags(&raw);
        match syntax {
            TextSyntax::Html => reader.html(&text),
            TextSyntax::Markdown => reader.markdown(&text),
            TextSyntax::Other => {
                reader.markdown(&text);
                for block in &mut reader.blocks {
                    block.is_computed = true;
                }
            }
        }
        reader.end_block();

        let mut numbers =
            FxHashMap::with_capacity_and_hasher(reader.phrases.phrases.len(), Default::default());
        let mut counts = Vec::new();
        let mut phrases = Vec::new();
        for hash in reader.phrases.phrases {
            let number = *numbers.entry(hash).or_insert(counts.len());
            if number == counts.len() {
                counts.push(0);
            }
            counts[number] += 1;
            phrases.push(number);
        }
        let SourceReader { blocks, lead_length, .. } = reader;
        Self { title: words_of(title), raw, phrases, numbers, counts, blocks, lead_length }
    }

    /// Up to `most` of its phrases, spread evenly by their hashes.
    pub fn sample(&self, most: usize) -> Vec<u64> {
        let mut hashes: Vec<_> = self.numbers.keys().copied().collect();
        hashes.sort_unstable();
        hashes.truncate(most);
        hashes
    }

    /// Whether the page may have more than the source shows, before the first words that it shows.
    pub(super) fn starts_computed(&self) -> bool {
        is_computed_edge(self.blocks.iter())
    }

    pub(super) fn ends_computed(&self) -> bool {
        is_computed_edge(self.blocks.iter().rev())
    }

    /// Whether a line of markup, such as a fence or a shortcode, has this text as an argument.
    pub(super) fn has_in_markup(&self, text: &str) -> bool {
        let is_markup = |line: &str| {
            let starts = ["```", "~~~", "===", "!!!", "???", ":::", "#|", "//|", ".", "<", "{"];
            starts.iter().any(|start| line.trim_start().starts_with(start))
        };
        self.raw.lines().any(|line| is_markup(line) && line.contains(text))
    }

    /// The TeX in the text, with its dollar signs.
    pub(super) fn formulas(&self) -> Vec<String> {
        let formula = |event| match event {
            Event::InlineMath(tex) => Some(format!("${tex}$")),
            Event::DisplayMath(tex) => Some(format!("$${tex}$$")),
            _ => None,
        };
        Parser::new_ext(&self.raw, EXTENSIONS | Options::ENABLE_MATH).filter_map(formula).collect()
    }
}

fn is_computed_edge<'a>(mut blocks: impl Iterator<Item = &'a SourceBlock>) -> bool {
    let telling = blocks.find(|block| block.is_computed || block.phrases.len() > 1);
    telling.is_some_and(|block| block.is_computed)
}

/// Replaces each `{{ … }}` and `{% … %}`, and takes out what Liquid's `comment` encloses.
fn without_template_tags(text: &str) -> String {
    let mut kept = String::with_capacity(text.len());
    let mut done = 0;
    let mut is_in_comment = false;
    for (_, span) in spans(text) {
        let Range { start, end } = span.start..span.end + 2;
        if start < done || end - start < 4 {
            continue;
        }
        if !is_in_comment {
            kept.push_str(&text[done..start]);
        }
        done = end;
        match text[start..end].trim_matches(|c: char| c.is_whitespace() || "{}%<>-".contains(c)) {
            "comment" => is_in_comment = true,
            "endcomment" | "/comment" => is_in_comment = false,
            "raw" | "endraw" => {}
            _ => kept.push(TAG),
        }
    }
    kept + &text[done..]
}

#[derive(Default)]
struct SourceReader {
    phrases: PhraseReader,
    blocks: Vec<SourceBlock>,
    lead_length: Option<usize>,
    /// Of the block that is being read.
    start: usize,
    is_computed: bool,
    is_in_code: bool,
}

impl SourceReader {
    fn markdown(&mut self, text: &str) {
        let mut html = String::new();
        for event in Parser::new_ext(text, EXTENSIONS) {
            match event {
                Event::Text(text) | Event::Code(text) => self.text(&text),
                Event::SoftBreak | Event::HardBreak | Event::FootnoteReference(_) => {
                    self.phrases.end_word()
                }
                Event::Html(piece) => html.push_str(&piece),
                Event::InlineHtml(tag) => self.is_computed |= !self.note_comment(&tag),
                Event::End(TagEnd::HtmlBlock) => self.html_block(&std::mem::take(&mut html)),
                Event::Start(
                    Tag::Emphasis | Tag::Strong | Tag::Strikethrough | Tag::Link { .. },
                )
                | Event::End(
                    TagEnd::Emphasis | TagEnd::Strong | TagEnd::Strikethrough | TagEnd::Link,
                ) => {}
                Event::Start(tag) => self.start_block(&tag),
                Event::End(TagEnd::Image) => self.end_block_of(BlockKind::Image),
                _ => {
                    self.end_block();
                    self.is_in_code = false;
                }
            }
        }
    }

    fn start_block(&mut self, tag: &Tag<'_>) {
        self.end_block();
        match tag {
            Tag::Image { dest_url, .. } => self.phrases.image(dest_url),
            Tag::BlockQuote(alert) => self.is_computed = alert.is_some(),
            Tag::CodeBlock(kind) => {
                self.is_in_code = true;
                // A chunk that is run, or a diagram that is drawn.
                let is_run = |info: &str| info.starts_with('{') || info.starts_with("mermaid");
                self.is_computed = matches!(kind, CodeBlockKind::Fenced(info) if is_run(info));
            }
            _ => {}
        }
    }

    fn text(&mut self, text: &str) {
        if self.is_in_code {
            self.is_computed |= text.contains(TAG);
            return self.phrases.lines(text);
        }
        let starts = [
            "::", "!!!", "???", "===", "///", "--8<--", "import ", "export ", "[", "!", "http",
            "\\",
        ];
        self.is_computed |= text.contains([TAG, '$', '{', '@'])
            || starts.iter().any(|start| text.starts_with(start));
        self.phrases.text(text);
    }

    /// Whether this is one comment and no more.
    fn note_comment(&mut self, html: &str) -> bool {
        let inner = html.trim().strip_prefix("<!--").and_then(|rest| rest.strip_suffix("-->"));
        let Some(comment) = inner.filter(|inner| !inner.contains("-->")) else { return false };
        self.note_marker(comment);
        true
    }

    fn note_marker(&mut self, comment: &str) {
        if is_more_marker(comment) {
            self.phrases.end_block();
            self.lead_length.get_or_insert(self.phrases.phrases.len());
        }
    }

    fn html_block(&mut self, html: &str) {
        if self.note_comment(html) {
            return;
        }
        // A component, or an element that a script fills, shows what its source does not.
        let first = self.blocks.len();
        self.html(html);
        self.is_computed = true;
        self.end_block();
        for block in &mut self.blocks[first..] {
            block.is_computed = true;
        }
    }

    fn html(&mut self, html: &str) {
        if let Ok(page) = HtmlPage::parse(html) {
            self.html_node(*page.root());
        }
    }

    fn html_node(&mut self, node: NodeRef<'_>) {
        match node.value() {
            Node::Text(text) => self.text(text),
            Node::Comment(comment) => self.note_marker(comment),
            _ => {}
        }
        let Some(element) = ElementRef::wrap(node).filter(|element| !is_hidden(*element)) else {
            return;
        };
        let name = element.name();
        let is_block = !is_inline(name) && !matches!(name, "br" | "sup" | "sub");
        if is_block {
            self.end_block();
        } else if !is_inline(name) {
            self.phrases.end_word();
        }
        if name == "img" {
            self.phrases.image(element.get("src").unwrap_or_default());
            return self.end_block_of(BlockKind::Image);
        }
        let was_in_code = self.is_in_code;
        self.is_in_code |= name == "pre";
        self.is_computed |= matches!(name, "iframe" | "video" | "audio" | "object" | "embed");
        for child in node.children() {
            self.html_node(child);
        }
        if is_block {
            self.end_block();
        }
        self.is_in_code = was_in_code;
    }

    fn end_block(&mut self) {
        self.end_block_of(if self.is_in_code { BlockKind::Code } else { BlockKind::Prose });
    }

    fn end_block_of(&mut self, kind: BlockKind) {
        self.phrases.end_block();
        let phrases = self.start..self.phrases.phrases.len();
        self.start = phrases.end;
        let is_computed = std::mem::take(&mut self.is_computed);
        if !phrases.is_empty() || is_computed || kind == BlockKind::Image {
            self.blocks.push(SourceBlock { phrases, kind, is_computed });
        }
    }
}

impl SourceBlock {
    pub fn words(&self) -> usize {
        match self.phrases.len() {
            0 => 0,
            phrases => phrases + PHRASE_WORDS - 1,
        }
    }
}
