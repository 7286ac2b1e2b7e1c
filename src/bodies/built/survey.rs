//! What the site's lists say of its posts as a whole: where they lie, and how many are listed.

use std::collections::{HashMap, HashSet};

use super::candidates::{PostIndex, folder_of, is_among_drafts};
use super::lists::{Lists, SiteLink};
use crate::atom::Date;
use crate::data::path;
use crate::site::Post;

/// The lists must lead to one in this many of the newest posts' pages.
const SAMPLE_PER_LISTED: usize = 3;

/// It knows a post by a link's address or words, so it needs no post's page to have been found.
pub(super) struct Survey {
    /// The words of the links that lead to no post by their address, as a link post's do.
    pub titles: HashSet<String>,
    /// False for a blog of so few posts that only its home page leads to them.
    pub has_lists: bool,
    /// Whether lists show the dates of most posts. If they do, only those count as listed here.
    pub has_dated_lists: bool,
    pub oldest: Date,
    pub newest: Date,
    pub listed: usize,
    /// How many posts lie among the listed ones, and are in no list and not in the menu.
    pub unlisted: usize,
    /// How many are in the menu and in no list. Where they are many, the menu is the list.
    pub in_menu: usize,
    /// The pages that the home page leads to, outside its menu.
    pub on_home: HashSet<String>,
    /// The folder above all those in which most posts are listed.
    folder: String,
    by_folder: HashMap<String, FolderCount>,
    /// The folders at the top of the built site that hold the listed posts' pages.
    top_folders: HashSet<String>,
}

#[derive(Clone, Copy, Default)]
struct FolderCount {
    posts: usize,
    listed: usize,
}

impl FolderCount {
    fn is_mostly_listed(self) -> bool {
        self.listed * 2 >= self.posts
    }
}

impl Survey {
    /// It takes lists that have been read to their end. None if they lead to few posts or none.
    pub fn new(lists: &Lists<'_>, index: &PostIndex<'_>) -> Option<Self> {
        let (posts, leads) = (index.posts, &lists.leads);
        let counts = |post: &Post| post.held.is_none() && !is_among_drafts(&post.path);
        let behind = |links: &[SiteLink],
                      is_wanted: &dyn Fn(&SiteLink) -> bool|
         -> HashSet<usize> {
            let links = links.iter().filter(|link| is_wanted(link));
            let all = links.flat_map(|link| index.behind_link(link.target.as_deref(), &link.words));
            all.copied().filter(|&post| counts(&posts[post])).collect()
        };
        let has_lists = !leads.list_links.is_empty();
        let links = if has_lists { &leads.list_links } else { &leads.on_home };
        // Links are matched to posts by names and words too, which goes wrong if the links are for
        // another address than the base URL. The pages that have been found show that.
        let targets: HashSet<_> = links.iter().filter_map(|link| link.target.as_ref()).collect();
        let reached = lists.sample.iter().filter(|page| targets.contains(page)).count();
        if reached * SAMPLE_PER_LISTED < lists.sample.len() || reached == 0 {
            return None;
        }
        let in_any_list = behind(links, &|_| true);
        let dated = behind(links, &|link| {
            link.target.as_ref().is_some_and(|page| leads.dated.contains(page))
        });
        let has_dated_lists = dated.len() * 2 > in_any_list.len();
        let listed = if has_dated_lists { &dated } else { &in_any_list };

        let in_menu: HashSet<_> =
            lists.menu.keys().flat_map(|page| index.behind_link(Some(page), "")).collect();
        let mut by_folder: HashMap<String, FolderCount> = HashMap::new();
        let mut unlisted = Vec::new();
        for (place, post) in posts.iter().enumerate().filter(|(_, post)| counts(post)) {
            let is_listed = listed.contains(&place);
            if is_listed
                || !(post.is_undated_in_source()
                    || post.language.is_other
                    || in_menu.contains(&place))
            {
                let count = by_folder.entry(folder_of(post).to_owned()).or_default();
                count.posts += 1;
                count.listed += usize::from(is_listed);
                unlisted.extend((!in_any_list.contains(&place)).then_some(post));
            }
        }
        let of_posts = by_folder.iter().filter(|(_, count)| count.is_mostly_listed());
        let folder = of_posts.map(|(folder, _)| folder.as_str()).reduce(common_folder)?.to_owned();
        let dates = || listed.iter().map(|&post| posts[post].published);
        let by_title = links.iter().filter(|link| {
            !link.words.is_empty()
                && !link.target.as_deref().is_some_and(|page| index.is_behind(page))
        });
        let mut survey = Self {
            titles: by_title.map(|link| link.words.clone()).collect(),
            has_lists,
            has_dated_lists,
            oldest: dates().min()?,
            newest: dates().max()?,
            listed: listed.len(),
            unlisted: 0,
            in_menu: in_menu
                .iter()
                .filter(|&&&post| counts(&posts[post]) && !in_any_list.contains(&post))
                .count(),
            on_home: leads.on_home.iter().filter_map(|link| link.target.clone()).collect(),
            folder,
            by_folder,
            top_folders: targets
                .iter()
                .filter(|page| lists.sample.contains(**page) || index.is_behind(page))
                .map(|page| top_folder(page))
                .collect(),
        };
        // Lists that end early leave whole folders of real posts unlisted.
        let is_real = |post: &&Post| survey.holds(post) || !survey.is_in_side_section(post);
        survey.unlisted = unlisted.into_iter().filter(is_real).count();
        Some(survey)
    }

    /// Whether a file lies among the listed posts.
    pub fn holds(&self, post: &Post) -> bool {
        path::below(&post.path, &self.folder).is_some()
    }

    /// Whether a post may be in no list only because the lists end before its day, as they do at a
    /// button that loads more. Its page then lies where those of the listed posts do, or its source
    /// in a folder beside theirs, as another category's does.
    pub fn may_be_too_old(&self, post: &Post, page: &str) -> bool {
        let above = path::parent(&self.folder);
        let is_beside = !above.is_empty() && path::below(&post.path, above).is_some();
        post.published < self.oldest && (is_beside || self.top_folders.contains(&top_folder(page)))
    }

    /// Whether a file lies in a folder above the posts', as `about.md` does beside `posts/`.
    pub fn is_above_posts(&self, post: &Post) -> bool {
        path::below(&self.folder, folder_of(post)).is_some()
    }

    /// Whether a file's folder is mostly not listed, and is smaller than the blog that is.
    pub fn is_in_side_section(&self, post: &Post) -> bool {
        let count = self.by_folder.get(folder_of(post));
        count.is_none_or(|count| !count.is_mostly_listed() && count.posts <= self.listed)
    }
}

/// The first folder in a page's path, without its digits, since it may be a year.
fn top_folder(page: &str) -> String {
    path::parent(page)
        .split('/')
        .next()
        .unwrap_or_default()
        .replace(|c: char| c.is_ascii_digit(), "")
}

fn common_folder<'a>(mut folder: &'a str, other: &'a str) -> &'a str {
    while folder != other && path::below(other, folder).is_none() {
        folder = path::parent(folder);
    }
    folder
}
