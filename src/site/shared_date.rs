//! Finds the key that dates a site's posts, where none of them has a known one.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::{Site, SourceFormat};
use crate::diagnostic::{Diagnostic, quoted};

/// A key with one of these in its name says when a post appeared.
const START_WORDS: [&str; 5] = ["creat", "publi", "add", "post", "written"];
/// A key with one of these in its name dates something else.
const OTHER_WORDS: [&str; 9] =
    ["updat", "modif", "last", "edit", "review", "expir", "due", "deadline", "revis"];

impl Site {
    /// Dates these undated files by a key that they share, and returns the note that says so.
    pub(super) fn adopt_shared_date_key(&self, undated: &[&String]) -> Option<Diagnostic> {
        let keys_by_file: Vec<_> =
            undated.par_iter().filter_map(|file| self.keys_with_dates(file)).collect();
        let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
        for key in keys_by_file.iter().flatten() {
            *counts.entry(key).or_default() += 1;
        }
        counts.retain(|key, count| has_word(key, &START_WORDS) || 2 * *count >= keys_by_file.len());
        let (key, _) =
            counts.into_iter().max_by_key(|&(key, count)| (has_word(key, &START_WORDS), count))?;
        self.learned.key.set(key.to_owned()).ok()?;
        let message = format!(
            "no post has a `date`, so {} is taken for it; `date_keys` names other keys",
            quoted(key)
        );
        Some(Diagnostic::note("date-key", message).in_file(self.folder.root()))
    }

    /// None for a file without front matter.
    fn keys_with_dates(&self, file: &str) -> Option<Vec<String>> {
        let text = self.folder.post_text(file, &mut Vec::new()).ok()?;
        let front = self.header(SourceFormat::of(file)?, &text, &mut Vec::new()).ok()?.values;
        let mut keys = Vec::new();
        for (key, value) in front.entries() {
            let key = key.to_lowercase();
            // A bare number may be read as a date, and is more often a count or an id.
            let is_number = value.text().is_some_and(|text| text.parse::<f64>().is_ok());
            let is_plausible = has_word(&key, &START_WORDS) || !is_number;
            if is_plausible && !has_word(&key, &OTHER_WORDS) && self.date(value).is_ok() {
                keys.push(key);
            }
        }
        front.is_map().then_some(keys)
    }
}

fn has_word(key: &str, words: &[&str]) -> bool {
    words.iter().any(|word| key.contains(word))
}
