//! `--built`: a post is what the site's menu and lists treat as one.

use crate::site::*;

/// A site of the posts P1 to P6, the last being the newest, and of what a test adds.
struct Blog {
    site: Site,
    /// The address and the title of each page, and its text.
    pages: Vec<(String, String, String)>,
    menu: String,
}

fn link(address: &str, title: &str) -> String {
    format!("<li><a href='/blog/{address}/'>{title}</a>")
}

/// A list of these of the six posts, with their dates.
fn list(numbers: impl Iterator<Item = u64>) -> String {
    let item = |number| link(&format!("p{number}"), &format!("P{number}")) + " 5 June 2024";
    format!("<ul>{}</ul>", numbers.map(item).collect::<String>())
}

impl Blog {
    fn new() -> Self {
        let menu = "<li><a href='/blog/'>Home</a>".into();
        let mut blog = Self { site: Site::with("built = 'public'\n"), pages: Vec::new(), menu };
        for number in 1..=6 {
            blog.add(
                &format!("posts/p{number}"),
                &format!("P{number}"),
                &format!("2024-0{number}-01"),
            );
        }
        blog
    }

    fn add(&mut self, name: &str, title: &str, date: &str) {
        let text = prose(self.pages.len() as u64);
        self.site.post(&format!("{name}.md"), &format!("title: {title}\ndate: {date}"), &text);
        self.pages.push((name.trim_start_matches("posts/").into(), title.into(), text));
    }

    fn page(&self, address: &str, title: &str, main: &str) {
        let page =
            format!("<title>{title}</title><nav><ul>{}</ul></nav><main>{main}</main>", self.menu);
        self.site.write(&format!("public/{address}/index.html"), page);
    }

    /// Writes the pages, with this on the home page, and builds.
    #[track_caller]
    fn build(&self, home: &str) -> (Vec<String>, Run) {
        for (address, title, text) in &self.pages {
            self.page(
                address,
                title,
                &format!("<h1>{title}</h1><div class='text'><p>{text}</div>"),
            );
        }
        self.page(".", "Notes", home);
        let run = self.site.run("build --strict --no-lock").succeeds();
        let feed = self.site.feed("public/feed.atom");
        let others = titles(&feed).into_iter().filter(|title| title.len() > 2).map(str::to_owned);
        let others: Vec<_> = others.collect();
        assert_eq!(feed.entries.len() - others.len(), 6, "a post is lost: {}", run.stderr);
        (others, run)
    }
}

#[test]
fn page_in_the_menu_is_left_out_counted_and_named() {
    let mut blog = Blog::new();
    blog.add("posts/about", "About", "2024-02-15");
    blog.add("pages/contact", "Contact", "2024-12-01");
    blog.menu += &(link("about", "About") + &link("pages/contact", "Contact"));
    let (others, run) = blog.build(&(list(1..=6) + "<p>More <a href='about/'>on me</a>"));
    assert!(others.is_empty());
    run.says("about.md").says("contact.md").says("in the site's menu").says("2 not a post");
    blog.site.run("build --limit 1").succeeds();
    assert_eq!(titles(&blog.site.feed("public/feed.atom")), ["P6"]);
}

#[test]
fn feed_true_or_the_posts_setting_brings_a_page_back() {
    let mut blog = Blog::new();
    blog.add("pages/cv", "Résumé", "2024-02-15");
    assert!(blog.build(&list(1..=6)).0.is_empty());
    blog.site.edit("pages/cv.md", "title", "feed: true\ntitle");
    assert_eq!(blog.build(&list(1..=6)).0, ["Résumé"]);
    blog.site.edit("pages/cv.md", "feed: true\n", "");
    blog.site.edit("atomgen.toml", "built", "posts = ['posts', 'pages']\nbuilt");
    assert_eq!(blog.build(&list(1..=6)).0, ["Résumé"]);
}

#[test]
fn page_that_no_list_leads_to_is_left_out() {
    let mut blog = Blog::new();
    blog.add("posts/orphan", "Orphan", "2024-02-15");
    blog.add("posts/drafts/x", "Unfinished", "2024-12-01");
    let (others, run) = blog.build(&list(1..=6));
    assert!(others.is_empty());
    run.says("no list of posts leads to its page");
}

#[test]
fn lists_are_followed_from_page_to_page() {
    let blog = Blog::new();
    blog.page("page/2", "Older", &(list(2..=3) + "<p><a href='../3/'>Older</a>"));
    blog.page("page/3", "Older", &list(1..=1));
    blog.build(&(list(4..=6) + "<p><a href='page&#x2F;2/'>Older</a>")).1.never_says("no list");
}

#[test]
fn post_that_a_list_may_merely_lack_is_kept_with_a_warning() {
    let blog = Blog::new();
    blog.build(&list(2..=6)).1.says("unlisted-post").says("p1.md");
    blog.build(&list(1..=5)).1.says("unlisted-post").says("p6.md");

    let mut blog = Blog::new();
    blog.pages[3].2 += "</div><div><a href='/blog/p3/'>Earlier</a>";
    blog.build(&list([1, 2, 4, 5, 6].into_iter())).1.says("unlisted-post").says("p3.md");
}

#[test]
fn section_whose_list_a_script_may_draw_is_kept() {
    let mut blog = Blog::new();
    blog.add("notes/gull", "Gull", "2024-02-15");
    blog.menu += &link("notes", "Notes");
    blog.page("notes", "Notes", "<script src='list.js'></script>");
    assert_eq!(blog.build(&list(1..=6)).0, ["Gull"]);
}

#[test]
fn site_whose_lists_lead_to_few_posts_loses_none() {
    let mut blog = Blog::new();
    blog.add("pages/gull", "Gull", "2024-02-15");
    for home in [list(5..=6), "<div id='app'></div>".into()] {
        let (others, run) = blog.build(&home);
        assert_eq!(others, ["Gull"]);
        run.never_says("no list");
    }
}

#[test]
fn posts_that_every_page_links_to_are_no_menu() {
    for (in_box, on_home) in [(1..=6, 0..0), (4..=6, 1..4), (2..=3, 1..7), (2..=2, 3..7)] {
        let mut blog = Blog::new();
        blog.menu += &format!("</ul><div class='latest'>{}</div><ul>", list(in_box));
        blog.build(&list(on_home));
    }
}

#[test]
fn section_that_is_listed_without_dates_beside_dated_posts_is_left_out() {
    let mut blog = Blog::new();
    blog.add("projects/gull", "Gull", "2024-02-15");
    blog.add("projects/tern", "Tern", "2024-02-16");
    blog.menu += &link("projects", "Projects");
    let projects = link("projects/gull", "Gull") + &link("projects/tern", "Tern");
    blog.page("projects", "Projects", &projects);
    assert!(blog.build(&list(1..=6)).0.is_empty());
    assert_eq!(blog.build(&list(1..=6).replace("5 June 2024", "")).0, ["Tern", "Gull"]);
    blog.page("projects", "Projects", &projects.replace("</a>", "</a> Feb 15"));
    assert_eq!(blog.build(&list(1..=6)).0, ["Tern", "Gull"]);
}

#[test]
fn translations_that_only_a_script_leads_to_are_kept() {
    let mut blog = Blog::new();
    blog.add("de/eins", "Eins", "2024-02-15");
    blog.add("de/zwei", "Zwei", "2024-02-16");
    blog.page("de", "Notizen", &(link("de/eins", "Eins") + &link("de/zwei", "Zwei")));
    assert_eq!(blog.build(&list(1..=6)).0, ["Zwei", "Eins"]);
}

#[test]
fn undated_file_is_a_post_only_if_a_list_leads_to_it() {
    let mut blog = Blog::new();
    blog.add("posts/gull", "Gull", "");
    blog.pages[6].2 += "</div><time class='published' datetime='2024-02-15'></time>";
    assert!(blog.build(&list(1..=6)).0.is_empty());
    assert_eq!(blog.build(&list(1..=6).replace("</ul>", &link("gull", "Gull"))).0, ["Gull"]);
}

#[test]
fn lists_for_another_address_than_the_base_url_cost_no_post() {
    for start in ["https://ada.example/", "/repo/"] {
        Blog::new().build(&list(1..=6).replace("/blog/", start)).1.never_says("no list");
    }
}

#[test]
fn folder_of_posts_that_the_lists_lack_is_kept() {
    for (name, date, on_blog_page) in [
        ("_posts/gull", "2024-02-15", ""),
        ("life/gull", "2019-01-01", ""),
        ("life/gull", "2024-02-15", "<div class='hero'><a href='../gull/'>Gull</a></div>"),
    ] {
        let mut blog = Blog::new();
        blog.add(name, "Gull", date);
        blog.pages[6].0 = "gull".into();
        blog.menu += &link("all", "All");
        blog.page("all", "All", on_blog_page);
        assert_eq!(blog.build(&list(1..=6)).0, ["Gull"], "{name} {date}");
    }
}

#[test]
fn second_section_is_kept_although_its_list_has_no_dates() {
    let mut blog = Blog::new();
    blog.add("til/gull", "Gull", "2024-02-15");
    blog.add("til/tern", "Tern", "2024-02-16");
    let home = format!(
        "{}<div>{}{}</div>",
        list(1..=6),
        link("til/gull", "Gull"),
        link("til/tern", "Tern")
    );
    assert_eq!(blog.build(&home).0, ["Tern", "Gull"]);
}

#[test]
fn post_that_is_pinned_in_the_menu_stays_if_a_list_has_it_too() {
    let mut blog = Blog::new();
    blog.menu += &link("p2", "Start here");
    let read_more = |number| format!("<h2>P{number}</h2>{}", link(&format!("p{number}"), "More"));
    blog.build(&(1..=6).map(read_more).collect::<String>());
}

#[test]
fn older_category_is_kept_where_the_list_may_end_at_a_button() {
    let mut blog = Blog::new();
    for number in 1..=6 {
        blog.site.rename(&format!("posts/p{number}.md"), &format!("posts/tech/p{number}.md"));
    }
    blog.add("posts/life/gull", "Gull", "2019-01-01");
    assert_eq!(blog.build(&list(1..=6)).0, ["Gull"]);
}

#[test]
fn sidebar_that_has_every_post_is_no_menu() {
    for featured in [5..=6, 3..=6] {
        let mut blog = Blog::new();
        blog.menu += &list(1..=6).replace("<ul>", "").replace("</ul>", "");
        blog.build(&list(featured));
    }
}
