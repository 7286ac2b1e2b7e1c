//! Hexo's tag plugins.

use crate::data::path;
use crate::generators::liquid::LiquidDialect;
use crate::markup::Warnings;
use crate::markup::rewrite::{Rewritten, escape};
use crate::site::PostContext;
use crate::templates::call::Call;
use crate::templates::embeds;
use crate::templates::liquid::{InCode, Syntax};

const LIQUID: LiquidDialect = LiquidDialect {
    syntax: Syntax {
        in_code: InCode::Nothing,
        keeps_words: false,
        has_variables_as_arguments: false,
    },
    site_is_config: true,
    has_bare_variables: true,
    tag,
};

pub(super) fn expand(
    text: &str,
    context: &PostContext<'_>,
    warnings: &mut Warnings<'_>,
) -> Rewritten {
    if context.post.front.flag_at("disableNunjucks") == Some(true) {
        return Ok(None);
    }
    LIQUID.expand(text, context, warnings)
}

fn tag(call: &Call<'_>, context: &PostContext<'_>, _: &mut Warnings<'_>) -> Option<String> {
    let words: Vec<_> = call.positional().collect();
    let first = words.first().copied().unwrap_or_default();
    let rest = words.get(1..).unwrap_or_default();
    match call.name {
        "codeblock" | "code" => {
            let language = words.iter().find_map(|word| word.strip_prefix("lang:"));
            let code = embeds::code_block(call.inner.as_deref()?, language);
            // What is no option is the title, and perhaps a link and its text.
            let is_shown = |word: &&str| is_url(word) || !word.trim_end_matches(':').contains(':');
            let shown =
                |word: &str| if is_url(word) { embeds::link(word, None) } else { escape(word) };
            let title: Vec<_> = words.iter().copied().filter(is_shown).map(shown).collect();
            if title.is_empty() {
                return Some(code);
            }
            Some(format!("<p><strong>{}</strong></p>{code}", title.join(" ")))
        }
        "blockquote" | "quote" => Some(quote(call.inner.as_deref()?, &words)),
        "pullquote" => Some(embeds::quote(call.inner.as_deref()?)),
        "post_link" | "post_path" => {
            let (name, fragment) = first.split_at(first.find('#').unwrap_or(first.len()));
            let post = context.catalog.named(name).or_else(|| context.catalog.titled(name))?;
            let url = format!("{}{fragment}", post.link);
            if call.name == "post_path" {
                return Some(url);
            }
            Some(embeds::link(&url, label(rest).as_deref().or(Some(&post.title))))
        }
        "asset_path" => asset_url(first, context),
        "asset_link" => {
            let url = asset_url(first, context)?;
            Some(embeds::link(&url, label(rest).as_deref().or(Some(first))))
        }
        "asset_img" => {
            let (file, alt) = file_and_alt(&words)?;
            Some(embeds::image(&asset_url(file, context)?, &alt))
        }
        "img" => {
            let (url, alt) = file_and_alt(&words)?;
            Some(embeds::image(url, &alt))
        }
        "link" | "iframe" => {
            let at = words.iter().position(|word| is_url(word))?;
            let text = words[..at].join(" ");
            Some(embeds::link(words[at], (!text.is_empty()).then_some(text.as_str())))
        }
        "url_for" | "full_url_for" => {
            Some(embeds::link(context.site.url(rest.first()?).as_str(), Some(first)))
        }
        _ => None,
    }
}

fn quote(text: &str, source: &[&str]) -> String {
    match label(source) {
        Some(source) => embeds::quote(&format!("{text}\n\n— {}", escape(&source))),
        None => embeds::quote(text),
    }
}

/// Classes come before an image's file, and a width and a height between it and the text.
fn file_and_alt<'a>(words: &[&'a str]) -> Option<(&'a str, String)> {
    let at = words.iter().position(|word| word.contains('.') || is_url(word))?;
    let after = &words[at + 1..];
    let sizes = after.iter().take_while(|word| word.parse::<u32>().is_ok()).count();
    let alt = label(&after[sizes..]).unwrap_or_default();
    Some((words[at], alt.trim_matches('"').to_owned()))
}

/// The words as one text, without the flags among them.
fn label(words: &[&str]) -> Option<String> {
    let kept: Vec<_> =
        words.iter().copied().filter(|word| !matches!(*word, "true" | "false")).collect();
    Some(kept.join(" ")).filter(|label| !label.is_empty())
}

/// The address of a file in the post's own folder, or else its name as typed.
fn asset_url(name: &str, context: &PostContext<'_>) -> Option<String> {
    let file = path::follow(path::without_extension(&context.post.path), name)?;
    Some(context.asset(&file).map_or_else(|| name.to_owned(), String::from))
}

fn is_url(word: &str) -> bool {
    word.starts_with('/') || word.contains("://")
}
