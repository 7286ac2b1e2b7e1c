//! How well one page fits one post.

use super::additions::Additions;
use super::candidates::{
    bare_path, is_among_drafts, page_name, post_names, predicted_links, predicted_paths,
};
use super::page_dates::PageDates;
use crate::atom::{Date, Iri, decode_path};
use crate::data::path;
use crate::diagnostic::Diagnostic;
use crate::pages::{Article, Coverage, HtmlPage, PageFacts, PostText, decode, titles_within};
use crate::site::built::{BuiltSite, HOME, below_base, served_path};
use crate::site::{Post, Site, SourceFormat};

/// The share of a post's text that its page must show, where its title or its place agrees too.
const SHARE_WITH_SUPPORT: f64 = 0.3;
const SHARE_ALONE: f64 = 0.6;
/// With fewer phrases than this, a post's text can be on any page.
const TELLING_PHRASES: usize = 6;
/// A page with fewer words than this waits for a script or a password.
const EMPTY_PAGE_WORDS: usize = 40;
/// A source has clearly more than its page with this many words, if they are a tenth of it.
const STALE_WORDS: usize = 20;
/// With this many, whatever its length.
const SURELY_STALE_WORDS: usize = 100;
const SCRIPTED_REDIRECTS: [&str; 4] =
    ["location.replace(", "location.href", "location =", "location="];
/// The folders that a host may guard for those who pay.
const GUARDED_FOLDERS: [&str; 5] = ["members", "subscribers", "premium", "paid", "private"];

pub(super) struct Fit {
    pub file: String,
    pub link: Iri,
    pub evidence: Evidence,
    pub coverage: Coverage,
    pub article: Option<Article>,
    pub additions: Additions,
    pub dates: PageDates,
    pub tie_break: TieBreak,
    /// The development server that the page was built for.
    pub preview_host: Option<String>,
    /// Why the page could not be read.
    pub fault: Option<Diagnostic>,
}

impl Fit {
    pub fn is_stale(&self) -> bool {
        let Coverage { missing_words, prose_words, .. } = self.coverage;
        missing_words >= SURELY_STALE_WORDS
            || (missing_words >= STALE_WORDS && missing_words * 10 >= prose_words)
    }
}

/// What decides between two pages of a post, or two posts of a page, that fit equally otherwise.
/// An earlier field counts more.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct TieBreak {
    is_published: bool,
    /// Whether both the source and the page are in a folder for drafts, or neither is.
    agrees_on_drafts: bool,
    /// How many names the page's path has in common with the source's, dates and all.
    shared_names: usize,
    states_day: bool,
}

impl TieBreak {
    pub fn new(post: &Post, file: &str, dates: &PageDates) -> Self {
        let page = bare_path(file);
        let source = path::composed(path::as_page(&post.path)).to_lowercase();
        let is_shared =
            |name: &&str| source.split('/').any(|own| own.trim_start_matches('_') == *name);
        Self {
            is_published: post.held.is_none(),
            agrees_on_drafts: is_among_drafts(file) == is_among_drafts(&post.path),
            shared_names: page.split('/').filter(is_shared).count(),
            states_day: dates.states_day_of(post.published),
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum TitleMatch {
    #[default]
    None,
    /// A heading is the post's title, as in a list of posts too.
    Heading,
    /// The page's `<title>` has it among other words.
    Within,
    /// The page's `<title>` is it, apart from the site's name.
    Whole,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Evidence {
    pub coverage: Coverage,
    pub title: TitleMatch,
    /// The post's source is a notebook.
    pub is_notebook: bool,
    pub is_predicted: bool,
    pub is_at_own_permalink: bool,
    pub is_named: bool,
    pub has_date_in_path: bool,
    pub has_date: bool,
    pub has_language: bool,
    /// It is the home page, or the post's title in it leads to another page.
    pub is_listing: bool,
    /// It shows next to nothing, and has a script that sends browsers elsewhere.
    pub is_stub: bool,
    pub is_article: bool,
    /// It has `noindex`, or lies in a folder for members.
    pub is_restricted: bool,
    pub asks_for_password: bool,
}

impl Evidence {
    fn is_titled(&self) -> bool {
        matches!(self.title, TitleMatch::Within | TitleMatch::Whole)
    }

    /// Whether the page is surely not just a list that has the post in it.
    fn is_own_page(&self) -> bool {
        self.is_predicted
            || !self.is_listing
            || (self.is_titled() && (self.is_article || self.has_date_in_path))
    }

    pub fn holds_text(&self) -> bool {
        let has_title = self.title != TitleMatch::None;
        let share = self.coverage.share();
        let is_enough = if self.coverage.phrases < TELLING_PHRASES {
            share >= SHARE_WITH_SUPPORT
                && (has_title || self.is_predicted || (self.is_named && self.coverage.found > 0))
        } else if has_title || self.is_predicted || self.is_named {
            share >= SHARE_WITH_SUPPORT
        } else {
            share >= SHARE_ALONE
        };
        is_enough && self.is_own_page()
    }

    /// Whether the page is the post's although it does not show its text.
    fn is_locked_or_drawn(&self) -> bool {
        let is_shell = self.asks_for_password || self.coverage.page_words < EMPTY_PAGE_WORDS;
        if self.is_predicted {
            return self.title != TitleMatch::None || is_shell;
        }
        let is_like_a_post = self.is_article || self.has_date || self.has_date_in_path;
        let is_titled = self.title == TitleMatch::Whole;
        !self.is_listing
            && ((is_titled && (is_like_a_post || is_shell))
                || (self.is_named
                    && (self.asks_for_password || (is_shell && self.title != TitleMatch::None))))
    }

    pub fn is_acceptable(&self) -> bool {
        self.holds_text() || self.is_locked_or_drawn()
    }

    /// Whether the page is at the post's own link, and has its title or asks for a password. It is
    /// then the post's however little it shows, since a fuller copy may be for members only.
    pub fn is_at_own_link(&self) -> bool {
        self.is_predicted
            && ((self.title != TitleMatch::None && !self.is_stub) || self.asks_for_password)
            && (self.is_article || !self.is_listing)
    }

    /// Whether the page has the post's title, and is meant for everyone.
    pub fn is_public(&self) -> bool {
        self.title == TitleMatch::Whole && !self.is_listing && !self.is_stub && !self.is_restricted
    }

    /// Whether the page has so much of the post that no other could have clearly more.
    pub fn is_sure(&self) -> bool {
        let is_placed = self.is_predicted || self.coverage.phrases >= TELLING_PHRASES;
        self.holds_text()
            && self.title != TitleMatch::None
            && !self.is_listing
            && is_placed
            && self.coverage.share() >= SHARE_ALONE
    }

    /// The text counts most. The rest tells copies and near-duplicates apart.
    pub fn score(&self) -> i64 {
        let title = match self.title {
            TitleMatch::Whole => 300,
            TitleMatch::Within => 200,
            TitleMatch::Heading => 150,
            TitleMatch::None => 0,
        };
        let points = [
            (self.holds_text(), 1000),
            (self.is_at_own_permalink, 200),
            (self.is_predicted, 150),
            (self.is_named, 100),
            (self.has_language, 80),
            (self.has_date_in_path, 60),
            (self.has_date, 40),
            (self.is_article, 20),
            (self.is_restricted, -30),
            (self.is_listing, -500),
        ];
        let sum: i64 = points.iter().filter(|(holds, _)| *holds).map(|(_, points)| points).sum();
        (1000.0 * self.coverage.share()) as i64 + title + sum
    }
}

/// A page that has been read.
pub(super) struct Candidate<'a> {
    pub site: &'a Site,
    built: &'a BuiltSite,
    pub file: &'a str,
    text: String,
    pub page: HtmlPage,
    pub facts: PageFacts,
    pub address: Iri,
}

impl<'a> Candidate<'a> {
    pub fn read(site: &'a Site, built: &'a BuiltSite, file: &'a str) -> Result<Self, Diagnostic> {
        let text = decode(&built.folder.bytes(file)?).into_owned();
        let page = HtmlPage::parse(&text)?.at(file);
        let facts = page.facts();
        let mut address = site.url(served_path(file));
        if let Some(base) = facts.base.as_deref().and_then(Iri::repaired) {
            address = address.join(&base);
        }
        Ok(Self { site, built, file, text, page, facts, address })
    }

    pub fn resolve(&self, typed: &str) -> Option<Iri> {
        Some(self.address.join(&Iri::repaired(typed)?))
    }

    /// The file that a reference in this page leads to.
    pub fn file_at(&self, typed: &str) -> Option<String> {
        self.built.file_of(&self.resolve(typed)?, &self.site.settings.base_url)
    }

    /// Whether a reference leads to another page of this site, even one that was not built.
    pub fn leads_away(&self, typed: &str) -> bool {
        if typed.starts_with('#') {
            return false;
        }
        if let Some(file) = self.file_at(typed) {
            return bare_path(&file) != bare_path(self.file);
        }
        let Some(url) = self.resolve(typed) else { return false };
        let Some(inner) = below_base(&url, &self.site.settings.base_url) else { return false };
        let missing = bare_path(&decode_path(path::without_query(inner)));
        // In a site that was built for another base URL, a page's link to itself leads nowhere.
        path::file_name(&missing) != path::file_name(&bare_path(self.file))
    }

    /// The post titles that its own may hold.
    pub fn titles(&self) -> Vec<String> {
        self.facts.titles.iter().flat_map(|title| titles_within(title)).collect()
    }

    pub fn evidence(&self, post: &Post, text: &PostText, coverage: Coverage) -> Evidence {
        let day = post.published.date_naive();
        let digits: String = self.file.chars().filter(char::is_ascii_digit).collect();
        let primary = |tag: &str| tag.split(['-', '_']).next().map(str::to_lowercase);
        let language = post.language.tag.as_ref().and_then(|tag| primary(tag.as_str()));
        let title_link = self.page.link_of_title(&text.title);
        let place = place_evidence(self.site, post, self.file);
        Evidence {
            coverage,
            title: self.title_match(&text.title),
            has_date_in_path: digits.contains(&day.format("%Y%m%d").to_string()),
            has_date: self.text.contains(&day.to_string()),
            has_language: language.is_some()
                && language == self.facts.language.as_deref().and_then(primary),
            is_listing: (self.file == HOME && !place.is_predicted)
                || title_link.is_some_and(|href| self.leads_away(href)),
            is_stub: coverage.found == 0
                && coverage.page_words < EMPTY_PAGE_WORDS
                && SCRIPTED_REDIRECTS.iter().any(|code| self.text.contains(code)),
            is_article: self.facts.is_article,
            is_restricted: self.facts.is_unindexed
                || path::parent(&bare_path(self.file))
                    .split('/')
                    .any(|name| GUARDED_FOLDERS.contains(&name)),
            asks_for_password: self.page.asks_for_password(),
            ..place
        }
    }

    fn title_match(&self, title: &str) -> TitleMatch {
        let titles = self.titles();
        if title.is_empty() {
            TitleMatch::None
        } else if titles.iter().any(|own| own == title) {
            TitleMatch::Whole
        } else if titles.iter().any(|own| format!(" {own} ").contains(&format!(" {title} "))) {
            TitleMatch::Within
        } else if self.page.has_heading(title) {
            TitleMatch::Heading
        } else {
            TitleMatch::None
        }
    }

    /// The canonical link if it leads to this page, or to another that `is_copy` takes for the same
    /// post's. Otherwise the link is where the file lies.
    pub fn link(&self, post: &Post, is_copy: impl FnOnce(&str) -> bool) -> Iri {
        let base_url = &self.site.settings.base_url;
        let canonical = self.facts.canonical.as_deref().and_then(|typed| self.resolve(typed));
        let inner = canonical.as_ref().and_then(|url| below_base(url, base_url));
        let inner = inner.filter(|inner| {
            let stated = decode_path(path::without_query(inner));
            // Some themes call the home page canonical on every page.
            !bare_path(&stated).is_empty()
                && (bare_path(&stated) == bare_path(self.file)
                    || self
                        .built
                        .file_at(&stated)
                        .is_some_and(|file| file == self.file || is_copy(&file)))
        });
        let canonical = inner.and_then(|inner| Iri::repaired(&format!("{base_url}{inner}")));
        canonical.unwrap_or_else(|| link_of_file(self.site, self.built, post, self.file))
    }

    /// Whether the page has a day with its month in English words.
    pub fn spells_out(&self, date: Date) -> bool {
        let formats =
            ["%B %-d, %Y", "%b %-d, %Y", "%B %d, %Y", "%b %d, %Y", "%-d %B %Y", "%-d %b %Y"];
        formats.iter().any(|format| self.text.contains(&date.format(format).to_string()))
    }
}

/// What a page's path alone says.
pub(super) fn place_evidence(site: &Site, post: &Post, file: &str) -> Evidence {
    let position = predicted_paths(site, post).iter().position(|path| *path == bare_path(file));
    let name = page_name(file);
    Evidence {
        is_notebook: SourceFormat::of(&post.path) == Some(SourceFormat::Notebook),
        is_predicted: position.is_some(),
        is_at_own_permalink: position == Some(0) && post.front.get("permalink").is_some(),
        is_named: !name.is_empty() && post_names(post).contains(&name),
        ..Evidence::default()
    }
}

/// A predicted link that leads to the file is kept as it is spelled, such as `/a` for `a.html`.
pub(super) fn link_of_file(site: &Site, built: &BuiltSite, post: &Post, file: &str) -> Iri {
    let leads_there =
        |link: &Iri| built.file_of(link, &site.settings.base_url).is_some_and(|own| own == file);
    let predicted = predicted_links(site, post).into_iter().find(leads_there);
    predicted.unwrap_or_else(|| site.url(served_path(file)))
}
