use crate::site::*;

fn rendered(body: &str) -> (String, Run) {
    let site = Site::new();
    site.post("a.md", "title: A\ndate: 2024-06-05", body);
    site.post("2020-01-01-b.md", "title: B", "");
    let (xhtml, run) = site.rendered();
    (xhtml.replace("https://example.org", "~"), run)
}

#[track_caller]
fn gives(cases: &[(&str, &str)]) {
    for (body, expected) in cases {
        assert_eq!(rendered(body).0, *expected, "from {body:?}");
    }
}

#[test]
fn extensions_need_no_css_or_forms() {
    gives(&[
        ("- [x] a\n- [ ] ~~b~~", "<ul><li>☑ a</li><li>☐ <del>b</del></li></ul>"),
        ("> [!NOTE]\n> Text", "<blockquote><p><strong>Note</strong></p><p>Text</p></blockquote>"),
        ("## A {#my_id}\n## The set {a, b}", "<h2 id=\"my_id\">A</h2><h2>The set {a, b}</h2>"),
        (
            "Term\n: Meaning\n\n::1 is no definition",
            "<dl><dt>Term</dt><dd>Meaning</dd></dl><p>::1 is no definition</p>",
        ),
        (
            "|a|\n|:-:|\n|b|",
            "<table><thead><tr><th align=\"center\">a</th></tr></thead><tbody><tr><td align=\"center\">b</td></tr></tbody></table>",
        ),
        ("$$a_1 * b_2 * c$$", "<p><code>$$a_1 * b_2 * c$$</code></p>"),
    ]);
}

#[test]
fn xhtml_reads_the_same_as_html() {
    gives(&[
        (
            "a<br>b <a id=x></a>&ldquo;]]> <span/>c",
            "<p>a<br/>b <a id=\"x\"></a>“]]&gt; <span></span>c</p>",
        ),
        (
            "<video controls src=v.mp4></video>",
            "<p><video controls=\"\" src=\"~/blog/a/v.mp4\"></video></p>",
        ),
        (
            "[a <https://b.example>](/c)",
            "<p><a href=\"~/c\">a <span>https://b.example</span></a></p>",
        ),
        ("<pre>\n\nx</pre>", "<pre>x</pre>"),
        (
            "<svg viewbox='0 0 1 1'><path d='M0 0'/></svg>",
            "<p><svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 1 1\"><path d=\"M0 0\"/></svg></p>",
        ),
    ]);
}

#[test]
fn sloppy_html_keeps_its_text_in_order() {
    gives(&[
        ("<b><i>a</b>b</i>", "<p><b><i>a</i></b><i>b</i></p>"),
        ("<div>\n\n*a*\n\n</div>\n\nb", "<div><p><em>a</em></p></div><p>b</p>"),
        (
            "<table><tr><td>a</td></tr>b<tr><td>c</table>",
            "<table><tbody><tr><td>a</td><td>b</td></tr><tr><td>c</td></tr></tbody></table>",
        ),
        ("<ul><li>a<li>b", "<ul><li>a</li><li>b</li></ul>"),
        ("<CENTER><font color=red>a</font></CENTER>", "<div>a</div>"),
        ("<div title=\"a\n\nb", "&lt;div title=\"a<p>b</p>"),
    ]);
}

#[test]
fn what_only_looks_like_a_tag_stays_text() {
    gives(&[
        (
            "Vec<String>, Box<B> and a<b and c>d",
            "<p>Vec&lt;String&gt;, Box&lt;B&gt; and a&lt;b and c&gt;d</p>",
        ),
        (
            "Use <script> or <title>, then *go*",
            "<p>Use &lt;script&gt; or &lt;title&gt;, then <em>go</em></p>",
        ),
        ("<!-- never closed\n\n*a*", "<p>&lt;!-- never closed</p><p><em>a</em></p>"),
    ]);
}

#[test]
fn active_markup_is_removed_with_a_warning() {
    let (xhtml, run) = rendered(
        "<div onclick=x() style=color:red>a\n<script>\nx\n\ny</script><style>p{}</style>\n<form><input name=q>b</form></div>\n\n\
         [c](javascript:x()) <a href=' jav&#9;ascript:x'>d</a> <iframe src=//v.example/e title=Video></iframe>",
    );
    assert_eq!(
        xhtml,
        "<div>ab</div><p><a>c</a> <a>d</a> <a href=\"https://v.example/e\">Video</a></p>"
    );
    run.says("`<script>`").says("`onclick`").says("`<form>`").says("a.md:12");
}

#[test]
fn math_appears_once() {
    let katex = "<span class=katex><math><semantics><mi>x</mi><annotation>x</annotation></semantics></math><span class=\"katex-html\"><span>x</span></span></span>";
    assert_eq!(
        rendered(katex).0,
        "<p><span><math xmlns=\"http://www.w3.org/1998/Math/MathML\"><semantics><mi>x</mi></semantics></math></span></p>"
    );
}

#[test]
fn every_url_becomes_absolute() {
    gives(&[
        ("![](/i/a.png) ![b](a b.png)", "<p><img src=\"~/i/a.png\" alt=\"\"/> ![b](a b.png)</p>"),
        (
            "![b](<a é.png>) [x](#end) [y](2020-01-01-b.md#y)",
            "<p><img src=\"~/blog/a/a%20%C3%A9.png\" alt=\"b\"/> <a href=\"~/blog/a/#end\">x</a> <a href=\"~/blog/b/#y\">y</a></p>",
        ),
        (
            "<img srcset='a.png 1x,/b,c.png 2x'><q cite=../q>q</q>",
            "<p><img srcset=\"~/blog/a/a.png 1x, ~/b,c.png 2x\"/><q cite=\"~/blog/q\">q</q></p>",
        ),
        ("[x]({{ site.url }}{{ site.baseurl }}/b)", "<p><a href=\"~/blog/b\">x</a></p>"),
        (
            "![]({{ site.url }}/a.png) [x]({{ site.nope }}/b)",
            "<p><img src=\"~/blog/a.png\" alt=\"\"/> <a>x</a></p>",
        ),
    ]);
    rendered("[x](gone.md)").1.says("unknown-address");
}

#[test]
fn footnotes_are_numbered_and_unique_in_the_feed() {
    let site = Site::new();
    for name in ["2020-01-01-a.md", "2020-01-02-b.md"] {
        site.post(name, "title: T", "A[^z] b[^y]\n\n[^y]: Second\n[^z]: First <b>x</b>");
    }
    let keys: Vec<_> = site.build().entries.iter().map(|entry| {
        let xhtml = content(entry).replace('\n', "");
        let key = xhtml.split("#fn-").nth(1).unwrap().split('-').next().unwrap().to_owned();
        assert_eq!(
            xhtml.replace(&key, "K"),
            "<p>A<sup><a href=\"#fn-K-1\">1</a></sup> b<sup><a href=\"#fn-K-2\">2</a></sup></p>\
             <hr/><ol><li id=\"fn-K-1\"><p>First <b>x</b></p></li><li id=\"fn-K-2\"><p>Second</p></li></ol>"
        );
        key
    }).collect();
    assert_ne!(keys[0], keys[1]);
}

#[test]
fn forbidden_characters_are_dropped_from_every_field() {
    let site = Site::with("subtitle = \"s\\u000Bt\"");
    site.post(
        "a.md",
        "title: a\u{b}b\ndate: 2024-06-05\ntags: [\"c\\vd\"]",
        "e\u{ffff}f\n\ng&#8;h",
    );
    let (xhtml, run) = site.rendered();
    run.says("atomgen.toml:4").says("a.md:2").says("a.md:4").says("U+FFFF").says("U+0008");
    let feed = site.feed("feed.atom");
    assert_eq!(
        (titles(&feed), terms(&feed.entries[0]), xhtml.as_str()),
        (vec!["ab"], vec!["cd"], "<p>ef</p><p>gh</p>")
    );
}
