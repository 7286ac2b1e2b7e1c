//! Jekyll 4.

mod address;
mod config;
mod defaults;
mod excluded;
mod images;
mod tags;
mod workflow;

use crate::atom::{Date, Iri};
use crate::data::date::{Calendar, find_embedded};
use crate::data::{Kind, Value, path, slug};
use crate::diagnostic::Diagnostic;
use crate::generators::config::{
    add_base_path, folder_at, read_config, read_optional, settings_from, with_data_extensions,
};
use crate::generators::date_placeholders::{depends_on_zone, has_offset, zone_note};
use crate::generators::slugify::slugify_pretty;
use crate::markup;
use crate::markup::extensions::html_blocks;
use crate::markup::rewrite::Rewriter;
use crate::site::{
    Checkout, Folder, GeneratorRules, GeneratorSetup, Page, Post, PostContext, Preset, Site,
};

const CONFIGS: [&str; 3] = ["_config.yml", "_config.yaml", "_config.toml"];

/// Where a post without `date` is given the day in its name, which is the date that Jekyll goes by.
const NAME_DATE: &str = "date_in_name";

pub(super) const PRESET: Preset = Preset { name: "jekyll", detect, read };

/// Jekyll needs no config.
fn detect(folder: &Folder) -> bool {
    folder.find(&CONFIGS).is_some()
        || (folder.has("_posts") && folder.find(&["_layouts", "Gemfile", "CNAME"]).is_some())
}

struct Jekyll {
    config: Value,
    source: String,
    /// The folder that holds `_posts` and the other collections.
    collections_folder: String,
    /// The collections that the feed holds beside `posts`.
    feed_collections: Vec<String>,
    uses_chirpy: bool,
}

fn read(folder: &Folder, warnings: &mut Vec<Diagnostic>) -> Result<GeneratorSetup, Diagnostic> {
    let (name, config) = read_config(folder, &CONFIGS, warnings)?;
    let source = folder_at(&config, "source", "");
    let mut settings = settings_from(&config, config::SETTING_KEYS);
    if settings.get("base_url").is_none()
        && let Some(url) = config::url_from_cname(folder, &source)
    {
        settings.set("base_url", Value::string(url));
    }
    add_base_path(&mut settings, config.text_at("baseurl"));
    config::add_feed_settings(&mut settings, &config);
    let data = path::join(&source, config.text_at("data_dir").unwrap_or("_data"));
    let people = read_optional(folder, &with_data_extensions(&format!("{data}/authors")), warnings)
        .or_else(|| Some((name?.to_owned(), config.get("authors")?.clone())));
    let collections_folder =
        path::join(&source, config.text_at("collections_dir").unwrap_or_default());
    let rules = Jekyll {
        config: config.clone(),
        source: source.clone(),
        feed_collections: config::feed_collections(folder, &config, &collections_folder),
        collections_folder,
        uses_chirpy: images::uses_chirpy(folder, &config, &source),
    };
    let separator = config.entry("excerpt_separator").and_then(Value::scalar);
    let copies_lock = source.is_empty() && rules.why_unread("atomgen.lock").is_none();
    Ok(GeneratorSetup {
        lock_remedy: copies_lock
            .then_some("add `atomgen.lock` and `atomgen.toml` to `exclude` in Jekyll's config"),
        settings,
        people,
        posts: vec![source.clone()],
        statics: vec![source.clone()],
        source: source.clone(),
        outputs: vec![folder_at(&config, "destination", "_site"), "vendor/bundle".into()],
        window: (&[NAME_DATE], &[]),
        excerpt_separator: separator.map(Into::into),
        // An empty separator turns excerpts off.
        summary_length: (separator == Some("")).then_some(0),
        markdown: config::markdown(&config),
        usual_posts: "_posts",
        ..GeneratorSetup::new(rules, name, config)
    })
}

impl Jekyll {
    /// A file's collection, and its path inside that.
    fn collection<'a>(&self, file: &'a str) -> Option<(&'a str, &'a str)> {
        let inner = path::below(file, &self.collections_folder)?;
        if let Some(at) = format!("/{inner}").find("/_posts/") {
            return Some(("posts", &inner[at + "_posts/".len()..]));
        }
        inner.strip_prefix('_')?.split_once('/')
    }

    /// The folders above `_posts`.
    fn folder_categories<'a>(&self, file: &'a str) -> impl Iterator<Item = &'a str> {
        let inner = path::below(file, &self.collections_folder)
            .filter(|_| self.collection(file).is_some_and(|(name, _)| name == "posts"));
        inner.into_iter().flat_map(|inner| inner.split('/').take_while(|name| *name != "_posts"))
    }
}

/// The day that a name such as `2024-06-05-title.md` starts with.
fn day_in_name(file: &str) -> Option<&str> {
    let name = path::file_name(file);
    let (end, _) = name.match_indices('-').nth(2)?;
    let is_number = |part: &str| !part.is_empty() && part.bytes().all(|c| c.is_ascii_digit());
    name[..end].split('-').all(is_number).then_some(&name[..end])
}

/// Layouts and jekyll-feed write a title as HTML. A `<` stays, since it is seldom meant as a tag.
fn decode_title(front: &mut Value) {
    let Some(title) = front.get("title") else { return };
    let Some(text) = title.text().filter(|text| text.contains('&') && text.contains(';')) else {
        return;
    };
    if let Ok(html) = markup::sanitize(&text.replace('<', "&lt;"), None, &mut Vec::new()) {
        front.set("title", Value::new(title.line, Kind::Quoted(markup::plain(&html))));
    }
}

impl GeneratorRules for Jekyll {
    fn workflow_steps(&self, checkout: &Checkout<'_>) -> String {
        workflow::steps(checkout)
    }

    fn translate(
        &self,
        body: &mut Rewriter<'_, '_>,
        context: &PostContext<'_>,
    ) -> Result<(), Diagnostic> {
        body.apply(|text, warnings| tags::expand(text, context, warnings))?;
        if path::is_markdown(&context.post.path) {
            body.apply(html_blocks::rewrite)?;
        }
        Ok(())
    }

    fn link_notation(&self, target: &str, context: &PostContext<'_>) -> Option<Iri> {
        self.image_address(target, context)
    }

    fn path(&self, page: &Page<'_>) -> Result<String, Diagnostic> {
        self.address(page)
    }

    fn own_path(&self, page: &Page<'_>) -> Result<Option<String>, Diagnostic> {
        page.own(&["permalink"]).map(|pattern| self.fill(&pattern, page)).transpose()
    }

    fn slug(&self, page: &Page<'_>) -> String {
        slugify_pretty(page.plain_slug().trim_end_matches('.'))
    }

    fn title_of(&self, slug: &str) -> String {
        slug.split('-')
            .map(|word| slug::capitalized(&word.to_lowercase()))
            .collect::<Vec<_>>()
            .join(" ")
    }

    fn ignores(&self, file: &str) -> Option<String> {
        if let Some(why) = self.why_unread(file) {
            return Some(why.into());
        }
        let (collection, _) = self.collection(file)?;
        (collection == "posts" && day_in_name(file).is_none())
            .then(|| "Jekyll publishes only posts named like `2024-06-05-title.md`".into())
    }

    fn is_page(&self, file: &str) -> Option<String> {
        let Some((collection, _)) = self.collection(file) else {
            return Some("it is outside `_posts`".into());
        };
        if collection != "posts" {
            if self.feed_collections.iter().any(|name| name == collection) {
                return None;
            }
            return Some(format!(
                "it is in the collection `{collection}`, which the `posts` setting does not name"
            ));
        }
        None
    }

    fn complete(&self, file: &str, front: &mut Value) -> Result<(), Diagnostic> {
        self.inherit_defaults(file, front);
        decode_title(front);
        // Where Jekyll paginates, this is its own key, which keeps a post off the home page only.
        if self.config.first_of(&["paginate", "pagination.enabled"]).is_some() {
            front.set("hidden", Value::default());
        }
        if front.get("date").is_none()
            && let Some(day) = day_in_name(file).filter(|day| Calendar::UTC.parse(day).is_ok())
        {
            front.set(NAME_DATE, Value::string(day));
        }
        if front.flag_at("feed.excerpt_only") == Some(true) {
            front.inherit(&Value::map([("content", Value::string("summary"))]));
        }
        let folders: Vec<_> = self.folder_categories(file).map(Value::string).collect();
        if !folders.is_empty() {
            let taxonomies = Value::map([("folders", Value::list(folders))]);
            front.inherit(&Value::map([("taxonomies", taxonomies)]));
        }
        Ok(())
    }

    /// Ruby's YAML reads a full timestamp without quotes or offset as UTC.
    fn reads_as_utc(&self, date: &Value) -> bool {
        let Kind::Bare(text) = &date.kind else { return false };
        let has_seconds = text.matches(':').count() == 2;
        let starts_with_day = find_embedded(text).is_some_and(|day| day.start == 0);
        has_seconds && starts_with_day && !text.contains('/')
    }

    fn clock(&self, date: Date, calendar: &Calendar) -> Date {
        calendar.in_zone(date)
    }

    fn remark_on_link(&self, site: &Site, post: &Post) -> Option<Diagnostic> {
        let settings = &site.settings;
        let has_zone = self.config.get("timezone").is_some() || settings.layers.is_own("timezone");
        if has_zone || settings.permalink.is_some() {
            return None;
        }
        let date = post.front.get("date")?;
        let is_instant = self.reads_as_utc(date) || has_offset(date.text()?);
        let help = "set `timezone` in Jekyll's config";
        depends_on_zone(post, is_instant, |page| self.address(page))
            .then(|| zone_note("Jekyll", "UTC", help).at_line(date.line))
    }

    fn terms<'a>(&self, key: &str, text: &'a str) -> Vec<&'a str> {
        if text.contains(',') || !matches!(key, "tags" | "categories") {
            text.split(',').collect()
        } else {
            text.split_whitespace().collect()
        }
    }
}
