//! A page that has been read, and the evidence that it gives for a post.

use super::candidates::{bare_path, post_names, predicted_links, predicted_paths};
use super::fit::{EMPTY_PAGE_WORDS, Evidence, TitleMatch};
use crate::atom::{Date, Iri, decode_path};
use crate::data::path;
use crate::diagnostic::Diagnostic;
use crate::pages::{Coverage, HtmlPage, PageFacts, PostText, decode, shows_day, titles_within};
use crate::site::built::{BuiltSite, HOME, below_base, page_name, served_path};
use crate::site::{Post, Site, SourceFormat};

const SCRIPTED_REDIRECTS: [&str; 4] =
    ["location.replace(", "location.href", "location =", "location="];
/// The folders that a host may guard for those who pay.
const GUARDED_FOLDERS: [&str; 5] = ["members", "subscribers", "premium", "paid", "private"];

pub(super) struct Candidate<'a> {
    pub site: &'a Site,
    built: &'a BuiltSite,
    pub file: &'a str,
    text: String,
    pub page: HtmlPage,
    pub facts: PageFacts,
    pub address: Iri,
}

impl<'a> Candidate<'a> {
    pub fn read(site: &'a Site, built: &'a BuiltSite, file: &'a str) -> Result<Self, Diagnostic> {
        let text = decode(&built.folder.bytes(file)?).into_owned();
        let page = HtmlPage::parse(&text)?.at(file);
        let facts = page.facts();
        let mut address = site.url(served_path(file));
        if let Some(base) = facts.base.as_deref().and_then(Iri::repaired) {
            address = address.join(&base);
        }
        Ok(Self { site, built, file, text, page, facts, address })
    }

    pub fn resolve(&self, typed: &str) -> Option<Iri> {
        Some(self.address.join(&Iri::repaired(typed)?))
    }

    /// The file that a reference in this page leads to.
    pub fn file_at(&self, typed: &str) -> Option<String> {
        self.built.file_of(&self.resolve(typed)?, &self.site.settings.base_url)
    }

    /// Whether a reference leads to another page of this site, even one that was not built.
    pub fn leads_away(&self, typed: &str) -> bool {
        if typed.starts_with('#') {
            return false;
        }
        if let Some(file) = self.file_at(typed) {
            return bare_path(&file) != bare_path(self.file);
        }
        let Some(url) = self.resolve(typed) else { return false };
        let Some(inner) = below_base(&url, &self.site.settings.base_url) else { return false };
        let missing = bare_path(&decode_path(path::without_query(inner)));
        // In a site that was built for another base URL, a page's link to itself leads nowhere.
        path::file_name(&missing) != path::file_name(&bare_path(self.file))
    }

    /// The post titles that its own may hold.
    pub fn titles(&self) -> Vec<String> {
        self.facts.titles.iter().flat_map(|title| titles_within(title)).collect()
    }

    pub fn evidence(&self, post: &Post, text: &PostText, coverage: Coverage) -> Evidence {
        let day = post.published.date_naive();
        let digits: String = self.file.chars().filter(char::is_ascii_digit).collect();
        let primary = |tag: &str| tag.split(['-', '_']).next().map(str::to_lowercase);
        let language = post.language.tag.as_ref().and_then(|tag| primary(tag.as_str()));
        let title_link = self.page.link_of_title(&text.title);
        let place = place_evidence(self.site, post, self.file);
        Evidence {
            coverage,
            title: self.title_match(&text.title),
            has_date_in_path: digits.contains(&day.format("%Y%m%d").to_string()),
            has_date: self.text.contains(&day.to_string()),
            has_language: language.is_some()
                && language == self.facts.language.as_deref().and_then(primary),
            is_listing: ((self.file == HOME || is_numbered_list(self.file)) && !place.is_predicted)
                || title_link.is_some_and(|href| self.leads_away(href)),
            is_stub: coverage.found == 0
                && coverage.page_words < EMPTY_PAGE_WORDS
                && SCRIPTED_REDIRECTS.iter().any(|code| self.text.contains(code)),
            is_article: self.facts.is_article,
            is_restricted: self.facts.is_unindexed || is_in_guarded_folder(self.file),
            asks_for_password: self.page.asks_for_password(),
            ..place
        }
    }

    fn title_match(&self, title: &str) -> TitleMatch {
        let titles = self.titles();
        if title.is_empty() {
            TitleMatch::None
        } else if titles.iter().any(|own| own == title) {
            TitleMatch::Whole
        } else if titles.iter().any(|own| format!(" {own} ").contains(&format!(" {title} "))) {
            TitleMatch::Within
        } else if self.page.has_heading(title) {
            TitleMatch::Heading
        } else {
            TitleMatch::None
        }
    }

    /// The canonical link if it leads to this page, or to another that `is_copy` takes for the same
    /// post's. Otherwise the link is where the file lies.
    pub fn link(&self, post: &Post, is_copy: impl FnOnce(&str) -> bool) -> Iri {
        self.canonical_link(is_copy)
            .unwrap_or_else(|| link_of_file(self.site, self.built, post, self.file))
    }

    /// The canonical link if it leads to this page, or to another that passes `is_copy`.
    pub fn canonical_link(&self, is_copy: impl FnOnce(&str) -> bool) -> Option<Iri> {
        let canonical = self.canonical().filter(|(stated, _)| {
            bare_path(stated) == bare_path(self.file)
                || self
                    .built
                    .file_at(stated)
                    .is_some_and(|file| file == self.file || is_copy(&file))
        });
        canonical.map(|(_, link)| link)
    }

    /// A canonical link that has this page's name but is not its `link`. Ids have been minted from
    /// such links, and must stay the same.
    pub fn dead_canonical(&self, link: &Iri) -> Option<Iri> {
        let (stated, canonical) = self.canonical().filter(|(_, canonical)| canonical != link)?;
        let [stated, own] = [&stated, self.file].map(bare_path);
        (path::file_name(&stated) == path::file_name(&own)).then_some(canonical)
    }

    /// The canonical link if it is on this site, as a path of plain text and as an address. Some
    /// themes call the home page canonical on every page.
    pub fn canonical(&self) -> Option<(String, Iri)> {
        let base_url = &self.site.settings.base_url;
        let typed = self.resolve(self.facts.canonical.as_deref()?)?;
        let inner = below_base(&typed, base_url)?;
        let stated = decode_path(path::without_query(inner)).into_owned();
        let link = Iri::repaired(&format!("{base_url}{inner}"))?;
        (!bare_path(&stated).is_empty()).then_some((stated, link))
    }

    pub fn shows_day(&self, date: Date) -> bool {
        shows_day(&self.text, date)
    }
}

/// What a page's path alone says.
pub(super) fn place_evidence(site: &Site, post: &Post, file: &str) -> Evidence {
    let position = predicted_paths(site, post).iter().position(|path| *path == bare_path(file));
    let name = page_name(file);
    Evidence {
        is_notebook: SourceFormat::of(&post.path) == Some(SourceFormat::Notebook),
        is_predicted: position.is_some(),
        is_at_own_permalink: position == Some(0) && post.front.get("permalink").is_some(),
        is_named: !name.is_empty() && post_names(post).contains(&name),
        ..Evidence::default()
    }
}

/// A predicted link that leads to the file is kept as it is spelled, such as `/a` for `a.html`.
pub(super) fn link_of_file(site: &Site, built: &BuiltSite, post: &Post, file: &str) -> Iri {
    let leads_there =
        |link: &Iri| built.file_of(link, &site.settings.base_url).is_some_and(|own| own == file);
    let predicted = predicted_links(site, post).into_iter().find(leads_there);
    predicted.unwrap_or_else(|| site.url(served_path(file)))
}

/// Whether a file is a further page of a list, as `blog/page/2/` is.
pub(super) fn is_numbered_list(file: &str) -> bool {
    let page = bare_path(file);
    path::file_name(path::parent(&page)) == "page" && path::file_name(&page).parse::<u16>().is_ok()
}

/// Whether a page lies in a folder that a host may guard for those who pay.
pub(super) fn is_in_guarded_folder(file: &str) -> bool {
    path::parent(&bare_path(file)).split('/').any(|name| GUARDED_FOLDERS.contains(&name))
}
