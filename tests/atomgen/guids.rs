//! A guid that is no IRI is kept in RSS and JSON Feed, while Atom has a valid id of its own.

use crate::site::*;

const FEEDS: &str = "[feeds.r]\noutput = 'r.xml'\nformat = 'rss'\n\
    [feeds.j]\noutput = 'j.json'\nformat = 'json'";
const MINTED: &str = "tag:example.org,2024-01-05:/blog/a/";

fn blog(front: &str) -> Site {
    let site = Site::with(FEEDS);
    site.post("2024-01-05-a.md", &format!("title: A\n{front}"), &prose(1));
    site
}

fn write_old_feed(site: &Site, guid: &str) {
    site.write("old.xml", rss_of("Old", &[item_of("A", "https://example.org/blog/a/", guid, 5)]));
}

/// The newest entry's id in Atom, RSS and JSON Feed.
#[track_caller]
fn ids(site: &Site, flags: &str) -> [String; 3] {
    site.run(&format!("build --strict {flags}")).succeeds();
    let json: serde_json::Value = serde_json::from_str(&site.read("j.json")).unwrap();
    [
        site.feed("feed.atom").entries[0].id.to_string(),
        guids(&site.read("r.xml")).remove(0),
        json["items"][0]["id"].as_str().unwrap().to_owned(),
    ]
}

#[test]
fn front_matter_gives_any_guid() {
    for guid in ["007", "/2024/a", "a <b> & c", "http://example.org/a b", "tag:no-date"] {
        assert_eq!(ids(&blog(&format!("guid: {guid}")), ""), [MINTED, guid, guid]);
    }
    assert_eq!(ids(&blog("id: urn:a:1\nguid: 7"), ""), ["urn:a:1", "7", "7"]);
}

#[test]
fn generators_own_id_is_no_guid() {
    assert_eq!(ids(&blog("id: intro"), ""), [MINTED; 3]);
}

#[test]
fn adopted_guid_lasts_through_a_rename() {
    let site = blog("");
    write_old_feed(&site, "64f1c0ffee");
    site.run("adopt old.xml").succeeds().never_says("warning");
    site.rename("2024-01-05-a.md", "2024-01-05-b.md");
    assert_eq!(ids(&site, ""), [MINTED, "64f1c0ffee", "64f1c0ffee"]);
    site.run("list").prints("guid       64f1c0ffee");
}

#[test]
fn only_a_lock_with_a_guid_has_version_2() {
    let site = blog("");
    site.build();
    assert!(site.read("atomgen.lock").contains("\nversion = 1\n"));
    site.edit("2024-01-05-a.md", "title", "guid: 7\ntitle");
    site.run("build --strict").succeeds().says("guid-overridden").says(MINTED);
    site.edit("atomgen.lock", "\nversion = 2\n", "\nversion = 1\nversion = 2\n");
    site.run("build --locked").succeeds().never_says("guid-overridden");
}

#[test]
fn previous_feeds_keep_both_ids_of_a_renamed_post() {
    let site = blog("");
    write_old_feed(&site, "/a/");
    assert_eq!(ids(&site, "--no-lock --previous old.xml"), [MINTED, "/a/", "/a/"]);
    site.rename("2024-01-05-a.md", "2024-01-06-b.md");
    let flags = "--no-lock --previous r.xml --previous feed.atom --previous j.json";
    assert_eq!(ids(&site, flags), [MINTED, "/a/", "/a/"]);
}

#[test]
fn atom_and_rss_feeds_each_keep_their_own_ids() {
    let site = blog("");
    let link = "<link href='https://example.org/blog/a/'/>";
    site.write("old.atom", feed_of("old", &entry_of("urn:old:1", 5, link)));
    write_old_feed(&site, "https://example.org/?p=1");
    site.run("adopt old.atom").succeeds();
    site.run("adopt old.xml").succeeds();
    assert_eq!(ids(&site, "")[..2], ["urn:old:1", "https://example.org/?p=1"]);
}

#[test]
fn item_without_a_guid_keeps_its_link_as_it_was_written() {
    let site = blog("slug: café");
    let link = "https://example.org/blog/café/";
    site.write("old.xml", rss_of("Old", &[format!("<item><link>{link}</link></item>")]));
    site.run("adopt old.xml").succeeds();
    assert_eq!(ids(&site, "")[1], link);
}

#[test]
fn copied_guid_stays_with_the_older_post() {
    let site = blog("guid: 7");
    site.post("2024-01-09-b.md", "title: B\nguid: 7", &prose(2));
    site.run("build --strict").succeeds().says("2024-01-09-b.md:3").says("duplicate-guid");
    assert_eq!(guids(&site.read("r.xml")), ["tag:example.org,2024-01-09:/blog/b/", "7"]);
}

#[test]
fn copied_guid_stays_unused_when_the_older_post_is_deleted() {
    let site = blog("guid: 7");
    site.post("2024-01-09-b.md", "title: B\nguid: 7", &prose(2));
    site.build();
    site.remove("2024-01-05-a.md");
    for flags in ["--no-lock --previous r.xml", ""] {
        assert_eq!(ids(&site, flags)[1], "tag:example.org,2024-01-09:/blog/b/");
    }
}

#[test]
fn post_with_an_id_of_its_own_still_keeps_a_previous_guid() {
    let site = blog("id: urn:a:1");
    write_old_feed(&site, "64f1");
    assert_eq!(ids(&site, "--no-lock --previous old.xml"), ["urn:a:1", "64f1", "64f1"]);
}

#[test]
fn site_with_only_atom_records_no_guid() {
    let site = Site::new();
    site.post("2024-01-05-a.md", "title: A\nguid: 7", "Text.");
    site.build();
    assert!(site.read("atomgen.lock").contains("\nversion = 1\n"));
}

#[test]
fn only_the_keys_of_ids_can_be_ignored() {
    let site = Site::with("ignored_id_keys = ['guid', 'draft']");
    site.run("build").fails().says("`draft` is not one of id, guid").says("atomgen.toml:");
}
