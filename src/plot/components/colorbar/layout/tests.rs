//! Colour bars against the coordinates that plotly.js gives them.

use serde_json::{Value, json};

use crate::testing::{self, assert_text_at};

fn figure(colorbar: Value) -> Value {
    let marker = json!({"colors": [0, 100], "colorscale": "Viridis", "showscale": true, "colorbar": colorbar});
    let trace = json!({"type": "sunburst", "labels": ["a", "b"], "parents": ["", ""], "marker": marker});
    json!({"data": [trace], "layout": {"title": {"text": "Harvest"}}})
}

fn titled(text: &str, side: &str, mut colorbar: Value) -> Value {
    colorbar["title"] = json!({"text": text, "side": side});
    figure(colorbar)
}

#[test]
fn a_bar_stands_beside_the_plot() {
    assert_text_at(&figure(json!({})), &[("0", 660.4, 401.2), ("100", 660.4, 101.2)]);
}

#[test]
fn the_colours_give_way_to_a_title_at_an_end() {
    let above = titled("Yield per hectare", "top", json!({"borderwidth": 1}));
    assert_text_at(&above, &[("Yield per hectare", 565.8, 109.0), ("100", 599.4, 125.2)]);
    let below = titled("Yield<br>(t/ha)", "bottom", json!({"borderwidth": 1}));
    assert_text_at(&below, &[("Yield", 625.0, 391.8), ("0", 659.4, 359.0)]);
}

#[test]
fn a_title_alongside_clears_the_labels() {
    let figure = titled("Yield per hectare", "right", json!({"borderwidth": 1}));
    assert_text_at(&figure, &[("Yield per hectare", 657.3, 204.9), ("0", 641.4, 401.2)]);
}

#[test]
fn a_horizontal_bar_lifts_the_title_of_the_figure() {
    let horizontal = |side| titled("Yield", side, json!({"orientation": "h"}));
    assert_text_at(&horizontal("right"), &[("Yield", 93.4, 56.0), ("0", 124.9, 88.4), ("Harvest", 319.4, 8.0)]);
    assert_text_at(&horizontal("top"), &[("Yield", 334.3, 62.4), ("0", 86.6, 117.4), ("Harvest", 319.4, 12.5)]);
    assert_text_at(&horizontal("bottom"), &[("Yield", 334.3, 98.5), ("0", 86.6, 92.6), ("Harvest", 319.4, 10.1)]);
}

#[test]
fn a_length_may_be_in_pixels_and_a_thickness_a_fraction() {
    let colorbar = json!({"lenmode": "pixels", "len": 200, "thicknessmode": "fraction", "thickness": 0.1, "y": 1,
        "yanchor": "top", "x": -0.1, "xanchor": "right", "ticks": "outside"});
    assert_text_at(&figure(colorbar), &[("0", 75.3, 281.2), ("100", 75.3, 101.2)]);
}

#[test]
fn a_bar_that_leaves_the_picture_is_warned_of() {
    let warnings = testing::warnings(figure(json!({"lenmode": "pixels", "len": 5000})));
    assert!(warnings[0].starts_with("data[0].marker.colorbar: the colour bar reaches beyond"), "{warnings:?}");
}

#[test]
fn a_marker_has_a_colour_bar_when_its_trace_asks_and_it_has_a_range() {
    let count = |marker: serde_json::Value| {
        let template = json!({"data": {"scatter": [{"marker": {"colorbar": {"outlinewidth": 0}}}]}});
        let figure = json!({"data": [{"y": [1, 2], "marker": marker}], "layout": {"template": template}});
        (crate::testing::plot(figure.clone()).colorbars.len(), crate::testing::warnings(figure).len())
    };
    assert_eq!(count(json!({"color": [1, 2]})), (0, 0));
    assert_eq!(count(json!({"color": [1, 2], "colorbar": {"len": 0.5}})), (1, 0));
    assert_eq!(count(json!({"showscale": true, "cmin": 0, "cmax": 9})), (1, 0));
    assert_eq!(count(json!({"showscale": true})), (0, 1));
}
