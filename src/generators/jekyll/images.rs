//! Image addresses that jekyll-feed or the Chirpy theme complete.

use super::Jekyll;
use crate::atom::{Iri, decode_path};
use crate::data::{Value, path};
use crate::site::{Folder, PostContext};

/// The theme is named in the config, or else copied into the site.
pub(super) fn uses_chirpy(folder: &Folder, config: &Value, source: &str) -> bool {
    let mut themes = ["theme", "remote_theme"].iter().filter_map(|key| config.text_at(key));
    themes.any(|theme| theme.to_lowercase().contains("chirpy"))
        || folder.has(&path::join(source, "_includes/refactor-content.html"))
}

impl Jekyll {
    /// None leaves the address to be read as any other.
    pub(super) fn image_address(&self, typed: &str, context: &PostContext<'_>) -> Option<Iri> {
        let PostContext { site, post, .. } = context;
        let base_path = site.settings.base_url.after_origin();
        let has_base_path = base_path != "/" && typed.starts_with(base_path);
        if typed.is_empty() || typed.contains(':') || typed.starts_with("//") || has_base_path {
            return None;
        }
        let is_cover = !post.has_theme_cover() && post.image().and_then(Value::text) == Some(typed);
        let file = decode_path(typed);
        // A fork of the theme names none, and is known by this key, which only Chirpy reads.
        let is_chirpy = self.uses_chirpy || post.front.get("media_subpath").is_some();
        if is_chirpy && (is_cover || path::is_image(typed)) {
            return self.chirpy_address(typed, context);
        }
        if !is_cover {
            return None;
        }
        // jekyll-feed starts from the site's root. Plugins publish a file that is beside the post.
        let beside_post = path::follow(path::parent(&post.path), &file);
        let is_beside_post = beside_post.is_some_and(|file| site.folder.is_file(&file));
        (typed.starts_with('/') || !is_beside_post).then(|| site.url(&file))
    }

    /// The site's CDN, then the post's folder of media, then what is typed.
    fn chirpy_address(&self, typed: &str, context: &PostContext<'_>) -> Option<Iri> {
        let PostContext { site, post, .. } = context;
        let cdn = self.config.first_of(&["cdn", "img_cdn"]).and_then(Value::text);
        let subpath = post.front.first_of(&["media_subpath", "img_path"]).and_then(Value::text);
        let parts = [cdn, subpath, Some(typed)].into_iter().flatten();
        let parts: Vec<_> =
            parts.map(|part| part.trim_matches('/')).filter(|part| !part.is_empty()).collect();
        let address = parts.join("/");
        if address.contains("://") {
            return Iri::repaired(&address);
        }
        // The theme leaves a link to an image alone, and such a link names the file in full.
        let exists =
            |typed: &str| site.folder.is_file(&path::join(&self.source, &decode_path(typed)));
        let is_whole = typed.starts_with('/') && exists(typed) && !exists(&address);
        Some(site.url(&decode_path(if is_whole { typed } else { &address })))
    }
}
