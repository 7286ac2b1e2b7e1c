//! MDX has no indented code, so that the content of a tag can be indented.

use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag};

use crate::markup::code::Fence;
use crate::markup::edits::Edits;
use crate::markup::indent::{INDENT, indentation, unindented};
use crate::markup::syntax::EXTENSIONS;

/// Moves what CommonMark would take for indented code back to its margin. None if there is none.
pub(super) fn remove(text: &str) -> Option<String> {
    let mut edits = Edits::new(text);
    for (event, range) in Parser::new_ext(text, EXTENSIONS).into_offset_iter() {
        if event != Event::Start(Tag::CodeBlock(CodeBlockKind::Indented)) {
            continue;
        }
        let start = text[..range.start].rfind('\n').map_or(0, |line_end| line_end + 1);
        let before = &text[start..range.start];
        if before.trim().is_empty() {
            let margin = indentation(before).saturating_sub(INDENT);
            edits.replace(start..range.end, &moved(&text[start..range.end], margin));
        }
    }
    edits.finish()
}

/// Lists and fenced code keep the indentation inside them.
fn moved(block: &str, margin: usize) -> String {
    let mut out = String::new();
    let mut fence = Fence::default();
    let mut removed = 0;
    let mut keeps_shape = false;
    let mut in_list = false;
    for line in block.split_inclusive('\n') {
        let words = unindented(line);
        let indent = indentation(line);
        if !words.trim().is_empty() && (!keeps_shape || (in_list && indent <= removed)) {
            removed = indent;
            let after_number = words.trim_start_matches(|c: char| c.is_ascii_digit());
            in_list = ["- ", "* ", "+ ", ". "].iter().any(|mark| after_number.starts_with(mark));
        }
        fence.holds(line);
        keeps_shape = in_list || fence.is_open();
        out.push_str(&" ".repeat(margin + indent.saturating_sub(removed)));
        out.push_str(words);
    }
    out
}
