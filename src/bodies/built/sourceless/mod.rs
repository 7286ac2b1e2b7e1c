//! Posts that have a page and no source: all of a site's, if it has no source that can be read,
//! or those that `[page] posts` names. Once they are in the catalog, they are posts like any other.
//!
//! 1. `reader` reads a page as a post, with its `dates`. It reads some pages twice, since it has to
//!    learn the theme from them first.
//! 2. `choice` knows the pages that are no posts, and `sieve` takes all pages through both steps.
//! 3. `overlooked` warns of such pages on a site that has not asked for them.

mod choice;
mod dates;
mod overlooked;
mod reader;
mod sieve;

use std::collections::HashSet;

pub(super) use overlooked::warning;
use reader::DatedPage;
use sieve::{Sieve, names_page};

use super::additions::SiteDefaults;
use super::wrong_folder;
use crate::data::path;
use crate::diagnostic::{Diagnostic, counted};
use crate::site::built::BuiltSite;
use crate::site::{Catalog, Post, PublishRules, Reason, Site, SkippedFile};

const PAGE_EXTENSIONS: [&str; 4] = ["html", "htm", "shtml", "xhtml"];

/// Adds the posts that have no source to the catalog, with the pages that are none.
pub(super) fn add_posts(
    site: &Site,
    built: &BuiltSite,
    catalog: &mut Catalog,
    rules: &PublishRules,
) {
    let globs = &site.settings.page.posts;
    let mut files: Vec<_> = built.files().collect();
    files.retain(|file| {
        PAGE_EXTENSIONS.iter().any(|own| path::extension(file).eq_ignore_ascii_case(own))
            && !file.split('/').any(|name| name.starts_with('.') || name == "node_modules")
            && (globs.is_empty() || globs.iter().any(|glob| names_page(glob, file)))
    });
    let is_unmatched = files.is_empty() && !globs.is_empty();
    let located = located_pages(catalog.posts.iter());
    files.retain(|file| !located.contains(&**file));
    files.sort_unstable();
    let mut sieve = Sieve::new(site, built);
    let pages = sieve.unclaimed_articles(files, catalog, rules);

    let host = pages.iter().find_map(|page| page.preview_host.as_ref());
    let mut of_folder =
        Vec::from_iter(host.map(|host| wrong_folder::built_for_preview(host, false)));
    let home = built.home().map(|(_, home)| home);
    let defaults = SiteDefaults::learn(site, home, pages.iter().map(|page| &page.additions));
    let complete = |DatedPage { mut post, additions, .. }| {
        additions.give_to(&mut post, &defaults);
        post.held = site.untimely(&post.front, post.published, rules).unwrap_or_default();
        post
    };
    let posts = sieve.treated_as_posts(pages.into_iter().map(complete).collect());

    of_folder.push(if is_unmatched {
        no_page_named()
    } else {
        summary(site, &posts, &sieve.skipped)
    });
    catalog.faults.extend(of_folder.into_iter().map(|own| own.in_file(built.folder.root())));
    for SkippedFile { path, reason } in &sieve.skipped {
        catalog.faults.extend(warning_of(reason).map(|own| own.in_file(&built.folder.path(path))));
    }
    catalog.add(posts, sieve.skipped);
}

/// The files of the pages that have been found for these posts.
fn located_pages<'a>(posts: impl Iterator<Item = &'a Post>) -> HashSet<&'a str> {
    posts.filter_map(|post| Some(&*post.page.as_ref()?.file)).collect()
}

/// The note of how many pages have been taken as posts, and how many have been left out.
fn summary(site: &Site, posts: &[Post], skipped: &[SkippedFile]) -> Diagnostic {
    let why = match site.settings.page.posts[..] {
        [] => "no source of a post can be read here",
        _ => "`[page] posts` is set",
    };
    let mut message =
        format!("{why}, so {}", counted(posts.len(), "page is a post", "pages are posts"));
    let undated = skipped.iter().filter(|file| file.reason == Reason::UndatedPage).count();
    if undated > 0 {
        let pages = counted(undated, "page has no date, and is", "pages have no date, and are");
        message += &format!("; {pages} left out");
    }
    let help = "`atomgen list` shows each page, and why it is a post or not";
    Diagnostic::note("posts-from-pages", message).with_help(help)
}

fn no_page_named() -> Diagnostic {
    Diagnostic::warning("nothing-selected", "`[page] posts` names no page in this folder")
        .with_help("write paths that start inside the built site, like `blog/**`")
}

/// The warning for a page that may well be a post, and is left out for this reason.
fn warning_of(reason: &Reason) -> Option<Diagnostic> {
    let help = match reason {
        Reason::AmbiguousPage => "set `date_order` to \"dmy\" or \"mdy\" in atomgen.toml",
        Reason::UnreadablePage(_) => "mend it if it is a post, and otherwise name it in `exclude`",
        _ => return None,
    };
    Some(Diagnostic::warning("unread-page", format!("{reason}, so it is left out")).with_help(help))
}
