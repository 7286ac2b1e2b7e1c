//! Every file of a site that may be a post, as a post or with the reason why it is none.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet, VecDeque};
use std::sync::{Mutex, OnceLock, PoisonError};

use super::settings::Order;
use super::{Post, Reason, Site};
use crate::atom::Iri;
use crate::data::path;
use crate::diagnostic::Diagnostic;

pub(crate) struct SkippedFile {
    pub path: String,
    pub reason: Reason,
}

#[derive(Default)]
pub(crate) struct Catalog {
    /// In the order of their paths, with those that are held back.
    pub posts: Vec<Post>,
    pub skipped: Vec<SkippedFile>,
    /// One error for each file that is skipped as broken, and what else is to be said of files
    /// whether or not a feed holds them.
    pub faults: Vec<Diagnostic>,
    /// The posts whose pages are in doubt, each with the error that it is if a feed needs the post.
    pub undecided: Vec<(usize, Diagnostic)>,
    /// The addresses of other pages, as far as they have been asked for.
    pages: Mutex<HashMap<String, Option<Iri>>>,
    by_name: OnceLock<HashMap<String, usize>>,
    attachments: OnceLock<HashMap<String, String>>,
}

impl Catalog {
    pub fn post(&self, file: &str) -> Option<&Post> {
        let index = self.posts.binary_search_by(|post| post.path.as_str().cmp(file)).ok()?;
        Some(&self.posts[index])
    }

    /// Adds posts and skipped files that the scan has not found.
    pub fn add(&mut self, posts: Vec<Post>, skipped: Vec<SkippedFile>) {
        // The undecided posts are known by their indexes, which the new ones move.
        for (index, _) in &mut self.undecided {
            *index += posts.iter().filter(|new| new.path < self.posts[*index].path).count();
        }
        self.posts.extend(posts);
        self.posts.sort_by(|one, other| one.path.cmp(&other.path));
        self.skipped.extend(skipped);
    }

    /// Takes all messages, for a command that needs every post.
    pub fn take_faults(&mut self) -> Vec<Diagnostic> {
        self.faults.drain(..).chain(self.undecided.drain(..).map(|(_, fault)| fault)).collect()
    }

    /// The indexes of the posts that are not held back.
    pub fn published(&self) -> Vec<usize> {
        (0..self.posts.len()).filter(|&index| self.posts[index].held.is_none()).collect()
    }

    /// These posts in the order of a feed. The order of their paths settles ties.
    pub fn newest_first(&self, indexes: &[usize], order: Order) -> Vec<usize> {
        let mut sorted = indexes.to_vec();
        sorted.sort_by_cached_key(|&index| Reverse((self.posts[index].date_for(order), index)));
        sorted
    }

    /// A post by the end of its path, with or without extension, or by its slug.
    pub fn named(&self, name: &str) -> Option<&Post> {
        let name = name.trim_matches('/').to_lowercase();
        let name = if path::is_markdown(&name) { path::as_page(&name) } else { &name };
        let index = self.by_name.get_or_init(|| self.index_names()).get(name)?;
        Some(&self.posts[*index])
    }

    /// Of two posts with one name, the one in the default language has it.
    fn index_names(&self) -> HashMap<String, usize> {
        let (others, defaults): (Vec<_>, Vec<_>) =
            self.posts.iter().enumerate().partition(|(_, post)| post.language.is_other);
        let mut by_name = HashMap::new();
        for &(index, post) in defaults.iter().chain(&others) {
            let page = path::as_page(&post.path);
            let endings = page.match_indices('/').map(|(slash, _)| &page[slash + 1..]);
            for ending in endings.chain([page]) {
                by_name.entry(ending.to_lowercase()).or_insert(index);
            }
        }
        for (index, post) in defaults {
            by_name.entry(post.slug.to_lowercase()).or_insert(index);
        }
        by_name
    }

    /// Any file of the site, by the end of its path.
    pub fn attachment(&self, site: &Site, name: &str) -> Option<&String> {
        let name = path::composed(name.trim_matches('/')).to_lowercase();
        self.attachments.get_or_init(|| index_files(site)).get(&name)
    }

    pub fn titled(&self, title: &str) -> Option<&Post> {
        self.posts.iter().find(|post| post.title == title)
    }

    /// The address that the site gives a Markdown file.
    pub fn link_of(&self, site: &Site, file: &str) -> Option<Iri> {
        if let Some(post) = self.post(file) {
            return Some(post.link.clone());
        }
        let mut pages = self.pages.lock().unwrap_or_else(PoisonError::into_inner);
        pages.entry(file.to_owned()).or_insert_with(|| site.link_of_page(file)).clone()
    }
}

/// Each ending of a path, with the file nearest to the root that has it.
fn index_files(site: &Site) -> HashMap<String, String> {
    let folder = &site.folder;
    let mut by_name = HashMap::new();
    let mut waiting = VecDeque::from([String::new()]);
    // Symbolic links can lead in a circle.
    let mut visited = HashSet::new();
    while let Some(directory) = waiting.pop_front() {
        let place = folder.path(&directory);
        if !visited.insert(folder.confine(&place).unwrap_or(place)) {
            continue;
        }
        for name in folder.names(&directory) {
            let file = path::join(&directory, &name);
            if name.starts_with('.')
                || name == "node_modules"
                || site.generator.outputs.contains(&file)
            {
                continue;
            }
            if folder.is_dir(&file) {
                waiting.push_back(file);
                continue;
            }
            let whole = path::composed(&file).to_lowercase();
            let endings = whole.match_indices('/').map(|(slash, _)| &whole[slash + 1..]);
            for ending in endings.chain([whole.as_str()]) {
                by_name.entry(ending.to_owned()).or_insert_with(|| file.clone());
            }
        }
    }
    by_name
}
