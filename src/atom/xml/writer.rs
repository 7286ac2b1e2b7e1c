//! The tree through the `xml-rs` writer.
//!
//! That writer passes on characters that XML forbids, lets a parser turn a CR or an attribute's tab
//! into other white space, and cannot write `xmlns=""`. So escaping and namespace scopes are here.

use std::borrow::Cow;
use std::fmt;

use xml::attribute::Attribute as XmlAttribute;
use xml::common::XmlVersion;
use xml::name::Name as XmlName;
use xml::namespace::Namespace;
use xml::writer::{EmitterConfig, EventWriter, XmlEvent};

use super::tree::{Word, same};
use super::{Attribute, Element, Name, Node, ns};

/// XML 1.0 §2.2.
pub(crate) fn is_forbidden(c: char) -> bool {
    matches!(c, '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}')
}

/// The HTML elements that have no end tag.
pub(crate) fn is_void(name: &str) -> bool {
    matches!(
        name,
        "area"
            | "base"
            | "br"
            | "col"
            | "embed"
            | "hr"
            | "img"
            | "input"
            | "link"
            | "meta"
            | "param"
            | "source"
            | "track"
            | "wbr"
    )
}

/// Writes elements to a buffer, which makes every write infallible.
pub(crate) struct Writer {
    events: EventWriter<Vec<u8>>,
    /// The prefixes in scope and their namespaces, innermost last.
    bindings: Vec<(Word, Word)>,
    /// For each open element, how many bindings there were before it.
    marks: Vec<usize>,
    /// Whether `xml-rs` has yet to end a start tag, which it does at the next event.
    is_in_tag: bool,
}

impl Writer {
    /// For markup that will stand where `namespace` is the default.
    pub fn within(namespace: &'static str) -> Self {
        let config = EmitterConfig {
            write_document_declaration: false,
            perform_escaping: false,
            keep_element_names_stack: false,
            autopad_comments: false,
            pad_self_closing: false,
            ..EmitterConfig::new()
        };
        Self {
            events: config.create_writer(Vec::new()),
            bindings: vec![("xml".into(), ns::XML.into()), ("".into(), namespace.into())],
            marks: Vec::new(),
            is_in_tag: false,
        }
    }

    /// For a whole document: starts with the XML declaration.
    pub fn document() -> Self {
        let mut writer = Self::within("");
        writer.emit(XmlEvent::StartDocument {
            version: XmlVersion::Version10,
            encoding: Some("utf-8"),
            standalone: None,
        });
        writer.text("\n");
        writer
    }

    /// What has been written since the last call.
    pub fn take(&mut self) -> Vec<u8> {
        std::mem::take(self.events.inner_mut())
    }

    pub fn finish(mut self) -> String {
        crate::atom::xml::utf8(&self.take()).expect("only strings are written").to_owned()
    }

    pub fn reserve(&mut self, bytes: usize) {
        self.events.inner_mut().reserve(bytes);
    }

    pub fn node(&mut self, node: &Node) {
        match node {
            Node::Element(element) => self.element(element),
            Node::Text(text) => self.text(text),
            Node::Written(markup) => self.written(markup),
            Node::Comment(text) => self.emit(XmlEvent::Comment(text)),
            Node::Instruction(name, data) => {
                self.emit(XmlEvent::processing_instruction(name, data.as_deref()))
            }
        }
    }

    pub fn element(&mut self, element: &Element) {
        self.start(element);
        // To an HTML parser `<a/>` is a start tag, which would capture the text after it.
        if element.children.is_empty()
            && element.namespace() == ns::XHTML
            && !is_void(element.local_name())
        {
            self.text("");
        }
        element.children.iter().for_each(|child| self.node(child));
        self.end(element);
    }

    pub fn text(&mut self, text: &str) {
        escape(text, false, |piece| self.written(piece));
    }

    /// Markup that another writer has made.
    #[inline]
    pub fn written(&mut self, markup: &str) {
        if self.is_in_tag {
            self.emit(XmlEvent::Characters(""));
        }
        if !markup.is_empty() {
            self.events.inner_mut().extend_from_slice(markup.as_bytes());
        }
    }

    /// How many bytes there are, with any start tag finished.
    pub fn length(&mut self) -> usize {
        self.written("");
        self.events.inner_ref().len()
    }

    /// A start tag in the default namespace. Empty attributes are left out, apart from `alt`.
    pub fn open(&mut self, name: &'static str, attributes: &[(&str, &str)]) {
        // A bare tag has nothing to escape, and `xml-rs` would take ten times as long over it.
        if attributes.is_empty() {
            ["<", name, ">"].into_iter().for_each(|piece| self.written(piece))
        } else {
            self.start_event(name, attributes)
        }
    }

    /// An end tag, also where the element is empty.
    pub fn close(&mut self, name: &'static str) {
        ["</", name, ">"].into_iter().for_each(|piece| self.written(piece));
    }

    pub fn void(&mut self, name: &'static str, attributes: &[(&str, &str)]) {
        self.start_event(name, attributes);
        self.emit(XmlEvent::EndElement { name: Some(XmlName::local(name)) });
    }

    fn start_event(&mut self, name: &str, attributes: &[(&str, &str)]) {
        let given =
            || attributes.iter().filter(|(name, value)| !value.is_empty() || *name == "alt");
        let values: Vec<_> = given().map(|(_, value)| escaped(value)).collect();
        let attributes = given()
            .zip(&values)
            .map(|((name, _), value)| XmlAttribute::new(XmlName::local(name), value))
            .collect();
        self.emit(XmlEvent::StartElement {
            name: XmlName::local(name),
            attributes,
            namespace: Cow::Owned(Namespace::empty()),
        });
    }

    /// The start tag alone, with any namespace declaration that it lacks.
    pub fn start(&mut self, element: &Element) {
        self.marks.push(self.bindings.len());
        for attribute in &element.attributes {
            if let Some(prefix) = attribute.declared_prefix() {
                self.bindings.push((prefix.to_owned().into(), attribute.value.clone().into()));
            }
        }
        let qualified = element.attributes.iter().map(|attribute| &attribute.name);
        let qualified =
            qualified.filter(|name| !name.prefix.is_empty() && name.namespace != ns::XMLNS);
        let lacking: Vec<_> = [&element.name]
            .into_iter()
            .chain(qualified)
            .filter_map(|name| self.bind(name))
            .collect();
        let all = || lacking.iter().chain(&element.attributes);
        let values: Vec<_> = all().map(|attribute| escaped(&attribute.value)).collect();
        let attributes = all()
            .zip(&values)
            .map(|(attribute, value)| XmlAttribute::new(borrow(&attribute.name), value));
        self.emit(XmlEvent::StartElement {
            name: borrow(&element.name),
            attributes: attributes.collect(),
            namespace: Cow::Owned(Namespace::empty()),
        });
    }

    pub fn end(&mut self, element: &Element) {
        self.emit(XmlEvent::EndElement { name: Some(borrow(&element.name)) });
        if let Some(mark) = self.marks.pop() {
            self.bindings.truncate(mark);
        }
    }

    /// Brings the name's prefix into scope; returns the declaration if that took one.
    fn bind(&mut self, name: &Name) -> Option<Attribute> {
        let bound = self.bindings.iter().rev().find(|(prefix, _)| same(prefix, &name.prefix));
        if bound.is_some_and(|(_, namespace)| same(namespace, &name.namespace)) {
            return None;
        }
        self.bindings.push((name.prefix.clone(), name.namespace.clone()));
        Some(Attribute::declaration(&name.prefix, &name.namespace))
    }

    fn emit(&mut self, event: XmlEvent<'_>) {
        self.is_in_tag = matches!(event, XmlEvent::StartElement { .. });
        self.events.write(event).expect("a buffer takes any event");
    }
}

/// The element as XML, with the namespace declarations that it needs.
impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut writer = Writer::within("");
        writer.element(self);
        f.write_str(&writer.finish())
    }
}

impl Element {
    /// The children as markup that reads the same as XHTML and as HTML.
    pub(crate) fn inner_html(&self) -> String {
        let mut writer = Writer::within(ns::XHTML);
        self.children.iter().for_each(|child| writer.node(child));
        writer.finish()
    }
}

fn borrow(name: &Name) -> XmlName<'_> {
    XmlName {
        local_name: &name.local,
        namespace: None,
        prefix: (!name.prefix.is_empty()).then_some(&name.prefix),
    }
}

/// An attribute's value, escaped.
fn escaped(value: &str) -> Cow<'_, str> {
    let mut out = Cow::Borrowed("");
    escape(value, true, |piece| out += piece);
    out
}

/// Hands over a text in pieces, with markup escaped and forbidden characters dropped.
fn escape<'a>(mut text: &'a str, in_attribute: bool, mut piece: impl FnMut(&'a str)) {
    // 0xEF starts U+FFFE and U+FFFF.
    let suspect = |b: u8| {
        (b < b' ' && (in_attribute || b != b'\n'))
            | (b == b'<')
            | (b == b'>')
            | (b == b'&')
            | (b == 0xEF)
            | (in_attribute && b == b'"')
    };
    loop {
        // Without an early exit inside a chunk, the loop is vectorized.
        let is_clean = |chunk: &[u8; 16]| !chunk.iter().fold(false, |found, &b| found | suspect(b));
        let (chunks, _) = text.as_bytes().as_chunks();
        let clean = 16 * chunks.iter().take_while(|chunk| is_clean(chunk)).count();
        if clean == 16 * chunks.len() && text.as_bytes().last_chunk().is_some_and(is_clean) {
            return piece(text);
        }
        let Some(at) = text.as_bytes()[clean..].iter().position(|&b| suspect(b)) else {
            return piece(text);
        };
        let (before, rest) = text.split_at(clean + at);
        let Some(c) = rest.chars().next() else { return };
        piece(before);
        piece(match c {
            '<' => "&lt;",
            '>' => "&gt;",
            '&' => "&amp;",
            '"' => "&quot;",
            '\r' => "&#13;",
            '\n' => "&#10;",
            '\t' if in_attribute => "&#9;",
            _ if is_forbidden(c) => "",
            _ => &rest[..c.len_utf8()],
        });
        text = &rest[c.len_utf8()..];
    }
}
