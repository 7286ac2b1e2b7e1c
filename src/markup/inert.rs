//! XML that is carried as it is, such as an SVG file, must run nothing either.

use super::scripts::first_script;
use super::{MAX_DEPTH, too_deep};
use crate::atom::xml::{Element, ns};
use crate::diagnostic::{Diagnostic, quoted};

/// Refuses a tree with a script in it, or one too deep for a feed.
pub(crate) fn inert(root: Element) -> Result<Element, Diagnostic> {
    inspect(&root, 1)?;
    Ok(root)
}

fn inspect(element: &Element, depth: usize) -> Result<(), Diagnostic> {
    if depth > MAX_DEPTH {
        return Err(too_deep("the XML"));
    }
    if let Some(name) = active_name(element) {
        let message = format!("{} would run code in a reader", quoted(name));
        let help = "remove it from the file";
        return Err(Diagnostic::error("active-content", message).with_help(help));
    }
    for child in element.elements() {
        inspect(child, depth + 1)?;
    }
    Ok(())
}

/// The name of the element, or of its first attribute, that would run code or load a page.
fn active_name(element: &Element) -> Option<&str> {
    let is_frame = matches!(element.namespace(), ns::SVG | ns::XHTML)
        && matches!(element.local_name(), "iframe" | "embed" | "object");
    if is_frame { Some(element.local_name()) } else { first_script(element) }
}
