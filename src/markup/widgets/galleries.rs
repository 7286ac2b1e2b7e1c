//! A gallery that a page holds as JSON for its script, as the images that the script would show.

use scraper::ElementRef;
use serde_json::Value as Json;

use super::WidgetWriter;
use crate::data::path;
use crate::markup::html::dom::ElementQueries;

struct GalleryImage {
    address: String,
    description: String,
}

pub(super) fn write<'a>(writer: &mut WidgetWriter<'a, '_>, gallery: ElementRef<'a>) -> bool {
    let Some(images) = images_of(gallery) else { return false };
    writer.html.push_str("<p>");
    for image in images {
        writer.html.push_str("<img");
        writer.attribute("src", &image.address);
        writer.attribute("alt", &image.description);
        writer.html.push_str(">\n");
    }
    writer.html.push_str("</p>");
    true
}

/// The images of an element that has them as its text, in a script or in an attribute, and that
/// shows nothing else.
fn images_of(gallery: ElementRef<'_>) -> Option<Vec<GalleryImage>> {
    if !matches!(gallery.name(), "div" | "section" | "span") && !gallery.name().contains('-') {
        return None;
    }
    let mut inner = gallery.child_elements();
    if !inner
        .all(|child| child.name() == "script" || !child.has_children() && child.name() != "img")
    {
        return None;
    }
    let mut texts = gallery.text().map(str::trim).filter(|text| !text.is_empty());
    match (texts.next(), texts.next()) {
        (Some(text), None) => listed_images(text),
        (None, _) => gallery.value().attrs().find_map(|(_, value)| listed_images(value)),
        _ => None,
    }
}

pub(crate) fn is_gallery(element: ElementRef<'_>) -> bool {
    images_of(element).is_some()
}

/// The images of a JSON array, if each of its items is one.
fn listed_images(text: &str) -> Option<Vec<GalleryImage>> {
    if !text.starts_with('[') {
        return None;
    }
    let image = |item: &Json| {
        let field = |names: &[&str]| names.iter().find_map(|name| item[name].as_str());
        let description = field(&["alt", "title", "caption"]);
        let address = item.as_str().or(field(&["url", "src", "image", "href"]))?;
        // An image service's address has no extension, but only an image has an `alt`.
        let file = path::without_query(address);
        (path::is_image(file) || item.get("alt").is_some()).then(|| GalleryImage {
            address: address.to_owned(),
            description: description.unwrap_or_default().to_owned(),
        })
    };
    let items: Vec<Json> = serde_json::from_str(text).ok()?;
    items.iter().map(image).collect::<Option<Vec<_>>>().filter(|images| !images.is_empty())
}
