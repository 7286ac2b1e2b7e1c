//! Replaces ranges of a text, from its start to its end.

use std::ops::Range;

pub(crate) struct Edits<'a> {
    text: &'a str,
    out: String,
    /// How much of the text has been dealt with.
    pub done: usize,
}

impl<'a> Edits<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, out: String::new(), done: 0 }
    }

    /// Any part of the range that has been dealt with stays as it is.
    pub fn replace(&mut self, range: Range<usize>, with: &str) {
        let start = range.start.max(self.done);
        self.out.push_str(&self.text[self.done..start]);
        self.out.push_str(with);
        self.done = range.end.max(self.done);
    }

    /// None if nothing was replaced.
    pub fn finish(self) -> Option<String> {
        if self.done == 0 {
            return None;
        }
        Some(self.out + &self.text[self.done..])
    }
}

/// Cuts passages out of a text. Their line ends stay, and so do the numbers of the lines below.
pub(crate) fn cut_keeping_lines(text: &mut String, passages: &[Range<usize>]) {
    if passages.is_empty() {
        return;
    }
    let mut kept = String::with_capacity(text.len());
    let mut from = 0;
    for passage in passages {
        // A tag may start among the arguments of the one before it.
        let start = passage.start.max(from);
        let end = passage.end.max(start);
        kept.push_str(&text[from..start]);
        kept.extend(text[start..end].matches('\n'));
        from = end;
    }
    kept.push_str(&text[from..]);
    *text = kept;
}
