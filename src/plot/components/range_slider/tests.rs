//! The expected pixels are those of plotly.js 4.4.

use serde_json::{Value, json};

use crate::base::color::Color;
use crate::base::geometry::Rect;
use crate::graphics::scene::{Item, Paint};
use crate::{FigureView, Format, testing};

fn figure(xaxis: Value) -> Value {
    json!({ "data": [{ "mode": "lines", "x": [0, 10], "y": [1, 2] }], "layout": { "xaxis": xaxis } })
}

#[test]
fn naming_a_slider_makes_room_for_it_above_the_bottom_margin() {
    assert_eq!(testing::frame(figure(json!({ "rangeslider": {} }))).paper.y1, 340.0);
    assert_eq!(testing::frame(figure(json!({ "rangeslider": { "visible": false } }))).paper.y1, 420.0);
}

#[test]
fn what_lies_outside_the_axis_is_shaded() {
    let scene = testing::scene(figure(json!({ "range": [5, 10], "rangeslider": {} })));
    let is_shade =
        |fill: &Option<Paint>| matches!(fill, Some(Paint::Solid(color)) if *color == Color::BLACK.with_alpha(0.4));
    let shades = testing::leaves(&scene.items).into_iter().filter_map(|item| match item {
        Item::Rect(shade) if is_shade(&shade.fill) => Some(shade.rect),
        _ => None,
    });
    assert_eq!(shades.collect::<Vec<_>>(), [Rect::new(80.0, 372.0, 350.0, 420.0)]);
}

#[test]
fn fit_leaves_it_out() {
    let fitted = |xaxis| {
        let view = FigureView { fit: true, ..testing::view(figure(xaxis)) };
        testing::renderer().render(&view, Format::Svg).unwrap().bytes
    };
    assert_eq!(fitted(json!({ "rangeslider": { "thickness": 0.3 } })), fitted(json!({})));
}

#[test]
fn a_range_that_its_axis_cannot_read_is_warned_of() {
    let warnings = testing::warnings(figure(json!({ "rangeslider": { "range": ["a", "b"] } })));
    assert!(warnings[0].starts_with("layout.xaxis.rangeslider.range: "), "{warnings:?}");
}
