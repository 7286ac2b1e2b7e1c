//! A site's folder as settings and posts.
//!
//! 1. [`Site::open`] reads atomgen.toml and the generator's own config (`settings`, `generator`).
//! 2. [`Site::scan`] finds the files (`walk`) and reads each into a [`Post`] (`reading`).
//! 3. [`Site::body`] gives a body when a feed needs it. Unless all are needed, none is kept.

mod body;
pub(crate) mod built;
mod catalog;
mod checkout;
mod claims;
mod context;
mod dates;
mod folder;
mod generator;
mod git;
mod guess;
mod header;
mod own_ids;
mod page;
mod permalink;
mod post;
mod reading;
mod reason;
mod scan;
pub(crate) mod settings;
mod shared_date;
mod source_format;
mod title;
mod undated;
mod walk;
mod withheld;

use std::path::PathBuf;

use built::BuiltSite;
pub(crate) use catalog::{Catalog, SkippedFile};
pub(crate) use checkout::Checkout;
pub(crate) use claims::SourceClaims;
pub(crate) use context::PostContext;
pub(crate) use dates::PublishRules;
pub(crate) use folder::{Folder, MemoryFiles};
pub(crate) use generator::{
    GeneratorRules, GeneratorSetup, MarkdownFlavor, MarkdownParser, Preset,
};
pub(crate) use guess::{drop_guesses, guess};
pub(crate) use page::Page;
pub(crate) use post::{Language, MissingDate, Post, PostPage, SourceText, theme_tables};
pub(crate) use reason::Reason;
pub(crate) use scan::ScanScope;
use settings::{Layers, Overrides, Settings};
pub(crate) use source_format::SourceFormat;
pub(crate) use withheld::{HidingDefaults, UNLISTED};

use crate::atom::Iri;
use crate::data::path;
use crate::diagnostic::{Diagnostic, Failure};

pub(crate) struct Site {
    pub folder: Folder,
    pub generator: GeneratorSetup,
    pub settings: Settings,
    /// With `--built`.
    pub built: Option<BuiltSite>,
    learned: undated::LearnedDates,
}

impl Site {
    /// On failure the warnings so far move into the error.
    pub fn open(
        folder: Folder,
        overrides: &Overrides,
        presets: &[Preset],
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Self, Failure> {
        let site = Self::read(folder, overrides, presets, diagnostics);
        site.ok_or_else(|| std::mem::take(diagnostics).into())
    }

    /// The files that have been read so far: the site's, and then the built site's.
    pub fn inputs(&self) -> Vec<PathBuf> {
        let mut inputs = self.folder.inputs();
        inputs.extend(self.built.iter().flat_map(|built| built.folder.inputs()));
        inputs
    }

    /// The file that a message about a post names: its source, or else its page.
    pub fn file_of(&self, post: &Post) -> PathBuf {
        let built = self.built.as_ref().filter(|_| !post.has_source());
        built.map_or(&self.folder, |built| &built.folder).path(&post.path)
    }

    /// The address of a file that is published as it is, by its path from the site's root.
    pub fn static_file(&self, typed: &str) -> Option<Iri> {
        let mut files = self.generator.statics.iter().filter_map(|root| path::follow(root, typed));
        files.any(|file| self.folder.is_file(&file)).then(|| self.url(typed))
    }

    fn read(
        folder: Folder,
        overrides: &Overrides,
        presets: &[Preset],
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let (mut layers, mut generator) = Layers::read(&folder, overrides, presets, diagnostics)?;
        let built = layers.built_folder(&folder).map(|path| BuiltSite::open(&path));
        if built.is_some() {
            drop_guesses(diagnostics);
        }
        let built = built.transpose().map_err(|fault| diagnostics.push(fault)).ok()?;
        if let Some(built) = &built {
            layers.add_built(built, &folder, diagnostics);
            // Whatever built the site, the front matter was written for it.
            generator.is_plain = false;
            generator.outputs.extend(folder.name_of(&built.folder));
        }
        let settings = Settings::resolve(layers, &folder, &generator, diagnostics)?;
        let mut site = Self { folder, generator, settings, built, learned: Default::default() };
        site.generator.markdown.is_vault |= site.has_vault();
        site.settle_guesses(diagnostics);
        Some(site)
    }

    /// Obsidian keeps its settings in the vault, which may be the site or a folder inside it.
    fn has_vault(&self) -> bool {
        let folders = self.post_folders().iter().map(String::as_str);
        let mut places = folders.flat_map(|folder| [folder, path::parent(folder)]).chain([""]);
        places.any(|place| self.folder.is_dir(&path::join(place, ".obsidian")))
    }
}
