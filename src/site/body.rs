//! A post's body as its author wrote it, without what the site hides.

use super::post::PostFile;
use super::{Post, Site, SourceText, title};
use crate::data::encoding::drop_forbidden;
use crate::data::path;
use crate::diagnostic::{Diagnostic, line_at};
use crate::markup::extensions::remarks;
use crate::templates::locked::{self, LockedPassages};

impl Site {
    /// A post's body, without hidden passages or a heading that only repeats its title.
    pub fn body(
        &self,
        post: &Post,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<SourceText, Diagnostic> {
        let Some(source) = &post.file else { return Ok(SourceText::default()) };
        let file = || self.folder.path(&post.path);
        let kept = source.body.lock().ok().and_then(|mut body| body.take());
        let mut body = kept.map_or_else(|| self.read_body_again(post, source), Ok)?;
        let locked = self.cut_hidden(&post.path, &mut body);
        let has_cuts = source.body_start + body.len() < source.length;
        let first_line = source.body_line;
        if let Some(line) = locked.unclosed_line {
            warnings.push(unclosed_lock().at_line(first_line + line - 1).in_file(&file()));
        }
        let start = title::length_of_repeat(&body, &post.title);
        let line = first_line + line_at(&body, start) - 1;
        body.drain(..start);
        if let Some(warning) = drop_forbidden(&mut body) {
            warnings.push(warning.shifted(line - 1).in_file(&file()));
        }
        Ok(SourceText { text: body, locked_passages: locked.texts, has_cuts, line })
    }

    fn read_body_again(&self, post: &Post, source: &PostFile) -> Result<String, Diagnostic> {
        // Its encoding has been reported with the post.
        let mut text = self.folder.post_text(&post.path, &mut Vec::new())?;
        if text.len() != source.length || !text.is_char_boundary(source.body_start) {
            return Err(Diagnostic::error("unreadable-file", "this file changed during the build")
                .in_file(&self.folder.path(&post.path))
                .with_help("build again"));
        }
        text.drain(..source.body_start);
        Ok(text)
    }

    /// Takes out of a post's text what the site does not show, and returns the locked passages.
    pub fn cut_hidden(&self, file: &str, text: &mut String) -> LockedPassages {
        let flavor = &self.generator.markdown;
        if flavor.is_vault {
            remarks::cut(text);
        }
        let has_components = flavor.always_mdx || matches!(path::extension(file), "mdx" | "svx");
        locked::cut(text, flavor.template_tags, has_components)
    }
}

fn unclosed_lock() -> Diagnostic {
    let message = "this locking tag is never closed, so the rest of the post is left out";
    Diagnostic::warning("unclosed-lock", message)
        .with_help("add its end tag; if the text only speaks of the tag, write it as code")
}
