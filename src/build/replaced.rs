//! A build that replaces another generator's feed, and gives its posts other ids.

use std::collections::HashSet;

use rayon::prelude::*;

use super::output::Output;
use super::plan::{DocumentKind, Plan, PlannedDocument};
use crate::diagnostic::{Diagnostic, quoted};
use crate::formats::published::Published;
use crate::formats::{is_ours, start_of};
use crate::identity::{EntryOutline, IdRegistry, TextSources, changed_ids};
use crate::site::Post;

/// A warning for each such feed, unless the lock or a previous feed shows that subscribers have
/// our ids. A generator that still writes its own feed does so before every build.
pub(super) fn warnings(
    output: &Output,
    plan: &Plan<'_>,
    posts: &[Post],
    ids: &IdRegistry<'_>,
) -> Vec<Diagnostic> {
    let format = plan.main.style.format;
    let published: HashSet<_> = ids.published_before().collect();
    if (0..posts.len()).any(|post| published.contains(ids.id_in(post, format)))
        || ids.ids.iter().any(|id| published.contains(id.as_str()))
    {
        return Vec::new();
    }
    let has_recorded_post = ids.is_new.contains(&false);
    let is_vouched_for = |planned: &PlannedDocument<'_>| match planned.kind {
        DocumentKind::Further(feed, _) => has_recorded_post && ids.had_feeds_of(&feed.key),
        // A switch has said already which ids it could not keep.
        _ => has_recorded_post || ids.switched_main_feed() == Some(&output.place_of(&planned.file)),
    };
    let doubtful = plan.documents().filter(|planned| planned.kind.may_replace_a_feed());
    let doubtful: Vec<_> = doubtful.filter(|planned| !is_vouched_for(planned)).collect();
    let warning_of = |planned: &PlannedDocument<'_>| {
        let file = output.folder().join(&planned.file);
        start_of(&file).filter(|start| !is_ours(start))?;
        Some(warning(planned, &Published::in_file(&file)?, posts, ids)?.in_file(&file))
    };
    doubtful.into_par_iter().filter_map(warning_of).collect()
}

fn warning(
    planned: &PlannedDocument<'_>,
    old: &Published,
    posts: &[Post],
    ids: &IdRegistry<'_>,
) -> Option<Diagnostic> {
    let outline = |&at: &usize| {
        let post = &posts[at];
        let mut outline = EntryOutline::of_post(post, ids.id_in(at, planned.style.format));
        // The author vouches for an id in the front matter.
        outline.is_open = post.own_ids().next().is_none();
        outline
    };
    let new: Vec<_> = planned.posts.iter().map(outline).collect();
    let old_ids: HashSet<_> = old.items.iter().map(|item| item.id.as_str()).collect();
    let shares_none = new.iter().all(|entry| entry.is_open && !old_ids.contains(entry.id));
    let first_new = new.first()?.id;
    let changed = changed_ids(new.clone(), EntryOutline::all_of(old), &TextSources::NONE);
    let (from, to) = match changed.first() {
        Some(pairing) => (&old.items[pairing.record].id, new[pairing.post].id),
        None => (&old.items.first().filter(|_| shares_none)?.id, first_new),
    };
    let message = format!(
        "this feed of another generator is replaced by one with other ids, such as {} for {}, \
         so its subscribers would see those posts again",
        quoted(to),
        quoted(from)
    );
    let help = "before you publish, run the generator again, and then `atomgen init --switch`";
    Some(Diagnostic::warning("ids-replaced", message).with_help(help))
}
