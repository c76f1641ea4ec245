//! Titles as plotly.js 2 took them, and as R and Julia still write them. And the old name of tile maps.

use std::borrow::Cow;

use serde_json::{Map, Value, json};

/// Attributes that stood beside `title`, and their keys within it now.
const MOVED: [(&str, &str); 3] = [("titlefont", "font"), ("titleside", "side"), ("titleposition", "position")];

/// What `key` of `object` says of the title, as a `title` object, if it is an old spelling. The new spelling wins.
pub(super) fn title(key: &str, value: &Value, object: &Map<String, Value>) -> Option<Value> {
    if key == "title" {
        return (value.is_string() || value.is_number()).then(|| json!({"text": value}));
    }
    let (_, moved) = MOVED.into_iter().find(|(old, _)| *old == key)?;
    let is_given = object.get("title").is_some_and(|title| !title[moved].is_null());
    Some(if is_given { json!({}) } else { json!({moved: value}) })
}

/// A layout's `key`, with `mapbox2` as `map2` if the figure's types of trace, `used`, lie on those.
pub(crate) fn layout_key<'a>(key: &'a str, used: &[&str]) -> Cow<'a, str> {
    match key.strip_prefix("mapbox") {
        Some(number) if used.iter().any(|kind| kind.ends_with("mapbox")) => format!("map{number}").into(),
        _ => key.into(),
    }
}
