//! What the front matter gives a post whose body is empty, as that of a photo post is.

use crate::atom::{Element, Iri};
use crate::data::{Value, path};
use crate::markup::{RenderedBody, Urls, Warnings};
use crate::pages::FrontContent;
use crate::site::{Post, PostContext, theme_tables};

/// The keys that hold photos, besides those of a cover.
const PHOTO_KEYS: [&str; 7] =
    ["photo", "photos", "picture", "pictures", "gallery", "image", "images"];
/// The keys whose text an entry has anyway.
const SUMMARY_KEYS: [&str; 4] = ["title", "summary", "description", "excerpt"];
/// A shorter value is a name, a tag or a date.
const FEWEST_WORDS: usize = 4;

pub(super) fn of(post: &Post) -> FrontContent<'_> {
    let values = theme_tables(&post.front).flat_map(Value::entries);
    let own = values.filter(|(key, value)| value.line > 0 && !SUMMARY_KEYS.contains(&key.as_str()));
    let texts = own.filter_map(|(_, value)| value.text());
    FrontContent {
        photos: photos(post),
        texts: texts.filter(|text| text.split_whitespace().count() >= FEWEST_WORDS).collect(),
    }
}

/// The addresses of the post's own photos, as they are typed. A default of the site's has no line.
fn photos(post: &Post) -> Vec<&str> {
    let lists = theme_tables(&post.front).flat_map(|table| PHOTO_KEYS.map(|key| table.get(key)));
    let items = lists.flatten().flat_map(Value::items);
    let named = items.map(|item| item.first_of(&["src", "url", "path", "image"]).unwrap_or(item));
    let mut photos = Vec::new();
    for typed in
        post.image().into_iter().chain(named).filter(|value| value.line > 0).filter_map(Value::text)
    {
        let is_image = typed.starts_with("https://") || path::is_image(typed);
        if is_image && !typed.starts_with(['@', '~']) && !photos.contains(&typed) {
            photos.push(typed);
        }
    }
    photos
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
