//! The corpus: each folder of `tests/corpus` has a post, its page, and the entries that they give.
//!
//! A snapshot holds the whole entry, so lost text and extra text both show as a diff.
//! `tests/corpus/README.md` says how to add a folder.

use std::fs;
use std::path::Path;

use atomgen::atom::{Entry, Markup};
use rayon::prelude::*;
use serde_json::Value;

use crate::site::{SETTINGS, Site, content, project};

/// The name of each snapshot, with the flags of the build that it shows.
const SNAPSHOTS: [(&str, &str); 2] =
    [("entry-from-page.html", "--built public"), ("entry-from-source.html", "")];

#[test]
fn every_entry_is_its_snapshot() {
    let folders = project("tests/corpus").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut checks = Vec::new();
    for folder in folders.filter(|path| path.is_dir()) {
        let wanted: Vec<_> =
            SNAPSHOTS.iter().filter(|(name, _)| folder.join(name).exists()).collect();
        assert!(!wanted.is_empty(), "{} has no snapshot", folder.display());
        checks.extend(wanted.into_iter().map(|(name, flags)| (folder.join(name), *flags)));
    }
    assert!(!checks.is_empty());
    // One run shows every diff, since a changed threshold often moves several entries.
    let differs = |(file, flags): &&(std::path::PathBuf, &str)| {
        let actual = snapshot(&site_of(file.parent().unwrap()), flags);
        std::panic::catch_unwind(|| expect_test::expect_file![file].assert_eq(&actual)).is_err()
    };
    let changed: Vec<_> = checks.par_iter().filter(differs).map(|(file, _)| file).collect();
    assert!(changed.is_empty(), "these entries have changed: {changed:#?}");
}

/// A site with the folder's files, in which `page.html` is the built page of the post `tide`.
fn site_of(folder: &Path) -> Site {
    let site = Site::new();
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        let text = fs::read_to_string(&path).unwrap();
        match path.file_name().unwrap().to_str().unwrap() {
            "page.html" => site.write("public/tide/index.html", text),
            "atomgen.toml" => site.write("atomgen.toml", format!("{SETTINGS}{text}")),
            name if name.starts_with("entry-") => {}
            name => site.write(name, text),
        }
    }
    site
}

/// The entry's body, and below it its summary, the build's warnings and what `list` says was
/// dropped.
fn snapshot(site: &Site, flags: &str) -> String {
    let build = format!("build --no-lock --message-format json -o feed.atom {flags}");
    let run = site.run(&build).succeeds();
    let feed = site.feed("feed.atom");
    let mut remarks: Vec<_> = summary(&feed.entries[0]).into_iter().collect();
    for message in run.stderr.lines().map(|line| line.parse::<Value>().unwrap()) {
        if message["severity"] == "warning" {
            let [code, words] = ["code", "message"].map(|key| message[key].as_str().unwrap());
            let words = words.replace('\\', "/").replace("./public", "public");
            remarks.push(format!("warning[{code}] at line {}: {words}", message["line"]));
        }
    }
    let rows = site.run(&format!("list --json {flags}")).succeeds().stdout;
    let rows: Vec<Value> = serde_json::from_str(&rows).unwrap();
    for part in rows.iter().filter_map(|row| row["dropped"].as_array()).flatten() {
        let [rule, text] = ["rule", "text"].map(|key| part[key].as_str().unwrap());
        remarks.push(format!("dropped[{rule}]: {text}"));
    }
    let entry = &feed.entries[0];
    let body = if entry.content.is_some() { content(entry) } else { String::new() };
    let remarks: String = remarks.iter().map(|remark| format!("<!-- {remark} -->\n")).collect();
    format!("{}\n{remarks}", body.trim_end())
}

fn summary(entry: &Entry) -> Option<String> {
    let Markup::Plain(text) = &entry.summary.as_ref()?.markup else { return None };
    Some(format!("summary: {text}"))
}
