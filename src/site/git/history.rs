//! When each file of a repository was added, and when it was last edited.
//!
//! The log is read from its oldest commit, and each version of a file is traced to the one that it
//! came from. So it does not matter in which order the log lists two branches, or what each of them
//! calls the file. A file's last edit is the latest of all its edits, which no merge can lower.

use std::collections::HashMap;

use chrono::DateTime;

use crate::atom::Date;
use crate::data::path::composed;

/// `--ignore-missing` makes a repository without commits an empty history. `-c` lists the files in
/// which a merge differs from all its parents.
const LOG: &str = "log --ignore-missing --topo-order --reverse --raw -z --no-abbrev \
    -c --combined-all-paths --no-relative --root --no-color --encoding=UTF-8 \
    --no-show-signature --no-ext-diff --format=%aI";

/// The commit that dates a file.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Commit {
    First,
    LastEdit,
}

impl Commit {
    /// The arguments for git's log. Exact renames are found without reading any file, and a rename
    /// with an edit is the last edit anyway. With `-l0`, no config limits the search.
    pub fn log(self) -> String {
        let renames = if self == Self::First { "50% -l0" } else { "100%" };
        format!("{LOG} --find-renames={renames} HEAD --")
    }
}

pub(super) const TREE: &str = "ls-tree -r -z --full-tree HEAD";

/// The dates of the files in the newest commit.
#[derive(Default)]
pub(super) struct History {
    by_name: HashMap<String, Date>,
    /// Git and the disk may spell an accent differently, as they do on macOS.
    by_composed_name: HashMap<String, Date>,
}

impl History {
    /// Takes what git prints for [`Commit::log`] and for `TREE`.
    pub fn read(log: &str, tree: &str, commit: Commit) -> Self {
        let files = Files::read(log);
        let mut history = Self::default();
        for version in tree.split('\0').filter_map(Version::in_tree) {
            let date = match commit {
                Commit::First => files.addition(version),
                Commit::LastEdit => files.last_edit(version),
            };
            if let Some(date) = date {
                history.by_name.insert(version.name.to_owned(), date);
                history.by_composed_name.insert(composed(version.name), date);
            }
        }
        history
    }

    pub fn date(&self, name: &str) -> Option<Date> {
        self.by_name.get(name).or_else(|| self.by_composed_name.get(&composed(name))).copied()
    }
}

/// One text under one name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Version<'a> {
    name: &'a str,
    hash: &'a str,
}

impl<'a> Version<'a> {
    /// Reads `MODE TYPE HASH<tab>NAME`.
    fn in_tree(line: &'a str) -> Option<Self> {
        let (facts, name) = line.split_once('\t')?;
        Some(Self { name, hash: facts.rsplit(' ').next()? })
    }

    /// Git gives a hash of zeros to the missing side of an addition or a removal.
    fn exists(&self) -> bool {
        self.hash.bytes().any(|digit| digit != b'0')
    }
}

/// What a commit did to one file.
struct Change<'a> {
    /// One version for each parent.
    before: Vec<Version<'a>>,
    after: Version<'a>,
}

impl<'a> Change<'a> {
    /// `head` has a colon for each parent, a mode and then a hash for each parent and for the
    /// result, and a status. The names are the next fields.
    fn read(head: &'a str, fields: &mut impl Iterator<Item = &'a str>) -> Option<Self> {
        let words = head.trim_start_matches(':');
        let parents = head.len() - words.len();
        let words: Vec<_> = words.split(' ').collect();
        let (status, hashes) = words.get(parents + 1..)?.split_last()?;
        let has_one_name = parents == 1 && !status.starts_with(['R', 'C']);
        let mut name = fields.next()?;
        let mut versions = Vec::new();
        for hash in hashes {
            if !versions.is_empty() && !has_one_name {
                name = fields.next()?;
            }
            versions.push(Version { name, hash });
        }
        let after = versions.pop()?;
        Some(Self { before: versions, after })
    }
}

/// Every file that the history has had, by a number that it keeps through edits and renames.
#[derive(Default)]
struct Files<'a> {
    additions: Vec<Option<Date>>,
    last_edits: Vec<Option<Date>>,
    by_version: HashMap<Version<'a>, usize>,
    /// The file that was last given each name, so that two branches which add it add one file.
    by_name: HashMap<&'a str, usize>,
}

impl<'a> Files<'a> {
    fn read(log: &'a str) -> Self {
        let mut files = Self::default();
        let mut fields = log.split('\0');
        let mut date = None;
        while let Some(field) = fields.next() {
            let field = field.trim();
            if field.starts_with(':') {
                if let Some(change) = Change::read(field, &mut fields) {
                    files.apply(&change, date);
                }
            } else if !field.is_empty() {
                date = DateTime::parse_from_rfc3339(field).ok();
            }
        }
        files
    }

    fn apply(&mut self, change: &Change<'a>, date: Option<Date>) {
        let Change { before, after } = change;
        if !after.exists() {
            return;
        }
        let earlier = before.iter().find_map(|version| self.by_version.get(version));
        let file = match earlier.or_else(|| self.by_name.get(after.name)) {
            Some(&file) => file,
            None => {
                self.additions.push(None);
                self.last_edits.push(None);
                self.last_edits.len() - 1
            }
        };
        let additions = before.iter().map(|version| self.addition(*version));
        self.additions[file] = additions.chain([self.additions[file], date]).flatten().min();
        let mut latest = self.last_edits[file].max(self.last_edit(*after));
        for version in before {
            latest = latest.max(self.last_edit(*version));
            self.by_name.remove(version.name);
        }
        // A rename, a change of mode and a merge that takes one side's text are no edits.
        if before.iter().all(|version| version.hash != after.hash) {
            latest = latest.max(date);
        }
        self.last_edits[file] = latest;
        self.by_version.insert(*after, file);
        self.by_name.insert(after.name, file);
    }

    fn addition(&self, version: Version<'a>) -> Option<Date> {
        self.additions[*self.by_version.get(&version)?]
    }

    fn last_edit(&self, version: Version<'a>) -> Option<Date> {
        self.last_edits[*self.by_version.get(&version)?]
    }
}
