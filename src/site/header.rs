//! A post's header. With `--built`, one that no parser takes is read line by line, since the page
//! can give whatever that misses.

use super::{Site, SourceFormat, withheld};
use crate::data::front_matter::{self, FrontMatter};
use crate::diagnostic::Diagnostic;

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
            Ok(front) if front.body.len() == text.len() => {
                // Prose can look like keys too, so one of them has to matter.
                let loose = front_matter::read_loosely(text).ok().filter(|loose| {
                    loose.values.first_of(&["title", "date"]).is_some()
                        || withheld::has_active_key(&loose.values)
                });
                warnings.extend(loose.is_some().then(|| loose_header().at_line(1)));
                Ok(loose.unwrap_or(front))
            }
            Err(fault) if matches!(fault.code(), "bad-syntax" | "bad-front-matter") => {
                warnings.push(loose_header().at_line(fault.line().unwrap_or(1)));
                front_matter::read_loosely(text)
            }
            parsed => parsed,
        }
    }
}

fn loose_header() -> Diagnostic {
    let message = "this header is not valid YAML, TOML or JSON, so it is read line by line, \
        and the page gives what is missing";
    Diagnostic::warning("loose-header", message)
        .with_help("see with `atomgen list` that its title and date are right")
}
