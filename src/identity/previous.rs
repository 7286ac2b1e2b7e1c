//! `--previous`: the ids of the feeds that are already published, for what the lock does not know.

use std::collections::HashSet;

use super::IdRegistry;
use super::entries::{EntryOutline, TextSources, changed_ids};
use super::lock::Record;
use super::owners::{Doubt, EntryTexts, IdOwners, PublishedIds};
use super::recognise::{FormerPost, ambiguity};
use crate::atom::Id;
use crate::diagnostic::{Diagnostic, Severity, counted, quoted};
use crate::formats::Format;
use crate::formats::published::{Item, Published};
use crate::site::Post;

impl<'a> IdRegistry<'a> {
    /// For each post that has no record, its ids in the previous feeds.
    pub(super) fn previous_ids(
        &self,
        posts: &[Post],
        found: &[Option<&Record>],
        texts: &dyn EntryTexts,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Vec<PublishedIds<'a>> {
        if self.previous.is_empty() {
            return vec![PublishedIds::default(); posts.len()];
        }
        for feed in self.previous {
            // The faults of a feed that is about to be replaced must not fail a strict build.
            let remarks = feed.warnings.iter().map(|one| one.clone().with_severity(Severity::Note));
            let remarks = remarks.chain(unusable_ids(feed));
            diagnostics.extend(remarks.map(|note| note.in_file(&feed.file)));
        }
        let own_ids = posts.iter().filter_map(|post| Some(post.id.as_ref()?.0.as_str()));
        let recorded: HashSet<_> = self.recorded_ids().collect();
        let taken: HashSet<_> = own_ids.chain(recorded.iter().copied()).collect();
        let needs_id = |post: usize| posts[post].id.is_none() && found[post].is_none();
        let owners =
            IdOwners::find(self.previous, posts, texts, needs_id, |id| !taken.contains(id));
        for doubt in &owners.doubts {
            let pairs = doubt.each_ref().map(|&Doubt { post, item }| {
                let name = item.link.as_deref().unwrap_or(&item.title);
                (&posts[post], FormerPost { name, id: &item.id })
            });
            diagnostics.push(ambiguity(self.site, pairs));
        }
        let mut ids = owners.ids_in(self.previous, posts.len());

        // An `id` in the front matter comes first, but it cannot stand for a guid that is no IRI.
        let needs_guid = |post: usize| posts[post].id.is_some() && found[post].is_none();
        if self.site.settings.uses_guids() && (0..posts.len()).any(needs_guid) {
            let is_free = |id: &str| !recorded.contains(id) && owners.post_with(id).is_none();
            let owners = IdOwners::find(self.previous, posts, texts, needs_guid, is_free);
            for (ids, more) in ids.iter_mut().zip(owners.ids_in(self.previous, posts.len())) {
                ids.guid = ids.guid.or(more.guid.filter(|guid| Id::parse_usable(guid).is_err()));
            }
        }
        ids
    }

    /// The ids and guids in the lock.
    pub fn recorded_ids(&self) -> impl Iterator<Item = &str> {
        let records = self.lock.posts.iter();
        records.flat_map(|record| [&record.id, &record.guid]).map(String::as_str)
    }

    /// No new post may get one of these ids.
    pub fn published_before(&self) -> impl Iterator<Item = &str> {
        self.previous.iter().flat_map(|feed| &feed.items).map(|item| item.id.as_str())
    }

    /// The warnings for posts that have other ids in the previous feeds than in the lock.
    pub(super) fn contradictions(
        &self,
        posts: &[Post],
        found: &[Option<&Record>],
    ) -> Vec<Diagnostic> {
        let is_from_lock = |at: usize| {
            found[at].is_some() && posts[at].own_ids().next().is_none() && posts[at].held.is_none()
        };
        if self.previous.is_empty() || !(0..posts.len()).any(is_from_lock) {
            return Vec::new();
        }
        let former = self.lock.posts.iter().filter(|record| record.gone || record.is_retired());
        let former: HashSet<_> = former.flat_map(|record| [&record.id, &record.guid]).collect();
        let warning_of = |format: Format| {
            let outline = |(at, post)| {
                let mut outline = EntryOutline::of_post(post, self.id_in(at, format));
                outline.is_open = is_from_lock(at);
                outline
            };
            let new: Vec<_> = posts.iter().enumerate().map(outline).collect();
            // What agrees with the lock at first sight is passed over, and so is a repeated entry.
            let mut seen: HashSet<_> = new.iter().map(|post| (post.id, post.title)).collect();
            let feeds = self.previous.iter().filter(|feed| feed.format == format);
            let mut items: Vec<_> =
                feeds.flat_map(|feed| feed.items.iter().map(move |item| (item, feed))).collect();
            items.retain(|(item, feed)| {
                feed.can_keep(item)
                    && !former.contains(&item.id)
                    && seen.insert((&item.id, &item.title))
            });
            let old = items.iter().map(|(item, feed)| EntryOutline::of_item(item, feed)).collect();
            let changed = changed_ids(new, old, &TextSources::NONE);
            let (item, feed) = items[changed.first()?.record];
            let recorded = self.id_in(changed[0].post, format);
            Some(contradiction(changed.len(), item, recorded).in_file(&feed.file))
        };
        Format::ALL.into_iter().filter_map(|(_, format)| warning_of(format)).collect()
    }
}

fn contradiction(count: usize, first: &Item, recorded: &str) -> Diagnostic {
    let message = format!(
        "{} other ids here than in the lock, which wins: {} has {}, and not {}",
        counted(count, "post has", "posts have"),
        quoted(&first.title),
        quoted(recorded),
        quoted(&first.id)
    );
    Diagnostic::warning("lock-contradicts", message)
        .at_line(first.line)
        .with_help("if subscribers have this feed, run `atomgen adopt` on it")
}

/// The note for an Atom feed with ids that Atom does not allow.
fn unusable_ids(feed: &Published) -> Option<Diagnostic> {
    let is_unusable = |item: &&Item| !item.id.is_empty() && Id::parse_usable(&item.id).is_err();
    let unusable: Vec<_> = feed.items.iter().filter(is_unusable).collect();
    let first = unusable.first().filter(|_| feed.format == Format::Atom)?;
    let message = format!(
        "{} of this feed's ids, such as {}, cannot be Atom ids, so their posts get new ones",
        unusable.len(),
        quoted(&first.id)
    );
    Some(Diagnostic::note("unusable-id", message).at_line(first.line))
}
