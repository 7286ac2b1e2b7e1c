//! Which document of a build succeeds each feed that the site has published, and gets its id.

use std::cell::LazyCell;
use std::collections::{HashMap, HashSet};

use super::FeedTemplate;
use super::feed_name::feed_name;
use super::plan::{DocumentKind, Plan};
use crate::data::path;
use crate::data::words::letters_of;
use crate::entries::EntryBuilder;
use crate::formats::published::Published;
use crate::identity::page_of;
use crate::site::Site;
use crate::site::settings::may_give;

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

    let titles = LazyCell::new(|| TitlesByTerm::new(builder));
    let mut claims = Vec::new();
    for (order, feed) in feeds.iter().enumerate() {
        let address = feed.address.as_deref().unwrap_or_default();
        let own_page = page_of(address).unwrap_or_default();
        let subject = subject_of(feed, builder.site);
        let is_of_a_term = || !subject.is_empty() && titles.explains(&subject, feed);
        let same_address = by_page.get(&own_page).map(|file| (Succession::SameAddress, *file));
        // `tags/a/index.xml` ends in `index.xml`, and is not that feed.
        let fitting = patterns.patterns().filter(|pattern| may_give(pattern, &own_page));
        let least_depth = fitting.map(|pattern| path::depth(pattern)).max();
        let same_file = || {
            let endings = own_page.match_indices('/').map(|(slash, _)| &own_page[slash + 1..]);
            let ending = [own_page.as_str()].into_iter().chain(endings).find(|ending| {
                by_file.contains_key(ending) && path::depth(ending) >= least_depth.unwrap_or(0)
            })?;
            let keeps_its_name = ending.contains(feed_name(&own_page)) || !is_of_a_term();
            keeps_its_name.then(|| (Succession::SameFile, by_file[ending]))
        };
        let main_feed = || {
            (least_depth.is_none() && !is_of_a_term())
                .then_some((Succession::MainFeed, plan.main.file.as_str()))
        };
        if let Some((why, file)) = same_address.or_else(same_file).or_else(main_feed) {
            claims.push((why, !subject.is_empty(), path::depth(&own_page), order, file));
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

/// The titles of the site's posts, and of those with each tag, author and further language.
struct TitlesByTerm<'a> {
    all: HashSet<&'a str>,
    /// By the letters of each term.
    by_term: HashMap<String, HashSet<&'a str>>,
}

impl<'a> TitlesByTerm<'a> {
    fn new(builder: &EntryBuilder<'a>) -> Self {
        let mut titles = Self { all: HashSet::new(), by_term: HashMap::new() };
        for post in &builder.catalog.posts {
            let language = post.language.is_other.then(|| post.language.key.clone());
            for term in builder.tags(post).into_iter().chain(builder.authors(post)).chain(language)
            {
                titles.by_term.entry(letters_of(&term)).or_default().insert(&post.title);
            }
            titles.all.insert(&post.title);
        }
        titles
    }

    /// Whether only some posts have this term, and the feed holds no other post.
    fn explains(&self, term: &str, feed: &Published) -> bool {
        self.by_term.get(term).is_some_and(|with_it| {
            let is_other = |title: &str| self.all.contains(title) && !with_it.contains(title);
            with_it.len() < self.all.len() && !feed.items.iter().any(|item| is_other(&item.title))
        })
    }
}
