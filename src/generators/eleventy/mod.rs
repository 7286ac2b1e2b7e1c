//! Eleventy.

mod address;
mod cascade;
mod config;

use self::cascade::{Cascade, PERMALINK_RULE};
use crate::atom::{Date, Iri, decode_path};
use crate::data::date::Calendar;
use crate::data::literals::{Script, ScriptCall, is_computed};
use crate::data::{Value, path};
use crate::diagnostic::Diagnostic;
use crate::generators::config::{
    add_missing_base_path, computed_base, computed_key, dollar_math, folder_at, keep_out_of_feeds,
    read_script, set_limit, settings_from, unlist,
};
use crate::generators::liquid::LiquidDialect;
use crate::generators::workflow::build_step;
use crate::generators::workflow::node::{GeneratorCommand, Package};
use crate::markup::Warnings;
use crate::markup::rewrite::Rewriter;
use crate::site::{
    Checkout, Folder, GeneratorRules, GeneratorSetup, MarkdownFlavor, Page, Post, PostContext,
    Preset, Site, guess,
};
use crate::templates::call::Call;
use crate::templates::embeds;
use crate::templates::liquid::{InCode, Syntax};

const CONFIGS: [&str; 5] = [
    ".eleventy.js",
    "eleventy.config.js",
    "eleventy.config.mjs",
    "eleventy.config.cjs",
    ".eleventy.cjs",
];

const BY_HAND: &str = "\
    Eleventy's config is a program, of which only plain strings are read. Set `posts` to the \
    folder of the blog, and `permalink` if a script computes it.";

pub(super) const PRESET: Preset =
    Preset { name: "eleventy", detect: |folder| folder.find(&CONFIGS).is_some(), read };

const LIQUID: LiquidDialect = LiquidDialect {
    syntax: Syntax { in_code: InCode::Raw, keeps_words: false, has_variables_as_arguments: true },
    site_is_config: false,
    has_bare_variables: true,
    tag,
};

fn tag(call: &Call<'_>, _: &PostContext<'_>, _: &mut Warnings<'_>) -> Option<String> {
    match call.name {
        "highlight" => Some(embeds::code_block(call.inner.as_deref()?, call.get(&["0"]))),
        _ => None,
    }
}

struct Eleventy {
    input: String,
    ignored: Vec<String>,
    cascade: Cascade,
    /// The collection that the feed plugin is given.
    feed_collection: Option<String>,
    computes_base: bool,
    /// Whether a plugin turns paths from the input folder into addresses.
    links_input_paths: bool,
}

fn read(folder: &Folder, warnings: &mut Vec<Diagnostic>) -> Result<GeneratorSetup, Diagnostic> {
    let name = folder.find(&CONFIGS);
    let script = read_script(folder, name, warnings)?;
    let mut config = script.values();
    for key in computed_keys(&script) {
        warnings.push(computed_key(key).in_file(&folder.path(name.unwrap_or_default())));
    }
    let input = config.first_of(&["dir.input", "setInputDirectory"]).and_then(Value::text);
    let input = path::join("", input.unwrap_or_default());
    let named = |key: &str, setter: &str| config.first_of(&[key, setter]).and_then(Value::text);
    let inside = |name: Option<&str>, default: &str| path::join(&input, name.unwrap_or(default));
    let data_folder = inside(named("dir.data", "setDataDirectory"), "_data");
    let includes = named("dir.includes", "setIncludesDirectory");
    let includes_folder = inside(includes, "_includes");
    let layouts = inside(named("dir.layouts", "setLayoutsDirectory").or(includes), "_includes");
    config::inherit_site_data(folder, &data_folder, &mut config)?;
    let mut settings = settings_from(&config, config::SETTING_KEYS);
    add_missing_base_path(&mut settings, config.text_at("pathPrefix"));
    set_limit(&mut settings, config.at("collection.limit"));
    let cascade = Cascade::read(folder, &script, &input, &data_folder, &layouts);
    let mut ignored = config::ignore_patterns(folder, &script, &input, warnings);
    ignored.extend([data_folder, includes_folder, layouts].into_iter().filter(|own| *own != input));
    let rules = Eleventy {
        input: input.clone(),
        ignored,
        cascade,
        feed_collection: config.text_at("collection.name").map(str::to_owned),
        computes_base: script.computes("pathPrefix"),
        links_input_paths: script.mentions("InputPathToUrlTransformPlugin"),
    };
    let image_plugin = "eleventyImageTransformPlugin";
    let output = folder_at(&config, "dir.output", "_site");
    Ok(GeneratorSetup {
        settings,
        posts: vec![input.clone()],
        // Eleventy copies no file that its config does not list, so the feed goes into the built
        // site.
        statics: vec![output.clone(), "public".into(), input.clone()],
        source: input,
        outputs: vec![output],
        by_hand: Some(BY_HAND),
        image_plugin: script.mentions(image_plugin).then(|| image_plugin.to_owned()),
        markdown: markdown(&script),
        ..GeneratorSetup::new(rules, name, config)
    })
}

/// What the config computes of the things that decide which files are pages.
fn computed_keys(script: &Script) -> Vec<&'static str> {
    let mut keys = Vec::new();
    let has_computed_argument = |call: &ScriptCall| call.arguments.iter().any(is_computed);
    if script.computes("dir.input")
        || script.calls("setInputDirectory").iter().any(has_computed_argument)
    {
        keys.push("dir.input");
    }
    if config::has_deciding_preprocessor(script) {
        keys.push("addPreprocessor");
    }
    keys
}

fn markdown(script: &Script) -> MarkdownFlavor {
    let is_on = |key: &str| script.properties(key).iter().any(|value| value.flag() == Some(true));
    let math_plugins = ["markdown-it-katex", "markdown-it-mathjax", "markdown-it-texmath"];
    MarkdownFlavor {
        emoji: true,
        links_bare_addresses: is_on("linkify"),
        keeps_line_breaks: is_on("breaks"),
        math_delimiters: dollar_math(math_plugins.iter().any(|name| script.mentions(name))),
        ..MarkdownFlavor::default()
    }
}

impl Eleventy {
    /// A page may stay out of all collections, or out of those that it names.
    fn is_unlisted(&self, front: &Value) -> bool {
        let lists = front.items_at(cascade::UNLISTED).iter().filter_map(Value::text);
        let mut names = lists.flat_map(|list| list.split(','));
        front.flag_at(cascade::UNLISTED) == Some(true)
            || names.any(|name| Some(name) == self.feed_collection.as_deref())
    }
}

impl GeneratorRules for Eleventy {
    fn workflow_steps(&self, checkout: &Checkout<'_>) -> String {
        let package = Package::read(checkout);
        // Without a package.json, only the package's full name finds the program.
        let direct = if checkout.site.has("package.json") { "eleventy" } else { "@11ty/eleventy" };
        let flags = &["--pathprefix \"$PAGES_PATH/\""];
        let command = GeneratorCommand { words: "eleventy", direct, flags };
        package.install_steps(checkout) + &build_step(&package.build_script("build", &command), &[])
    }

    fn translate(
        &self,
        body: &mut Rewriter<'_, '_>,
        context: &PostContext<'_>,
    ) -> Result<(), Diagnostic> {
        let configured = context.site.generator.config.get("markdownTemplateEngine");
        let engine = context.post.front.get("templateEngineOverride").or(configured);
        if matches!(engine.and_then(Value::text), Some("md" | "false")) {
            return Ok(());
        }
        body.apply(|text, warnings| LIQUID.expand(text, context, warnings))
    }

    fn path(&self, page: &Page<'_>) -> Result<String, Diagnostic> {
        self.address(page)
    }

    fn own_path(&self, page: &Page<'_>) -> Result<Option<String>, Diagnostic> {
        let own = page.own(&["permalink"]);
        own.map(|own| self.by_rule(page).map_or_else(|| self.fill(&own, page), Ok)).transpose()
    }

    fn link_notation(&self, target: &str, context: &PostContext<'_>) -> Option<Iri> {
        if !self.links_input_paths || target.starts_with('.') || !path::is_markdown(target) {
            return None;
        }
        let target = decode_path(target);
        let mut files =
            [&self.input, ""].into_iter().filter_map(|root| path::follow(root, &target));
        let file = files.find(|file| context.site.folder.is_file(file))?;
        let is_held = context.catalog.post(&file).is_some_and(|post| post.held.is_some());
        if is_held { None } else { context.page(&file) }
    }

    fn remark_on_link(&self, site: &Site, post: &Post) -> Option<Diagnostic> {
        let page = Page {
            path: &post.path,
            inner: &post.path,
            front: &post.front,
            title: &post.title,
            heading: None,
            date: Some(post.published),
            language: "",
        };
        if post.front.get(PERMALINK_RULE).is_some() && self.by_rule(&page).is_none() {
            return Some(guess("the site computes `permalink`, so the links are a guess"));
        }
        if cascade::computes_listing(&post.front) {
            return Some(computed_key(cascade::UNLISTED));
        }
        computed_base(site, "pathPrefix").filter(|_| self.computes_base)
    }

    fn ignores(&self, file: &str) -> Option<String> {
        self.ignored
            .iter()
            .any(|pattern| path::covers(pattern, file))
            .then(|| "Eleventy ignores it".into())
    }

    fn complete(&self, file: &str, front: &mut Value) -> Result<(), Diagnostic> {
        self.cascade.apply(file, front)?;
        let permalink = front.first_of(&[PERMALINK_RULE, "permalink"]);
        if permalink.and_then(Value::flag) == Some(false) {
            keep_out_of_feeds(front);
        } else if self.is_unlisted(front) {
            unlist(front);
        }
        Ok(())
    }

    fn clock(&self, date: Date, _: &Calendar) -> Date {
        Calendar::UTC.in_zone(date)
    }

    /// A file that is copied through keeps its place below the input.
    fn asset(&self, site: &Site, post: &Post, file: &str) -> Option<String> {
        let is_own = path::below(file, path::parent(&post.path)).is_some()
            && path::as_page(&post.path) == path::parent(&post.path);
        let inner = path::below(file, &self.input)?;
        (!is_own && site.folder.is_file(file)).then(|| format!("/{inner}"))
    }
}
