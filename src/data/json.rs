//! JSON. `serde_json` judges it; the YAML parser, which reports lines and spelling, reads it.

use serde::de::IgnoredAny;

use super::{Value, syntax_error, yaml};
use crate::diagnostic::Diagnostic;
use crate::limits;

pub(crate) fn parse(text: &str) -> Result<Value, Diagnostic> {
    serde_json::from_str::<IgnoredAny>(text).map_err(|error| explain(&error))?;
    // JSON is YAML but for tabs.
    yaml::parse_exactly(&text.replace('\t', " "), limits::POST_BYTES)
}

/// The length of the JSON value that `text` starts with.
pub(crate) fn extent(text: &str) -> Result<usize, Diagnostic> {
    let mut values = serde_json::Deserializer::from_str(text).into_iter::<IgnoredAny>();
    values.next().transpose().map_err(|error| explain(&error))?;
    Ok(values.byte_offset())
}

fn explain(error: &serde_json::Error) -> Diagnostic {
    let cause = error.to_string();
    let cause = cause.split(" at line ").next().unwrap_or_default();
    let line = u32::try_from(error.line()).unwrap_or(0);
    let help = "put keys and text in double quotes, with commas only between items";
    syntax_error("JSON", cause, line, help)
}

/// A JSON string is one in TOML and YAML too.
pub(crate) fn string_literal(text: &str) -> String {
    serde_json::Value::from(text).to_string().replace('\u{7f}', "")
}
