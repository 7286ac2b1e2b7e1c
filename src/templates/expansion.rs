//! Chooses what stands in the place of a call.

use super::call::{Call, Patterns, spaced};
use super::embeds;
use crate::diagnostic::quoted;
use crate::markup::Warnings;
use crate::markup::indent::dedented;
use crate::markup::rewrite::escape;

impl Call<'_> {
    /// The first that there is: the owner's pattern, the generator's built-in, a common embed, or
    /// the inner text.
    pub fn expand(
        &self,
        patterns: &Patterns,
        warnings: &mut Warnings<'_>,
        built_in: impl FnOnce(&mut Warnings<'_>) -> Option<String>,
    ) -> String {
        let known = self
            .by_pattern(patterns)
            .or_else(|| built_in(warnings))
            .or_else(|| embeds::expand(self));
        if let Some(expanded) = known {
            return expanded;
        }
        let message = format!(
            "{} is not known, so it is left out, apart from any text between its tags",
            quoted(self.name)
        );
        let help = "give it an HTML pattern under `[shortcodes]` in atomgen.toml";
        warnings.warn(self.source, "unknown-shortcode", message, help);
        dedented(self.inner.as_deref().unwrap_or_default())
    }

    /// The owner's pattern for this name, filled in.
    pub fn by_pattern(&self, patterns: &Patterns) -> Option<String> {
        let (_, pattern) = patterns.iter().find(|(name, _)| name == self.name)?;
        let mut pieces = pattern.split('{');
        let mut out = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            if let Some((name, after)) = piece.split_once('}')
                && let Some(value) = self.placeholder(name, &out)
            {
                out.push_str(&value);
                out.push_str(after);
            } else {
                out.push('{');
                out.push_str(piece);
            }
        }
        Some(out)
    }

    /// The value of `{name}` where it follows `before`. None for braces that are only text.
    fn placeholder(&self, name: &str, before: &str) -> Option<String> {
        if name.is_empty() || name.contains([' ', ':']) {
            return None;
        }
        if name != "inner" {
            return Some(escape(self.get(&[name]).unwrap_or_default()));
        }
        let inner = self.inner.as_deref().unwrap_or_default();
        // Inside a tag even the inner Markdown is an attribute's text.
        let is_inside_tag = before.rfind('<') > before.rfind('>');
        Some(if is_inside_tag { escape(inner.trim()) } else { spaced(inner) })
    }
}
