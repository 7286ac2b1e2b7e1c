//! Reading a generator's config, and saying its keys in atomgen's.

use crate::data::literals::Script;
use crate::data::{Kind, Value, path};
use crate::diagnostic::Diagnostic;
use crate::site::{Folder, Site, UNLISTED, guess};

/// Each of atomgen's settings, with the paths in a generator's config where it may stand.
pub(super) type SettingKeys = [(&'static str, &'static [&'static str])];

/// The first of these files that exists, as data; an empty value if there is none.
pub(super) fn read_config<'a>(
    folder: &Folder,
    names: &[&'a str],
    warnings: &mut Vec<Diagnostic>,
) -> Result<(Option<&'a str>, Value), Diagnostic> {
    let Some(name) = folder.find(names) else { return Ok((None, Value::default())) };
    Ok((Some(name), folder.data(name, warnings)?))
}

/// A JavaScript config, which knows the constants of the modules that it imports from the site.
pub(super) fn read_script(
    folder: &Folder,
    file: Option<&str>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Script, Diagnostic> {
    const MOST_MODULES: usize = 32;
    const ENDINGS: [&str; 7] = ["", ".ts", ".js", ".mjs", ".cjs", "/index.ts", "/index.js"];
    let Some(file) = file else { return Ok(Script::default()) };
    let source = folder.text(file, warnings)?;
    let mut modules = Vec::new();
    for import in Script::read(&source, false, &[]).imports().into_iter().take(MOST_MODULES) {
        let Some(stem) = path::follow(path::parent(file), import) else { continue };
        let mut names = ENDINGS.iter().map(|ending| format!("{stem}{ending}"));
        if let Some(text) = names.find_map(|name| folder.text(&name, &mut Vec::new()).ok()) {
            modules.push(Script::read(&text, false, &[]));
        }
    }
    Ok(Script::read(&source, false, &modules))
}

/// The versions of a package that the site's package.json asks for, such as `^2.4.1`.
pub(super) fn package_version(manifest: &Value, package: &str) -> Option<String> {
    let lists = ["dependencies", "devDependencies"];
    let version = lists.iter().find_map(|list| manifest.get(list)?.get(package))?;
    Some(version.text().unwrap_or_default().to_owned())
}

/// The warning for a key that decides links or selection, but is not a literal.
pub(super) fn computed_key(key: &str) -> Diagnostic {
    guess(format!("the site's config computes `{key}`, so the feed's posts or links are a guess"))
}

/// As [`computed_key`], for a part of the base URL, which the owner may have given in full.
pub(super) fn computed_base(site: &Site, key: &str) -> Option<Diagnostic> {
    (!site.settings.layers.is_own("base_url")).then(|| computed_key(key))
}

/// Takes the length of the site's own feed. Generators write "no limit" as 0, false or null.
pub(super) fn set_limit(settings: &mut Value, limit: Option<&Value>) {
    match limit.and_then(Value::text) {
        Some("" | "0" | "false") => settings.set("limit", Value::string("all")),
        Some(count) if count.parse::<u32>().is_ok_and(|count| count > 0) => {
            settings.set("limit", Value::string(count));
        }
        _ => {}
    }
}

/// The delimiters of TeX for a site whose math plugin is on; else none.
pub(super) fn dollar_math(is_on: bool) -> Vec<(String, String)> {
    let signs: &[&str] = if is_on { &["$$", "$"] } else { &[] };
    signs.iter().map(|sign| (sign.to_string(), sign.to_string())).collect()
}

/// A data file that the site can do without, so that a fault in it is only a warning.
pub(super) fn read_optional(
    folder: &Folder,
    names: &[String],
    warnings: &mut Vec<Diagnostic>,
) -> Option<(String, Value)> {
    let name = names.iter().find(|name| folder.has(name))?;
    match folder.data(name, warnings) {
        Ok(value) => Some((name.clone(), value)),
        Err(fault) => {
            warnings.push(fault.left_out());
            None
        }
    }
}

pub(super) fn with_data_extensions(stem: &str) -> Vec<String> {
    ["yml", "yaml", "json", "toml"].iter().map(|extension| format!("{stem}.{extension}")).collect()
}

/// What a config says, under atomgen's keys.
pub(super) fn settings_from(config: &Value, keys: &SettingKeys) -> Value {
    let mut settings = Value::default();
    for (key, paths) in keys {
        if let Some(value) = config.first_of(paths) {
            settings.set(key, value.clone());
        }
    }
    settings
}

/// Appends a generator's separate base path to the `base_url` of these settings.
pub(super) fn add_base_path(settings: &mut Value, base: Option<&str>) {
    let (Some(url), Some(base)) = (settings.get("base_url"), base) else { return };
    let start = url.text().unwrap_or_default().trim_end_matches('/');
    let joined = format!("{start}/{}", base.trim_matches('/'));
    settings.set("base_url", Value::new(url.line, Kind::Quoted(joined)));
}

/// As [`add_base_path`], unless `base_url` already ends with the path.
pub(super) fn add_missing_base_path(settings: &mut Value, base: Option<&str>) {
    let url = settings.text_at("base_url").unwrap_or_default().trim_end_matches('/');
    let missing = base.filter(|base| !url.ends_with(base.trim_end_matches('/')));
    add_base_path(settings, missing);
}

/// For a post that has no page, or that the site must not show.
pub(super) fn keep_out_of_feeds(front: &mut Value) {
    front.set("feed", Value::string("false"));
}

/// For a post that has a page but is in no list. `feed: true` brings it back.
pub(super) fn unlist(front: &mut Value) {
    front.set(UNLISTED, Value::string("true"));
}

/// Says a generator's key under atomgen's name for it, unless that is there too.
pub(super) fn alias(front: &mut Value, key: &str, others: &[&str]) {
    if front.get(key).is_none()
        && let Some(value) = front.first_of(others)
    {
        front.set(key, value.clone());
    }
}

/// A folder that a config names, or its default.
pub(super) fn folder_at(config: &Value, key: &str, default: &str) -> String {
    path::join("", config.text_at(key).unwrap_or(default))
}

/// Whether a text file has a line that starts with one of these keys, in any case.
pub(super) fn has_key(folder: &Folder, name: &str, keys: &[&str]) -> bool {
    let text = folder.text(name, &mut Vec::new()).unwrap_or_default();
    let key = |line: &str| {
        let before_value = line.split([':', '=']).next().unwrap_or_default();
        before_value.trim_matches([' ', '\t', '"', '{']).to_lowercase()
    };
    text.lines().any(|line| keys.contains(&key(line).as_str()))
}

/// The first number of the version that the site's package.json asks for.
pub(super) fn major_version(folder: &Folder, package: &str) -> Option<u32> {
    let manifest = folder.data("package.json", &mut Vec::new()).ok()?;
    let version = package_version(&manifest, package)?;
    version.trim_start_matches(['^', '~', '=']).split('.').next()?.parse().ok()
}
