//! What is refused when a chart is made, and how a strategy describes itself.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::{assert_json, bar, chart, fields, grouped_bar, line, red, with};
use crate::base::document::FileAccess;
use crate::jobs::spec::Spec;
use crate::strategy::{AssignerKind, Parameter, SelectorKind, Strategies};

fn boxplot(more: Value) -> Value {
    with(json!({"strategy": "boxplot", "category_variables": "region", "value_variable": "revenue"}), more)
}

#[test]
fn each_wrong_spec_is_refused_at_its_key() {
    let sorted = |more| with(bar(json!({"sort_by_value": "ascending"})), more);
    let by_value = json!({"assigner": {"type": "by_value"}});
    let heatmap = json!({"strategy": "heatmap", "x_category_variables": "region", "y_category_variables": "shop", "aggregation": "count"});
    let cases = [
        (bar(json!({"strategy": "bars"})), "strategy"),
        (bar(json!({"horizontl": true})), "horizontl"),
        (bar(json!({"horizontal": "yes"})), "horizontal"),
        (bar(json!({"category_variables": null})), "category_variables"),
        (bar(json!({"category_variables": ["revenue"]})), "category_variables[0]"),
        (bar(json!({"category_variables": ["region", "region"]})), "category_variables"),
        (bar(json!({"aggregation": "sum:region"})), "aggregation.field"),
        (bar(json!({"aggregation": "sum:date__year"})), "aggregation.field"),
        (bar(json!({"aggregation": {"function": "total"}})), "aggregation.function"),
        (bar(json!({"min_value": 2, "max_value": 2})), "min_value"),
        (bar(json!({"others_top_n": 3})), "others_top_n"),
        (sorted(json!({"others_top_n": 0})), "others_top_n"),
        (sorted(json!({"others_top_n": 3, "others_threshold": 1})), "others_threshold"),
        (sorted(json!({"others_top_n": 3, "width_aggregation": "count"})), "others_top_n"),
        (bar(json!({"radial": true, "horizontal": true})), "horizontal"),
        (bar(json!({"radial": true, "reference_lines": [1]})), "reference_lines"),
        (bar(json!({"funnel": true, "value_scale": "log"})), "value_scale"),
        (bar(json!({"strategy": "pie", "hole": 0.95})), "hole"),
        (bar(json!({"strategy": "pie", "facet_variable": "shop"})), "facet_variable"),
        (with(bar(json!({"strategy": "pie"})), red(json!("values_above_mean"))), "color_rules[0].selector.type"),
        (bar(red(json!("values_above"))), "color_rules[0].selector.threshold"),
        (bar(json!({"color_rules": [{"assigner": "by_group"}]})), "color_rules[0].assigner.type"),
        (grouped_bar(json!({"relative": true})), "relative"),
        (grouped_bar(json!({"connectors": true})), "connectors"),
        (grouped_bar(json!({"group_variable": "region"})), "group_variable"),
        (line(json!({"date_variable": "region"})), "date_variable"),
        (line(json!({"fill_opacity": 2})), "fill_opacity"),
        (line(json!({"placement": "ridge"})), "placement"),
        (boxplot(json!({"display_sd": true})), "display_sd"),
        (boxplot(json!({"value_variable": "date__month"})), "value_variable"),
        (with(heatmap, json!({"color_rules": [by_value, by_value]})), "color_rules[1]"),
        (
            json!({"strategy": "choropleth_map", "country_variable": "region", "aggregation": "count"}),
            "country_variable",
        ),
        (bar(json!({"value_format": "two places"})), "value_format"),
        (bar(json!({"value_scale": "log", "min_value": 0})), "min_value"),
        (bar(json!({"facet_columns": 2})), "facet_columns"),
        (bar(json!({"reference_lines": [{"x": 1, "y": 2}]})), "reference_lines[0]"),
        (bar(json!({"reference_lines": [5, {"y": 2, "lable": "a"}]})), "reference_lines[1].lable"),
        (bar(json!({"reference_bands": [{"y": [1]}]})), "reference_bands[0].y"),
        (bar(json!({"notes": [{"text": "a"}]})), "notes[0]"),
        (bar(json!({"notes": [{"point": "max"}]})), "notes[0].text"),
        (bar(json!({"patterns": ["tartan"]})), "patterns[0].name"),
        (bar(json!({"patterns": [{"fill": "a star"}]})), "patterns[0].fill"),
        (bar(json!({"width": 5})), "width"),
        (bar(json!({"fields": {"revenue": {"lable": "a"}}})), "fields.revenue.lable"),
    ];
    for (spec, key) in cases {
        let error = chart(&spec).unwrap_err();
        assert_eq!(error.key(), Some(key), "{error}");
        assert!(error.help().is_some(), "{error}");
    }
}

#[test]
fn an_error_in_a_file_names_its_line() {
    let text = "strategy = \"bar\"\ncategory_variables = [\"region\"]\n\n[aggregation]\nfunction = \"sum\"\nfield = \"revenu\"";
    let error = Spec::from_text(text).unwrap().chart(&fields()).unwrap_err();
    assert_eq!((error.line(), error.key()), (Some(6), Some("aggregation.field")));
    assert_eq!(error.help(), Some("did you mean `revenue`? Numeric fields: revenue, units"));
}

#[test]
fn a_spec_without_files_names_none() {
    let spec = Spec::from_value(bar(json!({"data": "sales.csv", "theme": "brand.toml"})))
        .unwrap()
        .with_file_access(FileAccess::Denied);
    assert_eq!(spec.data().unwrap_err().key(), Some("data"));
    assert!(spec.theme().is_err());
}

/// The lists are those of orama's manual.
#[test]
fn strategies_take_the_rules_that_oramas_do() {
    use AssignerKind::{ByCategory, ByGroup, ByValue};
    let expected: [(&str, usize, &[AssignerKind]); 10] = [
        ("bar", 8, &[ByCategory, ByValue]),
        ("grouped_bar", 2, &[ByGroup]),
        ("line", 2, &[ByCategory]),
        ("categorical_line", 2, &[ByCategory]),
        ("pie", 6, &[ByCategory, ByValue]),
        ("sunburst", 6, &[ByCategory, ByValue]),
        ("heatmap", 1, &[ByValue]),
        ("boxplot", 8, &[ByCategory, ByValue]),
        ("grouped_boxplot", 2, &[ByGroup]),
        ("choropleth_map", 8, &[ByCategory, ByValue]),
    ];
    let strategies = Strategies::default();
    for (name, selectors, assigners) in expected {
        let strategy = strategies.get(name).unwrap();
        assert_eq!(
            (strategy.selectors(), strategy.assigners()),
            (&SelectorKind::ALL[..selectors], assigners),
            "{name}"
        );
    }
}

#[test]
fn no_strategy_has_a_key_or_a_flag_twice() {
    for strategy in Strategies::default().iter() {
        let mut seen = BTreeSet::new();
        for parameter in strategy.parameters() {
            for name in BTreeSet::from_iter([Some(parameter.key()), parameter.alias()]).into_iter().flatten() {
                assert!(seen.insert(name), "{}: {name}", strategy.name());
            }
        }
    }
}

#[test]
fn a_description_lists_candidates_defaults_and_rules() {
    let (strategies, fields) = (Strategies::default(), fields());
    let description = json!(strategies.get("boxplot").unwrap().describe(Some(&fields)));
    assert_json!(description["variables"]["value_variable"]["candidate_fields"], ["revenue", "units"]);
    assert_json!(description["options"]["horizontal"]["default_value"], false);
    assert_json!(description["options"]["notes"]["keys"]["text"]["optional"], false);
    assert_json!(description["colors"]["selectors"]["values_above"]["options"]["threshold"]["type"], "number");
}

#[test]
fn the_schema_has_a_closed_case_for_each_strategy() {
    let schema = Spec::schema(&Strategies::default());
    let bar = &schema["allOf"][0]["then"];
    assert_json!(bar["required"], ["strategy", "category_variables", "aggregation"]);
    assert_json!(json!([bar["additionalProperties"], bar["properties"]["theme"]]), [false, true]);
    assert_json!(bar["properties"]["sort_by_value"]["enum"], ["none", "ascending", "descending"]);
}

#[test]
fn tables_can_be_given_as_flags() {
    let strategies = Strategies::default();
    let parameters = strategies.get("line").unwrap().parameters();
    let of = |key: &str| -> &Parameter { parameters.iter().find(|parameter| parameter.key() == key).unwrap() };
    let lines =
        of("reference_lines").value_of_words(&["20", r#"x = 2024-03-01, label = "Launch""#, r#"{"y": 1}"#]).unwrap();
    assert_json!(json!([lines[0], lines[1]["label"], lines[2]["y"]]), ["20", "Launch", 1]);
    assert!(chart(&line(json!({"reference_lines": lines}))).is_ok());
    assert!(of("notes").value_of_words(&["text = no quotes"]).is_err());
    assert_json!(of("patterns").value_of_words(&[""; 0]).unwrap(), true);
    assert_json!(of("patterns").value_of_words(&["dots", "waves"]).unwrap(), ["dots", "waves"]);
}
