//! What a build is asked.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;

use crate::atom::Date;
use crate::data::Value;
use crate::diagnostic::{Diagnostic, Failure};
use crate::generators::PRESETS;
use crate::identity::LockUse;
use crate::site::settings::Overrides;
use crate::site::{Folder, PublishRules, Site};

/// The arguments of [`build`](crate::build()). Each is the flag of the same name.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct BuildOptions {
    /// The site's folder.
    pub site: PathBuf,
    /// Where to write the feed, relative to the working directory. `-` is standard output.
    pub output: Option<PathBuf>,
    /// The settings file, if it is not `atomgen.toml` in the site.
    pub config: Option<PathBuf>,
    /// The site's generator.
    pub preset: Option<String>,
    /// The address that the site is served from.
    pub base_url: Option<String>,
    /// The feed's title.
    pub title: Option<String>,
    /// The feed's author.
    pub author: Option<String>,
    /// The main feed's format: `atom`, `rss` or `json`.
    pub format: Option<String>,
    /// How many entries a feed holds. `usize::MAX` is all.
    pub limit: Option<usize>,
    /// Include drafts.
    pub drafts: bool,
    /// Include posts that are dated in the future.
    pub future: bool,
    /// The time that decides which posts are in the future, if not the clock's.
    pub now: Option<Date>,
    /// Fail on a warning.
    pub strict: bool,
    /// Skip broken posts, with a warning.
    pub keep_going: bool,
    /// Write nothing.
    pub dry_run: bool,
    /// Fail if an id is not in the lock, and leave the lock as it is.
    pub locked: bool,
    /// Neither read nor write the lock.
    pub no_lock: bool,
    /// Let a feed that had entries become empty.
    pub allow_empty: bool,
    /// The built site, in which every entry's link must have a page.
    pub check_links: Option<PathBuf>,
    /// The built site, from which to take links and bodies.
    pub built: Option<PathBuf>,
    /// Feeds that are already published. A post that the lock does not know keeps the id that it
    /// has there. `-` is standard input.
    pub previous: Vec<PathBuf>,
    /// Whether to find out which entries are new, which takes reading the previous feed.
    pub(crate) lists_news: bool,
    pub(crate) progress: Arc<Progress>,
}

/// How many posts have been rendered, and of how many. Both are 0 while the site is read.
#[derive(Debug, Default)]
pub(crate) struct Progress {
    pub done: AtomicUsize,
    pub total: AtomicUsize,
}

impl BuildOptions {
    /// The options of `atomgen build SITE`.
    pub fn new(site: impl Into<PathBuf>) -> Self {
        Self { site: site.into(), ..Self::default() }
    }

    pub(crate) fn open_site(&self, diagnostics: &mut Vec<Diagnostic>) -> Result<Site, Failure> {
        self.site_in(Folder::open(&self.site)?, diagnostics)
    }

    pub(super) fn site_in(
        &self,
        folder: Folder,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Site, Failure> {
        Site::open(folder, &self.overrides(), &PRESETS, diagnostics)
    }

    pub(crate) fn overrides(&self) -> Overrides {
        let limit = self.limit.map(|limit| limit.to_string());
        let flags = [
            ("preset", &self.preset),
            ("base_url", &self.base_url),
            ("title", &self.title),
            ("author", &self.author),
            ("limit", &limit),
            ("format", &self.format),
        ];
        let mut values = Value::default();
        for (key, flag) in flags {
            if let Some(text) = flag {
                values.set(key, Value::string(text));
            }
        }
        let (config, built) = (self.config.clone(), self.built.clone());
        Overrides { config, built, values, added: None }
    }

    pub(crate) fn publish_rules(&self) -> PublishRules {
        let now = self.now.unwrap_or_else(|| chrono::Utc::now().fixed_offset());
        PublishRules { now, drafts: self.drafts, future: self.future }
    }

    pub(super) fn lock_use(&self) -> LockUse {
        if self.no_lock {
            LockUse::Ignore
        } else if self.locked {
            LockUse::Require
        } else {
            LockUse::Consult
        }
    }
}
