//! Minted ids. The values here are frozen: subscribers have them.

use crate::site::*;

fn minted(settings: &str, file: &str, front: &str) -> (String, String) {
    let site = Site::of(&[("atomgen.toml", &format!("title = 'T'\nauthor = 'A'\n{settings}"))]);
    site.post(file, &format!("title: T\n{front}"), "");
    let feed = site.build();
    (feed.id.to_string(), feed.entries[0].id.to_string())
}

const BLOG: &str = "base_url = 'https://example.org/blog'\n";

#[test]
fn ids_are_normal_and_frozen() {
    let news = "2024-06-05-news.md";
    for (settings, file, front, id) in [
        (BLOG, news, "", "tag:example.org,2024-06-05:/blog/news/"),
        (
            "base_url = 'HTTP://Example.ORG:8080/a/../b'",
            "cafe\u{301}.md",
            "date: 2024-05-05T00:30:00+09:00",
            "tag:example.org,2024-05-05:/b/caf%C3%A9/",
        ),
        (
            "base_url = 'https://bücher.example'",
            news,
            "permalink: /caf%c3%a9/%7Ea b",
            "tag:xn--bcher-kva.example,2024-06-05:/caf%C3%A9/~a%20b",
        ),
        (
            "base_url = 'https://a.example'\nid_authority = 'ada@B.example'",
            news,
            "",
            "tag:ada@b.example,2024-06-05:/news/",
        ),
        (
            "base_url = 'https://example.org:443'\nid_scheme = 'url'",
            news,
            "",
            "https://example.org/news/",
        ),
        (
            &format!("{BLOG}id_scheme = 'uuid'"),
            news,
            "",
            "urn:uuid:c2e99113-6c20-5b09-8ed2-f3d68c833ef3",
        ),
    ] {
        assert_eq!(minted(settings, file, front).1, id);
    }
}

#[test]
fn feed_id_depends_on_no_post_and_no_scheme() {
    let id = "urn:uuid:d093f584-61b5-5ab2-bf7f-8b5b20a42948";
    assert_eq!(minted(BLOG, "2024-06-05-news.md", "").0, id);
    assert_eq!(minted(&BLOG.replace("https", "http"), "2001-01-01-other.md", "").0, id);
}

#[test]
fn own_feed_id_is_kept_exactly() {
    assert_eq!(minted(&format!("{BLOG}id = 'urn:Own:1'"), "2024-06-05-news.md", "").0, "urn:Own:1");
}

#[test]
fn own_id_is_kept_exactly() {
    for (front, id) in [
        ("id: \"https://old.example/?p=7\"", "https://old.example/?p=7"),
        ("guid: HTTP://Old.example:80", "HTTP://Old.example:80"),
        ("id: 42", "tag:example.org,2024-06-05:/blog/a/"),
    ] {
        assert_eq!(minted(BLOG, "2024-06-05-a.md", front).1, id);
    }
}

#[test]
fn abnormal_id_is_warned_of_once() {
    let site = Site::new();
    site.post("2024-06-05-a.md", "title: A\nid: HTTP://Old.example", "");
    site.run("build").succeeds().says("`http://old.example/`");
    site.run("build --strict").succeeds();
}

#[test]
fn posts_of_one_name_get_two_ids() {
    let site = Site::new();
    site.post("2024-06-05-news.md", "title: News", "");
    site.post("2024-06-12-news.md", "title: News", "");
    let feed = site.build();
    assert_ne!(feed.entries[0].id, feed.entries[1].id);
}

#[test]
fn one_id_twice_is_an_error() {
    let site = Site::new();
    site.post("2024-06-12-news.md", "title: News", "");
    let feed = site.build();
    site.post("2024-07-01-c.md", &format!("title: C\nid: {}", feed.entries[0].id), "");
    site.run("build").fails().says("`2024-06-12-news.md` and `2024-07-01-c.md` have the same id");
}

#[test]
fn query_in_the_permalink_setting_is_one_in_the_link_and_changes_no_id() {
    let site = Site::with("permalink = '/{slug}/?from=feed&x={year}#top'");
    site.post("2024-03-05-a.md", "title: A", "Text.");
    let entry = &site.build().entries[0];
    let link = "https://example.org/blog/a/?from=feed&x=2024#top";
    assert_eq!(hrefs(&entry.metadata, "alternate"), [link]);
    assert_eq!(entry.id.as_str(), "tag:example.org,2024-03-05:/blog/a/%3Ffrom=feed&x=2024%23top");
}
