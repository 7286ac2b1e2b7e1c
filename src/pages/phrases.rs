//! Text as hashes of its runs of four words. A source and its page have the same ones, whatever
//! the generator does to markup, quotes and white space.

use std::ops::Range;

use xxhash_rust::xxh3::xxh3_64;

use crate::atom::decode_path;
use crate::data::path;
use crate::data::words::{WordSplitter, letters_of};
use crate::markup::html::dom::is_inline;
use crate::markup::html::real_image_address;
use crate::markup::html::tag::{TagSyntax, tags};

pub(super) const PHRASE_WORDS: usize = 4;

/// Takes text in pieces. A word may go on from one piece to the next, but no phrase outlasts its
/// block. A block of fewer than four words is one phrase.
#[derive(Default)]
pub(super) struct PhraseReader {
    pub phrases: Vec<u64>,
    /// The range that each phrase has in `words`. That of an image is empty.
    pub spans: Vec<Range<usize>>,
    /// The hash of each word.
    pub words: Vec<u64>,
    splitter: WordSplitter,
    words_in_block: usize,
}

impl PhraseReader {
    pub fn text(&mut self, text: &str) {
        let mut splitter = std::mem::take(&mut self.splitter);
        splitter.feed(text, &mut |word| self.add_word(word));
        self.splitter = splitter;
    }

    /// How many words there are so far, with one that may go on in the next piece.
    pub fn begun_words(&self) -> usize {
        self.words.len() + usize::from(self.splitter.is_in_word())
    }

    /// Text in which each line is a block.
    pub fn lines(&mut self, code: &str) {
        for line in code.split_inclusive('\n') {
            self.text(line);
            if line.ends_with('\n') {
                self.end_block();
            }
        }
    }

    pub fn end_word(&mut self) {
        let mut splitter = std::mem::take(&mut self.splitter);
        splitter.end_word(&mut |word| self.add_word(word));
        self.splitter = splitter;
    }

    fn add_word(&mut self, word: &str) {
        self.words.push(hash_of_word(word));
        self.words_in_block += 1;
        if self.words_in_block >= PHRASE_WORDS {
            self.add_phrase();
        }
    }

    pub fn end_block(&mut self) {
        self.end_word();
        if (1..PHRASE_WORDS).contains(&self.words_in_block) {
            self.add_phrase();
        }
        self.words_in_block = 0;
    }

    /// An image counts as a phrase, by its name.
    pub fn image(&mut self, address: &str) {
        if let Some(name) = name_of_address(address).filter(|_| !address.starts_with("data:")) {
            self.phrases.push(name);
            self.spans.push(self.words.len()..self.words.len());
        }
    }

    fn add_phrase(&mut self) {
        let span = self.words.len() - self.words_in_block.min(PHRASE_WORDS)..self.words.len();
        self.phrases.push(hash_of_phrase(&self.words[span.clone()]));
        self.spans.push(span);
    }
}

/// The range of words that a range of phrases covers.
pub(super) fn words_of_phrases(spans: &[Range<usize>], phrases: &Range<usize>) -> Range<usize> {
    let spans = &spans[phrases.clone()];
    spans.first().zip(spans.last()).map_or(0..0, |(first, last)| first.start..last.end)
}

pub(super) fn hash_of_phrase(words: &[u64]) -> u64 {
    words.iter().fold(0, |hash: u64, word| hash.rotate_left(13) ^ word)
}

pub(super) fn hash_of_word(word: &str) -> u64 {
    xxh3_64(word.as_bytes())
}

/// Whether an element of this name is a block, which no phrase goes into or out of.
pub(super) fn ends_phrase(name: &str) -> bool {
    let is_in_line = matches!(
        name,
        "br" | "img"
            | "sup"
            | "sub"
            | "math"
            | "svg"
            | "mjx-container"
            | "input"
            | "label"
            | "ruby"
            | "button"
            | "picture"
            | "script"
    );
    !is_in_line && !is_inline(name)
}

/// The hash of the last name in an address, up to its first dot. Generators and bundlers keep that
/// much of an image's or a page's address.
pub(super) fn name_of_address(address: &str) -> Option<u64> {
    /// This much of an inline image tells it from others.
    const START_BYTES: usize = 80;
    if address.starts_with("data:") {
        return Some(xxh3_64(&address.as_bytes()[..address.len().min(START_BYTES)]));
    }
    if let Some(id) = address.strip_prefix('#') {
        return Some(xxh3_64(id.as_bytes()));
    }
    let path = path::without_query(address).trim_end_matches('/');
    let stem = path.rsplit('/').next()?.split('.').next().filter(|stem| !stem.is_empty())?;
    Some(!xxh3_64(decode_path(stem).to_lowercase().as_bytes()))
}

/// What an element shows or leads to that is not words: an image, a page, or a shape in a drawing.
pub(super) fn target_of<'a>(
    name: &str,
    attribute: impl Fn(&str) -> Option<&'a str>,
) -> Option<u64> {
    match name {
        "a" => name_of_address(attribute("href").filter(|href| !href.starts_with("javascript:"))?),
        "img" | "iframe" | "video" | "audio" | "source" => {
            name_of_address(real_image_address(attribute)?)
        }
        "path" | "circle" | "ellipse" | "rect" | "line" | "polyline" | "polygon" => {
            let outline =
                ["d", "points", "r", "rx", "width", "x2"].into_iter().find_map(attribute)?;
            Some(xxh3_64(letters_of(outline).as_bytes()))
        }
        _ => None,
    }
}

/// Most of a page's phrases, without parsing it: those that no tag interrupts.
pub(crate) fn glance_at_phrases(html: &str) -> Vec<u64> {
    let mut reader = PhraseReader::default();
    let mut done = 0;
    for (start, tag) in tags(html, TagSyntax::Html) {
        if let Some(text) = html.get(done..start) {
            reader.text(text);
            reader.end_block();
            done = start + tag.source.len();
        }
    }
    reader.text(&html[done..]);
    reader.end_block();
    reader.phrases
}
