//! Jekyll's own Liquid tags.

use crate::atom::Iri;
use crate::data::path;
use crate::diagnostic::quoted;
use crate::generators::liquid::LiquidDialect;
use crate::markup::Warnings;
use crate::markup::rewrite::Rewritten;
use crate::site::PostContext;
use crate::templates::call::Call;
use crate::templates::embeds;
use crate::templates::liquid::{InCode, Syntax};

const LIQUID: LiquidDialect = LiquidDialect {
    syntax: Syntax {
        in_code: InCode::Everything,
        keeps_words: false,
        has_variables_as_arguments: true,
    },
    site_is_config: true,
    has_bare_variables: false,
    tag,
};

pub(super) fn expand(
    text: &str,
    context: &PostContext<'_>,
    warnings: &mut Warnings<'_>,
) -> Rewritten {
    if context.post.front.flag_at("render_with_liquid") == Some(false) {
        return Ok(None);
    }
    LIQUID.expand(text, context, warnings)
}

fn tag(call: &Call<'_>, context: &PostContext<'_>, warnings: &mut Warnings<'_>) -> Option<String> {
    let target = call.positional().collect::<Vec<_>>().join(" ");
    let link = match call.name {
        "highlight" => return Some(embeds::code_block(call.inner.as_deref()?, call.get(&["0"]))),
        "link" => link(&target, context)?,
        "post_url" => post_url(&target, call, context, warnings)?,
        _ => return None,
    };
    // A path, because posts put `site.url` before it. Its parentheses would end a Markdown link.
    Some(link.after_origin().replace('(', "%28").replace(')', "%29"))
}

fn link(target: &str, context: &PostContext<'_>) -> Option<Iri> {
    let in_collection = target.trim_start_matches('/').starts_with('_');
    let root =
        if in_collection { &collections_folder(context) } else { &context.site.generator.source };
    let file = path::follow(root, target)?;
    // Jekyll copies an HTML file without front matter, and gives any other a page's address.
    let has_front_matter = || {
        let text = context.site.folder.text(&file, &mut Vec::new());
        text.is_ok_and(|text| text.starts_with("---"))
    };
    if path::is_markdown(&file) || (path::extension(&file) == "html" && has_front_matter()) {
        return context.page(&file);
    }
    Some(context.site.url(target.strip_suffix("index.html").unwrap_or(target)))
}

fn post_url(
    target: &str,
    call: &Call<'_>,
    context: &PostContext<'_>,
    warnings: &mut Warnings<'_>,
) -> Option<Iri> {
    let catalog = &context.catalog;
    if let Some(post) = catalog.named(target).or_else(|| catalog.named(path::file_name(target))) {
        return Some(post.link.clone());
    }
    warnings.warn(
        call.source,
        "unknown-address",
        format!("there is no post {}, so its address is a guess", quoted(target)),
        "correct the name",
    );
    context.page(&path::follow(&collections_folder(context), &format!("_posts/{target}.md"))?)
}

fn collections_folder(context: &PostContext<'_>) -> String {
    let generator = &context.site.generator;
    path::join(&generator.source, generator.config.text_at("collections_dir").unwrap_or_default())
}
