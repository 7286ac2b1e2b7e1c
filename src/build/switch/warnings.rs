//! What the owner should look at before the first build after a switch is published.

use super::find::FoundFeeds;
use super::old_feed::{OldFeed, WhyLeft};
use crate::atom::Iri;
use crate::build::output::Output;
use crate::build::plan::PlannedDocument;
use crate::build::previous::TrialEntries;
use crate::diagnostic::{Diagnostic, quoted};
use crate::identity::{EntryTexts, IdRegistry};
use crate::site::Site;
use crate::site::settings::values::is_local;

/// How many entries are measured to see whether the old feed has whole posts.
const ENTRIES_TO_MEASURE: usize = 5;

/// The ids in the feeds that atomgen has been writing beside the generator's.
pub(super) struct PublishedByUs<'a>(Vec<(&'a PlannedDocument<'a>, usize, String)>);

impl<'a> PublishedByUs<'a> {
    pub fn new(feeds: impl Iterator<Item = &'a PlannedDocument<'a>>, ids: &IdRegistry<'_>) -> Self {
        let entries = feeds.flat_map(|feed| feed.posts.iter().map(move |&post| (feed, post)));
        let recorded = entries.filter(|&(_, post)| !ids.is_new[post]);
        Self(
            recorded
                .map(|(feed, post)| (feed, post, ids.id_in(post, feed.style.format).into()))
                .collect(),
        )
    }

    /// The old feed's subscribers come first, since ours may never have been published.
    pub fn warning(&self, ids: &IdRegistry<'_>, output: &Output) -> Option<Diagnostic> {
        let (feed, ..) =
            self.0.iter().find(|(feed, post, id)| ids.id_in(*post, feed.style.format) != id)?;
        let message = "posts in this feed of atomgen's get the old feed's ids too, \
                       so any subscribers of it will see them again";
        let warning = Diagnostic::warning("id-overridden", message)
            .with_help("if it has more subscribers than the old feed, restore atomgen.lock");
        Some(warning.in_file(&output.folder().join(&feed.file)))
    }
}

pub(super) fn guessed_place(found: &FoundFeeds) -> Option<Diagnostic> {
    let (file, place) = found.guessed.first()?;
    let message =
        format!("this feed states no address on the site, so ours goes to {}", quoted(place));
    let help = "if subscribers have another address, correct `output` in the settings";
    Some(Diagnostic::warning("guessed-address", message).in_file(file).with_help(help))
}

pub(super) fn is_local_id(id: &str) -> bool {
    Iri::repaired(id).is_some_and(|url| is_local(&url))
}

/// Some sites do publish what their development server has written, so such ids are kept.
pub(super) fn local_ids(site: &Site, feeds: &[OldFeed<'_>]) -> Option<Diagnostic> {
    let old = feeds.first().filter(|_| !is_local(&site.settings.base_url))?;
    let item = old.feed.items.iter().find(|item| is_local_id(&item.id))?;
    let message = format!(
        "ids such as {} are from a development server, so subscribers may have others",
        quoted(&item.id)
    );
    let help = "unless you publish this very file, build the site as you do for publishing, \
                and run `atomgen init --switch` again";
    let warning = Diagnostic::warning("local-ids", message).with_help(help);
    Some(warning.in_file(&old.feed.file).at_line(item.line))
}

pub(super) fn announced_feed_left(
    site: &Site,
    found: &FoundFeeds,
    left: &[(String, WhyLeft)],
) -> Option<Diagnostic> {
    let first = found.announced.first()?;
    let (_, why) = left.iter().find(|(place, why)| place == first && *why != WhyLeft::NotNamed)?;
    let message = format!(
        "the home page announces this feed, and it stays the generator's, since {}",
        why.explanation()
    );
    let warning = Diagnostic::warning("main-feed-left", message).with_help("keep it turned on");
    Some(warning.in_file(&site.built.as_ref()?.folder.path(first)))
}

/// Without `built`, our feed is among the files that the generator copies.
pub(super) fn overwritten_by_generator(site: &Site, output: &Output) -> Option<Diagnostic> {
    let message = "the generator copies this file, and may put its own feed in its place";
    let help = "turn its feed off; or run it, and switch with `--built` and its output folder";
    let is_copied = site.built.is_none() && !site.generator.outputs.is_empty();
    let warning = Diagnostic::warning("feed-not-replaced", message).with_help(help);
    is_copied.then(|| warning.in_file(&output.path))
}

/// The note for a feed most of whose entries are less than half as long as ours will be.
pub(super) fn longer_entries(old: &OldFeed<'_>, trial: &TrialEntries<'_>) -> Option<Diagnostic> {
    let style = trial.style_of(old.feed);
    let sample = &old.matched[..old.matched.len().min(ENTRIES_TO_MEASURE)];
    let shorter = sample.iter().filter(|&&(item, post)| {
        let post = &trial.builder.catalog.posts[post];
        2 * trial.of_item(item, style).len() < trial.of_post(post, style).len()
    });
    let message = "this feed has only summaries, and atomgen's will have whole posts";
    let note = Diagnostic::note("whole-posts", message).in_file(&old.feed.file);
    let help = "to keep it short, write `content = \"excerpt\"` at the top of the settings";
    (2 * shorter.count() > sample.len()).then(|| note.with_help(help))
}
