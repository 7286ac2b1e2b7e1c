//! Codes such as `:tada:`, where the site turns them into emoji.

use crate::markup::code::Code;
use crate::markup::edits::Edits;
use crate::markup::rewrite::Rewritten;
use crate::markup::widgets::icons;

/// A code that starts with one of `icon_sets` is drawn as a picture, which a reader cannot show.
/// It is dropped, unless it is all that a table's cell has.
pub(crate) fn rewrite(text: &str, icon_sets: &[&str]) -> Rewritten {
    let code = Code::all(text);
    let mut edits = Edits::new(text);
    for start in memchr::memchr_iter(b':', text.as_bytes()) {
        if start < edits.done {
            continue;
        }
        let starts_word = start == edits.done || text[..start].ends_with(may_precede_emoji);
        if !starts_word {
            continue;
        }
        let Some(name) = name_before_colon(&text[start + 1..]) else { continue };
        let emoji = match emojis::get_by_shortcode(name) {
            Some(emoji) => emoji.as_str(),
            None if icon_sets.iter().any(|set| name.starts_with(set)) => "",
            None => continue,
        };
        if code.holds(start) {
            continue;
        }
        let mut end = start + ":".len() + name.len() + ":".len();
        if emoji.is_empty()
            && let Some(said) = said_in_cell(text, start)
        {
            edits.replace(start..end, &said);
            continue;
        }
        // A space left after `**` would undo the emphasis.
        if emoji.is_empty() && text[end..].starts_with(' ') {
            end += 1;
        }
        edits.replace(start..end, emoji);
    }
    Ok(edits.finish())
}

/// What the icon at `start` says, if it is alone in a table's cell.
fn said_in_cell(text: &str, start: usize) -> Option<String> {
    let is_first = text[..start].trim_end_matches(' ').ends_with('|');
    let cell = is_first.then(|| text[start..].split(['|', '\n']).next())??;
    icons::said_by_name(lone_icon(cell)?)
}

/// The name in a text that is only an icon's code, such as `:material-check:`.
pub(crate) fn lone_icon(text: &str) -> Option<&str> {
    let name = name_before_colon(text.trim().strip_prefix(':')?)?;
    let after = text.trim()[name.len() + "::".len()..].trim_start();
    let is_alone = after.is_empty() || (after.starts_with('{') && after.ends_with('}'));
    let is_name = name.starts_with(char::is_alphabetic) && emojis::get_by_shortcode(name).is_none();
    (is_alone && is_name).then_some(name)
}

fn may_precede_emoji(c: char) -> bool {
    c.is_whitespace() || !c.is_ascii() || "([>*_|\"".contains(c)
}

fn name_before_colon(text: &str) -> Option<&str> {
    let length = text.find(|c: char| !c.is_ascii_alphanumeric() && !"_+-".contains(c))?;
    let (name, after) = text.split_at(length);
    after.starts_with(':').then_some(name)
}
