//! Narrows a page down to a post's article.
//!
//! The container is the one that `[page] body` names; else the one that the site's other posts
//! have, if it holds this post's text; else the smallest element that does. Of its children, those
//! from the first to the last that are from the source are the article.

use std::cell::LazyCell;
use std::collections::BTreeSet;
use std::ops::Range;

use rustc_hash::FxHashSet;
use scraper::{ElementRef, Selector};

use super::Method;
use super::chrome::{
    has_media, has_title, is_chrome, is_code_wrapper, is_layout_table, is_wrapper,
};
use super::layout::{self, Layout, Lesson};
use super::outline::{Part, Reading};
use super::phrase_counts::{CHANCE_PHRASES, PhraseCounts};
use super::phrases::target_of;
use super::pieces::{self, Piece};
use super::shown;
use super::source::{BlockKind, Edge};
use crate::markup::html::dom::{ElementQueries, NodeRef};

/// With fewer phrases than this, the smallest element that holds a post says little of the theme.
const TEACHING_PHRASES: usize = 12;

pub(super) struct FoundArticle<'a> {
    pub container: ElementRef<'a>,
    /// The range of the page's phrases that the container holds.
    pub phrases: Range<usize>,
    /// The article and what stands around it, in the page's order.
    pub pieces: Vec<Piece<'a>>,
    pub method: Method,
    pub lesson: Option<Lesson>,
}

impl<'a> FoundArticle<'a> {
    /// The article that these parts of a container make.
    pub fn new(
        reading: &Reading<'a>,
        container: &Part<'a>,
        parts: &[&Part<'a>],
        method: Method,
    ) -> Option<Self> {
        let element = container.element?;
        let nodes = parts.iter().flat_map(|part| &part.nodes);
        // Code and tables are nothing without their own tags.
        let kept: Vec<_> = if is_wrapper(element) || matches!(element.name(), "td" | "li") {
            nodes.copied().collect()
        } else {
            vec![*element]
        };
        // Nothing outside the element that the settings name is taken, even if it is the author's.
        let root = if method == Method::Selector { element } else { reading.page.root() };
        Some(Self {
            container: element,
            phrases: container.phrases.clone(),
            pieces: pieces::divide(root, element, &kept, reading.post),
            method,
            lesson: None,
        })
    }

    /// The nodes of the article itself.
    pub fn nodes(&self) -> impl Iterator<Item = NodeRef<'a>> {
        self.pieces.iter().filter(|piece| piece.rule.is_none()).map(|piece| piece.node)
    }

    /// Every element in the article.
    pub fn elements(&self) -> impl Iterator<Item = ElementRef<'a>> {
        self.nodes().flat_map(|node| node.descendants()).filter_map(ElementRef::wrap)
    }
}

pub(super) fn find<'a>(
    reading: &Reading<'a>,
    selector: Option<&Selector>,
    layout: &Layout,
) -> Option<FoundArticle<'a>> {
    let finder = Finder { reading, layout };
    let selected =
        selector.and_then(|selector| finder.fullest(&|element| selector.matches(&element)));
    if let Some(container) = selected {
        let parts: Vec<_> = container.children.iter().collect();
        return FoundArticle::new(reading, container, &parts, Method::Selector);
    }
    let (container, method) = match finder.usual_container() {
        Some(container) => (container, Method::Layout),
        None => (finder.smallest_container()?, Method::Text),
    };
    if reading.post.is_empty {
        let parts = finder.shown_from_front_matter(container);
        return FoundArticle::new(reading, container, &parts, method);
    }
    let kept = finder.kept_children(container);
    let lesson = finder.lesson(container, &kept);
    let parts = finder.without_inner_title_block(&container.children[kept]);
    let found = FoundArticle::new(reading, container, &finder.without_inner_chrome(parts), method)?;
    Some(FoundArticle { lesson, ..found })
}

struct Finder<'r, 'a> {
    reading: &'r Reading<'a>,
    layout: &'r Layout,
}

impl<'r, 'a> Finder<'r, 'a> {
    /// The parts that show a post whose body is empty: its photos, a player, or a text from its
    /// front matter.
    fn shown_from_front_matter(&self, container: &'r Part<'a>) -> Vec<&'r Part<'a>> {
        let mut parts = Vec::new();
        for part in &container.children {
            let mut texts = Vec::new();
            for &node in &part.nodes {
                shown::find_arguments(self.reading, node, &mut texts);
            }
            let is_named = !texts.is_empty() || self.reading.hits(part).next().is_some();
            let is_themes = is_chrome(part) || self.layout.is_theme(part);
            if !is_named && (is_themes || !has_media(part)) {
                continue;
            }
            if has_title(part, self.reading.post) {
                parts.extend(self.shown_from_front_matter(part));
            } else {
                parts.push(part);
            }
        }
        parts
    }

    /// Of the elements that pass a test, the first that holds the most of the post.
    fn fullest(&self, passes: &dyn Fn(ElementRef<'_>) -> bool) -> Option<&'r Part<'a>> {
        let mut best: Option<((usize, bool), &Part<'a>)> = None;
        let mut pending = vec![&self.reading.root];
        while let Some(part) = pending.pop() {
            if !part.element.is_some_and(passes) {
                pending.extend(part.children.iter().rev());
                continue;
            }
            let rank = (self.reading.held_by(part), has_media(part));
            if best.is_none_or(|(best, _)| rank > best) {
                best = Some((rank, part));
            }
        }
        best.map(|(_, part)| part)
    }

    fn usual_container(&self) -> Option<&'r Part<'a>> {
        let on_page = self.reading.held_by(&self.reading.root);
        // Footnotes may stand outside the container, and are fetched from there.
        let allowed_loss = (CHANCE_PHRASES + on_page / 50).min(on_page.saturating_sub(1));
        self.layout.containers.iter().find_map(|path| {
            let is_usual = |element: ElementRef<'_>| {
                path.starts_with(element.name()) && layout::path(element) == *path
            };
            let container = self.fullest(&is_usual)?;
            let outside = on_page - self.reading.held_by(container);
            let is_all_chance = on_page <= CHANCE_PHRASES && self.reading.coverage().found == 0;
            (outside <= allowed_loss || is_all_chance).then_some(container)
        })
    }

    fn smallest_container(&self) -> Option<&'r Part<'a>> {
        let mut container = &self.reading.root;
        if self.reading.hits(container).next().is_none() {
            // Without any text to go by, only the page's own word for it is left.
            let named = |name: &str| self.fullest(&|element| element.name() == name);
            return named("article").or_else(|| named("main"));
        }
        // The innermost one that is no mere piece of content.
        let mut best = container;
        while let [only] = &container.children[self.own_children(container)] {
            let Some(element) = only.element else { break };
            if is_code_wrapper(only) || !(is_wrapper(element) || is_layout_table(only)) {
                break;
            }
            container = only;
            if is_wrapper(element) || element.name() == "td" {
                best = only;
            }
        }
        Some(best)
    }

    /// The fewest children in a row that hold all of the post that the container holds.
    fn own_children(&self, container: &Part<'a>) -> Range<usize> {
        let children = &container.children;
        let mut counts = PhraseCounts::new(self.reading, container);
        let mut own = 0..children.len();
        while !own.is_empty() {
            let first = &children[own.start];
            let last = &children[own.end - 1];
            // Of two copies of one text, the one with more words of its own is the theme's.
            let ends = if self.likeness(first) <= self.likeness(last) {
                [Edge::Start, Edge::End]
            } else {
                [Edge::End, Edge::Start]
            };
            match ends
                .into_iter()
                .find(|&edge| counts.try_remove(if edge == Edge::Start { first } else { last }))
            {
                Some(Edge::Start) => own.start += 1,
                Some(Edge::End) => own.end -= 1,
                None => break,
            }
        }
        own
    }

    /// The share of a part's phrases that are the post's, in per cent.
    fn likeness(&self, part: &Part<'_>) -> usize {
        100 * self.reading.hits(part).count() / part.phrases.len().max(1)
    }

    /// The own children, and those beside them that the source can have given.
    fn kept_children(&self, container: &Part<'a>) -> Range<usize> {
        let children = &container.children;
        let mut own = self.own_children(container);
        if own.is_empty() {
            // Nothing of the source is to be seen, so all between the theme's parts counts.
            let after_title = children
                .iter()
                .position(|part| has_title(part, self.reading.post))
                .map_or(0, |title| title + 1);
            let mut rest = after_title..children.len();
            let start = rest
                .find(|&index| self.belongs(&children[index], Edge::Start))
                .unwrap_or(children.len());
            own = start..start;
        }
        // The first paragraph may stand again further down, in a list of the series' posts.
        let first_phrase =
            self.reading.post.phrases.iter().find(|&&number| self.reading.is_found[number]);
        let starts_post =
            |part: &Part<'_>| self.reading.hits(part).any(|hit| Some(&hit) == first_phrase);
        if let Some([before, first]) =
            own.start.checked_sub(1).and_then(|index| children.get(index..index + 2))
            && starts_post(before)
            && !(starts_post(first) && self.reading.phrases[first.phrases.start].is_some())
            && self.likeness(before) > 50
            && !is_chrome(before)
        {
            own.start -= 1;
        }
        let before = self.reach(children[..own.start].iter().rev(), Edge::Start);
        let after = self.reach(children[own.end..].iter(), Edge::End);
        own.start - before..own.end + after
    }

    /// How many of the parts beyond one edge of the own children belong to the article.
    fn reach<'p>(&self, parts: impl Iterator<Item = &'p Part<'a>>, edge: Edge) -> usize
    where
        'a: 'p,
    {
        let mut reach = 0;
        for (index, part) in parts.enumerate() {
            if self.belongs(part, edge) {
                reach = index + 1;
            } else if part.words > 0 || has_media(part) {
                break;
            }
        }
        reach
    }

    fn belongs(&self, part: &Part<'_>, edge: Edge) -> bool {
        let post = self.reading.post;
        if (part.words == 0 && !has_media(part)) || is_chrome(part) || has_title(part, post) {
            return false;
        }
        if self.is_unshown_edge(part, edge) || self.has_listed_photo(part) {
            return true;
        }
        if self.layout.is_theme(part) {
            return false;
        }
        self.reading.is_open_at(edge) || (part.words == 0 && self.has_renamed_image(edge))
    }

    /// Whether the source has an image at this edge that the page does not have by that name.
    /// Without one, an image there is the theme's: a cover, or the author's portrait.
    fn has_renamed_image(&self, edge: Edge) -> bool {
        self.reading.unshown_blocks(edge).any(|block| block.kind == BlockKind::Image)
    }

    /// A theme may put its own parts amid the text, as share buttons above the footnotes.
    fn without_inner_chrome(&self, mut parts: Vec<&'r Part<'a>>) -> Vec<&'r Part<'a>> {
        // A shortcode can give anything, under any name.
        if !self.reading.post.blocks.iter().any(|block| block.is_computed) {
            parts.retain(|part| {
                let is_box = part.element.is_some_and(|element| {
                    is_wrapper(element) || matches!(element.name(), "nav" | "aside" | "footer")
                });
                !(is_box && is_chrome(part) && self.reading.hits(part).next().is_none())
            });
        }
        parts
    }

    /// Whether a part has the words of a block at this edge of the source whose phrases the page
    /// lacks. A generator numbers a heading, and takes a mark such as `[!code ++]` out of code.
    fn is_unshown_edge(&self, part: &Part<'_>, edge: Edge) -> bool {
        /// A post whose page lacks more blocks than this at an edge is stale.
        const MOST_BLOCKS: usize = 16;
        let post = self.reading.post;
        let unshown = self.reading.unshown_blocks(edge).take(MOST_BLOCKS);
        let shown = LazyCell::new(|| self.reading.words_in(part).iter().collect::<FxHashSet<_>>());
        let mut alike = unshown.filter(|block| {
            let written: FxHashSet<_> = post.words_in(block).iter().collect();
            let shared = written.intersection(&shown).count();
            if block.kind == BlockKind::Code && part.elements().any(|inner| inner.name() == "pre") {
                shared > 0
            } else {
                // Each has most of the other's words.
                2 * shared >= shown.len() && 2 * shared > written.len()
            }
        });
        alike.next().is_some() && !self.layout.is_theme(part)
    }

    /// Whether a part shows one of the photos that the front matter lists.
    fn has_listed_photo(&self, part: &Part<'_>) -> bool {
        let mut images = part.elements().filter(|element| element.name() == "img");
        let photos = &self.reading.post.photos;
        let is_listed = |name: u64| photos.contains(&name);
        !photos.is_empty()
            && images.any(|image| target_of("img", |name| image.get(name)).is_some_and(is_listed))
    }

    /// A first part that wraps both the title block and the start of the text is opened up.
    fn without_inner_title_block(&self, parts: &'r [Part<'a>]) -> Vec<&'r Part<'a>> {
        let Some((first, rest)) = parts.split_first() else { return Vec::new() };
        let mut kept = vec![first];
        if has_title(first, self.reading.post) {
            if first.element.is_some_and(is_wrapper) {
                let own = self.own_children(first);
                let start =
                    own.start - self.reach(first.children[..own.start].iter().rev(), Edge::Start);
                kept = self.without_inner_title_block(&first.children[start..]);
            } else if first.element.is_some_and(ElementQueries::is_heading) {
                kept.clear();
            }
        }
        kept.extend(rest);
        kept
    }

    fn lesson(&self, container: &Part<'a>, kept: &Range<usize>) -> Option<Lesson> {
        if self.reading.held_by(container) < TEACHING_PHRASES {
            return None;
        }
        let mut foreign = BTreeSet::new();
        if !self.reading.is_open_at(Edge::Start) {
            foreign.extend(container.children[..kept.start].iter().map(layout::shape));
        }
        if !self.reading.is_open_at(Edge::End) {
            foreign.extend(container.children[kept.end..].iter().map(layout::shape));
        }
        Some(Lesson { container: layout::path(container.element?), foreign })
    }
}
