//! `atomgen check`

use std::path::{Path, PathBuf};

use serde_json::json;

use super::terminal::tame;
use super::{Format, Outcome, Printer, streams};
use crate::diagnostic::{Diagnostic, Severity, counted};
use crate::formats::published::Published;
use crate::tools::compare::{Change, compare};
use crate::{atom, formats};

/// Validate Atom feeds and entry documents from any generator
#[derive(clap::Args)]
#[command(after_help = "\
A broken MUST of RFC 4287, RFC 4946 or RFC 4151 is an error, and a broken SHOULD a warning.

Examples:
  atomgen check feed.atom tags/*.atom
  atomgen check feed.atom --against published.atom")]
pub(super) struct Arguments {
    /// The documents; - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// List what subscribers of this older feed of any format see, and fail if an id has changed
    #[arg(long, value_name = "OLD")]
    against: Option<PathBuf>,

    /// Fail on a warning
    #[arg(long)]
    strict: bool,
}

pub(super) fn run(arguments: &Arguments, printer: &Printer) -> Outcome {
    let old = match &arguments.against {
        Some(old) => Some(streams::read(old, Published::read)?),
        None => None,
    };
    let mut diagnostics = Vec::new();
    if let (Some(old), Some(file)) = (&old, &arguments.against) {
        // The old feed is not the one that is checked.
        let remarks = old.warnings.iter().map(|one| one.clone().with_severity(Severity::Note));
        diagnostics.extend(remarks.map(|note| note.in_file(streams::name(file))));
    }
    for file in &arguments.files {
        let found = match &old {
            None => streams::read(file, |source| Ok(atom::check(source))),
            Some(old) => check_against(file, old, printer),
        };
        let found = found.unwrap_or_else(|fault| vec![fault]);
        diagnostics.extend(found.into_iter().map(|fault| fault.in_file(streams::name(file))));
    }
    let warnings = diagnostics.iter().filter(|found| found.severity() == Severity::Warning).count();
    // A short feed may rightly have none of the old one's posts.
    let failing = warnings - diagnostics.iter().filter(|one| one.code() == "no-shared-id").count();
    if arguments.strict && failing > 0 {
        diagnostics.push(strict_failure(failing));
    }
    if diagnostics.iter().any(Diagnostic::is_error) {
        return Err(diagnostics.into());
    }
    printer.report(&diagnostics);
    print_summary(arguments.files.len(), warnings, printer);
    Ok(())
}

fn strict_failure(warnings: usize) -> Diagnostic {
    let warnings = counted(warnings, "warning", "warnings");
    Diagnostic::error("strict", format!("`--strict` fails the check for {warnings}"))
        .with_help("mend what they name, or leave `--strict` out")
}

fn print_summary(files: usize, warnings: usize, printer: &Printer) {
    let mut line = format!("{} valid", counted(files, "document is", "documents are"));
    if warnings > 0 {
        line += &format!(", with {}", counted(warnings, "warning", "warnings"));
    }
    printer.summary("valid", &line, json!({ "files": files, "warnings": warnings }));
}

/// Checks a file, and prints how it differs from the old feed.
fn check_against(
    file: &Path,
    old: &Published,
    printer: &Printer,
) -> Result<Vec<Diagnostic>, Diagnostic> {
    let bytes = streams::bytes(file)?;
    let mut found = atom::check(&bytes[..]);
    // If it cannot be read, the check has said why.
    if let Ok(new) = Published::read(&bytes[..]) {
        if new.format != formats::Format::Atom {
            let message = "this feed is not Atom, so it is compared and not validated";
            found = vec![Diagnostic::note("not-validated", message)];
        }
        let comparison = compare(&new, old);
        let lines = comparison.changes.iter().map(|change| change_line(change, printer.format));
        streams::print(&lines.collect::<String>())?;
        found.extend(comparison.faults);
    }
    Ok(found)
}

fn change_line(change: &Change<'_>, format: Format) -> String {
    let code = change.kind.code();
    let item = change.item;
    if format == Format::Json {
        let object = json!({ "type": "change", "code": code, "id": item.id, "title": item.title });
        format!("{object}\n")
    } else {
        format!("{code:<8} {} ({})\n", tame(&item.title), tame(&item.id))
    }
}
