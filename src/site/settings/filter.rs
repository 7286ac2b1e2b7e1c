//! Which of the site's posts one feed admits.

use super::values::{self, Parsed, text};
use crate::data::{Value, path};
use crate::site::{Post, Reason};

#[derive(Clone, Default)]
pub(crate) struct PostFilter {
    /// As [`tag_key`] gives them.
    with_tags: Vec<String>,
    without_tags: Vec<String>,
    /// Globs of files and folders.
    pub with_paths: Vec<String>,
    pub without_paths: Vec<String>,
    /// Without any, a feed has all but the site's translations.
    pub with_languages: Vec<String>,
}

impl PostFilter {
    /// Takes the value of a key whose name starts with `with`.
    pub(super) fn set(&mut self, key: &str, value: &Value) -> Parsed<()> {
        match key {
            "with_tags" => {
                self.with_tags = tags(value)?;
                // A feed of the very tag that the main feed leaves out is not to be empty.
                self.without_tags.retain(|tag| !self.with_tags.contains(tag));
            }
            "without_tags" => self.without_tags.extend(tags(value)?),
            "with_paths" => self.with_paths = values::texts(value)?,
            "without_paths" => self.without_paths = values::texts(value)?,
            _ => self.with_languages = values::texts(value)?,
        }
        Ok(())
    }

    /// Whether any key is set.
    pub fn is_selective(&self) -> bool {
        let Self { with_tags, without_tags, with_paths, without_paths, with_languages } = self;
        let lists = [with_tags, without_tags, with_paths, without_paths, with_languages];
        lists.iter().any(|list| !list.is_empty())
    }

    /// Why the feed does not admit a post. `tags` is called only if they matter.
    pub fn objection(
        &self,
        post: &Post,
        has_all_languages: bool,
        tags: impl FnOnce() -> Vec<String>,
    ) -> Option<Reason> {
        let has_language = match &self.with_languages[..] {
            [] => has_all_languages || !post.language.is_other,
            wanted => wanted.iter().any(|name| post.language.is_called(name)),
        };
        let is_in = |globs: &[String]| globs.iter().any(|glob| path::covers(glob, &post.path));
        let has_path =
            (self.with_paths.is_empty() || is_in(&self.with_paths)) && !is_in(&self.without_paths);
        if !has_language {
            Some(Reason::OtherLanguage)
        } else if !has_path {
            Some(Reason::OtherPaths)
        } else if self.with_tags.is_empty() && self.without_tags.is_empty() {
            None
        } else {
            (!self.admits_tags(&tags())).then_some(Reason::OtherTags)
        }
    }

    fn admits_tags(&self, tags: &[String]) -> bool {
        let has_any = |wanted: &[String]| tags.iter().any(|tag| wanted.contains(&tag_key(tag)));
        (self.with_tags.is_empty() || has_any(&self.with_tags)) && !has_any(&self.without_tags)
    }
}

/// A text is split at its commas, as in front matter. It also counts whole, since a tag in a list
/// may have a comma.
fn tags(list: &Value) -> Parsed<Vec<String>> {
    let parts = list.text().into_iter().flat_map(|text| text.split(',')).map(|tag| Ok(tag.trim()));
    list.items().iter().map(text).chain(parts).map(|tag| tag.map(tag_key)).collect()
}

fn tag_key(tag: &str) -> String {
    path::composed(tag).to_lowercase()
}
