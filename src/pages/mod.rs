//! A post's article in the page that a generator built from it. No theme is known here.
//!
//! 1. `source` breaks the post's text into phrases, which are runs of four words (`phrases`).
//! 2. `facts` reads what the page says of itself, and `outline` finds the post's phrases in it.
//! 3. `article` narrows the page down to the parts that hold them. `layout` has what the site's
//!    other posts taught, and `chrome` knows a theme's parts by their shape.
//! 4. `clean` writes those parts as safe XHTML, without what `rules` take for the theme's. No rule
//!    may drop what is the author's, and `losses` holds the result against the source to see to
//!    that.
//! 5. `locked` looks for what the post locks, and `teaser` finds where its teaser ends.
//!
//! A page that has no source skips the first step. `theme` has what it shares with the site's other
//! posts, `own_text` and `edges` take the rest for the post's text in step 3, and `byline` reads
//! its date.

mod article;
mod byline;
mod chrome;
mod clean;
mod dropped;
mod edges;
mod facts;
mod layout;
mod links;
mod locked;
mod losses;
mod outline;
mod own_text;
mod phrase_counts;
mod phrases;
mod pieces;
mod rules;
mod shown;
mod source;
mod teaser;
mod theme;

pub(crate) use byline::{DateLabel, ShownDate};
pub(crate) use dropped::DroppedPart;
pub(crate) use facts::{PageFacts, glance_at_title, titles_within};
pub(crate) use layout::{Layout, Lesson};
pub(crate) use links::{glance_at_links, shows_day};
pub(crate) use outline::{Coverage, Reading};
pub(crate) use own_text::{LONGEST_BYLINE, OwnText};
pub(crate) use phrases::glance_at_phrases;
pub(crate) use scraper::Selector;
pub(crate) use source::{FrontContent, PostText, TextSyntax};
pub(crate) use theme::{PageSample, Theme};

use xxhash_rust::xxh3::xxh3_64;

use crate::atom::Iri;
use crate::diagnostic::{Diagnostic, Severity};
use crate::markup::html::dom::describe;
pub(crate) use crate::markup::html::dom::{HtmlPage, decode};
use crate::markup::widgets::FOOTNOTE_KEY;
use crate::markup::{FOOTNOTE_PREFIX, RenderedBody, Urls, Warnings};

/// The `[page]` settings.
#[derive(Default)]
pub(crate) struct PageSelectors {
    /// The globs of the pages that are posts although they have no source.
    pub posts: Vec<String>,
    pub title: Option<Selector>,
    pub date: Option<Selector>,
    pub body: Option<Selector>,
    pub remove: Vec<Selector>,
}

/// How an article was found.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Method {
    Selector,
    Layout,
    Text,
    /// The page has no source, and marks its article.
    Markup,
    /// The page has no source, and the article is what it does not share with its siblings.
    Siblings,
}

/// What it takes to read an article out of a page.
pub(crate) struct ArticleRequest<'a> {
    pub selectors: &'a PageSelectors,
    pub layout: &'a Layout,
    /// What the page's relative references start from.
    pub address: &'a Iri,
    /// The entry's link, which references to a fragment start from.
    pub link: &'a Iri,
}

/// A post's article, cleaned and held against its source.
#[derive(Clone)]
pub(crate) struct Article {
    /// None if it is past a limit, or shows a locked passage. Its footnotes have [`FOOTNOTE_KEY`]
    /// in their names.
    body: Option<RenderedBody>,
    pub shows_locked_passage: bool,
    /// Whether the teaser may end earlier than the author's, whose end was not found.
    pub is_teaser_short: bool,
    /// Their lines are counted from the start of the post's body.
    warnings: Vec<Diagnostic>,
    /// The warnings of what is lost below the start of the post, which an excerpt does not miss.
    later_losses: Vec<Diagnostic>,
    pub dropped: Vec<DroppedPart>,
    pub method: Method,
    /// The element that holds it, as a selector would name it.
    pub container: String,
    pub lesson: Option<Lesson>,
}

/// Like [`Reading::article`], once the `remove` setting has been applied. What that takes out is
/// left out on purpose, so it is not lost.
pub(crate) fn article_after_removal(
    page: &mut HtmlPage,
    post: &PostText,
    request: &ArticleRequest<'_>,
) -> Option<Article> {
    let removed = page.remove(&request.selectors.remove);
    Some(Reading::new(page, post).article(request)?.after_removal(removed))
}

impl Reading<'_> {
    /// None if the page has no place that can be told to be this post's.
    pub fn article(&self, request: &ArticleRequest<'_>) -> Option<Article> {
        let found = article::find(self, request.selectors.body.as_ref(), request.layout)?;
        Some(self.cleaned(found, request))
    }

    fn cleaned(&self, found: article::FoundArticle<'_>, request: &ArticleRequest<'_>) -> Article {
        let mut warnings = Warnings::new(&self.post.raw, 1);
        let mut later_losses = Vec::new();
        let (mut body, dropped) = match clean::clean(self, &found, &mut warnings) {
            Ok(clean::CleanArticle { mut div, dropped, losses }) => {
                for loss in losses {
                    let (cause, warning) = loss.warning(self.post);
                    if loss.is_in_lead(self.post) {
                        warnings.push(cause, warning);
                    } else {
                        later_losses.push(warnings.locate(cause, warning));
                    }
                }
                let resolve = |typed: &str, _: &mut Warnings<'_>| {
                    let base = if typed.starts_with('#') { request.link } else { request.address };
                    Some(base.join(&Iri::repaired(typed)?))
                };
                let footnotes = format!("{FOOTNOTE_PREFIX}{FOOTNOTE_KEY}");
                Urls { footnotes: &footnotes, resolve: &resolve }
                    .make_absolute(&mut div, &mut warnings);
                (Some(RenderedBody::of(&div)), dropped)
            }
            Err(fault) => {
                let warning = fault.moved().with_severity(Severity::Warning);
                warnings.push("", warning.continued(", so the entry has no body"));
                (None, Vec::new())
            }
        };
        let shows_locked = |body: &mut RenderedBody| {
            !self.post.locked.is_empty()
                && locked::is_shown(self.post, &found.container.html(), &body.xhtml)
        };
        let shows_locked_passage = body.take_if(shows_locked).is_some();
        let mut is_teaser_short = false;
        if let Some(RenderedBody { xhtml, above_more }) = &mut body
            && let Some(end) =
                teaser::find_end(self.post, xhtml, above_more.as_ref().map(String::len))
        {
            *above_more = Some(xhtml[..end.offset].to_owned());
            is_teaser_short = !end.is_sure;
        }
        Article {
            body,
            shows_locked_passage,
            is_teaser_short,
            warnings: warnings.into_warnings().collect(),
            later_losses,
            dropped,
            method: found.method,
            container: describe(found.container),
            lesson: found.lesson,
        }
    }
}

impl Article {
    /// Notes the elements that the `remove` setting has taken out of its page. The setting may be
    /// there to withhold something, so their text is not repeated.
    pub fn after_removal(mut self, names: Vec<String>) -> Self {
        let parts = names.into_iter().map(|text| DroppedPart { rule: "page-remove", text });
        self.dropped.splice(..0, parts);
        self.dropped.dedup();
        self
    }

    /// How it was found, in words.
    pub fn found_by(&self) -> String {
        let how = match self.method {
            Method::Selector => "which `[page] body` selects",
            Method::Layout => "where the site's other posts are",
            Method::Text => "the smallest element with the post's text",
            Method::Markup => "which the page marks as its article",
            Method::Siblings => "which has the text that the site's other pages lack",
        };
        format!("{}, {how}", self.container)
    }

    /// A hash of its words and of the names of its images, which a move of the page leaves alone.
    pub fn digest(&self) -> u64 {
        let sources = self.body.iter().flat_map(|body| body.xhtml.split(" src=\"").skip(1));
        let names = sources.filter_map(|rest| rest.split('"').next()?.rsplit('/').next());
        xxh3_64(names.fold(self.text(), |text, name| text + name).trim().as_bytes())
    }

    /// Its body without the tags, and so without any address that a move of the page changes.
    pub fn text(&self) -> String {
        self.body.iter().flat_map(|body| links::texts(&body.xhtml)).collect()
    }

    /// Whether a link or an image of its body is on this host.
    pub fn leads_to(&self, host: &str) -> bool {
        let starts = ["http", "https"].map(|scheme| format!("=\"{scheme}://{host}/"));
        self.body.as_ref().is_some_and(|body| starts.iter().any(|start| body.xhtml.contains(start)))
    }

    /// The body, whose links to footnotes start with `footnotes`, and the warnings about it.
    /// Without `is_whole`, only the start of the body will be published.
    pub fn into_body(
        self,
        footnotes: &str,
        is_whole: bool,
    ) -> (Option<RenderedBody>, Vec<Diagnostic>) {
        let name = |xhtml: String| {
            if !xhtml.contains(FOOTNOTE_KEY) {
                return xhtml;
            }
            xhtml.replace(FOOTNOTE_KEY, &footnotes[FOOTNOTE_PREFIX.len()..])
        };
        let body = self.body.map(|RenderedBody { xhtml, above_more }| RenderedBody {
            xhtml: name(xhtml),
            above_more: above_more.map(name),
        });
        let mut warnings = self.warnings;
        warnings.extend(self.later_losses.into_iter().filter(|_| is_whole));
        (body, warnings)
    }
}
