//! A post as an entry.

use std::collections::HashMap;

use super::Draft;
use super::content::ContentChoice;
use super::vocabulary::{ValueReader, contradiction};
use crate::atom::{Entry, Feed, Id, Iri, Link, Metadata, Person};
use crate::bodies;
use crate::data::{Kind, Value};
use crate::diagnostic::Diagnostic;
use crate::markup;
use crate::site::settings::Origin;
use crate::site::{Catalog, Post, PostContext, Site};

/// How many translations of one post are linked.
const MOST_TRANSLATIONS: usize = 256;

/// What all entries of a build are made with.
pub(crate) struct EntryBuilder<'a> {
    pub site: &'a Site,
    pub catalog: &'a Catalog,
    /// The feed's own, which entries inherit.
    inherited: Metadata,
    /// The site's title, as the author of what has none.
    pub stand_in: Person,
    /// The posts that are translations of each other.
    families: HashMap<&'a str, Vec<&'a Post>>,
}

impl<'a> EntryBuilder<'a> {
    pub fn new(site: &'a Site, catalog: &'a Catalog, head: &Feed) -> Self {
        let mut families: HashMap<_, Vec<_>> = HashMap::new();
        for post in catalog.posts.iter().filter(|post| post.held.is_none()) {
            if let Some(family) = &post.language.family {
                families.entry(family.as_str()).or_default().push(post);
            }
        }
        let stand_in = Person::new(markup::words(&head.title));
        Self { site, catalog, inherited: head.metadata.clone(), stand_in, families }
    }

    /// The draft is fit to publish only if no error is added to the diagnostics.
    pub fn draft(
        &self,
        post: &Post,
        id: &Id,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Draft, Diagnostic> {
        diagnostics.extend(post.warnings.iter().cloned());
        if self.site.built.is_none()
            && let Some(remark) = self.site.generator.rules.remark_on_link(self.site, post)
        {
            diagnostics.push(remark.in_file(&self.site.file_of(post)));
        }
        let mut entry = Entry::new(id.clone(), post.title.as_str().into(), post.updated());
        entry.published = Some(post.published);
        entry.lang = post.language.tag.clone();
        entry.metadata.links.push(Link::page(post.link.clone()));

        let context = self.context(post);
        let mut reader = reader(&context, diagnostics);
        self.introduce(post, &mut entry, &mut reader);
        // A locked post's entry ends here, so whatever is added below is withheld from it.
        let (choice, body) = if post.is_locked {
            (ContentChoice::Default, None)
        } else {
            self.describe(post, &mut entry, &mut reader);
            let choice = ContentChoice::read(&post.front, &mut reader);
            let used = choice.body_use(self.site, entry.summary.is_some());
            (choice, bodies::body(&context, &footnote_key(id), used, diagnostics)?)
        };
        let has_author = self.name_authors(&mut entry);
        Ok(Draft { entry, body, choice, has_author })
    }

    /// Some readers show no author unless the entry has its own. False if one has to stand in.
    fn name_authors(&self, entry: &mut Entry) -> bool {
        let own = &mut entry.metadata.authors;
        if own.is_empty()
            && let Some(source) = &entry.source
        {
            own.clone_from(&source.metadata.authors);
        }
        if own.is_empty() {
            own.clone_from(&self.inherited.authors);
        }
        let has_author = !own.is_empty();
        if !has_author {
            own.push(self.stand_in.clone());
        }
        has_author
    }

    /// An entry with what it would have inherited from its feed, to be served at `address`.
    pub fn standing_alone(&self, mut entry: Entry, address: Iri) -> Entry {
        let source = entry.source.as_ref().map(|source| &source.metadata);
        let own = &mut entry.metadata;
        if own.rights.is_none() {
            own.rights = self.inherited.rights.clone();
        }
        if !has_license(own) && !source.is_some_and(has_license) {
            own.links.extend(self.inherited.links_of("license").cloned());
        }
        own.links.push(Link::atom("self", address));
        entry
    }

    /// A post's tags and categories. A fault in them is reported when the post is rendered.
    pub fn tags(&self, post: &Post) -> Vec<String> {
        let categories = reader(&self.context(post), &mut Vec::new()).post_categories(&post.front);
        categories.into_iter().map(|category| category.term).collect()
    }

    /// A post's terms under one key of its front matter.
    pub fn terms(&self, post: &Post, taxonomy: &str) -> Vec<String> {
        let terms = reader(&self.context(post), &mut Vec::new()).taxonomy(&post.front, taxonomy);
        terms.into_iter().map(|category| category.term).collect()
    }

    /// The names of a post's authors, or else of the feed's.
    pub fn authors(&self, post: &Post) -> Vec<String> {
        let mut people = Vec::new();
        if let Some(value) = post.front.first_of(&["authors", "author"]) {
            people = reader(&self.context(post), &mut Vec::new()).people(value);
        }
        if people.is_empty() {
            people = self.inherited.authors.clone();
        }
        people.into_iter().map(|person| person.name).collect()
    }

    fn context<'p>(&'p self, post: &'p Post) -> PostContext<'p> {
        PostContext { site: self.site, catalog: self.catalog, post }
    }

    /// Adds what may be said even of a locked post: its title, its description and its people.
    fn introduce(&self, post: &Post, entry: &mut Entry, reader: &mut ValueReader<'_>) {
        let front = &post.front;
        if let Some(value) = front.get("title").filter(|title| title.is_map())
            && let Some(title) = reader.text(value)
        {
            entry.title = title;
        }
        for key in ["summary", "description", "excerpt"] {
            if let Some(value) = front.get(key) {
                let is_markdown = key != "description";
                let mut shown = value.clone();
                if let Kind::Bare(text) | Kind::Quoted(text) = &mut shown.kind {
                    self.site.cut_hidden(&post.path, text);
                }
                entry.summary = reader.prose(&shown, is_markdown);
                break;
            }
        }
        reader.add_people(front, &mut entry.metadata);
    }

    /// Adds the rest of what the front matter says.
    fn describe(&self, post: &Post, entry: &mut Entry, reader: &mut ValueReader<'_>) {
        let front = &post.front;
        let metadata = &mut entry.metadata;
        metadata.categories = reader.post_categories(front);
        reader.add_links_and_terms(front, metadata);
        if let Some(value) = front.get("translations") {
            metadata.links.extend(reader.translations(value));
        }
        self.link_translations(post, metadata);
        if let Some(value) = front.first_of(&["enclosure", "enclosures"]) {
            metadata.links.extend(reader.enclosures(value));
        }
        reader.add_image(post, &mut metadata.extensions);
        entry.source = front.get("source").and_then(|value| reader.source(value));
        self.check_rights(front, &entry.metadata, reader);
    }

    fn link_translations(&self, post: &Post, metadata: &mut Metadata) {
        let family = post.language.family.as_deref().and_then(|name| self.families.get(name));
        for other in family.into_iter().flatten().take(MOST_TRANSLATIONS) {
            let hreflang = other.language.tag.clone();
            let is_linked = metadata.links_of("alternate").any(|link| link.hreflang == hreflang);
            if hreflang.is_some() && hreflang != post.language.tag && !is_linked {
                metadata.links.push(Link { hreflang, ..Link::page(other.link.clone()) });
            }
        }
    }

    /// A post's own rights or licence may contradict what it inherits.
    fn check_rights(&self, front: &Value, own: &Metadata, reader: &mut ValueReader<'_>) {
        let Some(value) = front.first_of(&["rights", "license"]) else { return };
        let licensed = if has_license(own) { own } else { &self.inherited };
        let rights = own.rights.as_ref().or(self.inherited.rights.as_ref());
        if let Some(warning) = contradiction(rights, licensed.links_of("license")) {
            reader.diagnostics.push(reader.origin.locate(value, warning));
        }
    }
}

/// A reader of this post's front matter.
fn reader<'a>(
    context: &'a PostContext<'a>,
    diagnostics: &'a mut Vec<Diagnostic>,
) -> ValueReader<'a> {
    let site = context.site;
    let file = Some(site.file_of(context.post));
    let origin = Origin { file, borrowed: !site.generator.is_plain };
    ValueReader { site, place: Some(context), origin, diagnostics }
}

fn has_license(metadata: &Metadata) -> bool {
    metadata.links_of("license").next().is_some()
}

/// A hash of the id, so that the footnotes' anchors last as long as it does.
fn footnote_key(id: &Id) -> String {
    format!("{:010x}", xxhash_rust::xxh3::xxh3_64(id.as_str().as_bytes()) >> 24)
}
