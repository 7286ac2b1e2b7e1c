//! The pages that may be a post's, and the posts that may be a page's. Each index is built when it
//! is first needed, and no look-up depends on the size of the site.

use std::cmp::Reverse;
use std::sync::OnceLock;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_64;

use crate::atom::{Date, Iri, decode_path};
use crate::data::date::{find_embedded, without_date_prefix};
use crate::data::path;
use crate::data::words::{letters_of, words_of};
use crate::pages::{PostText, decode, glance_at_phrases, glance_at_title, titles_within};
use crate::site::built::{BuiltSite, below_base, page_name, served_path};
use crate::site::{Post, Site};

/// A name, title or phrase that more have than this tells nothing, and would cost quadratic time.
const MOST_SHARING: usize = 16;
/// How many of a post's phrases are searched for.
const SEARCHED_PHRASES: usize = 64;
/// How many in a series of one title, whose posts may have most of their text in common.
const SEARCHED_IN_SERIES: usize = 1024;
/// A page is worth reading if it has one in this many of the phrases that few pages have.
const PHRASES_PER_HIT: usize = 5;

/// The items that have each key, in the order of the keys' hashes.
struct Index {
    hashes: Vec<u64>,
    items: Vec<usize>,
}

impl Index {
    fn new<K: IntoIterator<Item = String>>(items: impl Iterator<Item = K>) -> Self {
        let mut pairs = Vec::new();
        for (item, keys) in items.enumerate() {
            let keys = keys.into_iter().filter(|key| !key.is_empty());
            pairs.extend(keys.map(|key| (xxh3_64(key.as_bytes()), item)));
        }
        pairs.sort_unstable();
        pairs.dedup();
        let (hashes, items) = pairs.into_iter().unzip();
        Self { hashes, items }
    }

    fn sharing(&self, key: &str) -> &[usize] {
        let hash = xxh3_64(key.as_bytes());
        let start = self.hashes.partition_point(|&own| own < hash);
        &self.items[start..self.hashes.partition_point(|&own| own <= hash)]
    }

    fn get(&self, key: &str) -> &[usize] {
        Some(self.sharing(key)).filter(|sharing| sharing.len() <= MOST_SHARING).unwrap_or_default()
    }

    fn is_crowded(&self, key: &str) -> bool {
        self.sharing(key).len() > MOST_SHARING
    }
}

/// A page's path without what hosts add or leave out: letter case, `.html` and slashes.
pub(super) fn bare_path(file: &str) -> String {
    let bare = served_path(file).trim_end_matches(".html").trim_matches('/');
    path::composed(bare).to_lowercase()
}

/// Where a post should be: at its own `permalink`, and else at its predicted link.
pub(super) fn predicted_links(site: &Site, post: &Post) -> Vec<Iri> {
    let own = post.front.text_at("permalink").filter(|path| path.starts_with('/'));
    let own = own.map(|path| site.url(&decode_path(path))).filter(|own| *own != post.link);
    own.into_iter().chain([post.link.clone()]).collect()
}

pub(super) fn predicted_paths(site: &Site, post: &Post) -> Vec<String> {
    let inner =
        |link: &Iri| Some(bare_path(&decode_path(below_base(link, &site.settings.base_url)?)));
    predicted_links(site, post).iter().filter_map(inner).collect()
}

/// What a post's page may be called: by its file, its slug or its title.
pub(super) fn post_names(post: &Post) -> [String; 3] {
    let file = path::file_name(path::as_page(&post.path));
    [without_date_prefix(file), without_date_prefix(path::file_name(&post.slug)), &post.title]
        .map(letters_of)
}

/// Whether a file is in a folder that is named for drafts.
pub(super) fn is_among_drafts(file: &str) -> bool {
    path::parent(file).split('/').any(|name| letters_of(name) == "drafts")
}

/// The first day in a text, by its numbers alone.
fn first_day(text: &str) -> Option<String> {
    let found = find_embedded(text)?;
    let numbers = text[found.start..found.end].split(['-', '/', '_']);
    Some(numbers.map(|number| number.trim_start_matches('0')).collect::<Vec<_>>().join("-"))
}

pub(super) struct PageIndex<'a> {
    built: &'a BuiltSite,
    files: Option<Vec<String>>,
    by_name: Option<Index>,
    by_title: Option<Index>,
    by_day: Option<Index>,
}

impl<'a> PageIndex<'a> {
    pub fn new(built: &'a BuiltSite) -> Self {
        Self { built, files: None, by_name: None, by_title: None, by_day: None }
    }

    pub fn named_like(&mut self, post: &Post) -> Vec<String> {
        let files = self.files.get_or_insert_with(|| self.built.pages().collect());
        let index = self
            .by_name
            .get_or_insert_with(|| Index::new(files.iter().map(|file| [page_name(file)])));
        post_names(post)
            .iter()
            .flat_map(|name| index.get(name))
            .map(|&page| files[page].clone())
            .collect()
    }

    pub fn titled_like(&mut self, post: &Post) -> Vec<String> {
        let files = self.files.get_or_insert_with(|| self.built.pages().collect());
        let titles = |file: &String| {
            let title = glance_at_title(&self.built.folder.found_bytes(file).ok()?)?;
            Some(titles_within(&title))
        };
        let index = self.by_title.get_or_insert_with(|| {
            let titles: Vec<_> =
                files.par_iter().map(|file| titles(file).unwrap_or_default()).collect();
            Index::new(titles.into_iter())
        });
        index.get(&words_of(&post.title)).iter().map(|&page| files[page].clone()).collect()
    }

    /// Whether so many pages have a post's name or title that these have not been tried.
    fn is_in_series(&self, post: &Post) -> bool {
        let is_crowded = |index: &Option<Index>, key: &str| {
            index.as_ref().is_some_and(|index| index.is_crowded(key))
        };
        is_crowded(&self.by_title, &words_of(&post.title))
            || post_names(post).iter().any(|name| is_crowded(&self.by_name, name))
    }

    /// For a post of a series, the pages that have its day in their path, or as their first date.
    pub fn dated_like(&mut self, post: &Post) -> Vec<String> {
        if !self.is_in_series(post) {
            return Vec::new();
        }
        let files = self.files.get_or_insert_with(|| self.built.pages().collect());
        let day = |file: &String| {
            first_day(file)
                .or_else(|| first_day(&decode(&self.built.folder.found_bytes(file).ok()?)))
        };
        let index = self.by_day.get_or_insert_with(|| {
            Index::new(files.par_iter().map(day).collect::<Vec<_>>().into_iter())
        });
        let day = post.id_facts.date.date_naive().format("%Y-%-m-%-d").to_string();
        index.get(&day).iter().map(|&page| files[page].clone()).collect()
    }

    /// The phrases by which a post's text is searched for.
    pub fn sample(&self, post: &Post, text: &PostText) -> Vec<u64> {
        text.sample(if self.is_in_series(post) { SEARCHED_IN_SERIES } else { SEARCHED_PHRASES })
    }

    /// For each of these texts, the pages that have the most of it. Every page is read once. The
    /// answer for one text does not depend on the others.
    pub fn holding(&mut self, samples: &[Vec<u64>]) -> Vec<Vec<String>> {
        let files = &*self.files.get_or_insert_with(|| self.built.pages().collect());
        let mut pages_by_phrase: FxHashMap<u64, Vec<usize>> =
            samples.iter().flatten().map(|&phrase| (phrase, Vec::new())).collect();
        let search = |file: &String| {
            let bytes = self.built.folder.found_bytes(file).unwrap_or_default();
            let mut phrases = glance_at_phrases(&decode(&bytes));
            phrases.retain(|phrase| pages_by_phrase.contains_key(phrase));
            phrases.sort_unstable();
            phrases.dedup();
            phrases.shrink_to_fit();
            (bytes.len(), phrases)
        };
        let (sizes, found): (Vec<_>, Vec<_>) = files.par_iter().map(search).unzip();
        for (page, phrases) in found.into_iter().enumerate() {
            for phrase in phrases {
                pages_by_phrase.entry(phrase).or_default().push(page);
            }
        }
        let best_pages = |sample: &Vec<u64>| {
            let mut holders: Vec<_> =
                sample.iter().map(|phrase| &pages_by_phrase[phrase]).collect();
            holders.retain(|pages| pages.len() <= MOST_SHARING);
            let mut pages: Vec<usize> = holders.iter().copied().flatten().copied().collect();
            pages.sort_unstable();
            let mut hits: Vec<_> = pages.chunk_by(|a, b| a == b).collect();
            hits.retain(|hits| hits.len() * PHRASES_PER_HIT >= holders.len());
            // A list of posts may have as much of one as its own page, and is longer.
            hits.sort_by_key(|hits| (Reverse(hits.len()), sizes[hits[0]], &files[hits[0]]));
            hits.iter().take(MOST_SHARING).map(|hits| files[hits[0]].clone()).collect()
        };
        samples.par_iter().map(best_pages).collect()
    }
}

/// How much a folder of sources is in use.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct FolderUse {
    newest: Date,
    posts: usize,
}

/// All posts, with those that are held back, since a page may be theirs.
pub(super) struct PostIndex<'a> {
    site: &'a Site,
    pub posts: &'a [Post],
    by_path: OnceLock<Index>,
    by_name: OnceLock<Index>,
    by_title: OnceLock<Index>,
    folders: OnceLock<FxHashMap<&'a str, FolderUse>>,
}

impl<'a> PostIndex<'a> {
    pub fn new(site: &'a Site, posts: &'a [Post]) -> Self {
        Self {
            site,
            posts,
            by_path: OnceLock::new(),
            by_name: OnceLock::new(),
            by_title: OnceLock::new(),
            folders: OnceLock::new(),
        }
    }

    /// The posts that may have a claim to a page with these titles.
    pub fn claiming(&self, file: &str, titles: &[String]) -> Vec<usize> {
        let mut claiming =
            [self.by_path().get(&bare_path(file)), self.by_name().get(&page_name(file))].concat();
        claiming.extend(titles.iter().flat_map(|title| self.by_title().get(title)));
        claiming.sort_unstable();
        claiming.dedup();
        claiming
    }

    /// The posts that a link may lead to: by its page as [`bare_path`] gives it, or by its words.
    pub fn behind_link(&self, page: Option<&str>, words: &str) -> &[usize] {
        if let Some(page) = page {
            let at_path = self.by_path().get(page);
            let name = || letters_of(without_date_prefix(path::file_name(page)));
            let found = if at_path.is_empty() { self.by_name().get(&name()) } else { at_path };
            if !found.is_empty() {
                return found;
            }
        }
        self.by_title().get(words)
    }

    /// Whether a page, as [`bare_path`] gives it, has the path or the name of a post.
    pub fn is_behind(&self, page: &str) -> bool {
        !self.behind_link(Some(page), "").is_empty()
    }

    pub fn use_of_folder(&self, post: &Post) -> FolderUse {
        let folders = self.folders.get_or_init(|| {
            let mut folders: FxHashMap<_, FolderUse> = FxHashMap::default();
            for post in self.posts.iter().filter(|post| post.held.is_none()) {
                let own = folders.entry(folder_of(post)).or_default();
                *own = FolderUse { newest: own.newest.max(post.published), posts: own.posts + 1 };
            }
            folders
        });
        folders.get(folder_of(post)).copied().unwrap_or_default()
    }

    pub fn has_title(&self, title: &str) -> bool {
        !self.by_title().sharing(title).is_empty()
    }

    /// Builds the indexes side by side, for a caller that will need them all.
    pub fn prepare(&self) {
        rayon::join(|| (self.by_path(), self.by_title()), || self.by_name());
    }

    fn by_path(&self) -> &Index {
        let paths = self.posts.iter().map(|post| predicted_paths(self.site, post));
        self.by_path.get_or_init(|| Index::new(paths))
    }

    fn by_name(&self) -> &Index {
        // A post that has no source has no other page than its own, whatever the name.
        let names = |post: &Post| post.has_source().then(|| post_names(post)).into_iter().flatten();
        self.by_name.get_or_init(|| Index::new(self.posts.iter().map(names)))
    }

    fn by_title(&self) -> &Index {
        let titles = self.posts.iter().map(|post| [words_of(&post.title)]);
        self.by_title.get_or_init(|| Index::new(titles))
    }
}

/// The folder that holds a post, above any that are named for its date.
pub(super) fn folder_of(post: &Post) -> &str {
    folder_above(&post.path)
}

/// The same for a source or a page, by its path.
pub(super) fn folder_above(file: &str) -> &str {
    let mut folder = path::parent(path::as_page(file));
    while path::file_name(folder).starts_with(|c: char| c.is_ascii_digit()) {
        folder = path::parent(folder);
    }
    folder
}
