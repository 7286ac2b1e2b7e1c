//! What most generators and themes mean by the same names, as HTML that a reader can show.

use super::call::{Call, spaced};
use crate::data::slug::capitalized;
use crate::markup::indent::dedented;
use crate::markup::rewrite::escape;

/// The arguments that a page shows as text, whatever the shortcode.
const TEXT_ARGUMENTS: [&str; 7] =
    ["title", "caption", "figcaption", "description", "attr", "attribution", "credit"];

/// The arguments that a page shows as a link.
const LINK_ARGUMENTS: [&str; 4] = ["link", "href", "attrlink", "url"];

/// Themes take these for a callout's kind, but they are no title.
const COLOURS: [&str; 7] = ["blue", "green", "orange", "pink", "purple", "red", "yellow"];

pub(crate) fn expand(call: &Call<'_>) -> Option<String> {
    let html = translate(call)?;
    let rest = left_over(call, &html);
    Some(if rest.is_empty() {
        html
    } else if html.ends_with('\n') {
        format!("{html}\n{rest}\n\n")
    } else {
        format!("{html} {rest}")
    })
}

/// The captions and links of a call that its translation does not have.
fn left_over(call: &Call<'_>, html: &str) -> String {
    let is_lost = |text: &&str| !html.contains(text.trim()) && !html.contains(&escape(text.trim()));
    let named = |names: &[&str]| -> Vec<&str> {
        names.iter().filter_map(|name| call.get(&[name])).filter(is_lost).collect()
    };
    let mut parts: Vec<_> = named(&TEXT_ARGUMENTS).into_iter().map(escape).collect();
    parts.extend(named(&LINK_ARGUMENTS).into_iter().map(|url| link(url, None)));
    for word in call.positional().skip(1).take(3).filter(is_lost) {
        if word.starts_with("https://") || word.starts_with("http://") {
            parts.push(link(word, None));
        } else if is_prose(word) {
            parts.push(escape(word));
        }
    }
    parts.join(" ")
}

/// Whether an argument without a name is for readers, and not a class, a size or a file.
fn is_prose(text: &str) -> bool {
    let is_file = text.contains(['.', '/']) && !text.contains(' ');
    text.starts_with(|c: char| c.is_alphabetic() && !c.is_ascii_lowercase()) && !is_file
}

/// The arguments from this position on as one text, if they start as a sentence does. Hexo's tags
/// take a title without quotes.
fn loose_sentence(call: &Call<'_>, position: usize) -> Option<String> {
    let mut words = call.positional().skip(position);
    let first = words.next().filter(|word| is_prose(word))?;
    // One that has spaces was in quotes, and is whole.
    let is_word = |word: &&str| !first.contains(' ') && !word.contains([' ', '/', ':', '=']);
    Some([first].into_iter().chain(words.take_while(is_word)).collect::<Vec<_>>().join(" "))
}

fn translate(call: &Call<'_>) -> Option<String> {
    if let Some(link) = media_link(call) {
        return Some(match call.inner.as_deref().map(str::trim) {
            None | Some("") => link,
            Some(caption) => format!("{link} {}", spaced(caption)),
        });
    }
    match call.name.to_lowercase().as_str() {
        "figure" | "image" | "img" | "picture" => figure(call),
        "details" => {
            let summary = call.get(&["summary", "title", "0"]).unwrap_or("Details");
            Some(titled_quote(summary, call.inner.as_deref()?))
        }
        "admonition" | "aside" | "callout" | "alert" | "notice" | "note" | "tip" | "warning" => {
            admonition(call)
        }
        "spoiler" => spoiler(call),
        "sidenote" | "marginnote" => sidenote(call),
        "mermaid" => Some(diagram(call.inner.as_deref()?)),
        "rawhtml" => Some(dedented(call.inner.as_deref()?)),
        "tabs" => Some(with_labels_from_comments(&dedented(call.inner.as_deref()?))),
        "tab" | "tabitem" => tab(call),
        _ => None,
    }
}

/// Only a script can draw a diagram, so a reader gets its source.
fn diagram(source: &str) -> String {
    let source = dedented(source);
    if source.trim_start().starts_with("```") {
        return source;
    }
    code_block(&source, Some("mermaid"))
}

/// A link in place of a player or a widget.
fn media_link(call: &Call<'_>) -> Option<String> {
    let id = || call.get(&["id", "0"]);
    let title = call.get(&["title"]);
    match call.name.to_lowercase().as_str() {
        "youtube" => Some(link(&youtube_url(id()?), title.or(Some("Watch on YouTube")))),
        "vimeo" => {
            let url = format!("https://vimeo.com/{}", id()?);
            Some(link(&url, title.or(Some("Watch on Vimeo"))))
        }
        "instagram" => Some(link(&format!("https://www.instagram.com/p/{}/", id()?), None)),
        "x" | "tweet" | "twitter" => Some(link(&tweet_url(call)?, None)),
        "gist" => Some(link(&gist_url(call), None)),
        "video" | "audio" => {
            let url = call.get(&["src", "url", "0"]).filter(|url| url.contains('.'))?;
            Some(link(url, title))
        }
        _ => None,
    }
}

/// Authors also give a whole address where an id is asked for.
fn is_address(id: &str) -> bool {
    id.contains("//")
}

fn youtube_url(id: &str) -> String {
    if is_address(id) { id.to_owned() } else { format!("https://www.youtube.com/watch?v={id}") }
}

fn tweet_url(call: &Call<'_>) -> Option<String> {
    let id = call.get(&["id", "1", "0"])?;
    if is_address(id) {
        return Some(id.to_owned());
    }
    let user = call.get(&["user"]).unwrap_or("i");
    Some(format!("https://x.com/{user}/status/{id}"))
}

fn gist_url(call: &Call<'_>) -> String {
    if let Some(url) = call.get(&["url"]) {
        return url.to_owned();
    }
    // An argument with a dot names one file of the gist.
    let user_and_id: Vec<_> = call.positional().filter(|word| !word.contains('.')).collect();
    format!("https://gist.github.com/{}", user_and_id.join("/"))
}

fn figure(call: &Call<'_>) -> Option<String> {
    let src = call
        .get(&["src", "path", "image_path", "url"])
        .or_else(|| call.positional().find(|word| word.contains(['.', '/'])))?;
    // The second argument can also be the path or a width.
    let second = call.get(&["1"]).filter(|alt| !alt.contains('/') && alt.parse::<u32>().is_err());
    let sentence = loose_sentence(call, 1);
    let alt = call.get(&["alt"]).or(sentence.as_deref()).or(second);
    let mut picture = image(src, alt.unwrap_or_default());
    if let Some(href) = call.get(&["link", "href"]) {
        picture = format!("<a href=\"{}\">{picture}</a>", escape(href));
    }
    let credit = call.get(&["attrlink"]).map(|url| link(url, call.get(&["attr"])));
    let captions: Vec<_> = ["title", "caption"]
        .iter()
        .filter_map(|name| call.get(&[name]))
        .chain(credit.as_deref().or(call.get(&["attr"])))
        .chain(call.inner.as_deref())
        .collect();
    Some(match captions.join(" ").trim() {
        "" => picture,
        caption => {
            format!("<figure>{picture}<figcaption>\n\n{caption}\n\n</figcaption></figure>\n")
        }
    })
}

fn admonition(call: &Call<'_>) -> Option<String> {
    let default_kind = if matches!(call.name, "tip" | "warning") { call.name } else { "note" };
    let is_kind = |word: &&str| !word.contains("fa-") && !COLOURS.contains(word);
    let kind = call.get(&["type", "0"]).filter(is_kind).unwrap_or(default_kind);
    let given = call.get(&["title"]).map(str::to_owned).or_else(|| loose_sentence(call, 0));
    let title = given.or_else(|| loose_sentence(call, 1)).unwrap_or_else(|| capitalized(kind));
    let text = call.inner.as_deref().or(call.get(&["text", "content"]))?;
    Some(titled_quote(&title, text))
}

/// The markup that a page has for it, which `markup/widgets` then folds or announces.
fn spoiler(call: &Call<'_>) -> Option<String> {
    let given = call.get(&["title", "summary", "text"]).map(escape);
    let loose = Some(escape(&call.positional().collect::<Vec<_>>().join(" ")));
    let given = given.or(loose.filter(|words| !words.is_empty()));
    Some(match (&call.inner, given) {
        (Some(inner), None) if !inner.contains('\n') => {
            format!("<span class=\"spoiler\">{inner}</span>")
        }
        (Some(inner), title) => {
            let title = title.unwrap_or_else(|| "Spoiler".into());
            format!(
                "\n<details><summary>{title}</summary>{}</details>\n\n",
                spaced(&format!("{inner}\n"))
            )
        }
        (None, text) => format!("<span class=\"spoiler\">{}</span>", text?),
    })
}

/// Tufte's themes give a note's id before its text.
fn sidenote(call: &Call<'_>) -> Option<String> {
    let given = call.get(&["text", "content", "note"]).or(call.positional().last());
    let note = call.inner.as_deref().or(given)?;
    Some(format!("<span class=\"sidenote\">{}</span>", note.trim()))
}

/// Hexo's themes start each tab with `<!-- tab Label@icon -->`.
fn with_labels_from_comments(tabs: &str) -> String {
    let labelled = |line: &str| {
        let given =
            line.trim().strip_prefix("<!--")?.strip_suffix("-->")?.trim().strip_prefix("tab ")?;
        let label = given.split('@').next().map(str::trim).filter(|label| !label.is_empty())?;
        Some(format!("\n**{}**\n\n", escape(label)))
    };
    tabs.split_inclusive('\n')
        .map(|line| labelled(line).unwrap_or_else(|| line.to_owned()))
        .collect()
}

fn tab(call: &Call<'_>) -> Option<String> {
    let named = call.get(&["label", "name", "title", "header", "value"]).map(str::to_owned);
    // Jekyll's plugin has the name of the group first.
    let loose = || loose_sentence(call, 0).or_else(|| loose_sentence(call, 1));
    let label = escape(&named.or_else(loose).or_else(|| call.get(&["1", "0"]).map(str::to_owned))?);
    let content = spaced(&format!("{}\n", call.inner.as_deref()?));
    Some(format!("\n\n**{label}**\n{content}"))
}

pub(crate) fn link(url: &str, label: Option<&str>) -> String {
    format!("<a href=\"{}\">{}</a>", escape(url), escape(label.unwrap_or(url)))
}

pub(crate) fn image(url: &str, alt: &str) -> String {
    format!("<img src=\"{}\" alt=\"{}\">", escape(url), escape(alt))
}

/// On one line, so that it holds in a list or a quote.
pub(crate) fn code_block(code: &str, language: Option<&str>) -> String {
    let class = language
        .map(|language| format!(" class=\"language-{}\"", escape(language)))
        .unwrap_or_default();
    let code = escape(code.trim_start_matches(['\n', '\r']).trim_end());
    format!("<pre><code{class}>{code}</code></pre>")
}

pub(crate) fn quote(inner: &str) -> String {
    format!("\n<blockquote>{}</blockquote>\n\n", spaced(&format!("{inner}\n")))
}

fn titled_quote(title: &str, inner: &str) -> String {
    quote(&format!("\n**{}**\n\n{}", escape(title.trim()), dedented(inner)))
}
