//! Takes over the ids of the feeds that a site publishes today.

use std::collections::{HashMap, HashSet};

use super::lock::Record;
use super::owners::{IdOwners, PublishedIds};
use super::{IdRegistry, recognise};
use crate::atom::Id;
use crate::diagnostic::{Diagnostic, quoted};
use crate::formats::Format;
use crate::formats::published::{Item, Published};
use crate::site::Post;

/// What becomes of a post's recorded id when only its guid is adopted.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum RecordedIds {
    /// The guid replaces it, if Atom allows that and no Atom feed needs the old one.
    Replace,
    /// It stays beside the guid, for an Atom feed that atomgen has been writing.
    Keep,
}

impl IdRegistry<'_> {
    /// Gives the posts the ids that they have in these feeds. It follows [`IdRegistry::assign`].
    pub fn adopt<'f>(
        &mut self,
        feeds: impl IntoIterator<Item = &'f Published>,
        owners: &IdOwners<'_>,
        posts: &[Post],
        recorded: RecordedIds,
    ) {
        let published = owners.ids_in(feeds, posts.len());
        let mut wanted: Vec<_> = (published.iter().enumerate())
            .map(|(at, ids)| self.wanted_ids(at, &posts[at], ids, recorded))
            .collect();
        // An id stays with a post that has it in the lock and is to get no other.
        let staying = (0..posts.len()).filter(|&post| wanted[post].is_none() && !self.is_new[post]);
        let staying: HashSet<_> = staying
            .flat_map(|post| [Format::Atom, Format::Rss].map(|format| self.id_in(post, format)))
            .collect();
        for ids in &mut wanted {
            ids.take_if(|(id, guid)| {
                staying.contains(id.as_str())
                    || guid.as_deref().is_some_and(|g| staying.contains(g))
            });
        }

        let mut records: HashMap<String, Record> =
            self.lock.posts.drain(..).map(|record| (record.id.clone(), record)).collect();
        let mut adopted = Vec::new();
        for (post, wanted) in wanted.into_iter().enumerate() {
            let current = self.ids[post].to_string();
            // A build records no draft, but one that a feed has may be published again.
            let record = match posts[post].held.is_some() && self.is_new[post] {
                true => wanted.is_some().then(|| self.record_of_held(&posts[post])),
                false => records.remove(&current),
            };
            let Some(record) = record else { continue };
            // What has only just been minted is left for the first build to record.
            let Some((id, guid)) = wanted else {
                records.extend((!self.is_new[post]).then_some((current, record)));
                continue;
            };
            self.is_changed |= id != self.ids[post] || guid != self.guids[post];
            // An id that may have been published is retired, so that no other post gets it.
            if !self.is_new[post] {
                records.insert(current.clone(), Record::retired(current));
            }
            let recorded_guid = guid.clone().unwrap_or_default();
            adopted.push(Record { id: id.to_string(), guid: recorded_guid, ..record });
            (self.ids[post], self.guids[post]) = (id, guid);
        }
        records.extend(adopted.into_iter().map(|record| (record.id.clone(), record)));
        self.lock.posts = records.into_values().collect();
    }

    /// The record that a post would have if it had been published before it was held back.
    fn record_of_held(&self, post: &Post) -> Record {
        Record { sketch: recognise::sketch(self.site, post), gone: false, ..recognise::facts(post) }
    }

    /// The id and the guid that a post is to have. None if it has nothing to adopt.
    fn wanted_ids(
        &self,
        at: usize,
        post: &Post,
        published: &PublishedIds<'_>,
        recorded: RecordedIds,
    ) -> Option<(Id, Option<String>)> {
        if published.atom.is_none() && published.guid.is_none() {
            return None;
        }
        // A recorded id that a build would not mint today has been adopted or published before.
        let is_proven = || self.mint.post(post).is_ok_and(|minted| minted != self.ids[at]);
        let keeps_id = !self.is_new[at]
            && (recorded == RecordedIds::Keep || (self.site.settings.uses_guids() && is_proven()));
        let id = if keeps_id { published.atom.clone() } else { published.id() };
        let id = id.filter(|_| post.id.is_none());
        let id = id.unwrap_or_else(|| self.ids[at].clone());
        let guid = post.guid.as_ref().map(|(own, _)| own.as_str()).or(published.guid);
        let guid = guid.or(self.guids[at].as_deref());
        let guid = guid.filter(|guid| *guid != id.as_str()).map(str::to_owned);
        Some((id, guid))
    }

    /// For each entry of a feed, the post that now has its id, or else a warning of why none has.
    pub fn outcomes_of_adopting(
        &self,
        feed: &Published,
        owners: &IdOwners<'_>,
        posts: &[Post],
    ) -> Vec<Result<usize, Diagnostic>> {
        let mut seen = HashSet::new();
        let outcome = |item: &Item, is_repeated: bool| {
            let address = item.link.as_ref().unwrap_or(&item.id);
            let title = quoted(if item.title.is_empty() { address } else { &item.title });
            if is_repeated {
                return Err(unusable(format!("an earlier entry has the id of {title} too")));
            }
            if !feed.can_keep(item) {
                let id = quoted(&item.id);
                return Err(unusable(format!("the id {id} of {title} cannot be an Atom id")));
            }
            let Some(post) = owners.post_with(&item.id) else {
                let message = match owners.is_in_doubt(&item.id) {
                    true => format!("it is not clear which post {title} is ({address})"),
                    false => format!("no post matches {title} ({address})"),
                };
                return Err(unmatched(message)
                    .with_help("if it has one, give that post this entry's id as its `guid`"));
            };
            if self.id_in(post, feed.format) == item.id {
                return Ok(post);
            }
            if posts[post].own_ids().next().is_none() {
                let message = format!("the lock has the id of {title} for another post");
                return Err(unusable(message).with_help("delete atomgen.lock, and adopt again"));
            }
            let path = quoted(&posts[post].path);
            Err(unmatched(format!("{path} has another id in its front matter"))
                .with_help("remove that, or name its key in `ignored_id_keys`"))
        };
        let outcomes = feed.items.iter().map(|item| {
            let is_repeated = !item.id.is_empty() && !seen.insert(&item.id);
            outcome(item, is_repeated).map_err(|why| why.at_line(item.line).in_file(&feed.file))
        });
        outcomes.collect()
    }
}

fn unusable(message: String) -> Diagnostic {
    Diagnostic::warning("unusable-id", message)
        .with_help("subscribers will see this post again if the feed holds it")
}

fn unmatched(message: String) -> Diagnostic {
    Diagnostic::warning("unmatched-entry", message)
}
