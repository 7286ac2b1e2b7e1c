//! `init --switch`: the settings and the lock with which a build replaces the generator's feeds,
//! and subscribers notice nothing.
//!
//! 1. `find` names the old feeds, and the matcher gives each entry its post (`old_feed`). Where a
//!    feed has pages that are not taken for posts, `widen` makes them posts.
//! 2. `takeover` decides what each feed becomes, beside the `existing` ones. `term_feeds` knows
//!    those of tags, and `selection` finds the choice of posts that each has made.
//! 3. `proposal` says that in settings (`patterns`), and `decision` puts steps 2 and 3 together.
//! 4. `adoption` reads the site again with those settings, and adopts the ids. `outlook` holds each
//!    planned feed against the old one, so what is reported is what a build will do.
//!    `warnings` has what the owner should look at before publishing.

mod adoption;
mod decision;
mod existing;
mod find;
mod old_feed;
mod outlook;
mod patterns;
mod proposal;
mod selection;
mod takeover;
mod term_feeds;
mod warnings;
mod widen;

use std::path::PathBuf;

use decision::Decision;
use find::FoundFeeds;
pub(crate) use find::feed_files;
pub(crate) use old_feed::WhyLeft;
pub(crate) use outlook::{ChangedEntry, Outlook};

use super::{BuildOptions, all_posts};
use crate::data::Value;
use crate::diagnostic::{Diagnostic, Failure};
use crate::formats::published::Published;
use crate::generators::PRESETS;
use crate::site::settings::{Layers, Overrides};
use crate::site::{Catalog, Folder, PublishRules, ScanScope, Site};

/// What a switch is to write and to say.
pub(crate) struct Switch {
    /// The keys and values to add to the settings.
    pub settings: Value,
    pub lock_file: PathBuf,
    pub lock: String,
    /// For each feed that is replaced, the main one first.
    pub outlooks: Vec<Outlook>,
    /// The files and folders that the old feed has passed over, and the new one leaves out too.
    pub passed_over: Vec<String>,
    /// The places of the feeds that stay the generator's.
    pub left: Vec<(String, WhyLeft)>,
    /// How many feeds had been switched before, and keep the lock's ids.
    pub switched_before: usize,
    pub warnings: Vec<Diagnostic>,
}

pub(crate) struct SwitchRequest<'a> {
    pub options: &'a BuildOptions,
    /// The site's settings as they are, with what its built site says.
    pub layers: &'a Layers,
    /// The path from the site's folder to the one whose files are published.
    pub root: &'a str,
}

/// The site and all of its posts, as some settings give them.
struct SiteReading {
    site: Site,
    catalog: Catalog,
    diagnostics: Vec<Diagnostic>,
}

impl SwitchRequest<'_> {
    /// Takes over the built site's feeds, unless some are `saved`. It writes nothing.
    pub fn run(&self, saved: Vec<Published>) -> Result<Switch, Failure> {
        let mut added = Value::map([]);
        // A site without a generator cannot be read without a title.
        if let Some(first) = saved.first().filter(|_| self.layers.find(&["title"]).is_none()) {
            added.set("title", Value::string(&first.head.title));
        }
        let mut reading = self.read(&added)?;
        let found = FoundFeeds::new(&reading.site, saved)?;
        // The pages and the feed may agree that the config's address is not the site's.
        if reading.diagnostics.iter().any(|one| one.code() == "wrong-folder")
            && !self.layers.is_own("base_url")
            && let Some(base_url) = found.other_base_url(&reading.site)
        {
            added.set("base_url", Value::string(base_url));
            reading = self.read(&added)?;
        }
        if self.widen(&reading, &found, &mut added)? {
            reading = self.read(&added)?;
        }
        let decision = Decision::new(self, &reading, &found, &added)?;
        drop(reading);
        self.adopt(&found, decision)
    }

    fn read(&self, added: &Value) -> Result<SiteReading, Failure> {
        let overrides = Overrides { added: Some(added.clone()), ..self.options.overrides() };
        let mut diagnostics = Vec::new();
        let folder = Folder::open(&self.options.site)?;
        let site = Site::open(folder, &overrides, &PRESETS, &mut diagnostics)?;
        // The old generator may have published a post before its date.
        let rules = PublishRules { future: true, ..self.options.publish_rules() };
        let catalog = all_posts(&site, &rules, ScanScope::Posts, &mut diagnostics)?;
        Ok(SiteReading { site, catalog, diagnostics })
    }
}
