//! `merge` passes on no script, and all that is harmless. `.ci/browser.py` opens the result.

use scraper::Html;
use serde_json::{Value, json};

use crate::site::{Site, entry_of, feed_of};

const FORMATS: [&str; 3] = ["atom", "rss", "json"];

fn merge(site: &Site, inputs: &str, format: &str) -> (String, String) {
    let run = site.run(&format!("merge {inputs} --id urn:x:all --format {format}")).succeeds();
    (run.stdout, run.stderr)
}

#[test]
fn no_script_is_left_in_any_format_and_each_input_is_named_once() {
    let site = Site::copy("tests/fixtures/scripts");
    for format in FORMATS {
        let (merged, messages) = merge(&site, "hostile.xml hostile.rss hostile.json", format);
        assert!(!merged.contains("ran("), "{merged}");
        let kept =
            ["hostile.xml", "hostile.rss", "hostile.json"].map(|name| site.read(name)).concat();
        assert_eq!(merged.matches("Entry ").count(), kept.matches("Entry ").count(), "{merged}");
        assert_eq!(messages.matches("warning[removed-script]").count(), 3, "{messages}");
        if format == "atom" {
            site.write("all.atom", merged);
            site.feed("all.atom");
        }
    }
}

#[test]
fn harmless_markup_stays_as_it_is() {
    let html = "<P CLASS=a style='color:red'>JavaScript: <a href=https://b.example/?javascript:a \
        title=\"javascript:void(0)\" id=javascript:b>one</a> <iframe src=\"https://b.example/\">\
        </iframe><img src=\"data:image/svg+xml,a\" alt='<script>' data-caption='<em>b</em>'>\
        <style>p {}</style>\
        <code>&lt;script&gt;</code> Box<Handler> <Base> a <b online=yes onward";
    let foreign =
        "<x:script xmlns:x=\"urn:x\" onhold=\"yes\">JavaScript: &lt;script&gt; a=b</x:script>";
    let children = format!(
        "<category term='javascript:es6'/>{foreign}<summary>&lt;script>a&lt;/script></summary>\
         <content type='html'><![CDATA[{html}]]></content>"
    );
    let site = Site::of(&[("a.xml", &feed_of("a", &entry_of("urn:x:1", 1, &children)))]);
    let (merged, messages) = merge(&site, "a.xml", "atom");
    assert!(!messages.contains("removed-script") && merged.contains(foreign), "{messages}{merged}");
    let merged: Value = merge(&site, "a.xml", "json").0.parse().unwrap();
    let item = &merged["items"][0];
    assert_eq!([&item["content_html"], &item["tags"][0]], [html, "javascript:es6"]);
}

#[test]
fn only_the_script_goes_from_a_text_of_html() {
    let texts = [
        ("The <script> tag <svg><script href='a'/></svg> b", "The &lt;script> tag <svg></svg> b"),
        ("<P>a<SCRIPT>b</script >c<br>", "<P>ac<br>"),
        (
            "<img src=a.png onerror='b'/><a href=' java&#9;script:b' id=c>",
            "<img src=a.png /><a id=c>",
        ),
    ];
    for (html, expected) in texts {
        assert_eq!(merged_html(&[html.into()]), [expected]);
    }
}

fn merged_html(texts: &[String]) -> Vec<String> {
    let item = |(number, html)| json!({ "id": format!("urn:x:{number:05}"), "content_html": html });
    let items: Vec<_> = texts.iter().enumerate().map(item).collect();
    let site = Site::of(&[("a.json", &json!({ "title": "A", "items": items }).to_string())]);
    let merged: Value = merge(&site, "a.json", "json").0.parse().unwrap();
    let html = |item: &Value| item["content_html"].as_str().unwrap_or_default().to_owned();
    merged["items"].as_array().unwrap().iter().map(html).collect()
}

/// Whether html5ever, as a browser would, finds a script in some HTML that a page goes on after.
fn runs_script(html: &str) -> bool {
    let page = Html::parse_document(&format!("<body>{html}<p class=\"a\" id='b'>"));
    page.root_element().descendent_elements().any(|element| {
        element.value().name() == "script"
            || element.value().attrs().any(|(name, value)| {
                let address = value.replace(|c| c <= ' ', "").to_lowercase();
                (name == "onerror" && value.starts_with('a'))
                    || (name == "href" && address.starts_with("javascript:"))
            })
    })
}

#[test]
fn parser_finds_no_script_in_random_markup() {
    #[rustfmt::skip]
    let pieces = [
        "<", ">", "</", "/", "/>", "\"", "'", "=", " ", "\n", "\u{c}", "é", "<!--", "-->",
        "<![CDATA[", "]]>", "<svg>", "<math>", "<style>", "</style>", "<noscript>", "</noscript>",
        "<textarea>", "</textarea>",
        "<script>", "</script>", "<ScRiPt ", "<scr", "ipt>", "script>", "<a ", "</a ",
        "<img ", "<p title=\"", "<p title='", "onerror=a", "OnError = 'a'", "href=", "javascript:a",
        " href=\"&#106;ava&Tab;script&colon;a\"", "<img src=b onerror=a>", "<a href=javascript:a>",
    ];
    let mut rng = fastrand::Rng::with_seed(5);
    let mut text = || (0..rng.usize(2..12)).map(|_| rng.choice(pieces).unwrap()).collect();
    let texts: Vec<String> = std::iter::repeat_with(&mut text).take(4000).collect();
    assert!(texts.iter().filter(|html| runs_script(html)).count() > 1000);
    let merged = merged_html(&texts);
    assert_eq!(merged.len(), texts.len());
    for (before, after) in texts.iter().zip(merged) {
        assert!(!runs_script(&after), "{before:?} became {after:?}");
    }
}

#[test]
fn signed_entry_loses_its_signature_only_with_a_script() {
    let source = "<source><id>urn:x:0</id></source><author><name>A</name></author>";
    let signature = "<Signature xmlns='http://www.w3.org/2000/09/xmldsig#'/>";
    for (link, stays) in [("https://a.example/", true), ("javascript:a", false)] {
        let children = format!("{source}<link href='{link}'/><content>A</content>{signature}");
        let site = Site::of(&[("a.xml", &feed_of("a", &entry_of("urn:x:1", 1, &children)))]);
        let (merged, messages) = merge(&site, "a.xml", "atom");
        assert_eq!(merged.contains("<Signature"), stays, "{merged}");
        assert_eq!(messages.contains("signature-dropped"), !stays, "{messages}");
    }
}
