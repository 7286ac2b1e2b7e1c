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
/// How many are named if the warning quotes something else in each.
const MAX_DIFFERING_PLACES: usize = 10;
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

    let mut out = render_notes(notes);
    let first_with_excerpt = problems.len().saturating_sub(MAX_EXCERPTS);
    for (index, group) in problems.iter().enumerate() {
        out += &render_problem(group, index >= first_with_excerpt);
    }
    out
}

/// The groups are in the order of their first members. Messages that differ only in what they
/// quote are one group if there are many of them.
fn group_repeats<'a>(diagnostics: &[&'a Diagnostic]) -> Vec<Repeats<'a>> {
    let wording = |found: &'a Diagnostic, message: String| {
        // Warnings are folded even if their remedies differ.
        let help = if found.is_error() { found.help() } else { None };
        (found.severity(), found.code(), message, help)
    };
    let pattern = |found: &'a Diagnostic| wording(found, found.clone().unquoted().message().into());
    let mut variants: HashMap<_, HashSet<&str>> = HashMap::new();
    for &found in diagnostics {
        variants.entry(pattern(found)).or_default().insert(found.message());
    }
    let mut groups: Vec<Repeats<'a>> = Vec::new();
    let mut index_by_wording = HashMap::new();
    for &found in diagnostics {
        let is_one_of_many =
            variants[&pattern(found)].len() >= MAX_PLACES && found.file().is_some();
        let key =
            if is_one_of_many { pattern(found) } else { wording(found, found.message().into()) };
        let index = *index_by_wording.entry(key).or_insert(groups.len());
        if index == groups.len() {
            groups.push(Vec::new());
        }
        groups[index].push(found);
    }
    groups
}

/// A message's place, with what it quotes there if the group's first message quotes something else.
fn place_in(group: &[&Diagnostic], found: &Diagnostic) -> Option<String> {
    let place = found.place()?;
    Some(match found.quotation().filter(|_| found.message() != group[0].message()) {
        Some(range) => format!("{place} ({})", &found.message()[range]),
        None => place,
    })
}

/// How many of a group's places are named.
fn shown_places(group: &[&Diagnostic]) -> usize {
    if group[0].is_error() {
        group.len()
    } else if group.iter().any(|found| found.message() != group[0].message()) {
        MAX_DIFFERING_PLACES
    } else {
        MAX_PLACES
    }
}

fn render_notes(notes: &[Repeats<'_>]) -> String {
    let mut out = String::new();
    let mut advised = HashSet::new();
    for group in notes.iter().take(MAX_NOTES) {
        let (note, shown) = (group[0], shown_places(group));
        let mut line = note.place().map(|place| format!("{place}: ")).unwrap_or_default();
        line += note.message();
        if let Some(help) = note.help().filter(|help| advised.insert(*help)) {
            line += &format!("; {help}");
        }
        out += &format!("note: {}\n", tame(&line));
        for place in group.iter().take(shown).skip(1).filter_map(|found| place_in(group, found)) {
            out += &format!("  also {}\n", tame(&place));
        }
        out += &more_places(group, shown);
    }
    if notes.len() > MAX_NOTES {
        let more = notes.len() - MAX_NOTES;
        out += &format!("note: and {more} more; `--message-format json` lists them all\n");
    }
    out
}

fn more_places(group: &[&Diagnostic], shown: usize) -> String {
    match group.len().saturating_sub(shown) {
        0 => String::new(),
        more => format!("  and {}\n", counted(more, "more place", "more places")),
    }
}

/// A warning or an error with its places and its remedy, then a blank line.
fn render_problem(group: &[&Diagnostic], has_excerpt: bool) -> String {
    let first = group[0];
    let mut out = headline(first);
    let shown = shown_places(group);
    let places = group.iter().take(shown).filter_map(|found| place_in(group, found));
    for (index, place) in places.enumerate() {
        out += &format!("  {MARGIN}-->{MARGIN:#} {}\n", tame(&place));
        if index == 0
            && has_excerpt
            && let Some(line) = excerpt(first)
        {
            out += &line;
        }
    }
    out += &more_places(group, shown);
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
