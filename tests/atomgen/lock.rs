//! The lock, which knows a post again after it has changed.

use crate::site::*;

const FIRST: &str = "title: First\ndate: 2024-06-05";
const ID: &str = "tag:example.org,2024-06-05:/blog/a/";

/// A site that has been built with `a.md` and one older post.
fn built() -> Site {
    let site = Site::new();
    site.post("a.md", FIRST, &prose(1));
    site.post("old.md", "title: Old\ndate: 2001-01-01", &prose(2));
    site.build();
    site
}

fn id_of(site: &Site, slug: &str) -> String {
    let feed = site.build();
    let path = format!("/{slug}");
    let entry =
        feed.entries.iter().find(|entry| entry.metadata.links[0].href.as_str().contains(&path));
    entry.unwrap().id.to_string()
}

#[test]
fn edited_retitled_or_redated_post_keeps_its_id() {
    for (front, body) in [
        (FIRST, 9),
        ("title: Other\ndate: 2024-06-05", 9),
        ("title: First\ndate: 2025-01-01", 9),
        ("title: Other\ndate: 2025-01-01", 1),
    ] {
        let site = built();
        site.post("a.md", front, &prose(body));
        assert_eq!(id_of(&site, "a/"), ID, "{front}");
    }
}

#[test]
fn renamed_post_keeps_its_id() {
    let site = built();
    site.rename("a.md", "deep/c.md");
    site.run("build").succeeds().says("note: deep/c.md: renamed from `a.md`, and keeps its id\n");
    site.run("build").never_says("renamed");
    assert_eq!(id_of(&site, "c/"), ID);
}

#[test]
fn renamed_retitled_and_edited_post_keeps_its_id() {
    let site = built();
    site.remove("a.md");
    site.post(
        "c.md",
        "title: Other\ndate: 2024-06-05",
        &format!("A new start. {} and a new end", &prose(1)[20..]),
    );
    assert_eq!(id_of(&site, "c/"), ID);
}

#[test]
fn moved_post_keeps_its_id_beside_a_stub() {
    let site = built();
    site.rename("a.md", "c.md");
    site.post("a.md", "redirect_to: /c/", "");
    assert_eq!(id_of(&site, "c/"), ID);
}

#[test]
fn new_domain_pattern_or_scheme_changes_no_id() {
    let site = built();
    let before = site.build();
    site.edit(
        "atomgen.toml",
        "'https://example.org/blog'",
        "'http://new.example'\npermalink = '/{year}/{slug}.html'\nid_scheme = 'uuid'",
    );
    let after = site.build();
    assert_eq!(after.entries[0].metadata.links[0].href.as_str(), "http://new.example/2024/a.html");
    assert_eq!((after.id, after.entries[0].id.as_str()), (before.id, ID));
}

#[test]
fn restored_post_gets_its_id_back() {
    let site = built();
    site.remove("a.md");
    site.build();
    site.post("c.md", FIRST, &prose(1));
    assert_eq!(id_of(&site, "c/"), ID);
}

#[test]
fn unrelated_post_of_the_same_day_is_new() {
    let site = built();
    site.remove("a.md");
    site.post("c.md", "title: Other\ndate: 2024-06-05", &prose(9));
    assert_ne!(id_of(&site, "c/"), ID);
}

#[test]
fn copy_is_new_even_when_the_original_changes() {
    for title in ["First", "Changed"] {
        let site = built();
        site.write("0-copy.md", site.read("a.md"));
        site.post("a.md", &FIRST.replace("First", title), &(prose(1) + " and three more"));
        assert_eq!(id_of(&site, "a/"), ID);
        assert_ne!(id_of(&site, "0-copy"), ID);
    }
}

#[test]
fn new_post_at_a_left_path_never_gets_the_old_id() {
    for is_deleted in [false, true] {
        let site = built();
        site.rename("a.md", if is_deleted { "a.txt" } else { "c.md" });
        if is_deleted {
            site.build();
        }
        site.post("a.md", "title: Other\ndate: 2024-06-05", &prose(9));
        assert_eq!(id_of(&site, "a/"), format!("{ID}#2"));
    }
}

#[test]
fn equal_candidates_are_named_and_settled_by_an_id() {
    let site = built();
    site.write("c.md", site.read("a.md"));
    site.rename("a.md", "d.md");
    site.run("build").fails().says("`c.md` and `d.md`").says(&format!("id: \"{ID}\""));
    site.edit("d.md", "title", &format!("id: \"{ID}\"\ntitle"));
    assert_eq!(id_of(&site, "d/"), ID);
    assert_ne!(id_of(&site, "c/"), ID);
}

#[test]
fn id_that_overrides_a_recorded_one_is_warned_of() {
    let site = built();
    site.edit("a.md", "title", "id: urn:own:1\ntitle");
    site.run("build").succeeds().says("id-overridden").says(ID);
    site.edit("a.md", "id: urn:own:1\n", "");
    assert_eq!(id_of(&site, "a/"), "urn:own:1");
}

#[test]
fn previews_drafts_and_future_posts_record_nothing() {
    let site = built();
    let before = site.read("atomgen.lock");
    site.post("draft.md", "title: D\ndate: 2020-01-01\ndraft: true", "");
    site.post("later.md", "title: L\ndate: 2999-01-01", "");
    site.build();
    site.post("new.md", "title: N\ndate: 2020-01-01", "");
    for flags in
        ["--drafts", "--future", "--dry-run", "--no-lock", "--base-url http://localhost:4000"]
    {
        site.run(&format!("build {flags}")).succeeds();
        assert_eq!(site.read("atomgen.lock"), before, "{flags}");
    }
}

#[test]
fn locked_build_fails_until_a_new_post_is_recorded() {
    let site = built();
    site.post("new.md", "title: N\ndate: 2020-01-01", "");
    site.run("build --locked").fails().says("new.md").says("not-locked");
    site.run("build --base-url https://example.org/blog/").succeeds();
    site.run("build --locked").succeeds();
}

#[test]
fn damaged_lock_is_an_error_and_stays() {
    let site = built();
    let good = site.read("atomgen.lock");
    for (text, code) in [
        (String::new(), "bad-lock"),
        (good[..good.len() / 2].to_owned(), "bad-lock"),
        (good.replace("\"id\":\"tag", "\"id\":\" tag"), "bad-lock"),
        (good.replace("# 07", "<<<<<<< HEAD"), "lock-conflict"),
        (good.replace("version = 1", "version = 3"), "lock-too-new"),
    ] {
        site.write("atomgen.lock", &text);
        site.run("build").fails().says(code).says("atomgen.lock:");
        site.run("build --no-lock").succeeds();
        assert_eq!(site.read("atomgen.lock"), text);
    }
}

#[test]
fn builds_at_once_leave_one_whole_lock() {
    let site = Site::new();
    for seed in 0..30 {
        site.post(&format!("2020-01-01-{seed}.md"), "title: T", &prose(seed));
    }
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| site.run("build").succeeds());
        }
    });
    assert_eq!(site.read("atomgen.lock").matches("\"path\"").count(), 30);
    site.run("build --locked").succeeds();
}

/// example-site's lock is of format version 1, and was written by the first release.
#[test]
fn lock_of_version_1_still_knows_a_changed_post() {
    let site = Site::copy("example-site");
    let before = site.read("atomgen.lock");
    site.build();
    assert_eq!(site.read("atomgen.lock"), before);
    site.rename("posts/2025-03-02-rule-of-twelfths.md", "posts/twelfths.md");
    site.edit("posts/twelfths.md", "The rule", "A law");
    assert_eq!(
        id_of(&site, "twelfths"),
        "tag:example.org,2025-03-02:/shore/2025/rule-of-twelfths/"
    );
}

#[test]
fn moved_and_edited_post_beats_a_stranger_at_its_old_path() {
    let site = built();
    site.post("c.md", "title: Other\ndate: 2024-06-05", &(prose(1) + " and three more"));
    site.post("a.md", "title: Third\ndate: 2024-06-05", &prose(9));
    assert_eq!(id_of(&site, "c/"), ID);
}

#[test]
fn post_that_is_skipped_as_broken_is_not_recorded() {
    let site = built();
    site.post("c.md", "title: C\ndate: 2024-07-01\nlicense: none of them", "");
    site.run("build --keep-going").succeeds();
    assert!(!site.read("atomgen.lock").contains("c.md"));
}

#[test]
fn next_part_of_a_series_gets_no_deleted_parts_id() {
    let introduction = [prose(90), prose(91), prose(92)].join(" ");
    for (days, stock) in [(&[1][..], ""), (&[1, 8, 15], ""), (&[1, 8, 15], &introduction)] {
        let site = Site::with("permalink = '/{day}/{slug}/'");
        let write = |day: u64| {
            let body = format!("{stock} {}", prose(day));
            site.post(&format!("2024-01-{day:02}-weekly.md"), "title: Weekly notes", &body);
        };
        days.iter().copied().for_each(write);
        site.build();
        site.remove("2024-01-01-weekly.md");
        write(22);
        assert_eq!(id_of(&site, "22/"), "tag:example.org,2024-01-22:/blog/22/weekly/", "{days:?}");
    }
}

#[test]
fn part_of_a_series_is_known_by_its_own_words() {
    let site = Site::with("permalink = '/{day}/{slug}/'");
    let write = |day: u64, seed| {
        let body = format!("{} {} {day}", prose(90), prose(seed));
        site.post(&format!("2024-01-{day:02}-weekly.md"), "title: Weekly notes", &body);
    };
    [1, 8, 15].into_iter().for_each(|day| write(day, day));
    site.build();
    site.remove("2024-01-08-weekly.md");
    write(10, 8);
    assert_eq!(id_of(&site, "10/"), "tag:example.org,2024-01-08:/blog/08/weekly/");
}

#[test]
fn deleted_copy_does_not_cost_the_original_its_id() {
    let site = built();
    site.post("copy.md", "title: First\ndate: 2024-07-01", &prose(1));
    site.build();
    site.remove("copy.md");
    site.build();
    site.post("a.md", "title: First\ndate: 2024-08-01", &(prose(1) + " more"));
    assert_eq!(id_of(&site, "a/"), ID);
}
