//! Seeded property tests.

use std::collections::{HashMap, HashSet};

use atomgen::atom::Document;
use fastrand::Rng;

use crate::site::*;

fn soup(rng: &mut Rng, pieces: &[&str], most: usize) -> String {
    (0..rng.usize(..most)).map(|_| *rng.choice(pieces).unwrap()).collect()
}

#[test]
fn any_markdown_and_html_gives_valid_safe_output() {
    let pieces: Vec<_> = "<div>|</div>|<p>|<b>|</b>|<a href=x>|</a>|<table>|<tr>|<td>|</table>|<svg>|</svg>|<math><mi>|<script>|</script>|<!--|-->|<pre>|<li>|\
        <img src=x onerror=y>|<iframe src=javascript:x>|<select>|\n|\n\n|    |> |- |# |```|`|*|[|](|)|![|[^n]|[^n]: |&|&#1;|&nbsp;|\u{b}|\u{ffff}|é|word|\"|<|]]>|\
        {{|}}|{%|%}|{% if a %}|{% endif %}|{{< x >}}|{{< /x >}}|:::note|:::|!!! tip|{: .a}|<Tab>|</Tab>|{/*|$$|<!--more-->"
        .split('|')
        .collect();
    let mut rng = Rng::with_seed(4287);
    for (preset, extension) in [
        ("plain", "md"),
        ("jekyll", "md"),
        ("hugo", "md"),
        ("zola", "md"),
        ("mkdocs", "md"),
        ("docusaurus", "mdx"),
    ] {
        let site = Site::with(&format!("preset = '{preset}'\nposts = 'p'\nlimit = 'all'"));
        (0..150).for_each(|number| {
            site.post(
                &format!("p/2020-01-01-{number}.{extension}"),
                "title: T",
                &soup(&mut rng, &pieces, 30),
            )
        });
        assert_eq!(site.build().entries.len(), 150);
        let text = site.read("feed.atom");
        for node in roxmltree::Document::parse(&text).unwrap().descendants() {
            assert!(!["script", "iframe", "select"].contains(&node.tag_name().name()));
            assert!(node.attributes().all(|attribute| !attribute.name().starts_with("on")));
            assert!(
                ["href", "src"]
                    .iter()
                    .filter_map(|name| node.attribute(*name))
                    .all(|url| url.starts_with("https://") || url.starts_with("#fn-"))
            );
        }
    }
}

#[test]
fn random_history_never_changes_or_shares_an_id() {
    struct Post {
        who: u64,
        file: String,
        title: String,
        day: u32,
        body: String,
    }
    let (site, mut rng) = (Site::with("limit = 'all'"), Rng::with_seed(4946));
    let (mut live, mut deleted, mut ids) = (Vec::<Post>::new(), Vec::new(), HashMap::new());
    for step in 0..120 {
        live.iter().for_each(|post| site.remove(&post.file));
        // Few names, so that paths are left and taken again.
        let file = std::iter::repeat_with(|| format!("p{}.md", rng.usize(..live.len() + 4)))
            .find(|file| live.iter().all(|post| post.file != *file))
            .unwrap();
        let (at, day, title) =
            (rng.usize(..live.len().max(1)), rng.u32(1..4), format!("Title {step}"));
        match if live.len() < 3 { 0 } else { rng.u8(..8) } {
            0 => live.push(Post { who: step, file, title, day, body: prose(step) }),
            1 => live[at].body += &format!(" and {step}"),
            2 => live[at].file = file,
            3 => (live[at].title, live[at].day) = (title, day),
            4 => {
                live[at].body += " once more";
                (live[at].file, live[at].title) = (file, title);
            }
            5 => live.push(Post { who: step, file, title, day, body: live[at].body.clone() }),
            6 => deleted.push(live.remove(at)),
            _ => live.extend(deleted.pop().map(|post| Post { file, ..post })),
        }
        // A copy of a text that a deleted post has too would be that post, restored.
        deleted.retain(|gone: &Post| live.iter().all(|post| post.body[..30] != gone.body[..30]));
        let twins = |post: &Post| {
            live.iter().filter(|other| other.body[..30] == post.body[..30]).count() > 1
        };
        let copied: Vec<_> = live
            .iter()
            .filter(|post| post.who == step && twins(post))
            .map(|post| post.who)
            .collect();
        for post in &live {
            site.post(
                &post.file,
                &format!(
                    "title: {}\ndate: 2020-01-0{}\ntags: [w{}]",
                    post.title, post.day, post.who
                ),
                &post.body,
            );
        }
        for entry in site.build().entries {
            assert_eq!(
                *ids.entry(terms(&entry)[0].to_owned()).or_insert(entry.id.clone()),
                entry.id,
                "step {step}"
            );
        }
        assert_eq!(ids.values().collect::<HashSet<_>>().len(), ids.len(), "step {step}");
        // A copy is made to be rewritten, which is an edit in its own step.
        for post in live.iter_mut().filter(|post| copied.contains(&post.who)) {
            post.body = prose(step);
            site.post(
                &post.file,
                &format!(
                    "title: {}\ndate: 2020-01-0{}\ntags: [w{}]",
                    post.title, post.day, post.who
                ),
                &post.body,
            );
            site.build();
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

#[test]
fn writing_what_was_read_loses_nothing() {
    fn element(rng: &mut Rng, depth: u32) -> String {
        let name = rng.choice(["entry", "a:title", "x:ext", "content", "div"]).unwrap();
        let declaration = rng
            .choice([
                "",
                "",
                " xmlns='http://www.w3.org/1999/xhtml'",
                " xmlns=''",
                " xmlns:x='urn:other'",
            ])
            .unwrap();
        let value =
            soup(rng, &["a", " ", "\n", "\r\n", "\t", "&#9;", "&#10;", "&lt;", "\"", "é"], 4);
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
        let children: String = (0..rng.u32(..depth + 1))
            .map(|_| soup(rng, &leaves, 3) + &element(rng, depth - 1))
            .collect();
        format!(
            "<{name}{declaration} {}='{value}'>{children}{}</{name}>",
            rng.choice(["type", "xml:lang", "x:attr"]).unwrap(),
            soup(rng, &leaves, 3)
        )
    }
    let mut rng = Rng::with_seed(5005);
    for _ in 0..300 {
        let namespaces = "xmlns='http://www.w3.org/2005/Atom' xmlns:a='http://www.w3.org/2005/Atom' xmlns:x='urn:x'";
        let xml = format!(
            "<!-- before --><a:feed {namespaces}>{}</a:feed><?after?>",
            element(&mut rng, 3)
        );
        assert_eq!(
            infoset(&Document::read(xml.as_bytes()).unwrap().to_string()),
            infoset(&xml),
            "{xml:?}"
        );
    }
}
