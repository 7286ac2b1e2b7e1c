//! A table's cell, with the alignment that a style gave it and with words for an icon.

use scraper::ElementRef;

use super::visibility::element_style;
use super::{WidgetWriter, icons};
use crate::markup::html::dom::ElementQueries;

pub(super) fn write_cell<'a>(writer: &mut WidgetWriter<'a, '_>, cell: ElementRef<'a>) -> bool {
    if !matches!(cell.name(), "td" | "th") {
        return false;
    }
    let (alignment, is_icon) = (alignment(cell), icons::is_icon_cell(cell));
    if alignment.is_none() && !is_icon {
        return false;
    }
    writer.start_tag(cell, cell.name());
    if let Some(alignment) = alignment {
        writer.attribute("align", alignment);
    }
    writer.html.push('>');
    if is_icon {
        write_icon(writer, cell);
    } else {
        writer.children(cell);
    }
    writer.html.extend(["</", cell.name(), ">"]);
    true
}

/// The alignment of a cell that has it from its style or its class, which readers strip.
fn alignment(cell: ElementRef<'_>) -> Option<&'static str> {
    if cell.get("align").is_some() {
        return None;
    }
    let styled = cell.get("style").and_then(|style| element_style(style, "text-align"));
    let classes = cell.classes().filter(|class| {
        class.starts_with("text-") || class.starts_with("org-") || class.contains("align-")
    });
    let mut names = styled.into_iter().chain(classes.filter_map(|class| class.rsplit('-').next()));
    names.find_map(|name| {
        ["left", "center", "right"].into_iter().find(|side| name.starts_with(side))
    })
}

fn write_icon<'a>(writer: &mut WidgetWriter<'a, '_>, cell: ElementRef<'a>) {
    let from_source = || icons::said_by_name(writer.built.as_ref()?.icon_name(cell)?);
    let said = icons::meaning(cell).or_else(from_source);
    // A drawing of the author's stays.
    if said.is_none() && (writer.built.is_none() || !writer.drops_by(*cell, "icon")) {
        return writer.children(cell);
    }
    let link = cell.find_named(&["a"]).filter(|link| link.get("href").is_some());
    if let Some(link) = link {
        writer.open(link, "a");
    }
    // Nothing names this icon, so all that can be told is that the cell has a mark.
    writer.text(said.as_deref().unwrap_or("●"));
    if link.is_some() {
        writer.html.push_str("</a>");
    }
}
