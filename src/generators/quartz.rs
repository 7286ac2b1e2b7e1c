//! What Quartz keeps from its site, and where it serves attachments. It has no preset.

use crate::data::{NULL, Value, path};
use crate::diagnostic::Diagnostic;
use crate::generators::config::{keep_out_of_feeds, read_config, unlist};
use crate::site::Folder;

const NOTES: &str = "content";
const IGNORED_BY_DEFAULT: [&str; 2] = ["private", "templates"];
/// Quartz 5 reads the first of these that exists. The last two come with it.
const CONFIGS: [&str; 5] = [
    "quartz.config.yaml",
    "quartz.config.yml",
    "quartz.plugins.json",
    "quartz.config.default.yaml",
    "quartz.plugins.default.json",
];
/// Quartz 4's config, and the script in which Quartz 5's can be overridden.
fn is_script(name: &str) -> bool {
    name == "quartz.ts" || (name.starts_with("quartz.config.") && !CONFIGS.contains(&name))
}

pub(super) struct Quartz {
    ignored: Vec<String>,
    /// Whether only notes with `publish: true` get a page.
    needs_publish_key: bool,
    /// The options of the plugin that encrypts notes.
    encryption: Value,
}

impl Quartz {
    /// What any of the site's configs withholds stays out. One that cannot be read is an error.
    pub fn read(folder: &Folder, warnings: &mut Vec<Diagnostic>) -> Result<Self, Diagnostic> {
        let (_, config) = read_config(folder, &CONFIGS, warnings)?;
        let mut needs_publish_key = plugin_options(&config, "explicit-publish").is_some();
        let encryption = plugin_options(&config, "encrypted-pages").cloned().unwrap_or_default();
        let mut configs = vec![config];
        for script in folder.names("").iter().filter(|name| is_script(name)) {
            let text = folder.text(script, warnings)?;
            let mut code = text.lines().filter_map(|line| line.split("//").next());
            needs_publish_key |= code.any(|line| line.contains("ExplicitPublish("));
            configs.push(folder.literals(script, &mut Vec::new())?);
        }
        let keys = ["configuration.ignorePatterns", "ignorePatterns"];
        let lists: Vec<_> = configs.iter().filter_map(|config| config.first_of(&keys)).collect();
        let patterns = lists.iter().flat_map(|list| list.items()).filter_map(Value::text);
        let defaults = IGNORED_BY_DEFAULT.into_iter().filter(|_| lists.is_empty());
        let ignored = patterns.chain(defaults).map(str::to_owned).collect();
        Ok(Self { ignored, needs_publish_key, encryption })
    }

    pub fn ignores(&self, file: &str) -> Option<String> {
        let inner = path::below(file, NOTES).unwrap_or(file);
        let is_ignored = self.ignored.iter().any(|pattern| path::covers(pattern, inner));
        is_ignored.then(|| "Quartz's `ignorePatterns` names it".into())
    }

    pub fn complete(&self, front: &mut Value) {
        // To Quartz, `yes` is not true.
        let is_published = front.text_at("publish").is_some_and(|v| v.eq_ignore_ascii_case("true"));
        if self.needs_publish_key && !is_published {
            keep_out_of_feeds(front);
        }
        let password = front.get(self.encryption.text_at("passwordField").unwrap_or("password"));
        if password.is_some_and(|password| password.text() != Some("false")) {
            front.set("encrypted", Value::string("true"));
            let by_default = self.encryption.flag_at("unlistWhenEncrypted");
            if [front.flag_at("stealth"), front.flag_at("unlisted").or(by_default)]
                .contains(&Some(true))
            {
                unlist(front);
            }
        }
    }
}

/// The options of a plugin in Quartz 5's list, if it is enabled. Its source may be a package, a
/// repository or a folder, each with a version.
fn plugin_options<'a>(config: &'a Value, name: &str) -> Option<&'a Value> {
    let is_it = |plugin: &&Value| {
        let mut sources = ["source", "source.repo", "source.subdir"].into_iter();
        sources.any(|key| plugin.text_at(key).is_some_and(|source| source.contains(name)))
            && plugin.flag_at("enabled") == Some(true)
    };
    let plugin = config.items_at("plugins").iter().find(is_it)?;
    Some(plugin.get("options").unwrap_or(&NULL))
}

pub(super) fn attachment_address(file: &str) -> String {
    let mut address = String::from("/");
    for character in path::below(file, NOTES).unwrap_or(file).chars() {
        match character {
            '&' => address.push_str("-and-"),
            '%' => address.push_str("-percent"),
            '?' | '#' => {}
            _ if character.is_whitespace() => address.push('-'),
            _ => address.push(character),
        }
    }
    address
}
