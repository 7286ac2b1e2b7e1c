//! Brings the lock's records of posts up to date. An id that was once recorded stays in the lock,
//! so that no other post can get it.

use std::collections::HashSet;

use rayon::prelude::*;

use super::lock::Record;
use super::{IdRegistry, recognise};
use crate::site::{Post, Site};

impl IdRegistry<'_> {
    /// For each post, `facts` describes it and `found` has the index of its old record.
    pub(super) fn update_records(
        &mut self,
        posts: &[Post],
        facts: Vec<Record>,
        found: &[Option<usize>],
    ) {
        let old = std::mem::take(&mut self.lock.posts);
        let earlier = |post: usize| found[post].map(|record| &old[record]);
        let current: Vec<Option<Record>> = facts
            .into_par_iter()
            .enumerate()
            .map(|(index, facts)| {
                let (id, guid) = (self.ids[index].to_string(), self.guids[index].clone());
                let facts = Record { id, guid: guid.unwrap_or_default(), ..facts };
                current_record(self.site, &posts[index], facts, earlier(index))
            })
            .collect();
        self.is_changed |= (0..posts.len()).any(|post| current[post].as_ref() != earlier(post));

        let claimed: HashSet<usize> = found.iter().flatten().copied().collect();
        if !self.is_changed && claimed.len() == old.len() {
            self.lock.posts = old;
            return;
        }
        self.lock.posts = current.into_iter().flatten().collect();
        self.carry_over(old, &claimed, posts);
    }

    /// Adds the old records whose ids no post has now. `claimed` are those that a post matched.
    fn carry_over(&mut self, old: Vec<Record>, claimed: &HashSet<usize>, posts: &[Post]) {
        let mut kept: HashSet<_> = self.lock.posts.iter().map(|record| record.id.clone()).collect();
        let paths: HashSet<_> = posts.iter().map(|post| post.path.as_str()).collect();
        for (index, record) in old.into_iter().enumerate() {
            let is_claimed = claimed.contains(&index);
            let is_kept_already = !kept.insert(record.id.clone());
            if is_kept_already {
                // Unless a post matched it, this is a second record of one id, left by a merge.
                self.is_changed |= !is_claimed;
            } else if is_claimed || record.is_retired() {
                self.lock.posts.push(Record::retired(record.id));
            } else {
                // A file that is there but gives no post is broken or excluded, and may come back.
                let gone = record.gone
                    || paths.contains(record.path.as_str())
                    || !self.site.folder.has(&record.path);
                self.is_changed |= gone != record.gone;
                self.lock.posts.push(Record { gone, ..record });
            }
        }
    }
}

fn current_record(
    site: &Site,
    post: &Post,
    facts: Record,
    earlier: Option<&Record>,
) -> Option<Record> {
    // A draft is not recorded, but one that was published keeps its record as it was.
    if post.held.is_some() {
        return earlier.cloned();
    }
    let sketch = match earlier {
        Some(earlier) if earlier.hash == facts.hash => earlier.sketch.clone(),
        _ if facts.sketch.is_empty() => recognise::sketch(site, post),
        _ => facts.sketch.clone(),
    };
    Some(Record { sketch, ..facts })
}
