//! Passages of a post that its site does not show: locked ones, and a vault's remarks.
//!
//! They are cut before anything else reads the text. Their line ends stay, and so do the numbers of
//! the lines below.

use std::collections::HashSet;
use std::ops::Range;

use crate::markup::code::Code;
use crate::markup::rewrite::has;

/// A tag with one of these in its name locks what it encloses.
const LOCKING_WORDS: [&str; 4] = ["password", "protect", "secret", "private"];
/// What these enclose is an example.
const CODE_TAGS: [&str; 4] = ["highlight", "codeblock", "code", "raw"];
/// How often a text's code is looked for anew, which keeps the time linear.
const MOST_FRESH_LOOKS: usize = 20;
/// How far a tag's arguments can reach, which keeps the time linear.
const LONGEST_TAG: usize = 1000;
/// How many words in a row show that a text holds a passage.
const TELLING_WORDS: usize = 4;

/// The ways of writing a tag that encloses text.
struct TagSyntax {
    opener: &'static str,
    closer: &'static str,
    /// What precedes the name in the tag that ends the passage.
    end_mark: &'static str,
    /// Hugo expands shortcodes even there.
    works_in_code: bool,
}

const SYNTAXES: [TagSyntax; 4] = [
    TagSyntax { opener: "{{<", closer: ">}}", end_mark: "/", works_in_code: true },
    TagSyntax { opener: "{{%", closer: "%}}", end_mark: "/", works_in_code: true },
    TagSyntax { opener: "{%", closer: "%}", end_mark: "end", works_in_code: false },
    TagSyntax { opener: "<", closer: ">", end_mark: "/", works_in_code: false },
];

struct Tag<'a> {
    name: &'a str,
    arguments: &'a str,
    is_end: bool,
    range: Range<usize>,
}

impl TagSyntax {
    fn tags<'a>(&self, text: &'a str) -> Vec<Tag<'a>> {
        let starts = memchr::memmem::find_iter(text.as_bytes(), self.opener);
        starts.filter_map(|start| self.tag_at(text, start)).collect()
    }

    fn tag_at<'a>(&self, text: &'a str, start: usize) -> Option<Tag<'a>> {
        // `{{<` and `{{%` hold the other two openers.
        if text[..start].ends_with('{') {
            return None;
        }
        let inner_start = start + self.opener.len();
        let reach = &text[inner_start..text.floor_char_boundary(inner_start + LONGEST_TAG)];
        let inner = &reach[..memchr::memmem::find(reach.as_bytes(), self.closer.as_bytes())?];
        let words = inner.trim_start_matches('-').trim_start();
        let after_mark = words.strip_prefix(self.end_mark).map(str::trim_start);
        let words = after_mark.unwrap_or(words);
        let is_in_name = |c: char| c.is_ascii_alphanumeric() || "-_/.".contains(c);
        let (name, arguments) =
            words.split_at(words.find(|c| !is_in_name(c)).unwrap_or(words.len()));
        // In `<A/>` the slash is no part of the name.
        let (name, arguments) = match name.strip_suffix('/') {
            Some(bare) => words.split_at(bare.len()),
            None => (name, arguments),
        };
        let range = start..inner_start + inner.len() + self.closer.len();
        Some(Tag { name, arguments, is_end: after_mark.is_some(), range })
    }

    fn locked_passages(&self, text: &str, has_components: bool) -> Vec<Range<usize>> {
        let mut tags = self.tags(text);
        if !self.works_in_code {
            // Where there are components, what is indented is no code.
            let is_html = self.opener == "<";
            let code =
                if is_html && !has_components { Code::all(text) } else { Code::fenced(text) };
            let examples = examples(text);
            tags.retain(|tag| {
                let at = tag.range.start;
                let next = examples.partition_point(|example| example.end <= at);
                !code.holds(at) && examples.get(next).is_none_or(|example| at <= example.start)
            });
        }
        let ended: HashSet<_> = tags.iter().filter(|tag| tag.is_end).map(|tag| tag.name).collect();
        let mut passages = Vec::new();
        let mut rest = tags.iter();
        while let Some(tag) = rest.find(|tag| self.locks(tag, has_components)) {
            let stands_alone = tag.arguments.trim_end().ends_with('/');
            // With a password and no end, the author has forgotten the end.
            let lacks_end = tag.encrypts() && tag.arguments.contains(char::is_alphanumeric);
            if !stands_alone && (tag.is_zolas() || ended.contains(tag.name) || lacks_end) {
                let end = end_of(tag, &mut rest).unwrap_or(text.len());
                passages.push(tag.range.start..end);
            } else if tag.encrypts() || tag.has_password() {
                passages.push(tag.range.clone());
            }
        }
        passages
    }

    fn locks(&self, tag: &Tag<'_>, has_components: bool) -> bool {
        if tag.is_end || tag.name.is_empty() {
            return false;
        }
        let is_component = has_components && tag.name.starts_with(char::is_uppercase);
        if self.opener == "<" && !is_component {
            return tag.encrypts();
        }
        let name = tag.name.to_ascii_lowercase();
        tag.encrypts() || tag.has_password() || LOCKING_WORDS.iter().any(|word| name.contains(word))
    }
}

impl Tag<'_> {
    fn is_zolas(&self) -> bool {
        self.arguments.trim_start().starts_with('(')
    }

    /// As `hugo-encryptor` does, and `letsencrypt` does not.
    fn encrypts(&self) -> bool {
        let starts_so =
            |word: &str| word.get(..7).is_some_and(|start| start.eq_ignore_ascii_case("encrypt"));
        self.name.contains("Encrypt") || self.name.split(['-', '_', '/', '.']).any(starts_so)
    }

    /// Whether an argument has that name. A caption may have the word.
    fn has_password(&self) -> bool {
        let outside_quotes =
            self.arguments.split(['"', '\'']).step_by(2).map(str::to_ascii_lowercase);
        outside_quotes.into_iter().any(|part| {
            let mut afters = part.split("password").skip(1);
            afters.any(|after| after.trim_start().starts_with(['=', ':']))
        })
    }
}

/// What stands between the tags that mark code, in order.
fn examples(text: &str) -> Vec<Range<usize>> {
    let mut tags = Vec::new();
    for syntax in SYNTAXES.iter().filter(|syntax| syntax.opener != "<") {
        tags.extend(syntax.tags(text).into_iter().filter(|tag| CODE_TAGS.contains(&tag.name)));
    }
    tags.sort_by_key(|tag| tag.range.start);
    let is_pair =
        |pair: &&[Tag<'_>]| !pair[0].is_end && pair[1].is_end && pair[0].name == pair[1].name;
    tags.windows(2).filter(is_pair).map(|pair| pair[0].range.start..pair[1].range.end).collect()
}

/// Where the tag that ends this one ends. Zola's `{% end %}` has no name.
fn end_of<'a>(start: &Tag<'_>, later: impl Iterator<Item = &'a Tag<'a>>) -> Option<usize> {
    let is_zolas = start.is_zolas();
    let mut depth = 1;
    for tag in later {
        if tag.is_end && (tag.name == start.name || (is_zolas && tag.name.is_empty())) {
            depth -= 1;
        } else if tag.name == start.name || (is_zolas && tag.is_zolas()) {
            depth += 1;
        }
        if depth == 0 {
            return Some(tag.range.end);
        }
    }
    None
}

/// Cuts what encrypting shortcodes enclose, with their tags, and returns it. With
/// `has_components`, a tag such as `<Secret>` is one too.
pub(crate) fn cut_locked(text: &mut String, has_components: bool) -> Vec<String> {
    let mut cut_out = Vec::new();
    for syntax in &SYNTAXES {
        if may_lock(text, syntax, has_components) {
            let passages = syntax.locked_passages(text, has_components);
            cut_out.extend(cut(text, &passages));
        }
    }
    cut_out
}

/// Finding a text's code takes parsing it, which most posts are spared.
fn may_lock(text: &str, syntax: &TagSyntax, has_components: bool) -> bool {
    if syntax.opener == "<" && !has_components && !has(text, "ncrypt") {
        return false;
    }
    let mut starts = memchr::memmem::find_iter(text.as_bytes(), syntax.opener);
    starts.any(|start| {
        syntax.tag_at(text, start).is_some_and(|tag| syntax.locks(&tag, has_components))
    })
}

/// Cuts Obsidian's `%%remarks%%`. One that is never closed hides the rest of the note.
pub(crate) fn cut_remarks(text: &mut String) {
    let mut remarks: Vec<Range<usize>> = Vec::new();
    let mut code = Code::all(text);
    let mut code_start = 0;
    let mut fresh_looks = 0;
    let mut marks = memchr::memmem::find_iter(text.as_bytes(), "%%");
    while let Some(start) =
        marks.find(|&at| fresh_looks > MOST_FRESH_LOOKS || !code.holds(at - code_start))
    {
        let end = marks.next().map_or(text.len(), |end| end + "%%".len());
        // A fence that opens inside a remark does not make code of what follows it.
        if end < text.len() && code.holds(end - code_start) {
            (code, code_start) = (Code::all(&text[end..]), end);
            fresh_looks += 1;
        }
        remarks.push(start..end);
    }
    cut(text, &remarks);
}

fn cut(text: &mut String, passages: &[Range<usize>]) -> Vec<String> {
    let mut kept = String::with_capacity(text.len());
    let mut cut_out = Vec::new();
    let mut from = 0;
    for passage in passages {
        // A tag may start among the arguments of the one before it.
        let start = passage.start.max(from);
        let end = passage.end.max(start);
        kept.push_str(&text[from..start]);
        kept.extend(text[start..end].matches('\n'));
        cut_out.push(text[start..end].to_owned());
        from = end;
    }
    kept.push_str(&text[from..]);
    *text = kept;
    cut_out
}

/// Whether `shown` has words of the passages that the post's `open` text does not account for.
pub(crate) fn gives_away(shown: &str, passages: &[String], open: &str) -> bool {
    let (shown, open) = (words(shown), words(open));
    let mut lines: Vec<_> = passages.iter().flat_map(|text| text.lines()).map(words).collect();
    lines.retain(|line| !line.is_empty());
    (1..=TELLING_WORDS).any(|length| {
        let harmless: HashSet<_> = open.windows(length).collect();
        let on_page: HashSet<_> = shown.windows(length).collect();
        let telling = lines.iter().filter(|line| line.len().min(TELLING_WORDS) == length);
        let mut runs = telling.flat_map(|line| line.windows(length));
        runs.any(|run| on_page.contains(run) && !harmless.contains(run))
    })
}

fn words(text: &str) -> Vec<&str> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect()
}
