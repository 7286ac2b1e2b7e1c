//! `--built`: which page is a post's, and what is published when there is none.

use crate::site::*;

pub const BASE: &str = "https://example.org/blog/";

pub fn page_with(head: &str, title: &str, text: &str) -> String {
    format!(
        "<!doctype html><html><head>{head}<title>{title} | Notes</title></head><body>\
         <main><h1>{title}</h1><div class='text'><p>{text}</p></div></main></body></html>"
    )
}

pub fn page(title: &str, text: &str) -> String {
    page_with("", title, text)
}

/// A list with one post's full text, under a heading that links to it.
fn listing(name: &str, href: &str, title: &str, text: &str) -> String {
    page(name, &format!("</p><h2><a href='{href}'>{title}</a></h2><p>{text}"))
}

pub fn canonical(href: &str) -> String {
    format!("<link rel='canonical' href='{href}'>")
}

/// An older post with its page, and `a.md`, called Alpha, which has none yet.
pub fn blog() -> Site {
    let site = Site::with("built = 'public'");
    site.post("old.md", "title: Old\ndate: 2023-01-01", &prose(99));
    site.write("public/old/index.html", page("Old", &prose(99)));
    alpha(&site, "Alpha", &prose(1));
    site
}

pub fn alpha(site: &Site, title: &str, text: &str) {
    site.post("a.md", &format!("title: {title}\ndate: 2024-01-02"), text);
}

pub fn alpha_page() -> String {
    page("Alpha", &prose(1))
}

/// The entries' links below the base URL, newest first.
#[track_caller]
pub fn linked(site: &Site) -> Vec<String> {
    site.run("build").succeeds();
    let feed = site.feed("public/feed.atom");
    let links = feed.entries.iter().map(|entry| hrefs(&entry.metadata, "alternate")[0]);
    links.map(|link| link.replace(BASE, "")).collect()
}

#[track_caller]
fn assert_has_no_body(site: &Site, warning: &str) {
    site.run("build --message-format json").succeeds().says(warning);
    assert_eq!(titles(&site.feed("public/feed.atom")), ["Alpha", "Old"]);
    assert!(!site.read("public/feed.atom").contains(&prose(1)[..30]));
    assert!(site.read("public/feed.atom").contains(&prose(99)));
}

#[test]
fn page_at_the_predicted_link_gives_link_and_body() {
    let site = blog();
    site.write("public/a/index.html", page("Alpha", &format!("{} <em>built</em>", prose(1))));
    assert_eq!(linked(&site), ["a/", "old/"]);
    assert!(site.read("public/feed.atom").contains("<em>built</em>"));
}

#[test]
fn other_page_at_the_predicted_link_is_passed_over() {
    let site = blog();
    site.write("public/a/index.html", page("About", &prose(2)));
    site.write("public/p/7.html", alpha_page());
    assert_eq!(linked(&site), ["p/7.html", "old/"]);
}

#[test]
fn page_is_found_by_its_text_alone() {
    let site = blog();
    site.write("public/7/index.html", page("Something else", &prose(1)));
    assert_eq!(linked(&site), ["7/", "old/"]);
}

#[test]
fn home_and_tag_pages_with_the_full_text_lose_to_the_posts_own() {
    let site = blog();
    site.write("public/index.html", listing("Home", "/blog/7/", "Alpha", &prose(1)));
    site.write("public/tags/alpha/index.html", listing("Alpha", "/blog/7/", "Alpha", &prose(1)));
    site.write("public/7/index.html", alpha_page());
    assert_eq!(linked(&site), ["7/", "old/"]);
}

#[test]
fn list_does_not_stand_in_for_a_missing_page() {
    let site = blog();
    site.write("public/index.html", listing("Home", "/blog/7/", "Alpha", &prose(1)));
    site.write("public/tags/x/index.html", listing("X", "/blog/7/", "Alpha", &prose(1)));
    assert_eq!(linked(&site), ["old/"]);
}

#[test]
fn link_to_a_tag_named_like_the_post_does_not_make_its_page_a_list() {
    let site = blog();
    let text = format!("{}</p></div><a href='/blog/tags/alpha/'>Alpha</a>", prose(1));
    site.write("public/7/index.html", page("Alpha", &text));
    site.write("public/tags/alpha/index.html", listing("Alpha", "/blog/7/", "Alpha", &prose(1)));
    assert_eq!(linked(&site), ["7/", "old/"]);
}

#[test]
fn redirect_stub_leads_to_the_page() {
    for stub in [
        "<meta http-equiv='refresh' content='0; URL=/blog/7/'>",
        "<meta http-equiv='refresh' content='0;/blog/7/'>",
        "<title>Alpha</title><script>location.replace('/blog/7/')</script>",
    ] {
        let site = blog();
        site.write("public/a/index.html", stub);
        site.write("public/7/index.html", alpha_page());
        assert_eq!(linked(&site), ["7/", "old/"]);
    }
}

#[test]
fn page_that_reloads_itself_is_no_redirect() {
    let site = blog();
    let head = "<meta http-equiv='refresh' content='600; url=/blog/a/'>";
    site.write("public/a/index.html", page_with(head, "Alpha", &prose(1)));
    assert_eq!(linked(&site), ["a/", "old/"]);
}

#[test]
fn near_duplicates_each_get_their_own_page() {
    let site = blog();
    let [first, second] = [2, 3].map(|seed| format!("{} {}", prose(1), &prose(seed)[..40]));
    alpha(&site, "Weekly", &first);
    site.post("b.md", "title: Weekly\ndate: 2024-01-01", &second);
    site.write("public/8/index.html", page("Weekly", &first));
    site.write("public/7/index.html", page("Weekly", &second));
    assert_eq!(linked(&site), ["8/", "7/", "old/"]);
}

#[test]
fn near_duplicate_without_a_page_does_not_take_anothers() {
    let site = blog();
    alpha(&site, "Alpha", &format!("{} and a little more", prose(99)));
    assert_eq!(linked(&site), ["old/"]);
    site.run("build --limit 1").succeeds();
    assert_eq!(titles(&site.feed("public/feed.atom")), ["Old"]);
}

#[test]
fn translations_with_one_title_each_get_their_own_page() {
    let site = blog();
    site.post("b.md", "title: Alpha\ndate: 2024-01-01\nlang: fr", &prose(2));
    let switch = |text: String, to: &str| format!("{text}</p></div><a href='{to}'>Alpha</a>");
    site.write("public/en/7/index.html", page("Alpha", &switch(prose(1), "/blog/fr/7/")));
    site.write("public/fr/7/index.html", page("Alpha", &switch(prose(2), "/blog/en/7/")));
    assert_eq!(linked(&site), ["en/7/", "fr/7/", "old/"]);
}

#[test]
fn untranslated_copy_loses_to_the_original() {
    let site = blog();
    site.write("public/fr/p/7/index.html", alpha_page());
    site.write("public/p/7/index.html", alpha_page());
    assert_eq!(linked(&site), ["p/7/", "old/"]);
}

#[test]
fn post_with_hardly_any_text_is_found_by_its_title() {
    for (source, html) in [("Hi.", "Hi."), ("![](x.png)", "<img src='x.png'>"), ("", "")] {
        let site = blog();
        alpha(&site, "Alpha", source);
        site.write("public/7/index.html", page("Alpha", html));
        site.write("public/8/index.html", page("Other", html));
        assert_eq!(linked(&site), ["7/", "old/"], "{source}");
    }
}

#[test]
fn text_without_spaces_is_found() {
    for text in [
        "今日は朝から海へ行きました。潮が引いていたので岩場で貝を拾いました。",
        "วันนี้ฉันไปทะเลตั้งแต่เช้าและเก็บเปลือกหอยตามโขดหินจนถึงเย็น",
    ] {
        let site = blog();
        alpha(&site, "Alpha", text);
        site.write("public/7/index.html", page("Untitled", text));
        assert_eq!(linked(&site), ["7/", "old/"], "{text}");
    }
}

fn tie() -> Site {
    let site = blog();
    site.write("public/7/index.html", alpha_page());
    site.write("public/8/index.html", alpha_page());
    site
}

#[test]
fn two_pages_that_fit_equally_are_both_named() {
    tie().run("build").fails().says("7/index.html").says("8/index.html").says("`permalink`");
}

#[test]
fn permalink_settles_a_tie() {
    let site = tie();
    site.edit("a.md", "title:", "permalink: /8/\ntitle:");
    assert_eq!(linked(&site), ["8/", "old/"]);
}

#[test]
fn canonical_link_settles_a_tie() {
    let site = tie();
    site.write("public/7/index.html", page_with(&canonical("/blog/8/"), "Alpha", &prose(1)));
    assert_eq!(linked(&site), ["8/", "old/"]);
}

#[test]
fn two_posts_that_fit_one_page_equally_are_both_named() {
    let site = blog();
    site.write("b.md", site.read("a.md"));
    site.write("public/7/index.html", alpha_page());
    site.run("build").fails().says("a.md").says("b.md").says("`exclude`");
}

#[test]
fn canonical_link_on_this_site_is_the_link() {
    let site = blog();
    let head = canonical("https://example.org/blog/7");
    site.write("public/7.html", page_with(&head, "Alpha", &prose(1)));
    assert_eq!(linked(&site), ["7", "old/"]);
}

#[test]
fn canonical_link_to_another_site_or_a_list_is_passed_over() {
    for href in ["https://elsewhere.example/blog/b/", BASE, "/blog/posts/"] {
        let site = blog();
        site.write("public/posts/a/index.html", page_with(&canonical(href), "Alpha", &prose(1)));
        assert_eq!(linked(&site), ["posts/a/", "old/"]);
    }
}

#[test]
fn file_name_is_escaped_in_the_link() {
    let site = blog();
    site.write("public/c# 100%/index.html", alpha_page());
    assert_eq!(linked(&site), ["c%23%20100%25/", "old/"]);
}

#[test]
fn post_without_a_page_is_left_out_with_its_reason() {
    let site = blog();
    assert_eq!(linked(&site), ["old/"]);
    site.run("list").succeeds().prints("a.md: left out (no-page)");
}

#[test]
fn encrypted_page_gives_no_body() {
    let site = blog();
    site.write("public/a/index.html", page("Alpha", "<input type='password'>U2FsdGVk"));
    assert_has_no_body(&site, "no-text-on-page");
}

#[test]
fn page_drawn_by_a_script_gives_no_body() {
    let site = blog();
    let script = format!("<div id='app'></div><script>draw('{}')</script>", prose(1));
    site.write("public/a/index.html", script);
    assert_has_no_body(&site, "no-text-on-page");
}

#[test]
fn encrypted_post_gives_no_summary_from_its_source() {
    let site = blog();
    site.edit("atomgen.toml", "built =", "content = 'summary'\nbuilt =");
    site.write("public/a/index.html", page("Alpha", "<input type='password'>"));
    site.run("build").succeeds();
    assert!(!site.read("public/feed.atom").contains(&prose(1)[..30]));
}

#[test]
fn folder_that_is_missing_empty_or_foreign_leaves_the_old_feed() {
    let site = blog();
    site.write("feed.atom", "old");
    std::fs::create_dir(site.path("empty")).unwrap();
    site.write("foreign/index.html", page("Shop", &prose(5)));
    for folder in ["missing", "empty", "foreign"] {
        site.run(&format!("build --built {folder} -o feed.atom")).fails().says("generator first");
        assert_eq!(site.read("feed.atom"), "old");
    }
}

#[test]
fn source_with_more_than_its_page_is_warned_of_and_not_published() {
    let site = blog();
    alpha(&site, "Alpha", &format!("{}\n\n{}", prose(1), prose(2)));
    site.write("public/a/index.html", alpha_page());
    site.run("build").succeeds().says("may be stale");
    assert!(!site.read("public/feed.atom").contains(&prose(2)));
}

#[test]
fn page_that_is_too_large_costs_only_its_own_body() {
    let site = blog();
    site.write("public/a/index.html", alpha_page() + &" ".repeat(17 << 20));
    assert_has_no_body(&site, "limit-exceeded");
}

#[test]
fn page_that_nests_too_deep_costs_only_its_own_body() {
    let site = blog();
    site.write("public/a/index.html", page("Alpha", &("<div>".repeat(2000) + &prose(1))));
    assert_has_no_body(&site, "limit-exceeded");
}

#[cfg(unix)]
#[test]
fn symlink_out_of_the_built_site_is_not_followed() {
    for (target, link) in [("private", "public/a"), ("private/index.html", "public/a.html")] {
        let site = blog();
        site.write("private/index.html", alpha_page());
        std::os::unix::fs::symlink(site.path(target), site.path(link)).unwrap();
        assert_eq!(linked(&site), ["old/"]);
    }
}

#[test]
fn legacy_encoding_follows_the_meta_charset() {
    let site = blog();
    let text = format!("{} café", prose(1));
    alpha(&site, "Été", &text);
    let html = page_with("<meta charset='iso-8859-1'>", "Été", &text);
    site.write("public/7/index.html", html.chars().map(|c| c as u8).collect::<Vec<_>>());
    assert_eq!(linked(&site), ["7/", "old/"]);
    assert!(site.read("public/feed.atom").contains("café"));
}

#[test]
fn address_is_taken_from_a_cname_beside_the_sources_or_from_the_generators_feed() {
    let site = Site::of(&[("public/a/index.html", &alpha_page())]);
    alpha(&site, "Alpha", &prose(1));
    let item = "<item><title>Alpha</title><link>https://old.example/x/a/</link></item>";
    site.write("public/rss.xml", format!("<rss version='2.0'><channel>{item}</channel></rss>"));
    site.run("build --built public --no-lock -o -").succeeds().prints("old.example/x/a/");
    site.write("CNAME", "new.example\n");
    site.run("build --built public --no-lock -o -").succeeds().prints("https://new.example/a/");
}

#[test]
fn html_that_knitr_writes_is_the_post_where_hugo_ignores_its_source() {
    let config = "baseURL = 'https://example.org/'\ntitle = 'T'\nignoreFiles = ['.Rmd$']";
    let site = Site::of(&[("hugo.toml", config), ("public/a/index.html", &alpha_page())]);
    for name in ["content/a.Rmd", "content/a.html"] {
        site.post(name, "title: Alpha\ndate: 2024-01-02", &prose(1));
    }
    site.run("build --built public").succeeds().says("Wrote 1 entry");
}
