//! `--built` on a site where some pages have a source, and some have none.

use crate::pages_alone::{built, dated, listed};
use crate::site::*;

const NAMED: &str = "[page]\nposts = ['**']\n";

/// A site with one post that has a source, and the page Flood, which has none.
fn mixed(settings: &str) -> Site {
    let site = Site::with(&format!("built = 'public'\n{settings}"));
    add_with_page(&site, "ebb.md", "title: Ebb\ndate: 2024-03-05", "log/ebb", "Ebb");
    site.write("public/log/flood/index.html", dated("Flood", "6 March 2024"));
    site
}

/// Adds a dated page at this address, and a source that has its text.
fn add_with_page(site: &Site, source: &str, front: &str, address: &str, title: &str) {
    let page = dated(title, "5 March 2024");
    let text = page.rsplit("<p>").next().unwrap().split('<').next().unwrap();
    site.post(source, front, text);
    site.write(&format!("public/{address}/index.html"), &page);
}

#[test]
fn page_like_the_posts_is_a_warning_and_no_entry() {
    let site = mixed("");
    site.write("public/terms/index.html", dated("Terms", "1 March 2024"));
    let run = site.run("build --strict").succeeds().says("warning[page-without-source]");
    run.says("flood").says("this page looks like a post").says("`log/**`");
    assert_eq!(titles(&site.feed("public/feed.atom")), ["Ebb"]);
    site.edit("atomgen.toml", "built =", "exclude = ['log/flood']\nbuilt =");
    site.run("build").succeeds().never_says("page-without-source");
}

#[test]
fn page_is_found_among_folders_of_dates() {
    let site = Site::with("built = 'public'\n");
    add_with_page(&site, "ebb.md", "title: Ebb\ndate: 2024-03-05", "2024/03/05/ebb", "Ebb");
    site.write("public/2023/12/24/flood.html", dated("Flood", "24 December 2023"));
    site.run("build").succeeds().says("warning[page-without-source]").says("flood.html");
}

#[test]
fn posts_beyond_the_limit_have_their_sources() {
    let site = Site::with("built = 'public'\n");
    for number in 1..=20 {
        let front = format!("title: Source {number}\ndate: 2024-03-{number:02}");
        let (address, title) = (format!("log/x{number}"), format!("Shown {number}"));
        add_with_page(&site, &format!("s{number}.md"), &front, &address, &title);
    }
    site.run("build --no-lock --limit 1").succeeds().never_says("page-without-source");
}

#[test]
fn setting_adds_the_pages_that_no_source_has() {
    let site = mixed(NAMED);
    site.write("public/old/ebb-tide/index.html", site.read("public/log/ebb/index.html"));
    site.edit("ebb.md", "title: Ebb", "title: Ebb\npermalink: /log/ebb/");
    site.run("build --strict").succeeds().never_says("warning");
    assert_eq!(titles(&site.feed("public/feed.atom")), ["Flood", "Ebb"]);
    assert_eq!(listed(&site, "ebb.md", "page"), "log/ebb/index.html");
}

#[test]
fn post_keeps_its_id_when_it_gains_a_source() {
    let site = mixed(NAMED);
    let id = built(&site).entries[0].id.clone();
    add_with_page(&site, "high.md", "title: Flood\ndate: 2024-03-06", "log/high", "Flood");
    site.remove("public/log/flood/index.html");
    assert_eq!(built(&site).entries[0].id, id);
}

#[test]
fn page_of_a_withheld_source_never_comes_in() {
    let excluded = "exclude = ['hidden']\n";
    for (source, front, settings) in [
        ("a.md", "date: 2024-03-05\ndraft: true", ""),
        ("a.md", "draft: true", ""),
        ("a.md", "feed: false", ""),
        ("a.md", "password: tide", ""),
        ("a.md", "date: 2099-03-05", ""),
        ("_drafts/a.md", "layout: post", ""),
        ("hidden/a.md", "date: 2024-03-05", excluded),
        ("hidden/a/contents.lr", "model: post", excluded),
        ("hidden/a.html", "layout: post", excluded),
        ("a.njk", "draft: true", ""),
        ("a.textile", "published: false", ""),
    ] {
        // The page has nothing of its source but the text, or else nothing but the title or name.
        for has_text in [true, false] {
            for has_post in [true, false] {
                let site = mixed(&format!("{settings}{}", if has_post { NAMED } else { "" }));
                add_with_page(&site, source, front, "log/x1", "Cove");
                if !has_text {
                    site.post(source, &format!("title: Cove\n{front}"), "Other words.");
                }
                if !has_post {
                    site.remove("ebb.md");
                }
                site.run("build --keep-going");
                let feed = std::fs::read_to_string(site.path("public/feed.atom"));
                let feed = feed.unwrap_or_default();
                assert!(!feed.contains("log/x1"), "{source} {front} {has_text} {has_post}");
                assert!(!has_post || feed.contains("log/flood"), "{source} {front}");
            }
        }
    }
}

#[test]
fn page_of_a_source_that_cannot_be_read_is_a_post() {
    let site = Site::with("built = 'public'\n");
    add_with_page(&site, "2024-03-05-ebb.textile", "title: Ebb", "ebb", "Ebb");
    site.run("build --strict").succeeds().never_says("unread-format");
    assert_eq!(titles(&site.feed("public/feed.atom")), ["Ebb"]);
}

#[test]
fn stray_source_without_a_page_names_the_setting() {
    let site = mixed("");
    site.remove("public/log/ebb/index.html");
    site.run("build").fails().says("error[not-built]").says("`[page] posts`");
    site.edit("atomgen.toml", "'public'\n", &format!("'public'\n{NAMED}"));
    assert_eq!(titles(&built(&site)), ["Flood"]);
}

#[test]
fn list_of_posts_that_have_sources_is_no_post() {
    for settings in ["", NAMED] {
        let site = mixed(settings);
        site.remove("public/log/flood/index.html");
        let item = "<h2><a href='/blog/log/ebb/'>Ebb</a></h2><p>5 March 2024</p>";
        site.write("public/log/older/index.html", crate::pages_alone::page("Older", "", item));
        site.run("build").succeeds().never_says("page-without-source");
        assert_eq!(titles(&site.feed("public/feed.atom")), ["Ebb"]);
    }
}

#[test]
fn excluded_note_is_known_by_its_address() {
    let site = mixed(&format!("exclude = ['door.md']\n{NAMED}"));
    site.post("door.md", "url: /log/n17/", "4411");
    site.write("public/log/n17/index.html", "<h1>Note</h1><p>7 March 2024</p><p>4411</p>");
    assert_eq!(titles(&built(&site)), ["Flood", "Ebb"]);
}
