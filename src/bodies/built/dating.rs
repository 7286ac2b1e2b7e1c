//! Asks the pages first for the dates that decide which posts are published, and in which order.

use super::candidates::PostIndex;
use super::locate::Locator;
use super::page_dates::FURTHEST_ZONE;
use crate::diagnostic::Diagnostic;
use crate::site::built::BuiltSite;
use crate::site::{Catalog, Post, PublishRules, Reason, Site};

/// Dates the posts whose sources do not, and frees those that are only in the future in UTC. The
/// posts that stay undated leave the catalog.
pub(super) fn settle(site: &Site, built: &BuiltSite, catalog: &mut Catalog, rules: &PublishRules) {
    let may_be_due = |post: &Post| {
        post.held == Some(Reason::Future)
            && post.published - rules.now <= FURTHEST_ZONE
            && !site.is_published_zone_given(post)
    };
    let mut open: Vec<_> = (0..catalog.posts.len()).collect();
    open.retain(|&post| {
        catalog.posts[post].missing_date.is_some() || may_be_due(&catalog.posts[post])
    });
    if open.is_empty() {
        return;
    }
    let outcomes = Locator::new(site, built, &PostIndex::new(site, &catalog.posts)).locate(&open);
    for (index, outcome) in outcomes {
        let post = &mut catalog.posts[index];
        // An undated file is seldom a post, and so must not stop the build with its two pages.
        let fit = if post.is_undated_in_source() { outcome.fit() } else { outcome.any_fit() };
        let Some(fit) = fit else {
            if post.missing_date.is_some() {
                post.held = Some(Reason::NoPage);
            }
            continue;
        };
        let file = site.folder.path(&post.path);
        if post.missing_date.is_some() {
            fit.dates.give_date(site, post);
        } else if !fit.dates.has_labelled_instant() {
            let is_zone_set = site.settings.layers.find(&["timezone"]).is_some();
            catalog.faults.extend((!is_zone_set).then(|| online_but_held().in_file(&file)));
            continue;
        }
        fit.dates.give_zone(site, post);
        post.held = site.untimely(&post.front, post.published, rules).unwrap_or_else(|fault| {
            catalog.faults.push(fault.in_file(&file));
            Some(Reason::Broken)
        });
    }
    site.skip_undated(catalog);
}

fn online_but_held() -> Diagnostic {
    let message = "this post has a page, but is held back, since its date is in the future in UTC";
    Diagnostic::note("future-in-utc", message).with_help("if it is due, set `timezone`")
}
