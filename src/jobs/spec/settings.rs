//! The keys that a spec has beside its strategy's.

use std::sync::LazyLock;

use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::base::error::{Error, Result, suggest};
use crate::base::limits::CANVAS_SIDE;
use crate::strategy::{Parameter, ParameterKind};

/// Plotly's least width and height.
const SMALLEST_SIDE: f64 = 10.0;

/// The keys whose values are tables or lists, and what each is for.
pub(super) const STRUCTURED: [(&str, &str); 5] = [
    ("data", "The path of a table, or a list with a table for each row."),
    ("read", "How to read the table, where that can't be told from the file."),
    (
        "filter",
        "Which rows to use: for each field a value, a list, or a table of `min`, `max`, `not`, `missing` and `last`.",
    ),
    ("fields", "For each field, its `label`, `unit`, `order`, `format`, `type` and `suggested_validation`."),
    ("theme", "The name of a built-in theme, the path of a theme file, or a theme as a table."),
];

/// The keys whose values are single.
pub(super) static PLAIN: LazyLock<[Parameter; 6]> = LazyLock::new(|| {
    let side = ParameterKind::Number(SMALLEST_SIDE, CANVAS_SIDE);
    [
        Parameter::new("locale", ParameterKind::Text, "The readers' language, such as `fr` or `pt-BR`."),
        Parameter::new(
            "catalog",
            ParameterKind::Text,
            "The path of a gettext .po or .mo file that overrides the wording.",
        ),
        Parameter::new(
            "width",
            side,
            "The width in pixels. Without it, a chart is 700 wide, or as wide as its labels need.",
        ),
        Parameter::new(
            "height",
            side,
            "The height in pixels. Without it, a chart is 500 high, or as high as its labels need.",
        ),
        Parameter::new("alt", ParameterKind::Text, "What the picture shows, for those who can't see it."),
        Parameter::new("$schema", ParameterKind::Text, "Where an editor finds the JSON Schema. It changes nothing."),
    ]
});

pub(super) fn keys() -> Vec<&'static str> {
    let structured = STRUCTURED.iter().map(|(key, _)| *key);
    std::iter::once("strategy").chain(structured).chain(PLAIN.iter().map(Parameter::key)).collect()
}

/// The checked value of one of the [`PLAIN`] keys.
pub(super) fn check(key: &str, value: &Value) -> Result<Value> {
    PLAIN
        .iter()
        .find(|parameter| parameter.key() == key)
        .map_or_else(|| Ok(value.clone()), |parameter| parameter.check(value))
}

/// Deserialises, with errors that name their key and suggest the nearest word.
pub(super) fn deserialize<T: DeserializeOwned>(value: &Value) -> Result<T> {
    serde_path_to_error::deserialize(value).map_err(|error| {
        let (path, message) = (error.path().to_string(), error.inner().to_string());
        let error = reworded(&message);
        if path == "." { error } else { error.with_key(path) }
    })
}

/// serde says "unknown field `lable`, expected one of `label`, `unit`".
fn reworded(message: &str) -> Error {
    let mut words = message.split('`').skip(1).step_by(2);
    let (what, heading) = match message.split(" `").next() {
        Some("unknown field") => ("a key", "Keys"),
        Some("unknown variant") => ("a choice", "Choices"),
        _ => {
            return Error::invalid(
                message.replace("invalid type:", "found").replace("a sequence", "a list").replace("a map", "a table"),
            );
        }
    };
    let word = words.next().unwrap_or_default();
    Error::invalid(format!("`{word}` is not {what} here")).with_help(suggest(word, heading, words))
}
