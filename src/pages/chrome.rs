//! What a theme puts around and into an article, known by its shape and by the words that the web
//! uses for it.

use scraper::ElementRef;

use super::outline::Part;
use super::source::PostText;
use crate::data::words::words_of;
use crate::markup::html::dom::{ElementQueries, words_in_name};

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
const LINE_NUMBER_WORDS: &[&str] =
    &["ln", "lnt", "lineno", "linenos", "linenum", "linenumber", "gutter", "number", "numbers"];

/// Whether a part says by its name or class that it is around an article, and not of it.
pub(super) fn is_chrome(part: &Part<'_>) -> bool {
    let Some(element) = part.element else { return false };
    let id_words = || words_in_name(element.get("id").unwrap_or_default());
    matches!(element.name(), "nav" | "header" | "footer")
        || element.has_class_word(CHROME_WORDS)
        || (!element.is_heading() && id_words().any(|word| CHROME_WORDS.contains(&word)))
}

/// Whether a part has the post's title as a heading.
pub(super) fn has_title(part: &Part<'_>, post: &PostText) -> bool {
    let is_title = |heading: ElementRef<'_>| words_of(&heading.all_text()) == post.title;
    !post.title.is_empty() && part.elements().filter(|element| element.is_heading()).any(is_title)
}

/// Whether a part shows something other than words: an image, a player or a formula.
pub(super) fn has_media(part: &Part<'_>) -> bool {
    part.elements().any(|element| {
        matches!(element.name(), "img" | "video" | "audio" | "iframe" | "object" | "embed")
            || element.get("videoid").is_some()
            || element.name() == "mjx-container"
            || is_tex_script(element)
    })
}

/// MathJax 2 reads each formula from a script.
pub(super) fn is_tex_script(element: ElementRef<'_>) -> bool {
    element.name() == "script"
        && element.get("type").is_some_and(|kind| kind.starts_with("math/tex"))
}

/// A list of links into the page itself that the author did not write, with its heading if any.
pub(super) fn is_table_of_contents(element: ElementRef<'_>, post: &PostText) -> bool {
    const HEADING_LETTERS: usize = 30;
    let is_named = element.has_class_word(&["toc"])
        || element.get("id").is_some_and(|id| {
            id == "TableOfContents"
                || id.split(['-', '_']).any(|word| word.eq_ignore_ascii_case("toc"))
        });
    let is_list = matches!(element.name(), "ul" | "ol")
        && element.parent_of().is_none_or(|parent| parent.name() != "li");
    if !(is_named || is_list || matches!(element.name(), "nav" | "details" | "aside")) {
        return false;
    }
    let mut contents = Contents { targets: Vec::new(), other_letters: 0 };
    let allowed = if is_list { 0 } else { HEADING_LETTERS };
    if !contents.gather(element, allowed) || contents.targets.len() < if is_named { 1 } else { 2 } {
        return false;
    }
    is_named || !post.raw.contains(&format!("#{}", contents.targets[0]))
}

struct Contents {
    targets: Vec<String>,
    other_letters: usize,
}

impl Contents {
    /// False as soon as there are more letters outside links than are allowed.
    fn gather(&mut self, element: ElementRef<'_>, allowed: usize) -> bool {
        if let Some(id) = element.fragment() {
            self.targets.push(id.into_owned());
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

/// For an element inside code.
pub(super) fn is_line_number(element: ElementRef<'_>) -> bool {
    let is_unselectable = element
        .get("style")
        .is_some_and(|style| style.replace(' ', "").contains("user-select:none"));
    let is_first_cell =
        element.name() == "td" && element.prev_siblings().all(|node| !node.value().is_element());
    let says_so = || {
        // A number in the code is a `number` too, but not a `line-number`.
        let mut classes =
            element.classes().filter(|class| !class.contains("number") || class.contains("line"));
        classes.any(|class| class.split(['-', '_']).any(|word| LINE_NUMBER_WORDS.contains(&word)))
    };
    // A numbered line says so too, and may be blank or hold nothing but a number.
    let is_code = element.classes().any(|class| class.ends_with("code") || class == "code-line");
    let is_marked = is_unselectable
        || is_first_cell
        || element.get("aria-hidden") == Some("true")
        || (says_so() && !is_code);
    is_marked && !matches!(element.name(), "code" | "pre") && has_only_digits(element)
}

pub(super) fn has_only_digits(element: ElementRef<'_>) -> bool {
    element.text().flat_map(str::chars).all(|c| c.is_ascii_digit() || c.is_whitespace())
}
