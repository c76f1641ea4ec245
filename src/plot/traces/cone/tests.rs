use serde_json::{Value, json};

use super::Cones;
use crate::plot::subplots::scene3d::SceneMarks;
use crate::plot::traces::shared::meshes::tests::marks;

/// Speeds of 1, 3 and 5, at 0, 4 and 20: the first step takes a time of 2, and the second of 4.
fn cones(more: Value) -> Cones {
    let mut trace = json!({"type": "cone", "x": [0, 4, 20], "y": [0, 0, 0], "z": [0, 0, 0],
                           "u": [1, 3, 5], "v": [0, 0, 0], "w": [0, 0, 0]});
    trace.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    marks(trace)
}

#[test]
fn cones_are_scaled_by_the_shortest_time_between_neighbours() {
    let cases = [
        (json!({}), 1.0),
        (json!({"sizeref": 3}), 6.0),
        (json!({"sizemode": "absolute", "sizeref": 10}), 4.0),
        (json!({"sizemode": "raw"}), 1.0),
        (json!({"x": [0, 0, 20]}), 10.0 / 3.0),
        (json!({"x": [7, 7, 7]}), 0.5),
    ];
    for (more, factor) in cases {
        assert!((cones(more.clone()).factor - factor).abs() < 1e-9, "{more}");
    }
}

#[test]
fn the_ranges_have_room_for_the_longer_part_of_the_longest_cone() {
    let room = |anchor| cones(json!({"sizemode": "raw", "anchor": anchor})).bounds().high.y;
    assert_eq!(["tip", "tail", "cm", "center"].map(room), [5.0, 5.0, 3.75, 2.5]);
}
