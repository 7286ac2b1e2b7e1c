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

/// A post of two paragraphs, whose page has the one with this index outside `.text`.
fn with_a_paragraph_outside(settings: &str, outside: usize) -> Site {
    let site = Site::with(&format!("{settings}\n[page]\nbody = '.text'"));
    let class = |index| if index == outside { "apart" } else { "text" };
    let page: String = (0..2)
        .map(|index| format!("<div class='{}'><p>{}</p></div>", class(index), prose(index as u64)))
        .collect();
    publish(&site, 1, &format!("{}\n\n{}", prose(0), prose(1)), &page);
    site
}

#[test]
fn lost_text_fails_a_strict_build_and_names_its_line() {
    let site = with_a_paragraph_outside("", 1);
    site.run("build --built public --strict").fails().says("lost-text").says("post-1.md:7");
}

#[test]
fn remainder_of_an_excerpt_is_not_lost() {
    let build = |settings, outside| {
        with_a_paragraph_outside(settings, outside).run("build --built public --strict")
    };
    build("content = 'excerpt'", 1).succeeds();
    build("content = 'excerpt'", 0).fails().says("lost-text");
    let with_a_whole_feed =
        "content = 'excerpt'\n[feeds.all]\noutput = 'all.atom'\ncontent = 'xhtml'";
    build(with_a_whole_feed, 1).fails().says("lost-text");
}

#[test]
fn what_the_settings_remove_is_not_lost() {
    let site = with_a_paragraph_outside("", 1);
    site.edit("atomgen.toml", "[page]", "[page]\nremove = ['.apart']");
    site.run("build --built public --strict").succeeds();
}

#[test]
fn text_outside_the_usual_container_is_put_back() {
    let site = Site::new();
    let text = |day: u64| (0..6).map(|step| prose(10 * day + step)).collect::<Vec<_>>().join(" ");
    let page = |day| format!("<div class='text'><p>{}</p></div>", text(day));
    for day in 1..4 {
        publish(&site, day, &text(day.into()), &page(day.into()));
    }
    let last = "That is all the news from here";
    let boxes = format!("{}<div><p>Buy a hat</p><p>{last}</p></div>", page(4));
    publish(&site, 4, &format!("{}\n\n{last}", text(4)), &boxes);
    let body = newest_body(&site);
    assert!(body.contains(last) && !body.contains("Buy a hat"), "{body}");
    site.run("list --built public").succeeds().never_says("lost-text");
}

#[test]
fn list_names_what_was_dropped_but_no_word_of_a_post_with_a_lock() {
    let site = Site::new();
    let page = format!("<p>{}</p><p>Under the mat</p>", prose(1));
    publish(&site, 1, &prose(1), &page);
    site.run("list --built public").prints("dropped    after-the-text: Under the mat");
    let locked = "{% encrypt reed %}Under the mat{% endencrypt %}";
    publish(&site, 1, &format!("{}\n\n{locked}", prose(1)), &page);
    site.run("list --built public").prints("dropped    after-the-text: <p>\n");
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
