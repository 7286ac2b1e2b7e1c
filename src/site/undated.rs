//! Dates the files that have no date of their own that can be read, by what stands beside them:
//! the other posts, the history, or with `--built` their pages.

use std::collections::{HashMap, HashSet};
use std::sync::OnceLock;

use super::reading::NoPost;
use super::{Post, Reason, Site, git};
use crate::atom::Date;
use crate::data::date::{DateOrder, order_shown_by};
use crate::data::path;
use crate::diagnostic::Diagnostic;

/// Files of these names are about the repository, or are pages that every site has.
const NEVER_POSTS: [&str; 7] =
    ["summary", "404", "license", "changelog", "contributing", "code_of_conduct", "security"];
/// A folder of one of these names may hold posts even if none of its files has a date.
const FOLDERS_OF_POSTS: [&str; 7] =
    ["posts", "post", "_posts", "blog", "articles", "news", "notes"];

/// What a scan has found out about the site's dates. Each is set only if a file needs it.
#[derive(Default)]
pub(super) struct LearnedDates {
    /// The key that dates the posts, where none has a known one.
    pub key: OnceLock<String>,
    /// The order of day and month in all those dates that can be read in one way only.
    pub order: OnceLock<DateOrder>,
    /// When each undated file was added to git.
    pub added: OnceLock<HashMap<String, Date>>,
}

pub(super) type ReadOutcome = Result<Post, NoPost>;

impl Site {
    /// Sets the order of day and month, if a post needs it and the others agree on it.
    pub(super) fn learn_date_order(&self, outcomes: &[ReadOutcome]) -> Option<Diagnostic> {
        let mut faults = outcomes.iter().filter_map(|outcome| outcome.as_ref().err()?.fault());
        faults.find(|fault| fault.code() == "ambiguous-date")?;
        let dates = outcomes.iter().flatten().filter_map(|post| self.date_value(&post.front));
        let mut orders = dates.filter_map(|value| order_shown_by(value.text()?));
        let order = orders.next().filter(|&first| orders.all(|other| other == first))?;
        self.learned.order.set(order).ok()?;
        let first = if order == DateOrder::DayFirst { "day" } else { "month" };
        let message = format!(
            "the other posts have the {first} first, so that settles a date that could have either"
        );
        let note = Diagnostic::note("date-order", message).with_help("`date_order` sets it");
        Some(note.in_file(self.folder.root()))
    }

    /// Sets the key that the undated files share, if no post has a known one.
    pub(super) fn learn_date_key(
        &self,
        sources: &[String],
        outcomes: &[ReadOutcome],
    ) -> Option<Diagnostic> {
        let has_date_key =
            |post: &Post| !post.has_loose_header && self.date_values(&post.front).next().is_some();
        if outcomes.iter().flatten().any(has_date_key) || !self.settings.date_keys.is_empty() {
            return None;
        }
        let is_undated =
            |outcome: &ReadOutcome| matches!(outcome, Err(NoPost::Skipped(Reason::Undated)));
        let undated = sources.iter().zip(outcomes).filter(|(_, outcome)| is_undated(outcome));
        let undated: Vec<_> = undated.map(|(file, _)| file).collect();
        // Beside many posts with dates in their names, a few undated files are pages.
        if undated.len() < outcomes.iter().flatten().count() {
            return None;
        }
        self.adopt_shared_date_key(&undated)
    }

    /// Asks git when the undated files were added, and returns the places of those among `sources`.
    pub(super) fn learn_dates_from_git(
        &self,
        sources: &[String],
        outcomes: &[ReadOutcome],
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Vec<usize> {
        let undated = undated_articles(sources, outcomes);
        let files: Vec<_> = undated.iter().map(|&place| sources[place].as_str()).collect();
        match git::added(&self.folder, &files, diagnostics) {
            Ok(dates) => drop(self.learned.added.set(dates)),
            Err(fault) => diagnostics.push(fault),
        }
        undated
    }
}

/// The places of the files whose pages are to be asked for a date. A site may have thousands of
/// undated pages, so only those are asked that lie where posts do.
pub(super) fn to_date_by_page(sources: &[String], outcomes: &[ReadOutcome]) -> Vec<usize> {
    let mut places = undated_articles(sources, outcomes);
    if !places.is_empty() {
        let with_posts: HashSet<_> =
            outcomes.iter().flatten().map(|post| folder_of(&post.path)).collect();
        places.retain(|&place| {
            let folder = folder_of(&sources[place]);
            with_posts.is_empty()
                || with_posts.contains(folder)
                || folder.split('/').any(|name| FOLDERS_OF_POSTS.contains(&name))
                || matches!(outcomes[place], Err(NoPost::Unsure(_)))
        });
    }
    let has_bad_date = |outcome: &ReadOutcome| match outcome {
        Err(NoPost::Broken(fault)) => matches!(fault.code(), "bad-date" | "ambiguous-date"),
        _ => false,
    };
    places.extend((0..outcomes.len()).filter(|&place| has_bad_date(&outcomes[place])));
    places
}

/// The places of the undated files, but for those that are no article whatever their date.
fn undated_articles(sources: &[String], outcomes: &[ReadOutcome]) -> Vec<usize> {
    let is_undated = |&place: &usize| {
        matches!(outcomes[place], Err(NoPost::Skipped(Reason::Undated) | NoPost::Unsure(_)))
    };
    let mut places: Vec<_> = (0..sources.len()).filter(is_undated).collect();
    places.retain(|&place| {
        let (file, name) = (&sources[place], path::stem(&sources[place]).to_lowercase());
        let folder = path::parent(file);
        // The sources are sorted, so any other file below the folder is a neighbour.
        let neighbours = [place.checked_sub(1), Some(place + 1)].into_iter().flatten();
        let mut neighbours = neighbours.filter_map(|other| sources.get(other));
        let heads_folder = matches!(&*name, "index" | "readme")
            && (folder.is_empty() || neighbours.any(|other| path::below(other, folder).is_some()));
        let is_about_site = NEVER_POSTS.contains(&&*name)
            && (folder.is_empty() || !path::stem(file).contains(char::is_lowercase));
        !heads_folder && !is_about_site && !name.starts_with('_')
    });
    places
}

/// The folder that holds a post. An `index.md` is its folder.
fn folder_of(file: &str) -> &str {
    path::parent(path::as_page(file))
}
