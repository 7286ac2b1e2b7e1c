//! Reads the site with its new settings, and gives the lock the ids of the feeds that it replaces.

use std::collections::{HashMap, HashSet};

use super::decision::Decision;
use super::existing::is_in_lock;
use super::find::FoundFeeds;
use super::old_feed::{OldFeed, WhyLeft};
use super::outlook::Outlook;
use super::warnings::PublishedByUs;
use super::{SiteReading, Switch, SwitchRequest, warnings};
use crate::atom::Id;
use crate::build::FeedTemplate;
use crate::build::output::Output;
use crate::build::plan::{PlannedDocument, plan};
use crate::build::previous::TrialEntries;
use crate::build::review::missing_author;
use crate::diagnostic::{Diagnostic, Failure};
use crate::identity::{IdOwners, IdRegistry, LockUse};
use crate::site::Post;

impl SwitchRequest<'_> {
    /// Fails with the errors that would stop the first build before it renders.
    pub(super) fn adopt(&self, found: &FoundFeeds, decision: Decision) -> Result<Switch, Failure> {
        let Decision { settings, taken, switched, passed_over, mut left, labels, recorded_ids } =
            decision;
        let SiteReading { site, catalog, mut diagnostics } = self.read(&settings)?;
        let trial = TrialEntries::new(&site, &catalog)?;
        let mut ids = IdRegistry::open(&site, LockUse::Consult)?;
        ids.assign(&catalog, &trial, &mut diagnostics)?;
        let output = Output::new(&site, self.options);
        let template = FeedTemplate::new(&site, &output, &mut diagnostics)?;
        diagnostics.retain(Diagnostic::is_error);
        if !diagnostics.is_empty() {
            return Err(diagnostics.into());
        }

        let now = self.options.publish_rules().now;
        let is_ahead = |post: &Post| post.published > now;
        let mut published = catalog.published();
        published.retain(|&post| !is_ahead(&catalog.posts[post]));
        let mut recorded = ids.further_feeds();
        for (selection, label) in &labels {
            recorded.entry(selection.clone()).or_default().label.clone_from(label);
        }
        let plan = plan(&trial.builder, &published, &output, &recorded)?;
        let successors: HashMap<_, _> =
            plan.documents().map(|planned| (output.place_of(&planned.file), planned)).collect();

        // A set of feeds may also cover one that was not recognised as its member.
        let owners = IdOwners::find_all(&found.feeds, &catalog.posts, &trial);
        let mut feeds = found.with_posts(&owners, &catalog.posts);
        let ranks: HashMap<_, _> = taken.iter().map(String::as_str).zip(0..).collect();
        feeds.sort_by_key(|old| ranks.get(old.place).copied().unwrap_or(usize::MAX));
        let uncovered = feeds.extract_if(.., |old| !successors.contains_key(old.place));
        let uncovered = uncovered.filter(|old| ranks.contains_key(old.place));
        left.extend(uncovered.map(|old| (old.place.to_owned(), WhyLeft::UnknownChoice)));
        left.extend(found.unreadable.iter().map(|place| (place.clone(), WhyLeft::Unreadable)));
        left.retain(|(place, _)| !successors.contains_key(place));
        feeds.retain(|old| !switched.contains(old.place));

        let replaced: HashSet<_> = feeds.iter().map(|old| old.place).collect();
        let in_use = plan.documents().filter(|planned| {
            is_in_lock(planned, &output, &ids)
                && !replaced.contains(&*output.place_of(&planned.file))
        });
        let published_ids = PublishedByUs::new(in_use, &ids);
        ids.adopt(feeds.iter().map(|old| old.feed), &owners, &catalog.posts, recorded_ids);
        let mut outlooks = Vec::new();
        for old in &feeds {
            let successor = successors[old.place];
            outlooks.push(Outlook::new(old, successor, &catalog, &owners, &ids, is_ahead));
            if successor.kind.has_own_id() {
                record_feed(old, successor, &template, &labels, &mut ids)?;
            }
        }
        let is_anonymous = |&post: &usize| trial.builder.authors(&catalog.posts[post]).is_empty();
        let lacks_author = plan.documents().flat_map(|planned| &planned.posts).any(is_anonymous);
        let warnings = [
            published_ids.warning(&ids, &output),
            warnings::guessed_place(found),
            warnings::local_ids(&site, &feeds),
            warnings::announced_feed_left(&site, found, &left),
            warnings::overwritten_by_generator(&site, &output),
            feeds.first().and_then(|old| warnings::longer_entries(old, &trial)),
            lacks_author.then(|| missing_author().in_file(&site.settings.layers.file)),
        ];
        Ok(Switch {
            settings,
            lock_file: ids.path().to_owned(),
            lock: ids.lock_text(),
            outlooks,
            passed_over,
            left,
            switched_before: switched.len(),
            warnings: warnings.into_iter().flatten().collect(),
        })
    }
}

/// Gives a document the old feed's id, or a new one if that had none, and records its name.
fn record_feed(
    old: &OldFeed<'_>,
    successor: &PlannedDocument<'_>,
    template: &FeedTemplate,
    labels: &HashMap<String, String>,
    ids: &mut IdRegistry<'_>,
) -> Result<(), Diagnostic> {
    let selection = successor.kind.selection();
    let further = selection.as_deref().map(|selection| (selection, &*successor.file));
    match old.feed.id.as_deref().and_then(|id| Id::parse_usable(id).ok()) {
        Some(id) => ids.adopt_feed(selection.as_deref(), &successor.file, &id),
        None => drop(ids.feed(&template.identity, further, None, &mut Vec::new())?),
    }
    if selection.is_none() {
        ids.place_main_feed(old.place);
    }
    if let Some((selection, label)) = selection.and_then(|one| labels.get_key_value(&one)) {
        ids.label_feed(selection, label);
    }
    Ok(())
}
