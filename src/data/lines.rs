//! Keys and values that no parser takes as a whole, read one entry at a time.
//!
//! An entry starts with a key at the margin. The YAML parser gets each entry by itself, so one slip
//! costs no other key. An entry that it refuses is a key and the text after it.

use super::yaml::{YamlLoader, bare, is_syntax_error};
use super::{Kind, Value};
use crate::diagnostic::Diagnostic;

/// How many entries a quote or a bracket may reach over, whose lines then only look like keys.
const MOST_JOINED: usize = 16;
/// How often that is tried in one text.
const JOINING_ATTEMPTS: usize = 256;
/// What may stand between a key and its value. An East Asian keyboard types the wide colon.
const SEPARATORS: [char; 3] = [':', '=', '：'];
/// How deep the entries of a refused map are read in their turn.
const DEEPEST: usize = 8;
/// Only a text of this many words goes on in the next line, so that a switch stays a switch.
const PROSE_WORDS: usize = 3;
/// How far into a text those words are looked for.
const PROSE_BYTES: usize = 200;

pub(super) struct LooseValues {
    pub values: Value,
    /// The first line of the first entry that could mean something else.
    pub unsure_line: Option<u32>,
}

/// It fails only at a limit, such as `limit` for the size after aliases expand.
pub(super) fn read(text: &str, limit: usize) -> Result<LooseValues, Diagnostic> {
    let read = read_with_tab(text, "    ", limit)?;
    if read.unsure_line.is_none() || !text.contains('\t') {
        return Ok(read);
    }
    // Hexo takes a tab for two spaces, so its lists may mix the two.
    let narrow = read_with_tab(text, "  ", limit)?;
    Ok(if narrow.unsure_line.is_none() { narrow } else { read })
}

fn read_with_tab(text: &str, tab: &str, limit: usize) -> Result<LooseValues, Diagnostic> {
    let lines: Vec<_> = text.lines().map(|line| with_spaces(line, tab)).collect();
    let mut reader = EntryReader {
        loader: YamlLoader::new(limit),
        unsure_line: None,
        attempts_left: JOINING_ATTEMPTS,
    };
    let kind = reader.map(&lines, 1, 0)?;
    Ok(LooseValues { values: Value::new(1, kind), unsure_line: reader.unsure_line })
}

/// The key and the value of a line, whatever marks stand before the key: `title:Tide`,
/// `.. title: Tide`, `@def title = "Tide"` and `{:title "Tide"` all have the same.
pub(crate) fn key_and_value(line: &str) -> Option<(&str, &str)> {
    let unmarked = line.trim_start_matches(|c: char| !c.is_alphanumeric() && c != '_');
    let follows_colon = line[..line.len() - unmarked.len()].ends_with(':');
    let separators: &[char] = if follows_colon { &[':', ' '] } else { &SEPARATORS };
    let (before, value) = unmarked.split_once(separators)?;
    // Words such as `export const` may declare what an equals sign sets.
    let most_words = if unmarked[before.len()..].starts_with('=') { 3 } else { 1 };
    let key = before.split_whitespace().next_back()?.trim_matches(['"', '\'', '?']);
    let is_key = before.split_whitespace().count() <= most_words
        && key.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c))
        && !value.starts_with("//");
    is_key.then(|| (key, value.trim()))
}

/// Whatever looks like a key and a word in a text, at any depth and in any notation, with its line.
/// A key inside a table comes twice: alone, and after that table's name.
pub(crate) fn every_pair(text: &str) -> Vec<(String, Value)> {
    let is_in_word = |c: char| c.is_alphanumeric() || "_-".contains(c);
    let mut pairs = Vec::new();
    let mut table = "";
    for (line, text) in (1..).zip(text.lines()) {
        if let Some(name) = text.trim().strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
            table = name;
        }
        let pieces: Vec<_> = text.split(SEPARATORS).collect();
        for (place, pair) in pieces.windows(2).enumerate() {
            let before = pair[0].trim_end_matches([' ', '\t', '"', '\'', '?']);
            let (lead, key) = before.split_at(before.trim_end_matches(is_in_word).len());
            // In `title: Draft: notes`, the second word is prose.
            if place > 0 && !lead.trim_end().ends_with(['{', ',', ';', '.', '"', '\'', '(']) {
                continue;
            }
            if let Some(outer) = lead.strip_suffix('.') {
                table = &outer[outer.trim_end_matches(is_in_word).len()..];
            }
            let after = pair[1].trim_start_matches([' ', '\t', '"', '\'']);
            if after.is_empty() || after.starts_with('{') {
                table = key;
            }
            let word = after.split([' ', '"', '\'', ',', ';', '}', '{']).next().unwrap_or_default();
            let value = Value::new(line, bare(word));
            pairs.push((
                format!("{}_{key}", &table[..table.floor_char_boundary(PROSE_BYTES)]),
                value.clone(),
            ));
            pairs.push((key.to_owned(), value));
        }
    }
    pairs
}

struct EntryReader {
    loader: YamlLoader,
    unsure_line: Option<u32>,
    attempts_left: usize,
}

impl EntryReader {
    /// The first line that says anything sets the margin.
    fn map(&mut self, lines: &[String], first_line: u32, depth: usize) -> Result<Kind, Diagnostic> {
        let Some(first) = lines.iter().position(|line| !is_filler(line)) else {
            return Ok(Kind::Null);
        };
        let margin = indentation(&lines[first]);
        let later = (first + 1..lines.len()).filter(|&index| starts_entry(&lines[index], margin));
        let bounds: Vec<_> = [first].into_iter().chain(later).chain([lines.len()]).collect();
        let mut entries = Vec::new();
        let mut next = 0;
        while let [start, ends @ ..] = &bounds[next..]
            && !ends.is_empty()
        {
            let line = first_line + *start as u32;
            let (parsed, count) = match self.as_yaml(lines, *start, ends, line)? {
                Some(parsed) => parsed,
                None => (self.as_text(&lines[*start..ends[0]], line, depth)?, 1),
            };
            entries.extend(parsed);
            next += count;
        }
        Ok(Kind::Map(entries))
    }

    /// What the YAML parser makes of the entry at `start`, and how many of the `ends` it has used.
    fn as_yaml(
        &mut self,
        lines: &[String],
        start: usize,
        ends: &[usize],
        line: u32,
    ) -> Result<Option<(Entries, usize)>, Diagnostic> {
        let head = lines[start].trim();
        let value = match (yaml_key_and_value(head), key_and_value(head)) {
            (Some((_, value)), _) => value,
            // YAML would take `.. title` or `title = "a` for a key.
            (None, Some(_)) if !head.starts_with(['"', '\'']) => return Ok(None),
            (None, _) => "",
        };
        let may_reach_on = value.is_empty() || value.starts_with(['"', '\'', '[', '{']);
        let ends = ends.iter().take(if may_reach_on { MOST_JOINED } else { 1 });
        for (count, &end) in (1..).zip(ends) {
            if count > 1 {
                let Some(left) = self.attempts_left.checked_sub(1) else { break };
                self.attempts_left = left;
            }
            match self.loader.load(&lines[start..end].join("\n"), line) {
                Ok(Value { kind: Kind::Map(entries), .. }) => return Ok(Some((entries, count))),
                Err(fault) if !is_syntax_error(&fault) => return Err(fault),
                _ => {}
            }
        }
        Ok(None)
    }

    /// An entry that the parser has refused. Each of its lines may have a key.
    fn as_text(
        &mut self,
        lines: &[String],
        line: u32,
        depth: usize,
    ) -> Result<Entries, Diagnostic> {
        let (head, rest) = (lines[0].trim(), &lines[1..]);
        // YAML 1.2 allows an empty key, which names nothing.
        if lines.len() == 1 && (head == ":" || head.starts_with(": ")) {
            return Ok(Entries::new());
        }
        if let Some((key, value)) = yaml_key_and_value(head) {
            let kind = if rest.iter().all(|line| is_filler(line)) {
                sure_value(value, line)
            } else if value.is_empty() && depth < DEEPEST && is_map(rest, indentation(&lines[0])) {
                Some(self.map(rest, line + 1, depth + 1)?)
            } else {
                None
            };
            if let Some(kind) = kind {
                return Ok(vec![(key.to_owned(), Value::new(line, kind))]);
            }
        }
        self.unsure_line.get_or_insert(line);
        let mut entries = Entries::new();
        for (line, text) in (line..).zip(lines).filter(|(_, text)| !is_filler(text)) {
            if let Some((key, value)) = key_and_value(text) {
                entries.push((key.to_owned(), Value::new(line, self.one_value(value, line)?)));
            } else if let Some((_, value)) = entries.last_mut() {
                continue_value(value, text.trim(), line);
            }
        }
        Ok(entries)
    }

    /// Quotes and brackets mean in most notations what they mean in YAML.
    fn one_value(&mut self, text: &str, line: u32) -> Result<Kind, Diagnostic> {
        let text = text.trim_end_matches("-->").trim_end().trim_end_matches([',', ';', '}']);
        if text.starts_with(['"', '\'', '[', '{']) {
            match self.loader.load(text, line) {
                Err(fault) if is_syntax_error(&fault) => {}
                parsed => return Ok(parsed?.kind),
            }
        }
        let before_comment = text.split(" # ").next().unwrap_or(text);
        Ok(bare(before_comment.trim_matches(['"', '\'', '[', ']', '{', '}', ' '])))
    }
}

type Entries = Vec<(String, Value)>;

/// A line without a key is an item of the list above it, or more of the text above it.
fn continue_value(value: &mut Value, more: &str, line: u32) {
    let item = more.strip_prefix("- ").map(|item| Value::new(line, bare(item.trim())));
    match (&mut value.kind, item) {
        (Kind::Null, Some(item)) => value.kind = Kind::List(vec![item]),
        (Kind::List(items), Some(item)) => items.push(item),
        (Kind::Bare(text), _)
            if more.starts_with(char::is_alphanumeric)
                && text[..text.floor_char_boundary(PROSE_BYTES)]
                    .split(' ')
                    .nth(PROSE_WORDS - 1)
                    .is_some() =>
        {
            text.extend([" ", more]);
        }
        _ => {}
    }
}

/// YAML takes no tab for indentation, and people type them.
fn with_spaces(line: &str, tab: &str) -> String {
    let content = line.trim_start_matches([' ', '\t']);
    if content.is_empty() {
        return String::new();
    }
    let indent = line[..line.len() - content.len()].replace('\t', tab);
    match content.strip_prefix('-').filter(|item| item.trim_start_matches(' ').starts_with('\t')) {
        Some(item) => format!("{indent}- {}", item.trim_start()),
        None => indent + content,
    }
}

fn indentation(line: &str) -> usize {
    line.len() - line.trim_start_matches(' ').len()
}

/// Whether a line is blank or a comment, or opens a YAML document.
fn is_filler(line: &str) -> bool {
    let line = line.trim();
    line.is_empty() || line == "---" || (line.starts_with('#') && !line.starts_with("#+"))
}

fn starts_entry(line: &str, margin: usize) -> bool {
    let has_key = || key_and_value(line).is_some() || line.contains(": ") || line.ends_with(':');
    indentation(line) <= margin
        && !is_filler(line)
        && !line.trim_start().starts_with("- ")
        && has_key()
}

/// Whether these lines are a map that is indented beyond the margin.
fn is_map(lines: &[String], margin: usize) -> bool {
    let first = lines.iter().find(|line| !is_filler(line));
    first.is_some_and(|line| indentation(line) > margin && starts_entry(line, usize::MAX))
}

/// The key and the value of a line that is written as YAML wants it, with a space after the colon.
fn yaml_key_and_value(line: &str) -> Option<(&str, &str)> {
    let (key, value) = line.split_once(':')?;
    let key = key.trim_end();
    let is_key = !key.is_empty() && key.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c));
    (is_key && (value.is_empty() || value.starts_with([' ', '\t']))).then(|| (key, value.trim()))
}

/// A value of one line that YAML refuses, if it can mean only one thing.
fn sure_value(text: &str, line: u32) -> Option<Kind> {
    let list = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    match list.filter(|items| !items.contains(['"', '\'', '[', ']', '{', '}'])) {
        Some(items) => {
            let items = items.split(',').map(|item| Value::new(line, bare(item.trim())));
            Some(Kind::List(items.collect()))
        }
        None => is_prose(text).then(|| Kind::Quoted(text.into())),
    }
}

/// Whether a value is surely prose, such as `Tides: a primer` or `@ada`. It is
/// not if it opens a quote or a bracket, unless that is closed and more words follow.
fn is_prose(value: &str) -> bool {
    let goes_on = |(_, rest): (&str, &str)| {
        rest.starts_with([' ', ':'])
            && rest.trim_start_matches([' ', ':']).starts_with(char::is_alphanumeric)
    };
    match value.chars().next() {
        Some(quote @ ('"' | '\'')) => {
            let inner = value[1..].replace(if quote == '"' { "\\\"" } else { "''" }, "");
            inner.split_once(quote).is_some_and(goes_on)
        }
        Some('[') => value.rsplit_once(']').is_some_and(goes_on),
        Some('{' | '|' | '>' | '#' | '*') | None => false,
        Some(_) => true,
    }
}
