//! What decides between two pages of a post, or two posts of a page, that fit equally otherwise.

use std::cmp::Ordering;

use chrono::NaiveDate;

use super::candidates::{FolderUse, PostIndex, bare_path, is_among_drafts};
use super::page_dates::PageDates;
use crate::data::path;
use crate::site::Post;

#[derive(Clone, Copy)]
pub(super) struct TieBreak {
    signs: Signs,
    day: NaiveDate,
    folder_use: FolderUse,
}

/// An earlier field counts more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Signs {
    is_published: bool,
    /// Whether both the source and the page are in a folder for drafts, or neither is.
    agrees_on_drafts: bool,
    /// How many names the page's path has in common with the source's, dates and all.
    shared_names: usize,
    states_day: bool,
}

impl TieBreak {
    pub fn new(posts: &PostIndex<'_>, post: &Post, file: &str, dates: &PageDates) -> Self {
        let page = bare_path(file);
        let source = path::composed(path::as_page(&post.path)).to_lowercase();
        let is_shared =
            |name: &&str| source.split('/').any(|own| own.trim_start_matches('_') == *name);
        let signs = Signs {
            is_published: post.held.is_none(),
            agrees_on_drafts: is_among_drafts(file) == is_among_drafts(&post.path),
            shared_names: page.split('/').filter(is_shared).count(),
            states_day: dates.states_day_of(post.published),
        };
        Self { signs, day: post.id_facts.date.date_naive(), folder_use: posts.use_of_folder(post) }
    }

    /// All that decides between two pages of one post.
    pub fn signs(&self) -> Signs {
        self.signs
    }

    /// Which of two posts a page belongs to. Two of one day would get the same id, so between those
    /// it is safe to prefer the folder that is still in use to the one they were copied from.
    pub fn compare(&self, other: &Self) -> Ordering {
        let by_folder = self.folder_use.cmp(&other.folder_use);
        self.signs.cmp(&other.signs).then(if self.day == other.day {
            by_folder
        } else {
            Ordering::Equal
        })
    }
}
