//! The headers of AsciiDoc, Org and reStructuredText. Any front matter above one comes first.

use super::{FrontMatter, key_and_value};
use crate::data::date::find_embedded;
use crate::data::{Kind, Value};
use crate::diagnostic::line_at;

/// Reads a header line by line, from where the front matter ends.
struct Header<'a, 'b> {
    /// What has not been read yet.
    rest: &'a str,
    front: &'b mut FrontMatter<'a>,
    /// The number of the first line of `rest`.
    line: u32,
}

impl<'a, 'b> Header<'a, 'b> {
    fn new(text: &'a str, front: &'b mut FrontMatter<'a>) -> Self {
        let start = text.len() - front.body.len();
        Self { rest: &text[start..], line: line_at(text, start), front }
    }

    fn peek(&self, ahead: usize) -> Option<&'a str> {
        self.rest.lines().nth(ahead).map(str::trim_end)
    }

    fn advance(&mut self) {
        self.rest = self.rest.split_once('\n').map_or("", |(_, rest)| rest);
        self.front.body = self.rest.into();
        self.line += 1;
    }

    fn skip_while(&mut self, is_skipped: impl Fn(&str) -> bool) {
        while self.peek(0).is_some_and(&is_skipped) {
            self.advance();
        }
    }

    fn add(&mut self, key: &str, text: &str) {
        // A header has few keys, and each is compared with those before it.
        const MOST_KEYS: usize = 256;
        let values = &mut self.front.values;
        if values.get(key).is_none() && values.entries().len() < MOST_KEYS {
            values.set(key, Value::new(self.line, Kind::Quoted(text.trim().to_owned())));
        }
    }
}

/// `= Title`, then perhaps a line of authors and one of the revision, then `:name: value` lines.
pub(crate) fn add_asciidoc<'a>(text: &'a str, front: &mut FrontMatter<'a>) {
    let mut header = Header::new(text, front);
    header.skip_while(|line| line.is_empty() || line.starts_with("//"));
    let mut has_title = false;
    let mut has_author_line = false;
    while let Some(line) = header.peek(0).filter(|line| !line.is_empty()) {
        if let Some((name, value)) = line.strip_prefix(':').and_then(key_and_value) {
            let name = name.trim_start_matches("page-").trim_start_matches("jbake-");
            let key = match name {
                "revdate" => "date",
                "keywords" => "tags",
                other => other,
            };
            header.add(key, value.trim_matches(['[', ']']));
        } else if let Some(title) = line.strip_prefix("= ") {
            header.add("title", title);
            has_title = true;
        } else if !has_title {
            break;
        } else if let Some(date) = find_embedded(line).filter(|_| !line.starts_with("//")) {
            header.add("date", &line[date.start..date.end]);
        } else if !has_author_line && !line.starts_with("//") {
            header.add("author", line);
            has_author_line = true;
        }
        header.advance();
    }
}

/// `#+TITLE: …` lines. A date may be a timestamp such as `<2024-06-05 Wed 09:30>`.
pub(crate) fn add_org<'a>(text: &'a str, front: &mut FrontMatter<'a>) {
    let mut header = Header::new(text, front);
    loop {
        header
            .skip_while(|line| line.is_empty() || line.starts_with("# ") || line.starts_with(':'));
        let keyword = header.peek(0).and_then(|line| line.strip_prefix("#+")?.split_once(':'));
        let Some((name, value)) = keyword else { return };
        let name = name.to_ascii_lowercase();
        match name.trim_start_matches("hugo_").trim_end_matches("[]") {
            key @ ("date" | "lastmod" | "updated") => header.add(key, &org_date(value)),
            "filetags" | "tags" | "keywords" => header.add("tags", &org_list(value)),
            "categories" => header.add("categories", &org_list(value)),
            "draft" => header.add("draft", if value.trim() == "t" { "true" } else { value }),
            key => header.add(key, value),
        }
        header.advance();
    }
}

/// Without its brackets and its weekday, which may be in any language.
fn org_date(stamp: &str) -> String {
    let stamp = stamp.trim();
    if !stamp.starts_with(['<', '[']) {
        return stamp.to_owned();
    }
    let parts = stamp.trim_matches(['<', '>', '[', ']']).split_whitespace();
    let numbers = parts.filter(|part| part.starts_with(|c: char| c.is_ascii_digit()));
    numbers.collect::<Vec<_>>().join(" ")
}

/// `:a:b:` and `a b` as `a, b`.
fn org_list(value: &str) -> String {
    if value.contains(',') {
        return value.to_owned();
    }
    let terms = value.split([':', ' ']).filter(|term| !term.is_empty());
    terms.collect::<Vec<_>>().join(",") + ","
}

/// An underlined title and a list of `:name: value` fields, in either order. Nikola and ABlog have
/// `.. name: value` and `.. post:: DATE` instead.
pub(crate) fn add_restructured_text<'a>(text: &'a str, front: &mut FrontMatter<'a>) {
    let mut header = Header::new(text, front);
    let mut has_title = false;
    loop {
        header.skip_while(|line| line.is_empty() || (!has_title && is_adornment(line)));
        let Some(line) = header.peek(0) else { return };
        let field = line.trim_start().strip_prefix(':').or(line.strip_prefix(".. "));
        match field.and_then(key_and_value) {
            Some(("post", date)) => header.add("date", date.trim_start_matches(':')),
            // Any other directive starts the body.
            Some((_, value)) if value.starts_with(':') => return,
            Some((name, value)) if !value.starts_with('`') => header.add(name, value),
            _ if !has_title && header.peek(1).is_some_and(is_adornment) => {
                header.add("title", line);
                header.advance();
                has_title = true;
            }
            _ => return,
        }
        header.advance();
    }
}

/// A line such as `=====`.
fn is_adornment(line: &str) -> bool {
    let first = line.chars().next().filter(char::is_ascii_punctuation);
    line.len() >= 2 && line != ".." && first.is_some_and(|first| line.chars().all(|c| c == first))
}
