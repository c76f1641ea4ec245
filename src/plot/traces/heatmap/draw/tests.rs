//! The figures here have a plot from (100, 100) to (500, 300), and a scale from black at 0 to white at 255.

use serde_json::{Value, json};

use crate::base::color::Color;
use crate::base::geometry::Rect;
use crate::graphics::scene::{Item, Paint, Picture};
use crate::testing;

fn figure(mut trace: Value, xaxis: Value) -> Value {
    let common = json!({"type": "heatmap", "colorscale": "Greys", "zmin": 0, "zmax": 255, "showscale": false});
    trace.as_object_mut().unwrap().extend(common.as_object().unwrap().clone());
    let mut layout = json!({
        "width": 600, "height": 400, "margin": {"l": 100, "r": 100, "t": 100, "b": 100},
        "plot_bgcolor": "rgba(0,0,0,0)", "xaxis": xaxis, "yaxis": {"visible": false},
    });
    layout["xaxis"]["visible"] = false.into();
    json!({"data": [trace], "layout": layout})
}

fn picture(trace: Value, xaxis: Value) -> Picture {
    let scene = testing::scene(figure(trace, xaxis));
    let [Item::Image(picture)] = testing::leaves(&scene.items)[..] else { panic!("one picture") };
    picture.clone()
}

/// The cells from the top left, with -1 for a gap.
fn greys(trace: Value, xaxis: Value) -> Vec<i32> {
    let grey = |&[grey, _, _, alpha]: &[u8; 4]| if alpha == 0 { -1 } else { grey.into() };
    picture(trace, xaxis).bitmap.rgba.as_chunks().0.iter().map(grey).collect()
}

fn rectangles(trace: Value, xaxis: Value) -> Vec<(Rect, u8)> {
    let cell = |item: &Item| match item {
        Item::Rect(cell) => cell.fill.as_ref().map(|fill| match fill {
            Paint::Solid(color) => (cell.rect, color.channels()[0]),
            _ => panic!("a solid colour"),
        }),
        _ => None,
    };
    testing::leaves(&testing::scene(figure(trace, xaxis)).items).into_iter().filter_map(cell).collect()
}

#[test]
fn the_first_row_is_at_the_bottom_and_short_rows_have_gaps() {
    assert_eq!(greys(json!({"z": [[1, null, 3], [4]]}), json!({})), [4, -1, -1, 1, -1, 3]);
    assert_eq!(
        greys(json!({"z": [[1, 2], [3, 4]], "transpose": true}), json!({"autorange": "reversed"})),
        [4, 2, 3, 1]
    );
}

#[test]
fn cells_follow_the_order_of_categories() {
    let trace = json!({"x": ["b", "a"], "z": [[1, 2]]});
    assert_eq!(greys(trace, json!({"categoryarray": ["a", "c", "b"]})), [2, -1, 1]);
}

#[test]
fn columns_become_a_matrix_whose_gaps_can_be_filled() {
    let mut trace = json!({"x": [2, 1, 1], "y": [0, 0, 5], "z": [10, 20, 30]});
    assert_eq!(greys(trace.clone(), json!({})), [30, -1, 20, 10]);
    trace["connectgaps"] = true.into();
    assert_eq!(greys(trace, json!({})), [30, 20, 20, 10]);
}

#[test]
fn uneven_cells_are_joined_and_reach_under_the_next() {
    let cells = rectangles(json!({"x": [0, 1, 2, 10], "z": [[7, 7, 9]]}), json!({}));
    assert_eq!(cells, [(Rect::new(100.0, 100.0, 181.0, 300.0), 7), (Rect::new(180.0, 100.0, 500.0, 300.0), 9)]);
}

#[test]
fn on_a_log_axis_edges_lie_at_geometric_means() {
    let cells = rectangles(json!({"x": [1, 100], "z": [[1, 2]], "xgap": 4}), json!({"type": "log"}));
    assert_eq!(cells, [(Rect::new(102.0, 100.0, 298.0, 300.0), 1), (Rect::new(302.0, 100.0, 498.0, 300.0), 2)]);
}

#[test]
fn a_cell_that_reaches_below_zero_on_a_log_axis_is_reported() {
    let warnings = testing::warnings(figure(json!({"z": [[1, 2, 3]]}), json!({"type": "log"})));
    assert_eq!(warnings, ["data[0].x: cells with an edge that has no place on the axis are left out"]);
}

#[test]
fn a_huge_matrix_is_thinned_to_what_can_be_seen() {
    let picture = picture(json!({"z": [vec![1; 50_000]]}), json!({}));
    assert_eq!((picture.bitmap.width, picture.bitmap.height, picture.smooth), (1200, 1, false));
}

#[test]
fn the_best_smoothing_runs_evenly_between_centres() {
    let greys = greys(json!({"z": [[0, 200]], "zsmooth": "best"}), json!({}));
    assert_eq!([0, 100, 150, 200, 300, 399].map(|x| greys[x]), [0, 0, 50, 100, 200, 200]);
}

#[test]
fn text_shrinks_to_its_cells_and_stands_out_on_them() {
    let trace = json!({"z": [vec![0.5; 10], vec![250.0; 10]], "texttemplate": "%{z:.3f}"});
    let scene = testing::scene(figure(trace, json!({})));
    let looks: Vec<_> =
        testing::labels(&scene).iter().map(|label| label.block.lines[0].runs[0].style.clone()).collect();
    // Seven characters of 0.65 font sizes each, in 40 px.
    assert_eq!((looks.len(), looks[0].size), (20, 8.0));
    assert_eq!((looks[0].color, looks[19].color), (Color::WHITE, Color::hex(0x444444)));
}
