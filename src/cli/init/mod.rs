//! `atomgen init`, which writes the `settings` and, with `--github`, the `workflow`.

mod branch;
mod settings;
mod template;
mod workflow;

use std::io::Write;
use std::path::{Path, PathBuf};

use serde_json::json;

use self::settings::settings_text;
use self::workflow::Workflow;
use super::site_arguments::SiteArguments;
use super::{Outcome, Printer};
use crate::data::path;
use crate::diagnostic::{Diagnostic, shown_path};
use crate::files;
use crate::generators::PRESETS;
use crate::site::Folder;
use crate::site::built::BuiltSite;
use crate::site::settings::{Layers, Overrides};

/// Write a short atomgen.toml from what is detected; an existing one is never overwritten
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  atomgen init ./site
  atomgen init --base-url https://example.org --title \"Field notes\"
  atomgen init --github")]
pub(super) struct Arguments {
    #[command(flatten)]
    site: SiteArguments,

    /// Also write a workflow that publishes the site and its feed to GitHub Pages
    #[arg(long)]
    github: bool,
}

pub(super) fn run(arguments: &Arguments, printer: &Printer) -> Outcome {
    let options = arguments.site.options();
    let mut diagnostics = Vec::new();
    std::fs::create_dir_all(&options.site)
        .map_err(|cause| files::unwritable(&options.site, &cause))?;
    let folder = Folder::open(&options.site)?;
    let overrides = Overrides {
        config: options.config.clone().filter(|file| file.exists()),
        ..options.overrides()
    };
    let Some((mut layers, generator)) =
        Layers::read(&folder, &overrides, &PRESETS, &mut diagnostics)
    else {
        return Err(diagnostics.into());
    };
    // The generator need not have run yet.
    if let Some(built) = layers.built_folder(&folder).and_then(|path| BuiltSite::open(&path).ok()) {
        layers.add_built(&built, &folder, &mut diagnostics);
    }
    let built = built_setting(&layers, &folder)?;
    let file = options.config.as_ref().unwrap_or(&layers.file);
    // All that can be refused is refused before anything is written.
    let mut workflow = None;
    if arguments.github {
        let new = Workflow::new(&folder, &layers, &generator, built.as_deref())?;
        if new.file.symlink_metadata().is_ok() {
            return Err(already_exists(&new.file).into());
        }
        workflow = Some(new);
    }
    let mut written = Vec::new();
    let keeps_settings = arguments.github && file.exists();
    if !keeps_settings {
        written.push(create(file, &settings_text(&layers, &generator, built.as_deref()))?);
    }
    if let Some(workflow) = workflow {
        written.push(create(&workflow.file, &workflow.text)?);
    }
    if let Some(advice) = generator.by_hand.filter(|_| built.is_none()) {
        diagnostics.push(Diagnostic::note("by-hand", advice));
    }
    if let Some(remedy) = generator.lock_remedy {
        let message = "the site would publish atomgen.lock, which keeps withdrawn posts' titles";
        diagnostics.push(Diagnostic::note("lock-published", message).with_help(remedy));
    }
    printer.report(&diagnostics);
    print_summary(printer, &options.site, &written, &layers, generator.name);
    Ok(())
}

/// The built site's path from the site's folder, as a setting has it.
fn built_setting(layers: &Layers, folder: &Folder) -> Result<Option<String>, Diagnostic> {
    let Some(built) = layers.built_folder(folder) else { return Ok(None) };
    let whole = |path: &Path| {
        let whole =
            std::path::absolute(path).map_err(|cause| Diagnostic::unreadable(path, &cause))?;
        Ok::<_, Diagnostic>(path::join("", &whole.to_string_lossy().replace('\\', "/")))
    };
    let steps = path::relative(&whole(folder.root())?, &whole(&built)?);
    Ok(Some(if steps.is_empty() { ".".into() } else { steps }))
}

/// Says what was written, and what to do next.
fn print_summary(
    printer: &Printer,
    site: &Path,
    written: &[PathBuf],
    layers: &Layers,
    preset: &str,
) {
    let missing: Vec<_> =
        ["base_url", "title"].into_iter().filter(|key| layers.find(&[key]).is_none()).collect();
    let next = if missing.is_empty() {
        String::new()
    } else {
        format!("set {} in the settings, then ", missing.join(" and "))
    };
    let names: Vec<_> = written.iter().map(|file| shown_path(file).display().to_string()).collect();
    let site_argument =
        if site == Path::new(".") { String::new() } else { format!(" {}", site.display()) };
    let line = format!(
        "Wrote {} for a {preset} site; {next}run `atomgen build{site_argument}`",
        names.join(" and ")
    );
    let details = json!({ "files": names, "preset": preset, "missing": missing });
    printer.summary("initialized", &line, details);
}

fn create(file: &Path, text: &str) -> Result<PathBuf, Diagnostic> {
    let write = || {
        std::fs::create_dir_all(files::folder_of(file))?;
        std::fs::File::create_new(file)?.write_all(text.as_bytes())
    };
    write().map(|()| file.to_owned()).map_err(|cause| match cause.kind() {
        std::io::ErrorKind::AlreadyExists => already_exists(file),
        _ => files::unwritable(file, &cause),
    })
}

fn already_exists(file: &Path) -> Diagnostic {
    Diagnostic::error("file-exists", "this file already exists, and is left as it is")
        .in_file(file)
        .with_help("edit it, or remove it to start again")
}
