//! Which of a site's pages are posts. A date alone does not make one.

use std::collections::{BTreeMap, HashMap};

use xxhash_rust::xxh3::xxh3_64;

use super::reader::DatedPage;
use crate::bodies::built::candidates::{PostIndex, bare_path, is_among_drafts, predicted_paths};
use crate::bodies::built::lists::Lists;
use crate::bodies::built::page_dates::is_near;
use crate::bodies::built::read_page::{is_in_guarded_folder, is_numbered_list};
use crate::bodies::built::scorer::TAXONOMY_FOLDERS;
use crate::bodies::built::standing::{Standing, Standings};
use crate::data::date::find_embedded;
use crate::data::path;
use crate::data::words::words_of;
use crate::site::built::BuiltSite;
use crate::site::{Post, Reason, Site};

const LIST: Reason = Reason::OtherPage("it is a list of posts");
pub(super) const COPY: Reason = Reason::OtherPage("it is a copy of another page");

/// A list has no more phrases of prose than this for each item, unless its items are headings.
const PROSE_PER_ITEM: usize = 32;
/// A post may lead to this many others in a few words, as to the one before it and the next.
const NEIGHBOURS: usize = 2;
/// How many posts' pages show the site's menu.
const MENU_SAMPLE: usize = 16;

/// Why a page is no post, as far as its path tells.
pub(super) fn objection_to_path(built: &BuiltSite, file: &str) -> Option<Reason> {
    let page = bare_path(file);
    let page = page.trim_end_matches(".htm");
    let name = path::file_name(page);
    // The pages that every site has lie at its top, or at that of a language such as `pt-br`.
    let is_at_top = matches!(path::parent(page).split('-').next().map(str::len), Some(0 | 2));
    // A path like `tags`, `tags/rust` or `tags/rust/2` is a list's.
    let above = page.rsplit('/').skip_while(|name| name.parse::<u8>().is_ok()).nth(1);
    let mut folders = above.into_iter().chain(is_at_top.then_some(name));
    let is_for_terms =
        folders.any(|folder| TAXONOMY_FOLDERS.contains(&folder)) && find_embedded(page).is_none();
    let number = name.strip_prefix("index").map(|rest| rest.trim_start_matches('-'));
    let is_further_index = number.is_some_and(|number| number.parse::<u8>().is_ok());
    if matches!(page, "" | "index") || built.home().is_some_and(|(home, _)| home == file) {
        Some(Reason::OtherPage("it is the home page"))
    } else if is_at_top && matches!(name, "403" | "404" | "500" | "not-found") {
        Some(Reason::OtherPage("it is an error page"))
    } else if is_numbered_list(file) || is_further_index || is_for_terms {
        Some(LIST)
    } else if is_among_drafts(page) || is_in_guarded_folder(file) {
        Some(Reason::OtherPage("it lies in a folder for drafts or for members"))
    } else {
        None
    }
}

/// A post that a list may lead to, with how many phrases of prose it has.
type Target<'a> = (&'a Post, usize);

/// For each page, whether it is a list of posts or calls another canonical. `known` has the posts
/// that have a source.
pub(super) fn lists_and_copies(
    site: &Site,
    pages: &[DatedPage],
    known: &[Post],
) -> Vec<Option<Reason>> {
    if pages.is_empty() {
        return Vec::new();
    }
    let targets = pages.iter().map(|page| (&page.post, page.prose));
    let targets = known.iter().map(|post| (post, usize::MAX)).chain(targets);
    let path_of = |post: &Post| match &post.page {
        Some(page) => Some(bare_path(&page.file)),
        None => predicted_paths(site, post).pop(),
    };
    let by_path: BTreeMap<_, Target<'_>> =
        targets.filter_map(|target| Some((path_of(target.0)?, target))).collect();
    let names = by_path.iter().flat_map(|(path, &target)| {
        [path, &words_of(&target.0.title)].map(|name| (xxh3_64(name.as_bytes()), target))
    });
    let by_key: HashMap<_, _> = names.collect();
    let heads_folder = |post: &Post| {
        let folder = bare_path(&post.path) + "/";
        let below = by_path.range(folder.clone()..).take_while(|(own, _)| own.starts_with(&folder));
        below.filter(|(_, (other, _))| other.title != post.title).nth(1).is_some()
    };
    let objection = |page: &DatedPage| {
        let original = page.canonical.as_ref().and_then(|path| by_path.get(path));
        let post = &page.post;
        if original.is_some_and(|(other, _)| other.path != post.path && other.title == post.title) {
            return Some(COPY);
        }
        ((page.prose <= PROSE_PER_ITEM && heads_folder(post)) || lists_others(page, &by_key))
            .then_some(LIST)
    };
    pages.iter().map(objection).collect()
}

/// Whether a page has little but items that lead to posts, or has its date from one of them.
fn lists_others(page: &DatedPage, by_key: &HashMap<u64, Target<'_>>) -> bool {
    let items = page.items.iter();
    let items = items.filter_map(|item| Some((*by_key.get(&item.key)?, item.is_heading)));
    let mut items: Vec<_> = items.filter(|((post, _), _)| post.title != page.post.title).collect();
    items.sort_by_key(|((post, _), is_heading)| (&post.path, !is_heading));
    items.dedup_by_key(|((post, _), _)| &post.path);
    let is_bare = page.prose <= PROSE_PER_ITEM * items.len();
    // A post may lead to the page of its tag, which has the post's date and less prose.
    let lends_date = |&((post, prose), is_heading): &(Target<'_>, bool)| {
        is_near(page.post.published, post.published)
            && (is_heading || (is_bare && prose > page.prose))
    };
    (is_bare && items.len() > NEIGHBOURS) || items.iter().any(lends_date)
}

/// How the site's menu and lists treat each of these posts.
pub(super) fn standings(site: &Site, built: &BuiltSite, posts: &[Post]) -> Vec<Standing> {
    let index = PostIndex::new(site, posts);
    let step = posts.len().div_ceil(MENU_SAMPLE).max(1);
    let sample: Vec<_> = posts.iter().step_by(step).map(|post| post.path.as_str()).collect();
    let mut standings = Standings::new(&index, Lists::new(site, built, &index, &sample));
    let standing = |post: &Post| {
        let (standing, page) = (standings.of(post, &post.path), bare_path(&post.path));
        let lists = &standings.lists;
        // Where the lists do not tell, a source's date would, but a theme may date every page.
        let is_in_menu = lists.menu.contains_key(&page) && !lists.is_in_box_of_posts(&page, true);
        if standing == Standing::Unknown && is_in_menu { Standing::InMenu } else { standing }
    };
    posts.iter().map(standing).collect()
}

/// For each post, whether another of its title and its day stands for it: one with the same text,
/// or one that is listed while it is not. Of equal copies, the one with the shortest path stays.
pub(super) fn copies(posts: &[Post], standings: &[Standing]) -> Vec<bool> {
    let is_listed = |place: usize| standings[place] == Standing::Listed;
    let mut order: Vec<_> = (0..posts.len()).collect();
    order.sort_by_key(|&place| (!is_listed(place), posts[place].path.len()));
    let mut is_copy = vec![false; posts.len()];
    let mut firsts = HashMap::new();
    for place in order {
        let post = &posts[place];
        let mut first_with = |digest: Option<u64>| {
            *firsts.entry((&post.title, post.published.date_naive(), digest)).or_insert(place)
        };
        let (namesake, twin) = (first_with(None), first_with(Some(post.digest)));
        is_copy[place] = twin != place || (is_listed(namesake) && !is_listed(place));
    }
    is_copy
}
