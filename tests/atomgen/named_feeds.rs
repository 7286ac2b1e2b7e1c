//! `[feeds.NAME]`, and choosing posts by their tags.

use crate::site::{Site, plain, titles};

fn site(settings: &str) -> Site {
    let site = Site::with(settings);
    site.post("2024-03-01-a.md", "title: A\ntags: [Rust]", "Text <script>x</script>");
    site.post("2024-03-02-b.md", "title: B\ntags: [rust, diary]", "Text.");
    site.post("2024-03-03-c.md", "title: C", "Text.");
    site
}

#[test]
fn main_feed_chooses_by_tags_and_list_says_so() {
    let site = site("with_tags = ['rust']\nwithout_tags = ['Diary']");
    assert_eq!(titles(&site.build()), ["A"]);
    site.run("list").prints("c.md: left out (other-tags)");
}

#[test]
fn named_feed_has_its_own_posts_title_limit_and_content() {
    let site = site(
        "[feeds.planet]\noutput = 'x/planet.atom'\ntitle = 'Rust'\nwith_tags = ['rust']\n\
         limit = 1\ncontent = 'html'",
    );
    assert_eq!(titles(&site.build()), ["C", "B", "A"]);
    let planet = site.feed("x/planet.atom");
    assert_eq!((plain(&planet.title), titles(&planet)), ("Rust", vec!["B"]));
    assert!(site.read("x/planet.atom").contains("<content type=\"html\""));
    assert!(site.read("feed.atom").contains("<content type=\"xhtml\""));
}

#[test]
fn what_the_main_feed_leaves_out_stays_out_unless_it_is_asked_for() {
    let site = site(
        "without_tags = ['diary']\n[feeds.rust]\noutput = 'rust.atom'\nwith_tags = ['rust']\n\
         [feeds.diary]\noutput = 'diary.atom'\nwith_tags = ['diary']",
    );
    site.build();
    assert_eq!(titles(&site.feed("rust.atom")), ["A"]);
    assert_eq!(titles(&site.feed("diary.atom")), ["B"]);
}

#[test]
fn named_feed_keeps_its_id_through_a_move() {
    let site = site("[feeds.all]\noutput = 'all.atom'");
    let main = site.build().id;
    let id = site.feed("all.atom").id;
    assert_ne!(id, main);
    site.edit("atomgen.toml", "all.atom", "every.atom");
    site.edit("atomgen.toml", "example.org", "example.net");
    site.build();
    assert_eq!(site.feed("every.atom").id, id);
}

#[test]
fn placeholder_gives_a_feed_for_each() {
    let site = site("[feeds.tags]\noutput = '{tag}.json'\nformat = 'json'\ntitle = 'On {tag}'");
    site.build();
    assert!(site.read("diary.json").contains("\"title\": \"On diary\""));
    site.run("build").succeeds().says("Kept");
}

#[test]
fn post_is_rendered_once_for_all_its_feeds() {
    let site = site(
        "[feeds.a]\noutput = 'a.xml'\nformat = 'rss'\n[feeds.b]\noutput = 'b.xml'\ncover = true",
    );
    let run = site.run("build --message-format json").succeeds();
    assert_eq!(run.stderr.matches("removed-markup").count(), 1);
}

#[test]
fn named_feed_replaces_an_old_feed_but_no_other_file() {
    let site = site("[feeds.old]\noutput = 'rss.xml'\nformat = 'rss'");
    site.write("rss.xml", "<sitemap/>");
    site.run("build").fails().says("foreign-file");
    site.write("rss.xml", "<?xml version='1.0'?><rss><channel/></rss>");
    site.run("build").succeeds();
}

#[test]
fn fault_in_a_named_feed_is_an_error_at_its_line() {
    for (table, line) in [
        ("format = 'rss'", 4),
        ("output = 'feed.atom'", 4),
        ("output = '../a.xml'", 5),
        ("output = '{tag}/{lang}.xml'", 5),
        ("output = 'a.xml'\nformat = 'rdf'", 6),
        ("output = 'a.xml'\nwith_tag = ['a']", 6),
    ] {
        site(&format!("[feeds.a]\n{table}")).run("build").fails().says(&format!("toml:{line}"));
    }
}

#[test]
fn named_feed_without_posts_is_reported() {
    let site = site("[feeds.a]\noutput = 'a.atom'\nwith_tags = ['rsut']");
    site.run("build").succeeds().says("no post is of the kind");
    assert!(site.feed("a.atom").entries.is_empty());
}
