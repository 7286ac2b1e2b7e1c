//! Highlighted code as plain `pre > code` below its title, without line numbers and buttons.

use scraper::ElementRef;

use super::WidgetWriter;
use super::code_lines::CodeText;
use crate::markup::html::dom::ElementQueries;

/// A label above code, such as a language or "Copy", is no longer than this.
const LABEL_BYTES: usize = 60;
/// The wrapper of some code holds no more elements than a title, the code and a few buttons.
const MOST_PARTS: usize = 5;
/// The classes of an element that holds a diagram's source.
pub(super) const DIAGRAM_CLASSES: [&str; 2] = ["mermaid", "mermaid-src"];
const LINE_NUMBER_WORDS: &[&str] = &[
    "ln",
    "lnt",
    "lineno",
    "linenos",
    "linenr",
    "linenum",
    "linenumber",
    "gutter",
    "number",
    "numbers",
];

pub(super) fn write_block<'a>(writer: &mut WidgetWriter<'a, '_>, element: ElementRef<'a>) -> bool {
    let is_mermaid = element.has_class_among(&DIAGRAM_CLASSES);
    if is_mermaid && element.find_named(&["svg", "img"]).is_none() {
        write_code(writer, element.find_named(&["pre"]).unwrap_or(element), Some("mermaid"));
    } else if element.name() == "pre" && !is_mermaid {
        write_drawn_title(writer, element);
        write_code(writer, element, language(element));
    } else {
        return false;
    }
    true
}

fn write_code<'a>(writer: &mut WidgetWriter<'a, '_>, code: ElementRef<'a>, language: Option<&str>) {
    let text = CodeText::read(writer, code);
    if text.is_empty() {
        return;
    }
    writer.html.push_str("<pre><code");
    if let Some(language) = language {
        writer.attribute("class", &format!("language-{language}"));
    }
    writer.html.push('>');
    text.write(writer);
    writer.html.push_str("\n</code></pre>");
}

/// Writes the author's title for some code, where a style draws it from an attribute.
fn write_drawn_title<'a>(writer: &mut WidgetWriter<'a, '_>, code: ElementRef<'a>) {
    const MOST_WRAPPERS: usize = 4;
    let wrappers = std::iter::successors(Some(code), |inner| inner.parent_of());
    let is_small = |outer: &ElementRef<'_>| outer.child_elements().nth(MOST_PARTS).is_none();
    let mut around =
        code.child_elements().take(1).chain(wrappers.take(MOST_WRAPPERS).take_while(is_small));
    let names = ["data-title", "data-name", "data-filename", "data-file", "file", "title"];
    let is_authors =
        |title: &&str| writer.built.as_ref().is_some_and(|page| page.has_argument(title));
    let title =
        around.find_map(|outer| names.iter().filter_map(|name| outer.get(name)).find(is_authors));
    // The page may have it as text too, which has then just been written.
    let recent = writer.html.ceil_char_boundary(writer.html.len().saturating_sub(2 * LABEL_BYTES));
    if let Some(title) = title.filter(|title| !writer.html[recent..].contains(&format!(">{title}")))
    {
        writer.title(|writer| writer.text(title));
    }
}

/// Writes an element such as Distill's `d-code`, of which a script makes code.
pub(super) fn write_custom_element<'a>(
    writer: &mut WidgetWriter<'a, '_>,
    element: ElementRef<'a>,
) -> bool {
    let is_code = element.name().ends_with("-code") && element.child_elements().next().is_none();
    if is_code && element.get("block").is_some() {
        write_code(writer, element, element.get("language"));
    } else if is_code {
        writer.copy(element, "code");
    }
    is_code
}

/// Writes a table that has code beside its line numbers, and perhaps a title above both.
pub(super) fn write_numbered_table<'a>(
    writer: &mut WidgetWriter<'a, '_>,
    table: ElementRef<'a>,
) -> bool {
    if table.name() != "table" {
        return false;
    }
    let cells =
        table.descendent_elements().filter(|cell| matches!(cell.name(), "caption" | "td" | "th"));
    let cells: Vec<_> = cells.take(4).collect();
    let (title, code) = match cells[..] {
        [code] if is_code_table(code) && code.find_named(&["pre"]).is_some() => (None, code),
        [numbers, code] if is_gutter(numbers) => (None, code),
        [title, numbers, code] if is_gutter(numbers) => (Some(title), code),
        _ => return false,
    };
    if let Some(title) = title {
        writer.title(|writer| writer.running_text(title));
    }
    write_drawn_title(writer, table);
    if let Some(numbers) = code.element_before() {
        writer.drops_by(*numbers, "line-numbers");
    }
    write_code(writer, code, language(code));
    true
}

/// Whether an element is a table's cell that has the numbers of the lines in the next one.
pub(super) fn is_gutter(cell: ElementRef<'_>) -> bool {
    let is_beside_code = |code: ElementRef<'_>| {
        let is_last = code.element_after().is_none()
            && cell.parent_of().is_some_and(|row| row.element_after().is_none());
        is_last
            && has_only_digits(cell)
            && (code.find_named(&["pre"]).is_some() || is_code_table(cell))
    };
    matches!(cell.name(), "td" | "th")
        && cell.element_before().is_none()
        && cell.element_after().is_some_and(is_beside_code)
}

/// Whether a cell or its table says that it is for code.
fn is_code_table(cell: ElementRef<'_>) -> bool {
    let table = cell.ancestors().filter_map(ElementRef::wrap).find(|above| above.name() == "table");
    cell.has_class_word(&["code", "gutter"])
        || table.is_some_and(|table| table.has_class_word(&["highlight", "highlighttable"]))
}

/// Writes what stands beside code and has not been dropped as a label.
pub(super) fn write_title<'a>(writer: &mut WidgetWriter<'a, '_>, element: ElementRef<'a>) -> bool {
    let is_title = element.name() != "figcaption"
        && element.element_after().is_some()
        && code_beside(element).is_some();
    if is_title {
        writer.title(|writer| writer.running_text(element));
    }
    is_title
}

/// Whether an element is a highlighter's short text beside code, such as its language or "Copy".
pub(crate) fn is_label(element: ElementRef<'_>) -> bool {
    let Some(pre) = code_beside(element) else { return false };
    let text = element.all_text();
    let label = text.trim();
    let is_title =
        element.name() == "figcaption" || element.has_class_word(&["title", "caption", "filename"]);
    has_only_digits(element)
        || language(pre).is_some_and(|language| language.eq_ignore_ascii_case(label))
        || (label.len() <= LABEL_BYTES && !is_title)
}

/// The code with which a piece of text shares a wrapper that holds nothing else.
fn code_beside(element: ElementRef<'_>) -> Option<ElementRef<'_>> {
    if !matches!(element.name(), "div" | "span" | "figcaption" | "header" | "label" | "small") {
        return None;
    }
    let wrapper = element.parent_of().filter(|parent| matches!(parent.name(), "div" | "figure"))?;
    let is_text = wrapper.child_elements().nth(MOST_PARTS).is_none()
        && element.find_named(&["pre", "img", "table", "p", "math"]).is_none()
        && element.find_named(&["a"]).is_none_or(|link| link.fragment().is_some())
        && wrapper.find_named(&["p", "ul", "ol", "h2", "h3"]).is_none();
    if is_text { wrapper.find_named(&["pre"]) } else { None }
}

/// Highlighters name it on the code, or on one of the wrappers.
fn language(code: ElementRef<'_>) -> Option<&str> {
    let inner = code.find_named(&["code"]);
    let wrappers = code.ancestors().filter_map(ElementRef::wrap).take(5);
    let wrappers = wrappers.take_while(|above| above.child_elements().nth(4).is_none());
    let named = inner.into_iter().chain([code]).chain(wrappers).find_map(|element| {
        let prefixed = element
            .classes()
            .find_map(|class| class.strip_prefix("language-").or(class.strip_prefix("lang-")));
        let beside = || {
            let is_highlighter = element.name() == "figure"
                && element.has_class_among(&["highlight"])
                || element.has_class_among(&["sourceCode"]);
            element.classes().nth(1).filter(|_| is_highlighter)
        };
        prefixed.or(element.get("data-lang")).or(element.get("data-language")).or_else(beside)
    });
    named.filter(|name| {
        !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || "+-#_".contains(c))
    })
}

/// Whether an element inside code is the number of a line.
pub(crate) fn is_line_number(element: ElementRef<'_>) -> bool {
    let is_unselectable = element
        .get("style")
        .is_some_and(|style| style.replace(' ', "").contains("user-select:none"));
    let is_first_cell = element.name() == "td" && element.element_before().is_none();
    let says_so = || {
        // A number in the code is a `number` too, but not a `line-number`.
        let mut classes =
            element.classes().filter(|class| !class.contains("number") || class.contains("line"));
        classes.any(|class| class.split(['-', '_']).any(|word| LINE_NUMBER_WORDS.contains(&word)))
    };
    // A numbered line says so too, and may be blank or hold nothing but a number.
    let is_code = element.classes().any(|class| class.ends_with("code") || class == "code-line");
    let is_marked = is_unselectable
        || is_first_cell
        // Quarto leads from a number in the margin to a remark below the code.
        || element.has_class_word(&["annotation"]) && element.name() == "a"
        || element.get("aria-hidden") == Some("true")
        || (says_so() && !is_code);
    is_marked && !matches!(element.name(), "code" | "pre") && has_only_digits(element)
}

fn has_only_digits(element: ElementRef<'_>) -> bool {
    element.text().flat_map(str::chars).all(|c| c.is_ascii_digit() || c.is_whitespace() || c == ':')
}
