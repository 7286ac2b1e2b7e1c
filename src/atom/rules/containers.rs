//! Which children a feed, entry, source or person must and may have.

use std::collections::HashMap;

use super::Findings;
use crate::atom::xml::{Element, ns};
use crate::atom::{Scope, read_date, relation};
use crate::diagnostic::{Diagnostic, quoted};

/// The Atom children of a container.
pub(super) struct Children {
    pub section: &'static str,
    pub one: &'static [&'static str],
    pub optional: &'static [&'static str],
    pub any: &'static [&'static str],
}

const REPEATABLE: &[&str] = &["author", "category", "contributor", "link"];

const FEED: Children = Children {
    section: "RFC 4287 §4.1.1",
    one: &["id", "title", "updated"],
    optional: &["generator", "icon", "logo", "rights", "subtitle"],
    any: REPEATABLE,
};

const ENTRY: Children = Children {
    section: "RFC 4287 §4.1.2",
    one: FEED.one,
    optional: &["content", "published", "rights", "source", "summary"],
    any: REPEATABLE,
};

const SOURCE: Children = Children {
    section: "RFC 4287 §4.2.11",
    one: &[],
    optional: &["generator", "icon", "id", "logo", "rights", "subtitle", "title", "updated"],
    any: REPEATABLE,
};

/// Checks a whole document that is in memory.
pub(crate) fn check_root(root: &Element) -> Vec<Diagnostic> {
    if root.is_atom("entry") {
        let mut found = check_entry(root, &Scope::default());
        if !names_author(root) {
            found.push(root.locate(no_author("RFC 4287 §4.1.2")));
        }
        return found;
    }
    let mut rules = FeedRules::new(root);
    let mut found: Vec<_> = root.elements().flat_map(|child| rules.child(child)).collect();
    found.extend(rules.finish(root));
    found
}

/// The rules that an entry can break by itself. `outer` is its feed's scope.
pub(crate) fn check_entry(entry: &Element, outer: &Scope) -> Vec<Diagnostic> {
    let mut found = Findings::default();
    found.container(entry, &ENTRY, &outer.enter(entry));
    match entry.first("content") {
        None if !entry.all("link").any(|link| relation(link) == "alternate") => {
            let message = "the entry has neither `content` nor an `alternate` link".into();
            found.must(entry, ENTRY.section, "missing-content", message, "add one of them");
        }
        Some(content)
            if super::content::needs_summary(content) && entry.first("summary").is_none() =>
        {
            let message = "an entry whose content is Base64 or has a `src` needs a summary".into();
            found.must(entry, ENTRY.section, "missing-summary", message, "add a `summary`");
        }
        None if entry.first("summary").is_none() => {
            let message = "the entry has neither `content` nor `summary`".into();
            found.should(entry, "RFC 4287 §4.1.1.1", "no-text", message, "add a `summary`");
        }
        _ => {}
    }
    found.0
}

fn names_author(entry: &Element) -> bool {
    entry.first("author").or_else(|| entry.first("source")?.first("author")).is_some()
}

fn no_author(section: &'static str) -> Diagnostic {
    Diagnostic::error("missing-author", "the entry has no author, and inherits none")
        .with_section(section)
        .with_help("add an `author` to the entry or to its feed")
}

/// The rules that span a feed. Give it each child in turn, then the feed.
pub(crate) struct FeedRules {
    scope: Scope,
    /// Faults that stand only if the feed turns out to have no author.
    authorless: Vec<Diagnostic>,
    /// How many entries there are of each id, source and instant.
    versions: HashMap<(String, Option<String>, Option<i64>), usize>,
    entries: usize,
}

impl FeedRules {
    pub fn new(feed: &Element) -> Self {
        Self {
            scope: Scope::default().enter(feed),
            authorless: Vec::new(),
            versions: HashMap::new(),
            entries: 0,
        }
    }

    pub fn child(&mut self, child: &Element) -> Vec<Diagnostic> {
        let mut found = Findings::default();
        if child.is_atom("entry") {
            found.0 = check_entry(child, &self.scope);
            self.remember(child, &mut found);
        } else if self.entries > 0 && child.namespace() != ns::SIGNATURE {
            let message = format!("`{}` stands after an entry", child.local_name());
            found.must(
                child,
                FEED.section,
                "misplaced-metadata",
                message,
                "move it before the first entry",
            );
        }
        found.0
    }

    fn remember(&mut self, entry: &Element, found: &mut Findings) {
        self.entries += 1;
        if !names_author(entry) {
            self.authorless.push(entry.locate(no_author(FEED.section)));
        }
        let Some(id) = entry.first("id") else { return };
        let source = entry.first("source").and_then(|source| source.first("id")).map(Element::text);
        let instant =
            self.scope.read(entry, "updated", read_date).map(|date| date.timestamp_micros());
        let count = self.versions.entry((id.text(), source, instant)).or_default();
        *count += 1;
        if *count == 2 {
            let message = format!(
                "an earlier entry has the same id, {}, and the same `updated`",
                quoted(&id.text())
            );
            found.should(
                id,
                FEED.section,
                "duplicate-id",
                message,
                "give each entry an id of its own, or each revision a later `updated`",
            );
        }
    }

    /// `feed` holds all the children other than entries, which it may lack.
    pub fn finish(self, feed: &Element) -> Vec<Diagnostic> {
        let mut found = Findings::default();
        found.container(feed, &FEED, &self.scope);
        if feed.first("author").is_none() {
            found.0.extend(self.authorless);
        }
        if !feed.all("link").any(|link| relation(link) == "self") {
            let help = "add `<link rel=\"self\" href=\"…\"/>` with the feed's own address";
            found.should(
                feed,
                FEED.section,
                "missing-self",
                "the feed has no `self` link".into(),
                help,
            );
        }
        // Two may be one entry published twice. More, and nothing else, is an id that never varies.
        if self.entries > 2
            && self.versions.len() == 1
            && self.versions.values().sum::<usize>() == self.entries
        {
            let message = format!(
                "all {} entries have one id and one `updated`, so readers will show only one",
                self.entries
            );
            found.must(
                feed,
                "RFC 4287 §4.2.6",
                "id-not-unique",
                message,
                "give each entry an id of its own",
            );
        }
        found.0
    }
}

impl Findings {
    pub(super) fn container(&mut self, parent: &Element, children: &Children, scope: &Scope) {
        let Children { section, one, optional, any } = *children;
        let container = parent.local_name();
        self.attributes(parent, &[]);
        if parent.has_own_text() {
            self.must(
                parent,
                section,
                "unexpected-text",
                format!("`{container}` holds text outside any element"),
                "remove the text",
            );
        }
        let mut seen = Vec::new();
        for child in parent.elements().filter(|child| child.namespace() == ns::ATOM) {
            let name = child.local_name();
            if one.contains(&name) || optional.contains(&name) {
                if seen.contains(&name) {
                    self.must(
                        child,
                        section,
                        "duplicate-element",
                        format!("`{container}` has more than one `{name}`"),
                        "keep one",
                    );
                } else {
                    seen.push(name);
                }
            } else if (container, name) == ("feed", "entry") {
                continue;
            } else if !any.contains(&name) {
                let message = format!("Atom defines no {} inside `{container}`", quoted(name));
                self.must(
                    child,
                    section,
                    "unexpected-element",
                    message,
                    "remove it, or give it a namespace of its own",
                );
                continue;
            }
            self.element(child, scope);
        }
        for name in one.iter().filter(|name| !seen.contains(name)) {
            self.must(
                parent,
                section,
                "missing-element",
                format!("`{container}` has no `{name}`"),
                "add one",
            );
        }
        self.link_set(parent, section, scope);
    }

    pub(super) fn source(&mut self, source: &Element, outer: &Scope) {
        self.container(source, &SOURCE, &outer.enter(source));
        for name in FEED.one.iter().filter(|name| source.first(name).is_none()) {
            self.should(
                source,
                SOURCE.section,
                "incomplete-source",
                format!("`source` has no `{name}`"),
                "copy it from the source feed",
            );
        }
    }
}
