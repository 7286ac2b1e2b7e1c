//! What a page says of its post where the source is silent: the title, the language, the cover and
//! a link post's target. `page_dates` has the dates.

use std::collections::HashSet;

use super::read_page::Candidate;
use crate::atom::{Iri, LanguageTag, decode_path, scheme_of};
use crate::data::encoding::drop_forbidden;
use crate::data::{Value, path};
use crate::markup;
use crate::markup::html::dom::ElementQueries;
use crate::pages::{PageFacts, PostText};
use crate::site::built::below_base;
use crate::site::settings::values::is_local;
use crate::site::{Post, Site, theme_tables};

/// The characters that a generator may take for markup in a title.
const MARKS: [char; 8] = ['<', '&', '*', '_', '`', '[', '~', '\\'];

#[derive(Default)]
pub(super) struct Additions {
    /// The page's title, for a post that has none.
    title: Option<String>,
    /// The post's own title without its markup, if that is how the page shows it.
    rendered_title: Option<String>,
    language: Option<LanguageTag>,
    /// The address that the page has for the image of the post's front matter.
    own_cover: Option<Iri>,
    /// The page's image, for a post that names none.
    image: Option<Iri>,
    target: Option<Iri>,
}

/// What the site's pages say whatever their post, which therefore says nothing of any.
#[derive(Default)]
pub(super) struct SiteDefaults {
    language: Option<LanguageTag>,
    /// Titles, and the addresses of images.
    shared: HashSet<String>,
}

impl SiteDefaults {
    /// `sample` has what some posts' pages add.
    pub fn learn<'a>(
        site: &Site,
        home: Option<&PageFacts>,
        sample: impl Iterator<Item = &'a Additions>,
    ) -> Self {
        let home_image = home.and_then(|home| Iri::repaired(&home.image()?));
        let home_image = home_image.map(|image| site.settings.base_url.join(&image).to_string());
        let mut shared: HashSet<_> = home_image.into_iter().collect();
        let mut seen = HashSet::new();
        for additions in sample {
            let image = additions.image.as_ref().map(Iri::to_string);
            let said = additions.title.clone().into_iter().chain(image);
            shared.extend(said.filter(|text| !seen.insert(text.clone())));
        }
        Self {
            language: home.and_then(PageFacts::language_tag).or(site.settings.language.clone()),
            shared,
        }
    }
}

impl Additions {
    pub fn read(page: &Candidate<'_>, post: &Post, text: &PostText, site_names: &[String]) -> Self {
        let mut additions = Self { language: page.facts.article_language(), ..Self::default() };
        if post.has_own_title {
            additions.rendered_title = rendered_title(page, &post.title);
        }
        // A page may take its title and its image from the text, and so from a locked passage.
        if post.lacks_title() && !text.has_secrets {
            additions.title = page.page.own_title(&page.facts, site_names);
        }
        match post.image().and_then(Value::text) {
            Some(typed) => additions.own_cover = own_cover(page, typed),
            None if text.has_secrets || post.declines_cover() => {}
            None => additions.image = page.facts.image().and_then(|typed| live_image(page, &typed)),
        }
        if post.target().is_none() {
            additions.target = target(page, post);
        }
        additions
    }

    pub fn give_to(self, post: &mut Post, defaults: &SiteDefaults) {
        let is_own = |text: &str| !defaults.shared.contains(text);
        if let Some(mut title) = self.title.filter(|title| is_own(title)).or(self.rendered_title) {
            drop_forbidden(&mut title);
            post.retitle(title);
            post.warnings.retain(|warning| warning.code() != "missing-title");
        }
        if let Some(tag) = self.language
            && post.front.get("lang").is_none()
            && [&defaults.language, &post.language.tag]
                .iter()
                .all(|other| other.as_ref().is_none_or(|other| !is_same_language(other, &tag)))
        {
            post.language.key = tag.to_string();
            post.language.tag = Some(tag);
        }
        if let Some(cover) = self.own_cover.or(self.image.filter(|url| is_own(url.as_str()))) {
            let key = if post.has_theme_cover() { "cover" } else { "image" };
            let line = post.image().map_or(0, |image| image.line);
            post.front.set(key, Value { line, ..Value::string(cover) });
        }
        if let Some(target) = self.target {
            post.front.set("external_url", Value::string(target));
        }
    }
}

/// Whether two tags are equal, or one only says more, as `en-GB` does than `en`.
fn is_same_language(one: &LanguageTag, other: &LanguageTag) -> bool {
    let mut pairs = one.as_str().split('-').zip(other.as_str().split('-'));
    pairs.all(|(one, other)| one.eq_ignore_ascii_case(other))
}

fn rendered_title(page: &Candidate<'_>, title: &str) -> Option<String> {
    if !title.contains(MARKS) {
        return None;
    }
    // A generator may change quotes, dashes and spaces as well.
    let essence =
        |text: &str| text.replace(|c: char| !c.is_alphanumeric() && !MARKS.contains(&c), "");
    let rendered = markup::plain(&markup::inline(title));
    let headings = page.page.elements().filter(|element| element.is_heading());
    let shown: Vec<_> = headings.map(|heading| essence(&heading.all_text())).collect();
    let is_rendered = shown.contains(&essence(&rendered)) && !shown.contains(&essence(title));
    (is_rendered && !rendered.is_empty()).then_some(rendered)
}

/// A bundler renames a post's image, and keeps the start of its name. An image of that name which
/// leads to another page is that page's cover.
fn own_cover(page: &Candidate<'_>, typed: &str) -> Option<Iri> {
    if scheme_of(typed).is_some() {
        return None;
    }
    let stem = decode_path(path::stem(typed)).to_lowercase();
    let is_it = |address: &str| {
        let name = decode_path(path::file_name(address)).to_lowercase();
        name.strip_prefix(&stem).is_some_and(|rest| {
            rest.starts_with(['.', '_']) || (rest.starts_with('-') && rest.len() > 12)
        })
    };
    let is_anothers =
        |href: &str| !path::is_image(path::without_query(href)) && page.leads_away(href);
    let images = page
        .page
        .images()
        .filter(|&(address, link)| is_it(address) && !link.is_some_and(is_anothers));
    let shown: Vec<_> = images
        .filter_map(|(address, _)| page.resolve(address))
        .filter(|url| !is_local(url))
        .collect();
    let as_typed = page.resolve(typed).filter(|_| page.file_at(typed).is_some());
    // The image for social media is the surest, and then the file that the front matter names.
    let stated = page.facts.image().and_then(|address| page.resolve(&address));
    stated.filter(|url| shown.contains(url)).or(as_typed).or(shown.into_iter().next())
}

/// The address of an image, unless it is known to lead nowhere.
fn live_image(page: &Candidate<'_>, typed: &str) -> Option<Iri> {
    let url = page.resolve(typed).filter(|url| !is_local(url))?;
    let is_live = if below_base(&url, &page.site.settings.base_url).is_some() {
        page.file_at(typed).is_some_and(|file| path::is_image(&file))
    } else {
        matches!(scheme_of(url.as_str()), Some("https" | "http")) && url.after_origin().len() > 1
    };
    is_live.then_some(url)
}

/// Themes have many keys for a link post's target. It is the address that the title leads to.
fn target(page: &Candidate<'_>, post: &Post) -> Option<Iri> {
    let values =
        theme_tables(&post.front).flat_map(Value::entries).filter_map(|(_, value)| value.text());
    let mut addresses = values.filter(|text| text.starts_with("http"));
    let url = Iri::repaired(addresses.find(|address| page.page.leads_by_title_to(address))?)?;
    below_base(&url, &page.site.settings.base_url).is_none().then_some(url)
}
