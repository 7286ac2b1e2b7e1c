//! Narrows a page that has no source down to its article, by what `theme` knows of its siblings.
//!
//! `edges` takes the theme's parts off both ends of an element's children. If one wrapper is left,
//! or the one in which most posts have their text, the same is done inside it.

use scraper::ElementRef;

use super::article::FoundArticle;
use super::byline::{is_aside, is_date_line};
use super::chrome::{has_media, is_chrome, is_code_wrapper, is_layout_table, is_wrapper};
use super::edges::is_marked_as_article;
use super::outline::{Part, Reading};
use super::theme::{Place, Role, Theme, Weights};
use super::{Article, ArticleRequest, Method, Selector};
use crate::data::words::words_of;
use crate::markup::html::dom::ElementQueries;

/// A block with no more phrases of prose than this may be a byline or an item of a list.
pub(crate) const LONGEST_BYLINE: usize = 12;

/// A page that has no source, with the parts that are its own.
pub(crate) struct OwnText<'r, 'a> {
    reading: &'r Reading<'a>,
    pub(super) theme: &'r Theme,
    pub(super) weights: Weights,
    /// The blocks that hold no others and show something, in the page's order.
    pub(super) blocks: Vec<&'r Part<'a>>,
    /// The place of the title among `blocks`.
    pub(super) title: Option<usize>,
    pub(super) container: &'r Part<'a>,
    /// The innermost wrapper that has both `container` and the title.
    frame: &'r Part<'a>,
    /// The parts that make the article.
    pub(super) kept: Vec<&'r Part<'a>>,
    pub(super) method: Method,
}

impl<'r, 'a> OwnText<'r, 'a> {
    /// `body` is the setting of that name.
    pub fn find(reading: &'r Reading<'a>, theme: &'r Theme, body: Option<&Selector>) -> Self {
        let mut parts = Vec::new();
        let mut pending = vec![&reading.root];
        while let Some(part) = pending.pop() {
            parts.push(part);
            pending.extend(part.children.iter().rev());
        }
        let is_block = |part: &&Part<'_>| part.children.is_empty() && !part.phrases.is_empty();
        let mut own = Self {
            reading,
            theme,
            weights: Weights::of_page(theme, reading),
            blocks: parts.iter().copied().filter(is_block).collect(),
            title: None,
            container: &reading.root,
            frame: &reading.root,
            kept: Vec::new(),
            method: Method::Siblings,
        };
        own.title = own.find_title();

        let fullest = |passes: &dyn Fn(ElementRef<'_>) -> bool| {
            let passing = parts.iter().rev().filter(|part| part.element.is_some_and(passes));
            passing.copied().max_by_key(|part| own.weight(part))
        };
        if let Some(container) = body.and_then(|body| fullest(&|element| body.matches(&element))) {
            let kept = match &container.children[..] {
                [] => vec![container],
                children => children.iter().collect(),
            };
            return Self { container, frame: container, kept, method: Method::Selector, ..own };
        }
        // A comment, or the lead of the post alone, may be marked in the same way.
        let marked = fullest(&is_marked_as_article).filter(|part| {
            3 * own.weight(part) > own.weight(&reading.root) || own.is_short(&reading.root)
        });
        own.method = marked.map_or(Method::Siblings, |_| Method::Markup);
        own.narrow(marked);
        own
    }

    /// None if the page shows nothing of its own.
    pub fn article(&self, request: &ArticleRequest<'_>) -> Option<Article> {
        self.kept.first()?;
        // `list` shows what is dropped from the element that has both the title and the text.
        let container = self.container.element?;
        let frame = if is_wrapper(container) || container.name() == "td" {
            self.frame
        } else {
            self.container
        };
        let found = FoundArticle::new(self.reading, frame, &self.kept, self.method)?;
        Some(self.reading.cleaned(FoundArticle { container, ..found }, request))
    }

    /// How many phrases of prose the article has.
    pub fn prose(&self) -> usize {
        self.kept.iter().map(|part| self.weights.prose(part)).sum()
    }

    /// The title as the page shows it.
    pub fn shown_title(&self) -> Option<String> {
        Some(self.blocks[self.title?].text())
    }

    pub(super) fn is_short(&self, part: &Part<'_>) -> bool {
        self.weights.prose(part) <= LONGEST_BYLINE
    }

    pub(super) fn weight(&self, part: &Part<'_>) -> usize {
        self.weights.of(&part.phrases)
    }

    /// The heading that is the title, or else another block that is. Where the page shows its title
    /// in other words, it is the first top heading that the other posts lack.
    fn find_title(&self) -> Option<usize> {
        let title = &self.reading.post.title;
        let count = title.split(' ').count();
        let is_own = |block: &Part<'_>| self.weights.prose(block) > 0;
        let blocks = || self.blocks.iter().copied();
        let is_plain = |block: &Part<'_>| {
            block.words == count && words_of(&block.text()) == *title && !is_aside(block)
        };
        let is_top = |place: usize| {
            let heading = heading_of(self.blocks[place]).map(ElementQueries::name);
            let is_dated = || self.blocks.get(place + 1).is_some_and(|next| is_date_line(next));
            is_own(self.blocks[place]) && heading.is_some_and(|name| name == "h1" || is_dated())
        };
        let above_prose = || blocks().take_while(|block| self.is_short(block)).count();
        (blocks().position(|block| self.reading.has_title_in(block)))
            .or_else(|| blocks().position(is_plain))
            .or_else(|| (0..above_prose()).find(|&place| is_top(place)))
    }

    pub(super) fn has_title(&self, part: &Part<'_>) -> bool {
        self.title.is_some_and(|title| part.phrases.contains(&self.blocks[title].phrases.start))
    }

    /// Descends to the article, by way of the element that the page marks as such.
    fn narrow(&mut self, marked: Option<&'r Part<'a>>) {
        let around =
            marked.iter().flat_map(|part| part.nodes[0].ancestors().chain([part.nodes[0]]));
        let around: Vec<_> = around.collect();
        let (mut place, mut pictures) = (Place::default(), Vec::new());
        loop {
            let mut children = self.container.children.iter();
            let inner = children.find(|part| around.contains(&part.nodes[0])).or_else(|| {
                self.kept = self.without_theme(place);
                self.holder(place)
            });
            pictures.extend(self.pictures_above(inner.or(self.kept.first().copied())));
            let Some(inner) = inner else { break };
            (self.container, place) = (inner, place.inside(inner));
            if inner.element.is_some_and(is_wrapper)
                && (self.has_title(inner) || self.title.is_none())
            {
                self.frame = inner;
            }
        }
        // The first of several sections may have the title above its text.
        while let Some(&first) = self.kept.first()
            && self.has_title(first)
            && is_section(first)
        {
            let inner = first.children.iter().skip_while(|part| !self.has_title(part));
            let inner: Vec<_> = inner.filter(|part| !self.is_title_block(part, first)).collect();
            self.kept.splice(..1, inner);
        }
        self.kept.splice(..0, pictures);
    }

    /// The container's own pictures above the start of the text, if it has the title beside them or
    /// they stand below that.
    fn pictures_above(&self, text: Option<&Part<'a>>) -> Vec<&'r Part<'a>> {
        let (Some(text), Some(title)) = (text, self.title) else { return Vec::new() };
        let is_below_title = self.blocks[title].phrases.start < text.phrases.start;
        let children = self.container.children.iter();
        let above = children.take_while(|part| is_below_title && part.nodes[0] != text.nodes[0]);
        let is_picture = |part: &&Part<'_>| part.words == 0 && has_media(part) && !is_chrome(part);
        above.filter(|part| is_picture(part) && !self.weights.is_shared(part)).collect()
    }

    /// The kept part that holds the whole article, if one does.
    fn holder(&self, place: Place) -> Option<&'r Part<'a>> {
        let is_usual = |part: &&&Part<'_>| self.theme.role(place, part) == Some(Role::HoldsText);
        // Sections may follow one that has the title, and nothing else of a post does.
        let has_title = |part: &&&Part<'_>| {
            self.has_title(part) && !is_section(part) && self.can_hold_article(part)
        };
        let holder = match self.kept[..] {
            [only] => only,
            _ if self.kept.iter().any(|part| self.is_prose(part, place) && !has_title(&part)) => {
                return None;
            }
            _ => self.kept.iter().find(is_usual).or(self.kept.first().filter(has_title))?,
        };
        self.can_hold_article(holder).then_some(holder)
    }

    /// Old pages are laid out as a table, one of whose cells has the title and the text.
    fn can_hold_article(&self, part: &Part<'_>) -> bool {
        let Some(element) = part.element else { return false };
        let is_of_table = matches!(element.name(), "table" | "tbody" | "tr" | "td");
        (is_wrapper(element) && !is_code_wrapper(part))
            || (is_of_table && self.has_title(part))
            || is_layout_table(part)
    }
}

/// The heading that a block is the text of.
pub(super) fn heading_of<'a>(block: &Part<'a>) -> Option<ElementRef<'a>> {
    let around = block.nodes[0].ancestors().take(2).filter_map(ElementRef::wrap);
    around.into_iter().find(|element| element.is_heading())
}

fn is_section(part: &Part<'_>) -> bool {
    part.element.is_some_and(|element| element.name() == "section")
}
