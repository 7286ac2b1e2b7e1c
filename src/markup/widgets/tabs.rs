//! Tabs, with each label before its panel.
//!
//! A page has either a bar of labels above all the panels, or a radio button and a label before
//! each.

use ego_tree::NodeId;
use rustc_hash::{FxHashMap, FxHashSet};
use scraper::ElementRef;

use super::WidgetWriter;
use crate::markup::html::dom::ElementQueries;

/// How many wrappers may stand around a bar, or around its panels.
const MOST_WRAPPERS: usize = 3;
/// A longer list is no bar of tabs. This bounds the search for its panels too.
const MOST_TABS: usize = 64;

#[derive(Default)]
pub(super) struct Tabs<'a> {
    /// Each panel's label, by the panel.
    labels: FxHashMap<NodeId, ElementRef<'a>>,
}

impl<'a> Tabs<'a> {
    /// The tabs among these elements. Their labels and radio buttons are added to `moved`.
    pub fn find(elements: &[ElementRef<'a>], moved: &mut FxHashSet<NodeId>) -> Self {
        let mut tabs = Self::default();
        for &element in elements {
            if let Some(panel) = panel_after_label(element) {
                tabs.labels.insert(panel.id(), element);
                moved.insert(element.id());
                moved.extend(element.element_before().map(|radio| radio.id()));
            } else if let Some(labels) = labels_in_bar(element) {
                tabs.add_bar(element, &labels, moved);
            }
        }
        tabs
    }

    fn add_bar(
        &mut self,
        bar: ElementRef<'a>,
        labels: &[ElementRef<'a>],
        moved: &mut FxHashSet<NodeId>,
    ) {
        // The wrapper of a bar may look like one too.
        if moved.contains(&labels[0].id()) {
            return;
        }
        let around = std::iter::successors(Some(bar), |inner| inner.parent_of());
        let pairs = around.take(MOST_WRAPPERS + 1).find_map(|outer| {
            let later = outer.next_siblings().filter_map(ElementRef::wrap).take(2 * MOST_TABS);
            pair(labels, later.filter(|next| !is_control(*next)).collect(), MOST_WRAPPERS)
        });
        let pairs = pairs.unwrap_or_default();
        if pairs.len() == labels.len() && holds_only(bar, labels) {
            moved.insert(bar.id());
        }
        for (label, panel) in pairs {
            moved.insert(label.id());
            self.labels.insert(panel.id(), label);
            // A theme may repeat the label in the panel, for printing.
            let title = panel.first_with_words().filter(|first| first.has_class_word(&["title"]));
            moved.extend(
                title.filter(|title| title.all_text() == label.all_text()).map(|title| title.id()),
            );
        }
    }
}

/// Each label that has a panel, with that panel. The panels are these elements, or inside the
/// first.
fn pair<'a>(
    labels: &[ElementRef<'a>],
    later: Vec<ElementRef<'a>>,
    wrappers: usize,
) -> Option<Vec<(ElementRef<'a>, ElementRef<'a>)>> {
    let own_panel = |&label: &ElementRef<'a>| {
        Some((label, *later.iter().find(|panel| belong_together(label, **panel))?))
    };
    let linked: Vec<_> = labels.iter().filter_map(own_panel).collect();
    if !linked.is_empty() {
        return Some(linked);
    }
    let in_order = |panels: &[ElementRef<'a>]| {
        Some(labels.iter().copied().zip(panels.iter().copied()).collect())
    };
    let first = *later.first()?;
    // Panels are alike, and what follows the tabs is not like them.
    let kind = |element: ElementRef<'a>| (element.name(), element.get("role"));
    let alike = later.iter().take_while(|next| kind(**next) == kind(first)).count();
    if is_panel(first) && alike >= labels.len() {
        return in_order(&later);
    }
    if is_panel(first) {
        // A script adds the other panels when they are chosen.
        let is_chosen = |label: &&ElementRef<'_>| {
            label.descendent_elements().any(|tab| tab.get("aria-selected") == Some("true"))
        };
        return Some(vec![(*labels.iter().find(is_chosen)?, first)]);
    }
    let is_box = !matches!(first.name(), "p" | "table" | "blockquote") && !first.is_heading();
    let children = first.child_elements().filter(|child| !is_control(*child)).take(2 * MOST_TABS);
    let inner = (is_box && wrappers > 0).then(|| pair(labels, children.collect(), wrappers - 1));
    // Where the first of several panels has as many children as there are labels, both would fit.
    let are_siblings = is_box && alike == labels.len() && alike == later.len();
    if are_siblings && first.classes().next() == later[alike - 1].classes().next() {
        return in_order(&later);
    }
    inner.flatten().or_else(|| in_order(&later).filter(|_| are_siblings))
}

/// Whether a label or its panel names the other.
fn belong_together(label: ElementRef<'_>, panel: ElementRef<'_>) -> bool {
    label.descendent_elements().take(MOST_WRAPPERS + 1).any(|tab| {
        let targets = ["aria-controls", "href", "data-href", "data-target", "data-bs-target"];
        let mut ids = targets.iter().filter_map(|name| tab.get(name)?.rsplit('#').next());
        ids.any(|id| Some(id) == panel.get("id"))
            || tab.get("id").is_some_and(|id| Some(id) == panel.get("aria-labelledby"))
    })
}

pub(crate) fn is_bar(element: ElementRef<'_>) -> bool {
    labels_in_bar(element).is_some()
}

/// The labels of an element that is a bar of tabs.
fn labels_in_bar(bar: ElementRef<'_>) -> Option<Vec<ElementRef<'_>>> {
    let mut children = bar.child_elements().filter(|child| child.name() != "input").peekable();
    let first = *children.peek()?;
    let has_role = |label: ElementRef<'_>| {
        let inner = label.child_elements().next().filter(|_| label.get("role") != Some("tablist"));
        [Some(label), inner].into_iter().flatten().any(|tab| tab.get("role") == Some("tab"))
    };
    let labels: Vec<_> = if bar.get("role") == Some("tablist") && first.name() != "label" {
        let tabs = bar.descendent_elements().filter(|tab| tab.get("role") == Some("tab"));
        tabs.take(MOST_TABS).collect()
    } else if has_role(first) {
        children.filter(|child| has_role(*child)).take(MOST_TABS).collect()
    } else if (first.name() == "label" && has_radio_buttons(bar)) || is_named_a_bar(bar, first) {
        // A title may stand before the labels, but no panel stands between them.
        let labels = children.filter(|child| !is_control(*child)).take(MOST_TABS);
        let labels: Vec<_> = labels.skip_while(|child| !is_clickable(*child)).collect();
        if !labels.iter().all(|label| is_clickable(*label) && !leads_away(*label)) {
            return None;
        }
        // One link in an item that is named a tab is a label, and no bar.
        Some(labels).filter(|labels| labels.len() > 1 || first.name() == "label")?
    } else {
        return None;
    };
    let is_short = |label: &ElementRef<'_>| label.find_named(&["pre", "table", "ul"]).is_none();
    (!labels.is_empty() && labels.iter().all(is_short)).then_some(labels)
}

fn has_radio_buttons(bar: ElementRef<'_>) -> bool {
    bar.child_elements().next().is_some_and(is_radio) || bar.element_before().is_some_and(is_radio)
}

fn is_named_a_bar(bar: ElementRef<'_>, first: ElementRef<'_>) -> bool {
    let is_named = |element: ElementRef<'_>| {
        element.has_class_word(&["tab", "tabs", "tablinks", "tabbed"])
            && !element.has_class_word(&["content", "contents", "panel", "panels", "pane"])
    };
    is_named(bar) || (is_clickable(first) && is_named(first))
}

/// Whether a label is a link to another page, as in a menu that only looks like tabs.
fn leads_away(label: ElementRef<'_>) -> bool {
    let href = label.find_named(&["a"]).and_then(|link| link.get("href"));
    href.is_some_and(|href| {
        !href.is_empty() && !href.contains('#') && !href.starts_with("javascript:")
    })
}

fn is_clickable(element: ElementRef<'_>) -> bool {
    let is_one =
        |element: ElementRef<'_>| matches!(element.name(), "li" | "button" | "label" | "a");
    let only_child =
        element.child_elements().next().filter(|child| child.element_after().is_none());
    is_one(element) || (element.name() == "div" && only_child.is_some_and(is_one))
}

/// For the label of a radio button, the panel that follows it at once.
fn panel_after_label(label: ElementRef<'_>) -> Option<ElementRef<'_>> {
    if label.name() != "label" || !label.element_before().is_some_and(is_radio) {
        return None;
    }
    // In a bar, the last label follows another one's button or label.
    let previous = label.element_before()?.element_before();
    let is_in_bar = previous.is_some_and(|before| matches!(before.name(), "label" | "input"));
    label.element_after().filter(|next| matches!(next.name(), "div" | "section") && !is_in_bar)
}

fn holds_only(bar: ElementRef<'_>, labels: &[ElementRef<'_>]) -> bool {
    let length =
        |element: &ElementRef<'_>| element.text().map(|text| text.trim().len()).sum::<usize>();
    let in_labels: usize = labels.iter().map(length).sum();
    in_labels == length(&bar)
}

fn is_radio(element: ElementRef<'_>) -> bool {
    element.name() == "input" && element.get("type") == Some("radio")
}

fn is_panel(element: ElementRef<'_>) -> bool {
    element.get("role") == Some("tabpanel")
}

/// Whether an element among tabs is neither a label nor a panel, such as a button to scroll up.
fn is_control(element: ElementRef<'_>) -> bool {
    matches!(element.name(), "input" | "script" | "style" | "template")
        || (!is_panel(element)
            && element.text().all(|text| text.trim().is_empty())
            && element.find_named(&["img", "iframe", "video"]).is_none()
            && element.find_named(&["button"]).is_some())
}

pub(super) fn write_panel<'a>(writer: &mut WidgetWriter<'a, '_>, panel: ElementRef<'a>) -> bool {
    let label = writer.tabs.labels.remove(&panel.id());
    // A script builds the bar from the panels' attributes.
    let named = || {
        let is_tab = is_panel(panel) || panel.has_class_word(&["tab", "tabs", "tabitem"]);
        let names = ["data-label", "data-title", "data-tab-name", "aria-label", "title"];
        let is_leaf = !matches!(panel.name(), "ul" | "button" | "a" | "label" | "span" | "li")
            && !matches!(panel.get("role"), Some("tablist" | "tab"));
        names.iter().find_map(|name| panel.get(name)).filter(|_| is_tab && is_leaf)
    };
    let Some(label) = label else {
        let Some(name) = named() else { return false };
        writer.title(|writer| writer.text(name));
        writer.plain(panel);
        return true;
    };
    let is_item = panel.name() == "li";
    if is_item {
        writer.html.push_str("<li>");
    }
    writer.title(|writer| writer.running_text(label));
    if is_item {
        writer.children(panel);
        writer.html.push_str("</li>");
    } else if panel.name() == "pre" {
        writer.widget_or_plain(panel);
    } else {
        writer.plain(panel);
    }
    true
}
