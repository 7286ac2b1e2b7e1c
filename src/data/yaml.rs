//! YAML from the parser's events, so that no scalar is reinterpreted and no alias runs away.
//!
//! The parser is a port of libyaml, which the generators' parsers descend from. It takes what they
//! take beyond the spec, such as a `[` list that closes at the margin.

use std::collections::HashMap;

use libyaml_safer::{Encoding, EventData, Parser, ScalarStyle};

use super::yaml_text::{mask, respelled, unmask};
use super::{Kind, Value, lines, syntax_error, too_deep};
use crate::diagnostic::Diagnostic;
use crate::limits;

/// Each respelling takes another pass over the text.
const MOST_RESPELLINGS: usize = 64;

/// Also takes the slips that can mean only one thing. `limit` bounds the size after aliases expand.
pub(crate) fn parse(text: &str, limit: usize) -> Result<Value, Diagnostic> {
    match parse_exactly(text, limit) {
        Err(fault) if is_syntax_error(&fault) => {
            let read = lines::read(text, limit)?;
            read.unsure_line.map_or(Ok(read.values), |line| Err(at_or_after(fault, line)))
        }
        parsed => parsed,
    }
}

/// The parser stops at the first slip, which may be one that can be taken.
fn at_or_after(fault: Diagnostic, line: u32) -> Diagnostic {
    if fault.line() >= Some(line) {
        return fault;
    }
    syntax_error("YAML", "cannot tell what this line means", line, HELP)
}

pub(super) fn parse_exactly(text: &str, limit: usize) -> Result<Value, Diagnostic> {
    YamlLoader::new(limit).load(text, 1)
}

pub(super) fn is_syntax_error(fault: &Diagnostic) -> bool {
    fault.code() == "bad-syntax"
}

/// What an alias stands for, and how much it adds to the size and the depth.
struct Anchored {
    value: Value,
    size: usize,
    height: usize,
}

/// Reads a text, or its pieces one after the other, which then share their anchors and the limit.
pub(super) struct YamlLoader {
    anchors: HashMap<String, Anchored>,
    /// One for each value so far, and one for each byte of a scalar.
    size: usize,
    /// The greatest depth reached inside the value that is being read.
    deepest: usize,
    limit: usize,
    respellings: usize,
}

impl YamlLoader {
    pub fn new(limit: usize) -> Self {
        Self { anchors: HashMap::new(), size: 0, deepest: 0, limit, respellings: 0 }
    }

    /// The first document of a text that starts on this line.
    pub fn load(&mut self, text: &str, first_line: u32) -> Result<Value, Diagnostic> {
        let size_before = self.size;
        let (mut masked, is_masked) = mask(text);
        let last_line = first_line + text.trim_end().matches('\n').count() as u32;
        loop {
            let mut parser = Parser::new();
            parser.set_input(masked.as_bytes());
            parser.set_encoding(Encoding::Utf8);
            let mut events = Events { parser, is_masked, first_line, last_line, error: None };
            let fault = match self.document(&mut events) {
                Ok(value) => return Ok(value),
                Err(fault) => fault,
            };
            self.size = size_before;
            let error = events.error.filter(|_| self.respellings < MOST_RESPELLINGS);
            masked = error.and_then(|error| respelled(&masked, &error)).ok_or(fault)?;
            self.respellings += 1;
        }
    }

    fn document(&mut self, events: &mut Events<'_>) -> Result<Value, Diagnostic> {
        loop {
            match events.next()? {
                (EventData::StreamStart { .. } | EventData::DocumentStart { .. }, _) => {}
                (EventData::StreamEnd | EventData::DocumentEnd { .. }, _) => {
                    return Ok(Value::default());
                }
                (event, line) => {
                    let value = self.value(events, event, line, 0)?;
                    // Stray text after the value is only noticed on the way to the next document.
                    if let (EventData::DocumentEnd { implicit: true }, _) = events.next()? {
                        events.next()?;
                    }
                    return Ok(value);
                }
            }
        }
    }

    fn value(
        &mut self,
        events: &mut Events<'_>,
        event: EventData,
        line: u32,
        depth: usize,
    ) -> Result<Value, Diagnostic> {
        let size_before = self.size;
        let deepest_before = std::mem::replace(&mut self.deepest, depth);
        self.grow(1, depth, line)?;
        let (kind, anchor, tag) = match event {
            EventData::Scalar { value, style, anchor, tag, .. } => {
                self.grow(value.len(), depth, line)?;
                let text = if events.is_masked { unmask(&value) } else { value };
                let kind =
                    if style == ScalarStyle::Plain { bare(&text) } else { Kind::Quoted(text) };
                (kind, anchor, tag)
            }
            EventData::SequenceStart { anchor, tag, .. } => {
                (Kind::List(self.sequence(events, depth + 1)?), anchor, tag)
            }
            EventData::MappingStart { anchor, tag, .. } => {
                (self.mapping(events, depth + 1)?, anchor, tag)
            }
            EventData::Alias { anchor } => (self.alias(&anchor, depth, line)?, None, None),
            _ => (Kind::Null, None, None),
        };
        let value = Value::new(line, tagged(kind, tag.as_deref()));
        if let Some(anchor) = anchor {
            let size = self.size - size_before;
            let height = self.deepest - depth;
            // The copy counts too, or anchors inside anchors would multiply unseen.
            if height > 1 {
                self.grow(size, depth, line)?;
            }
            self.anchors.insert(anchor, Anchored { value: value.clone(), size, height });
        }
        self.deepest = self.deepest.max(deepest_before);
        Ok(value)
    }

    fn mapping(&mut self, events: &mut Events<'_>, depth: usize) -> Result<Kind, Diagnostic> {
        let mut keys_and_values = self.sequence(events, depth)?.into_iter();
        let mut entries = Vec::new();
        while let Some(key) = keys_and_values.next()
            && let Some(value) = keys_and_values.next()
        {
            let name = key.scalar().unwrap_or_default().to_owned();
            entries.push((name, Value::new(key.line, value.kind)));
        }
        Ok(Kind::Map(entries))
    }

    /// The limits are checked before the copy is made.
    fn alias(&mut self, anchor: &str, depth: usize, line: u32) -> Result<Kind, Diagnostic> {
        let Some(&Anchored { size, height, .. }) = self.anchors.get(anchor) else {
            return Err(syntax_error("YAML", "this alias has no anchor", line, HELP));
        };
        self.grow(size, depth + height, line)?;
        Ok(self.anchors[anchor].value.kind.clone())
    }

    /// The values up to the end of a sequence or mapping.
    fn sequence(
        &mut self,
        events: &mut Events<'_>,
        depth: usize,
    ) -> Result<Vec<Value>, Diagnostic> {
        let mut items = Vec::new();
        loop {
            match events.next()? {
                (EventData::SequenceEnd | EventData::MappingEnd | EventData::StreamEnd, _) => {
                    return Ok(items);
                }
                (event, line) => items.push(self.value(events, event, line, depth)?),
            }
        }
    }

    fn grow(&mut self, size: usize, depth: usize, line: u32) -> Result<(), Diagnostic> {
        self.size += size;
        self.deepest = self.deepest.max(depth);
        if depth > limits::NESTING {
            return Err(too_deep(line));
        }
        if self.size > self.limit {
            let message = format!(
                "YAML aliases expand beyond the limit of {}",
                limits::mebibytes(self.limit)
            );
            return Err(Diagnostic::error("limit-exceeded", message)
                .at_line(line)
                .with_help("use fewer aliases"));
        }
        Ok(())
    }
}

const HELP: &str = "write `key: value`, close every quote and bracket, \
    and quote text that starts with punctuation";

/// The parser's events, each with its line.
struct Events<'a> {
    parser: Parser<&'a [u8]>,
    is_masked: bool,
    first_line: u32,
    last_line: u32,
    /// What the parser has stopped at.
    error: Option<libyaml_safer::Error>,
}

impl Events<'_> {
    fn next(&mut self) -> Result<(EventData, u32), Diagnostic> {
        let error = match self.parser.parse() {
            Ok(event) => return Ok((event.data, self.line(event.start_mark.line))),
            Err(error) => error,
        };
        // What is never closed, or never gets its colon, is at fault where it starts.
        let starts_there = error.context().is_some_and(|context| {
            ["quoted scalar", "simple key", "flow sequence", "flow mapping"]
                .iter()
                .any(|part| context.ends_with(part))
        });
        let mark = if starts_there { error.context_mark() } else { error.problem_mark() };
        let line = self.line(mark.map_or(0, |mark| mark.line));
        Err(syntax_error("YAML", self.error.insert(error).problem(), line, HELP))
    }

    fn line(&self, from_zero: u64) -> u32 {
        (u64::from(self.first_line) + from_zero).min(self.last_line.into()) as u32
    }
}

pub(super) fn bare(text: &str) -> Kind {
    if matches!(text, "" | "~" | "null" | "Null" | "NULL") {
        Kind::Null
    } else {
        Kind::Bare(text.to_owned())
    }
}

/// MkDocs' `!ENV [NAME, default]` gives its default: the environment must not change the feed.
/// Other tags are ignored.
fn tagged(kind: Kind, tag: Option<&str>) -> Kind {
    match (tag, kind) {
        (Some("!ENV"), Kind::List(mut items)) if items.len() > 1 => {
            items.pop().unwrap_or_default().kind
        }
        (Some("!ENV"), _) => Kind::Null,
        (_, kind) => kind,
    }
}
