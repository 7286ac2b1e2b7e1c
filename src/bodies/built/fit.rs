//! How well one page fits one post.

use super::additions::Additions;
use super::page_dates::PageDates;
use super::tie_break::TieBreak;
use crate::atom::Iri;
use crate::diagnostic::Diagnostic;
use crate::pages::{Article, Coverage};

/// The share of a post's text that its page must show, where its title or its place agrees too.
const SHARE_WITH_SUPPORT: f64 = 0.3;
const SHARE_ALONE: f64 = 0.6;
/// With fewer phrases than this, a post's text can be on any page.
const TELLING_PHRASES: usize = 6;
/// A page with fewer words than this waits for a script or a password.
pub(super) const EMPTY_PAGE_WORDS: usize = 40;
/// A source has clearly more than its page with this many words, if they are a tenth of it.
const STALE_WORDS: usize = 20;
/// With this many, whatever its length.
const SURELY_STALE_WORDS: usize = 100;

pub(super) struct Fit {
    pub file: String,
    pub link: Iri,
    /// What the id is minted from, if that is not the link.
    pub id_link: Option<Iri>,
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
