//! `atomgen adopt`

use std::path::PathBuf;

use serde_json::json;

use super::site_arguments::SiteArguments;
use super::{Outcome, Printer, streams};
use crate::bodies::built::{self, Demand};
use crate::build::assign_ids;
use crate::diagnostic::{Diagnostic, counted};
use crate::files;
use crate::formats::published::Published;
use crate::identity::{IdRegistry, LockUse};
use crate::site::{PublishRules, ScanScope};

/// Record in the lock the ids of the feed that the site publishes today
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  atomgen adopt _site/feed.xml
  curl https://example.org/index.xml | atomgen adopt - ./site")]
pub(super) struct Arguments {
    /// The feed, as Atom, RSS or JSON Feed; - is standard input
    feed: PathBuf,

    #[command(flatten)]
    site: SiteArguments,

    /// Do everything but write
    #[arg(long)]
    dry_run: bool,
}

pub(super) fn run(arguments: Arguments, printer: &Printer) -> Outcome {
    let options = arguments.site.options();
    let mut diagnostics = Vec::new();
    let old = streams::read(&arguments.feed, Published::read)?;
    let site = options.open_site(&mut diagnostics)?;
    let _claim = files::claim(files::folder_of(&site.settings.layers.file));
    // The old generator may have published a post before its date.
    let rules = PublishRules { future: true, ..options.publish_rules() };
    let mut catalog = site.scan(&rules, ScanScope::Posts, &mut diagnostics);
    built::find_pages(&site, &mut catalog, &rules, &Demand::ALL)?;
    diagnostics.extend(catalog.take_faults());
    let mut ids = IdRegistry::open(&site, LockUse::Consult)?;
    assign_ids(&site, &catalog, &mut ids, &mut diagnostics)?;
    if diagnostics.iter().any(Diagnostic::is_error) {
        return Err(diagnostics.into());
    }

    let mut warnings = old.warnings.clone();
    let adoption = ids.adopt(&old, &catalog.posts, &mut warnings);
    for warning in warnings {
        diagnostics.push(warning.in_file(streams::name(&arguments.feed)));
    }
    if adoption.others > 0 && adoption.adopted < site.settings.main.limit {
        diagnostics.push(longer_feed(adoption.others, old.items.len()));
    }
    printer.report(&diagnostics);

    let changed =
        !arguments.dry_run && ids.save().map_err(|cause| files::unwritable(ids.path(), &cause))?;
    let line = format!(
        "{} {} of {}{}; {} is {}",
        if arguments.dry_run { "Would adopt" } else { "Adopted" },
        adoption.adopted,
        counted(old.items.len(), "id", "ids"),
        if adoption.has_feed_id { " and the feed's own" } else { "" },
        ids.path().display(),
        if changed { "written" } else { "unchanged" },
    );
    let facts =
        json!({ "adopted": adoption.adopted, "entries": old.items.len(), "changed": changed });
    printer.summary("adopted", &line, facts);
    Ok(())
}

fn longer_feed(not_adopted: usize, old_length: usize) -> Diagnostic {
    let message = format!(
        "{} not adopted; to keep older posts from reaching subscribers as new, \
         set `limit` to at most {}",
        counted(not_adopted, "post is", "posts are"),
        old_length.max(1)
    );
    Diagnostic::note("longer-feed", message)
}
