//! The template languages that posts are written in, as far as they can be evaluated without
//! building the site. What one generator adds to them is in that generator's folder.

pub(crate) mod braces;
pub(crate) mod call;
pub(crate) mod embeds;
mod expansion;
pub(crate) mod liquid;
pub(crate) mod locked;
pub(crate) mod mdx;
pub(crate) mod shortcodes;
