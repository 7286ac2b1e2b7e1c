//! Astro's content collections, and the routes that render them.

use crate::data::literals::is_computed;
use crate::data::{Value, path};
use crate::generators::config::read_script;
use crate::site::Folder;

/// How many folders below `pages` a route is looked for.
const ROUTE_DEPTH: usize = 3;

pub(super) struct Collection {
    pub folder: String,
    /// The path that its entries are rendered under.
    pub route: String,
    pub name: String,
    /// Whether the site has pages, but none that is known to render the entries.
    pub is_route_unknown: bool,
    /// Whether the route is known to make no use of a `permalink` in the front matter.
    pub ignores_permalink: bool,
    /// Whether the route has a function work out each entry's address.
    pub computes_slug: bool,
    /// The options of its `glob` loader, if it has one.
    loader: Value,
}

impl Collection {
    fn read(folder: &Folder, pages: &str, name: &str, directory: String, loader: Value) -> Self {
        let found = find_route(folder, pages, "", name, ROUTE_DEPTH);
        let has_namesake =
            folder.names(&path::join(pages, name)).iter().any(|name| is_entry_route(name));
        let has_routes = folder.names(pages).iter().any(|name| !path::is_markdown(name));
        Self {
            folder: directory,
            name: name.to_owned(),
            is_route_unknown: found.is_none() && !has_namesake && has_routes,
            ignores_permalink: found.as_ref().is_some_and(|(_, text)| !text.contains("ermalink")),
            computes_slug: found.as_ref().is_some_and(|(_, text)| computes_parameter(text)),
            route: found.map_or_else(|| name.to_owned(), |(route, _)| route),
            loader,
        }
    }

    /// Whether the loader takes this file. None if its patterns are not known.
    pub fn loads(&self, inner: &str) -> Option<bool> {
        let patterns = self.loader.get("pattern").filter(|patterns| !is_computed(patterns))?;
        let mut is_named = false;
        for pattern in patterns.items().iter().filter_map(Value::text) {
            // Groups such as `(md|mdx)` are beyond our matcher, and say the same as braces.
            let pattern = pattern.replace("@(", "(").replace("+(", "(");
            let pattern = pattern.replace('(', "{").replace(')', "}").replace('|', ",");
            match pattern.strip_prefix('!') {
                Some(refused) if path::covers(refused, inner) => return Some(false),
                Some(_) => {}
                None => is_named |= fast_glob::glob_match(pattern.trim_start_matches("./"), inner),
            }
        }
        Some(is_named)
    }

    /// An option of the loader that decides entries or their ids, and is not a literal.
    pub fn computed_option(&self) -> Option<&'static str> {
        let options = ["pattern", "generateId"];
        options.into_iter().find(|key| self.loader.entry(key).is_some_and(is_computed))
    }
}

/// The collections that the content config defines, and then those in the usual folders.
pub(super) fn read_all(folder: &Folder, source: &str, pages: &str) -> Vec<Collection> {
    let mut configs = ["content.config", "content/config"].iter().flat_map(|stem| {
        ["ts", "js", "mjs", "mts"].map(|ending| path::join(source, &format!("{stem}.{ending}")))
    });
    let config = configs.find(|file| folder.has(file));
    let script = read_script(folder, config.as_deref(), &mut Vec::new()).unwrap_or_default();
    let mut all = Vec::new();
    for call in script.calls("defineCollection") {
        let Some(loader) = call.arguments.first().and_then(|options| options.get("loader")) else {
            continue;
        };
        let usual = path::join(source, &format!("content/{}", call.assigned_to));
        let directory = loader.text_at("base").map_or(usual, |base| path::join("", base));
        if !folder.is_dir(&directory) {
            continue;
        }
        // A variable such as `blogCollection` is exported under another name.
        let is_named = find_route(folder, pages, "", &call.assigned_to, ROUTE_DEPTH).is_some();
        let name = if is_named { &call.assigned_to } else { path::file_name(&directory) };
        all.push(Collection::read(folder, pages, name, directory.clone(), loader.clone()));
    }
    for directory in folders(folder, source) {
        if !all.iter().any(|known| path::covers(&known.folder, &directory)) {
            let name = path::file_name(&directory).to_owned();
            all.push(Collection::read(folder, pages, &name, directory, Value::default()));
        }
    }
    all
}

/// The folder of each collection.
fn folders(folder: &Folder, source: &str) -> Vec<String> {
    let mut found = Vec::new();
    for holder in ["content", "data"] {
        let holder = path::join(source, holder);
        for name in folder.names(&holder) {
            let directory = format!("{holder}/{name}");
            if folder.is_dir(&directory) {
                found.push(directory);
            }
        }
    }
    found
}

/// The folder below `pages` that has a route such as `[...slug].astro` which names the collection,
/// and that route's text.
fn find_route(
    folder: &Folder,
    pages: &str,
    inner: &str,
    collection: &str,
    depth: usize,
) -> Option<(String, String)> {
    let names = folder.names(&path::join(pages, inner));
    for name in names.iter().filter(|name| is_entry_route(name)) {
        let index = if name.ends_with(".astro") { "" } else { "/index.astro" };
        let file = path::join(pages, &format!("{inner}/{name}{index}"));
        let text = folder.text(&file, &mut Vec::new()).unwrap_or_default();
        if reads_collection(&text, collection) {
            return Some((inner.to_owned(), text));
        }
    }
    if depth == 0 {
        return None;
    }
    names
        .iter()
        .filter(|name| may_hold_entries(name))
        .find_map(|name| find_route(folder, pages, &path::join(inner, name), collection, depth - 1))
}

fn is_entry_route(name: &str) -> bool {
    matches!(
        name.trim_end_matches(".astro"),
        "[...slug]" | "[slug]" | "[...id]" | "[id]" | "[post]"
    )
}

/// The pages of tags and categories read the collection too, but only to list it.
fn may_hold_entries(name: &str) -> bool {
    !name.contains(['[', '.']) && !name.starts_with("tag") && !name.starts_with("categor")
}

/// Whether a route has a call in its `params`, as in `params: { slug: getPath(post) }`.
fn computes_parameter(text: &str) -> bool {
    let parameters = text.split_once("params:").and_then(|(_, rest)| rest.split_once('}'));
    parameters.is_some_and(|(parameters, _)| parameters.contains('('))
}

fn reads_collection(text: &str, collection: &str) -> bool {
    text.replace(['\'', '`'], "\"").contains(&format!("getCollection(\"{collection}\""))
}
