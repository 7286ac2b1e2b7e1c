//! XML that is carried as it is, such as an SVG file, must run nothing either.

use super::{MAX_DEPTH, too_deep};
use crate::atom::scheme_of;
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

/// The name of the element, or of its first attribute, that would run code.
fn active_name(element: &Element) -> Option<&str> {
    if !matches!(element.namespace(), ns::SVG | ns::XHTML | ns::MATHML) {
        return None;
    }
    if matches!(element.local_name(), "script" | "iframe" | "embed" | "object") {
        return Some(element.local_name());
    }
    let attribute = element.attributes.iter().find(|attribute| {
        attribute.name.local.starts_with("on") || is_script_url(&attribute.value)
    })?;
    Some(&attribute.name.local)
}

fn is_script_url(value: &str) -> bool {
    let without_spaces = value.replace(|c| c <= ' ', "");
    scheme_of(&without_spaces).is_some_and(|scheme| scheme.eq_ignore_ascii_case("javascript"))
}
