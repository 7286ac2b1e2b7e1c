//! Decides which posts need their pages, and has them located.

use std::collections::{BTreeMap, HashMap, HashSet};

use chrono::Duration;

use super::Demand;
use super::locate::{Locator, Outcome};
use super::standing::Standing;
use crate::atom::Iri;
use crate::pages::Layout;
use crate::site::settings::Order;
use crate::site::{Catalog, PublishRules, Site};

/// How many of the newest posts show what the site's pages have in common, whatever the `limit`.
const SAMPLE_POSTS: usize = 16;

/// The search for the pages of all posts that a build needs.
pub(super) struct PageSearch<'a> {
    site: &'a Site,
    catalog: &'a Catalog,
    /// Whether the owner has said which files are posts, so that the site's lists are not asked.
    wants_unlisted: bool,
    locator: Locator<'a>,
    pub outcomes: BTreeMap<usize, Outcome>,
    /// For each post whose page has been found.
    pub standings: HashMap<usize, Standing>,
}

impl<'a> PageSearch<'a> {
    pub fn new(
        site: &'a Site,
        catalog: &'a Catalog,
        rules: &PublishRules,
        locator: Locator<'a>,
    ) -> Self {
        let wants_unlisted = rules.drafts || site.settings.posts.is_some();
        let (outcomes, standings) = Default::default();
        Self { site, catalog, wants_unlisted, locator, outcomes, standings }
    }

    fn locate(&mut self, posts: &[usize]) {
        let open: Vec<_> =
            posts.iter().copied().filter(|post| !self.outcomes.contains_key(post)).collect();
        for (index, outcome) in self.locator.locate(&open) {
            let post = &self.catalog.posts[index];
            if let Some(fit) = outcome.fit() {
                let is_wanted = post.front.flag_at("feed") == Some(true)
                    || (self.wants_unlisted && !post.is_undated_in_source());
                let standing =
                    if is_wanted { Standing::Listed } else { self.locator.standing(post, fit) };
                let is_left_out = standing.reason(post).is_some() && !post.is_undated_in_source();
                // Where the generator itself calls a file a post, the lists may be wrong.
                let is_doubtful = is_left_out && self.site.is_declared_post(&post.path);
                self.standings.insert(index, if is_doubtful { Standing::Unsure } else { standing });
            }
            self.outcomes.insert(index, outcome);
        }
    }

    /// Whether a post has a page that the site treats as a post's.
    fn is_found(&self, post: usize) -> bool {
        self.standings
            .get(&post)
            .is_some_and(|standing| standing.reason(&self.catalog.posts[post]).is_none())
    }

    /// Locates the newest posts, and learns from their pages where the site has its articles.
    pub fn learn_layout(&mut self) {
        let catalog = self.catalog;
        let mut sample = catalog.newest_first(&catalog.published(), Order::Published);
        sample.truncate(SAMPLE_POSTS);
        self.locate(&sample);
        let articles = self.outcomes.values().filter_map(|outcome| outcome.fit()?.article.as_ref());
        self.locator
            .set_layout(Layout::learn(articles.filter_map(|article| article.lesson.as_ref())));
        self.locator.read_again(&mut self.outcomes);
    }

    /// Returns the posts that the main feed holds, and those that it would hold if they had a page.
    pub fn locate_newest(&mut self, count: usize) -> HashSet<usize> {
        let (catalog, order) = (self.catalog, self.site.settings.main.order);
        let mut newest = catalog.newest_first(&catalog.published(), order);
        if count < usize::MAX {
            newest.retain(|&post| !catalog.posts[post].language.is_other);
        }
        let mut tried = 0;
        let mut found = 0;
        while found < count && tried < newest.len() {
            // Where many have no page, the batches double, since each may search all pages.
            let size = (count - found).max(tried - found).min(newest.len() - tried);
            self.locate(&newest[tried..tried + size]);
            for post in &newest[tried..tried + size] {
                if found < count {
                    tried += 1;
                    found += usize::from(self.is_found(*post));
                }
            }
        }
        newest[..tried].iter().copied().collect()
    }

    /// Where pages move their posts' dates, a post just beyond the limit may come out within it.
    pub fn locate_near_limit(&mut self, in_feed: &HashSet<usize>) {
        /// One post may move back and another ahead, each by a zone and a time of day.
        const FURTHEST_MOVES: Duration = Duration::days(3);
        let (site, catalog) = (self.site, self.catalog);
        let moves = |(&index, outcome): (&usize, &Outcome)| {
            let post = &catalog.posts[index];
            let instant = outcome.fit().and_then(|fit| fit.dates.published_instant(site, post));
            instant.is_some_and(|instant| instant != post.published)
        };
        let date = |&post: &usize| catalog.posts[post].date_for(site.settings.main.order);
        let Some(oldest) = in_feed.iter().map(date).min() else { return };
        let mut near = catalog.published();
        near.retain(|post| !in_feed.contains(post) && oldest - date(post) < FURTHEST_MOVES);
        let mut near = catalog.newest_first(&near, site.settings.main.order);
        if !self.outcomes.iter().any(moves) {
            // Thousands of imported posts may have one day, and pages that say no more.
            near.retain(|&post| !site.is_published_zone_given(&catalog.posts[post]));
            near.truncate(SAMPLE_POSTS);
        }
        self.locate(&near);
    }

    /// An entry links to its translations. Two guesses at one link would give two posts one id.
    pub fn locate_others(&mut self, in_feed: &HashSet<usize>, demand: &Demand<'_>) {
        let posts = &self.catalog.posts;
        let families: HashSet<_> =
            in_feed.iter().filter_map(|&post| posts[post].language.family.as_ref()).collect();
        let mut others = self.catalog.published();
        let mut link_counts: HashMap<&Iri, usize> = HashMap::new();
        for &post in &others {
            *link_counts.entry(&posts[post].link).or_default() += 1;
        }
        others.retain(|&index| {
            let post = &posts[index];
            post.language.family.as_ref().is_some_and(|family| families.contains(family))
                || link_counts[&post.link] > 1
                || (demand.also)(post)
        });
        self.locate(&others);
    }
}
