//! Where imitating a generator ends, the build says that it is guessing, in one warning.

use std::collections::HashSet;

use super::Site;
use crate::diagnostic::{Diagnostic, Severity};

const CODE: &str = "guess";

const HELP: &str = "run the generator, and pass its output with `--built DIR`; \
    if the feed is right as it is, set `preset` or `permalink` in atomgen.toml";

/// The message says what is guessed, and why.
pub(crate) fn guess(message: impl Into<String>) -> Diagnostic {
    Diagnostic::warning(CODE, message).with_help(HELP)
}

/// For a build whose links have been held against the built site.
pub(crate) fn drop_guesses(diagnostics: &mut Vec<Diagnostic>) {
    diagnostics.retain(|found| found.code() != CODE);
}

impl Site {
    /// Whether neither the owner nor the built site has vouched for the links.
    pub fn may_be_guessing(&self) -> bool {
        let layers = &self.settings.layers;
        self.built.is_none() && !layers.is_own("preset") && !layers.is_own("permalink")
    }

    /// Leaves the first guess a warning, and makes notes of those that say something else.
    pub fn settle_guesses(&self, diagnostics: &mut Vec<Diagnostic>) {
        if !self.may_be_guessing() {
            return drop_guesses(diagnostics);
        }
        let mut said = HashSet::new();
        diagnostics.retain(|found| found.code() != CODE || said.insert(found.message().to_owned()));
        let is_warning = |found: &Diagnostic| found.severity() == Severity::Warning;
        let guesses = diagnostics.iter_mut().filter(|found| found.code() == CODE);
        for later in guesses.filter(|found| is_warning(found)).skip(1) {
            *later = later.clone().with_severity(Severity::Note);
        }
    }
}
