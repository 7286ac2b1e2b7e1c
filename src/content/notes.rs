//! The warnings about one body, each at the line where the author wrote its cause.

use std::collections::HashSet;

use crate::diagnostic::{Diagnostic, line_at};

/// Each warning searches the body, so their number is bounded to keep the time linear.
const MOST: usize = 100;

pub(super) struct Notes<'a> {
    /// The body before any rewriting.
    source: &'a str,
    first_line: u32,
    said: HashSet<String>,
    warnings: Vec<Diagnostic>,
    /// Whether a "more" marker has been seen.
    pub has_more: bool,
}

impl<'a> Notes<'a> {
    pub fn new(source: &'a str, first_line: u32) -> Self {
        Self { source, first_line, said: HashSet::new(), warnings: Vec::new(), has_more: false }
    }

    /// Puts a fault at the first place where the body has this text, or else at its start.
    pub fn locate(&self, cause: &str, fault: Diagnostic) -> Diagnostic {
        let needle = cause.lines().next().unwrap_or_default();
        let at = memchr::memmem::find(self.source.as_bytes(), needle.as_bytes()).unwrap_or(0);
        fault.at_line(self.first_line.saturating_add(line_at(self.source, at) - 1))
    }

    /// The same message is given once.
    pub fn warn(&mut self, cause: &str, code: &'static str, message: String, help: &str) {
        if self.warnings.len() < MOST && self.said.insert(message.clone()) {
            self.warnings
                .push(self.locate(cause, Diagnostic::warning(code, message).with_help(help)));
        } else if self.warnings.len() == MOST {
            let message =
                format!("this post has more than {MOST} warnings, and the rest are not shown");
            self.warnings.push(
                self.locate(
                    cause,
                    Diagnostic::warning("many-warnings", message)
                        .with_help("mend these, and build again"),
                ),
            );
        }
    }

    pub fn into_warnings(mut self) -> impl Iterator<Item = Diagnostic> {
        self.warnings.sort_by_key(Diagnostic::line);
        self.warnings.into_iter()
    }
}
