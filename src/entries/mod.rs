//! A post and its body as an [`Entry`](crate::atom::Entry), and the settings as the feed's head.
//!
//! `vocabulary` reads single values, such as a person or a licence. `builder` and `head` put them
//! together, and `style` finishes an entry for each feed: `content` decides what it carries of its
//! body, `footer` what follows that, and `page_links` which link a reader opens.

mod builder;
mod content;
mod footer;
pub(crate) mod head;
mod page_links;
mod style;
pub(crate) mod vocabulary;

pub(crate) use builder::EntryBuilder;
pub(crate) use style::{Draft, Styler};
pub(crate) use vocabulary::license;
