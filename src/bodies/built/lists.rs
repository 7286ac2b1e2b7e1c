//! The site's fixed menu and its lists of posts, found by following links from the home page.
//!
//! The menu is the links that most pages have in the same place. A list is the other links in one
//! place of a page, if they lead to several posts. Pages are read in a fixed order and only until
//! the question at hand is answered, so the answer does not depend on how many posts are asked for.

use std::collections::{HashMap, HashSet, VecDeque};

use rayon::prelude::*;

use super::candidates::{PostIndex, bare_path};
use crate::atom::{Iri, decode_path};
use crate::data::path;
use crate::data::words::words_of;
use crate::pages::{decode, glance_at_links};
use crate::site::Site;
use crate::site::built::{BuiltSite, HOME, below_base, from_root, served_path};
use crate::site::settings::values::is_local;

/// How many posts' pages are compared with the home page to find the menu.
const MENU_SAMPLE: usize = 4;
/// How many pages are read side by side.
const BATCH: usize = 8;

#[derive(Clone)]
pub(super) struct SiteLink {
    /// The page that it leads to, as [`bare_path`] gives it. None for one on another site.
    pub target: Option<String>,
    /// The same below the base URL, as it is spelled.
    spelled: String,
    pub words: String,
    is_dated: bool,
    place: u64,
}

/// Pages are named as [`bare_path`] gives them.
#[derive(Default)]
pub(super) struct Leads {
    /// The pages that lists lead to.
    pub listed: HashSet<String>,
    /// Those of them that a list shows with a date.
    pub dated: HashSet<String>,
    /// The links in those lists, one for each page and text.
    pub list_links: Vec<SiteLink>,
    /// The pages that any link outside the menu leads to.
    pub mentioned: HashSet<String>,
    /// The home page's links outside the menu.
    pub on_home: Vec<SiteLink>,
    /// Where the first of those links with each text leads, as it is spelled.
    by_words: HashMap<String, String>,
    list_places: HashSet<u64>,
    recorded: HashSet<(Option<String>, String)>,
}

pub(super) struct Lists<'a> {
    site: &'a Site,
    built: &'a BuiltSite,
    posts: &'a PostIndex<'a>,
    pub home: String,
    /// Pages that are known to be posts'.
    pub sample: HashSet<String>,
    /// Each page of the menu, with its links there.
    pub menu: HashMap<String, Vec<SiteLink>>,
    /// What the pages say that the home page leads to, as far as they have been read.
    pub leads: Leads,
    /// The home page's links, until a question needs them.
    unread_home: Option<Vec<SiteLink>>,
    waiting: VecDeque<SiteLink>,
    /// The pages that have been waiting, and the files that have been read.
    seen: HashSet<String>,
    read: HashSet<String>,
}

impl<'a> Lists<'a> {
    /// `sample` has the files of some posts' pages.
    pub fn new(
        site: &'a Site,
        built: &'a BuiltSite,
        posts: &'a PostIndex<'a>,
        sample: &[&str],
    ) -> Self {
        let home = built.home().map_or(HOME, |(file, _)| file);
        let mut lists = Self {
            site,
            built,
            posts,
            sample: sample.iter().map(|file| bare_path(file)).collect(),
            menu: HashMap::new(),
            leads: Leads::default(),
            unread_home: None,
            waiting: VecDeque::new(),
            seen: HashSet::from([bare_path(home)]),
            read: HashSet::from([home.to_owned()]),
            home: bare_path(home),
        };
        let on_home = lists.links_of(home);
        if on_home.is_empty() {
            return lists;
        }
        let spread = sample.iter().step_by(sample.len().div_ceil(MENU_SAMPLE).max(1));
        let of_posts: Vec<_> =
            spread.collect::<Vec<_>>().par_iter().map(|file| lists.links_of(file)).collect();
        lists.menu = menu(of_posts.iter().chain([&on_home]));
        lists.leads.on_home =
            on_home.iter().filter(|link| !lists.is_in_menu(link)).cloned().collect();
        lists.unread_home = Some(on_home);
        lists
    }

    /// Whether a list that the home page leads to has this file.
    pub fn lead_to(&mut self, file: &str) -> bool {
        let page = bare_path(file);
        self.read_until(|leads| leads.listed.contains(&page))
    }

    /// The file that the lists read so far lead to under this title.
    pub fn file_titled(&self, title: &str) -> Option<String> {
        self.built
            .file_at(self.leads.by_words.get(&words_of(title)).filter(|path| !path.is_empty())?)
    }

    /// Reads on until a test holds, or until there is no more to read. It says which it was.
    pub fn read_until(&mut self, holds: impl Fn(&Leads) -> bool) -> bool {
        if let Some(links) = self.unread_home.take() {
            self.posts.prepare();
            self.follow(links);
        }
        while !holds(&self.leads) && !self.waiting.is_empty() {
            self.read_batch();
        }
        holds(&self.leads)
    }

    /// What the remaining pages say: the posts, and those that the home page does not lead to.
    pub fn leads_of_other_pages(&self) -> Leads {
        let mut files: Vec<_> =
            self.built.pages().filter(|file| !self.read.contains(file)).collect();
        files.sort_unstable();
        let mut leads = Leads::default();
        for batch in files.chunks(BATCH * BATCH) {
            let pages: Vec<_> = batch.par_iter().map(|file| self.links_of(file)).collect();
            for (file, links) in batch.iter().zip(pages) {
                let may_be_list = !self.is_post(&bare_path(file), "");
                self.record(&links, may_be_list, &mut leads);
            }
        }
        leads
    }

    fn read_batch(&mut self) {
        let mut files = Vec::new();
        while files.len() < BATCH
            && let Some(link) = self.waiting.pop_front()
        {
            // A page of the menu may be dated like a post, and be the list of them all.
            let page = link.target.as_deref().unwrap_or_default();
            if self.menu.contains_key(page) || !self.is_post(page, &link.words) {
                files.extend(
                    self.built
                        .file_at(&link.spelled)
                        .filter(|file| path::extension(file).starts_with("htm")),
                );
            }
        }
        for links in files.par_iter().map(|file| self.links_of(file)).collect::<Vec<_>>() {
            self.follow(links);
        }
        self.read.extend(files);
    }

    fn follow(&mut self, links: Vec<SiteLink>) {
        let mut leads = std::mem::take(&mut self.leads);
        self.record(&links, true, &mut leads);
        self.leads = leads;
        let is_new =
            |link: &SiteLink| link.target.clone().is_some_and(|page| self.seen.insert(page));
        self.waiting.extend(links.into_iter().filter(is_new));
    }

    /// Adds what one page's links say.
    fn record(&self, links: &[SiteLink], may_be_list: bool, leads: &mut Leads) {
        let (in_menu, mut links): (Vec<_>, Vec<_>) =
            links.iter().partition(|link| self.is_in_menu(link));
        leads.mentioned.extend(links.iter().filter_map(|link| link.target.clone()));
        if !may_be_list {
            return;
        }
        let shown_in_menu: HashSet<_> =
            in_menu.iter().filter_map(|link| link.target.as_deref()).collect();
        // A list names a post by its title, or as it names the others, such as by "Read more".
        // A text that says "write to me" does neither.
        let others =
            links.iter().filter(|link| link.target.is_some() && !self.leads_into_menu(link));
        let usual_words: HashSet<_> = others.map(|link| link.words.as_str()).collect();
        links.retain(|link| {
            !self.leads_into_menu(link)
                || usual_words.contains(&*link.words)
                || self.has_title(link)
        });
        links.sort_by_key(|link| link.place);
        for group in links.chunk_by(|a, b| a.place == b.place) {
            let is_list = self.is_list(group, &shown_in_menu);
            if is_list {
                leads.list_places.insert(group[0].place);
            } else if !leads.list_places.contains(&group[0].place) {
                continue;
            }
            // The last page of a list may have one post only.
            for link in group.iter().filter(|link| is_list || !self.leads_into_menu(link)) {
                leads.dated.extend(link.target.clone().filter(|_| link.is_dated));
                if leads.recorded.insert((link.target.clone(), link.words.clone())) {
                    leads.listed.extend(link.target.clone());
                    leads
                        .by_words
                        .entry(link.words.clone())
                        .or_insert_with(|| link.spelled.clone());
                    leads.list_links.push((*link).clone());
                }
            }
        }
    }

    /// Whether these links lead to several posts. If all of those are in the menu, the links may be
    /// the menu itself in another place, unless the page has that as well.
    fn is_list(&self, group: &[&SiteLink], shown_in_menu: &HashSet<&str>) -> bool {
        let mut posts = HashSet::new();
        let mut repeated = HashSet::new();
        let mut has_other_post = false;
        group.iter().any(|link| {
            let Some(page) = link.target.as_deref().filter(|page| self.is_post(page, &link.words))
            else {
                return false;
            };
            posts.insert(page);
            has_other_post |= !self.menu.contains_key(page);
            repeated.extend((link.is_dated && shown_in_menu.contains(page)).then_some(page));
            (posts.len() > 1 && has_other_post) || repeated.len() > 1
        })
    }

    /// Whether a link to a page of the menu has that page's title, or is an image or a whole card.
    fn has_title(&self, link: &SiteLink) -> bool {
        let posts = self.posts.behind_link(link.target.as_deref(), &link.words);
        let own = posts.iter().map(|&post| words_of(&self.posts.posts[post].title));
        let in_menu =
            link.target.iter().flat_map(|page| &self.menu[page]).map(|own| own.words.clone());
        link.words.is_empty()
            || own.chain(in_menu).any(|title| !title.is_empty() && link.words.contains(&title))
    }

    /// Whether a page stands in the menu beside listed posts, as it does in a box of the latest
    /// ones or in a sidebar of all. With `is_among_posts`, a place that has only posts counts too.
    pub fn is_in_box_of_posts(&self, page: &str, is_among_posts: bool) -> bool {
        let Some(own) = self.menu.get(page) else { return false };
        let mut beside = self.menu.iter().filter(|(_, links)| {
            links.iter().any(|link| own.iter().any(|own| own.place == link.place))
        });
        let is_post = |page: &str, links: &[SiteLink]| self.is_post(page, &links[0].words);
        let listed = beside.clone().filter(|(page, _)| self.leads.listed.contains(*page));
        listed.filter(|(page, links)| is_post(page, links)).nth(1).is_some()
            || (is_among_posts && beside.all(|(page, links)| is_post(page, links)))
    }

    fn leads_into_menu(&self, link: &SiteLink) -> bool {
        link.target.as_ref().is_some_and(|page| self.menu.contains_key(page))
    }

    fn is_post(&self, page: &str, words: &str) -> bool {
        self.sample.contains(page) || !self.posts.behind_link(Some(page), words).is_empty()
    }

    fn is_in_menu(&self, link: &SiteLink) -> bool {
        let in_menu = link.target.as_ref().and_then(|page| self.menu.get(page));
        in_menu.is_some_and(|links| links.iter().any(|own| own.place == link.place))
    }

    /// A page's links to other pages.
    fn links_of(&self, file: &str) -> Vec<SiteLink> {
        let Ok(bytes) = self.built.folder.bytes(file) else { return Vec::new() };
        let html = decode(&bytes);
        let (links, base) = glance_at_links(&html);
        let own = self.site.url(served_path(file));
        let address =
            base.and_then(|base| Iri::repaired(&base)).map_or(own.clone(), |base| own.join(&base));
        let own = Some(bare_path(file));
        let links = links.iter().filter(|link| !link.href.starts_with('#')).map(|link| {
            let spelled = path_behind(self.site, &address, &link.href);
            let target = spelled.as_deref().map(bare_path);
            let spelled = spelled.unwrap_or_default();
            let bare = SiteLink {
                target,
                spelled,
                words: String::new(),
                is_dated: false,
                place: link.place,
            };
            // Most of a page's links are the menu's, whose words are known.
            if self.is_in_menu(&bare) {
                return bare;
            }
            SiteLink { words: link.words(), is_dated: link.is_dated(), ..bare }
        });
        links.filter(|link| link.target != own).collect()
    }
}

/// The pages that more than half of these pages lead to from the same place, with those links.
fn menu<'a>(pages: impl Iterator<Item = &'a Vec<SiteLink>>) -> HashMap<String, Vec<SiteLink>> {
    let mut holders: HashMap<(&String, u64), (&SiteLink, Vec<usize>)> = HashMap::new();
    let mut count = 0;
    for links in pages {
        count += 1;
        for link in links {
            let Some(page) = &link.target else { continue };
            let (_, on_pages) = holders.entry((page, link.place)).or_insert((link, Vec::new()));
            on_pages.extend((on_pages.last() != Some(&count)).then_some(count));
        }
    }
    let mut menu: HashMap<String, Vec<SiteLink>> = HashMap::new();
    for ((page, _), (link, on_pages)) in holders {
        if on_pages.len() > 1 && on_pages.len() * 2 > count {
            menu.entry(page.clone()).or_default().push(link.clone());
        }
    }
    menu
}

/// The path below the base URL that a link leads to from the page at `address`. A preview's address
/// counts as the site's.
pub(super) fn path_behind(site: &Site, address: &Iri, href: &str) -> Option<String> {
    let base_url = &site.settings.base_url;
    let href = path::without_query(href);
    // Most links start at the site's root, and need no resolving.
    if let Some(inner) = from_root(href, base_url) {
        return Some(decode_path(inner).into_owned());
    }
    let mut url = address.join(&Iri::repaired(href)?);
    if is_local(&url) {
        url = base_url.join(&Iri::repaired(url.after_origin())?);
    }
    Some(decode_path(below_base(&url, base_url)?).into_owned())
}
