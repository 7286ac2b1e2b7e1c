use super::serves;
use crate::site::*;

const CONFIG: &str = "
SITENAME = 'T'
SITEURL = ''
ARTICLE_URL = '{category}/{date:%Y}/{slug}/'
";

fn site() -> Site {
    Site::of(&[
        ("pelicanconf.py", CONFIG),
        ("publishconf.py", "from pelicanconf import *\nSITEURL = \"https://example.org\""),
    ])
}

#[test]
fn link_has_the_folder_and_the_titles_slug() {
    let site = site();
    site.write("content/tech/a.md", "Title: It's Über 2.0\nDate: 2024-01-09");
    serves(&site, &["/tech/2024/its-uber-20/"]);
}

#[test]
fn own_slug_is_kept_in_the_default_category() {
    let site = site();
    site.write("content/b.md", "Title: B\nDate: 2024-01-08\nSlug: Own");
    serves(&site, &["/misc/2024/Own/"]);
}

#[test]
fn semicolons_separate_authors() {
    let site = site();
    site.write("content/tech/a.md", "Title: It's Über 2.0\nDate: 2024-01-09\nAuthors: Ann; Bo");
    let feed = serves(&site, &["/tech/2024/its-uber-20/"]);
    assert_eq!(names(&feed.entries[0].metadata.authors), ["Ann", "Bo"]);
}

#[test]
fn filename_and_static_links_are_resolved() {
    let site = site();
    site.write(
        "content/tech/a.md",
        "Title: It's Über 2.0\nDate: 2024-01-09\n\n[b]({filename}../b.md) ![]({static}/i/p.png)",
    );
    site.write("content/b.md", "Title: B\nDate: 2024-01-08\nSlug: Own");
    let feed = serves(&site, &["/tech/2024/its-uber-20/", "/misc/2024/Own/"]);
    assert!(content(&feed.entries[0]).contains("https://example.org/misc/2024/Own/"));
    assert!(content(&feed.entries[0]).contains("https://example.org/i/p.png"));
}

#[test]
fn page_is_no_post() {
    let site = site();
    site.write("content/pages/about.md", "Title: About\nDate: 2024-01-01");
    serves(&site, &[]);
}

fn site_with(more: &str) -> Site {
    let site = site();
    site.write("pelicanconf.py", format!("{CONFIG}{more}"));
    site.write("content/a.md", "Title: A\nDate: 2024-01-09");
    site.write("content/old/b.md", "Title: B\nDate: 2024-01-08");
    site
}

#[test]
fn chained_assignment_gives_the_link() {
    let site = site_with("P = 'p/'\nARTICLE_URL = ARTICLE_SAVE_AS = P + '{slug}.html'");
    serves(&site, &["/p/a.html", "/p/b.html"]);
}

#[test]
fn ignored_folder_is_left_out() {
    serves(&site_with("IGNORE_FILES = ('ol*',)"), &["/misc/2024/a/"]);
}

#[test]
fn default_status_makes_drafts() {
    serves(&site_with("DEFAULT_METADATA = dict(status='draft')"), &[]);
}

#[test]
fn sites_own_limit_holds() {
    serves(&site_with("FEED_MAX_ITEMS = 1"), &["/misc/2024/a/"]);
}

#[test]
fn computed_article_url_is_a_guess() {
    site_with("ARTICLE_URL = make()").run("build --strict").fails().says("`ARTICLE_URL`");
}

#[test]
fn own_substitutions_make_the_slug() {
    let pairs = r"(r'c\+\+', 'cpp'), (r'[^\w\s-]', ''), (r'(?u)\s*\Z', ''), (r'[-\s]+', '-')";
    let site = site_with(&format!("SLUG_REGEX_SUBSTITUTIONS = [{pairs}]"));
    site.edit("content/a.md", "Title: A", "Title: On C++ !");
    serves(&site, &["/misc/2024/on-cpp/", "/old/2024/b/"]);
}

#[test]
fn computed_substitutions_are_a_guess() {
    let site = site_with("SLUG_REGEX_SUBSTITUTIONS = make()");
    site.run("build").succeeds().says("`SLUG_REGEX_SUBSTITUTIONS`");
}

#[test]
fn summaries_in_rss_do_not_shorten_a_site_with_an_atom_feed() {
    for (atom_feed, is_whole) in [("None", false), ("'all.xml'", true)] {
        let site = site_with(&format!("RSS_FEED_SUMMARY_ONLY = True\nFEED_ALL_ATOM = {atom_feed}"));
        site.write("content/a.md", "Title: A\nDate: 2024-01-09\n\nFirst.\n\nSecond.");
        assert_eq!(site.build().entries[0].content.is_some(), is_whole);
    }
}

#[test]
fn folder_is_the_category_of_a_post_that_names_none() {
    let site = site();
    site.write("content/news/a.md", "Title: A\nDate: 2024-01-09\nTags: x");
    site.write("content/news/b.md", "Title: B\nDate: 2024-01-08\nCategory: Own");
    site.write("content/c.md", "Title: C\nDate: 2024-01-07");
    let feed = site.build();
    let all: Vec<_> = feed.entries.iter().map(terms).collect();
    assert_eq!(all, [vec!["x", "news"], vec!["Own"], vec![]]);
}

#[test]
fn title_is_html_and_the_lock_keeps_it_as_written() {
    let site = site();
    site.write("content/a.md", "Title: <s>Low</s> &amp; high\nDate: 2024-01-09");
    site.write("content/b.md", "Title: Vec<T> & co\nDate: 2024-01-08");
    assert_eq!(titles(&site.build()), ["Low & high", "Vec<T> & co"]);
    assert!(site.read("atomgen.lock").contains("<s>Low</s>"));
}
