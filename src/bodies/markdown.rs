//! A body from its Markdown, read as the site's generator reads it.

use crate::data::path;
use crate::diagnostic::Diagnostic;
use crate::markup::extensions::tex::{self, TexUse};
use crate::markup::extensions::{
    admonitions, attributes, emoji, emphasis, hidden_by_list, kramdown_tables, obsidian,
    pipes_in_code, pitfalls, spaced_links, wikilinks,
};
use crate::markup::rewrite::Rewriter;
use crate::markup::{self, RenderOptions, RenderedBody, Urls, Warnings};
use crate::site::{MarkdownParser, PostContext, theme_tables};
use crate::templates::mdx;

/// The front matter keys with which themes turn TeX on.
const MATH_KEYS: [&str; 4] = ["math", "mathjax", "katex", "use_math"];

pub(super) fn render(
    context: &PostContext<'_>,
    text: &str,
    footnotes: &str,
    warnings: &mut Warnings<'_>,
) -> Result<RenderedBody, Diagnostic> {
    let mut body = Rewriter::new(text, warnings);
    context.site.generator.rules.translate(&mut body, context)?;
    translate_common_extensions(&mut body, context)?;
    let (commonmark, warnings) = body.finish();

    let urls = Urls { footnotes, resolve: &|typed, warnings| context.resolve(typed, warnings) };
    let flavor = &context.site.generator.markdown;
    let options = RenderOptions {
        links_bare_addresses: flavor.links_bare_addresses || flavor.is_vault,
        keeps_line_breaks: flavor.keeps_line_breaks,
        drops_empty_table_heads: flavor.parser == MarkdownParser::Kramdown,
    };
    markup::render(&commonmark, options, &urls, warnings)
}

fn tex_use<'a>(context: &PostContext<'a>) -> TexUse<'a> {
    let generator = &context.site.generator;
    let mut tables = theme_tables(&context.post.front);
    let has_key = tables.any(|table| MATH_KEYS.iter().any(|key| table.flag_at(key) == Some(true)));
    TexUse {
        delimiters: &generator.markdown.math_delimiters,
        is_declared: has_key || generator.markdown.is_vault,
        is_possible: !generator.is_plain,
    }
}

/// Outside a vault it only warns.
fn translate_obsidian(
    body: &mut Rewriter<'_, '_>,
    context: &PostContext<'_>,
) -> Result<(), Diagnostic> {
    if context.site.generator.markdown.is_vault {
        body.apply(obsidian::rewrite)?;
        return body.apply(|text, warnings| wikilinks::rewrite(text, context, warnings));
    }
    body.apply(|text, warnings| {
        obsidian::warn_of_syntax(text, context, warnings);
        Ok(None)
    })
}

/// What many generators have, often by a plugin that their config does not show.
fn translate_common_extensions(
    body: &mut Rewriter<'_, '_>,
    context: &PostContext<'_>,
) -> Result<(), Diagnostic> {
    let flavor = &context.site.generator.markdown;
    body.apply(admonitions::rewrite)?;
    body.apply(|text, _| tex::rewrite(text, &tex_use(context)))?;
    let is_mdx = path::extension(&context.post.path).eq_ignore_ascii_case("mdx");
    if is_mdx || flavor.always_mdx {
        let patterns = &context.site.settings.shortcodes;
        body.apply(|text, warnings| mdx::rewrite(text, is_mdx, patterns, warnings))?;
        body.apply(mdx::remove_indentation)?;
    }
    translate_obsidian(body, context)?;
    body.apply(hidden_by_list::rewrite)?;
    body.apply(attributes::rewrite)?;
    if flavor.emoji {
        body.apply(|text, _| emoji::rewrite(text, flavor.icon_sets))?;
    }
    body.apply(pipes_in_code::rewrite)?;
    if flavor.parser == MarkdownParser::Kramdown {
        body.apply(kramdown_tables::rewrite)?;
    }
    if flavor.parser != MarkdownParser::CommonMark {
        body.apply(spaced_links::rewrite)?;
        body.apply(emphasis::rewrite)?;
    }
    body.apply(pitfalls::rewrite)
}
