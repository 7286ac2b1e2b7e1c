//! A post's article in the page that a generator built from it. No theme is known here.
//!
//! 1. `source` breaks the post's text into phrases, which are runs of four words (`phrases`).
//! 2. `dom` parses the page, `facts` reads what it says of itself, and `outline` finds the post's
//!    phrases in it.
//! 3. `article` narrows the page down to the parts that hold them. `layout` has what the site's
//!    other posts taught, and `chrome` knows a theme's parts by their shape.
//! 4. `clean` writes those parts as plain HTML, which then passes the allow-list like any other.

mod article;
mod chrome;
mod clean;
mod facts;
mod layout;
mod outline;
mod phrases;
mod source;

pub(crate) use crate::markup::html::dom::{HtmlPage, decode};
pub(crate) use facts::{PageFacts, glance_at_title};
pub(crate) use layout::{Layout, Lesson};
pub(crate) use outline::{Coverage, Reading};
pub(crate) use phrases::glance_at_phrases;
pub(crate) use scraper::Selector;
pub(crate) use source::{PostText, TextSyntax};

use crate::diagnostic::Diagnostic;
use crate::markup::html::Fragment;
use crate::markup::{FOOTNOTE_PREFIX, MORE, RenderedBody, Urls, Warnings, above_more, html};

/// The `[page]` settings.
#[derive(Default)]
pub(crate) struct PageSelectors {
    pub body: Option<Selector>,
    pub remove: Vec<Selector>,
}

/// How an article was found.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Method {
    Selector,
    Layout,
    Text,
}

/// A post's article, cleaned.
#[derive(Clone)]
pub(crate) struct Article {
    html: String,
    pub method: Method,
    /// The element that holds it, as a selector would name it.
    pub container: String,
    pub lesson: Option<Lesson>,
}

/// Like [`Reading::article`], once the `remove` setting has been applied.
pub(crate) fn article_after_removal(
    page: &mut HtmlPage,
    post: &PostText,
    selectors: &PageSelectors,
    layout: &Layout,
) -> Option<Article> {
    page.remove(&selectors.remove);
    Reading::new(page, post).article(selectors, layout)
}

impl Reading<'_> {
    /// None if the page has no place that can be told to be this post's.
    pub fn article(&self, selectors: &PageSelectors, layout: &Layout) -> Option<Article> {
        let found = article::find(self, selectors.body.as_ref(), layout)?;
        Some(Article {
            html: clean::clean(self, &found.nodes, found.lead_end),
            method: found.method,
            container: layout::describe(found.container),
            lesson: found.lesson,
        })
    }
}

impl Article {
    /// Passes the allow-list, and gives the footnotes the names that `urls` has for them.
    pub fn into_body(
        self,
        urls: &Urls<'_>,
        warnings: &mut Warnings<'_>,
    ) -> Result<RenderedBody, Diagnostic> {
        let names = &urls.footnotes[FOOTNOTE_PREFIX.len()..];
        let html = self.html.replace(clean::FOOTNOTE_KEY, names);
        let mut div = html::parse([Fragment::Xhtml(&html)], warnings)?;
        urls.make_absolute(&mut div, warnings);
        let xhtml = div.inner_html();
        Ok(RenderedBody { above_more: above_more(&xhtml), xhtml: xhtml.replace(MORE, "") })
    }
}
