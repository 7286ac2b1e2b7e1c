//! The settings that put a feed where the generator had its own, with the same posts.

use crate::site::*;

const HUGO: &str = "baseURL = 'https://example.org/'\ntitle = 'T'\n[params]\nauthor = 'Ada'\n\
    [languages.en]\nweight = 1\n[languages.de]\nweight = 2\n";

/// A built Hugo site, in which one post has a translation.
fn hugo(settings: &str) -> Site {
    let site = Site::of(&[
        ("hugo.toml", HUGO),
        ("atomgen.toml", &format!("built = 'public'\n{settings}")),
    ]);
    for (day, file, page, title, terms) in [
        (1, "posts/a.md", "posts/a", "A", "tags: [Node.js, C++]"),
        (2, "posts/a.de.md", "de/posts/a", "Ah", "tags: [Node.js]"),
        (3, "posts/b.md", "posts/b", "B", "tags: [C, Slow food]\ncategories: [Node.js]"),
        (4, "talks/c.md", "talks/c", "C", "tags: [Nameless]"),
    ] {
        let front = format!("title: {title}\ndate: 2024-01-0{day}\n{terms}");
        site.post(&format!("content/{file}"), &front, &prose(day));
        let html = format!("<title>{title}</title><h1>{title}</h1><p>{}</p>", prose(day));
        site.write(&format!("public/{page}/index.html"), html);
    }
    site
}

#[test]
fn each_feed_chooses_its_posts_by_path_and_language() {
    let site = hugo(
        "without_paths = ['content/talks']\n\
         [feeds.talks]\noutput = 't.atom'\nwith_paths = ['content/t*']\nwithout_paths = []\n\
         [feeds.de]\noutput = 'de.atom'\nwith_languages = ['de']",
    );
    site.run("build --strict").succeeds();
    assert_eq!(titles(&site.feed("public/feed.atom")), ["B", "A"]);
    assert_eq!(titles(&site.feed("public/t.atom")), ["C"]);
    let german = site.feed("public/de.atom");
    assert_eq!((titles(&german), german.lang.as_ref().unwrap().as_str()), (vec!["Ah"], "de"));
    site.run("list").prints("content/talks/c.md: left out (other-paths)");
}

#[test]
fn taxonomy_has_the_names_of_the_built_site() {
    let site = hugo(
        "output = 'public/posts/index.xml'\nlink = 'posts/'\n[feeds.tags]\ntaxonomy = 'tags'\n\
         output = '/tags/{tag}/index.xml'\ntitle = '{tag} on T'\nlink = 'tags/{tag}/'",
    );
    for name in ["node.js", "c++", "c", "slow-food"] {
        site.write(&format!("public/tags/{name}/index.xml"), rss_of("Old", &[]));
    }
    site.run("build --strict").succeeds();
    for (name, title, post) in [
        ("node.js", "Node.js on T", "A"),
        ("c++", "C++ on T", "A"),
        ("c", "C on T", "B"),
        ("slow-food", "Slow food on T", "B"),
    ] {
        let feed = site.feed(&format!("public/tags/{name}/index.xml"));
        assert_eq!((plain(&feed.title), titles(&feed)), (title, vec![post]));
        let page = format!("https://example.org/tags/{name}/");
        assert_eq!(hrefs(&feed.metadata, "self"), [format!("{page}index.xml")]);
        assert_eq!(hrefs(&feed.metadata, "alternate"), [page]);
    }
    assert!(!site.has("public/tags/nameless"));
    let main = site.feed("public/posts/index.xml");
    assert_eq!(hrefs(&main.metadata, "alternate"), ["https://example.org/posts/"]);

    // The lock remembers a name when the generator no longer writes its feed.
    std::fs::remove_dir_all(site.path("public/tags")).unwrap();
    site.run("build --strict").succeeds();
    assert!(site.has("public/tags/node.js/index.xml"));
}

#[test]
fn bad_settings_of_a_further_feed_are_named() {
    for (settings, fault) in [
        ("output = '/../a.xml'", "leads out of the published site"),
        ("output = 'a.xml'\ntaxonomy = 'tags'", "this needs `{tag}`"),
        ("output = 'a.xml'\nlink = 'javascript:x'", "is not the address of a page"),
    ] {
        hugo(&format!("[feeds.a]\n{settings}")).run("build").fails().says(fault);
    }
}
