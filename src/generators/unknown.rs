//! Generators that have no preset, known by their files. Their addresses cannot be imitated.

use crate::diagnostic::Diagnostic;
use crate::generators::config::package_version;
use crate::site::{Folder, guess};

/// It has a preset, but without a config its command line may name any folder for its input.
pub(super) const ELEVENTY: &str = "Eleventy";
/// It comes first among the configs, since what it withholds has to be read.
pub(super) const QUARTZ: &str = "Quartz";

/// A generator, and what the name of its config starts with.
const CONFIGS: [(&str, &str); 28] = [
    (QUARTZ, "quartz.config."),
    (QUARTZ, "quartz.plugins."),
    ("Next.js", "next.config."),
    ("Gatsby", "gatsby-config."),
    ("Nuxt", "nuxt.config."),
    ("VitePress", ".vitepress"),
    ("VuePress", ".vuepress"),
    ("VuePress", "vuepress.config."),
    ("SvelteKit", "svelte.config."),
    ("Quarto", "_quarto."),
    ("mdBook", "book.toml"),
    ("Gridsome", "gridsome.config."),
    ("Remix", "remix.config."),
    ("React Router", "react-router.config."),
    ("Rspress", "rspress.config."),
    ("Lume", "_config.ts"),
    ("Metalsmith", "metalsmith."),
    ("Bridgetown", "bridgetown.config."),
    ("Middleman", "config.rb"),
    ("Nanoc", "nanoc.yaml"),
    ("Cobalt", "_cobalt.yml"),
    ("Hakyll", "site.hs"),
    ("Sphinx or Nikola", "conf.py"),
    ("R Markdown", "_site.yml"),
    ("MyST", "myst.yml"),
    ("DocFX", "docfx.json"),
    ("Marmite", "marmite.yaml"),
    ("Zensical", "zensical.toml"),
];

/// A generator, and its package.
const PACKAGES: [(&str, &str); 15] = [
    ("Next.js", "next"),
    ("Gatsby", "gatsby"),
    ("Nuxt", "nuxt"),
    ("VitePress", "vitepress"),
    ("VuePress", "vuepress"),
    ("SvelteKit", "@sveltejs/kit"),
    ("Gridsome", "gridsome"),
    ("Remix", "@remix-run/react"),
    ("Metalsmith", "metalsmith"),
    ("Docsify", "docsify-cli"),
    ("HonKit", "honkit"),
    ("Qwik", "@builder.io/qwik-city"),
    ("SolidStart", "@solidjs/start"),
    ("Analog", "@analogjs/content"),
    (ELEVENTY, "@11ty/eleventy"),
];

pub(super) struct UnknownGenerator {
    pub name: &'static str,
    /// The file or folder that gives it away.
    pub sign: String,
}

impl UnknownGenerator {
    pub fn warning(&self, folder: &Folder) -> Diagnostic {
        let name = self.name;
        let why = match name {
            ELEVENTY => "whose preset needs a config file or `preset = \"eleventy\"`",
            _ => "which has no preset",
        };
        guess(format!("this site is made with {name}, {why}, so its links are guesses"))
            .in_file(&folder.path(&self.sign))
    }
}

pub(super) fn detect(folder: &Folder) -> Option<UnknownGenerator> {
    let names = folder.names("");
    for (name, start) in CONFIGS {
        if let Some(sign) = names.iter().find(|file| file.starts_with(start)) {
            return Some(UnknownGenerator { name, sign: sign.clone() });
        }
    }
    for (name, sign) in [("VitePress", "docs/.vitepress"), ("VuePress", "docs/.vuepress")] {
        if folder.has(sign) {
            return Some(UnknownGenerator { name, sign: sign.into() });
        }
    }
    let manifest = folder.data("package.json", &mut Vec::new()).ok()?;
    let (name, _) =
        PACKAGES.into_iter().find(|(_, package)| package_version(&manifest, package).is_some())?;
    Some(UnknownGenerator { name, sign: "package.json".into() })
}
