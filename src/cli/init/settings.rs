//! The atomgen.toml that `init` writes.

use super::template::fill;
use super::toml_text::toml_text;
use crate::data::json::string_literal;
use crate::data::{Value, path};
use crate::site::GeneratorSetup;
use crate::site::settings::Layers;

const SETTINGS: &str = include_str!("../../../templates/atomgen.toml");
const EXAMPLES: &str = include_str!("../../../templates/examples.toml");
const TAKEN_OVER: &str =
    "# These follow the generator's feeds, which each build replaces. atomgen.lock has their ids.";

/// Where the settings are to send the feed.
pub(super) enum FeedPlace<'a> {
    /// Into the built site, which has this path.
    Built(&'a str),
    /// Into the folder whose files the generator publishes as they are.
    Static,
    /// They leave that to the workflow or to a switch.
    Unsaid,
}

/// `taken_over` has what `--switch` adds.
pub(super) fn settings_text(
    layers: &Layers,
    generator: &GeneratorSetup,
    destination: &FeedPlace<'_>,
    taken_over: Option<&Value>,
) -> String {
    let is_built = matches!(destination, FeedPlace::Built(_));
    let line = |key: &str, example: &str| {
        let is_taken_over = taken_over.is_some_and(|settings| settings.get(key).is_some());
        let line = setting_line(key, example, layers, generator, taken_over.is_some());
        (!is_taken_over).then(|| line + "\n")
    };
    let posts = generator.posts.first().filter(|folder| !folder.is_empty());
    let posts = string_literal(posts.map_or(generator.usual_posts, String::as_str));
    fill(SETTINGS, |name| match name {
        "preset" => Some(preset_line(layers, generator, is_built)),
        "title" => line(name, "Field notes"),
        "base_url" => line(name, "https://example.org/"),
        "author" => line(name, "Your name"),
        "destination" => destination_lines(generator, destination),
        "rest" => Some(match taken_over {
            Some(settings) => format!("{TAKEN_OVER}\n{}", toml_text(settings)),
            None => fill(EXAMPLES, |_| Some(posts.clone())),
        }),
        _ if is_built => None,
        _ => generator.by_hand.map(|advice| format!("# {}\n", advice.replace(". ", ".\n# "))),
    })
}

/// `preset` vouches for the links, so it is not written for a generator whose links are guesses.
fn preset_line(layers: &Layers, generator: &GeneratorSetup, is_built: bool) -> String {
    let has_no_preset = generator.name == "plain" && !generator.is_plain;
    if has_no_preset && !is_built && !layers.is_own("preset") {
        return "# This site's generator has no preset. Set `built` to the folder that it writes."
            .into();
    }
    format!("preset = {}", string_literal(generator.name))
}

fn destination_lines(generator: &GeneratorSetup, destination: &FeedPlace<'_>) -> Option<String> {
    let (remark, key, path) = match *destination {
        FeedPlace::Unsaid => return None,
        FeedPlace::Built(built) => (
            "Links and bodies come from here, so run atomgen after the generator.",
            "built",
            built.to_owned(),
        ),
        FeedPlace::Static => (
            "Relative to the site, in a folder that gets published.",
            "output",
            path::join(&generator.statics[0], "feed.atom"),
        ),
    };
    Some(format!("# {remark}\n{key} = {}\n\n", string_literal(&path)))
}

/// A setting with its value, or a comment if it has none or the generator's config gives it.
fn setting_line(
    key: &str,
    example: &str,
    layers: &Layers,
    generator: &GeneratorSetup,
    is_switch: bool,
) -> String {
    if let Some((value, origin)) = layers.find(&[key])
        && let Some(text) = value.get("name").unwrap_or(value).text()
    {
        let line = format!("{key} = {}", string_literal(text));
        // A copy would go stale when the generator's config changes.
        let config = generator.config_file.as_deref().filter(|_| layers.configured(key).is_some());
        // The site may state its address only in the feed that is about to be replaced.
        if !origin.borrowed || (is_switch && key == "base_url" && config.is_none()) {
            return line;
        }
        let source = config.unwrap_or("the site");
        return format!("# {line}    # read from {source}");
    }
    let remark = if key == "author" { "" } else { "    # required" };
    format!("# {key} = {}{remark}", string_literal(example))
}
