//! What a build did.

use std::collections::{BTreeMap, HashSet};
use std::path::PathBuf;

use super::output::Destination;
use super::plan::DocumentKind;
use super::render::Rendering;
use super::{Build, FeedTemplate};
use crate::diagnostic::Diagnostic;
use crate::formats::published::Published;
use crate::identity::IdRegistry;
use crate::site::{Catalog, Reason};

/// What a successful [`build`](crate::build()) did.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct BuildReport {
    /// The main feed's file.
    pub output: PathBuf,
    /// How many entries the main feed has.
    pub entries: usize,
    /// Whether any document differs from what was there before.
    pub changed: bool,
    /// The warnings and notes.
    pub diagnostics: Vec<Diagnostic>,
    /// How many files are in no feed, by reason, such as `draft` or `beyond-limit`.
    pub skipped: BTreeMap<&'static str, usize>,
    /// The files that the build read. The lock is not among them, since a build writes it.
    pub inputs: Vec<PathBuf>,
    /// How many documents there are beside the main feed.
    pub(crate) further: usize,
    /// The address of each feed, the main one first.
    pub(crate) feeds: Vec<String>,
    /// The WebSub hubs that the feeds name.
    pub(crate) hubs: Vec<String>,
    /// The titles and links of the entries that are new.
    pub(crate) news: Vec<(String, String)>,
}

/// What [`build_in_memory`](crate::build_in_memory) returns in place of writing it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct BuildOutput {
    /// The main feed.
    pub feed: Vec<u8>,
    /// The further feeds and the stylesheet, by their paths from the main feed's folder.
    pub further: BTreeMap<String, Vec<u8>>,
    /// The text of `atomgen.lock`, if this build would write one. Give it to the next build.
    pub lock: Option<String>,
    /// What the build did.
    pub report: BuildReport,
}

impl Build<'_> {
    pub(super) fn report(
        &self,
        template: &FeedTemplate,
        catalog: &Catalog,
        rendering: &Rendering<'_>,
        ids: &IdRegistry<'_>,
    ) -> BuildReport {
        let plan = &rendering.plan;
        let further = match self.output.destination {
            Destination::StandardOutput => &[][..],
            _ => &plan.further,
        };
        let in_further = further.iter().flat_map(|document| &document.posts);
        let in_feeds: HashSet<_> = plan.main.posts.iter().chain(in_further).collect();
        let mut skipped = BTreeMap::new();
        let mut count = |reason: &Reason| *skipped.entry(reason.name()).or_default() += 1;
        for (index, post) in catalog.posts.iter().enumerate() {
            if rendering.broken.contains(&index) {
                count(&Reason::Broken);
            } else if !in_feeds.contains(&index) {
                count(&plan.why_left_out(index, post));
            }
        }
        for file in &catalog.skipped {
            count(&file.reason);
        }
        let feeds = plan.documents().filter(|planned| !matches!(planned.kind, DocumentKind::Entry));
        BuildReport {
            feeds: feeds.map(|feed| template.address(&feed.file).to_string()).collect(),
            hubs: template.head.metadata.links_of("hub").map(|hub| hub.href.to_string()).collect(),
            output: self.output.path.clone(),
            entries: plan.main.posts.len(),
            skipped,
            inputs: self.site.inputs(),
            further: further.len(),
            news: self.news(catalog, &plan.main.posts, ids),
            ..BuildReport::default()
        }
    }

    fn news(
        &self,
        catalog: &Catalog,
        posts: &[usize],
        ids: &IdRegistry<'_>,
    ) -> Vec<(String, String)> {
        if !self.options.lists_news {
            return Vec::new();
        }
        let known = match self.options.previous[..] {
            [] => self.ids_in_old_feed(),
            _ => Some(ids.published_before().map(str::to_owned).collect()),
        };
        let mut news = Vec::new();
        for &index in posts {
            let is_new = match &known {
                Some(known) => {
                    !known.contains(ids.id_in(index, self.site.settings.main.style.format))
                }
                // A fresh checkout has no feed, and there only the lock can tell.
                None => ids.is_new[index],
            };
            if is_new {
                let post = &catalog.posts[index];
                news.push((post.title.clone(), post.link.to_string()));
            }
        }
        news
    }

    fn ids_in_old_feed(&self) -> Option<HashSet<String>> {
        let feed = Published::in_file(&self.output.path)?;
        Some(feed.items.into_iter().map(|item| item.id).collect())
    }
}
