//! Takes over the ids of the feed that a site publishes today.

use std::collections::{HashMap, HashSet};

use super::IdRegistry;
use super::lock::{MAIN_FEED, Record};
use crate::atom::{Id, Iri, decode_path};
use crate::data::path;
use crate::data::words::letters_of;
use crate::diagnostic::{Diagnostic, quoted};
use crate::formats::published::{Item, Published};
use crate::site::Post;

/// A zone can move a date by a day, and two zones are at most this far apart.
pub(super) const ZONE_SPREAD_HOURS: i64 = 26;

#[derive(Default)]
pub(crate) struct Adoption {
    pub adopted: usize,
    pub has_feed_id: bool,
    /// Published posts that the old feed does not have.
    pub others: usize,
}

/// The id that the old feed has for a post, and its line there.
#[derive(Clone)]
struct PublishedId {
    id: Id,
    line: u32,
}

/// A link without what hosts and servers vary: the origin, escapes, and how a page's name ends.
pub(super) fn page_of(link: &str) -> Option<String> {
    let untracked = link.split_once("?utm_").map_or(link, |(page, _)| page);
    let path = path::composed(&decode_path(Iri::repaired(untracked)?.after_origin()));
    let page = path.trim_end_matches("index.html").trim_end_matches(".html");
    Some(page.trim_matches('/').to_owned())
}

/// For each key, the indices of the posts that have it.
fn group_by(posts: &[Post], key: impl Fn(&Post) -> Option<String>) -> HashMap<String, Vec<usize>> {
    let mut groups: HashMap<String, Vec<usize>> = HashMap::new();
    for (index, post) in posts.iter().enumerate() {
        if let Some(key) = key(post) {
            groups.entry(key).or_default().push(index);
        }
    }
    groups
}

/// The same path on another host is the same page only if something else agrees too.
fn is_plausible(item: &Item, post: &Post) -> bool {
    let link = item.link.as_deref().and_then(Iri::repaired);
    link.as_ref().and_then(Iri::host).is_none_or(|host| post.link.host() == Some(host))
        || letters_of(&item.title) == letters_of(&post.title)
        || item.published.is_none_or(|date| (date - post.published).num_days().abs() < 2)
}

/// For each item, its post: by link, and for the rest by title and date.
fn find_posts(items: &[Item], posts: &[Post]) -> Vec<Option<usize>> {
    let mut found = vec![None; items.len()];
    let mut taken = HashSet::new();

    let by_page = group_by(posts, |post| page_of(post.link.as_str()));
    for (item, found) in items.iter().zip(&mut found) {
        let page = item.link.as_deref().and_then(page_of);
        if let Some(same_page) = page.and_then(|page| by_page.get(&page)) {
            *found = take_only(same_page, &mut taken, |post| is_plausible(item, &posts[post]));
        }
    }

    let by_title = group_by(posts, |post| Some(letters_of(&post.title)));
    // The same instant is tried first, for daily posts of one title.
    for hours in [0, ZONE_SPREAD_HOURS] {
        for (item, found) in items.iter().zip(&mut found) {
            if found.is_none()
                && let Some(date) = item.published
                && let Some(same_title) = by_title.get(&letters_of(&item.title))
            {
                let is_near =
                    |post: usize| (date - posts[post].published).num_hours().abs() <= hours;
                *found = take_only(same_title, &mut taken, is_near);
            }
        }
    }
    found
}

/// Takes the post that fits and is not taken yet, if there is exactly one.
fn take_only(
    posts: &[usize],
    taken: &mut HashSet<usize>,
    fits: impl Fn(usize) -> bool,
) -> Option<usize> {
    let free: Vec<_> =
        posts.iter().copied().filter(|&post| !taken.contains(&post) && fits(post)).collect();
    let [post] = free[..] else { return None };
    taken.insert(post);
    Some(post)
}

/// For each post, the id that it is to take over.
fn published_ids(
    items: &[Item],
    posts: &[Post],
    warnings: &mut Vec<Diagnostic>,
) -> Vec<Option<PublishedId>> {
    let mut ids = vec![None; posts.len()];
    let mut seen = HashSet::new();
    for (item, post) in items.iter().zip(find_posts(items, posts)) {
        match adoptable(item, post, posts, &mut seen) {
            Ok((post, id)) => ids[post] = Some(PublishedId { id, line: item.line }),
            Err(warning) => warnings.push(warning.at_line(item.line)),
        }
    }
    ids
}

/// The item's post and id, or else why the id cannot be adopted. `seen` has earlier items' ids.
fn adoptable(
    item: &Item,
    post: Option<usize>,
    posts: &[Post],
    seen: &mut HashSet<Id>,
) -> Result<(usize, Id), Diagnostic> {
    let address = item.link.as_ref().unwrap_or(&item.id);
    let title = quoted(if item.title.is_empty() { address } else { &item.title });
    let unusable = |message: String| {
        Diagnostic::warning("unusable-id", message)
            .with_help("subscribers will see this post again if the feed holds it")
    };
    let Ok(id) = Id::parse_usable(&item.id) else {
        let id = quoted(&item.id);
        return Err(unusable(format!("the id {id} of {title} cannot be an Atom id")));
    };
    let Some(index) = post else {
        let message = format!("no post matches {title} ({address})");
        return Err(Diagnostic::warning("unmatched-entry", message)
            .with_help("if it has one, give that post this entry's `id`"));
    };
    if !seen.insert(id.clone()) {
        return Err(unusable(format!("an earlier entry has the id of {title} too")));
    }
    let post = &posts[index];
    let unmatched = |why: &str| {
        Diagnostic::warning("unmatched-entry", format!("{} {why}", quoted(&post.path)))
            .with_help("give it this entry's `id`")
    };
    if post.held.is_some() {
        return Err(unmatched("is not published"));
    }
    if post.id.as_ref().is_some_and(|(own, _)| *own != id) {
        return Err(unmatched("has another `id`"));
    }
    Ok((index, id))
}

impl IdRegistry<'_> {
    /// Follows [`IdRegistry::assign`]. The warnings have lines of the old feed.
    pub fn adopt(
        &mut self,
        old: &Published,
        posts: &[Post],
        warnings: &mut Vec<Diagnostic>,
    ) -> Adoption {
        let wanted = published_ids(&old.items, posts, warnings);
        let adopted = self.adopt_post_ids(posts, wanted, warnings);
        let has_feed_id = self.adopt_feed_id(old, warnings);
        let published = posts.iter().filter(|post| post.held.is_none()).count();
        Adoption { adopted, has_feed_id, others: published - adopted }
    }

    /// Says whether there was one to adopt.
    fn adopt_feed_id(&mut self, old: &Published, warnings: &mut Vec<Diagnostic>) -> bool {
        let Some(id) = &old.id else { return false };
        match Id::parse_usable(id) {
            Ok(id) => {
                self.record_feed(self.feed_key(MAIN_FEED), &id, "");
                true
            }
            Err(fault) => {
                warnings.push(fault.at_line(old.id_line).left_out());
                false
            }
        }
    }

    /// Says how many were adopted.
    fn adopt_post_ids(
        &mut self,
        posts: &[Post],
        wanted: Vec<Option<PublishedId>>,
        warnings: &mut Vec<Diagnostic>,
    ) -> usize {
        // The paths of the posts that keep their recorded ids, by id.
        let staying: HashMap<&Id, &String> = (0..posts.len())
            .filter(|&post| wanted[post].is_none() && !self.is_new[post])
            .map(|post| (&self.ids[post], &posts[post].path))
            .collect();
        let mut records: HashMap<String, Record> =
            self.lock.posts.drain(..).map(|record| (record.id.clone(), record)).collect();
        let mut adopted = Vec::new();
        for (post, wanted) in wanted.into_iter().enumerate() {
            let Some(PublishedId { id, line }) = wanted else { continue };
            if let Some(holder) = staying.get(&id) {
                warnings.push(recorded_for_another(holder).at_line(line));
                continue;
            }
            let current = self.ids[post].as_str();
            let Some(record) = records.get_mut(current) else { continue };
            if id.as_str() != current || self.is_new[post] {
                self.is_changed = true;
                if let Some(warning) = id.abnormality() {
                    warnings.push(warning.at_line(line));
                }
            }
            // An id that may have been published is retired, so that no other post gets it.
            let record = std::mem::replace(record, Record::retired(current.to_owned()));
            adopted.push(Record { id: id.into(), ..record });
        }
        // What has only just been minted is left for the first build to record.
        for (id, &is_new) in self.ids.iter().zip(&self.is_new) {
            if is_new {
                records.remove(id.as_str());
            }
        }
        let count = adopted.len();
        records.extend(adopted.into_iter().map(|record| (record.id.clone(), record)));
        self.lock.posts = records.into_values().collect();
        count
    }
}

fn recorded_for_another(path: &str) -> Diagnostic {
    Diagnostic::warning("unusable-id", format!("this id is recorded for {}", quoted(path)))
        .with_help("delete atomgen.lock, and adopt again")
}
