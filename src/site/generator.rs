//! What a site asks of its generator. The answers are in `generators/`.

use std::collections::HashMap;

use super::{Checkout, Folder, Language, Page, Post, PostContext, Site};
use crate::atom::{Date, Iri};
use crate::data::Value;
use crate::data::date::Calendar;
use crate::diagnostic::Diagnostic;
use crate::markup::rewrite::Rewriter;
use crate::templates::locked::TemplateTags;

/// A generator that atomgen knows.
pub(crate) struct Preset {
    /// The value of the `preset` setting.
    pub name: &'static str,
    pub detect: fn(&Folder) -> bool,
    pub read: fn(&Folder, &mut Vec<Diagnostic>) -> Result<GeneratorSetup, Diagnostic>,
}

impl Preset {
    pub fn load(
        &self,
        folder: &Folder,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<GeneratorSetup, Diagnostic> {
        Ok(GeneratorSetup { name: self.name, ..(self.read)(folder, warnings)? })
    }
}

/// The program that reads a generator's Markdown, where it is not one for CommonMark.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum MarkdownParser {
    #[default]
    CommonMark,
    Kramdown,
    PythonMarkdown,
}

/// How a generator's Markdown differs from CommonMark with GitHub's extensions.
#[derive(Default)]
pub(crate) struct MarkdownFlavor {
    pub parser: MarkdownParser,
    /// Which tags can lock a passage.
    pub template_tags: TemplateTags,
    /// Whether codes such as `:tada:` become emoji.
    pub emoji: bool,
    /// The starts of the codes that stand for icons.
    pub icon_sets: &'static [&'static str],
    /// Whether `.md` files are read as MDX too.
    pub always_mdx: bool,
    /// Whether `https://example.org`, `www.example.org` and e-mail addresses in text become links.
    pub links_bare_addresses: bool,
    /// Whether the end of a line inside a paragraph is a line break.
    pub keeps_line_breaks: bool,
    /// What opens and closes TeX in every post, if the site's config turns it on.
    pub math_delimiters: Vec<(String, String)>,
    /// Whether the posts are notes of an Obsidian vault.
    pub is_vault: bool,
}

/// One site's generator, as its config sets it up. Folders are relative to the site.
pub(crate) struct GeneratorSetup {
    pub name: &'static str,
    pub rules: Box<dyn GeneratorRules>,
    pub config_file: Option<String>,
    /// The config as it stands, which templates may refer to.
    pub config: Value,
    /// What the config says, under atomgen's keys.
    pub settings: Value,
    /// The file of author data, and its map from keys to people.
    pub people: Option<(String, Value)>,
    /// The root of the pages, where a path such as `/about.md` starts.
    pub source: String,
    pub posts: Vec<String>,
    /// Whether the generator has a blog of its own, so that its other pages are not read as posts.
    pub declares_posts: bool,
    /// The folders whose files are published as they are. The feed belongs in the first.
    pub statics: Vec<String>,
    /// The folders that the generator writes.
    pub outputs: Vec<String>,
    /// The keys that say when a post appears and when it expires, where they are not its date.
    pub window: (&'static [&'static str], &'static [&'static str]),
    /// Further keys that hold categories.
    pub taxonomies: Vec<String>,
    /// The tags that the site shows by another name, each with that name.
    pub tag_labels: HashMap<String, String>,
    /// Whether the generator takes a title for HTML, so that a tag in it is not shown as text.
    pub has_html_titles: bool,
    /// Whether the generator puts the base URL's path before `/a.png` in a body.
    pub prefixes_root_urls: bool,
    /// Whether images beside a post get names that only the generator's bundler knows.
    pub hashes_assets: bool,
    /// A plugin that gives the site's images other names.
    pub image_plugin: Option<String>,
    /// The most characters of a post that the site's own feed shows in place of its content.
    pub summary_length: Option<usize>,
    /// The site's own text for the end of a teaser, beside the usual markers.
    pub excerpt_separator: Option<String>,
    pub markdown: MarkdownFlavor,
    /// Whether the site has no generator at all, so that its values were written for atomgen.
    pub is_plain: bool,
    /// The folder of posts that `init` suggests where `posts` is the whole site.
    pub usual_posts: &'static str,
    /// What cannot be read from the config and may have to be set by hand.
    pub by_hand: Option<&'static str>,
    /// How to keep the lock out of the built site, if the generator would copy it there.
    pub lock_remedy: Option<&'static str>,
}

impl GeneratorSetup {
    pub fn new(
        rules: impl GeneratorRules + 'static,
        config_file: Option<&str>,
        config: Value,
    ) -> Self {
        Self {
            name: "",
            rules: Box::new(rules),
            config_file: config_file.map(str::to_owned),
            config,
            settings: Value::default(),
            people: None,
            source: String::new(),
            posts: vec![String::new()],
            declares_posts: false,
            statics: vec![String::new()],
            outputs: Vec::new(),
            window: (&[], &[]),
            taxonomies: Vec::new(),
            tag_labels: HashMap::new(),
            has_html_titles: false,
            prefixes_root_urls: false,
            hashes_assets: false,
            image_plugin: None,
            summary_length: None,
            excerpt_separator: None,
            markdown: MarkdownFlavor::default(),
            is_plain: false,
            usual_posts: "posts",
            by_hand: None,
            lock_remedy: None,
        }
    }
}

/// How a generator treats files. Paths that are returned are plain text below the base URL.
pub(crate) trait GeneratorRules: Send + Sync {
    /// The page's address by the generator's own rule.
    fn path(&self, page: &Page<'_>) -> Result<String, Diagnostic>;

    /// The steps of a GitHub workflow that build the site, as YAML.
    fn workflow_steps(&self, checkout: &Checkout<'_>) -> String;

    /// The folder that those steps write, if the setup's `outputs` has none.
    fn workflow_output(&self, _checkout: &Checkout<'_>) -> Option<String> {
        None
    }

    /// Rewrites the generator's template syntax and its own Markdown extensions as CommonMark.
    fn translate(
        &self,
        _body: &mut Rewriter<'_, '_>,
        _context: &PostContext<'_>,
    ) -> Result<(), Diagnostic> {
        Ok(())
    }

    /// A link in the generator's own notation, given without its query and fragment.
    fn link_notation(&self, _target: &str, _context: &PostContext<'_>) -> Option<Iri> {
        None
    }

    /// The address that the front matter gives, which beats every rule.
    fn own_path(&self, page: &Page<'_>) -> Result<Option<String>, Diagnostic> {
        Ok(page.own(&["permalink"]))
    }

    /// `{slug}` in the settings.
    fn slug(&self, page: &Page<'_>) -> String {
        page.plain_slug()
    }

    /// What a post without a title is called.
    fn title_of(&self, slug: &str) -> String {
        crate::data::slug::as_title(slug)
    }

    /// Why the generator makes no post of this file, whatever the settings say.
    fn ignores(&self, _file: &str) -> Option<String> {
        None
    }

    /// Why this file is not among the posts, unless the `posts` setting names its folder.
    fn is_page(&self, _file: &str) -> Option<String> {
        None
    }

    /// Adds the config's defaults, and says the generator's own keys in atomgen's.
    fn complete(&self, _file: &str, _front: &mut Value) -> Result<(), Diagnostic> {
        Ok(())
    }

    /// Whether a date without an offset is in UTC, whatever the site's zone.
    fn reads_as_utc(&self, _date: &Value) -> bool {
        false
    }

    /// A date as it appears in addresses.
    fn clock(&self, date: Date, _calendar: &Calendar) -> Date {
        date
    }

    fn language(&self, _file: &str, _front: &Value) -> Option<Language> {
        None
    }

    /// What the build should say of the link that these rules have given a post.
    fn remark_on_link(&self, _site: &Site, _post: &Post) -> Option<Diagnostic> {
        None
    }

    /// The terms in the text of a key such as `tags`.
    fn terms<'a>(&self, _key: &str, text: &'a str) -> Vec<&'a str> {
        text.split(',').collect()
    }

    /// Where a file that a post names by a relative path is published: below the base URL if the
    /// answer starts with a slash, else relative to the post's link. None leaves the path as typed,
    /// for a generator that does not rewrite it.
    fn asset(&self, _site: &Site, _post: &Post, _file: &str) -> Option<String> {
        None
    }
}
