//! Any generator's footnotes and sidenotes in the one form that feed readers know, and below them
//! the list of works that the post cites.

use ego_tree::NodeId;
use rustc_hash::{FxHashMap, FxHashSet};
use scraper::ElementRef;

use super::WidgetWriter;
use super::sidenotes::{is_sidenote, toggles_of};
use super::visibility::is_hidden;
use crate::markup::html::dom::{ElementQueries, HtmlPage, NodeRef, is_filled_text, is_inline};
use crate::markup::html::is_block;

/// The heading of a list of footnotes is no longer than this.
const HEADING_LETTERS: usize = 24;

#[derive(Default)]
pub(super) struct Footnotes<'a> {
    /// In the order of their first use.
    notes: Vec<ElementRef<'a>>,
    numbers: FxHashMap<NodeId, usize>,
    /// The number that each reference shows, by its outermost element.
    references: FxHashMap<NodeId, usize>,
    /// What only frames the notes: their lists and their labels.
    leftovers: FxHashSet<NodeId>,
    /// What the links to the notes start with.
    prefix: String,
    /// The list of cited works, if it stands outside the article.
    bibliography: Option<ElementRef<'a>>,
}

impl<'a> Footnotes<'a> {
    /// The notes that these elements have or refer to, wherever in the page they are. They are
    /// added to `moved`.
    pub fn find(
        page: &'a HtmlPage,
        elements: &[ElementRef<'a>],
        prefix: &str,
        moved: &mut FxHashSet<NodeId>,
    ) -> Self {
        let mut footnotes = Self { prefix: prefix.to_owned(), ..Self::default() };
        let by_id = std::cell::LazyCell::new(|| {
            let named = |element: ElementRef<'a>| {
                Some((element.get("id").or(element.get("name"))?, element))
            };
            page.elements().filter_map(named).collect::<FxHashMap<_, _>>()
        });
        let target = |link: ElementRef<'a>| {
            let (_, id) = link.get("href")?.split_once('#')?;
            by_id.get(id).or_else(|| by_id.get(&*crate::atom::decode_path(id))).copied()
        };
        let mut bibliography = None;
        for &element in elements {
            if is_sidenote(element) {
                footnotes.add_sidenote(element, moved);
            } else if element.name() != "a" {
                continue;
            } else if is_reference(element)
                && let Some(note) = target(element).and_then(note_at)
            {
                footnotes.add(element, note);
            } else if bibliography.is_none() && page.fragment_of(element).is_some() {
                bibliography = target(element).and_then(bibliography_around);
            }
        }
        footnotes.bibliography = bibliography.filter(|list| !elements.contains(list));
        moved.extend(footnotes.bibliography.map(|list| list.id()));
        footnotes.add_unreferenced();
        for index in 0..footnotes.notes.len() {
            let note = footnotes.notes[index];
            moved.insert(note.id());
            moved.extend(footnotes.links_back(note, &target).map(|link| link.id()));
            footnotes.add_leftovers(note);
        }
        footnotes
    }

    /// A sidenote leaves its number in its place, unless a link has led to it.
    fn add_sidenote(&mut self, note: ElementRef<'a>, moved: &mut FxHashSet<NodeId>) {
        let mut around = note.ancestors().filter_map(ElementRef::wrap).chain([note]);
        if around.any(|outer| self.numbers.contains_key(&outer.id()) || is_hidden(outer)) {
            return;
        }
        let number = self.number(note);
        self.references.insert(note.id(), number);
        moved.extend(toggles_of(note).map(|toggle| toggle.id()));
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

    /// The links in a note that lead back to its reference.
    fn links_back(
        &self,
        note: ElementRef<'a>,
        target: &dyn Fn(ElementRef<'a>) -> Option<ElementRef<'a>>,
    ) -> impl Iterator<Item = ElementRef<'a>> {
        note.descendent_elements().skip(1).filter(move |inner| {
            let leads_to_reference = target(*inner).is_some_and(|target| {
                let mut around =
                    target.parent().into_iter().chain([*target]).chain(target.children());
                around.any(|node| self.references.contains_key(&node.id()))
            });
            leads_to_reference || inner.has_class_word(&["backref", "reversefootnote"])
        })
    }

    fn add_leftovers(&mut self, note: ElementRef<'a>) {
        let label = note.child_elements().next().filter(|first| is_label(*first, note));
        self.leftovers.extend(label.map(|label| label.id()));
        // What stands around a sidenote is its sentence.
        if self.references.contains_key(&note.id()) {
            return;
        }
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
            self.leftovers.insert(outer.id());
            inner = outer;
        }
    }

    pub fn letters_beside_notes(&self, element: ElementRef<'_>) -> usize {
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

    pub fn is_leftover(&self, element: ElementRef<'_>) -> bool {
        self.leftovers.contains(&element.id())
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
        || names
            .any(|name| ["footnote", "endnote", "sidenote"].iter().any(|word| name.contains(word)))
}

/// The note that an element is, or is the anchor of.
fn note_at(target: ElementRef<'_>) -> Option<ElementRef<'_>> {
    let is_anchor = is_inline(target.name()) || target.name() == "sup";
    let mut around = std::iter::successors(Some(target), |element| element.parent_of())
        .take(if is_anchor { 3 } else { 1 });
    let is_note = |element: &ElementRef<'_>| match element.name() {
        "li" => true,
        _ if is_sidenote(*element) => true,
        "div" | "aside" | "p" => {
            is_marked(*element) || element.get("id").is_some_and(|id| id.starts_with("fn"))
        }
        _ => false,
    };
    around.find(is_note).filter(|note| note.find_named(&["h1", "h2"]).is_none())
}

/// The number that a note starts with, where no list gives it one.
fn is_label(inner: ElementRef<'_>, note: ElementRef<'_>) -> bool {
    let starts_note = || !inner.prev_siblings().any(is_filled_text);
    let is_named = inner.name() == "sup" || inner.has_class_word(&["label", "number"]);
    note.name() != "li" && is_named && starts_note()
}

/// The list of works that a citation's target stands in, with its heading.
fn bibliography_around(work: ElementRef<'_>) -> Option<ElementRef<'_>> {
    let around = work.ancestors().filter_map(ElementRef::wrap).take(3);
    let is_list = |list: &ElementRef<'_>| {
        list.get("role") == Some("doc-bibliography")
            || list.has_class_among(&["references", "bibliography"])
    };
    around.filter(is_list).last()
}

/// Whether the element was a reference to a footnote, and has been written.
pub(super) fn write_reference(writer: &mut WidgetWriter<'_, '_>, element: ElementRef<'_>) -> bool {
    let Footnotes { references, prefix, .. } = &writer.footnotes;
    let Some(number) = references.get(&element.id()) else { return false };
    let link = format!("<a href=\"{prefix}{number}\">{number}</a>");
    if element.parent_of().is_some_and(|parent| parent.name() == "sup") {
        writer.html += &link;
    } else if is_block(element.name())
        && let Some(before) = writer.html.trim_end().strip_suffix("</p>")
    {
        // A note between paragraphs belongs to the one above it.
        writer.html.insert_str(before.len(), &format!("<sup>{link}</sup>"));
    } else {
        writer.html += &format!("<sup>{link}</sup>");
    }
    true
}

/// Writes the cited works and the notes, below the rest of the post.
pub(super) fn write_lists(writer: &mut WidgetWriter<'_, '_>) {
    if let Some(bibliography) = writer.footnotes.bibliography {
        writer.plain(bibliography);
        writer.end_line();
    }
    if writer.footnotes.notes.is_empty() {
        return;
    }
    if !writer.html.trim_end().ends_with("<hr>") {
        writer.html.push_str("<hr>");
    }
    writer.html.push_str("<ol>");
    for (note, number) in writer.footnotes.notes.clone().into_iter().zip(1..) {
        writer.html += &format!("<li id=\"{}{number}\">", &writer.footnotes.prefix["#".len()..]);
        writer.children(note);
        writer.html.push_str("</li>\n");
    }
    writer.html.push_str("</ol>\n");
}
