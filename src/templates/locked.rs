//! Passages of a post that its site shows only to those who have a password.
//!
//! They are cut before anything else reads the text. A tag locks only if the site's generator takes
//! it for a tag, since prose has `HashMap<EncryptionKey, Session>` too.

use std::collections::HashSet;
use std::ops::Range;

use crate::diagnostic::line_at;
use crate::markup::code::Code;
use crate::markup::edits::cut_keeping_lines;
use crate::markup::html::tag::{self, TagSyntax};
use crate::markup::pairs::{Mark, partners};
use crate::markup::rewrite::has;

/// A tag with one of these in its name locks what it encloses.
const LOCKING_WORDS: [&str; 4] = ["password", "protect", "secret", "private"];
/// A tag with one of these words in its name locks even if it has no end and no password.
/// `encryption-diagram` does not.
const ENCRYPTING_WORDS: [&str; 4] = ["encrypt", "encrypted", "encrypter", "encryptor"];
/// What these enclose is an example.
const CODE_TAGS: [&str; 4] = ["highlight", "codeblock", "code", "raw"];
/// How far a template tag's arguments can reach, which keeps the time linear.
const LONGEST_TAG: usize = 1000;

/// The template tags that a generator expands in a post.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum TemplateTags {
    /// `{% name %}`, as in Liquid, Nunjucks, Tera and Jinja.
    #[default]
    Statements,
    /// `{{< name >}}` and `{{% name %}}`, which Hugo expands even in code.
    Shortcodes,
    /// The generator is not known, so either kind may be a tag outside code.
    Unknown,
}

/// What was cut from a text.
#[derive(Default)]
pub(crate) struct LockedPassages {
    /// What each pair of tags encloses. A tag that locks its own arguments is given whole.
    pub texts: Vec<String>,
    /// The line of a tag that is never closed, and so has locked all that follows it.
    pub unclosed_line: Option<u32>,
}

/// One way of writing a template tag.
struct Delimiters {
    opener: &'static str,
    closer: &'static str,
    /// What precedes the name in the tag that ends a passage.
    end_mark: &'static str,
    kind: TemplateTags,
}

const DELIMITERS: [Delimiters; 3] = [
    Delimiters { opener: "{{<", closer: ">}}", end_mark: "/", kind: TemplateTags::Shortcodes },
    Delimiters { opener: "{{%", closer: "%}}", end_mark: "/", kind: TemplateTags::Shortcodes },
    Delimiters { opener: "{%", closer: "%}", end_mark: "end", kind: TemplateTags::Statements },
];

/// A template tag, a component or an element.
struct Tag<'a> {
    name: &'a str,
    arguments: &'a str,
    is_end: bool,
    /// Whether it is an element of HTML, whose name and attributes are not the theme's to define.
    is_element: bool,
    /// Whether it is a tag only if an end tag pairs with it, as `<Encrypted>` in a sentence is.
    may_be_prose: bool,
    range: Range<usize>,
}

/// Cuts what locking tags enclose, with the tags. With `has_components`, a tag such as `<Secret>`
/// is one too.
pub(crate) fn cut(text: &mut String, kind: TemplateTags, has_components: bool) -> LockedPassages {
    let mut locked = LockedPassages::default();
    // One search for a brace spares most posts the search for each kind of tag.
    let mut braces = memchr::memchr_iter(b'{', text.as_bytes());
    let has_tags = braces.any(|at| matches!(text.as_bytes().get(at + 1), Some(b'<' | b'%')));
    for delimiters in DELIMITERS.iter().filter(|_| has_tags) {
        if kind != delimiters.kind && kind != TemplateTags::Unknown {
            continue;
        }
        let code = (kind != TemplateTags::Shortcodes).then(|| Code::fenced(text));
        let passages = locked.find(text, delimiters.tags(text), code);
        cut_keeping_lines(text, &passages);
    }
    if has_components || has(text, "ncrypt") {
        // Where there are components, what is indented is no code.
        let code = if has_components { Code::fenced(text) } else { Code::all(text) };
        let passages = locked.find(text, angle_tags(text, has_components), Some(code));
        cut_keeping_lines(text, &passages);
    }
    locked
}

impl LockedPassages {
    /// The passages that these tags lock. The tags inside `code` are examples.
    fn find(
        &mut self,
        text: &str,
        mut tags: Vec<Tag<'_>>,
        code: Option<Code<'_>>,
    ) -> Vec<Range<usize>> {
        // Finding a text's code takes parsing it, which most posts are spared.
        if !tags.iter().any(Tag::locks) {
            return Vec::new();
        }
        if let Some(code) = code {
            let examples = examples(text);
            tags.retain(|tag| {
                let at = tag.range.start;
                let next = examples.partition_point(|example| example.end <= at);
                !code.holds(at) && examples.get(next).is_none_or(|example| at <= example.start)
            });
        }
        let ended: HashSet<_> = tags.iter().filter(|tag| tag.is_end).map(|tag| tag.name).collect();
        let partners = partners(tags.iter().map(|tag| tag.mark(&ended)));
        let mut passages: Vec<Range<usize>> = Vec::new();
        for (tag, partner) in tags.iter().zip(partners) {
            let is_cut = passages.last().is_some_and(|last| tag.range.end <= last.end);
            if is_cut || !tag.locks() || (partner.is_none() && tag.may_be_prose) {
                continue;
            }
            let (inner, end) = if let Some(end) = partner.map(|end| &tags[end].range) {
                (tag.range.end.min(end.start)..end.start, end.end)
            } else if tag.needs_an_end(&ended) {
                self.unclosed_line = Some(line_at(text, tag.range.start));
                (tag.range.end..text.len(), text.len())
            } else if tag.has_password() || (tag.encrypts() && tag.has_arguments()) {
                (tag.range.clone(), tag.range.end)
            } else {
                continue;
            };
            self.texts.push(text[inner].to_owned());
            passages.push(tag.range.start..end);
        }
        passages
    }
}

impl Delimiters {
    fn tags<'a>(&self, text: &'a str) -> Vec<Tag<'a>> {
        let starts = memchr::memmem::find_iter(text.as_bytes(), self.opener);
        starts.filter_map(|start| self.tag_at(text, start)).collect()
    }

    fn tag_at<'a>(&self, text: &'a str, start: usize) -> Option<Tag<'a>> {
        // `{{%` holds the opener `{%`.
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
        // In `{{< name/>}}` the slash is no part of the name.
        let name = words.split(|c| !is_in_name(c)).next()?.trim_end_matches('/');
        Some(Tag {
            name,
            arguments: &words[name.len()..],
            is_end: after_mark.is_some(),
            is_element: false,
            may_be_prose: false,
            range: start..inner_start + inner.len() + self.closer.len(),
        })
    }
}

/// The tags of elements and components.
fn angle_tags(text: &str, has_components: bool) -> Vec<Tag<'_>> {
    let syntax = if has_components { TagSyntax::Jsx } else { TagSyntax::Html };
    let mut found = Vec::new();
    for (start, tag) in tag::tags(text, syntax) {
        let range = start..start + tag.source.len();
        let (before, after) = (text[..start].trim_end_matches([' ', '\t']), &text[range.end..]);
        let starts_line = before.is_empty() || before.ends_with('\n');
        let ends_line = after.trim_start_matches([' ', '\t']).starts_with('\n');
        // In `Store<Encrypted = Yes>` the sign gives a type's default.
        let has_attribute = tag.attributes().find('=').is_some_and(|sign| sign > 0);
        let name = tag.name_as_written();
        found.push(Tag {
            name,
            arguments: tag.attributes(),
            is_end: tag.is_end(),
            is_element: !(has_components && name.starts_with(char::is_uppercase)),
            may_be_prose: !(has_attribute || tag.closes_itself() || (starts_line && ends_line)),
            range,
        });
    }
    found
}

impl<'a> Tag<'a> {
    fn locks(&self) -> bool {
        let is_named_so = || {
            let name = self.name.to_ascii_lowercase();
            LOCKING_WORDS.iter().any(|word| name.contains(word))
        };
        let has_start = !self.is_end && !self.name.is_empty();
        has_start
            && (self.encrypts() || (!self.is_element && (self.has_password() || is_named_so())))
    }

    /// `ended` has the names of all end tags. Zola's `{% end %}` has an empty one.
    fn mark(&self, ended: &HashSet<&str>) -> Mark<'a> {
        if self.is_end {
            Mark::Close(self.name)
        } else if self.closes_itself() {
            Mark::Other
        } else if self.is_zolas() && !ended.contains(self.name) {
            Mark::Open("")
        } else {
            Mark::Open(self.name)
        }
    }

    /// For a locking tag that nothing pairs with, whether the author has forgotten its end.
    fn needs_an_end(&self, ended: &HashSet<&str>) -> bool {
        let is_encrypting =
            |word: &str| ENCRYPTING_WORDS.iter().any(|known| known.eq_ignore_ascii_case(word));
        !self.closes_itself()
            && (self.is_zolas()
                || ended.contains(self.name)
                || self.words_of_name().any(is_encrypting)
                || (self.encrypts() && self.has_arguments()))
    }

    fn closes_itself(&self) -> bool {
        self.arguments.trim_end().ends_with('/')
    }

    fn is_zolas(&self) -> bool {
        self.arguments.trim_start().starts_with('(')
    }

    fn has_arguments(&self) -> bool {
        self.arguments.contains(char::is_alphanumeric)
    }

    fn words_of_name(&self) -> impl Iterator<Item = &str> {
        self.name.split(['-', '_', '/', '.'])
    }

    /// Whether it is named as `hugo-encryptor` is, and `letsencrypt` is not.
    fn encrypts(&self) -> bool {
        let starts_so =
            |word: &str| word.get(..7).is_some_and(|start| start.eq_ignore_ascii_case("encrypt"));
        self.name.contains("Encrypt") || self.words_of_name().any(starts_so)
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
    for delimiters in &DELIMITERS {
        tags.extend(delimiters.tags(text).into_iter().filter(|tag| CODE_TAGS.contains(&tag.name)));
    }
    tags.sort_by_key(|tag| tag.range.start);
    let is_pair =
        |pair: &&[Tag<'_>]| !pair[0].is_end && pair[1].is_end && pair[0].name == pair[1].name;
    tags.windows(2).filter(is_pair).map(|pair| pair[0].range.start..pair[1].range.end).collect()
}
