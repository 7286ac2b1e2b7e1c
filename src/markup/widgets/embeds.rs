//! A frame or a player, which readers do not load. Each is written as an `iframe`, of which the
//! allow-list makes a link.

use scraper::ElementRef;

use super::WidgetWriter;
use crate::markup::html::dom::ElementQueries;

/// Whether an element is a frame or a player, whose own text is only a fallback.
pub(super) fn is_embed(element: ElementRef<'_>) -> bool {
    matches!(element.name(), "iframe" | "canvas") || video_address(element).is_some()
}

pub(super) fn write_frame(writer: &mut WidgetWriter<'_, '_>, frame: ElementRef<'_>) -> bool {
    if frame.name() != "iframe" {
        return false;
    }
    let address = frame.get("data-src").or(frame.get("src"));
    if let Some(address) = address.filter(|address| !matches!(*address, "" | "about:blank")) {
        write_link(writer, address, frame.get("title"));
    }
    true
}

/// Writes an element such as `lite-youtube`, which a script turns into a player.
pub(super) fn write_player(writer: &mut WidgetWriter<'_, '_>, player: ElementRef<'_>) -> bool {
    if !player.name().contains('-') {
        return false;
    }
    let own_address = || {
        let is_empty = player.all_text().trim().is_empty() && player.find_named(&["img"]).is_none();
        let address = player.get("src").or(player.get("url"))?;
        (is_empty && !address.is_empty()).then(|| address.to_owned())
    };
    let Some(address) = video_address(player).or_else(own_address) else { return false };
    let names = ["title", "videotitle", "data-title", "playlabel"];
    let title = names.iter().find_map(|name| player.get(name));
    let service = player.name().contains("youtube").then_some("YouTube");
    write_link(writer, &address, title.or(service));
    true
}

fn video_address(player: ElementRef<'_>) -> Option<String> {
    let start = match player.name() {
        name if !name.contains('-') => return None,
        name if name.contains("youtube") => "https://www.youtube.com/watch?v=",
        name if name.contains("vimeo") => "https://vimeo.com/",
        _ => return None,
    };
    let id = ["videoid", "video-id", "data-id"].iter().find_map(|name| player.get(name))?;
    Some(format!("{start}{id}"))
}

fn write_link(writer: &mut WidgetWriter<'_, '_>, address: &str, title: Option<&str>) {
    writer.html.push_str("<iframe");
    writer.attribute("src", address);
    writer.attribute("title", title.unwrap_or_default());
    writer.html.push_str("></iframe>");
}
