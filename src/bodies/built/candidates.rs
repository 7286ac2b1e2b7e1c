//! The pages that may be a post's, and the posts that may be a page's. Each index is built when it
//! is first needed, and no look-up depends on the size of the site.

use std::collections::HashMap;
use std::sync::OnceLock;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::atom::{Iri, decode_path};
use crate::data::date::without_date_prefix;
use crate::data::path;
use crate::data::words::{letters_of, words_of};
use crate::pages::{PostText, decode, glance_at_phrases, glance_at_title, titles_within};
use crate::site::built::{BuiltSite, below_base, served_path};
use crate::site::{Post, Site};

/// A name, title or phrase that more have than this tells nothing, and would cost quadratic time.
const MOST_SHARING: usize = 16;
/// How many of a post's phrases are searched for.
const SEARCHED_PHRASES: usize = 64;

#[derive(Default)]
struct Index(HashMap<String, Vec<usize>>);

impl Index {
    fn new<K: IntoIterator<Item = String>>(items: impl Iterator<Item = K>) -> Self {
        let mut index = Self::default();
        for (item, keys) in items.enumerate() {
            for key in keys.into_iter().filter(|key| !key.is_empty()) {
                let sharing = index.0.entry(key).or_default();
                if sharing.last() != Some(&item) {
                    sharing.push(item);
                }
            }
        }
        index
    }

    fn get(&self, key: &str) -> &[usize] {
        self.0.get(key).filter(|sharing| sharing.len() <= MOST_SHARING).map_or(&[], Vec::as_slice)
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

pub(super) fn page_name(file: &str) -> String {
    letters_of(without_date_prefix(path::file_name(path::as_page(file))))
}

pub(super) struct PageIndex<'a> {
    built: &'a BuiltSite,
    files: Option<Vec<String>>,
    by_name: Option<Index>,
    by_title: Option<Index>,
}

impl<'a> PageIndex<'a> {
    pub fn new(built: &'a BuiltSite) -> Self {
        Self { built, files: None, by_name: None, by_title: None }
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

    /// For each of these texts, the pages that have the most of it. Every page is read once.
    pub fn holding(&mut self, samples: &[Vec<u64>]) -> Vec<Vec<String>> {
        let files = self.files.get_or_insert_with(|| self.built.pages().collect());
        let mut texts_by_phrase: FxHashMap<u64, Vec<usize>> = FxHashMap::default();
        for (text, sample) in samples.iter().enumerate() {
            for &phrase in sample {
                texts_by_phrase.entry(phrase).or_default().push(text);
            }
        }
        texts_by_phrase.retain(|_, texts| texts.len() <= MOST_SHARING);
        let search = |file: &'_ String| {
            let bytes = self.built.folder.found_bytes(file).unwrap_or_default();
            let mut phrases = glance_at_phrases(&decode(&bytes));
            phrases.retain(|phrase| texts_by_phrase.contains_key(phrase));
            phrases.sort_unstable();
            phrases.dedup();
            let mut texts: Vec<_> =
                phrases.iter().flat_map(|phrase| &texts_by_phrase[phrase]).copied().collect();
            texts.sort_unstable();
            let hits = texts.chunk_by(|a, b| a == b).map(|same| Hit {
                text: same[0],
                phrases: same.len(),
                page_bytes: bytes.len(),
                file: file.clone(),
            });
            hits.filter(|hit| hit.phrases * 5 >= samples[hit.text].len()).collect::<Vec<_>>()
        };
        let mut hits: Vec<Hit> = files.par_iter().flat_map_iter(search).collect();
        // A list of posts may have as much of one as its own page, and is longer.
        hits.sort_by(|a, b| {
            (b.phrases, a.page_bytes, &a.file).cmp(&(a.phrases, b.page_bytes, &b.file))
        });
        let mut pages = vec![Vec::new(); samples.len()];
        for hit in hits {
            if pages[hit.text].len() < MOST_SHARING {
                pages[hit.text].push(hit.file);
            }
        }
        pages
    }
}

/// The phrases by which a text is searched for.
pub(super) fn search_sample(text: &PostText) -> Vec<u64> {
    text.sample(SEARCHED_PHRASES)
}

struct Hit {
    text: usize,
    phrases: usize,
    page_bytes: usize,
    file: String,
}

/// All posts, with those that are held back, since a page may be theirs.
pub(super) struct PostIndex<'a> {
    site: &'a Site,
    posts: &'a [Post],
    by_path: OnceLock<Index>,
    by_name: OnceLock<Index>,
    by_title: OnceLock<Index>,
}

impl<'a> PostIndex<'a> {
    pub fn new(site: &'a Site, posts: &'a [Post]) -> Self {
        Self {
            site,
            posts,
            by_path: OnceLock::new(),
            by_name: OnceLock::new(),
            by_title: OnceLock::new(),
        }
    }

    /// The posts that may have a claim to a page with these titles.
    pub fn claiming(&self, file: &str, titles: &[String]) -> Vec<usize> {
        let posts = || self.posts.iter();
        let by_path = self
            .by_path
            .get_or_init(|| Index::new(posts().map(|post| predicted_paths(self.site, post))));
        let by_name = self.by_name.get_or_init(|| Index::new(posts().map(post_names)));
        let mut claiming = [by_path.get(&bare_path(file)), by_name.get(&page_name(file))].concat();
        claiming.extend(titles.iter().flat_map(|title| self.by_title().get(title)));
        claiming.sort_unstable();
        claiming.dedup();
        claiming
    }

    pub fn has_title(&self, title: &str) -> bool {
        self.by_title().0.contains_key(title)
    }

    fn by_title(&self) -> &Index {
        let titles = self.posts.iter().map(|post| [words_of(&post.title)]);
        self.by_title.get_or_init(|| Index::new(titles))
    }
}
