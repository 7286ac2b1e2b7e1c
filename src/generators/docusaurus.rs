//! The blog of Docusaurus.

use std::collections::HashMap;
use std::sync::LazyLock;

use regex_lite::Regex;

use crate::atom::Iri;
use crate::data::literals::{Script, is_computed};
use crate::data::{Kind, Value, path};
use crate::diagnostic::Diagnostic;
use crate::generators::config::{
    SettingKeys, add_base_path, alias, computed_base, computed_key, dollar_math, folder_at,
    major_version, read_optional, read_script, set_limit, settings_from,
};
use crate::generators::workflow::build_step;
use crate::generators::workflow::node::{GeneratorCommand, Package};
use crate::markup::rewrite::Rewriter;
use crate::site::{
    Checkout, Folder, GeneratorRules, GeneratorSetup, MarkdownFlavor, Page, Post, PostContext,
    Preset, Site,
};
use crate::templates::mdx;

const CONFIGS: [&str; 5] = [
    "docusaurus.config.ts",
    "docusaurus.config.mts",
    "docusaurus.config.js",
    "docusaurus.config.mjs",
    "docusaurus.config.cjs",
];

const SETTING_KEYS: &SettingKeys = &[
    ("title", &["title"]),
    ("subtitle", &["tagline"]),
    ("base_url", &["url"]),
    ("language", &["i18n.defaultLocale"]),
];

const BY_HAND: &str = "\
    Docusaurus's config is a program, of which only plain strings are read. Set `base_url` if \
    `url` or `baseUrl` is computed.";

const COMMAND: GeneratorCommand<'_> = GeneratorCommand {
    words: "docusaurus build",
    direct: "docusaurus build",
    flags: &["--config pages.config.js"],
};

/// Docusaurus has no flag for its address, so a second config wraps the site's own.
const WRITE_ADDRESS: &str = r#"cat > pages.config.js <<'END'
const loaded = require("./CONFIG");
const own = loaded.default ?? loaded;
module.exports = async () => ({
  ...(await (typeof own === "function" ? own() : own)),
  url: process.env.PAGES_ORIGIN,
  baseUrl: process.env.PAGES_PATH + "/",
});
END"#;

pub(super) const PRESET: Preset =
    Preset { name: "docusaurus", detect: |folder| folder.find(&CONFIGS).is_some(), read };

struct Docusaurus {
    config: Value,
    /// The first is the one that the feed is of, unless `posts` names another.
    blogs: Vec<Blog>,
    computes_base: bool,
    is_version_2: bool,
}

/// One instance of the blog plugin.
struct Blog {
    folder: String,
    options: Value,
}

impl Blog {
    /// The first of these options that is not a literal.
    fn computed<'a>(&self, keys: &[&'a str]) -> Option<&'a str> {
        if self.options.kind == Kind::Null {
            return Some("blog");
        }
        keys.iter().copied().find(|key| self.options.entry(key).is_some_and(is_computed))
    }

    fn matches(&self, key: &str, inner: &str) -> Option<bool> {
        let patterns = self.options.get(key).filter(|patterns| !is_computed(patterns))?;
        let mut patterns = patterns.items().iter().filter_map(Value::text);
        Some(patterns.any(|pattern| path::covers(pattern, inner)))
    }
}

/// The preset's blog and those of plugins, with the ones whose folders exist first.
fn blogs(folder: &Folder, script: &Script) -> Vec<Blog> {
    let mut all = script.properties("blog");
    let is_off = all.iter().any(|options| options.flag() == Some(false));
    all.retain(|options| options.is_map() || options.kind == Kind::Null);
    let plugins = script.plugin_options("content-blog");
    let has_no_id = |options: &Value| options.text_at("id").is_none_or(|id| id == "default");
    let is_plugins_only = is_off || plugins.iter().any(has_no_id);
    if all.is_empty() && (plugins.is_empty() || !is_plugins_only) {
        all.push(Value::map([]));
    }
    all.extend(plugins);
    let blog = |options| Blog { folder: folder_at(&options, "path", "blog"), options };
    let mut blogs: Vec<_> = all.into_iter().map(blog).collect();
    blogs.sort_by_key(|blog| (!folder.is_dir(&blog.folder), !has_no_id(&blog.options)));
    blogs
}

fn read(folder: &Folder, warnings: &mut Vec<Diagnostic>) -> Result<GeneratorSetup, Diagnostic> {
    let name = folder.find(&CONFIGS);
    let script = read_script(folder, name, warnings)?;
    let config = script.values();
    let mut settings = settings_from(&config, SETTING_KEYS);
    add_base_path(&mut settings, config.text_at("baseUrl"));
    let blogs = blogs(folder, &script);
    let main = &blogs[0];
    let blog = main.folder.clone();
    set_limit(&mut settings, main.options.get("feedOptions").and_then(|feed| feed.entry("limit")));
    let mut deciding = vec!["routeBasePath", "include", "exclude"];
    if !folder.is_dir(&blog) {
        deciding.push("path");
    }
    let slash = script.computes("trailingSlash").then_some("trailingSlash");
    if let Some(key) = main.computed(&deciding).or(slash) {
        warnings.push(computed_key(key).in_file(&folder.path(name.unwrap_or_default())));
    }
    let authors_file = main.options.text_at("authorsMapPath").unwrap_or("authors.yml").to_owned();
    let tag_labels = tag_labels(folder, main, warnings);
    let computes_base = script.computes("baseUrl");
    let is_version_2 = major_version(folder, "@docusaurus/core") == Some(2);
    let has_commonmark = matches!(config.text_at("markdown.format"), Some("md" | "detect"));
    let rules = Docusaurus { config: config.clone(), blogs, computes_base, is_version_2 };
    Ok(GeneratorSetup {
        settings,
        people: read_optional(folder, &[path::join(&blog, &authors_file)], warnings),
        posts: vec![blog.clone()],
        declares_posts: true,
        tag_labels,
        statics: vec!["static".into()],
        outputs: vec!["build".into()],
        prefixes_root_urls: true,
        hashes_assets: true,
        by_hand: Some(BY_HAND),
        markdown: MarkdownFlavor {
            emoji: true,
            always_mdx: !is_version_2 && !has_commonmark,
            links_bare_addresses: true,
            keeps_line_breaks: script.mentions("remark-breaks"),
            math_delimiters: dollar_math(script.mentions("remark-math")),
            ..MarkdownFlavor::default()
        },
        ..GeneratorSetup::new(rules, name, config)
    })
}

fn tag_labels(
    folder: &Folder,
    blog: &Blog,
    warnings: &mut Vec<Diagnostic>,
) -> HashMap<String, String> {
    let file = path::join(&blog.folder, blog.options.text_at("tags").unwrap_or("tags.yml"));
    let (_, tags) = read_optional(folder, &[file], warnings).unwrap_or_default();
    let label = |(key, tag): &(String, Value)| Some((key.clone(), tag.text_at("label")?.into()));
    tags.entries().iter().filter_map(label).collect()
}

/// The last date in a post's path moves to the front, as three folders.
fn slug_of_file(inner: &str) -> String {
    static DATED: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"^(.*)(\d{4})[-/](\d\d?)[-/](\d\d?)[-/]?(.*)$").expect("the pattern is valid")
    });
    let name = path::composed(path::without_extension(inner));
    let Some(found) = DATED.captures(&name) else { return path::composed(path::as_page(inner)) };
    let (_, [before, year, month, day, after]) = found.extract();
    // An `index` right after the date stays, since the date has taken its slash.
    let after = after.strip_suffix("/index").unwrap_or(after);
    format!("{year}/{month}/{day}/{before}{after}")
}

/// A number such as the `01-` of `01-intro` only orders the docs.
fn without_number(name: &str) -> &str {
    match name.split_once(['-', '_']) {
        Some((number, rest)) if number.parse::<u32>().is_ok() => rest,
        _ => name,
    }
}

impl Docusaurus {
    fn route(&self, route: &str, slug: &str) -> String {
        let path = format!("/{route}/{slug}");
        match self.config.flag_at("trailingSlash") {
            Some(true) => path + "/",
            Some(false) => path.trim_end_matches('/').to_owned(),
            None => path,
        }
    }

    /// A file's blog, and its path inside that.
    fn blog_of<'a>(&self, file: &'a str) -> Option<(&Blog, &'a str)> {
        let holders = self.blogs.iter();
        let found = holders.filter_map(|blog| Some((blog, path::below(file, &blog.folder)?)));
        found.min_by_key(|(_, inner)| inner.len())
    }

    fn post_address(&self, page: &Page<'_>) -> String {
        let (blog, inner) = self.blog_of(page.path).unwrap_or((&self.blogs[0], page.inner));
        let base = blog.options.entry("routeBasePath").and_then(Value::text).unwrap_or("blog");
        if let Some(slug) = page.front.text_at("slug") {
            return self.route(base, slug);
        }
        self.route(base, slug_of_file(inner).trim_end_matches('/'))
    }

    /// `inner` is the page's path below the folder of docs.
    fn doc_address(&self, page: &Page<'_>, inner: &str) -> String {
        let base = self.config.text_at("docs.routeBasePath").unwrap_or("docs");
        if let Some(slug) = page.front.text_at("slug").filter(|slug| slug.starts_with('/')) {
            return self.route(base, slug);
        }
        let names: Vec<_> = path::as_page(inner).split('/').map(without_number).collect();
        self.route(base, &names.join("/"))
    }
}

impl GeneratorRules for Docusaurus {
    fn workflow_steps(&self, checkout: &Checkout<'_>) -> String {
        let package = Package::read(checkout);
        let config = checkout.site.find(&CONFIGS).unwrap_or("docusaurus.config.js");
        let build = package.build_script("build", &COMMAND);
        let script = format!("{}\n{build}", WRITE_ADDRESS.replace("CONFIG", config));
        package.install_steps(checkout) + &build_step(&script, &[])
    }

    /// Version 2 reads `.md` as MDX too, but as MDX 1, which still has indented code.
    fn translate(
        &self,
        body: &mut Rewriter<'_, '_>,
        context: &PostContext<'_>,
    ) -> Result<(), Diagnostic> {
        if !self.is_version_2 || path::extension(&context.post.path) != "md" {
            return Ok(());
        }
        let patterns = &context.site.settings.shortcodes;
        body.apply(|text, warnings| mdx::rewrite(text, false, patterns, warnings))
    }

    fn link_notation(&self, target: &str, context: &PostContext<'_>) -> Option<Iri> {
        let in_static =
            target.strip_prefix("@site/static/").or(target.strip_prefix("pathname:///"));
        match in_static {
            Some(inner) => context.file_below("static", inner),
            None => context.file_below("", target.strip_prefix("@site/")?),
        }
    }

    fn path(&self, page: &Page<'_>) -> Result<String, Diagnostic> {
        let docs = folder_at(&self.config, "docs.path", "docs");
        Ok(match path::below(page.path, &docs) {
            Some(inner) => self.doc_address(page, inner),
            None => self.post_address(page),
        })
    }

    fn own_path(&self, _: &Page<'_>) -> Result<Option<String>, Diagnostic> {
        Ok(None)
    }

    fn ignores(&self, file: &str) -> Option<String> {
        let (blog, inner) = self.blog_of(file)?;
        if blog.matches("include", inner) == Some(false) {
            return Some("the blog's `include` does not name it".into());
        }
        match blog.matches("exclude", inner) {
            Some(is_named) => is_named.then(|| "the blog's `exclude` names it".into()),
            None => inner
                .split('/')
                .any(|name| name.starts_with('_'))
                .then(|| "Docusaurus ignores names that start with `_`".into()),
        }
    }

    fn remark_on_link(&self, site: &Site, _: &Post) -> Option<Diagnostic> {
        computed_base(site, "baseUrl").filter(|_| self.computes_base)
    }

    fn complete(&self, _: &str, front: &mut Value) -> Result<(), Diagnostic> {
        alias(front, "updated", &["last_update.date"]);
        if let Some(name) = front.get("author").filter(|name| !name.is_map())
            && let Some(url) = front.first_of(&["author_url", "authorURL"])
        {
            let person = Value::map([("name", name.clone()), ("url", url.clone())]);
            front.set("author", Value { line: name.line, ..person });
        }
        Ok(())
    }
}
