//! Ids: the front matter's, else the lock's, else a previous feed's, else a minted one.
//!
//! 1. `lock` reads the records of earlier builds.
//! 2. `recognise` finds each post's record, through renames and edits.
//! 3. `previous` does the same with the entries of the feeds that `--previous` names.
//! 4. `mint` makes an id for each post that has none, and `guids` keeps what RSS has in its place.
//! 5. `update` brings the records up to date.
//!
//! `posts` takes a site's posts through steps 2 to 5, `feeds` gives the feeds their ids, and
//! `adopt` replaces recorded ids with those of a feed that is already published.
//!
//! There is one matcher, `matching`. It takes a `description` of each post and record, with a
//! `sketch` of its text. `search` names the pairs that are worth a look, `evidence` weighs one, and
//! `shared` and `stock` say what does not count.
//! `entries` puts feeds into those terms, with their links as
//! `pages`, and `owners` does that for all of a site's feeds at once (`entry_groups`).

mod adopt;
mod description;
mod entries;
mod entry_groups;
mod evidence;
mod feeds;
mod guids;
pub(crate) mod lock;
mod matching;
mod mint;
mod owners;
mod pages;
mod posts;
mod previous;
mod recognise;
mod search;
mod shared;
mod sketch;
mod stock;
mod update;

use std::collections::HashSet;
use std::path::{Path, PathBuf};

pub(crate) use adopt::RecordedIds;
pub(crate) use entries::{EntryOutline, TextSources, changed_ids};
use lock::Lock;
use mint::Mint;
pub(crate) use mint::from_name;
pub(crate) use owners::{EntryTexts, IdOwners};
pub(crate) use pages::page_of;

use crate::atom::Id;
use crate::data::path::composed;
use crate::diagnostic::{Diagnostic, quoted};
use crate::files;
use crate::formats::published::Published;
use crate::site::{Post, Site};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum LockUse {
    Ignore,
    Consult,
    /// Every id must be in it already.
    Require,
}

/// The ids of one run, and the lock as it should be afterwards.
pub(crate) struct IdRegistry<'a> {
    site: &'a Site,
    mint: Mint,
    usage: LockUse,
    path: PathBuf,
    lock: Lock,
    /// The keys of the feeds that the lock had before this run, without their terms.
    earlier_feeds: HashSet<String>,
    pub previous: &'a [Published],
    /// Whether `lock` differs from the file.
    is_changed: bool,
    /// One for each post of the catalog.
    pub ids: Vec<Id>,
    /// What RSS and JSON Feed have in place of each, if anything.
    pub guids: Vec<Option<String>>,
    /// Whether the lock lacked each of the ids.
    pub is_new: Vec<bool>,
}

impl<'a> IdRegistry<'a> {
    pub fn open(site: &'a Site, usage: LockUse) -> Result<Self, Diagnostic> {
        let path = site.settings.layers.file.with_file_name(lock::FILE_NAME);
        let lock = if usage == LockUse::Ignore { None } else { read_lock(site, &path)? };
        let without_term = |key: &String| key.split(':').next().unwrap_or_default().to_owned();
        Ok(Self {
            site,
            mint: Mint::new(&site.settings)?,
            usage,
            path,
            is_changed: lock.is_none(),
            earlier_feeds: lock
                .iter()
                .flat_map(|lock| lock.feeds.keys())
                .map(without_term)
                .collect(),
            lock: lock.unwrap_or_default(),
            previous: &[],
            ids: Vec::new(),
            guids: Vec::new(),
            is_new: Vec::new(),
        })
    }

    pub fn with_previous(self, previous: &'a [Published]) -> Self {
        Self { previous, ..self }
    }

    /// A test of whether a post is likely to get a new record in the lock.
    pub fn would_record(&self) -> impl Fn(&Post) -> bool {
        let live = self.lock.posts.iter().filter(|record| !record.gone);
        let paths: HashSet<_> = live.map(|record| record.path.as_str()).collect();
        move |post| self.usage != LockUse::Ignore && !paths.contains(composed(&post.path).as_str())
    }

    /// Takes back the new records of posts that are not published after all.
    pub fn forget(&mut self, posts: impl Iterator<Item = usize>) {
        let ids: HashSet<_> =
            posts.filter(|&post| self.is_new[post]).map(|post| self.ids[post].as_str()).collect();
        self.lock.posts.retain(|record| !ids.contains(record.id.as_str()));
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn lock_text(&self) -> String {
        self.lock.to_text()
    }

    /// Writes the lock if it has changed, and says whether it did.
    pub fn save(&self) -> std::io::Result<bool> {
        files::sweep(files::folder_of(&self.path));
        if self.is_changed {
            files::replace(&self.path, &[self.lock.to_text().as_bytes()], true)
        } else {
            Ok(false)
        }
    }
}

/// None if the site has no lock yet.
fn read_lock(site: &Site, path: &Path) -> Result<Option<Lock>, Diagnostic> {
    if let Some(files) = site.folder.memory() {
        let lock = files.get(lock::FILE_NAME).map(|bytes| Lock::from_bytes(bytes));
        return lock.transpose().map_err(|fault| fault.in_file(path));
    }
    if path.is_symlink() {
        site.folder.confine(path)?;
    }
    Lock::read(path)
}

fn not_locked(what: &str, id: &Id) -> Diagnostic {
    let message =
        format!("{what} would get the new id {}, which `--locked` forbids", quoted(id.as_str()));
    Diagnostic::error("not-locked", message)
        .with_help("build once without `--locked`, and commit atomgen.lock")
}
