//! What the first line of a Markdown fence asks a page to show beside the code.

use std::ops::RangeInclusive;

use crate::markup::arguments::arguments;

/// The options that give code its title.
const TITLE_OPTIONS: [&str; 5] = ["title", "filename", "file", "name", "caption"];

/// The options after the language. Zola parts them with commas, and Hugo puts them in braces.
pub(crate) fn options(info: &str) -> &str {
    let after_language =
        info.trim_start_matches(|c: char| c.is_alphanumeric() || "+-#_".contains(c));
    let options = after_language.trim_matches([' ', ',']);
    // Gatsby has `js:title=a.js`.
    let options = options.strip_prefix(':').filter(|rest| rest.contains('=')).unwrap_or(options);
    let unbraced = options.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
    unbraced.filter(|inner| !inner.contains('{')).unwrap_or(options)
}

/// The title in `py title="a.py"`, `py [a.py]` or `py:a.py`.
pub(crate) fn title(info: &str) -> Option<String> {
    let options = Some(options(info)).filter(|options| !options.is_empty())?;
    let named =
        arguments(options, true).into_iter().find(|option| TITLE_OPTIONS.contains(&option.name));
    let bracketed = || {
        let (before, rest) = options.split_once('[')?;
        let (title, _) = rest.rsplit_once(']')?;
        // Brackets also hold the numbers of lines to highlight.
        (!before.ends_with(['=', ':']) && title.contains(char::is_alphabetic)).then_some(title)
    };
    let file = || options.strip_prefix(':')?.split(' ').next().filter(|file| file.contains('.'));
    let title =
        named.map(|option| option.value).or_else(|| bracketed().or_else(file).map(Into::into));
    title.filter(|title| !title.is_empty())
}

/// The lines that `ins={2}` and `del={3-4}` mark as added and removed.
pub(in crate::markup) struct DiffMarks(Vec<(RangeInclusive<usize>, char)>);

impl DiffMarks {
    /// None if the fence marks no line.
    pub fn of(info: &str) -> Option<Self> {
        /// Each line is held against every range, so their number is bounded.
        const MOST_RANGES: usize = 100;
        let mut ranges = Vec::new();
        for option in arguments(options(info), false) {
            let sign = match (option.name, option.quote) {
                ("ins", Some('{')) => '+',
                ("del", Some('{')) => '-',
                _ => continue,
            };
            for range in option.value.split(',') {
                let (first, last) = range.split_once('-').unwrap_or((range, range));
                if let (Ok(first), Ok(last)) = (first.trim().parse(), last.trim().parse()) {
                    ranges.push((first..=last, sign));
                }
            }
        }
        ranges.truncate(MOST_RANGES);
        (!ranges.is_empty()).then_some(Self(ranges))
    }

    /// The code with a sign or a space before each line.
    pub fn apply(&self, code: &str) -> String {
        let mut marked = String::new();
        for (line, number) in code.split_inclusive('\n').zip(1..) {
            let range = self.0.iter().find(|(lines, _)| lines.contains(&number));
            marked.push(range.map_or(' ', |(_, sign)| *sign));
            marked.push_str(line);
        }
        marked
    }
}
