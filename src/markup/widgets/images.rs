//! An image with its real address, which a lazy one keeps from the browser until it is in view.

use scraper::ElementRef;

use super::WidgetWriter;
use crate::markup::html::dom::ElementQueries;
use crate::markup::html::real_image_address;

/// An inline image with a shorter address than this is a dot or a blur.
const SHORTEST_PICTURE: usize = 2000;

pub(super) fn write<'a>(writer: &mut WidgetWriter<'a, '_>, element: ElementRef<'a>) -> bool {
    match element.name() {
        "img" => write_image(writer, element),
        "source" if picture_around(element).is_some() => {
            if let Some(srcset) = srcset(element) {
                writer.html.push_str("<source");
                writer.attribute("srcset", srcset);
                end_tag(writer, element, &["sizes", "type", "media"]);
            }
        }
        "noscript" => {
            let address = element.find_named(&["img"]).and_then(|image| image.get("src"));
            let is_repeat = address.is_some() && address == writer.last_image;
            if !(is_repeat && writer.drops_by(*element, "fallback")) {
                writer.children(element);
            }
        }
        _ => return false,
    }
    true
}

fn write_image<'a>(writer: &mut WidgetWriter<'a, '_>, image: ElementRef<'a>) {
    let in_picture = || picture_around(image)?.child_elements().filter_map(srcset).last();
    let own = real_image_address(|name| image.get(name));
    let is_placeholder = own.is_none_or(|address| address.starts_with("data:"));
    let better = srcset(image).or_else(in_picture).filter(|_| is_placeholder);
    let Some(address) = better.and_then(first_address).or(own) else { return };
    if is_stand_in(image, address) && writer.drops_by(*image, "placeholder") {
        return;
    }
    writer.last_image = Some(address);
    writer.html.push_str("<img");
    writer.attribute("src", address);
    // One address without a size offers no choice. It is a spinner, which a script takes away.
    if let Some(srcset) = srcset(image).filter(|srcset| srcset.trim().contains([' ', ','])) {
        writer.attribute("srcset", srcset);
    }
    end_tag(writer, image, &["sizes", "alt", "title", "width", "height"]);
}

/// Ends a start tag with those of these attributes that the element has.
fn end_tag(writer: &mut WidgetWriter<'_, '_>, element: ElementRef<'_>, names: &[&str]) {
    for name in names {
        if let Some(value) = element.get(name) {
            writer.attribute(name, value);
        }
    }
    writer.html.push('>');
}

fn picture_around(element: ElementRef<'_>) -> Option<ElementRef<'_>> {
    element.parent_of().filter(|parent| parent.name() == "picture")
}

fn srcset(element: ElementRef<'_>) -> Option<&str> {
    let names = ["data-srcset", "data-lazy-srcset", "srcset"];
    let mut values = names.iter().filter_map(|name| element.get(name));
    values.find(|srcset| !srcset.is_empty() && !srcset.starts_with("data:"))
}

fn first_address(srcset: &str) -> Option<&str> {
    Some(srcset.split_whitespace().next()?.trim_end_matches(','))
}

/// Whether an inline image only keeps the place of one that is loaded later.
fn is_stand_in(image: ElementRef<'_>, address: &str) -> bool {
    let is_followed = image.element_after().is_some_and(|next| next.find_named(&["img"]).is_some());
    address.starts_with("data:") && (address.len() < SHORTEST_PICTURE || is_followed)
}
