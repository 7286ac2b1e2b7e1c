//! Gives each post the record that it had, in passes from the surest evidence to the weakest.

use std::collections::{HashMap, HashSet};

use rayon::prelude::*;

use super::description::Description;
use super::lock::Record;
use super::matching::{self, Described, Matches, Pairing, Tie, unique_pairings, unrivalled};
use super::sketch::Sketch;
use crate::atom::Id;
use crate::data::json::string_literal;
use crate::data::{NULL, path};
use crate::diagnostic::{Diagnostic, quoted};
use crate::site::{Catalog, Post, Site};

/// A post as a record would describe it, without its id and sketch. One that is held back counts
/// as `gone`.
pub(super) fn facts(post: &Post) -> Record {
    Record {
        path: path::composed(&post.path),
        date: post.id_facts.date.date_naive().to_string(),
        title: post.id_facts.title.as_ref().unwrap_or(&post.title).clone(),
        hash: format!("{:016x}", post.digest),
        gone: post.held.is_some(),
        ..Record::default()
    }
}

pub(super) fn sketch(site: &Site, post: &Post) -> String {
    Sketch::of(&text(site, post)).encode()
}

fn text(site: &Site, post: &Post) -> String {
    match &post.page {
        Some(page) if !post.has_source() => page.text(),
        _ => site.body(post, &mut Vec::new()).map(|body| body.text).unwrap_or_default(),
    }
}

/// For each post, the index of its record. `facts` gains the sketches that were needed.
pub(super) fn recognise(
    site: &Site,
    catalog: &Catalog,
    facts: &mut [Record],
    records: &[Record],
    faults: &mut Vec<Diagnostic>,
) -> Vec<Option<usize>> {
    let mut claims = Claims::new(site, catalog, records);
    claims.match_in_place(facts);
    if claims.found.iter().all(Option::is_some) {
        return claims.found;
    }
    claims.match_own_ids();

    let post_paths: HashSet<_> = facts.iter().map(|facts| facts.path.to_lowercase()).collect();
    let mut orphans = claims.orphans(&post_paths);
    claims.match_moved(facts, &orphans, &post_paths);

    orphans.retain(|&record| claims.is_open(record));
    if !orphans.is_empty() {
        claims.sketch_unmatched_posts(facts);
        claims.match_by_likeness(facts, &orphans, faults);
    }
    claims.found
}

/// Which post has which record so far. Both are known by their indices.
struct Claims<'a> {
    site: &'a Site,
    catalog: &'a Catalog,
    records: &'a [Record],
    /// For each post, its record.
    found: Vec<Option<usize>>,
    /// After a merge one id may have two records. Either of them claims both.
    taken_ids: HashSet<&'a str>,
}

impl<'a> Claims<'a> {
    fn new(site: &'a Site, catalog: &'a Catalog, records: &'a [Record]) -> Self {
        let found = vec![None; catalog.posts.len()];
        Self { site, catalog, records, found, taken_ids: HashSet::with_capacity(records.len()) }
    }

    fn give(&mut self, Pairing { post, record }: Pairing) {
        if self.taken_ids.insert(&self.records[record].id) {
            self.found[post] = Some(record);
        }
    }

    /// Whether a post can still get this record.
    fn is_open(&self, record: usize) -> bool {
        let record = &self.records[record];
        !record.is_retired() && !self.taken_ids.contains(record.id.as_str())
    }

    fn unmatched_posts(&self) -> impl Iterator<Item = usize> {
        (0..self.found.len()).filter(|&post| self.found[post].is_none())
    }

    fn has_own_id(&self, post: usize) -> bool {
        self.catalog.posts[post].id.is_some()
    }

    /// Pass 1: the same path, title and date.
    fn match_in_place(&mut self, facts: &[Record]) {
        let posts = self.unmatched_posts().filter(|&post| !self.has_own_id(post));
        let records = (0..self.records.len())
            .filter(|&record| self.is_open(record) && !self.records[record].gone);
        let pairings = unique_pairings(
            posts.map(|post| (post, &facts[post])),
            records.map(|record| (record, &self.records[record])),
            |facts| (&facts.path, &facts.title, &facts.date),
        );
        for pairing in pairings {
            self.give(pairing);
        }
    }

    /// Pass 2: the front matter names the record's id, or else its guid.
    fn match_own_ids(&mut self) {
        let by_id: HashMap<&str, usize> =
            self.records.iter().enumerate().map(|(index, record)| (&*record.id, index)).collect();
        for (index, post) in self.catalog.posts.iter().enumerate() {
            if let Some((id, _)) = &post.id
                && let Some(&record) = by_id.get(id.as_str())
            {
                self.give(Pairing { post: index, record });
            }
        }
        let guids = self.records.iter().enumerate().map(|(index, record)| (&record.guid, index));
        let by_guid: HashMap<_, _> = guids.collect();
        let pairing_of = |post: usize| {
            let (guid, _) = self.catalog.posts[post].guid.as_ref()?;
            Some(Pairing { post, record: *by_guid.get(guid)? })
        };
        for pairing in unrivalled(self.unmatched_posts().filter_map(pairing_of)) {
            self.give(pairing);
        }
    }

    /// The open records that the later passes may give away. A file that is broken or excluded
    /// keeps its record. A stub that a move leaves behind does not.
    fn orphans(&self, post_paths: &HashSet<String>) -> Vec<usize> {
        let skipped = self.catalog.skipped.iter();
        let stubs: HashSet<_> = skipped
            .filter(|file| file.reason.may_be_left_by_a_move())
            .map(|file| &file.path)
            .collect();
        let is_orphan = |record: &Record| {
            record.gone
                || post_paths.contains(&record.path.to_lowercase())
                || stubs.contains(&record.path)
                || !self.site.folder.has(&record.path)
        };
        (0..self.records.len())
            .into_par_iter()
            .filter(|&record| self.is_open(record) && is_orphan(&self.records[record]))
            .collect()
    }

    /// Pass 3: the same body, title and date. Where the old path still has a post, that may be the
    /// original and the look-alike its copy, so such a record is left to the last pass.
    fn match_moved(&mut self, facts: &[Record], orphans: &[usize], post_paths: &HashSet<String>) {
        let moved =
            orphans.iter().map(|&record| (record, &self.records[record])).filter(|(_, record)| {
                !record.gone && !post_paths.contains(&record.path.to_lowercase())
            });
        let pairings = unique_pairings(
            self.unmatched_posts().map(|post| (post, &facts[post])),
            moved,
            |facts| (&facts.hash, &facts.title, &facts.date),
        );
        for pairing in pairings {
            self.give(pairing);
        }
    }

    fn sketch_unmatched_posts(&self, facts: &mut [Record]) {
        facts.par_iter_mut().enumerate().for_each(|(post, facts)| {
            if self.found[post].is_none() {
                facts.sketch = sketch(self.site, &self.catalog.posts[post]);
            }
        });
    }

    /// Pass 4: the best fit, by all that a post and a record have in common.
    fn match_by_likeness(
        &mut self,
        facts: &[Record],
        orphans: &[usize],
        faults: &mut Vec<Diagnostic>,
    ) {
        let describe_post = |(index, facts): (usize, _)| {
            let language = &self.catalog.posts[index].language;
            let mut post = Description::new(index, facts, None);
            (post.language, post.is_translation) = (&language.key, language.is_other);
            post.is_open = self.found[index].is_none();
            post
        };
        // A record has no language, but its path may show one.
        let language_of = |record: &Record| self.site.generator.rules.language(&record.path, &NULL);
        let languages: Vec<_> = self.records.par_iter().map(language_of).collect();
        let orphans: HashSet<_> = orphans.iter().collect();
        let describe_record = |(index, facts): (usize, _)| {
            let mut record = Description::new(index, facts, None);
            record.language = languages[index].as_ref().map_or("", |language| &language.key);
            record.is_open = orphans.contains(&index);
            record
        };
        let posts: Vec<_> = facts.par_iter().enumerate().map(describe_post).collect();
        let records: Vec<_> = self.records.par_iter().enumerate().map(describe_record).collect();
        let text_of = |post: usize| text(self.site, &self.catalog.posts[post]);
        let matches = matching::best(
            &Described { all: &posts, text_of: &text_of },
            &Described { all: &records, text_of: &|_| String::new() },
        );
        self.accept(matches, faults);
    }

    fn accept(&mut self, matches: Matches, faults: &mut Vec<Diagnostic>) {
        for tie in &matches.ties {
            if self.is_ambiguous(tie) {
                let pairs = [tie.chosen, tie.rival].map(|Pairing { post, record }| {
                    let Record { path, id, .. } = &self.records[record];
                    (&self.catalog.posts[post], FormerPost { name: path, id })
                });
                faults.push(ambiguity(self.site, pairs));
            }
            // A post that names another id yields a tie to the one that needs the record.
            if self.has_own_id(tie.chosen.post) && !self.has_own_id(tie.rival.post) {
                self.give(tie.rival);
            }
        }
        for pairing in matches.pairings {
            self.give(pairing);
        }
    }

    /// Whether the id that a post is published with depends on how the tie is broken.
    fn is_ambiguous(&self, Tie { chosen, rival }: &Tie) -> bool {
        let is_same_outcome = chosen.post == rival.post
            && self.records[chosen.record].id == self.records[rival.record].id;
        let needs_record =
            |post: usize| self.catalog.posts[post].held.is_none() && !self.has_own_id(post);
        !is_same_outcome && needs_record(chosen.post) && needs_record(rival.post)
    }
}

/// A record in the lock, or an entry of a previous feed.
pub(super) struct FormerPost<'a> {
    /// Its path or its link.
    pub name: &'a str,
    pub id: &'a str,
}

/// The error for two pairs that fit equally, and have their post or their former post in common.
pub(super) fn ambiguity(site: &Site, pairs: [(&Post, FormerPost<'_>); 2]) -> Diagnostic {
    let [(post, former), (rival, rival_former)] = pairs;
    let [path, rival_path, name, rival_name] =
        [post.path.as_str(), &rival.path, former.name, rival_former.name].map(quoted);
    let line = |id: &str| {
        let key = if Id::parse_usable(id).is_ok() { "id" } else { "guid" };
        format!("`{key}: {}`", string_literal(id))
    };
    let (message, help) = if post.path == rival.path {
        (
            format!("{path} could be the former {name} or {rival_name}"),
            format!("add {} or {} to its front matter", line(former.id), line(rival_former.id)),
        )
    } else {
        (
            format!("{path} and {rival_path} could each be the former {name}"),
            format!("add {} to the front matter of the one that is", line(former.id)),
        )
    };
    let fault = Diagnostic::error("ambiguous-rename", message).with_help(help);
    fault.in_file(&site.file_of(post)).at_line(1)
}
