//! Narrows a page that has no source down to its article, by what `theme` knows of its siblings.
//!
//! The theme's parts are taken off both ends of an element's children. If one wrapper is left, or
//! the one in which most posts have their text, the same is done inside it.

use scraper::ElementRef;

use super::article::FoundArticle;
use super::byline::{is_aside, shows_date};
use super::chrome::{has_media, is_chrome, is_code_wrapper, is_layout_table, is_wrapper};
use super::outline::{Part, Reading};
use super::source::Edge;
use super::teaser::is_trace_of_marker;
use super::theme::{Place, Role, Theme, Weights};
use super::{Article, ArticleRequest, Method, Selector};
use crate::data::words::words_of;
use crate::markup::html::dom::ElementQueries;

/// A block with no more phrases of prose than this may be a byline or an item of a list.
pub(crate) const LONGEST_BYLINE: usize = 12;

/// A page that has no source, with the parts that are its own.
pub(crate) struct OwnText<'r, 'a> {
    reading: &'r Reading<'a>,
    theme: &'r Theme,
    pub(super) weights: Weights,
    /// The blocks that hold no others and show something, in the page's order.
    pub(super) blocks: Vec<&'r Part<'a>>,
    /// The place of the title among `blocks`.
    pub(super) title: Option<usize>,
    container: &'r Part<'a>,
    /// The innermost wrapper that has both `container` and the title.
    frame: &'r Part<'a>,
    /// The parts that make the article.
    pub(super) kept: Vec<&'r Part<'a>>,
    method: Method,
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
        let marked = fullest(&is_marked_as_article)
            .filter(|part| 3 * own.weight(part) > own.weight(&reading.root));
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

    fn weight(&self, part: &Part<'_>) -> usize {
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
            let is_dated = || self.blocks.get(place + 1).is_some_and(|next| shows_date(next));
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
            let Some(inner) = inner else { break };
            // A picture between the title and the text is the post's.
            let above = self.kept.iter().take_while(|part| part.phrases.end <= inner.phrases.start);
            let title = self.title.map_or(usize::MAX, |title| self.blocks[title].phrases.start);
            pictures.extend(above.filter(|part| part.words == 0 && part.phrases.start > title));
            (self.container, place) = (inner, place.inside(inner));
            self.kept.clear();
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

    /// Whether a part is a plain paragraph, list or quotation, and longer than a byline.
    fn is_prose(&self, part: &Part<'_>, place: Place) -> bool {
        place.of_box(part).is_none() && !self.is_short(part)
    }

    /// The container's children, without the theme's at either end.
    fn without_theme(&self, place: Place) -> Vec<&'r Part<'a>> {
        let mut parts: Vec<_> = self.container.children.iter().collect();
        // What stands above the title is not of the text below it.
        if let Some(title) = parts.iter().position(|part| self.has_title(part)) {
            let above = self.container.phrases.start..parts[title].phrases.start;
            let has_prose = parts[..title].iter().any(|part| self.is_prose(part, place));
            if !has_prose && 3 * self.weights.of(&above) < self.weight(self.container) {
                parts.drain(..title);
            }
        }
        let head = parts.iter().take_while(|part| self.is_themes(part, place, Edge::Start));
        parts.drain(..head.count());
        while parts.pop_if(|part| self.is_themes(part, place, Edge::End)).is_some() {}
        parts
    }

    /// Whether a child of the container is the theme's, if it stands at this edge of the text.
    fn is_themes(&self, part: &Part<'a>, place: Place, edge: Edge) -> bool {
        let role = self.theme.role(place, part);
        let is_minor = 2 * self.weight(part) < self.weight(self.container);
        if part.words == 0 && !has_media(part) {
            return !part.nodes.iter().flat_map(|node| node.descendants()).any(is_trace_of_marker);
        }
        let is_header = part.element.is_some_and(|element| element.name() == "header");
        if (role == Some(Role::HoldsText) && !is_header)
            || part.element.is_some_and(is_authors_by_name)
        {
            return false;
        }
        if self.has_title(part) {
            return self.is_title_block(part, self.container);
        }
        if is_chrome(part) && (is_minor || self.weights.prose(part) == 0) {
            return true;
        }
        // A theme mixes its parts with the text mostly in the element that has the title too.
        let is_mixed = self.has_title(self.container) || self.title.is_none();
        if !is_minor || (self.method == Method::Markup && !is_mixed) {
            return is_mixed && self.is_byline(part, edge);
        }
        // Posts that are made from one pattern share most of their paragraphs, and their headings.
        let is_stock_line = || {
            self.weights.prose(part) == 0
                && !self.weights.is_shared(self.container)
                && !part.element.is_some_and(ElementQueries::is_heading)
        };
        let is_boilerplate = self.weights.is_shared(part)
            && (place.of_box(part).is_some() || is_stock_line())
            && part.elements().all(|element| element.name() != "pre");
        let is_brief = self.is_short(part) || self.links(part).any(|is_inner| is_inner);
        is_boilerplate
            || (role == Some(Role::StandsBeside) && part.words > 0 && is_brief)
            || (is_mixed && self.is_byline(part, edge))
    }

    /// Whether a part has the title, and little of the text that stands below that in its parent.
    fn is_title_block(&self, part: &Part<'_>, parent: &Part<'_>) -> bool {
        let Some(title) = self.title.filter(|_| self.has_title(part)) else { return false };
        let below =
            |part: &Part<'_>| self.weights.of(&(self.blocks[title].phrases.end..part.phrases.end));
        let is_minor = 3 * below(part) <= below(parent);
        match part.element.map(ElementQueries::name) {
            Some("header") => is_minor || self.is_short(part),
            Some("section") => is_minor && self.is_short(part),
            _ => is_minor,
        }
    }

    /// For each link in a part that leaves the page, whether it stays on the site.
    fn links(&self, part: &Part<'a>) -> impl Iterator<Item = bool> {
        part.elements().filter_map(|element| self.theme.stays_on_site(element))
    }

    /// Whether a part is a line with a date, or has nothing but links into the site.
    fn is_byline(&self, part: &Part<'a>, edge: Edge) -> bool {
        const LONGEST_DATE_LINE: usize = 8;
        let prose = self.weights.prose(part);
        let is_quoted = |name| matches!(name, "pre" | "figure" | "table" | "blockquote");
        // At the end of a post, a date beside a link to another site is that of a cited work.
        let is_cited = || edge == Edge::End && self.links(part).any(|is_inner| !is_inner);
        let is_date_line = || prose < LONGEST_DATE_LINE && shows_date(part) && !is_cited();
        // A pager has a word or two before each of its links.
        let is_pager = 4 * prose < part.phrases.len() && self.links(part).count() <= 2;
        let is_links = self.is_short(part) && (prose == 0 || is_pager);
        part.words > 0
            && !part.element.is_some_and(|element| is_quoted(element.name()))
            && ((is_links && self.links(part).any(|is_inner| is_inner)) || is_date_line())
    }
}

/// The heading that a block is the text of.
pub(super) fn heading_of<'a>(block: &Part<'a>) -> Option<ElementRef<'a>> {
    let around = block.nodes[0].ancestors().take(2).filter_map(ElementRef::wrap);
    around.into_iter().find(|element| element.is_heading())
}

fn is_marked_as_article(element: ElementRef<'_>) -> bool {
    element.has_class_among(&["e-content"])
        || element.get("itemprop").is_some_and(|names| names.contains("articleBody"))
}

/// Whether a box is the author's, although every post may have it once.
fn is_authors_by_name(element: ElementRef<'_>) -> bool {
    const NAMES: [&str; 4] = ["footnotes", "footnote", "references", "bibliography"];
    is_marked_as_article(element)
        || element.has_class_word(&NAMES)
        || NAMES.contains(&element.get("id").unwrap_or_default())
}

fn is_section(part: &Part<'_>) -> bool {
    part.element.is_some_and(|element| element.name() == "section")
}
