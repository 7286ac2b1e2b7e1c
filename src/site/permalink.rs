//! A page's address: its own, else by the `permalink` setting, else by its generator's rule.

use super::{Page, Post, Site};
use crate::atom::{Date, Iri, decode_path, scheme_of, without_dot_segments};
use crate::data::path;
use crate::data::pattern::{fill_braces, unknown_placeholder};
use crate::diagnostic::{Diagnostic, quoted};

/// What the placeholders of a pattern are filled from.
struct Placeholders<'a> {
    file: &'a str,
    date: Option<Date>,
    slug: &'a str,
    language: &'a str,
}

impl Site {
    /// `is_post` is false for another page, which the `permalink` setting does not speak of.
    pub(super) fn link(&self, page: &Page<'_>, is_post: bool) -> Result<Iri, Diagnostic> {
        let rules = &self.generator.rules;
        if let Some(own) = rules.own_path(page)? {
            return self.own_link(&own);
        }
        let path = match &self.settings.permalink {
            Some(pattern) if is_post => {
                let slug = &rules.slug(page);
                let values = Placeholders {
                    file: page.path,
                    date: page.date,
                    slug,
                    language: page.language,
                };
                fill_braces(pattern, |name| self.placeholder(name, &values))
                    .map_err(unknown_placeholder)?
            }
            _ => rules.path(page)?,
        };
        if path.starts_with("https://") || path.starts_with("http://") {
            return self.own_link(&path);
        }
        Ok(self.url(&path))
    }

    /// A link of the `permalink` setting with its query or its fragment as such, if it has one.
    /// [`Site::link`] escapes them as part of the path, and ids have been minted from that.
    pub(super) fn with_query(&self, link: &Iri) -> Option<Iri> {
        let pattern = self.settings.permalink.as_ref().filter(|_| self.built.is_none())?;
        let mut typed = link.to_string();
        for (mark, escape) in [("?", "%3F"), ("#", "%23")] {
            if pattern.contains(mark) {
                typed = typed.replacen(escape, mark, 1);
            }
        }
        typed.parse().ok().filter(|unescaped| unescaped != link)
    }

    /// The address of a path of plain text below the base URL.
    pub fn url(&self, path: &str) -> Iri {
        let mut tidy = String::from("/");
        tidy.extend(path.split_inclusive('/').filter(|piece| *piece != "/"));
        if tidy.contains("/.") {
            tidy = without_dot_segments(&tidy);
        }
        self.settings.base_url.with_path(&tidy)
    }

    /// What the author typed may hold escapes, a query or another host.
    fn own_link(&self, typed: &str) -> Result<Iri, Diagnostic> {
        let link = if scheme_of(typed).is_some_and(|scheme| scheme.starts_with("http")) {
            Iri::repaired(typed)
        } else {
            let (path, query) = typed.split_at(typed.find('?').unwrap_or(typed.len()));
            Iri::repaired(&format!("{}{query}", self.url(&decode_path(path))))
        };
        link.ok_or_else(|| {
            Diagnostic::error("bad-permalink", format!("{} is not an address", quoted(typed)))
                .with_help("write a path like `/news/`")
        })
    }

    /// A pattern of the settings for one post, with each value passed through `escape`.
    pub fn fill_for(
        &self,
        pattern: &str,
        post: &Post,
        escape: fn(&str) -> String,
    ) -> Result<String, Diagnostic> {
        let values = Placeholders {
            file: &post.path,
            date: Some(self.address_date(post.id_facts.date)),
            slug: &post.slug,
            language: &post.language.key,
        };
        let value = |name: &str| {
            let value = self.placeholder(name, &values)?;
            Some(if value.is_empty() { value } else { escape(&value) })
        };
        fill_braces(pattern, value).map_err(unknown_placeholder)
    }

    fn placeholder(&self, name: &str, values: &Placeholders<'_>) -> Option<String> {
        Some(match name {
            "year" => values.date?.format("%Y").to_string(),
            "month" => values.date?.format("%m").to_string(),
            "day" => values.date?.format("%d").to_string(),
            "slug" => values.slug.to_owned(),
            "dir" => path::composed(self.directory(values.file)),
            "section" => path::composed(self.section(values.file)),
            "lang" => values.language.to_owned(),
            _ => return None,
        })
    }

    /// A date as the generator writes it into addresses.
    pub fn address_date(&self, date: Date) -> Date {
        self.generator.rules.clock(date, &self.settings.calendar)
    }

    /// The folders that posts are looked for in.
    pub fn post_folders(&self) -> &[String] {
        self.settings.posts.as_deref().unwrap_or(&self.generator.posts)
    }

    /// Whether the generator tells posts from other pages, and takes this file for a post.
    pub fn is_declared_post(&self, file: &str) -> bool {
        self.generator.declares_posts || file.split('/').any(|name| name == "_posts")
    }

    /// A file's path below the innermost folder of posts that holds it.
    pub fn inner<'a>(&self, file: &'a str) -> Option<&'a str> {
        let below = self.post_folders().iter().filter_map(|folder| path::below(file, folder));
        below.min_by_key(|inner| inner.len())
    }

    /// The folders between that one and the post. An `index.md` is its folder.
    fn directory<'a>(&self, file: &'a str) -> &'a str {
        path::parent(path::as_page(self.inner(file).unwrap_or(file)))
    }

    /// The first of those folders, or else the folder of posts where `posts` names several.
    pub fn section<'a>(&self, file: &'a str) -> &'a str {
        let has_several = self.settings.posts.as_ref().is_some_and(|folders| folders.len() > 1);
        let name = if has_several {
            let inner = self.inner(file).unwrap_or(file);
            path::file_name(file[..file.len() - inner.len()].trim_end_matches('/'))
        } else {
            self.directory(file).split('/').next().unwrap_or_default()
        };
        name.trim_start_matches('_')
    }
}
