//! What a source gives to its tags and fences: titles and labels, and the addresses of images and
//! links. A page need not show them, but where it does they are the author's.

use rustc_hash::FxHashSet;

use crate::data::path;
use crate::data::words::letters_of;
use crate::markup::arguments::arguments;
use crate::markup::html::tag::HtmlTag;
use crate::markup::widgets::fences;
use crate::pages::phrases::{name_of_address, target_of};

/// The arguments that are not for readers. A page may show such a word too, as a code's language.
const TECHNICAL_NAMES: [&str; 9] =
    ["class", "className", "id", "lang", "language", "style", "type", "rel", "role"];

/// An image or a link.
pub(in crate::pages) struct Target {
    /// What stays of its address when a generator moves or renames it.
    pub name: u64,
    pub typed: String,
}

#[derive(Default)]
pub(super) struct Arguments {
    pub texts: FxHashSet<String>,
    pub targets: Vec<Target>,
}

impl Arguments {
    /// Adds what follows the name in a tag such as `note "Title"`, `note(title="Title")`,
    /// `note[Title]` or `note Some title`.
    pub fn add_tag(&mut self, tag: &str) {
        let rest = tag.trim_start_matches(|c: char| c.is_alphanumeric() || "-_/.".contains(c));
        self.add_options(rest.trim_matches([':', '|', '(', ')', ' ']));
    }

    pub fn add_fence(&mut self, info: &str) {
        self.add_options(fences::options(info));
        if let Some(title) = fences::title(info) {
            self.add_text(&title);
        }
    }

    pub fn add_options(&mut self, options: &str) {
        let mut loose_words = Vec::new();
        for argument in arguments(options, true) {
            if argument.name.is_empty() && argument.quote.is_none() {
                loose_words.push(argument.value);
            } else if !TECHNICAL_NAMES.contains(&argument.name) {
                self.add_value(&argument.value, argument.quote);
            }
        }
        // Hexo writes its options as `lang:js`.
        loose_words.retain(|word| !word.trim_end_matches(':').contains(':'));
        // One word in lower case names a kind or a language.
        let text = loose_words.join(" ");
        if !text.chars().all(|c| c.is_ascii_lowercase()) {
            self.add_value(&text, None);
        }
    }

    /// Adds the attributes of an element or a component.
    pub fn add_element(&mut self, tag: &HtmlTag<'_>) {
        let attributes = arguments(tag.attributes(), false);
        let value_of = |name: &str| {
            let named = attributes.iter().find(|own| own.name.eq_ignore_ascii_case(name));
            named.map(|attribute| &*attribute.value)
        };
        if let Some(name) = target_of(&tag.name, value_of) {
            let typed = ["href", "src"].into_iter().find_map(value_of).unwrap_or(tag.source);
            self.targets.push(Target { name, typed: typed.to_owned() });
        }
        if super::reader::is_component(tag) {
            self.add_options(tag.attributes().trim_end_matches('/'));
        }
    }

    fn add_value(&mut self, value: &str, quote: Option<char>) {
        if quote == Some('{') {
            // An expression may list its strings, as in `items={['One', 'Two']}`.
            value.split(['"', '\'']).skip(1).step_by(2).for_each(|text| self.add_value(text, None));
        } else if value.starts_with("http") || value.starts_with('/') || path::is_image(value) {
            self.add_address(value);
        } else {
            self.add_text(value);
        }
    }

    pub fn add_address(&mut self, typed: &str) {
        self.targets
            .extend(name_of_address(typed).map(|name| Target { name, typed: typed.into() }));
    }

    /// A number or a single letter could be anything on a page, such as the number of a line.
    pub fn add_text(&mut self, text: &str) {
        let letters = letters_of(text);
        if letters.len() > 1 && letters.contains(char::is_alphabetic) {
            self.texts.insert(letters);
        }
    }
}
