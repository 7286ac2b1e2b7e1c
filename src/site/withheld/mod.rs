//! What a post's front matter keeps from a feed: the whole post, or all but its title.
//!
//! Themes have no common key for this, and a feed cannot be recalled. So a key counts by what its
//! name says, whatever the generator. Where that is only a guess, the build names the key, and
//! `feed: true` overrules it. docs/withheld.md lists every key, and a test holds it to that.

mod feed_keys;
mod spelling;

use std::collections::BTreeMap;

pub(crate) use feed_keys::HidingDefaults;
use feed_keys::refuses_feeds;
use spelling::{plain_name, switch, write_plain_name};

use super::{Folder, Post, PublishRules, Reason, theme_tables};
use crate::data::Value;
use crate::diagnostic::{Diagnostic, counted, quoted};

/// The key that a generator's rules set for a post that has a page but is in no list.
pub(crate) const UNLISTED: &str = "atomgen:unlisted";

#[derive(Clone, Copy, PartialEq)]
enum Effect {
    Draft,
    Hide,
    Lock,
}

/// The values with which a key takes effect.
#[derive(Clone, Copy)]
enum Trigger {
    True,
    False,
    /// Any value but a clear no, so that a slip such as `ture` counts.
    NotFalse,
    /// Any value but `false`. A password may well be `no` or `0`.
    Password,
    OneOf(&'static [&'static str]),
}

#[derive(Clone, Copy, PartialEq)]
enum Certainty {
    /// Generators and their plugins define the key.
    Known,
    Guessed,
}

const LOCKING_STATES: [&str; 5] = ["protected", "password", "encrypted", "members", "paid"];
const HIDING_STATES: [&str; 5] = ["hidden", "private", "unlisted", "secret", "unpublished"];

/// The keys that withhold, by the names that [`plain_name`] gives them.
static KEYS: [(&[&str], Trigger, Effect, Certainty); 14] = {
    use {Certainty::*, Effect::*, Trigger::*};
    [
        (&["draft"], NotFalse, Draft, Known),
        (&["published"], False, Draft, Known),
        (&["status"], OneOf(&["draft"]), Draft, Known),
        (&["unpublished"], True, Draft, Guessed),
        (&["private"], NotFalse, Hide, Guessed),
        (&["hidden", "hide", "unlisted", "secret"], True, Hide, Guessed),
        (&["visible", "listed", "public", "publish", "dgpublish", "show"], False, Hide, Guessed),
        (&["status", "visibility"], OneOf(&HIDING_STATES), Hide, Guessed),
        (&["password", "passwords", "passwordhash", "passphrase"], Password, Lock, Known),
        (&["encrypted", "encrypt", "protected", "passwordprotected"], NotFalse, Lock, Known),
        (&["visibility"], OneOf(&LOCKING_STATES), Lock, Known),
        (&["passwd", "pwd"], Password, Lock, Guessed),
        (&["locked", "membersonly", "paywall"], NotFalse, Lock, Guessed),
        (&["status"], OneOf(&LOCKING_STATES), Lock, Guessed),
    ]
};

/// What a post's front matter withholds.
pub(super) struct Withheld {
    /// Why the post is in no feed.
    pub reason: Option<Reason>,
    /// The note that the post is locked, if it is.
    pub lock: Option<Diagnostic>,
}

/// A key of a post that takes effect.
struct ActiveKey<'a> {
    key: &'a str,
    value: &'a Value,
    effect: Effect,
    certainty: Certainty,
}

pub(super) fn read(front: &Value, rules: &PublishRules) -> Withheld {
    let feed = front.get("feed");
    let opt_in = feed.filter(|feed| feed.flag() == Some(true));
    let mut keys = active_keys(front);
    // A default for all posts has no line, and does not beat what one post says.
    keys.retain(|key| {
        key.certainty == Certainty::Known
            || opt_in.is_none_or(|feed| feed.line == 0 && key.value.line > 0)
    });
    keys.sort_by_key(|key| key.certainty == Certainty::Guessed);
    let first_that = |effect| keys.iter().find(|key| key.effect == effect);
    let reason = if feed.and_then(switch) == Some(false) {
        Some(Reason::OptedOut)
    } else {
        let draft = first_that(Effect::Draft).filter(|_| !rules.drafts);
        first_that(Effect::Hide).or(draft).map(ActiveKey::reason)
    };
    Withheld { reason, lock: first_that(Effect::Lock).map(ActiveKey::note_of_lock) }
}

/// Whether any key withholds the post or its body.
pub(super) fn has_active_key(front: &Value) -> bool {
    front.get("feed").and_then(switch) == Some(false) || !active_keys(front).is_empty()
}

fn active_keys(front: &Value) -> Vec<ActiveKey<'_>> {
    let mut active = Vec::new();
    let mut name = String::new();
    for (index, table) in theme_tables(front).enumerate() {
        for (key, value) in table.entries() {
            write_plain_name(key, &mut name);
            // `isDraft` and `extra.draft` are a theme's own, and need not mean what `draft` does.
            let (stem, is_renamed) = name.strip_prefix("is").map_or((&*name, false), |s| (s, true));
            for &(names, trigger, effect, certainty) in &KEYS {
                if names.contains(&stem) && trigger.holds_for(value) {
                    let is_themes = is_renamed || (index > 0 && effect == Effect::Draft);
                    let certainty = if is_themes { Certainty::Guessed } else { certainty };
                    active.push(ActiveKey { key, value, effect, certainty });
                }
            }
            if key == UNLISTED || refuses_feeds(stem, value) {
                let certainty = Certainty::Guessed;
                active.push(ActiveKey { key, value, effect: Effect::Hide, certainty });
            }
        }
    }
    active
}

impl Trigger {
    fn holds_for(self, value: &Value) -> bool {
        let is_set = !value.items().is_empty() && value.text() != Some("");
        match self {
            Self::True => switch(value) == Some(true),
            Self::False => switch(value) == Some(false),
            Self::NotFalse => is_set && switch(value) != Some(false),
            Self::Password => is_set && value.text() != Some("false"),
            Self::OneOf(states) => states.contains(&&*plain_name(value.text().unwrap_or_default())),
        }
    }
}

impl ActiveKey<'_> {
    fn reason(&self) -> Reason {
        let is_unclear = self.key.eq_ignore_ascii_case("draft") && self.value.flag().is_none();
        match (self.effect, self.certainty) {
            _ if self.key == UNLISTED => Reason::OptedOut,
            (Effect::Hide, _) => Reason::Hidden(self.key.to_owned()),
            (_, Certainty::Guessed) => Reason::GuessedDraft(self.key.to_owned()),
            _ if is_unclear && self.value.text() != Some("1") => Reason::UnclearDraft,
            _ => Reason::Draft,
        }
    }

    /// It has no line, since a message shows the line that it names.
    fn note_of_lock(&self) -> Diagnostic {
        let so = "so its entry has only its title, link, dates, people and description";
        if self.certainty == Certainty::Known {
            return Diagnostic::note("locked", format!("this post is locked, {so}"));
        }
        let message = format!("{} seems to say that this post is locked, {so}", quoted(self.key));
        Diagnostic::note("locked", message).with_help(OVERRULE)
    }
}

const OVERRULE: &str = "if the key means something else, add `feed: true` to the post";

/// A message for each key that has left posts out in doubt. It names the first of those posts.
pub(super) fn doubts(folder: &Folder, posts: &[Post]) -> Vec<Diagnostic> {
    let mut by_key: BTreeMap<&str, Vec<&Post>> = BTreeMap::new();
    let mut messages = Vec::new();
    for post in posts {
        match &post.held {
            Some(Reason::Hidden(key) | Reason::GuessedDraft(key)) => {
                by_key.entry(key).or_default().push(post);
            }
            Some(Reason::UnclearDraft) => {
                let message = "`draft` is neither true nor false, so this post is left out";
                let warning = Diagnostic::warning("unclear-draft", message)
                    .at_line(post.front.get("draft").map_or(0, |value| value.line))
                    .with_help("write `true` or `false`");
                messages.push(warning.in_file(&folder.path(&post.path)));
            }
            _ => {}
        }
    }
    for (key, posts) in by_key {
        let others = match posts.len() - 1 {
            0 => String::new(),
            count => format!(" and {}", counted(count, "other", "others")),
        };
        let message = format!("{} keeps this post{others} out of the feed", quoted(key));
        let note = Diagnostic::note("hidden-post", message).with_help(OVERRULE);
        messages.push(note.in_file(&folder.path(&posts[0].path)));
    }
    messages
}

#[cfg(test)]
mod tests {
    use super::feed_keys::{ADMITTING_WORDS, REFUSING_WORDS};
    use super::*;

    #[test]
    fn manual_lists_every_key_and_word() {
        let manual = include_str!("../../../docs/withheld.md");
        let listed: Vec<_> =
            manual.split('`').skip(1).step_by(2).flat_map(|code| code.split(": ")).collect();
        let names = KEYS.iter().flat_map(|(names, ..)| *names);
        let words = [&HIDING_STATES[..], &LOCKING_STATES, &REFUSING_WORDS, &ADMITTING_WORDS[1..]];
        for name in names.chain(words.into_iter().flatten()) {
            assert!(listed.iter().any(|code| plain_name(code) == *name), "{name}");
        }
    }
}
