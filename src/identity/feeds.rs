//! A feed's id: the `id` setting, else the lock's, else a previous feed's, else a minted one.

use std::collections::HashMap;

use uuid::Uuid;

use super::lock::{FeedRecord, MAIN_FEED};
use super::{IdRegistry, LockUse, not_locked};
use crate::atom::{Id, Iri};
use crate::diagnostic::{Diagnostic, quoted};
use crate::site::settings::{self, FurtherFeed, Grouping, IdScheme};

impl IdRegistry<'_> {
    /// The id of the main feed, or of a further one given what it selects and its file.
    pub fn feed(
        &mut self,
        address: &Iri,
        further: Option<(&str, &str)>,
        previous: Option<Id>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Id, Diagnostic> {
        let (selection, file) = further.unzip();
        let key = self.feed_key(selection.unwrap_or(MAIN_FEED));
        let recorded: Option<Id> = match self.lock.feeds.get(&key) {
            Some(record) => Some(record.id.parse()?),
            None => None,
        };
        let configured = if further.is_none() { self.site.settings.id.clone() } else { None };
        let id = if let Some(configured) = configured {
            if recorded.as_ref() != Some(&configured) {
                self.report_new_setting(&configured, recorded.as_ref(), diagnostics);
            }
            configured
        } else if let Some(recorded) = recorded {
            recorded
        } else {
            let new = match previous {
                Some(previous) => previous,
                None => self.mint.feed(address, selection)?,
            };
            if self.usage == LockUse::Require {
                let feed = format!("the feed {}", quoted(&key));
                diagnostics.push(not_locked(&feed, &new).in_file(&self.path));
            }
            new
        };
        self.record_feed(key, &id, file.unwrap_or_default());
        Ok(id)
    }

    /// Whether the lock had the feed or the set of feeds with this key before this run.
    pub fn had_feeds_of(&self, key: &str) -> bool {
        self.earlier_feeds.contains(&self.feed_key(key))
    }

    /// The main feed's place in the published site, if a switch has put it there.
    pub fn switched_main_feed(&self) -> Option<&str> {
        let main = self.lock.feeds.get(&self.feed_key(MAIN_FEED))?;
        (!main.file.is_empty()).then_some(&main.file)
    }

    /// Records where a switch has put the main feed, which has an id.
    pub fn place_main_feed(&mut self, place: &str) {
        let key = self.feed_key(MAIN_FEED);
        self.lock.feeds.entry(key).and_modify(|main| main.file = place.to_owned());
    }

    /// Records how the title of a feed that has an id spells its term.
    pub fn label_feed(&mut self, selection: &str, label: &str) {
        let key = self.feed_key(selection);
        if let Some(record) = self.lock.feeds.get_mut(&key) {
            self.is_changed |= record.label != label;
            label.clone_into(&mut record.label);
        }
    }

    /// Whether the lock has this id for any feed.
    pub fn has_feed_id(&self, id: &Id) -> bool {
        self.lock.feeds.values().any(|record| record.id == id.as_str())
    }

    /// Whether the main feed may take the id of a feed that need not be its predecessor. It may not
    /// if the id is a further feed's. Nor may it if it has adopted another, unless
    /// `is_likely_main`.
    pub fn may_adopt_as_main(&self, id: &Id, is_likely_main: bool) -> bool {
        let settings = &self.site.settings;
        let is_minted = |recorded: &str| {
            let uuid = recorded.strip_prefix("urn:uuid:").and_then(|uuid| uuid.parse().ok());
            uuid.as_ref().and_then(Uuid::get_version) == Some(uuid::Version::Sha1)
                || (settings.id_scheme == IdScheme::Url
                    && recorded.starts_with(settings.base_url.as_str()))
        };
        match self.lock.feeds.get(&self.feed_key(MAIN_FEED)) {
            Some(main) if main.id == id.as_str() => true,
            main => {
                !self.has_feed_id(id)
                    && (is_likely_main || main.is_none_or(|main| is_minted(&main.id)))
            }
        }
    }

    /// Records the id for the main feed, or for the further one that selects this.
    pub fn adopt_feed(&mut self, selection: Option<&str>, file: &str, id: &Id) {
        let key = self.feed_key(selection.unwrap_or(MAIN_FEED));
        self.record_feed(key, id, if selection.is_some() { file } else { "" });
    }

    /// The records of the further feeds of these settings, by what they select.
    pub fn further_feeds(&self) -> HashMap<String, FeedRecord> {
        let own_prefix = self.feed_key("");
        let mut files = HashMap::new();
        for record in self.lock.feeds.values() {
            let Some(selection) = record.feed.strip_prefix(&own_prefix) else { continue };
            let name = selection.split_once(':').map_or(selection, |(name, _)| name);
            let is_shorthand = Grouping::ALL.iter().any(|(_, grouping)| grouping.name() == name);
            if is_shorthand || name.starts_with(FurtherFeed::NAMED) {
                files.insert(selection.to_owned(), record.clone());
            }
        }
        files
    }

    /// Settings files in one folder share a lock, so the others' feeds carry their file's name.
    fn feed_key(&self, feed: &str) -> String {
        let name = self.site.settings.layers.file.file_name().unwrap_or_default().to_string_lossy();
        if name == settings::FILE_NAME { feed.to_owned() } else { format!("{name}/{feed}") }
    }

    fn record_feed(&mut self, key: String, id: &Id, file: &str) {
        let mut record = self.lock.feeds.get(&key).cloned().unwrap_or_default();
        (record.feed, record.id) = (key.clone(), id.to_string());
        if !file.is_empty() {
            record.file = file.to_owned();
        }
        self.is_changed |= self.lock.feeds.get(&key) != Some(&record);
        self.lock.feeds.insert(key, record);
    }

    /// For an `id` setting that the lock does not have yet.
    fn report_new_setting(&self, id: &Id, old: Option<&Id>, diagnostics: &mut Vec<Diagnostic>) {
        let layers = &self.site.settings.layers;
        let line = layers.configured("id").map_or(0, |value| value.line);
        let remarks = [old.map(overridden), id.abnormality(), id.scheme_fault()];
        for remark in remarks.into_iter().flatten() {
            diagnostics.push(remark.in_file(&layers.file).at_line(line));
        }
    }
}

fn overridden(old: &Id) -> Diagnostic {
    let message = format!("this id replaces the feed's recorded {}", quoted(old.as_str()));
    Diagnostic::warning("id-overridden", message).with_help("remove it if that is not meant")
}
