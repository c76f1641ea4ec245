//! Scatter traces, from their attributes to coordinates.

use serde_json::{Value, json};

use super::*;
use crate::testing::{marks, resolved, warnings};

fn scatters(figure: Value) -> Vec<Scatter> {
    marks(figure)
}

fn tops(data: Value) -> Vec<Vec<f64>> {
    scatters(json!({"data": data})).into_iter().map(|scatter| scatter.y.to_vec()).collect()
}

#[test]
fn markers_are_the_default_below_twenty_points_and_outside_stacks() {
    let data = json!([{"y": vec![1; 19]}, {"y": vec![1; 20]}, {"y": [1, 2], "stackgroup": "a"}]);
    let marked: Vec<_> = scatters(json!({"data": data})).iter().map(|scatter| scatter.markers.is_some()).collect();
    assert_eq!(marked, [true, false, false]);
}

#[test]
fn a_line_and_its_area_take_the_colour_of_the_markers() {
    let scatter = &scatters(json!({"data": [{"y": [1, 2], "marker": {"color": "red"}, "fill": "tozeroy"}]}))[0];
    let red = Color::rgb(255, 0, 0);
    assert_eq!(scatter.line.as_ref().unwrap().color, red);
    let paint = &scatter.area.as_ref().unwrap().paint;
    assert!(matches!(paint, AreaPaint::Fill(fill) if *fill == Fill::Solid(red.with_alpha(0.5))));
}

#[test]
fn bubbles_scale_by_area_and_are_translucent_with_white_outlines() {
    let marker = json!({"size": [800, 2, null], "sizemode": "area", "sizeref": 4, "sizemin": 2});
    let figure = json!({"data": [{"y": [1, 2, 3], "marker": marker}]});
    let markers = scatters(figure).remove(0).markers.unwrap();
    assert_eq!([0, 1, 2].map(|row| markers.radius(row)), [10.0, 2.0, 0.0]);
    let first = markers.at(0, &Default::default());
    assert_eq!((first.opacity, first.outline_color, first.outline_width), (0.7, Color::WHITE, 1.0));
}

#[test]
fn points_outside_a_selection_are_dimmed_unless_it_has_a_style() {
    let looks = |selected: Value| {
        let trace = json!({"y": [1, 2], "selectedpoints": [1], "selected": selected});
        let markers = scatters(json!({"data": [trace]})).remove(0).markers.unwrap();
        [0, 1].map(|row| markers.at(row, &Default::default())).map(|marker| (marker.opacity, marker.radius))
    };
    assert_eq!(looks(json!({})), [(0.2, 3.0), (1.0, 3.0)]);
    assert_eq!(looks(json!({"marker": {"size": 20}})), [(1.0, 3.0), (1.0, 10.0)]);
}

#[test]
fn traces_that_fill_or_are_filled_to_ignore_their_opacity() {
    let data = ["none", "none", "tonexty", "toself"].map(|fill| json!({"y": [1, 2], "fill": fill, "opacity": 0.5}));
    let opacities: Vec<_> =
        resolved(json!({"data": data})).1.cartesian.list::<Scatter>().iter().map(|trace| trace.opacity).collect();
    assert_eq!(opacities, [0.5, 1.0, 1.0, 0.5]);
}

#[test]
fn a_stack_has_every_position_and_fills_its_gaps_as_asked() {
    let stack = |gaps: &str| {
        tops(json!([
            {"x": [4, 0], "y": [6, 2], "stackgroup": "a", "stackgaps": gaps},
            {"x": [1, 2, 3, 4, 5], "y": [1, null, 5, 1, 1], "stackgroup": "a"},
        ]))
    };
    assert_eq!(stack("infer zero"), [[2., 0., 0., 0., 6., 0.], [2., 1., 0., 5., 7., 1.]]);
    assert_eq!(stack("interpolate"), [[2., 3., 4., 5., 6., 6.], [3., 4., 7., 10., 7., 7.]]);
}

#[test]
fn a_step_in_one_trace_repeats_the_point_of_the_others() {
    let data = json!([
        {"x": [0, 1], "y": [1, 2], "stackgroup": "a"},
        {"x": [0, 1, 1], "y": [1, 1, 5], "stackgroup": "a"},
    ]);
    assert_eq!(tops(data), [[1., 2., 2.], [2., 3., 7.]]);
}

#[test]
fn groupnorm_scales_each_position_to_its_total() {
    let data = json!([{"y": [1, 0], "stackgroup": "a"}, {"y": [3, 0], "stackgroup": "a", "groupnorm": "percent"}]);
    assert_eq!(tops(data), [[25., 0.], [100., 0.]]);
}

#[test]
fn grouped_points_share_four_fifths_of_a_position() {
    let data = json!([{"x": [0, 10], "y": [1, 2]}, {"x": [0, 10], "y": [3, 4]}]);
    let grouped = scatters(json!({"data": data, "layout": {"scattermode": "group"}}));
    assert_eq!([&*grouped[0].x, &*grouped[1].x], [&[-2.0, 8.0], &[2.0, 12.0]]);
}

#[test]
fn labels_come_from_the_template_or_else_the_text() {
    let words = |trace: Value| -> Vec<String> {
        scatters(json!({"data": [trace]})).remove(0).labels.into_iter().map(|label| label.text).collect()
    };
    assert_eq!(words(json!({"y": [1, null, 3, 4], "mode": "text", "text": ["a", "b", "", 0]})), ["a", "0"]);
    assert_eq!(words(json!({"x": ["a"], "y": [0.25], "mode": "text", "texttemplate": "%{x}: %{y:.0%}"})), ["a: 25%"]);
}

#[test]
fn points_that_are_left_out_are_warned_of() {
    let figure = json!({"data": [{"x": [1, 2, 3], "y": [0, 5]}], "layout": {"yaxis": {"type": "log"}}});
    let warnings = warnings(figure).join("\n");
    assert!(warnings.contains("only the first 2") && warnings.contains("at or below zero (1 of 2)"), "{warnings}");
}
