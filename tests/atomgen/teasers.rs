//! A teaser ends at its marker. The corpus has the places that a marker can stand in.

use crate::site::{Site, prose};
use crate::withheld::{everything, page};

#[test]
fn no_summary_comes_from_below_the_marker() {
    for settings in ["content = 'summary'", "content = 'excerpt'\nformat = 'rss'", "format = 'rss'"]
    {
        let site = Site::with(settings);
        site.post("2024-03-05-a.md", "title: A", "![](/gull.png)\n\n<!--more-->\n\nUnder the mat.");
        let feed = site.run("build --strict -o -").succeeds().stdout;
        let before_whole_post = feed.split("<content:encoded>&lt;p&gt;&lt;img").next().unwrap();
        assert!(feed.contains(">A</title>") && !before_whole_post.contains("the mat"), "{feed}");
    }
}

#[test]
fn jekylls_own_separator_ends_the_teaser_in_both_modes() {
    let (above, below) = (prose(1), prose(2));
    for (separator, shown) in [("<!--cut-->", ""), ("SNIP", "SNIP"), ("\\n\\n\\n", "</p><p>")] {
        let config =
            "url: https://example.org\ntitle: Pond\nauthor: Ann\nfeed: {excerpt_only: true}";
        let site =
            Site::of(&[("_config.yml", &format!("{config}\nexcerpt_separator: \"{separator}\""))]);
        site.post(
            "_posts/2024-03-05-a.md",
            "title: A",
            &format!("{above}{} {below}", separator.replace("\\n", "\n")),
        );
        site.write("_site/2024/03/05/a.html", page(&format!("<p>{above} {shown} {below}</p>")));
        for flags in ["", "--built _site"] {
            assert!(everything(&site, flags).contains(&format!(">{above}</summary>")), "{flags}");
        }
    }
}

#[test]
fn separator_never_breaks_a_post_and_never_lets_more_out() {
    for (body, teaser) in [("Open.\n* * *\nThe mat.", "<p>Open.</p>"), ("Open * * * the mat.", "")]
    {
        let site = Site::new();
        site.post("a.md", "title: A\ndate: 2024-03-05", body);
        let whole = site.rendered().0;
        site.edit("a.md", "title:", "excerpt_separator: '* * *'\ntitle:");
        assert_eq!(site.rendered().0, whole);
        site.edit("a.md", "title:", "content: excerpt\ntitle:");
        let (html, run) = site.rendered();
        assert!(html.starts_with(&format!("{teaser}<p><a href")), "{html}");
        assert_eq!(run.stderr.contains("short-teaser"), teaser.is_empty());
    }
}

#[test]
fn example_of_a_marker_ends_no_teaser() {
    let site = Site::with("content = 'excerpt'");
    site.post("2024-03-05-a.md", "title: A", "Write `<!--more-->` there.\n\nOr not.");
    let (html, run) = site.rendered();
    assert!(html.contains("there.") && !html.contains("Or not"), "{html}");
    run.never_says("short-teaser");
}
