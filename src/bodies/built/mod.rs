//! `--built`: each post's page in the built site, which gives the post its link and its body.
//!
//! 1. `candidates` names the pages that may be a post's, from the cheapest guess to a full search.
//! 2. `scorer` reads one page for one post, `fit` weighs what it finds, and `locate` chooses.
//! 3. The newest posts teach the site's layout, whatever the `limit`. Then the other posts that the
//!    build needs are located, and each keeps its article until it is rendered.

mod additions;
mod candidates;
mod dating;
mod fit;
mod locate;
mod page_dates;
mod scorer;

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Mutex;

use additions::SiteDefaults;
use chrono::Duration;
use fit::Fit;
use locate::{Locator, Outcome};

use crate::atom::Iri;
use crate::diagnostic::{Diagnostic, Severity, quoted, shown_path};
use crate::pages::{Article, Layout, Method};
use crate::site::built::{BuiltSite, not_built};
use crate::site::settings::Order;
use crate::site::{Catalog, Post, PostPage, PublishRules, Reason, Site};

/// How many of the newest posts teach the layout.
const TEACHERS: usize = 16;

/// Which posts need their pages.
pub(crate) struct Demand<'a> {
    /// This many of the newest that have one, for the main feed.
    pub newest: usize,
    /// Others, whose ids are to be minted from their links.
    pub also: &'a dyn Fn(&Post) -> bool,
}

impl Demand<'_> {
    pub const ALL: Self = Self { newest: usize::MAX, also: &|_| true };
}

/// Gives the posts their pages and links, and holds back those that have none. It does nothing
/// without `--built`.
pub(crate) fn find_pages(
    site: &Site,
    catalog: &mut Catalog,
    rules: &PublishRules,
    demand: &Demand<'_>,
) -> Result<(), Diagnostic> {
    let Some(built) = &site.built else { return Ok(()) };
    dating::settle(site, built, catalog, rules);
    let mut search =
        PageSearch { locator: Locator::new(site, built, catalog), outcomes: BTreeMap::new() };
    search.learn_layout(catalog);
    let sample = search.outcomes.values().filter_map(|outcome| Some(&outcome.fit()?.additions));
    let defaults = SiteDefaults::learn(site, &built.home().1, sample);
    let in_feed = search.locate_newest(catalog, site.settings.main.order, demand.newest);
    search.locate_near_limit(catalog, &in_feed, site);
    search.locate_others(catalog, &in_feed, demand);
    let mut outcomes = search.outcomes;
    locate::give_each_page_one_post(&mut outcomes);
    if !outcomes.is_empty() && outcomes.values().all(|outcome| matches!(outcome, Outcome::NoPage)) {
        return Err(not_built(built.folder.root(), "no page in this folder is any post's"));
    }
    for (index, outcome) in outcomes {
        let file = site.folder.path(&catalog.posts[index].path);
        let fault = match outcome {
            Outcome::Found(fit) => {
                attach(site, built, &mut catalog.posts[index], *fit, &defaults);
                continue;
            }
            Outcome::NoPage => {
                catalog.posts[index].held = Some(Reason::NoPage);
                continue;
            }
            Outcome::TwoPages(first, second) => two_pages(built, &first.file, &second),
            Outcome::SharedPage { page, other } => shared_page(built, &page, &catalog.posts[other]),
            Outcome::Unreadable(fault) => fault,
        };
        catalog.posts[index].held = Some(Reason::Broken);
        // A post that no feed would hold must not stop the build.
        if in_feed.contains(&index) {
            catalog.faults.push(fault.at_line(1).in_file(&file));
        }
    }
    Ok(())
}

struct PageSearch<'a> {
    locator: Locator<'a>,
    outcomes: BTreeMap<usize, Outcome>,
}

impl PageSearch<'_> {
    fn locate(&mut self, posts: &[usize]) {
        let open: Vec<_> =
            posts.iter().copied().filter(|post| !self.outcomes.contains_key(post)).collect();
        self.outcomes.extend(self.locator.locate(&open));
    }

    fn learn_layout(&mut self, catalog: &Catalog) {
        let mut teachers = catalog.newest_first(&catalog.published(), Order::Published);
        teachers.truncate(TEACHERS);
        self.locate(&teachers);
        let articles = self.outcomes.values().filter_map(|outcome| outcome.fit()?.article.as_ref());
        self.locator
            .set_layout(Layout::learn(articles.filter_map(|article| article.lesson.as_ref())));
        self.locator.read_again(&mut self.outcomes);
    }

    /// Returns the posts that the main feed holds, and those that it would hold if they had a page.
    fn locate_newest(&mut self, catalog: &Catalog, order: Order, count: usize) -> HashSet<usize> {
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
                    found += usize::from(self.outcomes[post].fit().is_some());
                }
            }
        }
        newest[..tried].iter().copied().collect()
    }

    /// Where pages move their posts' dates, a post just beyond the limit may come out within it.
    fn locate_near_limit(&mut self, catalog: &Catalog, in_feed: &HashSet<usize>, site: &Site) {
        /// One post may move back and another ahead, each by a zone and a time of day.
        const FURTHEST_MOVES: Duration = Duration::days(3);
        let moves = |(&index, outcome): (&usize, &Outcome)| {
            let post = &catalog.posts[index];
            let instant = outcome.fit().and_then(|fit| fit.dates.published_instant(site, post));
            instant.is_some_and(|instant| instant != post.published)
        };
        let date = |&post: &usize| catalog.posts[post].date_for(site.settings.main.order);
        if let Some(oldest) = in_feed.iter().map(date).min()
            && self.outcomes.iter().any(moves)
        {
            let mut near = catalog.published();
            near.retain(|post| oldest - date(post) < FURTHEST_MOVES);
            self.locate(&near);
        }
    }

    /// An entry links to its translations. Two guesses at one link would give two posts one id.
    fn locate_others(&mut self, catalog: &Catalog, in_feed: &HashSet<usize>, demand: &Demand<'_>) {
        let posts = &catalog.posts;
        let families: HashSet<_> =
            in_feed.iter().filter_map(|&post| posts[post].language.family.as_ref()).collect();
        let mut others = catalog.published();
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

fn attach(site: &Site, built: &BuiltSite, post: &mut Post, mut fit: Fit, defaults: &SiteDefaults) {
    let page = built.folder.path(&fit.file);
    let shown = quoted(&shown_path(&page).to_string_lossy());
    if !post.is_locked
        && let Some(warning) = warning_about(&fit, &shown, site)
    {
        post.warnings.push(warning.at_line(1).in_file(&site.folder.path(&post.path)));
    }
    fit.dates.give_zone(site, post);
    fit.additions.give_to(post, defaults);
    let found_by = fit.article.as_ref().map(|article| match article.method {
        Method::Selector => format!("{}, which `[page] body` selects", article.container),
        Method::Layout => format!("{}, where the site's other posts are", article.container),
        Method::Text => format!("{}, the smallest element with the post's text", article.container),
    });
    let dropped = fit.article.as_mut().map(|article| std::mem::take(&mut article.dropped));
    post.link = fit.link;
    post.page = Some(Box::new(PostPage {
        file: fit.file,
        found_by,
        dropped: dropped.unwrap_or_default(),
        article: Mutex::new(fit.article),
    }));
}

fn warning_about(fit: &Fit, page: &str, site: &Site) -> Option<Diagnostic> {
    if let Some(fault) = &fit.fault {
        let words = format!(", so the entry has no body ({page})");
        return Some(fault.clone().moved().with_severity(Severity::Warning).continued(&words));
    }
    let Some(article) = &fit.article else {
        let message = format!("{page} does not show this post's text, so the entry has no body");
        let help = "if the page is not locked or drawn by a script, build the site again";
        return Some(Diagnostic::warning("no-text-on-page", message).with_help(help));
    };
    if fit.is_stale() {
        let message = format!(
            "this post has about {} words that {page} lacks, so the build may be stale",
            fit.coverage.missing_words
        );
        let help = "run the site's generator again; the entry has the page's text";
        return Some(Diagnostic::warning("stale-page", message).with_help(help));
    }
    if site.settings.page.body.is_some() && article.method != Method::Selector {
        let message = format!(
            "`[page] body` selects nothing in {page}, so {} is taken",
            quoted(&article.container)
        );
        return Some(Diagnostic::warning("no-article", message).with_help("correct the selector"));
    }
    None
}

fn two_pages(built: &BuiltSite, first: &str, second: &str) -> Diagnostic {
    let [first, second] = [first, second].map(|file| built.folder.path(file));
    let message = format!("{} and {} fit this post equally", first.display(), second.display());
    Diagnostic::error("ambiguous-page", message).with_help(
        "write the right one's path as the post's `permalink`, \
         or give the other a `rel=canonical` link to it",
    )
}

fn shared_page(built: &BuiltSite, page: &str, other: &Post) -> Diagnostic {
    let page = built.folder.path(page);
    let message = format!("{} fits this post and {} equally", page.display(), quoted(&other.path));
    Diagnostic::error("ambiguous-page", message).with_help(
        "write the page's path as the `permalink` of its post, or name the other in `exclude`",
    )
}

/// The article that a post has kept until now. There is no falling back on the source.
pub(super) fn take_article(post: &Post) -> Option<Article> {
    post.page.as_ref()?.article.lock().ok()?.take()
}
