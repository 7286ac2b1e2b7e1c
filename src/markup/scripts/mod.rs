//! Finds and removes what runs a script, in markup that is otherwise passed on as it is.
//!
//! A post's body passes an allow-list instead. Other people's feeds cannot, since they are to keep
//! all that is harmless. This file says what runs a script, `xml` walks a tree for it, and `html` a
//! text of HTML. `inert` has narrower rules, since there a finding fails the author's own build.

mod html;
mod xml;

pub(crate) use xml::remove_scripts;

/// The names of attributes and elements whose value is only ever shown or compared.
const TEXT_NAMES: [&str; 8] =
    ["title", "alt", "label", "term", "name", "placeholder", "value", "class"];
/// The names of those that hold an address, beside the ones that have [`ADDRESS_WORDS`] in them.
const ADDRESS_NAMES: [&str; 11] =
    ["data", "base", "poster", "background", "cite", "to", "from", "by", "values", "icon", "logo"];
const ADDRESS_WORDS: [&str; 7] = ["href", "src", "url", "uri", "link", "action", "image"];
/// A browser runs nothing in a picture that these load.
const PICTURE_NAMES: [&str; 7] = ["img", "image", "source", "video", "thumbnail", "icon", "logo"];
/// How many characters of an address hold its scheme, and the media type of `data:`.
const START_OF_ADDRESS: usize = 48;

/// Whether an element of HTML or SVG is a script, or acts on the page around it. A `base` can
/// change where that page's own scripts come from. Names are in lower case, here and below.
fn is_active_element(name: &str, has_attribute: impl Fn(&str) -> bool) -> bool {
    match name {
        "base" => has_attribute("href"),
        "meta" => has_attribute("http-equiv"),
        _ => name == "script",
    }
}

/// Whether an attribute of HTML, SVG or MathML runs a script.
fn is_active_attribute(element: &str, name: &str, value: &str) -> bool {
    match name {
        // It holds a whole page, which shares the origin of the one around it.
        "srcdoc" => true,
        "style" => is_active_css(value),
        "id" | "once" | "online" | "only" => false,
        "values" | "srcset" => {
            value.split([';', ',']).any(|one| is_active_value(element, name, one))
        }
        _ if name.starts_with("on") => !value.trim().is_empty(),
        _ => is_active_value(element, name, value),
    }
}

/// Whether the value of any attribute or element is an address that runs a script. Under an unknown
/// name, `JavaScript: the basics` is taken for words.
fn is_active_value(element: &str, name: &str, value: &str) -> bool {
    let Some((_, rest)) = value.split_once(':') else { return false };
    let is_address =
        || ADDRESS_NAMES.contains(&name) || ADDRESS_WORDS.iter().any(|word| name.contains(word));
    is_active_address(value, PICTURE_NAMES.contains(&element))
        && !TEXT_NAMES.iter().any(|text| name.ends_with(text))
        && (is_address() || !rest.starts_with(' '))
}

/// Whether an address runs a script when it is followed, or with `is_picture` when it is shown.
pub(crate) fn is_active_address(address: &str, is_picture: bool) -> bool {
    // Browsers skip white space and control characters, even inside a scheme.
    let mut letters =
        address.chars().filter(|c| *c > ' ').map(|c| c.to_ascii_lowercase()).peekable();
    if !matches!(letters.peek(), Some('j' | 'v' | 'd')) {
        return false;
    }
    let start: String = letters.take(START_OF_ADDRESS).collect();
    match start.split_once(':') {
        Some(("javascript" | "vbscript", _)) => true,
        Some(("data", rest)) if !is_picture => {
            let media_type = rest.split([',', ';']).next().unwrap_or_default();
            ["html", "xml", "xsl", "script"].iter().any(|word| media_type.contains(word))
        }
        _ => false,
    }
}

/// Whether a text has CSS that old browsers run as a script.
fn is_active_css(text: &str) -> bool {
    let bare = text.replace(|c| c <= ' ' || "\"'\\".contains(c), "").to_ascii_lowercase();
    ["url(javascript:", "url(vbscript:", "@importjavascript:", ":expression("]
        .iter()
        .any(|sign| bare.contains(sign))
}
