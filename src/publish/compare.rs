//! What subscribers see when one feed replaces another.

use std::collections::{HashMap, HashSet};

use crate::diagnostic::{Diagnostic, quoted};
use crate::identity::{Item, Published};

/// `new`, `updated` or `gone`, and the entry.
pub(crate) type Change<'a> = (&'static str, &'a Item);

/// The changes, and an error at its line of `new` for each id that has changed.
pub(crate) fn compare<'a>(
    new: &'a Published,
    old: &'a Published,
) -> (Vec<Change<'a>>, Vec<Diagnostic>) {
    let changed = |what: &str, from: &str, to: &str, line| {
        let fault = Diagnostic::error(
            "id-changed",
            format!("the id of {what} has changed from {} to {}", quoted(from), quoted(to)),
        );
        fault
            .at_line(line)
            .with_section("RFC 4287 §4.2.6")
            .with_help("run `atomgen adopt` on the old feed, and build again")
    };
    let ids = old.id.as_deref().zip(new.id.as_deref()).filter(|(from, to)| from != to);
    let mut faults: Vec<_> =
        ids.map(|(from, to)| changed("the feed", from, to, new.id_line)).into_iter().collect();
    let by_id: HashMap<_, _> = old.items.iter().map(|item| (&item.id, item)).collect();
    let kept: HashSet<_> = new.items.iter().map(|item| &item.id).collect();
    // An entry that is still there under its id is no other entry's predecessor.
    let gone = || old.items.iter().filter(|item| !kept.contains(&item.id));
    let by_link: HashMap<_, _> =
        gone().filter_map(|item| Some((item.link.as_ref()?, item))).collect();
    let by_title: HashMap<_, _> =
        gone().filter_map(|item| Some(((&item.title, item.published?), item))).collect();
    let mut changes = Vec::new();
    for item in &new.items {
        match by_id.get(&item.id) {
            Some(earlier) => {
                changes.extend((earlier.updated != item.updated).then_some(("updated", item)))
            }
            None => {
                let earlier = item
                    .link
                    .as_ref()
                    .and_then(|link| by_link.get(link))
                    .or_else(|| by_title.get(&(&item.title, item.published?)));
                faults.extend(earlier.map(|earlier| {
                    changed(&quoted(&item.title), &earlier.id, &item.id, item.line)
                }));
                changes.push(("new", item));
            }
        }
    }
    changes.extend(gone().map(|item| ("gone", item)));
    (changes, faults)
}
