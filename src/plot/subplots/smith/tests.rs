//! The expected pixels are those of plotly.js 4.4.

use serde_json::{Value, json};

use super::resolve::reflection;
use crate::base::geometry::{Point, Vec2};
use crate::testing;

fn figure(smith: Value) -> Value {
    json!({ "data": [{ "type": "scattersmith", "real": [1, 2], "imag": [0, 1] }], "layout": { "smith": smith } })
}

/// Each label's text and anchor.
fn labels(figure: Value) -> Vec<(String, Point)> {
    let scene = testing::scene(figure);
    let labels = testing::labels(&scene).into_iter();
    labels.map(|label| (label.runs().map(|(_, run)| &*run.text).collect(), label.transform * Point::ZERO)).collect()
}

#[test]
fn a_match_lies_in_the_middle_a_short_at_the_left_and_an_open_end_at_the_right() {
    let cases =
        [((1.0, 0.0), (0.0, 0.0)), ((0.0, 0.0), (-1.0, 0.0)), ((1.0, 2.0), (0.5, 0.5)), ((1e300, 1e300), (1.0, 0.0))];
    for ((real, imaginary), expected) in cases {
        assert!((reflection(real, imaginary) - Vec2::from(expected)).hypot2() < 1e-20, "{real} {imaginary}");
    }
    assert!(!reflection(-1.0, 0.0).is_finite());
}

#[test]
fn reactances_mirror_the_resistances_unless_they_are_listed() {
    let texts = |smith| labels(figure(smith)).into_iter().map(|(text, _)| text).collect::<Vec<_>>().join(" ");
    let real = json!({ "tickvals": [0, 3, 1], "ticksuffix": "R" });
    assert_eq!(texts(json!({ "realaxis": real })), "∞ −3 −1 0 1 3 0R 1R 3R");
    assert_eq!(texts(json!({ "realaxis": { "visible": false }, "imaginaryaxis": { "tickvals": [2] } })), "∞ 2");
}

#[test]
fn labels_stand_round_the_rim_and_over_the_real_axis() {
    let labels = labels(figure(json!({})));
    for (index, anchor) in [(0, (512.9, 267.35)), (4, (252.26, 402.44)), (14, (346.1, 255.3))] {
        assert!(labels[index].1.distance(anchor.into()) < 0.05, "{:?}", labels[index]);
    }
}

#[test]
fn a_negative_resistance_and_a_missing_part_are_warned_of() {
    let warned = |trace: Value| testing::warnings(json!({ "data": [trace] })).join("\n");
    assert!(
        warned(json!({ "type": "scattersmith", "real": [-1, 1], "imag": [0, 0] }))
            .contains("outside the disc (1 of 2)")
    );
    assert!(warned(json!({ "type": "scattersmith", "real": [1] })).contains("data[0].imag: "));
}
