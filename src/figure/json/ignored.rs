//! Attributes outside the model that leave a still picture as it is, and so pass without a warning.

use serde_json::Value;

const INTERACTION_PREFIXES: &[&str] = &["hover", "xhover", "yhover", "zhover", "unifiedhover", "spike", "_"];

/// Editing state, and the sources of data in Chart Studio.
const BOOKKEEPING_SUFFIXES: &[&str] = &["revision", "src"];

const INTERACTION: &[&str] = &[
    "accesstoken",
    "activeselection",
    "activeshape",
    "autosize",
    "captureevents",
    "clickanywhere",
    "clickmode",
    "clicktoshow",
    "computed",
    "dragmode",
    "editable",
    "fixedrange",
    "groupclick",
    "groupdoubleclick",
    "hidesources",
    "highlight",
    "highlightcolor",
    "highlightwidth",
    "ids",
    "itemclick",
    "itemdoubleclick",
    "maxscale",
    "meta",
    "minscale",
    "modebar",
    "modebardisable",
    "newselection",
    "newshape",
    "selectdirection",
    "selected",
    "showaxeslabels",
    "showspikes",
    "stream",
    "titleclick",
    "titledoubleclick",
    "traceref",
    "tracerefminus",
    "transition",
    "uid",
    "unselected",
    "xclick",
    "yclick",
];

pub(super) fn changes_nothing(key: &str, value: &Value) -> bool {
    let is_off = match value {
        Value::Array(items) => items.is_empty(),
        Value::Object(object) => object.is_empty() || object.get("visible") == Some(&Value::Bool(false)),
        _ => key.ends_with("calendar") && value == "gregorian",
    };
    is_off
        || INTERACTION.contains(&key)
        || key.ends_with("hoverformat")
        || INTERACTION_PREFIXES.iter().any(|prefix| key.starts_with(prefix))
        || BOOKKEEPING_SUFFIXES.iter().any(|suffix| key.ends_with(suffix))
}

/// Whether the attribute at `path` is one that Plotly accepts on a carpet's axis, and draws nothing from.
pub(super) fn is_idle(path: &str) -> bool {
    const IDLE: &[&str] = &["autorange", "linecolor", "linewidth", "range", "rangemode", "showline"];
    let key = path.split_once("].aaxis.").or_else(|| path.split_once("].baxis."));
    key.is_some_and(|(_, key)| IDLE.contains(&key))
}

/// Whether a type of trace shows an attribute only under the pointer.
pub(crate) fn is_for_hover(type_name: &str, key: &str) -> bool {
    match type_name {
        "surface" | "cone" | "streamtube" => key == "text",
        "mesh3d" | "isosurface" | "volume" => key == "text" || key == "contour",
        _ => false,
    }
}
