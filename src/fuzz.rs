//! The properties that the targets in `fuzz/` hold input to: no panic, and only valid output.

use std::fs;
use std::path::PathBuf;
use std::sync::LazyLock;

use crate::atom::{self, Body, Content, Document, Entry, Id, Markup, Person};
use crate::site::date::Calendar;
use crate::site::presets::PRESETS;
use crate::site::{self, Catalog, Reach, Site};
use crate::{BuildOptions, content, identity, publish};

fn folder(name: &str) -> PathBuf {
    let folder = std::env::temp_dir().join(format!("atomgen-fuzz-{}/{name}", std::process::id()));
    fs::create_dir_all(folder.join("posts")).unwrap();
    let settings = "title = 'T'\nbase_url = 'https://example.org/b'\nposts = 'posts'\n[feeds]\nentries = 'e/{slug}.atom'\n[shortcodes]\nown = '<b title=\"{0}\">{inner}</b>'\n";
    fs::write(folder.join("atomgen.toml"), settings).unwrap();
    folder
}

fn options(folder: PathBuf, preset: &str) -> BuildOptions {
    BuildOptions {
        preset: Some(preset.into()),
        no_lock: true,
        allow_empty: true,
        ..BuildOptions::new(folder)
    }
}

fn assert_valid(bytes: &[u8]) {
    let errors: Vec<_> =
        atom::check(bytes).into_iter().filter(crate::Diagnostic::is_error).collect();
    assert!(errors.is_empty(), "{errors:?}\n{}", String::from_utf8_lossy(bytes));
}

fn assert_valid_content(div: atom::Element) {
    let mut entry = Entry::new("urn:a:b".parse().unwrap(), "T".into(), Default::default());
    entry.metadata.authors.push(Person::new("A"));
    entry.content = Some(Content::from(Body::Markup(Markup::Xhtml(div))));
    assert_valid(Document::try_from(entry).unwrap().to_string().as_bytes());
}

/// A whole post through `build`. The first byte chooses the preset.
pub fn front_matter(data: &[u8]) {
    static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| folder("build"));
    let Some((choice, post)) = data.split_first() else { return };
    fs::write(FOLDER.join("posts/2020-01-02-a.md"), post).unwrap();
    match crate::build(&options(FOLDER.clone(), PRESETS[usize::from(*choice) % PRESETS.len()].name))
    {
        Ok(report) => assert_valid(&fs::read(report.output).unwrap()),
        Err(failure) => assert!(failure.diagnostics.iter().all(|fault| fault.code() != "internal")),
    }
    let _ = fs::remove_dir_all(FOLDER.join("e"));
}

/// Any date that is read can be written.
pub fn dates(text: &str) {
    for zone in [chrono_tz::UTC, chrono_tz::Africa::Monrovia] {
        if let Ok(date) = (Calendar { zone, order: None }).parse(text) {
            assert_eq!(atom::parse_date(&atom::format_date(date)), Ok(date));
        }
    }
    site::date::without_date_prefix(text);
}

/// A body through each generator's dialects. The first character chooses it.
pub fn dialects(text: &str) {
    static SITES: LazyLock<Vec<(Site, Catalog)>> = LazyLock::new(|| {
        let open = |name: &str| {
            let options = options(folder(name), name);
            let extension = if name == "astro" { "mdx" } else { "md" };
            fs::write(
                options.site.join(format!("posts/2020-01-02-a.{extension}")),
                "---\ntitle: A\ntags: [a, b]\n---\n",
            )
            .unwrap();
            let site = Site::open(&options.site, &options.overrides(), &mut Vec::new()).unwrap();
            let catalog = site.scan(&options.moment(), Reach::Posts, &mut Vec::new());
            (site, catalog)
        };
        PRESETS.iter().map(|preset| open(preset.name)).collect()
    });
    let mut chars = text.chars();
    let (site, catalog) = &SITES[chars.next().map_or(0, |choice| choice as usize) % SITES.len()];
    let mut body = site::Body { text: chars.as_str().replace('\r', "\n"), line: 1 };
    site::encoding::drop_forbidden(&mut body.text);
    if let Ok(rendered) =
        content::render(site, catalog, &catalog.posts[0], &body, "k", &mut Vec::new())
    {
        assert_valid_content(content::div(rendered.xhtml));
    }
}

/// Any HTML comes out valid.
pub fn xhtml(html: &str) {
    if let Ok(div) =
        content::sanitize(html, "https://example.org/".parse().ok().as_ref(), &mut Vec::new())
    {
        assert_valid_content(div);
    }
}

/// Normalization ends, and is idempotent.
pub fn ids(text: &str) {
    if let Ok(id) = text.parse::<Id>() {
        assert_eq!(id.normalized().normalized(), id.normalized());
        id.scheme_fault();
    }
}

/// A lock that is read is written so that it reads the same.
pub fn lock(text: &str) {
    if let Ok(lock) = identity::lock::Lock::parse(text) {
        assert_eq!(identity::lock::Lock::parse(&lock.to_text()).unwrap().to_text(), lock.to_text());
    }
}

/// A document that is read is written without loss, can be previewed, and merges into a valid feed.
pub fn reader(bytes: &[u8]) {
    atom::check(bytes);
    let _ = identity::Published::read(bytes);
    let Ok(document) = Document::read(bytes) else { return };
    assert_eq!(Document::read(document.to_string().as_bytes()).as_ref(), Ok(&document));
    publish::preview::preview(&document, &mut Vec::new());
    let head = publish::merge::head("urn:a:b".parse().unwrap(), "T", Vec::new());
    if let Ok((merged, _)) =
        publish::merge::merge(head, &[(PathBuf::new(), document)], usize::MAX, &mut Vec::new())
    {
        assert_valid(merged.to_string().as_bytes());
    }
}
