//! A post's source, as what its page should show: its phrases, images, links and titles.
//!
//! 1. `tags` takes out what a generator will expand, and `arguments` keeps what those tags are
//!    given.
//! 2. `reader` reads the rest as Markdown or HTML, block by block.

mod arguments;
mod reader;
mod tags;

use std::ops::Range;

use arguments::Arguments;
pub(super) use arguments::Target;
use pulldown_cmark::{Event, Options, Parser};
use reader::SourceReader;
use rustc_hash::{FxHashMap, FxHashSet};

use super::phrases::{PHRASE_WORDS, hash_of_word, name_of_address, words_of_phrases};
use crate::data::words::{for_each_word, for_each_word_with_range, letters_of, words_of};
use crate::markup::extensions::emoji;
use crate::markup::rewrite::has;
use crate::markup::syntax::EXTENSIONS;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum TextSyntax {
    Markdown,
    Html,
    /// Another light markup, whose prose reads well enough as Markdown.
    Other,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum BlockKind {
    Prose,
    /// A generator may run or hide it.
    Code,
    /// A generator may rename it.
    Image,
}

/// The start or the end of a post, or of one of its blocks.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Edge {
    Start,
    End,
}

pub(super) struct SourceBlock {
    /// Its range in [`PostText::phrases`].
    pub phrases: Range<usize>,
    pub kind: BlockKind,
    /// Whether the page may show it otherwise: it has a template's tag, raw HTML or TeX.
    pub is_computed: bool,
    /// Whether it starts with a tag that may give anything.
    starts_with_tag: bool,
    ends_with_tag: bool,
}

pub(crate) struct PostText {
    /// The title's words, as [`words_of`] gives them.
    pub title: String,
    /// Whether the post is locked in whole or in part, so that its page may show what is withheld.
    pub has_secrets: bool,
    /// The passages that it locks, which are not in the rest of this.
    pub locked: Vec<PostText>,
    /// The body as it is written.
    pub(super) raw: String,
    /// The hash of each word, in the order of the text.
    pub(super) words: Vec<u64>,
    /// The number of each phrase, in the order of the text.
    pub(super) phrases: Vec<usize>,
    /// The range that each of `phrases` has in `words`.
    pub(super) spans: Vec<Range<usize>>,
    /// Each phrase's number, by its hash.
    pub(super) numbers: FxHashMap<u64, usize>,
    /// How often the text has each phrase.
    pub(super) counts: Vec<usize>,
    pub(super) blocks: Vec<SourceBlock>,
    /// How many blocks stand above a "more" marker.
    pub(super) lead_blocks: Option<usize>,
    /// Its images and links.
    pub(super) targets: Vec<Target>,
    /// The texts that its tags and fences are given, as [`letters_of`] gives them.
    arguments: FxHashSet<String>,
    /// The names of the photos that its front matter lists.
    pub(super) photos: Vec<u64>,
    /// Whether its body is empty, so that its page shows only what the front matter gives.
    pub(super) is_empty: bool,
    /// Whether the post has no source at all, so that only its page says where its teaser ends.
    pub(super) is_missing: bool,
}

/// What a page may show of a post's front matter as if it were in the body.
#[derive(Default)]
pub(crate) struct FrontContent<'a> {
    /// Whether the body is empty, so that this is all that the post has.
    pub is_all: bool,
    pub photos: Vec<&'a str>,
    /// The texts that a theme may show as the post, such as a quotation.
    pub texts: Vec<&'a str>,
}

impl PostText {
    pub fn new(title: &str, raw: String, syntax: TextSyntax, front: &FrontContent<'_>) -> Self {
        let mut reader = SourceReader::default();
        let text = tags::without_tags(&raw, syntax, &mut reader.arguments);
        reader.read(&text, syntax);
        for photo in front.photos.iter().filter(|_| front.is_all) {
            reader.image(photo);
        }
        for text in &front.texts {
            reader.arguments.add_text(text);
        }

        let SourceReader { phrases: read, blocks, lead_blocks, arguments, .. } = reader;
        let mut numbers =
            FxHashMap::with_capacity_and_hasher(read.phrases.len(), Default::default());
        let mut counts = Vec::new();
        let mut phrases = Vec::with_capacity(read.phrases.len());
        for hash in read.phrases {
            let number = *numbers.entry(hash).or_insert(counts.len());
            if number == counts.len() {
                counts.push(0);
            }
            counts[number] += 1;
            phrases.push(number);
        }
        let Arguments { mut texts, targets } = arguments;
        texts.remove(&letters_of(title));
        Self {
            title: words_of(title),
            has_secrets: false,
            locked: Vec::new(),
            raw,
            words: read.words,
            phrases,
            spans: read.spans,
            numbers,
            counts,
            blocks,
            lead_blocks,
            targets,
            arguments: texts,
            photos: front.photos.iter().filter_map(|typed| name_of_address(typed)).collect(),
            is_empty: front.is_all,
            is_missing: false,
        }
    }

    /// The text of a post that has no source.
    pub fn missing(title: &str) -> Self {
        let empty = Self::new(title, String::new(), TextSyntax::Markdown, &FrontContent::default());
        Self { is_missing: true, ..empty }
    }

    /// Up to `most` of its phrases, spread evenly by their hashes.
    pub fn sample(&self, most: usize) -> Vec<u64> {
        let mut hashes: Vec<_> = self.numbers.keys().copied().collect();
        hashes.sort_unstable();
        hashes.truncate(most);
        hashes
    }

    /// Its blocks, from one edge inwards.
    pub(super) fn blocks_from(&self, edge: Edge) -> impl Iterator<Item = &SourceBlock> {
        let count = self.blocks.len();
        (0..count).map(move |step| {
            &self.blocks[if edge == Edge::Start { step } else { count - 1 - step }]
        })
    }

    /// The hashes of the words in a block.
    pub(super) fn words_in(&self, block: &SourceBlock) -> &[u64] {
        &self.words[words_of_phrases(&self.spans, &block.phrases)]
    }

    /// Whether its first words are the title, as a block of their own.
    pub(super) fn starts_with_title(&self) -> bool {
        let mut title = Vec::new();
        for_each_word(&self.title, |word| title.push(hash_of_word(word)));
        let prose = self.blocks.iter().filter(|block| block.kind == BlockKind::Prose);
        prose.map(|block| self.words_in(block)).find(|words| !words.is_empty()) == Some(&title)
    }

    pub(super) fn has_arguments(&self) -> bool {
        !self.arguments.is_empty()
    }

    pub(super) fn has_argument(&self, text: &str) -> bool {
        self.has_arguments() && self.arguments.contains(&letters_of(text))
    }

    /// Whether a line starts with the tag of this element.
    pub(super) fn starts_a_line_with(&self, name: &str) -> bool {
        let tag = format!("\n<{name}");
        self.raw.starts_with(&tag[1..]) || has(&self.raw, &tag)
    }

    pub(super) fn image_count(&self) -> usize {
        self.blocks.iter().filter(|block| block.kind == BlockKind::Image).count()
    }

    /// How many words stand above the "more" marker, or else in the first paragraph.
    pub(super) fn lead_words(&self) -> usize {
        let first = self.blocks.iter().find(|block| block.kind == BlockKind::Prose);
        let last = self.lead_blocks.map_or(first, |count| self.blocks[..count].last());
        let phrases = last.map_or(0, |block| block.phrases.end);
        self.spans[..phrases].last().map_or(0, |span| span.end)
    }

    /// The start of these words as the source spells them, up to the end of their first line. The
    /// source has more words than were read, in its tags and addresses, so the best match is taken.
    pub(super) fn find_words(&self, run: Range<usize>) -> &str {
        const MOST_WORDS: usize = 12;
        let mut written = Vec::new();
        for_each_word_with_range(&self.raw, |word, range| {
            written.push((hash_of_word(word), range))
        });
        let (before, from) = self.words.split_at(run.start);
        let is_same = |(own, word): &(&(u64, Range<usize>), &u64)| own.0 == **word;
        let matching = |start: usize| {
            let later = written[start..].iter().zip(from).take(MOST_WORDS);
            let earlier = written[..start].iter().rev().zip(before.iter().rev()).take(MOST_WORDS);
            (later.take_while(is_same).count(), earlier.take_while(is_same).count())
        };
        let Some(start) = (0..written.len()).rev().max_by_key(|&start| matching(start)) else {
            return "";
        };
        let last = start + matching(start).0.clamp(1, run.len()) - 1;
        self.raw[written[start].1.start..written[last].1.end].lines().next().unwrap_or_default()
    }

    /// The first line of the source that has this text, however it is spelled.
    pub(super) fn find_text(&self, text: &str) -> &str {
        let letters = letters_of(text);
        self.raw.lines().find(|line| letters_of(line).contains(&letters)).unwrap_or_default()
    }

    /// The TeX in the text, with its dollar signs.
    pub(super) fn formulas(&self) -> Vec<String> {
        let formula = |event| match event {
            Event::InlineMath(tex) => Some(format!("${tex}$")),
            Event::DisplayMath(tex) => Some(format!("$${tex}$$")),
            _ => None,
        };
        Parser::new_ext(&self.raw, EXTENSIONS | Options::ENABLE_MATH).filter_map(formula).collect()
    }

    /// The name of each icon that is alone in a table's cell, such as `material-check`.
    pub(super) fn icons_in_cells(&self) -> Vec<String> {
        let rows = self.raw.lines().filter(|line| line.contains('|'));
        rows.flat_map(|row| row.split('|'))
            .filter_map(emoji::lone_icon)
            .map(str::to_owned)
            .collect()
    }
}

impl SourceBlock {
    pub fn words(&self) -> usize {
        match self.phrases.len() {
            0 => 0,
            phrases => phrases + PHRASE_WORDS - 1,
        }
    }

    pub fn has_tag_at(&self, edge: Edge) -> bool {
        if edge == Edge::Start { self.starts_with_tag } else { self.ends_with_tag }
    }
}
