//! A small site for each generator, with the links that it serves.

use atomgen::atom::Feed;

use crate::site::*;

/// Builds, and compares the links below `https://example.org`, newest first.
#[track_caller]
fn serves(files: &[(&str, &str)], paths: &[&str]) -> Feed {
    let feed = Site::of(files).build();
    let found: Vec<_> = feed
        .entries
        .iter()
        .map(|entry| {
            entry.metadata.links[0].href.as_str().trim_start_matches("https://example.org")
        })
        .collect();
    assert_eq!(found, paths);
    assert_eq!(plain(&feed.title), "T");
    feed
}

#[test]
fn jekyll() {
    let config = "title: T\nurl: https://example.org\nbaseurl: /b\ntimezone: America/Los_Angeles\nexclude: [old]\n\
        collections: {notes: {output: true}}\ndefaults: [{scope: {path: '', type: posts}, values: {author: ada}}, {scope: {path: _posts/short}, values: {permalink: '/s/:slug/'}}]";
    let feed = serves(
        &[
            ("_config.yml", config),
            ("_data/authors.yml", "ada: {name: Ada L, email: not an address}"),
            (
                "news/_posts/2024-01-05-Hi there.md",
                "---\ncategories: One Two\ntags: a b\ndate: 2024-01-05 03:00:00\n---",
            ),
            ("_posts/short/2024-01-03-B_c.markdown", "---\n---"),
            ("_posts/2024-01-02-c.md", "---\npermalink: /:year/own\n---"),
            ("_posts/undated-name.md", "---\ndate: 2024-01-01\n---"),
            ("old/_posts/2024-01-01-x.md", "---\n---"),
            ("_notes/n.md", "---\ndate: 2024-01-01\n---"),
            ("about.md", "---\ndate: 2024-01-01\n---"),
        ],
        &["/b/news/one/two/2024/01/04/Hi-there.html", "/b/s/b-c/", "/b/2024/own"],
    );
    assert_eq!(terms(&feed.entries[0]), ["a", "b", "One", "Two", "news"]);
    let author = &feed.entries[0].metadata.authors[0];
    assert_eq!((author.name.as_str(), &author.email), ("Ada L", &None));
}

#[test]
fn hugo() {
    let feed = serves(
        &[
            (
                "config/_default/hugo.toml",
                "baseURL = 'http://localhost'\ntitle = 'T'\ntimeZone = 'Asia/Tokyo'\nuglyURLs = { notes = true }\n[languages.en]\n[languages.de]",
            ),
            ("config/_default/permalinks.yaml", "posts: /:2006/:month/:sections[1:]/:slug/"),
            ("config/production/hugo.json", "{\"baseURL\": \"https://example.org/\"}"),
            ("content/posts/deep/_index.md", "---\ndate: 2024-01-01\n---"),
            ("content/posts/deep/a.md", "---\ntitle: C++ & You\ndate: 2024-01-09\n---"),
            ("content/posts/deep/a.de.md", "---\ntitle: Du\ndate: 2024-01-09\n---"),
            ("content/notes/My Bundle/index.md", "+++\ndate = 2024-01-08\n+++\n![](p.png)"),
            ("content/notes/My Bundle/resource.md", "---\ndate: 2024-01-08\n---"),
            ("content/u.md", "---\npublishDate: 2024-01-07\nurl: /Own\n---"),
            ("content/expired.md", "---\ndate: 2024-01-01\nexpiryDate: 2024-02-01\n---"),
            ("content/wip/_index.md", "---\ncascade: {draft: true}\n---"),
            ("content/wip/x.md", "---\ndate: 2024-01-01\n---"),
        ],
        &["/2024/01/deep/c-you/", "/notes/my-bundle.html", "/Own/"],
    );
    assert_eq!(feed.updated.to_rfc3339(), "2024-01-09T00:00:00+09:00");
    assert_eq!(
        hrefs(&feed.entries[0].metadata, "alternate")[1],
        "https://example.org/de/2024/01/deep/du/"
    );
    assert!(content(&feed.entries[1]).contains("https://example.org/notes/my-bundle/p.png"));
}

#[test]
fn zola() {
    let feed = serves(
        &[
            (
                "config.toml",
                "base_url = 'https://example.org'\nignored_content = ['*.skip.md']\n[languages.fr]",
            ),
            ("content/_index.md", "+++\ntitle = 'T'\n+++"),
            (
                "content/Blog/2024-01-09_Été à Köln.md",
                "+++\n[taxonomies]\ntags = ['a']\n+++\n[b](@/b/index.md#x)",
            ),
            ("content/b/index.md", "+++\ndate = 2024-01-08\nslug = 'B.b'\n+++\n![](p.png)"),
            ("content/b/index.fr.md", "+++\ndate = 2024-01-08\n+++"),
            ("content/c.md", "+++\npath = '2024/01/07/Own'\n+++"),
            ("content/d/x.skip.md", "+++\ndate = 2024-01-01\n+++"),
        ],
        &["/Blog/ete-a-koln/", "/b-b/", "/2024/01/07/Own/"],
    );
    assert_eq!(terms(&feed.entries[0]), ["a"]);
    assert!(content(&feed.entries[0]).contains("https://example.org/b-b/#x"));
    assert!(content(&feed.entries[1]).contains("https://example.org/b-b/p.png"));
}

#[test]
fn hexo() {
    let feed = serves(
        &[
            (
                "_config.yml",
                "title: T\nurl: https://example.org\nroot: /r/\npermalink: :category/:i_month/:title.html\npost_asset_folder: true",
            ),
            (
                "source/_posts/A b.md",
                "title: A\ndate: 2024/1/9 10:00:00\ncategories: [Café, x y]\n---\n{% asset_img p.png Alt %} ![](/q.png)",
            ),
            ("source/_posts/sub/c.md", "---\ndate: 2024-01-08\nslug: ignored\n---"),
            ("source/about.md", "---\ndate: 2024-01-01\n---"),
        ],
        &["/r/Cafe/x-y/1/A%20b.html", "/r/uncategorized/1/sub/c.html"],
    );
    let images = "<p><img src=\"https://example.org/r/Cafe/x-y/1/A%20b/p.png\" alt=\"Alt\"/> <img src=\"https://example.org/r/q.png\" alt=\"\"/></p>\n";
    assert_eq!(content(&feed.entries[0]), images);
}

#[test]
fn mkdocs() {
    let config = "site_name: T\nsite_url: !ENV [URL, 'https://example.org/']\nx: !!python/name:a.b\n\
        plugins:\n  - search\n  - blog: {blog_dir: news, post_url_date_format: yyyy/M, post_url_format: '{categories}/{date}/{slug}'}";
    let feed = serves(
        &[
            ("mkdocs.yml", config),
            (
                "docs/news/.authors.yml",
                "authors:\n  ada: {name: Ada L, url: 'https://ada.example'}",
            ),
            (
                "docs/news/posts/a.md",
                "---\ndate: {created: 2024-01-09, updated: 2024-02-01}\nauthors: [ada]\ncategories: [Big News]\n---\n# A & b\n![](i/p.png) [s](../../setup.md)",
            ),
            ("docs/setup.md", "# Setup"),
        ],
        &["/news/big-news/2024/1/a--b/"],
    );
    assert_eq!(names(&feed.entries[0].metadata.authors), ["Ada L"]);
    assert_eq!(feed.updated.date_naive().to_string(), "2024-02-01");
    assert!(
        ["https://example.org/news/i/p.png", "https://example.org/setup/"]
            .iter()
            .all(|url| content(&feed.entries[0]).contains(url))
    );
}

#[test]
fn pelican() {
    let feed = serves(
        &[
            (
                "pelicanconf.py",
                "SITENAME = 'T'\nSITEURL = ''\nARTICLE_URL = '{category}/{date:%Y}/{slug}/'",
            ),
            ("publishconf.py", "from pelicanconf import *\nSITEURL = \"https://example.org\""),
            (
                "content/tech/a.md",
                "Title: It's Über 2.0\nDate: 2024-01-09\nAuthors: Ann; Bo\n\n[b]({filename}../b.md) ![]({static}/i/p.png)",
            ),
            ("content/b.md", "Title: B\nDate: 2024-01-08\nSlug: Own"),
            ("content/pages/about.md", "Title: About\nDate: 2024-01-01"),
        ],
        &["/tech/2024/its-uber-20/", "/misc/2024/Own/"],
    );
    assert_eq!(names(&feed.entries[0].metadata.authors), ["Ann", "Bo"]);
    assert!(
        ["https://example.org/misc/2024/Own/", "https://example.org/i/p.png"]
            .iter()
            .all(|url| content(&feed.entries[0]).contains(url))
    );
}

#[test]
fn eleventy() {
    serves(
        &[
            ("eleventy.config.js", "export const config = { dir: { input: 'src' } };"),
            ("src/_data/metadata.js", "export default { title: 'T', url: 'https://example.org/' }"),
            ("src/blog/2024-01-09-a.md", "# A"),
            ("src/notes/notes.json", "{\"permalink\": \"/n/{{ title | slugify }}/index.html\"}"),
            ("src/notes/b.md", "---\ntitle: Schön & gut\ndate: 2024-01-08\n---"),
            ("src/notes/c.md", "---\ndate: 2024-01-07\npermalink: false\n---"),
        ],
        &["/blog/2024-01-09-a/", "/n/schoen-and-gut/"],
    );
}

#[test]
fn astro() {
    serves(
        &[
            (
                "astro.config.mjs",
                "export default defineConfig({ site: 'https://example.org', base: '/b' });",
            ),
            ("src/consts.ts", "export const SITE_TITLE = 'T';"),
            ("src/pages/writing/[...slug].astro", "const posts = await getCollection('blog');"),
            ("src/content/blog/My Post!/index.mdx", "---\npubDate: 'Jan 09 2024'\n---"),
            ("src/pages/notes/b.md", "---\npubDate: 2024-01-08\n---"),
            ("src/content/projects/c.md", "---\npubDate: 2024-01-07\n---"),
        ],
        &["/b/writing/my-post/", "/b/notes/b/"],
    );
}

#[test]
fn docusaurus() {
    let config = "const config = { title: 'T', url: 'https://example.org', baseUrl: '/d/', presets: [['classic', { blog: { routeBasePath: 'news' } }]] };";
    let feed = serves(
        &[
            ("docusaurus.config.ts", config),
            ("blog/authors.yml", "ada: {name: Ada L}"),
            ("blog/2024-01-09-a/index.md", "---\nauthors: [ada, {name: Bo}]\n---\n![](/img/p.png)"),
            ("blog/b.mdx", "---\ndate: 2024-01-08\nslug: /own\n---"),
            ("blog/2024-01-07-c.md", "---\nunlisted: true\n---"),
        ],
        &["/d/news/2024/01/09/a", "/d/news/own"],
    );
    assert_eq!(names(&feed.entries[0].metadata.authors), ["Ada L", "Bo"]);
    assert!(content(&feed.entries[0]).contains("https://example.org/d/img/p.png"));
}

#[test]
fn computed_config_says_what_to_give_by_hand() {
    let site = Site::of(&[(
        "docusaurus.config.js",
        "export default { title: 'T', url: process.env.URL };",
    )]);
    site.run("build")
        .fails()
        .says("docusaurus.config.js does not state it plainly")
        .says("--base-url");
}
