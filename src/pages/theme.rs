//! What a site's posts have in common, which is therefore its theme. It stands in for the source
//! where a page has none: what the page does not share with its siblings is its own.

use std::hash::{BuildHasher, Hash};
use std::ops::Range;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use scraper::ElementRef;

use super::chrome::{is_chrome, is_code_wrapper, is_wrapper};
use super::outline::{Part, Reading};
use crate::data::path;
use crate::markup::html::dom::{ElementQueries, describe};

/// The weight of a phrase of the page's own prose. The divisors make any other weigh less.
const PROSE: usize = 64;
const IN_LINK: usize = 8;
const IN_CHROME: usize = 8;
const SHARED: usize = 32;
/// An image weighs as much as this many phrases, so that a photo post has a text.
const PHRASES_PER_IMAGE: usize = 4;
/// Two posts may well have one date or one title. It takes this many to make it the theme's.
const FEWEST_SHARING_A_FACT: usize = 3;

/// An element's place in the theme, as a hash of its name and of the names of those around it.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Place(u64);

/// What a box is for that most posts have once, in the same place.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// It holds most of the text that is in the element around it.
    HoldsText,
    /// It holds little, and nine posts in ten have it. Fewer may have it by the author's habit.
    StandsBeside,
}

/// What one page shows of its theme.
pub(crate) struct PageSample {
    /// The hash of each phrase, and its weight unless it is shared.
    phrases: Vec<(u64, usize)>,
    boxes: Vec<SampledBox>,
    /// Its titles, dates and other facts as text.
    facts: Vec<String>,
}

struct SampledBox {
    place: Place,
    phrases: Range<usize>,
    /// The place and the phrases of the element around it.
    around: (Place, Range<usize>),
}

pub(crate) struct Theme {
    /// The host of the site.
    host: String,
    phrases: FxHashSet<u64>,
    facts: FxHashSet<String>,
    roles: FxHashMap<Place, Role>,
}

impl Theme {
    /// A theme of which nothing is known yet.
    pub fn new(host: &str) -> Self {
        let (phrases, facts, roles) = Default::default();
        Self { host: host.to_owned(), phrases, facts, roles }
    }

    pub fn learn(&mut self, samples: &[&PageSample]) {
        let phrases = samples.iter().map(|page| page.phrases.iter().map(|(hash, _)| *hash));
        let facts = samples.iter().map(|page| page.facts.iter().cloned());
        self.phrases = in_most(phrases, 2);
        self.facts = in_most(facts, FEWEST_SHARING_A_FACT);
        self.roles = self.learn_roles(samples);
    }

    /// Whether a link leads to a page of this site. None unless it is a link that leaves the page.
    pub(super) fn stays_on_site(&self, link: ElementRef<'_>) -> Option<bool> {
        let href = link.get("href").filter(|href| !href.starts_with('#'))?;
        let inner = match href.split_once("//") {
            Some((_, address)) => address.strip_prefix(&self.host),
            None => Some(href).filter(|href| !href.contains(':')),
        };
        let is_page = |inner: &str| {
            let extension = path::extension(path::without_query(inner));
            matches!(extension, "" | "php") || extension.contains("htm")
        };
        Some(inner.is_some_and(is_page))
    }

    /// Whether a part is a small box whose heading leads to another page, as a related post's does.
    fn is_card(&self, part: &Part<'_>) -> bool {
        const MOST_PARTS: usize = 4;
        let leads_away = |link: ElementRef<'_>| {
            link.get("href").is_some_and(|href| !href.contains('#'))
                && self.stays_on_site(link) == Some(true)
        };
        let is_heading = |own: &&Part<'_>| own.element.is_some_and(ElementQueries::is_heading);
        let mut headings = part.children.iter().filter(is_heading);
        part.children.len() <= MOST_PARTS && headings.any(|own| own.elements().any(leads_away))
    }

    /// Whether most posts state this, so that it says nothing of any.
    pub fn has_fact(&self, text: &str) -> bool {
        self.facts.contains(text)
    }

    /// The role of a child of the element that is at this place.
    pub(super) fn role(&self, around: Place, part: &Part<'_>) -> Option<Role> {
        self.roles.get(&around.of_box(part)?).copied()
    }

    fn learn_roles(&self, samples: &[&PageSample]) -> FxHashMap<Place, Role> {
        #[derive(Default)]
        struct Tally {
            around: Place,
            pages_with_one: usize,
            pages_with_several: usize,
            /// The pages on which it has most of the weight of the element around it.
            pages_with_most: usize,
        }
        let mut tallies: FxHashMap<Place, Tally> = FxHashMap::default();
        let mut pages_around: FxHashMap<Place, usize> = FxHashMap::default();
        for page in samples {
            let weights = Weights::new(self, page.phrases.iter().copied());
            for around in page.boxes.iter().map(|own| own.around.0).collect::<FxHashSet<_>>() {
                *pages_around.entry(around).or_default() += 1;
            }
            for alike in page.boxes.chunk_by(|one, next| one.place == next.place) {
                let SampledBox { place, phrases, around } = &alike[0];
                let tally = tallies.entry(*place).or_default();
                tally.around = around.0;
                tally.pages_with_one += usize::from(alike.len() == 1);
                tally.pages_with_several += usize::from(alike.len() > 1);
                tally.pages_with_most +=
                    usize::from(2 * weights.of(phrases) > weights.of(&around.1));
            }
        }
        let role = |tally: &Tally| {
            let (pages, all) = (tally.pages_with_one, pages_around[&tally.around]);
            // An author uses a kind of box any number of times, and a theme uses it once.
            if pages < 2 || 10 * tally.pages_with_several > pages {
                None
            } else if 2 * tally.pages_with_most > all {
                Some(Role::HoldsText)
            } else {
                (pages > 2 && 10 * pages >= 9 * all).then_some(Role::StandsBeside)
            }
        };
        tallies.iter().filter_map(|(place, tally)| Some((*place, role(tally)?))).collect()
    }
}

/// The items that more than half of the pages have, and at least `fewest` of them.
fn in_most<T: Hash + Eq>(
    pages: impl ExactSizeIterator<Item = impl Iterator<Item = T>>,
    fewest: usize,
) -> FxHashSet<T> {
    let fewest = fewest.max(pages.len() / 2 + 1);
    let mut counts: FxHashMap<T, usize> = FxHashMap::default();
    for item in pages.flat_map(|items| items.collect::<FxHashSet<_>>()) {
        *counts.entry(item).or_default() += 1;
    }
    counts.into_iter().filter(|(_, count)| *count >= fewest).map(|(item, _)| item).collect()
}

impl Place {
    /// The place of a child of the element that is here. None for what any text has, such as a
    /// plain paragraph.
    pub fn of_box(self, part: &Part<'_>) -> Option<Self> {
        let element = part.element.filter(|own| !own.is_heading() && !is_code_wrapper(part))?;
        // The issues of a newsletter may all have the same sections.
        let first = part.children.first().and_then(|first| first.element);
        if element.name() == "section" && first.is_some_and(ElementQueries::is_heading) {
            return None;
        }
        let name = describe(element);
        if name.contains(['.', '#']) {
            return Some(Self(FxBuildHasher.hash_one((self, name))));
        }
        is_wrapper(element).then(|| self.inside(part))
    }

    /// The place that the children of a child start from. An id, and the class of the whole page,
    /// often name the post, and so do not count.
    pub fn inside(self, part: &Part<'_>) -> Self {
        let name = part.element.map(describe).unwrap_or_default();
        let ends = if name.starts_with("body") { ['.', '#'] } else { ['#'; 2] };
        Self(FxBuildHasher.hash_one((self, name.split(ends).next())))
    }
}

/// How much of a page's own text any range of its phrases has.
pub(super) struct Weights {
    /// For each phrase, the weight of all before it, and how many of those are shared.
    sums: Vec<(usize, usize)>,
}

impl Weights {
    pub fn of_page(theme: &Theme, reading: &Reading<'_>) -> Self {
        Self::new(theme, reading.hashes.iter().copied().zip(unshared_weights(theme, reading)))
    }

    fn new(theme: &Theme, phrases: impl Iterator<Item = (u64, usize)>) -> Self {
        let mut sum = (0, 0);
        let add = |(hash, weight): (u64, usize)| {
            let is_shared = theme.phrases.contains(&hash);
            sum.0 += if is_shared { weight / SHARED } else { weight };
            sum.1 += usize::from(is_shared);
            sum
        };
        Self { sums: [(0, 0)].into_iter().chain(phrases.map(add)).collect() }
    }

    pub fn of(&self, phrases: &Range<usize>) -> usize {
        self.sums[phrases.end].0 - self.sums[phrases.start].0
    }

    /// The weight of a part, counted in phrases of prose.
    pub fn prose(&self, part: &Part<'_>) -> usize {
        self.of(&part.phrases) / PROSE
    }

    /// Whether most of what a part says stands on most posts.
    pub fn is_shared(&self, part: &Part<'_>) -> bool {
        2 * (self.sums[part.phrases.end].1 - self.sums[part.phrases.start].1) > part.phrases.len()
    }
}

/// The weight that each phrase has if no other page has it.
fn unshared_weights(theme: &Theme, reading: &Reading<'_>) -> Vec<usize> {
    let weight = |(phrase, is_linked)| match is_linked {
        true => PROSE / IN_LINK,
        false if reading.is_image(phrase) => PROSE * PHRASES_PER_IMAGE,
        false => PROSE,
    };
    let mut weights: Vec<_> = reading.linked_phrases().enumerate().map(weight).collect();
    let mut pending = vec![&reading.root];
    while let Some(part) = pending.pop() {
        // A wrapper of the whole post may have a class such as `has-sidebar`.
        if !part.children.is_empty()
            && (is_chrome(part) || theme.is_card(part))
            && !reading.has_title_in(part)
        {
            weights[part.phrases.clone()].iter_mut().for_each(|weight| *weight /= IN_CHROME);
        } else {
            pending.extend(&part.children);
        }
    }
    weights
}

impl Reading<'_> {
    /// `facts` has what the page states, such as its title and its date.
    pub fn sample(&self, theme: &Theme, facts: Vec<String>) -> PageSample {
        let mut boxes = Vec::new();
        let mut pending = vec![(Place::default(), &self.root)];
        while let Some((here, parent)) = pending.pop() {
            for part in &parent.children {
                let (phrases, around) = (part.phrases.clone(), (here, parent.phrases.clone()));
                boxes.extend(here.of_box(part).map(|place| SampledBox { place, phrases, around }));
                pending.push((here.inside(part), part));
            }
        }
        boxes.sort_by_key(|own| own.place.0);
        let phrases = self.hashes.iter().copied().zip(unshared_weights(theme, self)).collect();
        PageSample { phrases, boxes, facts }
    }
}
