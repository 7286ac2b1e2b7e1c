//! What a site withholds is never published.

use crate::site::{Site, prose, titles};

const HUGO: &str = "baseURL = 'https://example.org/'\ntitle = 'Pond'\nparams.author = 'Ann'\n";

fn hugo_with(front: &str, body: &str) -> Site {
    let site = Site::of(&[("hugo.toml", HUGO)]);
    site.post("content/posts/a.md", &format!("title: A\ndate: 2024-03-05\n{front}"), body);
    site
}

/// A site of no known generator, in which the tags of any may lock.
fn plain_with(front: &str, body: &str) -> Site {
    let site = Site::new();
    site.post("a.md", &format!("title: A\ndate: 2024-03-05\n{front}"), body);
    site
}

/// The feed, the lock and the messages of a strict build.
fn everything(site: &Site, flags: &str) -> String {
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

fn page(article: &str) -> String {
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
