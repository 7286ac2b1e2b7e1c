//! Messages on standard error, for people, for programs or for GitHub.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};

use anstyle::{AnsiColor, Style};
use serde_json::json;

use super::github;
use crate::diagnostic::{Diagnostic, Severity, counted};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(super) enum Format {
    Human,
    Json,
    Github,
}

/// How many places of a warning that repeats are named, and how many renames are.
const PLACES: usize = 3;
const NOTES: usize = 20;
/// How many messages show their line of source, each of which takes reading a file.
const EXCERPTS: usize = 50;

pub(super) struct Printer {
    pub format: Format,
    pub is_quiet: bool,
}

/// A user's text must not move the cursor, nor start a line that a program would obey.
pub(super) fn tame(text: &str) -> String {
    let is_wild =
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.chars()
        .flat_map(|c| if is_wild(c) { c.escape_default().collect::<Vec<_>>() } else { vec![c] })
        .collect::<String>()
        .replace("##[", "## [")
}

impl Printer {
    pub fn new(format: Format, is_quiet: bool) -> Self {
        Self { format, is_quiet }
    }

    /// With `-q`, warnings are shown only where `--strict` has made them the cause of a failure.
    pub fn report(&self, diagnostics: &[Diagnostic]) {
        let shows_all = !self.is_quiet || diagnostics.iter().any(|found| found.code() == "strict");
        let mut shown: Vec<_> =
            diagnostics.iter().filter(|found| shows_all || found.is_error()).collect();
        shown.dedup();
        write(&match self.format {
            Format::Human => human(&shown),
            Format::Json => shown.iter().map(|found| format!("{}\n", as_json(found))).collect(),
            Format::Github => shown.iter().map(|found| github::annotation(found)).collect(),
        });
    }

    /// The last line of a run that went well. `facts` is an object.
    pub fn summary(&self, code: &str, line: &str, mut facts: serde_json::Value) {
        (facts["type"], facts["code"], facts["message"]) =
            (json!("summary"), json!(code), json!(line));
        match self.format {
            _ if self.is_quiet => {}
            Format::Json => write(&format!("{facts}\n")),
            Format::Human | Format::Github => write(&format!("{}\n", tame(line))),
        }
    }
}

/// If standard error is closed, there is nobody to tell.
fn write(text: &str) {
    let _ = anstream::stderr().write_all(text.as_bytes());
}

fn as_json(found: &Diagnostic) -> serde_json::Value {
    json!({
        "type": "diagnostic", "severity": found.severity().to_string(), "code": found.code(), "message": found.message(), "help": found.help(),
        "section": found.section(), "file": found.file().map(|file| file.to_string_lossy()), "line": found.line(), "column": found.column(),
    })
}

fn human(diagnostics: &[&Diagnostic]) -> String {
    let mut groups: Vec<Vec<&Diagnostic>> = Vec::new();
    let mut places = HashMap::new();
    for &found in diagnostics {
        let place = *places
            .entry((
                found.severity(),
                found.code(),
                found.message(),
                found.help().filter(|_| found.is_error()),
            ))
            .or_insert(groups.len());
        groups.resize(groups.len().max(place + 1), Vec::new());
        groups[place].push(found);
    }
    // Errors come last, where a terminal leaves them in view.
    groups.sort_by_key(|group| group[0].severity());
    let notes = groups.partition_point(|group| group[0].severity() == Severity::Note);
    let mut out: String = groups[..notes]
        .iter()
        .flatten()
        .take(NOTES)
        .map(|note| {
            format!(
                "note: {}\n",
                tame(&format!(
                    "{}{}",
                    note.place().map(|place| place + ": ").unwrap_or_default(),
                    note.message()
                ))
            )
        })
        .collect();
    if let Some(more @ 1..) = groups[..notes].iter().map(Vec::len).sum::<usize>().checked_sub(NOTES)
    {
        out += &format!("note: and {more} more; `--message-format json` lists them all\n");
    }
    out.extend(
        groups[notes..]
            .iter()
            .enumerate()
            .map(|(index, group)| block(group, groups.len() - notes - index <= EXCERPTS)),
    );
    out
}

fn block(group: &[&Diagnostic], has_excerpt: bool) -> String {
    let first = group[0];
    let colour =
        if first.is_error() { AnsiColor::Red } else { AnsiColor::Yellow }.on_default().bold();
    let (bold, margin) = (Style::new().bold(), AnsiColor::Blue.on_default().bold());
    let section = first.section().map(|section| format!(" ({section})")).unwrap_or_default();
    let mut out = format!(
        "{colour}{}[{}]{colour:#}{bold}: {}{bold:#}{section}\n",
        first.severity(),
        first.code(),
        tame(first.message())
    );
    let shown = if first.is_error() { group.len() } else { PLACES };
    for (index, place) in group.iter().take(shown).filter_map(|found| found.place()).enumerate() {
        out += &format!("  {margin}-->{margin:#} {}\n", tame(&place));
        if let Some((number, text)) = (index == 0 && has_excerpt).then(|| excerpt(first)).flatten()
        {
            out += &format!("{margin}{number:>4} |{margin:#} {}\n", tame(&text.replace('\t', " ")));
        }
    }
    if group.len() > shown {
        out += &format!("  and {}\n", counted(group.len() - shown, "more place", "more places"));
    }
    out + &first
        .help()
        .map(|help| format!("  {bold}help{bold:#}: {}\n", tame(help)))
        .unwrap_or_default()
        + "\n"
}

/// The line at fault, if it is in the first part of a regular file and says something.
fn excerpt(found: &Diagnostic) -> Option<(u32, String)> {
    let (file, number) = (found.file().filter(|file| file.is_file())?, found.line()?);
    let line = BufReader::new(std::fs::File::open(file).ok()?.take(1 << 20))
        .split(b'\n')
        .nth(number as usize - 1)?
        .ok()?;
    let line = String::from_utf8_lossy(&line);
    let skipped =
        if line.len() > 120 { found.column().map_or(0, |column| column as usize - 1) } else { 0 };
    let shown: String = line.trim_end().chars().skip(skipped).take(120).collect();
    (shown.contains(char::is_alphanumeric) && !shown.contains('\0'))
        .then(|| (number, shown.trim_start().to_owned()))
}
