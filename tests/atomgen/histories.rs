//! Seeded property tests of a blog's history: ids stay with their posts, and go to no other.

use std::collections::{HashMap, HashSet};

use fastrand::Rng;

use crate::site::*;

struct Post {
    /// The step that made the post. It is written as a tag, to find the post's entry by.
    born: u64,
    file: String,
    title: String,
    day: u32,
    body: String,
}

impl Post {
    fn write(&self, site: &Site) {
        let Self { born, title, day, .. } = self;
        let front = format!("title: {title}\ndate: 2020-01-0{day}\ntags: [w{born}]");
        site.post(&self.file, &front, &self.body);
    }

    fn shares_text_with(&self, other: &Self) -> bool {
        self.body[..30] == other.body[..30]
    }
}

/// One of few names, so that paths are left and taken again.
fn free_file(rng: &mut Rng, live: &[Post]) -> String {
    loop {
        let file = format!("p{}.md", rng.usize(..live.len() + 4));
        if live.iter().all(|post| post.file != file) {
            return file;
        }
    }
}

/// Adds, edits, renames, retitles, copies, deletes or restores one post.
fn change_a_post(rng: &mut Rng, step: u64, live: &mut Vec<Post>, deleted: &mut Vec<Post>) {
    let file = free_file(rng, live);
    let at = rng.usize(..live.len().max(1));
    let day = rng.u32(1..4);
    let title = format!("Title {step}");
    let change = if live.len() < 3 { 0 } else { rng.u8(..8) };
    match change {
        0 => live.push(Post { born: step, file, title, day, body: prose(step) }),
        1 => live[at].body += &format!(" and {step}"),
        2 => live[at].file = file,
        3 => (live[at].title, live[at].day) = (title, day),
        4 => {
            live[at].body += " once more";
            (live[at].file, live[at].title) = (file, title);
        }
        5 => live.push(Post { born: step, file, title, day, body: live[at].body.clone() }),
        6 => deleted.push(live.remove(at)),
        _ => {
            if let Some(post) = deleted.pop() {
                live.push(Post { file, ..post });
            }
        }
    }
    // A copy of a text that a deleted post has too would be that post, restored.
    deleted.retain(|gone| !live.iter().any(|post| post.shares_text_with(gone)));
}

#[test]
fn random_history_never_changes_or_shares_an_id() {
    replay_random_history("build", true);
}

#[test]
fn random_history_keeps_ids_with_nothing_but_the_last_feed() {
    replay_random_history("build --no-lock --previous feed.atom", false);
}

fn replay_random_history(command: &str, remembers_deleted_posts: bool) {
    let site = Site::with("limit = 'all'");
    site.run("build --no-lock").succeeds();
    let build = || {
        site.run(command).succeeds();
        site.feed("feed.atom")
    };
    let mut rng = Rng::with_seed(4946);
    let mut live: Vec<Post> = Vec::new();
    let mut deleted = Vec::new();
    let mut ids = HashMap::new();
    for step in 0..120 {
        for post in &live {
            site.remove(&post.file);
        }
        change_a_post(&mut rng, step, &mut live, &mut deleted);
        for post in &live {
            post.write(&site);
        }
        if !remembers_deleted_posts {
            ids.retain(|tag, _| live.iter().any(|post| *tag == format!("w{}", post.born)));
        }
        for entry in build().entries {
            let tag = terms(&entry)[0].to_owned();
            let first_id = ids.entry(tag).or_insert(entry.id.clone());
            assert_eq!(*first_id, entry.id, "step {step}");
        }
        let distinct: HashSet<_> = ids.values().collect();
        assert_eq!(distinct.len(), ids.len(), "step {step}");
        // A copy is made to be rewritten, which is an edit in its own step.
        if let Some((newest, older)) = live.split_last_mut()
            && newest.born == step
            && older.iter().any(|post| post.shares_text_with(newest))
        {
            newest.body = prose(step);
            newest.write(&site);
            build();
        }
    }
    assert!(ids.len() > 20);
}

/// A post of a blog whose posts have much in common.
struct Issue {
    /// The step that made it, which is its day and its tag too.
    born: u64,
    is_in_series: bool,
    has_stock_text: bool,
    folder: u8,
    is_draft: bool,
    edits: usize,
}

impl Issue {
    fn new(rng: &mut Rng, born: u64) -> Self {
        let (is_in_series, has_stock_text) = (rng.bool(), rng.bool());
        Self { born, is_in_series, has_stock_text, folder: 0, is_draft: false, edits: 0 }
    }

    fn date(&self) -> String {
        format!("2020-{:02}-{:02}", 1 + self.born / 28, 1 + self.born % 28)
    }

    fn file(&self) -> String {
        let name = if self.is_in_series { "weekly".into() } else { format!("n{}", self.born) };
        format!("f{}/{}-{name}.md", self.folder, self.date())
    }

    fn write(&self, site: &Site) {
        let Self { born, is_draft, .. } = self;
        let title = if self.is_in_series { "Weekly notes".into() } else { format!("On {born}") };
        let mut front = format!("title: {title}\ntags: [w{born}]\ndraft: {is_draft}");
        // A long text hides the stock phrases in its sketch, and a short one has little else.
        let own = Vec::from_iter((0..8).map(|part| prose(born + 2000 * part))).join(" ");
        let length = if born % 3 == 2 { 150 } else { own.len() };
        let mut body = own[..length].to_owned() + &" again".repeat(self.edits);
        if self.has_stock_text {
            front += &format!("\ndescription: {}", prose(1000));
            body = format!("{} {}\n\n{body}", prose(1001), prose(1002));
        }
        site.post(&self.file(), &front, &body);
    }
}

/// Publishes, deletes, moves, edits, withdraws or restores a post. The first two are never touched,
/// since nothing can tell that a text is a stock text until two posts have it.
fn change_an_issue(rng: &mut Rng, born: u64, live: &mut Vec<Issue>) {
    let at = rng.usize(2..live.len().max(3));
    match if live.len() < 6 { 0 } else { rng.u8(..7) } {
        0 | 1 => live.push(Issue::new(rng, born)),
        2 => drop(live.remove(at)),
        3 => drop(live.pop()),
        4 => live[at].folder += 1,
        5 => live[at].edits += 1,
        _ => live[at].is_draft ^= true,
    }
}

/// The feed is short, so posts leave it and return.
fn replay_history_of_look_alikes(command: &str, content: &str, has_memory: bool) {
    let permalink = "permalink = '/{dir}/{year}/{month}/{day}/{slug}/'";
    let site = Site::with(&format!("limit = 4\ncontent = '{content}'\n{permalink}"));
    site.run("build --no-lock").succeeds();
    let mut rng = Rng::with_seed(5005);
    let first = |born| Issue { has_stock_text: true, ..Issue::new(&mut Rng::with_seed(1), born) };
    let mut live = vec![first(0), first(1)];
    live.iter().for_each(|post| post.write(&site));
    let (mut owners, mut ids) = (HashMap::new(), HashMap::new());
    let mut returns = 0;
    let mut seen = HashSet::new();
    for step in 1..60 {
        live.iter().for_each(|post| site.remove(&post.file()));
        for change in 0..3 {
            change_an_issue(&mut rng, 3 * step + change, &mut live);
        }
        live.iter().for_each(|post| post.write(&site));
        site.run(command).succeeds();
        let mut in_feed = HashMap::new();
        for entry in site.feed("feed.atom").entries {
            let post = terms(&entry)[0].to_owned();
            let owner = owners.entry(entry.id.clone()).or_insert(post.clone());
            assert_eq!(*owner, post, "{content}, step {step}: {} has moved", entry.id);
            let earlier = ids.get(&post).unwrap_or(&entry.id);
            assert_eq!(*earlier, entry.id, "{content}, step {step}: the id has changed");
            returns += usize::from(!seen.insert(post.clone()) && !ids.contains_key(&post));
            in_feed.insert(post, entry.id);
        }
        if !has_memory {
            ids.clear();
        }
        ids.extend(in_feed);
    }
    assert!(seen.len() > 25 && (has_memory || returns > 10), "{} and {returns}", seen.len());
}

#[test]
fn no_id_moves_among_series_and_stock_texts() {
    replay_history_of_look_alikes("build", "xhtml", true);
}

#[test]
fn no_id_moves_among_series_and_stock_texts_with_nothing_but_the_last_feed() {
    for content in ["xhtml", "excerpt", "summary"] {
        replay_history_of_look_alikes("build --no-lock --previous feed.atom", content, false);
    }
}
