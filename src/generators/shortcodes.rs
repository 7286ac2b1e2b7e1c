//! Hugo's shortcodes, which it expands inside code too. Sites of no known generator have them too.

use crate::atom::Iri;
use crate::data::path;
use crate::diagnostic::quoted;
use crate::markup::Warnings;
use crate::markup::code::Code;
use crate::markup::rewrite::{Rewritten, escape, has};
use crate::site::PostContext;
use crate::templates::call::{Call, expand_all};
use crate::templates::{embeds, shortcodes};

pub(super) fn expand(
    text: &str,
    context: &PostContext<'_>,
    warnings: &mut Warnings<'_>,
) -> Rewritten {
    expand_outside(text, None, context, warnings)
}

/// In a site whose generator is not known, code may be about shortcodes.
pub(super) fn expand_stray(
    text: &str,
    context: &PostContext<'_>,
    warnings: &mut Warnings<'_>,
) -> Rewritten {
    expand_outside(text, Some(Code::all(text)), context, warnings)
}

fn expand_outside(
    text: &str,
    code: Option<Code<'_>>,
    context: &PostContext<'_>,
    warnings: &mut Warnings<'_>,
) -> Rewritten {
    if !has(text, "{{") {
        return Ok(None);
    }
    expand_all(shortcodes::tokens(text, code.as_ref()), warnings, |call, warnings| {
        call.expand(&context.site.settings.shortcodes, warnings, |warnings| {
            built_in(call, context, warnings)
        })
    })
}

fn built_in(
    call: &Call<'_>,
    context: &PostContext<'_>,
    warnings: &mut Warnings<'_>,
) -> Option<String> {
    match call.name {
        "highlight" => Some(embeds::code_block(call.inner.as_deref()?, call.get(&["0"]))),
        "comment" => Some(String::new()),
        "param" => parameter(call.get(&["0"])?, context).map(escape),
        "ref" | "relref" => reference(call, context, warnings),
        _ => None,
    }
}

fn parameter<'a>(key: &str, context: &'a PostContext<'_>) -> Option<&'a str> {
    let front = &context.post.front;
    let config = &context.site.generator.config;
    let value = front
        .at(key)
        .or_else(|| front.get("params")?.at(key))
        .or_else(|| config.get("params")?.at(key))?;
    value.text()
}

/// The address that a `ref` or `relref` stands for.
fn reference(
    call: &Call<'_>,
    context: &PostContext<'_>,
    warnings: &mut Warnings<'_>,
) -> Option<String> {
    let typed = call.get(&["path", "0"])?;
    let (target, fragment) = typed.split_at(typed.find('#').unwrap_or(typed.len()));
    let language = call.get(&["lang"]).unwrap_or(&context.post.language.key);
    let link = find_page(target, language, context).unwrap_or_else(|| {
        warnings.warn(
            call.source,
            "unknown-address",
            format!("there is no page {}, so its address is a guess", quoted(target)),
            "correct the reference",
        );
        guess_page(target, context)
    });
    Some(format!("{link}{}", fragment.replace(' ', "%20")))
}

fn guess_page(target: &str, context: &PostContext<'_>) -> Iri {
    let name = format!("{}.md", path::as_page(target));
    let file = path::join(&context.site.generator.source, &name);
    context.page(&file).unwrap_or_else(|| context.site.url(target))
}

/// Hugo looks beside the post, then from the root, then for the name anywhere.
fn find_page(target: &str, language: &str, context: &PostContext<'_>) -> Option<Iri> {
    if target.is_empty() {
        return Some(context.post.link.clone());
    }
    let here = path::parent(&context.post.path);
    let root = context.site.generator.source.as_str();
    let folders =
        if target.starts_with('/') { vec![root] } else { vec![here, path::parent(here), root] };
    let starts = folders.iter().filter_map(|folder| path::follow(folder, target));
    let translations = [".", "/index.", "/_index."].map(|start| format!("{start}{language}.md"));
    let mut endings: Vec<_> = translations.iter().map(String::as_str).collect();
    endings.extend(["", ".md", ".markdown", "/index.md", "/_index.md"]);
    for start in starts {
        let stem = start.strip_suffix(".md").unwrap_or(&start);
        let mut files = endings.iter().map(|ending| format!("{stem}{ending}"));
        let is_page = |file: &String| path::is_markdown(file) && context.site.folder.has(file);
        if let Some(file) = files.find(is_page) {
            return context.page(&file);
        }
    }
    match context.catalog.named(target) {
        Some(post) => Some(post.link.clone()),
        None => context.page(find_loosely(target, &endings, context)?),
    }
}

/// Hugo's name for a page is in lower case, and has hyphens for spaces.
fn find_loosely<'a>(target: &str, endings: &[&str], context: &PostContext<'a>) -> Option<&'a str> {
    let name = target.trim_start_matches(['.', '/']).trim_end_matches('/');
    let name = name.strip_suffix(".md").unwrap_or(name);
    let posts = context.catalog.posts.iter().map(|post| post.path.as_str());
    let files = posts.chain(context.catalog.skipped.iter().map(|file| file.path.as_str()));
    endings.iter().find_map(|ending| {
        let wanted = format!("/{name}{ending}");
        files.clone().find(|file| ends_loosely_with(file, &wanted))
    })
}

fn ends_loosely_with(file: &str, ending: &str) -> bool {
    let loose = |c: char| if c == ' ' { '-' } else { c.to_lowercase().next().unwrap_or(c) };
    let mut from_end = file.chars().rev().chain(['/']).map(loose);
    ending.chars().rev().all(|wanted| from_end.next() == Some(loose(wanted)))
}
