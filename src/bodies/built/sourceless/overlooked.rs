//! The warning for pages that look like a site's posts, and are in no feed for want of a source.

use std::collections::HashSet;

use rayon::prelude::*;

use super::sieve::Sieve;
use crate::bodies::built::candidates::{PostIndex, bare_path, folder_above};
use crate::data::path;
use crate::diagnostic::{Diagnostic, counted, quoted};
use crate::pages::{glance_at_title, titles_within};
use crate::site::built::BuiltSite;
use crate::site::{Catalog, PublishRules, Site};

/// This many pages are read for their titles, even if the posts could account for them all.
const MOST_TO_READ: usize = 1000;

pub(in crate::bodies::built) fn warning(
    site: &Site,
    built: &BuiltSite,
    catalog: &Catalog,
    rules: &PublishRules,
) -> Option<Diagnostic> {
    let files = pages_among_posts(site, built, catalog);
    let pages = Sieve::new(site, built).unclaimed_articles(files, catalog, rules);
    let newest = pages.iter().map(|page| &page.post).max_by_key(|post| post.published)?;
    let message = match pages.len() - 1 {
        0 => "this page looks like a post but has no source, so it is in no feed".into(),
        count => format!(
            "this page and {} look like posts but have no source, so they are in no feed",
            counted(count, "other", "others")
        ),
    };
    let glob = path::join(&path::as_literal_glob(folder_above(&newest.path)), "**");
    let help = format!(
        "to take such pages as posts, add {} to `[page] posts`; name a page that is no post, or \
         that is left from an earlier build, in `exclude`",
        quoted(&glob)
    );
    let warning = Diagnostic::warning("page-without-source", message).with_help(help);
    Some(warning.in_file(&site.file_of(newest)))
}

/// The pages that lie where the posts' pages do, and have no post's path, name or title. Only those
/// folders are listed, so that a feed of a few posts stays quick on a large site.
fn pages_among_posts(site: &Site, built: &BuiltSite, catalog: &Catalog) -> Vec<String> {
    let located: HashSet<_> = super::located_pages(catalog.posts.iter());
    let published = super::located_pages(catalog.posts.iter().filter(|post| post.held.is_none()));
    let folders: HashSet<_> = published.iter().map(|file| folder_above(file)).collect();
    let depth_of = |file: &str| path::depth(path::as_page(file));
    let depths: HashSet<_> = published.into_iter().map(depth_of).collect();
    let index = PostIndex::new(site, &catalog.posts);
    index.prepare();
    let deepest = depths.iter().copied().max().unwrap_or_default();
    let mut files = Vec::new();
    for folder in folders {
        // The folders of a date lie between the posts' folder and a post's own.
        let is_wanted = |inner: &str| {
            let between = path::below(path::parent(path::as_page(inner)), folder).unwrap_or("");
            path::depth(inner) <= deepest + 1
                && !between.contains(char::is_alphabetic)
                && !index.is_behind(&bare_path(inner))
        };
        files.extend(built.pages_below(folder, is_wanted));
    }
    files.retain(|file| depths.contains(&depth_of(file)) && !located.contains(&**file));
    files.sort_unstable();
    files.dedup();
    // Where no address names its post, all pages are left. Their number then has to tell.
    let unlocated = catalog.posts.iter().filter(|post| post.held.is_none() && post.page.is_none());
    if (MOST_TO_READ..=unlocated.count()).contains(&files.len()) {
        return Vec::new();
    }
    let has_no_posts_title = |file: &String| {
        let bytes = built.folder.found_bytes(file).unwrap_or_default();
        let title = glance_at_title(&bytes).unwrap_or_default();
        !titles_within(&title).iter().any(|title| index.has_title(title))
    };
    files.into_par_iter().filter(has_no_posts_title).collect()
}
