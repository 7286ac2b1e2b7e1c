//! Hugo's config, which may be spread over many files.

use regex_lite::Regex;

use super::LanguageConfig;
use crate::data::{Value, path};
use crate::diagnostic::{Diagnostic, quoted};
use crate::generators::config::{
    SettingKeys, folder_at, has_key, read_config, read_optional, settings_from,
    with_data_extensions,
};
use crate::site::{Folder, MarkdownFlavor, guess};
use crate::templates::locked::TemplateTags;

const OWN_NAMES: [&str; 4] = ["hugo.toml", "hugo.yaml", "hugo.yml", "hugo.json"];
const OLD_NAMES: [&str; 4] = ["config.toml", "config.yaml", "config.yml", "config.json"];

const SETTING_KEYS: &SettingKeys = &[
    ("title", &["title", "params.title"]),
    ("subtitle", &["params.description", "params.subtitle"]),
    ("base_url", &["baseURL"]),
    ("author", &["params.author", "author"]),
    ("rights", &["copyright"]),
    ("language", &["locale", "languageCode", "defaultContentLanguage"]),
    ("timezone", &["timeZone"]),
];

/// Where Hugo, and then some themes, keep the number of entries in a feed.
const LIMIT_KEYS: [&str; 4] =
    ["services.rss.limit", "rssLimit", "params.feed.limit", "params.home.rss"];

/// The parameters with which themes choose between a post's text and its summary.
const FULL_TEXT_KEYS: [&str; 9] = [
    "ShowFullTextinRSS",
    "rssFullContent",
    "rssFullText",
    "fullTextRSS",
    "page.rssFullText",
    "feed.fullText",
    "feed.full_text",
    "rss.fullText",
    "rss.fullContent",
];

pub(super) fn detect(folder: &Folder) -> bool {
    let is_hugos = |name| {
        has_key(folder, name, &["baseurl", "languagecode", "[params]"])
            || (folder.has("content") && folder.has("archetypes"))
    };
    folder.find(&OWN_NAMES).is_some()
        || folder.has("config/_default")
        || folder.find(&OLD_NAMES).is_some_and(is_hugos)
}

/// The main file's name, and the whole config as a production build sees it.
pub(super) fn read(
    folder: &Folder,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(Option<String>, Value), Diagnostic> {
    let (name, mut config) = read_config(folder, &[OWN_NAMES, OLD_NAMES].concat(), warnings)?;
    let mut main = name.map(str::to_owned);
    for directory in ["config/_default", "config/production"] {
        for name in folder.names(directory) {
            if !matches!(path::extension(&name), "toml" | "yaml" | "yml" | "json") {
                continue;
            }
            let file = format!("{directory}/{name}");
            let keys = keys_of_file(path::stem(&name));
            let mut overlay = nest_under(&keys, &folder.data(&file, warnings)?);
            if keys.is_empty() && main.is_none() {
                main = Some(file);
            } else {
                // Lines are shown with the main file's name.
                overlay.visit(&mut |value| value.line = 0);
            }
            overlay.inherit(&config);
            config = overlay;
        }
    }
    Ok((main, config))
}

/// Where in the config a file's values belong: `params.de` is `languages.de.params`.
fn keys_of_file(stem: &str) -> Vec<&str> {
    match stem.split_once('.') {
        None if matches!(stem, "hugo" | "config") => vec![],
        None => vec![stem],
        Some(("hugo" | "config" | "languages", language)) => vec!["languages", language],
        Some((key, language)) => vec!["languages", language, key],
    }
}

fn nest_under(keys: &[&str], value: &Value) -> Value {
    // A file may repeat its own name as its one key.
    let repeated =
        keys.last().and_then(|key| value.get(key)).filter(|_| value.entries().len() == 1);
    let mut nested = repeated.unwrap_or(value).clone();
    for key in keys.iter().rev() {
        nested = Value::map([(*key, nested)]);
    }
    nested
}

/// Every language of the site, the default one first.
pub(super) fn languages(root: &Value) -> Vec<LanguageConfig> {
    let default = default_language(root).to_lowercase();
    let mut languages = vec![language(root, default.clone())];
    for (key, _) in root.entries_at("languages") {
        let key = key.to_lowercase();
        if key != default {
            languages.push(language(root, key));
        }
    }
    languages
}

/// Unless the config names one, it is English if the site has that, and else the first by weight.
fn default_language(root: &Value) -> &str {
    if let Some(key) = root.text_at("defaultContentLanguage") {
        return key;
    }
    let mut ranked = Vec::new();
    for (key, own) in root.entries_at("languages") {
        if key.eq_ignore_ascii_case("en") {
            return key;
        }
        let weight = own.text_at("weight").and_then(|text| text.parse::<i64>().ok());
        if !language(root, key.to_lowercase()).is_disabled() {
            ranked.push((weight.filter(|weight| *weight != 0).unwrap_or(i64::MAX), key.as_str()));
        }
    }
    ranked.into_iter().min().map_or("en", |(_, key)| key)
}

fn language(root: &Value, key: String) -> LanguageConfig {
    let own = root.get("languages").and_then(|languages| languages.get(&key));
    let mut config = own.cloned().unwrap_or_default();
    config.inherit(root);
    if let Some(permalinks) = own.and_then(|own| own.get("permalinks")) {
        config.set("permalinks", permalinks.clone());
    }
    LanguageConfig::new(key, config)
}

/// A list of words, or one word.
pub(super) fn texts(value: &Value) -> Vec<&str> {
    value.items().iter().filter_map(Value::text).collect()
}

/// What the config says under atomgen's keys, with the choices that it makes for its own feed.
pub(super) fn settings(config: &Value) -> Value {
    let mut settings = settings_from(config, SETTING_KEYS);
    // Hugo's default is -1, which is no choice of the owner's.
    let is_count = |value: &&Value| {
        value.text().and_then(|text| text.parse::<u32>().ok()).is_some_and(|count| count > 0)
    };
    if let Some(limit) = LIMIT_KEYS.iter().filter_map(|key| config.at(key)).find(is_count) {
        settings.set("limit", limit.clone());
    }
    if config.get("params").is_some_and(refuses_full_text)
        || config.text_at("params.rssFeedDescription") == Some("summary")
    {
        settings.set("content", Value::string("summary"));
    }
    settings
}

/// Whether the parameters of the site or of a post keep its text from feeds.
pub(super) fn refuses_full_text(params: &Value) -> bool {
    params.first_of(&FULL_TEXT_KEYS).and_then(Value::flag) == Some(false)
}

pub(super) fn markdown(config: &Value) -> MarkdownFlavor {
    MarkdownFlavor {
        template_tags: TemplateTags::Shortcodes,
        links_bare_addresses: config.flag_at("markup.goldmark.extensions.linkify") != Some(false),
        keeps_line_breaks: config.flag_at("markup.goldmark.renderer.hardWraps") == Some(true),
        math_delimiters: math_delimiters(config),
        emoji: config.flag_at("enableEmoji") == Some(true),
        ..MarkdownFlavor::default()
    }
}

fn math_delimiters(config: &Value) -> Vec<(String, String)> {
    let mut delimiters = Vec::new();
    if let Some(passthrough) = config.at("markup.goldmark.extensions.passthrough")
        && passthrough.flag_at("enable") == Some(true)
    {
        let blocks = passthrough.items_at("delimiters.block");
        for pair in blocks.iter().chain(passthrough.items_at("delimiters.inline")) {
            if let [open, close] = texts(pair)[..] {
                delimiters.push((open.to_owned(), close.to_owned()));
            }
        }
    }
    let switches = ["params.math", "params.math.enable", "params.katex", "params.mathjax"];
    if delimiters.is_empty() && switches.iter().any(|key| config.flag_at(key) == Some(true)) {
        // Without passthrough, `\(` is an escaped bracket before the theme's script sees it.
        delimiters.extend(["$$", "$"].map(|dollars| (dollars.to_owned(), dollars.to_owned())));
    }
    delimiters
}

/// The folders whose files are served from the root. The first is the main one.
pub(super) fn static_folders(config: &Value) -> Vec<String> {
    let mut folders = config.get("staticDir").map(texts).unwrap_or_default();
    if folders.is_empty() {
        folders.push("static");
    }
    for mount in config.items_at("module.mounts") {
        if mount.text_at("target") == Some("static") {
            folders.extend(mount.text_at("source"));
        }
    }
    folders.push("assets");
    folders.iter().map(|folder| path::join("", folder)).collect()
}

pub(super) fn ignored_files(config: &Value, warnings: &mut Vec<Diagnostic>) -> Vec<Regex> {
    let mut patterns = Vec::new();
    for typed in config.get("ignoreFiles").map(texts).unwrap_or_default() {
        match Regex::new(typed) {
            Ok(pattern) => patterns.push(pattern),
            Err(_) => warnings.push(guess(format!(
                "{} in `ignoreFiles` cannot be read, so the files that it names are not left out",
                quoted(typed)
            ))),
        }
    }
    patterns
}

/// The keys of the front matter that hold terms. Authors are not categories.
pub(super) fn taxonomies(config: &Value) -> Vec<String> {
    let plurals = config.entries_at("taxonomies").iter().filter_map(|(_, plural)| plural.text());
    plurals.filter(|plural| !plural.starts_with("author")).map(str::to_owned).collect()
}

/// The authors, from one data file or from a folder with a file for each.
pub(super) fn people(
    folder: &Folder,
    config: &Value,
    warnings: &mut Vec<Diagnostic>,
) -> Option<(String, Value)> {
    let authors = format!("{}/authors", folder_at(config, "dataDir", "data"));
    read_optional(folder, &with_data_extensions(&authors), warnings)
        .or_else(|| people_in(folder, &authors))
}

fn people_in(folder: &Folder, directory: &str) -> Option<(String, Value)> {
    let names = folder.names(directory);
    if names.is_empty() {
        return None;
    }
    let people = names.iter().filter_map(|name| {
        let person = folder.data(&format!("{directory}/{name}"), &mut Vec::new()).ok()?;
        Some((path::stem(name), person))
    });
    Some((directory.to_owned(), Value::map(people)))
}
