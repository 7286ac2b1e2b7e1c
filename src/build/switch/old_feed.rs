//! A feed of the generator's, with the posts that its entries are.

use std::collections::HashSet;

use crate::atom::{Id, Iri};
use crate::build::feed_name::{feed_name, name_range};
use crate::data::path;
use crate::data::words::letters_of;
use crate::formats::Format;
use crate::formats::published::{Item, Published};
use crate::identity::IdOwners;
use crate::site::Post;
use crate::site::settings::IdKey;

pub(super) struct OldFeed<'a> {
    pub feed: &'a Published,
    /// Its file's path in the published site.
    pub place: &'a str,
    /// Its entries that are published posts, each with the index of its post.
    pub matched: Vec<(&'a Item, usize)>,
    pub posts: HashSet<usize>,
    /// False for a feed of the built site, if the owner has named others to be taken over.
    pub is_wanted: bool,
}

/// Why a feed stays the generator's.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum WhyLeft {
    NotNamed,
    Empty,
    NoPosts,
    UnknownChoice,
    OtherIds,
    Podcast,
    Unreadable,
}

impl WhyLeft {
    /// The stable name.
    pub fn name(self) -> &'static str {
        match self {
            Self::NotNamed => "not-named",
            Self::Empty => "empty",
            Self::NoPosts => "no-posts",
            Self::UnknownChoice => "unknown-choice",
            Self::OtherIds => "other-ids",
            Self::Podcast => "podcast",
            Self::Unreadable => "unreadable",
        }
    }

    pub fn explanation(self) -> &'static str {
        match self {
            Self::NotNamed => "`--previous` names other feeds",
            Self::Empty => "there are no entries",
            Self::NoPosts => "the entries are tags or other pages, and not posts",
            Self::UnknownChoice => "atomgen cannot tell by which rule the posts are chosen",
            Self::OtherIds => "the ids are invalid, or differ from another feed's",
            Self::Podcast => "a podcast needs its episodes' `enclosure`, and `[extensions]`",
            Self::Unreadable => "the file cannot be read",
        }
    }
}

impl<'a> OldFeed<'a> {
    pub fn new(feed: &'a Published, place: &'a str, owners: &IdOwners<'_>, posts: &[Post]) -> Self {
        let with_post = |item: &'a Item| Some((item, owners.post_with(&item.id)?));
        let mut matched: Vec<_> = feed.items.iter().filter_map(with_post).collect();
        matched.retain(|&(_, post)| posts[post].held.is_none());
        let posts = matched.iter().map(|&(_, post)| post).collect();
        Self { feed, place, matched, posts, is_wanted: true }
    }

    /// The part of its path that says what it holds.
    pub fn name(&self) -> &'a str {
        feed_name(self.place)
    }

    /// What stands before and after its name in its place.
    pub fn around_name(&self) -> (&'a str, &'a str) {
        let name = name_range(self.place);
        (&self.place[..name.start], &self.place[name.end..])
    }

    /// What keeps atomgen from writing this feed. `has_extensions` says whether the owner has set
    /// any, as a podcast needs.
    pub fn obstacle(&self, posts: &[Post], has_extensions: bool) -> Option<WhyLeft> {
        let loses_episode = |&(item, post): &(&Item, usize)| {
            let has_enclosure = posts[post].front.first_of(&["enclosure", "enclosures"]).is_some();
            item.has_recording && (!has_enclosure || (self.feed.head.is_podcast && !has_extensions))
        };
        if !self.is_wanted {
            Some(WhyLeft::NotNamed)
        } else if self.feed.items.is_empty() {
            Some(WhyLeft::Empty)
        } else if self.matched.is_empty() {
            Some(WhyLeft::NoPosts)
        } else if self.matched.iter().any(loses_episode) {
            Some(WhyLeft::Podcast)
        } else {
            // A placeholder would be read into such a name.
            self.place.contains(['{', '}']).then_some(WhyLeft::UnknownChoice)
        }
    }

    /// Whether at least half of its dated entries are posts. A list of tags may match by chance.
    pub fn is_mostly_posts(&self) -> bool {
        2 * self.matched.len() >= self.dated_items().count()
    }

    pub fn dated_items(&self) -> impl Iterator<Item = &'a Item> {
        self.feed.items.iter().filter(|item| !item.is_undated())
    }

    /// Whether a link post's entry leads to the page that the post is about.
    pub fn has_link_posts(&self, posts: &[Post]) -> bool {
        self.matched.iter().any(|&(item, post)| {
            let link = item.link.as_deref().and_then(Iri::repaired);
            link.is_some() && link == posts[post].target()
        })
    }

    pub fn can_keep_its_ids(&self) -> bool {
        self.matched.iter().all(|(item, _)| self.feed.can_keep(item))
    }

    /// Whether a post would lose its id in this feed to another that it has under this key. An
    /// import from WordPress leaves a `guid` in each post, which few generators use.
    pub fn is_contradicted_by(&self, key: IdKey, posts: &[Post]) -> bool {
        self.matched.iter().any(|&(item, post)| {
            let post = &posts[post];
            let own = match self.feed.format {
                Format::Atom => post.id.as_ref().map(|(id, _)| id.as_str()),
                _ => post.guid.as_ref().map(|(guid, _)| guid.as_str()),
            };
            let is_an_id = |text| key == IdKey::Guid || Id::parse_usable(text).is_ok();
            self.feed.can_keep(item)
                && own.is_some_and(|own| own != item.id)
                && post.front.text_at(key.name()).is_some_and(is_an_id)
        })
    }

    /// Whether it is named after a language that all of its posts have.
    pub fn is_of_a_language(&self, posts: &[Post]) -> bool {
        self.posts.iter().all(|&post| posts[post].language.is_called(self.name()))
    }

    /// The folder of sources that holds all of its posts, and that it is named after.
    pub fn source_folder<'p>(&self, posts: &'p [Post]) -> Option<&'p str> {
        let name = Some(letters_of(self.name())).filter(|name| !name.is_empty())?;
        let first = &posts[self.matched.first()?.1].path;
        folders_above(first).find(|folder| {
            letters_of(path::file_name(folder)) == name
                && self.posts.iter().all(|&post| path::below(&posts[post].path, folder).is_some())
        })
    }
}

/// The folders that hold a post, from the outermost on. The folder of an `index.md` is the post.
pub(super) fn folders_above(file: &str) -> impl Iterator<Item = &str> {
    let page = path::as_page(file);
    page.match_indices('/').map(|(slash, _)| &page[..slash])
}
