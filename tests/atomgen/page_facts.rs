//! `--built`: what a page says of its post where the source does not.

use atomgen::atom::Entry;

use crate::built_pages::{page, page_with};
use crate::site::*;

fn meta(property: &str, content: &str) -> String {
    format!("<meta property='{property}' content='{content}'>")
}

fn published(instant: &str) -> String {
    meta("article:published_time", instant)
}

/// A site with the post `posts/a.md`, whose page is called Alpha and has this in its head.
fn site_with(front: &str, head: &str) -> Site {
    let site = Site::with("built = 'public'\n");
    site.write("public/index.html", "<html lang=en><title>Notes</title><a href=a/>Alpha</a>");
    site.post("posts/a.md", front, &prose(1));
    site.write("public/a/index.html", page_with(head, "Alpha", &prose(1)));
    site
}

#[track_caller]
fn entry(site: &Site) -> Entry {
    site.run("build --strict").succeeds();
    site.feed("public/feed.atom").entries.remove(0)
}

fn instant(entry: &Entry) -> String {
    entry.published.unwrap().to_rfc3339()
}

#[test]
fn page_gives_the_instant_of_a_date_without_a_zone_and_the_id_keeps_its_day() {
    let json = r#"<script type="application/ld+json">
        {"@graph": [{"@type": "BlogPosting", "datePublished": "2024-03-05T01:00:00+08:00"}]}
        </script>"#;
    let of_other = "<time datetime='2024-01-01T07:00:00Z'></time>";
    let time = format!("{of_other}<time datetime='2024-03-04T17:00:00Z'></time>");
    for (date, head, expected) in [
        ("2024-03-05 01:00", &*published("2024-03-04T17:00:00.000Z"), "2024-03-05T01:00:00+08:00"),
        ("2024-03-05", &time, "2024-03-05T00:00:00+00:00"),
        ("2024-03-05 01:00", json, "2024-03-05T01:00:00+08:00"),
        ("2024-03-05 01:00", &time, "2024-03-05T01:00:00+08:00"),
        ("2024-03-05", &published("2024-03-04T16:00:00Z"), "2024-03-05T00:00:00+08:00"),
        ("2024-03-05", &published("2024-03-05T18:45:00+01:00"), "2024-03-05T18:45:00+01:00"),
        ("2024-03-05", &published("2024-03-06T02:10:00Z"), "2024-03-06T02:10:00+00:00"),
        ("2024-03-05 01:00", &published("2024-03-05T03:07:00Z"), "2024-03-05T01:00:00+00:00"),
        ("2024-03-05 01:00", &published("2025-01-01T00:00:00Z"), "2024-03-05T01:00:00+00:00"),
        (
            "2024-03-05 01:00 +02:00",
            &published("2024-03-04T17:00:00Z"),
            "2024-03-05T01:00:00+02:00",
        ),
    ] {
        let entry = entry(&site_with(&format!("title: Alpha\ndate: {date}"), head));
        assert_eq!(instant(&entry), expected, "{date} {head}");
        assert_eq!(entry.id.as_str(), "tag:example.org,2024-03-05:/blog/a/");
    }
}

#[test]
fn update_moves_to_the_zone_of_the_published_date_unless_the_owner_sets_one() {
    let front = "title: Alpha\ndate: 2024-03-05 19:00\nupdated: 2024-04-01 09:00";
    let site = site_with(front, &published("2024-03-05T11:00:00Z"));
    assert_eq!(entry(&site).updated.to_rfc3339(), "2024-04-01T09:00:00+08:00");
    site.edit("atomgen.toml", "built", "timezone = 'Europe/Oslo'\nbuilt");
    assert_eq!(instant(&entry(&site)), "2024-03-05T19:00:00+01:00");
}

#[test]
fn post_that_is_online_is_not_held_back_for_its_zone() {
    let front = "title: Alpha\ndate: 2024-03-05 19:00";
    let site = site_with(front, &published("2024-03-05T11:00:00Z"));
    site.run("build --now 2024-03-05T10:00:00Z").succeeds().says("1 future");
    site.run("build --now 2024-03-05T12:00:00Z").succeeds().says("Wrote 1 entry");
    site_with(front, "").run("build --now 2024-03-05T12:00:00Z").says("set `timezone`");
    let of_build = "<time datetime='2024-03-05T11:00:00Z'></time>";
    site_with(front, of_build).run("build --now 2024-03-05T12:00:00Z").says("1 future");
}

#[test]
fn post_that_its_page_moves_ahead_is_within_the_limit() {
    let site = site_with("title: Alpha\ndate: 2024-03-05", &published("2024-03-05T20:00:00Z"));
    for number in 2..22 {
        let date = format!("2024-03-05 10:{number:02}");
        site.post(
            &format!("p{number}.md"),
            &format!("title: P{number}\ndate: {date}"),
            &prose(number),
        );
        let head = published(&format!("2024-03-05T09:{number:02}:00Z"));
        site.write(
            &format!("public/p{number}.html"),
            page_with(&head, &format!("P{number}"), &prose(number)),
        );
    }
    site.run("build --limit 1 --no-lock").succeeds();
    let feed = site.feed("public/feed.atom");
    assert_eq!(titles(&feed), ["Alpha"]);
    assert!(feed.entries[0].content.is_some());
}

#[test]
fn page_settles_the_order_of_day_and_month() {
    let front = "title: Alpha\ndate: 03/05/2024";
    for (head, day) in [
        ("<meta itemprop='datePublished' content='2024-05-03'>", "2024-05-03"),
        ("<time>March 5, 2024</time>", "2024-03-05"),
        ("<p>Am 3. Mai 2024 von Ada", "2024-05-03"),
        ("<p>2024年3月5日", "2024-03-05"),
    ] {
        assert_eq!(
            entry(&site_with(front, head)).id.as_str(),
            format!("tag:example.org,{day}:/blog/a/")
        );
    }
    site_with(front, "").run("build").fails().says("ambiguous-date").says("a.md:3");
    let dotted = site_with("title: Alpha\ndate: 03.05.2024", "<time>March 5, 2024</time>");
    dotted.run("build").succeeds().says("in the other order");
}

#[test]
fn date_that_is_missing_or_unreadable_is_the_pages() {
    let head = published("2024-03-05T18:45:00+01:00");
    for date in ["", "date: 5 de marzo de 2024", "date: today", "date: Date(2024, 3, 5)"] {
        let site = site_with(&format!("title: Alpha\n{date}"), &head);
        let is_guess = !date.contains("Date(");
        assert_eq!(site.run("build").succeeds().stderr.contains("guessed-date"), is_guess);
        assert_eq!(instant(&entry(&site)), "2024-03-05T18:45:00+01:00", "{date}");
    }
    let of_month = site_with("title: Alpha\ndate: Feb 2023", "");
    assert_eq!(instant(&entry(&of_month)), "2023-02-01T00:00:00+00:00");
    site_with("title: Alpha", "").run("build").succeeds().says("Wrote 0 entries").says("undated");
}

#[test]
fn bad_date_stops_the_build_only_if_the_post_has_a_page() {
    let site = site_with("title: Alpha\ndate: 2024-03-05", "");
    site.post("posts/b.md", "title: Beta\ndate: 2024-13-45", &prose(2));
    site.run("build").succeeds().says("1 no page");
    site.write("public/b/index.html", page("Beta", &prose(2)));
    site.run("build").fails().says("bad-date");
}

#[test]
fn page_gives_the_title_in_place_of_a_slug() {
    for (title, heading, expected) in [
        ("C# - a primer | Notes", "<h1>C# - a primer<a href='#x'>#</a></h1>", "C# - a primer"),
        ("Notes: C# - a primer", "<h1>Notes</h1>", "C# - a primer"),
        ("Notes", "<h1>Notes</h1><h2 class='p-name'>Tide</h2>", "Tide"),
        (" | Notes", "<h1>Notes</h1>", "A"),
    ] {
        let site = site_with("date: 2024-03-05", "");
        site.write(
            "public/a/index.html",
            format!("<title>{title}</title>{heading}<p>{}", prose(1)),
        );
        let run = site.run("build").succeeds();
        assert_eq!(titles(&site.feed("public/feed.atom")), [expected]);
        assert_eq!(run.stderr.contains("missing-title"), expected == "A");
        assert!(site.read("atomgen.lock").contains("\"title\":\"A\""));
    }
}

#[test]
fn title_is_without_its_markup_only_if_the_page_shows_it_so() {
    for (heading, expected) in [("<em>Alpha</em>", "Alpha"), ("*Alpha*", "*Alpha*")] {
        let site = site_with("title: '*Alpha*'\ndate: 2024-03-05", "");
        site.edit("public/a/index.html", "<h1>Alpha", &format!("<h1>{heading}"));
        assert_eq!(plain(&entry(&site).title), expected);
    }
}

#[test]
fn language_is_the_pages_if_it_is_not_the_home_pages() {
    for (front, lang, expected) in
        [("", "de", "de"), ("", "default", "en"), ("", "en-GB", "en"), ("lang: sv", "de", "sv")]
    {
        let site = site_with(&format!("title: Alpha\ndate: 2024-03-05\n{front}"), "");
        site.edit("public/a/index.html", "<html>", &format!("<html lang='{lang}'>"));
        assert_eq!(entry(&site).content.unwrap().lang.unwrap().as_str(), expected);
    }
}

#[test]
fn cover_is_the_pages_image_unless_that_is_the_whole_sites() {
    let has_cover = |front: &str, image: &str, home: &str| {
        let site = site_with(
            &format!("title: Alpha\ndate: 2024-03-05\n{front}"),
            &meta("og:image", image),
        );
        site.write("public/a/shore.png", "");
        site.write("public/index.html", home);
        site.run("build -o -").succeeds().stdout.contains("media:thumbnail")
    };
    assert!(has_cover("", "shore.png", ""));
    assert!(!has_cover("", "gone.png", ""));
    assert!(!has_cover("", "shore.png", &meta("og:image", "a/shore.png")));
    assert!(!has_cover("cover: false", "shore.png", ""));
    assert!(!has_cover("password: x", "shore.png", ""));
}

#[test]
fn cover_of_a_related_post_is_not_taken_for_the_posts_own() {
    let related = "<a href='/blog/b/'><img src='/blog/b/cover.jpg'></a>";
    let site = site_with("title: Alpha\ndate: 2024-03-05\nimage: cover.jpg", related);
    site.edit("public/a/index.html", "</main>", "</main><img src='/blog/x/cover.1f3a.jpg'>");
    site.run("build -o -").succeeds().prints("url=\"https://example.org/blog/x/cover.1f3a.jpg");
}

#[test]
fn target_of_a_link_post_is_the_address_that_its_title_leads_to() {
    let site = site_with("title: Alpha\ndate: 2024-03-05\nsubject: https://bo.example/x", "");
    site.edit("public/a/index.html", "<h1>Alpha", "<h1><a href='https://bo.example/x'>Alpha</a>");
    assert_eq!(hrefs(&entry(&site).metadata, "related"), ["https://bo.example/x"]);
}
