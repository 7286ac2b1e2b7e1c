//! Whether a page shows a passage that its post locks. Some sites encrypt their pages only in a
//! step after the generator's.

use rustc_hash::{FxHashMap, FxHashSet};

use super::source::{Edge, FrontContent, PostText, TextSyntax};

/// This many of a passage's words in a row give it away. Fewer may be those of a password prompt.
const TELLING_WORDS: usize = 3;
/// What starts a template's tag, a link by reference or a footnote, each of which shows something
/// that is written elsewhere.
const REFERENCES: [&str; 4] = ["{{", "{%", "][", "[^"];

/// `container` is the HTML of the element that holds the article, and `entry` that of the entry.
pub(super) fn is_shown(post: &PostText, container: &str, entry: &str) -> bool {
    let read =
        |html: &str| PostText::new("", html.into(), TextSyntax::Html, &FrontContent::default());
    let (container, entry) = (read(container), read(entry));
    has_part_of_passage(&container, post)
        || has_part_of_passage(&entry, post)
        || (post.locked.iter().any(may_give_anything) && has_more_than(&entry, post))
}

/// Whether a text has words, a link or an image of a passage that the open part does not account
/// for.
fn has_part_of_passage(shown: &PostText, open: &PostText) -> bool {
    let mut surplus: FxHashMap<&[u64], isize> = FxHashMap::default();
    for passage in &open.locked {
        for words in passage.blocks.iter().map(|block| passage.words_in(block)) {
            surplus.extend(words.windows(words.len().clamp(1, TELLING_WORDS)).map(|run| (run, 0)));
        }
    }
    for (text, step) in [(shown, 1), (open, -1)] {
        for run in (1..=TELLING_WORDS).flat_map(|length| text.words.windows(length)) {
            surplus.entry(run).and_modify(|count| *count += step);
        }
    }
    // Two addresses may have one name, so only the very same address is open.
    let open_addresses: FxHashSet<_> = open.targets.iter().map(|target| &target.typed).collect();
    let shown_names = targets(shown);
    let mut locked = open.locked.iter().flat_map(|passage| &passage.targets);
    surplus.values().any(|&count| count > 0)
        || locked.any(|own| shown_names.contains(&own.name) && !open_addresses.contains(&own.typed))
}

fn may_give_anything(passage: &PostText) -> bool {
    REFERENCES.iter().any(|mark| passage.raw.contains(mark))
        || passage
            .blocks
            .iter()
            .any(|block| block.has_tag_at(Edge::Start) || block.has_tag_at(Edge::End))
}

/// Whether a text has any word, link or image that the open part does not account for.
fn has_more_than(shown: &PostText, open: &PostText) -> bool {
    let words: FxHashSet<_> = open.words.iter().collect();
    shown.words.iter().any(|word| !words.contains(word))
        || !targets(shown).is_subset(&targets(open))
}

fn targets(text: &PostText) -> FxHashSet<u64> {
    text.targets.iter().map(|target| target.name).collect()
}
