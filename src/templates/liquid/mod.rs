//! Liquid, and the Nunjucks that is like it, as far as it can be evaluated without building the
//! site.
//!
//! The Liquid crates fail a whole template at its first unknown tag or variable, and have no bound
//! on their work. Here such a piece is dropped with a warning, and the rest of the post goes on.

mod blocks;
mod expression;
mod filters;
mod lexer;
mod tags;

use std::collections::HashMap;

use blocks::{PairedToken, paired, statements};
pub(crate) use expression::descend;
use lexer::LiquidToken;

use crate::data::{Kind, Value};
use crate::diagnostic::{Diagnostic, quoted};
use crate::limits;
use crate::markup::rewrite::{MAX_WORK, Rewritten, has, mark_dropped_value, too_much_work};
use crate::markup::{Warnings, too_deep};
use crate::templates::call::{Call, Patterns};

/// What is evaluated inside code.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum InCode {
    Everything,
    Raw,
    /// Nothing in fences and spans.
    Nothing,
    /// Nor in indented blocks.
    NothingAtAll,
}

/// How one generator uses the language.
#[derive(Clone, Copy)]
pub(crate) struct Syntax {
    pub in_code: InCode,
    /// Whether `{{ word }}` is more likely prose than a variable.
    pub keeps_words: bool,
    pub has_variables_as_arguments: bool,
}

/// What a template can ask of the site that it stands in.
pub(crate) trait Environment {
    /// The value of `site.title` or its like, given as its keys.
    fn variable(&mut self, keys: &[&str]) -> Option<Value>;

    /// How many data files the variables so far have looked for, which counts as work.
    fn data_lookups(&self) -> usize;

    /// Whether an expression needs what only a build of the site knows.
    fn needs_build(&self, expression: &str) -> bool;

    /// A filter that the generator adds, or that depends on the site.
    fn filter(&self, name: &str, input: &str, argument: &str) -> Option<String>;

    /// A tag that the generator adds.
    fn tag(&self, call: &Call<'_>, warnings: &mut Warnings<'_>) -> Option<String>;

    /// The file that `include` names, or with `is_relative` that `include_relative` names.
    fn include(&self, name: &str, is_relative: bool) -> Included;

    fn patterns(&self) -> &Patterns;
}

pub(crate) enum Included {
    Text(String),
    /// The site has no such file, though its theme may.
    Missing,
    /// It must not or cannot be read, for this cause.
    Refused(String),
}

pub(crate) fn expand(
    text: &str,
    syntax: Syntax,
    environment: &mut dyn Environment,
    warnings: &mut Warnings<'_>,
) -> Rewritten {
    if !has(text, "{{") && !has(text, "{%") {
        return Ok(None);
    }
    let mut interpreter = Interpreter {
        syntax,
        environment,
        warnings,
        variables: HashMap::new(),
        work: 0,
        depth: 0,
        jump: None,
    };
    let mut out = String::with_capacity(text.len());
    interpreter.template(text, syntax.in_code, &mut out)?;
    Ok(Some(out))
}

// Work is counted in bytes copied or compared. These put other work in the same unit.
const STEP_COST: usize = 200;
const ITERATION_COST: usize = 2 * STEP_COST;
const FILE_COST: usize = 20 * STEP_COST;

struct Interpreter<'a, 'b> {
    syntax: Syntax,
    environment: &'a mut dyn Environment,
    warnings: &'a mut Warnings<'b>,
    variables: HashMap<String, Value>,
    /// The work so far, which may not exceed [`MAX_WORK`].
    work: usize,
    /// 1 in the post itself, and one more in each block or include.
    depth: usize,
    /// A `break` or `continue` that has not reached its loop yet.
    jump: Option<Jump>,
}

#[derive(PartialEq)]
enum Jump {
    Break,
    Continue,
}

impl Interpreter<'_, '_> {
    fn template(
        &mut self,
        text: &str,
        in_code: InCode,
        out: &mut String,
    ) -> Result<(), Diagnostic> {
        self.run(&paired(lexer::tokens(text, in_code)), out)
    }

    fn add_work(&mut self, work: usize) {
        self.work = self.work.saturating_add(work);
    }

    fn is_exhausted(&self) -> bool {
        self.work > MAX_WORK
    }

    /// Adds work, and fails at `source` if there has been too much.
    fn spend(&mut self, work: usize, source: &str) -> Result<(), Diagnostic> {
        self.add_work(work);
        if self.is_exhausted() {
            return Err(self.warnings.locate(source, too_much_work()));
        }
        Ok(())
    }

    fn run(&mut self, tokens: &[PairedToken<'_>], out: &mut String) -> Result<(), Diagnostic> {
        self.depth += 1;
        // Only what is nested can be repeated. The rest is bounded by the post's length.
        let is_nested = self.depth > 1;
        for statement in statements(tokens) {
            let length_before = out.len();
            self.execute(statement.token, statement.body, out)?;
            // A block's text has been counted inside it.
            let written = if statement.body.is_some() { 0 } else { out.len() - length_before };
            let step = if is_nested { STEP_COST } else { 0 };
            let source = statement.token.source();
            self.spend(written + source.len() + step, source)?;
            if is_nested && out.len() > limits::POST_BYTES {
                return Err(self.warnings.locate("{%", too_much_work()));
            }
            if is_nested && self.jump.is_some() {
                break;
            }
        }
        self.depth -= 1;
        Ok(())
    }

    fn execute(
        &mut self,
        token: LiquidToken<'_>,
        body: Option<&[PairedToken<'_>]>,
        out: &mut String,
    ) -> Result<(), Diagnostic> {
        let length_before = out.len();
        self.warnings.has_dropped = false;
        match token {
            LiquidToken::Text(text) => out.push_str(text),
            LiquidToken::Output { expression, source } => self.output(expression, source, out),
            LiquidToken::Tag { name, arguments, source } => {
                if self.depth > limits::NESTING {
                    return Err(self.warnings.locate(source, too_deep("this template")));
                }
                self.tag(name, arguments, source, body, out)?;
            }
        }
        if out.len() == length_before && self.warnings.has_dropped {
            self.warnings.has_dropped = false;
            mark_dropped_value(out, self.warnings);
        }
        Ok(())
    }

    fn output(&mut self, expression: &str, source: &str, out: &mut String) {
        let value = self.pipeline(expression);
        match value.kind {
            Kind::Null if self.syntax.keeps_words && !expression::is_computed(expression) => {
                out.push_str(source);
            }
            // What an include is not given is usually optional.
            Kind::Null if expression.starts_with("include.") => {}
            Kind::Null | Kind::Map(_) => self.warn_of_dropped(source),
            _ => out.push_str(&filters::text(&value)),
        }
    }

    fn warn_of_dropped(&mut self, source: &str) {
        let message = format!("cannot evaluate {}, so it is left out", quoted(source));
        let help =
            "write its result into the post, or put it in a `raw` block if it is meant as text";
        self.warnings.warn(source, "unknown-template", message, help);
    }
}
