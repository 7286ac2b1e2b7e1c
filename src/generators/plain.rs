//! A folder of Markdown files with no generator that atomgen knows.

use crate::data::{Value, path};
use crate::diagnostic::Diagnostic;
use crate::generators::liquid::STRAY;
use crate::generators::quartz::{self, Quartz};
use crate::generators::shortcodes;
use crate::generators::unknown;
use crate::generators::workflow::no_preset;
use crate::markup::rewrite::Rewriter;
use crate::site::{
    Checkout, Folder, GeneratorRules, GeneratorSetup, MarkdownFlavor, Page, Post, PostContext,
    Preset, Site,
};
use crate::templates::locked::TemplateTags;

pub(super) const PRESET: Preset = Preset { name: "plain", detect: |_| true, read };

struct Plain {
    quartz: Option<Quartz>,
}

fn read(folder: &Folder, warnings: &mut Vec<Diagnostic>) -> Result<GeneratorSetup, Diagnostic> {
    let generator = unknown::detect(folder);
    let mut quartz = None;
    if let Some(generator) = &generator {
        warnings.push(generator.warning(folder));
        if generator.name == unknown::QUARTZ {
            quartz = Some(Quartz::read(folder, warnings)?);
        }
    }
    Ok(GeneratorSetup {
        is_plain: generator.is_none(),
        markdown: MarkdownFlavor {
            template_tags: TemplateTags::Unknown,
            is_vault: quartz.is_some(),
            ..MarkdownFlavor::default()
        },
        ..GeneratorSetup::new(Plain { quartz }, None, Value::default())
    })
}

impl GeneratorRules for Plain {
    fn workflow_steps(&self, checkout: &Checkout<'_>) -> String {
        no_preset::steps(checkout)
    }

    fn workflow_output(&self, checkout: &Checkout<'_>) -> Option<String> {
        no_preset::output(checkout)
    }

    fn translate(
        &self,
        body: &mut Rewriter<'_, '_>,
        context: &PostContext<'_>,
    ) -> Result<(), Diagnostic> {
        body.apply(|text, warnings| shortcodes::expand_stray(text, context, warnings))?;
        body.apply(|text, warnings| STRAY.expand(text, context, warnings))
    }

    fn path(&self, page: &Page<'_>) -> Result<String, Diagnostic> {
        let name = path::as_page(page.inner);
        if name.is_empty() && page.front.get("slug").is_none() {
            return Ok("/".into());
        }
        Ok(["/", &path::composed(path::parent(name)), "/", &page.plain_slug(), "/"].concat())
    }

    fn own_path(&self, page: &Page<'_>) -> Result<Option<String>, Diagnostic> {
        Ok(page.own(&["permalink", "url", "path"]))
    }

    fn ignores(&self, file: &str) -> Option<String> {
        self.quartz.as_ref()?.ignores(file)
    }

    fn complete(&self, _file: &str, front: &mut Value) -> Result<(), Diagnostic> {
        if let Some(quartz) = &self.quartz {
            quartz.complete(front);
        }
        Ok(())
    }

    /// A file beside a post is taken to be published in the same folder below the folder of posts.
    /// One in the folder of an `index.md` goes wherever the post goes.
    fn asset(&self, site: &Site, post: &Post, file: &str) -> Option<String> {
        if self.quartz.is_some() && site.folder.is_file(file) {
            return Some(quartz::attachment_address(file));
        }
        let in_bundle = path::stem(&post.path).eq_ignore_ascii_case("index")
            && path::below(file, path::parent(&post.path)).is_some();
        (!in_bundle && site.folder.is_file(file))
            .then(|| format!("/{}", site.inner(file).unwrap_or(file)))
    }
}
