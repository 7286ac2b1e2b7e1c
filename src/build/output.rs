//! Where a build's documents go.

use std::path::{Path, PathBuf};

use super::BuildOptions;
use crate::atom::Iri;
use crate::entries::head;
use crate::files;
use crate::site::Site;

/// The name of atomgen's own stylesheet, beside the main feed.
pub(super) const STYLESHEET: &str = "feed.css";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Destination {
    Files,
    /// Only the main feed is written.
    StandardOutput,
    Memory,
}

pub(super) struct Output {
    pub destination: Destination,
    /// The main feed's file, or `-`.
    pub path: PathBuf,
    /// The name under which the main feed is served.
    pub name: String,
}

impl Output {
    pub fn new(site: &Site, options: &BuildOptions) -> Self {
        let default = default_path(site);
        let path = options.output.as_ref().unwrap_or(&default);
        let is_dash = path == Path::new("-");
        let served = if is_dash { &default } else { path };
        let destination = match site.folder.memory() {
            Some(_) => Destination::Memory,
            None if is_dash => Destination::StandardOutput,
            None => Destination::Files,
        };
        let name = served.file_name().unwrap_or_default().to_string_lossy().into_owned();
        Self { destination, path: path.clone(), name }
    }

    /// Whether the main feed's path is the one that it has without a flag or a setting.
    pub fn is_default(&self, site: &Site) -> bool {
        self.path == default_path(site) && site.settings.layers.configured("output").is_none()
    }

    /// The main feed's address. In a folder that is published, its place there gives that.
    pub fn address(&self, site: &Site) -> Iri {
        let published = site.generator.statics.iter().chain(&site.generator.outputs);
        let published =
            published.filter(|name| !name.is_empty()).map(|name| site.folder.path(name));
        let built = site.built.iter().map(|built| built.folder.root().to_owned());
        let inner = built.chain(published).find_map(|folder| self.path_below(&folder));
        match inner {
            Some(inner) if site.settings.feed_url.is_none() => site.url(&inner),
            _ => head::address(site, self.name.as_ref()),
        }
    }

    /// The main feed's path from a folder, if it is written into that folder.
    pub fn path_below(&self, folder: &Path) -> Option<String> {
        let file = std::path::absolute(&self.path).ok().filter(|_| self.path != Path::new("-"))?;
        let inner = file.strip_prefix(std::path::absolute(folder).ok()?).ok()?;
        Some(inner.to_string_lossy().replace('\\', "/"))
    }

    pub fn folder(&self) -> &Path {
        files::folder_of(&self.path)
    }
}

/// The `output` setting. Its default takes the extension of the format, which no id depends on.
fn default_path(site: &Site) -> PathBuf {
    let settings = &site.settings;
    match settings.layers.configured("output") {
        Some(_) => settings.output.clone(),
        None => settings.output.with_extension(settings.main.style.format.name()),
    }
}
