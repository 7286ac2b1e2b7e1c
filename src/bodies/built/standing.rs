//! Whether the site treats a page as a post, by its menu and its lists.
//!
//! Losing a post is worse than sending a contact page. So a page is left out only where the lists
//! lead to most posts, and nothing suggests that they merely leave this one to a script.

use std::sync::OnceLock;

use super::candidates::{PostIndex, bare_path, folder_of, is_among_drafts};
use super::lists::{Leads, Lists};
use super::survey::Survey;
use crate::data::path;
use crate::data::words::words_of;
use crate::diagnostic::Diagnostic;
use crate::site::{Post, Reason};

/// Where lists lack more than one in this many of the posts, they are not meant to be complete.
const FEW_UNLISTED: usize = 10;

/// The usual names of the folders for pages that are no posts. A name alone leaves nothing out.
const FOLDERS_OF_PAGES: [&str; 10] = [
    "pages",
    "page",
    "docs",
    "projects",
    "project",
    "portfolio",
    "work",
    "talks",
    "talk",
    "gallery",
];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Standing {
    Listed,
    /// The site has no lists that tell.
    Unknown,
    /// No list leads to it, and it may be a post all the same.
    Unsure,
    InMenu,
    Unlisted,
    /// It is in a section such as projects, which the site lists apart and without dates.
    InUndatedSection,
}

impl Standing {
    /// Why a file of this standing is in no feed. An undated one has to be listed to be a post.
    pub fn reason(self, post: &Post) -> Option<Reason> {
        match self {
            Self::Listed => None,
            _ if post.is_undated_in_source() => Some(Reason::Undated),
            Self::InMenu => Some(Reason::NotAPost("its page is in the site's menu".into())),
            Self::Unlisted => Some(Reason::NotAPost("no list of posts leads to its page".into())),
            Self::InUndatedSection => Some(Reason::NotAPost(
                "the site lists it apart from the posts, with no date".into(),
            )),
            Self::Unknown | Self::Unsure => None,
        }
    }

    /// What the build says of a post of this standing.
    pub fn message(self, post: &Post) -> Option<Diagnostic> {
        match self.reason(post) {
            Some(Reason::NotAPost(why)) => Some(
                Diagnostic::note("not-a-post", format!("this file is left out, since {why}"))
                    .with_help(
                        "if it is a post, give it `feed: true`, or set `posts` in atomgen.toml",
                    ),
            ),
            None if self == Self::Unsure => Some(
                Diagnostic::warning("unlisted-post", "no list of posts leads to this post's page")
                    .with_help("give it `feed: false` if it is no post, or `feed: true` if it is"),
            ),
            _ => None,
        }
    }
}

pub(super) struct Standings<'a> {
    index: &'a PostIndex<'a>,
    pub lists: Lists<'a>,
    /// It is made when a page is in no list. The inner one is None where no list has any post.
    survey: Option<Option<Survey>>,
    of_other_pages: OnceLock<Leads>,
}

impl<'a> Standings<'a> {
    pub fn new(index: &'a PostIndex<'a>, lists: Lists<'a>) -> Self {
        Self { index, lists, survey: None, of_other_pages: OnceLock::new() }
    }

    /// The standing of a post whose page is this file.
    pub fn of(&mut self, post: &Post, file: &str) -> Standing {
        let page = bare_path(file);
        if page == self.lists.home && self.index.posts.len() > 1 {
            return Standing::InMenu;
        }
        let needs_date = is_in_folder_of_pages(post);
        let is_listed = |leads: &Leads| {
            if needs_date { leads.dated.contains(&page) } else { leads.listed.contains(&page) }
        };
        if self.lists.read_until(is_listed) {
            return Standing::Listed;
        }
        self.survey.get_or_insert_with(|| Survey::new(&self.lists, self.index));
        let is_listed = self.lists.leads.listed.contains(&page);
        match self.survey.iter().flatten().next() {
            Some(survey)
                if is_listed
                    && needs_date
                    && survey.has_dated_lists
                    && survey.is_in_side_section(post) =>
            {
                Standing::InUndatedSection
            }
            _ if is_listed => Standing::Listed,
            _ if is_among_drafts(&post.path) => Standing::Unlisted,
            Some(survey) => self.of_unlisted(survey, post, &page),
            None => Standing::Unknown,
        }
    }

    /// The standing of a page that is in none of the lists which the home page leads to.
    fn of_unlisted(&self, survey: &Survey, post: &Post, page: &str) -> Standing {
        let Lists { menu, leads, .. } = &self.lists;
        let is_among_posts = survey.holds(post);
        let is_in_menu = menu.contains_key(page);
        let is_on_home = is_among_posts && survey.on_home.contains(page);
        if survey.titles.contains(&words_of(&post.title)) || (is_on_home && !is_in_menu) {
            return Standing::Listed;
        }
        if survey.unlisted >= survey.listed || survey.in_menu > survey.listed {
            return Standing::Unknown;
        }
        if is_in_menu {
            // Every page may have links to the latest posts, and the home page may feature those.
            let is_in_box = self.lists.is_in_box_of_posts(page, is_among_posts);
            let may_be_latest = is_in_box || post.published >= survey.newest || !survey.has_lists;
            return match (is_on_home && may_be_latest, is_in_box) {
                (true, _) => Standing::Listed,
                (false, true) => Standing::Unsure,
                (false, false) => Standing::InMenu,
            };
        }

        // A script may lead to lists that the home page has no link to, such as a translation's.
        let elsewhere = self.of_other_pages.get_or_init(|| self.lists.leads_of_other_pages());
        if elsewhere.listed.contains(page) {
            return Standing::Listed;
        }
        let is_sure = if is_among_posts {
            // A list may end before the oldest posts, and the home page may be the newest.
            (survey.oldest..survey.newest).contains(&post.published)
                && survey.unlisted <= (survey.listed / FEW_UNLISTED).max(1)
                && !leads.mentioned.contains(page)
                && !elsewhere.mentioned.contains(page)
        } else {
            let is_among_pages = is_in_folder_of_pages(post) || survey.is_above_posts(post);
            survey.is_in_side_section(post)
                && (is_among_pages
                    || (!survey.may_be_too_old(post, page)
                        && !leads.mentioned.contains(page)
                        && !self.may_be_listed_by_script(page)))
        };
        if is_sure { Standing::Unlisted } else { Standing::Unsure }
    }

    /// Whether the folder above a page has a page of its own, which leads to no post in it.
    fn may_be_listed_by_script(&self, page: &str) -> bool {
        let Lists { menu, leads, .. } = &self.lists;
        let section = path::parent(page);
        let is_post_in_it =
            |other: &String| path::parent(other) == section && self.index.is_behind(other);
        !section.is_empty()
            && (menu.contains_key(section) || leads.mentioned.contains(section))
            && !leads.listed.iter().any(is_post_in_it)
    }
}

fn is_in_folder_of_pages(post: &Post) -> bool {
    // Astro and Next.js keep every page in `pages`, so only the innermost folder counts.
    FOLDERS_OF_PAGES.contains(&path::file_name(folder_of(post)).trim_start_matches('_'))
}
