//! The settings with which a build writes the feeds that are taken over.

use std::collections::BTreeSet;

use super::SwitchRequest;
use super::find::place_of;
use super::old_feed::OldFeed;
use super::patterns;
use super::selection::PostChoice;
use super::takeover::Takeover;
use super::term_feeds::TermFeeds;
use crate::atom::{Iri, decode_path, encode_path};
use crate::data::{Kind, Value, path, slug};
use crate::formats::Format;
use crate::site::built::below_base;
use crate::site::settings::{FeedOptions, Layers, Order, values};
use crate::site::{Catalog, Site};

/// The words of a feed's path that do not go into its name in the settings.
const UNTELLING_WORDS: [&str; 4] = ["index", "xml", "feed", "feeds"];

pub(super) struct Proposal<'a> {
    site: &'a Site,
    /// What the owner has set, before anything was added.
    layers: &'a Layers,
    /// What a further feed has unless it says otherwise.
    inherited: FeedOptions,
    /// The paths that `exclude` takes from all feeds.
    excluded: BTreeSet<String>,
    main_folder: String,
    pub values: Value,
    /// For each set of feeds, its name in the settings.
    pub set_names: Vec<String>,
}

impl<'a> Proposal<'a> {
    /// `main` is the place that the main feed has with the settings of today.
    pub fn new(
        site: &'a Site,
        request: &SwitchRequest<'a>,
        catalog: &Catalog,
        takeover: &Takeover<'_>,
        main: &str,
    ) -> Self {
        let main = takeover.main.as_ref().map_or(main, |(old, _)| old.place);
        let mut proposal = Self {
            site,
            layers: request.layers,
            inherited: site.settings.main.inherited(),
            excluded: BTreeSet::new(),
            main_folder: path::parent(main).to_owned(),
            values: Value::map([]),
            set_names: Vec::new(),
        };
        if let Some((old, selection)) = &takeover.main {
            let held: BTreeSet<_> = takeover.feeds().flat_map(|old| &old.posts).collect();
            let is_unheld = |glob: &&String| {
                !held.iter().any(|&&post| path::covers(glob, &catalog.posts[post].path))
            };
            proposal.excluded = selection.without_paths.iter().filter(is_unheld).cloned().collect();
            proposal.describe_main(old);
            if old.has_link_posts(&catalog.posts) {
                proposal.set("link_posts", Value::new(0, Kind::Bare("true".into())));
            }
            proposal.place_main(old, request.root, selection);
        }
        let mut feeds = Value::map([]);
        for (old, selection) in &takeover.singles {
            let texts = [&old.feed.head.title, &old.feed.head.subtitle].map(String::clone);
            let table = proposal.further(old.place, old.feed.format, texts, proposal.link_of(old));
            let name = proposal.free_name(old.place, old.feed.format, &feeds);
            feeds.set(&name, proposal.with_selection(table, selection));
        }
        for (set, selection) in &takeover.sets {
            let words =
                [&selection.with_languages[..], std::slice::from_ref(&set.taxonomy)].concat();
            let name = proposal.free_name(&words.join(" "), set.format(), &feeds);
            feeds.set(&name, proposal.with_selection(proposal.set_of_feeds(set), selection));
            proposal.set_names.push(name);
        }
        if !feeds.entries().is_empty() {
            proposal.values.set("feeds", feeds);
        }
        proposal
    }

    /// Sets a value, unless the settings or the generator's config give just that.
    pub fn set(&mut self, key: &str, value: Value) {
        let texts = |value: &'_ Value| {
            Vec::from_iter(value.items().iter().map(|one| one.text().map(str::to_owned)))
        };
        if self.layers.configured(key).is_none_or(|given| texts(given) != texts(&value)) {
            self.values.set(key, value);
        }
    }

    /// Takes over what the main feed says of itself, where the owner has not said otherwise.
    fn describe_main(&mut self, old: &OldFeed<'_>) {
        let head = &old.feed.head;
        let picture = |url: &Option<String>| self.address_setting(old, url.as_ref()?);
        let unless_known =
            |keys: &[&str], value: &str| self.layers.find(keys).is_none().then(|| value.to_owned());
        let facts = [
            ("title", Some(head.title.clone())),
            ("subtitle", Some(head.subtitle.clone()).filter(|subtitle| *subtitle != head.title)),
            ("link", self.link_of(old)),
            ("icon", picture(&head.icon)),
            ("logo", picture(&head.logo)),
            ("author", unless_known(&["author", "authors"], &head.author)),
            ("language", unless_known(&["language"], &head.language)),
            // Its subscribers may be waiting for the hub to tell them of a new post.
            ("hub", head.hub.clone().filter(|hub| values::address(hub).is_ok())),
        ];
        for (key, value) in facts {
            if let Some(value) = value.filter(|value| !value.is_empty() && !self.layers.is_own(key))
            {
                self.set(key, Value::string(value));
            }
        }
    }

    fn place_main(&mut self, old: &OldFeed<'_>, root: &str, selection: &PostChoice) {
        let output =
            if root.is_empty() { old.place.into() } else { format!("{root}/{}", old.place) };
        self.set("output", Value::string(output));
        self.set("format", Value::string(old.feed.format.name()));
        if !self.excluded.is_empty() {
            self.set(
                "exclude",
                list(self.site.settings.exclude.iter().chain(&globs(&self.excluded))),
            );
        }
        let changes = self.with_selection(Value::map([]), selection);
        for (key, value) in changes.entries() {
            self.values.set(key, value.clone());
        }
        let filter = &mut self.inherited.filter;
        filter.with_paths.clone_from(&selection.with_paths);
        filter.without_paths =
            selection.without_paths.difference(&self.excluded).cloned().collect();
        filter.with_languages.clone_from(&selection.with_languages);
        self.inherited.order = selection.order;
        self.inherited.limit = self.limit_for(selection);
    }

    /// A feed that held all of its posts may keep any limit that they fit into.
    fn limit_for(&self, selection: &PostChoice) -> usize {
        match self.inherited.limit {
            _ if selection.is_cut => selection.length,
            limit if limit >= selection.length => limit,
            _ => usize::MAX,
        }
    }

    /// Adds the keys in which a selection differs from the inherited one.
    fn with_selection(&self, mut table: Value, selection: &PostChoice) -> Value {
        let FeedOptions { limit, order, filter, .. } = &self.inherited;
        match self.limit_for(selection) {
            own if own == *limit => {}
            usize::MAX => table.set("limit", Value::string("all")),
            own => table.set("limit", Value::new(0, Kind::Bare(own.to_string()))),
        }
        if selection.order != *order {
            let is_updated = selection.order == Order::Updated;
            table.set("order", Value::string(if is_updated { "updated" } else { "published" }));
        }
        let without_paths: Vec<_> =
            selection.without_paths.difference(&self.excluded).cloned().collect();
        for (key, own, inherited) in [
            ("with_languages", &selection.with_languages, &filter.with_languages),
            ("with_paths", &selection.with_paths, &filter.with_paths),
            ("without_paths", &without_paths, &filter.without_paths),
        ] {
            if own != inherited {
                table.set(key, list(&globs(own)));
            }
        }
        table
    }

    /// The table of a further feed, without its selection. `texts` are its title and subtitle.
    fn further(
        &self,
        place: &str,
        format: Format,
        texts: [String; 2],
        link: Option<String>,
    ) -> Value {
        let output = path::below(place, &self.main_folder).map_or(format!("/{place}"), Into::into);
        let mut table = Value::map(
            [("output", output), ("format", format.name().into())]
                .map(|(key, text)| (key, Value::string(text))),
        );
        let [title, subtitle] = texts;
        let subtitle = Some(subtitle).filter(|subtitle| *subtitle != title);
        // An empty path is the site's home, which the main feed need not have for its link.
        let link = link.map(|link| if link.is_empty() { "/".into() } else { link });
        for (key, value) in [("title", Some(title)), ("subtitle", subtitle), ("link", link)] {
            let configured = self.layers.find(&[key]).and_then(|(value, _)| value.text());
            let inherited = self.values.text_at(key).or(configured).unwrap_or("/");
            if let Some(value) = value.filter(|value| !value.is_empty() && value != inherited) {
                table.set(key, Value::string(value));
            }
        }
        table
    }

    fn set_of_feeds(&self, set: &TermFeeds<'_>) -> Value {
        let [title, subtitle] = set.texts();
        let links =
            set.members.iter().filter_map(|(old, _)| Some((self.link_of(old)?, old.name())));
        let link = patterns::of_links(links);
        let mut table = self.further(&set.pattern, set.format(), [title.clone(), subtitle], link);
        // Without a title of its own, each feed would get its term after the main feed's.
        if table.get("title").is_none() && !title.is_empty() {
            table.set("title", Value::string(title));
        }
        table.set("taxonomy", Value::string(&set.taxonomy));
        if !set.skip.is_empty() {
            table.set("skip", list(&set.skip));
        }
        table
    }

    /// The page that a feed is of. Some give their own address instead.
    fn link_of(&self, old: &OldFeed<'_>) -> Option<String> {
        let link = self.address_setting(old, old.feed.head.link.as_ref()?)?;
        (decode_path(&link) != old.place).then_some(link)
    }

    /// An address of the old feed as a setting. One on the site becomes a path, so that it moves
    /// with the base URL.
    fn address_setting(&self, old: &OldFeed<'_>, typed: &str) -> Option<String> {
        let address = self.site.url(old.place).join(&Iri::repaired(typed)?);
        let first_link =
            old.matched.first().and_then(|(item, _)| Iri::repaired(item.link.as_ref()?));
        let is_on_site = below_base(&address, &self.site.settings.base_url).is_some()
            || values::is_local(&address)
            || first_link.is_some_and(|link| link.host() == address.host());
        let query = &address.as_str()[path::without_query(address.as_str()).len()..];
        let setting = match is_on_site {
            true => format!("{}{query}", encode_path(&place_of(self.site, &address))),
            false => address.to_string(),
        };
        values::page_address(&setting).is_ok().then_some(setting)
    }

    /// A name under `[feeds]` from the words of a text, such as a feed's path.
    fn free_name(&self, text: &str, format: Format, proposed: &Value) -> String {
        let words = slug::simple(text);
        let words: Vec<_> =
            words.split('-').filter(|word| !UNTELLING_WORDS.contains(word)).collect();
        let name =
            Some(words.join("-")).filter(|name| !name.is_empty()).unwrap_or(format.name().into());
        let given = self.layers.configured("feeds");
        let is_free = |name: &String| {
            !matches!(name.as_str(), "archive" | "entries")
                && [given, Some(proposed)]
                    .into_iter()
                    .flatten()
                    .all(|feeds| feeds.entry(name).is_none())
        };
        let with_format = format!("{name}-{}", format.name());
        let numbered = (2..).map(|number| format!("{name}-{number}"));
        [name.clone(), with_format].into_iter().chain(numbered).find(is_free).unwrap_or(name)
    }
}

fn globs<'a>(paths: impl IntoIterator<Item = &'a String>) -> Vec<String> {
    paths.into_iter().map(|one| path::as_literal_glob(one)).collect()
}

pub(super) fn list<'a>(texts: impl IntoIterator<Item = &'a String>) -> Value {
    Value::list(texts.into_iter().map(Value::string))
}
