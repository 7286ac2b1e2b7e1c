//! Scripts in a tree of XML: in its XHTML, SVG and MathML, in the HTML that it holds as text, and
//! in the addresses of any vocabulary.

use super::{html, is_active_attribute, is_active_css, is_active_element, is_active_value};
use crate::atom::xml::{Attribute, Element, Node, ns};

/// Removes every script from an element, and says whether it had any.
pub(crate) fn remove_scripts(element: &mut Element) -> bool {
    clean(element, false)
}

/// Readers take all that is inside XHTML for HTML, whatever its namespace, so `is_in_html` says so.
fn clean(element: &mut Element, is_in_html: bool) -> bool {
    let is_html = is_in_html || is_read_as_html(element);
    let name = element.local_name().to_ascii_lowercase();
    let size = element.attributes.len() + element.children.len();
    element.attributes.retain(|attribute| !runs_script(&name, attribute, is_html));

    let holds_html = is_html || has_html_type(element);
    let mut has_changed = false;
    element.children.retain_mut(|node| match node {
        Node::Element(child) if is_script(child, holds_html || is_read_as_html(child)) => false,
        Node::Element(child) => {
            has_changed |= clean(child, holds_html);
            true
        }
        // For a parser of HTML these may end earlier, as `<!-->` does.
        Node::Comment(text) | Node::Instruction(_, Some(text)) => !html::has_scripts(text),
        _ => true,
    });
    has_changed |= size > element.attributes.len() + element.children.len();
    if !is_in_html && !has_browsers_namespace(element) {
        has_changed |= clean_escaped_html(element);
    }
    has_changed
}

/// Atom says where a text is HTML. In other vocabularies any may be, if it looks so.
fn clean_escaped_html(element: &mut Element) -> bool {
    let is_declared = has_html_type(element) && element.attribute("type") != Some("xhtml");
    let is_plain = matches!(element.attribute("type"), Some("plain" | "text" | "text/plain"));
    if !is_declared && (is_plain || element.namespace() == ns::ATOM) {
        return false;
    }
    // A comment may stand in the middle of a tag's text.
    let own_text: String = element
        .children
        .iter()
        .filter_map(|node| match node {
            Node::Text(text) => Some(text.as_str()),
            _ => None,
        })
        .collect();
    let is_html = is_declared || has_real_tag(&own_text);
    let Some(clean) = is_html.then(|| html::without_scripts(&own_text)).flatten() else {
        return false;
    };
    element.children.retain(|node| !matches!(node, Node::Text(_)));
    element.children.insert(0, Node::Text(clean));
    true
}

/// Whether a text has an end tag or a tag with an attribute, and does not just speak of `<script>`.
fn has_real_tag(text: &str) -> bool {
    let mut tags = text.split('<').skip(1).filter_map(|rest| rest.split('>').next());
    tags.any(|tag| tag.starts_with('/') || tag.contains('='))
}

/// Whether an element has to go whole. Outside HTML, one does that is there for its address.
fn is_script(element: &Element, is_html: bool) -> bool {
    let name = element.local_name().to_ascii_lowercase();
    let mut attributes = element.attributes.iter();
    if is_html {
        let has = |wanted: &str| {
            attributes.clone().any(|own| own.name.local.eq_ignore_ascii_case(wanted))
        };
        return is_active_element(&name, has)
            || (name == "style" && is_active_css(&element.text()));
    }
    let may_be_address = match element.namespace() {
        ns::ATOM => matches!(&*name, "id" | "uri" | "icon" | "logo"),
        _ => element.elements().next().is_none(),
    };
    (may_be_address && is_active_value(&name, &name, &element.text()))
        || attributes.any(|own| {
            matches!(&*own.name.local, "href" | "src" | "url") && runs_script(&name, own, false)
        })
}

fn runs_script(element: &str, attribute: &Attribute, is_html: bool) -> bool {
    let is_active = if is_html { is_active_attribute } else { is_active_value };
    attribute.declared_prefix().is_none()
        && is_active(element, &attribute.name.local.to_ascii_lowercase(), &attribute.value)
}

fn has_browsers_namespace(element: &Element) -> bool {
    matches!(element.namespace(), ns::XHTML | ns::SVG | ns::MATHML)
}

/// In RSS, HTML that was never escaped has no namespace.
fn is_read_as_html(element: &Element) -> bool {
    has_browsers_namespace(element) || element.namespace().is_empty()
}

/// Whether its `type` is HTML or XHTML, by Atom's name or by a media type. That of a link is not
/// its own, but a link has no content.
fn has_html_type(element: &Element) -> bool {
    element.attribute("type").is_some_and(|name| name.to_ascii_lowercase().contains("html"))
}
