//! Astro.

mod collections;

use self::collections::Collection;
use crate::data::{Value, path, slug};
use crate::diagnostic::{Diagnostic, Severity};
use crate::generators::config::{
    SettingKeys, add_base_path, alias, computed_base, computed_key, dollar_math, folder_at,
    read_script, settings_from,
};
use crate::generators::workflow::build_step;
use crate::generators::workflow::node::{GeneratorCommand, Package};
use crate::site::{
    Checkout, Folder, GeneratorRules, GeneratorSetup, MarkdownFlavor, Page, Post, Preset, Site,
    guess,
};

const CONFIGS: [&str; 5] = [
    "astro.config.mjs",
    "astro.config.js",
    "astro.config.ts",
    "astro.config.mts",
    "astro.config.cjs",
];
const BLOGS: [&str; 7] = ["blog", "posts", "post", "articles", "news", "writing", "blogs"];

const SETTING_KEYS: &SettingKeys = &[
    ("title", &["SITE_TITLE", "theme.title"]),
    ("subtitle", &["SITE_DESCRIPTION", "theme.desc", "theme.description", "theme.subtitle"]),
    ("author", &["theme.author"]),
    ("base_url", &["site", "theme.website"]),
    ("language", &["i18n.defaultLocale"]),
];

const BY_HAND: &str = "\
    Astro's config and routes are programs, of which only plain strings are read. Compare the \
    links of `atomgen list` with your site, and set `permalink` if they differ.";

const COMMAND: GeneratorCommand<'_> = GeneratorCommand {
    words: "astro build",
    direct: "astro build",
    flags: &["--site \"$PAGES_ORIGIN\"", "--base \"$PAGES_PATH\""],
};

pub(super) const PRESET: Preset =
    Preset { name: "astro", detect: |folder| folder.find(&CONFIGS).is_some(), read };

struct Astro {
    pages: String,
    collections: Vec<Collection>,
    ending: &'static str,
    computes_base: bool,
}

fn read(folder: &Folder, warnings: &mut Vec<Diagnostic>) -> Result<GeneratorSetup, Diagnostic> {
    let name = folder.find(&CONFIGS);
    let script = read_script(folder, name, warnings)?;
    let mut config = script.values();
    let deciding = ["srcDir", "trailingSlash", "build.format"];
    if let Some(key) = deciding.into_iter().find(|key| script.computes(key)) {
        warnings.push(computed_key(key).in_file(&folder.path(name.unwrap_or_default())));
    }
    let source = folder_at(&config, "srcDir", "src");
    inherit_site_constants(folder, &source, &mut config, warnings)?;
    let mut settings = settings_from(&config, SETTING_KEYS);
    if let Some(base) = config.text_at("base").filter(|base| !base.trim_matches('/').is_empty()) {
        drop_path(&mut settings);
        add_base_path(&mut settings, Some(base));
    }
    let pages = path::join(&source, "pages");
    let is_blog = |collection: &Collection| {
        BLOGS.contains(&collection.name.as_str())
            || BLOGS.contains(&path::file_name(&collection.folder))
    };
    let mut collections = collections::read_all(folder, &source, &pages);
    collections.sort_by_key(|collection| !is_blog(collection));
    let has_blog = collections.iter().any(is_blog);
    let chosen = collections.iter().filter(|collection| !has_blog || is_blog(collection));
    let mut posts: Vec<_> = chosen.map(|collection| collection.folder.clone()).collect();
    posts.push(pages.clone());
    let computes_base = script.computes("base");
    let is_bare = config.text_at("trailingSlash") == Some("never")
        || config.text_at("build.format") == Some("file");
    let ending = if is_bare { "" } else { "/" };
    Ok(GeneratorSetup {
        settings,
        posts,
        statics: vec![folder_at(&config, "publicDir", "public")],
        source: pages.clone(),
        outputs: vec![folder_at(&config, "outDir", "dist")],
        hashes_assets: true,
        by_hand: Some(BY_HAND),
        markdown: MarkdownFlavor {
            emoji: true,
            links_bare_addresses: config.flag_at("markdown.gfm") != Some(false),
            keeps_line_breaks: script.mentions("remark-breaks"),
            math_delimiters: dollar_math(script.mentions("remark-math")),
            ..MarkdownFlavor::default()
        },
        ..GeneratorSetup::new(Astro { pages, collections, ending, computes_base }, name, config)
    })
}

/// Adds what the modules in the source folder say of the site.
fn inherit_site_constants(
    folder: &Folder,
    source: &str,
    config: &mut Value,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(), Diagnostic> {
    for name in ["consts.ts", "consts.js"] {
        let file = path::join(source, name);
        if folder.has(&file) {
            config.inherit(&folder.literals(&file, warnings)?);
        }
    }
    // Themes describe the site in an object of their own.
    for name in ["consts.ts", "config.ts", "config.js", "site.config.ts"] {
        let file = path::join(source, name);
        let module = read_script(folder, Some(&file), &mut Vec::new()).unwrap_or_default();
        for name in ["SITE", "siteConfig"] {
            if let Some(site) = module.constant(name) {
                config.inherit(&Value::map([("theme", site.clone())]));
            }
        }
    }
    Ok(())
}

/// Astro puts `base` in the place of any path that `site` has.
fn drop_path(settings: &mut Value) {
    let Some(url) = settings.get("base_url") else { return };
    let origin: Vec<_> = url.text().unwrap_or_default().split('/').take(3).collect();
    let origin = Value { line: url.line, ..Value::string(origin.join("/")) };
    settings.set("base_url", origin);
}

/// Such a function mostly gives an entry's id, but none keeps a folder that starts with `_`.
fn computed_slug(inner: &str) -> Diagnostic {
    let cause = "a function of the route works out each address";
    if path::parent(inner).split('/').any(|name| name.starts_with('_')) {
        return guess(format!("{cause}, and may leave out this post's folder"));
    }
    guess(format!("{cause}, so the links are a guess")).with_severity(Severity::Note)
}

impl Astro {
    /// A file's collection, and its path inside that.
    fn collection<'a>(&self, file: &'a str) -> Option<(&Collection, &'a str)> {
        self.collections
            .iter()
            .find_map(|collection| Some((collection, path::below(file, &collection.folder)?)))
    }
}

impl GeneratorRules for Astro {
    fn workflow_steps(&self, checkout: &Checkout<'_>) -> String {
        let package = Package::read(checkout);
        package.install_steps(checkout) + &build_step(&package.build_script("build", &COMMAND), &[])
    }

    fn path(&self, page: &Page<'_>) -> Result<String, Diagnostic> {
        if let Some(inner) = path::below(page.path, &self.pages) {
            return Ok(format!("/{}{}", path::as_page(inner), self.ending));
        }
        let route = self.collection(page.path).map_or("blog", |(collection, _)| &collection.route);
        Ok(format!("/{route}/{}{}", self.slug(page), self.ending))
    }

    /// An entry's id, which is its path by GitHub's rule for slugs.
    fn slug(&self, page: &Page<'_>) -> String {
        if let Some(own) = page.front.text_at("slug") {
            return own.trim_matches('/').to_owned();
        }
        let inner = self.collection(page.path).map_or(page.inner, |(_, inner)| inner);
        let name = path::composed(path::as_page(inner)).to_lowercase();
        name.replace(|c| !slug::is_word(c) && !"/_- ".contains(c), "").replace(' ', "-")
    }

    fn own_path(&self, page: &Page<'_>) -> Result<Option<String>, Diagnostic> {
        let is_ignored = self.collection(page.path).is_some_and(|(own, _)| own.ignores_permalink);
        Ok(page.own(&["permalink"]).filter(|_| !is_ignored))
    }

    fn remark_on_link(&self, site: &Site, post: &Post) -> Option<Diagnostic> {
        let collection = self.collection(&post.path);
        if let Some((collection, _)) = collection {
            if let Some(key) = collection.computed_option() {
                return Some(computed_key(key));
            }
            if collection.is_route_unknown && post.front.get("permalink").is_none() {
                let name = &collection.name;
                let message = format!("no plain route renders `{name}`, so its links are a guess");
                return Some(guess(message));
            }
        }
        let of_base = computed_base(site, "base").filter(|_| self.computes_base);
        of_base.or_else(|| {
            let (_, inner) = collection.filter(|(collection, _)| collection.computes_slug)?;
            Some(computed_slug(inner))
        })
    }

    fn ignores(&self, file: &str) -> Option<String> {
        if let Some((collection, inner)) = self.collection(file)
            && let Some(is_loaded) = collection.loads(inner)
        {
            return (!is_loaded).then(|| "its collection's `pattern` leaves it out".into());
        }
        let in_collection = self.collection(file).map(|(_, inner)| inner);
        let inner = path::below(file, &self.pages).or(in_collection);
        let inner = inner.unwrap_or(path::file_name(file));
        inner
            .split('/')
            .any(|name| name.starts_with('_'))
            .then(|| "Astro ignores names that start with `_`".into())
    }

    /// Each site names these keys itself, and these are the usual choices.
    fn complete(&self, _: &str, front: &mut Value) -> Result<(), Diagnostic> {
        if front.first_of(&["pubDate", "publishDate"]).is_none() {
            alias(front, "date", &["pubDatetime", "publishedAt", "publishedDate", "datePublished"]);
        }
        alias(front, "updatedDate", &["modDatetime", "updatedAt"]);
        Ok(())
    }
}
