//! An upgrade changes no id.
//!
//! The first release wrote the lock in `tests/fixtures/release-1`, and minted the ids below.
//! Never regenerate either: if a test here fails, subscribers would see old posts again.
//!
//! The lock has a history. `rye.md` was renamed to `dark-rye.md`, `soda.md` was removed, and
//! `marmalade.md` got an id in its front matter, which retired its first. `damson.md` always had
//! an id of its own.
//!
//! The second release wrote the lock in `tests/fixtures/release-2`, which records named feeds too.

use atomgen::atom::Feed;

use crate::site::*;

const FEED: &str = "urn:uuid:0ce4a7c1-587e-5caf-a863-a13d01022f6f";
const SOURDOUGH_FEED: &str = "urn:uuid:8046e5ad-900e-5f67-a555-99243bd4de24";
const GELEE: &str = "tag:ada@example.org,2024-07-01:/kitchen/2024/gel%C3%A9e/";
const RYE: &str = "tag:ada@example.org,2024-02-03:/kitchen/2024/rye/";
const STARTER: &str = "tag:ada@example.org,2024-01-10:/kitchen/2024/starter/";
const MARMALADE: &str = "urn:kitchen:marmalade";
const DAMSON: &str = "https://old.example/?p=7";

fn released() -> Site {
    Site::copy("tests/fixtures/release-1")
}

fn whole_feed(site: &Site) -> Feed {
    site.run("build --limit all").succeeds();
    site.feed("feed.atom")
}

fn ids(feed: &Feed) -> Vec<&str> {
    feed.entries.iter().map(|entry| entry.id.as_str()).collect()
}

fn without_the_lock(scheme: &str) -> Site {
    let site = released();
    site.remove("atomgen.lock");
    site.edit("atomgen.toml", "id_scheme = \"tag\"", &format!("id_scheme = \"{scheme}\""));
    site
}

#[test]
fn build_leaves_the_released_lock_byte_for_byte() {
    let site = released();
    let before = site.read("atomgen.lock");
    site.run("build --strict").succeeds();
    assert_eq!(site.read("atomgen.lock"), before);
}

#[test]
fn released_lock_passes_a_locked_build() {
    released().run("build --locked").succeeds();
}

#[test]
fn feeds_and_posts_have_their_recorded_ids() {
    let site = released();
    let feed = whole_feed(&site);
    assert_eq!(ids(&feed), [GELEE, RYE, MARMALADE, STARTER, DAMSON]);
    assert_eq!(feed.id.as_str(), FEED);
    assert_eq!(site.feed("tags/sourdough.atom").id.as_str(), SOURDOUGH_FEED);
}

#[test]
fn post_renamed_and_retitled_after_the_upgrade_keeps_its_id() {
    let site = released();
    site.rename("posts/bread/starter.md", "posts/bread/leaven.md");
    site.edit("posts/bread/leaven.md", "Feeding a starter", "Keeping leaven alive");
    let feed = whole_feed(&site);
    assert_eq!(titles(&feed)[3], "Keeping leaven alive");
    assert_eq!(ids(&feed)[3], STARTER);
}

/// With its text changed too, only the released sketch of its words can identify the post.
#[test]
fn post_renamed_retitled_and_edited_after_the_upgrade_keeps_its_id() {
    let site = released();
    site.rename("posts/bread/starter.md", "posts/bread/leaven.md");
    site.edit("posts/bread/leaven.md", "Feeding a starter", "Keeping leaven alive");
    site.edit("posts/bread/leaven.md", "old socks", "vinegar");
    assert_eq!(ids(&whole_feed(&site))[3], STARTER);
}

#[test]
fn removed_and_retired_ids_go_to_no_new_post() {
    for (slug, date) in [("soda", "2024-03-01"), ("marmalade", "2024-01-20")] {
        let site = released();
        site.post("posts/new.md", &format!("title: New\ndate: {date}\nslug: {slug}"), &prose(1));
        let expected = format!("tag:ada@example.org,{date}:/kitchen/2024/{slug}/#2");
        assert!(ids(&whole_feed(&site)).contains(&expected.as_str()), "no {expected}");
    }
}

#[test]
fn tag_ids_are_minted_as_released() {
    let site = without_the_lock("tag");
    let feed = whole_feed(&site);
    let rye = "tag:ada@example.org,2024-02-03:/kitchen/2024/dark-rye/";
    assert_eq!(ids(&feed), [GELEE, rye, MARMALADE, STARTER, DAMSON]);
    assert_eq!(feed.id.as_str(), FEED);
    assert_eq!(site.feed("tags/sourdough.atom").id.as_str(), SOURDOUGH_FEED);
}

#[test]
fn uuid_ids_are_minted_as_released() {
    let site = without_the_lock("uuid");
    let feed = whole_feed(&site);
    let expected = [
        "urn:uuid:cb2f29c0-412a-5b8b-b232-039427970be3",
        "urn:uuid:6d873af1-426a-545b-8213-fd9ea4059bd3",
        MARMALADE,
        "urn:uuid:d468801e-1457-5820-8484-adb11d5211c4",
        DAMSON,
    ];
    assert_eq!(ids(&feed), expected);
    assert_eq!(feed.id.as_str(), FEED);
    assert_eq!(site.feed("tags/sourdough.atom").id.as_str(), SOURDOUGH_FEED);
}

#[test]
fn url_ids_are_minted_as_released() {
    let site = without_the_lock("url");
    let feed = whole_feed(&site);
    let expected = [
        "https://example.org/kitchen/2024/gel%C3%A9e/",
        "https://example.org/kitchen/2024/dark-rye/",
        MARMALADE,
        "https://example.org/kitchen/2024/starter/",
        DAMSON,
    ];
    assert_eq!(ids(&feed), expected);
    assert_eq!(feed.id.as_str(), "https://example.org/kitchen/feed.atom");
    assert_eq!(site.feed("tags/sourdough.atom").id.as_str(), SOURDOUGH_FEED);
}

#[test]
fn second_releases_lock_stays_byte_for_byte_and_is_minted_again() {
    let site = Site::copy("tests/fixtures/release-2");
    let released = site.read("atomgen.lock");
    site.run("build --strict --locked").succeeds();
    let bread = site.feed("bread.atom");
    assert_eq!(bread.id.as_str(), "urn:uuid:59ada1ae-fc43-5261-88f2-3e9be9a40652");
    assert_eq!(ids(&bread), ["tag:example.org,2025-02-01:/kitchen/loaf/"]);

    site.remove("atomgen.lock");
    site.run("build --strict").succeeds();
    assert_eq!(site.read("atomgen.lock"), released);
}
