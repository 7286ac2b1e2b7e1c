//! Where a setting comes from: a flag beats atomgen.toml, which beats the generator's config,
//! which beats what the built site says of itself.

use std::path::PathBuf;

use super::feeds::FEED_KEYS;
use super::spelling::unknown_keys;
use super::values;
use crate::data::{NULL, Value};
use crate::diagnostic::{Diagnostic, quoted};
use crate::site::built::BuiltSite;
use crate::site::built::settings::{StatedSetting, stated};
use crate::site::folder::Folder;
use crate::site::{GeneratorSetup, Preset};

pub(crate) const FILE_NAME: &str = "atomgen.toml";

const KEYS: &[&str] = &[
    "title",
    "base_url",
    "author",
    "authors",
    "license",
    "subtitle",
    "rights",
    "language",
    "icon",
    "logo",
    "contributors",
    "categories",
    "link",
    "links",
    "hub",
    "stylesheet",
    "extensions",
    "namespaces",
    "preset",
    "posts",
    "exclude",
    "permalink",
    "timezone",
    "date_order",
    "date_keys",
    "output",
    "feed_url",
    "published_from_git",
    "updated_from_git",
    "id_scheme",
    "id_authority",
    "id",
    "ignored_id_keys",
    "built",
    "page",
    "feeds",
    "shortcodes",
];

/// What the caller says about a site.
#[derive(Default)]
pub(crate) struct Overrides {
    /// The settings file, if it is not SITE/atomgen.toml.
    pub config: Option<PathBuf>,
    /// The built site, relative to the working directory.
    pub built: Option<PathBuf>,
    /// A map with the keys of the settings.
    pub values: Value,
    /// Settings to try, as if they were added to the file, which then need not exist.
    pub added: Option<Value>,
}

/// Who wrote a value, which decides where its faults are reported and how much they weigh.
#[derive(Clone, Debug, Default)]
pub(crate) struct Origin {
    pub file: Option<PathBuf>,
    /// It was written for another program, so a value that Atom cannot hold is only left out.
    pub borrowed: bool,
}

impl Origin {
    pub fn locate(&self, value: &Value, fault: Diagnostic) -> Diagnostic {
        match &self.file {
            Some(file) => fault.in_file(file).at_line(value.line),
            None => fault,
        }
    }

    /// For a value that cannot be used.
    pub fn reject(&self, value: &Value, fault: Diagnostic) -> Diagnostic {
        let fault = if self.borrowed { fault.left_out() } else { fault };
        self.locate(value, fault)
    }
}

/// The values from one origin.
#[derive(Default)]
struct Layer {
    values: Value,
    origin: Origin,
}

pub(crate) struct Layers {
    /// The settings file, whether or not it exists.
    pub file: PathBuf,
    flags: Layer,
    own: Layer,
    generator: Layer,
    built: Layer,
    built_flag: Option<PathBuf>,
}

impl Layers {
    /// None if the settings or the generator's config cannot be read.
    pub fn read(
        folder: &Folder,
        overrides: &Overrides,
        presets: &[Preset],
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<(Self, GeneratorSetup)> {
        let outcome = Self::read_own(folder, overrides, diagnostics).and_then(|mut layers| {
            let generator = layers.preset(folder, presets)?.load(folder, diagnostics)?;
            let file = generator.config_file.as_ref().map(|name| folder.path(name));
            let origin = Origin { file, borrowed: true };
            layers.generator = Layer { values: generator.settings.clone(), origin };
            Ok((layers, generator))
        });
        outcome.map_err(|fault| diagnostics.push(fault)).ok()
    }

    fn read_own(
        folder: &Folder,
        overrides: &Overrides,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let file = overrides.config.clone().unwrap_or_else(|| folder.path(FILE_NAME));
        let mut values = match overrides.config {
            Some(_) if overrides.added.is_some() && !file.exists() => Value::default(),
            Some(_) => folder.named_data(&file, diagnostics)?,
            None if folder.has(FILE_NAME) => folder.data(FILE_NAME, diagnostics)?,
            None => Value::default(),
        };
        for (key, value) in overrides.added.iter().flat_map(Value::entries) {
            let mut value = value.clone();
            value.inherit(values.get(key).unwrap_or(&NULL));
            values.set(key, value);
        }
        let known = [KEYS, &FEED_KEYS].concat();
        diagnostics.extend(unknown_keys(&values, &known).map(|fault| fault.in_file(&file)));
        Ok(Self {
            flags: Layer { values: overrides.values.clone(), origin: Origin::default() },
            own: Layer { values, origin: Origin { file: Some(file.clone()), borrowed: false } },
            generator: Layer::default(),
            built: Layer::default(),
            built_flag: overrides.built.clone(),
            file,
        })
    }

    /// The one that is set, or else the first that knows the site.
    fn preset<'a>(&self, folder: &Folder, presets: &'a [Preset]) -> Result<&'a Preset, Diagnostic> {
        if let Some((name, origin)) = self.find(&["preset"]) {
            return named_preset(name, presets).map_err(|fault| origin.locate(name, fault));
        }
        let detected = presets.iter().find(|preset| (preset.detect)(folder));
        detected.ok_or_else(|| values::bad_value("no preset fits this site", "set `preset`"))
    }

    /// The built site, if links and bodies are to come from one.
    pub fn built_folder(&self, site: &Folder) -> Option<PathBuf> {
        self.built_flag.clone().or_else(|| Some(site.path(self.own.values.text_at("built")?)))
    }

    /// Takes from the built site what no other layer gives, and says so.
    pub fn add_built(
        &mut self,
        built: &BuiltSite,
        sources: &Folder,
        diagnostics: &mut Vec<Diagnostic>,
    ) {
        // A config may have `/` there, for a workflow to replace.
        let is_usable = |url: &Value| values::base_url(url.text().unwrap_or_default()).is_ok();
        if self.generator.values.get("base_url").is_some_and(|url| !is_usable(url)) {
            self.generator.values.set("base_url", Value::default());
        }
        let mut missing = vec!["base_url", "title", "language", "author"];
        missing.retain(|&key| match key {
            "author" => self.find(&["author", "authors"]).is_none(),
            _ => self.find(&[key]).is_none(),
        });
        if missing.is_empty() {
            return;
        }
        self.built.origin = Origin { file: Some(built.folder.root().to_owned()), borrowed: true };
        for StatedSetting { key, value, file } in stated(built, sources, &missing) {
            let message =
                format!("`{key}` is not set, so it is taken from here: {}", quoted(&value));
            diagnostics.push(Diagnostic::note("from-built-site", message).in_file(&file));
            self.built.values.set(key, Value::string(value));
        }
    }

    /// The value of a setting, which may have several names, in the first layer that has one.
    pub fn find(&self, keys: &[&str]) -> Option<(&Value, &Origin)> {
        let layers = [&self.flags, &self.own, &self.generator, &self.built];
        layers.into_iter().find_map(|layer| Some((layer.values.first_of(keys)?, &layer.origin)))
    }

    /// What a setting would be without the flags.
    pub fn configured(&self, key: &str) -> Option<&Value> {
        self.own.values.at(key).or_else(|| self.generator.values.at(key))
    }

    /// Whether a flag or atomgen.toml sets this.
    pub fn is_own(&self, key: &str) -> bool {
        self.find(&[key]).is_some_and(|(_, origin)| !origin.borrowed)
    }
}

fn named_preset<'a>(name: &Value, presets: &'a [Preset]) -> Result<&'a Preset, Diagnostic> {
    let choices: Vec<_> = presets.iter().map(|preset| (preset.name, preset)).collect();
    values::choice(&Value::string(name.text().unwrap_or_default()), &choices)
}
