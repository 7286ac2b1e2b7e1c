//! Which document of a build succeeds each feed that the site has published, and gets its id.

use std::collections::{HashMap, HashSet};

use super::FeedTemplate;
use super::feed_name::feed_name;
use super::plan::{DocumentKind, Plan};
use crate::data::path;
use crate::data::words::letters_of;
use crate::entries::EntryBuilder;
use crate::formats::published::Published;
use crate::identity::page_of;
use crate::site::settings::may_give;
use crate::site::{Post, Site};

/// Why a document is taken for a feed's successor. The first reason is the surest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Succession {
    SameAddress,
    /// The site has moved, and the document has the same place in it.
    SameFile,
    /// The document is the main feed, and the feed cannot be told from an earlier main feed.
    MainFeed,
}

/// By the files of the plan, the feed that each document succeeds. No feed has two successors.
pub(super) fn predecessors<'f, 'p>(
    feeds: impl Iterator<Item = &'f Published>,
    builder: &EntryBuilder<'_>,
    template: &FeedTemplate,
    plan: &'p Plan<'_>,
) -> HashMap<&'p str, (Succession, &'f Published)> {
    let feeds: Vec<_> = feeds.collect();
    let mut found = HashMap::new();
    if feeds.is_empty() {
        return found;
    }
    let files = plan.documents().filter(|planned| !matches!(planned.kind, DocumentKind::Entry));
    let files: Vec<_> = files.map(|planned| planned.file.as_str()).collect();
    let page = |file: &str| page_of(template.address(file).as_str()).unwrap_or_default();
    let by_page: HashMap<_, _> = files.iter().map(|&file| (page(file), file)).collect();
    let by_file: HashMap<_, _> =
        files.iter().map(|&file| (file.trim_start_matches("../"), file)).collect();
    let patterns = &builder.site.settings.feeds;

    let mut claims = Vec::new();
    for (order, feed) in feeds.iter().enumerate() {
        let address = feed.address.as_deref().unwrap_or_default();
        let own_page = page_of(address).unwrap_or_default();
        let same_address = by_page.get(&own_page).map(|file| (Succession::SameAddress, *file));
        // `tags/a/index.xml` ends in `index.xml`, and is not that feed.
        let depth = |name: &str| name.trim_start_matches('/').matches('/').count();
        let fitting = patterns.patterns().filter(|pattern| may_give(pattern, &own_page));
        let least_depth = fitting.map(|pattern| depth(pattern)).max();
        let same_file = || {
            let endings = own_page.match_indices('/').map(|(slash, _)| &own_page[slash + 1..]);
            let ending = [own_page.as_str()].into_iter().chain(endings).find(|ending| {
                by_file.contains_key(ending) && depth(ending) >= least_depth.unwrap_or(0)
            })?;
            let is_whole = ending.contains(feed_name(&own_page)) || !is_of_a_term(feed, builder);
            is_whole.then(|| (Succession::SameFile, by_file[ending]))
        };
        let main_feed = || {
            (least_depth.is_none() && !is_of_a_term(feed, builder))
                .then_some((Succession::MainFeed, plan.main.file.as_str()))
        };
        if let Some((why, file)) = same_address.or_else(same_file).or_else(main_feed) {
            let has_subject = !subject_of(feed, builder.site).is_empty();
            claims.push((why, has_subject, depth(&own_page), order, file));
        }
    }
    claims.sort_unstable();
    for (why, _, _, order, file) in claims {
        found.entry(file).or_insert((why, feeds[order]));
    }
    found
}

/// What the name of a feed's file says that it holds. It is empty if that is everything.
pub(super) fn subject_of(feed: &Published, site: &Site) -> String {
    let page = feed.address.as_deref().and_then(page_of).unwrap_or_default();
    let base = page_of(site.settings.base_url.as_str()).unwrap_or_default();
    letters_of(feed_name(path::below(&page, &base).unwrap_or(&page)))
}

/// Whether a feed is named after a tag, an author or a language that only some posts have, and
/// holds no other post.
fn is_of_a_term(feed: &Published, builder: &EntryBuilder<'_>) -> bool {
    let name = subject_of(feed, builder.site);
    if name.is_empty() {
        return false;
    }
    let has_term = |post: &&Post| {
        let language = post.language.is_other.then(|| post.language.key.clone());
        let mut terms =
            [builder.tags(post), builder.authors(post)].concat().into_iter().chain(language);
        terms.any(|term| letters_of(&term) == name)
    };
    let (with_it, others): (Vec<_>, Vec<_>) = builder.catalog.posts.iter().partition(has_term);
    let [with_it, others] = [with_it, others]
        .map(|posts| HashSet::<&str>::from_iter(posts.iter().map(|post| &*post.title)));
    let is_other = |title: &str| others.contains(title) && !with_it.contains(title);
    !with_it.is_empty()
        && !others.is_empty()
        && !feed.items.iter().any(|item| is_other(&item.title))
}
