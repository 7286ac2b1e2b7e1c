//! What the source has and the page shows, but an entry lacks.
//!
//! Three things are compared. Text is compared by its phrases, each as often as both the source and
//! the page have it. Images and links are compared by their names. The arguments of tags and
//! fences, such as a title, count where the article shows one as a text of its own.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use scraper::ElementRef;

use super::article::FoundArticle;
use super::outline::Reading;
use super::phrase_counts::CHANCE_PHRASES;
use super::phrases::{PhraseReader, ends_phrase, target_of};
use super::shown::{is_shown_as_it_is, text_of};
use super::source::PostText;
use crate::atom::xml::{Element, Node};
use crate::data::words::{letters_of, words_of};
use crate::diagnostic::{Diagnostic, quoted};
use crate::markup::html::dom::{ElementQueries, NodeRef, is_inline};

/// One thing that an entry lacks.
pub(super) struct Loss<'a> {
    pub what: Lost,
    /// Where the page shows it.
    pub nodes: Vec<NodeRef<'a>>,
}

pub(super) enum Lost {
    /// Words in a row, by their places among the source's.
    Words(Range<usize>),
    /// An image or a link, by its place among the source's targets.
    Target(usize),
    Argument,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Precision {
    /// All that may be lost. It does no harm to protect what is not.
    Possible,
    /// Only what is surely lost, since a false warning fails a strict build.
    Certain,
}

/// The words, images and links of an entry.
#[derive(Default)]
struct EntryText {
    reader: PhraseReader,
    targets: FxHashSet<u64>,
    images: usize,
}

impl EntryText {
    fn read(&mut self, element: &Element) {
        let name = element.local_name();
        self.targets.extend(target_of(name, |attribute| element.attribute(attribute)));
        let separate = |reader: &mut PhraseReader| match name {
            _ if is_inline(name) => {}
            _ if name == "img" || ends_phrase(name) => reader.end_block(),
            _ => reader.end_word(),
        };
        separate(&mut self.reader);
        if name == "img" {
            self.images += 1;
            self.reader.text(element.attribute("alt").unwrap_or_default());
        }
        for node in &element.children {
            match node {
                Node::Text(text) if name == "code" => self.reader.lines(text),
                Node::Text(text) => self.reader.text(text),
                Node::Element(child) => self.read(child),
                _ => {}
            }
        }
        separate(&mut self.reader);
    }
}

/// `arguments` are the nodes that `shown::arguments` has found.
pub(super) fn find<'a>(
    reading: &Reading<'a>,
    found: &FoundArticle<'a>,
    arguments: &[NodeRef<'a>],
    div: &Element,
    precision: Precision,
) -> Vec<Loss<'a>> {
    let mut entry = EntryText::default();
    entry.read(div);
    // A first heading that repeats the title is not lost, since the entry has that title.
    if reading.post.starts_with_title() {
        entry.reader.text(&reading.post.title);
        entry.reader.end_block();
    }
    let mut losses = lost_words(reading, found, &entry.reader, precision);
    losses.extend(lost_targets(reading, found, &entry));
    if !arguments.is_empty() {
        let letters = letters_in(div);
        let lost = arguments.iter().filter(|node| !letters.contains(&letters_of(&text_of(**node))));
        losses.extend(lost.map(|node| Loss { what: Lost::Argument, nodes: vec![*node] }));
    }
    for loss in &mut losses {
        loss.nodes.retain(|node| is_shown_as_it_is(*node));
    }
    losses.retain(|loss| !loss.nodes.is_empty());
    if precision == Precision::Certain {
        keep_certain(&mut losses, reading, div);
    }
    losses
}

/// Leaves out the words that are only split otherwise in the entry than on the page, and the links
/// into the page, which those to footnotes rightly no longer are.
fn keep_certain(losses: &mut Vec<Loss<'_>>, reading: &Reading<'_>, div: &Element) {
    /// Each loss is searched for in the whole entry, so their number is bounded.
    const MOST_LOSSES: usize = 20;
    let letters = std::cell::LazyCell::new(|| letters_in(div));
    let is_certain = |loss: &Loss<'_>| {
        let lacks = |node: &NodeRef<'_>| !letters.contains(&letters_of(&text_of(*node)));
        let link = ElementRef::wrap(loss.nodes[0]);
        match loss.what {
            Lost::Words(_) => loss.nodes.iter().take(MOST_LOSSES).any(lacks),
            Lost::Target(_) => link.is_none_or(|link| reading.page.fragment_of(link).is_none()),
            Lost::Argument => true,
        }
    };
    let all = std::mem::take(losses).into_iter().take(MOST_LOSSES * MOST_LOSSES);
    losses.extend(all.filter(is_certain).take(MOST_LOSSES));
}

fn lost_words<'a>(
    reading: &Reading<'a>,
    found: &FoundArticle<'a>,
    entry: &PhraseReader,
    precision: Precision,
) -> Vec<Loss<'a>> {
    let post = reading.post;
    let shown: Vec<_> = shown_phrases(reading, &found.phrases).collect();
    let mut on_page = vec![0_usize; post.counts.len()];
    let mut in_entry = on_page.clone();
    for &(_, number) in &shown {
        on_page[number] = reading.needed[number].min(on_page[number] + 1);
    }
    for number in entry.phrases.iter().filter_map(|hash| post.numbers.get(hash)) {
        in_entry[*number] += 1;
    }
    let is_shown = covered_words(post, on_page);
    let is_kept = covered_words(post, in_entry);
    let mut is_lost: Vec<_> =
        is_shown.iter().zip(is_kept).map(|(shown, kept)| *shown && !kept).collect();
    if precision == Precision::Certain {
        forget_moved_words(&mut is_lost, &is_shown, post, &entry.words);
    }
    if !is_lost.contains(&true) {
        return Vec::new();
    }

    let mut places: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
    for (place, number) in shown {
        places.entry(number).or_default().push(place);
    }
    // The source's phrases are in the order of their words, so the runs come out in order too.
    let mut losses: Vec<Loss<'a>> = Vec::new();
    let mut visited = FxHashSet::default();
    for (&number, span) in post.phrases.iter().zip(&post.spans) {
        let Some(places) = places.get(&number) else { continue };
        for word in span.clone().filter(|&word| is_lost[word]) {
            let offset = word - span.start;
            let is_new = visited.insert((number, offset));
            let copies = places.iter().take_while(|_| is_new);
            let nodes = copies.flat_map(|&place| reading.nodes_of_word(place, offset));
            match losses.last_mut() {
                Some(Loss { what: Lost::Words(run), nodes: known }) if word <= run.end => {
                    run.end = run.end.max(word + 1);
                    let last = known.last().copied();
                    known.extend(nodes.filter(|node| Some(*node) != last));
                }
                _ => {
                    losses.push(Loss { what: Lost::Words(word..word + 1), nodes: nodes.collect() })
                }
            }
        }
    }
    losses
}

/// The place and the number of each of the post's phrases that the page shows. Outside the
/// article's container a few in a row may be chance, as in a menu.
fn shown_phrases<'r>(
    reading: &'r Reading<'_>,
    container: &'r Range<usize>,
) -> impl Iterator<Item = (usize, usize)> + 'r {
    let mut next_place = 0;
    let runs = reading.phrases.chunk_by(|one, next| one.is_some() == next.is_some());
    runs.flat_map(move |run| {
        let places = next_place..next_place + run.len();
        next_place = places.end;
        let is_telling =
            move |place: &usize| run.len() > CHANCE_PHRASES || container.contains(place);
        places.zip(run).filter_map(move |(place, number)| {
            Some((place, (*number)?)).filter(|_| is_telling(&place))
        })
    })
}

/// For each word of the source, whether it is in a phrase that another text has. `counts` says how
/// often that text has each phrase.
fn covered_words(post: &PostText, mut counts: Vec<usize>) -> Vec<bool> {
    let mut is_covered = vec![false; post.words.len()];
    for (&number, span) in post.phrases.iter().zip(&post.spans) {
        if counts[number] > 0 {
            counts[number] -= 1;
            is_covered[span.clone()].fill(true);
        }
    }
    is_covered
}

/// A phrase is also broken where words have only moved, as those of a sidenote do. So a word is
/// lost only if the entry has it less often than the page shows it.
fn forget_moved_words(
    is_lost: &mut [bool],
    is_shown: &[bool],
    post: &PostText,
    entry_words: &[u64],
) {
    let mut shortage: FxHashMap<u64, isize> = FxHashMap::default();
    for (word, _) in post.words.iter().zip(is_shown).filter(|(_, shown)| **shown) {
        *shortage.entry(*word).or_default() += 1;
    }
    for word in entry_words {
        shortage.entry(*word).and_modify(|count| *count -= 1);
    }
    for (lost, word) in is_lost.iter_mut().zip(&post.words) {
        *lost = *lost && shortage[word] > 0;
    }
}

fn lost_targets<'a>(
    reading: &Reading<'a>,
    found: &FoundArticle<'a>,
    entry: &EntryText,
) -> Vec<Loss<'a>> {
    let targets = reading.post.targets.iter().enumerate();
    let missing: FxHashMap<_, _> = targets
        .filter(|(_, target)| !entry.targets.contains(&target.name))
        .map(|(index, target)| (target.name, index))
        .collect();
    if missing.is_empty() {
        return Vec::new();
    }
    // The theme's own links may have any name, and so may its images. Those count only if the
    // entry cannot have the author's under another name.
    let lacks_images = entry.images < reading.post.image_count();
    let anywhere = reading.page.elements().take_while(|_| lacks_images);
    let mut losses: Vec<Loss<'a>> = Vec::new();
    let mut seen = FxHashSet::default();
    for element in found.elements().chain(anywhere.filter(|element| element.name() == "img")) {
        let name = target_of(element.name(), |attribute| element.get(attribute));
        if let Some(&index) = name.and_then(|name| missing.get(&name))
            && !reading.page.is_heading_anchor(element)
            && is_shown_as_it_is(*element)
            && seen.insert(index)
        {
            losses.push(Loss { what: Lost::Target(index), nodes: vec![*element] });
        }
    }
    losses
}

fn letters_in(div: &Element) -> String {
    let mut letters = letters_of(&div.text());
    let mut pending = vec![div];
    while let Some(element) = pending.pop() {
        letters += &letters_of(element.attribute("alt").unwrap_or_default());
        pending.extend(element.elements());
    }
    letters
}

impl Loss<'_> {
    /// The warning, and the text of the source by which its line is found.
    pub fn warning<'p>(&self, post: &'p PostText) -> (&'p str, Diagnostic) {
        let (cause, what) = match &self.what {
            Lost::Words(run) => {
                let words = post.find_words(run.clone());
                let is_whole = words_of(words).split(' ').count() >= run.len();
                let start = if is_whole { "the words" } else { "the text that starts with" };
                (words, format!("{start} {}", quoted(words)))
            }
            Lost::Target(index) => {
                let typed = &post.targets[*index].typed;
                (post.find_text(typed), quoted(typed))
            }
            Lost::Argument => {
                let text = text_of(self.nodes[0]);
                (post.find_text(text.trim()), format!("the words {}", quoted(text.trim())))
            }
        };
        let message = format!("the entry lacks {what}, which this post has and its page shows");
        let help = "if `[page] body` is set, have it select the whole post; to leave this out on \
                    purpose, name its element in `[page] remove`";
        (cause, Diagnostic::warning("lost-text", message).with_help(help))
    }

    /// Whether it stands in the start of the post, which is all that an excerpt has.
    pub fn is_in_lead(&self, post: &PostText) -> bool {
        matches!(&self.what, Lost::Words(run) if run.start < post.lead_words())
    }
}
