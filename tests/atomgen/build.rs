use crate::site::*;

const A: &str = "title: A\ndate: 2024-06-05";

#[test]
fn example_site_builds_without_a_warning() {
    let site = Site::copy("example-site");
    site.run("build --strict --locked")
        .succeeds()
        .says("Wrote 3 entries to feed.atom")
        .says("1 draft");
    site.run("check --strict feed.atom tags/tides.atom").succeeds();
}

#[test]
fn feed_has_the_required_elements_and_a_self_link() {
    let site = Site::with("subtitle = 'S'\nicon = '/i.png'\nlogo = 'l.png'\nlanguage = 'en_GB'");
    site.post("a.md", "title: A\ndate: 2024-06-05\nupdated: 2024-09-01T10:00:00+02:00", "Text");
    site.post("b.md", "title: B\ndate: 2024-07-01", "Text");
    let feed = site.build();
    assert_eq!(titles(&feed), ["B", "A"]);
    assert_eq!(feed.updated.to_rfc3339(), "2024-09-01T10:00:00+02:00");
    assert_eq!(hrefs(&feed.metadata, "self"), ["https://example.org/blog/feed.atom"]);
    assert_eq!(hrefs(&feed.metadata, "alternate"), ["https://example.org/blog/"]);
    assert_eq!(feed.masthead.icon.unwrap().as_str(), "https://example.org/blog/i.png");
    assert_eq!(feed.masthead.logo.unwrap().as_str(), "https://example.org/blog/l.png");
    assert_eq!(feed.masthead.generator.unwrap().name, "atomgen");
    let entry = &feed.entries[0];
    assert_eq!(entry.metadata.links[0].href.as_str(), "https://example.org/blog/b/");
    assert_eq!(entry.published, Some(entry.updated));
    assert!(site.read("feed.atom").contains(
        r#"<content type="xhtml" xml:base="https://example.org/blog/b/" xml:lang="en-GB">"#
    ));
}

#[test]
fn same_sources_give_the_same_bytes_and_an_untouched_file() {
    let (site, other) = (Site::copy("example-site"), Site::copy("example-site"));
    site.build();
    let modified = || site.path("feed.atom").metadata().unwrap().modified().unwrap();
    let before = modified();
    site.edit("posts/limpets.md", "draft", "draft");
    site.run("build").succeeds().says("unchanged");
    assert_eq!(modified(), before);
    let elsewhere = other
        .command(ATOMGEN)
        .args(["build", "-o", "-"])
        .envs([("TZ", "Asia/Tokyo"), ("LC_ALL", "tr_TR"), ("RAYON_NUM_THREADS", "1")])
        .output();
    assert_eq!(Run::from(elsewhere.unwrap()).stdout, site.read("feed.atom"));
}

#[test]
fn list_says_why_each_file_is_left_out() {
    let site = Site::with("exclude = ['notes/**']\nlimit = 1");
    for (name, front) in [
        ("a.md", A),
        ("about.md", "title: About"),
        ("b.md", "date: 2020-01-01\ntitle: B"),
        ("c.md", "date: 2999-01-01\ntitle: C"),
        ("d.md", "date: nonsense\ndraft: true"),
        ("e.md", "date: 2020-01-01\ntitle: E\npublished: false"),
        ("f.md", "date: 2020-01-01\ntitle: F\nfeed: false"),
        ("notes/g.md", A),
    ] {
        site.post(name, front, "Text");
    }
    let rows: serde_json::Value =
        serde_json::from_str(&site.run("list --json").succeeds().stdout).unwrap();
    let reasons: Vec<_> =
        rows.as_array().unwrap().iter().map(|row| row["reason"].as_str().unwrap_or("in")).collect();
    assert_eq!(
        reasons,
        ["in", "undated", "beyond-limit", "future", "draft", "draft", "opted-out", "excluded"]
    );
    site.run("list")
        .prints("about.md: left out (undated)")
        .prints("tag:example.org,2024-06-05:/blog/a/");
    assert!(!site.has("atomgen.lock"));
}

#[test]
fn drafts_and_future_posts_come_with_their_flags() {
    let site = Site::new();
    site.post("a.md", "title: Draft\ndate: 2020-01-01\nstatus: draft", "");
    site.post("b.md", "title: Later\ndate: 2999-01-01", "");
    for (flags, expected) in
        [("--drafts", "Draft"), ("--future", "Later"), ("--now 2999-01-02", "Later")]
    {
        site.run(&format!("build {flags}")).succeeds();
        assert_eq!(titles(&site.feed("feed.atom")), [expected]);
    }
}

#[test]
fn walk_skips_hidden_and_generated_folders() {
    let site = Site::new();
    for folder in [".git", "_drafts", "_site", "x/node_modules", "target", "_notes"] {
        site.post(&format!("{folder}/a.md"), &format!("title: in {folder}\ndate: 2020-01-01"), "");
    }
    assert_eq!(titles(&site.build()), ["in _notes"]);
}

#[test]
fn limit_keeps_the_newest_with_ties_in_a_fixed_order() {
    let site = Site::with("limit = 3");
    for (name, day) in [("a", 2), ("b", 2), ("c", 3), ("d", 1)] {
        site.post(&format!("{name}.md"), &format!("title: {name}\ndate: 2020-01-0{day}"), "");
    }
    site.edit("d.md", "title", "updated: 2021-01-01\ntitle");
    assert_eq!(titles(&site.build()), ["c", "b", "a"]);
    site.edit("atomgen.toml", "limit", "order = 'updated'\nlimit");
    assert_eq!(titles(&site.build()), ["d", "c", "b"]);
}

#[test]
fn site_without_posts_gives_an_empty_feed_but_empties_none() {
    let site = Site::new();
    site.run("build").succeeds().says("warning[empty-feed]");
    assert_eq!(site.feed("feed.atom").entries, []);
    site.post("a.md", A, "");
    site.build();
    site.remove("a.md");
    site.run("build").fails().says("--allow-empty");
    assert_eq!(titles(&site.feed("feed.atom")), ["A"]);
    site.run("build --allow-empty").succeeds();
}

#[test]
fn title_stands_in_for_a_missing_author() {
    let site = Site::new();
    site.edit("atomgen.toml", "author = 'Ada'", "");
    site.post("a.md", A, "");
    site.run("build").succeeds().says("--author");
    assert_eq!(names(&site.feed("feed.atom").metadata.authors), ["Notes"]);
    site.run("build --strict").fails();
    site.edit("a.md", "title", "author: [Ann, 'Bo, Jr.']\ntitle");
    site.run("build --strict").succeeds();
    assert_eq!(names(&site.feed("feed.atom").entries[0].metadata.authors), ["Ann", "Bo, Jr."]);
}

#[test]
fn title_is_text_and_never_blank() {
    let site = Site::new();
    site.post("a.md", "title: \"a -> b & c\"\ndate: 2020-01-04", "");
    site.post("b.md", "title: 1.10\ndate: 2020-01-03", "");
    site.post("c.md", "date: 2020-01-02", "# The `first` line\n\nText");
    site.post("2020-01-01-no-title.md", "title: ''", "Text");
    site.run("build").says("warning[missing-title]");
    let feed = site.feed("feed.atom");
    assert_eq!(titles(&feed), ["a -> b & c", "1.10", "The first line", "No title"]);
    assert_eq!(content(&feed.entries[2]), "<p>Text</p>\n");
}

#[test]
fn every_fault_is_reported_and_the_old_feed_stays() {
    let site = Site::new();
    site.post("a.md", A, "");
    site.build();
    let before = site.read("feed.atom");
    site.post("b.md", "title: B\ndate: someday", "");
    site.write("c.md", "---\ntitle: C\n");
    site.post("d.md", "title: D\ndate: 2020-01-01\nlicense: CC-BY-40", "");
    site.run("build")
        .fails()
        .says("b.md:3")
        .says("help: write it like")
        .says("c.md:1")
        .says("d.md:4")
        .says("CC-BY-4.0");
    assert_eq!(site.read("feed.atom"), before);
    site.run("build --keep-going").succeeds().says("3 broken");
    assert_eq!(site.read("feed.atom"), before);
}

#[test]
fn only_posts_in_the_feed_are_rendered() {
    let site = Site::with("limit = 1");
    site.post("a.md", A, "");
    site.post("old.md", "title: Old\ndate: 2001-01-01", "<script>x</script>");
    site.run("build --strict").succeeds();
    site.run("build --strict --limit all").fails();
}

#[test]
fn missing_settings_are_named_with_their_remedy() {
    Site::empty().run("build").fails().says("--base-url").says("--title").says("atomgen init");
}

#[test]
fn bad_settings_are_errors_at_their_lines() {
    Site::with("limt = 3\ntimezone = 'Europe/Berln'\npermalink = '/{yr}/'\nposts = '../x'\n[feeds]\nper_tag = '../{tag}.atom'")
        .run("build")
        .fails()
        .says("did you mean `limit`?")
        .says("Europe/Berlin")
        .says("atomgen.toml:6")
        .says("leads out of the site")
        .says("leads out of the output's folder");
}

#[test]
fn flag_beats_settings_which_beat_the_generator() {
    let site = Site::of(&[
        ("_config.yml", "title: Jekyll\nurl: https://a.example\ndescription: D"),
        ("atomgen.toml", "title = 'Own'"),
    ]);
    assert_eq!(plain(&site.build().title), "Own");
    site.run("build --title Flag").succeeds();
    let feed = site.feed("feed.atom");
    assert_eq!(
        (plain(&feed.title), plain(&feed.masthead.subtitle.clone().unwrap())),
        ("Flag", "D")
    );
}

#[test]
fn wrong_call_exits_with_2() {
    for arguments in [
        "build --limit 0",
        "build --preset nope",
        "build --base-url example.org",
        "build --locked --no-lock",
        "check",
        "merge a.atom",
    ] {
        Site::new().run(arguments).exits(2);
    }
}

#[test]
fn init_writes_what_it_detects_and_never_overwrites() {
    let site = Site::of(&[
        ("hugo.toml", "baseURL = 'https://example.org'"),
        ("content/2020-01-01-a.md", "# A"),
    ]);
    let run = site.command(ATOMGEN).args(["init", "--title", "A \"B\" \\ @@output@@"]).output();
    Run::from(run.unwrap()).succeeds().says("hugo");
    site.run("build").succeeds();
    assert_eq!(plain(&site.feed("static/feed.atom").title), "A \"B\" \\ @@output@@");
    let before = site.read("atomgen.toml");
    site.run("init").fails().says("already exists");
    assert_eq!(site.read("atomgen.toml"), before);
}

#[test]
fn feed_never_replaces_a_source() {
    let site = Site::new();
    site.post("a.md", A, "");
    site.run("build -o a.md").fails().says("foreign-file");
    assert!(site.read("a.md").starts_with("---"));
}
