//! One file as a post: its title, link, language and id, and whether it is published.

use std::borrow::Cow;
use std::sync::Mutex;

use super::own_ids::{own_guid, own_id};
use super::post::{IdFacts, PostFile};
use super::settings::values;
use super::withheld::Withheld;
use super::{
    Language, MissingDate, Page, Post, PublishRules, Reason, Site, SourceFormat, title, withheld,
};
use crate::atom::{Date, Iri};
use crate::data::date::without_date_prefix;
use crate::data::front_matter::{self, FrontMatter};
use crate::data::{NULL, Value, path, slug};
use crate::diagnostic::{Diagnostic, line_at, quoted};

/// Why a file gives no post.
pub(super) enum NoPost {
    Skipped(Reason),
    Broken(Diagnostic),
    /// It has no date that can be read, though the site may publish it.
    Unsure(Diagnostic),
}

impl NoPost {
    pub fn fault(&self) -> Option<&Diagnostic> {
        match self {
            Self::Skipped(_) => None,
            Self::Broken(fault) | Self::Unsure(fault) => Some(fault),
        }
    }
}

/// What a reading of a post is for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ReadingMode {
    Usual,
    /// A feed will surely hold the post, so its body is kept.
    KeepingBody,
    /// The post's page will be asked for the date that the file lacks.
    WithoutDate,
}

impl From<Diagnostic> for NoPost {
    fn from(fault: Diagnostic) -> Self {
        Self::Broken(fault)
    }
}

impl Site {
    pub(super) fn read_post(
        &self,
        file: &str,
        rules: &PublishRules,
        mode: ReadingMode,
    ) -> Result<Post, NoPost> {
        let mut warnings = Vec::new();
        let text = self.folder.post_text(file, &mut warnings)?;
        let mut post = match self.parse_post(file, &text, rules, mode, &mut warnings) {
            Err(NoPost::Broken(fault)) => {
                return Err(fault.in_file(&self.folder.path(file)).into());
            }
            outcome => outcome?,
        };
        for warning in warnings {
            // A message shows the line that it names.
            let warning = if post.is_locked { warning.at_line(0) } else { warning };
            post.warnings.push(warning.in_file(&self.folder.path(file)));
        }
        Ok(post)
    }

    fn parse_post(
        &self,
        file: &str,
        text: &str,
        rules: &PublishRules,
        mode: ReadingMode,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Post, NoPost> {
        let format = SourceFormat::of(file).unwrap_or(SourceFormat::Markdown);
        let FrontMatter { values: mut front, body: own_body, is_loose } =
            self.header(format, text, warnings)?;
        let body = &*own_body;
        let body_start = text.len() - body.len();
        if format == SourceFormat::Html && body_start == 0 {
            return Err(NoPost::Skipped(Reason::NotAPost("it has no front matter".into())));
        }
        self.generator.rules.complete(file, &mut front)?;
        let Withheld { reason: withheld, lock } = withheld::read(&front, rules);
        let is_locked = lock.is_some();
        warnings.extend(lock);
        // A file that is withheld may be unfinished, so its faults are none.
        let unless_withheld =
            |otherwise: NoPost| withheld.clone().map_or(otherwise, NoPost::Skipped);

        let dated = match self.published(file, &front) {
            Ok(Some(date)) => Ok(date),
            Ok(None) => {
                let remark = self.date_in_words(&front).map(NoPost::Unsure);
                Err(remark.unwrap_or(NoPost::Skipped(Reason::Undated)))
            }
            Err(fault) => Err(fault.into()),
        };
        let (date, missing_date) = match dated {
            Ok(date) => (Some(date), None),
            Err(why) if mode == ReadingMode::WithoutDate && withheld.is_none() => {
                let fault = why.fault().cloned();
                (None, Some(fault.map_or(MissingDate::NotGiven, MissingDate::Unreadable)))
            }
            Err(why) => return Err(unless_withheld(why)),
        };
        let published = date.unwrap_or_default();
        let revised = if withheld.is_none() { self.revised(&front, warnings)? } else { None };
        let language = self.language(file, &front, warnings)?;
        let given_title = self.given_title(file, &mut front, body, warnings)?;
        let page_title = given_title.as_deref().map_or_else(|| named_title(file).into(), Cow::from);
        let mut page = self.page(file, &front, &page_title, date, &language.key);
        if front.get("title").is_none() {
            page.heading =
                body.trim_start().lines().next().and_then(|line| line.strip_prefix("# "));
        }
        let link = match self.link(&page, true) {
            Ok(link) => link,
            // The page will give the link, so any guess will do.
            Err(_) if self.built.is_some() => self.url(&format!("{}/", path::as_page(page.inner))),
            Err(fault) => {
                let line = front.first_of(&["permalink", "url", "path"]).map_or(1, |key| key.line);
                return Err(unless_withheld(fault.at_line(line).into()));
            }
        };
        let slug = self.generator.rules.slug(&page);

        // The heading of a locked post is part of its text.
        let given_title = given_title.filter(|_| !is_locked || front.get("title").is_some());
        // A heading may be a template for the generator to fill in.
        let has_own_title = given_title
            .as_ref()
            .is_some_and(|title| front.get("title").is_some() || !title.contains("{{"))
            && !title::is_declined(&front);
        let title = match given_title {
            _ if title::is_declined(&front) => String::new(),
            Some(title) => title,
            None => self.stand_in_title(&slug, named_title(file), warnings),
        };
        let held = match withheld {
            Some(reason) => Some(reason),
            None if missing_date.is_some() => Some(Reason::Undated),
            None => self.untimely(&front, published, rules)?,
        };
        if let Some(revised) = revised.filter(|_| missing_date.is_none()) {
            warnings.extend(super::dates::future_update(&front, revised, published, rules));
        }
        let id = match own_id(&front, &self.settings.ignored_id_keys) {
            Err(fault) if !self.generator.is_plain => {
                warnings.push(fault.left_out());
                None
            }
            outcome => outcome?,
        };
        // A post has had its path's date, and an id of that day, before such a header was read.
        let in_path = is_loose.then(|| self.date_in_path(file, &NULL).ok()?).flatten();
        let id_date = in_path.unwrap_or(published);
        let mut post = Post {
            path: file.to_owned(),
            id,
            guid: own_guid(&front, &self.settings.ignored_id_keys),
            id_facts: IdFacts { date: id_date, title: None, link: None },
            front,
            title,
            has_own_title,
            slug,
            published,
            missing_date,
            revised,
            link,
            language,
            held,
            is_locked,
            has_loose_header: is_loose,
            digest: xxhash_rust::xxh3::xxh3_64(body.trim().as_bytes()),
            warnings: Vec::new(),
            page: None,
            file: Some(PostFile {
                length: text.len(),
                body_start,
                body_line: line_at(text, body_start),
                body: Mutex::new((mode == ReadingMode::KeepingBody).then(|| own_body.into_owned())),
            }),
        };
        if let Some(link) = self.with_query(&post.link) {
            post.id_facts.link = Some(std::mem::replace(&mut post.link, link));
        }
        if self.generator.has_html_titles
            && let Some(shown) = title::without_html(&post.title)
        {
            post.retitle(shown);
        }
        Ok(post)
    }

    fn given_title(
        &self,
        file: &str,
        front: &mut Value,
        body: &str,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Option<String>, Diagnostic> {
        match title::given(front, body) {
            Err(fault) if !self.generator.is_plain => {
                warnings.push(fault.left_out());
                front.set("title", Value::default());
                title::given(front, body)
            }
            // A title in the front matter is shown as it is typed.
            Ok(Some(mut title)) if front.get("title").is_none() => {
                self.cut_hidden(file, &mut title);
                Ok(Some(title.trim().to_owned()))
            }
            outcome => outcome,
        }
    }

    fn stand_in_title(&self, slug: &str, named: String, warnings: &mut Vec<Diagnostic>) -> String {
        let from_slug = self.generator.rules.title_of(path::file_name(slug));
        let title = [from_slug, named].into_iter().find(|title| !title.is_empty());
        let title = title.unwrap_or_else(|| "Untitled".into());
        let message = format!("this post has no title, so it is called {}", quoted(&title));
        let warning = Diagnostic::warning("missing-title", message)
            .at_line(1)
            .with_help("add `title` to the front matter, or start with a `# heading`");
        warnings.push(warning);
        title
    }

    fn page<'a>(
        &self,
        file: &'a str,
        front: &'a Value,
        title: &'a str,
        date: Option<Date>,
        language: &'a str,
    ) -> Page<'a> {
        let inner = self.inner(file).unwrap_or(file);
        let date = date.map(|date| self.address_date(date));
        Page { path: file, inner, front, title, heading: None, date, language }
    }

    /// The address of a file that is not in the catalog. It need not exist.
    pub(super) fn link_of_page(&self, file: &str) -> Option<Iri> {
        let ignored = &mut Vec::new();
        let text = self.folder.text(file, ignored).unwrap_or_default();
        let FrontMatter { values: mut front, body, .. } =
            front_matter::read(&text, ignored).ok()?;
        self.generator.rules.complete(file, &mut front).ok()?;
        let date = self.published(file, &front).ok()?;
        let given_title = title::given(&front, &body).ok()?;
        let title = given_title.as_deref().unwrap_or(path::file_name(path::as_page(file)));
        let language = self.language(file, &front, ignored).ok()?;
        let page = self.page(file, &front, title, date, &language.key);
        let may_be_post = date.is_some() && self.inner(file).is_some();
        if may_be_post && let Ok(link) = self.link(&page, true) {
            return Some(link);
        }
        self.link(&page, false).ok()
    }

    fn language(
        &self,
        file: &str,
        front: &Value,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Language, Diagnostic> {
        let mut language = self.generator.rules.language(file, front).unwrap_or_default();
        if !language.is_other {
            language.tag = self.settings.language.clone().or(language.tag);
        }
        if let Some(value) = front.get("lang") {
            match values::language(value) {
                Ok(tag) => language.tag = Some(tag),
                Err(fault) if self.generator.is_plain => return Err(fault.at_line(value.line)),
                Err(fault) => warnings.push(fault.at_line(value.line).left_out()),
            }
        }
        if language.key.is_empty()
            && let Some(tag) = &language.tag
        {
            language.key = tag.to_string();
        }
        Ok(language)
    }
}

fn named_title(file: &str) -> String {
    slug::as_title(without_date_prefix(path::file_name(path::as_page(file))))
}
