//! What generators add to Markdown, rewritten as CommonMark and HTML. Each file is one step.

pub(crate) mod admonitions;
pub(crate) mod attributes;
pub(crate) mod emoji;
pub(crate) mod emphasis;
pub(crate) mod hidden_by_list;
pub(crate) mod html_blocks;
pub(crate) mod kramdown_tables;
pub(crate) mod obsidian;
pub(crate) mod pipes_in_code;
pub(crate) mod pitfalls;
pub(crate) mod python_markdown;
pub(crate) mod remarks;
pub(crate) mod spaced_links;
pub(crate) mod tex;
pub(crate) mod wikilinks;
