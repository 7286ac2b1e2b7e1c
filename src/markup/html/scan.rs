//! Tells tags from what only looks like one, such as `Vec<String>` or a `<script>` that prose
//! mentions. A browser would swallow those, some with all the text after them.

use super::Fragment;
use super::allowed::is_raw_text;
use super::tag::{HtmlTag, NotATag, TagSyntax};
use crate::markup::pairs::{Mark, partners};
use crate::markup::{MORE, Warnings, is_more_marker};

enum Segment<'a> {
    /// It goes to the parser as it is.
    Verbatim(&'a str),
    /// Its `<` are characters.
    Text(&'a str),
    Tag(HtmlTag<'a>),
    MoreMarker,
}

/// The fragments as one HTML source.
pub(super) fn join<'a>(
    fragments: impl IntoIterator<Item = Fragment<'a>>,
    warnings: &mut Warnings<'_>,
) -> String {
    let mut segments = Vec::new();
    for fragment in fragments {
        match fragment {
            Fragment::Xhtml("") => {}
            Fragment::Xhtml(xhtml) => segments.push(Segment::Verbatim(xhtml)),
            Fragment::Raw(html) => HtmlScanner::new(html, &mut segments).scan(),
        }
    }
    let partners = partners(segments.iter().map(|segment| match segment {
        Segment::Tag(tag) if tag.is_end() => Mark::Close(&tag.name),
        Segment::Tag(tag) if !tag.closes_itself() => Mark::Open(&tag.name),
        _ => Mark::Other,
    }));
    let mut html = String::new();
    for (segment, partner) in segments.iter().zip(partners) {
        match segment {
            Segment::Verbatim(markup) => html.push_str(markup),
            Segment::Tag(tag) if partner.is_some() => html.push_str(tag.source),
            Segment::Tag(tag) if tag.stands_alone() => {
                html.push_str(tag.source);
                // Without an end tag, the rest of the post would be skipped.
                if tag.starts_skipped_content() {
                    html += &format!("</{}>", tag.name);
                }
            }
            Segment::Text(text) | Segment::Tag(HtmlTag { source: text, .. }) => {
                html.push_str(&text.replace('<', "&lt;"));
            }
            Segment::MoreMarker => {
                warnings.has_more = true;
                html.push(MORE);
            }
        }
    }
    html
}

/// Splits one stretch of raw HTML into segments.
struct HtmlScanner<'a, 's> {
    html: &'a str,
    /// The same text in lower case, with the same offsets.
    lowercase: String,
    /// What a search has failed to find. Not searching for it again keeps the time linear.
    missing: Vec<String>,
    /// Where the text starts that is in no segment yet.
    text_start: usize,
    segments: &'s mut Vec<Segment<'a>>,
}

impl<'a, 's> HtmlScanner<'a, 's> {
    fn new(html: &'a str, segments: &'s mut Vec<Segment<'a>>) -> Self {
        let lowercase = html.to_ascii_lowercase();
        Self { html, lowercase, missing: Vec::new(), text_start: 0, segments }
    }

    fn scan(mut self) {
        let mut at = 0;
        while let Some(distance) = self.html[at..].find('<') {
            let start = at + distance;
            at = self
                .comment(start)
                .or_else(|| self.prolog(start))
                .unwrap_or_else(|| self.tag(start));
        }
        self.push_text_before(self.html.len());
    }

    /// Drops a comment at `start`, unless it is a "more" marker, and gives its end.
    fn comment(&mut self, start: usize) -> Option<usize> {
        if !self.html[start..].starts_with("<!--") {
            return None;
        }
        // The two ends may share their dashes, as in `<!-->`.
        let closer = self.find(start + "<!".len(), "-->")?;
        self.push_text_before(start);
        let words = self.lowercase.get(start + "<!--".len()..closer).unwrap_or_default();
        if is_more_marker(words) {
            self.segments.push(Segment::MoreMarker);
        }
        self.text_start = closer + "-->".len();
        Some(self.text_start)
    }

    /// Drops a doctype or an XML declaration at `start`, and gives its end.
    fn prolog(&mut self, start: usize) -> Option<usize> {
        let rest = &self.lowercase[start..];
        if !rest.starts_with("<!doctype") && !rest.starts_with("<?xml") {
            return None;
        }
        let closer = self.find(start, ">")?;
        self.push_text_before(start);
        self.text_start = closer + 1;
        Some(self.text_start)
    }

    /// Takes a tag at `start`, with its content if that is raw text, and says where to go on.
    /// What is no tag joins the text around it.
    fn tag(&mut self, start: usize) -> usize {
        let tag = match HtmlTag::read(&self.html[start..], TagSyntax::Html) {
            Ok(tag) => tag,
            Err(NotATag { length }) => return start + length,
        };
        let tag_end = start + tag.source.len();
        let raw_text_end = if !tag.is_end() && is_raw_text(&tag.name) {
            self.find(tag_end, &format!("</{}", tag.name))
        } else {
            None
        };
        self.push_text_before(start);
        self.segments.push(Segment::Tag(tag));
        if let Some(end) = raw_text_end {
            self.segments.push(Segment::Verbatim(&self.html[tag_end..end]));
        }
        self.text_start = raw_text_end.unwrap_or(tag_end);
        self.text_start
    }

    fn push_text_before(&mut self, end: usize) {
        let text = &self.html[self.text_start..end];
        if !text.is_empty() {
            self.segments.push(Segment::Text(text));
        }
    }

    fn find(&mut self, from: usize, needle: &str) -> Option<usize> {
        if self.missing.iter().any(|missing| missing == needle) {
            return None;
        }
        let Some(distance) = self.lowercase[from..].find(needle) else {
            self.missing.push(needle.to_owned());
            return None;
        };
        Some(from + distance)
    }
}
