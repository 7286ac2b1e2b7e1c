//! What the front matter gives in place of a body or above it, as that of a photo post does.

use std::collections::HashSet;

use crate::atom::{Element, Iri};
use crate::data::{Value, path};
use crate::markup::{RenderedBody, Urls, Warnings};
use crate::pages::FrontContent;
use crate::site::{Post, PostContext, theme_tables};

/// The keys that list a post's photos.
const LIST_KEYS: [&str; 3] = ["photos", "pictures", "gallery"];
/// The keys that hold its main photo, besides those of a cover.
const MAIN_KEYS: [&str; 3] = ["photo", "picture", "images"];
/// The keys whose text an entry has anyway.
const SUMMARY_KEYS: [&str; 4] = ["title", "summary", "description", "excerpt"];
/// A shorter value is a name, a tag or a date.
const FEWEST_WORDS: usize = 4;

/// Beside a body, only a list of photos counts. A single one is then the post's cover.
pub(super) fn of(post: &Post, is_body_empty: bool) -> FrontContent<'_> {
    if !is_body_empty {
        return FrontContent { photos: photos_at(post, &LIST_KEYS), ..FrontContent::default() };
    }
    let values = theme_tables(&post.front).flat_map(Value::entries);
    let own = values.filter(|(key, value)| value.line > 0 && !SUMMARY_KEYS.contains(&key.as_str()));
    let texts = own.filter_map(|(_, value)| value.text());
    FrontContent {
        is_all: true,
        photos: photos(post),
        texts: texts.filter(|text| text.split_whitespace().count() >= FEWEST_WORDS).collect(),
    }
}

/// The addresses of all the post's photos as they are typed, each once.
fn photos(post: &Post) -> Vec<&str> {
    let cover = post.image().and_then(own_photo);
    let mut photos = Vec::from_iter(cover);
    photos.extend([MAIN_KEYS, LIST_KEYS].iter().flat_map(|keys| photos_at(post, keys)));
    let mut seen = HashSet::new();
    photos.retain(|typed| seen.insert(*typed));
    photos
}

fn photos_at<'a>(post: &'a Post, keys: &[&str]) -> Vec<&'a str> {
    let lists =
        theme_tables(&post.front).flat_map(|table| keys.iter().filter_map(|key| table.get(key)));
    let items = lists.flat_map(Value::items);
    items
        .filter_map(|item| {
            own_photo(item.first_of(&["src", "url", "path", "image"]).unwrap_or(item))
        })
        .collect()
}

/// A default of the site's has no line, and only a bundler knows where `@/a.png` is.
fn own_photo(value: &Value) -> Option<&str> {
    let typed = value.text().filter(|typed| value.line > 0 && !typed.starts_with(['@', '~']))?;
    (typed.starts_with("https://") || path::is_image(typed)).then_some(typed)
}

/// The post's photos as its body. None if it has none.
pub(super) fn render(
    context: &PostContext<'_>,
    warnings: &mut Warnings<'_>,
) -> Option<RenderedBody> {
    let PostContext { site, post, .. } = context;
    let photos = photos(post);
    if photos.is_empty() {
        return None;
    }
    let paragraph = |typed: &str| {
        let is_cover = post.image().and_then(Value::text) == Some(typed);
        let alt = post.image_description().filter(|_| is_cover).unwrap_or_default();
        Element::xhtml("p")
            .with_children([Element::xhtml("img").with("src", typed).with("alt", alt)])
    };
    let mut div = Element::xhtml("div").with_children(photos.into_iter().map(paragraph));
    // A theme reads such a path from the site's root, where its static files are.
    let resolve = |typed: &str, warnings: &mut Warnings<'_>| -> Option<Iri> {
        site.static_file(typed).or_else(|| context.resolve(typed, warnings))
    };
    Urls { footnotes: "#", resolve: &resolve }.make_absolute(&mut div, warnings);
    Some(RenderedBody::of(&div))
}
