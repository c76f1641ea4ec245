//! Turns a view that Python orama's web layer saved into the keys of a spec. It only respells; the spec validates.

use serde_json::{Map, Value, json};

use crate::base::error::{Error, Result};

/// The tables whose keys a spec has at its top.
const SECTIONS: [&str; 3] = ["variables", "options", "labels"];

/// orama names a strategy by its Python class.
pub(super) fn is_one(keys: &Map<String, Value>) -> bool {
    keys.get("variables").is_some_and(Value::is_object)
        && keys.get("strategy").and_then(Value::as_str).is_some_and(|name| name.ends_with("Strategy"))
}

pub(super) fn spec_keys(view: Map<String, Value>) -> Result<Map<String, Value>> {
    let mut keys = Map::new();
    for (key, value) in given(view) {
        match (key.as_str(), value) {
            ("module", _) => {}
            ("strategy", Value::String(class)) => drop(keys.insert(key, strategy_name(&class).into())),
            ("dataset_name", name) => drop(keys.insert("data".to_owned(), name)),
            ("color_rules", Value::Array(rules)) => drop(keys.insert(key, rules.into_iter().map(rule).collect())),
            (section, Value::Object(table)) if SECTIONS.contains(&section) => {
                keys.extend(given(table).map(|(key, value)| (key.clone(), respelled(&key, value))));
            }
            (section, _) if SECTIONS.contains(&section) => {
                return Err(Error::invalid(format!("the `{section}` of a saved view are a table")).with_key(section));
            }
            (_, value) => drop(keys.insert(key, value)),
        }
    }
    Ok(keys)
}

/// A view holds every field of its form, the blank ones too.
fn given(table: Map<String, Value>) -> impl Iterator<Item = (String, Value)> {
    table.into_iter().filter(|(_, value)| !is_blank(value))
}

fn is_blank(value: &Value) -> bool {
    value.is_null() || value == "" || value.as_array().is_some_and(Vec::is_empty)
}

fn strategy_name(class: &str) -> String {
    snake_case(class.trim_end_matches("Strategy").trim_end_matches("Chart")).replace("heat_map", "heatmap")
}

fn snake_case(class: &str) -> String {
    let mut name = String::new();
    for letter in class.chars() {
        name.extend((letter.is_uppercase() && !name.is_empty()).then_some('_'));
        name.extend(letter.to_lowercase());
    }
    name
}

fn respelled(key: &str, value: Value) -> Value {
    if let Value::Object(table) = value {
        return given(table).collect::<Map<_, _>>().into();
    }
    let word = value.as_str().map_or_else(|| value.to_string(), String::from);
    match (key, word.as_str(), word.split_once('_')) {
        ("sort_by_value", "-1", _) => "descending".into(),
        ("sort_by_value", "0", _) => "none".into(),
        ("sort_by_value", "1", _) => "ascending".into(),
        ("interpolation", "hv" | "vh", _) => format!("step_{word}").into(),
        ("sort_order", _, Some(("alpha", way))) => format!("alphabetical_{way}").into(),
        ("sort_order", _, Some((end @ ("first" | "last"), way @ ("asc" | "desc")))) => {
            format!("{end}_value_{way}").into()
        }
        ("map_style", "natural earth", _) => "natural_earth".into(),
        _ => value,
    }
}

/// A saved rule is flat, with `selector_` or `assigner_` before each key.
fn rule(saved: Value) -> Value {
    let Value::Object(saved) = saved else { return saved };
    let mut rule = json!({"selector": {"type": "all"}, "assigner": {}});
    for (key, value) in given(saved) {
        let (part, key) = match key.split_once('_') {
            Some((part @ ("selector" | "assigner"), key)) => (part, key),
            _ => ("assigner", key.as_str()),
        };
        let (key, value) = match (key, value) {
            ("type", Value::String(class)) => (key, snake_case(&class).into()),
            ("category", Value::String(names)) => {
                ("names", names.split(',').map(str::trim).filter(|name| !name.is_empty()).collect())
            }
            ("anchor_colors", Value::Array(anchors)) => (key, anchors.into_iter().filter_map(anchor).collect()),
            other => other,
        };
        if !is_blank(&value) {
            rule[part][key] = value;
        }
    }
    rule
}

/// An anchor's name wins over its hex.
fn anchor(saved: Value) -> Option<Value> {
    let Value::Object(mut saved) = saved else { return Some(saved) };
    ["name", "hex"].into_iter().filter_map(|key| saved.remove(key)).find(|color| !is_blank(color))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::jobs::spec::Spec;

    fn opened(text: &str) -> Value {
        Spec::from_text(text).unwrap().keys().clone().into()
    }

    #[test]
    fn a_saved_view_opens_as_a_spec() {
        let expected = json!({
            "strategy": "line", "data": "stocks", "date_variable": "date", "category_variable": "symbol",
            "aggregation": {"field": "price", "function": "average"}, "fill_opacity": 0.0, "line_width": 2,
            "placement": "overlapping", "interpolation": "step_hv", "sort_order": "last_value_desc",
            "value_label": "USD",
            "color_rules": [{
                "selector": {"type": "by_category_name", "names": ["AAPL", "IBM"]},
                "assigner": {"type": "by_category", "anchor_colors": ["#ef4444"]},
            }],
        });
        assert_eq!(opened(include_str!("../../../tests/fixtures/views/line.json")), expected);
        let heatmap = opened(include_str!("../../../tests/fixtures/views/heatmap.json"));
        assert_eq!((&heatmap["strategy"], &heatmap["aggregation"]), (&json!("heatmap"), &json!({"function": "count"})));
        assert_eq!(heatmap["color_rules"][0]["assigner"]["range_min"], 0.0);
    }

    #[test]
    fn each_of_orama_s_spellings_has_ours() {
        for (key, theirs, ours) in [
            ("sort_by_value", json!(-1), "descending"),
            ("sort_by_value", json!(0), "none"),
            ("sort_by_value", json!("1"), "ascending"),
            ("interpolation", json!("vh"), "step_vh"),
            ("sort_order", json!("alpha_desc"), "alphabetical_desc"),
            ("sort_order", json!("first_asc"), "first_value_asc"),
            ("map_style", json!("natural earth"), "natural_earth"),
            ("title", json!("hv"), "hv"),
        ] {
            assert_eq!(respelled(key, theirs), ours);
        }
        assert_eq!(strategy_name("ChoroplethMapChartStrategy"), "choropleth_map");
    }

    #[test]
    fn an_anchor_s_name_wins_over_its_hex() {
        assert_eq!(anchor(json!({"hex": "#000000", "name": "text"})), Some(json!("text")));
        assert_eq!(anchor(json!({"hex": "", "name": ""})), None);
    }
}
