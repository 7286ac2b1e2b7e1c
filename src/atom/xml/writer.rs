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
    bindings: Vec<(String, String)>,
    /// For each open element, how many bindings there were before it.
    marks: Vec<usize>,
}

impl Writer {
    /// For markup that will stand where `namespace` is the default.
    pub fn within(namespace: &str) -> Self {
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
            bindings: vec![("xml".into(), ns::XML.into()), (String::new(), namespace.into())],
            marks: Vec::new(),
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
        String::from_utf8(self.take()).expect("only strings are written")
    }

    pub fn reserve(&mut self, bytes: usize) {
        self.events.inner_mut().reserve(bytes);
    }

    pub fn node(&mut self, node: &Node) {
        match node {
            Node::Element(element) => self.element(element),
            Node::Text(text) => self.text(text),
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
        self.emit(XmlEvent::Characters(&escape(text, false)));
    }

    /// The start tag alone, with any namespace declaration that it lacks.
    pub fn start(&mut self, element: &Element) {
        self.marks.push(self.bindings.len());
        for attribute in &element.attributes {
            if let Some(prefix) = attribute.declared_prefix() {
                self.bindings.push((prefix.to_owned(), attribute.value.clone()));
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
        let values: Vec<_> = all().map(|attribute| escape(&attribute.value, true)).collect();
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
        let bound = self.bindings.iter().rev().find(|(prefix, _)| *prefix == name.prefix);
        if bound.is_some_and(|(_, namespace)| *namespace == name.namespace) {
            return None;
        }
        self.bindings.push((name.prefix.to_string(), name.namespace.to_string()));
        Some(Attribute::declaration(&name.prefix, &name.namespace))
    }

    fn emit(&mut self, event: XmlEvent<'_>) {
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

/// Escapes markup and drops forbidden characters.
fn escape(text: &str, in_attribute: bool) -> Cow<'_, str> {
    // 0xEF starts U+FFFE and U+FFFF. Without an early exit the loop is vectorized.
    let suspect = |b: u8| {
        (b < b' ' && (in_attribute || b != b'\n'))
            | matches!(b, b'<' | b'>' | b'&' | 0xEF)
            | (in_attribute && b == b'"')
    };
    if !text.bytes().fold(false, |found, b| found | suspect(b)) {
        return Cow::Borrowed(text);
    }
    let mut out = String::with_capacity(text.len() + 32);
    let mut copied = 0;
    for (at, _) in text.bytes().enumerate().filter(|&(_, b)| suspect(b)) {
        let Some(c) = text[at..].chars().next() else { break };
        let replacement = match c {
            '<' => "&lt;",
            '>' => "&gt;",
            '&' => "&amp;",
            '"' => "&quot;",
            '\r' => "&#13;",
            '\n' => "&#10;",
            '\t' if in_attribute => "&#9;",
            _ if is_forbidden(c) => "",
            _ => continue,
        };
        out.push_str(&text[copied..at]);
        out.push_str(replacement);
        copied = at + c.len_utf8();
    }
    out.push_str(&text[copied..]);
    Cow::Owned(out)
}
