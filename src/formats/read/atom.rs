//! Atom as it is found: also without its namespace, and in the draft version 0.3.

use super::unescaped::html_in;
use super::{Part, dates, forgiven};
use crate::atom::xml::{Element, Name, Node, ns};
use crate::diagnostic::Diagnostic;

pub(super) const NAMESPACES: [&str; 4] =
    [ns::ATOM, "", "https://www.w3.org/2005/Atom", "http://purl.org/atom/ns#"];

/// The names of version 0.3, and today's.
const RENAMED: [(&str, &str); 5] = [
    ("modified", "updated"),
    ("issued", "published"),
    ("tagline", "subtitle"),
    ("copyright", "rights"),
    ("url", "uri"),
];

/// A child of the root, whose namespace is `namespace`.
pub(super) fn part(mut element: Element, namespace: &str, warnings: &mut Vec<Diagnostic>) -> Part {
    if namespace != ns::ATOM {
        modernize(&mut element, namespace);
    }
    dates::mend_within(&mut element, warnings);
    if !element.is_atom("entry") {
        return Part::Head(Some(element));
    }
    for child in element.elements_mut() {
        escape_markup(child, warnings);
    }
    Part::Entry(element, None)
}

/// Only XHTML and XML may have elements in them.
fn escape_markup(text: &mut Element, warnings: &mut Vec<Diagnostic>) {
    let is_text = ["title", "summary", "content"].iter().any(|name| text.is_atom(name));
    let kind = text.attribute("type").unwrap_or("text");
    if is_text && matches!(kind, "text" | "html") && text.elements().next().is_some() {
        text.children = vec![Node::Text(html_in(text, kind == "html"))];
        text.set(Name::new("", "type"), "html");
        warnings.push(text.locate(forgiven("markup is not escaped, and is read as HTML")));
    }
}

fn modernize(element: &mut Element, namespace: &str) {
    if element.namespace() != namespace {
        return;
    }
    let renamed = RENAMED.iter().find(|(old, _)| *old == element.local_name());
    let local = renamed.map_or(element.name.local.clone(), |(_, new)| (*new).into());
    element.name = Name::new(ns::ATOM, local);
    element.attributes.retain(|one| one.declared_prefix().is_none() && one.name.local != "mode");
    if !matches!(element.local_name(), "title" | "subtitle" | "summary" | "content" | "rights") {
        return element.elements_mut().for_each(|child| modernize(child, namespace));
    }
    let kind = match element.attribute("type") {
        Some("text/plain") => "text",
        Some("text/html" | "application/xhtml+xml") if element.elements().next().is_none() => {
            "html"
        }
        Some("text/html" | "application/xhtml+xml") => "xhtml",
        _ => return,
    };
    element.set(Name::new("", "type"), kind);
}
