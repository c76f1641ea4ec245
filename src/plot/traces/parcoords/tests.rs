use std::rc::Rc;

use serde_json::{Value, json};

use super::resolve::{Parcoords, Rows};
use crate::figure::FigureView;
use crate::plot::subplots::SubplotKind;
use crate::testing;

fn figure(dimensions: Value, line: Value) -> Value {
    json!({ "data": [{ "type": "parcoords", "dimensions": dimensions, "line": line }] })
}

fn rows(dimensions: Value, line: Value) -> Rc<Rows> {
    Rc::clone(&testing::resolved(figure(dimensions, line)).1.traces::<Parcoords>()[0].marks.rows)
}

#[test]
fn a_range_follows_the_values_and_is_never_empty() {
    let rows = rows(json!([{ "values": [3, 9] }, { "values": [10, 10] }, { "values": [0, 0] }]), json!({}));
    assert_eq!(rows.axes.iter().map(|axis| axis.range).collect::<Vec<_>>(), [[3.0, 9.0], [9.0, 11.0], [-1.0, 1.0]]);
}

// As plotly.js 4.4 has them on an axis of 220 px.
#[test]
fn ticks_are_round_and_the_ends_are_not() {
    let rows = rows(json!([{ "values": [1, 35] }, { "values": [-0.99999, 1], "tickformat": ".6s" }]), json!({}));
    assert_eq!(rows.axes[0].round_values(4.4), [10.0, 20.0, 30.0]);
    assert_eq!(rows.axes[1].number(-0.99999), "\u{2212}999.990m");
}

#[test]
fn constraints_snap_to_a_quarter_past_listed_ticks() {
    let constraints = json!([[8, 8], [1, 1], [2.6, 3.2], [5, 6]]);
    let dimension = json!({ "values": [1, 8], "tickvals": [1, 2, 3, 4, 5, 6, 7, 8], "constraintrange": constraints });
    let expected = [[1.0, 1.25], [2.75, 3.25], [4.75, 6.25], [7.75, 8.0]];
    assert_eq!(rows(json!([dimension]), json!({})).axes[0].constraints, expected);
}

#[test]
fn a_row_is_selected_if_it_passes_every_axis_and_the_highest_colour_lies_in_front() {
    let dimensions = json!([
        { "values": [1, 2, 3, 4, 4], "constraintrange": [[0, 1], [3, 9]] },
        { "values": [1, 1, 9, 2, 2], "constraintrange": [5, 0] },
    ]);
    let rows = rows(dimensions, json!({ "color": [7, 9, 9, 1, 2] }));
    let pieces: Vec<_> = rows.pieces.iter().map(|piece| (piece.row, piece.count)).collect();
    assert_eq!((pieces, rows.unselected), (vec![(2, 1), (1, 1), (4, 2), (0, 1)], 2));
}

#[test]
fn a_row_with_a_gap_is_left_out_with_a_warning() {
    let warnings = testing::warnings(figure(json!([{ "values": [1, null, 3] }, { "values": [1, 2, 3] }]), json!({})));
    assert!(matches!(&warnings[..], [only] if only.contains("left out (1 of 3)")), "{warnings:?}");
}

#[test]
fn fit_keeps_long_titles_apart() {
    let dimension = json!({ "label": "Average monthly revenue of a customer", "values": [1, 2] });
    let view = FigureView { fit: true, ..testing::view(figure(json!(vec![dimension; 12]), json!({}))) };
    let renderer = testing::renderer();
    let drawing = renderer.draw(&view).unwrap();
    let titles = testing::labels(&drawing.scene).into_iter().filter(|label| label.words().ends_with("customer"));
    let boxes: Vec<_> = titles.map(|label| label.bounds()).collect();
    assert!(boxes.len() == 12 && boxes.windows(2).all(|pair| pair[0].x1 < pair[1].x0), "{boxes:?}");
    assert_eq!(drawing.warnings(), []);
}
