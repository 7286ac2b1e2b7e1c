//! `atomgen adopt`, which takes over the ids of a published feed.

use crate::site::*;

fn blog() -> Site {
    let site = Site::new();
    site.post("2024-01-02-a.md", "title: Alpha", &prose(1));
    site.post("2024-01-01-b.md", "title: It's -- B & C", &prose(2));
    site
}

fn ids(site: &Site) -> Vec<String> {
    site.build().entries.iter().map(|entry| entry.id.to_string()).collect()
}

/// Adopts a feed of three entries: one with a post's link, one with a post's title and date,
/// and one with neither.
fn adopt(site: &Site) -> Run {
    let link = "<link href='http://example.org/blog/a/index.html?utm_source=feed'/>";
    let by_link = entry_of("urn:old:a", 9, link);
    let by_title = entry_of("HTTP://Old.example/%7eb", 1, "<link href='/elsewhere'/>")
        .replace("T1", "It’s – B &amp; C");
    let entries = [by_link, by_title, entry_of("urn:old:gone", 5, "")];
    site.write("old.xml", feed_of("old", &entries.join("\n")));
    site.run("adopt old.xml").succeeds()
}

/// The blog before its first build, and after it.
fn new_and_built_blogs() -> [Site; 2] {
    let built = blog();
    built.build();
    [blog(), built]
}

#[test]
fn atom_ids_are_adopted_by_link_then_by_title_and_date() {
    for site in new_and_built_blogs() {
        adopt(&site).says("Adopted 2 of 3 ids");
        site.rename("2024-01-02-a.md", "2024-01-02-z.md");
        assert_eq!(ids(&site), ["urn:old:a", "HTTP://Old.example/%7eb"]);
        assert_eq!(site.feed("feed.atom").id.as_str(), "urn:feed:old");
    }
}

#[test]
fn entry_without_a_post_is_named() {
    for site in new_and_built_blogs() {
        adopt(&site).says("no post matches `T5`").says("old.xml:4");
    }
}

#[test]
fn adopting_again_changes_nothing() {
    for site in new_and_built_blogs() {
        adopt(&site);
        let lock = site.read("atomgen.lock");
        adopt(&site).says("unchanged");
        assert_eq!(site.read("atomgen.lock"), lock);
    }
}

#[test]
fn rss_guids_become_atom_ids_where_they_can() {
    let site = blog();
    let item = |slug: &str, guid: &str| {
        format!(
            "<item><title>X</title><link>https://example.org/blog/{slug}/</link>\
             <guid>{guid}</guid></item>"
        )
    };
    let rss = format!(
        "<rss version='2.0'><channel>{}{}</channel></rss>",
        item("a", "https://example.org/?p=1"),
        item("b", "1234")
    );
    site.pipe("adopt -", rss.as_bytes()).succeeds().says("Adopted 2 of 2");
    assert_eq!(ids(&site), ["https://example.org/?p=1", "tag:example.org,2024-01-01:/blog/b/"]);
}
