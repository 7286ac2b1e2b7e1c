//! Posts that have a page and no source.

mod dates;
mod reader;
