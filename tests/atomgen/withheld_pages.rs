//! `--built`: no copy for members and no draft's page stands in for a post's own.

use crate::site::{Site, prose, titles};
use crate::withheld::plain_with;

fn titled_page(title: &str, head: &str, paragraphs: &[&str]) -> String {
    let text = paragraphs.join("</p><p>");
    format!("<title>{title} | Notes</title>{head}<article><h1>{title}</h1><p>{text}</p></article>")
}

#[test]
fn posts_own_page_beats_a_fuller_copy() {
    let (open, paid) = (prose(1), prose(2));
    let unindexed = "<meta name=robots content=noindex>";
    for (folder, own, head_of_copy) in [
        ("a", titled_page("A", "", &[&open]), ""),
        ("a", titled_page("A", "", &["Subscribe to read this."]), ""),
        ("a", "<title>A</title><h1>Members only</h1>".into(), ""),
        (
            "news/a",
            titled_page("A", "", &["Subscribe to read this."])
                .replace("<art", "<meta property=og:type content=article><art"),
            "",
        ),
        ("a", "<title>Log in</title><input type=password>".into(), ""),
        ("news/a", titled_page("A", "", &[&open]), unindexed),
    ] {
        let site = plain_with("", &format!("{open}\n\n{paid}"));
        site.write(&format!("out/{folder}/index.html"), own);
        site.write("out/members/a/index.html", titled_page("A", head_of_copy, &[&open, &paid]));
        site.run("build --built out").succeeds();
        let feed = site.read("out/feed.atom");
        assert!(feed.contains(&format!("/blog/{folder}/")) && !feed.contains(&paid), "{feed}");
    }
}

#[test]
fn page_with_another_title_is_not_the_posts() {
    let (shared, unready) = (prose(1), prose(2));
    for (draft, title, folder) in [
        ("_drafts/b.md", "Week 3", "b"),
        ("_drafts/b.md", "Week 2 again", "b"),
        ("b.md", "Week 2: more", "b"),
        ("b.md", "Week 3", "a"),
    ] {
        let site = Site::new();
        site.post("a.md", "title: Week 2\ndate: 2024-03-05", &shared);
        site.post(draft, &format!("title: '{title}'\ndate: 2024-03-06\ndraft: true"), "Rewritten.");
        site.post("c.md", "title: C\ndate: 2024-03-01", &prose(3));
        site.write("out/c/index.html", titled_page("C", "", &[&prose(3)]));
        site.write(
            &format!("out/{folder}/index.html"),
            titled_page(title, "", &[&shared, &unready]),
        );
        site.run("build --built out").succeeds();
        assert_eq!(titles(&site.feed("out/feed.atom")), ["C"], "{title}");
    }
}
