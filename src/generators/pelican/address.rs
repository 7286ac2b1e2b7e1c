//! The address that Pelican gives a page.

use unicode_normalization::UnicodeNormalization;

use super::substitutions::Substitutions;
use super::{Pelican, split_list};
use crate::data::pattern::{fill_braces, unknown_placeholder};
use crate::data::{Value, path, slug};
use crate::diagnostic::Diagnostic;
use crate::site::{GeneratorRules, Page};

impl Pelican {
    pub(super) fn address(&self, page: &Page<'_>) -> Result<String, Diagnostic> {
        let language = page.front.text_at("lang").unwrap_or(self.default_language());
        let pattern = self.url_pattern(page.path, language);
        fill_braces(pattern, |field| self.placeholder(field, page, language))
            .map_err(unknown_placeholder)
    }

    pub(super) fn slugify(&self, text: &str) -> String {
        slugify(text, &self.config, &self.substitutions)
    }

    fn url_pattern(&self, file: &str, language: &str) -> &str {
        let is_translation = !language.eq_ignore_ascii_case(self.default_language());
        let is_page = self.is_in_pages(file);
        let (key, default) = if is_page && is_translation {
            ("PAGE_LANG_URL", "pages/{slug}-{lang}.html")
        } else if is_page {
            ("PAGE_URL", "pages/{slug}.html")
        } else if is_translation {
            ("ARTICLE_LANG_URL", "{slug}-{lang}.html")
        } else {
            ("ARTICLE_URL", "{slug}.html")
        };
        self.config.text_at(key).unwrap_or(default)
    }

    /// The value of a field such as `slug` or `date:%Y`.
    fn placeholder(&self, field: &str, page: &Page<'_>, language: &str) -> Option<String> {
        let (name, format) = field.split_once(':').unwrap_or((field, ""));
        match name {
            "slug" => Some(self.slug(page)),
            "date" => page.format_date(format),
            "lang" => Some(language.to_owned()),
            "category" => Some(self.slugify(self.category(page))),
            "author" => {
                let own = page.front.first_of(&["author", "authors"]);
                let names = own.or(self.config.get("AUTHOR"))?.text()?;
                Some(self.slugify(split_list(names).first()?))
            }
            key => page.front.text_at(key).map(str::to_owned),
        }
    }

    fn category<'a>(&'a self, page: &Page<'a>) -> &'a str {
        page.front.text_at("category").unwrap_or("misc")
    }

    /// The category of a file that names none: its folder, or else the site's own default.
    pub(super) fn default_category<'a>(&'a self, file: &'a str) -> Option<&'a str> {
        let inner = path::below(file, &self.content).unwrap_or_default();
        let folder = path::file_name(path::parent(inner));
        if !folder.is_empty() && self.config.flag_at("USE_FOLDER_AS_CATEGORY") != Some(false) {
            return Some(folder);
        }
        self.config.text_at("DEFAULT_CATEGORY")
    }
}

/// Pelican's slug with its default settings.
pub(super) fn default_slug(text: &str) -> String {
    slugify(text, &Value::default(), &Substitutions::Default)
}

fn slugify(text: &str, config: &Value, substitutions: &Substitutions) -> String {
    let text: String = text.replace("&amp;", "&").nfkc().collect();
    let untagged = slug::untagged(&text);
    let is_emoji = |c: char| emojis::get(c.encode_utf8(&mut [0; 4])).is_some();
    let text = if config.flag_at("SLUGIFY_USE_UNICODE") == Some(true) {
        untagged
    } else {
        untagged.split(is_emoji).map(deunicode::deunicode).collect()
    };
    let slug = substitutions.apply(&text);
    if config.flag_at("SLUGIFY_PRESERVE_CASE") == Some(true) { slug } else { slug.to_lowercase() }
}
