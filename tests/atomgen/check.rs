use crate::site::*;

const CONTENT: &str = "<content>Text</content>";

fn checked(children: &str, flags: &str) -> Run {
    Site::empty().pipe(&format!("check - {flags}"), feed_of("a", children).as_bytes())
}

#[test]
fn each_broken_must_is_an_error() {
    let license = "<link rel='license' href='https://a.example/'/>";
    for (children, code) in [
        ("", "missing-content"),
        ("<content/><content/>", "duplicate-element"),
        ("<content/><published>2024-01-01 00:00:00</published>", "bad-date"),
        ("<content type='xhtml'><p/></content>", "missing-div"),
        ("<content type='html'><p/></content>", "unexpected-element"),
        ("<content type='image/png'>!</content><summary>S</summary>", "bad-base64"),
        (
            "<content src='https://a.example/' type='a/b'>x</content><summary>S</summary>",
            "content-not-empty",
        ),
        ("<content/><summary type='a/b'/>", "bad-text-type"),
        ("<content/><category/>", "missing-attribute"),
        ("<content/><author/>", "missing-element"),
        ("<content/><source><id>relative</id></source>", "bad-id"),
        (&format!("<content/>{license}{license}"), "duplicate-license"),
    ] {
        checked(&entry_of("urn:a:1", 1, children), "")
            .fails()
            .says(&format!("error[{code}]"))
            .says("<stdin>:2:")
            .says("(RFC ");
    }
}

#[test]
fn each_broken_should_is_a_warning_that_strict_counts() {
    for (id, children, words) in [
        ("urn:uuid:1234", CONTENT, "bad-uuid"),
        ("HTTP://A.example", CONTENT, "which is `http://a.example/`"),
        ("urn:a:1", "<content/><summary>a &lt;b>c&lt;/b></summary>", "markup-in-text"),
        ("urn:a:1", "<content/><link href='a'/>", "relative-url"),
        ("urn:a:1", "<link href='https://a.example/'/>", "no-text"),
    ] {
        checked(&entry_of(id, 1, children), "").succeeds().says(words);
        checked(&entry_of(id, 1, children), "--strict").fails();
    }
    Site::empty()
        .pipe("check -", feed_of("a", "").replace("'self'", "'related'").as_bytes())
        .succeeds()
        .says("missing-self");
}

#[test]
fn check_goes_on_after_an_error_and_names_other_formats() {
    let broken = [entry_of("a b", 1, CONTENT), entry_of("urn:a:2", 2, "")].join("\n");
    let site = Site::of(&[
        ("a", &feed_of("a", &broken)),
        ("b", "<rss/>"),
        ("c", "<!doctype html><p>a<br>"),
        ("d", "<feed"),
        ("f", "<?xml version='1.1'?><!-- \u{8} --><feed/>"),
    ]);
    site.run("check a b c d e f")
        .fails()
        .says("XML 1.1")
        .says("a:2:8")
        .says("a:3:1")
        .says("an RSS feed")
        .says("an HTML page")
        .says("malformed-xml")
        .says("unreadable-file");
}

#[test]
fn any_prefix_and_declared_encoding_is_read() {
    let xml = "<a:entry xmlns:a='http://www.w3.org/2005/Atom'><a:id>urn:a:1</a:id><a:title>Café</a:title><a:updated>2024-01-01T00:00:00Z</a:updated>\
        <a:author><a:name>A</a:name></a:author><a:content>x</a:content><x xmlns='urn:x'/></a:entry>";
    let latin = format!("<?xml version='1.0' encoding='ISO-8859-1'?>{xml}")
        .chars()
        .map(|c| c as u8)
        .collect();
    for bytes in [
        latin,
        format!("\u{feff}{xml}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
    ] {
        Site::empty().pipe("check --strict -", &bytes).succeeds();
        Site::empty().pipe("preview -", &bytes).prints("Café");
    }
}

#[test]
fn against_lists_changes_and_fails_on_a_changed_id() {
    let entry = |id: &str, day: u32, page: &str| {
        entry_of(id, day, &format!("<link href='https://a.example/{page}'/><summary>S</summary>"))
    };
    let site = Site::of(&[(
        "old",
        &feed_of("a", &[entry("urn:a:1", 1, "one"), entry("urn:a:2", 2, "two")].concat()),
    )]);
    let against = |name: &str, entries: &[String]| {
        site.pipe("check - --against old", feed_of(name, &entries.concat()).as_bytes())
    };
    let run = against("a", &[entry("urn:a:1", 5, "one"), entry("urn:a:3", 3, "three")]).succeeds();
    assert_eq!(run.stdout, "updated  T5 (urn:a:1)\nnew      T3 (urn:a:3)\ngone     T2 (urn:a:2)\n");
    against("b", &[]).fails().says("the id of the feed has changed");
    for entries in [
        [entry("urn:a:9", 9, "one"), String::new()],
        [entry("urn:a:9", 1, "moved"), String::new()],
        [entry("urn:a:2", 1, "one"), entry("urn:a:1", 2, "two")],
    ] {
        against("a", &entries).fails().says("id-changed");
    }
}
