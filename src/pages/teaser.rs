//! Finds the place of the source's "more" marker in an article.
//!
//! Most generators leave no trace of the marker. So the place is found by the words and images on
//! both sides of it, which this file calls signs. The teaser never reaches the first phrase that
//! the source has only below the marker. Where the place is not sure, it ends after the last sign
//! that is known to stand above.

use std::ops::Range;

use scraper::{ElementRef, Node};

use super::phrases::{PHRASE_WORDS, ends_phrase, hash_of_phrase, hash_of_word, name_of_address};
use super::source::{BlockKind, Edge, PostText, SourceBlock};
use crate::data::words::for_each_word_with_range;
use crate::markup::html::dom::{ElementQueries, NodeRef};
use crate::markup::html::tag::{HtmlTag, TagSyntax};
use crate::markup::{FOOTNOTE_PREFIX, FOOTNOTE_START, is_more_marker, markers};

/// How many blocks above the marker are looked for. A bound keeps the time linear.
const MOST_BLOCKS: usize = 16;

pub(super) struct TeaserEnd {
    /// In the article's XHTML.
    pub offset: usize,
    /// If not, the author's teaser may go on further.
    pub is_sure: bool,
}

/// Whether a node is what a generator leaves of the marker: the comment, or an empty anchor.
pub(super) fn is_trace_of_marker(node: NodeRef<'_>) -> bool {
    if let Node::Comment(comment) = node.value() {
        return is_more_marker(comment);
    }
    let id = ElementRef::wrap(node).filter(|_| !node.has_children()).and_then(|own| own.get("id"));
    matches!(id, Some("more" | "continue-reading"))
}

/// None for a post without a marker. `trace` is the offset at which the page has kept one.
pub(super) fn find_end(post: &PostText, xhtml: &str, trace: Option<usize>) -> Option<TeaserEnd> {
    let (above, below) = post.blocks.split_at(post.lead_blocks?);
    let sure = |offset| Some(TeaserEnd { offset, is_sure: true });
    let start = ArticleStart::read(post, above, xhtml);
    let (known, is_last_block) = start.end_of_known(post, above);
    // Of two markers, a generator may take out the first and leave the second.
    let is_plausible = |&offset: &usize| {
        let earliest = if known > 0 { start.offset_of(0) } else { 0 };
        (earliest..=start.offset_of(start.limit)).contains(&offset)
            && markers(&post.raw).nth(1).is_none()
    };
    if let Some(offset) = trace.filter(is_plausible) {
        return sure(offset);
    }
    if above.is_empty() {
        return sure(0);
    }
    let Some(first_below) = below.first() else { return sure(xhtml.len()) };
    if let Some(next) = start.start_of(post, first_below, known)
        && (next == known || !is_last_block)
    {
        return sure(start.cut_before(next, true));
    }
    Some(TeaserEnd { offset: start.cut_before(known, false), is_sure: is_last_block })
}

/// A block's words, or else its image by the number of that phrase.
fn signs_of(post: &PostText, block: &SourceBlock) -> Vec<u64> {
    if block.kind != BlockKind::Image {
        return post.words_in(block).to_vec();
    }
    post.phrases[block.phrases.clone()].iter().take(1).map(|&number| number as u64).collect()
}

/// An article's signs, up to the first phrase that is surely below the marker.
struct ArticleStart<'a> {
    xhtml: &'a str,
    signs: Vec<u64>,
    /// The range that each sign has in `xhtml`.
    ranges: Vec<Range<usize>>,
    /// How many signs stand before that phrase.
    limit: usize,
}

impl<'a> ArticleStart<'a> {
    fn read(post: &PostText, above: &[SourceBlock], xhtml: &'a str) -> Self {
        // Phrases are numbered as they first appear, so those with higher numbers are only below.
        let lead = &post.phrases[..above.last().map_or(0, |block| block.phrases.end)];
        let last_above = lead.iter().max();
        let is_below = |hash| post.numbers.get(&hash) > last_above;
        let (mut signs, mut ranges, mut limit) = (Vec::new(), Vec::new(), None);
        let mut block_start = 0;
        // A footnote stands below all the text, wherever the source has it.
        let xhtml = xhtml.split(FOOTNOTE_START).next().unwrap_or_default();
        for (range, piece) in pieces(xhtml, 0..xhtml.len()) {
            match piece {
                Piece::Text(text) => for_each_word_with_range(text, |word, inner| {
                    // The letters of `&amp;` are no word.
                    if !text[..inner.start].ends_with('&') {
                        signs.push(hash_of_word(word));
                        ranges.push(range.start + inner.start..range.start + inner.end);
                        let first =
                            signs.len().checked_sub(PHRASE_WORDS).filter(|&at| at >= block_start);
                        limit =
                            limit.or(first.filter(|&at| is_below(hash_of_phrase(&signs[at..]))));
                    }
                }),
                Piece::Tag(tag) if tag.name == "img" => {
                    let source =
                        tag.source.split(" src=\"").nth(1).and_then(|v| v.split('"').next());
                    let Some(name) = source.and_then(name_of_address) else { continue };
                    limit = is_below(name).then_some(signs.len());
                    signs.push(post.numbers.get(&name).map_or(name, |&number| number as u64));
                    ranges.push(range);
                }
                Piece::Tag(tag) if ends_phrase(&tag.name) => {
                    let words = &signs[block_start..];
                    let is_short = (1..PHRASE_WORDS).contains(&words.len());
                    limit = (is_short && is_below(hash_of_phrase(words))).then_some(block_start);
                    block_start = signs.len();
                }
                _ => {}
            }
            if limit.is_some() {
                break;
            }
        }
        Self { xhtml, limit: limit.unwrap_or(signs.len()), signs, ranges }
    }

    fn offset_of(&self, sign: usize) -> usize {
        self.ranges.get(sign).map_or(self.xhtml.len(), |range| range.start)
    }

    /// How many signs there are up to the end of the last block above the marker that is found, and
    /// whether nothing else can stand between that and the marker.
    fn end_of_known(&self, post: &PostText, above: &[SourceBlock]) -> (usize, bool) {
        let mut written: Vec<_> = above.iter().flat_map(|block| signs_of(post, block)).collect();
        for (step, block) in above.iter().rev().enumerate().take(MOST_BLOCKS) {
            let own = signs_of(post, block);
            let ending = &own[own.len().saturating_sub(PHRASE_WORDS)..];
            let copies = places_of(ending, &written).count();
            let mut shown = places_of(ending, &self.signs[..self.limit]);
            if let Some(place) = copies.checked_sub(1).and_then(|earlier| shown.nth(earlier)) {
                return (place + ending.len(), step == 0 && !block.has_tag_at(Edge::End));
            }
            written.truncate(written.len() - own.len());
        }
        (0, false)
    }

    /// The sign, from `earliest` on, with which the first block below the marker starts. None if
    /// the page may show something of that block before it, as it does the title of some code.
    fn start_of(&self, post: &PostText, block: &SourceBlock, earliest: usize) -> Option<usize> {
        if block.kind == BlockKind::Code || block.has_tag_at(Edge::Start) {
            return None;
        }
        let own = signs_of(post, block);
        // The text above may start a block with the same few words.
        let opening = &own[..own.len().min(2 * PHRASE_WORDS)];
        let place = earliest + places_of(opening, &self.signs[earliest..]).next()?;
        (place <= self.limit).then_some(place)
    }

    /// An offset between this sign and the one before it. The marks that end a sentence stay, and
    /// those that open the next go. Further blocks stay only if they are known to be above.
    fn cut_before(&self, sign: usize, are_blocks_above: bool) -> usize {
        let mut cut = self.ranges[..sign].last().map_or(0, |range| range.end);
        let mut follows_start_tag = false;
        for (range, piece) in pieces(self.xhtml, cut..self.offset_of(sign)) {
            match piece {
                Piece::Text(_) if follows_start_tag => {}
                Piece::Text(text) => match text.rfind(char::is_whitespace) {
                    Some(space) => cut = range.start + space,
                    None => cut = range.end,
                },
                Piece::FootnoteReference => cut = range.end,
                Piece::Tag(tag) if tag.is_end() => {
                    (cut, follows_start_tag) = (range.end, false);
                    if ends_phrase(&tag.name) && !are_blocks_above {
                        break;
                    }
                }
                // A link may be the first thing below the marker, and have no words.
                Piece::Tag(tag) if are_blocks_above && tag.name != "a" => follows_start_tag = true,
                Piece::Tag(_) => break,
            }
        }
        cut
    }
}

/// Where a run of signs stands among others. An empty one stands nowhere.
fn places_of<'s>(run: &'s [u64], signs: &'s [u64]) -> impl Iterator<Item = usize> + 's {
    let windows = signs.windows(run.len().max(1)).enumerate();
    windows.filter(move |(_, window)| *window == run).map(|(place, _)| place)
}

enum Piece<'a> {
    Text(&'a str),
    Tag(HtmlTag<'a>),
    /// Its number is no word of the source.
    FootnoteReference,
}

/// The pieces of a range of XHTML that the writer has made, each with its own range.
fn pieces(
    xhtml: &str,
    mut unread: Range<usize>,
) -> impl Iterator<Item = (Range<usize>, Piece<'_>)> {
    std::iter::from_fn(move || {
        let rest = xhtml.get(unread.clone()).filter(|rest| !rest.is_empty())?;
        let href = rest.strip_prefix("<sup><a href=\"");
        let reference = href.filter(|href| href.starts_with(FOOTNOTE_PREFIX));
        let (length, piece) = if reference.is_some() {
            (rest.find("</sup>")? + "</sup>".len(), Piece::FootnoteReference)
        } else if rest.starts_with('<') {
            let tag = HtmlTag::read(rest, TagSyntax::Html).ok()?;
            (tag.source.len(), Piece::Tag(tag))
        } else {
            let text = rest.split('<').next()?;
            (text.len(), Piece::Text(text))
        };
        unread.start += length;
        Some((unread.start - length..unread.start, piece))
    })
}
