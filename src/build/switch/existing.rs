//! What the site's settings and lock have already, for a site that has used atomgen before.

use std::collections::{HashMap, HashSet};

use super::old_feed::OldFeed;
use super::warnings::is_local_id;
use crate::build::output::Output;
use crate::build::plan::{DocumentKind, PlannedDocument, plan};
use crate::build::previous::TrialEntries;
use crate::diagnostic::Diagnostic;
use crate::formats::Format;
use crate::identity::lock::MAIN_FEED;
use crate::identity::{IdRegistry, LockUse};

/// By a post and whether the format is Atom, the id that subscribers have.
pub(super) type KnownIds = HashMap<(usize, bool), String>;

pub(super) struct Existing {
    /// The place of the main feed.
    pub main: String,
    /// Whether the lock shows that a build has written that feed. It may have subscribers then.
    pub is_main_in_use: bool,
    /// The places of the further feeds.
    pub further: HashSet<String>,
    /// The places of the feeds that have been switched before. The generator still writes them, but
    /// subscribers have the lock's ids, which differ for a post that has been renamed since.
    pub switched: HashSet<String>,
    /// The ids that a build gives, if there are such feeds.
    pub ids: KnownIds,
}

impl Existing {
    /// Feeds that `are_saved` are the published ones, so they never count as switched.
    pub fn new(
        trial: &TrialEntries<'_>,
        output: &Output,
        feeds: &[OldFeed<'_>],
        are_saved: bool,
    ) -> Result<Self, Diagnostic> {
        let (site, catalog) = (trial.builder.site, trial.builder.catalog);
        let mut ids = IdRegistry::open(site, LockUse::Consult)?;
        let plan = plan(&trial.builder, &catalog.published(), output, &ids.further_feeds())?;
        let place = |planned: &PlannedDocument<'_>| output.place_of(&planned.file);
        let in_lock = plan.documents().filter(|planned| is_in_lock(planned, output, &ids));
        let in_lock: HashSet<_> =
            in_lock.map(place).chain(ids.switched_main_feed().map(str::to_owned)).collect();

        let recorded: HashSet<_> = ids.recorded_ids().collect();
        // A switch on a development server's output is mended by a second one.
        let was_switched =
            ids.switched_main_feed().is_some() && !recorded.iter().any(|id| is_local_id(id));
        let is_switched = |old: &&OldFeed<'_>| {
            let shares_an_id = old.matched.iter().any(|(item, _)| recorded.contains(&*item.id));
            !are_saved && in_lock.contains(old.place) && (was_switched || shares_an_id)
        };
        let mut existing = Self {
            main: place(&plan.main),
            is_main_in_use: is_in_lock(&plan.main, output, &ids),
            further: plan.further.iter().map(place).collect(),
            switched: feeds.iter().filter(is_switched).map(|old| old.place.to_owned()).collect(),
            ids: KnownIds::new(),
        };
        if !existing.switched.is_empty() {
            ids.assign(catalog, trial, &mut Vec::new())?;
            // A build on a host publishes a new post, and cannot commit its record.
            let switched = feeds.iter().filter(|old| existing.switched.contains(old.place));
            let in_switched: HashSet<_> = switched.flat_map(|old| &old.posts).collect();
            let is_known = |post: &usize| !ids.is_new[*post] || in_switched.contains(post);
            for post in (0..catalog.posts.len()).filter(is_known) {
                for format in [Format::Atom, Format::Rss] {
                    let id = ids.id_in(post, format).to_owned();
                    existing.ids.insert((post, format == Format::Atom), id);
                }
            }
        }
        Ok(existing)
    }
}

/// Whether the lock knew a document before this run.
pub(super) fn is_in_lock(
    planned: &PlannedDocument<'_>,
    output: &Output,
    ids: &IdRegistry<'_>,
) -> bool {
    match &planned.kind {
        DocumentKind::Further(feed, _) => ids.had_feeds_of(&feed.key),
        _ => {
            let place = output.place_of(&planned.file);
            ids.had_feeds_of(MAIN_FEED) && ids.switched_main_feed().is_none_or(|main| main == place)
        }
    }
}
