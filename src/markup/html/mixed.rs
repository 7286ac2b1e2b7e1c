//! XHTML that is being written, with raw HTML in between.

use std::ops::Range;

use super::{Fragment, parse, parse_widgets};
use crate::atom::xml::{Writer, ns};
use crate::diagnostic::Diagnostic;
use crate::markup::{Urls, Warnings, widgets};

/// Keeps the raw HTML aside, and parses it in its place at the end.
pub(crate) struct MixedWriter {
    pub writer: Writer,
    /// All the raw HTML.
    raw: String,
    insertions: Vec<RawInsertion>,
    /// The XHTML from the first block that has raw HTML to the last. An element may be opened in
    /// one block and closed in another, so those between go through the parser too.
    mixed: Range<usize>,
    /// Whether the current block has raw HTML.
    is_block_mixed: bool,
    expects_widgets: bool,
}

/// A stretch of raw HTML. It starts where the one before it ends.
struct RawInsertion {
    /// Its place in the XHTML.
    xhtml_offset: usize,
    /// Its end in [`MixedWriter::raw`].
    raw_end: usize,
}

impl MixedWriter {
    pub fn new(capacity: usize) -> Self {
        let mut writer = Writer::within(ns::XHTML);
        writer.reserve(capacity);
        Self {
            writer,
            raw: String::new(),
            insertions: Vec::new(),
            mixed: 0..0,
            is_block_mixed: false,
            expects_widgets: false,
        }
    }

    pub fn raw(&mut self, html: &str) {
        self.raw.push_str(html);
        let xhtml_offset = self.writer.length();
        let raw_end = self.raw.len();
        match self.insertions.last_mut() {
            Some(last) if last.xhtml_offset == xhtml_offset => last.raw_end = raw_end,
            _ => self.insertions.push(RawInsertion { xhtml_offset, raw_end }),
        }
        self.is_block_mixed = true;
    }

    /// Says that no element is open.
    pub fn end_block(&mut self) {
        if self.insertions.is_empty() {
            self.mixed.start = self.writer.length();
        } else if self.is_block_mixed {
            self.mixed.end = self.writer.length();
            self.is_block_mixed = false;
        }
    }

    /// Says that the XHTML has a widget although it may have no raw HTML.
    pub fn expect_widgets(&mut self) {
        self.expects_widgets = true;
    }

    /// The XHTML, and below it the list of `footnotes`. That is None inside a footnote.
    pub fn finish(
        mut self,
        footnotes: Option<&str>,
        urls: &Urls<'_>,
        warnings: &mut Warnings<'_>,
    ) -> Result<String, Diagnostic> {
        self.end_block();
        let mut xhtml = self.writer.finish();
        let list = footnotes.unwrap_or_default();
        let fragments = |range| fragments(&xhtml, range, &self.raw, &self.insertions);
        // A widget may reach beyond the raw HTML, as a sidenote does that joins the footnotes.
        if self.expects_widgets || widgets::may_be_in(&self.raw) {
            let whole = fragments(0..xhtml.len()).into_iter().chain([Fragment::Xhtml(list)]);
            if let Some(parsed) =
                parse_widgets(whole, footnotes.and(Some(urls.footnotes)), warnings)
            {
                let mut div = parsed?;
                urls.make_absolute(&mut div, warnings);
                return Ok(div.inner_html());
            }
        }
        if !self.insertions.is_empty() {
            let mut div = parse(fragments(self.mixed.clone()), warnings)?;
            urls.make_absolute(&mut div, warnings);
            xhtml.replace_range(self.mixed, &div.inner_html());
        }
        Ok(xhtml + list)
    }
}

/// A range of the XHTML that holds all the insertions, with the raw HTML in its places.
fn fragments<'a>(
    xhtml: &'a str,
    range: Range<usize>,
    raw: &'a str,
    insertions: &[RawInsertion],
) -> Vec<Fragment<'a>> {
    let mut fragments = Vec::new();
    let mut xhtml_start = range.start;
    let mut raw_start = 0;
    for &RawInsertion { xhtml_offset, raw_end } in insertions {
        fragments.push(Fragment::Xhtml(&xhtml[xhtml_start..xhtml_offset]));
        fragments.push(Fragment::Raw(&raw[raw_start..raw_end]));
        xhtml_start = xhtml_offset;
        raw_start = raw_end;
    }
    fragments.push(Fragment::Xhtml(&xhtml[xhtml_start..range.end]));
    fragments
}
