//! Hugo.

use regex_lite::Regex;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::per_folder::{PerFolder, front_of};
use super::{
    Generator, Language, Loaded, Page, Preset, Rules, alias, folder_at, hugo_config,
    keep_out_of_feeds, read_optional, translate, with_data_extensions,
};
use crate::atom::decode_path;
use crate::diagnostic::Diagnostic;
use crate::site::data::Value;
use crate::site::date::{find_embedded, without_date_prefix};
use crate::site::pattern::{fill_colons, unknown_placeholder};
use crate::site::settings::values;
use crate::site::{Folder, Post, Site, path, slug};

pub(super) const PRESET: Preset = Preset { name: "hugo", detect: hugo_config::detect, read };

const DATES: [&str; 6] = ["date", "publishDate", "pubDate", "published", "lastmod", "modified"];

struct Edition {
    key: String,
    /// The language's own settings over the site's.
    config: Value,
    content: String,
}

/// What a folder's index files make of it.
struct Index {
    is_bundle: bool,
    /// The front matter of its `_index.md`.
    section: Result<Option<Value>, Diagnostic>,
}

struct Hugo {
    /// The default language comes first.
    editions: Vec<Edition>,
    ignored: Vec<Regex>,
    indexes: PerFolder<Index>,
}

/// A file's place in Hugo's tree of pages.
struct Place<'a> {
    edition: &'a Edition,
    /// Below the content folder, without language, extension or `/index`.
    name: &'a str,
    is_section: bool,
}

fn read(folder: &Folder, warnings: &mut Vec<Diagnostic>) -> Loaded {
    let (name, config) = hugo_config::read(folder, warnings)?;
    let editions = editions(&config);
    let config = editions[0].config.clone();
    let settings = translate(
        &config,
        &[
            ("title", &["title", "params.title"]),
            ("subtitle", &["params.description", "params.subtitle"]),
            ("base_url", &["baseURL"]),
            ("author", &["params.author", "author"]),
            ("rights", &["copyright"]),
            ("language", &["locale", "languageCode", "defaultContentLanguage"]),
            ("timezone", &["timeZone"]),
        ],
    );
    let data = folder_at(&config, "dataDir", "data");
    let people = read_optional(folder, &with_data_extensions(&format!("{data}/authors")), warnings)
        .or_else(|| people_in(folder, &format!("{data}/authors")));
    let mut posts: Vec<_> = editions.iter().map(|edition| edition.content.clone()).collect();
    posts.dedup();
    let ignored = config
        .items_at("ignoreFiles")
        .iter()
        .filter_map(|pattern| Regex::new(pattern.text()?).ok())
        .collect();
    let plurals = config
        .entries_at("taxonomies")
        .iter()
        .filter_map(|(_, plural)| plural.text())
        .filter(|plural| !plural.starts_with("author"));
    Ok(Generator {
        settings,
        people,
        source: editions[0].content.clone(),
        posts,
        statics: vec![
            path::join(
                "",
                config.items_at("staticDir").first().and_then(Value::text).unwrap_or("static"),
            ),
            "assets".into(),
        ],
        outputs: vec![folder_at(&config, "publishDir", "public"), "resources".into()],
        window: (&["publishDate", "pubDate"], &["expiryDate", "unpublishDate"]),
        taxonomies: plurals.map(str::to_owned).collect(),
        prefixes_root_urls: config.flag_at("canonifyURLs") == Some(true),
        ..Generator::new(
            Hugo { editions, ignored, indexes: PerFolder::new(folder, index) },
            name.as_deref(),
            config.clone(),
        )
    })
}

/// A folder with a file for each author.
fn people_in(folder: &Folder, directory: &str) -> Option<(String, Value)> {
    let names = folder.names(directory);
    let person = |name: &String| folder.data(&format!("{directory}/{name}"), &mut Vec::new()).ok();
    (!names.is_empty()).then(|| {
        (
            directory.to_owned(),
            Value::map(names.iter().filter_map(|name| Some((path::stem(name), person(name)?)))),
        )
    })
}

fn editions(root: &Value) -> Vec<Edition> {
    let default = root.text_at("defaultContentLanguage").unwrap_or("en").to_lowercase();
    let others = root
        .entries_at("languages")
        .iter()
        .map(|(key, _)| key.to_lowercase())
        .filter(|key| *key != default);
    let edition = |key: String| {
        let own = root.get("languages").and_then(|languages| languages.get(&key));
        let mut config = own.cloned().unwrap_or_default();
        config.inherit(root);
        if let Some(permalinks) = own.and_then(|own| own.get("permalinks")) {
            config.set("permalinks", permalinks.clone());
        }
        let is_content = |mount: &&Value| {
            let language = mount
                .first_of(&["lang", "sites.matrix.languages"])
                .and_then(|names| names.items().first()?.text());
            mount.text_at("target") == Some("content")
                && language.is_none_or(|name| name.eq_ignore_ascii_case(&key))
        };
        let mounted = root
            .items_at("module.mounts")
            .iter()
            .find(is_content)
            .and_then(|mount| mount.text_at("source"));
        Edition {
            content: mounted.map_or_else(
                || folder_at(&config, "contentDir", "content"),
                |source| path::join("", source),
            ),
            key,
            config,
        }
    };
    [default.clone()].into_iter().chain(others).map(edition).collect()
}

fn index(folder: &Folder, directory: &str) -> Index {
    let names = folder.names(directory);
    // The one without a language in its name is the shortest.
    let named = |start: &str| {
        names
            .iter()
            .filter(|name| name.starts_with(start) && path::is_markdown(name))
            .min_by_key(|name| name.len())
    };
    let section =
        named("_index.").map_or(Ok(None), |name| front_of(folder, &path::join(directory, name)));
    Index { is_bundle: named("index.").is_some() && named("_index.").is_none(), section }
}

impl Hugo {
    fn place<'a>(&'a self, file: &'a str) -> Place<'a> {
        let mut name = path::without_extension(file);
        let holds = |edition: &&Edition| path::below(file, &edition.content).is_some();
        let by_folder = self
            .editions
            .iter()
            .rev()
            .filter(holds)
            .max_by_key(|edition| edition.content.len())
            .unwrap_or(&self.editions[0]);
        let by_name = self
            .editions
            .iter()
            .find(|edition| edition.key.eq_ignore_ascii_case(path::extension(name)));
        if by_name.is_some() {
            name = path::without_extension(name);
        }
        name = path::below(name, &by_folder.content).unwrap_or(name);
        let is_section = path::file_name(name) == "_index";
        if is_section || path::file_name(name) == "index" {
            name = path::parent(name);
        }
        Place { edition: by_name.unwrap_or(by_folder), name, is_section }
    }

    /// What precedes every path of a language.
    fn prefix(&self, edition: &Edition) -> String {
        let default = &self.editions[0];
        match edition.config.text_at("baseURL") {
            Some(url) if Some(url) != default.config.text_at("baseURL") => {
                url.trim_end_matches('/').to_owned()
            }
            _ if edition.key != default.key
                || default.config.flag_at("defaultContentLanguageInSubdir") == Some(true) =>
            {
                format!("/{}", edition.key)
            }
            _ => String::new(),
        }
    }

    /// The sections from the top down to a page's own. A top folder always is one.
    fn sections(&self, place: &Place<'_>, as_slugs: bool) -> Vec<String> {
        let folders: Vec<_> =
            path::parent(place.name).split('/').filter(|name| !name.is_empty()).collect();
        let index = |depth: usize| {
            self.indexes.get(&path::join(&place.edition.content, &folders[..=depth].join("/")))
        };
        let deepest = (1..folders.len())
            .rev()
            .find(|&depth| matches!(index(depth).section, Ok(Some(_))))
            .unwrap_or(0);
        let name = |(depth, folder): (usize, &&str)| match &index(depth).section {
            Ok(Some(front)) if as_slugs => front
                .first_of(&["slug", "title"])
                .and_then(Value::text)
                .unwrap_or(folder)
                .to_owned(),
            _ => (*folder).to_owned(),
        };
        folders.iter().enumerate().take(deepest + 1).map(name).collect()
    }

    fn fill(
        &self,
        pattern: &str,
        page: &Page<'_>,
        place: &Place<'_>,
    ) -> Result<String, Diagnostic> {
        let config = &place.edition.config;
        // Hugo reads these as a URL on the way, which turns `+` into a space and drops an empty fragment.
        let urlize = |text: &str| {
            sanitize(
                &decode_path(sanitize(text, config).trim_end_matches('#')).replace('+', " "),
                config,
            )
        };
        let title = || urlize(&page.title.replace(['/', '\\'], "-"));
        let own_slug = || page.front.text_at("slug").map(urlize);
        let file_name = || urlize(&folder_name(path::file_name(place.name), config));
        let sections = |as_slugs| {
            self.sections(place, as_slugs)
                .iter()
                .map(|name| sanitize(&folder_name(name, config), config))
                .collect::<Vec<_>>()
        };
        let filled = fill_colons(&pattern.replace("\\:", "\0"), |name| match name {
            "title" => Some(title()),
            "slug" => Some(own_slug().unwrap_or_else(title)),
            "filename" | "contentbasename" => Some(file_name()),
            "slugorfilename" | "slugorcontentbasename" => {
                Some(own_slug().unwrap_or_else(file_name))
            }
            "section" | "sectionslug" => {
                Some(sections(name != "section").into_iter().next().unwrap_or_default())
            }
            _ if name.starts_with("section") => {
                let (word, range) = name.split_at(name.find('[').unwrap_or(name.len()));
                matches!(word, "sections" | "sectionslugs")
                    .then(|| slice(&sections(word != "sections"), range))?
            }
            _ => page.format_date(&date_format(name)?),
        });
        Ok(filled.map_err(unknown_placeholder)?.replace('\0', ":"))
    }
}

/// Hugo's `MakePath`, with the site's choice of case and accents.
fn sanitize(text: &str, config: &Value) -> String {
    let text = match config.flag_at("removePathAccents") {
        Some(true) => text.nfd().filter(|c| !is_combining_mark(*c)).nfc().collect(),
        _ => path::composed(text),
    };
    let (mut out, mut gap) = (String::new(), false);
    for (at, c) in text.char_indices() {
        let is_escape = c == '%'
            && text
                .as_bytes()
                .get(at + 1..at + 3)
                .is_some_and(|hex| hex.iter().all(u8::is_ascii_hexdigit));
        if slug::is_word(c) || "./\\_#+~-@".contains(c) || is_escape {
            if std::mem::take(&mut gap) && c != '-' {
                out.push('-');
            }
            out.push(c);
        } else {
            gap |= c.is_whitespace() && !out.is_empty() && !out.ends_with('-');
        }
    }
    if config.flag_at("disablePathToLower") == Some(true) { out } else { out.to_lowercase() }
}

fn folder_name(name: &str, config: &Value) -> String {
    if config.flag_at("disablePathToLower") == Some(true) {
        name.to_owned()
    } else {
        name.replace(' ', "-")
    }
}

/// `[1:]`, `[:last]`, `[0]` and their like.
fn slice(names: &[String], range: &str) -> Option<String> {
    let bound = |text: &str, default: usize| match text {
        "" => Some(default),
        "last" => Some(names.len().saturating_sub(1)),
        number => number.parse().ok(),
    };
    let range = range.trim_matches(['[', ']']);
    let (from, to) = match range.split_once(':') {
        Some((from, to)) => (bound(from, 0)?, bound(to, names.len())?),
        None if range.is_empty() => (0, names.len()),
        None => (bound(range, 0)?, bound(range, 0)?.saturating_add(1)),
    };
    Some(names.get(from..to.min(names.len())).unwrap_or_default().join("/"))
}

/// A token for a part of the date, or one of Go's layouts.
fn date_format(token: &str) -> Option<String> {
    const TOKENS: [(&str, &str); 7] = [
        ("year", "%Y"),
        ("month", "%m"),
        ("monthname", "%B"),
        ("day", "%d"),
        ("weekday", "%w"),
        ("weekdayname", "%A"),
        ("yearday", "%-j"),
    ];
    const LAYOUT: [(&str, &str); 16] = [
        ("2006", "%Y"),
        ("January", "%B"),
        ("Jan", "%b"),
        ("Monday", "%A"),
        ("Mon", "%a"),
        ("002", "%j"),
        ("01", "%m"),
        ("02", "%d"),
        ("03", "%I"),
        ("04", "%M"),
        ("05", "%S"),
        ("06", "%y"),
        ("15", "%H"),
        ("1", "%-m"),
        ("2", "%-d"),
        ("_", "_"),
    ];
    if let Some((_, format)) = TOKENS.iter().find(|(name, _)| *name == token) {
        return Some((*format).to_owned());
    }
    let (mut format, mut rest) = (String::new(), token);
    while !rest.is_empty() {
        let (piece, code) = LAYOUT.iter().find(|(piece, _)| rest.starts_with(piece))?;
        format.push_str(code);
        rest = &rest[piece.len()..];
    }
    (!format.is_empty()).then_some(format)
}

/// Whether a rule of `cascade` or `permalinks` is meant for a page.
fn targets(rule: &Value, place: &Place<'_>) -> bool {
    let Some(target) = rule.first_of(&["target", "_target"]) else { return true };
    let fits = |key: &str, text: &str| {
        target
            .text_at(key)
            .is_none_or(|glob| fast_glob::glob_match(glob.to_lowercase(), text.to_lowercase()))
    };
    fits("path", &format!("/{}", place.name))
        && fits("kind", "page")
        && fits("lang", &place.edition.key)
        && fits("environment", "production")
}

fn permalink<'a>(place: &Place<'a>) -> Option<&'a str> {
    let rules = place.edition.config.get("permalinks").filter(|_| !place.is_section)?;
    if !rules.is_map() {
        return rules.items().iter().find(|rule| targets(rule, place))?.text_at("pattern");
    }
    let section = place.name.split_once('/').map_or("/", |(section, _)| section);
    rules.get("page").and_then(|pages| pages.get(section)).or_else(|| rules.get(section))?.text()
}

/// Applies `[frontmatter] date`, the list of where a date is looked for.
fn find_date(front: &mut Value, place: &Place<'_>) {
    let sources = place
        .edition
        .config
        .items_at("frontmatter.date")
        .iter()
        .filter_map(Value::text)
        .chain([":default"]);
    let name = path::file_name(place.name);
    for source in
        sources.flat_map(|source| if source == ":default" { DATES.to_vec() } else { vec![source] })
    {
        if let Some(date) =
            find_embedded(name).filter(|date| source == ":filename" && date.start == 0)
        {
            let mut rest = without_date_prefix(name);
            let mut text = name[..date.end].to_owned();
            if let Some(time) = rest
                .get(..8)
                .filter(|time| chrono::NaiveTime::parse_from_str(time, "%H-%M-%S").is_ok())
            {
                text += &format!(" {}", time.replace('-', ":"));
                rest = rest[8..].trim_start_matches(['-', '_']);
            }
            front.set("date", Value::string(text));
            return front
                .inherit(&Value::map((rest != name).then(|| ("slug", Value::string(rest)))));
        }
        if let Some(date) = front.get(source).filter(|date| date.flag().is_none()).cloned() {
            return front.set("date", date);
        }
    }
}

impl Rules for Hugo {
    fn path(&self, page: &Page<'_>) -> Result<String, Diagnostic> {
        let place = self.place(page.path);
        let config = &place.edition.config;
        if page.front.get("url").is_some() {
            return Ok(self.url(page, &place)?.unwrap_or_default());
        }
        let path =
            match (permalink(&place), page.front.text_at("slug").filter(|_| !place.is_section)) {
                (Some(pattern), _) => self.fill(pattern, page, &place)?,
                (None, Some(slug)) => sanitize(
                    &format!("{}/{slug}", folder_name(path::parent(place.name), config)),
                    config,
                ),
                (None, None) => sanitize(&folder_name(place.name, config), config),
            };
        let path = decode_path(path.trim_matches('/'));
        let path = if config.flag_at("disablePathToLower") == Some(true) {
            path.into_owned()
        } else {
            path.to_lowercase()
        };
        let ugly = config.get("uglyURLs").and_then(|ugly| {
            ugly.flag().or_else(|| ugly.get(place.name.split('/').next()?)?.flag())
        });
        Ok(format!(
            "{}/{path}{}",
            self.prefix(place.edition),
            if ugly == Some(true) && !path.is_empty() { ".html" } else { "/" }
        ))
    }

    fn own_path(&self, page: &Page<'_>) -> Result<Option<String>, Diagnostic> {
        page.own(&["url"]).map_or(Ok(None), |_| self.url(page, &self.place(page.path)))
    }

    fn slug(&self, page: &Page<'_>) -> String {
        let place = self.place(page.path);
        sanitize(
            page.front.text_at("slug").unwrap_or(without_date_prefix(path::file_name(place.name))),
            &place.edition.config,
        )
    }

    fn ignores(&self, file: &str) -> Option<String> {
        let place = self.place(file);
        let config = &place.edition.config;
        let disabled = config
            .items_at("disableLanguages")
            .iter()
            .any(|key| key.text() == Some(&place.edition.key))
            || config.flag_at("disabled") == Some(true);
        // The folder of an `index.md` is the page itself, so the search starts above it.
        let own = path::file_name(file).starts_with("index.");
        let mut above = self
            .indexes
            .above(file, &place.edition.content)
            .skip(own.into())
            .filter(|(name, _)| *name != place.edition.content);
        let why = if place.is_section || place.name.is_empty() {
            "it is the page of a section"
        } else if disabled
            || path::file_name(file).starts_with('#')
            || self.ignored.iter().any(|pattern| pattern.is_match(&format!("/{file}")))
        {
            "Hugo's config ignores it"
        } else if above.any(|(_, index)| index.is_bundle) {
            "it is a resource of a page bundle"
        } else {
            return None;
        };
        Some(why.into())
    }

    fn complete(&self, file: &str, front: &mut Value) -> Result<(), Diagnostic> {
        let place = self.place(file);
        let mut cascade = |holder: &Value| {
            holder
                .items_at("cascade")
                .iter()
                .filter(|rule| targets(rule, &place))
                .for_each(|rule| front.inherit(rule))
        };
        for (_, index) in self.indexes.above(file, &place.edition.content) {
            index.section.as_ref().map_err(Clone::clone)?.iter().for_each(&mut cascade);
        }
        cascade(&place.edition.config);
        let is_never = |value: &Value| {
            value.flag() == Some(false) || matches!(value.text(), Some("never" | "local"))
        };
        if front.flag_at("headless") == Some(true)
            || ["build.render", "build.list", "_build.render", "_build.list"]
                .iter()
                .filter_map(|key| front.at(key))
                .any(is_never)
        {
            keep_out_of_feeds(front);
        }
        find_date(front, &place);
        alias(front, "author", &["params.author", "params.authors"]);
        alias(front, "image", &["cover.image", "featured_image", "featuredImage", "images"]);
        Ok(())
    }

    fn language(&self, file: &str, front: &Value) -> Option<Language> {
        let Place { edition, name, .. } = self.place(file);
        let own = self.editions[0].config.get("languages")?.get(&edition.key)?;
        let tag = own
            .first_of(&["locale", "languageCode"])
            .and_then(|tag| values::language(tag).ok())
            .or_else(|| edition.key.parse().ok());
        let family = Some(front.text_at("translationKey").unwrap_or(name).to_owned());
        Some(Language {
            key: edition.key.clone(),
            tag,
            is_other: edition.key != self.editions[0].key,
            family,
        })
    }

    fn asset(&self, site: &Site, post: &Post, file: &str) -> Option<String> {
        let place = self.place(&post.path);
        match path::below(file, path::parent(&post.path))
            .filter(|_| path::file_name(&post.path).starts_with("index."))
        {
            // Under an ugly URL a bundle's files are still in a folder.
            Some(inner) => Some(format!(
                "{}/{inner}",
                decode_path(path::file_name(post.link.as_str().strip_suffix(".html")?))
            )),
            None => Some(format!(
                "/{}",
                path::below(file, &place.edition.content)
                    .filter(|_| site.folder.path(file).is_file())?
            )),
        }
    }
}

impl Hugo {
    /// The `url` key.
    fn url(&self, page: &Page<'_>, place: &Place<'_>) -> Result<Option<String>, Diagnostic> {
        let Some(typed) = page.front.text_at("url") else { return Ok(None) };
        let url = if typed.contains("://") {
            return Ok(Some(typed.to_owned()));
        } else {
            self.fill(typed, page, place)?
        };
        let prefix = if url.starts_with('/') { String::new() } else { self.prefix(place.edition) };
        let url =
            url.strip_suffix("/index.html").map_or(url.clone(), |folder| format!("{folder}/"));
        Ok(Some(format!(
            "{prefix}/{url}{}",
            if path::file_name(&url).contains('.') { "" } else { "/" }
        )))
    }
}
