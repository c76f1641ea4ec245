//! Distributions and timelines.

use serde_json::{Value, json};

use super::{assert_json, chart, drawn, view, with};

fn distribution(more: Value) -> Value {
    with(json!({"strategy": "distribution", "value_variable": "revenue"}), more)
}

fn timeline(more: Value) -> Value {
    let keys = json!({"category_variables": "region", "start_variable": "units", "end_variable": "revenue"});
    with(with(json!({"strategy": "timeline"}), keys), more)
}

/// Rows of one value each: its bin or itself, its least, its most and its count.
fn values(values: &[f64]) -> Value {
    values.iter().map(|value| json!([value, value, value, 1])).collect()
}

#[test]
fn a_bin_includes_its_lower_edge_whatever_the_rounding() {
    let figure = drawn(distribution(json!({"bin_width": 0.1})), values(&[0.1, 0.29, 0.3, 0.35, 0.7]));
    assert_json!(figure.data[0]["x"], [0.15, 0.25, 0.35, 0.75]);
    assert_json!(figure.data[0]["y"], [1, 1, 2, 1]);
}

#[test]
fn whole_numbers_get_a_bar_each_which_lies_on_its_side_if_asked() {
    let spec = distribution(json!({"value_variable": "units", "horizontal": false, "scale_by": "share"}));
    let figure = drawn(spec, json!([[1, 1, 1, 3], [4, 4, 4, 1]]));
    assert_json!(figure.data[0]["y"], [1, 4]);
    assert_json!(figure.data[0]["x"], [0.75, 0.25]);
}

#[test]
fn values_out_of_range_are_warned_of_and_still_count_for_the_median() {
    let spec = distribution(json!({"form": "violin", "max_value": 10}));
    let rows = json!([[1, 1, 3, 3], [4, 4, 4, 1], [1e300, 50, 90, 3]]);
    drawn(spec.clone(), rows.clone()).warns("values up to 90 are cut off");
    assert_eq!(view(&spec, &rows).unwrap().to_csv(), "count,min,q1,median,q3,max\n7,1,2.5,4,,\n");
    let figure = drawn(distribution(json!({"bin_width": 5, "max_value": 10})), values(&[1.0, 6.0, 10.0]));
    assert_json!(figure.data[0]["y"], [1, 2]);
}

#[test]
fn a_log_scale_bins_by_ratio() {
    let figure = drawn(distribution(json!({"value_scale": "log", "bin_width": 1})), values(&[0.0, 2.0, 10.0, 99.0]));
    assert_json!(figure.data[0]["width"], [9, 90]);
    assert_json!(figure.data[0]["y"], [1, 2]);
    assert_eq!(figure.layout["xaxis"]["type"], "log");
    figure.warns("no place on a log scale: 1");
}

#[test]
fn panels_share_their_bins() {
    let spec = distribution(json!({"facet_variable": "shop", "bins": 10}));
    let figure = drawn(spec, json!([[1, "a", 1, 1, 1], [2, "a", 2, 2, 1], [100, "b", 100, 100, 1]]));
    assert_json!(figure.each("/width"), [[10], [10]]);
    assert_eq!(figure.layout["xaxis"]["range"], figure.layout["xaxis2"]["range"]);
}

#[test]
fn every_form_draws_a_single_value() {
    for form in ["histogram", "violin", "ridgeline", "strip", "swarm", "density_strip", "contour"] {
        let figure = drawn(distribution(json!({"form": form})), values(&[7.0]));
        assert!(!figure.data[0]["x"][0].is_null() && figure.warnings.is_empty(), "{form}: {}", figure.data);
    }
}

#[test]
fn what_cannot_be_drawn_is_refused() {
    let refusal = |more, rows| view(&distribution(more), &rows).unwrap_err().to_string();
    assert!(refusal(json!({"form": "swarm"}), json!([[1, 1, 1, 5001]])).contains("5001 values, and the limit is 5000"));
    assert!(refusal(json!({"bin_width": 0.001}), values(&[0.0, 9.0])).contains("more than 1000 bins"));
    assert!(refusal(json!({}), json!([[1, 5, 2, 1]])).contains("`min_revenue` above `max_revenue`"));
    assert!(refusal(json!({"bandwidth": 2}), json!([])).contains("does nothing in the form `histogram`"));
    drawn(distribution(json!({"form": "swarm"})), json!([[1, 1, 1, 500]])).warns("too crowded");
}

#[test]
fn bars_that_overlap_get_lanes_and_those_that_touch_do_not() {
    let figure =
        drawn(timeline(json!({"horizontal": false})), json!([["a", 0, 5], ["a", 2, 4], ["a", 5, 9], ["b", 1, 3]]));
    assert_json!(figure.data[0]["base"], [0, 1, 2, 5]);
    assert_json!(figure.data[0]["y"], [5, 2, 2, 4]);
    assert_json!(figure.data[0]["x"], [0.65, 2.95, 1.65, 0.65]);
}

#[test]
fn odd_bars_are_marked_or_warned_of() {
    let rows = json!([["a", 0, 5], ["b", 3, 3], ["c", 4, null], ["d", 5, 1], ["e", null, 1]]);
    let figure = drawn(timeline(json!({})), rows.clone());
    ["no end", "no start", "end before they start"].into_iter().for_each(|words| figure.warns(words));
    let figure = drawn(timeline(json!({"open_end": 8})), rows);
    assert_json!(figure.each("/x"), [[5, 4], [3], [8]]);
    assert_json!(figure.each("/marker/symbol"), [null, "diamond", "triangle-right"]);
    let mixed = chart(&timeline(json!({"start_variable": "date"}))).unwrap_err();
    assert_eq!(mixed.message(), "`date` holds dates, but `revenue` holds numbers");
}

#[test]
fn a_timeline_tells_its_span_and_its_extremes() {
    let view = view(&timeline(json!({})), &json!([["=a", 1990, 1995], ["b", 1993, 1994]])).unwrap();
    assert_eq!(
        view.alt_text(),
        "Timeline by region. It runs from 1990 to 1995. \
         The longest period is 1990 – 1995 (=a) and the shortest is 1993 – 1994 (b)."
    );
    assert_eq!(view.to_csv(), "Region,start,end\n'=a,1990,1995\nb,1993,1994\n");
}
