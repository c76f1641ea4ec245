use serde_json::{Value, json};

use super::{Colors, Mesh3d};
use crate::base::color::Color;
use crate::plot::traces::shared::meshes::tests::{marks, refusal, warnings};

/// The corners of a tetrahedron, and a point within it.
fn mesh(more: Value) -> Value {
    let mut trace = json!({"type": "mesh3d", "x": [0, 8, 0, 0, 1], "y": [0, 0, 8, 0, 1], "z": [0, 0, 0, 8, 1]});
    trace.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    trace
}

#[test]
fn without_indices_its_points_are_joined_along_an_axis_or_by_their_hull() {
    let uses_inner = |more| {
        let triangles = marks::<Mesh3d>(mesh(more)).triangles;
        (triangles.len(), triangles.as_flattened().contains(&4))
    };
    assert_eq!(uses_inner(json!({})), (3, true));
    assert_eq!(uses_inner(json!({"alphahull": 0})), (4, false));
    assert_eq!(uses_inner(json!({"alphahull": 0, "i": [4], "j": [1.2], "k": [2]})), (1, true));
    let wall = |axis| json!({"type": "mesh3d", "x": [1, 1, 1], "y": [0, 1, 0], "z": [0, 0, 1], "delaunayaxis": axis});
    assert_eq!(marks::<Mesh3d>(wall("x")).triangles.len(), 1);
    assert!(warnings(wall("z"))[0].contains("the points lie on one line"));
    assert!(warnings(mesh(json!({"alphahull": 50})))[0].contains("too far apart"));
}

#[test]
fn an_index_out_of_range_is_refused_by_its_place() {
    for (index, text) in [(json!(5), "`5`"), (json!(-1), "`-1`"), (json!(null), "`null`"), (json!("a"), "`a`")] {
        let error = refusal(mesh(json!({"i": [0, 0], "j": [1, index], "k": [2, 2]})));
        assert_eq!(error.message(), format!("{text} is not the index of a vertex: the mesh has 5"));
        assert_eq!((error.key(), error.help()), (Some("data[0].j[1]"), Some("count from 0 to 4")));
    }
    assert_eq!(refusal(mesh(json!({"i": [0], "j": [1]}))).message(), "`i` has 1 values and `k` has 0");
}

#[test]
fn colours_may_be_rows_of_numbers_and_faces_come_before_vertices() {
    let colors = |more| match marks::<Mesh3d>(mesh(more)).colors {
        Colors::Given { colors, per_face } => (colors.to_vec(), per_face),
        other => panic!("{other:?}"),
    };
    let (rows, orange) = (json!([[255, 102, 0], [1, 0.4, 0, 0.5]]), Color::rgb(255, 102, 0));
    assert_eq!(colors(json!({ "vertexcolor": rows })), (vec![orange, orange.with_alpha(0.5)], false));
    assert_eq!(colors(json!({"vertexcolor": rows, "facecolor": ["#f60"]})), (vec![orange], true));
    let found = warnings(mesh(json!({"facecolor": ["red", "rouge"]}))).join("; ");
    assert!(found.contains("item 1 is not a colour") && found.contains("2 values for 3 triangles"), "{found}");
}
