//! Divides a page into the nodes of an article and those beside it. What is left out stays at hand,
//! since `clean` puts back whatever turns out to be the author's.

use ego_tree::NodeId;
use rustc_hash::FxHashSet;
use scraper::ElementRef;

use super::chrome::is_title;
use super::rules;
use super::source::PostText;
use crate::markup::html::dom::NodeRef;
use crate::markup::widgets::visibility::is_hidden;

/// The rule that leaves out all that is outside the article's container.
pub(super) const OUTSIDE: &str = "outside";

/// A node of the article, or one beside it.
pub(super) struct Piece<'a> {
    pub node: NodeRef<'a>,
    /// The name of the rule that leaves it out, if it is not of the article.
    pub rule: Option<&'static str>,
}

/// All that is in `root`, in order. `kept` has the article's nodes, which are in `container`.
pub(super) fn divide<'a>(
    root: ElementRef<'a>,
    container: ElementRef<'a>,
    kept: &[NodeRef<'a>],
    post: &PostText,
) -> Vec<Piece<'a>> {
    let above = kept.iter().flat_map(NodeRef::ancestors).chain(container.ancestors());
    let mut sorter = PieceSorter {
        post,
        container,
        kept: kept.iter().map(NodeRef::id).collect(),
        opened: above.chain([*container]).map(|node| node.id()).collect(),
        pieces: Vec::new(),
        kept_so_far: 0,
    };
    sorter.add(*root, false);
    sorter.pieces
}

struct PieceSorter<'r, 'a> {
    post: &'r PostText,
    container: ElementRef<'a>,
    kept: FxHashSet<NodeId>,
    /// The elements that hold the article, or a part of it beside something else.
    opened: FxHashSet<NodeId>,
    pieces: Vec<Piece<'a>>,
    kept_so_far: usize,
}

impl<'a> PieceSorter<'_, 'a> {
    fn add(&mut self, node: NodeRef<'a>, is_in_container: bool) {
        if self.kept.contains(&node.id()) {
            self.kept_so_far += 1;
            self.pieces.push(Piece { node, rule: None });
        } else if self.opened.contains(&node.id()) {
            for child in node.children() {
                self.add(child, is_in_container || node == *self.container);
            }
        } else {
            let rule = if is_in_container { self.rule_against(node) } else { OUTSIDE };
            self.pieces.push(Piece { node, rule: Some(rule) });
        }
    }

    fn rule_against(&self, node: NodeRef<'a>) -> &'static str {
        let element = ElementRef::wrap(node);
        let mut inside = element.into_iter().flat_map(|element| element.descendent_elements());
        if element.is_some_and(is_hidden) {
            rules::HIDDEN
        } else if inside.any(|inner| is_title(inner, self.post)) {
            "title"
        } else if self.kept_so_far == 0 {
            "before-the-text"
        } else if self.kept_so_far == self.kept.len() {
            "after-the-text"
        } else {
            "theme-box"
        }
    }
}
