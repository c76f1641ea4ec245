//! These scenes are seen square on from the front, with 300 px to a unit and the origin at (450, 300). Expected values
//! are measured in plotly.js 4.4's pictures.

use serde_json::{Value, json};

use crate::base::color::Color;
use crate::base::geometry::{PathEl, Point};
use crate::graphics::scene::Item;
use crate::testing;

fn figure(mut trace: Value) -> Value {
    trace["type"] = "scatter3d".into();
    let axis = json!({ "visible": false, "range": [-1, 1] });
    let scene = json!({
        "xaxis": axis, "yaxis": axis, "zaxis": axis, "aspectratio": { "x": 2, "y": 2, "z": 2 },
        "camera": { "eye": { "x": 0, "y": -3, "z": 0 }, "projection": { "type": "orthographic" } },
    });
    let margin = json!({ "l": 0, "r": 0, "t": 0, "b": 0 });
    json!({ "data": [trace], "layout": { "width": 900, "height": 600, "margin": margin, "scene": scene } })
}

/// The place along x, the width and the colour of each marker, from the back.
fn markers(trace: Value) -> Vec<(f64, f64, Color)> {
    let (scene, mut found) = (testing::scene(figure(trace)), Vec::new());
    for item in testing::leaves(&scene.items) {
        if let Item::Stamps(stamps) = item {
            let width = stamps.outline.control_box().width().round();
            found.extend(stamps.copies.iter().map(|(at, color)| (at.x.round(), width, *color)));
        }
    }
    found
}

/// The corners of each unbroken stretch of the lines that have this width.
fn stretches(trace: Value, width: f64) -> Vec<Vec<(f64, f64)>> {
    let (scene, mut found) = (testing::scene(figure(trace)), Vec::<Vec<_>>::new());
    for item in testing::leaves(&scene.items) {
        let Item::Path(shape) = item else { continue };
        for element in shape.path.iter().filter(|_| shape.stroke.as_ref().is_some_and(|line| line.width == width)) {
            found.extend(matches!(element, PathEl::MoveTo(_)).then(Vec::new));
            found.last_mut().unwrap().extend(element.end_point().map(|Point { x, y }| (x.round(), y.round())));
        }
    }
    found
}

#[test]
fn a_bubble_is_half_as_large_as_a_plain_marker_of_its_size() {
    let widths = |marker: Value| {
        let trace = json!({ "mode": "markers", "x": [0, 0.5], "y": [0, 0], "z": [0, 0], "marker": marker });
        markers(trace).into_iter().map(|(_, width, _)| width).collect::<Vec<_>>()
    };
    assert_eq!(widths(json!({ "size": 40 })), [122.0; 2]);
    assert_eq!(widths(json!({ "size": [40, 80], "opacity": 1 })), [61.0, 122.0]);
    assert_eq!(widths(json!({ "size": [400, 1600], "sizemode": "area", "opacity": 1 })), [21.0, 43.0]);
}

#[test]
fn opaque_markers_are_sorted_by_depth_and_translucent_ones_are_not() {
    let places = |opacity: f64| {
        let trace =
            json!({ "mode": "markers", "x": [0, 0.5, 2], "y": [-0.5, 0.5, 0], "z": [0, 0, 0], "opacity": opacity });
        markers(trace).into_iter().map(|(x, ..)| x).collect::<Vec<_>>()
    };
    assert_eq!([places(1.0), places(0.5)], [[600.0, 450.0], [450.0, 600.0]]);
}

#[test]
fn markers_take_the_colours_of_their_line() {
    let trace = json!({ "x": [0, 0.5], "y": [0, 0], "z": [0, 0], "line": { "color": ["red", "blue"] } });
    let colors: Vec<Color> = markers(trace).into_iter().map(|(.., color)| color).collect();
    assert_eq!(colors, [Color::rgb(255, 0, 0), Color::rgb(0, 0, 255)]);
}

#[test]
fn a_line_is_half_as_wide_as_given_breaks_at_gaps_and_ends_at_the_box() {
    let mut trace = json!({
        "mode": "lines", "x": [-1, -0.5, null, 0.5, 3], "y": [0, 0, 0, 0, 0], "z": [0, 0, 0, 0, 0], "line": { "width": 12 },
    });
    assert_eq!(stretches(trace.clone(), 6.0), [[(150.0, 300.0), (300.0, 300.0)], [(600.0, 300.0), (750.0, 300.0)]]);
    trace["connectgaps"] = true.into();
    assert_eq!(stretches(trace, 6.0).len(), 1);
}

#[test]
fn long_dashes_repeat_ten_times_along_a_line_of_any_length() {
    let trace = json!({ "mode": "lines", "x": [-0.9, 0.9, 0.9], "y": [0, 0, 0], "z": [-0.9, -0.9, 0.9], "line": { "dash": "longdash" } });
    let dashes = stretches(trace, 1.0);
    assert_eq!((dashes.len(), &dashes[0][..]), (10, &[(180.0, 570.0), (216.0, 570.0)][..]));
}

#[test]
fn an_error_bar_has_caps_as_wide_as_given() {
    let error = json!({ "type": "constant", "value": 0.5, "valueminus": 0, "width": 30 });
    let lines = stretches(json!({ "mode": "markers", "x": [0], "y": [0], "z": [0], "error_z": error }), 0.5);
    assert_eq!(lines[..2], [[(450.0, 300.0), (450.0, 150.0)], [(435.0, 150.0), (465.0, 150.0)]]);
}

#[test]
fn a_label_stands_an_em_from_its_point() {
    let trace = json!({
        "mode": "text", "x": [0], "y": [0], "z": [0.25], "texttemplate": "%{z:.0%}", "textfont": { "size": 30 },
        "textposition": "middle right",
    });
    let scene = testing::scene(figure(trace));
    let [label] = testing::labels(&scene)[..] else { panic!("one label") };
    let ink = label.transform.transform_rect_bbox(label.block.ink(label.align).unwrap());
    assert_eq!((&*label.words(), ink.x0.round(), ink.center().y.round()), ("25%", 480.0, 225.0));
}

#[test]
fn what_is_left_out_or_replaced_warns() {
    let keys = |trace: Value| {
        let warnings = testing::warnings(figure(trace));
        warnings.iter().map(|warning| warning.split(':').next().unwrap().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(
        keys(json!({ "x": [0], "y": [0], "z": [0], "marker": { "symbol": "star" } })),
        ["data[0].marker.symbol"]
    );
    assert_eq!(keys(json!({ "x": [0, 1], "y": [0], "z": [0] })), ["data[0].x"]);
    assert_eq!(keys(json!({ "x": [0], "y": [0] })), ["data[0].z"]);
}
