//! Seeded property tests.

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
