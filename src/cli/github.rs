//! `--message-format github`: annotations, step outputs and the job summary.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::printer::tame;
use crate::BuildReport;
use crate::diagnostic::{Diagnostic, Severity, counted};

/// How many new entries the job summary names.
const NEWS: usize = 20;

/// One workflow command.
pub(super) fn annotation(found: &Diagnostic) -> String {
    let data =
        |text: &str| tame(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A"));
    let property = |text: &str| data(text).replace(':', "%3A").replace(',', "%2C");
    let properties = [
        ("file", found.file().map(in_workspace)),
        ("line", found.line().map(|line| line.to_string())),
        ("col", found.column().map(|column| column.to_string())),
        ("title", Some(found.code().to_owned())),
    ];
    let properties: Vec<_> = properties
        .iter()
        .filter_map(|(name, value)| Some(format!("{name}={}", property(value.as_ref()?))))
        .collect();
    let command = if found.severity() == Severity::Note {
        "notice".into()
    } else {
        found.severity().to_string()
    };
    let message = [Some(found.message()), found.section(), found.help()]
        .into_iter()
        .flatten()
        .collect::<Vec<_>>()
        .join("\n");
    format!("::{command} {}::{}\n", properties.join(","), data(&message))
}

/// GitHub puts an annotation on a file only by its path from the workspace.
fn in_workspace(file: &Path) -> String {
    let real = |path: &Path| path.canonicalize().ok();
    let workspace =
        std::env::var_os("GITHUB_WORKSPACE").map_or_else(|| PathBuf::from("."), PathBuf::from);
    let whole =
        file.file_name().and_then(|name| Some(real(crate::files::folder_of(file))?.join(name)));
    let inner = whole
        .as_ref()
        .zip(real(&workspace))
        .and_then(|(whole, workspace)| whole.strip_prefix(workspace).ok());
    inner
        .filter(|inner| !inner.as_os_str().is_empty())
        .unwrap_or(file)
        .to_string_lossy()
        .replace(std::path::MAIN_SEPARATOR, "/")
}

/// Adds to the files that the runner names, where it does.
pub(super) fn publish(report: &BuildReport) -> Result<(), Diagnostic> {
    let path = report.output.strip_prefix(".").unwrap_or(&report.output).to_string_lossy();
    // A path with a line end in it needs the long form, and a delimiter that it does not hold.
    let delimiter = "E".repeat(path.len() + 1);
    let path_output = if path.contains(['\n', '\r']) {
        format!("path<<{delimiter}\n{path}\n{delimiter}")
    } else {
        format!("path={path}")
    };
    append(
        "GITHUB_OUTPUT",
        &format!("{path_output}\nentries={}\nchanged={}\n", report.entries, report.changed),
    )?;

    let state = if report.changed {
        counted(report.news.len(), "is new", "are new")
    } else {
        "it is unchanged".into()
    };
    let mut summary = format!(
        "### Atom feed\n\n{} has {}; {state}.\n\n",
        markdown(&path),
        counted(report.entries, "entry", "entries")
    );
    summary.extend(
        report
            .news
            .iter()
            .take(NEWS)
            .map(|(title, link)| format!("- [{}](<{link}>)\n", markdown(title))),
    );
    summary.extend(
        (report.news.len() > NEWS).then(|| format!("- and {} more\n", report.news.len() - NEWS)),
    );
    append("GITHUB_STEP_SUMMARY", &summary)
}

fn markdown(text: &str) -> String {
    tame(text)
        .chars()
        .flat_map(|c| ["\\`*_[]<>&~|#$!".contains(c).then_some('\\'), Some(c)])
        .flatten()
        .collect()
}

fn append(variable: &str, text: &str) -> Result<(), Diagnostic> {
    let Some(file) = std::env::var_os(variable).filter(|file| !file.is_empty()).map(PathBuf::from)
    else {
        return Ok(());
    };
    std::fs::File::options()
        .append(true)
        .create(true)
        .open(&file)
        .and_then(|mut to| to.write_all(text.as_bytes()))
        .map_err(|cause| crate::files::unwritable(&file, &cause))
}
