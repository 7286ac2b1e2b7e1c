//! Reads Markdown or HTML into blocks of phrases.

use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag, TagEnd};
use scraper::{ElementRef, Node};

use super::arguments::Arguments;
use super::tags::TAG;
use super::{BlockKind, SourceBlock, TextSyntax};
use crate::markup::html::dom::{ElementQueries, HtmlPage, NodeRef, is_inline, is_player};
use crate::markup::html::tag::{HtmlTag, TagSyntax, tags};
use crate::markup::is_more_marker;
use crate::markup::syntax::EXTENSIONS;
use crate::markup::widgets::visibility::is_hidden;
use crate::pages::phrases::{PhraseReader, ends_phrase};

/// What the text of a paragraph starts with if a plugin may make something else of it.
const COMPUTED_STARTS: [&str; 6] = ["import ", "export ", "[", "!", "http", "\\"];

#[derive(Default)]
pub(super) struct SourceReader {
    pub phrases: PhraseReader,
    pub blocks: Vec<SourceBlock>,
    pub lead_blocks: Option<usize>,
    pub arguments: Arguments,
    /// What is known of the block that is being read.
    block: OpenBlock,
    is_in_code: bool,
}

#[derive(Default)]
struct OpenBlock {
    /// How many phrases there were before it.
    start: usize,
    is_computed: bool,
    has_text: bool,
    starts_with_tag: bool,
    ends_with_tag: bool,
}

impl SourceReader {
    pub fn read(&mut self, text: &str, syntax: TextSyntax) {
        if syntax == TextSyntax::Html {
            self.html(text);
        } else {
            self.markdown(text);
        }
        self.end_block();
        if syntax == TextSyntax::Other {
            self.blocks.iter_mut().for_each(|block| block.is_computed = true);
        }
    }

    /// Adds an image as a block of its own.
    pub fn image(&mut self, address: &str) {
        self.phrases.image(address);
        self.arguments.add_address(address);
        self.end_block_of(BlockKind::Image);
    }

    fn markdown(&mut self, text: &str) {
        let mut html = String::new();
        for event in Parser::new_ext(text, EXTENSIONS) {
            match event {
                Event::Text(text) | Event::Code(text) => self.text(&text),
                Event::SoftBreak | Event::HardBreak | Event::FootnoteReference(_) => {
                    self.phrases.end_word()
                }
                Event::Html(piece) => html.push_str(&piece),
                Event::InlineHtml(tag) => self.inline_html(&tag),
                Event::End(TagEnd::HtmlBlock) => self.html_block(&std::mem::take(&mut html)),
                Event::Start(Tag::Link { dest_url, .. }) => self.arguments.add_address(&dest_url),
                Event::Start(Tag::Emphasis | Tag::Strong | Tag::Strikethrough)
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
            Tag::Image { dest_url, .. } => {
                self.phrases.image(dest_url);
                self.arguments.add_address(dest_url);
            }
            Tag::BlockQuote(alert) => self.block.is_computed = alert.is_some(),
            Tag::CodeBlock(kind) => {
                self.is_in_code = true;
                if let CodeBlockKind::Fenced(info) = kind {
                    self.arguments.add_fence(info);
                    // A chunk that is run has its output below it, and a diagram is drawn.
                    if info.starts_with('{') || info.starts_with("mermaid") {
                        self.tag();
                    }
                }
            }
            _ => {}
        }
    }

    fn text(&mut self, text: &str) {
        if self.is_in_code {
            // What is indented below a container's first line is its content, and no code.
            if text.trim().ends_with(TAG) {
                self.tag();
            }
            self.block.is_computed |= text.contains(TAG);
            return self.phrases.lines(text);
        }
        let words = text.trim();
        // A formula on lines of its own becomes a block of its own.
        if words.starts_with(TAG) || words.starts_with("$$") {
            self.tag();
        }
        if !words.is_empty() {
            self.block.has_text = true;
            self.block.ends_with_tag = words.ends_with(TAG) || words.ends_with("$$");
        }
        self.block.is_computed |= text.contains([TAG, '$', '{', '@'])
            || COMPUTED_STARTS.iter().any(|start| text.starts_with(start));
        // What two tags enclose is often a block of its own on the page, as a tab's panel is.
        let is_enclosed =
            words.len() > TAG.len_utf8() && words.starts_with(TAG) && words.ends_with(TAG);
        if is_enclosed {
            self.phrases.end_block();
        }
        self.phrases.text(text);
        if is_enclosed {
            self.phrases.end_block();
        }
    }

    /// Notes that something stands here which the generator may expand into anything.
    fn tag(&mut self) {
        self.block.is_computed = true;
        self.block.starts_with_tag |= !self.block.has_text;
        self.block.ends_with_tag = true;
    }

    fn inline_html(&mut self, html: &str) {
        if self.note_comment(html) {
            return;
        }
        self.block.is_computed = true;
        if self.read_tags(html) {
            self.tag();
        }
        if HtmlTag::read(html, TagSyntax::Html).is_ok_and(|tag| !is_inline(&tag.name)) {
            self.phrases.end_word();
        }
    }

    /// Notes the arguments of the tags in some HTML. It says whether one of them shows what its
    /// source does not.
    fn read_tags(&mut self, html: &str) -> bool {
        let mut shows_more = false;
        for (_, tag) in tags(html, TagSyntax::Jsx) {
            let is_media = is_player(&tag.name) || tag.name == "svg";
            shows_more |= is_media || is_component(&tag) || tag.name == "script";
            if !tag.is_end() {
                self.arguments.add_element(&tag);
            }
        }
        shows_more
    }

    /// Whether this is one comment and no more.
    fn note_comment(&mut self, html: &str) -> bool {
        let inner = html.trim().strip_prefix("<!--").and_then(|rest| rest.strip_suffix("-->"));
        let Some(comment) = inner.filter(|inner| !inner.contains("-->")) else { return false };
        self.note_marker(comment);
        true
    }

    fn note_marker(&mut self, comment: &str) {
        if self.lead_blocks.is_none() && is_more_marker(comment) {
            self.end_block();
            self.lead_blocks = Some(self.blocks.len());
        }
    }

    fn html_block(&mut self, html: &str) {
        if self.note_comment(html) {
            return;
        }
        let first = self.blocks.len();
        let shows_more = self.html(html);
        // A plugin may fill an empty element by its attributes.
        if shows_more || (self.blocks.len() == first && html.contains('=')) {
            self.tag();
            self.end_block();
            self.blocks[first].starts_with_tag = true;
        }
        self.blocks[first..].iter_mut().for_each(|block| block.is_computed = true);
    }

    /// Reads HTML, and says what [`Self::read_tags`] does.
    fn html(&mut self, html: &str) -> bool {
        if let Ok(page) = HtmlPage::parse(html) {
            self.html_node(*page.root());
        }
        self.read_tags(html)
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
        if name == "img" {
            self.end_block();
            return self.image(element.get("src").unwrap_or_default());
        }
        self.separate(name);
        let was_in_code = self.is_in_code;
        self.is_in_code |= name == "pre";
        if is_player(name) || name.contains('-') {
            self.tag();
        }
        for child in node.children() {
            self.html_node(child);
        }
        self.separate(name);
        self.is_in_code = was_in_code;
    }

    /// Ends the block or the word, as the tags of this element do.
    fn separate(&mut self, name: &str) {
        if ends_phrase(name) {
            self.end_block();
        } else if !is_inline(name) {
            self.phrases.end_word();
        }
    }

    fn end_block(&mut self) {
        self.end_block_of(if self.is_in_code { BlockKind::Code } else { BlockKind::Prose });
    }

    fn end_block_of(&mut self, kind: BlockKind) {
        self.phrases.end_block();
        let end = self.phrases.phrases.len();
        let next = OpenBlock { start: end, ..OpenBlock::default() };
        let OpenBlock { start, is_computed, starts_with_tag, ends_with_tag, .. } =
            std::mem::replace(&mut self.block, next);
        if start < end || is_computed || kind == BlockKind::Image {
            let phrases = start..end;
            self.blocks.push(SourceBlock {
                phrases,
                kind,
                is_computed,
                starts_with_tag,
                ends_with_tag,
            });
        }
    }
}

/// Whether a tag is that of a component or a custom element, which may give anything.
pub(super) fn is_component(tag: &HtmlTag<'_>) -> bool {
    let name = tag.name_as_written();
    name.contains('-')
        || (name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase))
}
