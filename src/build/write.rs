//! The last step: the lock, then the further documents, then the feed that links to them.

use std::collections::BTreeSet;
use std::io::ErrorKind;
use std::path::Path;

use rayon::prelude::*;

use super::assemble::{AssembledDocument, Documents};
use super::output::{Destination, STYLESHEET};
use super::{Build, BuildOutput, BuildReport};
use crate::data::path;
use crate::diagnostic::{Diagnostic, Failure, Severity};
use crate::files;
use crate::formats::start_of;
use crate::identity::{IdRegistry, LockUse};

/// The same bytes, even if a checkout on Windows has given the file CRLF.
fn styles() -> String {
    include_str!("../../templates/feed.css").replace("\r\n", "\n")
}

impl Build<'_> {
    pub(super) fn write(
        &mut self,
        documents: &Documents<'_>,
        ids: &IdRegistry<'_>,
        mut report: BuildReport,
    ) -> Result<BuildOutput, Failure> {
        if self.output.destination == Destination::Memory {
            return Ok(self.in_memory(documents, ids, report));
        }
        if self.keeps_lock() {
            self.save_lock(ids)?;
        }
        report.changed = if self.options.dry_run {
            self.would_change(documents)
        } else if self.output.destination == Destination::StandardOutput {
            self.print(documents)?;
            true
        } else {
            self.write_files(documents)?
        };
        Ok(BuildOutput { report, ..BuildOutput::default() })
    }

    /// A trial build must not record ids that the real site will never have.
    fn keeps_lock(&self) -> bool {
        let options = self.options;
        let is_trial =
            options.dry_run || options.drafts || options.future || self.site.settings.is_elsewhere;
        options.lock_use() == LockUse::Consult && !is_trial
    }

    fn save_lock(&mut self, ids: &IdRegistry<'_>) -> Result<(), Diagnostic> {
        let Err(cause) = ids.save() else { return Ok(()) };
        if !matches!(cause.kind(), ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem) {
            return Err(files::unwritable(ids.path(), &cause));
        }
        let message = format!("the lock is out of date and cannot be written: {cause}");
        let warning = Diagnostic::warning("lock-not-written", message)
            .in_file(ids.path())
            .with_help("build once where it can be, and commit it");
        if self.options.strict {
            return Err(warning.with_severity(Severity::Error));
        }
        self.diagnostics.push(warning);
        Ok(())
    }

    fn in_memory(
        &self,
        documents: &Documents<'_>,
        ids: &IdRegistry<'_>,
        report: BuildReport,
    ) -> BuildOutput {
        let mut output = BuildOutput {
            feed: documents.main.pieces().concat(),
            report: BuildReport { changed: true, ..report },
            ..BuildOutput::default()
        };
        for document in &documents.further {
            output.further.insert(document.file.to_owned(), document.pieces().concat());
        }
        if documents.need_stylesheet {
            output.further.insert(STYLESHEET.into(), styles().into());
        }
        if self.keeps_lock() {
            output.lock = Some(ids.lock_text());
        }
        output
    }

    fn would_change(&self, documents: &Documents<'_>) -> bool {
        let differs = |document: &AssembledDocument<'_>| {
            !files::holds(&self.output.folder().join(document.file), &document.pieces())
        };
        let stylesheet = self.output.folder().join(STYLESHEET);
        let restyles = documents.need_stylesheet
            && may_replace_stylesheet(&stylesheet)
            && !files::holds(&stylesheet, &[styles().as_bytes()]);
        restyles
            || !files::holds(&self.output.path, &documents.main.pieces())
            || documents.further.iter().any(differs)
    }

    fn print(&mut self, documents: &Documents<'_>) -> Result<(), Diagnostic> {
        if !documents.further.is_empty() {
            let message =
                "only the main feed goes to standard output, and the further ones are not written";
            self.diagnostics.push(Diagnostic::note("main-feed-only", message));
        }
        files::print(&documents.main.pieces())
    }

    /// Says whether any file changed.
    fn write_files(&self, documents: &Documents<'_>) -> Result<bool, Diagnostic> {
        let folder = self.output.folder();
        let inner_folders = documents.further.iter().map(|document| path::parent(document.file));
        for inner in inner_folders.chain([""]).collect::<BTreeSet<_>>() {
            files::sweep(&folder.join(inner));
        }
        let mut changed = false;
        let stylesheet = folder.join(STYLESHEET);
        if documents.need_stylesheet && may_replace_stylesheet(&stylesheet) {
            changed |= replace(&stylesheet, &[styles().as_bytes()])?;
        }
        let write = |document: &AssembledDocument<'_>| {
            replace(&folder.join(document.file), &document.pieces())
        };
        for outcome in documents.further.par_iter().map(write).collect::<Vec<_>>() {
            changed |= outcome?;
        }
        changed |= replace(&self.output.path, &documents.main.pieces())?;
        Ok(changed)
    }
}

/// A stylesheet without our first line is the owner's.
fn may_replace_stylesheet(file: &Path) -> bool {
    let is_ours = |start: String| start.lines().next() == styles().lines().next();
    !file.is_symlink() && start_of(file).is_none_or(is_ours)
}

fn replace(file: &Path, pieces: &[&[u8]]) -> Result<bool, Diagnostic> {
    files::replace(file, pieces, false).map_err(|cause| files::unwritable(file, &cause))
}
