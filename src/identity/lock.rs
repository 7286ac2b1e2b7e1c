//! `atomgen.lock`, whose format is in docs/ids.md.
//!
//! Records stand on shelves, chosen by a hash of their key. If they were sorted by date, two
//! branches that each add a post would both append at the end, and always conflict.

use std::collections::BTreeMap;
use std::path::Path;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64;

use crate::atom::Id;
use crate::diagnostic::{Diagnostic, line_at, quoted};
use crate::limits;

pub(crate) const FILE_NAME: &str = "atomgen.lock";
/// Version 2 adds `guid` and `label`. A lock without them is written as version 1, which every
/// release reads.
const NEWEST_VERSION: u64 = 2;
const SHELVES: u64 = 64;
const END: &str = "# end";
const CONFLICT_MARKERS: [&str; 4] = ["<<<<<<<", "=======", ">>>>>>>", "|||||||"];

/// The main feed's key.
pub(crate) const MAIN_FEED: &str = "main";

/// A post's id, and what is needed to know the post again. An id alone is one that is retired.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Record {
    pub id: String,
    /// What RSS and JSON Feed have in place of the id.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub guid: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub path: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub date: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub title: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub hash: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub sketch: String,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub gone: bool,
}

impl Record {
    pub fn retired(id: String) -> Self {
        Self { id, ..Self::default() }
    }

    pub fn is_retired(&self) -> bool {
        self.path.is_empty()
    }
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct FeedRecord {
    pub feed: String,
    pub id: String,
    /// Relative to the output's folder. The main feed has one only if a switch has placed it, and
    /// that is its path in the published site.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub file: String,
    /// For the feed of one of the site's own terms, that term as the feed's title has it.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub label: String,
}

#[derive(Default)]
pub(crate) struct Lock {
    pub(super) feeds: BTreeMap<String, FeedRecord>,
    pub(super) posts: Vec<Record>,
}

enum AnyRecord {
    Feed(FeedRecord),
    Post(Record),
}

/// A line of the file, without the white space around it.
#[derive(Clone, Copy)]
struct NumberedLine<'a> {
    number: u32,
    text: &'a str,
}

/// A record as it is written. The order of the fields is the order of the file.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct ShelvedLine {
    shelf: u64,
    /// On each shelf, feeds come before posts.
    is_post: bool,
    json: String,
}

impl ShelvedLine {
    fn post(record: &Record) -> Self {
        let json = serde_json::to_string(record).unwrap_or_default();
        Self { shelf: shelf_of(&record.id), is_post: true, json }
    }

    fn feed(record: &FeedRecord) -> Self {
        let json = serde_json::to_string(record).unwrap_or_default();
        Self { shelf: shelf_of(&record.feed), is_post: false, json }
    }
}

/// The main feed stands above the numbered shelves.
fn shelf_of(key: &str) -> u64 {
    if key == MAIN_FEED { 0 } else { 1 + xxh3_64(key.as_bytes()) % SHELVES }
}

impl Lock {
    /// None if there is no such file.
    pub fn read(path: &Path) -> Result<Option<Self>, Diagnostic> {
        let metadata = match std::fs::metadata(path) {
            Ok(metadata) => metadata,
            Err(cause) if cause.kind() == std::io::ErrorKind::NotFound => return Ok(None),
            Err(cause) => return Err(Diagnostic::unreadable(path, &cause)),
        };
        if !metadata.is_file() || metadata.len() > limits::DOCUMENT_BYTES as u64 {
            let limit = limits::mebibytes(limits::DOCUMENT_BYTES);
            let why = format!("it is not a file within the limit of {limit}");
            return Err(damaged(&why).in_file(path));
        }
        let bytes = std::fs::read(path).map_err(|cause| Diagnostic::unreadable(path, &cause))?;
        Self::from_bytes(&bytes).map(Some).map_err(|fault| fault.in_file(path))
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Diagnostic> {
        let text = str::from_utf8(bytes).map_err(|_| damaged("it is not UTF-8").at_line(1))?;
        Self::parse(text.trim_start_matches('\u{feff}'))
    }

    pub fn parse(text: &str) -> Result<Self, Diagnostic> {
        let mut lines: Vec<_> = (1..)
            .zip(text.lines())
            .map(|(number, line)| NumberedLine { number, text: line.trim() })
            .collect();
        reject_conflict_markers(&lines)?;
        let has_end = lines.iter().any(|line| line.text == END);
        lines.retain(|line| !line.text.is_empty() && !line.text.starts_with('#'));

        let version_line = lines.first().copied().unwrap_or(NumberedLine { number: 1, text: "" });
        check_version(version_line.text).map_err(|fault| fault.at_line(version_line.number))?;
        // Both sides of a merge may have brought a version.
        for line in lines.extract_if(.., |line| line.text.starts_with("version = ")) {
            check_version(line.text).map_err(|fault| fault.at_line(line.number))?;
        }

        let records: Vec<_> = lines
            .par_iter()
            .map(|line| parse_record(line.text).map_err(|fault| fault.at_line(line.number)))
            .collect();
        let mut lock = Self::default();
        for record in records {
            match record? {
                AnyRecord::Post(record) => lock.posts.push(record),
                AnyRecord::Feed(record) => {
                    let first = lock.feeds.entry(record.feed.clone()).or_insert(record.clone());
                    if first.id != record.id {
                        return Err(second_feed_id(&record, text));
                    }
                }
            }
        }
        if !has_end {
            return Err(damaged("its end is missing").at_line(line_at(text, text.len())));
        }
        Ok(lock)
    }

    pub fn to_text(&self) -> String {
        let mut lines: Vec<_> = self.posts.par_iter().map(ShelvedLine::post).collect();
        lines.extend(self.feeds.values().map(ShelvedLine::feed));
        lines.par_sort_unstable();

        let has_guid = self.posts.iter().any(|record| !record.guid.is_empty());
        let has_label = self.feeds.values().any(|record| !record.label.is_empty());
        let version = if has_guid || has_label { NEWEST_VERSION } else { 1 };
        let mut text = format!(
            "# The ids of this site's feeds and posts, kept by atomgen. Commit this file.\n\
             # The numbered lines let git merge branches that each add a post.\n\
             version = {version}\n"
        );
        let mut lines = lines.iter().peekable();
        for shelf in 0..=SHELVES {
            if shelf > 0 {
                text += &format!("# {shelf:02}\n");
            }
            while let Some(line) = lines.next_if(|line| line.shelf == shelf) {
                text.push_str(&line.json);
                text.push('\n');
            }
        }
        text + END + "\n"
    }
}

fn reject_conflict_markers(lines: &[NumberedLine<'_>]) -> Result<(), Diagnostic> {
    let is_marker = |text: &str| CONFLICT_MARKERS.iter().any(|marker| text.starts_with(marker));
    let Some(marker) = lines.iter().find(|line| is_marker(line.text)) else { return Ok(()) };
    let help = "remove the markers and keep the lines of both sides; the next build tidies them";
    let fault = Diagnostic::error("lock-conflict", "the lock has conflict markers from a merge");
    Err(fault.at_line(marker.number).with_help(help))
}

fn check_version(line: &str) -> Result<(), Diagnostic> {
    match line.strip_prefix("version = ").and_then(|version| version.parse::<u64>().ok()) {
        Some(1..=NEWEST_VERSION) => Ok(()),
        Some(version) if version > NEWEST_VERSION => {
            let message = format!(
                "the lock has format version {version}, \
                 and this atomgen knows none above {NEWEST_VERSION}"
            );
            Err(Diagnostic::error("lock-too-new", message).with_help("install a newer atomgen"))
        }
        _ => Err(damaged("it does not start with its version")),
    }
}

fn parse_record(line: &str) -> Result<AnyRecord, Diagnostic> {
    let parsed = if line.starts_with("{\"feed\"") {
        serde_json::from_str(line).map(AnyRecord::Feed)
    } else {
        serde_json::from_str(line).map(AnyRecord::Post)
    };
    let record = parsed.map_err(|_| damaged("this line is no record"))?;
    let id = match &record {
        AnyRecord::Feed(feed) => &feed.id,
        AnyRecord::Post(post) => &post.id,
    };
    Id::validate(id).map_err(|fault| damaged(fault.message()))?;
    Ok(record)
}

fn second_feed_id(record: &FeedRecord, text: &str) -> Diagnostic {
    let message = format!("the lock has two ids for the feed {}", quoted(&record.feed));
    Diagnostic::error("lock-conflict", message)
        .at_line(line_at(text, text.find(&record.id).unwrap_or(0)))
        .with_help("remove the line of the one that is not published")
}

fn damaged(why: &str) -> Diagnostic {
    Diagnostic::error("bad-lock", format!("the lock is damaged: {why}")).with_help(
        "restore it from git; or delete it, and run `atomgen adopt` on the published feed \
         to get the ids back",
    )
}
