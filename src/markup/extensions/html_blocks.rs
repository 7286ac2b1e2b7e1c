//! To kramdown and Python-Markdown an HTML block lasts until its end tag. To CommonMark it lasts
//! until a blank line, after which indented markup would be shown as code.

use crate::markup::Warnings;
use crate::markup::arguments::arguments;
use crate::markup::code::Fence;
use crate::markup::html::is_block;
use crate::markup::html::tag::{HtmlTag, TagSyntax, tags};
use crate::markup::indent::unindented;
use crate::markup::rewrite::{Rewritten, has};

pub(crate) fn rewrite(text: &str, _: &mut Warnings<'_>) -> Rewritten {
    if !text.starts_with('<') && !has(text, "\n<") && !has(text, "\n*[") {
        return Ok(None);
    }
    let tags: Vec<_> = tags(text, TagSyntax::Html).collect();
    // HTML lets a paragraph go without its end tag, and its block would then never end.
    let closes_paragraphs = opened(&tags, "p") <= 0;
    let mut later_tags = &tags[..];
    let mut line_end = 0;
    let mut out = String::with_capacity(text.len());
    let mut fence = Fence::default();
    let mut in_pre = false;
    // The name of the element that started the current block, and how many such are open.
    let mut block: Option<(&str, isize)> = None;
    for line in text.split_inclusive('\n') {
        let line_start = line_end;
        line_end += line.len();
        let own_tags;
        (own_tags, later_tags) =
            later_tags.split_at(later_tags.partition_point(|(at, _)| *at < line_end));
        let is_code = fence.holds(line) || in_pre;
        if block.is_none()
            && !is_code
            && let Some((_, first)) = own_tags.first().filter(|(at, _)| *at == line_start)
            && starts_block(first, closes_paragraphs)
        {
            block = Some((&first.name, 0));
        }
        let Some((name, open)) = &mut block else {
            // An abbreviation's definition only gives a tooltip.
            if is_code || !defines_abbreviation(line) {
                out.push_str(line);
            }
            continue;
        };
        if is_code {
            out.push_str(line);
        } else {
            push_block_line(line, &mut out);
        }
        if let Some((_, pre)) = own_tags.iter().rfind(|(_, tag)| tag.name == "pre") {
            in_pre = !pre.is_end();
        }
        *open += opened(own_tags, name);
        if *open <= 0 {
            block = None;
            // What follows the end tag is Markdown again, with or without a blank line.
            if !is_code {
                out.push('\n');
            }
        }
    }
    Ok(Some(out))
}

fn starts_block(tag: &HtmlTag<'_>, closes_paragraphs: bool) -> bool {
    match &*tag.name {
        _ if tag.is_end() => false,
        "hr" => false,
        "p" => closes_paragraphs,
        "center" | "video" | "svg" => true,
        name => is_block(name),
    }
}

/// How many more elements of this name the tags open than they close.
fn opened(tags: &[(usize, HtmlTag<'_>)], name: &str) -> isize {
    let named = tags.iter().filter(|(_, tag)| tag.name == name);
    named.map(|(_, tag)| if tag.is_end() { -1 } else { 1 }).sum()
}

fn defines_abbreviation(line: &str) -> bool {
    line.starts_with("*[") && line.contains("]:")
}

/// A tag loses its indentation. One whose content is Markdown gets a blank line after it.
fn push_block_line(line: &str, out: &mut String) {
    let markup = unindented(line);
    if !markup.starts_with('<') {
        out.push_str(line);
    } else if let Ok(tag) = HtmlTag::read(markup, TagSyntax::Html)
        && has_markdown_inside(&tag)
        && let content = &markup[tag.source.len()..]
        && !content.contains("</")
    {
        out.extend([tag.source, "\n\n", content]);
    } else {
        out.push_str(markup);
    }
}

fn has_markdown_inside(tag: &HtmlTag<'_>) -> bool {
    arguments(tag.attributes(), false).iter().any(|attribute| match attribute.name {
        "" => attribute.value == "markdown",
        name => name == "markdown" && attribute.value != "0",
    })
}
