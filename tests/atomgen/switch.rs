//! `init --switch`, which takes over the feeds that a generator writes.

use crate::site::*;

const HUGO: &str = "baseURL = 'https://example.org/'\ntitle = 'T'\n[params]\nauthor = 'Ada'\n\
    mainSections = ['posts']\n[languages.en]\nweight = 1\n[languages.de]\nweight = 2\n";
const SWITCH: &str = "init --built public --switch";

/// A built Hugo site. Its posts are named after their days in January 2024.
struct Blog(Site);

impl Blog {
    /// The home page announces `index.xml`.
    fn new(days: impl IntoIterator<Item = u32>) -> Self {
        let announcement = "<link rel=alternate type=application/rss+xml href=/index.xml>";
        let blog = Self(Site::of(&[("hugo.toml", HUGO), ("public/index.html", announcement)]));
        days.into_iter().for_each(|day| blog.post("posts", day, ""));
        blog
    }

    /// A folder that starts with `de/` is in German.
    fn post(&self, folder: &str, day: u32, front: &str) {
        let file = match folder.strip_prefix("de/") {
            Some(folder) => format!("content/{folder}/p{day}.de.md"),
            None => format!("content/{folder}/p{day}.md"),
        };
        let text = prose(day.into());
        self.0.post(&file, &format!("title: P{day}\ndate: 2024-01-{day:02}\n{front}"), &text);
        let page = format!("<title>P{day}</title><h1>P{day}</h1><p>{text}</p>");
        self.0.write(&format!("public/{folder}/p{day}/index.html"), page);
    }

    /// Writes the generator's RSS feed, whose guids are `g` and the day. `head` follows the title.
    fn feed(&self, file: &str, title: &str, head: &str, posts: &[(&str, u32)]) {
        let item = |&(folder, day): &(&str, u32)| {
            let link = format!("https://example.org/{folder}/p{day}/");
            item_of(&format!("P{day}"), &link, &format!("g{day}"), day)
        };
        let items: Vec<_> = [head.to_owned()].into_iter().chain(posts.iter().map(item)).collect();
        self.0.write(&format!("public/{file}"), rss_of(title, &items));
    }

    fn main_feed(&self, days: &[u32]) {
        self.feed("index.xml", "Old", "", &Vec::from_iter(days.iter().map(|&day| ("posts", day))));
    }

    /// Switches, and builds.
    fn switch(&self) -> Run {
        let run = self.0.run(SWITCH).succeeds();
        self.0.run("build --strict").succeeds();
        run
    }

    /// The guids of a feed that atomgen has written.
    #[track_caller]
    fn guids(&self, file: &str) -> Vec<String> {
        let feed = self.0.read(&format!("public/{file}"));
        assert!(feed.contains("<generator>atomgen</generator>"), "{file} is the generator's");
        guids(&feed)
    }

    #[track_caller]
    fn assert_has(&self, file: &str, parts: &[&str]) {
        let feed = self.0.read(&format!("public/{file}"));
        parts.iter().for_each(|part| assert!(feed.contains(part), "no {part} in:\n{feed}"));
    }
}

#[test]
fn feed_keeps_its_address_format_length_and_ids_from_then_on() {
    let blog = Blog::new(1..=5);
    blog.main_feed(&[5, 4, 3]);
    blog.switch().says("In index.xml, 3 entries keep their ids, 0 are new and 0 are gone.");
    assert_eq!(blog.guids("index.xml"), ["g5", "g4", "g3"]);

    blog.post("posts", 6, "");
    blog.main_feed(&[6, 5, 4]);
    blog.0.run("build --strict").succeeds();
    assert_eq!(blog.guids("index.xml"), ["tag:example.org,2024-01-06:/posts/p6/", "g5", "g4"]);
}

#[test]
fn atom_feed_keeps_what_it_says_of_itself() {
    let blog = Blog::new([1]);
    let head = "<subtitle>On tides</subtitle><link href='http://localhost:1313/posts/'/>\
        <icon>../i.png</icon><logo>https://cdn.example/l.png</logo>\
        <link rel='hub' href='https://hub.example/'/>";
    let entry = entry_of("urn:old:1", 1, "<link href='/posts/p1/'/>");
    blog.0.write("public/posts/atom.xml", feed_of("Shore", &format!("{head}{entry}")));
    blog.switch();
    let feed = blog.0.feed("public/posts/atom.xml");
    assert_eq!((feed.id.as_str(), feed.entries[0].id.as_str()), ("urn:feed:Shore", "urn:old:1"));
    assert_eq!(plain(&feed.title), "Shore");
    assert_eq!(hrefs(&feed.metadata, "alternate"), ["https://example.org/posts/"]);
    assert_eq!(hrefs(&feed.metadata, "self"), ["https://example.org/posts/atom.xml"]);
    let parts = [">On tides<", ">https://example.org/i.png<", "cdn.example/l.png", "hub.example"];
    blog.assert_has("posts/atom.xml", &parts);
}

#[test]
fn same_kind_of_pages_are_entries() {
    let blog = Blog::new([1, 2, 4, 6]);
    blog.post("notes", 3, "");
    blog.post("posts/talks", 5, "");
    blog.feed("index.xml", "Old", "", &[("posts", 6), ("notes", 3), ("posts", 2), ("posts", 1)]);
    blog.switch().says("reach it as new:\n  content/posts/p4.md\n  content/posts/talks\n");
    blog.post("posts/talks", 7, "");
    blog.post("notes", 8, "");
    blog.0.run("build --strict").succeeds();
    let new = "tag:example.org,2024-01-08:/notes/p8/";
    assert_eq!(blog.guids("index.xml"), [new, "g6", "g3", "g2", "g1"]);
}

#[test]
fn report_names_what_is_new_and_what_is_gone_and_why() {
    let blog = Blog::new([1, 4]);
    blog.post("posts", 2, "draft: true");
    blog.main_feed(&[3, 2, 1]);
    let run = blog.switch().says("1 entry keeps its id, 1 is new and 2 are gone:");
    let run = run.says("new   `P4`: it is newer").says("gone  `P3`: no post matches it");
    run.says("gone  `P2`: content/posts/p2.md: it is a draft");
    assert!(!blog.0.read("public/index.xml").contains("P2"));
}

#[test]
fn feeds_of_tags_sections_and_languages_are_taken_over_in_place() {
    let blog = Blog::new([]);
    blog.post("posts", 1, "tags: [Node.js, 潮]\ncategories: [go]");
    blog.post("posts", 2, "tags: [go]");
    blog.post("de/posts", 3, "tags: [go]");
    let [one, two, three] = [("posts", 1), ("posts", 2), ("de/posts", 3)];
    let feeds: [(_, _, &[_]); 7] = [
        ("posts", "Posts on T", &[two, one]),
        ("de", "Ebbe", &[three]),
        ("tags/node.js", "Node.js on T", &[one]),
        ("tags/chao", "潮 on T", &[one]),
        ("tags/go", "Golang on T", &[two]),
        ("categories/go", "All of Go", &[one]),
        ("de/tags/go", "Go bei Ebbe", &[three]),
    ];
    blog.main_feed(&[2, 1]);
    for (folder, title, posts) in feeds {
        let link = format!("<link>https://example.org/{folder}/</link>");
        blog.feed(&format!("{folder}/index.xml"), title, &link, posts);
    }
    blog.feed("tags/index.xml", "Tags", "", &[("tags", 9)]);
    blog.switch().says("other pages, and not posts:\n  tags/index.xml\n");
    for (folder, title, posts) in feeds {
        let file = format!("{folder}/index.xml");
        assert_eq!(
            blog.guids(&file),
            Vec::from_iter(posts.iter().map(|(_, day)| format!("g{day}")))
        );
        let link = format!("<link>https://example.org/{folder}/</link>");
        blog.assert_has(&file, &[&format!("<title>{title}</title>"), &link]);
    }

    blog.post("posts", 4, "tags: [Slow food]");
    blog.feed("tags/slow-food/index.xml", "Slow food on T", "", &[("posts", 4)]);
    blog.0.run("build --strict").succeeds();
    assert_eq!(blog.guids("tags/slow-food/index.xml").len(), 1);
}

#[test]
fn feed_that_cannot_be_repeated_stays_the_generators() {
    let blog = Blog::new(3..=5);
    blog.post("posts", 1, "tags: [a, b]");
    blog.post("posts", 2, "tags: [b]");
    blog.main_feed(&[5, 4, 3, 2, 1]);
    blog.feed("tags/a/index.xml", "A", "", &[("posts", 1)]);
    blog.feed("tags/b/index.xml", "B", "", &[("posts", 2), ("posts", 1)]);
    blog.0.edit("public/tags/b/index.xml", "g1", "other");
    blog.feed("best/index.xml", "Best", "", &[("posts", 5)]);
    let left = ["public/tags/b/index.xml", "public/best/index.xml"];
    let before = left.map(|file| blog.0.read(file));
    blog.switch().says("another feed's:\n  tags/b/index.xml").says("chosen:\n  best/index.xml");
    assert_eq!(left.map(|file| blog.0.read(file)), before);
    assert_eq!(blog.guids("tags/a/index.xml"), ["g1"]);
}

#[test]
fn link_posts_go_on_leading_elsewhere() {
    let blog = Blog::new([]);
    blog.post("posts", 1, "link: https://else.example/");
    blog.0.write(
        "public/index.xml",
        rss_of("Old", &[item_of("P1", "https://else.example/", "g1", 1)]),
    );
    let item =
        r#"{"id": "g1", "title": "P1", "url": "/posts/p1/", "date_published": "2024-01-01"}"#;
    let json = r#"{"version": "https://jsonfeed.org/version/1.1", "items": [ITEM]}"#;
    blog.0.write("public/feed.json", json.replace("ITEM", &item.replace("g1", "other")));
    blog.switch();
    blog.assert_has("index.xml", &["<link>https://else.example/</link>", ">g1<"]);
}

#[test]
fn saved_feed_is_taken_over_at_the_address_that_it_states() {
    let blog = Blog::new(1..=2);
    let own =
        "<link xmlns='http://www.w3.org/2005/Atom' rel='self' href='https://example.org/a/r.xml'/>";
    blog.feed("../saved.xml", "Old", own, &[("posts", 1)]);
    blog.0.run(&format!("{SWITCH} --previous saved.xml")).succeeds().says("1 is new");
    blog.0.run("build --strict").succeeds();
    assert_eq!(blog.guids("a/r.xml")[1], "g1");
}

#[test]
fn nothing_is_written_if_nothing_can_be_taken_over() {
    let episode = "<enclosure url='https://cdn.example/1.mp3' type='audio/mpeg'/></item>";
    for (from, to, why) in [
        ("1", "9", "match none of the site's posts"),
        ("</item>", episode, "a podcast needs"),
        ("rss", "urlset", "not a feed"),
    ] {
        let blog = Blog::new([1]);
        blog.main_feed(&[1]);
        blog.0.edit("public/index.xml", from, to);
        blog.0.run(&format!("{SWITCH} --github")).fails().says(why);
        assert!(!["atomgen.toml", "atomgen.lock", ".github"].iter().any(|file| blog.0.has(file)));
    }
}

#[test]
fn existing_settings_stay_and_the_printed_lines_complete_them() {
    let blog = Blog::new(1..=3);
    blog.main_feed(&[3, 2]);
    let own = "title = 'Mine'\n";
    blog.0.write("atomgen.toml", own);
    let lines = blog.0.run(SWITCH).succeeds().says("add the lines above").stdout;
    assert_eq!(blog.0.read("atomgen.toml"), own);
    blog.0.write("atomgen.toml", format!("{own}{lines}"));
    blog.0.run("build --strict").succeeds();
    assert_eq!(blog.guids("index.xml"), ["g3", "g2"]);
    blog.assert_has("index.xml", &["<title>Mine</title>"]);

    blog.main_feed(&[3, 2]);
    assert_eq!(blog.0.run(SWITCH).succeeds().stdout, "");
}

#[test]
fn feed_that_atomgen_has_been_writing_keeps_its_ids_beside_the_old_one() {
    let blog = Blog::new([1]);
    let link = "https://example.org/posts/p1/";
    blog.0.write("public/index.xml", rss_of("Old", &[item_of("P1", link, link, 1)]));
    blog.0.run("build --built public").succeeds();
    let before = blog.0.read("public/feed.atom");
    blog.switch();
    assert_eq!(blog.0.read("public/feed.atom"), before);
    assert_eq!(blog.guids("index.xml"), [link]);
}

#[test]
fn plain_init_tells_of_the_feed() {
    let blog = Blog::new([1]);
    blog.main_feed(&[1]);
    blog.0.run("init").succeeds().says("public/index.xml").says("--switch");
    Blog::new([1]).0.run("init").succeeds().never_says("--switch");
}

#[test]
fn replacing_a_feed_with_other_ids_is_warned_of_until_something_vouches_for_ours() {
    let blog = Blog::new([1]);
    blog.0.write("atomgen.toml", "built = 'public'\noutput = 'public/index.xml'\nformat = 'rss'");
    let build = |flags: &str| {
        blog.main_feed(&[1]);
        blog.0.run(&format!("build {flags}"))
    };
    build("--strict").fails().says("ids-replaced").says("`g1`");
    assert_eq!(guids(&blog.0.read("public/index.xml")), ["g1"]);
    build("--no-lock").succeeds().says("ids-replaced");
    blog.0.rename("public/index.xml", "ours.xml");
    build("--strict --no-lock --previous ours.xml").succeeds();
    build("").succeeds().says("ids-replaced");
    build("--strict").succeeds();
}

#[test]
fn section_that_lies_beyond_the_generators_limit_is_not_left_out() {
    let blog = Blog::new(2..=4);
    blog.0.write("hugo.toml", format!("{HUGO}[services.rss]\nlimit = 3\n"));
    blog.post("posts/notes", 1, "");
    blog.main_feed(&[4, 3, 2]);
    blog.switch().never_says("Left out");
    assert_eq!(blog.guids("index.xml"), ["g4", "g3", "g2"]);
}

#[test]
fn feed_of_the_only_author_is_no_copy_of_the_main_one() {
    let blog = Blog::new([1]);
    blog.main_feed(&[1]);
    blog.feed("ada.xml", "Old, by Ada", "", &[("posts", 1)]);
    blog.feed("copy.xml", "Old", "", &[("posts", 1)]);
    blog.switch().says("chosen:\n  ada.xml\n");
    assert_eq!(blog.guids("copy.xml"), ["g1"]);
}

#[test]
fn podcast_is_taken_over_once_the_settings_have_its_tags() {
    let blog = Blog::new([]);
    blog.post("posts", 1, "enclosure: { href: 'https://cdn.example/1.mp3', length: 1 }");
    let tag = "<type xmlns='http://www.itunes.com/dtds/podcast-1.0.dtd'>serial</type>";
    blog.feed("index.xml", "Old", tag, &[("posts", 1)]);
    blog.0.edit(
        "public/index.xml",
        "</item>",
        "<enclosure url='/1.mp3' type='audio/mpeg'/></item>",
    );
    blog.0.run(SWITCH).fails().says("`[extensions]`");
    blog.0.write("atomgen.toml", "[extensions]\n'itunes:type' = 'serial'");
    blog.0.run(SWITCH).succeeds().says("1 entry keeps its id");
}

#[test]
fn owner_is_told_of_local_ids_longer_entries_and_feeds_that_were_not_named() {
    let blog = Blog::new([1]);
    blog.main_feed(&[1]);
    blog.0.edit("public/index.xml", ">g1<", ">http://localhost:1313/posts/p1/<");
    blog.feed("posts/index.xml", "Posts", "", &[("posts", 1)]);
    let run = blog.0.run("init --switch --previous public/index.xml").succeeds();
    run.says("local-ids").says("whole posts").says("other feeds:\n  posts/index.xml");
}

#[test]
fn switch_after_a_build_asks_for_the_generators_feed() {
    let blog = Blog::new([1]);
    blog.main_feed(&[1]);
    blog.switch();
    blog.0.run(SWITCH).fails().says("run the generator again");
}

#[test]
fn second_switch_before_any_build_gives_the_same_settings() {
    let blog = Blog::new([1]);
    blog.main_feed(&[1]);
    blog.0.run(SWITCH).succeeds();
    let first = blog.0.read("atomgen.toml");
    blog.0.remove("atomgen.toml");
    blog.0.run(SWITCH).succeeds();
    assert_eq!(blog.0.read("atomgen.toml"), first);
}

#[test]
fn changing_the_ids_of_a_feed_that_atomgen_has_written_is_warned_of() {
    for (format, is_changed) in [("atom", false), ("rss", true)] {
        let blog = Blog::new([1]);
        blog.main_feed(&[1]);
        blog.0.write("atomgen.toml", format!("built = 'public'\nformat = '{format}'"));
        blog.0.run("build").succeeds();
        assert_eq!(blog.0.run(SWITCH).succeeds().stderr.contains("id-overridden"), is_changed);
    }
}

#[test]
fn saved_feeds_address_may_be_a_folder_or_tell_nothing() {
    for (address, file) in
        [("feed/", "feed/index.xml"), ("rss", "rss"), ("?feed=rss2", "saved.xml")]
    {
        let blog = Blog::new([1]);
        let link =
            "<link xmlns='http://www.w3.org/2005/Atom' rel='self' href='https://example.org/";
        blog.feed("../saved.xml", "Old", &format!("{link}{address}'/>"), &[("posts", 1)]);
        let run = blog.0.run("init --switch --previous saved.xml").succeeds();
        assert_eq!(run.stderr.contains("guessed-address"), file == "saved.xml");
        blog.0.run("build --strict").succeeds();
        assert_eq!(blog.guids(file), ["g1"]);
    }
}

#[test]
fn name_of_a_post_that_is_left_out_is_no_pattern() {
    let blog = Blog::new(1..=3);
    blog.0.rename("content/posts/p2.md", "content/posts/p[1-3].md");
    blog.main_feed(&[3, 1]);
    blog.switch();
    assert_eq!(blog.guids("index.xml"), ["g3", "g1"]);
}

#[test]
fn later_switch_takes_a_new_feed_and_changes_no_id_that_subscribers_have() {
    let blog = Blog::new([1]);
    blog.main_feed(&[1]);
    blog.switch();
    blog.post("posts", 2, "");
    blog.0.run("build").succeeds();
    let published = blog.guids("index.xml");

    blog.post("de/posts", 3, "");
    blog.main_feed(&[2, 1]);
    blog.feed("de/index.xml", "Ebbe", "", &[("de/posts", 3)]);
    blog.feed("posts/index.xml", "Posts", "", &[("posts", 2), ("posts", 1)]);
    let run = blog.0.run(SWITCH).succeeds().says("another feed's:\n  posts/index.xml");
    blog.0.write("atomgen.toml", blog.0.read("atomgen.toml") + &run.stdout);
    blog.0.run("build --strict").succeeds();
    assert_eq!(
        (blog.guids("index.xml"), blog.guids("de/index.xml")),
        (published, vec!["g3".into()])
    );
}

#[test]
fn switch_mends_the_ids_of_a_development_server_or_of_a_first_build() {
    for is_local in [true, false] {
        let blog = Blog::new([1]);
        blog.main_feed(&[1]);
        if is_local {
            blog.0.edit("public/index.xml", ">g1<", ">http://localhost:1313/posts/p1/<");
            blog.switch();
        } else {
            blog.0.write(
                "atomgen.toml",
                "built = 'public'\noutput = 'public/index.xml'\nformat = 'rss'",
            );
            blog.0.run("build").succeeds();
        }
        blog.main_feed(&[1]);
        blog.switch();
        assert_eq!(blog.guids("index.xml"), ["g1"]);
    }
}

#[test]
fn draft_in_the_old_feed_has_its_id_when_it_is_published_again() {
    let blog = Blog::new([1]);
    blog.post("posts", 2, "draft: true");
    blog.main_feed(&[2, 1]);
    blog.switch();
    assert_eq!(blog.guids("index.xml"), ["g1"]);
    blog.post("posts", 2, "");
    blog.0.run("build --strict").succeeds();
    assert_eq!(blog.guids("index.xml"), ["g2", "g1"]);
}

#[test]
fn draft_with_the_address_of_a_post_does_not_cost_it_its_id() {
    let blog = Blog::new([1]);
    let front = "title: Copy\ndate: 2024-01-01\nslug: p1\ndraft: true";
    blog.0.post("content/posts/a-copy.md", front, &prose(9));
    blog.0.write("public/index.xml", rss_of("Old", &[item_of("P1", "/posts/p1/", "g1", 1)]));
    blog.0.run("adopt public/index.xml").succeeds();
    blog.0.write("atomgen.toml", "format = 'rss'\noutput = 'public/index.xml'");
    blog.0.run("build").succeeds();
    assert_eq!(blog.guids("index.xml"), ["g1"]);
}

#[test]
fn later_switch_changes_no_id_of_a_post_that_was_published_without_the_lock() {
    let blog = Blog::new([1]);
    blog.main_feed(&[1]);
    blog.switch();
    let lock = blog.0.read("atomgen.lock");
    blog.post("posts", 2, "");
    blog.0.run("build").succeeds();
    let published = blog.guids("index.xml");

    // A build on a host cannot commit the lock.
    blog.0.write("atomgen.lock", lock);
    blog.main_feed(&[2, 1]);
    blog.feed("posts/index.xml", "Posts", "", &[("posts", 2), ("posts", 1)]);
    blog.switch().says("another feed's:\n  posts/index.xml");
    assert_eq!(blog.guids("index.xml"), published);
}

#[test]
fn id_in_the_front_matter_is_ignored_if_the_old_feed_has_another() {
    let cases = [
        ("id: 7\nguid: https://old.example/?p=7", r#"["guid"]"#),
        ("id: urn:own:1", r#"["id"]"#),
        ("id: urn:own:1\nguid: urn:own:2", r#"["id", "guid"]"#),
        ("id: urn:old:1\nguid: urn:own:2", ""),
        ("guid: seven", ""),
    ];
    for (front, keys) in cases {
        let blog = Blog::new([]);
        blog.post("posts", 1, front);
        let entry = entry_of("urn:old:1", 1, "<link href='/posts/p1/'/>");
        blog.0.write("public/index.xml", feed_of("Shore", &entry));
        blog.switch().says("1 entry keeps its id");
        assert_eq!(blog.0.feed("public/index.xml").entries[0].id.as_str(), "urn:old:1");
        let settings = blog.0.read("atomgen.toml");
        let line = settings.lines().find_map(|line| line.strip_prefix("ignored_id_keys = "));
        assert_eq!(line.unwrap_or(""), keys, "for {front}");
    }
}

#[test]
fn guid_is_ignored_for_the_old_feed_but_not_if_it_is_given_after_the_switch() {
    let blog = Blog::new([]);
    blog.post("posts", 1, "guid: seven");
    blog.main_feed(&[1]);
    blog.switch();
    assert_eq!(blog.guids("index.xml"), ["g1"]);

    let blog = Blog::new([1]);
    blog.main_feed(&[1]);
    blog.switch();
    blog.post("posts", 1, "guid: seven");
    blog.main_feed(&[1]);
    assert!(!blog.0.run(SWITCH).succeeds().stdout.contains("ignored_id_keys"));
}

#[test]
fn build_does_not_ask_for_a_switch_after_one_that_could_keep_no_id() {
    let blog = Blog::new([1]);
    let entry = entry_of("/posts/p1/", 1, "<link href='/posts/p1/'/>");
    blog.0.write("public/index.xml", feed_of("Shore", &entry));
    blog.switch().says("new   `P1`: its old id cannot be kept");
}

#[test]
fn failed_switch_names_the_feed_at_the_top_and_not_the_longest() {
    let blog = Blog::new([1]);
    blog.main_feed(&[7]);
    blog.feed("tags/index.xml", "Tags", "", &[("tags", 8), ("tags", 9)]);
    blog.0.run(SWITCH).fails().says("`https://example.org/posts/p7/`, match none");
}
