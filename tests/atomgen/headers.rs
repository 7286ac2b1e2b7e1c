//! Front matter as generators' parsers take it, and headers that no parser takes.

use crate::built_pages::page;
use crate::site::*;

/// The one entry of a site whose post has this header.
#[track_caller]
fn entry_with(header: &str) -> atomgen::atom::Entry {
    let site = Site::new();
    site.write("2024-03-05-a.md", format!("{header}\nText.\n"));
    site.run("build --strict").succeeds();
    site.feed("feed.atom").entries.remove(0)
}

#[test]
fn yaml_is_read_as_libyaml_reads_it() {
    for tags in [
        "tags: [\n  \"boats\",\n\"shingle\"\n]",
        "tags: [boats,\nshingle]",
        "tags:\n\t- boats\n  - shingle",
        "tags: [\"boats\",'shingle']# both",
        "x: &both [boats, shingle]\nabout: Tides: a primer\ntags: *both",
    ] {
        assert_eq!(
            terms(&entry_with(&format!("---\ntitle: A\n{tags}\n---"))),
            ["boats", "shingle"]
        );
    }
}

#[test]
fn text_that_libyaml_would_refuse_or_panic_at_is_kept() {
    let entry = entry_with("---\ntitle: a\u{2028}b\u{92}\ntags: [!important, css]\n---");
    assert_eq!(plain(&entry.title), "a\u{2028}b\u{92}");
    assert_eq!(terms(&entry), ["!important", "css"]);
    assert_eq!(terms(&entry_with("---\ntitle: |\n  A\ntags: [:a, @b]\n---")), [":a", "@b"]);
}

#[test]
fn slip_costs_no_other_key() {
    let header = "---\ntitle: Tides: a primer\nsummary: \"One\nNote: two\"\n\
                  author:\n\tname: Bo: the elder\ntags:\n\t- a\n\t-\tb\n---";
    let entry = entry_with(header);
    assert_eq!(plain(&entry.title), "Tides: a primer");
    assert_eq!(plain(entry.summary.as_ref().unwrap()), "One Note: two");
    assert_eq!(names(&entry.metadata.authors), ["Bo: the elder"]);
    assert_eq!(terms(&entry), ["a", "b"]);
}

#[test]
fn error_is_at_the_line_that_cannot_be_read_and_not_at_a_slip() {
    let site = Site::new();
    site.post("2024-03-05-a.md", "title: Tides: a primer\nx: y\ntags: [a, b", "Text.");
    site.run("build").fails().says("a.md:4");
}

#[test]
fn closing_fence_may_be_longer() {
    let entry = entry_with("---\ntitle: A\n------------\n\nAbove.\n\n---\n");
    assert_eq!(content(&entry).replace('\n', ""), "<p>Above.</p><hr/><p>Text.</p>");
    assert_eq!(plain(&entry_with("---\n\n  title: A\n  tags: b\n----").title), "A");
    assert_eq!(content(&entry_with("---\n-----\n# A")).trim(), "<p>Text.</p>");
}

/// A built site whose one post has this header.
fn built_with(header: &str) -> Site {
    let site = Site::with("built = 'public'");
    site.write("posts/tide.md", format!("{header}\n\n{}\n", prose(1)));
    site.write("public/tide/index.html", page("Tide: a primer", &prose(1)));
    site
}

const LOOSE_HEADERS: [&str; 7] = [
    "---\ntitle:Tide: a primer\ndate: 2024-03-05\nexcerpt: It has two lines.\n\
     This one too.\nKEY:VALUE\n---",
    "---\ntitle: \"Tide: a primer\ndate: 2024-03-05\n  KEY: VALUE\n---",
    "---\ntitle: Tide: a primer\ndate: 2024-03-05\nKEY: VALUE",
    "<!--\n.. title: Tide: a primer\n.. date: 2024-03-05\n.. KEY: VALUE\n-->",
    "@def title = \"Tide: a primer\"\n@def date = \"2024-03-05\"\n\n@def KEY = VALUE",
    "+++\ntitle = \"Tide: a primer\"\ndate = 2024-03-05\nx = f(1)\nKEY = VALUE # why\n[y]\n+++",
    "{:title \"Tide: a primer\"\n :date \"2024-03-05\"\n :KEY VALUE}",
];

#[test]
fn header_that_no_parser_takes_is_read_line_by_line() {
    for header in LOOSE_HEADERS {
        let site = built_with(&header.replace("KEY", "tags").replace("VALUE", "boats"));
        site.run("build --strict").succeeds().says("loose-header");
        let entry = &site.feed("public/feed.atom").entries[0];
        assert_eq!(plain(&entry.title), "Tide: a primer", "{header}");
        assert_eq!(entry.id.as_str(), "tag:example.org,2024-03-05:/blog/tide/");
        assert_eq!(terms(entry), ["boats"], "{header}");
        assert_eq!(content(entry).trim(), format!("<p>{}</p>", prose(1)));
    }
}

#[test]
fn header_that_is_read_line_by_line_withholds() {
    for header in LOOSE_HEADERS {
        for (key, value) in [("draft", "true"), ("published", "false"), ("password", "sesame")] {
            let site = built_with(&header.replace("KEY", key).replace("VALUE", value));
            site.run("build").succeeds().never_says("sesame");
            assert!(!site.read("public/feed.atom").contains(&prose(1)[..20]), "{header} {key}");
        }
    }
}

#[test]
fn prose_that_looks_like_a_key_stays_in_the_body() {
    for start in
        ["Note: the ferry is late", "> Date: the fifth", "# Title: none", "{{< x title=\"y\" >}}"]
    {
        let site = Site::with("built = 'public'");
        site.write("2024-03-05-a.md", format!("{start}\n\n{}\n", prose(1)));
        site.write("public/a/index.html", page("A", &prose(1)));
        site.run("build").succeeds().never_says("loose-header");
    }
}

#[test]
fn without_the_page_a_header_that_could_mean_two_things_is_an_error() {
    let site = Site::new();
    site.write("a.md", LOOSE_HEADERS[0]);
    site.run("build").fails().says("bad-syntax");
}

/// The YAML parser is known to panic at some texts, which have to be kept from it.
#[test]
fn no_front_matter_makes_the_build_panic() {
    let pieces = [
        "a", "é", "\n", "\n", " ", "\t", ": ", ":", "\nk: ", "\n- ", ",", "#", "\"", "'", "[", "[",
        "]", "{", "}", "\\", "&", "*", "!", "!", "?", "|", ">", "%", "=", "\u{85}", "<", "...",
    ];
    let mut rng = fastrand::Rng::with_seed(4287);
    let site = Site::with("built = 'public'");
    site.write("public/index.html", "");
    for number in 0..1500 {
        let value: String = (0..rng.usize(1..9)).map(|_| rng.choice(pieces).unwrap()).collect();
        site.post(&format!("{number}.md"), &format!("t: {value}"), "Text.");
    }
    site.run("build").succeeds().never_says("panicked");
}

#[test]
fn order_of_day_and_month_is_settled_by_the_path_or_by_the_other_posts() {
    let day = |site: &Site| site.build().entries[0].published.unwrap().date_naive().to_string();
    let site = Site::new();
    site.post("2024-03-05-a/a.md", "title: A\ndate: 03-05-2024", "Text.");
    assert_eq!(day(&site), "2024-03-05");

    let site = Site::new();
    site.post("a.md", "title: A\ndate: 03/05/2024", "Text.");
    site.post("b.md", "title: B\ndate: 25/01/2024", "Text.");
    assert_eq!(day(&site), "2024-05-03");
    site.run("build --strict").succeeds().says("have the day first");
    site.post("c.md", "title: C\ndate: 01/26/2024", "Text.");
    site.run("build").fails().says("ambiguous-date");
}

#[test]
fn key_withholds_wherever_it_stands_in_a_header_that_is_in_doubt() {
    for header in [
        "+++\nx = y\nextra.password = \"sesame\"\n+++",
        "+++\nx = y\n[feed]\nexclude = true\n+++",
        "+++\nx = y\nextra = { hidden = true }\n+++",
        "+++\ndate = Date(2024, 3, 5); draft = true\n+++",
        "{\"title\": \"Tide\" \"draft\": true}",
        "---\nsummary: one two three\npassword：sesame\n---",
        "---\ntitle: Tide\n----\ndraft: true\n---",
        "---\ntitle: Tide\nSome prose.\ndraft: true",
        "@def rss = \"\"\"One\nand two\"\"\"\n@def draft = true",
        "<!-- settings -->\n@def draft = true",
        "<!--\n.. title: Tide\n\n.. status: private\n-->",
    ] {
        let site = built_with(header);
        site.rename("posts/tide.md", "posts/2024-03-05-tide.md");
        site.run("build").succeeds();
        let feed = site.read("public/feed.atom");
        assert!(!feed.contains(&prose(1)[..20]) && !feed.contains("sesame"), "{header}");
    }
}

#[test]
fn dashes_amid_keys_or_in_a_quoted_text_close_nothing() {
    assert_eq!(plain(&entry_with("---\ntitle: \"A\n----\nB\"\n---").title), "A ---- B");
    let site = Site::new();
    site.post("2024-03-05-a.md", "title: A\n----\ndraft: true", "Text.");
    site.run("build").fails().says("bad-syntax");
}

#[test]
fn yaml_is_read_as_javascript_reads_it_too() {
    let entry = entry_with("---\nx: &潮.a [b]\ntags: *潮.a\ntitle: \"\\uD83C\\uDF0A\"\n---");
    assert_eq!((plain(&entry.title), terms(&entry)), ("🌊", vec!["b"]));
}

#[test]
fn stray_date_in_a_comment_does_not_end_the_search_for_the_sites_date_key() {
    let site = built_with("+++\nrss_pubdate = Date(2024, 3, 5)\n+++");
    site.write("TEMPLATE.md", "<!-- date: 2020-01-01 -->");
    site.run("build").succeeds().says("`rss_pubdate` is taken").says("Wrote 1 entry");
}
