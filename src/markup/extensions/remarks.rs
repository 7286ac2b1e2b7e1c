//! Obsidian's `%%remarks%%`, which its sites do not show.

use std::ops::Range;

use crate::markup::code::Code;
use crate::markup::edits::cut_keeping_lines;

/// How often a text's code is looked for anew, which keeps the time linear.
const MOST_FRESH_LOOKS: usize = 20;

/// Cuts the remarks. One that is never closed hides the rest of the note.
pub(crate) fn cut(text: &mut String) {
    let mut remarks: Vec<Range<usize>> = Vec::new();
    let mut code = Code::all(text);
    let mut code_start = 0;
    let mut fresh_looks = 0;
    let mut marks = memchr::memmem::find_iter(text.as_bytes(), "%%");
    while let Some(start) =
        marks.find(|&at| fresh_looks > MOST_FRESH_LOOKS || !code.holds(at - code_start))
    {
        let end = marks.next().map_or(text.len(), |end| end + "%%".len());
        // A fence that opens inside a remark does not make code of what follows it.
        if end < text.len() && code.holds(end - code_start) {
            (code, code_start) = (Code::all(&text[end..]), end);
            fresh_looks += 1;
        }
        remarks.push(start..end);
    }
    cut_keeping_lines(text, &remarks);
}
