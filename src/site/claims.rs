//! Whether a page has a source, although no post has been found to have that page. The source may
//! be a draft, an excluded file, or a post whose page the build does not need.
//!
//! Such a page must not become a post of its own. So in doubt the source has it: a like name or
//! title is enough, and so is most of the page's text.

use std::collections::{HashMap, HashSet};

use mime_guess::Mime;
use rayon::prelude::*;

use super::built::page_name;
use super::reading::{NoPost, ReadingMode};
use super::scan::DRAFTS;
use super::walk::{WalkFilter, walk};
use super::{Catalog, Post, PublishRules, Reason, Site, SourceFormat};
use crate::data::path;
use crate::data::words::letters_of;
use crate::pages::glance_at_phrases;

/// How many of a page's phrases are looked for in the sources.
const SEARCHED_PHRASES: usize = 32;
/// A page with fewer phrases than this can have them from anywhere.
const TELLING_PHRASES: usize = 2;

pub(crate) struct SourceClaims<'a> {
    site: &'a Site,
    /// The sources that may have a page.
    files: Vec<String>,
    /// The names and the titles of those whose page is not known, as [`letters_of`] gives them.
    labels: HashSet<String>,
}

impl<'a> SourceClaims<'a> {
    pub fn new(site: &'a Site, catalog: &Catalog, rules: &PublishRules) -> Self {
        let built = site.built.as_ref().map(|built| &built.folder);
        let is_built_in_place = built.is_some_and(|built| built.is_same_as(&site.folder));
        let filter = WalkFilter {
            skips_folder: &|folder| site.is_output(folder),
            wants_file: &|file| match SourceFormat::of(file) {
                Some(SourceFormat::Html) if is_built_in_place => site.has_fence(file),
                Some(_) => true,
                None => may_be_source(file),
            },
        };
        let files = walk(&site.folder, &[String::new()], &filter, &mut Vec::new());
        let claim = |file: String| {
            let labels = match catalog.post(&file) {
                Some(post) if post.page.is_some() => Vec::new(),
                Some(post) => labels_of(post),
                None => withheld_labels(site, &file, rules)?,
            };
            Some((file, labels))
        };
        let (files, labels): (_, Vec<_>) = files.into_par_iter().filter_map(claim).unzip();
        let labels = labels.into_iter().flatten().filter(|label| !label.is_empty()).collect();
        Self { site, files, labels }
    }

    /// For each of these posts that have no source, whether it has one after all.
    pub fn have(&self, posts: &[&Post]) -> Vec<bool> {
        let is_named = |post: &&Post| labels_of(post).iter().any(|own| self.labels.contains(own));
        let mut is_claimed: Vec<_> = posts.iter().map(is_named).collect();
        if self.files.is_empty() || !is_claimed.contains(&false) {
            return is_claimed;
        }
        let sample = |post: &&Post| {
            let mut phrases = phrases_in(&post.page.as_ref().map(|page| page.text())?);
            phrases.truncate(SEARCHED_PHRASES);
            (phrases.len() >= TELLING_PHRASES).then_some(phrases)
        };
        let samples: Vec<_> =
            posts.par_iter().map(|post| sample(post).unwrap_or_default()).collect();
        let mut holders: HashMap<u64, Vec<usize>> = HashMap::new();
        for (post, sample) in samples.iter().enumerate() {
            sample.iter().for_each(|phrase| holders.entry(*phrase).or_default().push(post));
        }
        let written_in = |file: &String| {
            let text = self.site.folder.post_text(file, &mut Vec::new()).unwrap_or_default();
            let phrases = phrases_in(&text);
            let mut hits: Vec<_> =
                phrases.iter().filter_map(|own| holders.get(own)).flatten().collect();
            hits.sort_unstable();
            let hits = hits.chunk_by(|one, next| one == next);
            let most = hits.filter(|hits| 2 * hits.len() > samples[*hits[0]].len());
            most.map(|hits| *hits[0]).collect::<Vec<_>>()
        };
        for post in self.files.par_iter().flat_map_iter(written_in).collect::<Vec<_>>() {
            is_claimed[post] = true;
        }
        is_claimed
    }
}

/// A text's phrases in the order of their hashes, each once.
fn phrases_in(text: &str) -> Vec<u64> {
    let mut phrases = glance_at_phrases(text);
    phrases.sort_unstable();
    phrases.dedup();
    phrases
}

/// Whether a file of a format that is not read may be a source all the same, as a template is.
fn may_be_source(file: &str) -> bool {
    let is_text = |kind: Mime| {
        kind.type_() == "text" && !matches!(kind.subtype().as_str(), "css" | "javascript" | "html")
    };
    mime_guess::from_path(file).first().is_none_or(is_text)
}

fn labels_of(post: &Post) -> Vec<String> {
    vec![page_name(&post.path), page_name(&post.slug), letters_of(&post.title)]
}

/// The names and the title of a file that is no post. None if it withholds nothing, so that its
/// page may be a post in its place.
fn withheld_labels(site: &Site, file: &str, rules: &PublishRules) -> Option<Vec<String>> {
    let is_left_out = site.is_excluded(file)
        || file.split('/').any(|folder| folder == DRAFTS)
        || (site.settings.posts.is_some() && site.inner(file).is_none() && path::is_markdown(file));
    let is_html = SourceFormat::of(file) == Some(SourceFormat::Html);
    if is_html && !is_left_out && !site.has_fence(file) {
        return None;
    }
    let mut text = site.folder.post_text(file, &mut Vec::new()).unwrap_or_default();
    let withholds = match site.read_post(file, rules, ReadingMode::WithoutDate) {
        Ok(post) => post.is_locked || post.held.is_some_and(|reason| reason != Reason::Undated),
        Err(NoPost::Skipped(reason)) => !matches!(reason, Reason::NotAPost(_)),
        // What a broken header withholds is not known.
        Err(_) => !is_html && !text.is_empty() && SourceFormat::of(file).is_some(),
    };
    let format = SourceFormat::of(file).unwrap_or(SourceFormat::Markdown);
    let front = site.header(format, &text, &mut Vec::new()).map(|front| front.values);
    let front = front.unwrap_or_default();
    let addresses =
        ["slug", "url", "permalink", "path"].iter().filter_map(|key| front.text_at(key));
    let names = addresses.map(|address| page_name(address.trim_end_matches('/')));
    let stated = names.chain(front.text_at("title").map(letters_of));
    let has_locked_passage = !site.cut_hidden(file, &mut text).texts.is_empty();
    (is_left_out || withholds || has_locked_passage)
        .then(|| stated.chain([page_name(file)]).collect())
}
