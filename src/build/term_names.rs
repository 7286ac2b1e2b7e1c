//! The names that a site itself has for its tags in addresses, such as the `node.js` of
//! `tags/node.js/index.xml`. Each generator spells them in its own way, so they are looked up in
//! the built site and in the lock, and are never made here.

use std::collections::{BTreeMap, HashMap};

use super::file_names::file_part;
use super::plan::Term;
use crate::data::words::letters_of;
use crate::data::{path, slug};
use crate::formats::{is_feed, start_of};
use crate::identity::lock::FeedRecord;
use crate::site::Site;
use crate::site::settings::Grouping;

#[derive(Default)]
pub(super) struct TermNames {
    /// Each name, with the label that the lock has for it. That may be empty.
    labels: BTreeMap<String, String>,
    /// The names by their labels in lower case.
    by_label: HashMap<String, String>,
    by_letters: HashMap<String, String>,
}

impl TermNames {
    /// `pattern` is a path in the published site, and `key` is what the lock calls the set.
    pub fn new(
        site: &Site,
        pattern: &str,
        key: &str,
        recorded: &HashMap<String, FeedRecord>,
    ) -> Self {
        let built =
            names_in_built_site(site, pattern).into_iter().map(|name| (name, String::new()));
        let recorded = recorded.iter().filter_map(|(selection, record)| {
            let name = selection.strip_prefix(key)?.strip_prefix(':')?;
            // The lock must not lead a file out of its folder.
            let is_name = !name.contains(['/', '\\', ':']) && !name.trim_matches('.').is_empty();
            is_name.then(|| (name.to_owned(), record.label.clone()))
        });
        Self::of(built.chain(recorded))
    }

    /// Takes names with their labels.
    pub fn of(names: impl Iterator<Item = (String, String)>) -> Self {
        let mut all = Self { labels: names.collect(), ..Self::default() };
        for (name, label) in &all.labels {
            all.by_label.entry(label.to_lowercase()).or_insert(name.clone());
            all.by_letters.entry(letters_of(&path::composed(name))).or_insert(name.clone());
        }
        all.by_letters.remove("");
        all
    }

    /// None if the site has no name for this term.
    pub fn term(&self, typed: &str) -> Option<Term> {
        let hyphenated = typed.split_whitespace().collect::<Vec<_>>().join("-");
        let known = |name: String| self.labels.contains_key(&name).then_some(name);
        // The most exact spelling comes first, since `C`, `C++` and `C#` have the same letters.
        let name = known(typed.to_owned())
            .or_else(|| known(hyphenated.to_lowercase()))
            .or_else(|| known(hyphenated))
            .or_else(|| self.by_label.get(&typed.to_lowercase()).cloned())
            .or_else(|| known(file_part(typed)))
            .or_else(|| known(slug::simple(typed)))
            .or_else(|| self.by_letters.get(&letters_of(typed)).cloned())?;
        let label = Some(self.labels[&name].as_str()).filter(|label| !label.is_empty());
        Some(Term { label: label.unwrap_or(typed).to_owned(), name })
    }
}

/// The names of the folders or feeds that stand where the pattern has its placeholder.
fn names_in_built_site(site: &Site, pattern: &str) -> Vec<String> {
    let (Some(built), Some((before, after))) =
        (&site.built, pattern.split_once(&Grouping::Tag.placeholder()))
    else {
        return Vec::new();
    };
    let (folder, start) = (path::parent(before), path::file_name(before));
    let end = after.split('/').next().unwrap_or_default();
    let name_in = |entry: &String| {
        let name = entry.strip_prefix(start)?.strip_suffix(end)?;
        let place = path::join(folder, entry);
        let fits = match after.contains('/') {
            true => built.folder.is_dir(&place),
            false => start_of(&built.folder.path(&place)).is_some_and(|start| is_feed(&start)),
        };
        (fits && !name.is_empty()).then(|| name.to_owned())
    };
    built.folder.names(folder).iter().filter_map(name_in).collect()
}
