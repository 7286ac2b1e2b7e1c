//! `--built`: series, copies and wrong folders, among which a post's page has to be found.

use crate::built_pages::{BASE, alpha, alpha_page, blog, canonical, linked, page, page_with};
use crate::site::*;

#[test]
fn posts_of_one_title_and_no_words_are_told_apart_by_their_days() {
    let site = Site::with("built = 'public'");
    for day in 1..=18 {
        site.post(&format!("2024-01-{day:02}-photo.md"), "title: Photo", "![](x.jpg)");
        let time = format!("<time datetime='2024-01-{day:02}'></time>");
        let place = if day % 2 == 0 { format!("2024/01/{day:02}") } else { format!("p/{day}") };
        site.write(&format!("public/{place}/photo/index.html"), page_with(&time, "Photo", ""));
    }
    let links = linked(&site);
    assert_eq!(links.len(), 18);
    assert_eq!(links[..2], ["2024/01/18/photo/", "p/17/photo/"]);
}

#[test]
fn series_with_a_stock_text_gets_the_same_pages_at_any_limit() {
    let site = Site::with("built = 'public'");
    let stock: Vec<_> = (100..110).map(prose).collect();
    for number in 1..=28 {
        let text = format!("{} {}", stock.join(" "), &prose(number)[..60]);
        site.post(
            &format!("n{number}.md"),
            &format!("title: Weekly\ndate: 2024-01-{number}"),
            &text,
        );
        if number != 27 {
            site.write(&format!("public/p/{}/index.html", number * 7), page("Weekly", &text));
        }
    }
    for limit in [3, 20, 27] {
        site.write("atomgen.toml", format!("{SETTINGS}built = 'public'\nlimit = {limit}"));
        let numbers = (1..=28).rev().filter(|&number| number != 27).take(limit);
        let expected: Vec<_> = numbers.map(|number| format!("p/{}/", number * 7)).collect();
        assert_eq!(linked(&site), expected);
        site.remove("atomgen.lock");
    }
}

#[test]
fn stale_copy_loses_to_the_page_that_a_list_leads_to() {
    let site = blog();
    for folder in ["2024/01/02/alpha", "8"] {
        site.write(&format!("public/{folder}/index.html"), alpha_page());
    }
    site.write("public/index.html", "<a href='8/'>Alpha</a><a href='old/'>Old</a>");
    assert_eq!(linked(&site), ["8/", "old/"]);
}

#[test]
fn stale_copy_loses_to_the_page_with_the_sources_name_or_date() {
    let site = blog();
    site.rename("a.md", "_x/2024-01-01-a/a.md");
    for day in ["2023-12-24", "2024-01-01"] {
        site.write(&format!("public/x/{day}-a/index.html"), alpha_page());
    }
    assert_eq!(linked(&site), ["x/2024-01-01-a/", "old/"]);

    let site = blog();
    for (folder, day) in [(7, "December 24, 2023"), (8, "January 2, 2024")] {
        let time = format!("<time>{day}</time>");
        site.write(&format!("public/{folder}/index.html"), page_with(&time, "Alpha", &prose(1)));
    }
    assert_eq!(linked(&site), ["8/", "old/"]);
}

#[test]
fn draft_that_began_as_a_copy_does_not_stop_the_build() {
    for copy in ["drafts/a.md", "a copy.md", "ideas/alpha.md"] {
        let site = blog();
        site.write(copy, site.read("a.md").replace("title", "tags: copy\ntitle"));
        site.edit("a.md", "title", "slug: alpha\ntitle");
        site.write("public/p/a/index.html", alpha_page());
        assert_eq!(linked(&site), ["p/a/", "old/"]);
        assert!(!site.read("public/feed.atom").contains("copy"), "{copy}");
    }
}

#[test]
fn post_in_doubt_stops_the_build_only_if_a_feed_would_hold_it() {
    let site = blog();
    site.write("public/a/index.html", alpha_page());
    site.rename("public/old/index.html", "public/7/index.html");
    site.write("public/8/index.html", site.read("public/7/index.html"));
    let with_second_feed = |limit: usize| {
        let feed = format!("[feeds.b]\noutput = 'b.atom'\nlimit = {limit}");
        site.write("atomgen.toml", format!("{SETTINGS}built = 'public'\nlimit = 1\n{feed}"));
        site.run("build")
    };
    with_second_feed(1).succeeds();
    with_second_feed(2).fails().says("ambiguous-page");
}

#[test]
fn page_of_a_tag_is_never_a_posts() {
    for folder in ["tags", "etiquetas"] {
        let site = blog();
        alpha(&site, "Alpha", "![](crab.png)");
        site.edit("old.md", "title", "tags: [alpha]\ntitle");
        let list = "<ul><li><a href='/blog/old/'>Old</a></ul>";
        site.write(&format!("public/{folder}/alpha/index.html"), page("Alpha", list));
        assert_eq!(linked(&site), ["old/"]);
    }
}

#[test]
fn page_that_shows_none_of_its_text_is_no_tags_for_its_link_to_another_post() {
    let site = blog();
    alpha(&site, "Alpha", "{{insert chart.html}}");
    let pager = "<ul><li><a href='/blog/old/'>Old</a></ul>";
    site.write("public/x/alpha/index.html", page("Alpha", pager));
    assert_eq!(linked(&site), ["x/alpha/", "old/"]);
}

#[test]
fn copy_of_a_post_yields_to_the_one_in_the_folder_that_is_in_use() {
    let site = blog();
    site.write("former/a.md", site.read("a.md").replace("title", "tags: copy\ntitle"));
    site.write("public/7/index.html", alpha_page());
    assert_eq!(linked(&site), ["7/", "old/"]);
    assert!(!site.read("public/feed.atom").contains("copy"));
}

#[test]
fn further_page_of_a_list_is_never_a_posts() {
    let site = blog();
    let text = format!("</p><h2><a href='/blog/7/'>Renamed</a></h2><p>{}", prose(1));
    site.write("public/page/2/index.html", page("Blog", &text).replace("<h1>Blog</h1>", ""));
    assert_eq!(linked(&site), ["old/"]);
}

#[test]
fn canonical_link_that_is_dead_or_anothers_is_passed_over() {
    for href in ["example.org/blog/a/", &format!("{BASE}undefined"), "/blog/old/"] {
        let site = blog();
        site.write("public/a/index.html", page_with(&canonical(href), "Alpha", &prose(1)));
        assert_eq!(linked(&site), ["a/", "old/"]);
    }
}

#[test]
fn id_stays_what_a_dead_canonical_link_has_made_it() {
    let site = blog();
    site.write("public/a/index.html", page_with(&canonical("/blog/x/a/"), "Alpha", &prose(1)));
    assert_eq!(linked(&site), ["a/", "old/"]);
    assert!(site.read("public/feed.atom").contains("2024-01-02:/blog/x/a/</id>"));
}

#[test]
fn two_entries_with_one_link_get_a_warning() {
    let site = Site::new();
    site.post("2024-03-05-a.md", "title: A", "One.");
    site.post("2024-03-06-a.md", "title: A again", "Two.");
    site.run("build --strict").succeeds().says("duplicate-link").says("2024-03-06-a.md");
}

#[test]
fn folder_from_a_preview_fails_strict_only_if_an_entry_leads_there() {
    let site = blog();
    let head = canonical("http://localhost:1313/a/");
    site.write("public/a/index.html", page_with(&head, "Alpha", &prose(1)));
    site.run("build --strict").succeeds().says("built for `localhost:1313`");
    site.edit("a.md", &prose(1), &format!("{} ![](i.png)", prose(1)));
    site.edit("public/a/index.html", "</p>", " <img src='http://localhost:1313/a/i.png'></p>");
    site.run("build --strict").fails().says("wrong-folder");
}

#[test]
fn folder_above_the_site_is_noticed_and_a_blog_in_a_subfolder_is_not() {
    for (root, is_above) in [("/blog/", true), ("/blog/client/", false)] {
        let site = Site::with("built = 'dist'");
        alpha(&site, "Alpha", &prose(1));
        let menu = format!("<a href='{root}'>Home</a><a href='{root}a/'>Latest</a>");
        site.write("dist/client/a/index.html", page_with(&menu, "Alpha", &prose(1)));
        site.write("dist/client/index.html", "");
        assert_eq!(site.run("build").succeeds().stderr.contains("wrong-folder"), is_above);
    }
}

#[test]
fn notebook_is_a_post_unless_another_has_been_made_from_it() {
    let notebook = |first: &str, metadata: &str| {
        let cell =
            |kind: &str, text: &str| format!(r#"{{"cell_type": "{kind}", "source": ["{text}"]}}"#);
        let cells = [cell("raw", first), cell("markdown", &prose(1)), cell("code", "1 + 1")];
        format!(r#"{{"cells": [{}], "metadata": {{{metadata}}}}}"#, cells.join(","))
    };
    let site = blog();
    site.write("public/7/index.html", alpha_page());
    site.write("books/a.ipynb", notebook("# Alpha", r#""date": "2024-01-02", "tags": "book""#));
    site.edit("a.md", "title", "draft: true\ntitle");
    assert_eq!(linked(&site), ["old/"]);
    site.remove("a.md");
    assert_eq!(linked(&site), ["7/", "old/"]);
    assert_eq!(terms(&site.feed("public/feed.atom").entries[0]), ["book"]);
    for (first, metadata) in [
        (r"---\ndate: 2024-01-02\ndraft: true\n---", ""),
        (r"---\ndate: 2024-01-02\n---", r#""nikola": {"status": "private"}"#),
        (r"# Alpha\n- hide: true", r#""date": "2024-01-02""#),
    ] {
        site.write("books/a.ipynb", notebook(first, metadata));
        assert_eq!(linked(&site), ["old/"], "{first}");
    }
}
