use super::serves;
use crate::site::*;

const CONFIG: &str = "
title: T
url: https://example.org
baseurl: /b
timezone: America/Los_Angeles
exclude: [old]
collections: {notes: {output: true}}
defaults:
  - {scope: {path: '', type: posts}, values: {author: ada}}
  - {scope: {path: _posts/short}, values: {permalink: '/s/:slug/'}}
";

fn site() -> Site {
    Site::of(&[("_config.yml", CONFIG)])
}

#[test]
fn link_has_the_categories_and_the_day_in_the_sites_zone() {
    let site = site();
    site.write(
        "news/_posts/2024-01-05-Hi there.md",
        "---\ncategories: One Two\ntags: a b\ndate: 2024-01-05 03:00:00\n---",
    );
    serves(&site, &["/b/news/one/two/2024/01/04/Hi-there.html"]);
}

#[test]
fn tags_categories_and_folders_become_terms() {
    let site = site();
    site.write(
        "news/_posts/2024-01-05-Hi there.md",
        "---\ncategories: One Two\ntags: a b\ndate: 2024-01-05 03:00:00\n---",
    );
    let feed = serves(&site, &["/b/news/one/two/2024/01/04/Hi-there.html"]);
    assert_eq!(terms(&feed.entries[0]), ["a", "b", "One", "Two", "news"]);
}

#[test]
fn default_author_is_looked_up_in_the_data_folder() {
    let site = site();
    site.write("_data/authors.yml", "ada: {name: Ada L, email: not an address}");
    site.write(
        "news/_posts/2024-01-05-Hi there.md",
        "---\ncategories: One Two\ntags: a b\ndate: 2024-01-05 03:00:00\n---",
    );
    let feed = serves(&site, &["/b/news/one/two/2024/01/04/Hi-there.html"]);
    let author = &feed.entries[0].metadata.authors[0];
    assert_eq!(author.name, "Ada L");
    assert_eq!(author.email, None);
}

#[test]
fn defaults_give_a_folder_its_permalink() {
    let site = site();
    site.write("_posts/short/2024-01-03-B_c.markdown", "---\n---");
    serves(&site, &["/b/s/b-c/"]);
}

#[test]
fn own_permalink_takes_placeholders() {
    let site = site();
    site.write("_posts/2024-01-02-c.md", "---\npermalink: /:year/own\n---");
    serves(&site, &["/b/2024/own"]);
}

#[test]
fn file_without_a_date_in_its_name_is_no_post() {
    let site = site();
    site.write("_posts/undated-name.md", "---\ndate: 2024-01-01\n---");
    serves(&site, &[]);
}

#[test]
fn excluded_folder_is_left_out() {
    let site = site();
    site.write("old/_posts/2024-01-01-x.md", "---\n---");
    serves(&site, &[]);
}

#[test]
fn pages_and_other_collections_are_no_posts() {
    let site = site();
    site.write("_posts/2024-01-02-c.md", "---\npermalink: /:year/own\n---");
    site.write("_notes/n.md", "---\ndate: 2024-01-01\n---");
    site.write("about.md", "---\ndate: 2024-01-01\n---");
    serves(&site, &["/b/2024/own"]);
}

#[test]
fn media_subpath_is_read_in_a_fork_of_chirpy() {
    let site = Site::of(&[("_config.yml", "url: https://example.org\ntitle: T")]);
    site.post("_posts/2024-03-05-a.md", "title: A\nmedia_subpath: /img", "![](chart.png)");
    assert!(site.rendered().0.contains("https://example.org/img/chart.png"));
}
