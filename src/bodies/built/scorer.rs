//! Reads one page for one post, and says whether it can be that post's.

use std::sync::OnceLock;

use super::additions::Additions;
use super::candidates::{PostIndex, bare_path, predicted_links};
use super::fit::{Evidence, Fit, TitleMatch};
use super::page_dates::PageDates;
use super::read_page::{Candidate, link_of_file, place_evidence};
use super::tie_break::TieBreak;
use super::wrong_folder::preview_host;
use crate::bodies::{front_content, is_empty, source_of};
use crate::data::words::letters_of;
use crate::data::{Value, path};
use crate::diagnostic::Diagnostic;
use crate::pages::{
    self, ArticleRequest, Coverage, FrontContent, Layout, PostText, Reading, TextSyntax,
    titles_within,
};
use crate::site::built::{BuiltSite, page_name};
use crate::site::{Post, Site, SourceFormat};

/// The folders in which generators put a page for each tag and its like.
pub(super) const TAXONOMY_FOLDERS: [&str; 6] =
    ["tags", "tag", "categories", "category", "authors", "author"];

/// Where a page holds all of two posts, it is the longer one's. A notebook yields to any other
/// post, which may have been made from it.
pub(super) fn rank(evidence: &Evidence) -> (bool, i64, usize) {
    (!evidence.is_notebook, evidence.score(), evidence.coverage.found)
}

pub(super) enum Verdict {
    Fits(Box<Fit>),
    /// It only sends browsers to this file.
    Redirects(String),
    DoesNotFit,
}

/// Weighs pages for posts.
pub(super) struct PageScorer<'a> {
    site: &'a Site,
    built: &'a BuiltSite,
    pub posts: &'a [Post],
    rivals: &'a PostIndex<'a>,
    pub layout: Layout,
    site_names: OnceLock<Vec<String>>,
}

impl<'a> PageScorer<'a> {
    pub fn new(site: &'a Site, built: &'a BuiltSite, rivals: &'a PostIndex<'a>) -> Self {
        let (layout, site_names) = Default::default();
        Self { site, built, posts: rivals.posts, rivals, layout, site_names }
    }

    pub fn predicted_files(&self, post: &Post) -> Vec<String> {
        let links = predicted_links(self.site, post);
        links
            .iter()
            .filter_map(|link| self.built.file_of(link, &self.site.settings.base_url))
            .collect()
    }

    pub fn text_of(&self, post: usize) -> Result<PostText, Diagnostic> {
        let post = &self.posts[post];
        let syntax = match SourceFormat::of(&post.path) {
            Some(SourceFormat::Markdown | SourceFormat::Computed | SourceFormat::Notebook) => {
                TextSyntax::Markdown
            }
            Some(SourceFormat::Html) => TextSyntax::Html,
            _ => TextSyntax::Other,
        };
        let source = source_of(self.site, post, &mut Vec::new())?;
        let front = front_content::of(post, is_empty(&source));
        let mut text = PostText::new(&post.title, source.text, syntax, &front);
        text.has_secrets = post.is_locked || !source.locked_passages.is_empty();
        let read = |passage| PostText::new("", passage, syntax, &FrontContent::default());
        text.locked = source.locked_passages.into_iter().map(read).collect();
        Ok(text)
    }

    pub fn weigh(&self, index: usize, text: &PostText, file: &str) -> Verdict {
        // A canonical link may lead to a list, or to a page that is another post's.
        let is_copy = |other: &str| match self.weigh_with(index, text, other, &|_| false) {
            Verdict::Fits(fit) => !fit.evidence.is_listing,
            Verdict::Redirects(target) => target == file,
            Verdict::DoesNotFit => false,
        };
        self.weigh_with(index, text, file, &is_copy)
    }

    /// `is_copy` says whether the file that the page calls canonical is the same post's.
    fn weigh_with(
        &self,
        index: usize,
        text: &PostText,
        file: &str,
        is_copy: &dyn Fn(&str) -> bool,
    ) -> Verdict {
        let post = &self.posts[index];
        let mut candidate = match Candidate::read(self.site, self.built, file) {
            Ok(candidate) => candidate,
            Err(fault) => return self.unread(post, file, fault),
        };
        // A page that only reloads itself is no redirect.
        if let Some(target) = &candidate.facts.redirect
            && candidate.file_at(target).as_deref() != Some(file)
        {
            return candidate.file_at(target).map_or(Verdict::DoesNotFit, Verdict::Redirects);
        }
        let reading = Reading::new(&candidate.page, text);
        let coverage = reading.coverage();
        let evidence = candidate.evidence(post, text, coverage);
        let differs = || coverage.missing_words > 0 || reading.has_foreign_paragraph();
        if !evidence.is_acceptable()
            || self.is_tags_page(post, &candidate, &evidence)
            || self.has_another_title(post, &text.title, &candidate, &evidence, differs)
            || self.is_anothers(index, text, &candidate, &evidence)
        {
            return Verdict::DoesNotFit;
        }
        let link = candidate.link(post, is_copy);
        let id_link = candidate.dead_canonical(&link);
        let site_names = if post.lacks_title() { self.site_names() } else { &[] };
        let additions = Additions::read(&candidate, post, text, site_names);
        let dates = PageDates::read(self.site, &candidate, post);
        let selectors = &self.site.settings.page;
        let request = ArticleRequest {
            selectors,
            layout: &self.layout,
            address: &candidate.address,
            link: &link,
        };
        let article = if !evidence.holds_text() {
            None
        } else if selectors.remove.is_empty() {
            reading.article(&request)
        } else {
            pages::article_after_removal(&mut candidate.page, text, &request)
        };
        Verdict::Fits(Box::new(Fit {
            file: file.to_owned(),
            link,
            id_link,
            evidence,
            coverage,
            article,
            additions,
            tie_break: TieBreak::new(self.rivals, post, file, &dates),
            dates,
            preview_host: preview_host(&candidate.address, &candidate.facts),
            fault: None,
        }))
    }

    /// A page that is past a limit is a post's only by its path, and gives no body.
    fn unread(&self, post: &Post, file: &str, fault: Diagnostic) -> Verdict {
        let evidence = place_evidence(self.site, post, file);
        if fault.code() != "limit-exceeded" || !(evidence.is_predicted || evidence.is_named) {
            return Verdict::DoesNotFit;
        }
        let link = link_of_file(self.site, self.built, post, file);
        Verdict::Fits(Box::new(Fit {
            file: file.to_owned(),
            link,
            id_link: None,
            evidence: Evidence {
                coverage: Coverage { phrases: 1, ..Coverage::default() },
                ..evidence
            },
            coverage: Coverage::default(),
            article: None,
            additions: Additions::default(),
            dates: PageDates::default(),
            tie_break: TieBreak::new(self.rivals, post, file, &PageDates::default()),
            preview_host: None,
            fault: Some(fault),
        }))
    }

    /// Whether a page is that of a tag which has the post's name. Its folder says so, or else it
    /// has nothing of the post but its title, and lists another post that has this tag.
    fn is_tags_page(&self, post: &Post, candidate: &Candidate<'_>, evidence: &Evidence) -> bool {
        if evidence.is_predicted || evidence.asks_for_password {
            return false;
        }
        let page = bare_path(candidate.file);
        let folder = path::file_name(path::parent(&page));
        let is_for_terms = TAXONOMY_FOLDERS.contains(&folder)
            || self.site.generator.taxonomies.iter().any(|name| name == folder);
        let is_bare = evidence.coverage.found == 0 && !evidence.has_date_in_path;
        if is_for_terms && (evidence.is_listing || is_bare) {
            return !post.path.to_lowercase().split('/').any(|name| name == folder);
        }
        let name = page_name(candidate.file);
        let has_tag =
            |&other: &usize| terms_of(&self.posts[other]).any(|term| letters_of(term) == name);
        is_bare
            && candidate
                .page
                .lists_link(|words| self.rivals.behind_link(None, words).iter().any(has_tag))
    }

    /// Whether a page has the title of another post, however much of this one's text it has.
    /// `own` has the words of this one's title, and `differs` says whether the two texts differ.
    fn has_another_title(
        &self,
        post: &Post,
        own: &str,
        candidate: &Candidate<'_>,
        evidence: &Evidence,
        differs: impl Fn() -> bool,
    ) -> bool {
        let is_titled = evidence.title == TitleMatch::Whole;
        if (is_titled && evidence.is_predicted) || candidate.page.has_heading(own) {
            return false;
        }
        let mut titles = candidate.titles();
        titles.retain(|title| {
            !title.is_empty() && *title != own && !self.site_names().contains(title)
        });
        let is_a_posts = |title: &String| self.rivals.has_title(title);
        let headings: Vec<_> =
            titles.iter().filter(|title| candidate.page.has_heading(title)).collect();
        // Here a title that is no other post's is this one's, in another spelling.
        if is_titled || evidence.is_predicted || evidence.is_named {
            return headings.into_iter().any(is_a_posts);
        }
        // The build does not read every draft. With another text too, the page is taken for one's.
        titles.iter().any(is_a_posts) || (!headings.is_empty() && post.has_own_title && differs())
    }

    fn site_names(&self) -> &[String] {
        self.site_names.get_or_init(|| site_names(self.site, self.built))
    }

    /// Whether another post fits a page better, even one that the build does not need.
    fn is_anothers(
        &self,
        index: usize,
        text: &PostText,
        candidate: &Candidate<'_>,
        own: &Evidence,
    ) -> bool {
        const NEARLY_ALL: f64 = 0.95;
        if own.is_predicted
            && !own.is_notebook
            && own.is_sure()
            && own.coverage.share() >= NEARLY_ALL
        {
            return false;
        }
        let mut titles = candidate.titles();
        titles.push(text.title.clone());
        let mut rivals = self
            .rivals
            .claiming(candidate.file, &titles)
            .into_iter()
            .filter(|&rival| rival != index);
        rivals.any(|rival| {
            let Ok(text) = self.text_of(rival) else { return false };
            let coverage = Reading::new(&candidate.page, &text).coverage();
            let evidence = candidate.evidence(&self.posts[rival], &text, coverage);
            let tie_break = |post: usize| {
                let post = &self.posts[post];
                TieBreak::new(
                    self.rivals,
                    post,
                    candidate.file,
                    &PageDates::read(self.site, candidate, post),
                )
            };
            let order = rank(&evidence).cmp(&rank(own));
            evidence.is_acceptable()
                && order.then_with(|| tie_break(rival).compare(&tie_break(index))).is_gt()
        })
    }
}

/// What every page may have in its title and as a heading.
pub(super) fn site_names(site: &Site, built: &BuiltSite) -> Vec<String> {
    let mut titles = built.home().map(|(_, home)| home.titles.clone()).unwrap_or_default();
    let setting = site.settings.layers.find(&["title"]);
    titles.extend(setting.and_then(|(title, _)| title.text()).map(str::to_owned));
    titles.iter().flat_map(|title| titles_within(title)).collect()
}

/// The items of all lists in a post's front matter, whatever the site calls its tags.
fn terms_of(post: &Post) -> impl Iterator<Item = &str> {
    let tables = [Some(&post.front), post.front.get("taxonomies")].into_iter().flatten();
    let values = tables.flat_map(Value::entries).filter(|(key, _)| key != "title");
    values
        .flat_map(|(_, value)| value.items())
        .filter_map(Value::text)
        .flat_map(|text| text.split(','))
}
