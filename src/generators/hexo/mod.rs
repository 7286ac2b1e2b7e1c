//! Hexo.

mod address;
mod config;
mod tags;

use regex_lite::Regex;

use crate::atom::{Date, decode_path};
use crate::data::date::Calendar;
use crate::data::pattern::fill_colons;
use crate::data::{Kind, Value, path};
use crate::diagnostic::Diagnostic;
use crate::generators::config::{
    SettingKeys, add_missing_base_path, alias, folder_at, has_key, major_version, read_config,
    settings_from, unlist,
};
use crate::generators::date_placeholders::{depends_on_zone, has_offset, zone_note};
use crate::generators::workflow::node::{GeneratorCommand, Package};
use crate::generators::workflow::{build_step, zone_variable};
use crate::markup::rewrite::Rewriter;
use crate::site::{
    Checkout, Folder, GeneratorRules, GeneratorSetup, Page, Post, PostContext, Preset, Site, guess,
};

const CONFIG: &str = "_config.yml";

const SETTING_KEYS: &SettingKeys = &[
    ("title", &["title"]),
    ("subtitle", &["subtitle", "description"]),
    ("base_url", &["url"]),
    ("author", &["author"]),
    ("timezone", &["timezone"]),
];

const COMMAND: GeneratorCommand<'_> =
    GeneratorCommand { words: "hexo generate", direct: "hexo generate", flags: &[] };

pub(super) const PRESET: Preset = Preset { name: "hexo", detect, read };

/// Jekyll's config has the same name, and may put its posts in `source/_posts` too.
fn detect(folder: &Folder) -> bool {
    let own_keys =
        ["new_post_name", "source_dir", "public_dir", "post_asset_folder", "skip_render"];
    if has_key(folder, CONFIG, &own_keys) {
        return true;
    }
    let is_dependency = || has_key(folder, "package.json", &["hexo"]);
    let has_hexo_layout = || folder.has("source/_posts") && !has_key(folder, CONFIG, &["source"]);
    folder.has(CONFIG) && (is_dependency() || has_hexo_layout())
}

struct Hexo {
    config: Value,
    source: String,
    /// `new_post_name`, which reads values out of a post's path.
    name_pattern: Option<Regex>,
    is_before_6: bool,
}

fn read(folder: &Folder, warnings: &mut Vec<Diagnostic>) -> Result<GeneratorSetup, Diagnostic> {
    let (name, config) = read_config(folder, &[CONFIG], warnings)?;
    let mut settings = settings_from(&config, SETTING_KEYS);
    if let Some(language) =
        config.items_at("language").first().filter(|language| language.text() != Some("default"))
    {
        settings.set("language", language.clone());
    }
    // Hexo asks for the sub-path in both `url` and `root`. Its pages link by `root`.
    add_missing_base_path(&mut settings, config.text_at("root"));
    config::add_feed_settings(&mut settings, &config);
    if config.flag_at("permalink_pinyin.enable") == Some(true) {
        let message = "hexo-permalink-pinyin computes the addresses, so the links are guesses";
        warnings.push(guess(message).in_file(&folder.path(CONFIG)));
    }
    let source = folder_at(&config, "source_dir", "source");
    let rules = Hexo {
        name_pattern: name_pattern(config.text_at("new_post_name").unwrap_or(":title.md")),
        is_before_6: major_version(folder, "hexo").is_some_and(|major| major < 6),
        config: config.clone(),
        source: source.clone(),
    };
    Ok(GeneratorSetup {
        settings,
        posts: vec![path::join(&source, "_posts")],
        statics: vec![source.clone()],
        source,
        outputs: vec![folder_at(&config, "public_dir", "public")],
        prefixes_root_urls: true,
        image_plugin: config::image_plugin(&config),
        summary_length: Some(config::summary_length(&config)),
        markdown: config::markdown(folder, &config),
        ..GeneratorSetup::new(rules, name, config)
    })
}

fn name_pattern(pattern: &str) -> Option<Regex> {
    let group = |name: &str| {
        let shape = match name {
            "year" => "\\d{4}",
            "month" | "day" => "\\d{2}",
            "i_month" | "i_day" => "\\d{1,2}",
            _ => ".+?",
        };
        (!name.is_empty() && !name.ends_with('_')).then(|| format!("(?P<{name}>{shape})"))
    };
    let escaped = regex_lite::escape(path::without_extension(pattern));
    let groups = fill_colons(&escaped, group).ok()?;
    Regex::new(&format!("^{groups}$")).ok()
}

impl Hexo {
    /// A file's path below `_posts`, without its extension.
    fn post_name<'a>(&self, file: &'a str) -> Option<&'a str> {
        path::below(path::below(file, &self.source)?, "_posts").map(path::without_extension)
    }

    fn is_listed(&self, key: &str, file: &str) -> bool {
        let mut patterns = self.config.items_at(key).iter().filter_map(Value::text);
        patterns.any(|pattern| path::covers(pattern, file))
    }

    /// With asset folders, only files with the extension of `new_post_name` are posts. That has
    /// been so since Hexo 6.
    fn is_asset(&self, file: &str) -> bool {
        let new_name = self.config.text_at("new_post_name").unwrap_or(":title.md");
        !self.is_before_6
            && self.config.flag_at("post_asset_folder") == Some(true)
            && path::extension(file) != path::extension(new_name)
    }

    /// Whether every machine takes a post's date for the same instant.
    fn is_dated_by_instant(&self, post: &Post) -> bool {
        // Hexo's YAML makes a local time of any date without quotes. JavaScript reads the others.
        let is_absolute = |text: &str| has_offset(text) || text.len() == "2024-06-05".len();
        let kind = post.front.get("date").map(|date| &date.kind);
        self.config.get("timezone").is_some()
            || matches!(kind, Some(Kind::Quoted(text)) if is_absolute(text))
    }

    /// What a placeholder of `new_post_name` stands for in this file's path.
    fn captured(&self, file: &str, name: &str) -> Option<String> {
        let captures = self.name_pattern.as_ref()?.captures(self.post_name(file)?)?;
        Some(captures.name(name)?.as_str().to_owned())
    }
}

impl GeneratorRules for Hexo {
    fn workflow_steps(&self, checkout: &Checkout<'_>) -> String {
        let package = Package::read(checkout);
        let script = [
            package.exec("hexo config url \"$PAGES_URL\""),
            package.exec("hexo config root \"$PAGES_PATH/\""),
            package.build_script("build", &COMMAND),
        ];
        package.install_steps(checkout) + &build_step(&script.join("\n"), &zone_variable(checkout))
    }

    fn translate(
        &self,
        body: &mut Rewriter<'_, '_>,
        context: &PostContext<'_>,
    ) -> Result<(), Diagnostic> {
        body.apply(|text, warnings| tags::expand(text, context, warnings))
    }

    fn path(&self, page: &Page<'_>) -> Result<String, Diagnostic> {
        self.address(page)
    }

    fn own_path(&self, page: &Page<'_>) -> Result<Option<String>, Diagnostic> {
        Ok(page.own(&["permalink"]).map(|path| self.with_ending(path)))
    }

    /// Hexo ignores the `slug` key.
    fn slug(&self, page: &Page<'_>) -> String {
        if let Some(title) = self.captured(page.path, "title") {
            return path::composed(&title);
        }
        address::slugize(self.post_name(page.path).unwrap_or(path::without_extension(page.inner)))
    }

    fn ignores(&self, file: &str) -> Option<String> {
        // Hexo holds these patterns against absolute paths, so they start with `**`.
        if self.is_listed("ignore", &format!("site/{file}")) {
            return Some("Hexo's config ignores it".into());
        }
        let inner = path::below(file, &self.source)?;
        let is_hidden = |name: &str| name.split('/').any(|part| part.starts_with('_'));
        let is_passed_over = match self.post_name(file) {
            Some(name) => is_hidden(name) || self.is_asset(file),
            // `include` and `exclude` do not speak of posts.
            None => {
                self.is_listed("exclude", inner)
                    || (is_hidden(inner) && !self.is_listed("include", inner))
            }
        };
        (is_passed_over || self.is_listed("skip_render", inner))
            .then(|| "Hexo does not render it".into())
    }

    fn complete(&self, file: &str, front: &mut Value) -> Result<(), Diagnostic> {
        let names = self.name_pattern.iter().flat_map(Regex::capture_names).flatten();
        let from_path = names
            .filter(|name| *name != "title")
            .filter_map(|name| Some((name, Value::string(self.captured(file, name)?))));
        front.inherit(&Value::map(from_path));
        alias(front, "description", &["intro"]);
        if config::has_locked_tag(&self.config, front) {
            front.set("encrypted", Value::string("true"));
        }
        if config::is_hidden(&self.config, front) {
            unlist(front);
        }
        Ok(())
    }

    fn clock(&self, date: Date, calendar: &Calendar) -> Date {
        calendar.in_zone(date)
    }

    fn remark_on_link(&self, site: &Site, post: &Post) -> Option<Diagnostic> {
        let settings = &site.settings;
        if settings.permalink.is_some() || post.front.get("permalink").is_some() {
            return None;
        }
        if self.lacks_abbrlink(&post.front) {
            let message = "this post has no `abbrlink` yet, so its link is a guess";
            let help = "run `hexo generate`, which writes one into the post";
            return Some(
                Diagnostic::warning("unknown-address", message).at_line(1).with_help(help),
            );
        }
        let is_instant = self.is_dated_by_instant(post);
        if settings.layers.is_own("timezone")
            || !depends_on_zone(post, is_instant, |page| self.address(page))
        {
            return None;
        }
        let zone = settings.calendar.zone.name();
        let help = format!("run Hexo with `TZ={zone}`, or pass its output with `--built DIR`");
        Some(zone_note("Hexo", zone, &help))
    }

    /// A post's own folder has its name, and is published at its address.
    fn asset(&self, site: &Site, post: &Post, file: &str) -> Option<String> {
        let own = path::below(file, path::without_extension(&post.path));
        if self.config.flag_at("post_asset_folder") != Some(true) {
            let inner = path::below(file, &self.source)
                .filter(|inner| !inner.starts_with('_') && site.folder.is_file(file));
            return inner.map(|inner| format!("/{inner}"));
        }
        let inner = own.or_else(|| path::below(file, path::parent(&post.path)))?;
        let page = path::file_name(post.link.as_str())
            .strip_suffix(".html")
            .filter(|name| *name != "index");
        Some(format!("{}/{inner}", page.map_or(".".into(), decode_path)))
    }
}
