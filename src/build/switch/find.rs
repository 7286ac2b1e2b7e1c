//! The feeds that a site publishes today, and their places in the published site.

use std::path::PathBuf;

use rayon::prelude::*;

use super::old_feed::OldFeed;
use crate::atom::{Iri, decode_path};
use crate::build::output::path_below;
use crate::data::path;
use crate::diagnostic::{Diagnostic, quoted};
use crate::formats::published::Published;
use crate::formats::{Format, is_feed, is_ours, start_of};
use crate::identity::IdOwners;
use crate::site::built::settings::base_of;
use crate::site::built::{BuiltSite, HOME};
use crate::site::{Post, Site};

/// A feed's file ends in one of these, or has no extension.
const EXTENSIONS: [&str; 6] = ["", "xml", "rss", "atom", "rdf", "json"];

pub(super) struct FoundFeeds {
    pub feeds: Vec<Published>,
    /// For each, its file's path in the published site.
    places: Vec<String>,
    /// The places of the feeds that the home page names, in its order.
    pub announced: Vec<String>,
    /// The places of the files that start like feeds and cannot be read.
    pub unreadable: Vec<String>,
    /// How many feeds `--previous` names. Those come first in `feeds`.
    pub saved: usize,
    /// The files of those that state no address, each with the place that it is given.
    pub guessed: Vec<(PathBuf, String)>,
}

impl FoundFeeds {
    /// A feed that is `saved` stands in for the built site's at the same place.
    pub fn new(site: &Site, saved: Vec<Published>) -> Result<Self, Diagnostic> {
        let announced = announced(site);
        let (mut all, mut guessed) = (Vec::new(), Vec::new());
        for feed in saved {
            let stated = stated_place(site, &feed);
            let place = stated.clone().unwrap_or_else(|| guessed_place(site, &feed));
            guessed.extend(stated.is_none().then(|| (feed.file.clone(), place.clone())));
            all.push((place, Ok(feed)));
        }
        let saved = all.len();
        if let Some(built) = &site.built {
            let mut files = feed_files(built);
            // An announced feed may be damaged or in UTF-16, so that it does not start like one.
            let is_missed = |file: &&String| {
                let is_foreign =
                    start_of(&built.folder.path(file)).is_some_and(|start| !is_ours(&start));
                is_foreign && has_feed_extension(file) && !files.contains(file)
            };
            files.extend(announced.first().filter(is_missed).cloned());
            files.retain(|file| all.iter().all(|(place, _)| place != file));
            // Where feeds disagree, the one that subscribers are likeliest to have comes first.
            files.sort_by_key(|file| (!announced.contains(file), path::depth(file)));
            all.par_extend(files.into_par_iter().map(|file| read(built, file)));
        }
        let (feeds, places, unreadable) = Default::default();
        let mut found = Self { feeds, places, announced, unreadable, saved, guessed };
        let mut faults = Vec::new();
        for (place, feed) in all {
            match feed {
                Ok(feed) if found.places.contains(&place) => return Err(same_place(&feed, &place)),
                Ok(feed) => {
                    found.feeds.push(Published { address: Some(site.url(&place).into()), ..feed });
                    found.places.push(place);
                }
                // Subscribers would lose the ids of the feed that the site offers them.
                Err(fault) if saved == 0 && found.announced.first() == Some(&place) => {
                    return Err(fault);
                }
                Err(fault) => {
                    found.unreadable.push(place);
                    faults.push(fault);
                }
            }
        }
        if found.feeds.is_empty() {
            return Err(faults.into_iter().next().unwrap_or_else(|| no_feed(site)));
        }
        Ok(found)
    }

    /// The base URL by the first feed's links, if they put the site in another folder of its host.
    pub fn other_base_url(&self, site: &Site) -> Option<String> {
        let links =
            self.feeds[0].items.iter().filter_map(|item| Iri::repaired(item.link.as_ref()?));
        let stated = Iri::repaired(&base_of(site.built.as_ref()?, links.collect())?)?;
        let given = &site.settings.base_url;
        let is_other =
            stated.host() == given.host() && stated.after_origin() != given.after_origin();
        is_other.then(|| format!("{}{}", given.origin(), stated.after_origin()))
    }

    pub fn with_posts<'a>(&'a self, owners: &IdOwners<'_>, posts: &[Post]) -> Vec<OldFeed<'a>> {
        let feeds = self.feeds.iter().zip(&self.places);
        let with_posts = |(at, (feed, place)): (usize, (_, &'a String))| OldFeed {
            is_wanted: self.saved == 0 || at < self.saved,
            ..OldFeed::new(feed, place, owners, posts)
        };
        feeds.enumerate().map(with_posts).collect()
    }
}

fn has_feed_extension(file: &str) -> bool {
    EXTENSIONS.iter().any(|one| one.eq_ignore_ascii_case(path::extension(file)))
}

fn read(built: &BuiltSite, place: String) -> (String, Result<Published, Diagnostic>) {
    let file = built.folder.path(&place);
    (place, Published::open(&file).map_err(|fault| fault.in_file(&file)))
}

fn no_feed(site: &Site) -> Diagnostic {
    let Some(built) = &site.built else {
        let message = "`--switch` needs the feeds that the site has today";
        return Diagnostic::error("cannot-switch", message).with_help(
            "run the site's generator and name its folder with `--built`, \
             or give a saved feed with `--previous`",
        );
    };
    Diagnostic::error("cannot-switch", "this folder has no feed of another generator")
        .in_file(built.folder.root())
        .with_help(
            "if atomgen has replaced it, run the generator again; if the site has no feed, \
             leave `--switch` out",
        )
}

fn same_place(feed: &Published, place: &str) -> Diagnostic {
    let message = format!("an earlier feed is taken to be at {} too", quoted(place));
    Diagnostic::error("cannot-switch", message)
        .in_file(&feed.file)
        .with_help("give each feed once, and save one without a link to itself in the built site")
}

/// The files of the built site that are another generator's feeds, in the order of their paths.
pub(crate) fn feed_files(built: &BuiltSite) -> Vec<String> {
    let may_be_feed = |file: &String| {
        // Jekyll writes the feed at `/feed/` to `feed/index.html`.
        let folder = path::file_name(path::parent(file));
        let is_in_feed_folder =
            path::file_name(file) == HOME && matches!(folder, "feed" | "rss" | "atom");
        // Where the site is its own built folder, it has sources and tools too.
        let is_published =
            !file.split('/').any(|name| name.starts_with('.') || name == "node_modules");
        is_published && (has_feed_extension(file) || is_in_feed_folder)
    };
    let files: Vec<_> = built.files().filter(may_be_feed).collect();
    let is_foreign_feed = |file: &String| {
        start_of(&built.folder.path(file)).is_some_and(|start| is_feed(&start) && !is_ours(&start))
    };
    let mut files: Vec<_> = files.into_par_iter().filter(is_foreign_feed).collect();
    files.sort();
    files
}

/// The files that the home page names as its feeds, in its order.
fn announced(site: &Site) -> Vec<String> {
    let Some((built, (file, home))) = site.built.as_ref().and_then(|one| Some((one, one.home()?)))
    else {
        return Vec::new();
    };
    let page = site.url(file);
    let addresses = home.feeds.iter().filter_map(|href| Iri::repaired(href));
    let file_of = |href: Iri| built.file_at(&place_of(site, &page.join(&href)));
    addresses.filter_map(file_of).collect()
}

/// The path below the base URL that an address has, on whichever host. A site may have been built
/// for a development server.
pub(super) fn place_of(site: &Site, address: &Iri) -> String {
    let whole = path::without_query(address.after_origin());
    let inner = whole.strip_prefix(site.settings.base_url.after_origin()).unwrap_or(whole);
    decode_path(inner.trim_start_matches('/')).into_owned()
}

/// The place of a feed that was saved from the published site, if the feed or its file shows it.
fn stated_place(site: &Site, feed: &Published) -> Option<String> {
    let built = site.built.as_ref();
    if let Some(place) = built.and_then(|built| path_below(&feed.file, built.folder.root())) {
        return Some(place);
    }
    let address = Iri::repaired(feed.address.as_deref()?)?;
    let stated = place_of(site, &address);
    let place = path::follow("", &stated).filter(|place| !place.is_empty())?;
    let in_built = built.and_then(|built| Some((built, built.file_at(&stated)?)));
    if let Some((built, file)) = in_built {
        return start_of(&built.folder.path(&file)).filter(|start| is_feed(start)).map(|_| file);
    }
    // A feed service has an address on its own host, without an extension.
    let is_on_site = address.host().is_none() || address.host() == site.settings.base_url.host();
    match stated.ends_with('/') {
        true if feed.format == Format::Json => is_on_site.then(|| format!("{place}/index.json")),
        true => is_on_site.then(|| format!("{place}/index.xml")),
        false => (is_on_site || path::file_name(&place).contains('.')).then_some(place),
    }
}

/// The place of the built site's feed in the same format, or else the saved file's name.
fn guessed_place(site: &Site, feed: &Published) -> String {
    let of_same_format = site.built.as_ref().and_then(|built| {
        let mut files = feed_files(built);
        files.sort_by_key(|file| path::depth(file));
        announced(site).into_iter().chain(files).find(|file| {
            let other = Published::in_file(&built.folder.path(file));
            other.is_some_and(|other| other.format == feed.format)
        })
    });
    let own_name = feed.file.file_name().and_then(|name| name.to_str());
    let own_name = own_name.filter(|name| name.contains('.')).map(str::to_owned);
    of_same_format.or(own_name).unwrap_or_else(|| format!("feed.{}", feed.format.name()))
}
