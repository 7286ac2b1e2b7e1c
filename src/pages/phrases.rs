//! Text as hashes of its runs of four words. A source and its page have the same ones, whatever
//! the generator does to markup, quotes and white space.

use xxhash_rust::xxh3::xxh3_64;

use crate::data::words::WordSplitter;
use crate::markup::html::tag::{TagSyntax, tags};

pub(super) const PHRASE_WORDS: usize = 4;

/// Takes text in pieces. A word may go on from one piece to the next, but no phrase outlasts its
/// block. A block of fewer than four words is one phrase.
#[derive(Default)]
pub(super) struct PhraseReader {
    pub phrases: Vec<u64>,
    /// How many words there have been in all.
    pub words: usize,
    splitter: WordSplitter,
    /// The hashes of the block's last words, the latest first.
    recent: [u64; PHRASE_WORDS],
    words_in_block: usize,
}

impl PhraseReader {
    pub fn text(&mut self, text: &str) {
        let mut splitter = std::mem::take(&mut self.splitter);
        splitter.feed(text, &mut |word| self.add_word(word));
        self.splitter = splitter;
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
        let [first, second, third, _] = self.recent;
        self.recent = [xxh3_64(word.as_bytes()), first, second, third];
        self.words += 1;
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
        self.recent = [0; PHRASE_WORDS];
        self.words_in_block = 0;
    }

    /// An image counts as a phrase. Bundlers keep the start of its name, up to the first dot.
    pub fn image(&mut self, address: &str) {
        let path = address.split(['?', '#']).next().unwrap_or_default();
        let name = path.rsplit('/').next().unwrap_or_default();
        let stem = name.split('.').next().unwrap_or_default();
        if !stem.is_empty() && !address.starts_with("data:") {
            let stem = crate::atom::decode_path(stem).to_lowercase();
            self.phrases.push(!xxh3_64(stem.as_bytes()));
        }
    }

    fn add_phrase(&mut self) {
        let hash = self.recent.iter().fold(0, |hash: u64, word| hash.rotate_left(13) ^ word);
        self.phrases.push(hash);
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
