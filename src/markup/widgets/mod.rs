//! Widgets as plain HTML. A feed reader has neither the site's styles nor its scripts, so tabs,
//! callouts and their like are rewritten to read as they do on the page.
//!
//! `writer` walks a tree of HTML, from a built page or from a post's own markup, and offers each
//! element to the [`WIDGETS`]. Each of those has a file. A widget is known by ARIA roles, by
//! structure and by the source, and by a class name only as a last resort.
//!
//! To add one, give it a page in `tests/corpus`, a file here and a line in [`WIDGETS`].

mod callouts;
pub(crate) mod code;
mod code_lines;
mod embeds;
pub(crate) mod fences;
mod footnotes;
pub(crate) mod galleries;
pub(crate) mod icons;
mod images;
pub(crate) mod math;
mod sidenotes;
mod spoilers;
mod tables;
pub(crate) mod tabs;
pub(crate) mod visibility;
mod writer;

use scraper::ElementRef;
pub(crate) use writer::{FOOTNOTE_KEY, WidgetWriter};

use super::Warnings;
use super::html::dom::{ElementQueries, HtmlPage, NodeRef};
use super::html::tag::{TagSyntax, tags};

/// A function that writes an element if it is of one kind, and says whether it was.
type Write = for<'a> fn(&mut WidgetWriter<'a, '_>, ElementRef<'a>) -> bool;

/// Where a widget is looked for.
#[derive(PartialEq)]
enum Place {
    Anywhere,
    /// Only generators write it. In a post's own markup the allow-list does all that is needed.
    BuiltPage,
}

/// The first that takes an element writes it.
const WIDGETS: [(Place, Write); 14] = [
    (Place::BuiltPage, math::write),
    (Place::Anywhere, visibility::skip_dark_copy),
    (Place::Anywhere, tabs::write_panel),
    (Place::Anywhere, spoilers::write),
    (Place::Anywhere, callouts::write),
    (Place::BuiltPage, code::write_block),
    (Place::Anywhere, code::write_custom_element),
    (Place::BuiltPage, code::write_numbered_table),
    (Place::BuiltPage, code::write_title),
    (Place::Anywhere, galleries::write),
    (Place::BuiltPage, images::write),
    (Place::BuiltPage, embeds::write_frame),
    (Place::Anywhere, embeds::write_player),
    (Place::Anywhere, tables::write_cell),
];

/// What the writer asks about a built page, which holds the theme's parts beside the author's.
pub(crate) trait BuiltPage {
    /// Whether a node is left out, because it is the theme's.
    fn drops(&mut self, node: NodeRef<'_>) -> bool;

    /// Whether a node is left out that a widget has no use for, by the rule of this name. The
    /// answer is no for what is the author's.
    fn drops_by(&mut self, node: NodeRef<'_>, rule: &'static str) -> bool;

    /// Whether a node is what the generator has left of the source's "more" marker.
    fn ends_teaser(&self, node: NodeRef<'_>) -> bool;

    /// Whether the source gives this text as an argument, such as a title.
    fn has_argument(&self, text: &str) -> bool;

    /// The source's TeX for a formula that the page only draws.
    fn formula(&self, drawn: ElementRef<'_>) -> Option<&str>;

    /// The source's name for an icon that the page only draws in this cell.
    fn icon_name(&self, cell: ElementRef<'_>) -> Option<&str>;
}

/// Whether a widget stands for an element's text in other words, so that this text is not to be
/// looked for in the entry.
pub(crate) fn replaces_text_of(element: ElementRef<'_>) -> bool {
    math::is_drawn(element)
        || embeds::is_embed(element)
        || code::is_gutter(element)
        || (icons::is_icon_cell(element) && !icons::is_nameless_icon_cell(element))
}

/// Whether a post's own markup may have a widget. Most has none, and is spared a second parse.
pub(super) fn may_be_in(html: &str) -> bool {
    let signs = ["class", "role", "style", "aria-", "data-", "dark", "radio", "checkbox"];
    tags(html, TagSyntax::Html).any(|(_, tag)| {
        tag.name.contains('-')
            || signs.iter().any(|sign| tag.attributes().contains(sign))
            || visibility::may_hide(tag.attributes())
    })
}

/// Whether a class in a Markdown attribute list makes a widget of what it marks.
pub(super) fn has_class(name: &str) -> bool {
    visibility::names_a_theme(name)
        || callouts::is_class(name)
        || ["spoiler", "sidenote", "marginnote"].contains(&name)
}

/// A post's own markup with its widgets rewritten and without what it hides, or None if that
/// changes nothing. Sidenotes become footnotes only if the start of the links to those is given.
pub(super) fn rewrite(
    html: &str,
    footnotes: Option<&str>,
    warnings: &mut Warnings<'_>,
) -> Option<String> {
    // The allow-list reports markup that is past a limit.
    let mut page = HtmlPage::parse(&format!("<!doctype html><body>{html}")).ok()?;
    let had_hidden = remove_hidden(&mut page, warnings);
    let nodes: Vec<_> = page.root().find_named(&["body"])?.children().collect();
    let mut writer = WidgetWriter::for_source(&page, &nodes, footnotes);
    for &node in &nodes {
        writer.node(node);
    }
    (had_hidden || writer.has_written_widget).then(|| writer.finish().0)
}

/// The allow-list keeps no attribute that hides, so a hidden element would show. It goes before any
/// widget can read it. This says whether there was one.
fn remove_hidden(page: &mut HtmlPage, warnings: &mut Warnings<'_>) -> bool {
    let hidden: Vec<_> =
        page.elements().filter(|own| visibility::is_hidden_by_author(*own)).collect();
    let Some(first) = hidden.first() else { return false };
    let first_words = first.text().find(|text| !text.trim().is_empty()).unwrap_or("hidden");
    warnings.note_hidden(first_words.trim());
    let ids: Vec<_> = hidden.iter().map(|element| element.id()).collect();
    page.detach(ids);
    true
}
