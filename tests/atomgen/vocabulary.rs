//! Every element of Atom, from settings and front matter.

use atomgen::atom::{Body, Entry, Markup};

use crate::site::*;

fn everything() -> Site {
    let site = Site::copy("tests/fixtures/everything");
    site.run("build --strict").succeeds();
    site
}

fn entry(site: &Site, slug: &str) -> Entry {
    site.document(&format!("entries/{slug}.atom")).entry().unwrap()
}

fn with_front(front: &str, body: &str) -> Site {
    let site = Site::new();
    site.post("a.md", &format!("title: A\ndate: 2024-01-01\n{front}"), body);
    site
}

#[test]
fn text_constructs_have_three_types() {
    let site = everything();
    let (feed, rich) = (site.feed("feed.atom"), entry(&site, "rich"));
    assert_eq!(feed.title.markup, Markup::Html("Every <em>thing</em>".into()));
    let subtitle = feed.masthead.subtitle.unwrap();
    assert!(matches!(&subtitle.markup, Markup::Xhtml(div) if div.text() == "All of it"));
    assert!(matches!(&rich.title.markup, Markup::Xhtml(div) if div.elements().count() == 1));
    assert_eq!(rich.summary.unwrap().markup, Markup::Html("In <b>short</b>".into()));
    assert_eq!(plain(&rich.metadata.rights.unwrap()), "© Di");
}

#[test]
fn content_has_every_form() {
    let site = everything();
    let body = |slug: &str| entry(&site, slug).content.map(|content| content.body);
    assert_eq!(
        body("html"),
        Some(Body::Markup(Markup::Html("<p>The <em>html</em> form.</p>\n".into())))
    );
    assert_eq!(body("text"), Some(Body::Markup(Markup::Plain("The text form.".into()))));
    assert_eq!(body("own"), Some(Body::Markup(Markup::Html("<p>Own</p>".into()))));
    assert_eq!(body("csv"), Some(Body::Text("text/csv".parse().unwrap(), "a,b".into())));
    assert_eq!(
        body("png"),
        Some(Body::Binary("image/png".parse().unwrap(), b"\x89PNG\r\n\x1a\n".into()))
    );
    assert_eq!(
        body("remote"),
        Some(Body::Remote("video/mp4".parse().ok(), "https://video.example/v".parse().unwrap()))
    );
    assert!(matches!(body("svg"), Some(Body::Xml(_, root)) if root.local_name() == "svg"));
    assert_eq!(body("summary"), None);
}

#[test]
fn entry_without_readable_content_gets_a_summary() {
    let site = everything();
    for slug in ["png", "remote", "summary"] {
        assert_eq!(plain(&entry(&site, slug).summary.unwrap()), format!("The {slug} form."));
    }
}

#[track_caller]
fn writes(elements: &[&str]) {
    let site = everything();
    site.feed("feed.atom");
    let text = site.read("feed.atom");
    for expected in elements {
        assert!(text.contains(expected), "no {expected}");
    }
}

#[test]
fn links_are_written_with_every_attribute() {
    writes(&[
        concat!(
            r#"<link rel="via" type="text/html" href="https://via.example/" hreflang="fr" "#,
            r#"title="Via" length="7"/>"#
        ),
        r#"<link rel="replies" href="https://example.org/all/talks/rich/comments.atom"/>"#,
        concat!(
            r#"<link rel="alternate" type="text/html" "#,
            r#"href="https://example.org/all/en/rich/" hreflang="en"/>"#
        ),
        r#"<link rel="hub" href="https://hub.example/"/>"#,
    ]);
}

#[test]
fn local_enclosure_gets_its_type_and_length() {
    writes(&[concat!(
        r#"<link rel="enclosure" type="audio/mpeg" "#,
        r#"href="https://example.org/all/talks/talk.mp3" length="8"/>"#
    )]);
}

#[test]
fn category_has_a_scheme_and_a_label() {
    writes(&[r#"<category term="two" scheme="https://example.org/terms" label="Two"/>"#]);
}

#[test]
fn extensions_are_written_in_their_namespaces() {
    writes(&[
        concat!(
            r#"<media:thumbnail xmlns:media="http://search.yahoo.com/mrss/" "#,
            r#"url="https://example.org/all/cover.png"/>"#
        ),
        concat!(
            r#"<own:place xmlns:own="https://example.org/ns" kind="town">"#,
            "<own:name>Ayr</own:name><own:name>Air</own:name>here</own:place>"
        ),
    ]);
}

#[test]
fn people_are_written_with_email_and_uri() {
    writes(&[
        concat!(
            "<author><name>Ada</name><email>ada@example.org</email>",
            "<uri>https://ada.example/</uri></author>"
        ),
        "<contributor><name>Ed</name></contributor>",
    ]);
}

#[test]
fn entry_has_its_own_language() {
    let rich = everything().feed("feed.atom").entries.remove(0);
    assert_eq!(rich.lang.unwrap().as_str(), "de");
}

#[test]
fn source_is_written_with_its_license() {
    let rich = everything().feed("feed.atom").entries.remove(0);
    let source = rich.source.unwrap();
    assert!(source.id.is_some() && source.title.is_some() && source.updated.is_some());
    assert_eq!(
        hrefs(&source.metadata, "license"),
        ["https://creativecommons.org/publicdomain/zero/1.0/"]
    );
}

#[test]
fn licenses_are_distinct_and_titled() {
    let site = with_front(
        "license: [cc-by-nc-sa-3.0-de, 'https://a.example/l', 'https://a.example/l', Apache-2.0]",
        "",
    );
    let entry = site.build().entries.remove(0);
    let expected = [
        "https://creativecommons.org/licenses/by-nc-sa/3.0/de/",
        "https://a.example/l",
        "https://spdx.org/licenses/Apache-2.0.html",
    ];
    assert_eq!(hrefs(&entry.metadata, "license"), expected);
    assert!(links(&entry.metadata, "license").iter().all(|link| link.title.is_some()));
}

#[test]
fn unspecified_license_has_its_own_iri() {
    let feed = with_front("license: unspecified", "").build();
    assert_eq!(
        hrefs(&feed.entries[0].metadata, "license"),
        ["http://purl.org/atompub/license#unspecified"]
    );
}

#[test]
fn reserved_rights_beside_an_open_license_are_warned_of() {
    Site::with("rights = 'All Rights Reserved.'\nlicense = 'CC-BY-4.0'")
        .run("build")
        .succeeds()
        .says("rights-conflict")
        .says("atomgen.toml:4");
}

#[test]
fn value_that_would_be_invalid_is_an_error_at_its_line() {
    for (front, code) in [
        ("author: {name: A, email: nope}", "bad-email"),
        ("author: {email: a@example.org}", "bad-value"),
        ("author: {name: A, uri: 'https://a b'}", "bad-iri"),
        ("lang: not a tag", "bad-language"),
        ("tags: [{label: A}]", "bad-value"),
        ("tags: [{term: a, scheme: 'a b'}]", "bad-id"),
        ("links: [{href: a, type: html}]", "bad-media-type"),
        ("links: [{href: a, rel: 'a b'}]", "bad-relation"),
        ("links: [{href: a, hreflang: '?'}]", "bad-language"),
        ("links: [{href: a, length: big}]", "bad-length"),
        ("links: [{title: a}]", "bad-value"),
        ("links: [{href: 'javascript:x'}]", "bad-iri"),
        ("links: [{href: a, rel: alternate, type: text/html}]", "duplicate-alternate"),
        ("license: [unspecified, MIT]", "unspecified-not-alone"),
        ("content: {type: multipart/mixed, value: a}", "composite-type"),
        ("content: {type: image/png, src: a.png}", "missing-summary"),
        (
            "content: {type: image/svg+xml, value: '<svg xmlns=\"http://www.w3.org/2000/svg\" \
             onload=\"x\"/>'}",
            "active-content",
        ),
        ("summary: {type: markdown, value: a}", "bad-value"),
        ("extensions: {'nope:a': b}", "bad-extension"),
        ("id: 'tag:no-date'", "bad-tag-id"),
    ] {
        let site = with_front(front, "");
        site.run("build").fails().says(&format!("error[{code}]")).says("a.md:4");
        assert!(!site.has("feed.atom"));
    }
}

#[test]
fn bad_value_of_the_sites_own_is_left_out_with_a_warning() {
    let site = Site::of(&[(
        "_config.yml",
        "title: T\nurl: https://example.org\nlang: '?'\nauthor: {name: A, email: a at b}",
    )]);
    site.run("build")
        .succeeds()
        .says("warning[bad-email]")
        .says("_config.yml:4")
        .says("warning[bad-language]");
    assert_eq!(site.feed("feed.atom").metadata.authors[0].email, None);
}

#[test]
fn enclosure_without_a_length_is_warned_of() {
    with_front("enclosure: https://cdn.example/a.mp3", "")
        .run("build")
        .succeeds()
        .says("missing-length");
}

fn summary(front: &str, body: &str) -> Option<String> {
    let entry = with_front(front, body).build().entries.remove(0);
    entry.summary.map(|summary| plain(&summary).to_owned())
}

#[test]
fn summary_is_the_text_before_the_more_marker() {
    let body = "A *b*[^1] <b>c <!--more--> d</b>\n\n[^1]: e";
    assert_eq!(summary("", body).as_deref(), Some("A b c"));
}

#[test]
fn summary_never_repeats_the_content() {
    assert_eq!(summary("", "All of it\n\n<!-- more -->"), None);
    assert_eq!(summary("description: All of it", "All *of* it"), None);
}

#[test]
fn long_summary_is_cut_between_characters() {
    let text = summary("content: summary", &"xe\u{301}".repeat(300)).unwrap();
    assert!(text.ends_with('…'));
    assert!(!text.ends_with("e…"));
    assert!(text.len() < 600);
}

#[test]
fn embedded_page_may_state_its_encoding() {
    let site = with_front("content: {file: page.xhtml, type: application/xhtml+xml}", "Text.");
    let head = "<head><meta http-equiv='Content-Type' content='text/html'/></head>";
    site.write("page.xhtml", format!("<html xmlns='http://www.w3.org/1999/xhtml'>{head}</html>"));
    site.build();
    assert!(site.read("feed.atom").contains("http-equiv"));
}
