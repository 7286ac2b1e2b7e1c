//! The part of a feed's path that says what it holds: the `go` of `tags/go/index.xml`,
//! `feeds/go.atom.xml` and `atom-go.xml`.

use std::ops::Range;

use crate::data::path;

/// The words in a feed's file name that say what kind of file it is, and not what it holds.
const WORDS_FOR_A_FEED: [&str; 9] =
    ["index", "all", "feed", "atom", "rss", "rss2", "xml", "json", "html"];

/// It is empty for a feed such as `rss.xml`.
pub(super) fn feed_name(file: &str) -> &str {
    &file[name_range(file)]
}

pub(super) fn name_range(file: &str) -> Range<usize> {
    let is_filler = |word: &str| WORDS_FOR_A_FEED.contains(&word);
    let mut name = path::file_name(file);
    let start = file.len() - name.len();
    while let Some((rest, _)) = name.rsplit_once('.').filter(|(_, last)| is_filler(last)) {
        name = rest;
    }
    if is_filler(name) {
        // The name is the folder's. `tags/feed/` is a tag's, unless a page's name hides the feed.
        let folder = path::parent(file);
        let is_for_feeds =
            is_filler(folder) || folder == "feeds" || file.ends_with("/feed/index.html");
        let folder = if is_for_feeds { path::parent(folder) } else { folder };
        return folder.len() - path::file_name(folder).len()..folder.len();
    }
    let prefix = name.split_once(['.', '-', '_']).filter(|(first, _)| is_filler(first));
    // Nikola has its categories among its tags, with this before their names.
    let prefix = prefix.or(name.split_once('_').filter(|(first, _)| *first == "cat"));
    start + prefix.map_or(0, |(first, _)| first.len() + 1)..start + name.len()
}

#[test]
fn name_is_what_is_left_without_the_words_for_a_feed() {
    for (file, name) in [
        ("rss.xml", ""),
        ("feed/feed.json", ""),
        ("tags/node.js/index.xml", "node.js"),
        ("tags/feeds/index.xml", "feeds"),
        ("tags/cat_go.xml", "go"),
        ("tag/go/feed/index.html", "go"),
        ("feeds/go.atom.xml", "go"),
        ("feeds/all.atom.xml", ""),
        ("feeds/all-de.atom.xml", "de"),
        ("atom-array-lang.xml", "array-lang"),
    ] {
        assert_eq!(feed_name(file), name);
    }
}
