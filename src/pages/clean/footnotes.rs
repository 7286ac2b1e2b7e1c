//! Any generator's footnotes in the one form that feed readers know.

use ego_tree::NodeId;
use rustc_hash::{FxHashMap, FxHashSet};
use scraper::ElementRef;

use super::{Cleaner, FOOTNOTE_KEY};
use crate::markup::html::dom::{ElementQueries, HtmlPage, NodeRef, is_inline};

/// The heading of a list of footnotes is no longer than this.
const HEADING_LETTERS: usize = 24;

#[derive(Default)]
pub(super) struct Footnotes<'a> {
    /// In the order of their first use.
    notes: Vec<ElementRef<'a>>,
    numbers: FxHashMap<NodeId, usize>,
    /// The number that each reference shows, by its outermost element.
    references: FxHashMap<NodeId, usize>,
    /// What is not written where it stands: the notes, their lists, their labels and links back.
    moved: FxHashSet<NodeId>,
}

impl<'a> Footnotes<'a> {
    /// The notes that these nodes refer to, wherever in the page they are.
    pub fn find(page: &'a HtmlPage, nodes: &[NodeRef<'a>]) -> Self {
        let mut footnotes = Self::default();
        let elements =
            nodes.iter().flat_map(|node| node.descendants()).filter_map(ElementRef::wrap);
        let links: Vec<_> = elements.filter(|element| is_reference(*element)).collect();
        if links.is_empty() {
            return footnotes;
        }
        let by_id: FxHashMap<_, _> = page
            .elements()
            .filter_map(|element| Some((element.get("id").or(element.get("name"))?, element)))
            .collect();
        let target = |link: ElementRef<'a>| {
            let (_, id) = link.get("href")?.split_once('#')?;
            by_id.get(id).or_else(|| by_id.get(&*crate::atom::decode_path(id))).copied()
        };
        for link in links {
            if let Some(note) = target(link).and_then(note_at) {
                footnotes.add(link, note);
            }
        }
        footnotes.add_unreferenced();
        for index in 0..footnotes.notes.len() {
            footnotes.move_with_surroundings(footnotes.notes[index], &target);
        }
        footnotes
    }

    fn add(&mut self, link: ElementRef<'a>, note: ElementRef<'a>) {
        // A link back from a note looks like a reference too, but leads up the page.
        let is_link_back = note.id() < link.id() && !self.numbers.contains_key(&note.id());
        if is_link_back || link.ancestors().any(|above| above.id() == note.id()) {
            return;
        }
        let number = self.number(note);
        let outer = link
            .parent_of()
            .filter(|parent| parent.name() == "sup" && parent.child_elements().count() == 1);
        self.references.insert(outer.unwrap_or(link).id(), number);
    }

    fn number(&mut self, note: ElementRef<'a>) -> usize {
        *self.numbers.entry(note.id()).or_insert_with(|| {
            self.notes.push(note);
            self.notes.len()
        })
    }

    /// The other items of a list of notes would be lost with the list.
    fn add_unreferenced(&mut self) {
        let mut lists: Vec<_> = self
            .notes
            .iter()
            .filter(|note| note.name() == "li")
            .filter_map(|note| note.parent_of())
            .collect();
        lists.dedup();
        for item in lists.into_iter().flat_map(|list| list.child_elements()) {
            self.number(item);
        }
    }

    fn move_with_surroundings(
        &mut self,
        note: ElementRef<'a>,
        target: &dyn Fn(ElementRef<'a>) -> Option<ElementRef<'a>>,
    ) {
        for inner in note.descendent_elements().skip(1) {
            let leads_to_reference = target(inner).is_some_and(|target| {
                let mut around =
                    target.parent().into_iter().chain([*target]).chain(target.children());
                around.any(|node| self.references.contains_key(&node.id()))
            });
            if leads_to_reference
                || inner.has_class_word(&["backref", "reversefootnote"])
                || is_label(inner, note)
            {
                self.moved.insert(inner.id());
            }
        }
        self.moved.insert(note.id());
        let mut inner = note;
        while let Some(outer) = inner.parent_of() {
            // Only the last of its notes has to look at what else an element holds.
            let mut later = inner.next_siblings().filter_map(ElementRef::wrap);
            if later.any(|next| self.numbers.contains_key(&next.id()))
                || self.letters_beside_notes(outer) > HEADING_LETTERS
            {
                break;
            }
            let is_section = matches!(outer.name(), "ol" | "ul") || is_marked(outer);
            if !is_section {
                break;
            }
            self.moved.insert(outer.id());
            inner = outer;
        }
    }

    fn letters_beside_notes(&self, element: ElementRef<'_>) -> usize {
        if self.numbers.contains_key(&element.id()) {
            return 0;
        }
        let letters = |node: NodeRef<'_>| match ElementRef::wrap(node) {
            Some(child) => self.letters_beside_notes(child),
            None => node
                .value()
                .as_text()
                .map_or(0, |text| text.chars().filter(|c| c.is_alphabetic()).count()),
        };
        element.children().map(letters).sum()
    }

    pub fn is_moved(&self, element: ElementRef<'_>) -> bool {
        self.moved.contains(&element.id())
    }
}

fn is_reference(link: ElementRef<'_>) -> bool {
    if link.name() != "a" || !link.get("href").is_some_and(|href| href.contains('#')) {
        return false;
    }
    let is_raised = link.parent_of().is_some_and(|parent| parent.name() == "sup")
        || link.find_named(&["sup"]).is_some();
    let is_own_page =
        link.fragment().is_some() || link.get("href").is_some_and(|href| href.contains("#fn"));
    is_own_page && (is_raised || link.get("role") == Some("doc-noteref") || is_marked(link))
}

/// Whether an element calls itself a footnote, or a list of them.
fn is_marked(element: ElementRef<'_>) -> bool {
    let names = ["class", "id", "role"].into_iter().filter_map(|name| element.get(name));
    let mut names = names.map(str::to_ascii_lowercase);
    element.get("data-footnotes").is_some()
        || names.any(|name| name.contains("footnote") || name.contains("endnote"))
}

/// The note that an element is, or is the anchor of.
fn note_at(target: ElementRef<'_>) -> Option<ElementRef<'_>> {
    let is_anchor = is_inline(target.name()) || target.name() == "sup";
    let mut around = std::iter::successors(Some(target), |element| element.parent_of())
        .take(if is_anchor { 3 } else { 1 });
    let is_note = |element: &ElementRef<'_>| match element.name() {
        "li" => true,
        "div" | "aside" | "p" => {
            is_marked(*element) || element.get("id").is_some_and(|id| id.starts_with("fn"))
        }
        _ => false,
    };
    around.find(is_note).filter(|note| note.find_named(&["h1", "h2"]).is_none())
}

/// The number that a note starts with, where no list gives it one.
fn is_label(inner: ElementRef<'_>, note: ElementRef<'_>) -> bool {
    let is_first = note.child_elements().next() == Some(inner);
    note.name() != "li" && is_first && (inner.name() == "sup" || inner.has_class_word(&["label"]))
}

impl<'a> Cleaner<'_, 'a> {
    /// Whether the element was a reference to a footnote, and has been written.
    pub(super) fn footnote_reference(&mut self, element: ElementRef<'a>) -> bool {
        let Some(number) = self.footnotes.references.get(&element.id()) else { return false };
        let link = format!("<a href=\"#fn{FOOTNOTE_KEY}{number}\">{number}</a>");
        if element.parent_of().is_some_and(|parent| parent.name() == "sup") {
            self.html += &link;
        } else {
            self.html += &format!("<sup>{link}</sup>");
        }
        true
    }

    pub(super) fn footnote_list(&mut self) {
        if self.footnotes.notes.is_empty() {
            return;
        }
        if !self.html.trim_end().ends_with("<hr>") {
            self.html.push_str("<hr>");
        }
        self.html.push_str("<ol>");
        for (note, number) in self.footnotes.notes.clone().into_iter().zip(1..) {
            self.html += &format!("<li id=\"fn{FOOTNOTE_KEY}{number}\">");
            self.children(note);
            self.html.push_str("</li>\n");
        }
        self.html.push_str("</ol>\n");
    }
}
