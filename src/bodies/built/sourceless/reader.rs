//! Reads one page as a post, with no source to go by.

use std::collections::HashSet;

use xxhash_rust::xxh3::xxh3_64;

use super::dates;
use crate::bodies::built::additions::Additions;
use crate::bodies::built::candidates::bare_path;
use crate::bodies::built::lists::path_behind;
use crate::bodies::built::read_page::Candidate;
use crate::bodies::built::wrong_folder::preview_host;
use crate::bodies::built::{scorer, unselected};
use crate::data::date::{Calendar, DateOrder};
use crate::data::encoding::drop_forbidden;
use crate::data::words::words_of;
use crate::data::{Value, slug};
use crate::diagnostic::{Diagnostic, quoted};
use crate::markup::html::dom::ElementQueries;
use crate::pages::{
    Article, ArticleRequest, Layout, OwnText, PageSample, PostText, Reading, Selector, Theme,
};
use crate::site::built::{BuiltSite, served_path};
use crate::site::{Post, PostPage, Reason, Site};

/// A site's name is among this many of a page's first headings.
const FIRST_HEADINGS: usize = 4;

/// A page that states a date and has a text, and so may be a post.
pub(super) struct DatedPage {
    pub post: Post,
    pub additions: Additions,
    /// The pages that it may list.
    pub items: Vec<ListedPage>,
    /// How many phrases of prose it has.
    pub prose: usize,
    /// The page that it calls canonical, as [`bare_path`] gives it.
    pub canonical: Option<String>,
    /// The development server that it was built for.
    pub preview_host: Option<String>,
    /// What it shows of the theme, while that is being learned.
    sample: Option<PageSample>,
    date_text: String,
}

pub(super) struct ListedPage {
    /// The hash of its path as [`bare_path`] gives it, or of its title's words.
    pub key: u64,
    pub is_heading: bool,
}

pub(super) struct PageReader<'a> {
    site: &'a Site,
    built: &'a BuiltSite,
    /// What the home page and the settings call the site, as [`words_of`] gives it.
    site_names: Vec<String>,
    calendar: Calendar,
    theme: Theme,
    is_learning: bool,
}

impl<'a> PageReader<'a> {
    /// A reader that knows nothing of the theme yet. Until it does, any order of day and month will
    /// do, since it only has to tell which pages are posts.
    pub fn new(site: &'a Site, built: &'a BuiltSite) -> Self {
        let calendar = site.settings.calendar.with_order(DateOrder::DayFirst);
        let site_names = scorer::site_names(site, built);
        let theme = Theme::new(site.settings.base_url.host().unwrap_or_default());
        Self { site, built, site_names, calendar, theme, is_learning: true }
    }

    /// Takes the theme, and the order of day and month, from some of the site's posts.
    pub fn learn(&mut self, posts: &[DatedPage]) {
        let samples: Vec<_> = posts.iter().filter_map(|page| page.sample.as_ref()).collect();
        let usual_order = || dates::usual_order(posts.iter().map(|page| &page.date_text));
        self.calendar.order = self.site.settings.calendar.order.or_else(usual_order);
        self.theme.learn(&samples);
        self.is_learning = false;
    }

    pub fn read(&self, file: &str) -> Result<DatedPage, Reason> {
        let (site, selectors) = (self.site, &self.site.settings.page);
        let mut page = self.open(file)?;
        let mut warnings = Vec::new();
        let named_title =
            selected(&page, "title", selectors.title.as_ref(), |_| true, &mut warnings);
        let in_any_order = self.calendar.with_order(DateOrder::DayFirst);
        let is_date = |text: &str| dates::parse(text, &in_any_order).is_some();
        let named_date = selected(&page, "date", selectors.date.as_ref(), is_date, &mut warnings);
        let mut shared_facts = titles_of(&page);
        let title =
            named_title.clone().or_else(|| self.title(&page, &shared_facts)).unwrap_or_default();

        // `remove` is for the body, and may well name the line that has the date.
        let text = PostText::missing(&title);
        let mut texts = Vec::new();
        if !selectors.remove.is_empty() {
            let whole = Reading::new(&page.page, &text);
            let own = OwnText::find(&whole, &self.theme, selectors.body.as_ref());
            texts = dates::statements(file, &page.facts, &own, &self.theme);
        }
        let removed = page.page.remove(&selectors.remove);
        let reading = Reading::new(&page.page, &text);
        let own = OwnText::find(&reading, &self.theme, selectors.body.as_ref());
        let title = named_title.unwrap_or_else(|| better_title(title, own.shown_title()));

        texts.extend(dates::statements(file, &page.facts, &own, &self.theme));
        texts.splice(..0, named_date);
        let published = dates::first_date(&texts, &self.calendar).ok_or_else(|| {
            let either = dates::first_date(&texts, &in_any_order);
            either.map_or(Reason::UndatedPage, |_| Reason::AmbiguousPage)
        })?;
        let link = page.canonical_link(|_| false).unwrap_or_else(|| site.url(served_path(file)));
        let mut post = Post::of_page(site, file, link, tidy(&title), published);
        if post.title.is_empty() {
            post.title = slug::as_title(&post.slug);
            warnings.push(missing_title(&post.title));
        }
        post.is_locked = page.page.asks_for_password() || page.facts.is_for_members();
        shared_facts.extend(self.describe(&page, &mut post));

        let (layout, address) = (&Layout::default(), &page.address);
        let article = if post.is_locked {
            warnings.push(locked());
            None
        } else {
            let request = ArticleRequest { selectors, layout, address, link: &post.link };
            let article = own.article(&request).ok_or(NO_TEXT)?.after_removal(removed);
            warnings.extend(unselected(site, &article, "this page"));
            Some(article)
        };
        post.warnings = warnings.into_iter().map(|own| own.in_file(&site.file_of(&post))).collect();
        post.digest = article.as_ref().map_or(0, Article::digest);
        post.page = Some(PostPage::new(file.to_owned(), article));

        let date_text = texts[0].clone();
        let sample = || reading.sample(&self.theme, [shared_facts, texts].concat());
        Ok(DatedPage {
            additions: Additions::read(&page, &post, &text, &[]),
            items: listed_pages(&page, &own),
            prose: own.prose(),
            canonical: page.canonical().map(|(stated, _)| bare_path(&stated)),
            preview_host: preview_host(&page.address, &page.facts),
            sample: self.is_learning.then(sample),
            date_text,
            post,
        })
    }

    fn open<'f>(&self, file: &'f str) -> Result<Candidate<'f>, Reason>
    where
        'a: 'f,
    {
        let page = Candidate::read(self.site, self.built, file)
            .map_err(|fault| Reason::UnreadablePage(fault.message().to_owned()))?;
        if page.facts.redirect.as_ref().is_some_and(|target| page.leads_away(target)) {
            return Err(Reason::OtherPage("it only sends readers to another page"));
        }
        if page.facts.is_unindexed {
            return Err(Reason::OtherPage("it has `noindex`"));
        }
        Ok(page)
    }

    /// `titles` is what [`titles_of`] gives for the page.
    fn title(&self, page: &Candidate<'_>, titles: &[String]) -> Option<String> {
        let shared = titles.iter().filter(|title| self.theme.has_fact(title));
        let names: Vec<_> = shared.chain(&self.site_names).cloned().collect();
        page.page.own_title(&page.facts, &names).or_else(|| page.page.first_heading(&names))
    }

    /// Gives a post what its front matter would have. It returns those facts as text, since what
    /// most posts state is the site's.
    fn describe(&self, page: &Candidate<'_>, post: &mut Post) -> Vec<String> {
        let facts = &page.facts;
        let mut stated = Vec::new();
        let mut is_own = |key: &str, value: String| {
            stated.push(format!("{key}: {value}"));
            stated.last().is_some_and(|fact| !self.theme.has_fact(fact))
        };
        // Some generators give the time of the build as that of the last change.
        let changed = facts.modified().find_map(|text| dates::parse(&text, &self.calendar));
        post.revised = changed.filter(|date| is_own("updated", date.date_naive().to_string()));

        let license = facts.license.as_ref().and_then(|typed| page.resolve(typed));
        for (key, value) in
            [("author", facts.article_author()), ("license", license.map(Into::into))]
        {
            // The settings say the site's own author and licence better, if they say them at all.
            let is_unset = self.site.settings.layers.find(&[key]).is_none();
            if let Some(value) = value.filter(|value| is_own(key, value.clone()) || is_unset) {
                post.front.set(key, Value::string(tidy(&value)));
            }
        }
        // A description may be the start of the text, which a locked page withholds.
        let description = facts.description.clone().filter(|_| !post.is_locked);
        if let Some(text) = description.filter(|text| is_own("description", text.clone())) {
            post.front.set("description", Value::string(tidy(&text)));
        }
        if is_own("tags", facts.tags.join(",")) {
            post.front
                .set("tags", Value::list(facts.tags.iter().map(|tag| Value::string(tidy(tag)))));
        }
        stated
    }
}

const NO_TEXT: Reason = Reason::OtherPage("it shows no text of its own");

/// The parts of a page's titles, and its first headings, as [`words_of`] gives them.
fn titles_of(page: &Candidate<'_>) -> Vec<String> {
    let headings = page.page.elements().filter(|element| element.is_heading());
    let headings = headings.take(FIRST_HEADINGS).map(|heading| words_of(&heading.all_text()));
    page.titles().into_iter().chain(headings).collect()
}

/// A page that is written by hand may keep the `title` element of the page that it was copied from.
/// Its heading is then the better title, and has few words of that.
fn better_title(stated: String, shown: Option<String>) -> String {
    let stated_words = words_of(&stated);
    let stated_words: HashSet<_> = stated_words.split(' ').collect();
    let is_other = |shown: &String| {
        let words = words_of(shown);
        let is_stated = |word: &&str| stated_words.contains(word);
        2 * words.split(' ').filter(is_stated).count() <= words.split(' ').count()
    };
    shown.filter(is_other).unwrap_or(stated)
}

/// A text on one line, without the characters that XML forbids.
fn tidy(text: &str) -> String {
    let mut line = text.split_whitespace().collect::<Vec<_>>().join(" ");
    drop_forbidden(&mut line);
    line
}

fn listed_pages(page: &Candidate<'_>, own: &OwnText<'_, '_>) -> Vec<ListedPage> {
    let mut listed = Vec::new();
    for item in own.list_items() {
        let is_heading = item.heading.is_some();
        let paths = item.targets.iter().filter(|href| !href.starts_with('#'));
        let paths = paths.filter_map(|href| path_behind(page.site, &page.address, href));
        let listed_as =
            |name: String, is_heading| ListedPage { key: xxh3_64(name.as_bytes()), is_heading };
        listed.extend(paths.map(|path| listed_as(bare_path(&path), is_heading)));
        // A section of a post may have another post's title, and is no link to it.
        listed.extend(item.heading.map(|words| listed_as(words, false)));
    }
    listed
}

/// What the `[page]` setting of this key selects. A page in which it selects nothing is read as if
/// it were not set, and gets a warning.
fn selected(
    page: &Candidate<'_>,
    key: &str,
    selector: Option<&Selector>,
    is_usable: impl Fn(&str) -> bool,
    warnings: &mut Vec<Diagnostic>,
) -> Option<String> {
    let mut values = page.page.root().select(selector?).map(|element| {
        let stated = element.get("datetime").or(element.get("content"));
        tidy(&stated.map_or_else(|| element.all_text(), str::to_owned))
    });
    let value = values.find(|text| !text.is_empty() && is_usable(text));
    if value.is_none() {
        let message = format!("`[page] {key}` selects no {key} in this page, so another is taken");
        let warning = Diagnostic::warning("nothing-selected", message);
        warnings.push(warning.with_help("correct the selector"));
    }
    value
}

fn missing_title(title: &str) -> Diagnostic {
    let message = format!("this page has no title of its own, so it is called {}", quoted(title));
    Diagnostic::warning("missing-title", message)
        .with_help("give it a heading, or name its title as `[page] title`")
}

fn locked() -> Diagnostic {
    let message = "this page asks for a password or for pay, so its entry has no body";
    Diagnostic::note("locked", message)
        .with_help("if a form of the theme's asks, name that form in `[page] remove`")
}
