//! A post's header. With `--built`, one that no parser takes is read line by line, since the page
//! can give whatever that misses.

use std::collections::HashSet;

use super::{Site, SourceFormat, withheld};
use crate::data::front_matter::{self, FrontMatter};
use crate::data::{Value, lines};
use crate::diagnostic::Diagnostic;

/// A header in an unknown notation may go on for this many lines after it seems to end.
const DOUBTFUL_LINES: usize = 40;

/// One such key is enough, and each that is added is compared with all others.
const MOST_KEYS: usize = 16;

impl Site {
    pub(super) fn header<'a>(
        &self,
        format: SourceFormat,
        text: &'a str,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<FrontMatter<'a>, Diagnostic> {
        let parsed = format.header(text, warnings);
        if self.built.is_none() {
            return parsed;
        }
        match parsed {
            Ok(front) if format == SourceFormat::Notebook => Ok(with_withholding_keys(front, text)),
            Ok(front) if front.body.len() == text.len() => {
                let loose = front_matter::read_loosely(text).ok().filter(|loose| loose.is_loose);
                // Prose can look like keys too, so one of them has to matter.
                let loose = loose.map(|loose| with_withholding_keys(loose, text)).filter(|loose| {
                    loose.values.first_of(&["title", "date"]).is_some()
                        || withheld::has_active_key(&loose.values)
                });
                warnings.extend(loose.is_some().then(|| loose_header().at_line(1)));
                Ok(loose.unwrap_or(front))
            }
            Err(fault) if matches!(fault.code(), "bad-syntax" | "bad-front-matter") => {
                warnings.push(loose_header().at_line(fault.line().unwrap_or(1)));
                Ok(with_withholding_keys(front_matter::read_loosely(text)?, text))
            }
            parsed => parsed,
        }
    }
}

/// Adds every key that withholds, wherever it stands in a header whose shape is in doubt. Below the
/// header, and above any code, a line counts if it is no more than a key and one word.
fn with_withholding_keys<'a>(mut front: FrontMatter<'a>, text: &str) -> FrontMatter<'a> {
    let mut doubtful = text[..text.len() - front.body.len()].to_owned();
    let below = front.body.lines().take(DOUBTFUL_LINES);
    for line in below.take_while(|line| !line.starts_with("```") && !line.starts_with("~~~")) {
        let is_switch = lines::key_and_value(line).is_some_and(|(_, value)| !value.contains(' '));
        doubtful.extend([if is_switch || line.starts_with("<!--") { line } else { "" }, "\n"]);
    }
    let mut seen = HashSet::new();
    for (key, value) in lines::every_pair(&doubtful) {
        let is_active = withheld::has_active_key(&Value::map([(&*key, value.clone())]));
        if is_active && seen.len() < MOST_KEYS && seen.insert(key.clone()) {
            front.values.set(&key, value);
        }
    }
    front.is_loose = true;
    front
}

fn loose_header() -> Diagnostic {
    let message = "this header is not valid YAML, TOML or JSON, so it is read line by line, \
        and the page gives what is missing";
    Diagnostic::warning("loose-header", message)
        .with_help("see with `atomgen list` that its title and date are right")
}
