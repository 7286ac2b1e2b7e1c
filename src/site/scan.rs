//! Reads the files of a site into a catalog.

use rayon::prelude::*;

use super::catalog::SkippedFile;
use super::reading::{NoPost, ReadingMode};
use super::undated::{ReadOutcome, to_date_by_page};
use super::walk::{WalkFilter, walk};
use super::{
    Catalog, Folder, MissingDate, Post, PublishRules, Reason, Site, SourceFormat, git, withheld,
};
use crate::atom::Date;
use crate::data::date::find_embedded;
use crate::data::path;
use crate::diagnostic::{Diagnostic, Severity, quoted};
use crate::limits;

pub(super) const DRAFTS: &str = "_drafts";

/// How much of the site to walk.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ScanScope {
    Posts,
    Everything,
}

impl Site {
    pub fn scan(
        &self,
        rules: &PublishRules,
        scope: ScanScope,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Catalog {
        let mut catalog = Catalog::default();
        let mut sources = Vec::new();
        let mut unread = Vec::new();
        for file in self.files(scope, diagnostics) {
            if self.can_read(&file) { sources.push(file) } else { unread.push(file) }
        }
        unread.retain(|file| {
            self.superseded(file, &sources).is_none() && self.is_unread_post(file, rules)
        });
        let outcomes = self.read_all(&sources, rules, scope, diagnostics);
        catalog.posts.reserve(outcomes.len());
        for (outcome, file) in outcomes.into_iter().zip(sources) {
            match outcome {
                Ok(post) => catalog.posts.push(post),
                Err(why) => self.add_skipped(&mut catalog, file, why),
            }
        }
        // Where pages are taken as posts, those of the unread files are among them.
        let is_built = self.built.is_some();
        let takes_pages = is_built && self.takes_pages_as_posts(&catalog);
        for file in unread {
            let warning = unread_format(&file, is_built).in_file(&self.folder.path(&file));
            diagnostics.extend((!takes_pages).then_some(warning));
            catalog.skipped.push(SkippedFile { path: file, reason: Reason::NotMarkdown });
        }
        diagnostics.extend(withheld::doubts(&self.folder, &catalog.posts));
        if self.settings.updated_from_git
            && let Err(fault) = git::revise(&self.folder, &mut catalog.posts)
        {
            diagnostics.push(fault);
        }
        catalog
    }

    /// Whether a page of the built site can be a post although it has no source.
    pub fn takes_pages_as_posts(&self, catalog: &Catalog) -> bool {
        catalog.posts.is_empty() || !self.settings.page.posts.is_empty()
    }

    fn read_all(
        &self,
        sources: &[String],
        rules: &PublishRules,
        scope: ScanScope,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Vec<ReadOutcome> {
        let keeps_bodies = scope == ScanScope::Posts
            && self.built.is_none()
            && self.settings.main.limit >= sources.len();
        let mode = if keeps_bodies { ReadingMode::KeepingBody } else { ReadingMode::Usual };
        let read = |file: &String, mode| match self
            .passes_over(file)
            .or_else(|| self.superseded(file, sources))
        {
            Some(reason) => Err(NoPost::Skipped(reason)),
            None => self.read_post(file, rules, mode),
        };
        let read_each = || sources.par_iter().map(|file| read(file, mode)).collect::<Vec<_>>();
        let read_again = |outcomes: &mut [ReadOutcome], places: Vec<usize>, mode| {
            let again: Vec<_> =
                places.par_iter().map(|&place| read(&sources[place], mode)).collect();
            for (place, outcome) in places.into_iter().zip(again) {
                outcomes[place] = outcome;
            }
        };

        let mut outcomes = read_each();
        if let Some(note) = self.learn_date_key(sources, &outcomes) {
            diagnostics.push(note);
            outcomes = read_each();
        }
        if let Some(note) = self.learn_date_order(&outcomes).filter(|_| self.built.is_none()) {
            diagnostics.push(note);
            outcomes = read_each();
        }
        if self.settings.published_from_git {
            let places = self.learn_dates_from_git(sources, &outcomes, diagnostics);
            read_again(&mut outcomes, places, mode);
        }
        if self.built.is_some() {
            let places = to_date_by_page(sources, &outcomes);
            read_again(&mut outcomes, places, ReadingMode::WithoutDate);
        }
        outcomes
    }

    /// Takes out of the catalog the posts that their pages have not dated after all.
    pub fn skip_undated(&self, catalog: &mut Catalog) {
        let is_undated =
            |post: &mut Post| post.missing_date.is_some() && post.published == Date::default();
        let undated: Vec<_> = catalog.posts.extract_if(.., is_undated).collect();
        for post in undated {
            let why = match post.missing_date {
                // What has no page is not published, so its date does not matter.
                Some(MissingDate::Unreadable(_)) if post.held == Some(Reason::NoPage) => {
                    NoPost::Skipped(Reason::NoPage)
                }
                Some(MissingDate::Unreadable(fault)) if fault.is_error() => {
                    NoPost::Broken(fault.in_file(&self.folder.path(&post.path)))
                }
                Some(MissingDate::Unreadable(warning)) => NoPost::Unsure(warning),
                _ => NoPost::Skipped(Reason::Undated),
            };
            self.add_skipped(catalog, post.path, why);
        }
    }

    fn add_skipped(&self, catalog: &mut Catalog, file: String, why: NoPost) {
        // Most HTML files are pages or templates. They are not worth a word, let alone an error.
        let may_be_template = is_undated_html(&file);
        let reason = match why {
            NoPost::Skipped(Reason::NotAPost(_) | Reason::Excluded | Reason::Undated)
                if may_be_template =>
            {
                return;
            }
            NoPost::Skipped(reason) => reason,
            NoPost::Broken(fault) if may_be_template => {
                // A template's front matter may hold the generator's own syntax.
                let severity =
                    if fault.code() == "bad-encoding" { Severity::Warning } else { Severity::Note };
                catalog.faults.push(fault.left_out().with_severity(severity));
                Reason::Broken
            }
            NoPost::Broken(fault) => {
                catalog.faults.push(fault);
                Reason::Broken
            }
            NoPost::Unsure(warning) => {
                catalog.faults.push(warning.in_file(&self.folder.path(&file)));
                Reason::Undated
            }
        };
        catalog.skipped.push(SkippedFile { path: file, reason });
    }

    fn files(&self, scope: ScanScope, diagnostics: &mut Vec<Diagnostic>) -> Vec<String> {
        let mut starts = self.post_folders().to_vec();
        starts.retain(|folder| self.folder.is_dir(folder));
        if scope == ScanScope::Everything {
            starts.push(String::new());
        }
        let filter = WalkFilter {
            skips_folder: &|folder| {
                self.is_output(folder) || (scope == ScanScope::Posts && self.is_left_unread(folder))
            },
            wants_file: &|file| SourceFormat::of(file).is_some(),
        };
        walk(&self.folder, &starts, &filter, diagnostics)
    }

    /// Whether the generator or another tool has made this folder.
    pub(super) fn is_output(&self, folder: &str) -> bool {
        self.generator.outputs.iter().any(|output| output == folder)
            || is_tools_output(&self.folder, folder)
    }

    fn is_left_unread(&self, folder: &str) -> bool {
        self.is_excluded(folder) || path::file_name(folder) == DRAFTS
    }

    pub fn is_excluded(&self, file: &str) -> bool {
        self.settings.exclude.iter().any(|pattern| path::covers(pattern, file))
    }

    /// Why a file is no post, as far as its path tells.
    fn passes_over(&self, file: &str) -> Option<Reason> {
        if self.is_excluded(file) {
            return Some(Reason::Excluded);
        }
        if self.inner(file).unwrap_or(file).split('/').any(|folder| folder == DRAFTS) {
            return Some(Reason::Draft);
        }
        if self.inner(file).is_none() {
            let folders: Vec<_> =
                self.post_folders().iter().map(|name| format!("{name}/")).collect();
            return Some(Reason::NotAPost(format!("it is outside {}", folders.join(", "))));
        }
        let rules = &self.generator.rules;
        let mut why = rules.ignores(file);
        if why.is_none() && self.settings.posts.is_none() {
            why = rules.is_page(file);
        }
        why.map(Reason::NotAPost)
    }

    /// A tool such as knitr writes `a.md` or `a.html` beside `a.Rmd`, with the same front matter.
    /// They are one post, which is read from the first of these.
    fn superseded(&self, file: &str, sorted_files: &[String]) -> Option<Reason> {
        if path::is_markdown(file) {
            return None;
        }
        let twins = ["md", "markdown", "Rmd", "qmd"]
            .map(|extension| format!("{}.{extension}", path::without_extension(file)));
        let twin = twins.into_iter().find(|twin| {
            // blogdown has Hugo ignore the `.Rmd` file, and publish the `.html`.
            sorted_files.binary_search(twin).is_ok() && self.generator.rules.ignores(twin).is_none()
        })?;
        (twin != file).then(|| Reason::NotAPost(format!("it is the same post as {twin}")))
    }

    /// With a page to give the body, only a post's header has to be read.
    fn can_read(&self, file: &str) -> bool {
        match SourceFormat::of(file) {
            Some(SourceFormat::Markdown) => true,
            Some(SourceFormat::Html) => self.has_fence(file),
            Some(SourceFormat::Unreadable) | None => false,
            // Images make many notebooks too large, and those must not stop the build.
            Some(SourceFormat::Notebook) => {
                self.built.is_some()
                    && self.folder.size(file).is_ok_and(|size| size <= limits::POST_BYTES as u64)
            }
            Some(_) => self.built.is_some(),
        }
    }

    /// A folder may hold thousands of built pages, which need not be read whole.
    pub(super) fn has_fence(&self, file: &str) -> bool {
        let mut start = self.folder.first_bytes(file);
        // Without its zero bytes, UTF-16 reads as ASCII.
        start.retain(|&byte| byte != 0);
        let comment = self.built.as_ref().map(|_| "<!--");
        ["---", "+++", ";;;"]
            .into_iter()
            .chain(comment)
            .any(|fence| memchr::memmem::find(&start, fence.as_bytes()).is_some())
    }

    /// Whether the site may well publish this file as a post.
    fn is_unread_post(&self, file: &str, rules: &PublishRules) -> bool {
        if self.passes_over(file).is_some() {
            return false;
        }
        let has_dated_name = find_embedded(path::file_name(file)).is_some();
        match SourceFormat::of(file) {
            // Without front matter, it is a page that the generator copies or has written.
            Some(SourceFormat::Html) => has_dated_name && self.built.is_none(),
            Some(SourceFormat::Unreadable | SourceFormat::Notebook) => {
                has_dated_name || self.generator.config_file.is_some()
            }
            _ => match self.read_post(file, rules, ReadingMode::Usual) {
                Ok(post) => post.held.is_none(),
                Err(NoPost::Skipped(_)) => false,
                Err(_) => true,
            },
        }
    }
}

/// Whether a tool has made this folder. A post's own folder may have any name.
fn is_tools_output(site: &Folder, folder: &str) -> bool {
    let has = |name: &&str| site.has(&path::join(folder, name));
    let is_post = || ["index.md", "index.mdx"].iter().any(has);
    match path::file_name(folder) {
        "node_modules" | "_site" => !is_post(),
        "target" if path::parent(folder).is_empty() => !is_post(),
        "target" => ["CACHEDIR.TAG", "../Cargo.toml", "../pom.xml", "../build.sbt"].iter().any(has),
        _ => false,
    }
}

fn is_undated_html(file: &str) -> bool {
    SourceFormat::of(file) == Some(SourceFormat::Html)
        && find_embedded(path::file_name(file)).is_none()
}

fn unread_format(file: &str, is_built: bool) -> Diagnostic {
    let extension = quoted(&format!(".{}", path::extension(file)));
    let message = match SourceFormat::of(file) {
        Some(SourceFormat::Html) => "this post is not read, since it has no front matter".into(),
        _ => format!("this post is not read, since {extension} is not a Markdown extension"),
    };
    let help = match SourceFormat::of(file) {
        Some(SourceFormat::Html) => "give it front matter, or name it in `exclude`",
        _ if is_built => "name its page in `[page] posts`, or name it in `exclude`",
        Some(SourceFormat::Unreadable) => "convert it to `.md`, or name it in `exclude`",
        _ => "take it from the built site with `--built`, or name it in `exclude`",
    };
    Diagnostic::warning("unread-format", message).with_help(help)
}
