//! What subscribers see when one feed replaces another.

use std::collections::{HashMap, HashSet};

use crate::data::words::words_of;
use crate::diagnostic::{Diagnostic, quoted};
use crate::formats::published::{Item, Published};
use crate::identity::{EntryOutline, TextSources, changed_ids, page_of};

const NOT_FOR_ATOM: &str =
    "the old one cannot be an Atom id; to keep it, publish RSS or JSON Feed at the old address";

pub(crate) struct Comparison<'a> {
    pub changes: Vec<Change<'a>>,
    /// An error, at its line of the new feed, for each id that has changed, and any warning.
    pub faults: Vec<Diagnostic>,
}

pub(crate) struct Change<'a> {
    pub kind: ChangeKind,
    pub item: &'a Item,
}

#[derive(Clone, Copy)]
pub(crate) enum ChangeKind {
    New,
    Updated,
    Gone,
}

impl ChangeKind {
    pub fn code(self) -> &'static str {
        match self {
            Self::New => "new",
            Self::Updated => "updated",
            Self::Gone => "gone",
        }
    }
}

pub(crate) fn compare<'a>(new: &'a Published, old: &'a Published) -> Comparison<'a> {
    let mut faults = Vec::new();
    if let (Some(from), Some(to)) = (&old.id, &new.id)
        && from != to
    {
        faults.push(id_changed("the feed", from, to).at_line(new.id_line));
    }
    let texts = TextSources {
        of_new: &|item, _| words_of(&new.items[item].words()),
        of_old: &|item| words_of(&old.items[item].words()),
    };
    let page = |item: &Item| item.page.as_deref().and_then(page_of);
    let day = |item: &Item| item.published.map(|date| date.date_naive());
    let oldest = new.items.iter().map(day).min();
    for pairing in changed_ids(EntryOutline::all_of(new), EntryOutline::all_of(old), &texts) {
        let (item, earlier) = (&new.items[pairing.post], &old.items[pairing.record]);
        // Only their texts agree, and the older post may just have left the feed at its end.
        let has_left = oldest > Some(day(earlier));
        if has_left && item.title != earlier.title && page(item) != page(earlier) {
            continue;
        }
        let fault = id_changed(&quoted(&item.title), &earlier.id, &item.id);
        let fault = if new.can_keep(earlier) { fault } else { fault.with_help(NOT_FOR_ATOM) };
        faults.push(fault.at_line(item.line));
    }

    let old_by_id: HashMap<_, _> = old.items.iter().map(|item| (&item.id, item)).collect();
    let new_ids: HashSet<_> = new.items.iter().map(|item| &item.id).collect();
    let mut changes = Vec::new();
    for item in &new.items {
        match old_by_id.get(&item.id) {
            None => changes.push(Change { kind: ChangeKind::New, item }),
            Some(earlier) if earlier.updated != item.updated => {
                changes.push(Change { kind: ChangeKind::Updated, item })
            }
            Some(_) => {}
        }
    }
    let gone = old.items.iter().filter(|item| !new_ids.contains(&item.id));
    changes.extend(gone.map(|item| Change { kind: ChangeKind::Gone, item }));
    let have_entries = !old.items.is_empty() && !new.items.is_empty();
    if have_entries && !new_ids.iter().any(|id| old_by_id.contains_key(id)) {
        faults.push(no_shared_id());
    }
    Comparison { changes, faults }
}

fn no_shared_id() -> Diagnostic {
    let message =
        "this feed has none of the old one's ids, so subscribers will see every entry as new";
    Diagnostic::warning("no-shared-id", message)
        .with_help("if they are the same posts, run `atomgen adopt` on the old feed")
}

fn id_changed(what: &str, from: &str, to: &str) -> Diagnostic {
    let message = format!("the id of {what} has changed from {} to {}", quoted(from), quoted(to));
    Diagnostic::error("id-changed", message)
        .with_section("RFC 4287 §4.2.6")
        .with_help("run `atomgen adopt` on the old feed, and build again")
}
