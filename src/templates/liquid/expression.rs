//! Values, filter chains and conditions. What is not known is null.

use std::cmp::Ordering;

use super::{FILE_COST, Interpreter, STEP_COST, filters};
use crate::data::{Kind, Value};

/// What a value costs apart from its text.
const VALUE_COST: usize = 32;
/// What `split` costs for each byte of its input, since each can become a value.
const SPLIT_COST_PER_BYTE: usize = 16;
/// For the filters that use an argument over and over, this many of its bytes cost as much as one
/// more pass over the input.
const ARGUMENT_BYTES_PER_PASS: usize = 4;
/// How deep indexes may nest, as in `a[b[c]]`.
const MAX_INDEX_DEPTH: usize = 8;

/// Each comes before any that is a part of it.
const OPERATORS: [&str; 7] = ["==", "!=", "<=", ">=", "<", ">", " contains "];

/// Whether an output has a property, a filter or a call, as prose in braces would not.
pub(super) fn is_computed(expression: &str) -> bool {
    let after_name = expression.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
    (after_name.len() < expression.len() && after_name.starts_with(['.', '(', '[']))
        || expression.contains(" | ")
}

/// Splits at a separator that is outside quotes and brackets.
fn split<'a>(text: &'a str, separator: &str) -> Vec<&'a str> {
    let mut parts = Vec::new();
    let mut start = 0;
    let mut open_quote = None;
    let mut depth = 0_usize;
    for (at, c) in text.char_indices() {
        if let Some(quote) = open_quote {
            if c == quote {
                open_quote = None;
            }
            continue;
        }
        match c {
            '"' | '\'' => open_quote = Some(c),
            '(' | '[' => depth += 1,
            ')' | ']' => depth = depth.saturating_sub(1),
            _ if depth == 0 && at >= start && text[at..].starts_with(separator) => {
                parts.push(text[start..at].trim());
                start = at + separator.len();
            }
            _ => {}
        }
    }
    parts.push(text[start..].trim());
    parts
}

/// The work of copying a value.
fn copy_cost(value: &Value) -> usize {
    let content = match &value.kind {
        Kind::List(items) => items.iter().map(copy_cost).sum(),
        Kind::Map(entries) => entries.iter().map(|(key, value)| key.len() + copy_cost(value)).sum(),
        _ => value.scalar().map_or(0, str::len),
    };
    content + VALUE_COST
}

/// The work of a filter, known before it runs. No filter gives more than its input times its
/// largest argument.
fn filter_cost(name: &str, input: &Value, arguments: &[Value]) -> usize {
    let extra_passes = match name {
        "replace" | "join" | "map" | "where" | "sort" => {
            let lengths = arguments.iter().map(|argument| filters::text(argument).len());
            lengths.max().unwrap_or(0) / ARGUMENT_BYTES_PER_PASS
        }
        "split" => SPLIT_COST_PER_BYTE,
        _ => 0,
    };
    STEP_COST + copy_cost(input).saturating_mul(1 + extra_passes)
}

/// Follows keys and indexes into a value.
pub(crate) fn descend(mut value: &Value, keys: &[&str]) -> Option<Value> {
    for &key in keys {
        if let Some(inner) = value.entry(key) {
            value = inner;
            continue;
        }
        let list = if let Kind::List(items) = &value.kind { &items[..] } else { &[] };
        value = match key {
            "first" => list.first()?,
            "last" => list.last()?,
            "size" | "length" => return Some(filters::count(value)),
            _ => item_at(list, key.parse().ok()?)?,
        };
    }
    Some(value.clone())
}

/// A negative index counts from the end.
fn item_at(list: &[Value], index: isize) -> Option<&Value> {
    let origin = if index < 0 { list.len() } else { 0 };
    list.get(origin.checked_add_signed(index)?)
}

/// The name and the arguments of Liquid's `name: a, b` or Nunjucks's `name(a, b)`.
fn split_filter(filter: &str) -> (&str, &str) {
    let (name, arguments) = filter.split_once([':', '(']).unwrap_or((filter, ""));
    let has_parentheses = filter[name.len()..].starts_with('(');
    let arguments = if has_parentheses { arguments.trim_end_matches(')') } else { arguments };
    (name.trim(), arguments)
}

/// The value of a string, a number or a keyword.
fn literal(text: &str) -> Option<Value> {
    // `inf` and `nan` parse as numbers too, but are names here.
    let is_number = text.ends_with(|c: char| c.is_ascii_digit()) && text.parse::<f64>().is_ok();
    if is_number || matches!(text, "true" | "false") {
        return Some(filters::bare(text));
    }
    if matches!(text, "empty" | "blank") {
        return Some(Value::string(""));
    }
    let unquoted = |quote: char| text.strip_prefix(quote)?.strip_suffix(quote);
    unquoted('"').or_else(|| unquoted('\'')).map(Value::string)
}

/// As numbers if both are numbers, and else as texts.
fn order(left: &Value, right: &Value) -> Option<Ordering> {
    let left = filters::text(left);
    let right = filters::text(right);
    match (left.parse::<f64>(), right.parse::<f64>()) {
        (Ok(left), Ok(right)) => left.partial_cmp(&right),
        _ => Some(left.cmp(&right)),
    }
}

fn contains(whole: &Value, part: &Value) -> bool {
    let part = filters::text(part);
    match whole.scalar() {
        Some(text) => text.contains(&part),
        None => whole.items().iter().any(|item| item.scalar() == Some(&part)),
    }
}

impl Interpreter<'_, '_> {
    /// What the template has assigned, or else what the site has.
    fn variable(&mut self, keys: &[&str]) -> Option<Value> {
        let (name, inner_keys) = keys.split_first()?;
        if let Some(assigned) = self.variables.get(*name) {
            return descend(assigned, inner_keys);
        }
        let lookups_before = self.environment.data_lookups();
        let value = self.environment.variable(keys);
        let lookups = self.environment.data_lookups() - lookups_before;
        self.add_work(lookups * FILE_COST);
        value
    }

    /// The value of `operand | filter | filter`.
    pub(super) fn pipeline(&mut self, text: &str) -> Value {
        let steps = split(text, "|");
        let mut value = self.operand(steps[0], 0);
        for filter in &steps[1..] {
            let (name, arguments) = split_filter(filter);
            let arguments: Vec<_> =
                split(arguments, ",").into_iter().map(|text| self.operand(text, 0)).collect();
            self.add_work(filter_cost(name, &value, &arguments));
            if self.is_exhausted() {
                return Value::default();
            }
            value = filters::apply(name, value, &arguments, self.environment).unwrap_or_default();
        }
        value
    }

    /// A literal or a variable. `depth` counts the brackets around it.
    fn operand(&mut self, text: &str, depth: usize) -> Value {
        let value = if self.is_exhausted() || depth > MAX_INDEX_DEPTH {
            Value::default()
        } else if let Some(literal) = literal(text) {
            literal
        } else {
            let keys = self.keys(text, depth);
            let keys: Vec<_> = keys.iter().map(String::as_str).collect();
            self.variable(&keys).unwrap_or_default()
        };
        self.add_work(copy_cost(&value));
        value
    }

    /// The keys of `a.b[c]["d"]`, with what is in brackets evaluated.
    fn keys(&mut self, path: &str, depth: usize) -> Vec<String> {
        let mut keys = Vec::new();
        for part in split(path, ".") {
            let (name, brackets) = part.split_at(part.find('[').unwrap_or(part.len()));
            if !name.is_empty() {
                keys.push(name.to_owned());
            }
            let indexes = brackets.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
            let Some(indexes) = indexes else { continue };
            for index in indexes.split("][") {
                let key = self.operand(index.trim(), depth + 1);
                keys.push(filters::text(&key));
            }
        }
        keys
    }

    /// Liquid's `and` and `or` have one rank, and bind from the right.
    pub(super) fn condition(&mut self, text: &str) -> bool {
        let mut result = false;
        for alternative in split(text, " or ").into_iter().rev() {
            let mut tests = split(alternative, " and ");
            if let Some(before_or) = tests.pop() {
                result |= self.comparison(before_or);
            }
            for before_and in tests.into_iter().rev() {
                result = result && self.comparison(before_and);
            }
        }
        result
    }

    /// Two operands with an operator between them, or one alone.
    fn comparison(&mut self, text: &str) -> bool {
        for operator in OPERATORS {
            if let [left, right] = split(text, operator)[..] {
                return self.compare(left, operator, right);
            }
        }
        filters::is_true(&self.operand(text.trim(), 0))
    }

    fn compare(&mut self, left: &str, operator: &str, right: &str) -> bool {
        let tests_emptiness = matches!(right, "empty" | "blank");
        let left = self.operand(left, 0);
        let right = self.operand(right, 0);
        if operator == " contains " {
            return contains(&left, &right);
        }
        let is_only_one_null = (left.kind == Kind::Null) != (right.kind == Kind::Null);
        let order = if is_only_one_null && !tests_emptiness { None } else { order(&left, &right) };
        match order {
            Some(Ordering::Less) => matches!(operator, "<" | "<=" | "!="),
            Some(Ordering::Equal) => matches!(operator, "==" | "<=" | ">="),
            Some(Ordering::Greater) => matches!(operator, ">" | ">=" | "!="),
            None => operator == "!=",
        }
    }

    /// The items of `list limit: 2 offset: 1 reversed`, or of a range.
    pub(super) fn sequence(&mut self, text: &str) -> Option<Vec<Value>> {
        let text = text.replace(": ", ":");
        let words = split(text.trim(), " ");
        let offset = self.loop_option(&words, "offset:").unwrap_or(0);
        let limit = self.loop_option(&words, "limit:").unwrap_or(usize::MAX);
        let collection = words[0];
        let in_parentheses = collection.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let all = match in_parentheses.and_then(|range| range.split_once("..")) {
            Some((from, to)) => self.range(from, to, limit.saturating_add(offset))?,
            None => self.items(collection)?,
        };
        let mut items: Vec<_> = all.into_iter().skip(offset).take(limit).collect();
        if words.contains(&"reversed") {
            items.reverse();
        }
        Some(items)
    }

    fn loop_option(&mut self, words: &[&str], prefix: &str) -> Option<usize> {
        let operand = words.iter().find_map(|word| word.strip_prefix(prefix))?;
        usize::try_from(self.integer(operand)?).ok()
    }

    fn integer(&mut self, operand: &str) -> Option<i64> {
        filters::text(&self.operand(operand.trim(), 0)).parse().ok()
    }

    /// The numbers of `(from..to)`, as far as `max_steps` from the first. The work is counted
    /// before they are made.
    fn range(&mut self, from: &str, to: &str, max_steps: usize) -> Option<Vec<Value>> {
        let from = self.integer(from)?;
        let to = self.integer(to)?;
        let steps = usize::try_from(to.saturating_sub(from)).unwrap_or(0).min(max_steps);
        self.add_work(steps.saturating_mul(STEP_COST));
        if self.is_exhausted() {
            return None;
        }
        Some((from..=to).take(steps + 1).map(filters::bare).collect())
    }

    /// A list's items, or a map's entries as pairs of key and value.
    fn items(&mut self, operand: &str) -> Option<Vec<Value>> {
        let collection = self.operand(operand, 0);
        match collection.kind {
            Kind::Null => None,
            Kind::Map(entries) => {
                let pair = |(key, value)| Value::list([Value::string(key), value]);
                Some(entries.into_iter().map(pair).collect())
            }
            _ => Some(collection.items().to_vec()),
        }
    }
}
