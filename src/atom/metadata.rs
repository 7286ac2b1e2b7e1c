//! The elements that a feed, an entry and a source have in common.

use super::xml::{Node, ns};
use super::{Category, Element, Link, Person, Scope, Text};

/// What a feed, an entry and a source may each say about themselves.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Metadata {
    /// Links, licences among them (RFC 4946). Put the main `alternate` first.
    pub links: Vec<Link>,
    /// Authors. An entry that has none inherits its source's, or else its feed's.
    pub authors: Vec<Person>,
    /// Contributors.
    pub contributors: Vec<Person>,
    /// Tags and categories.
    pub categories: Vec<Category>,
    /// A statement of rights, for people.
    pub rights: Option<Text>,
    /// Elements of other vocabularies.
    pub extensions: Vec<Element>,
}

impl Metadata {
    pub(super) fn into_elements(self) -> impl Iterator<Item = Element> {
        let links = self.links.into_iter().map(Link::into_element);
        links
            .chain(self.authors.into_iter().map(|person| person.into_element("author")))
            .chain(self.contributors.into_iter().map(|person| person.into_element("contributor")))
            .chain(self.categories.into_iter().map(Category::into_element))
            .chain(self.rights.map(|rights| rights.into_element("rights")))
            .chain(self.extensions)
    }

    pub(crate) fn read(parent: &Element, scope: &Scope) -> Self {
        Self {
            links: scope.read_all(parent, "link", Link::read),
            authors: scope.read_all(parent, "author", Person::read),
            contributors: scope.read_all(parent, "contributor", Person::read),
            categories: scope.read_all(parent, "category", Category::read),
            rights: scope.read(parent, "rights", Text::read),
            extensions: read_extensions(parent),
        }
    }

    pub(crate) fn links_of<'a>(&'a self, rel: &'a str) -> impl Iterator<Item = &'a Link> {
        self.links.iter().filter(move |link| link.rel == rel)
    }
}

pub(super) fn read_extensions(parent: &Element) -> Vec<Element> {
    parent.elements().filter(|child| child.namespace() != ns::ATOM).cloned().collect()
}

/// Puts each child of a container on a line of its own. Text and content are never indented.
pub(crate) fn indented(mut container: Element, depth: usize) -> Element {
    let margin = |depth: usize| Node::Text("\n        "[..1 + 2 * depth.min(4)].to_owned());
    let children = std::mem::take(&mut container.children);
    container.children.reserve_exact(2 * children.len() + 1);
    container.children.extend(
        children.into_iter().flat_map(|child| [margin(depth + 1), child]).chain([margin(depth)]),
    );
    container
}
