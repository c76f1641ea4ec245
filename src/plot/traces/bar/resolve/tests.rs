use serde_json::{Value, json};

use super::*;
use crate::testing;

/// Each bar's start, width, base and tip, trace by trace.
fn places(data: Value, layout: Value) -> Vec<Vec<[f64; 4]>> {
    let place = |bar: &Bar| [bar.start, bar.width, bar.base, bar.tip()].map(|value| (value * 1e6).round() / 1e6);
    let of_trace = |bars: &Bars| bars.series.bars.iter().map(place).collect();
    testing::marks(json!({ "data": data, "layout": layout })).iter().map(of_trace).collect()
}

fn two_traces() -> Value {
    json!([{ "type": "bar", "y": [3, 2] }, { "type": "bar", "y": [1, -6] }])
}

#[test]
fn grouped_bars_split_their_position() {
    let bars = places(two_traces(), json!({ "bargroupgap": 0.5 }));
    assert_eq!([bars[0][0], bars[1][0]], [[-0.3, 0.2, 0.0, 3.0], [0.1, 0.2, 0.0, 1.0]]);
}

#[test]
fn grouped_bars_that_never_meet_keep_their_whole_width() {
    let data = json!([{ "type": "bar", "x": [0], "y": [1] }, { "type": "bar", "x": [10], "y": [2] }]);
    assert_eq!(places(data, json!({})), [[[-4.0, 8.0, 0.0, 1.0]], [[6.0, 8.0, 0.0, 2.0]]]);
}

#[test]
fn a_relative_stack_keeps_the_signs_apart() {
    assert_eq!(places(two_traces(), json!({ "barmode": "stack" }))[1][1], [0.6, 0.8, 2.0, -4.0]);
    assert_eq!(places(two_traces(), json!({ "barmode": "relative" }))[1][1], [0.6, 0.8, 0.0, -6.0]);
}

#[test]
fn a_norm_scales_each_stack_to_the_whole() {
    let bars = places(two_traces(), json!({ "barmode": "stack", "barnorm": "percent" }));
    assert_eq!([bars[0][0], bars[1][0]], [[-0.4, 0.8, 0.0, 75.0], [-0.4, 0.8, 75.0, 100.0]]);
}

#[test]
fn each_offset_group_has_its_own_stack() {
    let trace = |group| json!({ "type": "bar", "y": [2], "offsetgroup": group });
    let bars = places(json!([trace("a"), trace("b"), trace("a")]), json!({ "barmode": "stack" }));
    assert_eq!(bars, [[[-0.4, 0.4, 0.0, 2.0]], [[0.0, 0.4, 0.0, 2.0]], [[-0.4, 0.4, 2.0, 4.0]]]);
}

#[test]
fn a_trace_with_a_base_stays_out_of_the_stack() {
    let data = json!([{ "type": "bar", "y": [3] }, { "type": "bar", "y": [1], "base": 7, "width": 0.5, "offset": 0 }]);
    assert_eq!(places(data, json!({ "barmode": "stack" }))[1], [[0.0, 0.5, 7.0, 8.0]]);
}

#[test]
fn bars_of_one_trace_do_not_hide_each_other() {
    let bars = places(json!([{ "type": "bar", "x": ["a", "a", "a"], "y": [1, null, 2] }]), json!({}));
    assert_eq!(bars[0][2], [-0.4, 0.8, 1.0, 3.0]);
}

#[test]
fn a_wrong_corner_radius_is_warned_of() {
    let warnings = testing::warnings(json!({ "data": two_traces(), "layout": { "barcornerradius": "round" } }));
    assert!(matches!(&warnings[..], [only] if only.starts_with("layout.barcornerradius")), "{warnings:?}");
}

#[test]
fn labels_outside_upright_bars_get_room_for_their_lines() {
    let trace = json!({ "type": "bar", "y": [1, 2], "text": ["a", "b<br>c"], "textposition": "outside" });
    let bars = &testing::marks::<Bars>(json!({ "data": [trace], "layout": { "font": { "size": 10 } } }))[0];
    assert_eq!(bars.series.room.pixels, (0.0, 29.0));
}

#[test]
fn bars_in_a_range_break_are_not_stacked_on_each_other() {
    let data =
        json!([{"type": "bar", "x": ["2024-03-01", "2024-03-02", "2024-03-03", "2024-03-04"], "y": [1, 5, 5, 1]}]);
    let bars = places(data, json!({"xaxis": {"rangebreaks": [{"bounds": ["sat", "mon"]}]}}));
    assert_eq!(bars[0].iter().map(|bar| bar[3]).fold(0.0, f64::max), 5.0);
}

#[test]
fn an_empty_bar_has_an_outline_and_an_empty_bin_has_none() {
    let outlines = |mut trace: Value| {
        trace["marker"] = json!({"line": {"width": 2, "color": "#123456"}});
        testing::svg(json!({"data": [trace]})).matches("#123456").count()
    };
    assert_eq!(outlines(json!({"type": "bar", "y": [1, 0, 1]})), 3);
    assert_eq!(outlines(json!({"type": "histogram", "x": [1, 3], "xbins": {"size": 1}})), 2);
}
