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
        let own_guids = posts.iter().filter_map(|post| Some(post.guid.as_ref()?.0.as_str()));
        let taken: HashSet<_> = own_ids.chain(own_guids).chain(self.recorded_ids()).collect();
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
        owners.ids_in(self.previous, posts.len())
    }

    /// The ids and guids in the lock.
    pub(super) fn recorded_ids(&self) -> impl Iterator<Item = &str> {
        let records = self.lock.posts.iter();
        records.flat_map(|record| [&record.id, &record.guid]).map(String::as_str)
    }

    /// No new post may get one of these ids.
    pub fn published_before(&self) -> impl Iterator<Item = &str> {
        self.previous.iter().flat_map(|feed| &feed.items).map(|item| item.id.as_str())
    }

    /// A warning for each previous feed in which posts have other ids than in the lock.
    pub(super) fn contradictions(
        &self,
        posts: &[Post],
        found: &[Option<&Record>],
    ) -> Vec<Diagnostic> {
        let is_from_lock = |post: usize| {
            let Post { id, guid, held, .. } = &posts[post];
            found[post].is_some() && id.is_none() && guid.is_none() && held.is_none()
        };
        if self.previous.is_empty() || !(0..posts.len()).any(is_from_lock) {
            return Vec::new();
        }
        let former = self.lock.posts.iter().filter(|record| record.gone || record.is_retired());
        let former: HashSet<_> = former.flat_map(|record| [&record.id, &record.guid]).collect();
        let warning_of = |feed: &Published| {
            let mut new = self.outlines(posts, feed.format);
            for (post, outline) in new.iter_mut().enumerate() {
                outline.is_open = is_from_lock(post);
            }
            let mut old = EntryOutline::all_of(feed);
            for (outline, item) in old.iter_mut().zip(&feed.items) {
                outline.is_open = !former.contains(&item.id) && feed.can_keep(item);
            }
            let changed = changed_ids(new, old, &TextSources::NONE);
            let first = changed.first()?;
            let recorded = self.id_in(first.post, feed.format);
            let item = &feed.items[first.record];
            Some(contradiction(changed.len(), item, recorded).in_file(&feed.file))
        };
        // A site may have a thousand feeds, nearly all of which agree with the lock at first sight.
        let current = |format| {
            let titles = posts.iter().map(|post| post.title.as_str());
            titles.enumerate().map(move |(post, title)| (self.id_in(post, format), title))
        };
        let [in_atom, in_others]: [HashSet<_>; 2] =
            [Format::Atom, Format::Rss].map(|format| current(format).collect());
        let may_differ = |feed: &&Published| {
            let current = if feed.format == Format::Atom { &in_atom } else { &in_others };
            !feed.items.iter().all(|item| current.contains(&(&*item.id, &*item.title)))
        };
        self.previous.iter().filter(may_differ).filter_map(warning_of).collect()
    }

    /// The posts with the ids that they have in a feed of this format.
    pub fn outlines<'p>(&'p self, posts: &'p [Post], format: Format) -> Vec<EntryOutline<'p>> {
        let outline = |(at, post)| EntryOutline::of_post(post, self.id_in(at, format));
        posts.iter().enumerate().map(outline).collect()
    }
}

fn contradiction(count: usize, first: &Item, recorded: &str) -> Diagnostic {
    let message = format!(
        "{} other ids here than in the lock, which counts: {} has {}, and not {}",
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
