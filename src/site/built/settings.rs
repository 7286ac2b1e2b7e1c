//! The settings that a built site states itself, for where nothing else gives them.

use std::collections::BTreeMap;
use std::path::PathBuf;

use crate::atom::xml::parse_element;
use crate::atom::{Iri, decode_path};
use crate::data::path;
use crate::formats::published::Published;
use crate::pages::{PageFacts, glance_at_title};
use crate::site::Folder;
use crate::site::settings::values;

use super::{BuiltSite, HOME};

/// How many pages are asked for their address, where the home page does not tell.
pub(super) const PAGES_TO_ASK: usize = 20;
const SITEMAPS: [&str; 4] =
    ["sitemap.xml", "sitemap-0.xml", "sitemap-index.xml", "sitemap_index.xml"];

pub(crate) struct StatedSetting {
    pub key: &'static str,
    pub value: String,
    pub file: PathBuf,
}

/// What the built site says of these keys.
pub(crate) fn stated(
    built: &BuiltSite,
    sources: &Folder,
    keys: &[&'static str],
) -> Vec<StatedSetting> {
    let none = PageFacts::default();
    let (file, home) = built.home().unwrap_or((HOME, &none));
    let mut settings = Vec::new();
    for &key in keys {
        let in_home = |value: Option<String>| Some((value?, built.folder.path(file)));
        let found = match key {
            "base_url" => base_url(built, file, home)
                .map(|(url, file)| (url, built.folder.path(&file)))
                .or_else(|| Some((in_cname(sources)?, sources.path("CNAME"))))
                .or_else(|| in_own_feed(built)),
            "title" => in_home(title(built, home)),
            "language" => in_home(home.language_tag().map(|tag| tag.to_string())),
            "author" => in_home(home.author.clone().or_else(|| home.site_field("author"))),
            _ => None,
        };
        if let Some((value, file)) = found.filter(|(value, _)| !value.trim().is_empty()) {
            let value = value.split_whitespace().collect::<Vec<_>>().join(" ");
            settings.push(StatedSetting { key, value, file });
        }
    }
    settings
}

fn title(built: &BuiltSite, home: &PageFacts) -> Option<String> {
    let stated = home.site_name.clone().or_else(|| home.site_field("name"));
    stated.or_else(|| part_of_most_titles(built)).or_else(|| home.titles.last().cloned())
}

/// A site's name stands before or after the title of most of its pages.
fn part_of_most_titles(built: &BuiltSite) -> Option<String> {
    let pages = some_pages(built);
    let mut counts: BTreeMap<String, usize> = BTreeMap::new();
    for file in &pages {
        let bytes = built.folder.found_bytes(file).unwrap_or_default();
        let title = glance_at_title(&bytes).unwrap_or_default();
        for separator in [" | ", " - ", " – ", " — ", " · ", " • ", " :: "] {
            if let Some(((first, _), (_, last))) =
                title.split_once(separator).zip(title.rsplit_once(separator))
            {
                *counts.entry(first.trim().to_owned()).or_default() += 1;
                *counts.entry(last.trim().to_owned()).or_default() += 1;
                break;
            }
        }
    }
    let (name, count) = counts.into_iter().max_by_key(|(_, count)| *count)?;
    (count > 2 && count * 2 > pages.len()).then_some(name)
}

/// Pages from all over the site, always the same.
fn some_pages(built: &BuiltSite) -> Vec<String> {
    let mut pages: Vec<_> = built.pages().collect();
    pages.sort();
    let step = pages.len().div_ceil(PAGES_TO_ASK).max(1);
    pages.into_iter().step_by(step).collect()
}

/// The base URL, and the file that gives it.
fn base_url(built: &BuiltSite, home_file: &str, home: &PageFacts) -> Option<(String, String)> {
    let of_page = |file: &str, facts: &PageFacts| {
        let stated =
            [facts.canonical.clone(), facts.open_graph_url.clone(), facts.site_field("url")];
        let base = stated.iter().flatten().find_map(|url| without_page(url, file))?;
        Some((base, file.to_owned()))
    };
    let of_other_pages =
        || some_pages(built).iter().find_map(|file| of_page(file, &built.facts(file)?));
    let of_feeds = || {
        Some((home.feeds.iter().find_map(|url| without_feed(built, url))?, home_file.to_owned()))
    };
    of_page(home_file, home)
        .or_else(|| {
            SITEMAPS.iter().find_map(|file| Some((in_sitemap(built, file)?, file.to_string())))
        })
        .or_else(|| Some((in_cname(&built.folder)?, "CNAME".into())))
        .or_else(of_other_pages)
        .or_else(of_feeds)
}

/// The base URL that makes `url` the address of this file.
fn without_page(url: &str, file: &str) -> Option<String> {
    let url = public_address(url)?;
    let own = decode_path(url.after_origin());
    let bare = |name: &str| {
        let name = name.trim_end_matches(".html");
        let name = if path::file_name(name) == "index" { path::parent(name) } else { name };
        name.trim_matches('/').to_owned()
    };
    let base = format!("/{}", bare(&own));
    let page = bare(file);
    let base = if page.is_empty() { &base } else { base.strip_suffix(&format!("/{page}"))? };
    Some(values::base_url(&format!("{}{base}", url.origin())).ok()?.into())
}

/// The base URL, if a feed's address is that of a file at the top of the site. A feed service's
/// has no extension.
fn without_feed(built: &BuiltSite, url: &str) -> Option<String> {
    let url = public_address(url)?;
    let name = path::file_name(url.as_str());
    let is_at_root = url.after_origin() == format!("/{name}") && name.contains('.');
    let base = url.as_str().strip_suffix(name)?;
    (is_at_root || built.folder.is_file(name)).then(|| base.to_owned())
}

/// A development server's address is none.
fn public_address(typed: &str) -> Option<Iri> {
    values::address(typed.trim()).ok().filter(|url| !values::is_local(url))
}

fn in_sitemap(built: &BuiltSite, file: &str) -> Option<String> {
    let sitemap = parse_element(&built.folder.bytes(file).ok()?[..]).ok()?;
    let locations = sitemap
        .elements()
        .flat_map(|url| url.elements())
        .filter(|child| child.local_name() == "loc");
    base_of(built, locations.filter_map(|location| public_address(&location.text())).collect())
}

/// The base URL by the links in the generator's own feed, and that feed's file. One that atomgen
/// has written would only repeat an earlier build.
fn in_own_feed(built: &BuiltSite) -> Option<(String, PathBuf)> {
    let mut names = built.folder.names("");
    names.retain(|name| matches!(path::extension(name), "xml" | "rss" | "atom"));
    names.iter().find_map(|name| {
        let feed = Published::read(&built.folder.bytes(name).ok()?[..]).ok();
        let items = feed.filter(|feed| !feed.is_ours)?.items;
        let links = items.iter().filter_map(|item| public_address(item.link.as_ref()?));
        Some((base_of(built, links.collect())?, built.folder.path(name)))
    })
}

/// The shortest start of one of these addresses whose rest is a file of the built site.
pub(crate) fn base_of(built: &BuiltSite, mut urls: Vec<Iri>) -> Option<String> {
    // Any folder could be taken for the base of the home page, so the longest addresses go first.
    urls.sort_by_key(|url| std::cmp::Reverse(url.as_str().len()));
    let mut starts = urls.iter().take(PAGES_TO_ASK).flat_map(|url| {
        let slashes = url.after_origin().trim_end_matches('/').match_indices('/');
        slashes.map(move |(slash, _)| (url, &url.as_str()[..=url.origin().len() + slash]))
    });
    let is_base = |(url, start): &(&Iri, &str)| {
        start.parse().is_ok_and(|base| built.file_of(url, &base).is_some())
    };
    match starts.find(is_base) {
        Some((_, start)) => Some(start.to_owned()),
        None => urls
            .last()
            .filter(|url| url.after_origin().len() <= 1)
            .map(|url| format!("{}/", url.origin())),
    }
}

fn in_cname(folder: &Folder) -> Option<String> {
    let text = folder.text("CNAME", &mut Vec::new()).ok()?;
    // Some write a whole address there.
    let host = text.split_whitespace().next()?.rsplit("://").next()?.split('/').next()?;
    let url = public_address(&format!("https://{host}/"))?;
    Some(url.into())
}
