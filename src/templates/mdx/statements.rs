//! Takes the `import` and `export` statements out of MDX.

use std::collections::HashMap;

use crate::markup::code::Fence;

/// The files that are imported, by the names that they are given.
pub(super) type Imports<'a> = HashMap<&'a str, &'a str>;

/// A path is copied wherever its name is used, so its length is bounded.
const MAX_IMPORT_BYTES: usize = 400;

/// What follows `export ` in code, and not in prose.
const EXPORTED: [&str; 9] =
    ["const ", "let ", "var ", "function ", "default ", "async ", "class ", "{", "*"];

/// The text without its statements, and what they import. A statement starts after a blank line,
/// and lasts until a blank line outside its brackets.
pub(super) fn remove(text: &str) -> (String, Imports<'_>) {
    let mut out = String::new();
    let mut imports = Imports::new();
    let mut fence = Fence::default();
    let mut follows_blank = true;
    let mut in_statement = false;
    let mut open_brackets = 0;
    // Docusaurus reads the content of an `mdx-code-block` fence as MDX, so only the fence goes.
    let mut in_mdx_fence = false;
    for line in text.split_inclusive('\n') {
        let words = line.trim();
        if !in_statement {
            if words.starts_with("```") && (in_mdx_fence || words.ends_with("`mdx-code-block")) {
                in_mdx_fence = !in_mdx_fence;
                follows_blank = true;
                continue;
            }
            let is_code = fence.holds(line);
            in_statement = !is_code && follows_blank && (is_import(line) || is_export(line));
        } else if open_brackets == 0 && words.is_empty() {
            in_statement = false;
        }
        if in_statement {
            open_brackets += line.matches(['{', '(']).count();
            open_brackets = open_brackets.saturating_sub(line.matches(['}', ')']).count());
            if let Some((name, file)) = imported_name_and_file(words) {
                imports.insert(name, file);
            }
        } else {
            out.push_str(line);
        }
        follows_blank = words.is_empty();
    }
    (out, imports)
}

fn is_import(line: &str) -> bool {
    if !line.starts_with("import ") {
        return false;
    }
    let words = line.trim();
    let code = words.split_once(" //").map_or(words, |(code, _comment)| code);
    code.ends_with(['"', '\'', ';', '{', ','])
}

fn is_export(line: &str) -> bool {
    let Some(rest) = line.strip_prefix("export ") else { return false };
    EXPORTED.iter().any(|word| rest.starts_with(word))
}

fn imported_name_and_file(line: &str) -> Option<(&str, &str)> {
    let rest = line.strip_prefix("import ").filter(|rest| rest.len() < MAX_IMPORT_BYTES)?;
    let (name, file) = rest.split_once(" from ")?;
    Some((name, file.trim_matches(['"', '\'', ';'])))
}
