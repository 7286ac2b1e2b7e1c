//! The formats that posts are written in.

use crate::data::front_matter::{self, FrontMatter, documents};
use crate::data::path;
use crate::diagnostic::Diagnostic;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum SourceFormat {
    Markdown,
    Html,
    /// Markdown with code that is run, or with components: Quarto, R Markdown, mdsvex, Markdoc.
    Computed,
    /// Jupyter's, which is read as the Markdown in its cells.
    Notebook,
    AsciiDoc,
    Org,
    ReStructuredText,
    /// Generators make posts of it, and not even its header is read here.
    Unreadable,
}

impl SourceFormat {
    /// None for a file that is never a post.
    pub fn of(file: &str) -> Option<Self> {
        if path::is_markdown(file) {
            return Some(Self::Markdown);
        }
        Some(match path::extension(file).to_ascii_lowercase().as_str() {
            "html" => Self::Html,
            "qmd" | "rmd" | "rmarkdown" | "svx" | "mdoc" => Self::Computed,
            "adoc" | "asciidoc" => Self::AsciiDoc,
            "org" => Self::Org,
            "rst" => Self::ReStructuredText,
            "ipynb" => Self::Notebook,
            "textile" => Self::Unreadable,
            _ => return None,
        })
    }

    /// The front matter, and what the format's own header adds to it.
    pub(super) fn header<'a>(
        self,
        text: &'a str,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<FrontMatter<'a>, Diagnostic> {
        let mut front = front_matter::read(text, warnings)?;
        match self {
            Self::AsciiDoc => documents::add_asciidoc(text, &mut front),
            Self::Org => documents::add_org(text, &mut front),
            Self::ReStructuredText => documents::add_restructured_text(text, &mut front),
            _ => {}
        }
        Ok(front)
    }
}
