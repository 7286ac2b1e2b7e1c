//! A template as text, outputs and tags.

use std::ops::Range;

use super::InCode;
use crate::markup::code::Code;
use crate::templates::braces::{DELIMITERS, OUTPUT, TAG, spans};

#[derive(Clone, Copy)]
pub(super) enum LiquidToken<'a> {
    Text(&'a str),
    /// `{{ expression }}`
    Output {
        expression: &'a str,
        source: &'a str,
    },
    /// `{% name arguments %}`
    Tag {
        name: &'a str,
        arguments: &'a str,
        source: &'a str,
    },
}

impl<'a> LiquidToken<'a> {
    /// The output or tag as it is written. Empty for text.
    pub fn source(self) -> &'a str {
        match self {
            Self::Text(_) => "",
            Self::Output { source, .. } | Self::Tag { source, .. } => source,
        }
    }
}

/// `raw` and `comment` blocks are dealt with here. A tag that is never closed is text.
pub(super) fn tokens(text: &str, in_code: InCode) -> Vec<LiquidToken<'_>> {
    let code = if in_code == InCode::NothingAtAll { Code::all(text) } else { Code::fenced(text) };
    let mut lexer = LiquidLexer {
        text,
        in_code,
        code,
        tokens: Vec::new(),
        done: 0,
        trims_next_text: false,
        literal_block: None,
    };
    for (kind, span) in spans(text) {
        if span.start >= lexer.done {
            lexer.read_span(kind, span);
        }
    }
    let last_text = lexer.text_before(text.len());
    lexer.tokens.push(LiquidToken::Text(last_text));
    lexer.tokens
}

struct LiquidLexer<'a> {
    text: &'a str,
    in_code: InCode,
    code: Code<'a>,
    tokens: Vec<LiquidToken<'a>>,
    /// How much of the text has been read.
    done: usize,
    /// Whether the last closer had a hyphen, as in `-%}`.
    trims_next_text: bool,
    /// The name of the `raw`, `verbatim` or `comment` block that is open.
    literal_block: Option<&'a str>,
}

impl<'a> LiquidLexer<'a> {
    fn read_span(&mut self, kind: usize, span: Range<usize>) {
        let (open, close) = DELIMITERS[kind];
        let start = self.real_start(&span, open);
        let end = span.end + close.len();
        let Some(inside) = self.text.get(start + open.len()..span.end) else { return };
        let words = inside.trim_matches('-').trim();
        if !self.is_evaluated(kind, words, start) {
            return;
        }
        if self.literal_block != Some("comment") {
            let before = self.text_before(start);
            let before = if inside.starts_with('-') { before.trim_end() } else { before };
            self.tokens.push(LiquidToken::Text(before));
        }
        self.done = end;
        self.trims_next_text = inside.ends_with('-');

        let source = &self.text[start..end];
        if self.literal_block.is_some() {
            self.literal_block = None;
        } else if kind == OUTPUT {
            self.tokens.push(LiquidToken::Output { expression: words, source });
        } else {
            self.read_tag(words, source);
        }
    }

    /// An opener that is only text must not hide a real one after it. One in quotes is no opener.
    fn real_start(&self, span: &Range<usize>, open: &str) -> usize {
        let last = span.start + self.text[span.clone()].rfind(open).unwrap_or(0);
        let is_quoted = self.literal_block.is_none() && self.text[..last].ends_with(['"', '\'']);
        if is_quoted { span.start } else { last }
    }

    /// False where a span is only text.
    fn is_evaluated(&self, kind: usize, words: &str, start: usize) -> bool {
        if let Some(name) = self.literal_block {
            return kind == TAG && words.strip_prefix("end") == Some(name);
        }
        match self.in_code {
            InCode::Everything => true,
            InCode::Raw if kind == TAG && words == "raw" => true,
            _ => !self.code.holds(start),
        }
    }

    fn text_before(&self, end: usize) -> &'a str {
        let text = &self.text[self.done..end];
        if self.trims_next_text { text.trim_start() } else { text }
    }

    fn read_tag(&mut self, words: &'a str, source: &'a str) {
        if matches!(words, "raw" | "comment" | "verbatim") {
            self.literal_block = Some(words);
        } else if let Some(lines) = words.strip_prefix("liquid")
            && lines.starts_with(char::is_whitespace)
        {
            // `{% liquid … %}` has a tag on each line.
            for line in lines.lines().map(str::trim).filter(|line| !line.is_empty()) {
                self.push_tag(line, source);
            }
        } else {
            self.push_tag(words, source);
        }
    }

    fn push_tag(&mut self, words: &'a str, source: &'a str) {
        let is_comment = words.starts_with('#');
        if !is_comment {
            let (name, arguments) = words.split_once(char::is_whitespace).unwrap_or((words, ""));
            self.tokens.push(LiquidToken::Tag { name, arguments: arguments.trim(), source });
        }
    }
}
