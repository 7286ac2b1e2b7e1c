//! Markdown events as a tree.

use std::collections::HashMap;

use pulldown_cmark::{Alignment, CodeBlockKind, Event, LinkType, Options, Parser, Tag, TagEnd};

use super::notes::Notes;
use super::{DEPTH, html, too_deep};
use crate::atom::xml::{Element, Name, Node};
use crate::diagnostic::Diagnostic;

pub(super) const EXTENSIONS: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_STRIKETHROUGH)
    .union(Options::ENABLE_TASKLISTS)
    .union(Options::ENABLE_DEFINITION_LIST)
    .union(Options::ENABLE_GFM);

/// With `has_math`, or where the text has `$$`, TeX is kept from being read as Markdown.
pub(super) fn parse(
    source: &str,
    key: &str,
    has_math: bool,
    notes: &mut Notes<'_>,
) -> Result<Element, Diagnostic> {
    let has_math = has_math || memchr::memmem::find(source.as_bytes(), b"$$").is_some();
    let mut builder = Builder {
        key,
        top: Element::xhtml("div"),
        open: Vec::new(),
        columns: Vec::new(),
        links: 0,
        numbers: HashMap::new(),
        footnotes: Vec::new(),
        has_html: false,
    };
    for event in Parser::new_ext(
        source,
        if has_math { EXTENSIONS | Options::ENABLE_MATH } else { EXTENSIONS },
    ) {
        builder.event(event);
        // Three levels are kept for the list of footnotes and a reference to one.
        if builder.open.len() + 4 > DEPTH {
            let deepest = source
                .lines()
                .max_by_key(|line| line.bytes().take_while(|b| !b.is_ascii_alphabetic()).count());
            return Err(notes.locate(deepest.unwrap_or_default(), too_deep("the Markdown")));
        }
    }
    let (mut div, mut footnotes) =
        (std::mem::replace(&mut builder.top, Element::xhtml("div")), builder.footnote_list());
    if builder.has_html {
        html::settle(&mut div.children, notes)?;
        html::settle(&mut footnotes, notes)?;
    }
    div.children.append(&mut footnotes);
    Ok(div)
}

struct Builder<'a> {
    key: &'a str,
    /// The element that is being filled.
    top: Element,
    /// Its ancestors.
    open: Vec<Element>,
    columns: Vec<Alignment>,
    /// How many links are open. HTML has no link inside a link.
    links: usize,
    /// The footnotes' numbers by label, in the order of their first use.
    numbers: HashMap<String, usize>,
    footnotes: Vec<Element>,
    /// Raw HTML stands in the tree as comments until [`html::settle`] parses it.
    has_html: bool,
}

impl Builder<'_> {
    fn event(&mut self, event: Event<'_>) {
        match event {
            Event::Start(tag) => self.start(tag),
            Event::End(tag) => self.end(tag),
            Event::Text(text) => self.top.push_text(&text),
            Event::SoftBreak => self.top.push_text("\n"),
            Event::Code(code) => self.top.push(Element::xhtml("code").with_text(code)),
            Event::InlineMath(tex) => {
                self.top.push(Element::xhtml("code").with_text(format!("${tex}$")))
            }
            Event::DisplayMath(tex) => {
                self.top.push(Element::xhtml("code").with_text(format!("$${tex}$$")))
            }
            Event::HardBreak => {
                self.top.push(Element::xhtml("br"));
                self.top.push_text("\n");
            }
            Event::Rule => self.top.push(Element::xhtml("hr")),
            Event::TaskListMarker(done) => self.top.push_text(if done { "☑ " } else { "☐ " }),
            Event::Html(html) | Event::InlineHtml(html) => {
                self.has_html = true;
                match self.top.children.last_mut() {
                    Some(Node::Comment(earlier)) => earlier.push_str(&html),
                    _ => self.top.children.push(Node::Comment(html.into_string())),
                }
            }
            Event::FootnoteReference(label) => {
                let number = self.number(&label);
                let link = Element::xhtml("a")
                    .with("href", format!("#fn-{}-{number}", self.key))
                    .with_text(number.to_string());
                self.top.push(if self.links > 0 {
                    Element::xhtml("sup").with_text(link.text())
                } else {
                    Element::xhtml("sup").with_children([link])
                });
            }
        }
    }

    fn start(&mut self, tag: Tag<'_>) {
        let titled = |element: Element, title: &str| {
            element.with_some("title", Some(title).filter(|title| !title.is_empty()))
        };
        let element = match tag {
            Tag::HtmlBlock | Tag::MetadataBlock(_) => return,
            Tag::Paragraph => Element::xhtml("p"),
            Tag::Heading { level, .. } => {
                Element::xhtml(["h1", "h2", "h3", "h4", "h5", "h6"][level as usize - 1])
            }
            Tag::BlockQuote(alert) => {
                let title =
                    alert.map(|kind| Element::xhtml("strong").with_text(format!("{kind:?}")));
                Element::xhtml("blockquote")
                    .with_children(title.map(|title| Element::xhtml("p").with_children([title])))
            }
            Tag::CodeBlock(kind) => {
                self.enter(Element::xhtml("pre"));
                let language =
                    if let CodeBlockKind::Fenced(info) = &kind { language(info) } else { None };
                Element::xhtml("code")
                    .with_some("class", language.map(|language| format!("language-{language}")))
            }
            Tag::List(None) => Element::xhtml("ul"),
            Tag::List(Some(start)) => {
                Element::xhtml("ol").with_some("start", (start != 1).then(|| start.to_string()))
            }
            Tag::Item => Element::xhtml("li"),
            Tag::FootnoteDefinition(label) => Element::xhtml("li").with("id", label.into_string()),
            Tag::DefinitionList => Element::xhtml("dl"),
            Tag::DefinitionListTitle => Element::xhtml("dt"),
            Tag::DefinitionListDefinition => Element::xhtml("dd"),
            Tag::Table(columns) => {
                self.columns = columns;
                Element::xhtml("table")
            }
            Tag::TableHead => {
                self.enter(Element::xhtml("thead"));
                Element::xhtml("tr")
            }
            Tag::TableRow => Element::xhtml("tr"),
            Tag::TableCell => {
                let is_head =
                    self.open.last().is_some_and(|section| section.local_name() == "thead");
                let align = self
                    .columns
                    .get(self.top.children.len())
                    .filter(|align| **align != Alignment::None);
                Element::xhtml(if is_head { "th" } else { "td" })
                    .with_some("align", align.map(|align| format!("{align:?}").to_lowercase()))
            }
            Tag::Emphasis => Element::xhtml("em"),
            Tag::Strong => Element::xhtml("strong"),
            Tag::Strikethrough => Element::xhtml("del"),
            Tag::Superscript => Element::xhtml("sup"),
            Tag::Subscript => Element::xhtml("sub"),
            Tag::Link { link_type, dest_url, title, .. } => {
                self.links += 1;
                let href = if link_type == LinkType::Email {
                    format!("mailto:{dest_url}")
                } else {
                    dest_url.into_string()
                };
                if self.links > 1 {
                    Element::xhtml("span")
                } else {
                    titled(Element::xhtml("a").with("href", href), &title)
                }
            }
            Tag::Image { dest_url, title, .. } => {
                titled(Element::xhtml("img").with("src", dest_url.into_string()), &title)
            }
        };
        self.enter(element);
    }

    fn end(&mut self, tag: TagEnd) {
        match tag {
            TagEnd::HtmlBlock | TagEnd::MetadataBlock(_) => return,
            TagEnd::FootnoteDefinition => {
                let footnote = self.take();
                return self.footnotes.push(footnote);
            }
            TagEnd::TableHead => {
                self.leave();
                self.leave();
                return self.enter(Element::xhtml("tbody"));
            }
            TagEnd::CodeBlock | TagEnd::Table => self.leave(),
            TagEnd::Link => self.links -= 1,
            TagEnd::Heading(_) => take_id(&mut self.top),
            TagEnd::Image => {
                self.top.set(Name::new("", "alt"), self.top.text());
                self.top.children.clear();
            }
            _ => {}
        }
        self.leave();
    }

    fn enter(&mut self, element: Element) {
        self.open.push(std::mem::replace(&mut self.top, element));
    }

    fn take(&mut self) -> Element {
        let parent = self.open.pop().unwrap_or_else(|| Element::xhtml("div"));
        std::mem::replace(&mut self.top, parent)
    }

    /// A line end after each block keeps words apart for readers that only strip the tags.
    fn leave(&mut self) {
        let element = self.take();
        let ends_line =
            html::is_block(element.local_name()) && !matches!(element.local_name(), "td" | "th");
        if element.local_name() != "tbody" || !element.children.is_empty() {
            self.top.push(element);
        }
        if ends_line {
            self.top.children.push(Node::Text("\n".into()));
        }
    }

    fn number(&mut self, label: &str) -> usize {
        let next = self.numbers.len() + 1;
        *self.numbers.entry(label.to_lowercase()).or_insert(next)
    }

    /// The footnotes in the order of their numbers. Those that nothing refers to come last.
    fn footnote_list(&mut self) -> Vec<Node> {
        let footnotes = std::mem::take(&mut self.footnotes);
        let mut numbered: Vec<_> = footnotes
            .into_iter()
            .map(|footnote| (self.number(footnote.attribute("id").unwrap_or_default()), footnote))
            .collect();
        numbered.sort_by_key(|(number, _)| *number);
        numbered.dedup_by(|(number, later), (same, earlier)| {
            earlier.children.extend(
                later.children.drain(..if number == same { later.children.len() } else { 0 }),
            );
            number == same
        });
        if numbered.is_empty() {
            return Vec::new();
        }
        let items = numbered
            .into_iter()
            .map(|(number, item)| item.with("id", format!("fn-{}-{number}", self.key)));
        [Element::xhtml("hr"), Element::xhtml("ol").with_children(items)].map(Node::Element).into()
    }
}

/// The first word of a fence, also in the forms `{.rust}` and `rust,ignore`.
fn language(info: &str) -> Option<&str> {
    let word = info
        .trim_start_matches(['{', '.', ' '])
        .split(|c: char| !c.is_alphanumeric() && !"+-#_".contains(c))
        .next();
    word.filter(|word| !word.is_empty())
}

/// Moves a final `{#id}` from a heading's text to its attribute. pulldown-cmark's own option would
/// take any braces there, as in `# The set {a, b}`.
fn take_id(heading: &mut Element) {
    let Some(Node::Text(text)) = heading.children.last_mut() else { return };
    let Some((before, id)) = text.strip_suffix('}').and_then(|text| text.rsplit_once("{#")) else {
        return;
    };
    if !id.is_empty() && !id.contains(char::is_whitespace) {
        let (length, id) = (before.trim_end().len(), id.to_owned());
        text.truncate(length);
        heading.set(Name::new("", "id"), id);
    }
}
