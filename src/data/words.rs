//! The words of a text, for comparing it with another that is spelled or marked up differently.
//!
//! Everything that compares words splits them here. Only `identity/sketch.rs` has a splitter of its
//! own, since locks hold its results.

use std::ops::Range;

use unicode_normalization::char::is_combining_mark;

/// Takes a text in pieces, and gives its words in lower case. A word may go on from one piece to
/// the next.
#[derive(Default)]
pub(crate) struct WordSplitter {
    word: String,
}

impl WordSplitter {
    /// Calls `found` with each word that ends in this piece.
    pub fn feed(&mut self, piece: &str, found: &mut impl FnMut(&str)) {
        let mut rest = piece;
        loop {
            // Most words are ASCII in lower case, and are given without being copied.
            let is_plain = |byte: &u8| byte.is_ascii_lowercase() || byte.is_ascii_digit();
            let (plain, after) = rest.split_at(rest.bytes().take_while(is_plain).count());
            let mut chars = after.chars();
            let next = chars.next();
            rest = chars.as_str();
            let ends_word = next.is_some_and(|c| c.is_ascii() && !c.is_ascii_uppercase());
            if ends_word && self.word.is_empty() {
                if !plain.is_empty() {
                    found(plain);
                }
                continue;
            }
            self.word.push_str(plain);
            match next {
                Some(c) => self.add_character(c, found),
                None => return,
            }
        }
    }

    fn add_character(&mut self, c: char, found: &mut impl FnMut(&str)) {
        if c.is_ascii_alphanumeric() {
            self.word.push(c.to_ascii_lowercase());
        } else if c.is_ascii() {
            self.end_word(found);
        } else if is_word_by_itself(c) {
            self.end_word(found);
            self.word.push(c);
            self.end_word(found);
        } else if c.is_alphanumeric() {
            self.word.extend(c.to_lowercase());
        } else if !is_combining_mark(c) && !is_invisible(c) {
            self.end_word(found);
        }
    }

    pub fn is_in_word(&self) -> bool {
        !self.word.is_empty()
    }

    /// Calls `found` with the word that has been begun, if there is one.
    pub fn end_word(&mut self, found: &mut impl FnMut(&str)) {
        if !self.word.is_empty() {
            found(&self.word);
            self.word.clear();
        }
    }
}

/// Calls `found` with each word of a whole text.
pub(crate) fn for_each_word(text: &str, mut found: impl FnMut(&str)) {
    let mut splitter = WordSplitter::default();
    splitter.feed(text, &mut found);
    splitter.end_word(&mut found);
}

/// Like [`for_each_word`], with the range that each word has in the text. It is slower.
pub(crate) fn for_each_word_with_range(text: &str, mut found: impl FnMut(&str, Range<usize>)) {
    let mut splitter = WordSplitter::default();
    let mut start = 0;
    for (at, c) in text.char_indices() {
        let end = at + c.len_utf8();
        if !splitter.is_in_word() {
            start = at;
        }
        splitter.add_character(c, &mut |word| {
            // One character may end a word, and be the next one by itself.
            let range = if start < at { start..at } else { at..end };
            found(word, range);
            start = at;
        });
    }
    splitter.end_word(&mut |word| found(word, start..text.len()));
}

/// A text's words, with a space between each two.
pub(crate) fn words_of(text: &str) -> String {
    let mut spaced = String::new();
    for_each_word(text, |word| spaced.extend([word, " "]));
    spaced.pop();
    spaced
}

/// A text's words with nothing between them, so that it does not matter where they were split.
pub(crate) fn letters_of(text: &str) -> String {
    let mut letters = String::new();
    for_each_word(text, |word| letters.push_str(word));
    letters
}

/// The scripts of East and South-East Asia have no spaces between words.
fn is_word_by_itself(c: char) -> bool {
    let is_south_east_asian = matches!(c, '\u{e00}'..='\u{109f}' | '\u{1780}'..='\u{17ff}');
    let is_east_asian =
        matches!(c, '\u{2e80}'..='\u{d7af}' | '\u{f900}'..='\u{faff}' | '\u{20000}'..);
    (is_south_east_asian || is_east_asian) && c.is_alphanumeric()
}

/// Soft hyphens and their like, which typographers put inside words.
fn is_invisible(c: char) -> bool {
    matches!(c, '\u{ad}' | '\u{200b}'..='\u{200d}' | '\u{2060}')
}
