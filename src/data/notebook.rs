//! A Jupyter notebook as the Markdown that its cells add up to.

use serde::Deserialize;
use serde_json::{Map, Value as Json};

#[derive(Deserialize)]
struct Notebook {
    cells: Vec<Cell>,
    #[serde(default)]
    metadata: Map<String, Json>,
}

#[derive(Deserialize)]
struct Cell {
    cell_type: String,
    /// A text, or a list of its lines.
    #[serde(default)]
    source: Json,
}

/// The front matter is the first cell, as Quarto has it, or else the notebook's metadata with that
/// under `nikola`. What the code prints is left to the page. None if the text is no notebook.
pub(crate) fn as_markdown(text: &str) -> Option<String> {
    let Notebook { cells, mut metadata } = serde_json::from_str(text).ok()?;
    let blocks = cells.iter().map(|cell| {
        let lines =
            cell.source.as_array().map_or(std::slice::from_ref(&cell.source), Vec::as_slice);
        let source: String = lines.iter().filter_map(Json::as_str).collect();
        if cell.cell_type == "code" { format!("~~~~~~\n{source}\n~~~~~~") } else { source }
    });
    let mut blocks: Vec<_> = blocks.map(|block| block.replace('\r', "")).collect();
    if let Some(Json::Object(own)) = metadata.remove("nikola") {
        metadata.extend(own);
    }
    // These describe the kernel and the outputs, and may be large.
    metadata.retain(|key, _| !matches!(&**key, "kernelspec" | "language_info" | "widgets"));
    let metadata = Json::Object(metadata).to_string().replace('>', "\\u003e");
    if blocks.first().is_some_and(|first| first.trim_start().starts_with("---")) {
        // The metadata may still withhold the post, so it stays where that is looked for.
        blocks.insert(1, format!("<!-- {metadata} -->"));
    } else {
        blocks.insert(0, format!("---json\n{metadata}\n---"));
    }
    Some(blocks.join("\n\n") + "\n")
}
