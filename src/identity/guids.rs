//! A post's guid in RSS and its id in JSON Feed, where that is not its Atom id. It may be any text.

use std::collections::{HashMap, HashSet};

use super::IdRegistry;
use super::lock::Record;
use super::owners::PublishedIds;
use crate::diagnostic::{Diagnostic, quoted};
use crate::formats::Format;
use crate::site::Post;

impl IdRegistry<'_> {
    /// The id that a post has in a feed of this format.
    pub fn id_in(&self, post: usize, format: Format) -> &str {
        let guid = self.guids[post].as_deref().filter(|_| format != Format::Atom);
        guid.unwrap_or(self.ids[post].as_str())
    }

    /// For each post, the front matter's guid, else the lock's, else a previous feed's.
    pub(super) fn choose_guids(
        &self,
        posts: &[Post],
        found: &[Option<&Record>],
        previous: &[PublishedIds<'_>],
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Vec<Option<String>> {
        let known = |post: usize| match found[post] {
            // A post that is given another id is to be a new post in every format.
            Some(record) => Some(record.guid.as_str())
                .filter(|guid| !guid.is_empty() && record.id == self.ids[post].as_str()),
            None => previous[post].guid.filter(|guid| *guid != self.ids[post].as_str()),
        };
        let mut holders: HashMap<&str, usize> = HashMap::new();
        let if_first =
            |post| known(post).filter(|guid| *holders.entry(guid).or_insert(post) == post);
        let mut guids: Vec<_> = (0..posts.len()).map(if_first).collect();

        // A copy of a post may still have its guid, which stays with the older one.
        let mut given: Vec<_> = (posts.iter().enumerate())
            .filter(|(_, post)| post.held.is_none() && self.site.settings.uses_guids())
            .filter_map(|(at, post)| Some((post.published, at, post.guid.as_ref()?)))
            .collect();
        given.sort_unstable();
        let published: HashSet<_> = match given[..] {
            [] => HashSet::new(),
            _ => self.recorded_ids().chain(self.published_before()).collect(),
        };
        for (_, post, (guid, line)) in given {
            let recorded = found[post].map(|record| record.id.as_str());
            let earlier =
                guids[post].or(recorded).or(previous[post].guid).filter(|old| old != guid);
            let is_anothers = (earlier.is_some() && published.contains(guid.as_str()))
                || *holders.entry(guid).or_insert(post) != post;
            let warning = if is_anothers {
                Some(duplicate_guid())
            } else {
                guids[post] = Some(guid);
                earlier.map(overridden_guid)
            };
            let file = || self.site.folder.path(&posts[post].path);
            diagnostics.extend(warning.map(|warning| warning.at_line(*line).in_file(&file())));
        }
        guids.into_iter().map(|guid| guid.map(str::to_owned)).collect()
    }
}

fn duplicate_guid() -> Diagnostic {
    let message = "this guid is not used, since another post has it or has had it";
    Diagnostic::warning("duplicate-guid", message).with_help("remove it, or give it another")
}

fn overridden_guid(earlier: &str) -> Diagnostic {
    let message = format!("in RSS and JSON Feed, this guid replaces {}", quoted(earlier));
    Diagnostic::warning("guid-overridden", message)
        .with_help("if subscribers have that one, remove this line and restore the lock")
}
