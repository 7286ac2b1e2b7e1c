//! Odd file systems, and builds that are cut short.

use std::fs::{Permissions, set_permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::os::unix::process::CommandExt;

use crate::site::*;

fn shell(site: &Site, script: &str) -> Run {
    site.command("bash").args(["-c", script, ATOMGEN]).output().unwrap().into()
}

#[test]
fn nothing_outside_the_site_is_read() {
    let outer = Site::of(&[
        ("2020-01-01-secret.md", "# Secret"),
        ("site/_config.yml", "title: T\nurl: https://example.org\nauthor: A"),
    ]);
    outer.post(
        "site/_posts/2020-01-02-a.md",
        "title: A",
        "{% include_relative ../../2020-01-01-secret.md %}{% include link.md %}",
    );
    outer.write("site/_includes/.keep", "");
    for link in ["site/_posts/2020-01-01-link.md", "site/_includes/link.md", "site/_posts/link.txt"]
    {
        symlink(outer.path("2020-01-01-secret.md"), outer.path(link)).unwrap();
    }
    symlink("..", outer.path("site/_posts/loop")).unwrap();
    shell(&outer, "mkfifo site/_posts/2020-01-03-pipe.md").succeeds();
    outer
        .run("build site")
        .succeeds()
        .says("outside-site")
        .says("not-a-file")
        .says("is not included");
    assert!(!outer.read("site/feed.atom").contains("Secret"));
    for front in [
        "enclosure: ../../2020-01-01-secret.md",
        "enclosure: link.txt",
        "content: {file: link.txt}",
    ] {
        outer.post("site/_posts/2020-01-02-a.md", &format!("title: A\n{front}"), "");
        outer.run("build site --strict").fails().says("a.md:3");
    }
}

#[test]
fn full_disk_or_a_kill_leaves_the_old_files_and_no_stray_ones() {
    let site = Site::new();
    site.post("2020-01-01-a.md", "title: A", "");
    site.build();
    let before = site.read("feed.atom");
    site.post("2020-01-02-b.md", "title: B", &"word ".repeat(10_000));
    // Past this size a write fails, or with the signal not ignored, kills the process in mid-write.
    shell(&site, "trap '' XFSZ; ulimit -f 8; exec \"$0\" build").fails().says("unwritable-file");
    assert_eq!(site.path("").read_dir().unwrap().count(), 5);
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
        Run::from(
            if is_root { command.uid(65534) } else { &mut command }
                .args(["build", "-o", output])
                .output()
                .unwrap(),
        )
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
    assert!(outer.read("out/mine") == "mine" && !outer.has("out/t.atom"));
}
