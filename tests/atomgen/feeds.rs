//! Further feeds, archives and Entry Documents.

use std::collections::HashSet;

use crate::site::*;

fn files(site: &Site, folder: &str) -> Vec<String> {
    let mut names: Vec<_> = site
        .path(folder)
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

#[test]
fn each_further_feed_has_its_own_id_title_and_self_link() {
    let site = Site::copy("tests/fixtures/everything");
    let main = site.build();
    let mut ids = HashSet::from([main.id.clone()]);
    for file in ["tags/two.atom", "authors/di.atom", "languages/de.atom", "sections/talks.atom"] {
        let feed = site.feed(file);
        assert!(ids.insert(feed.id.clone()) && feed.title != main.title);
        assert_eq!(hrefs(&feed.metadata, "self"), [format!("https://example.org/all/{file}")]);
        assert_eq!(feed.entries, main.entries[..1]);
    }
    assert_eq!(files(&site, "authors"), ["ada.atom", "bo.atom", "di.atom"]);
    assert!(
        site.read("tags/two.atom")
            .contains("<?xml-stylesheet type=\"text/css\" href=\"../feed.css\"?>")
            && site.has("feed.css")
    );
}

#[test]
fn file_names_never_collide_or_leave_the_folder() {
    let site = Site::with("[feeds]\nper_tag = 't/{tag}.atom'");
    site.post("2020-01-01-a.md", "title: A\ntags: [a b, C, C++, ../../x, '?', con]", "");
    site.build();
    site.post("2019-01-01-b.md", "title: B\ntags: [a-b, c]", "");
    site.build();
    assert_eq!(files(&site, "t").len(), 7);
    assert_eq!(titles(&site.feed("t/a-b.atom")), ["A"]);
    assert_eq!(titles(&site.feed("t/c.atom")), ["A", "B"]);
    assert!(
        ["c-plus-plus", "x", "_", "con_"].iter().all(|name| site.has(&format!("t/{name}.atom")))
    );
}

#[test]
fn stale_feed_is_reported_and_nothing_is_deleted() {
    let site = Site::with("[feeds]\nper_tag = '{tag}.atom'");
    site.post("2020-01-01-a.md", "title: A\ntags: [old]", "");
    site.write("mine.atom", "mine");
    site.build();
    site.edit("2020-01-01-a.md", "old", "new");
    site.run("build").succeeds().says("stale-feed").says("old.atom").never_says("mine.atom");
    site.edit("2020-01-01-a.md", "new", "mine");
    site.run("build").fails().says("foreign-file");
    assert!(site.has("old.atom") && site.read("mine.atom") == "mine");
}

#[test]
fn archive_reaches_every_post_and_its_pages_stay() {
    let site = Site::with("limit = 2\n[feeds]\narchive = 'a/{page}.atom'");
    let add =
        |day: u32| site.post(&format!("2020-01-0{day}-p{day}.md"), &format!("title: p{day}"), "");
    (1..=5).for_each(add);
    site.build();
    let (first, second) = (site.read("a/1.atom"), site.read("a/2.atom"));
    add(6);
    let mut feed = site.build();
    assert_eq!(site.read("a/1.atom"), first);
    let next = "  <link rel=\"next-archive\" type=\"application/atom+xml\" href=\"https://example.org/blog/a/3.atom\"/>\n";
    assert_eq!(site.read("a/2.atom").replace(next, ""), second);
    let mut seen = Vec::new();
    while let Some(href) = hrefs(&feed.metadata, "prev-archive").first() {
        feed = site.feed(href.trim_start_matches("https://example.org/blog/"));
        assert_eq!(hrefs(&feed.metadata, "current"), ["https://example.org/blog/feed.atom"]);
        assert_eq!(feed.metadata.extensions[0].local_name(), "archive");
        seen.push(titles(&feed).join(" "));
    }
    assert_eq!(seen, ["p6 p5", "p4 p3", "p2 p1"]);
}

#[test]
fn entry_document_carries_what_it_would_inherit() {
    let site = Site::copy("tests/fixtures/everything");
    site.build();
    let own = site.document("entries/own.atom").entry().unwrap().metadata;
    assert_eq!(
        (names(&own.authors), plain(own.rights.as_ref().unwrap())),
        (vec!["Ada", "Bo"], "Some rights reserved")
    );
    assert_eq!(hrefs(&own, "license"), ["https://creativecommons.org/licenses/by-sa/4.0/"]);
    let rich = site.document("entries/rich.atom").entry().unwrap().metadata;
    assert_eq!(
        hrefs(&rich, "license"),
        ["https://spdx.org/licenses/MIT.html", "https://example.org/terms"]
    );
}
