//! The expected pixels are those of plotly.js 3.7, from the top left corner of the plot.

use kurbo::Shape as _;
use serde_json::{Value, json};

use crate::base::geometry::{Rect, Vec2};
use crate::graphics::scene::Item;
use crate::testing;

/// The boxes of the filled paths.
fn filled(mut trace: Value) -> Vec<Rect> {
    trace["y"] = json!([1, 2, 2, 3, 4, 5, 6, 7, 20]);
    let scene = testing::scene(json!({ "data": [trace] }));
    let bounds = |item: &Item| match item {
        Item::Path(shape) if shape.fill.is_some() => Some(shape.path.bounding_box() - Vec2::new(80.0, 100.0)),
        _ => None,
    };
    testing::leaves(&scene.items).into_iter().filter_map(bounds).collect()
}

fn assert_near(found: impl IntoIterator<Item = f64>, expected: &[f64]) {
    let found: Vec<_> = found.into_iter().collect();
    assert!(
        found.len() == expected.len() && found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 0.02),
        "{found:?}"
    );
}

#[test]
fn a_box_makes_room_for_its_jittered_points() {
    let shapes = filled(json!({ "type": "box", "boxpoints": "all" }));
    assert_near([shapes[0].x0, shapes[0].x1, shapes[0].y0, shapes[0].y1], &[139.94, 403.06, 213.05, 304.0]);
    let points = shapes[1..].iter().map(|point| point.center().x);
    assert_near(points, &[94.63, 49.5, 103.72, 54.78, 68.51, 86.18, 73.33, 80.06, 68.04]);
}

#[test]
fn a_violin_starts_two_bandwidths_below_its_samples() {
    let scene = testing::scene(json!({ "data": [{ "type": "violin", "y": [1, 2, 2, 3, 4, 5, 6, 7, 20] }] }));
    let start = testing::leaves(&scene.items).into_iter().find_map(|item| match item {
        Item::Path(shape) if shape.fill.is_some() => shape.path.elements()[0].end_point(),
        _ => None,
    });
    assert_near(start.into_iter().flat_map(|start| [start.x - 80.0, start.y - 100.0]), &[275.92, 304.0]);
}
