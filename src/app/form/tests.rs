use serde_json::json;

use super::*;
use crate::data::query::{Field, FieldType, Fields};

const BAR: &str = "strategy=bar&category_variables=region&aggregation.function=sum&aggregation.field=revenue";

fn spec(more: &str) -> Result<Spec> {
    FormData::parse(&format!("{BAR}&{more}")).to_spec(&Strategies::default())
}

fn fields() -> Fields {
    Fields::new([Field::new("region", FieldType::Text), Field::new("revenue", FieldType::Float)])
}

#[test]
fn words_take_their_declared_types() {
    let spec = spec("title=2024&min_value=.5&max_value=&horizontal=false&horizontal=on&width=800").unwrap();
    let values = ["title", "min_value", "max_value", "horizontal", "width"].map(|key| spec.get(key));
    assert_eq!(json!(values), json!(["2024", 0.5, null, true, 800]));
    assert!(spec.chart(&fields()).is_ok());
}

#[test]
fn a_spec_comes_back_from_its_form() {
    let keys = json!({
        "strategy": "bar", "data": [{"a.b": 1}], "category_variables": ["a.b", "c & d"], "title": "",
        "subtitle": "100% = é+", "aggregation": {"function": "sum", "field": "x"}, "others_top_n": 3,
        "patterns": false, "notes": [], "filter": {"a.b": {"min": 1}}, "theme": "dark",
        "reference_bands": [{"y": [1, 2.5], "label": "7"}, {"x": ["007", "b"]}],
        "color_rules": [{
            "selector": {"type": "values_above", "threshold": 2},
            "assigner": {"type": "by_category", "anchor_colors": ["#fff"], "shuffle": true},
        }],
    });
    let encoded = FormData::from_spec(&Spec::from_value(keys.clone()).unwrap()).to_string();
    let back = FormData::parse(&encoded).to_spec(&Strategies::default()).unwrap();
    assert_eq!(json!(back.keys()), keys);
}

#[test]
fn fields_are_encoded_as_the_url_standard_says() {
    let form = FormData::parse("a=5%+1&&b&c=%2B%zz%C3%A9%FF=;'");
    assert_eq!(form.iter().collect::<Vec<_>>(), [("a", "5% 1"), ("b", ""), ("c", "+%zzé\u{fffd}=;'")]);
    assert_eq!(FormData::from_iter([("a[0]", "~*é &"), ("b", "")]).to_string(), "a%5B0%5D=%7E*%C3%A9+%26&b=");
}

#[test]
fn a_removed_row_leaves_no_gap() {
    let spec = spec("notes[99999999999].text=b&notes[3].text=a").unwrap();
    assert_eq!(spec.get("notes"), Some(&json!([{"text": "a"}, {"text": "b"}])));
}

#[test]
fn an_error_has_the_name_of_its_field() {
    for (more, name) in [
        ("min_value=low", "min_value"),
        ("aggregation.field=revenu", "aggregation.field"),
        ("reference_lines[0].y=1&reference_lines[0].width=wide", "reference_lines[0].width"),
        ("filter={", "filter"),
        ("title=a&title.b=c", "title.b"),
    ] {
        assert_eq!(spec(more).and_then(|spec| spec.chart(&fields())).unwrap_err().key(), Some(name));
    }
    assert!(spec(&format!("{}a=1", "a.".repeat(100_000))).is_err());
}

#[test]
fn a_form_can_name_no_file() {
    let spec = spec("data=sales.csv&theme=brand.toml&catalog=fr.po").unwrap();
    for error in [spec.data().unwrap_err(), spec.theme().unwrap_err(), spec.locale().unwrap_err()] {
        assert_ne!(error.kind(), crate::ErrorKind::Io, "{error}");
    }
}
