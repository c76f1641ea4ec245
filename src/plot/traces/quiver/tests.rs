//! The pixels are those of plotly.js 4.4.0.

use serde_json::{Value, json};

use crate::base::color::Color;
use crate::base::geometry::Point;
use crate::graphics::scene::Item;
use crate::testing;

/// The colour of each arrow, with its tail, its tip and the end of a barb.
fn arrows(changes: &Value) -> Vec<(Color, [Point; 3])> {
    let mut trace =
        json!({"type": "quiver", "x": [0, 1, 2, 4], "y": [0, 2, 8, 3], "u": [1, 0, -2, 0.05], "v": [0, 3, 1, 0]});
    trace.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    let scene = testing::scene(json!({"data": [trace], "layout": {
        "width": 400, "height": 400, "margin": {"l": 0, "r": 0, "t": 0, "b": 0},
        "xaxis": {"range": [-2, 6], "visible": false}, "yaxis": {"range": [-2, 14], "visible": false},
    }}));
    let mut arrows = Vec::new();
    for item in testing::leaves(&scene.items) {
        let Item::Path(shape) = item else { continue };
        let points: Vec<_> = shape.path.iter().filter_map(|element| element.end_point()).collect();
        arrows.extend(points.chunks(5).map(|it| (shape.stroke.as_ref().unwrap().color, [it[0], it[1], it[2]])));
    }
    arrows
}

#[test]
fn arrows_are_scaled_and_anchored() {
    for (changes, tail, tip) in [
        (json!({}), (200.0, 150.0), (11.506, 102.877)),
        (json!({"lengthmode": "raw"}), (200.0, 150.0), (100.0, 125.0)),
        (json!({"lengthmode": "raw", "anchor": "tip"}), (300.0, 175.0), (200.0, 150.0)),
        (json!({"arrowref": "paper", "lengthmode": "raw"}), (200.0, 150.0), (66.715, 83.357)),
    ] {
        let (_, [from, to, _]) = arrows(&changes)[2];
        assert!(from.distance(tail.into()) + to.distance(tip.into()) < 0.01, "{changes}: {from:?} {to:?}");
    }
}

#[test]
fn a_head_grows_with_the_line_and_shrinks_on_a_short_arrow() {
    let barb = |changes: Value, row: usize| {
        let (_, [_, tip, end]) = arrows(&changes)[row];
        (tip.distance(end) * 100.0).round() / 100.0
    };
    assert_eq!(barb(json!({}), 0), 11.6);
    assert_eq!(barb(json!({"marker": {"arrowsize": 2, "line": {"width": 4}}}), 1), 46.4);
    assert_eq!(barb(json!({"lengthmode": "raw"}), 3), 2.1);
}

/// Plotly would round these to nothing before it scales them.
#[test]
fn tiny_vectors_keep_their_directions() {
    let (_, [_, tip, _]) = arrows(&json!({"u": [1e-6, 0, -2e-6, 0], "v": [0, 3e-6, 1e-6, 0]}))[2];
    assert!(tip.distance((11.506, 102.877).into()) < 0.01, "{tip:?}");
}

#[test]
fn a_scale_without_numbers_colours_by_length() {
    let colors: Vec<_> =
        arrows(&json!({"marker": {"colorscale": "Viridis"}})).iter().map(|it| it.0.channels()).collect();
    assert_eq!(colors, [[50, 101, 141], [253, 231, 37], [88, 199, 101], [68, 1, 84]]);
}

#[test]
fn missing_components_are_told() {
    let warnings = |trace: Value| testing::warnings(json!({"data": [trace]})).join("\n");
    assert!(warnings(json!({"type": "quiver", "x": [0, 1], "y": [0, 1]})).contains("need `u` and `v`"));
    assert!(warnings(json!({"type": "quiver", "x": [0, 1], "y": [0, 1], "u": [1]})).contains("`u` has 1"));
}
