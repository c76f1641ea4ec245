use glam::DVec3;
use serde_json::{Value, json};

use super::{Surface, contours};
use crate::graphics::scene::Item;
use crate::plot::traces::shared::meshes::tests::{marks, refusal, warnings};
use crate::testing;

fn surface(mut trace: Value) -> Surface {
    trace["type"] = "surface".into();
    marks(trace)
}

#[test]
fn x_runs_along_a_row_and_may_differ_from_row_to_row() {
    let points = |x| {
        surface(json!({"x": x, "z": [[1, 2], [3, 4]]})).sheet.points.iter().map(|it| it.to_array()).collect::<Vec<_>>()
    };
    assert_eq!(points(json!([5, 7])), [[5.0, 0.0, 1.0], [7.0, 0.0, 2.0], [5.0, 1.0, 3.0], [7.0, 1.0, 4.0]]);
    assert_eq!(points(json!([[5, 7], [6, 9]]))[2..], [[6.0, 1.0, 3.0], [9.0, 1.0, 4.0]]);
}

#[test]
fn a_gap_takes_its_cells_out_of_the_picture_and_the_range_unless_it_is_connected() {
    let z = json!([[0, 1, null], [0, 1, 9]]);
    let torn = surface(json!({ "z": z }));
    assert_eq!((torn.sheet.triangles(false).len(), torn.bounds.high), (2, DVec3::ONE));
    let mended = surface(json!({"z": z, "connectgaps": true}));
    assert_eq!((mended.sheet.triangles(false).len(), mended.sheet.points[2].z), (4, 5.0));
}

#[test]
fn a_refined_cell_is_a_saddle() {
    let sheet = surface(json!({"z": [[0, 4], [4, 0]]})).sheet.refined([2, 4]);
    assert_eq!((sheet.width, sheet.height()), (3, 5));
    assert_eq!(sheet.values[3..9], [1.0, 2.0, 3.0, 2.0, 2.0, 2.0]);
}

#[test]
fn contours_stop_short_of_their_end_and_cross_the_cells_at_their_level() {
    let given = json!({"z": {"show": true, "start": 1, "end": 3, "size": 1}});
    let ramp = surface(json!({"z": [[0, 4], [0, 4]], "contours": given}));
    let levels = ramp.contours[2].as_ref().and_then(|it| it.levels.clone()).unwrap();
    assert_eq!(levels, [1.0, 2.0]);
    let crossings = contours::trace(&ramp.sheet, &ramp.sheet.triangles(false), 2, &levels);
    assert!(crossings.as_flattened().iter().all(|(point, value)| point.x == point.z / 4.0 && *value == point.z));
    assert_eq!(crossings.iter().map(|[from, to]| from.0.distance(to.0)).sum::<f64>(), 2.0);
}

#[test]
fn a_wireframe_stays_vector() {
    let pictures = |hidden: bool| {
        let trace =
            json!({"type": "surface", "z": [[0, 4], [4, 0]], "hidesurface": hidden, "contours": {"x": {"show": true}}});
        let scene = testing::scene(json!({ "data": [trace] }));
        testing::leaves(&scene.items).into_iter().filter(|item| matches!(item, Item::Deferred(_))).count()
    };
    assert_eq!([pictures(false), pictures(true)], [1, 0]);
}

#[test]
fn its_csv_has_each_point_of_a_parametric_surface() {
    let trace =
        json!({"type": "surface", "x": [[5, 7], [6, 9]], "z": [[1, 2], [3, 4]], "surfacecolor": [[8, 8], [8, 0]]});
    let csv = testing::view(json!({ "data": [trace] })).to_csv();
    assert_eq!(csv, "x,y,z,surfacecolor\n5,0,1,8\n7,0,2,8\n6,1,3,8\n9,1,4,0\n");
}

#[test]
fn odd_shapes_warn_and_endless_contours_are_refused() {
    let of = |x: Value, z: Value| warnings(json!({"type": "surface", "x": x, "z": z})).join("; ");
    assert!(of(json!([1, 2, 3]), json!([[0, 1], [1, 0]])).contains("`x` has 3 values and `z` has 2 columns"));
    assert!(of(json!([1, 2]), json!([[0, 1], [1]])).contains("`z` should have 2 rows of 2 values"));
    assert!(of(json!([1, 2]), json!([0, 1])).contains("at least two rows and two columns"));
    let contours = json!({"y": {"show": true, "start": 1, "end": 2, "size": 1e-300}});
    let error = refusal(json!({"type": "surface", "z": [[0, 1], [1, 0]], "contours": contours}));
    assert_eq!(error.key(), Some("data[0].contours.y.size"));
}
