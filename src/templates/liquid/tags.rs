//! Liquid's own tags: assignments, conditions, loops and includes.

use super::blocks::{Branch, PairedToken, branches};
use super::{FILE_COST, ITERATION_COST, InCode, Included, Interpreter, Jump, filters};
use crate::data::{Kind, Value, path};
use crate::diagnostic::{Diagnostic, quoted};
use crate::markup::Warnings;
use crate::markup::arguments::arguments;
use crate::markup::indent::unindented;
use crate::markup::rewrite::has;
use crate::templates::call::Call;

impl Interpreter<'_, '_> {
    /// `words` is all that follows the tag's name.
    pub(super) fn tag(
        &mut self,
        name: &str,
        words: &str,
        source: &str,
        body: Option<&[PairedToken<'_>]>,
        out: &mut String,
    ) -> Result<(), Diagnostic> {
        if matches!(name, "assign" | "set")
            && let Some((variable, expression)) = words.split_once('=')
        {
            let value = self.pipeline(expression);
            self.variables.insert(variable.trim().to_owned(), value);
            return Ok(());
        }
        match (name, body) {
            ("capture" | "set", Some(body)) => {
                let variable = words.trim_matches(['"', '\'']);
                let text = self.text_of(body)?;
                self.variables.insert(variable.to_owned(), Value::string(text));
            }
            ("if" | "unless" | "case", Some(body)) => {
                self.conditional(Branch { name, arguments: words, body }, source, out)?;
            }
            ("for", Some(body)) => self.for_loop(words, source, body, out)?,
            ("break", _) => self.jump = Some(Jump::Break),
            ("continue", _) => self.jump = Some(Jump::Continue),
            ("echo", _) => self.output(words, source, out),
            ("include" | "include_relative" | "include_cached" | "render", _) => {
                self.include(name, words, source, out)?;
            }
            // A block without its end tag, or a branch outside a block.
            ("if" | "unless" | "case" | "for" | "else" | "elsif" | "when", _) => {
                self.warn_of_dropped(source);
            }
            _ if name.starts_with("end") => {}
            _ => self.custom_tag(name, words, source, body, out)?,
        }
        Ok(())
    }

    fn conditional(
        &mut self,
        block: Branch<'_>,
        source: &str,
        out: &mut String,
    ) -> Result<(), Diagnostic> {
        self.spend(block.body.len(), source)?;
        let subject = block.arguments;
        let chosen = branches(block).into_iter().find(|branch| self.is_taken(branch, subject));
        if self.environment.needs_build(subject) {
            self.warn_of_dropped(source);
        } else if let Some(branch) = chosen {
            self.run(branch.body, out)?;
        }
        Ok(())
    }

    /// `subject` is what a `when` compares its values with.
    fn is_taken(&mut self, branch: &Branch<'_>, subject: &str) -> bool {
        match branch.name {
            "else" => true,
            // What stands before the first `when`.
            "case" => false,
            "when" => {
                let mut values = branch.arguments.split(',').flat_map(|item| item.split(" or "));
                values.any(|value| self.condition(&format!("{subject} == {value}")))
            }
            "unless" => !self.condition(branch.arguments),
            _ => self.condition(branch.arguments),
        }
    }

    /// A tag that the generator, a plugin or the site's owner defines.
    fn custom_tag(
        &mut self,
        name: &str,
        words: &str,
        source: &str,
        body: Option<&[PairedToken<'_>]>,
        out: &mut String,
    ) -> Result<(), Diagnostic> {
        let takes_bare_words = matches!(name, "link" | "post_url" | "highlight");
        let words = self.interpolated(words)?;
        let arguments = self.arguments(&words, !takes_bare_words);
        let inner = body.map(|body| self.text_of(body)).transpose()?;
        let call = Call { name, arguments, inner, source };
        let built_in = |warnings: &mut Warnings<'_>| self.environment.tag(&call, warnings);
        let expanded = call.expand(self.environment.patterns(), self.warnings, built_in);
        self.spend(expanded.len() / 2, source)?;
        out.push_str(&expanded);
        Ok(())
    }

    fn text_of(&mut self, body: &[PairedToken<'_>]) -> Result<String, Diagnostic> {
        let mut text = String::new();
        self.run(body, &mut text)?;
        Ok(text)
    }

    /// A text with its outputs and tags evaluated, even those in code.
    fn interpolated(&mut self, template: &str) -> Result<String, Diagnostic> {
        let mut text = String::new();
        self.template(template, InCode::Everything, &mut text)?;
        Ok(text)
    }

    fn arguments(&mut self, words: &str, may_be_variables: bool) -> Vec<(String, String)> {
        let evaluates = may_be_variables && self.syntax.has_variables_as_arguments;
        let mut found = Vec::new();
        for argument in arguments(words, evaluates) {
            let mut text = argument.value;
            if evaluates && argument.quote.is_none() {
                let value = self.pipeline(&text);
                if value.kind != Kind::Null {
                    text = filters::text(&value);
                }
            }
            found.push((argument.name.to_owned(), text));
        }
        found
    }

    fn for_loop(
        &mut self,
        words: &str,
        source: &str,
        body: &[PairedToken<'_>],
        out: &mut String,
    ) -> Result<(), Diagnostic> {
        let (variable, sequence) = words.split_once(" in ").unwrap_or((words, ""));
        let Some(items) = self.sequence(sequence) else {
            // A range that is too long is an error, not an unknown value.
            self.spend(0, source)?;
            self.warn_of_dropped(source);
            return Ok(());
        };
        self.spend(body.len(), source)?;
        let branches = branches(Branch { name: "for", arguments: words, body });
        let repeated = branches[0].body;
        if items.is_empty() {
            if let Some(otherwise) = branches.get(1) {
                self.run(otherwise.body, out)?;
            }
            return Ok(());
        }
        let outer_forloop = self.variables.remove("forloop");
        let length = items.len();
        for (index, item) in items.into_iter().enumerate() {
            self.variables.insert("forloop".into(), forloop(index, length));
            self.variables.insert(variable.trim().to_owned(), item);
            self.spend(ITERATION_COST, source)?;
            self.run(repeated, out)?;
            if self.jump.take() == Some(Jump::Break) {
                break;
            }
        }
        if let Some(outer) = outer_forloop {
            self.variables.insert("forloop".into(), outer);
        }
        Ok(())
    }

    fn include(
        &mut self,
        tag_name: &str,
        words: &str,
        source: &str,
        out: &mut String,
    ) -> Result<(), Diagnostic> {
        let words = self.interpolated(words)?;
        let (file, rest) = words.split_once([' ', ',', '\n']).unwrap_or((&words, ""));
        let file = file.trim_matches(['"', '\'']);
        let arguments = self.arguments(rest, true);
        let call = Call { name: path::stem(file), arguments, inner: None, source };
        let included = self.environment.include(file, tag_name == "include_relative");
        if let Some(expanded) = call.by_pattern(self.environment.patterns()) {
            out.push_str(&expanded);
            return Ok(());
        }
        match included {
            Included::Text(template) => {
                let text = self.run_included(&template, &call)?;
                // Indented HTML would be code to CommonMark.
                if is_html_without_pre(file, &template) {
                    out.extend(text.split_inclusive('\n').map(unindented));
                } else {
                    out.push_str(&text);
                }
            }
            Included::Missing => {
                out.push_str(&call.expand(self.environment.patterns(), self.warnings, |_| None));
            }
            Included::Refused(cause) => {
                let message = format!("{} is not included: {cause}", quoted(file));
                let help = "keep it as a file inside the site";
                self.warnings.warn(source, "outside-site", message, help);
            }
        }
        Ok(())
    }

    /// Evaluates an included file, with the call's arguments in the variable `include`.
    fn run_included(&mut self, template: &str, call: &Call<'_>) -> Result<String, Diagnostic> {
        self.spend(template.len() + FILE_COST, call.source)?;
        let given = call.arguments.iter().map(|(name, text)| (name.as_str(), Value::string(text)));
        let outer = self.variables.insert("include".into(), Value::map(given));
        let text = self.interpolated(template)?;
        self.variables.insert("include".into(), outer.unwrap_or_default());
        Ok(text)
    }
}

/// The variable `forloop` in one iteration.
fn forloop(index: usize, length: usize) -> Value {
    Value::map([
        ("index", filters::bare(index + 1)),
        ("index0", filters::bare(index)),
        ("length", filters::bare(length)),
        ("first", filters::bare(index == 0)),
        ("last", filters::bare(index + 1 == length)),
    ])
}

fn is_html_without_pre(file: &str, template: &str) -> bool {
    !path::is_markdown(file)
        && path::extension(file) == "html"
        && template.trim_start().starts_with(['<', '{'])
        && !has(template, "<pre")
}
