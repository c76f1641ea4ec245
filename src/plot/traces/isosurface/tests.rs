use serde_json::{Value, json};

use super::Isosurface;
use crate::plot::traces::shared::meshes::tests::{marks, on_grid, refusal, warnings};

/// The value is x, from 0 to 4, so each level is a square of 16.
fn ramp(mut trace: Value) -> Value {
    trace["type"] = "isosurface".into();
    if trace["caps"].is_null() {
        trace["caps"] = json!({"x": {"show": false}, "y": {"show": false}, "z": {"show": false}});
    }
    on_grid(trace, 5, &[("value", |[x, ..]| x)])
}

fn area(trace: Value) -> f64 {
    let shape = marks::<Isosurface>(trace).shape;
    let corners = shape.triangles.iter().map(|triangle| triangle.map(|vertex| shape.positions[vertex as usize]));
    (corners.map(|[a, b, c]| (b - a).cross(c - a).length() / 2.0).sum::<f64>() * 1e6).round() / 1e6
}

#[test]
fn surfaces_are_spread_from_isomin_to_isomax_but_none_lies_at_an_extreme() {
    assert_eq!(area(ramp(json!({"isomin": 0.5, "isomax": 3}))), 32.0);
    assert_eq!(area(ramp(json!({"surface": {"count": 5}}))), 48.0);
    let middle = marks::<Isosurface>(ramp(json!({"isomin": 1, "surface": {"count": 1}}))).shape;
    assert!(!middle.positions.is_empty() && middle.positions.iter().all(|point| point.x == 2.5));
}

#[test]
fn fill_and_pattern_take_their_share_of_the_area() {
    let of = |fill: f64, pattern: &str| {
        area(ramp(json!({"isomin": 1, "surface": {"count": 1, "fill": fill, "pattern": pattern}})))
    };
    // Half way through a cell, the middle tetrahedron has half of the square, and each other an eighth.
    assert_eq!([of(0.25, "all"), of(1.0, "odd"), of(1.0, "E"), of(1.0, "A+C")], [4.0, 8.0, 8.0, 4.0]);
}

#[test]
fn caps_and_slices_show_the_band_between_the_levels() {
    let band = |key: &str, part: Value| {
        let mut trace = json!({"isomin": 0.5, "isomax": 2.25, "surface": {"show": false}});
        trace[key] = part;
        ramp(trace)
    };
    // Four sides of 4 × 1.75, and then three inner planes.
    assert_eq!(area(band("caps", json!({}))), 28.0);
    assert_eq!(area(band("slices", json!({"y": {"show": true}}))), 21.0);
    let beyond = band("slices", json!({"z": {"show": true, "locations": [1, 9]}}));
    assert_eq!(area(beyond.clone()), 7.0);
    assert!(warnings(beyond)[0].contains("slices beyond the grid are left out (1 of 2)"));
}

#[test]
fn a_grid_may_be_given_from_its_high_end() {
    let mut trace = ramp(json!({"surface": {"show": false}, "slices": {"x": {"show": true, "locations": [0.75]}}}));
    for key in ["x", "y", "z", "value"] {
        trace[key].as_array_mut().unwrap().reverse();
    }
    let shape = marks::<Isosurface>(trace).shape;
    assert!(
        !shape.values.is_empty()
            && shape.positions.iter().zip(&shape.values).all(|(at, value)| [at.x, *value] == [0.75; 2])
    );
}

#[test]
fn levels_beyond_the_field_warn_and_endless_ones_are_refused() {
    let found = warnings(ramp(json!({"isomin": 7, "isomax": 9})));
    assert!(found[0].contains("nothing is drawn for the values from 7 to 9; the field has 0 to 4"), "{found:?}");
    assert_eq!(refusal(ramp(json!({"surface": {"count": 1e9}}))).key(), Some("data[0].surface.count"));
}
