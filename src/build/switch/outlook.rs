//! What the subscribers of an old feed will see when the first build replaces it.

use std::collections::HashSet;

use serde::Serialize;

use super::old_feed::OldFeed;
use crate::build::plan::PlannedDocument;
use crate::data::date::without_date_prefix;
use crate::data::path;
use crate::formats::published::Item;
use crate::identity::{IdOwners, IdRegistry, page_of};
use crate::site::{Catalog, Post, Reason};

/// One object in the `feeds` of the JSON summary.
#[derive(Serialize)]
pub(crate) struct Outlook {
    /// The feed's path in the published site.
    pub file: String,
    /// How many entries keep their ids.
    pub kept: usize,
    pub new: Vec<ChangedEntry>,
    pub gone: Vec<ChangedEntry>,
}

#[derive(Serialize)]
pub(crate) struct ChangedEntry {
    pub title: String,
    pub why: String,
}

impl Outlook {
    /// `is_ahead` says whether a post's date is still to come.
    pub(super) fn new(
        old: &OldFeed<'_>,
        successor: &PlannedDocument<'_>,
        catalog: &Catalog,
        owners: &IdOwners<'_>,
        ids: &IdRegistry<'_>,
        is_ahead: impl Fn(&Post) -> bool,
    ) -> Self {
        let id_of = |post: usize| ids.id_in(post, successor.style.format);
        let old_ids: HashSet<_> = old.feed.items.iter().map(|item| item.id.as_str()).collect();
        let (kept, new): (Vec<usize>, Vec<usize>) =
            successor.posts.iter().partition(|&&post| old_ids.contains(id_of(post)));
        let newest = old.posts.iter().map(|&post| catalog.posts[post].published).max();
        let describe_new = |at: usize| {
            let post = &catalog.posts[at];
            let why = if old.posts.contains(&at) {
                "its old id cannot be kept, so subscribers will see it again"
            } else if Some(post.published) > newest {
                "it is newer than the old feed's entries"
            } else {
                "the old feed passes it over, though it is not newer"
            };
            ChangedEntry { title: post.title.clone(), why: why.into() }
        };
        let held: HashSet<_> = successor.posts.iter().copied().collect();
        let describe_gone = |item: &Item| {
            let why = match owners.post_with(&item.id) {
                Some(post) if held.contains(&post) => return None,
                Some(post) => {
                    let post = &catalog.posts[post];
                    match post.held.clone().or(is_ahead(post).then_some(Reason::Future)) {
                        Some(reason) => format!("{}: {reason}", post.path),
                        None => format!("{}: the settings leave it out of this feed", post.path),
                    }
                }
                None if owners.is_in_doubt(&item.id) => {
                    "it is not clear which post it is, so give that one this entry's `guid`".into()
                }
                None => why_unmatched(item, catalog),
            };
            let title = if item.title.is_empty() { &item.id } else { &item.title };
            Some(ChangedEntry { title: title.clone(), why })
        };
        Self {
            file: old.place.to_owned(),
            kept: kept.len(),
            new: new.into_iter().map(describe_new).collect(),
            gone: old.feed.items.iter().filter_map(describe_gone).collect(),
        }
    }
}

/// A file that gives no post has no link, so only its name can show that an entry was made of it.
fn why_unmatched(item: &Item, catalog: &Catalog) -> String {
    let page = item.link.as_deref().and_then(page_of).unwrap_or_default();
    let has_name = |file: &str| {
        // The translation `a.de.md` may have a page of the same name.
        let name = without_date_prefix(path::file_name(path::as_page(file)));
        let name = name.split('.').next().unwrap_or(name);
        name.eq_ignore_ascii_case(path::file_name(&page))
    };
    let mut files = catalog.skipped.iter().filter(|file| has_name(&file.path));
    match (files.next(), files.next()) {
        (Some(file), None) => format!("{}: {}", file.path, file.reason),
        _ if item.is_undated() => "it has no date, so it is no post".into(),
        _ => "no post matches it".into(),
    }
}
