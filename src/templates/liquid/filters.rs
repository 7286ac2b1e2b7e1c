//! The filters that posts use, as far as they need no site.

use super::Environment;
use crate::atom::encode_path;
use crate::data::{Kind, Value, slug};

/// A value as a template prints it.
pub(super) fn text(value: &Value) -> String {
    match &value.kind {
        Kind::List(items) => items.iter().map(text).collect(),
        _ => value.scalar().unwrap_or_default().to_owned(),
    }
}

pub(super) fn is_true(value: &Value) -> bool {
    value.kind != Kind::Null && value.scalar() != Some("false")
}

/// A number or a boolean as a value.
pub(super) fn bare(literal: impl ToString) -> Value {
    Value::new(0, Kind::Bare(literal.to_string()))
}

/// The number of characters, entries or items.
pub(super) fn count(value: &Value) -> Value {
    let count = match value.scalar() {
        Some(text) => text.chars().count(),
        None if value.is_map() => value.entries().len(),
        None => value.items().len(),
    };
    bare(count)
}

/// None for a filter that is not known, or an input that is not.
pub(super) fn apply(
    name: &str,
    input: Value,
    arguments: &[Value],
    environment: &dyn Environment,
) -> Option<Value> {
    let argument = |index: usize| arguments.get(index).map(text).unwrap_or_default();
    let items = || input.items().iter();
    match name {
        "default" if is_true(&input) && input.scalar() != Some("") => Some(input),
        "default" => arguments.first().cloned(),
        _ if input.kind == Kind::Null => None,
        "safe" => Some(input),
        "size" | "length" => Some(count(&input)),
        "first" => items().next().cloned(),
        "last" => items().last().cloned(),
        "reverse" => Some(Value::list(items().rev().cloned())),
        "map" => Some(Value::list(items().filter_map(|item| item.at(&argument(0))).cloned())),
        "where" => Some(items_where(input.items(), &argument(0), &argument(1))),
        "sort" => Some(sorted(input.items(), &argument(0))),
        "join" => {
            let given = &arguments[0];
            let separator = if given.kind == Kind::Null { " " } else { given.scalar()? };
            let texts: Vec<_> = items().map(text).collect();
            Some(Value::string(texts.join(separator)))
        }
        "split" => Some(split(&text(&input), &argument(0))),
        _ => {
            let output = of_text(name, text(&input), &argument(0), &argument(1), environment)?;
            Some(Value::string(output))
        }
    }
}

fn items_where(items: &[Value], key: &str, wanted: &str) -> Value {
    let has_wanted = |item: &&Value| item.items_at(key).iter().any(|value| text(value) == wanted);
    Value::list(items.iter().filter(has_wanted).cloned())
}

/// Texts in their order, and after them whole numbers in theirs.
fn sorted(items: &[Value], key: &str) -> Value {
    let mut sorted = items.to_vec();
    sorted.sort_by_cached_key(|item| {
        let text = text(item.at(key).unwrap_or(item));
        (text.parse::<i64>().ok(), text)
    });
    Value::list(sorted)
}

fn split(text: &str, separator: &str) -> Value {
    Value::list(text.split(separator).filter(|part| !part.is_empty()).map(Value::string))
}

/// The filters from text to text. `first` and `second` are their arguments.
fn of_text(
    name: &str,
    input: String,
    first: &str,
    second: &str,
    environment: &dyn Environment,
) -> Option<String> {
    let calculate = |operation: fn(i64, i64) -> Option<i64>| {
        let left = input.trim().parse().ok()?;
        let right = first.parse().ok()?;
        Some(operation(left, right)?.to_string())
    };
    Some(match name {
        "append" => input + first,
        "prepend" => first.to_owned() + &input,
        "replace" => input.replace(first, second),
        "replace_first" => input.replacen(first, second, 1),
        "remove" => input.replace(first, ""),
        "remove_first" => input.replacen(first, "", 1),
        "downcase" | "lower" => input.to_lowercase(),
        "upcase" | "upper" => input.to_uppercase(),
        "capitalize" => slug::capitalized(&input.to_lowercase()),
        "strip" | "trim" => input.trim().to_owned(),
        "lstrip" => input.trim_start().to_owned(),
        "rstrip" => input.trim_end().to_owned(),
        "strip_newlines" => input.replace('\n', ""),
        "normalize_whitespace" => input.split_whitespace().collect::<Vec<_>>().join(" "),
        "strip_html" => slug::untagged(&input),
        "escape" | "xml_escape" | "escape_once" => input
            .replace('&', "&amp;")
            .replace('<', "&lt;")
            .replace('>', "&gt;")
            .replace('"', "&quot;"),
        "uri_escape" => encode_path(&input).into_owned(),
        "url_encode" | "cgi_escape" => {
            percent_encoding::utf8_percent_encode(&input, percent_encoding::NON_ALPHANUMERIC)
                .to_string()
        }
        "markdownify" => format!("\n\n{input}\n\n"),
        "smartify" => input,
        "plus" => calculate(i64::checked_add)?,
        "minus" => calculate(i64::checked_sub)?,
        "times" => calculate(i64::checked_mul)?,
        "divided_by" => calculate(i64::checked_div)?,
        "modulo" => calculate(i64::checked_rem)?,
        _ => return environment.filter(name, &input, first),
    })
}
