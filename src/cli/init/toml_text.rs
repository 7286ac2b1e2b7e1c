//! Settings as the lines of a TOML file.

use crate::data::json::string_literal;
use crate::data::{Kind, Value};

/// A longer list has each item on a line of its own.
const WIDEST_LIST: usize = 80;

/// Why a switch writes these keys, which the owner may not have met.
const REMARKS: [(&str, &str); 5] = [
    ("posts", "The old feed has dated pages from all over these folders."),
    ("exclude", "No old feed has these."),
    ("limit", "With more entries, old posts could reach subscribers as new."),
    ("id_scheme", "A new post's id is its link, as it has been."),
    ("ignored_id_keys", "Subscribers know the posts by other ids than these keys give."),
];

/// The keys of a map, and after them its tables.
pub(super) fn toml_text(settings: &Value) -> String {
    table_text(settings, "")
}

fn table_text(table: &Value, name: &str) -> String {
    let (tables, keys): (Vec<_>, Vec<_>) =
        table.entries().iter().partition(|(_, one)| one.is_map());
    let mut text = String::new();
    if !name.is_empty() && !keys.is_empty() {
        text += &format!("\n[{name}]\n");
    }
    for (key, value) in keys {
        let is_explained = name.is_empty() && value.text() != Some("all");
        if let Some((_, remark)) = REMARKS.iter().find(|(own, _)| own == key && is_explained) {
            text += &format!("# {remark}\n");
        }
        text += &format!("{} = {}\n", key_text(key), value_text(value));
    }
    for (key, inner) in tables {
        let dot = if name.is_empty() { "" } else { "." };
        text += &table_text(inner, &format!("{name}{dot}{}", key_text(key)));
    }
    text
}

fn key_text(key: &str) -> String {
    let is_bare = key.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c));
    if is_bare { key.to_owned() } else { string_literal(key) }
}

fn value_text(value: &Value) -> String {
    match &value.kind {
        Kind::Bare(text) => text.clone(),
        Kind::List(items) => {
            let items: Vec<_> = items.iter().map(value_text).collect();
            match items.join(", ") {
                line if line.len() <= WIDEST_LIST => format!("[{line}]"),
                _ => format!("[\n  {},\n]", items.join(",\n  ")),
            }
        }
        _ => string_literal(value.scalar().unwrap_or_default()),
    }
}
