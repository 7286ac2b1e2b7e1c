//! Where a text has code, which most dialects leave alone.

use std::cell::OnceCell;
use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag};

use crate::markup::html::tag::{TagSyntax, tags};
use crate::markup::syntax::EXTENSIONS;

/// The text is parsed only when the first question is asked.
pub(crate) struct Code<'a> {
    text: &'a str,
    /// MDX has no indented code, and the inside of a template tag is often indented.
    counts_indented: bool,
    ranges: OnceCell<Vec<Range<usize>>>,
}

impl<'a> Code<'a> {
    pub fn all(text: &'a str) -> Self {
        Self { text, counts_indented: true, ranges: OnceCell::new() }
    }

    pub fn fenced(text: &'a str) -> Self {
        Self { counts_indented: false, ..Self::all(text) }
    }

    pub fn holds(&self, offset: usize) -> bool {
        let ranges = self.ranges.get_or_init(|| self.find());
        let next = ranges.partition_point(|range| range.end <= offset);
        ranges.get(next).is_some_and(|range| range.start <= offset)
    }

    /// In order, and without overlaps.
    fn find(&self) -> Vec<Range<usize>> {
        let mut ranges = self.commonmark_code();
        if !self.counts_indented {
            // A fence that is indented under a tab or a component is none to CommonMark yet.
            ranges.extend(fenced_lines(self.text));
        }
        ranges.extend(code_elements(self.text));
        merged(ranges)
    }

    fn commonmark_code(&self) -> Vec<Range<usize>> {
        let is_code = |event: &Event<'_>| match event {
            Event::Start(Tag::CodeBlock(CodeBlockKind::Indented)) => self.counts_indented,
            Event::Start(Tag::CodeBlock(_)) | Event::Code(_) => true,
            _ => false,
        };
        Parser::new_ext(self.text, EXTENSIONS)
            .into_offset_iter()
            .filter(|(event, _)| is_code(event))
            .map(|(_, range)| range)
            .collect()
    }
}

fn fenced_lines(text: &str) -> Vec<Range<usize>> {
    let mut ranges = Vec::new();
    let mut fence = Fence::default();
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        if fence.holds(line) {
            ranges.push(start..start + line.len());
        }
        start += line.len();
    }
    ranges
}

/// Each `pre` and `code` element, from after its first `<` up to its end tag.
fn code_elements(text: &str) -> Vec<Range<usize>> {
    let mut ranges = Vec::new();
    let mut starts = [("pre", None), ("code", None)];
    for (at, tag) in tags(text, TagSyntax::Html) {
        let Some((_, start)) = starts.iter_mut().find(|(name, _)| *name == tag.name) else {
            continue;
        };
        if tag.is_end() {
            ranges.extend(start.take().map(|start| start..at));
        } else {
            *start = Some(at + 1);
        }
    }
    ranges
}

/// Sorts ranges, and joins those that touch.
fn merged(mut ranges: Vec<Range<usize>>) -> Vec<Range<usize>> {
    ranges.sort_by_key(|range| range.start);
    let mut merged: Vec<Range<usize>> = Vec::new();
    for range in ranges {
        match merged.last_mut() {
            Some(last) if range.start <= last.end => last.end = last.end.max(range.end),
            _ => merged.push(range),
        }
    }
    merged
}

/// CommonMark §4.5
const SHORTEST_FENCE: usize = 3;

/// Follows fences line by line, at any indentation.
#[derive(Default)]
pub(crate) struct Fence {
    /// The backtick or tilde that opened the current block. None outside a block.
    mark: Option<char>,
    /// How many of them opened it.
    length: usize,
}

impl Fence {
    pub fn is_open(&self) -> bool {
        self.mark.is_some()
    }

    /// Whether the next line is part of a fenced block.
    pub fn holds(&mut self, line: &str) -> bool {
        let line = line.trim();
        let mark = line.chars().next().filter(|c| matches!(c, '`' | '~'));
        let info = mark.map_or(line, |mark| line.trim_start_matches(mark));
        let length = line.len() - info.len();
        if self.mark.is_some() {
            let closes = mark == self.mark && length >= self.length && info.is_empty();
            if closes {
                self.mark = None;
            }
            return true;
        }
        let opens = length >= SHORTEST_FENCE && !info.contains('`');
        if opens {
            *self = Self { mark, length };
        }
        opens
    }
}
