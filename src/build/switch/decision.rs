//! What the settings and the lock are to get, from one reading of the site.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use super::existing::Existing;
use super::find::FoundFeeds;
use super::old_feed::{OldFeed, WhyLeft};
use super::proposal::Proposal;
use super::selection::Selector;
use super::takeover::Takeover;
use super::{SiteReading, SwitchRequest};
use crate::build::output::Output;
use crate::build::previous::TrialEntries;
use crate::data::{Value, path};
use crate::diagnostic::{Diagnostic, Failure, quoted};
use crate::identity::{IdOwners, RecordedIds};
use crate::site::settings::{FurtherFeed, IdKey};

pub(super) struct Decision {
    /// The keys and values to add.
    pub settings: Value,
    /// The places of the feeds that are taken over, the main one first.
    pub taken: Vec<String>,
    /// Those of them that had been switched before.
    pub switched: HashSet<String>,
    pub passed_over: Vec<String>,
    pub left: Vec<(String, WhyLeft)>,
    /// The labels of the feeds of terms, by what those feeds select.
    pub labels: HashMap<String, String>,
    pub recorded_ids: RecordedIds,
}

impl Decision {
    /// `added` has the settings with which the site has been read.
    pub fn new(
        request: &SwitchRequest<'_>,
        SiteReading { site, catalog, diagnostics }: &SiteReading,
        found: &FoundFeeds,
        added: &Value,
    ) -> Result<Self, Failure> {
        let trial = TrialEntries::new(site, catalog)?;
        let owners = IdOwners::find_all(&found.feeds, &catalog.posts, &trial);
        let feeds = found.with_posts(&owners, &catalog.posts);
        let output = Output::new(site, request.options);
        let existing = Existing::new(&trial, &output, &feeds, found.saved > 0)?;
        let in_feeds = feeds.iter().filter(|old| old.is_wanted).flat_map(|old| &old.posts);
        let newest = in_feeds.map(|&post| catalog.posts[post].published).max();
        let configured_limit = site.generator.settings.text_at("limit");
        let wanted = feeds.iter().filter(|old| old.is_wanted);
        let selector = Selector {
            catalog,
            newest,
            are_feeds_current: found.saved == 0,
            configured_limit: configured_limit.and_then(|limit| limit.parse().ok()),
            longest: wanted.map(|old| old.posts.len()).max().unwrap_or(0),
        };
        let takeover =
            Takeover::new(&feeds, &found.announced, &existing, &trial.builder, &selector);
        if takeover.feeds().all(|old| old.matched.is_empty()) {
            // A post that cannot be read may be the cause.
            let errors = diagnostics.iter().filter(|one| one.is_error()).cloned();
            return Err(Vec::from_iter(errors.chain([nothing_taken(&takeover)])).into());
        }

        let mut proposal = Proposal::new(site, request, catalog, &takeover, &existing.main);
        for (key, value) in added.entries() {
            if proposal.values.get(key).is_none() {
                proposal.set(key, value.clone());
            }
        }
        // With this scheme, a post that is older than the feeds has its former id too.
        let has_links_for_ids = |old: &OldFeed<'_>| {
            old.matched.iter().all(|&(item, post)| item.id == catalog.posts[post].link.as_str())
        };
        let is_first_use = !existing.is_main_in_use && !request.layers.file.exists();
        if is_first_use && takeover.feeds().all(has_links_for_ids) {
            proposal.set("id_scheme", Value::string("url"));
        }
        let is_ignored = |key: &IdKey| {
            let mut adopted = takeover.feeds().filter(|old| !existing.switched.contains(old.place));
            site.settings.ignored_id_keys.contains(key)
                || adopted.any(|old| old.is_contradicted_by(*key, &catalog.posts))
        };
        let ignored: Vec<_> = IdKey::ALL.into_iter().filter(is_ignored).collect();
        if ignored.len() > site.settings.ignored_id_keys.len() {
            let names = ignored.iter().map(|key| Value::string(key.name()));
            proposal.set("ignored_id_keys", Value::list(names));
        }
        let mut labels = HashMap::new();
        for ((set, _), key) in takeover.sets.iter().zip(&proposal.set_names) {
            let selection = |name| format!("{}{key}:{name}", FurtherFeed::NAMED);
            labels.extend(set.labels().map(|(name, label)| (selection(name), label)));
        }
        let keeps_main = existing.is_main_in_use && takeover.main.is_none();
        Ok(Self {
            settings: proposal.values,
            taken: takeover.feeds().map(|old| old.place.to_owned()).collect(),
            left: takeover.left.iter().map(|(old, why)| (old.place.to_owned(), *why)).collect(),
            passed_over: takeover.left_out_of_main().into_iter().collect(),
            switched: existing.switched,
            labels,
            recorded_ids: if keeps_main { RecordedIds::Keep } else { RecordedIds::Replace },
        })
    }
}

/// The error speaks of the feed that came closest to being taken over.
fn nothing_taken(takeover: &Takeover<'_>) -> Diagnostic {
    let left = takeover.left.iter();
    let closest =
        left.max_by_key(|(old, why)| (*why, Reverse(path::depth(old.place)), old.feed.items.len()));
    let (message, help) = match closest {
        Some((_, WhyLeft::Empty)) => (
            "this feed has no entries, so there are no ids to keep".into(),
            "run `atomgen init` without `--switch`, and make this file the `output`",
        ),
        Some((old, WhyLeft::NoPosts)) => {
            let first =
                old.feed.items.first().map(|item| item.link.as_ref().unwrap_or(&item.title));
            let example =
                first.map(|name| format!(", such as {},", quoted(name))).unwrap_or_default();
            (
                format!("the entries of this feed{example} match none of the site's posts"),
                "if atomgen has replaced the site's other feeds, run the generator again; \
                 otherwise see which files are posts with `atomgen list`",
            )
        }
        Some((_, why)) => (
            format!("this feed cannot be taken over, since {}", why.explanation()),
            "mend that and run this again, or write the settings yourself and run `atomgen adopt`",
        ),
        None => ("no entry of the site's feeds matches a post".into(), "run `atomgen list`"),
    };
    let fault = Diagnostic::error("cannot-switch", message).with_help(help);
    match closest {
        Some((old, _)) => fault.in_file(&old.feed.file),
        None => fault,
    }
}
