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
const VERSION: u32 = 1;
const SHELVES: u64 = 64;
const END: &str = "# end";

/// A post's id, and what is needed to know the post again. An id alone is one that is retired.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Record {
    pub id: String,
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

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct FeedRecord {
    pub feed: String,
    pub id: String,
    /// Relative to the output's folder. The main feed has none.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub file: String,
}

#[derive(Default)]
pub(crate) struct Lock {
    pub(super) feeds: BTreeMap<String, FeedRecord>,
    pub(super) posts: Vec<Record>,
}

enum Line {
    Feed(FeedRecord),
    Post(Record),
}

impl Lock {
    /// None if there is no such file.
    pub fn read(path: &Path) -> Result<Option<Self>, Diagnostic> {
        let size = match std::fs::metadata(path) {
            Err(cause) if cause.kind() == std::io::ErrorKind::NotFound => return Ok(None),
            Err(cause) => return Err(Diagnostic::unreadable(path, &cause)),
            Ok(found) => found.is_file().then_some(found.len()),
        };
        if size.is_none_or(|size| size > limits::DOCUMENT_BYTES as u64) {
            return Err(damaged(&format!(
                "it is not a file within the limit of {}",
                limits::mebibytes(limits::DOCUMENT_BYTES)
            ))
            .in_file(path));
        }
        let bytes = std::fs::read(path).map_err(|cause| Diagnostic::unreadable(path, &cause))?;
        let text = String::from_utf8(bytes).map_err(|_| damaged("it is not UTF-8").at_line(1));
        text.and_then(|text| Self::parse(text.trim_start_matches('\u{feff}')))
            .map(Some)
            .map_err(|fault| fault.in_file(path))
    }

    pub fn parse(text: &str) -> Result<Self, Diagnostic> {
        let mut lines: Vec<_> =
            (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty()).collect();
        if let Some((number, _)) = lines.iter().find(|(_, line)| {
            ["<<<<<<<", "=======", ">>>>>>>", "|||||||"].iter().any(|mark| line.starts_with(mark))
        }) {
            let fault =
                Diagnostic::error("lock-conflict", "the lock has conflict markers from a merge");
            return Err(fault.at_line(*number).with_help(
                "remove the markers and keep the lines of both sides; the next build tidies them",
            ));
        }
        let is_whole = lines.iter().any(|(_, line)| *line == END);
        lines.retain(|(_, line)| !line.starts_with('#'));
        let (number, first) = lines.first().copied().unwrap_or((1, ""));
        match first.strip_prefix("version = ").and_then(|version| version.parse::<u64>().ok()) {
            Some(version) if version == u64::from(VERSION) => {}
            Some(version @ 2..) => {
                let fault = Diagnostic::error(
                    "lock-too-new",
                    format!(
                        "the lock has format version {version}, and this atomgen knows only {VERSION}"
                    ),
                );
                return Err(fault.at_line(number).with_help("install a newer atomgen"));
            }
            _ => return Err(damaged("it does not start with its version").at_line(number)),
        }
        // Both sides of a merge may have brought the version.
        let parsed: Vec<_> = lines
            .par_iter()
            .filter(|(_, line)| *line != first)
            .map(|&(number, line)| parse_line(line).map_err(|fault| fault.at_line(number)))
            .collect();
        let mut lock = Self::default();
        for line in parsed {
            match line? {
                Line::Feed(record) => {
                    if lock.feeds.entry(record.feed.clone()).or_insert(record.clone()).id
                        != record.id
                    {
                        let fault = Diagnostic::error(
                            "lock-conflict",
                            format!("the lock has two ids for the feed {}", quoted(&record.feed)),
                        );
                        return Err(fault
                            .at_line(line_at(text, text.find(&record.id).unwrap_or(0)))
                            .with_help("remove the line of the one that is not published"));
                    }
                }
                Line::Post(record) => lock.posts.push(record),
            }
        }
        if is_whole {
            Ok(lock)
        } else {
            Err(damaged("its end is missing").at_line(line_at(text, text.len())))
        }
    }

    pub fn to_text(&self) -> String {
        fn line(kind: u8, key: &str, record: &impl Serialize) -> (u64, u8, String) {
            let shelf = if key == super::MAIN { 0 } else { 1 + xxh3_64(key.as_bytes()) % SHELVES };
            (shelf, kind, serde_json::to_string(record).unwrap_or_default())
        }
        let mut lines: Vec<_> =
            self.posts.par_iter().map(|record| line(1, &record.id, record)).collect();
        lines.extend(self.feeds.values().map(|record| line(0, &record.feed, record)));
        lines.par_sort_unstable();
        let mut text = format!(
            "# The ids of this site's feeds and posts, kept by atomgen. Commit this file.\n# The numbered lines let git merge branches that each add a post.\nversion = {VERSION}\n"
        );
        let mut lines = lines.iter().peekable();
        for shelf in 0..=SHELVES {
            if shelf > 0 {
                text += &format!("# {shelf:02}\n");
            }
            while let Some((_, _, line)) = lines.next_if(|(own, ..)| *own == shelf) {
                text.extend([line, "\n"]);
            }
        }
        text + END + "\n"
    }
}

fn parse_line(line: &str) -> Result<Line, Diagnostic> {
    let parsed = if line.starts_with("{\"feed\"") {
        serde_json::from_str(line).map(Line::Feed)
    } else {
        serde_json::from_str(line).map(Line::Post)
    };
    let parsed = parsed.map_err(|_| damaged("this line is no record"))?;
    let (Line::Feed(FeedRecord { id, .. }) | Line::Post(Record { id, .. })) = &parsed;
    Id::validate(id).map_err(|fault| damaged(fault.message()))?;
    Ok(parsed)
}

fn damaged(why: &str) -> Diagnostic {
    Diagnostic::error("bad-lock", format!("the lock is damaged: {why}"))
        .with_help("restore it from git; or delete it, and run `atomgen adopt` on the published feed to get the ids back")
}
