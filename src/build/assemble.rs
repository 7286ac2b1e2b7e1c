//! Each planned document from its head and its rendered entries.

use std::collections::HashMap;

use super::feed_owners::{Succession, predecessors};
use super::plan::{DocumentKind, Plan, PlannedDocument};
use super::render::Rendering;
use super::{Build, FeedTemplate};
use crate::atom::Id;
use crate::diagnostic::{Diagnostic, Failure};
use crate::entries::EntryBuilder;
use crate::entries::head::Stylesheet;
use crate::formats::{Envelope, Format};
use crate::identity::IdRegistry;

/// All that a build writes, apart from the lock.
pub(super) struct Documents<'a> {
    pub main: AssembledDocument<'a>,
    pub further: Vec<AssembledDocument<'a>>,
    /// Whether they refer to atomgen's own stylesheet.
    pub need_stylesheet: bool,
}

pub(super) struct AssembledDocument<'a> {
    /// Relative to the output's folder.
    pub file: &'a str,
    /// Whether the site's title stands in for its author.
    pub lacks_author: bool,
    /// An Entry Document has none, and is its one entry.
    envelope: Option<Envelope>,
    entries: Vec<&'a [u8]>,
}

impl AssembledDocument<'_> {
    /// Its bytes, most of which are shared with other documents.
    pub fn pieces(&self) -> Vec<&[u8]> {
        match &self.envelope {
            Some(envelope) => envelope.around(&self.entries),
            None => self.entries.clone(),
        }
    }
}

impl Build<'_> {
    pub(super) fn assemble<'r>(
        &mut self,
        template: &FeedTemplate,
        builder: &EntryBuilder<'_>,
        rendering: &'r Rendering<'_>,
        ids: &mut IdRegistry<'_>,
    ) -> Result<Documents<'r>, Failure> {
        let feed_ids = self.feed_ids(template, builder, &rendering.plan, ids)?;
        let assemble = |planned: &'r PlannedDocument<'_>| {
            let id = feed_ids.get(planned.file.as_str());
            let id = id.unwrap_or_else(|| &feed_ids[rendering.plan.main.file.as_str()]);
            self.document(planned, id, template, builder, rendering)
        };
        Ok(Documents {
            main: assemble(&rendering.plan.main)?,
            further: rendering.plan.further.iter().map(assemble).collect::<Result<_, _>>()?,
            need_stylesheet: matches!(template.stylesheet, Some(Stylesheet::Ours))
                && rendering.plan.documents().any(|planned| planned.style.format == Format::Atom),
        })
    }

    /// By their files, the ids of the documents that have one of their own.
    fn feed_ids<'p>(
        &mut self,
        template: &FeedTemplate,
        builder: &EntryBuilder<'_>,
        plan: &'p Plan<'_>,
        ids: &mut IdRegistry<'_>,
    ) -> Result<HashMap<&'p str, Id>, Diagnostic> {
        let with_ids = ids.previous.iter().filter(|feed| feed.id.is_some());
        let predecessors = predecessors(with_ids, builder, template, plan);
        let mut feed_ids = HashMap::new();
        for planned in plan.documents().filter(|planned| planned.kind.has_own_id()) {
            let file = planned.file.as_str();
            let previous = predecessors.get(file).and_then(|&(why, feed)| {
                let id = Id::parse_usable(feed.id.as_deref()?).ok()?;
                (why == Succession::SameAddress || !ids.has_feed_id(&id)).then_some(id)
            });
            let selection = planned.kind.selection();
            let further = selection.as_deref().map(|selection| (selection, file));
            let id = ids.feed(&template.identity, further, previous, &mut self.diagnostics)?;
            feed_ids.insert(file, id);
        }
        Ok(feed_ids)
    }

    fn document<'r>(
        &self,
        planned: &'r PlannedDocument<'_>,
        id: &Id,
        template: &FeedTemplate,
        builder: &EntryBuilder<'_>,
        rendering: &'r Rendering<'_>,
    ) -> Result<AssembledDocument<'r>, Failure> {
        let file = planned.file.as_str();
        let mut posts = Vec::new();
        let mut all_have_authors = true;
        for index in &planned.posts {
            if let Some(rendered) = rendering.posts.get(index) {
                posts.push(&builder.catalog.posts[*index]);
                all_have_authors &= rendered.has_author;
            }
        }
        let entries = rendering.entries_of(planned);
        // RFC 4287 §4.1.1
        let lacks_author =
            template.head.metadata.authors.is_empty() && (posts.is_empty() || !all_have_authors);
        if matches!(planned.kind, DocumentKind::Entry) {
            return Ok(AssembledDocument { file, lacks_author, envelope: None, entries });
        }

        let mut head = template.head_of(planned, &posts);
        if lacks_author {
            head.metadata.authors.push(builder.stand_in.clone());
        }
        head.id = id.clone();
        let settings = &self.site.settings.layers.file;
        let stylesheet = template.stylesheet_href(file);
        let envelope =
            planned.style.format.envelope(head, &entries, stylesheet.as_deref()).map_err(
                |faults| Vec::from_iter(faults.into_iter().map(|fault| fault.in_file(settings))),
            )?;
        Ok(AssembledDocument { file, lacks_author, envelope: Some(envelope), entries })
    }
}
