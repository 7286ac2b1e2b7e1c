//! Recognises the feeds of tags, categories, authors and the like, and joins them into sets.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::old_feed::OldFeed;
use super::patterns;
use crate::build::term_names::TermNames;
use crate::data::Kind;
use crate::data::words::words_of;
use crate::entries::EntryBuilder;
use crate::formats::Format;
use crate::site::Post;
use crate::site::settings::Grouping;

/// The keys that hold terms even where a post has only one, and gives it without a list.
const USUAL_TAXONOMIES: [&str; 5] = ["tags", "categories", "authors", "author", "series"];

/// The feeds that one pattern gives for the terms of one front matter key.
pub(super) struct TermFeeds<'a> {
    /// Their place in the published site, with `{tag}` for each one's name.
    pub pattern: String,
    pub taxonomy: String,
    /// Each with its term, as a post spells it.
    pub members: Vec<(&'a OldFeed<'a>, String)>,
    /// The names of the feeds that the pattern would replace, and that are no members.
    pub skip: Vec<String>,
    site_title: String,
}

/// For each key that may hold terms, the terms that all of a feed's posts have there, if the feed
/// is named after one.
pub(super) fn terms_of(old: &OldFeed<'_>, builder: &EntryBuilder<'_>) -> BTreeMap<String, String> {
    let posts = &builder.catalog.posts;
    let mut found = BTreeMap::new();
    let Some(&(_, first)) = old.matched.first().filter(|_| !old.name().is_empty()) else {
        return found;
    };
    let names = only_name_of(old);
    let site_title = format!(" {} ", words_of(&builder.stand_in.name));
    let title = format!(" {} ", words_of(&old.feed.head.title)).replacen(&site_title, " ", 1);
    // Some generators spell a term of another script in Latin letters, but not in the title.
    let is_in_title = |term: &String| {
        !words_of(term).is_empty() && title.contains(&format!(" {} ", words_of(term)))
    };
    for key in taxonomies_of(&posts[first], builder) {
        let all_have = |is_it: &dyn Fn(&String) -> bool| {
            old.posts.iter().all(|&post| builder.terms(&posts[post], &key).iter().any(is_it))
        };
        let mut terms = builder.terms(&posts[first], &key);
        terms.sort_by_key(|term| std::cmp::Reverse(term.len()));
        let has_name = |term: &String| names.term(term).is_some();
        let is_common = |term: &&String| all_have(&|own| own.to_lowercase() == term.to_lowercase());
        let mut named = terms.iter().filter(|term| has_name(term));
        // The post may have both `C` and `C++`, whose letters are the same.
        let exact = named.clone().find(|term| term.eq_ignore_ascii_case(old.name()));
        let by_name = exact.or(named.next()).filter(|_| all_have(&has_name));
        let by_title = || terms.iter().filter(|term| is_in_title(term)).find(is_common);
        if let Some(term) = by_name.or_else(by_title) {
            found.insert(key, term.clone());
        }
    }
    found
}

/// Finds out whether a term is spelled like this feed's name.
fn only_name_of(old: &OldFeed<'_>) -> TermNames {
    TermNames::of([(old.name().to_owned(), String::new())].into_iter())
}

fn taxonomies_of(post: &Post, builder: &EntryBuilder<'_>) -> BTreeSet<String> {
    let lists =
        post.front.entries().iter().filter(|(_, value)| matches!(value.kind, Kind::List(_)));
    let own = lists.chain(post.front.entries_at("taxonomies")).map(|(key, _)| key.to_lowercase());
    let usual = USUAL_TAXONOMIES.map(str::to_owned);
    own.chain(usual).chain(builder.site.generator.taxonomies.clone()).collect()
}

/// Takes feeds with what [`terms_of`] gives for each. Each feed ends up in one set.
pub(super) fn sets_of<'a>(
    feeds: Vec<(&'a OldFeed<'a>, BTreeMap<String, String>)>,
    site_title: &str,
) -> Vec<TermFeeds<'a>> {
    let mut by_pattern: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (old, terms) in feeds {
        by_pattern.entry((pattern_of(old), old.feed.format.name())).or_default().push((old, terms));
    }
    let mut sets = Vec::new();
    for ((pattern, _), mut rest) in by_pattern {
        // Pelican has one pattern for categories and authors.
        while let Some(taxonomy) = likeliest_key(&pattern, rest.iter().map(|(_, terms)| terms)) {
            let members = rest.extract_if(.., |(_, terms)| terms.contains_key(&taxonomy));
            let members = members.map(|(old, terms)| (old, terms[&taxonomy].clone())).collect();
            sets.push(TermFeeds {
                pattern: pattern.clone(),
                taxonomy,
                members,
                skip: Vec::new(),
                site_title: site_title.into(),
            });
        }
    }
    sets
}

/// A feed's place with `{tag}` for its name.
pub(super) fn pattern_of(old: &OldFeed<'_>) -> String {
    patterns::with_placeholder(old.around_name())
}

/// The key that explains the most feeds. Of two such, it is the one that the pattern names.
fn likeliest_key<'a>(
    pattern: &str,
    terms: impl Iterator<Item = &'a BTreeMap<String, String>>,
) -> Option<String> {
    /// So many letters of `tags` and `categories` are in `tag`, `category` and `categorias` too.
    const STEM_LETTERS: usize = 3;
    let mut counts: BTreeMap<&String, usize> = BTreeMap::new();
    for key in terms.flat_map(BTreeMap::keys) {
        *counts.entry(key).or_default() += 1;
    }
    let words = pattern.replace(&Grouping::Tag.placeholder(), "");
    let is_named = |key: &str| words.contains(&key[..key.floor_char_boundary(STEM_LETTERS)]);
    let best = counts.into_iter().max_by_key(|&(key, count)| (count, is_named(key), key == "tags"));
    best.map(|(key, _)| key.clone())
}

impl<'a> TermFeeds<'a> {
    pub fn format(&self) -> Format {
        self.members.first().map(|(old, _)| old.feed.format).unwrap_or_default()
    }

    /// By their names, the posts that a build will find for the members and for these others.
    pub fn posts_by_name<'n>(
        &self,
        others: impl Iterator<Item = &'n str>,
        builder: &EntryBuilder<'_>,
    ) -> HashMap<String, Vec<usize>> {
        let members = self.members.iter().map(|(old, term)| (old.name().to_owned(), term.clone()));
        let others = others.map(|name| (name.to_owned(), String::new()));
        let names = TermNames::of(others.chain(members));
        let mut by_name: HashMap<String, Vec<usize>> = HashMap::new();
        for post in builder.catalog.published() {
            let terms = builder.terms(&builder.catalog.posts[post], &self.taxonomy);
            let own: HashSet<_> =
                terms.iter().filter_map(|term| Some(names.term(term)?.name)).collect();
            own.into_iter().for_each(|name| by_name.entry(name).or_default().push(post));
        }
        by_name
    }

    /// The patterns of the feeds' titles and subtitles.
    pub fn texts(&self) -> [String; 2] {
        let title = self.text_pattern(|old| &old.feed.head.title);
        let placeholder = Grouping::Tag.placeholder();
        // The only feed may show its term under another title, which later feeds must not get.
        if self.members.len() == 1 && !title.contains(&placeholder) && title != self.site_title {
            return [placeholder, String::new()];
        }
        [title, self.text_pattern(|old| &old.feed.head.subtitle)]
    }

    /// What the feeds' titles or subtitles have in common, with `{tag}` for the term.
    fn text_pattern(&self, text: impl Fn(&'a OldFeed<'a>) -> &'a str) -> String {
        let texts = self.members.iter().map(|(old, term)| (text(old), term.as_str()));
        patterns::of_texts(&Vec::from_iter(texts))
    }

    /// Each feed's name, with its term as its title has it.
    pub fn labels(&self) -> impl Iterator<Item = (&'a str, String)> {
        let [pattern, _] = self.texts();
        self.members.iter().map(move |(old, term)| {
            let in_title =
                pattern.split_once(&Grouping::Tag.placeholder()).and_then(|(start, end)| {
                    old.feed.head.title.strip_prefix(start)?.strip_suffix(end)
                });
            // Where the name is spelled in other letters, the label is all that leads to it.
            let names = only_name_of(old);
            let is_usable = |label: &&str| {
                names.term(term).is_some() || label.to_lowercase() == term.to_lowercase()
            };
            (old.name(), in_title.filter(is_usable).unwrap_or(term).to_owned())
        })
    }
}
