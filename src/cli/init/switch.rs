//! `init --switch`: its inputs, and its report of what subscribers will see.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde_json::json;

use crate::build::switch::{ChangedEntry, Outlook, Switch, feed_files};
use crate::cli::streams;
use crate::data::path;
use crate::diagnostic::{Diagnostic, counted, quoted};
use crate::formats::published::Published;
use crate::site::built::BuiltSite;

/// How many entries are named for each kind of change. The JSON summary has them all.
const MOST_NAMED: usize = 20;

pub(super) fn read_saved(files: &[PathBuf]) -> Result<Vec<Published>, Diagnostic> {
    let read = |file: &PathBuf| {
        let feed = streams::read(file, Published::read)?;
        Ok(Published { file: streams::name(file).to_owned(), ..feed })
    };
    files.iter().map(read).collect()
}

/// The note with which a plain `init` tells of the generator's feed.
pub(super) fn existing_feed(built: &BuiltSite) -> Option<Diagnostic> {
    let file = feed_files(built).into_iter().min_by_key(|file| path::depth(file))?;
    let message = "the site has this feed already, and its subscribers know its ids";
    let help = "to take it over, remove the new settings file and run this again with `--switch`";
    Some(
        Diagnostic::note("existing-feed", message)
            .in_file(&built.folder.path(&file))
            .with_help(help),
    )
}

/// The feeds that are left, and then what subscribers will see.
pub(super) fn report(switch: &Switch) -> Vec<String> {
    let mut lines = Vec::new();
    let mut by_reason: BTreeMap<_, Vec<&str>> = BTreeMap::new();
    for (place, why) in &switch.left {
        by_reason.entry(why).or_default().push(place);
    }
    for (why, places) in by_reason {
        lines
            .push(format!("Left for the generator to go on writing, since {}:", why.explanation()));
        lines.extend(places.iter().map(|place| format!("  {place}")));
    }
    if !switch.passed_over.is_empty() {
        lines.push(
            "Left out, since the old main feed lacks them and they would reach it as new:".into(),
        );
        lines.extend(switch.passed_over.iter().map(|path| format!("  {path}")));
    }
    if switch.switched_before > 0 {
        let feeds = counted(switch.switched_before, "feed has", "feeds have");
        lines.push(format!("{feeds} been switched before, and the ids in the lock stay."));
    }
    let Some((main, further)) = switch.outlooks.split_first() else { return lines };
    lines.extend(outlook_lines(&main.file, std::slice::from_ref(main)));
    if let Some(limit) = switch.settings.text_at("limit").filter(|limit| *limit != "all") {
        lines.push(format!("That feed will hold the newest {limit}, as `limit` says."));
    }
    match further {
        [] => {}
        [one] => lines.extend(outlook_lines(&one.file, further)),
        _ => lines.extend(outlook_lines(&format!("{} further feeds", further.len()), further)),
    }
    lines
}

fn outlook_lines(feeds: &str, outlooks: &[Outlook]) -> Vec<String> {
    let changes = |of: fn(&Outlook) -> &Vec<ChangedEntry>| {
        let describe = |outlook: &Outlook, entry: &ChangedEntry| {
            let feed =
                if outlooks.len() > 1 { format!(" in {}", outlook.file) } else { String::new() };
            format!("{}{feed}: {}", quoted(&entry.title), entry.why)
        };
        Vec::from_iter(
            outlooks.iter().flat_map(|one| of(one).iter().map(move |entry| describe(one, entry))),
        )
    };
    let (new, gone) = (changes(|one| &one.new), changes(|one| &one.gone));
    let kept = outlooks.iter().map(|one| one.kept).sum();
    let mut lines = vec![format!(
        "In {feeds}, {}, {} new and {} gone{}",
        counted(kept, "entry keeps its id", "entries keep their ids"),
        counted(new.len(), "is", "are"),
        counted(gone.len(), "is", "are"),
        if new.is_empty() && gone.is_empty() { "." } else { ":" },
    )];
    for (kind, entries) in [("new", new), ("gone", gone)] {
        lines.extend(entries.iter().take(MOST_NAMED).map(|entry| format!("  {kind:<5} {entry}")));
        if entries.len() > MOST_NAMED {
            let more = entries.len() - MOST_NAMED;
            lines.push(format!("  {kind:<5} {more} more, which `--message-format json` names"));
        }
    }
    lines
}

/// What the JSON summary says of a switch.
pub(super) fn facts(switch: &Switch, settings: &str) -> serde_json::Value {
    let left = switch.left.iter().map(|(file, why)| json!({ "file": file, "reason": why.name() }));
    json!({
        "feeds": switch.outlooks,
        "left": Vec::from_iter(left),
        "passed_over": switch.passed_over,
        "settings": settings,
    })
}
