//! The blog as a generator would build it: pages of about 30 KB, most of which is the theme.

use std::cmp::Reverse;
use std::path::Path;
use std::{fs, io};

use pulldown_cmark::{Options, Parser, html};

const MENU_ITEMS: usize = 215;
const POSTS_PER_LIST: usize = 10;
const FOLDERS: [&str; 2] = ["public", "hashed"];

/// Writes `public`, where each page is at its predicted link, and `hashed`, where no path tells.
/// Each has a home page, and the further pages of its list of posts.
pub fn write(site: &Path) -> io::Result<()> {
    let item = |number| {
        format!(
            "<li class=\"menu-item\"><a class=\"menu-link\" href=\"/topics/{number}/\">\
             <span>Notes on topic {number}</span></a></li>\n"
        )
    };
    let menu: String = (0..MENU_ITEMS).map(item).collect();
    let mut files: Vec<_> = fs::read_dir(site.join("content/posts"))?.flatten().collect();
    files.sort_by_key(|entry| Reverse(entry.file_name()));
    let mut lists = [Vec::new(), Vec::new()];
    for (number, entry) in files.iter().enumerate() {
        let file = entry.path();
        let post = fs::read_to_string(&file)?;
        let title = post.split('"').nth(1).unwrap_or_default();
        let stem = file.file_stem().unwrap_or_default().to_string_lossy();
        let (day, slug) = (&stem[.."2000-01-01".len()], &stem["2000-01-01-".len()..]);
        let page = page(title, day, &body_of(&post), &menu);
        let addresses = [format!("posts/{slug}"), format!("p/{number:x}")];
        for ((folder, address), list) in FOLDERS.iter().zip(addresses).zip(&mut lists) {
            write_page(&site.join(folder).join(&address), &page)?;
            list.push(format!("<li><a href=\"/{address}/\">{title}</a> {day}</li>\n"));
        }
    }
    for (folder, list) in FOLDERS.iter().zip(lists) {
        for (number, items) in (1..).zip(list.chunks(POSTS_PER_LIST)) {
            let older = format!("<a href=\"/page/{}/\">Older</a>", number + 1);
            let address = if number == 1 { String::new() } else { format!("page/{number}") };
            let page = page("Posts", "", &format!("<ul>{}</ul>{older}", items.concat()), &menu);
            write_page(&site.join(folder).join(address), &page)?;
        }
    }
    Ok(())
}

fn write_page(folder: &Path, page: &str) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    fs::write(folder.join("index.html"), page)
}

fn body_of(post: &str) -> String {
    let markdown = post.splitn(3, "---\n").last().unwrap_or_default();
    let mut body = String::new();
    html::push_html(
        &mut body,
        Parser::new_ext(markdown, Options::ENABLE_TABLES | Options::ENABLE_FOOTNOTES),
    );
    body
}

fn page(title: &str, day: &str, body: &str, menu: &str) -> String {
    format!(
        "<!doctype html><html lang=en><head><meta charset=utf-8><title>{title} | Bench</title>\
         </head><body><nav><ul>{menu}</ul></nav><main><article><h1>{title}</h1>\
         <p class=byline>By the bench {day}</p><div class=content>{body}</div>\
         <footer><a href=/>Older notes</a></footer></article></main></body></html>"
    )
}
