//! Tells the theme's parts from the author's at the start and the end of a text that has no source.

use scraper::ElementRef;

use super::Method;
use super::byline::is_date_line;
use super::chrome::{has_media, is_chrome};
use super::outline::Part;
use super::own_text::OwnText;
use super::source::Edge;
use super::teaser::is_trace_of_marker;
use super::theme::{Place, Role};
use crate::markup::html::dom::ElementQueries;

/// A line with a date has fewer phrases of prose than this.
const LONGEST_DATE_LINE: usize = 8;
/// A pager has this many links: to the post before and to the next.
const PAGER_LINKS: usize = 2;

impl<'r, 'a> OwnText<'r, 'a> {
    /// The children of the container, which is at this place, without the theme's at either end.
    pub(super) fn without_theme(&self, place: Place) -> Vec<&'r Part<'a>> {
        let mut parts: Vec<_> = self.container.children.iter().collect();
        // What stands above the title is not of the text below it.
        if let Some(title) = parts.iter().position(|part| self.has_title(part)) {
            let above = parts[..title].iter().filter(|part| part.words > 0);
            let weight: usize = above.clone().map(|part| self.weight(part)).sum();
            let has_prose = above.into_iter().any(|part| self.is_prose(part, place));
            if !has_prose && 3 * weight < self.weight(self.container) {
                parts.drain(..title);
            }
        }
        let head = parts.iter().take_while(|part| self.is_themes(part, place, Edge::Start));
        parts.drain(..head.count());
        while parts.pop_if(|part| self.is_themes(part, place, Edge::End)).is_some() {}
        parts
    }

    /// Whether a part is a plain paragraph, list or quotation, and longer than a byline.
    pub(super) fn is_prose(&self, part: &Part<'_>, place: Place) -> bool {
        place.of_box(part).is_none() && !self.is_short(part)
    }

    /// Whether a part has the title, and little of the text that stands below that in its parent.
    pub(super) fn is_title_block(&self, part: &Part<'_>, parent: &Part<'_>) -> bool {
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

    /// Whether a child of the container is the theme's, if it stands at this edge of the text.
    fn is_themes(&self, part: &Part<'a>, place: Place, edge: Edge) -> bool {
        let role = self.theme.role(place, part);
        let is_minor = 2 * self.weight(part) < self.weight(self.container);
        if self.method == Method::Markup && !self.has_title(self.container) {
            return is_minor && is_chrome(part);
        }
        if part.words == 0 && !has_media(part) {
            return !part.nodes.iter().flat_map(|node| node.descendants()).any(is_trace_of_marker);
        }
        let is_header = part.element.is_some_and(|element| element.name() == "header");
        let holds_text = role == Some(Role::HoldsText) && !is_header;
        if holds_text || part.element.is_some_and(is_authors_by_name) {
            return false;
        }
        if self.has_title(part) {
            return self.is_title_block(part, self.container);
        }
        if is_chrome(part) && (is_minor || self.weights.prose(part) == 0) {
            return true;
        }
        // A theme mixes its lines with the text only in the element that has the title too. A box
        // with most of the text and a date is a short note.
        let is_mixed = self.has_title(self.container) || self.title.is_none();
        let is_line = is_mixed && (is_minor || is_one_block(part));
        let is_brief = self.is_short(part) || self.links(part).any(|is_inner| is_inner);
        let is_usual_box = role == Some(Role::StandsBeside) && part.words > 0 && is_brief;
        (is_minor && (is_usual_box || self.is_boilerplate(part, place)))
            || (is_line && self.is_byline(part, edge))
    }

    /// Whether most posts have this part too. Posts that are made from one pattern share most of
    /// their paragraphs, their headings and their code, so those do not count.
    fn is_boilerplate(&self, part: &Part<'_>, place: Place) -> bool {
        let is_stock_line = || {
            self.weights.prose(part) == 0
                && !self.weights.is_shared(self.container)
                && !part.element.is_some_and(ElementQueries::is_heading)
        };
        self.weights.is_shared(part)
            && (place.of_box(part).is_some() || is_stock_line())
            && part.elements().all(|element| element.name() != "pre")
    }

    /// Whether a part is a line with a date, or has little but links to the site's pages.
    fn is_byline(&self, part: &Part<'a>, edge: Edge) -> bool {
        let is_quoted = |name| matches!(name, "pre" | "figure" | "table" | "blockquote");
        if part.words == 0 || part.element.is_some_and(|element| is_quoted(element.name())) {
            return false;
        }
        let prose = self.weights.prose(part);
        // A pager has a word or two before each of its links.
        let is_pager = 4 * prose < part.phrases.len() && self.links(part).count() <= PAGER_LINKS;
        let is_links = self.is_short(part) && (prose == 0 || is_pager);
        // At the end of a post, a date beside a link to another site is that of a cited work.
        let is_cited = || edge == Edge::End && self.links(part).any(|is_inner| !is_inner);
        (is_links && self.links(part).any(|is_inner| is_inner))
            || (prose < LONGEST_DATE_LINE && is_date_line(part) && !is_cited())
    }

    /// For each link in a part that leaves the page, whether it leads to a page of the site.
    fn links(&self, part: &Part<'a>) -> impl Iterator<Item = bool> {
        part.elements().filter_map(|element| self.theme.stays_on_site(element))
    }
}

pub(super) fn is_marked_as_article(element: ElementRef<'_>) -> bool {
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

fn is_one_block(part: &Part<'_>) -> bool {
    part.children.len() < 2 && part.children.iter().all(is_one_block)
}
