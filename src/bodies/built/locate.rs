//! Chooses each post's page.

use std::cmp::{Ordering, Reverse};
use std::collections::{BTreeMap, BTreeSet, HashMap};

use rayon::prelude::*;

use super::candidates::{PageIndex, PostIndex, bare_path};
use super::fit::Fit;
use super::lists::Lists;
use super::scorer::{PageScorer, Verdict, rank};
use super::standing::{Standing, Standings};
use super::tie_break::TieBreak;
use crate::diagnostic::Diagnostic;
use crate::pages::Layout;
use crate::site::built::BuiltSite;
use crate::site::{Post, Site};

pub(super) enum Outcome {
    Found(Box<Fit>),
    NoPage,
    /// A page, and the file of another that fits equally.
    TwoPages(Box<Fit>, String),
    /// Another post fits the page as well.
    SharedPage {
        page: String,
        other: usize,
    },
    /// The post's own file could not be read again.
    Unreadable(Diagnostic),
}

impl Outcome {
    pub fn fit(&self) -> Option<&Fit> {
        match self {
            Self::Found(fit) => Some(fit),
            _ => None,
        }
    }

    /// Either of two equal pages says the same of the post.
    pub fn any_fit(&self) -> Option<&Fit> {
        match self {
            Self::TwoPages(fit, _) => Some(fit),
            _ => self.fit(),
        }
    }
}

/// The search for one post's page.
struct Search {
    post: usize,
    /// The files to look at next.
    pending: Vec<String>,
    tried: BTreeSet<String>,
    fits: Vec<Fit>,
    fault: Option<Diagnostic>,
}

impl Search {
    fn is_settled(&self) -> bool {
        let settles = |fit: &Fit| fit.evidence.is_at_own_link() || fit.evidence.is_sure();
        self.fault.is_some() || self.fits.iter().any(settles)
    }

    fn try_pending(&mut self, scorer: &PageScorer<'_>) {
        self.pending.retain(|file| !self.tried.contains(file));
        if self.pending.is_empty() {
            return;
        }
        let text = match scorer.text_of(self.post) {
            Ok(text) => text,
            Err(fault) => return self.fault = Some(fault),
        };
        while let Some(file) = self.pending.pop() {
            if !self.tried.insert(file.clone()) {
                continue;
            }
            match scorer.weigh(self.post, &text, &file) {
                Verdict::Fits(fit) => self.fits.push(*fit),
                Verdict::Redirects(target) => self.pending.push(target),
                Verdict::DoesNotFit => {}
            }
        }
    }

    fn has_found_text(&self) -> bool {
        self.fits.iter().any(|fit| fit.evidence.holds_text() && !fit.evidence.is_listing)
    }
}

pub(super) struct Locator<'a> {
    site: &'a Site,
    built: &'a BuiltSite,
    posts: &'a PostIndex<'a>,
    scorer: PageScorer<'a>,
    pages: PageIndex<'a>,
    /// It is made with the first pages that are found, since they show the site's menu.
    standings: Option<Standings<'a>>,
}

impl<'a> Locator<'a> {
    pub fn new(site: &'a Site, built: &'a BuiltSite, posts: &'a PostIndex<'a>) -> Self {
        let (scorer, pages) = (PageScorer::new(site, built, posts), PageIndex::new(built));
        Self { site, built, posts, scorer, pages, standings: None }
    }

    /// How the site treats the page that has been found for a post.
    pub fn standing(&mut self, post: &Post, fit: &Fit) -> Standing {
        self.standings.as_mut().map_or(Standing::Unknown, |standings| standings.of(post, &fit.file))
    }

    pub fn set_layout(&mut self, layout: Layout) {
        self.scorer.layout = layout;
    }

    /// Tries the predicted link, then the pages of a like name, then of a like title, then all.
    pub fn locate(&mut self, posts: &[usize]) -> Vec<(usize, Outcome)> {
        let Self { scorer, pages, .. } = self;
        let search = |&post: &usize| Search {
            post,
            pending: Vec::new(),
            tried: BTreeSet::new(),
            fits: Vec::new(),
            fault: None,
        };
        let mut searches: Vec<_> = posts.iter().map(search).collect();
        searches.par_iter_mut().for_each(|search| {
            search.pending = scorer.predicted_files(&scorer.posts[search.post]);
            search.try_pending(scorer);
        });
        let mut open: Vec<_> = searches.iter_mut().collect();
        for candidates in [PageIndex::named_like, PageIndex::titled_like] {
            open.retain(|search| !search.is_settled());
            for search in &mut open {
                search.pending = candidates(pages, &scorer.posts[search.post]);
            }
            open.par_iter_mut().for_each(|search| search.try_pending(scorer));
            // An undated file is seldom a post, and so is not worth reading every page for.
            open.retain(|search| !scorer.posts[search.post].is_undated_in_source());
        }

        open.retain(|search| !search.is_settled() && !search.has_found_text());
        if !open.is_empty() {
            let sample = |search: &&mut Search| {
                scorer
                    .text_of(search.post)
                    .map(|text| pages.sample(&scorer.posts[search.post], &text))
                    .unwrap_or_default()
            };
            let samples: Vec<_> = open.par_iter().map(sample).collect();
            for (search, files) in open.iter_mut().zip(pages.holding(&samples)) {
                search.pending = [files, pages.dated_like(&scorer.posts[search.post])].concat();
            }
            open.par_iter_mut().for_each(|search| search.try_pending(scorer));
        }
        let standings = self.standings.get_or_insert_with(|| {
            let best = searches
                .iter()
                .filter_map(|search| search.fits.iter().max_by_key(|fit| fit.evidence.score()));
            let sample: Vec<_> = best.map(|fit| fit.file.as_str()).collect();
            let lists = Lists::new(self.site, self.built, self.posts, &sample);
            Standings::new(self.posts, lists)
        });
        // A page that no list leads to may be a copy which the post has left behind.
        for search in searches.iter_mut().filter(|search| !search.fits.is_empty()) {
            let lists = &mut standings.lists;
            if !search
                .fits
                .iter()
                .any(|fit| fit.evidence.is_at_own_link() || lists.lead_to(&fit.file))
            {
                search.pending.extend(lists.file_titled(&scorer.posts[search.post].title));
                search.try_pending(scorer);
            }
        }
        searches
            .into_iter()
            .map(|search| (search.post, decide(search, &mut standings.lists)))
            .collect()
    }

    /// Finds the articles of posts that were located before the layout was known.
    pub fn read_again(&self, outcomes: &mut BTreeMap<usize, Outcome>) {
        outcomes.par_iter_mut().for_each(|(&post, outcome)| {
            if let Outcome::Found(fit) = outcome
                && let Ok(text) = self.scorer.text_of(post)
                && let Verdict::Fits(again) = self.scorer.weigh(post, &text, &fit.file)
            {
                *fit = again;
            }
        });
    }
}

fn decide(search: Search, lists: &mut Lists<'_>) -> Outcome {
    if let Some(fault) = search.fault {
        return Outcome::Unreadable(fault);
    }
    let mut fits = search.fits;
    // More text does not make up for these, since a fuller copy may be for members only.
    if fits.iter().any(|fit| fit.evidence.is_at_own_link()) {
        fits.retain(|fit| fit.evidence.is_at_own_link());
    } else if fits.iter().any(|fit| fit.evidence.is_public()) {
        fits.retain(|fit| !fit.evidence.is_restricted);
    }
    fits.sort_by_cached_key(|fit| {
        (Reverse(fit.evidence.score()), fit.file.len(), fit.file.clone())
    });
    drop_stale_copies(&mut fits, lists);
    let Some(first) = fits.first() else { return Outcome::NoPage };
    let (score, file, link) = (first.evidence.score(), first.file.clone(), first.link.clone());
    fits.retain(|other| {
        other.file == file
            || (other.evidence.score() == score
                && other.link != link
                && !is_copy_of(&other.file, &file))
    });
    fits.sort_by_key(|fit| Reverse(fit.tie_break.signs()));
    let best = fits.remove(0);
    let is_rival = |other: &Fit| {
        other.tie_break.signs() == best.tie_break.signs()
            && other.link != best.link
            && !is_copy_of(&other.file, &best.file)
    };
    match fits.into_iter().find(is_rival) {
        Some(rival) => Outcome::TwoPages(Box::new(best), rival.file),
        None => Outcome::Found(Box::new(best)),
    }
}

/// A generator leaves a page behind when its post moves, and then no list leads to that page. The
/// best fit is the first.
fn drop_stale_copies(fits: &mut Vec<Fit>, lists: &mut Lists<'_>) {
    /// Copies of one post differ by less than this share of its text.
    const NEARLY_EQUAL: f64 = 0.1;
    let [best, others @ ..] = &fits[..] else { return };
    let is_copy = |other: &&Fit| {
        other.link != best.link
            && !other.evidence.is_listing
            && other.evidence.title == best.evidence.title
            && other.coverage.share() > best.coverage.share() - NEARLY_EQUAL
    };
    let mut copies = others.iter().filter(is_copy).peekable();
    if copies.peek().is_some() && copies.chain([best]).any(|fit| lists.lead_to(&fit.file)) {
        fits.retain(|fit| lists.lead_to(&fit.file));
    }
}

/// Whether a path is another with folders added, as `fr/blog/a` and `a/amp` are.
fn is_copy_of(longer: &str, shorter: &str) -> bool {
    let [longer, shorter] = [longer, shorter].map(bare_path);
    let mut names = longer.split('/');
    shorter.split('/').all(|name| names.any(|own| own == name))
}

/// Of the posts that have found one page, the best keeps it. If two are the best, neither does.
pub(super) fn give_each_page_one_post(
    outcomes: &mut BTreeMap<usize, Outcome>,
    is_post: impl Fn(usize) -> bool,
) {
    let mut claims: HashMap<String, Vec<_>> = HashMap::new();
    for (&post, outcome) in outcomes.iter() {
        if let Some(fit) = outcome.fit().filter(|_| is_post(post)) {
            let claim = Claim { post, rank: rank(&fit.evidence), tie_break: fit.tie_break };
            claims.entry(fit.file.clone()).or_default().push(claim);
        }
    }
    for (page, claims) in claims.into_iter().filter(|(_, claims)| claims.len() > 1) {
        let Some(best) = claims.iter().rev().max_by(|a, b| a.compare(b)) else { continue };
        for other in claims.iter().filter(|other| other.post != best.post) {
            if other.compare(best).is_lt() {
                outcomes.insert(other.post, Outcome::NoPage);
                continue;
            }
            for (post, other) in [(other.post, best.post), (best.post, other.post)] {
                outcomes.insert(post, Outcome::SharedPage { page: page.clone(), other });
            }
        }
    }
}

/// How well one of the posts that have found a page fits it.
struct Claim {
    post: usize,
    rank: (bool, i64, usize),
    tie_break: TieBreak,
}

impl Claim {
    fn compare(&self, other: &Self) -> Ordering {
        self.rank.cmp(&other.rank).then(self.tie_break.compare(&other.tie_break))
    }
}
