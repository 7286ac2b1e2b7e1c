//! Odd file systems, and builds that are cut short.

use std::fs::{Permissions, set_permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::os::unix::process::CommandExt;

use crate::site::*;

fn shell(site: &Site, script: &str) -> Run {
    site.command("bash").args(["-c", script, ATOMGEN]).output().unwrap().into()
}

const SECRET: &str = "2020-01-01-secret.md";
const POST: &str = "site/_posts/2020-01-02-a.md";

/// A folder that holds a secret and, in `site`, a site that builds without a warning.
fn site_beside_a_secret() -> Site {
    let outer = Site::of(&[
        (SECRET, "# Secret"),
        ("site/_config.yml", "title: T\nurl: https://example.org\nauthor: A"),
        ("site/_includes/.keep", ""),
    ]);
    outer.post(POST, "title: A", "");
    outer.run("build site --strict --dry-run").succeeds();
    outer
}

#[test]
fn post_outside_the_site_is_not_read() {
    let outer = site_beside_a_secret();
    symlink(outer.path(SECRET), outer.path("site/_posts/2020-01-01-link.md")).unwrap();
    outer.run("build site").succeeds().says("outside-site");
    assert!(!outer.read("site/feed.atom").contains("Secret"));
}

#[test]
fn include_outside_the_site_is_not_read() {
    for body in ["{% include_relative ../../2020-01-01-secret.md %}", "{% include link.md %}"] {
        let outer = site_beside_a_secret();
        symlink(outer.path(SECRET), outer.path("site/_includes/link.md")).unwrap();
        outer.post(POST, "title: A", body);
        outer.run("build site").succeeds().says("is not included");
        assert!(!outer.read("site/feed.atom").contains("Secret"));
    }
}

#[test]
fn enclosure_outside_the_site_is_left_out_with_a_warning() {
    for front in ["enclosure: ../../2020-01-01-secret.md", "enclosure: link.txt"] {
        let outer = site_beside_a_secret();
        symlink(outer.path(SECRET), outer.path("site/_posts/link.txt")).unwrap();
        outer.run("build site --strict").succeeds();
        outer.post(POST, &format!("title: A\n{front}"), "");
        outer.run("build site --strict").fails().says("a.md:3");
        outer.run("build site").succeeds().says("warning[outside-site]").says("a.md:3");
        let feed = outer.feed("site/feed.atom");
        assert!(links(&feed.entries[0].metadata, "enclosure").is_empty(), "{front}");
    }
}

#[test]
fn content_file_outside_the_site_is_an_error() {
    let outer = site_beside_a_secret();
    symlink(outer.path(SECRET), outer.path("site/_posts/link.txt")).unwrap();
    outer.post(POST, "title: A\ncontent: {file: link.txt}", "");
    for command in ["build site", "build site --strict"] {
        outer.run(command).fails().says("error[outside-site]").says("a.md:3");
        assert!(!outer.has("site/feed.atom"));
    }
}

#[test]
fn symlink_loop_does_not_stop_the_build() {
    let outer = site_beside_a_secret();
    symlink("..", outer.path("site/_posts/loop")).unwrap();
    outer.run("build site").succeeds();
    assert_eq!(titles(&outer.feed("site/feed.atom")), ["A"]);
}

#[test]
fn pipe_named_like_a_post_is_not_read() {
    let outer = site_beside_a_secret();
    shell(&outer, "mkfifo site/_posts/2020-01-03-pipe.md").succeeds();
    outer.run("build site").succeeds().says("not-a-file");
}

/// A built site whose next feed is larger than `ulimit -f 8` allows.
fn site_with_a_long_new_post() -> Site {
    let site = Site::new();
    site.post("2020-01-01-a.md", "title: A", "");
    site.build();
    site.post("2020-01-02-b.md", "title: B", &"word ".repeat(10_000));
    site
}

#[test]
fn full_disk_leaves_the_old_feed_and_no_stray_file() {
    let site = site_with_a_long_new_post();
    let before = site.read("feed.atom");
    // With the signal ignored, a write past the limit fails as it does on a full disk.
    shell(&site, "trap '' XFSZ; ulimit -f 8; exec \"$0\" build").fails().says("unwritable-file");
    assert_eq!(site.read("feed.atom"), before);
    assert_eq!(site.path("").read_dir().unwrap().count(), 5);
}

#[test]
fn kill_leaves_the_old_feed_and_the_next_build_tidies_up() {
    let site = site_with_a_long_new_post();
    let before = site.read("feed.atom");
    // A write past the limit kills the process in mid-write.
    assert_eq!(shell(&site, "ulimit -c 0 -f 8; exec \"$0\" build").code, None);
    assert_eq!(site.read("feed.atom"), before);
    assert_eq!(titles(&site.build()), ["B", "A"]);
    assert_eq!(site.path("").read_dir().unwrap().count(), 5);
}

#[test]
fn read_only_checkout_builds_with_a_warning() {
    let site = Site::new();
    site.post("2020-01-01-a.md", "title: A", "");
    // Nothing is read-only to root, so root becomes nobody, who needs a binary within reach.
    let is_root = site.path("").metadata().unwrap().uid() == 0;
    shell(&site, "cp \"$0\" atomgen && chmod -R a+rX . && chmod a-w .").succeeds();
    let run = |output: &str| {
        let mut command = site.command(site.path("atomgen"));
        if is_root {
            command.uid(65534);
        }
        Run::from(command.args(["build", "-o", output]).output().unwrap())
    };
    let (printed, written) = (run("-"), run("feed.atom"));
    set_permissions(site.path(""), Permissions::from_mode(0o700)).unwrap();
    printed.succeeds().says("lock-not-written").prints("<entry");
    written.fails().says("unwritable-file");
}

#[test]
fn no_symlink_takes_a_feed_out_of_its_folder() {
    let outer = Site::of(&[
        ("out/mine", "mine"),
        ("site/atomgen.toml", &format!("{SETTINGS}[feeds]\nper_tag = 'tags/{{tag}}.atom'")),
    ]);
    outer.post("site/2020-01-01-a.md", "title: A\ntags: [t]", "");
    symlink("../out", outer.path("site/tags")).unwrap();
    symlink("../out/mine", outer.path("site/feed.atom")).unwrap();
    outer.run("build site").fails().says("tags/t.atom").says("site/feed.atom");
    assert_eq!(outer.read("out/mine"), "mine");
    assert!(!outer.has("out/t.atom"));
}

#[cfg(unix)]
#[test]
fn symlink_at_the_default_output_is_refused_even_where_a_flag_names_it() {
    let outer = Site::of(&[("site/atomgen.toml", SETTINGS)]);
    outer.post("site/2024-03-05-a.md", "title: A", "Text.");
    std::os::unix::fs::symlink("../stolen", outer.path("site/feed.atom")).unwrap();
    outer.run("build site -o site/feed.atom").fails().says("error[outside-site]");
    assert!(!outer.has("stolen"));
}
