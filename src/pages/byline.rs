//! The short lines around a page's title and below its article. A post has its date there, and a
//! list of posts has its first item.

use std::ops::Range;

use scraper::ElementRef;

use super::outline::Part;
use super::own_text::{OwnText, heading_of};
use crate::data::date::find_written;
use crate::data::words::words_of;
use crate::markup::html::dom::ElementQueries;

/// How many blocks are read below the title or the article, and how many above the title.
const BLOCKS_BELOW: usize = 12;
const BLOCKS_ABOVE: usize = 4;
/// A line of no more words than this may say what the date on the next line is the date of.
const LABEL_WORDS: usize = 2;
/// How the words start that say that a date is that of the last change.
const WORDS_FOR_CHANGE: &str = "update modif edited revised aktualisiert geändert actualizad \
    atualizad обновл 更新 修改 编辑 수정";
/// The same for the date of publication.
const WORDS_FOR_PUBLICATION: &str = "posted publi veröffentlicht опублик 发表 发布 投稿 公開";

/// What the words before a date say that it is the date of.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum DateLabel {
    Publication,
    Change,
}

/// A date that a page shows.
pub(crate) struct ShownDate {
    /// The date as a calendar reads it.
    pub text: String,
    pub label: Option<DateLabel>,
}

/// A line that may be an item in a list of posts.
pub(crate) struct ListItem<'a> {
    /// Where its links lead.
    pub targets: Vec<&'a str>,
    /// Its words, if it is a heading. A card may have its link beside that.
    pub heading: Option<String>,
}

impl<'r, 'a> OwnText<'r, 'a> {
    /// The dates below the title, and then those above it. The nearest are the first.
    pub fn dates_beside_title(&self) -> Vec<ShownDate> {
        let [above, mut below] = self.around_title();
        below.retain(|line| !self.has_title(line));
        dates_in(&below).into_iter().chain(dates_in(&above).into_iter().rev()).collect()
    }

    /// The dates in the title. A diary's is that of the post, and any other need not be.
    pub fn dates_in_title(&self) -> Vec<ShownDate> {
        dates_in(&Vec::from_iter(self.title.map(|title| self.blocks[title])))
    }

    /// Whether a paragraph of the article has a `time` of this value, which then dates what the
    /// paragraph speaks of.
    pub fn has_time_in_prose(&self, value: &str) -> bool {
        let kept = self.kept_phrases();
        let blocks = self.blocks.iter().filter(|block| kept.contains(&block.phrases.start));
        let mut elements = blocks.filter(|own| !self.is_short(own)).flat_map(|own| own.elements());
        elements.any(|element| element.get("datetime") == Some(value))
    }

    /// The dates in the article's last block and in those that follow it, if they are short.
    pub fn dates_at_end(&self) -> Vec<ShownDate> {
        let end = self.kept_phrases().end;
        let after = self.blocks.iter().skip_while(|block| block.phrases.end < end);
        let mut lines = self.lines(after.take(BLOCKS_BELOW));
        lines.retain(|line| !self.weights.is_shared(line));
        dates_in(&lines)
    }

    /// The lines beside the title and in the article.
    pub fn list_items(&self) -> impl Iterator<Item = ListItem<'a>> {
        let kept = self.kept_phrases();
        let mut lines = self.around_title().concat();
        // A box of the latest posts has their titles on every page, but not as headings.
        lines.retain(|line| !self.weights.is_shared(line) || heading_of(line).is_some());
        lines
            .extend(self.lines(self.blocks.iter().filter(|own| kept.contains(&own.phrases.start))));
        lines.into_iter().map(|line| {
            let around = line.nodes[0].ancestors().take(4).filter_map(ElementRef::wrap);
            let links = line.elements().chain(around).filter(|element| element.name() == "a");
            let heading = heading_of(line).filter(|_| !self.has_title(line));
            ListItem {
                targets: links.filter_map(|link| link.get("href")).collect(),
                heading: heading.map(|_| words_of(&line.text())),
            }
        })
    }

    fn kept_phrases(&self) -> Range<usize> {
        let ends = self.kept.first().zip(self.kept.last());
        ends.map_or(0..usize::MAX, |(first, last)| first.phrases.start..last.phrases.end)
    }

    /// The lines right above the title, and those from the title down to the article's prose.
    /// Without a title, the start of the article stands for it.
    fn around_title(&self) -> [Vec<&'r Part<'a>>; 2] {
        let kept = self.kept_phrases();
        let first = || self.blocks.partition_point(|block| block.phrases.start < kept.start);
        let (above, below) = self.blocks.split_at(self.title.unwrap_or_else(first));
        // A description may stand between the title and the date, outside the article.
        let is_near = |block: &&&Part<'a>| {
            block.phrases.end <= kept.start
                || (block.phrases.end <= kept.end && self.is_short(block))
        };
        let above = above[above.len().saturating_sub(BLOCKS_ABOVE)..].iter();
        [self.lines(above), self.lines(below.iter().take(BLOCKS_BELOW).take_while(is_near))]
    }

    /// Those of these blocks that are short, and in no menu or sidebar.
    fn lines<'b>(&self, blocks: impl Iterator<Item = &'b &'r Part<'a>>) -> Vec<&'r Part<'a>>
    where
        'r: 'b,
    {
        blocks.copied().filter(|block| self.is_short(block) && !is_aside(block)).collect()
    }
}

/// Whether a block is in a menu or a sidebar.
pub(super) fn is_aside(block: &Part<'_>) -> bool {
    let around = block.nodes[0].ancestors().filter_map(ElementRef::wrap).map(ElementQueries::name);
    let mut inside_article = around.take_while(|name| !matches!(*name, "article" | "main"));
    inside_article.any(|name| matches!(name, "aside" | "nav"))
}

/// Whether a part has a date, and is no sentence that merely speaks of one.
pub(super) fn is_date_line(part: &Part<'_>) -> bool {
    /// A weekday, a day, a month and a year are this many words.
    const DATE_WORDS: usize = 4;
    let has_full_stop = |text: &str| text.ends_with(['.', '!', '?']) && !text.ends_with("...");
    let is_sentence = || part.words > DATE_WORDS && has_full_stop(part.text().trim_end());
    dates_in(&[part]).first().is_some_and(|date| date.label.is_some() || !is_sentence())
}

/// The dates in these blocks. A theme may give the day, the month and the year a block each.
fn dates_in(blocks: &[&Part<'_>]) -> Vec<ShownDate> {
    let text = blocks.iter().map(|block| line_of(block)).collect::<Vec<_>>().join("\n");
    let mut end_of_last = 0;
    let dates = find_written(&text).into_iter().map(|date| {
        let label = label_in(&text[end_of_last..date.place.start]);
        end_of_last = date.place.end;
        ShownDate { text: date.text, label }
    });
    dates.collect()
}

/// A block's text without code and addresses, and with the value of each `time` before its text.
fn line_of(block: &Part<'_>) -> String {
    let texts = block.nodes.iter().flat_map(|node| node.descendants()).filter_map(|node| {
        let stated = ElementRef::wrap(node).and_then(|element| element.get("datetime"));
        let parent = node.parent().and_then(ElementRef::wrap).map(ElementQueries::name);
        let is_shown = !matches!(parent, Some("script" | "style" | "code" | "pre"));
        stated.or(node.value().as_text().filter(|_| is_shown).map(|text| &**text))
    });
    let words = texts.flat_map(str::split_whitespace).filter(|word| !word.contains("://"));
    words.collect::<Vec<_>>().join(" ")
}

/// `before` is the text between a date and the one before it.
fn label_in(before: &str) -> Option<DateLabel> {
    let mut lines = before.rsplit('\n');
    let own = lines.next().filter(|line| !line.is_empty());
    let line =
        own.or_else(|| lines.next().filter(|line| line.split(' ').count() <= LABEL_WORDS))?;
    let line = line.to_lowercase();
    let last_place = |starts: &str| {
        let places = starts.split(' ').flat_map(|start| line.match_indices(start));
        let is_in_word = |at: usize| line[..at].ends_with(|c: char| c.is_ascii_alphabetic());
        places.map(|(at, _)| at).filter(|&at| !is_in_word(at)).max()
    };
    match (last_place(WORDS_FOR_PUBLICATION), last_place(WORDS_FOR_CHANGE)) {
        (None, None) => None,
        (publication, change) if publication > change => Some(DateLabel::Publication),
        _ => Some(DateLabel::Change),
    }
}
