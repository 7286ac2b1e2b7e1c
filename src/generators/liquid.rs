//! What a site gives to Liquid, which several generators use: its variables, filters and includes.

use std::collections::HashMap;

use super::config::with_data_extensions;
use super::slugify::{slugify, slugify_pretty};
use crate::atom::{Iri, format_date, scheme_of};
use crate::data::date::strftime;
use crate::data::{Kind, Value, path};
use crate::markup::Warnings;
use crate::markup::rewrite::{Rewritten, has};
use crate::site::{Folder, PostContext};
use crate::templates::call::{Call, Patterns};
use crate::templates::liquid::{self, Environment, InCode, Included, Syntax, descend};

/// What only a build of the site knows, so that no branch can be chosen by it.
const NEEDS_BUILD: [&str; 7] = [
    "site.posts",
    "site.pages",
    "site.tags",
    "site.categories",
    "site.time",
    "page.next",
    "page.previous",
];

/// How many folders deep a data file is looked for.
const DATA_DEPTH: usize = 8;

/// One generator's use of Liquid.
pub(super) struct LiquidDialect {
    pub syntax: Syntax,
    /// Whether `site.KEY` is a key of the config, and not of a data file named `site`.
    pub site_is_config: bool,
    /// Whether front matter, config and data files are variables without `page.` or `site.`.
    pub has_bare_variables: bool,
    /// The generator's own tags.
    pub tag: fn(&Call<'_>, &PostContext<'_>, &mut Warnings<'_>) -> Option<String>,
}

/// For a site with no template language that is known, where a plugin may still expand tags.
pub(super) const STRAY: LiquidDialect = LiquidDialect {
    syntax: Syntax {
        in_code: InCode::NothingAtAll,
        keeps_words: true,
        has_variables_as_arguments: false,
    },
    site_is_config: true,
    has_bare_variables: false,
    tag: |_, _, _| None,
};

impl LiquidDialect {
    pub fn expand(
        &self,
        text: &str,
        context: &PostContext<'_>,
        warnings: &mut Warnings<'_>,
    ) -> Rewritten {
        let mut environment = SiteEnvironment { dialect: self, context, data: HashMap::new() };
        let Some(expanded) = liquid::expand(text, self.syntax, &mut environment, warnings)? else {
            return Ok(None);
        };
        let base = context.site.settings.base_url.after_origin().trim_end_matches('/');
        if !base.is_empty() && doubles_base_path(text) {
            return Ok(Some(expanded.replace(&format!("{base}{base}/"), &format!("{base}/"))));
        }
        Ok(Some(expanded))
    }
}

/// Posts for Jekyll 3 put the base path before `link` and `post_url`, which now bring their own.
/// So does `site.url` where no config parts it from `baseurl`.
fn doubles_base_path(text: &str) -> bool {
    let habits = ["baseurl }}{%", "baseurl}}{%", "url }}{{ site.baseurl", "url}}{{site.baseurl"];
    habits.iter().any(|habit| has(text, habit))
}

struct SiteEnvironment<'a> {
    dialect: &'a LiquidDialect,
    context: &'a PostContext<'a>,
    /// The data files that have been looked for, by their path without extension.
    data: HashMap<String, Value>,
}

impl SiteEnvironment<'_> {
    fn site_variable(&mut self, keys: &[&str]) -> Option<Value> {
        let site = self.context.site;
        let config = &site.generator.config;
        let base = &site.settings.base_url;
        let whole = base.as_str().trim_end_matches('/');
        let has_base_path = config.get("baseurl").is_some();
        let text = match keys {
            ["site" | "config", "url"] if has_base_path => base.origin(),
            // Without a `baseurl`, a sub-path is part of `url`.
            ["site" | "config", "url" | "base_url" | "site_url"] | ["site", "github", "url"] => {
                whole
            }
            ["site", "baseurl"] if !has_base_path && config.get("url").is_some() => "",
            ["site", "baseurl"] => base.after_origin().trim_end_matches('/'),
            ["site", "title"] if config.get("title").is_none() => {
                let (title, _) = site.settings.layers.find(&["title"])?;
                title.text()?
            }
            ["site", "data", rest @ ..] => {
                return self.data(config.text_at("data_dir").unwrap_or("_data"), rest);
            }
            [_, rest @ ..] if self.dialect.site_is_config => return descend(config, rest),
            _ => return self.bare_variable(keys),
        };
        Some(Value::string(text))
    }

    fn page_variable(&self, keys: &[&str]) -> Option<Value> {
        let PostContext { site, post, .. } = self.context;
        let text = match keys {
            ["url"] => {
                let base = site.settings.base_url.as_str().trim_end_matches('/');
                post.link.as_str().strip_prefix(base).unwrap_or(post.link.as_str())
            }
            ["title"] => &post.title,
            ["slug" | "fileSlug"] => &post.slug,
            ["path"] => &post.path,
            ["date"] => &format_date(site.address_date(post.published)),
            _ => return descend(&post.front, keys),
        };
        Some(Value::string(text))
    }

    fn bare_variable(&mut self, keys: &[&str]) -> Option<Value> {
        if !self.dialect.has_bare_variables {
            return None;
        }
        let config = &self.context.site.generator.config;
        descend(&self.context.post.front, keys)
            .or_else(|| descend(config, keys))
            .or_else(|| self.data(config.text_at("dir.data").unwrap_or("_data"), keys))
    }

    /// The keys name folders, then a file, then values in it.
    fn data(&mut self, folder: &str, keys: &[&str]) -> Option<Value> {
        let site = self.context.site;
        let mut stem = path::join(&site.generator.source, folder);
        for (index, key) in keys.iter().enumerate().take(DATA_DEPTH) {
            stem = path::follow(&stem, key)?;
            let value = self
                .data
                .entry(stem.clone())
                .or_insert_with(|| read_data_file(&site.folder, &stem));
            if value.kind != Kind::Null {
                return descend(value, &keys[index + 1..]);
            }
        }
        None
    }
}

/// Null if there is no such file, or if it cannot be read.
fn read_data_file(folder: &Folder, stem: &str) -> Value {
    let names = with_data_extensions(stem);
    let Some(file) = names.iter().find(|file| folder.has(file)) else { return Value::default() };
    folder.data(file, &mut Vec::new()).unwrap_or_default()
}

impl Environment for SiteEnvironment<'_> {
    fn variable(&mut self, keys: &[&str]) -> Option<Value> {
        match keys {
            ["site" | "config", ..] => self.site_variable(keys),
            ["page", rest @ ..] => self.page_variable(rest),
            ["jekyll", "environment"] => Some(Value::string("production")),
            _ => self.bare_variable(keys),
        }
    }

    fn data_lookups(&self) -> usize {
        self.data.len()
    }

    fn needs_build(&self, expression: &str) -> bool {
        NEEDS_BUILD.iter().any(|variable| expression.contains(variable))
    }

    fn filter(&self, name: &str, input: &str, argument: &str) -> Option<String> {
        let settings = &self.context.site.settings;
        let date = |format: &str| strftime(settings.calendar.parse(input).ok()?, format);
        let url =
            || Iri::repaired(&format!("{}{}", settings.base_url, input.trim_start_matches('/')));
        match name {
            "relative_url" | "absolute_url" | "url" | "htmlBaseUrl"
                if scheme_of(input).is_some() =>
            {
                Some(input.to_owned())
            }
            "relative_url" | "url" | "htmlBaseUrl" => Some(url()?.after_origin().to_owned()),
            "absolute_url" => Some(url()?.into()),
            "slugify" if argument == "pretty" => Some(slugify_pretty(input).to_lowercase()),
            "slugify" => Some(slugify(input).to_lowercase()),
            "date" => date(argument),
            "date_to_string" => date("%d %b %Y"),
            "date_to_long_string" => date("%d %B %Y"),
            "date_to_xmlschema" => date("%Y-%m-%dT%H:%M:%S%:z"),
            _ => None,
        }
    }

    fn tag(&self, call: &Call<'_>, warnings: &mut Warnings<'_>) -> Option<String> {
        (self.dialect.tag)(call, self.context, warnings)
    }

    fn include(&self, name: &str, is_relative: bool) -> Included {
        let PostContext { site, post, .. } = self.context;
        let configured = site.generator.config.first_of(&["includes_dir", "dir.includes"]);
        let includes = configured.and_then(Value::text).unwrap_or("_includes");
        let includes = path::join(&site.generator.source, includes);
        let folder = if is_relative { path::parent(&post.path) } else { &includes };
        let Some(file) = path::follow(folder, name) else {
            return Included::Refused("it leads out of the site".into());
        };
        if !site.folder.has(&file) {
            return Included::Missing;
        }
        match site.folder.text(&file, &mut Vec::new()) {
            Ok(text) => Included::Text(text),
            Err(fault) => Included::Refused(fault.message().to_owned()),
        }
    }

    fn patterns(&self) -> &Patterns {
        &self.context.site.settings.shortcodes
    }
}
