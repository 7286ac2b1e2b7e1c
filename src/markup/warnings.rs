//! The warnings about one body, each at the line where the author wrote its cause.

use std::collections::HashSet;

use super::code::Code;
use crate::atom::xml::is_forbidden;
use crate::diagnostic::{Diagnostic, line_at};

/// Each warning searches the body, so their number is bounded to keep the time linear.
const MAX_WARNINGS: usize = 100;

pub(crate) struct Warnings<'a> {
    /// The body before any rewriting.
    source: &'a str,
    code: Code<'a>,
    first_line: u32,
    /// The messages that have been given.
    messages: HashSet<String>,
    warnings: Vec<Diagnostic>,
    /// Whether a "more" marker has been seen.
    pub has_more: bool,
    /// Whether [`Warnings::note_hidden`] has been called.
    pub has_hidden: bool,
    /// Whether [`Warnings::unknown`] has been called.
    pub has_unknown: bool,
    /// Whether the text has been given padding that must be removed again.
    pub has_padding: bool,
    /// Set by each warning that template syntax was dropped.
    pub has_dropped: bool,
}

impl<'a> Warnings<'a> {
    pub fn new(source: &'a str, first_line: u32) -> Self {
        Self {
            source,
            code: Code::all(source),
            first_line,
            messages: HashSet::new(),
            warnings: Vec::new(),
            has_more: false,
            has_hidden: false,
            has_unknown: false,
            has_padding: false,
            has_dropped: false,
        }
    }

    /// Puts a fault where the body has this text, or else at its start.
    pub fn locate(&self, cause: &str, fault: Diagnostic) -> Diagnostic {
        let offset = self
            .offset_of_slice(cause)
            .or_else(|| self.likeliest_match(cause))
            .or_else(|| self.likeliest_match(cause.lines().next()?))
            .unwrap_or(0);
        let lines_above = line_at(self.source, offset) - 1;
        fault.at_line(self.first_line.saturating_add(lines_above))
    }

    /// A cause that was cut from the body itself, and not from a rewritten copy, has a known place.
    fn offset_of_slice(&self, cause: &str) -> Option<usize> {
        let offset = cause.as_ptr().addr().checked_sub(self.source.as_ptr().addr())?;
        (offset < self.source.len()).then_some(offset)
    }

    /// The first match that is outside code, and best one that is no part of a longer word or path.
    fn likeliest_match(&self, cause: &str) -> Option<usize> {
        let matches = || memchr::memmem::find_iter(self.source.as_bytes(), cause);
        if cause.is_empty() || matches().nth(1).is_none() {
            return matches().next();
        }
        let in_prose = || matches().filter(|&at| !self.code.holds(at));
        let is_word = |c: char| c.is_ascii_alphanumeric() || c == '/';
        let is_whole = |&at: &usize| {
            let (before, after) = (&self.source[..at], &self.source[at + cause.len()..]);
            let runs_in = cause.starts_with(is_word) && before.ends_with(is_word);
            let runs_on = cause.ends_with(is_word) && after.starts_with(char::is_alphanumeric);
            !runs_in && !runs_on
        };
        in_prose().find(is_whole).or_else(|| in_prose().next()).or_else(|| matches().next())
    }

    /// Warns at the line that has the text `cause`. The same message is given once.
    pub fn warn(&mut self, cause: &str, code: &'static str, message: String, help: &str) {
        self.has_dropped = code.starts_with("unknown-");
        self.push(cause, Diagnostic::warning(code, message).with_help(help));
    }

    /// Like [`Warnings::warn`], for a warning that is made already.
    pub fn push(&mut self, cause: &str, warning: Diagnostic) {
        if self.warnings.len() < MAX_WARNINGS && self.messages.insert(warning.message().into()) {
            self.warnings.push(self.locate(cause, warning));
        } else if self.warnings.len() == MAX_WARNINGS {
            let message = format!(
                "this post has more than {MAX_WARNINGS} warnings, and the rest are not shown"
            );
            let help = "mend these, and build again";
            let warning = Diagnostic::warning("many-warnings", message).with_help(help);
            self.warnings.push(self.locate(cause, warning));
        }
    }

    /// Says that an element is left out because the page hides it.
    pub fn note_hidden(&mut self, cause: &str) {
        self.has_hidden = true;
        let message = "the page hides an element of this post, so the entry lacks it too";
        self.push(cause, Diagnostic::note("hidden-element", message));
    }

    /// What stands for a template's value that is dropped.
    pub fn unknown(&mut self) -> String {
        self.has_unknown = true;
        super::UNKNOWN.into()
    }

    /// For text that may come from a character reference. The writer drops what this reports.
    pub fn report_forbidden_characters(&mut self, text: &str) {
        if let Some(c) = text.chars().find(|&c| is_forbidden(c)) {
            let message = format!("dropped U+{:04X}, a character that XML forbids", u32::from(c));
            self.warn("&#", "forbidden-character", message, "remove the character reference");
        }
    }

    pub fn into_warnings(mut self) -> impl Iterator<Item = Diagnostic> {
        self.warnings.sort_by_key(Diagnostic::line);
        self.warnings.into_iter()
    }
}
