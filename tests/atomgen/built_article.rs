//! With `--built`, how settings and the site's other posts decide a body. What one page gives is
//! in the corpus.

use crate::site::{Site, content, prose};

/// A post of that day in January, and its page with this between the site's header and footer.
fn publish(site: &Site, day: u32, source: &str, main: &str) {
    let front = format!("title: Post {day}\ndate: 2024-01-{day:02}");
    site.post(&format!("post-{day}.md"), &front, source);
    let page = format!(
        "<!doctype html><html lang=en><title>Post {day}</title><body>\
         <header><a href='/blog/'>Notes</a></header><main>{main}</main><footer>Ada</footer>"
    );
    site.write(&format!("public/post-{day}/index.html"), page);
}

#[track_caller]
fn newest_body(site: &Site) -> String {
    site.run("build --built public").succeeds();
    content(&site.feed("public/feed.atom").entries[0])
}

#[test]
fn bad_selector_is_an_error() {
    for setting in ["body = 'div >'", "remove = ['p', '..x']"] {
        let site = Site::with(&format!("[page]\n{setting}"));
        publish(&site, 1, &prose(1), &prose(1));
        site.run("build --built public").fails().says("is not a CSS selector");
    }
}

#[test]
fn body_does_not_depend_on_the_limit() {
    let body_at = |limit: u32| {
        let site = Site::with(&format!("limit = {limit}"));
        let page = |html: &str| format!("<div class='text'>{html}<p class='thanks'>Bye</p></div>");
        for day in 1..4 {
            let text = prose(day.into());
            publish(&site, day, &text, &page(&format!("<p>{text}</p>")));
        }
        // Only the older posts show that the last line is the theme's.
        let html = format!("<p>{}</p><p>High at noon</p>", prose(4));
        publish(&site, 4, &format!("{}\n\n{{{{< tide >}}}}", prose(4)), &page(&html));
        newest_body(&site)
    };
    let body = body_at(1);
    assert!(body.contains("High at noon") && !body.contains("Bye"), "{body}");
    assert_eq!(body, body_at(20));
}
