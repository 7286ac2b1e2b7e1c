//! `adopt`, `--previous` and `check --against` agree on which entry is which post.

use crate::site::*;

const OLD: &str = "urn:old:1";
const LANGUAGES: &str = "baseURL = 'https://example.org/'\ntitle = 'T'\n[params]\nauthor = 'Ada'\n\
    [languages.en]\nweight = 1\n[languages.de]\nweight = 2\n";

/// Whether each of the three takes this item for the site's newest post.
fn verdicts(site: &Site, item: &str) -> [bool; 3] {
    site.write("old.xml", rss_of("Old", &[item.to_owned()]));
    let has_old_id = || site.feed("feed.atom").entries[0].id.as_str() == OLD;
    site.run("build --no-lock").succeeds();
    let by_check = site.run("check feed.atom --against old.xml").stderr.contains("id-changed");
    site.run("build --no-lock --previous old.xml").succeeds();
    let by_previous = has_old_id();
    site.run("adopt old.xml").succeeds();
    site.build();
    [by_check, by_previous, has_old_id()]
}

#[test]
fn all_three_agree() {
    let (page, elsewhere) = ("https://example.org/blog/a/", "https://example.org/2024/x.html");
    let text = |seed| format!("<description>{}</description></item>", prose(seed).repeat(2));
    for (title, link, day, seed, is_same) in [
        ("Earlier", page, 9, None, true),
        ("Earlier", "https://other.example/blog/a/", 9, None, false),
        ("Earlier", "https://example.org/blog/a/?ref=rss#top", 5, Some(2), true),
        ("Earlier", page, 20, Some(2), true),
        ("Earlier", page, 1, Some(2), false),
        ("Earlier", elsewhere, 5, Some(1), true),
        ("Earlier", elsewhere, 5, Some(2), false),
        ("A", elsewhere, 5, None, true),
        ("A", elsewhere, 4, None, true),
        ("A", elsewhere, 20, None, false),
    ] {
        let site = Site::new();
        site.post("a.md", "title: A\ndate: 2024-01-05T01:00:00Z", &prose(1));
        let item = item_of(title, link, OLD, day);
        let item = seed.map_or(item.clone(), |seed| item.replace("</item>", &text(seed)));
        assert_eq!(verdicts(&site, &item), [is_same; 3], "{title} {link} {day} {seed:?}");
    }
}

#[test]
fn pages_that_a_query_names_are_told_apart_beside_a_link_query() {
    let site = Site::with("permalink = '/post?id={slug}'\nlink_query = 'via=feed'");
    site.post("2024-01-05-a.md", "title: A", &prose(1));
    site.post("2024-01-05-b.md", "title: B", &prose(2));
    let before = site.build();
    site.edit("atomgen.toml", "via=feed", "from=atom");
    site.post("2024-01-05-a.md", "title: C", &prose(3));
    site.post("2024-01-05-b.md", "title: D", &prose(4));
    site.run("build --no-lock --previous feed.atom").succeeds();
    let after = site.feed("feed.atom");
    assert!(before.entries.iter().map(|one| &one.id).eq(after.entries.iter().map(|one| &one.id)));
}

#[test]
fn translation_takes_only_an_id_of_its_own_language() {
    for (language, expected) in [("", "/posts/a/"), ("en-GB", "/posts/a/"), ("de", "/de/posts/a/")]
    {
        let feeds = "[feeds]\nper_language = '{lang}.atom'";
        let site = Site::of(&[("hugo.toml", LANGUAGES), ("atomgen.toml", feeds)]);
        site.post("content/posts/a.md", "title: One\ndate: 2024-01-05", &prose(1));
        site.post("content/posts/a.de.md", "title: One\ndate: 2024-01-05", &prose(2));
        let items = [format!("<language>{language}</language>"), item_of("One", "/k/", OLD, 5)];
        site.write("old.xml", rss_of("Old", &items));
        let advice = site.run("adopt old.xml").succeeds().stderr;
        assert_eq!(advice.contains("`limit`"), language == "de", "{advice}");
        site.build();
        let entries = ["en.atom", "de.atom"].map(|name| site.feed(name).entries.remove(0));
        let holder = entries.iter().find(|entry| entry.id.as_str() == OLD).unwrap();
        assert_eq!(
            hrefs(&holder.metadata, "alternate")[0],
            format!("https://example.org{expected}")
        );
    }
}

#[test]
fn previous_feed_that_the_lock_contradicts_is_warned_of() {
    let site = Site::new();
    site.post("2024-01-05-a.md", "title: A", &prose(1));
    site.build();
    site.run("build --previous feed.atom").succeeds().never_says("warning");
    site.write("old.xml", rss_of("Old", &[item_of("A", "https://example.org/blog/a/", "7", 5)]));
    site.run("build --strict --previous old.xml").succeeds().says("lock-contradicts").says(":2");
}

#[test]
fn check_warns_of_feeds_without_a_common_id() {
    let site = Site::new();
    site.post("2024-01-05-a.md", "title: A", &prose(1));
    site.build();
    site.write("old.xml", rss_of("Old", &[item_of("Z", "https://example.org/z/", OLD, 20)]));
    site.run("check feed.atom --against old.xml").succeeds().says("no-shared-id");
    site.run("check feed.atom --against feed.atom").succeeds().never_says("no-shared-id");
}

/// A site with feeds whose names end alike.
fn site_of_feeds() -> Site {
    let site = Site::with(
        "[feeds.tags]\noutput = 'tags/{tag}/index.xml'\n[feeds.all]\noutput = 'index.xml'",
    );
    site.post("2024-01-05-a.md", "title: A\ntags: [tides]", &prose(1));
    site.post("2024-01-06-b.md", "title: B", &prose(2));
    site
}

fn feed_ids(site: &Site) -> [String; 3] {
    ["feed.atom", "index.xml", "tags/tides/index.xml"].map(|name| site.feed(name).id.to_string())
}

#[test]
fn further_feeds_id_goes_to_no_other_feed() {
    for host in ["example.org/blog", "new.example"] {
        let site = site_of_feeds();
        site.run("build --no-lock").succeeds();
        let before = feed_ids(&site);
        site.edit("atomgen.toml", "example.org/blog", host);
        site.run("build --no-lock --previous tags/tides/index.xml").succeeds();
        let after = feed_ids(&site);
        assert!(after[2] == before[2] && !after[..2].contains(&before[2]), "{host}");
    }
}

#[test]
fn adopted_feed_id_goes_to_the_feed_at_its_address() {
    let site = site_of_feeds();
    let adopt = |name: &str, address: &str| {
        let feed = feed_of(name, "").replace(&format!("{name}.example/feed"), address);
        site.pipe("adopt -", feed.as_bytes()).succeeds()
    };
    adopt("term", "example.org/blog/feeds/tides.xml").says("a further feed");
    adopt("main", "example.org/blog/atom.xml");
    adopt("tag", "example.org/blog/tags/tides/index.xml");
    adopt("other", "example.org/blog/other.xml").says("a further feed");
    site.build();
    let [main, all, tag] = feed_ids(&site);
    assert_eq!([main, tag], ["urn:feed:main", "urn:feed:tag"]);
    assert!(all.starts_with("urn:uuid:"));
}

#[test]
fn post_that_leaves_at_the_feeds_end_is_not_the_new_one_with_its_stock_text() {
    let site = Site::with("limit = 2\ncontent = 'summary'");
    let write = |day: u64, seed| {
        let front = format!("title: Part {day}\ndescription: {}", prose(seed));
        site.post(&format!("2024-01-0{day}-p{day}.md"), &front, "Text.");
    };
    [1, 2].into_iter().for_each(|day| write(day, day));
    site.run("build -o old.atom").succeeds();
    write(3, 1);
    site.build();
    site.run("check feed.atom --against old.atom").succeeds();
}

#[test]
fn post_that_returns_to_one_feed_is_known_from_another() {
    let site = Site::with("limit = 1\n[feeds.r]\noutput = 'r.xml'\nformat = 'rss'\nlimit = 'all'");
    site.post("2024-01-01-a.md", "title: A", &prose(1));
    site.post("2024-01-09-repost.md", "title: Again", &prose(1));
    site.run("build --no-lock").succeeds();
    site.remove("2024-01-09-repost.md");
    site.run("build --no-lock --previous feed.atom --previous r.xml").succeeds();
    assert_eq!(guids(&site.read("r.xml")), ["tag:example.org,2024-01-01:/blog/a/"]);
}

#[test]
fn translation_does_not_inherit_a_deleted_originals_record() {
    let site = Site::of(&[("hugo.toml", LANGUAGES)]);
    site.post("content/posts/a.md", "title: One\ndate: 2024-01-05", &prose(1));
    let id = site.build().entries.remove(0).id;
    site.remove("content/posts/a.md");
    site.post("content/posts/a.de.md", "title: One\ndate: 2024-01-05", &prose(2));
    let listed = site.run("list").succeeds().prints("/de/posts/a/").stdout;
    assert!(!listed.contains(id.as_str()), "{listed}");
}
