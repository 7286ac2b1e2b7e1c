//! The keys whose names speak of feeds, such as `hiddenInRss` and `include_in_feeds`.

use super::spelling::{plain_name, switch};
use crate::data::Value;
use crate::site::theme_tables;

const FEED_WORDS: [&str; 5] = ["feeds", "feed", "rss", "atom", "main"];
pub(super) const REFUSING_WORDS: [&str; 10] =
    ["hidden", "hide", "exclude", "excluded", "ignore", "disable", "disabled", "skip", "no", "not"];
pub(super) const ADMITTING_WORDS: [&str; 7] =
    ["", "in", "include", "show", "enable", "enabled", "add"];
const JOINING_WORDS: [&str; 4] = ["from", "in", "to", "on"];

/// Whether a key and its value refuse feeds, as `hiddenInRss: true` and `rss: false` do.
pub(super) fn refuses_feeds(name: &str, value: &Value) -> bool {
    match switch(value) {
        Some(true) => joint(name, &REFUSING_WORDS).is_some(),
        Some(false) => joint(name, &ADMITTING_WORDS).is_some(),
        // Such as `feed: { exclude: true }`.
        None => {
            let refuses = |(inner, value): &(String, Value)| {
                !value.is_map() && refuses_feeds(&format!("{name}{}", plain_name(inner)), value)
            };
            FEED_WORDS.contains(&name) && value.entries().iter().any(refuses)
        }
    }
}

/// For a name that is one of these verbs and a word for feeds, the word that joins the two, such as
/// `from`. It is empty if there is none.
fn joint(name: &str, verbs: &[&str]) -> Option<&'static str> {
    if !["feed", "rss", "atom"].iter().any(|word| name.contains(word)) {
        return None;
    }
    let rest = FEED_WORDS.iter().fold(name.to_owned(), |rest, word| rest.replace(word, ""));
    let mut after_verbs = verbs.iter().filter_map(|verb| rest.strip_prefix(verb));
    after_verbs.find_map(|after| JOINING_WORDS.into_iter().chain([""]).find(|word| *word == after))
}

/// The keys with which a section or a site's config says whether its posts are in feeds, such as
/// `hide_from_feed`. One such as `rss = false` is not among them, since there it hides an icon.
pub(crate) struct HidingDefaults(Vec<(String, Value)>);

impl HidingDefaults {
    /// Of two tables that have one key, the first decides.
    pub fn of<'a>(tables: impl IntoIterator<Item = &'a Value>) -> Self {
        let is_about_posts = |(key, value): &&(String, Value)| {
            let name = plain_name(key);
            let joints = [&REFUSING_WORDS[..], &ADMITTING_WORDS[1..]].map(|v| joint(&name, v));
            switch(value).is_some() && joints.into_iter().flatten().any(|word| !word.is_empty())
        };
        Self(tables.into_iter().flat_map(Value::entries).filter(is_about_posts).cloned().collect())
    }

    /// Leaves out the keys that would bring a post into feeds.
    pub fn only_hiding(mut self) -> Self {
        self.0.retain(|(key, value)| refuses_feeds(&plain_name(key), value));
        self
    }

    /// Gives a post each key that it does not have in any spelling.
    pub fn hand_down(&self, front: &mut Value) {
        for (key, value) in &self.0 {
            let name = plain_name(key);
            let is_same =
                |(key, own): &(String, Value)| switch(own).is_some() && plain_name(key) == name;
            if !theme_tables(front).flat_map(Value::entries).any(is_same) {
                front.set(key, Value { line: 0, ..value.clone() });
            }
        }
    }
}
