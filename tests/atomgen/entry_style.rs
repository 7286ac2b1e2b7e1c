//! What the settings put into an entry: excerpts, covers, footers, links elsewhere and authors.

use crate::site::{Site, hrefs, names, titles};

fn site(settings: &str, front: &str, body: &str) -> Site {
    let site = Site::with(settings);
    site.post("2024-03-05-a.md", front, body);
    site
}

const READ_MORE: &str = "<p><a href=\"https://example.org/blog/a/\">Read more</a></p>";

fn excerpt(body: &str) -> String {
    let (html, _) = site("content = 'excerpt'", "title: A", body).rendered();
    html.strip_suffix(READ_MORE).unwrap_or_else(|| panic!("{html}")).to_owned()
}

#[test]
fn excerpt_is_the_markup_above_the_marker() {
    assert_eq!(excerpt("*One*\n\nTwo\n\n<!--more-->\n\nThree"), "<p><em>One</em></p><p>Two</p>");
    assert_eq!(excerpt("- *One <!--more--> two*\n- Three"), "<ul><li><em>One </em></li></ul>");
}

#[test]
fn excerpt_without_a_marker_is_the_first_paragraph_of_text() {
    assert_eq!(excerpt("## Head\n\n![](/a.png)\n\nOne\n\nTwo"), "<p>One</p>");
}

#[test]
fn excerpt_of_a_wrapped_post_is_not_the_whole_post() {
    let body = "<article><section><h2>Head</h2><p>One</p><p>Two</p></section></article>";
    assert_eq!(excerpt(body), "<p>One</p>");
}

#[test]
fn text_outside_any_paragraph_is_an_excerpt_up_to_a_blank_line() {
    let body = "<div>One <b>and</b><br>two<br> <br>Three<p>Four</p></div>";
    assert_eq!(excerpt(body), "<p>One <b>and</b><br/>two</p>");
}

#[test]
fn excerpt_of_a_post_without_paragraphs_is_more_than_a_heading() {
    let html = excerpt("## Head\n\n- One\n\n## Next\n\n- Two");
    assert!(html.starts_with("<ul>") && html.contains("One") && !html.contains("Two"), "{html}");
}

#[test]
fn excerpt_keeps_its_own_footnotes_only() {
    let html = excerpt("One[^a]\n\nTwo[^b]\n\n[^a]: First[^c]\n[^b]: Second\n[^c]: Third");
    assert!(html.contains("First") && !html.contains("Second"), "{html}");
    assert!(html.contains("-3\" value=\"3\"><p>Third"), "{html}");
}

#[test]
fn cover_leads_the_content_unless_the_body_has_it() {
    let front = "title: A\ncover: {image: /gull.png, alt: A gull}";
    let cover = "<p><img src=\"https://example.org/blog/gull.png\" alt=\"A gull\"/></p>";
    let with = site("cover = true", front, "Text.");
    assert_eq!(with.rendered().0, format!("{cover}<p>Text.</p>"));
    assert!(with.read("feed.atom").contains("<media:content "));
    let (html, _) = site("cover = true", front, "Text ![](/blog/gull.png)").rendered();
    assert_eq!(html.matches("<img").count(), 1);
    assert_eq!(site("", front, "Text.").rendered().0, "<p>Text.</p>");
}

#[test]
fn footers_values_stay_text() {
    let footer =
        "footer = '[Reply to {title}]({link}#c) `{author}` [@](mailto:a@b.c?subject={title})'";
    let (html, _) = site(footer, "title: '*a* <b> ] & {link}'", "Text.").rendered();
    assert_eq!(
        html,
        "<p>Text.</p><p><a href=\"https://example.org/blog/a/#c\">\
         Reply to *a* &lt;b&gt; ] &amp; {link}</a> <code>Ada</code> \
         <a href=\"mailto:a@b.c?subject=%2Aa%2A%20%3Cb%3E%20%5D%20%26%20%7Blink%7D\">@</a></p>"
    );
}

#[test]
fn footers_relative_addresses_are_made_absolute() {
    let footer = "footer = '[a](/join/) ![b](b.png) [c](#comments)'";
    assert_eq!(
        site(footer, "title: A", "Text.").rendered().0,
        "<p>Text.</p><p><a href=\"https://example.org/join/\">a</a> \
         <img src=\"https://example.org/blog/b.png\" alt=\"b\"/> \
         <a href=\"https://example.org/blog/a/#comments\">c</a></p>"
    );
}

#[test]
fn address_that_the_footer_loses_is_reported() {
    site("footer = '[a](javascript:b)'", "title: A", "Text.")
        .run("build")
        .says("`footer`: removed");
}

#[test]
fn link_post_leads_elsewhere_and_keeps_its_id() {
    let front = "title: A\nlink: https://elsewhere.example/";
    let plain = site("", front, "Text.").build().entries.remove(0);
    let linked = site("link_posts = true", front, "Text.").build().entries.remove(0);
    assert_eq!(hrefs(&plain.metadata, "alternate"), ["https://example.org/blog/a/"]);
    assert_eq!(hrefs(&linked.metadata, "alternate"), ["https://elsewhere.example/"]);
    assert_eq!(hrefs(&linked.metadata, "related"), ["https://example.org/blog/a/"]);
    assert_eq!(linked.id, plain.id);
}

#[test]
fn every_entry_names_its_authors_before_its_contributors() {
    let site = site("", "title: A\ncontributors: [Bo]", "Text.");
    assert_eq!(names(&site.build().entries[0].metadata.authors), ["Ada"]);
    site.edit("feed.atom", "    <author><name>Ada</name></author>\n", "");
    site.run("merge feed.atom --id urn:a:b -o all.atom").succeeds();
    let merged = site.read("all.atom");
    let entry = &merged[merged.find("<entry").unwrap()..];
    assert!(entry.find("<author>").unwrap() < entry.find("<contributor>").unwrap(), "{entry}");
}

#[test]
fn empty_title_makes_a_note() {
    let site = site("[feeds.r]\noutput = 'r.xml'\nformat = 'rss'", "title: ''", "Text.");
    site.run("build --strict").succeeds();
    assert_eq!(titles(&site.feed("feed.atom")), [""]);
    assert_eq!(site.read("r.xml").matches("<title>").count(), 1);
}

#[test]
fn new_note_does_not_take_the_id_of_a_deleted_one_of_its_day() {
    let site = site("", "title: ''", "The tide is in.");
    let first = site.build().entries.remove(0).id;
    site.remove("2024-03-05-a.md");
    site.post("2024-03-05-b.md", "title: ''", "Gulls everywhere.");
    assert_ne!(site.build().entries[0].id, first);
}

#[test]
fn target_of_a_link_post_is_in_its_entry_without_link_posts() {
    let site = Site::new();
    site.post("2024-03-06-a.md", "title: A\nlink: https://bo.example/tables", "Text.");
    site.post("2024-03-05-b.md", "title: B\nlink: http://example.org/blog/?p=7", "Text.");
    let feed = site.build();
    assert_eq!(hrefs(&feed.entries[0].metadata, "alternate"), ["https://example.org/blog/a/"]);
    assert_eq!(hrefs(&feed.entries[0].metadata, "related"), ["https://bo.example/tables"]);
    assert!(hrefs(&feed.entries[1].metadata, "related").is_empty());
    for format in ["rss", "json"] {
        site.run(&format!("build --format {format} -o -")).succeeds().prints("bo.example/tables");
    }
}

#[test]
fn own_page_is_the_first_and_the_last_alternate() {
    let own = "https://example.org/blog/a/";
    for (settings, front) in [
        ("", "translations: { de: /de/a/ }"),
        ("language = 'en'", "translations: { de: /de/a/ }"),
        ("language = 'de'", "translations: { de: /de/a/ }"),
        ("", "links: [{ rel: alternate, href: /de/a/ }]"),
    ] {
        let feed = site(settings, &format!("title: A\n{front}"), "Text").build();
        let pages = hrefs(&feed.entries[0].metadata, "alternate");
        let is_right = pages[..2] == [own, "https://example.org/blog/de/a/"] && pages[2..] == [own];
        assert!(is_right, "{settings} {front}: {pages:?}");
    }
}

#[test]
fn link_query_is_in_the_entrys_own_link_and_in_no_id() {
    let front = "title: A\nlink: https://else.example/\npermalink: /p?n=1";
    let plain = site("", front, "Text").build();
    let settings = "link_query = '?via=my feed'\n\
        [feeds.elsewhere]\noutput = 'e.atom'\nlink_posts = true\n\
        [feeds.clean]\noutput = 'c.atom'\nlink_query = ''";
    let site = site(settings, front, "Text");
    let entry = &site.build().entries[0];
    let counted = ["https://example.org/blog/p?n=1&via=my%20feed"];
    assert_eq!(hrefs(&entry.metadata, "alternate"), counted);
    assert_eq!((&entry.id, &entry.content), (&plain.entries[0].id, &plain.entries[0].content));

    let elsewhere = &site.feed("e.atom").entries[0].metadata;
    assert_eq!(hrefs(elsewhere, "alternate"), ["https://else.example/"]);
    assert_eq!(hrefs(elsewhere, "related"), counted);
    assert_eq!(site.feed("c.atom").entries, plain.entries);
}

#[test]
fn link_query_with_a_fragment_is_refused() {
    site("link_query = 'a#b'", "", "Text").run("build").fails().says("atomgen.toml:4");
}
