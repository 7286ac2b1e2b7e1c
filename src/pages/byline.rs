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
/// The words before a date that say what it is the date of are no more bytes than this.
const LONGEST_LABEL: usize = 32;
/// What a label has if its date is that of the last change.
const WORDS_FOR_CHANGE: [&str; 14] = [
    "update",
    "modif",
    "edited",
    "revis",
    "aktual",
    "geändert",
    "actualiz",
    "atualiz",
    "à jour",
    "обновл",
    "更新",
    "修改",
    "编辑",
    "수정",
];

/// A date that a page shows, as a calendar reads it.
pub(crate) struct ShownDate {
    pub text: String,
    pub is_of_change: bool,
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
        let [above, below] = self.around_title().map(|lines| dates_in(&lines));
        below.into_iter().chain(above.into_iter().rev()).collect()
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

pub(super) fn shows_date(part: &Part<'_>) -> bool {
    !dates_in(&[part]).is_empty()
}

/// The dates in these blocks. A theme may give the day, the month and the year a block each.
fn dates_in(blocks: &[&Part<'_>]) -> Vec<ShownDate> {
    let mut text = String::new();
    for node in blocks.iter().flat_map(|block| &block.nodes).flat_map(|node| node.descendants()) {
        let stated = ElementRef::wrap(node).and_then(|element| element.get("datetime"));
        let parent = node.parent().and_then(ElementRef::wrap).map(ElementQueries::name);
        let is_shown = !matches!(parent, Some("script" | "style" | "code" | "pre"));
        let shown = node.value().as_text().filter(|_| is_shown).map(|text| &**text);
        let words = stated.or(shown).unwrap_or_default().split_whitespace();
        for word in words.filter(|word| !word.contains("://")) {
            text.extend([word, " "]);
        }
    }
    let mut label_start = 0;
    let dates = find_written(&text).into_iter().map(|date| {
        let start = text.ceil_char_boundary(date.place.start.saturating_sub(LONGEST_LABEL));
        let label = text[start.max(label_start)..date.place.start].to_lowercase();
        label_start = date.place.end;
        let is_of_change = WORDS_FOR_CHANGE.iter().any(|word| label.contains(word));
        ShownDate { text: date.text, is_of_change }
    });
    dates.collect()
}
