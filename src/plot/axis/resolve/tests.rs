use serde_json::{Value, json};

use super::AxisKind;
use crate::figure::AxisId;
use crate::locale::format::date;
use crate::testing;

const X: AxisId = AxisId::x(1);

fn categories(data: Value, axis: Value) -> Vec<String> {
    let plot = testing::plot(json!({"data": data, "layout": {"xaxis": axis}}));
    let axis = &plot.axes[X];
    (0..axis.category_count()).map(|index| axis.describe(index as f64)).collect()
}

#[test]
fn the_first_trace_decides_the_kind() {
    let cases = [
        (json!([1, "2", "$3,000"]), AxisKind::Linear),
        (json!(["2019", "2020", "2021"]), AxisKind::Linear),
        (json!(["2019-01", "2020-01", null]), AxisKind::Date),
        (json!(["a", "b", 1]), AxisKind::Linear),
        (json!(["a", "b", "c", 1]), AxisKind::Category),
        (json!([true, false]), AxisKind::Category),
        (json!([["a", "a"], ["b", "c"]]), AxisKind::MultiCategory),
    ];
    for (x, kind) in cases {
        let plot = testing::plot(json!({"data": [{"x": x, "y": [1, 2]}, {"x": ["p", "q"], "y": [1, 2]}]}));
        assert_eq!(plot.axes[X].kind, kind, "{x}");
    }
    let strict = json!({"data": [{"x": ["1", "2"], "y": [1, 2]}], "layout": {"autotypenumbers": "strict"}});
    assert_eq!(testing::plot(strict).axes[X].kind, AxisKind::Category);
}

#[test]
fn categories_follow_their_order() {
    let data = json!([
        {"type": "bar", "x": ["b", "c", "a"], "y": [1, 5, 3]},
        {"type": "bar", "x": ["d", "a"], "y": [2, 3]},
    ]);
    let order = |axis| categories(data.clone(), axis).concat();
    assert_eq!(order(json!({})), "bcad");
    assert_eq!(order(json!({"categoryorder": "category descending"})), "dcba");
    assert_eq!(order(json!({"categoryorder": "total descending"})), "acdb");
    assert_eq!(order(json!({"categoryorder": "mean ascending"})), "bdac");
    assert_eq!(order(json!({"categoryarray": ["z", "a"]})), "zabcd");
}

#[test]
fn a_histogram_orders_categories_by_its_bins() {
    let data = json!([{"type": "histogram", "x": ["a", "b", "b", "c", "c", "c"]}]);
    assert_eq!(categories(data, json!({"categoryorder": "max descending"})).concat(), "cba");
}

#[test]
fn two_levels_are_grouped() {
    let data = json!([{"x": [["B", "A", "B", "A"], ["q", "p", "p", "q"]], "y": [1, 2, 3, 4]}]);
    assert_eq!(categories(data, json!({})), ["B - q", "B - p", "A - q", "A - p"]);
}

#[test]
fn matched_axes_share_categories() {
    let plot = testing::plot(json!({
        "data": [{"x": ["a", "b"], "y": [1, 2]}, {"x": ["c", "a"], "y": [1, 2], "xaxis": "x2"}],
        "layout": {"xaxis": {"matches": "x2"}, "xaxis2": {"matches": "x"}},
    }));
    assert_eq!([X, AxisId::x(2)].map(|id| plot.axes[id].locate(&"c".into())), [2.0, 2.0]);
}

#[test]
fn a_date_moves_to_the_middle_of_its_period() {
    let figure = testing::view(json!({"data": [{"x": ["2024-02-03"], "y": [1], "xperiod": "M1"}]})).figure;
    let mut plot = testing::plot(json!({"data": [{"x": ["2024-02-03"], "y": [1]}]}));
    let coordinates = plot.axes[X].trace_coordinates(figure.data[0].cartesian().unwrap(), 1);
    assert_eq!(date::to_text(coordinates[0]).unwrap(), "2024-02-15 12:00");
}

#[test]
fn a_grid_gives_domains_and_anchors() {
    let trace =
        |number: u32| json!({"y": [1], "xaxis": AxisId::x(number).to_string(), "yaxis": AxisId::y(number).to_string()});
    let grid = json!({"rows": 2, "columns": 2, "pattern": "independent", "xgap": 0, "ygap": 0});
    let plot = testing::plot(json!({"data": [trace(1), trace(4)], "layout": {"grid": grid}}));
    assert_eq!(plot.axes[AxisId::y(1)].place.domain, [0.5, 1.0]);
    let last = &plot.axes[AxisId::x(4)].place;
    assert_eq!((last.domain, last.anchor), ([0.5, 1.0], Some(AxisId::y(4))));
}

#[test]
fn values_that_do_not_suit_the_axis_are_warned_of() {
    let cases = [
        ("dtick", json!("M1")),
        ("range", json!(["low", "high"])),
        ("tickformat", json!("%Y-%m")),
        ("rangebreaks", json!([{"bounds": [1, 2]}])),
    ];
    for (key, value) in cases {
        let warnings = testing::warnings(json!({"data": [{"y": [1, 2]}], "layout": {"xaxis": {key: value}}}));
        assert!(matches!(&warnings[..], [only] if only.starts_with(&format!("layout.xaxis.{key}"))), "{warnings:?}");
    }
}
