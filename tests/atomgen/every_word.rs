//! Every word of ordinary technical prose reaches its entry, or the build says so.

use std::collections::HashSet;

use fastrand::Rng;
use serde_json::Value;

use crate::properties::PRESETS;
use crate::site::{Site, content};

/// What people write in a sentence. Each `~` becomes a word that stands nowhere else.
#[rustfmt::skip]
const IN_A_SENTENCE: &[&str] = &[
    "~", "~ ~,", "*~*", "**~**", "`~`", "\"~\"", "(~)", "~_~_~", "--~", "#~", "@~", "~::~", "~: ~",
    "C:\\~\\~", "~/~.rs", "AT&~;", "100% ~", "%%~%%", "$5 ~ $10", "$~ or $~", "~ | ~", "~ -> ~",
    "[~](https://example.org/~)", "![~](/~.png)", "<https://example.org/~>", "[~]", "a[~][~]",
    // Angle brackets
    "Vec<~>", "HashMap<Encryption~, ~>", "Vec<Encrypted<~>>", "Box<Secret~>", "<encrypted@~.org>",
    "<~>", "<~ ~>", "fn f<T: ~>()", "Iterator<Item = ~>", "Result<(), ~>", "a < ~ > b",
    "x<~ and y>~",
    "<path to ~>", "<your-~-here>", "<~/~>", "List<Option<~>>", "Map<Object, ~>", "<Table ~>",
    "the <title> ~", "a <script> ~", "a <style> ~", "a <select> ~", "a <template> ~", "a <svg> ~",
    "an <iframe> ~", "a <textarea> ~", "an <input> ~", "a <video> ~", "<?~ ?>", "<!~>", "i <3 ~",
    "a <b and ~=1, c> d", "<time in ~>", "--out <output ~>", "a <canvas> ~",
    // Braces
    "{~}", "{~, ~}", "{~: ~}", "{:ok, ~}", "{~=~}", "{ ~=1 }", "${~}", "f(x){~=1}", "{{ ~ }}",
    "\\~{~}", "{% ~ %}", "if (~) { ~ }", "{\"~\": 1}", "{.~, .~}", "`a`{~}",
];

/// What people write on lines of their own.
#[rustfmt::skip]
const BLOCKS: &[&str] = &[
    "@", "@\n@", "# @", "## @", "- @\n- @", "1. @", "> @", "~\n: @", "@\n\n---", "- [ ] @",
    "| ~ | ~ |\n|---|---|\n| ~ | ~ |", "| ~ | ~ |\n|---|---|\n| `~ || ~` | ~ |",
    "@[^#]\n\n[^#]: ~ ~",
    "```rust\nlet ~: Vec<Encrypted> = ~;\n```", "```sh title=\"~\"\n~ | ~\n```", "    ~ <~>",
    "import ~ from the ~ menu", "export the ~ first",
    "!!! ~ ~", "=== ~ ===", "/// ~ ~", "::~::~ is a path", ": ~", "<div>~</div>", "*[~] ~",
    "!!! note \"~\"\n\n    @", ":::tip ~\n@\n:::",
    "<details>\n<summary>~</summary>\n\n@\n\n</details>",
    "<span class=\"spoiler\">~</span> ~<span class=\"sidenote\">~</span>", "--8<-- ~",
];

const POSTS: usize = 200;

struct Author {
    rng: Rng,
    /// How many words have been made up.
    count: usize,
}

impl Author {
    /// A body, and the words in it.
    fn post(&mut self) -> (String, Vec<String>) {
        let mut blocks = Vec::new();
        for number in 0..self.rng.usize(1..4) {
            let block = self.rng.choice(BLOCKS).unwrap().replace("^#", &format!("^{number}"));
            let mut pieces = block.split('@');
            let mut filled = pieces.next().unwrap().to_owned();
            for piece in pieces {
                filled += &format!("~ {}{piece}", self.sentence());
            }
            blocks.push(filled);
        }
        let mut words = Vec::new();
        let mut body = String::new();
        for piece in format!("~\n\n{}\n\n~", blocks.join("\n\n")).split_inclusive('~') {
            self.count += 1;
            let start = if self.rng.bool() { "Word" } else { "word" };
            words.push(format!("{start}{}x", self.count));
            body += &piece.replace('~', words.last().unwrap());
        }
        (body, words)
    }

    fn sentence(&mut self) -> String {
        let parts = (0..self.rng.usize(1..3)).map(|_| *self.rng.choice(IN_A_SENTENCE).unwrap());
        parts.collect::<Vec<_>>().join(" ")
    }
}

#[test]
fn every_word_of_technical_prose_reaches_its_entry_or_the_build_warns() {
    let mut author = Author { rng: Rng::with_seed(20_240_305), count: 0 };
    let mut silent_losses = Vec::new();
    for (preset, extension) in PRESETS {
        let site = Site::with(&format!("preset = '{preset}'\nposts = 'p'\nlimit = 'all'"));
        let posts: Vec<_> = (0..POSTS).map(|_| author.post()).collect();
        let name = |number: usize| format!("2020-01-01-{number}.{extension}");
        for (number, (body, _)) in posts.iter().enumerate() {
            site.post(
                &format!("p/{}", name(number)),
                &format!("title: {number}\ndate: 2020-01-01"),
                body,
            );
        }
        let run = site.run("build --message-format json").succeeds();
        let messages = run.stderr.lines().map(|line| line.parse::<Value>().unwrap());
        let warned: HashSet<_> = messages
            .filter(|message| message["severity"] == "warning")
            .filter_map(|message| {
                Some(message["file"].as_str()?.rsplit(['/', '\\']).next()?.to_owned())
            })
            .collect();
        // A build that warned of every post would prove nothing.
        assert!(warned.len() < POSTS / 2, "{preset}: {} posts have warnings", warned.len());

        let feed = site.feed("feed.atom");
        assert_eq!(feed.entries.len(), POSTS, "{preset}");
        for entry in &feed.entries {
            let number: usize = crate::site::plain(&entry.title).parse().unwrap();
            let ((body, words), shown) = (&posts[number], content(entry));
            if let Some(lost) = words.iter().find(|word| !shown.contains(*word))
                && !warned.contains(&name(number))
            {
                let line = body.lines().find(|line| line.contains(lost)).unwrap();
                silent_losses.push(format!("{preset} loses {lost} from: {line}"));
            }
        }
    }
    assert!(silent_losses.is_empty(), "{}", silent_losses.join("\n"));
}
