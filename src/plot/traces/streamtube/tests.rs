use serde_json::{Value, json};

use super::Tubes;
use crate::plot::traces::shared::meshes::tests::{marks, on_grid, warnings};

/// Along y, and faster on the way. The grid is a unit long at 4, so a cell is a quarter.
fn wind(mut trace: Value) -> Value {
    trace["type"] = "streamtube".into();
    on_grid(trace, 5, &[("u", |_| 0.0), ("v", |[_, y, _]| 1.0 + y), ("w", |_| 0.0)])
}

#[test]
fn tubes_start_at_the_inner_nodes_of_the_least_y_and_end_a_cell_past_the_grid() {
    let streams = marks::<Tubes>(wind(json!({}))).streams;
    let starts: Vec<_> = streams.lines.iter().map(|line| (line[0].at * 4.0).to_array()).collect();
    assert_eq!((starts.len(), starts[0], starts[5]), (9, [1.0, 0.0, 1.0], [2.0, 0.0, 3.0]));
    // Steps of a hundredth of the diagonal of 1.5 × 1.5 × 1.5 pass 1.25 at the 49th.
    assert_eq!(streams.lines[0].len(), 50);
}

#[test]
fn the_thickest_tubes_from_the_closest_starts_just_touch() {
    let starts = json!({"x": [1, 3], "y": [0, 0], "z": [2, 2]});
    let streams = marks::<Tubes>(wind(json!({"starts": starts, "sizeref": 0.5}))).streams;
    let radius = streams.radius.0 + streams.radius.1 * streams.lines[0][3].divergence;
    assert!((radius * 4.0 - 0.5).abs() < 1e-6, "{radius}");
}

#[test]
fn scattered_points_and_a_still_field_warn() {
    let mut scattered = wind(json!({}));
    scattered["x"][7] = 0.5.into();
    assert!(warnings(scattered)[0].contains("every point of a grid"));
    let still = on_grid(json!({"type": "streamtube"}), 2, &[("u", |_| 0.0), ("v", |_| 0.0), ("w", |_| 0.0)]);
    assert!(warnings(still)[0].contains("the field stands still"));
}
