//! `--built` on a site that has no sources: its dated articles are its posts.

use atomgen::atom::Feed;
use serde_json::Value;

use crate::site::*;

/// A page with this in its head, and these lines between its title and its text.
pub fn page(title: &str, head: &str, byline: &str) -> String {
    let text = prose(title.bytes().fold(0, |seed, byte| (seed * 31 + u64::from(byte)) % 9973));
    format!(
        "<!doctype html><title>{title} | Notes</title>{head}<nav><a href='/blog/'>Home</a></nav>\
         <main><h1>{title}</h1>{byline}<div class='text'><p>{text}</p></div></main>"
    )
}

pub fn dated(title: &str, day: &str) -> String {
    page(title, "", &format!("<p class='day'>{day}</p>"))
}

/// A site with the posts Ebb and Flood, and these further settings.
fn two_posts(settings: &str) -> Site {
    let site = Site::with(&format!("built = 'public'\n{settings}"));
    site.write("public/index.html", "<title>Notes</title><h1>Notes</h1>");
    site.write("public/log/ebb.html", dated("Ebb", "5 March 2024"));
    site.write("public/log/flood.html", dated("Flood", "6 March 2024"));
    site
}

#[track_caller]
pub fn built(site: &Site) -> Feed {
    site.run("build").succeeds();
    site.feed("public/feed.atom")
}

/// What `list` says of a file under this key.
#[track_caller]
pub fn listed(site: &Site, file: &str, key: &str) -> String {
    let rows: Vec<Value> =
        serde_json::from_str(&site.run("list --json").succeeds().stdout).unwrap();
    let row = rows.iter().find(|row| row["path"] == file).unwrap_or_else(|| panic!("no {file}"));
    row[key].as_str().unwrap_or_default().to_owned()
}

#[test]
fn dated_pages_are_the_posts_and_the_build_says_so() {
    let site = two_posts("");
    site.write("public/log/slack.html", page("Slack", "", ""));
    site.run("build --strict").succeeds().says("2 pages are posts; 1 page has no date");
    let feed = site.feed("public/feed.atom");
    assert_eq!(titles(&feed), ["Flood", "Ebb"]);
    assert_eq!(feed.entries[1].id.as_str(), "tag:example.org,2024-03-05:/blog/log/ebb.html");
    assert_eq!(listed(&site, "log/slack.html", "reason"), "undated");
}

#[test]
fn each_way_to_state_a_date_is_read() {
    let json = r#"{"@type":"BlogPosting","datePublished":"2023-02-01T08:00:00+01:00"}"#;
    let json = format!("<script type='application/ld+json'>{json}</script>");
    let graph = "<meta property='article:published_time' content='2023-02-01T08:00:00+01:00'>";
    let (instant, day) = ("2023-02-01T08:00:00+01:00", "2023-02-01T00:00:00Z");
    let mut cases = vec![
        ("a.html", &*json, "<p>9 May 2020</p>", instant),
        ("a.html", graph, "<p>9 May 2020</p>", instant),
        (
            "a.html",
            "",
            "<abbr class='published' title='2023-02-01T08:00:00+01:00'>x</abbr>",
            instant,
        ),
        ("2020/05/09/a.html", "", "<time datetime='2023-02-01T08:00:00+01:00'>x</time>", instant),
        ("2023/02/01/a.html", "", "<p>9 May 2020</p>", day),
        ("2023/02/01/a.html", "", "<p>Feb 1, 2023 at 7:30 pm</p>", "2023-02-01T19:30:00Z"),
        ("a.html", "", "<p>1 Feb 2023, 9:30 p.m. EST</p>", "2023-02-01T21:30:00-05:00"),
        ("20230201.html", "", "", day),
        ("a.html", "<meta name='date' content='2023-02-01'>", "", day),
    ];
    for byline in [
        "<p>Posted by Ada on Wednesday, February 1st, 2023 in Sea</p>",
        "<p>Updated 9 May 2024, first published 1 Feb. 2023</p>",
        "<p>Tickets for 30 June 2024</p><p>Posted 1 February 2023</p>",
        "<p>Credited to Bo, 1 February 2023, 4:20 min read</p>",
        "<p>1er février 2023</p>",
        "<p>1 de fevereiro de 2023</p>",
        "<p>1 февраля 2023 г.</p>",
        "<p>发表于2023年2月1日</p>",
        "<p>1.2.2023 · 25:61 minutes</p>",
        "<p>Project 3, 2023-02-01</p>",
        "<div><div>01</div><div>Feb</div><div>2023</div></div>",
    ] {
        cases.push(("a.html", "", byline, day));
    }
    for (file, head, byline, expected) in cases {
        let site = two_posts("");
        site.write(&format!("public/{file}"), page("Slack", head, byline));
        assert_eq!(listed(&site, file, "published"), expected, "{file} {head} {byline}");
    }
}

#[test]
fn other_numbers_and_other_dates_do_not_date_a_page() {
    for byline in [
        "<p>Last updated on 9 May 2020</p>",
        "<p>Version 1.2.3, of 12 in 2023</p>",
        "<p>See https://example.com/2023/02/01/tide</p>",
        "<pre>$ date\n2023-02-01</pre>",
        "<aside><p>1 February 2023</p></aside>",
        "<div><p>Modified</p><p>9 May 2020</p></div>",
        &format!("<p>{} <time datetime='1987-10-16'>then</time></p>", prose(2)),
        "<p>31 February 2023</p>",
        "<time datetime='0001-01-01T00:00:00Z'>January 1, 0001</time>",
    ] {
        let site = two_posts("");
        site.write("public/a.html", page("Slack", "", byline));
        assert_eq!(listed(&site, "a.html", "reason"), "undated", "{byline}");
    }
}

#[test]
fn date_that_every_page_has_is_the_builds() {
    let site = Site::with("built = 'public'\n");
    let head = "<meta property='article:published_time' content='2024-06-01T10:00:00Z'>\
                <meta property='article:modified_time' content='2024-06-01T10:00:00Z'>";
    for day in 1..=3 {
        let byline = format!("<p>{day} March 2024</p>");
        site.write(&format!("public/{day}.html"), page(&format!("Day {day}"), head, &byline));
    }
    assert_eq!(listed(&site, "2.html", "published"), "2024-03-02T00:00:00Z");
    assert_eq!(listed(&site, "2.html", "updated"), "2024-03-02T00:00:00Z");
}

#[test]
fn order_of_day_and_month_is_the_other_pages_or_is_asked_for() {
    let site = two_posts("");
    site.write("public/a.html", dated("Slack", "02/03/2023"));
    site.run("build").succeeds().says("warning[unread-page]").says("date_order");
    assert_eq!(listed(&site, "a.html", "reason"), "undated");
    site.write("public/b.html", dated("Neap", "02/25/2023"));
    assert_eq!(listed(&site, "a.html", "published"), "2023-02-03T00:00:00Z");
    site.edit("atomgen.toml", "built =", "date_order = 'dmy'\nbuilt =");
    assert_eq!(listed(&site, "a.html", "published"), "2023-03-02T00:00:00Z");
}

#[test]
fn dated_pages_that_are_no_posts_stay_out() {
    let slack = dated("Slack", "6 March 2024");
    let with_head = |head: &str| page("Slack", head, "<p>6 March 2024</p>");
    let item = "<h2><a href='/blog/log/flood.html'>Flood</a></h2><p>6 March 2024</p>";
    for (file, html, why) in [
        ("index.html", slack.clone(), "home page"),
        ("404.html", slack.clone(), "error page"),
        ("tags/sea/index.html", slack.clone(), "list"),
        ("page/2/index.html", slack.clone(), "list"),
        ("index2.html", slack.clone(), "list"),
        ("log/index.html", "<h1>Log</h1><p>6 March 2024</p><p>All my notes.</p>".into(), "list"),
        ("sea.html", page("Sea", "", item), "list"),
        ("drafts/a.html", slack.clone(), "drafts"),
        ("members/a.html", slack.clone(), "members"),
        ("a.html", with_head("<meta name='ROBOTS' content='NOINDEX'>"), "noindex"),
        ("a.html", with_head("<meta http-equiv='refresh' content='0;url=log/ebb.html'>"), "sends"),
        ("log/print/ebb.html", dated("Ebb", "5 March 2024"), "copy"),
        ("a.html", "<title>Slack</title><h1>Slack</h1><p>6 March 2024</p>".into(), "no text"),
    ] {
        let site = two_posts("");
        site.write(&format!("public/{file}"), html);
        assert_eq!(titles(&built(&site)), ["Flood", "Ebb"], "{file}");
        assert!(listed(&site, file, "detail").contains(why), "{file}");
    }
}

#[test]
fn post_may_have_the_number_of_an_error() {
    let site = two_posts("");
    site.write("public/p/404.html", dated("Neap", "2 March 2024"));
    assert_eq!(titles(&built(&site)), ["Flood", "Ebb", "Neap"]);
}

#[test]
fn settings_name_the_posts_their_titles_and_their_dates() {
    let site = two_posts("exclude = ['public/log/ebb.html']\n[page]\nposts = ['log/**']\n");
    site.write("public/terms.html", dated("Terms", "1 March 2024"));
    assert_eq!(titles(&built(&site)), ["Flood"]);

    let site =
        two_posts("[page]\nposts = ['a.html']\ntitle = 'q'\ndate = 'aside b'\nbody = 'pre'\n");
    let more = "<q>Still water</q><aside><b>Ada</b><b>1 May 2021</b></aside><pre>Only this</pre>";
    site.write("public/a.html", dated("Slack", "1 March 2024") + more);
    site.run("build --strict").succeeds();
    let feed = site.feed("public/feed.atom");
    assert_eq!(titles(&feed), ["Still water"]);
    assert!(feed.entries[0].id.as_str().contains("2021-05-01"));
    assert_eq!(content(&feed.entries[0]).trim(), "<pre><code>Only this\n</code></pre>");
}

#[test]
fn setting_that_selects_nothing_is_a_warning() {
    for setting in ["posts = ['public/log/**']", "title = '.none'", "date = 'h1'"] {
        let site = two_posts(&format!("[page]\n{setting}\n"));
        site.run("build --strict").fails().says("warning[nothing-selected]");
    }
}

#[test]
fn page_may_mark_its_article() {
    for mark in ["class='e-content'", "itemprop='articleBody'"] {
        let site = two_posts("");
        let marked = format!("<div {mark}><p>{}</p></div></main>", prose(1));
        site.write("public/a.html", dated("Slack", "7 March 2024").replace("</main>", &marked));
        assert_eq!(content(&built(&site).entries[0]).trim(), format!("<p>{}</p>", prose(1)));
    }
}

#[test]
fn renamed_page_keeps_its_id() {
    let redirect = "<meta http-equiv='refresh' content='0;url=/blog/low-water/'>";
    for (folder, stub) in
        [("public", None), (".", None), (".", Some(redirect)), (".", Some("Moved."))]
    {
        let site = Site::with(&format!("built = '{folder}'\n"));
        let [old, new, feed] =
            ["ebb.html", "low-water/index.html", "feed.atom"].map(|own| format!("{folder}/{own}"));
        site.write(&old, dated("Ebb", "5 March 2024"));
        site.write(&format!("{folder}/flood.html"), dated("Flood", "4 March 2024"));
        site.run("build").succeeds();
        let id = site.feed(&feed).entries[0].id.clone();

        site.rename(&old, &new);
        site.edit(&new, "Ebb", "Low water");
        site.edit(&new, "</p></div>", " And one more line.</p></div>");
        stub.inspect(|stub| site.write(&old, stub));
        site.run("build").succeeds().says("keeps its id");
        let entry = &site.feed(&feed).entries[0];
        assert_eq!(entry.id, id);
        assert_eq!(hrefs(&entry.metadata, "alternate"), ["https://example.org/blog/low-water/"]);
    }
}

#[test]
fn previous_feed_keeps_a_renamed_pages_id_without_a_lock() {
    let site = two_posts("");
    site.run("build --no-lock -o old.atom").succeeds();
    site.rename("public/log/ebb.html", "public/log/low.html");
    site.run("build --no-lock --previous old.atom").succeeds();
    assert_eq!(site.feed("public/feed.atom").entries[1].id, site.feed("old.atom").entries[1].id);
}

#[test]
fn what_a_page_withholds_stays_out() {
    let paid = r#"<script type='application/ld+json'>{"isAccessibleForFree": false}</script>"#;
    let description = "<meta name='description' content='The secret cove'>";
    for (head, form) in [("", "<input type='password'>"), (paid, "")] {
        let site = two_posts("");
        let byline = format!("<p>7 March 2024</p>{form}<p>The secret cove is north.</p>");
        site.write("public/a.html", page("Slack", &format!("{head}{description}"), &byline));
        assert_eq!(titles(&built(&site)), ["Slack", "Flood", "Ebb"]);
        assert!(!site.read("public/feed.atom").contains("secret"));
    }
    let site = two_posts("");
    site.write("public/a.html", dated("Slack", "7 March 2099"));
    assert_eq!(listed(&site, "a.html", "reason"), "future");
}

#[test]
fn teaser_ends_at_the_pages_marker() {
    let site = two_posts("content = 'excerpt'\n");
    site.edit("public/log/flood.html", "'text'>", "'text'><p>Only this.</p><!--more-->");
    built(&site);
    let feed = site.read("public/feed.atom");
    let rest = site.read("public/log/flood.html");
    assert!(
        feed.contains("Only this.") && !feed.contains(&rest.rsplit("<p>").next().unwrap()[..30])
    );
}

#[test]
fn pages_text_stays_text_and_a_broken_page_costs_only_itself() {
    let site = two_posts("");
    let byline =
        "<p>7 March 2024</p><p onclick='x()'>Bell\u{7} <script>x()</script>rings twice.</p>";
    let head =
        "<meta property='article:tag' content='a\u{1}b'><link rel='license' href='javascript:x()'>";
    site.write("public/a.html", page("A &lt;b&gt; \u{1}tide", head, byline));
    site.write("public/deep.html", "<div>".repeat(300));
    site.run("build").succeeds().says("warning[unread-page]").says("deep.html");
    let feed = site.feed("public/feed.atom");
    assert_eq!(titles(&feed), ["A <b> tide", "Flood", "Ebb"]);
    assert!(!site.read("public/feed.atom").contains("x()"));
}

#[test]
fn other_formats_and_feeds_work_as_with_sources() {
    let site = two_posts("[feeds]\nper_tag = 'tags/{tag}.atom'\n");
    site.edit("public/log/ebb.html", "<nav>", "<meta property='article:tag' content='Sea'><nav>");
    site.run("build --format rss --limit 1 -o public/feed.rss").succeeds();
    assert_eq!(guids(&site.read("public/feed.rss")).len(), 1);
    assert!(site.read("public/tags/sea.atom").contains("log/ebb.html"));
}

#[test]
fn title_neither_labels_nor_beats_the_date_below_it() {
    for title in ["Spring update", "Support ends on 14 October 2030", "Chapter 12"] {
        let site = two_posts("[page]\nremove = ['.day']\n");
        site.write("public/a.html", dated(title, "March 7, 2024"));
        assert_eq!(listed(&site, "a.html", "published"), "2024-03-07T00:00:00Z", "{title}");
    }
    let site = two_posts("");
    site.write("public/a.html", page("Diary, 7 March 2024", "", ""));
    assert_eq!(listed(&site, "a.html", "published"), "2024-03-07T00:00:00Z");
}

#[test]
fn short_notes_without_titles_are_posts() {
    let notes = ["<p>Rain again, all day long.</p>", "<div class='e-content'>🎉</div>"];
    let site = Site::with("built = 'public'\n");
    for (day, note) in (1..).zip(notes) {
        let time = format!("<p><time datetime='2024-03-0{day}'>March {day}</time></p>");
        site.write(&format!("public/n{day}.html"), format!("<article>{note}{time}</article>"));
    }
    site.run("build").succeeds().says("warning[missing-title]");
    let bodies: Vec<_> = site.feed("public/feed.atom").entries.iter().map(content).collect();
    assert_eq!(bodies.iter().map(|body| body.trim()).collect::<Vec<_>>(), ["🎉", notes[0]]);
}

#[test]
fn authors_lines_at_the_edges_stay() {
    let lines = [
        "<p>The vote is on 12 April 2024.</p>".to_owned(),
        format!("<p>{}</p>", prose(1)),
        "<ul><li><a href='https://example.org/blog/chart.pdf'>Chart</a></li></ul>".to_owned(),
    ];
    let site = two_posts("");
    let byline = "<div class='line'>7 March 2024, counting the words...</div>";
    site.write("public/a.html", format!("<h1>Vote</h1>{byline}{}", lines.concat()));
    assert_eq!(
        content(&built(&site).entries[0]).replace('\n', ""),
        lines.concat().replace('\'', "\"")
    );
}

#[test]
fn photos_of_one_day_and_title_are_two_posts_with_their_pictures() {
    let site = Site::with("built = 'public'\n");
    for name in ["gull", "seal"] {
        let text = "<h1>Untitled</h1><p>7 March 2024</p><p>Seen from the quay.</p>";
        let page = format!("<div class='photo'><img src='{name}.jpg'></div>{text}");
        site.write(&format!("public/{name}.HTML"), page);
    }
    let feed = built(&site);
    assert!(content(&feed.entries[0]).contains("seal.jpg"));
    assert!(content(&feed.entries[1]).contains("gull.jpg"));
}

#[test]
fn article_is_no_list_for_its_name_its_headings_or_the_pages_below_it() {
    let site = two_posts("");
    site.write("public/log/index.html", dated("Trip", "1 March 2024"));
    site.write("public/log/tags.html", dated("Why I use tags", "2 March 2024"));
    site.write("public/log/next.html", page("Next", "", "<p>5 March 2024</p><h2>Ebb</h2>"));
    assert_eq!(built(&site).entries.len(), 5);
}

#[test]
fn heading_beats_a_title_that_was_copied_with_the_page() {
    let site = two_posts("");
    let copied = dated("Spring tide", "7 March 2024").replace("<h1>Spring", "<h1>Neap");
    site.write("public/a.html", copied);
    assert_eq!(listed(&site, "a.html", "title"), "Neap tide");
}

#[test]
fn any_mix_of_markup_gives_a_valid_feed() {
    let pieces = "<div>|</div>|<section>|<header>|</header>|<p>|<br>|<h1>Tide</h1>|<h2>|</h2>|\
        <ul><li>|<table><tr><td>|<a href='1.html'>|</a>|<img src='a.png' alt='A b'>|<pre>|<aside>|\
        <!--more-->|<div class='e-content'>|<div class='share'>|<time datetime='2024-03-05T'>|\
        5 March 2024|2024年3月5日|1/2/2024 9:|Updated|İ|🎉|\u{1}|high water came early |<title>";
    let pieces: Vec<_> = pieces.split('|').collect();
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..6 {
        let site = Site::with("built = 'public'\n");
        for number in 0..60 {
            let page: String =
                (0..rng.usize(..40)).map(|_| *rng.choice(&pieces).unwrap()).collect();
            site.write(&format!("public/{number}.html"), page);
        }
        assert!(!built(&site).entries.is_empty());
    }
}
