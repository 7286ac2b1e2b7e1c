//! `atomgen adopt`: records in the lock the ids of a feed that is already published.

use std::collections::HashSet;
use std::path::PathBuf;

use super::feed_owners::{Succession, predecessors, subject_of};
use super::plan::{PlannedDocument, plan};
use super::previous::TrialEntries;
use super::{BuildOptions, FeedTemplate, Output, all_posts};
use crate::atom::Id;
use crate::diagnostic::{Diagnostic, Failure, counted, quoted};
use crate::files;
use crate::formats::published::Published;
use crate::identity::{IdOwners, IdRegistry, LockUse, RecordedIds};
use crate::site::{PublishRules, ScanScope, Site};

pub(crate) struct Adoption {
    /// How many entries' ids the lock now has.
    pub adopted: usize,
    pub has_feed_id: bool,
    pub lock: PathBuf,
    pub is_lock_changed: bool,
}

pub(crate) fn adopt(
    options: &BuildOptions,
    old: &Published,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Adoption, Failure> {
    let site = options.open_site(diagnostics)?;
    let _claim = files::claim(files::folder_of(&site.settings.layers.file));
    // The old generator may have published a post before its date.
    let rules = PublishRules { future: true, ..options.publish_rules() };
    let catalog = all_posts(&site, &rules, ScanScope::Posts, diagnostics)?;
    let trial = TrialEntries::new(&site, &catalog)?;
    let mut ids = IdRegistry::open(&site, LockUse::Consult)?;
    ids.assign(&catalog, &trial, diagnostics)?;
    if diagnostics.iter().any(Diagnostic::is_error) {
        return Err(std::mem::take(diagnostics).into());
    }

    let mut remarks = old.warnings.clone();
    let adopted = adopt_post_ids(old, &trial, &mut ids, &mut remarks);
    let output = Output::new(&site, options);
    let template = FeedTemplate::new(&site, &output, &mut Vec::new())?;
    let plan = plan(&trial.builder, &catalog.published(), &output, &ids.further_feeds())?;
    let found = predecessors([old].into_iter(), &trial.builder, &template, &plan);
    let successor =
        plan.documents().find_map(|planned| Some((found.get(planned.file.as_str())?.0, planned)));
    let has_feed_id = adopt_feed_id(old, &site, successor, &mut ids).unwrap_or_else(|remark| {
        remarks.push(remark.at_line(old.id_line));
        false
    });
    diagnostics.extend(remarks.into_iter().map(|remark| remark.in_file(&old.file)));

    let date = |post: &usize| catalog.posts[*post].published;
    let newest = adopted.iter().map(date).max();
    let in_successor = successor.iter().flat_map(|(_, planned)| &planned.posts);
    let is_old_and_unknown = |post: &&usize| Some(date(post)) <= newest && !adopted.contains(post);
    let unknown = in_successor.filter(is_old_and_unknown).count();
    diagnostics.extend((unknown > 0).then(|| longer_feed(unknown, old)));

    let is_lock_changed =
        !options.dry_run && ids.save().map_err(|cause| files::unwritable(ids.path(), &cause))?;
    Ok(Adoption { adopted: adopted.len(), has_feed_id, lock: ids.path().into(), is_lock_changed })
}

/// Returns the posts that now have their ids from the old feed.
fn adopt_post_ids(
    old: &Published,
    trial: &TrialEntries<'_>,
    ids: &mut IdRegistry<'_>,
    warnings: &mut Vec<Diagnostic>,
) -> HashSet<usize> {
    let posts = &trial.builder.catalog.posts;
    let owners = IdOwners::find_all(std::slice::from_ref(old), posts, trial);
    let earlier_ids = ids.ids.clone();
    ids.adopt([old], &owners, posts, RecordedIds::Replace);
    let mut adopted = HashSet::new();
    for (outcome, item) in ids.outcomes_of_adopting(old, &owners, posts).into_iter().zip(&old.items)
    {
        match outcome {
            Ok(post) => {
                let id = Some(&ids.ids[post]).filter(|id| **id != earlier_ids[post]);
                warnings.extend(id.and_then(Id::abnormality).map(|one| one.at_line(item.line)));
                adopted.insert(post);
            }
            Err(warning) => warnings.push(warning),
        }
    }
    adopted
}

/// Says whether the old feed had an id of its own, or else why that is not adopted.
fn adopt_feed_id(
    old: &Published,
    site: &Site,
    successor: Option<(Succession, &PlannedDocument<'_>)>,
    ids: &mut IdRegistry<'_>,
) -> Result<bool, Diagnostic> {
    let Some(id) = &old.id else { return Ok(false) };
    let id = Id::parse_usable(id).map_err(Diagnostic::left_out)?;
    let is_likely_main = subject_of(old, site).is_empty();
    let successor = successor.filter(|&(why, planned)| {
        planned.kind.has_own_id()
            && (why != Succession::MainFeed || ids.may_adopt_as_main(&id, is_likely_main))
    });
    let (_, planned) = successor.ok_or_else(|| unowned_feed_id(&id))?;
    ids.adopt_feed(planned.kind.selection().as_deref(), &planned.file, &id);
    Ok(true)
}

fn unowned_feed_id(id: &Id) -> Diagnostic {
    let message = format!(
        "the feed's own id {} is not adopted, since it may be that of a further feed, \
         and the settings put none at its address",
        quoted(id.as_str())
    );
    Diagnostic::note("further-feed", message)
        .with_help("add that feed under `[feeds]` and adopt again, or make this the `id` setting")
}

fn longer_feed(not_adopted: usize, old: &Published) -> Diagnostic {
    let message = format!(
        "{} not adopted; to keep older posts from reaching subscribers as new, \
         set `limit` to at most {}",
        counted(not_adopted, "post is", "posts are"),
        old.items.len().max(1)
    );
    Diagnostic::note("longer-feed", message)
}
