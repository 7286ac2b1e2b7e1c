//! Gives each post its id, and reports what is amiss with the ids.

use std::collections::{HashMap, HashSet};

use rayon::prelude::*;

use super::lock::Record;
use super::owners::{EntryTexts, PublishedIds};
use super::{IdRegistry, LockUse, mint, not_locked, recognise};
use crate::atom::Id;
use crate::data::path;
use crate::diagnostic::{Diagnostic, quoted};
use crate::site::{Catalog, Post};

impl IdRegistry<'_> {
    /// Finds every post's id, and brings the records up to date.
    pub fn assign(
        &mut self,
        catalog: &Catalog,
        texts: &dyn EntryTexts,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<(), Diagnostic> {
        let posts = &catalog.posts;
        let uses_lock = self.usage != LockUse::Ignore;
        let mut facts: Vec<Record> =
            if uses_lock { posts.par_iter().map(recognise::facts).collect() } else { Vec::new() };
        let records = &self.lock.posts;
        let record_indices = if records.is_empty() {
            vec![None; posts.len()]
        } else {
            recognise::recognise(self.site, catalog, &mut facts, records, diagnostics)
        };
        let found: Vec<Option<&Record>> =
            record_indices.iter().map(|index| index.map(|index| &records[index])).collect();

        let previous = self.previous_ids(posts, &found, texts, diagnostics);
        self.ids = self.choose_ids(posts, &found, &previous)?;
        self.guids = self.choose_guids(posts, &found, &previous, diagnostics);
        diagnostics.extend(self.contradictions(posts, &found));
        self.is_new = std::iter::zip(&self.ids, &found)
            .map(|(id, record)| record.is_none_or(|record| record.id != id.as_str()))
            .collect();
        self.report(posts, &found, diagnostics);
        if uses_lock {
            self.update_records(posts, facts, &record_indices);
        }
        Ok(())
    }

    fn choose_ids(
        &self,
        posts: &[Post],
        found: &[Option<&Record>],
        previous: &[PublishedIds<'_>],
    ) -> Result<Vec<Id>, Diagnostic> {
        let may_mint = found.iter().any(Option::is_none);
        let recorded: HashSet<&str> = if may_mint {
            self.recorded_ids().chain(self.published_before()).collect()
        } else {
            HashSet::new()
        };
        posts
            .par_iter()
            .zip(found)
            .zip(previous)
            .map(|((post, record), previous)| match (&post.id, record, previous.id()) {
                (Some((own, _)), _, _) => Ok(own.clone()),
                (None, Some(record), _) => record.id.parse(),
                (None, None, Some(previous)) => Ok(previous),
                (None, None, None) => self.mint_unused(post, &recorded),
            })
            .collect()
    }

    fn mint_unused(&self, post: &Post, recorded: &HashSet<&str>) -> Result<Id, Diagnostic> {
        let first = self.mint.post(post)?;
        let mut id = first.clone();
        let mut nth = 1;
        while recorded.contains(id.as_str()) {
            nth += 1;
            id = mint::successor(&first, nth)?;
        }
        Ok(id)
    }

    fn report(&self, posts: &[Post], found: &[Option<&Record>], diagnostics: &mut Vec<Diagnostic>) {
        let mut holders: HashMap<&Id, &Post> = HashMap::with_capacity(posts.len());
        for (index, post) in posts.iter().enumerate() {
            if post.held.is_some() {
                continue;
            }
            let id = &self.ids[index];
            let file = || self.site.file_of(post);
            if let Some(other) = holders.insert(id, post) {
                diagnostics.push(duplicate_id(id, post, other).in_file(&file()));
            }
            for remark in self.remarks(post, index, found[index]) {
                diagnostics.push(remark.in_file(&file()));
            }
        }
    }

    fn remarks(&self, post: &Post, index: usize, record: Option<&Record>) -> Vec<Diagnostic> {
        let id = &self.ids[index];
        match (&post.id, record) {
            (Some((_, line)), _) if self.is_new[index] => {
                [record.map(overridden), id.abnormality(), id.scheme_fault()]
                    .into_iter()
                    .flatten()
                    .map(|warning| warning.at_line(*line))
                    .collect()
            }
            (None, None) if self.usage == LockUse::Require => {
                vec![not_locked("this post", id).at_line(1)]
            }
            (_, Some(record)) if is_renamed(post, record) => {
                let message = format!("renamed from {}, and keeps its id", quoted(&record.path));
                vec![Diagnostic::note("renamed", message)]
            }
            _ => Vec::new(),
        }
    }
}

fn is_renamed(post: &Post, record: &Record) -> bool {
    record.path != post.path && record.path != path::composed(&post.path)
}

fn overridden(record: &Record) -> Diagnostic {
    let message = format!(
        "this id replaces the recorded {}, so subscribers will see the post again",
        quoted(&record.id)
    );
    Diagnostic::warning("id-overridden", message)
        .with_help("if that is not meant, remove it and restore the lock")
}

fn duplicate_id(id: &Id, post: &Post, other: &Post) -> Diagnostic {
    let message = format!(
        "{} and {} have the same id, {}",
        quoted(&other.path),
        quoted(&post.path),
        quoted(id.as_str())
    );
    Diagnostic::error("duplicate-id", message)
        .at_line(post.id.as_ref().map_or(1, |(_, line)| *line))
        .with_section("RFC 4287 §4.2.6")
        .with_help("give one of them another `slug` or `id`")
}
