//! Each generator's template syntax.

use crate::site::*;

fn rendered(preset: &str, file: &str, body: &str) -> (String, Run) {
    let settings = format!(
        "preset = '{preset}'\nposts = '_posts'\npermalink = '/{{slug}}/'\n[shortcodes]\nbox = '<aside title=\"{{kind}}\">{{0}}{{inner}}</aside>'"
    );
    let site = Site::with(&settings);
    site.write(
        "_config.yml",
        "url: https://example.org\nbaseurl: /blog\nrepo: a/b\npermalink: /:title/",
    );
    site.write("_data/team.yml", "- {name: Ann}\n- {name: Bo}");
    site.write(
        "_includes/photo.html",
        "<figure>\n\n    <img src=\"{{ include.src | relative_url }}\">\n</figure>",
    );
    site.post("_posts/2020-01-01-b.md", "title: B\nslug: b", "");
    site.post(&format!("_posts/2024-01-01-{file}"), "title: A\nslug: a\nversion: 1.10", body);
    let (xhtml, run) = site.rendered();
    (xhtml.replace("https://example.org/blog", "~"), run)
}

#[track_caller]
fn gives(preset: &str, cases: &[(&str, &str)]) {
    for (body, expected) in cases {
        assert_eq!(
            rendered(preset, if preset == "astro" { "a.mdx" } else { "a.md" }, body).0,
            *expected,
            "from {body:?}"
        );
    }
}

#[test]
fn liquid_is_evaluated() {
    gives(
        "jekyll",
        &[
            (
                "{{ site.repo }} {{ page.version }} {{ page.date | date: '%Y' }}",
                "<p>a/b 1.10 2024</p>",
            ),
            (
                "[x]({{ '/p' | absolute_url }}) [y]({{ site.url }}{{ site.baseurl }}/q)",
                "<p><a href=\"~/p\">x</a> <a href=\"~/q\">y</a></p>",
            ),
            (
                "[x]({% post_url 2020-01-01-b %}) [y]({{ site.baseurl }}{% link _posts/2020-01-01-b.md %})",
                "<p><a href=\"~/b/\">x</a> <a href=\"~/b/\">y</a></p>",
            ),
            (
                "{% assign t = site.data.team %}{% for p in t %}{{ p.name | upcase }}{% unless forloop.last %}, {% endunless %}{% endfor %}",
                "<p>ANN, BO</p>",
            ),
            (
                "{% if page.nope %}a{% elsif page.version == 1.1 and site.repo contains '/' %}b{% else %}c{% endif %}",
                "<p>b</p>",
            ),
            (
                "{% raw %}`{{ a }}`{% endraw %}{% comment %}{{ x }}{% endcomment %}",
                "<p><code>{{ a }}</code></p>",
            ),
            (
                "{% highlight c linenos %}\n*a < b*\n{% endhighlight %}",
                "<pre><code class=\"language-c\">*a &lt; b*</code></pre>",
            ),
            ("{% include photo.html src='p.png' %}", "<figure><img src=\"~/p.png\"/></figure>"),
            (
                "* TOC\n{:toc}\n\n## H {: #i .c}\n[a](/blog/a){:target=\"_blank\"}\n{: .note}",
                "<h2 id=\"i\">H</h2><p><a href=\"~/a\">a</a></p>",
            ),
            ("<div markdown=\"1\">\n*a*\n</div>", "<div><p><em>a</em></p></div>"),
        ],
    );
}

#[test]
fn liquid_that_cannot_be_evaluated_is_dropped_with_a_warning() {
    let (xhtml, run) = rendered(
        "jekyll",
        "a.md",
        "a{{ site.github.x }}\n[b]({{ 'u' | odd }}/c){% if site.posts.size > 0 %}x{% else %}y{% endif %}{% plugin %}d{% endplugin %}",
    );
    assert_eq!(xhtml, "<p>a<a>b</a>d</p>");
    run.says("a.md:6").says("`{{ site.github.x }}`").says("`plugin`");
}

#[test]
fn hugo_shortcodes_are_translated() {
    gives(
        "hugo",
        &[
            (
                "{{< figure src=\"p.png\" alt=\"a\" caption=\"*c*\" >}}",
                "<figure><img src=\"~/a/p.png\" alt=\"a\"/><figcaption><p><em>c</em></p></figcaption></figure>",
            ),
            (
                "[x]({{< ref \"2020-01-01-b.md#y\" >}}) [y]({{% relref \"b\" %}})",
                "<p><a href=\"~/b/#y\">x</a> <a href=\"~/b/\">y</a></p>",
            ),
            (
                "{{< youtube abc >}} {{< vimeo id=\"1\" title=\"V\" >}}",
                "<p><a href=\"https://www.youtube.com/watch?v=abc\">Watch on YouTube</a> <a href=\"https://vimeo.com/1\">V</a></p>",
            ),
            (
                "{{< highlight go >}}\na := <-b\n{{< /highlight >}}",
                "<pre><code class=\"language-go\">a := &lt;-b</code></pre>",
            ),
            (
                "`{{</* x y */>}}` {{ .Title }}",
                "<p><code>{{&lt; x y &gt;}}</code> {{ .Title }}</p>",
            ),
        ],
    );
}

#[test]
fn unknown_shortcode_keeps_its_text_and_warns_once() {
    let (xhtml, run) = rendered("hugo", "a.md", "{{% odd %}}*a*{{% /odd %}} {{< odd />}}");
    assert_eq!(xhtml, "<p><em>a</em></p>");
    assert_eq!(run.stderr.matches("unknown-shortcode").count(), 1);
}

#[test]
fn values_in_the_owners_pattern_stay_text() {
    let (xhtml, run) = rendered("hugo", "a.md", "{{< box \"<b>*x*\" kind=`\"><script>{0}` >}}");
    assert_eq!(xhtml, "<aside title=\"&quot;&gt;&lt;script&gt;{0}\">&lt;b&gt;*x*</aside>");
    run.never_says("warning");
}

#[test]
fn zola_and_hexo_tags_are_translated() {
    gives(
        "zola",
        &[(
            "{{ youtube(id=\"a\") }} {% odd(x=1) %}b{% end %} `{{closure}}` {{/* c() */}}",
            "<p><a href=\"https://www.youtube.com/watch?v=a\">Watch on YouTube</a> b <code>{{closure}}</code> {{ c() }}</p>",
        )],
    );
    gives(
        "hexo",
        &[
            (
                "{% codeblock lang:js %}\na<b\n{% endcodeblock %}",
                "<pre><code class=\"language-js\">a&lt;b</code></pre>",
            ),
            (
                "{% blockquote Ann %}\nHi\n{% endblockquote %}",
                "<blockquote><p>Hi</p><p>— Ann</p></blockquote>",
            ),
            (
                "{% post_link 2020-01-01-b %} `{% x %}`",
                "<p><a href=\"~/2020-01-01-b/\">B</a> <code>{% x %}</code></p>",
            ),
        ],
    );
}

#[test]
fn admonitions_tabs_and_emoji_read_cleanly() {
    gives(
        "mkdocs",
        &[
            (
                "!!! tip \"T\"\n\n    a\n\n    ```\n    !!! b\n    ```\n\nc",
                "<blockquote><p><strong>T</strong></p><p>a</p><pre><code>!!! b</code></pre></blockquote><p>c</p>",
            ),
            (
                "=== \"One\"\n    a\n=== \"Two\"\n    b",
                "<p><strong>One</strong></p><p>a</p><p><strong>Two</strong></p><p>b</p>",
            ),
            (
                ":::warning\na\n:::",
                "<blockquote><p><strong>Warning</strong></p><p>a</p></blockquote>",
            ),
            (
                ":tada: at 10:100:20 :material-check: `:tada:` ![](https://a.example/p){ width=3 }",
                "<p>🎉 at 10:100:20 <code>:tada:</code> <img src=\"https://a.example/p\" alt=\"\"/></p>",
            ),
            ("--8<--\n\"a.md\"\n--8<--\n\n*[A]: b\nc", "<p>c</p>"),
        ],
    );
}

#[test]
fn mdx_is_not_shown_as_text() {
    gives(
        "astro",
        &[
            (
                "import X from 'x';\nexport const a = {\n\n  b: 1 };\n\nimport duties {/* c */}rose{' '}",
                "<p>import duties rose</p>",
            ),
            ("<X a={{b: '>'}}>\n    *a*\n</X>", "<p><em>a</em></p>"),
            (
                "<img src={'/blog/p.png'} style={{a: 1}} />\n\n```js\nimport a from 'a'\n```",
                "<img src=\"~/p.png\"/><pre><code class=\"language-js\">import a from 'a'</code></pre>",
            ),
        ],
    );
}

#[test]
fn plain_site_keeps_code_and_prose_in_braces() {
    gives(
        "plain",
        &[
            ("Gives {:ok, pid} or {:error}.\n{:toc}", "<p>Gives {:ok, pid} or {:error}.</p>"),
            (
                "`{% a %}` {{ word }} {% b %}{{< c >}}\n\n    {{ d.e }}",
                "<p><code>{% a %}</code> {{ word }}</p><pre><code>{{ d.e }}</code></pre>",
            ),
        ],
    );
}
