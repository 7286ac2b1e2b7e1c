//! Names for the further documents that are safe, differ on any disk, and stay with their feed.

use std::collections::{HashMap, HashSet};

use crate::data::{path, slug};
use crate::identity::lock::FeedRecord;

/// How long a user's text may be in a file's name, in bytes.
const LONGEST_PART: usize = 100;

pub(super) struct FileNames {
    taken: HashSet<String>,
    /// The names that feeds have had, which subscribers know, with their owners.
    reserved: HashMap<String, String>,
}

impl FileNames {
    /// `recorded` has the file that each owner had in an earlier build.
    pub fn new(recorded: &HashMap<String, FeedRecord>) -> Self {
        let reserved =
            recorded.iter().map(|(owner, record)| (folded(&record.file), owner.clone())).collect();
        Self { taken: HashSet::new(), reserved }
    }

    /// Takes a name that the settings give. False if it is taken already.
    pub fn take(&mut self, file: &str) -> bool {
        self.taken.insert(folded(file))
    }

    /// The first to ask gets the plain name, and a later one a hash of its owner too.
    pub fn claim(&mut self, owner: &str, with_suffix: impl Fn(&str) -> String) -> String {
        let hash = xxhash_rust::xxh3::xxh3_64(owner.as_bytes()) >> 40;
        let mut attempt = 0;
        loop {
            let file = match attempt {
                0 => with_suffix(""),
                1 => with_suffix(&format!("-{hash:06x}")),
                _ => with_suffix(&format!("-{hash:06x}-{attempt}")),
            };
            let is_reserved = self.reserved.get(&folded(&file)).is_some_and(|other| other != owner);
            if !is_reserved && self.taken.insert(folded(&file)) {
                return file;
            }
            attempt += 1;
        }
    }
}

/// A name as a disk that ignores case and the form of accents sees it.
fn folded(file: &str) -> String {
    path::composed(file).to_uppercase().to_lowercase()
}

/// A user's text as one part of a file's name.
pub(super) fn file_part(text: &str) -> String {
    let part = slug::simple(&path::composed(text).replace('+', " plus ").replace('#', " sharp "));
    let part = part[..part.floor_char_boundary(LONGEST_PART)].trim_end_matches('-');
    if part.is_empty() || is_windows_device(part) { format!("{part}_") } else { part.to_owned() }
}

fn is_windows_device(name: &str) -> bool {
    let number = name.strip_prefix("com").or(name.strip_prefix("lpt"));
    matches!(name, "con" | "prn" | "aux" | "nul")
        || number.is_some_and(|number| matches!(number.as_bytes(), [b'0'..=b'9']))
}
