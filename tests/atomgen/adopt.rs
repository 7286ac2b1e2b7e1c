use crate::site::*;

fn blog() -> Site {
    let site = Site::new();
    site.post("2024-01-02-a.md", "title: Alpha", &prose(1));
    site.post("2024-01-01-b.md", "title: It's -- B & C", &prose(2));
    site
}

fn ids(site: &Site) -> Vec<String> {
    site.build().entries.iter().map(|entry| entry.id.to_string()).collect()
}

#[test]
fn atom_ids_are_adopted_by_link_then_by_title_and_date() {
    for is_built in [false, true] {
        let site = blog();
        if is_built {
            site.build();
        }
        let by_title = entry_of("HTTP://Old.example/%7eb", 1, "<link href='/elsewhere'/>")
            .replace("T1", "It’s – B &amp; C");
        let entries = [
            entry_of(
                "urn:old:a",
                9,
                "<link href='http://example.org/blog/a/index.html?utm_source=feed'/>",
            ),
            by_title,
            entry_of("urn:old:gone", 5, ""),
        ];
        site.write("old.xml", feed_of("old", &entries.join("\n")));
        site.run("adopt old.xml")
            .succeeds()
            .says("Adopted 2 of 3 ids")
            .says("no post matches `T5`")
            .says("old.xml:4");
        let lock = site.read("atomgen.lock");
        site.run("adopt old.xml").succeeds().says("unchanged");
        assert_eq!(site.read("atomgen.lock"), lock);
        site.rename("2024-01-02-a.md", "2024-01-02-z.md");
        assert_eq!(ids(&site), ["urn:old:a", "HTTP://Old.example/%7eb"]);
        assert_eq!(site.feed("feed.atom").id.as_str(), "urn:feed:old");
    }
}

#[test]
fn rss_guids_are_adopted_where_they_can_be_ids() {
    let site = blog();
    let item = |slug: &str, guid: &str| {
        format!(
            "<item><title>X</title><link>https://example.org/blog/{slug}/</link><guid>{guid}</guid></item>"
        )
    };
    let rss = format!(
        "<rss version='2.0'><channel>{}{}</channel></rss>",
        item("a", "https://example.org/?p=1"),
        item("b", "1234")
    );
    site.pipe("adopt -", rss.as_bytes()).succeeds().says("`1234`").says("cannot be an Atom id");
    assert_eq!(ids(&site), ["https://example.org/?p=1", "tag:example.org,2024-01-01:/blog/b/"]);
}
