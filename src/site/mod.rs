//! A site's folder as settings and posts.
//!
//! 1. [`Site::open`] reads atomgen.toml and the generator's own config (`settings`, `presets`).
//! 2. [`Site::scan`] finds the Markdown files (`walk`) and reads their front matter (`post`).
//! 3. [`Site::body`] gives a body when a feed needs it. Unless all are needed, none stays in memory.

mod catalog;
pub(crate) mod data;
pub(crate) mod date;
pub(crate) mod encoding;
mod folder;
pub(crate) mod front_matter;
mod git;
mod heading;
mod literals;
pub(crate) mod path;
pub(crate) mod pattern;
mod permalink;
mod pod;
mod post;
pub(crate) mod presets;
mod reason;
pub(crate) mod settings;
pub(crate) mod slug;
mod walk;

use std::path::Path;

pub(crate) use catalog::{Catalog, Moment, Reach};
pub(crate) use folder::Folder;
pub(crate) use post::{Body, Post};
use presets::Generator;
pub(crate) use reason::Reason;
use settings::{Layers, Overrides, Settings};

use crate::diagnostic::{Diagnostic, Failure};

pub(crate) struct Site {
    pub folder: Folder,
    pub generator: Generator,
    pub settings: Settings,
}

impl Site {
    /// On failure the warnings so far move into the error.
    pub fn open(
        path: &Path,
        overrides: &Overrides,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Self, Failure> {
        let folder = Folder::open(path)?;
        let opened =
            Layers::read(&folder, overrides, diagnostics).and_then(|(layers, generator)| {
                let settings = Settings::resolve(layers, &folder, &generator, diagnostics)?;
                Some(Self { folder, generator, settings })
            });
        opened.ok_or_else(|| std::mem::take(diagnostics).into())
    }
}
