//! Seeded property tests.

use std::collections::{HashMap, HashSet};

use atomgen::atom::Document;
use fastrand::Rng;

use crate::site::*;

fn soup(rng: &mut Rng, pieces: &[&str], most: usize) -> String {
    (0..rng.usize(..most)).map(|_| *rng.choice(pieces).unwrap()).collect()
}

#[rustfmt::skip]
const PIECES: &[&str] = &[
    // HTML
    "<div>", "</div>", "<p>", "<b>", "</b>", "<a href=x>", "</a>", "<table>", "<tr>", "<td>",
    "</table>", "<svg>", "</svg>", "<math><mi>", "<script>", "</script>", "<!--", "-->", "<pre>",
    "<li>", "<img src=x onerror=y>", "<iframe src=javascript:x>", "<select>",
    // Markdown
    "\n", "\n\n", "    ", "> ", "- ", "# ", "```", "`", "*", "[", "](", ")", "![", "[^n]", "[^n]: ",
    // Markdown tables
    "|", "\\|", "|a|b|\n", "|-|:-:|\n", "\n\n|a|b|\n|-|-:|\n|",
    // Characters
    "&", "&#1;", "&nbsp;", "\u{b}", "\u{ffff}", "é", "word", "\"", "<", "]]>",
    // The generators' own syntax
    "{{", "}}", "{%", "%}", "{% if a %}", "{% endif %}", "{{< x >}}", "{{< /x >}}", ":::note",
    ":::", "!!! tip", "{: .a}", "<Tab>", "</Tab>", "{/*", "$$", "<!--more-->",
];

/// Each preset, with the extension of its posts.
pub const PRESETS: [(&str, &str); 10] = [
    ("plain", "md"),
    ("jekyll", "md"),
    ("hugo", "md"),
    ("zola", "md"),
    ("hexo", "md"),
    ("mkdocs", "md"),
    ("eleventy", "md"),
    ("astro", "mdx"),
    ("docusaurus", "mdx"),
    ("pelican", "md"),
];

fn assert_safe(node: roxmltree::Node, preset: &str) {
    assert!(!["script", "iframe", "select"].contains(&node.tag_name().name()), "{preset}");
    for attribute in node.attributes() {
        assert!(!attribute.name().starts_with("on"), "{preset}: {node:?}");
    }
    for name in ["href", "src"] {
        if let Some(url) = node.attribute(name) {
            assert!(url.starts_with("https://") || url.starts_with("#fn-"), "{preset}: {url}");
        }
    }
}

#[test]
fn any_markdown_and_html_gives_valid_safe_output() {
    let mut rng = Rng::with_seed(4287);
    for (preset, extension) in PRESETS {
        let site = Site::with(&format!("preset = '{preset}'\nposts = 'p'\nlimit = 'all'"));
        for number in 0..150 {
            let body = soup(&mut rng, PIECES, 30);
            // Pelican makes the link from the title, so each post needs its own.
            let front = format!("title: T{number}\ndate: 2020-01-01");
            site.post(&format!("p/2020-01-01-{number}.{extension}"), &front, &body);
        }
        assert_eq!(site.build().entries.len(), 150, "{preset}");
        let text = site.read("feed.atom");
        let document = roxmltree::Document::parse(&text).unwrap();
        for node in document.descendants() {
            assert_safe(node, preset);
        }
        // No piece is a `<th>`, so only a Markdown table makes one.
        let has_table = document.descendants().any(|node| node.tag_name().name() == "th");
        assert!(has_table, "{preset}: no Markdown table");
    }
}

struct Post {
    /// The step that made the post. It is written as a tag, to find the post's entry by.
    born: u64,
    file: String,
    title: String,
    day: u32,
    body: String,
}

impl Post {
    fn write(&self, site: &Site) {
        let Self { born, title, day, .. } = self;
        let front = format!("title: {title}\ndate: 2020-01-0{day}\ntags: [w{born}]");
        site.post(&self.file, &front, &self.body);
    }

    fn shares_text_with(&self, other: &Self) -> bool {
        self.body[..30] == other.body[..30]
    }
}

/// One of few names, so that paths are left and taken again.
fn free_file(rng: &mut Rng, live: &[Post]) -> String {
    loop {
        let file = format!("p{}.md", rng.usize(..live.len() + 4));
        if live.iter().all(|post| post.file != file) {
            return file;
        }
    }
}

/// Adds, edits, renames, retitles, copies, deletes or restores one post.
fn change_a_post(rng: &mut Rng, step: u64, live: &mut Vec<Post>, deleted: &mut Vec<Post>) {
    let file = free_file(rng, live);
    let at = rng.usize(..live.len().max(1));
    let day = rng.u32(1..4);
    let title = format!("Title {step}");
    let change = if live.len() < 3 { 0 } else { rng.u8(..8) };
    match change {
        0 => live.push(Post { born: step, file, title, day, body: prose(step) }),
        1 => live[at].body += &format!(" and {step}"),
        2 => live[at].file = file,
        3 => (live[at].title, live[at].day) = (title, day),
        4 => {
            live[at].body += " once more";
            (live[at].file, live[at].title) = (file, title);
        }
        5 => live.push(Post { born: step, file, title, day, body: live[at].body.clone() }),
        6 => deleted.push(live.remove(at)),
        _ => {
            if let Some(post) = deleted.pop() {
                live.push(Post { file, ..post });
            }
        }
    }
    // A copy of a text that a deleted post has too would be that post, restored.
    deleted.retain(|gone| !live.iter().any(|post| post.shares_text_with(gone)));
}

#[test]
fn random_history_never_changes_or_shares_an_id() {
    replay_random_history("build", true);
}

#[test]
fn random_history_keeps_ids_with_nothing_but_the_last_feed() {
    replay_random_history("build --no-lock --previous feed.atom", false);
}

fn replay_random_history(command: &str, remembers_deleted_posts: bool) {
    let site = Site::with("limit = 'all'");
    site.run("build --no-lock").succeeds();
    let build = || {
        site.run(command).succeeds();
        site.feed("feed.atom")
    };
    let mut rng = Rng::with_seed(4946);
    let mut live: Vec<Post> = Vec::new();
    let mut deleted = Vec::new();
    let mut ids = HashMap::new();
    for step in 0..120 {
        for post in &live {
            site.remove(&post.file);
        }
        change_a_post(&mut rng, step, &mut live, &mut deleted);
        for post in &live {
            post.write(&site);
        }
        if !remembers_deleted_posts {
            ids.retain(|tag, _| live.iter().any(|post| *tag == format!("w{}", post.born)));
        }
        for entry in build().entries {
            let tag = terms(&entry)[0].to_owned();
            let first_id = ids.entry(tag).or_insert(entry.id.clone());
            assert_eq!(*first_id, entry.id, "step {step}");
        }
        let distinct: HashSet<_> = ids.values().collect();
        assert_eq!(distinct.len(), ids.len(), "step {step}");
        // A copy is made to be rewritten, which is an edit in its own step.
        if let Some((newest, older)) = live.split_last_mut()
            && newest.born == step
            && older.iter().any(|post| post.shares_text_with(newest))
        {
            newest.body = prose(step);
            newest.write(&site);
            build();
        }
    }
    assert!(ids.len() > 20);
}

/// Everything that XML says, by another parser.
fn infoset(xml: &str) -> Vec<String> {
    let describe = |node: roxmltree::Node| {
        let attributes: Vec<_> = node
            .attributes()
            .map(|attribute| (attribute.namespace(), attribute.name(), attribute.value()))
            .collect();
        let mut namespaces: Vec<_> = node
            .namespaces()
            .map(|namespace| (namespace.name(), namespace.uri()))
            .filter(|(_, uri)| !uri.is_empty())
            .collect();
        namespaces.sort_unstable();
        format!(
            "{} {:?} {:?} {attributes:?} {namespaces:?} {:?} {:?}",
            node.ancestors().count(),
            node.node_type(),
            node.tag_name(),
            node.text(),
            node.pi()
        )
    };
    roxmltree::Document::parse(xml).unwrap().descendants().map(describe).collect()
}

fn random_element(rng: &mut Rng, depth: u32) -> String {
    let declarations =
        ["", "", " xmlns='http://www.w3.org/1999/xhtml'", " xmlns=''", " xmlns:x='urn:other'"];
    let leaves = [
        "text",
        " \n",
        "\r\n",
        "&#13;",
        "&amp;",
        "]]&gt;",
        "<![CDATA[<b>]]>",
        "<!-- c -->",
        "<?pi data?>",
        "😀",
        "\u{85}",
    ];
    let name = rng.choice(["entry", "a:title", "x:ext", "content", "div"]).unwrap();
    let declaration = rng.choice(declarations).unwrap();
    let value = soup(rng, &["a", " ", "\n", "\r\n", "\t", "&#9;", "&#10;", "&lt;", "\"", "é"], 4);
    let mut children = String::new();
    for _ in 0..rng.u32(..depth + 1) {
        children += &soup(rng, &leaves, 3);
        children += &random_element(rng, depth - 1);
    }
    let attribute = rng.choice(["type", "xml:lang", "x:attr"]).unwrap();
    children += &soup(rng, &leaves, 3);
    format!("<{name}{declaration} {attribute}='{value}'>{children}</{name}>")
}

#[test]
fn writing_what_was_read_loses_nothing() {
    let atom = "http://www.w3.org/2005/Atom";
    let namespaces = format!("xmlns='{atom}' xmlns:a='{atom}' xmlns:x='urn:x'");
    let mut rng = Rng::with_seed(5005);
    for _ in 0..300 {
        let element = random_element(&mut rng, 3);
        let xml = format!("<!-- before --><a:feed {namespaces}>{element}</a:feed><?after?>");
        let written = Document::read(xml.as_bytes()).unwrap().to_string();
        assert_eq!(infoset(&written), infoset(&xml), "{xml:?}");
    }
}
