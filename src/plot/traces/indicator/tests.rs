//! The expected texts and pixels are those of plotly.js 4.4.

use serde_json::{Value, json};

use crate::{FigureView, testing};

fn figure(mut traces: Value) -> Value {
    for trace in traces.as_array_mut().unwrap() {
        trace["type"] = "indicator".into();
    }
    json!({ "data": traces })
}

fn texts(trace: Value) -> Vec<String> {
    let scene = testing::scene(figure(json!([trace])));
    testing::labels(&scene).iter().map(|label| label.runs().map(|(_, run)| &*run.text).collect()).collect()
}

#[test]
fn a_number_has_the_digits_of_an_axis_up_to_half_as_much_again() {
    assert_eq!(texts(json!({ "value": 12345 })), ["12.35k"]);
    assert_eq!(texts(json!({ "value": 0.25, "number": { "valueformat": ".0%", "prefix": "~" } })), ["~25%"]);
}

#[test]
fn a_delta_has_a_symbol_and_a_sign_unless_nothing_has_changed() {
    let delta = |delta| texts(json!({ "mode": "delta", "value": 350, "delta": delta }));
    assert_eq!(delta(json!({ "reference": 400, "relative": true })), ["▼−12.5%"]);
    assert_eq!(delta(json!({ "reference": 300, "prefix": "$", "increasing": { "symbol": "+" } })), ["+$50"]);
    assert_eq!(delta(json!({})), ["-"]);
}

#[test]
fn a_number_is_centred_with_the_delta_above_it() {
    let delta = json!({ "position": "top", "reference": 320 });
    let trace = json!({ "mode": "number+delta", "value": 400, "number": { "prefix": "$" }, "delta": delta });
    testing::assert_text_at(&figure(json!([trace])), &[("$400", 258.5, 233.0)]);
}

#[test]
fn what_cannot_be_shown_is_warned_of() {
    let trace = json!({
        "mode": "number+delta+gauge", "value": 5, "number": { "valueformat": "nonsense" },
        "delta": { "reference": 0, "relative": true }, "gauge": { "steps": [{ "range": [null, 2] }] },
    });
    let warnings = testing::warnings(figure(json!([trace]))).join("\n");
    for key in ["number.valueformat", "gauge.steps[0].range", "delta.reference"] {
        assert!(warnings.contains(&format!("data[0].{key}: ")), "{warnings}");
    }
}

#[test]
fn extreme_values_and_ranges_are_drawn() {
    for (value, range) in [(0.0, json!(null)), (1.7e308, json!(null)), (-3.0, json!([5, 5])), (1.0, json!([9, -9]))] {
        for shape in ["angular", "bullet"] {
            let gauge = json!({ "shape": shape, "axis": { "range": range } });
            assert!(texts(json!({ "mode": "number+gauge", "value": value, "gauge": gauge })).len() > 2);
        }
    }
}

#[test]
fn fit_keeps_the_texts_of_neighbours_apart_and_leaves_none_out() {
    let gauge = |cell: u32| {
        let (title, domain) =
            ("Orders shipped on time in the northern region", json!({ "row": cell / 2, "column": cell % 2 }));
        json!({ "mode": "number+gauge", "value": 420, "title": { "text": title }, "domain": domain })
    };
    let mut figure = figure((0..4).map(gauge).collect());
    figure["layout"] = json!({ "grid": { "rows": 2, "columns": 2, "xgap": 0, "ygap": 0 } });
    let view = FigureView { fit: true, ..testing::view(figure) };
    let rendered = testing::renderer().render(&view, crate::Format::Svg).unwrap();
    assert!(rendered.warnings.is_empty(), "{:?}", rendered.warnings);
}

#[test]
fn alt_text_and_csv_tell_each_value_and_its_change() {
    let view = testing::view(figure(json!([
        { "mode": "number+delta", "value": 420, "title": { "text": "Revenue" }, "number": { "prefix": "$" },
          "delta": { "reference": 380 } },
        { "mode": "gauge", "value": 7, "title": { "text": "Churn" }, "gauge": { "threshold": { "value": 9 } } },
    ])));
    assert_eq!(view.alt_text(), "Key figures. Revenue is $420, up from $380. Churn is 7. The threshold is 9.");
    assert_eq!(view.to_csv(), "title,value,reference,delta,threshold\nRevenue,420,380,40,\nChurn,7,,,9\n");
}
