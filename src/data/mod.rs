//! What people write beside a post's text: front matter, config files, dates, paths and patterns.
//!
//! YAML, TOML, JSON and the literals of a script are all read into one kind of [`Value`].

pub(crate) mod date;
pub(crate) mod encoding;
mod flat_yaml;
pub(crate) mod front_matter;
pub(crate) mod json;
pub(crate) mod lines;
pub(crate) mod literals;
pub(crate) mod notebook;
pub(crate) mod path;
pub(crate) mod pattern;
pub(crate) mod slug;
mod toml;
mod value;
pub(crate) mod words;
mod yaml;
mod yaml_text;

pub(crate) use value::{Kind, NULL, Value};
use value::{syntax_error, too_deep};
