//! Which documents a build writes, and which posts each holds.

use std::collections::{HashMap, HashSet};

use rayon::prelude::*;

use super::file_names::{FileNames, file_part};
use super::output::{Output, STYLESHEET};
use super::term_names::TermNames;
use crate::data::path;
use crate::diagnostic::{Diagnostic, quoted};
use crate::entries::EntryBuilder;
use crate::identity::lock::{self, FeedRecord};
use crate::site::settings::values::bad_value;
use crate::site::settings::{
    self, EntryStyle, FeedOptions, FurtherFeed, Grouping, Order, PostFilter,
};
use crate::site::{Post, Reason};

pub(super) struct Plan<'a> {
    pub main: PlannedDocument<'a>,
    pub further: Vec<PlannedDocument<'a>>,
    /// The files that further feeds had in earlier builds.
    pub recorded: Vec<String>,
    /// The posts that the main feed would hold, were it not for its `limit`.
    admitted: HashSet<usize>,
    main_filter: &'a PostFilter,
}

impl<'a> Plan<'a> {
    pub fn documents(&self) -> impl Iterator<Item = &PlannedDocument<'a>> {
        std::iter::once(&self.main).chain(&self.further)
    }

    /// For a post that the main feed does not hold.
    pub fn why_left_out(&self, index: usize, post: &Post) -> Reason {
        match &post.held {
            Some(reason) => reason.clone(),
            None if self.admitted.contains(&index) => Reason::BeyondLimit,
            // If no other key objects, it is for the post's tags.
            None => self.main_filter.objection(post, false, Vec::new).unwrap_or(Reason::OtherTags),
        }
    }
}

pub(super) struct PlannedDocument<'a> {
    pub kind: DocumentKind<'a>,
    /// Relative to the output's folder.
    pub file: String,
    /// Indexes into the catalog, newest first.
    pub posts: Vec<usize>,
    /// Relations to other files of the plan.
    pub links: Vec<(&'static str, String)>,
    pub style: EntryStyle,
}

impl<'a> PlannedDocument<'a> {
    fn new(kind: DocumentKind<'a>, file: String, posts: Vec<usize>, options: &FeedOptions) -> Self {
        Self { kind, file, posts, links: Vec::new(), style: options.style.clone() }
    }
}

/// The tag, author, language or section of one feed in a set.
pub(super) struct Term {
    /// As the feed's title has it.
    pub label: String,
    /// As addresses have it.
    pub name: String,
}

pub(super) enum DocumentKind<'a> {
    Main,
    /// With the tag, author, language or section, if the settings ask for a feed of each.
    Further(&'a FurtherFeed, Option<Term>),
    /// RFC 5005 §4
    Archive,
    Entry,
}

impl DocumentKind<'_> {
    /// An archive page is part of the main feed, and has its id.
    pub fn has_own_id(&self) -> bool {
        matches!(self, Self::Main | Self::Further(..))
    }

    /// Whether its file is one that the owner or the built site has named, so that it may well
    /// hold the generator's feed.
    pub fn may_replace_a_feed(&self) -> bool {
        match self {
            Self::Main => true,
            Self::Further(feed, term) => term.is_none() || feed.taxonomy.is_some(),
            Self::Archive | Self::Entry => false,
        }
    }

    /// What a further feed selects, as the lock names it. Letter case makes no other feed.
    pub fn selection(&self) -> Option<String> {
        match self {
            Self::Further(feed, Some(term)) if feed.taxonomy.is_some() => {
                Some(format!("{}:{}", feed.key, term.name))
            }
            Self::Further(feed, Some(term)) => {
                Some(format!("{}:{}", feed.key, term.label.to_lowercase()))
            }
            Self::Further(feed, None) => Some(feed.key.clone()),
            _ => None,
        }
    }
}

/// `published` are the posts that may appear, and `recorded` has what the lock knows of the feeds.
pub(super) fn plan<'a>(
    builder: &EntryBuilder<'a>,
    published: &[usize],
    output: &Output,
    recorded: &HashMap<String, FeedRecord>,
) -> Result<Plan<'a>, Diagnostic> {
    let settings = &builder.site.settings;
    let main_file = output.name.as_str();
    let mut names = FileNames::new(recorded);
    for taken in [main_file, STYLESHEET, lock::FILE_NAME, settings::FILE_NAME] {
        names.take(taken);
    }
    for feed in settings.feeds.further.iter().filter(|feed| feed.grouping.is_none()) {
        if !names.take(&output.relative(&feed.output)) {
            let message =
                format!("{} is the name of another file of this build", quoted(&feed.output));
            let fault = bad_value(message, "give this feed another `output`");
            return Err(fault.in_file(&settings.layers.file).at_line(feed.line));
        }
    }
    let mut planner = Planner { builder, output, recorded, names, published, further: Vec::new() };

    let admitted = planner.chosen(&settings.main, false);
    let newest = admitted.iter().copied().take(settings.main.limit).collect();
    let mut main =
        PlannedDocument::new(DocumentKind::Main, main_file.into(), newest, &settings.main);
    if let Some(pattern) = &settings.feeds.archive {
        planner.add_archive(pattern, &admitted, &mut main);
    }
    for feed in &settings.feeds.further {
        match feed.grouping {
            Some(grouping) => planner.add_groups(feed, grouping),
            None => planner.add_single(feed),
        }
    }
    if let Some(pattern) = &settings.feeds.entries {
        planner.add_entry_documents(pattern)?;
    }
    let recorded = recorded.values().map(|record| record.file.clone()).collect();
    let (admitted, main_filter) = (admitted.into_iter().collect(), &settings.main.filter);
    Ok(Plan { main, further: planner.further, recorded, admitted, main_filter })
}

struct Planner<'a, 'b> {
    builder: &'b EntryBuilder<'a>,
    output: &'b Output,
    recorded: &'b HashMap<String, FeedRecord>,
    names: FileNames,
    published: &'b [usize],
    further: Vec<PlannedDocument<'a>>,
}

impl<'a> Planner<'a, '_> {
    /// The posts that a feed admits, in its order.
    fn chosen(&self, options: &FeedOptions, has_all_languages: bool) -> Vec<usize> {
        let Self { builder, published, .. } = self;
        let posts = &builder.catalog.posts;
        let is_admitted = |&post: &usize| {
            let tags = || builder.tags(&posts[post]);
            options.filter.objection(&posts[post], has_all_languages, tags).is_none()
        };
        let chosen: Vec<_> = published.par_iter().copied().filter(is_admitted).collect();
        builder.catalog.newest_first(&chosen, options.order)
    }

    /// Names are given from the oldest post on, so that a new post changes none.
    fn oldest_first(&self, posts: &[usize]) -> Vec<usize> {
        let mut sorted = self.builder.catalog.newest_first(posts, Order::Published);
        sorted.reverse();
        sorted
    }

    /// Only full pages are written, so a new post changes none. The rest is in the main feed.
    fn add_archive(&mut self, pattern: &str, newest: &[usize], main: &mut PlannedDocument<'a>) {
        let options = self.builder.site.settings.main.inherited();
        let oldest = self.oldest_first(newest);
        let pages = oldest.chunks_exact(options.limit);
        let in_main: HashSet<_> = main.posts.iter().chain(pages.remainder()).copied().collect();
        main.posts = newest.iter().copied().filter(|post| in_main.contains(post)).collect();

        let mut files = Vec::new();
        for number in 1..=pages.len() {
            let with_suffix =
                |suffix: &str| pattern.replace("{page}", &format!("{number}{suffix}"));
            files.push(self.names.claim("", with_suffix));
        }
        if let Some(last) = files.last() {
            main.links.push(("prev-archive", last.clone()));
        }
        for (index, posts) in pages.enumerate() {
            let posts = posts.iter().rev().copied().collect();
            let mut page =
                PlannedDocument::new(DocumentKind::Archive, files[index].clone(), posts, &options);
            page.links.push(("current", main.file.clone()));
            if index > 0 {
                page.links.push(("prev-archive", files[index - 1].clone()));
            }
            if let Some(next) = files.get(index + 1) {
                page.links.push(("next-archive", next.clone()));
            }
            self.further.push(page);
        }
    }

    fn add_single(&mut self, feed: &'a FurtherFeed) {
        let mut posts = self.chosen(&feed.options, false);
        posts.truncate(feed.options.limit);
        let kind = DocumentKind::Further(feed, None);
        let file = self.output.relative(&feed.output);
        self.further.push(PlannedDocument::new(kind, file, posts, &feed.options));
    }

    /// A feed for each tag, author, language or section.
    fn add_groups(&mut self, feed: &'a FurtherFeed, grouping: Grouping) {
        let builder = self.builder;
        let newest = self.chosen(&feed.options, grouping == Grouping::Language);
        let posts = self.oldest_first(&newest);
        let terms_of = |&post: &usize| terms(builder, feed, grouping, &builder.catalog.posts[post]);
        let mut terms: Vec<_> = posts.par_iter().map(terms_of).collect();
        if grouping == Grouping::Tag {
            drop_locked_tags(&mut terms, |place| builder.catalog.posts[posts[place]].is_locked);
        }

        let pattern = self.output.relative(&feed.output);
        let site_names = feed.taxonomy.as_ref().map(|_| {
            let place = self.output.place_of(&pattern);
            TermNames::new(builder.site, &place, &feed.key, self.recorded)
        });
        let mut groups: Vec<PlannedDocument<'a>> = Vec::new();
        let mut by_key = HashMap::new();
        for (post, terms) in posts.into_iter().zip(terms) {
            for label in terms {
                let (key, term) = match &site_names {
                    Some(names) => match names.term(&label) {
                        Some(term) => (term.name.clone(), term),
                        None => continue,
                    },
                    None => (label.to_lowercase(), Term { name: file_part(&label), label }),
                };
                if feed.skip.contains(&term.name) {
                    continue;
                }
                let index = by_key.entry(key).or_insert_with(|| {
                    groups.push(self.empty_group(feed, &pattern, term)?);
                    Some(groups.len() - 1)
                });
                if let Some(index) = *index {
                    groups[index].posts.push(post);
                }
            }
        }
        let rank: HashMap<usize, usize> = newest.into_iter().zip(0..).collect();
        for group in &mut groups {
            group.posts.sort_by_cached_key(|post| rank[post]);
            group.posts.dedup();
            group.posts.truncate(feed.options.limit);
        }
        self.further.append(&mut groups);
    }

    /// None if the site's own name for the feed is another document's.
    fn empty_group(
        &mut self,
        feed: &'a FurtherFeed,
        pattern: &str,
        term: Term,
    ) -> Option<PlannedDocument<'a>> {
        let (placeholder, name) = (feed.grouping?.placeholder(), term.name.clone());
        let kind = DocumentKind::Further(feed, Some(term));
        let with_suffix = |suffix: &str| pattern.replace(&placeholder, &format!("{name}{suffix}"));
        let file = match feed.taxonomy {
            Some(_) => Some(with_suffix("")).filter(|file| self.names.take(file))?,
            None => self.names.claim(&kind.selection()?, with_suffix),
        };
        Some(PlannedDocument::new(kind, file, Vec::new(), &feed.options))
    }

    fn add_entry_documents(&mut self, pattern: &str) -> Result<(), Diagnostic> {
        let options = self.builder.site.settings.main.inherited();
        for index in self.oldest_first(&self.chosen(&options, true)) {
            let post = &self.builder.catalog.posts[index];
            let file = path::join("", &self.builder.site.fill_for(pattern, post, file_part)?);
            let (stem, extension) = file.split_at(path::without_extension(&file).len());
            let file = self.names.claim(&post.path, |suffix| format!("{stem}{suffix}{extension}"));
            self.further.push(PlannedDocument::new(
                DocumentKind::Entry,
                file,
                vec![index],
                &options,
            ));
        }
        Ok(())
    }
}

/// A feed's name and title would give away a tag that only locked posts have. `tags` has a list
/// for each post.
fn drop_locked_tags(tags: &mut [Vec<String>], is_locked: impl Fn(usize) -> bool) {
    let (locked, open): (Vec<_>, Vec<_>) = (0..tags.len()).partition(|&place| is_locked(place));
    if locked.is_empty() {
        return;
    }
    let open: HashSet<_> =
        open.iter().flat_map(|&place| &tags[place]).map(|tag| tag.to_lowercase()).collect();
    for place in locked {
        tags[place].retain(|tag| open.contains(&tag.to_lowercase()));
    }
}

/// The groups that a post belongs to.
fn terms(
    builder: &EntryBuilder<'_>,
    feed: &FurtherFeed,
    grouping: Grouping,
    post: &Post,
) -> Vec<String> {
    let terms = match grouping {
        Grouping::Tag => match &feed.taxonomy {
            Some(key) => builder.terms(post, key),
            None => builder.tags(post),
        },
        Grouping::Author => builder.authors(post),
        Grouping::Language => vec![post.language.key.clone()],
        Grouping::Section => vec![builder.site.section(&post.path).to_owned()],
    };
    terms.iter().filter(|term| !term.is_empty()).map(|term| path::composed(term)).collect()
}
