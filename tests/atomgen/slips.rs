//! The build does no harm, and says truly what it does.

use crate::site::Site;

fn site_with(settings: &str) -> Site {
    let site = Site::with(settings);
    site.post("2024-03-05-a.md", "title: A", "Text.");
    site
}

#[test]
fn output_never_replaces_a_file_that_was_read() {
    let config = "baseURL = 'https://example.org/'\ntitle = 'Pond'\n";
    let site = Site::of(&[("hugo.toml", config)]);
    site.post("content/a.html", "title: A\ndate: 2024-03-05", "Text.");
    for output in ["hugo.toml", "content/../hugo.toml", "content/a.html"] {
        site.run(&format!("build -o {output}")).fails().says("foreign-file");
    }
    assert_eq!(site.read("hugo.toml"), config);
}

#[test]
fn list_does_not_count_a_post_that_fails_the_build() {
    let site = site_with("");
    site.post("2024-03-06-b.md", "title: B\nlicense: nonsense", "Text.");
    site.run("list").fails().prints("b.md: left out (broken)").prints("a.md: in the feed");
}

#[test]
fn dry_run_sees_a_stylesheet_that_would_change() {
    let site = site_with("stylesheet = true");
    site.build();
    site.run("build --dry-run --message-format json").succeeds().says("\"changed\":false");
    site.remove("feed.css");
    site.run("build --dry-run --message-format json").succeeds().says("\"changed\":true");
}

#[test]
fn xsl_stylesheet_is_named_as_one() {
    let site = site_with("stylesheet = '/feed.xsl'");
    site.build();
    assert!(site.read("feed.atom").contains("type=\"text/xsl\""));
}

#[test]
fn change_of_limit_says_that_it_rewrites_the_archive() {
    let site = site_with("[feeds]\narchive = 'archive/{page}.atom'");
    site.post("2024-03-06-b.md", "title: B", "Text.");
    site.post("2024-03-07-c.md", "title: C", "Text.");
    site.run("build --limit 2").succeeds();
    site.edit("2024-03-05-a.md", "Text", "Words");
    site.run("build --limit 2").succeeds().never_says("other entries");
    site.run("build --limit 3 --strict").succeeds().says("other entries");
}

#[test]
fn check_links_sees_an_image_that_lacks_the_base_path() {
    let site = site_with("content = 'html'");
    site.edit("2024-03-05-a.md", "Text.", "![](/gull.png)");
    site.write("out/a/index.html", "");
    site.write("out/gull.png", "");
    site.run("build --check-links out").succeeds().says("https://example.org/blog/gull.png");
}

#[test]
fn check_links_suggests_no_pattern_with_a_fixed_day() {
    let site = site_with("");
    site.write("out/2024/03/06/a/index.html", "");
    site.run("build --check-links out").fails().says("`timezone`").never_says("permalink =");
}

#[test]
fn feed_in_a_published_folder_knows_its_address() {
    let site = Site::of(&[("hugo.toml", "baseURL = 'https://example.org/'\ntitle = 'Pond'\n")]);
    site.write("atomgen.toml", "output = 'static/blog/index.xml'");
    site.post("content/a.md", "title: A\ndate: 2024-03-05", "Text.");
    site.run("build").succeeds();
    assert!(site.read("static/blog/index.xml").contains("https://example.org/blog/index.xml"));
    site.write("public/a/index.html", "<title>A</title><h1>A</h1><p>Text.</p>");
    site.run("build --built public").succeeds().says("outside public");
}

#[test]
fn error_in_a_post_names_keep_going_and_one_in_the_settings_does_not() {
    let site = site_with("");
    site.post("b.md", "title: B\ndate: soon", "Text.");
    site.run("build").fails().says("--keep-going");
    site_with("limit = 'many'").run("build").fails().never_says("--keep-going");
}

#[test]
fn message_that_holds_for_many_posts_is_said_once() {
    let site = site_with("");
    for number in 0..30 {
        site.post(&format!("2024-01-01-note-{number:02}.md"), "password: x", "Text.");
    }
    let run = site.run("build --limit all").succeeds().says("(`Note 01`)").says("20 more places");
    assert_eq!(run.stderr.matches("has no title").count(), 1);
    assert_eq!(run.stderr.matches("is locked").count(), 1);
}

#[test]
fn no_message_advises_built_to_someone_who_has_passed_it() {
    let site = Site::of(&[("site.hs", ""), ("out/a/index.html", "<title>A</title>")]);
    site.post("a.md", "title: A\ndate: 2024-03-05", "Text.");
    site.run("build").fails().says("--built");
    site.run("build --built out").fails().never_says("--built");
    site.run("build --built none").fails().never_says("`--built DIR`");
}
