use super::serves;
use crate::site::*;

fn site(config: &str, front: &str) -> Site {
    let config = format!("title: T\nurl: https://example.org\nsource_dir: source\n{config}");
    let post = format!("---\ntitle: A\ndate: 2024-03-05\n{front}\n---\nWhole text.");
    Site::of(&[("_config.yml", &config), ("source/_posts/a.md", &post)])
}

#[test]
fn tag_locks_a_post_unless_its_password_is_empty() {
    let config = "encrypt: {tags: [{name: own, password: x}]}";
    assert!(site(config, "tags: own").build().entries[0].content.is_none());
    assert!(site(config, "tags: own\npassword: ''").build().entries[0].content.is_some());
}

#[test]
fn ignored_folder_stays_out() {
    let site = site("ignore: ['**/source/_posts/later']", "");
    site.write("source/_posts/later/b.md", "---\ntitle: B\ndate: 2024-03-06\n---\n");
    serves(&site, &["/2024/03/05/a/"]);
}

#[test]
fn feed_without_content_has_the_intro() {
    let feed = site("feed: {content: false}", "intro: Short").build();
    assert!(feed.entries[0].content.is_none());
    assert_eq!(plain(feed.entries[0].summary.as_ref().unwrap()), "Short");
}

#[test]
fn missing_abbrlink_is_a_warning() {
    site("permalink: p/:abbrlink/", "").run("build").succeeds().says("no `abbrlink` yet");
}

#[test]
fn machine_zone_is_noted_only_with_a_timezone() {
    site("timezone: Asia/Tokyo", "").run("build").says("assumes Asia/Tokyo");
    site("", "").run("build").never_says("zone of the machine");
}

#[test]
fn html_beside_asset_folders_is_a_post_before_hexo_6() {
    for (version, entries) in [("^5.0.0", 2), ("^7.0.0", 1)] {
        let config = "url: https://example.org\ntitle: T\npost_asset_folder: true";
        let manifest = format!(r#"{{"dependencies": {{"hexo": "{version}"}}}}"#);
        let site = Site::of(&[("_config.yml", config), ("package.json", &manifest)]);
        for name in ["a.md", "b.html"] {
            site.post(&format!("source/_posts/{name}"), "title: A\ndate: 2024-03-05", "Text.");
        }
        assert_eq!(site.build().entries.len(), entries);
    }
}
