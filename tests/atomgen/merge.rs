use atomgen::atom::Feed;

use crate::site::*;

const CONTENT: &str = "<content>Text</content>";

fn merged(feeds: &[String], flags: &str) -> (Feed, Run) {
    let site = Site::empty();
    let names: Vec<_> = (0..feeds.len()).map(|index| format!("{index}.xml")).collect();
    names.iter().zip(feeds).for_each(|(name, feed)| site.write(name, feed));
    let run = site
        .run(&format!(
            "merge {} --feed-url https://all.example/feed -o all.atom {flags}",
            names.join(" ")
        ))
        .succeeds();
    (site.feed("all.atom"), run)
}

#[test]
fn latest_version_wins_and_ids_stay_exact() {
    let first =
        feed_of("a", &[entry_of("urn:a:x", 1, CONTENT), entry_of("urn:a:X", 2, CONTENT)].concat());
    let (feed, _) = merged(&[feed_of("a", &entry_of("urn:a:x", 3, CONTENT)), first], "");
    assert_eq!(titles(&feed), ["T3", "T2"]);
    assert_eq!(feed.updated, feed.entries[0].updated);
    assert_eq!(names(&feed.metadata.authors), ["a + a"]);
    assert_eq!(feed.id, merged(&[feed_of("b", "")], "--limit 1").0.id);
}

#[test]
fn id_that_two_feeds_claim_is_kept_from_both() {
    let (feed, run) =
        merged(&["a", "b"].map(|name| feed_of(name, &entry_of("urn:a:x", 1, CONTENT))), "");
    assert_eq!(feed.entries.len(), 2);
    run.says("§8.4");
}

#[test]
fn entry_gets_a_source_and_keeps_its_license() {
    let head = "<rights>Ours</rights><link rel='license' href='/terms'/>";
    let own_source =
        entry_of("urn:a:2", 2, &format!("{CONTENT}<source><id>urn:first:1</id></source>"));
    let feeds = [
        feed_of("a", &[head, &entry_of("urn:a:3", 3, CONTENT), &own_source].concat()),
        feed_of("b", &entry_of("urn:b:1", 1, CONTENT)),
    ];
    let (feed, _) = merged(&feeds, "--license CC0-1.0");
    let source = feed.entries[0].source.as_ref().unwrap();
    assert_eq!(
        (source.id.as_ref().unwrap().as_str(), names(&source.metadata.authors)),
        ("urn:feed:a", vec!["a"])
    );
    assert!(source.title.is_some() && source.updated.is_some() && source.metadata.rights.is_some());
    assert_eq!(hrefs(&source.metadata, "license"), ["https://a.example/terms"]);
    assert_eq!(
        feed.entries[1].source.as_ref().unwrap().id.as_ref().unwrap().as_str(),
        "urn:first:1"
    );
    assert_eq!(hrefs(&feed.entries[1].metadata, "license"), ["https://a.example/terms"]);
    assert_eq!(
        hrefs(&feed.entries[2].metadata, "license"),
        ["http://purl.org/atompub/license#unspecified"]
    );
}

#[test]
fn relative_urls_and_languages_mean_what_they_meant() {
    let entry = entry_of("urn:a:1", 1, "<link href='p'/><x xmlns='urn:x'>kept</x>")
        .replace("<entry>", "<entry xml:base='b/'>");
    let (feed, _) = merged(
        &[feed_of("a", &entry)
            .replace("<feed ", "<feed xml:lang='de' xml:base='https://base.example/a/' ")],
        "",
    );
    let entry = &feed.entries[0];
    assert_eq!(hrefs(&entry.metadata, "alternate"), ["https://base.example/a/b/p"]);
    assert_eq!(
        (entry.lang.as_ref().unwrap().as_str(), entry.metadata.extensions[0].text().as_str()),
        ("de", "kept")
    );
}

#[test]
fn entry_is_mended_or_left_out() {
    let entries = [
        entry_of("no iri", 1, CONTENT),
        entry_of(
            "urn:a:2",
            2,
            &format!("{CONTENT}<author><name>A</name><email>x</email></author>"),
        ),
    ];
    let (feed, run) = merged(&[feed_of("a", &entries.join("\n"))], "");
    assert_eq!(titles(&feed), ["T2"]);
    run.says("0.xml:2").says("left out").says("kept without its fault");
}
