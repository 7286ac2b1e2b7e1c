//! An article as safe XHTML, without the theme's parts and with all that is the author's.
//!
//! Text, images and link targets that the source has and the page shows are the author's. Whatever
//! drops a node, be it `article`, a rule or a widget, does so through [`Cleaner::drops_by`], which
//! refuses for those.
//!
//! A page often shows the author's words twice, as a table of contents does, and one copy may go.
//! So the article is first written as the rules have it. If `losses` then finds something missing,
//! its nodes are protected and the article is written again. What is still missing is a warning.

use ego_tree::NodeId;
use rustc_hash::{FxHashMap, FxHashSet};
use scraper::ElementRef;

use super::article::FoundArticle;
use super::chrome::is_authors_contents;
use super::dropped::{self, DroppedPart};
use super::losses::{self, Loss, Precision};
use super::outline::Reading;
use super::{rules, shown, teaser};
use crate::atom::xml::Element;
use crate::diagnostic::Diagnostic;
use crate::markup::Warnings;
use crate::markup::html::dom::{ElementQueries, NodeRef, is_filled_text};
use crate::markup::html::{self, Fragment, is_block};
use crate::markup::widgets::{BuiltPage, WidgetWriter, icons, math};

pub(super) struct CleanArticle<'a> {
    /// It has passed the allow-list, and its addresses are as the page has them.
    pub div: Element,
    pub dropped: Vec<DroppedPart>,
    pub losses: Vec<Loss<'a>>,
}

pub(super) fn clean<'a>(
    reading: &Reading<'a>,
    found: &FoundArticle<'a>,
    warnings: &mut Warnings<'_>,
) -> Result<CleanArticle<'a>, Diagnostic> {
    let arguments = shown::arguments(reading, found);
    let mut cleaner = Cleaner::new(reading, found);
    cleaner.protect(arguments.iter().copied());
    let mut attempt = |cleaner: &mut Cleaner<'_, 'a>, precision| {
        let (html, moved) = cleaner.write();
        let div = html::parse([Fragment::Xhtml(&html)], warnings)?;
        let losses = losses::find(reading, found, &arguments, &div, precision);
        Ok::<_, Diagnostic>((div, losses, moved))
    };
    let (mut div, mut losses, mut moved) = attempt(&mut cleaner, Precision::Possible)?;
    if !losses.is_empty() {
        cleaner.protect(losses.iter().flat_map(|loss| &loss.nodes).copied());
        (div, losses, moved) = attempt(&mut cleaner, Precision::Certain)?;
    }
    let dropped = dropped::describe_all(reading, &cleaner.dropped, &moved);
    Ok(CleanArticle { div, dropped, losses })
}

/// What the source has for each element of a kind that the page only draws. They are paired in
/// order, if there are as many of both.
fn source_for_each(
    found: &FoundArticle<'_>,
    is_drawn: fn(ElementRef<'_>) -> bool,
    in_source: impl FnOnce() -> Vec<String>,
) -> FxHashMap<NodeId, String> {
    let drawn: Vec<_> = found.elements().filter(|element| is_drawn(*element)).collect();
    let written = if drawn.is_empty() { Vec::new() } else { in_source() };
    if written.len() != drawn.len() {
        return FxHashMap::default();
    }
    drawn.iter().map(|element| element.id()).zip(written).collect()
}

struct Cleaner<'r, 'a> {
    reading: &'r Reading<'a>,
    found: &'r FoundArticle<'a>,
    /// The nodes that are the author's or hold something that is.
    protected: FxHashSet<NodeId>,
    /// The nodes beside the article, each with the rule that leaves it out.
    left_out: FxHashMap<NodeId, &'static str>,
    /// The wrappers that stay only for what is protected in them. The rule holds for the rest.
    spared: FxHashMap<NodeId, &'static str>,
    /// Each node that has been dropped, with its rule.
    dropped: Vec<(NodeId, &'static str)>,
    formulas: FxHashMap<NodeId, String>,
    icon_names: FxHashMap<NodeId, String>,
}

impl<'r, 'a> Cleaner<'r, 'a> {
    fn new(reading: &'r Reading<'a>, found: &'r FoundArticle<'a>) -> Self {
        let pieces = found.pieces.iter();
        Self {
            reading,
            found,
            protected: FxHashSet::default(),
            left_out: pieces.filter_map(|piece| Some((piece.node.id(), piece.rule?))).collect(),
            spared: FxHashMap::default(),
            dropped: Vec::new(),
            formulas: source_for_each(found, math::is_typeset, || reading.post.formulas()),
            icon_names: source_for_each(found, icons::is_nameless_icon_cell, || {
                reading.post.icons_in_cells()
            }),
        }
    }

    /// Protects nodes, and so each element that holds one.
    fn protect(&mut self, nodes: impl Iterator<Item = NodeRef<'a>>) {
        for node in nodes {
            let mut around = std::iter::successors(Some(node), NodeRef::parent);
            while around.next().is_some_and(|outer| self.protected.insert(outer.id())) {}
        }
    }

    /// Writes the article afresh. It returns the HTML, and the elements that widgets have moved.
    fn write(&mut self) -> (String, FxHashSet<NodeId>) {
        self.spared.clear();
        self.dropped.clear();
        let (reading, found) = (self.reading, self.found);
        let pieces = found.pieces.iter();
        let written = pieces
            .filter(|piece| piece.rule.is_none() || self.protected.contains(&piece.node.id()));
        let nodes: Vec<_> = written.map(|piece| piece.node).collect();
        let mut writer = WidgetWriter::for_page(reading.page, &nodes, self);
        for piece in &found.pieces {
            writer.node(piece.node);
            if ElementRef::wrap(piece.node).is_some_and(|element| is_block(element.name())) {
                writer.end_line();
            }
        }
        let (mut html, moved) = writer.finish();
        // The allow-list warns of what an author's script or form loses. A theme's goes in silence.
        for name in ["script", "form", "canvas"] {
            if reading.post.starts_a_line_with(name)
                && found.elements().any(|own| own.name() == name)
            {
                html += &format!("<{name}></{name}>");
            }
        }
        (html, moved)
    }
}

impl BuiltPage for Cleaner<'_, '_> {
    fn drops(&mut self, node: NodeRef<'_>) -> bool {
        let element = ElementRef::wrap(node);
        let of_wrapper = || self.spared.get(&element?.parent()?.id());
        let rule = self.left_out.get(&node.id()).or_else(of_wrapper).copied();
        let element = element.filter(|element| !is_authors_contents(*element, self.reading.post));
        let rule = rule.or_else(|| rules::rule_against(element?, self.reading.page));
        rule.is_some_and(|rule| self.drops_by(node, rule))
    }

    fn drops_by(&mut self, node: NodeRef<'_>, rule: &'static str) -> bool {
        if !self.protected.contains(&node.id()) {
            self.dropped.push((node.id(), rule));
            return true;
        }
        if ElementRef::wrap(node).is_some_and(is_mere_wrapper) {
            self.spared.insert(node.id(), rule);
        }
        false
    }

    fn ends_teaser(&self, node: NodeRef<'_>) -> bool {
        let post = self.reading.post;
        (post.lead_blocks.is_some() || post.is_missing) && teaser::is_trace_of_marker(node)
    }

    fn has_argument(&self, text: &str) -> bool {
        self.reading.post.has_argument(text)
    }

    fn formula(&self, drawn: ElementRef<'_>) -> Option<&str> {
        self.formulas.get(&drawn.id()).map(String::as_str)
    }

    fn icon_name(&self, cell: ElementRef<'_>) -> Option<&str> {
        self.icon_names.get(&cell.id()).map(String::as_str)
    }
}

/// Whether an element only holds others, each of which makes sense alone.
fn is_mere_wrapper(element: ElementRef<'_>) -> bool {
    let names = ["div", "section", "article", "main", "header", "footer", "aside", "nav"];
    names.contains(&element.name()) && !element.children().any(is_filled_text)
}
