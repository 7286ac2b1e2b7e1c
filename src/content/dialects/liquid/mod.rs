//! Liquid, and the Nunjucks that is like it, as far as it can be evaluated without building the site.
//!
//! The Liquid crates fail a whole template at its first unknown tag or variable, and have no bound on
//! their work. Here such a piece is dropped with a warning, and the rest of the post goes on.

mod expression;
mod filters;
mod lexer;
mod variables;

use std::collections::HashMap;

use lexer::Token;

use super::call::{Call, arguments};
use super::{Rewritten, gap, has, too_much};
use crate::content::notes::Notes;
use crate::content::pairs::{Mark, partners};
use crate::content::too_deep;
use crate::content::urls::Place;
use crate::diagnostic::{Diagnostic, quoted};
use crate::limits;
use crate::site::data::{Kind, Value};
use crate::site::path;

/// What is evaluated inside code.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum InCode {
    Everything,
    Raw,
    /// Nothing in fences and spans.
    Nothing,
    /// Nor in indented blocks.
    NothingAtAll,
}

/// How one generator uses the language.
pub(super) struct Flavor {
    pub in_code: InCode,
    /// Whether `{{ word }}` is more likely prose than a variable.
    pub keeps_words: bool,
    pub has_variables_as_arguments: bool,
    /// The generator's own tags.
    pub tag: fn(&Call<'_>, &Place<'_>, &mut Notes<'_>) -> Option<String>,
}

pub(super) fn expand_eleventy(text: &str, place: &Place<'_>, notes: &mut Notes<'_>) -> Rewritten {
    let engines = place.post.front.get("templateEngineOverride").or(place
        .site
        .generator
        .config
        .get("markdownTemplateEngine"));
    if engines.is_some_and(|engines| matches!(engines.text(), Some("md" | "false"))) {
        return Ok(None);
    }
    let tag = |call: &Call<'_>, _: &Place<'_>, _: &mut Notes<'_>| {
        (call.name == "highlight")
            .then(|| Some(super::embeds::code_block(call.inner.as_deref()?, call.get(&["0"]))))?
    };
    expand(
        text,
        &Flavor { in_code: InCode::Raw, keeps_words: false, has_variables_as_arguments: true, tag },
        place,
        notes,
    )
}

/// For a site with no template language that is known, where a plugin may still expand tags.
pub(super) fn expand_stray(text: &str, place: &Place<'_>, notes: &mut Notes<'_>) -> Rewritten {
    expand(
        text,
        &Flavor {
            in_code: InCode::NothingAtAll,
            keeps_words: true,
            has_variables_as_arguments: false,
            tag: |_, _, _| None,
        },
        place,
        notes,
    )
}

pub(super) fn expand(
    text: &str,
    flavor: &Flavor,
    place: &Place<'_>,
    notes: &mut Notes<'_>,
) -> Rewritten {
    if !has(text, "{{") && !has(text, "{%") {
        return Ok(None);
    }
    let mut run = Run {
        flavor,
        place,
        notes,
        variables: HashMap::new(),
        data: HashMap::new(),
        work: 0,
        depth: 0,
        jump: None,
    };
    let mut out = String::with_capacity(text.len());
    run.template(text, flavor.in_code, &mut out)?;
    // Posts for Jekyll 3 put the base path before `link` and `post_url`, which now bring their own.
    let base = place.site.settings.base_url.after_origin().trim_end_matches('/');
    let doubled =
        !base.is_empty() && ["baseurl }}{%", "baseurl}}{%"].iter().any(|habit| has(text, habit));
    Ok(Some(if doubled {
        out.replace(&format!("{base}{base}/"), &format!("{base}/"))
    } else {
        out
    }))
}

/// The bytes that one post may copy or compare. A step costs [`STEP`] of them.
const WORK: usize = 4 * limits::POST_BYTES;
const STEP: usize = 200;

/// What only a build of the site knows, so that no branch can be chosen by it.
const BUILT: [&str; 7] = [
    "site.posts",
    "site.pages",
    "site.tags",
    "site.categories",
    "site.time",
    "page.next",
    "page.previous",
];

struct Run<'a, 'b> {
    flavor: &'a Flavor,
    place: &'a Place<'a>,
    notes: &'a mut Notes<'b>,
    variables: HashMap<String, Value>,
    /// The data files that have been read.
    data: HashMap<String, Value>,
    work: usize,
    depth: usize,
    jump: Option<Jump>,
}

#[derive(PartialEq)]
enum Jump {
    Break,
    Continue,
}

/// Tokens, each with the distance to its end tag.
type Tokens<'t, 'a> = &'t [(Token<'a>, Option<usize>)];
type Done = Result<(), Diagnostic>;

/// The tokens at one level, each with those that it encloses.
fn level<'t, 'a>(
    mut rest: Tokens<'t, 'a>,
) -> impl Iterator<Item = (Token<'a>, Option<Tokens<'t, 'a>>, Tokens<'t, 'a>)> {
    std::iter::from_fn(move || {
        let (token, distance) = *rest.first()?;
        let body =
            distance.filter(|&distance| distance < rest.len()).map(|distance| &rest[1..distance]);
        rest = &rest[body.map_or(1, |body| body.len() + 2)..];
        Some((token, body, rest))
    })
}

/// A block's parts, each with the `else`, `elsif` or `when` that starts it.
fn branches<'t, 'a>(
    first: (&'a str, &'a str),
    body: Tokens<'t, 'a>,
) -> Vec<((&'a str, &'a str), Tokens<'t, 'a>)> {
    let mut found = vec![(first, body)];
    for (token, _, rest) in level(body) {
        if let (
            Token::Tag { name: name @ ("else" | "elsif" | "elif" | "when"), arguments, .. },
            Some((_, last)),
        ) = (token, found.last_mut())
        {
            *last = &last[..last.len() - rest.len() - 1];
            found.push(((name, arguments), rest));
        }
    }
    found
}

impl Run<'_, '_> {
    fn template(&mut self, text: &str, in_code: InCode, out: &mut String) -> Done {
        let tokens = lexer::tokens(text, in_code);
        let partners = partners(tokens.iter().map(|token| {
            match token {
                Token::Tag { name, .. } => name
                    .strip_prefix("end")
                    .map_or(Mark::Open(name), |name| Mark::Close(name.trim_start_matches('_'))),
                _ => Mark::Other,
            }
        }));
        let distances =
            partners.into_iter().enumerate().map(|(index, partner)| partner?.checked_sub(index));
        self.run(&tokens.into_iter().zip(distances).collect::<Vec<_>>(), out)
    }

    fn spend(&mut self, work: usize, source: &str) -> Done {
        self.work = self.work.saturating_add(work);
        if self.work > WORK { Err(self.notes.locate(source, too_much())) } else { Ok(()) }
    }

    fn run(&mut self, tokens: Tokens<'_, '_>, out: &mut String) -> Done {
        self.depth += 1;
        for (token, body, _) in level(tokens) {
            let before = out.len();
            self.notes.has_dropped = false;
            let source = match token {
                Token::Tag { source, .. } if self.depth > limits::NESTING => {
                    return Err(self.notes.locate(source, too_deep("this template")));
                }
                Token::Text(text) => {
                    out.push_str(text);
                    ""
                }
                Token::Output { expression, source } => {
                    self.output(expression, source, out);
                    source
                }
                Token::Tag { name, arguments, source } => {
                    self.tag(name, arguments, source, body, out)?;
                    source
                }
            };
            if out.len() == before && std::mem::take(&mut self.notes.has_dropped) {
                let gap = gap(out, self.notes);
                out.push_str(&gap);
            }
            // A block's text has been counted inside it.
            let grown = if body.is_some() { 0 } else { out.len() - before };
            self.spend(grown + source.len() + if self.depth > 1 { STEP } else { 0 }, source)?;
            if self.depth > 1 && out.len() > limits::POST_BYTES {
                return Err(self.notes.locate("{%", too_much()));
            }
            if self.jump.is_some() && self.depth > 1 {
                break;
            }
        }
        self.depth -= 1;
        Ok(())
    }

    fn output(&mut self, expression: &str, source: &str, out: &mut String) {
        match self.pipeline(expression) {
            Value { kind: Kind::Null, .. }
                if self.flavor.keeps_words && !expression::is_computed(expression) =>
            {
                out.push_str(source)
            }
            // What an include is not given is usually optional.
            Value { kind: Kind::Null, .. } if expression.starts_with("include.") => {}
            Value { kind: Kind::Null | Kind::Map(_), .. } => self.dropped(source),
            value => out.push_str(&filters::text(&value)),
        }
    }

    fn dropped(&mut self, source: &str) {
        let message = format!("cannot evaluate {}, so it is left out", quoted(source));
        self.notes.warn(
            source,
            "unknown-template",
            message,
            "write its result into the post, or put it in a `raw` block if it is meant as text",
        );
    }

    fn tag(
        &mut self,
        name: &str,
        words: &str,
        source: &str,
        body: Option<Tokens<'_, '_>>,
        out: &mut String,
    ) -> Done {
        match (name, body, words.split_once('=')) {
            ("assign" | "set", _, Some((variable, expression))) => {
                let value = self.pipeline(expression);
                self.variables.insert(variable.trim().to_owned(), value);
            }
            ("capture" | "set", Some(body), _) => {
                let text = self.text_of(body)?;
                self.variables
                    .insert(words.trim_matches(['"', '\'']).to_owned(), Value::string(text));
            }
            ("if" | "unless" | "case", Some(body), _) => {
                self.spend(body.len(), source)?;
                let holds = |&((kind, test), _): &((&str, &str), _)| match kind {
                    "else" => true,
                    "case" => false,
                    "when" => test
                        .split(',')
                        .flat_map(|option| option.split(" or "))
                        .any(|option| self.condition(&format!("{words} == {option}"))),
                    _ => self.condition(test) != (kind == "unless"),
                };
                let chosen = branches((name, words), body).into_iter().find(holds);
                match chosen {
                    _ if BUILT.iter().any(|variable| words.contains(variable)) => {
                        self.dropped(source)
                    }
                    Some((_, branch)) => self.run(branch, out)?,
                    None => {}
                }
            }
            ("for", Some(body), _) => self.repeat(words, source, body, out)?,
            ("break" | "continue", ..) => {
                self.jump = Some(if name == "break" { Jump::Break } else { Jump::Continue })
            }
            ("echo", ..) => self.output(words, source, out),
            ("include" | "include_relative" | "include_cached" | "render", ..) => {
                self.include(name, words, source, out)?
            }
            ("if" | "unless" | "case" | "for" | "else" | "elsif" | "when", ..) => {
                self.dropped(source)
            }
            _ if name.starts_with("end") => {}
            _ => {
                let is_path = matches!(name, "link" | "post_url" | "highlight");
                let words = self.interpolated(words)?;
                let call = Call {
                    name,
                    arguments: self.arguments(&words, !is_path),
                    inner: body.map(|body| self.text_of(body)).transpose()?,
                    source,
                };
                let expanded = call.expand(self.place, self.notes, |notes| {
                    (self.flavor.tag)(&call, self.place, notes)
                });
                self.spend(expanded.len() / 2, source)?;
                out.push_str(&expanded);
            }
        }
        Ok(())
    }

    fn text_of(&mut self, body: Tokens<'_, '_>) -> Result<String, Diagnostic> {
        let mut text = String::new();
        self.run(body, &mut text).map(|()| text)
    }

    /// A tag's arguments may hold outputs.
    fn interpolated(&mut self, words: &str) -> Result<String, Diagnostic> {
        let mut text = String::new();
        self.template(words, InCode::Everything, &mut text).map(|()| text)
    }

    fn arguments(&mut self, words: &str, may_be_variables: bool) -> Vec<(String, String)> {
        let evaluates = may_be_variables && self.flavor.has_variables_as_arguments;
        let each = |argument: super::call::Argument<'_>| {
            let value = (evaluates && argument.quote.is_none())
                .then(|| self.pipeline(&argument.value))
                .filter(|value| value.kind != Kind::Null);
            (argument.name.to_owned(), value.map_or(argument.value, |value| filters::text(&value)))
        };
        arguments(words, evaluates).into_iter().map(each).collect()
    }

    fn repeat(
        &mut self,
        words: &str,
        source: &str,
        body: Tokens<'_, '_>,
        out: &mut String,
    ) -> Done {
        let (variable, rest) = words.split_once(" in ").unwrap_or((words, ""));
        let Some(items) = self.sequence(rest) else {
            self.spend(0, source)?;
            self.dropped(source);
            return Ok(());
        };
        self.spend(body.len(), source)?;
        let branches = branches(("for", ""), body);
        if items.is_empty() {
            return branches.get(1).map_or(Ok(()), |(_, otherwise)| self.run(otherwise, out));
        }
        let (outer, length) = (self.variables.remove("forloop"), items.len());
        for (index, item) in items.into_iter().enumerate() {
            let facts = [
                ("index", (index + 1).to_string()),
                ("index0", index.to_string()),
                ("length", length.to_string()),
                ("first", (index == 0).to_string()),
                ("last", (index + 1 == length).to_string()),
            ];
            self.variables.insert(
                "forloop".into(),
                Value::map(facts.map(|(key, fact)| (key, Value::new(0, Kind::Bare(fact))))),
            );
            self.variables.insert(variable.trim().to_owned(), item);
            self.spend(2 * STEP, source)?;
            self.run(branches[0].1, out)?;
            if self.jump.take() == Some(Jump::Break) {
                break;
            }
        }
        self.variables.extend(outer.map(|outer| ("forloop".into(), outer)));
        Ok(())
    }

    fn include(&mut self, kind: &str, words: &str, source: &str, out: &mut String) -> Done {
        let words = self.interpolated(words)?;
        let (file, rest) = words.split_once([' ', ',', '\n']).unwrap_or((&words, ""));
        let file = file.trim_matches(['"', '\'']);
        let call = Call {
            name: path::stem(file),
            arguments: self.arguments(rest, true),
            inner: None,
            source,
        };
        let site = self.place.site;
        let includes = path::join(
            &site.generator.source,
            site.generator
                .config
                .first_of(&["includes_dir", "dir.includes"])
                .and_then(Value::text)
                .unwrap_or("_includes"),
        );
        let found = path::follow(
            if kind == "include_relative" {
                path::parent(&self.place.post.path)
            } else {
                &includes
            },
            file,
        );
        let read = found
            .as_ref()
            .filter(|found| site.folder.has(found))
            .map(|found| site.folder.text(found, &mut Vec::new()));
        match (call.by_pattern(self.place), read) {
            (Some(expanded), _) => out.push_str(&expanded),
            (None, Some(Ok(text))) => {
                self.spend(text.len() + 20 * STEP, source)?;
                let given = Value::map(
                    call.arguments
                        .iter()
                        .map(|(name, value)| (name.as_str(), Value::string(value))),
                );
                let outer = self.variables.insert("include".into(), given);
                let mut included = String::new();
                self.template(&text, InCode::Everything, &mut included)?;
                self.variables.insert("include".into(), outer.unwrap_or_default());
                // Indented HTML would be code to CommonMark.
                let is_markup = !path::is_markdown(file)
                    && text.trim_start().starts_with(['<', '{'])
                    && path::extension(file) == "html"
                    && !has(&text, "<pre");
                out.extend(included.split_inclusive('\n').map(|line| {
                    if is_markup { line.trim_start_matches([' ', '\t']) } else { line }
                }));
            }
            (None, None) if found.is_some() => {
                out.push_str(&call.expand(self.place, self.notes, |_| None))
            }
            (None, read) => {
                let cause = read
                    .and_then(Result::err)
                    .map_or("it leads out of the site".into(), |fault| fault.message().to_owned());
                self.notes.warn(
                    source,
                    "outside-site",
                    format!("{} is not included: {cause}", quoted(file)),
                    "keep it as a file inside the site",
                );
            }
        }
        Ok(())
    }
}
