//! `atomgen list`

use super::site_arguments::{Selection, SiteArguments};
use super::terminal::tame;
use super::{Outcome, Printer, streams};
use crate::Diagnostic;
use crate::build::list::{Row, list};

/// Show every file that may be a post: in the feed or why not, with its id, link and dates
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  atomgen list ./site
  atomgen list ./site --json | jq '.[] | select(.in_feed | not) | .path'")]
pub(super) struct Arguments {
    #[command(flatten)]
    site: SiteArguments,

    #[command(flatten)]
    selection: Selection,

    /// Print a JSON array
    #[arg(long)]
    json: bool,
}

pub(super) fn run(arguments: Arguments, printer: &Printer) -> Outcome {
    let mut diagnostics = Vec::new();
    let rows = list(&arguments.selection.apply(arguments.site.options()), &mut diagnostics)?;
    let text = if arguments.json {
        serde_json::to_string_pretty(&rows).unwrap_or_default() + "\n"
    } else {
        rows.iter().map(describe).collect()
    };
    streams::print(&text)?;
    if diagnostics.iter().any(Diagnostic::is_error) {
        return Err(diagnostics.into());
    }
    printer.report(&diagnostics);
    Ok(())
}

fn describe(row: &Row) -> String {
    let state = match (row.reason, &row.detail) {
        (Some(reason), Some(detail)) => format!("left out ({reason}): {detail}"),
        _ => "in the feed".into(),
    };
    let updated = row.updated.as_ref().filter(|_| row.updated != row.published);
    let facts = [
        ("id", row.id.as_ref()),
        ("guid", row.guid.as_ref()),
        ("link", row.link.as_ref()),
        ("page", row.page.as_ref()),
        ("article", row.article.as_ref()),
        ("published", row.published.as_ref()),
        ("updated", updated),
    ];
    let mut text = format!("{}: {}\n", tame(&row.path), tame(&state));
    for (name, value) in facts {
        if let Some(value) = value {
            text += &format!("  {name:<10} {}\n", tame(value));
        }
    }
    for part in &row.dropped {
        text += &format!("  {:<10} {}: {}\n", "dropped", part.rule, tame(&part.text));
    }
    text
}
