//! The disc of these figures has its middle at (350, 260) and a radius of 160 px.

use serde_json::{Value, json};

use crate::base::geometry::{PathEl, Point};
use crate::graphics::scene::Item;
use crate::testing;

fn figure(mut trace: Value, polar: Value) -> Value {
    trace["type"] = "scatterpolar".into();
    json!({ "data": [trace], "layout": { "polar": polar } })
}

/// The corners of the first shape whose line has this width.
fn corners(figure: Value, width: f64) -> Vec<(f64, f64)> {
    let scene = testing::scene(figure);
    let path = testing::leaves(&scene.items).into_iter().find_map(|item| match item {
        Item::Path(shape) if shape.stroke.as_ref().is_some_and(|line| line.width == width) => Some(&shape.path),
        _ => None,
    });
    let ends = path.unwrap().elements().iter().filter_map(PathEl::end_point);
    ends.map(|Point { x, y }| (x.round(), y.round())).collect()
}

#[test]
fn categories_share_the_turn_and_a_radius_below_the_range_lies_in_the_middle() {
    let trace = json!({ "mode": "lines", "r": [4, 2, -1, 1], "theta": ["a", "b", "c", "d"] });
    let figure = figure(trace, json!({ "radialaxis": { "range": [0, 4] } }));
    assert_eq!(corners(figure, 2.0), [(510.0, 260.0), (350.0, 180.0), (350.0, 260.0), (350.0, 300.0)]);
}

#[test]
fn a_linear_grid_has_a_corner_at_each_category() {
    let trace = json!({ "r": [4, 2, 3, 1], "theta": ["a", "b", "c", "d"] });
    let figure = figure(trace, json!({ "gridshape": "linear", "angularaxis": { "linewidth": 5 } }));
    assert_eq!(corners(figure, 5.0)[..4], [(510.0, 260.0), (350.0, 100.0), (190.0, 260.0), (350.0, 420.0)]);
}

#[test]
fn only_points_within_the_range_and_the_sector_have_labels() {
    let trace = json!({ "mode": "text", "r": [1, 9, 1], "theta": [30, 30, 200], "texttemplate": "at %{r}, %{theta}" });
    let scene = testing::scene(figure(trace, json!({ "sector": [0, 180], "radialaxis": { "range": [0, 4] } })));
    let texts = testing::labels(&scene).into_iter().flat_map(|label| label.runs()).map(|(_, run)| &*run.text);
    assert_eq!(texts.filter(|text| text.starts_with("at")).collect::<Vec<_>>(), ["at 1, 30°"]);
}

#[test]
fn ragged_columns_and_cartesian_fills_are_warned_of() {
    let trace = json!({ "r": [4, 2, 3], "theta": ["a", "b"], "fill": "tozeroy" });
    let warnings = testing::warnings(figure(trace, json!({}))).join("\n");
    assert!(warnings.contains("data[0].fill: ") && warnings.contains("`r` has 3 values"), "{warnings}");
}

#[test]
fn names_round_the_rim_make_a_radar_chart() {
    let view = testing::view(figure(json!({ "r": [4, 2, 3], "theta": ["Speed", "Range", "Price"] }), json!({})));
    assert_eq!(view.alt_text(), "Radar chart. The value ranges from 2 (Range) to 4 (Speed).");
}

fn texts(figure: Value) -> Vec<String> {
    let scene = testing::scene(figure);
    testing::labels(&scene).iter().map(|label| label.runs().map(|(_, run)| &*run.text).collect()).collect()
}

#[test]
fn an_empty_trace_brings_a_disc_from_zero_to_one() {
    assert_eq!(texts(figure(json!({ "r": [] }), json!({})))[7..].join(" "), "315° 0 0.2 0.4 0.6 0.8 1");
}

#[test]
fn radians_that_are_no_fractions_of_pi_are_plain_numbers_and_the_last_step_is_dropped() {
    let trace = json!({ "mode": "text", "r": [1], "theta": [40], "texttemplate": "%{theta}" });
    let polar = json!({ "angularaxis": { "thetaunit": "radians", "dtick": 1 }, "radialaxis": { "visible": false } });
    assert_eq!(texts(figure(trace, polar)).join(" "), "0.6981317 0 1 2 3 4 5");
}

#[test]
fn a_hundred_gradians_are_a_right_angle() {
    let trace = json!({ "mode": "lines", "r": [4, 4], "theta": [100, 200], "thetaunit": "gradians" });
    let figure = figure(trace, json!({ "radialaxis": { "range": [0, 4] } }));
    assert_eq!(corners(figure, 2.0), [(350.0, 100.0), (190.0, 260.0)]);
}

#[test]
fn a_hidden_trace_takes_no_turn_in_the_colorway() {
    let trace = |visible| json!({ "type": "scatterpolar", "r": [1], "visible": visible });
    let mut polar = testing::resolved(json!({ "data": [trace(false), trace(true)] })).1.polar;
    assert_eq!(polar.list::<super::ScatterPolar>()[0].slot.color, crate::base::color::Color::hex(0x1f77b4));
}
