//! A formula, once: as MathML where the page has that, and else as its TeX.

use scraper::ElementRef;

use super::WidgetWriter;
use crate::markup::html::dom::ElementQueries;

/// Whether the element was a formula, or a copy of one, and has been dealt with.
pub(super) fn write<'a>(writer: &mut WidgetWriter<'a, '_>, element: ElementRef<'a>) -> bool {
    if is_tex_script(element) {
        let is_display = element.get("type").is_some_and(|kind| kind.contains("display"));
        let dollars = if is_display { "$$" } else { "$" };
        let tex = element.all_text();
        let tex = tex.trim().trim_start_matches("% <![CDATA[").trim_end_matches("%]]>").trim();
        writer.inline_code(&format!("{dollars}{tex}{dollars}"));
    } else if is_typeset(element) {
        write_typeset(writer, element);
    } else {
        return is_drawn_from_script(element);
    }
    true
}

/// KaTeX and MathJax draw a formula, and most often add it as MathML for screen readers.
fn write_typeset<'a>(writer: &mut WidgetWriter<'a, '_>, formula: ElementRef<'a>) {
    if let Some(math) = formula.find_named(&["math"]) {
        return write_whole(writer, math);
    }
    let own = formula.descendent_elements().find_map(|element| element.get("data-latex"));
    let in_source = || Some(writer.built.as_ref()?.formula(formula)?.to_owned());
    match (own.map(|tex| format!("${tex}$")).or_else(in_source), formula.find_named(&["svg"])) {
        (Some(tex), _) => writer.inline_code(&tex),
        (None, Some(svg)) if formula.name() == "mjx-container" => write_whole(writer, svg),
        (None, _) => writer.inline_code(&formula.all_text()),
    }
}

/// Writes MathML or a drawing, in which nothing is the theme's.
fn write_whole(writer: &mut WidgetWriter<'_, '_>, element: ElementRef<'_>) {
    writer.open(element, element.name());
    for node in element.children() {
        match ElementRef::wrap(node) {
            Some(inner) if matches!(inner.name(), "style" | "script") => {}
            Some(inner) => write_whole(writer, inner),
            None => writer.text(node.value().as_text().map_or("", |text| text)),
        }
    }
    writer.html.extend(["</", element.name(), ">"]);
}

/// MathJax 2 reads each formula from a script.
pub(crate) fn is_tex_script(element: ElementRef<'_>) -> bool {
    element.name() == "script"
        && element.get("type").is_some_and(|kind| kind.starts_with("math/tex"))
}

/// Whether KaTeX or MathJax 3 has drawn a formula in this element.
pub(crate) fn is_typeset(element: ElementRef<'_>) -> bool {
    element.name() == "mjx-container" || element.has_class_among(&["katex"])
}

/// Whether an element is a formula in any of its forms.
pub(crate) fn is_formula(element: ElementRef<'_>) -> bool {
    is_tex_script(element) || is_drawn(element)
}

pub(super) fn is_drawn(element: ElementRef<'_>) -> bool {
    is_typeset(element) || is_drawn_from_script(element)
}

/// MathJax 2 puts a preview and its drawing right before the script that has the TeX.
fn is_drawn_from_script(element: ElementRef<'_>) -> bool {
    let is_mathjax = |class: &str| class.starts_with("MathJax") || class.starts_with("MJX");
    element.get("class").is_some_and(is_mathjax)
        && (element.has_class_among(&["MathJax_Preview"])
            || element.element_after().is_some_and(is_tex_script))
}
