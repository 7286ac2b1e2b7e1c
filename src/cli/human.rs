//! `--message-format human`: diagnostics in the manner of rustc, with repeats folded together.

use std::collections::{HashMap, HashSet};
use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use anstyle::{AnsiColor, Style};

use super::terminal::tame;
use crate::diagnostic::{Diagnostic, Severity, counted};
use crate::markup::markers;

/// How many places of a warning that repeats are named.
const MAX_PLACES: usize = 3;
/// How many notes, such as renames, are shown.
const MAX_NOTES: usize = 20;
/// How many messages show their line of source, each of which takes reading a file.
const MAX_EXCERPTS: usize = 50;
/// How many characters of a line are shown.
const EXCERPT_WIDTH: usize = 120;
/// How far into a file a line is looked for.
const EXCERPT_SEARCH_BYTES: u64 = 1024 * 1024;

/// What a line has that may start something withheld: a password, a locked passage, a hidden
/// element or a remark.
const SIGNS_OF_WITHHOLDING: [&str; 12] = [
    "passw",
    "passphrase",
    "pwd",
    "encrypt",
    "secret",
    "protect",
    "private",
    "locked",
    "hidden",
    "display:",
    "d-none",
    "%%",
];

const BOLD: Style = Style::new().bold();
const MARGIN: Style = AnsiColor::Blue.on_default().bold();

/// Diagnostics that say the same about different places. It is never empty.
type Repeats<'a> = Vec<&'a Diagnostic>;

pub(super) fn render(diagnostics: &[&Diagnostic]) -> String {
    let mut groups = group_repeats(diagnostics);
    // Errors come last, where a terminal leaves them in view.
    groups.sort_by_key(|group| group[0].severity());
    let first_problem = groups.partition_point(|group| group[0].severity() == Severity::Note);
    let (notes, problems) = groups.split_at(first_problem);

    let mut out = render_notes(&notes.concat());
    let first_with_excerpt = problems.len().saturating_sub(MAX_EXCERPTS);
    for (index, group) in problems.iter().enumerate() {
        out += &render_problem(group, index >= first_with_excerpt);
    }
    out
}

/// The groups are in the order of their first members.
fn group_repeats<'a>(diagnostics: &[&'a Diagnostic]) -> Vec<Repeats<'a>> {
    let mut groups: Vec<Repeats<'a>> = Vec::new();
    let mut index_by_wording = HashMap::new();
    for &found in diagnostics {
        // Warnings are folded even if their remedies differ.
        let help = if found.is_error() { found.help() } else { None };
        let wording = (found.severity(), found.code(), found.message(), help);
        let index = *index_by_wording.entry(wording).or_insert(groups.len());
        if index == groups.len() {
            groups.push(Vec::new());
        }
        groups[index].push(found);
    }
    groups
}

fn render_notes(notes: &[&Diagnostic]) -> String {
    let mut out = String::new();
    let mut advised = HashSet::new();
    for note in notes.iter().take(MAX_NOTES) {
        let mut line = match note.place() {
            Some(place) => format!("{place}: {}", note.message()),
            None => note.message().to_owned(),
        };
        if let Some(help) = note.help().filter(|help| advised.insert(*help)) {
            line += &format!("; {help}");
        }
        out += &format!("note: {}\n", tame(&line));
    }
    if notes.len() > MAX_NOTES {
        let more = notes.len() - MAX_NOTES;
        out += &format!("note: and {more} more; `--message-format json` lists them all\n");
    }
    out
}

/// A warning or an error with its places and its remedy, then a blank line.
fn render_problem(group: &[&Diagnostic], has_excerpt: bool) -> String {
    let first = group[0];
    let mut out = headline(first);
    let shown = if first.is_error() { group.len() } else { MAX_PLACES };
    let places = group.iter().take(shown).filter_map(|found| found.place());
    for (index, place) in places.enumerate() {
        out += &format!("  {MARGIN}-->{MARGIN:#} {}\n", tame(&place));
        if index == 0
            && has_excerpt
            && let Some(line) = excerpt(first)
        {
            out += &line;
        }
    }
    if group.len() > shown {
        out += &format!("  and {}\n", counted(group.len() - shown, "more place", "more places"));
    }
    if let Some(help) = first.help() {
        out += &format!("  {BOLD}help{BOLD:#}: {}\n", tame(help));
    }
    out.push('\n');
    out
}

fn headline(found: &Diagnostic) -> String {
    let colour = if found.is_error() { AnsiColor::Red } else { AnsiColor::Yellow };
    let style = colour.on_default().bold();
    let label = format!("{}[{}]", found.severity(), found.code());
    let message = tame(found.message());
    let section = found.section().map(|section| format!(" ({section})")).unwrap_or_default();
    format!("{style}{label}{style:#}{BOLD}: {message}{BOLD:#}{section}\n")
}

/// The line at fault beside its number, if it can be read and says something.
fn excerpt(found: &Diagnostic) -> Option<String> {
    let number = found.line()?;
    let line = read_line(found.file()?, number)?;
    // A long line is shown from the column at fault.
    let skipped = match found.column() {
        Some(column) if line.len() > EXCERPT_WIDTH => column as usize - 1,
        _ => 0,
    };
    let shown: String = line.trim_end().chars().skip(skipped).take(EXCERPT_WIDTH).collect();
    if !shown.contains(char::is_alphanumeric) || shown.contains('\0') {
        return None;
    }
    let shown = tame(&shown.trim_start().replace('\t', " "));
    Some(format!("{MARGIN}{number:>4} |{MARGIN:#} {shown}\n"))
}

/// A line, counted from 1, if it is in the first part of a regular file. A line that may hold
/// something withheld, or stand below it, is not shown: the log of a build is often public.
fn read_line(file: &Path, number: u32) -> Option<String> {
    if !file.is_file() {
        return None;
    }
    let start = File::open(file).ok()?.take(EXCERPT_SEARCH_BYTES);
    for (index, line) in (1..).zip(BufReader::new(start).split(b'\n')) {
        let line = String::from_utf8_lossy(&line.ok()?).into_owned();
        let lower_case = line.to_lowercase();
        if SIGNS_OF_WITHHOLDING.iter().any(|sign| lower_case.contains(sign))
            || (index == number && markers(&line).next().is_some())
        {
            return None;
        }
        if index == number {
            return Some(line);
        }
    }
    None
}
