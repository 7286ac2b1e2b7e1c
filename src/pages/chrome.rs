//! What a theme puts around and into an article, known by its shape and by the words that the web
//! uses for it.

use scraper::ElementRef;

use super::outline::Part;
use super::source::PostText;
use crate::data::words::words_of;
use crate::markup::html::dom::{ElementQueries, HtmlPage, is_player, words_in_name};
use crate::markup::widgets::{galleries, math, tabs};

const CHROME_WORDS: &[&str] = &[
    "share",
    "sharing",
    "social",
    "comment",
    "comments",
    "disqus",
    "giscus",
    "utterances",
    "pager",
    "pagination",
    "paginav",
    "nav",
    "navigation",
    "related",
    "byline",
    "meta",
    "metadata",
    "tags",
    "breadcrumb",
    "breadcrumbs",
    "sidebar",
    "footer",
    "copyright",
    "author",
    "categories",
    "newsletter",
    "subscribe",
    "donate",
    "prev",
];

/// Whether an element says by its name or class that it is around an article, and not of it.
fn is_named_as_chrome(element: ElementRef<'_>) -> bool {
    /// An id of more words than this has been made from a heading.
    const LONGEST_NAME: usize = 4;
    let id_words = || words_in_name(element.get("id").unwrap_or_default());
    let is_named_by_id = || {
        id_words().any(|word| CHROME_WORDS.contains(&word)) && id_words().count() <= LONGEST_NAME
    };
    let is_named_so = matches!(element.name(), "nav" | "header" | "footer")
        || element.has_class_word(CHROME_WORDS)
        || (!element.is_heading() && is_named_by_id());
    is_named_so && !tabs::is_bar(element)
}

/// Whether an element is a heading with the post's title.
pub(super) fn is_title(element: ElementRef<'_>, post: &PostText) -> bool {
    element.is_heading() && !post.title.is_empty() && words_of(&element.all_text()) == post.title
}

pub(super) fn has_title(part: &Part<'_>, post: &PostText) -> bool {
    part.elements().any(|element| is_title(element, post))
}

/// Whether a part shows something other than words: an image, a player or a formula.
pub(super) fn has_media(part: &Part<'_>) -> bool {
    part.elements().any(|element| {
        element.name() == "img"
            || is_player(element.name())
            || element.get("videoid").is_some()
            || math::is_typeset(element)
            || math::is_tex_script(element)
            || galleries::is_gallery(element)
    })
}

/// Whether an element is a list of links into the page itself, with its heading if it has one.
pub(super) fn is_table_of_contents(element: ElementRef<'_>, page: &HtmlPage) -> bool {
    const HEADING_LETTERS: usize = 30;
    let is_named = element.value().attrs().any(|(name, value)| match name {
        "role" => value == "doc-toc",
        "id" if value == "TableOfContents" => true,
        "id" | "class" => {
            value.split(' ').flat_map(words_in_name).any(|word| word.eq_ignore_ascii_case("toc"))
        }
        _ => false,
    });
    let is_list = matches!(element.name(), "ul" | "ol")
        && element.parent_of().is_none_or(|parent| parent.name() != "li");
    // A heading may link back to the contents, under a name such as `toc-backref`.
    let is_named = is_named && element.heading_around().is_none();
    if !(is_named || is_list || matches!(element.name(), "nav" | "details" | "aside")) {
        return false;
    }
    let mut contents = Contents { page, links: 0, other_letters: 0 };
    let allowed = if is_list { 0 } else { HEADING_LETTERS };
    contents.gather(element, allowed)
        && contents.links >= if is_named { 1 } else { 2 }
        && !tabs::is_bar(element)
}

/// Whether a table of contents is taken for the author's in a post that has no source to tell. A
/// theme gives its own a name.
pub(super) fn is_authors_contents(element: ElementRef<'_>, post: &PostText) -> bool {
    post.is_missing && matches!(element.name(), "ul" | "ol") && element.value().attrs().count() == 0
}

struct Contents<'a> {
    page: &'a HtmlPage,
    /// How many links into the page there are.
    links: usize,
    other_letters: usize,
}

impl Contents<'_> {
    /// False as soon as there are more letters outside links than are allowed.
    fn gather(&mut self, element: ElementRef<'_>, allowed: usize) -> bool {
        if self.page.fragment_of(element).is_some() {
            self.links += 1;
            return true;
        }
        element.children().all(|node| match ElementRef::wrap(node) {
            Some(child) if matches!(child.name(), "script" | "style" | "svg") => true,
            Some(child) => child.name() != "img" && self.gather(child, allowed),
            None => {
                let text = node.value().as_text().map_or("", |text| text);
                self.other_letters +=
                    text.chars().filter(|c| c.is_alphabetic()).take(allowed + 1).count();
                self.other_letters <= allowed
            }
        })
    }
}

pub(super) fn is_chrome(part: &Part<'_>) -> bool {
    part.element.is_some_and(is_named_as_chrome)
}

/// An element that only holds others, as against a paragraph, a list or a quotation.
pub(super) fn is_wrapper(element: ElementRef<'_>) -> bool {
    let name = element.name();
    name.contains('-')
        || matches!(
            name,
            "div"
                | "article"
                | "section"
                | "main"
                | "body"
                | "html"
                | "span"
                | "center"
                | "form"
                | "font"
                | "header"
                | "content"
        )
}

/// Old pages are laid out as a table, one of whose cells has the whole text.
pub(super) fn is_layout_table(part: &Part<'_>) -> bool {
    part.element.is_some_and(|element| {
        matches!(element.name(), "table" | "tbody" | "tr" | "td" | "ul" | "li")
    }) && part.elements().filter(|element| element.name() == "p").nth(1).is_some()
        && part.elements().any(|element| element.is_heading())
}

pub(super) fn is_code_wrapper(part: &Part<'_>) -> bool {
    part.element.is_some_and(|element| {
        element.has_class_word(&["highlight", "highlighter", "code", "language", "chroma"])
    }) && part.elements().all(|element| element.name() != "p" && !element.is_heading())
}
