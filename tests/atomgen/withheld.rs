//! What a site withholds is never published.

use crate::site::{Site, prose, titles};

const HUGO: &str = "baseURL = 'https://example.org/'\ntitle = 'Pond'\nparams.author = 'Ann'\n";

fn hugo_with(front: &str, body: &str) -> Site {
    let site = Site::of(&[("hugo.toml", HUGO)]);
    site.post("content/posts/a.md", &format!("title: A\ndate: 2024-03-05\n{front}"), body);
    site
}

/// A site of no known generator, in which the tags of any may lock.
pub fn plain_with(front: &str, body: &str) -> Site {
    let site = Site::new();
    site.post("a.md", &format!("title: A\ndate: 2024-03-05\n{front}"), body);
    site
}

/// The feed, the lock and the messages of a strict build.
pub fn everything(site: &Site, flags: &str) -> String {
    let run = site.run(&format!("build --strict -o feed.atom {flags}")).succeeds();
    site.feed("feed.atom");
    [site.read("feed.atom"), site.read("atomgen.lock"), run.stderr].concat()
}

#[test]
fn locked_post_gives_neither_text_nor_password() {
    for key in ["password: reed", "encrypted: true", "params: {password: reed}", "Password: no"] {
        for content in ["xhtml", "html", "text", "summary"] {
            let site = hugo_with(key, "Under the mat.\n\n<!--more-->\n\nOr the pot.");
            site.write("atomgen.toml", format!("content = '{content}'"));
            let all = everything(&site, "");
            assert!(all.contains(">A</title>") && all.contains("is locked"), "{all}");
            assert!(!all.contains("the mat") && !all.contains("reed"), "{key}: {all}");
        }
    }
}

#[test]
fn empty_password_locks_nothing() {
    for key in ["password:", "password: ''", "password: false", "encrypted: false"] {
        assert_eq!(hugo_with(key, "Open.").rendered().0, "<p>Open.</p>");
    }
}

#[test]
fn heading_of_a_locked_post_is_not_its_title() {
    let site = Site::new();
    site.post("diary.md", "date: 2024-03-05\npassword: reed", "# Under the mat");
    assert_eq!(titles(&site.build()), ["Diary"]);
}

#[test]
fn fault_in_a_password_does_not_show_it() {
    let site = hugo_with("password: [reed", "Text.");
    site.run("build").never_says("reed");
    site.write("content/posts/a.md", "+++\ndate = 2024-03-05\npassword = reed\n+++\n");
    site.run("build").fails().says("a.md:3").never_says("reed");
}

#[test]
fn locked_passage_is_cut_in_every_syntax() {
    for (start, end) in [
        ("{{< hugo-encrypt \"reed\" >}}", "{{< /hugo-encrypt >}}"),
        ("{{% fixit-encryptor \"reed\" %}}", "{{% /fixit-encryptor %}}"),
        ("{{< box password=\"reed\" >}}", "{{</ box >}}"),
        ("{% encrypt reed %}", "{% endencrypt %}"),
        ("{% encrypt(key=\"reed\") %}", "{% end %}"),
        ("<Encrypted key=\"reed\">", "</Encrypted>"),
    ] {
        let site = plain_with("", &format!("Before.\n\n{start}\nUnder the mat.\n{end}\n\nAfter."));
        let all = everything(&site, "");
        assert!(all.contains("Before.") && all.contains("After."), "{all}");
        assert!(!all.contains("the mat") && !all.contains("reed"), "{all}");
    }
}

#[test]
fn each_generator_locks_by_its_own_tags_alone() {
    let shortcode = "{{< encrypt reed >}}Under the mat.{{< /encrypt >}}";
    let statement = "{% encrypt reed %}Under the mat.{% endencrypt %}";
    let in_code = format!("```\n{shortcode}\n```");
    for (preset, body, is_locked) in [
        ("hugo", shortcode, true),
        ("hugo", &in_code, true),
        ("hugo", statement, false),
        ("hexo", statement, true),
        ("hexo", &in_code, false),
        ("plain", &in_code, false),
    ] {
        let site = Site::with(&format!("preset = '{preset}'\nposts = 'p'"));
        site.post("p/a.md", "title: A\ndate: 2024-03-05", &format!("Before.\n\n{body}"));
        assert_eq!(site.rendered().0.contains("the mat"), !is_locked, "{preset}: {body}");
    }
}

#[test]
fn lock_that_is_never_closed_withholds_the_rest_and_warns() {
    for start in [
        "{{< encrypt reed >}}",
        "{{% encrypt %}}",
        "{% secret(key=\"reed\") %}",
        "<Encrypted key=\"reed\">",
        "<Encrypted>",
    ] {
        let site = plain_with("", &format!("Before.\n\n{start}\nUnder the mat."));
        let (html, run) = site.rendered();
        assert_eq!(html, "<p>Before.</p>", "{start}");
        run.says("unclosed-lock").says("a.md:8").never_says("reed");
    }
}

#[test]
fn example_of_a_locking_tag_stays_in_code() {
    let site = Site::new();
    site.post("2024-03-05-a.md", "title: A", "`<Encrypt>this</Encrypt>`");
    assert!(site.rendered().0.contains("this"));
}

pub fn page(article: &str) -> String {
    format!("<title>A</title><h1>A</h1><article>{article}</article>")
}

#[test]
fn locked_post_has_no_text_even_if_its_page_shows_it() {
    let site = hugo_with("password: reed", &prose(1));
    site.write("public/posts/a/index.html", page(&format!("<p>{}</p>", prose(1))));
    assert!(!everything(&site, "--built public").contains(&prose(1)[..30]));
}

#[test]
fn passage_that_is_not_yet_encrypted_is_not_taken_from_the_page() {
    let (open, locked) = (prose(1), prose(2));
    let body =
        format!("{open}\n\n{{{{% encrypt %}}}}\n{locked}\n{{{{% /encrypt %}}}}\n\n{}", prose(3));
    let site = hugo_with("", &body);
    let html = format!("<p>{open}</p><div><p>{locked}</p></div><p>{}</p>", prose(3));
    site.write("public/posts/a/index.html", page(&html));
    assert!(!everything(&site, "--built public").contains(&locked[..30]));

    site.edit("public/posts/a/index.html", &locked, "");
    assert!(everything(&site, "--built public").contains(&open));
}

#[test]
fn post_that_a_theme_hides_is_left_out_and_counted() {
    for key in [
        "hidden: true",
        "hiddenInRss: true",
        "hiddenFromFeed: true",
        "unlisted: yes",
        "private: true",
        "rss: false",
        "feed_exclude: true",
        "exclude-from-rss: true",
        "include_in_feeds: false",
        "publish: false",
        "visibility: private",
        "extra: {hide_from_feed: true}",
        "feed: {exclude: true}",
    ] {
        let site = hugo_with(key, "Text.");
        site.post("content/posts/b.md", "title: B\ndate: 2024-03-01", "Text.");
        assert_eq!(titles(&site.build()), ["B"], "{key}");
        site.run("list").prints("a.md: left out (opted-out)");
    }
}

#[test]
fn keys_that_hide_something_else_keep_the_post() {
    let keys = "hideToc: true\nhide: [toc]\nhidden: false\nfeedback: false\nrssFullText: false";
    assert_eq!(titles(&hugo_with(keys, "Text.").build()), ["A"]);
}

#[test]
fn feed_true_brings_back_a_hidden_post_but_no_draft() {
    assert_eq!(titles(&hugo_with("hidden: true\nfeed: true", "Text.").build()), ["A"]);
    assert!(hugo_with("draft: true\nfeed: true", "Text.").build().entries.is_empty());
}

#[test]
fn cascade_hides_posts_and_does_not_bring_one_back() {
    let site = hugo_with("", "Text.");
    site.post("content/posts/_index.md", "cascade: {params: {hiddenInRss: true}}", "");
    assert!(site.build().entries.is_empty());

    let site = hugo_with("hidden: true", "Text.");
    site.post("content/posts/_index.md", "cascade: {feed: true}", "");
    assert!(site.build().entries.is_empty());
}

#[test]
fn remarks_go_in_a_vault_only() {
    let site = Site::new();
    let body = "# Tide %%one%%\n\nOpen %%two%% `%%code%%`.\n\n%%\nthree\n\nfour";
    site.post("tide.md", "date: 2024-03-05", body);
    assert!(site.rendered().0.contains("two"));
    site.write(".obsidian/app.json", "{}");
    assert_eq!(site.rendered().0, "<p>Open  <code>%%code%%</code>.</p>");
    assert_eq!(titles(&site.feed("feed.atom")), ["Tide"]);
}

#[test]
fn what_quartz_ignores_stays_out() {
    let site = Site::new();
    site.write("quartz.config.ts", "const c = { configuration: { ignorePatterns: ['diary'] } }");
    site.post("content/diary/a.md", "title: A\ndate: 2024-03-05\npublish: true", "Text.");
    site.post("content/b.md", "title: B\ndate: 2024-03-04\npublish: true", "Text.");
    site.post("content/c.md", "title: C\ndate: 2024-03-03", "Text.");
    assert_eq!(titles(&site.build()), ["B", "C"]);
    site.edit("quartz.config.ts", "} }", "}, filters: [Plugin.ExplicitPublish()] }");
    assert_eq!(titles(&site.build()), ["B"]);
}

#[test]
fn jekylls_hidden_is_for_the_paginator_where_there_is_one() {
    let site = Site::of(&[("_config.yml", "url: https://example.org\ntitle: Pond\n")]);
    site.post("_posts/2024-03-05-a.md", "title: A\nhidden: true", "Text.");
    assert!(site.build().entries.is_empty());
    site.edit("_config.yml", "title:", "paginate: 10\ntitle:");
    assert_eq!(titles(&site.build()), ["A"]);
}

#[test]
fn locked_passage_is_cut_however_its_tag_is_spelled() {
    for passage in [
        "{% encrypt (key=\"reed\") %}Under the mat.{% end %}",
        "{{< theme/encrypt reed >}}Under the mat.{{< /theme/encrypt >}}",
        "{{< lock password = \"reed\" >}}Under the mat.{{< /lock >}}",
        "<a title=\"open> <Encrypted>Under the mat.</Encrypted>",
        "A Vec<Encrypted> and <Encrypted>Under the mat.</Encrypted>",
    ] {
        let site = plain_with(&format!("summary: 'Open {passage}'"), &format!("Before. {passage}"));
        let all = everything(&site, "");
        assert!(
            all.contains("Before.") && !all.contains("the mat") && !all.contains("reed"),
            "{all}"
        );
    }
}

#[test]
fn what_only_speaks_of_passwords_stays() {
    for body in [
        "{{< highlight xml >}}<Encrypt password=\"x\">Kept</Encrypt>{{< /highlight >}}",
        "    <PrivateRoute>Kept</PrivateRoute>",
        "{{< figure src=\"/a.png\" caption=\"Kept password: here\" >}}",
        "{{< letsencrypt a >}} Kept",
        "{{< encryption-diagram >}} Kept",
        "A Store<Encrypted = Yes> is Kept",
    ] {
        let (html, run) = hugo_with("", body).rendered();
        assert!(html.contains("Kept"), "{body}");
        run.never_says("locked");
    }
}

#[test]
fn fence_in_a_remark_exposes_no_later_one() {
    let site = Site::new();
    site.write(".obsidian/app.json", "{}");
    site.post("a.md", "title: A\ndate: 2024-03-05", "%%\n```\ncode\n%%\n\nOpen %%secret%%");
    assert_eq!(site.rendered().0, "<p>Open</p>");
}

#[test]
fn locked_entry_has_only_what_is_allowed() {
    let site = Site::with("link_posts = true\ncover = true\nfooter = 'Bye'");
    let front = "title: A\ndate: 2024-03-05\nupdated: 2024-03-06\npassword: reed\nauthor: Bo\n\
        contributors: [Cy]\ndescription: For the family\ntags: [x]\nlicense: MIT\nrights: x\n\
        enclosure: 'x x'\nimage: /x.png\nexternal_url: https://x.example/\n\
        links: [{href: /x, rel: via}]\ntranslations: {fr: /x}\nsource: {title: x}\n\
        content: {src: /x.pdf}\nextensions: {'itunes:summary': x}";
    site.post("a.md", front, "Text.");
    site.run("build --strict").succeeds();
    let feed = site.read("feed.atom");
    expect_test::expect![[r#"
        <entry>
            <id>tag:example.org,2024-03-05:/blog/a/</id>
            <title type="text">A</title>
            <published>2024-03-05T00:00:00Z</published>
            <updated>2024-03-06T00:00:00Z</updated>
            <link rel="alternate" type="text/html" href="https://example.org/blog/a/"/>
            <author><name>Bo</name></author>
            <contributor><name>Cy</name></contributor>
            <summary type="text">For the family</summary>
          </entry>
        </feed>
    "#]]
    .assert_eq(&feed[feed.find("<entry").unwrap()..]);
}

#[test]
fn tag_of_a_locked_post_chooses_its_feeds_and_makes_none() {
    let site = Site::with("without_tags = 'diary'\n[feeds]\nper_tag = '{tag}.atom'");
    site.post("2024-03-05-a.md", "title: A\npassword: reed\ntags: [tide, divorce]", "Text.");
    site.post("2024-03-04-b.md", "title: B\ntags: [Tide]", "Text.");
    site.post("2024-03-03-c.md", "title: C\npassword: reed\ntags: [diary]", "Text.");
    assert_eq!(titles(&site.build()), ["A", "B"]);
    assert_eq!(titles(&site.feed("tide.atom")), ["A", "B"]);
    assert!(!site.has("divorce.atom"));
}

#[test]
fn guessed_key_is_named_and_gives_way_to_feed_true() {
    for (key, value, entries) in [
        ("isDraft", "true", 0),
        ("is_published", "false", 0),
        ("isPrivate", "ture", 0),
        ("hidden", "'true,'", 0),
        ("pwd", "/home/ada", 1),
        ("isLocked", "true", 1),
        ("status", "protected", 1),
    ] {
        let site = plain_with(&format!("{key}: {value}"), "Under the mat.");
        site.run("build").succeeds().says(&format!("`{key}`")).says("feed: true").never_says("ada");
        assert_eq!(site.feed("feed.atom").entries.len(), entries, "{key}");
        assert!(!site.read("feed.atom").contains("the mat"), "{key}");
        site.edit("a.md", "title:", "feed: true\ntitle:");
        assert_eq!(site.rendered().0, "<p>Under the mat.</p>", "{key}");
    }
}

#[test]
fn feed_true_opens_no_known_lock() {
    for key in ["password: reed", "encrypted: true", "protected: true", "visibility: paid"] {
        assert!(
            !everything(&hugo_with(&format!("{key}\nfeed: true"), "The mat."), "")
                .contains("The mat")
        );
    }
}

#[test]
fn unclear_draft_is_left_out_with_a_warning_that_strict_passes() {
    for value in ["ture", "true,", "maybe", "[x]"] {
        let site = hugo_with(&format!("draft: {value}"), "Text.");
        site.post("content/posts/b.md", "title: B\ndate: 2024-03-01\ndraft: false,", "Text.");
        site.run("build --strict").succeeds().says("warning[unclear-draft]").says("a.md:4");
        assert_eq!(titles(&site.feed("feed.atom")), ["B"], "{value}");
    }
}

#[test]
fn hugos_config_hands_down_hiding_but_no_switch_of_an_icon() {
    let site = hugo_with("", "Text.");
    site.post("content/posts/b.md", "title: B\ndate: 2024-03-01\nhiddenFromFeed: false", "Text.");
    for (params, expected) in [
        ("params.hidden_from_feed = true", &["B"][..]),
        ("params.page.hiddenFromFeed = true", &["B"]),
        ("params.rss = false\nparams.disableRSS = true\nparams.hidden = true", &["A", "B"]),
    ] {
        site.write("hugo.toml", format!("{HUGO}{params}"));
        assert_eq!(titles(&site.build()), expected, "{params}");
    }
}

#[test]
fn hugo_post_can_refuse_its_full_text() {
    for key in ["rssFullText: false", "params: {feed: {full_text: false}}"] {
        let all = everything(&hugo_with(key, "Open.\n\nUnder the mat."), "");
        assert!(all.contains("Open.") && !all.contains("the mat"), "{all}");
    }
}

#[test]
fn zolas_page_beats_its_section_and_that_the_config() {
    let site = Site::of(&[("config.toml", "base_url = 'https://example.org'\ntitle = 'Pond'\n")]);
    let write = |name: &str, extra: &str| {
        let head = format!("title = '{name}'\ndate = 2024-03-05\n[extra]\n{extra}");
        site.write(&format!("content/{name}.md"), format!("+++\n{head}\n+++\nText."));
    };
    write("diary/_index", "hide_from_feed = true");
    write("diary/a", "");
    write("diary/b", "hide_from_feed = false");
    write("blog/_index", "hide_from_feed = false");
    write("blog/c", "");
    write("blog/old/_index", "");
    write("blog/old/d", "");
    assert_eq!(titles(&site.build()), ["diary/b", "blog/old/d", "blog/c"]);
    site.edit("config.toml", "'Pond'", "'Pond'\nextra.hide_from_feed = true");
    assert_eq!(titles(&site.build()), ["diary/b", "blog/c"]);
}

#[test]
fn quartz_5_withholds_by_its_owners_config() {
    let site = Site::new();
    site.write("quartz.config.default.yaml", "configuration: {ignorePatterns: [templates]}");
    site.post("content/diary/a.md", "title: A\ndate: 2024-03-05\npublish: true", "Text.");
    site.post("content/b.md", "title: B\ndate: 2024-03-04\npublish: true\nkey: reed", "The mat.");
    site.post("content/c.md", "title: C\ndate: 2024-03-03\npublish: yes", "Text.");
    let config = "configuration: {ignorePatterns: [diary]}\nplugins:\n\
        - {source: 'github:quartz-community/explicit-publish#v1', enabled: false}\n\
        - {source: {repo: quartz-community/encrypted-pages}, enabled: true,\n   \
           options: {passwordField: key}}";
    site.write("quartz.config.yaml", config);
    assert_eq!(titles(&site.build()), ["B", "C"]);
    assert!(!site.read("feed.atom").contains("The mat"));
    site.edit("quartz.config.yaml", "enabled: false", "enabled: true");
    assert_eq!(titles(&site.build()), ["B"]);
    site.edit("quartz.config.yaml", "[diary]}", "[diary");
    site.run("build").fails().says("quartz.config.yaml");
}

#[test]
fn named_feed_adds_to_the_tags_that_the_main_one_leaves_out() {
    let feeds = "[feeds.n]\noutput = 'n.atom'\nwithout_tags = ['links']";
    let site = Site::with(&format!("without_tags = 'Diary, dreams'\n{feeds}"));
    for tag in ["diary", "dreams", "links", "tide"] {
        site.post(&format!("2024-03-05-{tag}.md"), &format!("title: {tag}\ntags: {tag}"), "Text.");
    }
    assert_eq!(titles(&site.build()), ["tide", "links"]);
    assert_eq!(titles(&site.feed("n.atom")), ["tide"]);
}

#[test]
fn lock_that_jekyll_would_publish_is_warned_of() {
    let config = "url: https://example.org\ntitle: Pond\nauthor: Ann\n";
    let site = Site::of(&[("_config.yml", config)]);
    site.post("_posts/2024-03-05-a.md", "title: A", "Text.");
    site.run("init").succeeds().says("add `atomgen.lock` and `atomgen.toml` to `exclude`");
    site.run("build").succeeds().never_says("lock-published");
    site.write("_site/atomgen.lock", site.read("atomgen.lock"));
    site.write("_site/2024/03/05/a.html", page("<p>Text.</p>"));
    for flags in ["", "--built _site"] {
        let run = site.run(&format!("build --strict {flags}")).succeeds();
        run.says("warning[lock-published]").says("_site/atomgen.lock").says("`exclude`");
    }
    let site = Site::of(&[("_config.yml", &format!("{config}exclude: ['atomgen.*']"))]);
    site.run("init").succeeds().never_says("exclude");
}

#[test]
fn hidden_element_is_no_part_of_a_title_or_a_summary() {
    let site = Site::new();
    let front = "date: 2024-03-05\nsummary: {html: 'Open<b hidden> mat</b>'}";
    site.post("a.md", front, "# Tide <span hidden>mat</span>\n\nText.");
    assert_eq!(titles(&site.build()), ["Tide"]);
    assert!(site.read("feed.atom").contains(">Open</summary>"));
}

#[test]
fn quartzs_config_counts_under_any_extension() {
    for (name, config) in [
        ("quartz.config.js", "const c = { configuration: { ignorePatterns: ['diary'] } }"),
        ("quartz.config.yml", "configuration: {ignorePatterns: [diary]}"),
    ] {
        let site = Site::new();
        site.write(name, config);
        site.post("content/diary/a.md", "title: A\ndate: 2024-03-05", "Text.");
        site.post("content/b.md", "title: B\ndate: 2024-03-04", "Text.");
        assert_eq!(titles(&site.build()), ["B"], "{name}");
    }
}
