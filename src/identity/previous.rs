//! `--previous`: the ids of the feeds that are already published, for what the lock does not know.
//!
//! Each entry becomes a record, with its link in place of a path. So the lock's rules apply.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};

use rayon::prelude::*;
use xxhash_rust::xxh3::xxh3_64;

use super::IdRegistry;
use super::adopt::{ZONE_SPREAD_HOURS, page_of};
use super::lock::Record;
use super::recognise::Claims;
use super::sketch::Sketch;
use crate::atom::{Date, Id};
use crate::data::words::words_of;
use crate::diagnostic::{Diagnostic, Severity, quoted};
use crate::formats::published::{Item, Published};
use crate::site::{Catalog, Post};

/// How many posts near an entry's date are tried, which keeps the time linear.
const MOST_ON_ONE_DAY: usize = 100;

/// Gives posts and published entries the texts by which they can be compared. A feed may have
/// whole posts, excerpts or summaries, so each style of feed has its own, under a number.
/// The texts are as [`words_of`] gives them.
pub(crate) trait EntryTexts: Sync {
    fn style_of(&self, feed: &Published) -> usize;
    fn of_post(&self, post: &Post, style: usize) -> String;
    fn of_item(&self, item: &Item, style: usize) -> String;
    /// The address of the post's own page.
    fn page_of<'i>(&self, item: &'i Item, style: usize) -> Option<&'i str>;
}

/// An entry whose id no post has yet.
struct OpenItem<'a> {
    item: &'a Item,
    style: usize,
}

impl IdRegistry<'_> {
    /// For each post that has no id of its own and no record, its id in a previous feed.
    pub(super) fn previous_ids(
        &self,
        catalog: &Catalog,
        found: &[Option<&Record>],
        texts: &dyn EntryTexts,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Vec<Option<Id>> {
        let posts = &catalog.posts;
        if self.previous.is_empty() {
            return vec![None; posts.len()];
        }
        let items = self.open_items(posts, texts, diagnostics);
        let mut records = Vec::new();
        for &OpenItem { item, style } in &items {
            let described = record(texts.page_of(item, style), &item.title, item.published);
            records.push(Record { id: item.id.clone(), ..described });
        }
        let mut facts: Vec<_> = posts.par_iter().map(record_of_post).collect();
        let mut is_open: Vec<_> = posts
            .iter()
            .zip(found)
            .map(|(post, record)| post.id.is_none() && record.is_none())
            .collect();

        let mut claims = Claims::among(self.site, catalog, &records, &is_open);
        claims.match_in_place(&facts);
        let mut matched = claims.found;
        let taken: HashSet<_> = matched.iter().flatten().copied().collect();
        let mut orphans_by_style: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for index in (0..items.len()).filter(|index| !taken.contains(index)) {
            let OpenItem { item, style } = items[index];
            add_text(&mut records[index], texts.of_item(item, style));
            orphans_by_style.entry(style).or_default().push(index);
        }
        for (style, orphans) in orphans_by_style {
            for (is_open, item) in is_open.iter_mut().zip(&matched) {
                *is_open &= item.is_none();
            }
            let open_facts = facts.par_iter_mut().enumerate().filter(|(post, _)| is_open[*post]);
            open_facts
                .for_each(|(post, facts)| add_text(facts, texts.of_post(&posts[post], style)));
            let mut claims = Claims::among(self.site, catalog, &records, &is_open);
            claims.match_by_likeness(&facts, &orphans, diagnostics);
            for (item, later) in matched.iter_mut().zip(claims.found) {
                *item = item.or(later);
            }
        }
        match_across_zones(posts, &items, &records, &is_open, &mut matched);
        matched.into_iter().map(|item| records[item?].id.parse().ok()).collect()
    }

    /// The fullest entry of each id that the front matter and the lock have not given away.
    fn open_items(
        &self,
        posts: &[Post],
        texts: &dyn EntryTexts,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Vec<OpenItem<'_>> {
        let mut items = Vec::new();
        for feed in self.previous {
            // The faults of a feed that is about to be replaced must not fail a strict build.
            let remarks = feed.warnings.iter().map(|one| one.clone().with_severity(Severity::Note));
            diagnostics.extend(remarks.map(|note| note.in_file(&feed.file)));
            let (usable, unusable): (Vec<_>, Vec<_>) =
                feed.items.iter().partition(|item| Id::parse_usable(&item.id).is_ok());
            let style = texts.style_of(feed);
            items.extend(usable.into_iter().map(|item| OpenItem { item, style }));
            if let Some(first) = unusable.first() {
                diagnostics.push(unusable_ids(first, unusable.len()).in_file(&feed.file));
            }
        }
        let own = posts.iter().filter_map(|post| Some(post.id.as_ref()?.0.as_str()));
        let recorded = self.lock.posts.iter().map(|record| record.id.as_str());
        let mut taken: HashSet<_> = own.chain(recorded).collect();
        items.sort_by_key(|open| (Reverse(open.item.length()), open.style));
        items.retain(|open| taken.insert(&open.item.id));
        items
    }

    /// No new post may get one of these ids.
    pub fn published_before(&self) -> impl Iterator<Item = &str> {
        self.previous.iter().flat_map(|feed| &feed.items).map(|item| item.id.as_str())
    }

    /// The id of the previous feed at this file's address. For the main feed, which may have moved
    /// or be another generator's, any feed will do that cannot be a further one.
    pub(super) fn previous_feed_id(&self, main_page: &str, file: Option<&str>) -> Option<Id> {
        let with_ids = || self.previous.iter().filter(|feed| feed.id.is_some());
        let page = |feed: &Published| feed.address.as_deref().and_then(page_of).unwrap_or_default();
        let feed = match file {
            Some(file) => {
                with_ids().find(|feed| format!("/{}", page(feed)).ends_with(&format!("/{file}")))
            }
            None => with_ids().find(|feed| page(feed) == main_page).or_else(|| {
                with_ids().find(|feed| !self.site.settings.feeds.may_write(&page(feed)))
            }),
        };
        Id::parse_usable(feed?.id.as_deref()?).ok()
    }
}

fn record(link: Option<&str>, title: &str, date: Option<Date>) -> Record {
    // A record without a path is a retired one.
    let page = format!("/{}", link.and_then(page_of).unwrap_or_default());
    Record {
        path: page,
        // Generators prettify a title's punctuation.
        title: Some(words_of(title)).filter(|words| !words.is_empty()).unwrap_or(title.into()),
        date: date.map(|date| date.date_naive().to_string()).unwrap_or_default(),
        ..Record::default()
    }
}

fn record_of_post(post: &Post) -> Record {
    let described = record(Some(post.link.as_str()), &post.title, Some(post.published));
    Record { gone: post.held.is_some(), ..described }
}

fn add_text(record: &mut Record, words: String) {
    record.sketch = Sketch::of(&words).encode();
    // Two entries without text do not have the same text.
    let telling = if words.is_empty() { format!("{}{}", record.id, record.path) } else { words };
    record.hash = format!("{:016x}", xxh3_64(telling.as_bytes()));
}

/// Another generator may have read a post's date in another zone, and so on another day.
fn match_across_zones(
    posts: &[Post],
    items: &[OpenItem<'_>],
    records: &[Record],
    needs_id: &[bool],
    matched: &mut [Option<usize>],
) {
    let taken: HashSet<_> = matched.iter().flatten().copied().collect();
    let mut open: Vec<_> =
        (0..posts.len()).filter(|&post| needs_id[post] && matched[post].is_none()).collect();
    open.sort_by_key(|&post| posts[post].published);
    let spread = chrono::Duration::hours(ZONE_SPREAD_HOURS);
    for (index, OpenItem { item, .. }) in
        items.iter().enumerate().filter(|(index, _)| !taken.contains(index))
    {
        let Some(date) = item.published else { continue };
        let first = open.partition_point(|&post| date - posts[post].published > spread);
        let near = open[first..].iter().take_while(|&&post| posts[post].published - date <= spread);
        let wanted = &records[index];
        let is_it = |&&post: &&usize| {
            let facts = record_of_post(&posts[post]);
            let has_title = facts.title == wanted.title && !facts.title.is_empty();
            matched[post].is_none() && (has_title || facts.path == wanted.path)
        };
        // Daily posts of one title are a day apart too, but they have the same time of day.
        let is_shifted = |&&post: &&usize| (posts[post].published - date).num_hours().abs() != 24;
        let fitting: Vec<_> = near.take(MOST_ON_ONE_DAY).filter(is_shifted).filter(is_it).collect();
        if let [&post] = fitting[..] {
            matched[post] = Some(index);
        }
    }
}

fn unusable_ids(first: &Item, count: usize) -> Diagnostic {
    let message = format!(
        "{count} of this feed's ids, such as {}, cannot be Atom ids, so their posts get new ones",
        quoted(&first.id)
    );
    Diagnostic::note("unusable-id", message).at_line(first.line)
}
