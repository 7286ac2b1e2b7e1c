//! A post: what its file says of it, and where its text is.

use std::sync::{Mutex, PoisonError};

use super::settings::Order;
use super::{Reason, Site};
use crate::atom::{Date, Id, Iri, LanguageTag, scheme_of};
use crate::data::date::without_date_prefix;
use crate::data::{Value, path};
use crate::diagnostic::Diagnostic;
use crate::pages::{Article, DroppedPart};

/// Where the usual themes look for a post's image.
const COVER_KEYS: [&str; 13] = [
    "image",
    "cover",
    "coverImage",
    "cover_image",
    "heroImage",
    "featured_image",
    "featuredImage",
    "feature_image",
    "featureImage",
    "thumbnail",
    "images",
    "banner",
    "header",
];

pub(crate) struct Post {
    /// Relative to the site. For a post that has no source, it is its page's in the built site.
    pub path: String,
    pub front: Value,
    /// As written, which is plain text unless the front matter gives it a type.
    pub title: String,
    /// Whether the author gave the title, so that it is neither empty nor made from a name.
    pub has_own_title: bool,
    pub slug: String,
    pub published: Date,
    /// With `--built`, why the source gives no date, so that the page has to.
    pub missing_date: Option<MissingDate>,
    /// Only if the author or the history says so.
    pub revised: Option<Date>,
    pub link: Iri,
    pub language: Language,
    /// The id that the front matter gives, with its line number.
    pub id: Option<(Id, u32)>,
    /// The same for a `guid` that cannot be an Atom id, and is for RSS and JSON Feed alone.
    pub guid: Option<(String, u32)>,
    pub id_facts: IdFacts,
    /// Why it is not published now.
    pub held: Option<Reason>,
    /// Whether the site asks for a password before it shows the body.
    pub is_locked: bool,
    /// Whether its header is a notebook's, or has been read line by line.
    pub(super) has_loose_header: bool,
    /// A hash of the body.
    pub digest: u64,
    /// What reading it found. They are shown if a feed holds the post.
    pub warnings: Vec<Diagnostic>,
    /// With `--built`, if the build needs it.
    pub page: Option<Box<PostPage>>,
    /// None for a post that has no source.
    pub(super) file: Option<PostFile>,
}

impl Post {
    /// A post that has a page and no source, as far as every such page tells.
    pub fn of_page(site: &Site, file: &str, link: Iri, title: String, published: Date) -> Self {
        let tag = site.settings.language.clone();
        let key = tag.as_ref().map(LanguageTag::to_string).unwrap_or_default();
        Self {
            path: file.to_owned(),
            front: Value::map([]),
            title,
            has_own_title: true,
            slug: without_date_prefix(path::file_name(path::as_page(file))).to_owned(),
            published,
            missing_date: None,
            revised: None,
            link,
            language: Language { key, tag, ..Language::default() },
            id: None,
            guid: None,
            id_facts: IdFacts { date: published, title: None, link: None },
            held: None,
            is_locked: false,
            has_loose_header: false,
            digest: 0,
            warnings: Vec::new(),
            page: None,
            file: None,
        }
    }

    pub fn has_source(&self) -> bool {
        self.file.is_some()
    }

    pub fn updated(&self) -> Date {
        self.revised.map_or(self.published, |revised| revised.max(self.published))
    }

    /// The date that places it in a feed of this order.
    pub fn date_for(&self, order: Order) -> Date {
        match order {
            Order::Published => self.published,
            Order::Updated => self.updated(),
        }
    }

    /// The id and the guid that its front matter gives.
    pub fn own_ids(&self) -> impl Iterator<Item = &str> {
        let id = self.id.iter().map(|(id, _)| id.as_str());
        id.chain(self.guid.iter().map(|(guid, _)| guid.as_str()))
    }

    pub fn is_undated_in_source(&self) -> bool {
        matches!(self.missing_date, Some(MissingDate::NotGiven))
    }

    /// Whether its title is only made from its name.
    pub fn lacks_title(&self) -> bool {
        !self.has_own_title && !self.title.is_empty()
    }

    /// Whether the front matter turns the cover off, as `image: false` does.
    pub fn declines_cover(&self) -> bool {
        theme_tables(&self.front).flat_map(cover_values).any(|value| value.flag() == Some(false))
    }

    /// Shows the post under another title, which does not change what the lock knows it by.
    pub fn retitle(&mut self, title: String) {
        let written = std::mem::replace(&mut self.title, title);
        self.id_facts.title.get_or_insert(written);
    }

    /// The address of its image as it is typed, however the theme nests it.
    pub fn image(&self) -> Option<&Value> {
        match self.front.get("image") {
            Some(image) => address_in(image),
            None => {
                let values = theme_tables(&self.front).flat_map(cover_values);
                values.filter_map(address_in).find(|address| can_be_cover(address))
            }
        }
    }

    /// Whether [`Post::image`] was written for the site's theme alone.
    pub fn has_theme_cover(&self) -> bool {
        self.front.get("image").is_none()
    }

    /// Rendering takes the article out of the post, so a trial has to put it back.
    pub fn keeping_article<T>(&self, trial: impl FnOnce() -> T) -> T {
        let Some(page) = &self.page else { return trial() };
        let article = || page.article.lock().unwrap_or_else(PoisonError::into_inner);
        let kept = article().clone();
        let outcome = trial();
        *article() = kept;
        outcome
    }

    /// The page elsewhere that this post is about.
    pub fn target(&self) -> Option<Iri> {
        let keys =
            ["external_url", "external-url", "link", "externalUrl", "externalLink", "linkurl"];
        let typed = keys.iter().filter_map(|key| self.front.get(key)?.text());
        let mut addresses =
            typed.filter(|typed| matches!(scheme_of(typed), Some("https" | "http")));
        addresses.find_map(Iri::repaired).filter(|address| *address != self.link)
    }

    /// The description that the front matter gives its image.
    pub fn image_description(&self) -> Option<&str> {
        let keys =
            ["image.alt", "cover.alt", "heroImage.alt", "image_alt", "cover_alt", "imageAlt"];
        self.front.first_of(&keys)?.text()
    }
}

#[derive(Clone)]
pub(crate) enum MissingDate {
    NotGiven,
    /// With the message for the case that the page has no date either.
    Unreadable(Diagnostic),
}

/// What a post's id is minted from, and what the lock knows it by. These stay as the source has
/// them when the entry's own date, title or link is corrected, so that no id changes.
pub(crate) struct IdFacts {
    /// The published date. An id has its day.
    pub date: Date,
    /// None if it is the post's title.
    pub title: Option<String>,
    /// None if it is the post's link.
    pub link: Option<Iri>,
}

/// Where a theme's keys may stand: in the front matter itself, Hugo's `params` or Zola's `extra`.
pub(crate) fn theme_tables(front: &Value) -> impl Iterator<Item = &Value> {
    [Some(front), front.get("params"), front.get("extra")].into_iter().flatten()
}

fn cover_values(table: &Value) -> impl Iterator<Item = &Value> {
    COVER_KEYS.iter().filter_map(|key| table.get(key))
}

fn address_in(value: &Value) -> Option<&Value> {
    let first = value.items().first()?;
    let keys = ["path", "src", "url", "href", "thumbnail", "feature", "image", "teaser"];
    let image = first.first_of(&keys).unwrap_or(first);
    // `image: false` is a theme's switch.
    (image.text().is_some() && image.flag().is_none()).then_some(image)
}

/// A theme's key may as well hold a colour, or a name that only its bundler knows.
fn can_be_cover(address: &Value) -> bool {
    let address = address.text().unwrap_or_default();
    let file = address.split('?').next().unwrap_or_default();
    let is_alias = address.starts_with(['@', '~', '$']);
    address.starts_with("https://") || (!is_alias && path::is_image(file))
}

/// A post's page in the built site.
pub(crate) struct PostPage {
    /// Relative to the built site.
    pub file: String,
    /// How its article was found, in words. None if it has none.
    pub found_by: Option<String>,
    /// What was dropped from its article.
    pub dropped: Vec<DroppedPart>,
    /// Until the post is rendered.
    pub article: Mutex<Option<Article>>,
}

impl PostPage {
    pub fn new(file: String, mut article: Option<Article>) -> Box<Self> {
        let found_by = article.as_ref().map(Article::found_by);
        let dropped = article.as_mut().map(|article| std::mem::take(&mut article.dropped));
        let dropped = dropped.unwrap_or_default();
        Box::new(Self { file, found_by, dropped, article: Mutex::new(article) })
    }

    /// The words of its article, until the post is rendered.
    pub fn text(&self) -> String {
        let article = self.article.lock().unwrap_or_else(PoisonError::into_inner);
        article.as_ref().map(Article::text).unwrap_or_default()
    }
}

/// What it takes to get at a post's body later.
pub(super) struct PostFile {
    pub length: usize,
    pub body_start: usize,
    /// The line that the body starts on.
    pub body_line: u32,
    /// The body, if it was kept because a feed will surely hold the post.
    pub body: Mutex<Option<String>>,
}

#[derive(Clone, Default)]
pub(crate) struct Language {
    /// What the site calls it.
    pub key: String,
    pub tag: Option<LanguageTag>,
    /// Whether it is not the site's default one, which keeps the post out of the main feed.
    pub is_other: bool,
    /// What the translations of one page have in common.
    pub family: Option<String>,
}

impl Language {
    /// Whether this is the site's name for it, its tag, or its tag without the region.
    pub fn is_called(&self, name: &str) -> bool {
        let tag = self.tag.as_ref().map(LanguageTag::as_str);
        let names = [Some(self.key.as_str()), tag, tag.and_then(|tag| tag.split('-').next())];
        names.into_iter().flatten().any(|own| own.eq_ignore_ascii_case(name))
    }
}

/// A post's body as its author wrote it, without what the site hides.
#[derive(Default)]
pub(crate) struct SourceText {
    pub text: String,
    pub locked_passages: Vec<String>,
    /// Whether anything has been cut from it: a locked passage or a remark.
    pub has_cuts: bool,
    /// The line of the file that it starts on.
    pub line: u32,
}
