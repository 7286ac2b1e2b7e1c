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
    let mut markdown = blocks.collect::<Vec<_>>().join("\n\n").replace('\r', "") + "\n";
    if let Some(Json::Object(own)) = metadata.remove("nikola") {
        metadata.extend(own);
    }
    // The rest describes the kernel and the editor, and may be large.
    metadata.retain(|key, value| !value.is_object() || key == "author");
    if !markdown.trim_start().starts_with("---") && !metadata.is_empty() {
        markdown.insert_str(0, &format!("---json\n{}\n---\n", Json::Object(metadata)));
    }
    Some(markdown)
}
