//! Takes a site's pages through the questions that decide which are posts, the cheapest first.

use std::collections::HashSet;

use rayon::prelude::*;

use super::choice;
use super::reader::{DatedPage, PageReader};
use crate::bodies::built::standing::Standing;
use crate::data::path;
use crate::diagnostic::Diagnostic;
use crate::pages::LONGEST_BYLINE;
use crate::site::built::BuiltSite;
use crate::site::{Catalog, Post, PublishRules, Reason, Site, SkippedFile, SourceClaims};

/// How many pages are read to learn the theme.
const SAMPLE_PAGES: usize = 96;

pub(super) struct Sieve<'a> {
    site: &'a Site,
    built: &'a BuiltSite,
    /// The pages that have been found to be no posts.
    pub skipped: Vec<SkippedFile>,
}

impl<'a> Sieve<'a> {
    pub fn new(site: &'a Site, built: &'a BuiltSite) -> Self {
        Self { site, built, skipped: Vec::new() }
    }

    /// The dated articles among these sorted files that no source has.
    pub fn unclaimed_articles(
        &mut self,
        files: Vec<String>,
        catalog: &Catalog,
        rules: &PublishRules,
    ) -> Vec<DatedPage> {
        let Self { site, built, .. } = *self;
        let inside = site.folder.name_of(&built.folder);
        let objections = files.iter().map(|file| self.objection_to_path(file, inside.as_deref()));
        let objections = objections.collect();
        let files = self.keep(files, objections, |file| file);
        if files.is_empty() {
            return Vec::new();
        }
        let mut reader = PageReader::new(site, built);
        let sample = files.iter().step_by(files.len().div_ceil(SAMPLE_PAGES)).cloned().collect();
        let mut sample = Sieve::new(site, built).articles(&reader, sample, &catalog.posts);
        // What two copies of one post have in common is not the theme's.
        let mut seen = HashSet::new();
        sample.retain(|page| seen.insert((page.post.title.clone(), page.post.published)));
        // The sample may lack the posts by which a list would be known as one.
        if sample.iter().filter(|page| page.prose > LONGEST_BYLINE).count() > 2 {
            sample.retain(|page| page.prose > LONGEST_BYLINE);
        }
        reader.learn(&sample);

        let pages = self.articles(&reader, files, &catalog.posts);
        if pages.is_empty() {
            return pages;
        }
        let posts: Vec<_> = pages.iter().map(|page| &page.post).collect();
        let is_claimed = SourceClaims::new(site, catalog, rules).have(&posts).into_iter();
        let reason = || Reason::OtherPage("it has a source, which says whether it is published");
        self.keep(pages, is_claimed.map(|is| is.then(reason)).collect(), |page| &page.post.path)
    }

    /// Leaves out the copies. Unless the owner has named the posts, it also leaves out the pages
    /// that the site's menu and lists do not treat as posts.
    pub fn treated_as_posts(&mut self, mut posts: Vec<Post>) -> Vec<Post> {
        let site = self.site;
        let standings = choice::standings(site, self.built, &posts);
        let copies = choice::copies(&posts, &standings);
        let mut objections = Vec::new();
        for ((post, standing), is_copy) in posts.iter_mut().zip(standings).zip(copies) {
            let is_named = !site.settings.page.posts.is_empty();
            let standing = if is_named { Standing::Listed } else { standing };
            if standing == Standing::Unsure {
                post.warnings.push(unlisted().in_file(&site.file_of(post)));
            }
            objections.push(if is_copy { Some(choice::COPY) } else { standing.reason(post) });
        }
        self.keep(posts, objections, |post| &post.path)
    }

    /// `inside` is the built site's path in the site, with which `exclude` may name a page too.
    fn objection_to_path(&self, file: &str, inside: Option<&str>) -> Option<Reason> {
        let names_it = |glob: &String| {
            // A pattern for the whole built site only keeps it from being read as sources.
            let inside = inside.filter(|inside| !path::covers(glob, inside));
            names_page(glob, file)
                || inside.is_some_and(|own| names_page(glob, &path::join(own, file)))
        };
        if self.site.settings.exclude.iter().any(names_it) {
            return Some(Reason::Excluded);
        }
        choice::objection_to_path(self.built, file).filter(|_| !self.is_named_alone(file))
    }

    /// The files that are dated articles, and neither lists nor copies by their own word.
    fn articles(
        &mut self,
        reader: &PageReader<'_>,
        files: Vec<String>,
        known: &[Post],
    ) -> Vec<DatedPage> {
        let outcomes: Vec<_> = files.par_iter().map(|file| reader.read(file)).collect();
        let mut pages = Vec::new();
        for (path, outcome) in files.into_iter().zip(outcomes) {
            match outcome {
                Ok(page) => pages.push(page),
                Err(reason) => self.skipped.push(SkippedFile { path, reason }),
            }
        }
        let mut objections = choice::lists_and_copies(self.site, &pages, known);
        for (objection, page) in objections.iter_mut().zip(&pages) {
            objection.take_if(|_| self.is_named_alone(&page.post.path));
        }
        self.keep(pages, objections, |page| &page.post.path)
    }

    /// Whether `[page] posts` has this very file, which is then not taken for a list.
    fn is_named_alone(&self, file: &str) -> bool {
        self.site.settings.page.posts.iter().any(|glob| glob.trim_start_matches('/') == file)
    }

    /// The items that have no objection. The others are noted as skipped.
    fn keep<T>(
        &mut self,
        items: Vec<T>,
        objections: Vec<Option<Reason>>,
        file_of: impl Fn(&T) -> &String,
    ) -> Vec<T> {
        let mut kept = Vec::with_capacity(items.len());
        for (item, objection) in items.into_iter().zip(objections) {
            match objection {
                Some(reason) => {
                    self.skipped.push(SkippedFile { path: file_of(&item).clone(), reason });
                }
                None => kept.push(item),
            }
        }
        kept
    }
}

/// Whether a glob names a page, by its file or by its address.
pub(super) fn names_page(glob: &str, file: &str) -> bool {
    path::covers(glob, file) || path::covers(glob, path::as_page(file))
}

fn unlisted() -> Diagnostic {
    Diagnostic::warning("unlisted-post", "no list of posts leads to this page")
        .with_help("name it in `exclude` if it is no post, or name the posts in `[page] posts`")
}
