//! Which documents a build writes, and which posts each holds.

use std::collections::{HashMap, HashSet};

use rayon::prelude::*;

use super::file_names::{FileNames, file_part};
use super::output::STYLESHEET;
use crate::data::path;
use crate::diagnostic::{Diagnostic, quoted};
use crate::entries::EntryBuilder;
use crate::identity::lock;
use crate::site::settings::values::bad_value;
use crate::site::settings::{self, EntryStyle, FeedOptions, FurtherFeed, Grouping, Order};
use crate::site::{Post, Reason};

pub(super) struct Plan<'a> {
    pub main: PlannedDocument<'a>,
    pub further: Vec<PlannedDocument<'a>>,
    /// The files that further feeds had in earlier builds.
    pub recorded: Vec<String>,
    /// The posts that the main feed would hold, were it not for its `limit`.
    admitted: HashSet<usize>,
}

impl<'a> Plan<'a> {
    pub fn documents(&self) -> impl Iterator<Item = &PlannedDocument<'a>> {
        std::iter::once(&self.main).chain(&self.further)
    }

    /// For a post that the main feed does not hold.
    pub fn why_left_out(&self, index: usize, post: &Post) -> Reason {
        match &post.held {
            Some(reason) => reason.clone(),
            None if post.language.is_other => Reason::OtherLanguage,
            None if self.admitted.contains(&index) => Reason::BeyondLimit,
            None => Reason::OtherTags,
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

pub(super) enum DocumentKind<'a> {
    Main,
    /// With the tag, author, language or section, if the settings ask for a feed of each.
    Further(&'a FurtherFeed, Option<String>),
    /// RFC 5005 §4
    Archive,
    Entry,
}

impl DocumentKind<'_> {
    /// An archive page is part of the main feed, and has its id.
    pub fn has_own_id(&self) -> bool {
        matches!(self, Self::Main | Self::Further(..))
    }

    /// What a further feed selects, as the lock names it. Letter case makes no other feed.
    pub fn selection(&self) -> Option<String> {
        match self {
            Self::Further(feed, Some(term)) => {
                Some(format!("{}:{}", feed.key, term.to_lowercase()))
            }
            Self::Further(feed, None) => Some(feed.key.clone()),
            _ => None,
        }
    }
}

/// `published` are the posts that may appear, and `recorded` the files that feeds have had.
pub(super) fn plan<'a>(
    builder: &EntryBuilder<'a>,
    published: &[usize],
    main_file: &str,
    recorded: &HashMap<String, String>,
) -> Result<Plan<'a>, Diagnostic> {
    let settings = &builder.site.settings;
    let mut names = FileNames::new(recorded);
    for taken in [main_file, STYLESHEET, lock::FILE_NAME, settings::FILE_NAME] {
        names.take(taken);
    }
    for feed in settings.feeds.further.iter().filter(|feed| feed.grouping.is_none()) {
        if !names.take(&feed.output) {
            let message =
                format!("{} is the name of another file of this build", quoted(&feed.output));
            let fault = bad_value(message, "give this feed another `output`");
            return Err(fault.in_file(&settings.layers.file).at_line(feed.line));
        }
    }
    let mut planner = Planner { builder, names, published, further: Vec::new() };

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
    let recorded = recorded.values().cloned().collect();
    Ok(Plan { main, further: planner.further, recorded, admitted: admitted.into_iter().collect() })
}

struct Planner<'a, 'b> {
    builder: &'b EntryBuilder<'a>,
    names: FileNames,
    published: &'b [usize],
    further: Vec<PlannedDocument<'a>>,
}

impl<'a> Planner<'a, '_> {
    /// The posts that a feed admits, in its order.
    fn chosen(&self, options: &FeedOptions, has_all_languages: bool) -> Vec<usize> {
        let Self { builder, published, .. } = self;
        let posts = &builder.catalog.posts;
        let mut chosen = published.to_vec();
        chosen.retain(|&post| has_all_languages || !posts[post].language.is_other);
        if options.chooses_by_tags() {
            let is_admitted = |&post: &usize| options.admits(&builder.tags(&posts[post]));
            chosen = chosen.into_par_iter().filter(is_admitted).collect();
        }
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
        self.further.push(PlannedDocument::new(kind, feed.output.clone(), posts, &feed.options));
    }

    /// A feed for each tag, author, language or section.
    fn add_groups(&mut self, feed: &'a FurtherFeed, grouping: Grouping) {
        let builder = self.builder;
        let newest = self.chosen(&feed.options, grouping == Grouping::Language);
        let posts = self.oldest_first(&newest);
        let terms_of = |&post: &usize| terms(builder, grouping, &builder.catalog.posts[post]);
        let mut terms: Vec<_> = posts.par_iter().map(terms_of).collect();
        if grouping == Grouping::Tag {
            drop_locked_tags(&mut terms, |place| builder.catalog.posts[posts[place]].is_locked);
        }

        let mut groups: Vec<PlannedDocument<'a>> = Vec::new();
        let mut by_term = HashMap::new();
        for (post, terms) in posts.into_iter().zip(terms) {
            for term in terms {
                let index = *by_term.entry(term.to_lowercase()).or_insert(groups.len());
                if index == groups.len() {
                    groups.push(self.empty_group(feed, grouping, term));
                }
                groups[index].posts.push(post);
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

    fn empty_group(
        &mut self,
        feed: &'a FurtherFeed,
        grouping: Grouping,
        term: String,
    ) -> PlannedDocument<'a> {
        let part = file_part(&term);
        let kind = DocumentKind::Further(feed, Some(term));
        let with_suffix =
            |suffix: &str| feed.output.replace(&grouping.placeholder(), &format!("{part}{suffix}"));
        let file = self.names.claim(&kind.selection().unwrap_or_default(), with_suffix);
        PlannedDocument::new(kind, file, Vec::new(), &feed.options)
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
fn terms(builder: &EntryBuilder<'_>, grouping: Grouping, post: &Post) -> Vec<String> {
    let terms = match grouping {
        Grouping::Tag => builder.tags(post),
        Grouping::Author => builder.authors(post),
        Grouping::Language => vec![post.language.key.clone()],
        Grouping::Section => vec![builder.site.section(&post.path).to_owned()],
    };
    terms.iter().filter(|term| !term.is_empty()).map(|term| path::composed(term)).collect()
}
