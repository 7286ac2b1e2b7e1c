//! Markdown events straight into the XML writer. A tree in between would double a build's time.

use std::mem;

use pulldown_cmark::{
    Alignment, CodeBlockKind, Event, HeadingLevel, LinkType, Parser, Tag, TagEnd, TextMergeStream,
};

use super::bare_addresses::{self, LiteralHtml};
use super::events::{language, take_heading_id, take_text};
use super::footnotes::Footnotes;
use super::html::{self, MixedWriter};
use super::syntax::{EXTENSIONS, RenderOptions};
use super::urls::Urls;
use super::warnings::Warnings;
use super::widgets::fences::{self, DiffMarks};
use super::widgets::visibility;
use super::{MAX_DEPTH, too_deep};
use crate::diagnostic::Diagnostic;

/// How many of a heading's events are held while its id is looked for.
const HEADING_LOOKAHEAD: usize = 4096;
/// The levels that are kept free for the list of footnotes and a reference to one.
const RESERVED_LEVELS: usize = 4;
/// No character that XML forbids is longer in UTF-8.
const FORBIDDEN_CHARACTER_BYTES: usize = 3;

/// XHTML for the inside of a `div`.
pub(crate) fn render(
    source: &str,
    options: RenderOptions,
    urls: &Urls<'_>,
    warnings: &mut Warnings<'_>,
) -> Result<String, Diagnostic> {
    let mut parser = Parser::new_ext(source, EXTENSIONS);
    // The parser splits text at marks such as `_`, which an address may hold.
    let mut merged;
    let events: &mut dyn Iterator<Item = Event<'_>> = if options.links_bare_addresses {
        merged = TextMergeStream::new(&mut parser);
        &mut merged
    } else {
        &mut parser
    };
    let mut renderer = Renderer {
        options,
        literal_html: LiteralHtml::default(),
        urls,
        warnings,
        out: MixedWriter::new(source.len() + source.len() / 2),
        open: Vec::new(),
        alignments: Vec::new(),
        column: 0,
        footnotes: Footnotes::default(),
        open_footnotes: Vec::new(),
    };
    while let Some(event) = events.next() {
        renderer.event(event, events)?;
        if renderer.is_too_deep() {
            return Err(renderer.warnings.locate(deepest_line(source), too_deep("the Markdown")));
        }
    }
    // The parser's tree and the HTML's can each take most of a gigabyte.
    drop(parser);
    renderer.finish()
}

/// A guess at where the nesting is deepest: the line with the most marks before its first letter.
fn deepest_line(source: &str) -> &str {
    let marks = |line: &&str| line.bytes().take_while(|byte| !byte.is_ascii_alphabetic()).count();
    source.lines().max_by_key(marks).unwrap_or_default()
}

struct Renderer<'a, 'w> {
    options: RenderOptions,
    literal_html: LiteralHtml,
    urls: &'a Urls<'a>,
    warnings: &'a mut Warnings<'w>,
    out: MixedWriter,
    /// The names of the elements that are open.
    open: Vec<&'static str>,
    /// Those of the current table's columns.
    alignments: Vec<Alignment>,
    /// The column of the next cell, from 0.
    column: usize,
    footnotes: Footnotes,
    open_footnotes: Vec<OpenFootnote>,
}

/// A footnote whose definition is being written.
struct OpenFootnote {
    label: String,
    /// The output that goes on after the definition.
    interrupted: MixedWriter,
}

impl Renderer<'_, '_> {
    /// Headings, images and code take their inner events from `rest`.
    fn event<'e>(
        &mut self,
        event: Event<'e>,
        rest: &mut dyn Iterator<Item = Event<'e>>,
    ) -> Result<(), Diagnostic> {
        match event {
            Event::Text(text) if self.options.links_bare_addresses => self.text_with_links(&text),
            Event::Text(text) => self.text(&text),
            Event::Start(Tag::Heading { level, .. }) => self.heading(level, rest)?,
            Event::Start(Tag::Image { dest_url, title, .. }) => self.image(&dest_url, &title, rest),
            Event::Start(Tag::CodeBlock(kind)) => self.code_block(&kind, rest),
            Event::Start(Tag::TableHead) if self.options.drops_empty_table_heads => {
                self.table_head_unless_empty(rest)?;
            }
            Event::Start(tag) => self.start(tag),
            Event::End(TagEnd::FootnoteDefinition) => self.end_footnote()?,
            Event::End(tag) => self.end(tag),
            Event::SoftBreak if self.options.keeps_line_breaks => self.void_line("br"),
            Event::SoftBreak => self.out.writer.text("\n"),
            Event::Code(code) | Event::InlineMath(code) | Event::DisplayMath(code) => {
                self.leaf("code", &[], &code);
            }
            Event::HardBreak => self.void_line("br"),
            Event::Rule => self.void_line("hr"),
            Event::TaskListMarker(done) => self.text(if done { "☑ " } else { "☐ " }),
            Event::Html(html) | Event::InlineHtml(html) => self.raw(&html),
            Event::FootnoteReference(label) => self.footnote_reference(&label),
        }
        if self.open.is_empty() {
            self.out.end_block();
        }
        Ok(())
    }

    fn start(&mut self, tag: Tag<'_>) {
        match tag {
            Tag::Paragraph => self.enter("p", &[]),
            Tag::Emphasis => self.enter("em", &[]),
            Tag::Strong => self.enter("strong", &[]),
            Tag::Strikethrough => self.enter("del", &[]),
            Tag::Link { .. } if self.is_in_link() => self.enter("span", &[]),
            Tag::Link { link_type: LinkType::Email, dest_url, title, .. } => {
                self.start_link(&format!("mailto:{dest_url}"), &title);
            }
            Tag::Link { dest_url, title, .. } => self.start_link(&dest_url, &title),
            Tag::BlockQuote(alert) => {
                self.enter("blockquote", &[]);
                if let Some(kind) = alert {
                    self.enter("p", &[]);
                    self.leaf("strong", &[], &format!("{kind:?}"));
                    self.leave();
                }
            }
            Tag::List(None) => self.enter("ul", &[]),
            Tag::List(Some(1)) => self.enter("ol", &[]),
            Tag::List(Some(start)) => self.enter("ol", &[("start", &start.to_string())]),
            Tag::Item => self.enter("li", &[]),
            Tag::FootnoteDefinition(label) => self.start_footnote(label.into_string()),
            Tag::DefinitionList => self.enter("dl", &[]),
            Tag::DefinitionListTitle => self.enter("dt", &[]),
            Tag::DefinitionListDefinition => self.enter("dd", &[]),
            Tag::Table(alignments) => {
                self.alignments = alignments;
                self.enter("table", &[]);
            }
            Tag::TableHead => self.start_row("thead"),
            Tag::TableRow => self.start_row("tbody"),
            Tag::TableCell => self.start_cell(),
            // Raw HTML has no element of its own, and the rest are extensions that are off.
            _ => {}
        }
    }

    fn end(&mut self, tag: TagEnd) {
        let elements = match tag {
            TagEnd::HtmlBlock => 0,
            // `code` and `pre`, or `tr` and `thead`.
            TagEnd::CodeBlock | TagEnd::TableHead => 2,
            TagEnd::Table if self.open.last() == Some(&"tbody") => 2,
            _ => 1,
        };
        for _ in 0..elements {
            self.leave();
        }
    }

    fn is_too_deep(&self) -> bool {
        self.open.len() + RESERVED_LEVELS > MAX_DEPTH
    }

    /// HTML has no link inside a link.
    fn is_in_link(&self) -> bool {
        self.open.contains(&"a")
    }

    fn start_link(&mut self, typed: &str, title: &str) {
        let href = self.urls.absolute(typed, true, self.warnings).unwrap_or_default();
        self.enter("a", &[("href", &href), ("title", title)]);
    }

    /// Opens a block of code. Where its fence marks a diff, it takes the lines from `rest` too.
    fn code_block<'e>(
        &mut self,
        kind: &CodeBlockKind<'_>,
        rest: &mut dyn Iterator<Item = Event<'e>>,
    ) {
        let info = if let CodeBlockKind::Fenced(info) = kind { info } else { "" };
        if let Some(title) = fences::title(info) {
            self.enter("p", &[]);
            self.leaf("strong", &[], &title);
            self.leave();
        }
        let class = match language(kind) {
            Some(language) => format!("language-{language}"),
            None => String::new(),
        };
        self.enter("pre", &[]);
        self.enter("code", &[("class", &class)]);
        if let Some(marks) = DiffMarks::of(info) {
            self.out.writer.text(&marks.apply(&take_text(rest)));
            self.end(TagEnd::CodeBlock);
        }
    }

    /// The first row of a `thead` or `tbody` opens that section too.
    fn start_row(&mut self, section: &'static str) {
        if self.open.last() == Some(&"table") {
            self.enter(section, &[]);
        }
        self.column = 0;
        self.enter("tr", &[]);
    }

    /// Reads up to the head's first content, and leaves the rest to the caller.
    fn table_head_unless_empty<'e>(
        &mut self,
        rest: &mut dyn Iterator<Item = Event<'e>>,
    ) -> Result<(), Diagnostic> {
        let mut empty_cells = 0;
        let content = loop {
            match rest.next() {
                Some(Event::Start(Tag::TableCell)) => {}
                Some(Event::End(TagEnd::TableCell)) => empty_cells += 1,
                Some(Event::End(TagEnd::TableHead)) | None => return Ok(()),
                Some(content) => break content,
            }
        };
        self.start_row("thead");
        for _ in 0..empty_cells {
            self.start_cell();
            self.leave();
        }
        self.start_cell();
        self.event(content, rest)
    }

    fn start_cell(&mut self) {
        let align = match self.alignments.get(self.column) {
            Some(Alignment::Left) => "left",
            Some(Alignment::Center) => "center",
            Some(Alignment::Right) => "right",
            Some(Alignment::None) | None => "",
        };
        self.column += 1;
        let name = if self.open.ends_with(&["thead", "tr"]) { "th" } else { "td" };
        self.enter(name, &[("align", align)]);
    }

    fn footnote_reference(&mut self, label: &str) {
        let number = self.footnotes.number(label).to_string();
        self.enter("sup", &[]);
        if self.is_in_link() {
            self.text(&number);
        } else {
            let href = format!("{}{number}", self.urls.footnotes);
            self.leaf("a", &[("href", &href)], &number);
        }
        self.leave();
    }

    fn start_footnote(&mut self, label: String) {
        let interrupted = mem::replace(&mut self.out, MixedWriter::new(0));
        self.open_footnotes.push(OpenFootnote { label, interrupted });
    }

    fn end_footnote(&mut self) -> Result<(), Diagnostic> {
        if let Some(OpenFootnote { label, interrupted }) = self.open_footnotes.pop() {
            let definition = mem::replace(&mut self.out, interrupted);
            let xhtml = definition.finish(None, self.urls, self.warnings)?;
            self.footnotes.define(label, xhtml);
        }
        Ok(())
    }

    fn heading<'e>(
        &mut self,
        level: HeadingLevel,
        rest: &mut dyn Iterator<Item = Event<'e>>,
    ) -> Result<(), Diagnostic> {
        let mut rest = rest.take_while(|event| !matches!(event, Event::End(TagEnd::Heading(_))));
        let mut held: Vec<_> = rest.by_ref().take(HEADING_LOOKAHEAD).collect();
        let is_whole = held.len() < HEADING_LOOKAHEAD;
        let id = if is_whole { take_heading_id(&mut held) } else { None };
        let name = ["h1", "h2", "h3", "h4", "h5", "h6"][level as usize - 1];
        self.enter(name, &[("id", &id.unwrap_or_default())]);

        let mut inner = held.into_iter().chain(rest);
        while let Some(event) = inner.next()
            && !self.is_too_deep()
        {
            self.event(event, &mut inner)?;
        }
        // Past the limit it stays open, which the caller sees.
        if !self.is_too_deep() {
            self.leave();
        }
        Ok(())
    }

    /// Without an address that can be used, only its description stays.
    fn image<'e>(&mut self, typed: &str, title: &str, rest: &mut dyn Iterator<Item = Event<'e>>) {
        let alt = take_text(rest);
        if !typed.is_empty()
            && let Some(src) = self.urls.absolute(typed, false, self.warnings)
        {
            if visibility::is_address_for_dark_theme(typed) {
                self.out.expect_widgets();
            }
            self.out.writer.void("img", &[("src", &src), ("alt", &alt), ("title", title)]);
        } else {
            self.text(&alt);
        }
    }

    fn text(&mut self, text: &str) {
        // The source has been cleaned, so only a character reference can bring a forbidden
        // character, and each reference is an event of its own.
        if text.len() <= FORBIDDEN_CHARACTER_BYTES {
            self.warnings.report_forbidden_characters(text);
        }
        self.out.writer.text(text);
    }

    fn text_with_links(&mut self, text: &str) {
        self.warnings.report_forbidden_characters(text);
        let is_literal =
            self.is_in_link() || self.open.last() == Some(&"code") || self.literal_html.is_open();
        let addresses = if is_literal { Vec::new() } else { bare_addresses::find(text) };
        let mut done = 0;
        for address in addresses {
            self.out.writer.text(&text[done..address.range.start]);
            done = address.range.end;
            self.leaf("a", &[("href", address.url.as_str())], &text[address.range]);
        }
        self.out.writer.text(&text[done..]);
    }

    fn raw(&mut self, html: &str) {
        if self.options.links_bare_addresses {
            self.literal_html.read(html);
        }
        self.out.raw(html);
    }

    /// An empty element, and a line end after it.
    fn void_line(&mut self, name: &'static str) {
        self.out.writer.void(name, &[]);
        self.out.writer.text("\n");
    }

    /// An element that holds only text.
    fn leaf(&mut self, name: &'static str, attributes: &[(&str, &str)], text: &str) {
        self.enter(name, attributes);
        self.out.writer.text(text);
        self.leave();
    }

    fn enter(&mut self, name: &'static str, attributes: &[(&str, &str)]) {
        self.open.push(name);
        self.out.writer.open(name, attributes);
    }

    /// A line end after each block keeps words apart for readers that only strip the tags.
    fn leave(&mut self) {
        let Some(name) = self.open.pop() else { return };
        self.out.writer.close(name);
        if html::is_block(name) && !matches!(name, "td" | "th") {
            self.out.writer.text("\n");
        }
    }

    /// The body, and below it the list of footnotes.
    fn finish(mut self) -> Result<String, Diagnostic> {
        let footnotes = mem::take(&mut self.footnotes).by_number();
        let body = mem::replace(&mut self.out, MixedWriter::new(0));
        if footnotes.is_empty() {
            return body.finish(Some(""), self.urls, self.warnings);
        }
        let id_prefix = &self.urls.footnotes["#".len()..];
        self.out.writer.void("hr", &[]);
        self.enter("ol", &[]);
        for (number, definitions) in footnotes {
            self.enter("li", &[("id", &format!("{id_prefix}{number}"))]);
            for xhtml in definitions {
                self.out.writer.written(&xhtml);
            }
            self.leave();
        }
        self.leave();
        let list = self.out.finish(None, self.urls, self.warnings)?;
        body.finish(Some(&list), self.urls, self.warnings)
    }
}
