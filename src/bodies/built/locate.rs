//! Chooses each post's page.

use std::cmp::{Ordering, Reverse};
use std::collections::{BTreeMap, BTreeSet, HashMap};

use rayon::prelude::*;

use super::candidates::{PageIndex, PostIndex, bare_path, predicted_links, search_sample};
use super::fit::{Candidate, Evidence, Fit, link_of_file, place_evidence};
use crate::bodies::{front_content, is_empty, source_of};
use crate::diagnostic::Diagnostic;
use crate::pages::{
    self, ArticleRequest, Coverage, FrontContent, Layout, PostText, Reading, TextSyntax,
};
use crate::site::built::BuiltSite;
use crate::site::{Catalog, Post, Site, SourceFormat};

pub(super) enum Outcome {
    Found(Box<Fit>),
    NoPage,
    /// Two files that fit equally.
    TwoPages(String, String),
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
        self.fault.is_some() || self.fits.iter().any(|fit| fit.evidence.is_sure())
    }

    fn has_found_text(&self) -> bool {
        self.fits.iter().any(|fit| fit.evidence.holds_text() && !fit.evidence.is_listing)
    }
}

pub(super) struct Locator<'a> {
    judge: Judge<'a>,
    pages: PageIndex<'a>,
}

impl<'a> Locator<'a> {
    pub fn new(site: &'a Site, built: &'a BuiltSite, catalog: &'a Catalog) -> Self {
        let posts = &catalog.posts;
        let judge = Judge {
            site,
            built,
            posts,
            rivals: PostIndex::new(site, posts),
            layout: Layout::default(),
        };
        Self { judge, pages: PageIndex::new(built) }
    }

    pub fn set_layout(&mut self, layout: Layout) {
        self.judge.layout = layout;
    }

    /// Tries the predicted link, then the pages of a like name, then of a like title, then all.
    pub fn locate(&mut self, posts: &[usize]) -> Vec<(usize, Outcome)> {
        let Self { judge, pages } = self;
        let search = |&post: &usize| Search {
            post,
            pending: Vec::new(),
            tried: BTreeSet::new(),
            fits: Vec::new(),
            fault: None,
        };
        let mut searches: Vec<_> = posts.iter().map(search).collect();
        searches.par_iter_mut().for_each(|search| {
            search.pending = judge.predicted_files(&judge.posts[search.post]);
            judge.try_pending(search);
        });
        for candidates in [PageIndex::named_like, PageIndex::titled_like] {
            for search in searches.iter_mut().filter(|search| !search.is_settled()) {
                search.pending = candidates(pages, &judge.posts[search.post]);
            }
            searches.par_iter_mut().for_each(|search| judge.try_pending(search));
        }

        let mut open: Vec<_> = searches
            .iter_mut()
            .filter(|search| !search.is_settled() && !search.has_found_text())
            .collect();
        if !open.is_empty() {
            let sample = |search: &&mut Search| {
                judge.text_of(search.post).map(|text| search_sample(&text)).unwrap_or_default()
            };
            let samples: Vec<_> = open.par_iter().map(sample).collect();
            open.par_iter_mut().zip(pages.holding(&samples)).for_each(|(search, files)| {
                search.pending = files;
                judge.try_pending(search);
            });
        }
        searches.into_iter().map(|search| (search.post, decide(search))).collect()
    }

    /// Finds the articles of posts that were located before the layout was known.
    pub fn read_again(&self, outcomes: &mut BTreeMap<usize, Outcome>) {
        outcomes.par_iter_mut().for_each(|(&post, outcome)| {
            if let Outcome::Found(fit) = outcome
                && let Ok(text) = self.judge.text_of(post)
                && let Verdict::Fits(again) = self.judge.weigh(post, &text, &fit.file)
            {
                *fit = again;
            }
        });
    }
}

fn decide(search: Search) -> Outcome {
    if let Some(fault) = search.fault {
        return Outcome::Unreadable(fault);
    }
    let mut fits = search.fits;
    fits.sort_by_cached_key(|fit| {
        (Reverse(fit.evidence.score()), fit.file.len(), fit.file.clone())
    });
    let mut fits = fits.into_iter();
    let Some(best) = fits.next() else { return Outcome::NoPage };
    let is_rival = |other: &Fit| {
        other.evidence.score() == best.evidence.score()
            && other.link != best.link
            && !is_copy_of(&other.file, &best.file)
    };
    match fits.find(is_rival) {
        Some(rival) => Outcome::TwoPages(best.file, rival.file),
        None => Outcome::Found(Box::new(best)),
    }
}

/// Whether a path is another with folders added, as `fr/blog/a` and `a/amp` are.
fn is_copy_of(longer: &str, shorter: &str) -> bool {
    let [longer, shorter] = [longer, shorter].map(bare_path);
    let mut names = longer.split('/');
    shorter.split('/').all(|name| names.any(|own| own == name))
}

/// Of the posts that have found one page, the best keeps it. If two are the best, neither does.
pub(super) fn give_each_page_one_post(outcomes: &mut BTreeMap<usize, Outcome>) {
    let mut claims: HashMap<String, Vec<_>> = HashMap::new();
    for (&post, outcome) in outcomes.iter() {
        if let Some(fit) = outcome.fit() {
            claims.entry(fit.file.clone()).or_default().push((Reverse(rank(&fit.evidence)), post));
        }
    }
    for (page, mut posts) in claims.into_iter().filter(|(_, posts)| posts.len() > 1) {
        posts.sort_unstable();
        let (best_rank, best) = posts[0];
        for &(rank, post) in &posts[1..] {
            if rank == best_rank {
                outcomes.insert(post, Outcome::SharedPage { page: page.clone(), other: best });
                outcomes.insert(best, Outcome::SharedPage { page: page.clone(), other: post });
            } else {
                outcomes.insert(post, Outcome::NoPage);
            }
        }
    }
}

/// Where a page holds all of two posts, it is the longer one's.
fn rank(evidence: &Evidence) -> (i64, usize) {
    (evidence.score(), evidence.coverage.found)
}

enum Verdict {
    Fits(Box<Fit>),
    /// It only sends browsers to this file.
    Redirects(String),
    DoesNotFit,
}

/// Weighs pages for posts.
struct Judge<'a> {
    site: &'a Site,
    built: &'a BuiltSite,
    posts: &'a [Post],
    rivals: PostIndex<'a>,
    layout: Layout,
}

impl Judge<'_> {
    fn predicted_files(&self, post: &Post) -> Vec<String> {
        let links = predicted_links(self.site, post);
        links
            .iter()
            .filter_map(|link| self.built.file_of(link, &self.site.settings.base_url))
            .collect()
    }

    fn text_of(&self, post: usize) -> Result<PostText, Diagnostic> {
        let post = &self.posts[post];
        let syntax = match SourceFormat::of(&post.path) {
            Some(SourceFormat::Markdown | SourceFormat::Computed) => TextSyntax::Markdown,
            Some(SourceFormat::Html) => TextSyntax::Html,
            _ => TextSyntax::Other,
        };
        let source = source_of(self.site, post, &mut Vec::new())?;
        let front = front_content::of(post, is_empty(&source));
        let mut text = PostText::new(&post.title, source.text, syntax, &front);
        text.has_secrets = post.is_locked || !source.locked_passages.is_empty();
        let read = |passage| PostText::new("", passage, syntax, &FrontContent::default());
        text.locked = source.locked_passages.into_iter().map(read).collect();
        Ok(text)
    }

    fn try_pending(&self, search: &mut Search) {
        search.pending.retain(|file| !search.tried.contains(file));
        if search.pending.is_empty() {
            return;
        }
        let text = match self.text_of(search.post) {
            Ok(text) => text,
            Err(fault) => return search.fault = Some(fault),
        };
        while let Some(file) = search.pending.pop() {
            if !search.tried.insert(file.clone()) {
                continue;
            }
            match self.weigh(search.post, &text, &file) {
                Verdict::Fits(fit) => search.fits.push(*fit),
                Verdict::Redirects(target) => search.pending.push(target),
                Verdict::DoesNotFit => {}
            }
        }
    }

    fn weigh(&self, index: usize, text: &PostText, file: &str) -> Verdict {
        let post = &self.posts[index];
        let mut candidate = match Candidate::read(self.site, self.built, file) {
            Ok(candidate) => candidate,
            Err(fault) => return self.unread(post, file, fault),
        };
        // A page that only reloads itself is no redirect.
        if let Some(target) = &candidate.facts.redirect
            && candidate.file_at(target).as_deref() != Some(file)
        {
            return candidate.file_at(target).map_or(Verdict::DoesNotFit, Verdict::Redirects);
        }
        let reading = Reading::new(&candidate.page, text);
        let coverage = reading.coverage();
        let evidence = candidate.evidence(post, text, coverage);
        if !evidence.is_acceptable() || self.is_anothers(index, text, &candidate, &evidence) {
            return Verdict::DoesNotFit;
        }
        let link = candidate.link(post);
        let cover = candidate.cover(post);
        let selectors = &self.site.settings.page;
        let request = ArticleRequest {
            selectors,
            layout: &self.layout,
            address: &candidate.address,
            link: &link,
        };
        let article = if !evidence.holds_text() {
            None
        } else if selectors.remove.is_empty() {
            reading.article(&request)
        } else {
            pages::article_after_removal(&mut candidate.page, text, &request)
        };
        Verdict::Fits(Box::new(Fit {
            file: file.to_owned(),
            link,
            evidence,
            coverage,
            article,
            cover,
            fault: None,
        }))
    }

    /// A page that is past a limit is a post's only by its path, and gives no body.
    fn unread(&self, post: &Post, file: &str, fault: Diagnostic) -> Verdict {
        let evidence = place_evidence(self.site, post, file);
        if fault.code() != "limit-exceeded" || !(evidence.is_predicted || evidence.is_named) {
            return Verdict::DoesNotFit;
        }
        let link = link_of_file(self.site, self.built, post, file);
        Verdict::Fits(Box::new(Fit {
            file: file.to_owned(),
            link,
            evidence: Evidence {
                coverage: Coverage { phrases: 1, ..Coverage::default() },
                ..evidence
            },
            coverage: Coverage::default(),
            article: None,
            cover: None,
            fault: Some(fault),
        }))
    }

    /// Whether another post fits a page better, even one that the build does not need.
    fn is_anothers(
        &self,
        index: usize,
        text: &PostText,
        candidate: &Candidate<'_>,
        own: &Evidence,
    ) -> bool {
        const NEARLY_ALL: f64 = 0.95;
        if own.is_predicted && own.is_sure() && own.coverage.share() >= NEARLY_ALL {
            return false;
        }
        let mut titles = candidate.titles();
        titles.push(text.title.clone());
        let mut rivals = self
            .rivals
            .claiming(candidate.file, &titles)
            .into_iter()
            .filter(|&rival| rival != index);
        rivals.any(|rival| {
            let Ok(text) = self.text_of(rival) else { return false };
            let coverage = Reading::new(&candidate.page, &text).coverage();
            let evidence = candidate.evidence(&self.posts[rival], &text, coverage);
            evidence.is_acceptable() && rank(&evidence).cmp(&rank(own)) == Ordering::Greater
        })
    }
}
