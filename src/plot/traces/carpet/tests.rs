//! Carpets, and the traces that lie on them.

use serde_json::{Value, json};

use super::resolve::Carpet;
use crate::base::geometry::{PathEl, Point};
use crate::figure::{AxisId, FigureView};
use crate::graphics::scene::Item;
use crate::{ErrorKind, Format, testing};

/// x = a + b and y = 2b, on a grid with uneven steps.
fn sheared(changes: &Value) -> Value {
    let mut trace = json!({
        "type": "carpet", "a": [0, 1, 3], "b": [0, 1, 2], "aaxis": {"smoothing": 0}, "baxis": {"smoothing": 0},
        "x": [[0, 1, 3], [1, 2, 4], [2, 3, 5]], "y": [[0, 0, 0], [2, 2, 2], [4, 4, 4]],
    });
    trace.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    trace
}

fn resolved(trace: &Value) -> Carpet {
    testing::marks(json!({"data": [trace]})).remove(0)
}

#[track_caller]
fn assert_near(got: Point, wanted: (f64, f64)) {
    assert!(got.distance(wanted.into()) < 1e-3, "{got:?} is not {wanted:?}");
}

#[test]
fn values_map_onto_the_surface_and_beyond() {
    let surface = resolved(&sheared(&json!({}))).surface;
    for (values, wanted, is_held) in
        [([2.0, 0.5], (2.5, 1.0), true), ([3.0, 2.0], (5.0, 4.0), true), ([-1.0, 3.0], (2.0, 6.0), false)]
    {
        assert_near(surface.point(surface.place(values)), wanted);
        assert_eq!(surface.holds(surface.place(values)), is_held);
    }
    let falling = resolved(&sheared(&json!({"a": [3, 2, 0]}))).surface;
    assert_near(falling.point(falling.place([1.0, 0.0])), (2.0, 0.0));
}

/// Through (0, 0), (1, 1) and (2, 0), the spline is the parabola y = x(2 − x).
#[test]
fn a_smooth_line_ends_in_parabolas() {
    let trace = json!({"type": "carpet", "a": [0, 1, 2], "b": [0, 1], "x": [[0, 1, 2], [0, 1, 2]], "y": [[0, 1, 0], [1, 2, 1]]});
    let surface = resolved(&trace).surface;
    let PathEl::CurveTo(first, second, _) = surface.grid_line(1, 0.0).elements()[1] else { panic!("a curve") };
    assert_near(first, (1.0 / 3.0, 2.0 / 3.0));
    assert_near(second, (2.0 / 3.0, 1.0));
    assert_near(surface.point([1.5, 0.5]), (1.5, 1.25));
}

#[test]
fn gaps_come_to_lie_on_the_plane_of_the_rest() {
    let surface = resolved(&sheared(&json!({"x": [[0, 1, null], [1, null, 4], [2, 3, 5]]}))).surface;
    assert_near(surface.point([1.0, 1.0]), (2.0, 2.0));
    assert_near(surface.point([2.0, 0.0]), (3.0, 0.0));
}

#[test]
fn without_x_it_invents_one_and_hides_that_axis() {
    let trace = json!({"type": "carpet", "a": [4, 5, 8, 4, 5, 8], "b": [1, 1, 1, 2, 2, 2], "y": [1, 2, 3, 2, 3, 4], "cheaterslope": 3});
    let surface = resolved(&trace).surface;
    for (place, x) in [([0.0, 1.0], 0.0), ([0.0, 0.0], 0.75), ([1.0, 0.0], 0.8125), ([2.0, 0.0], 1.0)] {
        assert!((surface.point(place).x - x).abs() < 1e-9, "{place:?}");
    }
    let is_shown = |data: Value| testing::plot(json!({"data": data})).axes[AxisId::x(1)].style.visible;
    assert!(!is_shown(json!([trace, {"type": "scattercarpet", "a": [5], "b": [1]}])));
    assert!(is_shown(json!([trace, {"y": [1]}])));
}

#[test]
fn lines_stand_at_the_grid_or_at_even_steps() {
    let axis = json!({"tickmode": "linear", "tick0": 0.5, "dtick": 1, "minorgridcount": 1, "ticksuffix": " m", "showticksuffix": "last"});
    let [a, b] = resolved(&sheared(&json!({"aaxis": axis, "baxis": {"arraydtick": 2, "minorgridcount": 3}}))).axes;
    assert_eq!((&a.lines[0].1[..], &a.lines[1].1[..]), (&[0.0, 1.0, 1.5, 2.0][..], &[0.5, 1.25, 1.75][..]));
    assert_eq!(a.ticks.iter().map(|tick| &*tick.text).collect::<Vec<_>>(), ["0.5", "1.5", "2.5 m"]);
    assert_eq!((&b.lines[0].1[..], &b.lines[1].1[..]), (&[0.5, 1.0, 1.5][..], &[0.0, 2.0][..]));
}

#[test]
fn traces_lie_on_their_carpet_and_on_its_axes() {
    let figure = json!({"data": [
        {"type": "scattercarpet", "carpet": "k", "a": [1, 9], "b": [1, 1], "mode": "text", "text": ["on", "off"]},
        sheared(&json!({})),
        sheared(&json!({"carpet": "k", "yaxis": "y2"})),
    ], "layout": {"yaxis": {"domain": [0, 0.4]}, "yaxis2": {"domain": [0.5, 1]}}});
    let scene = testing::scene(figure.clone());
    let find =
        |text: &str| testing::labels(&scene).into_iter().find(|label| label.words() == text).map(|it| it.bounds());
    assert!((find("on").unwrap().center().y - 180.0).abs() < 3.0 && find("off").is_none());
    assert!(testing::warnings(figure).join("").contains("off the carpet have no marker or label (1 of 2)"));
}

/// z = a, so the line of 2 runs where a = 2: from (2, 0) to (4, 4).
#[test]
fn contours_take_the_grid_of_their_carpet() {
    let contours = json!({"type": "constraint", "operation": "=", "value": 2});
    let figure = json!({"data": [
        {"type": "contourcarpet", "z": [[0, 1, 3], [0, 1, 3], [0, 1, 3]], "contours": contours, "line": {"width": 7}},
        sheared(&json!({})),
    ], "layout": {"xaxis": {"range": [0, 5.4]}, "yaxis": {"range": [0, 4]}}});
    let scene = testing::scene(figure);
    let line = testing::leaves(&scene.items).into_iter().find_map(|item| match item {
        Item::Path(shape) if shape.stroke.as_ref()?.width == 7.0 => Some(shape.path.control_box()),
        _ => None,
    });
    assert_near(line.unwrap().origin(), (280.0, 100.0));
    assert_near(line.unwrap().size().to_vec2().to_point(), (200.0, 320.0));
}

#[test]
fn fit_makes_room_for_long_labels() {
    let axis = json!({"tickprefix": "wing loading = ", "title": {"text": "Load"}});
    let figure = json!({"data": [sheared(&json!({"baxis": axis}))], "layout": {"width": 500, "height": 420}});
    assert!(testing::warnings(figure.clone()).join("").contains("cut off"));
    let (renderer, view) = (testing::renderer(), FigureView { fit: true, ..testing::view(figure) });
    let drawing = renderer.draw(&view).unwrap();
    assert!(drawing.warnings().is_empty(), "{:?}", drawing.warnings());
    assert_eq!(testing::labels(&drawing.scene).iter().filter(|it| it.words().starts_with("wing")).count(), 3);
}

#[test]
fn what_makes_no_carpet_is_told() {
    for (data, wanted) in [
        (json!([sheared(&json!({"a": [0, 2, 1]}))]), "all rise or all fall"),
        (json!([sheared(&json!({"b": [1]}))]), "two values or more"),
        (json!([sheared(&json!({"y": [["a"], [], []]}))]), "numbers in `y`"),
        (json!([sheared(&json!({"y": [[0, 1, 2], [1, 2, 3]]}))]), "a row for each of the 3 values"),
        (json!([{"type": "contourcarpet", "z": [[1, 2], [3, 4]]}]), "no `carpet` trace"),
    ] {
        let warnings = testing::warnings(json!({"data": data}));
        assert!(warnings.iter().any(|warning| warning.contains(wanted)), "{warnings:?}");
    }
}

#[test]
fn too_many_lines_or_points_are_refused() {
    let scattered: Vec<_> = (0..1001).collect();
    for (changes, key) in [
        (json!({"aaxis": {"tickmode": "linear", "dtick": 1e-300}}), "data[0].aaxis"),
        (json!({"baxis": {"minorgridcount": 4e9}}), "data[0].baxis"),
        (json!({"a": scattered, "b": scattered, "x": scattered, "y": scattered}), "data[0].a"),
    ] {
        let view = testing::view(json!({"data": [sheared(&changes)]}));
        let error = testing::renderer().render(&view, Format::Svg).unwrap_err();
        assert_eq!((error.kind(), error.key()), (ErrorKind::Limit, Some(key)));
    }
}

#[test]
fn alt_text_tells_of_what_lies_on_a_carpet() {
    let contours = json!({"type": "contourcarpet", "a": [0, 3], "b": [0, 2], "z": [[5, 6], [7, 9]]});
    let view = testing::view(json!({"data": [sheared(&json!({})), contours]}));
    assert_eq!(view.alt_text(), "Carpet plot. The value ranges from 5 (0, 0) to 9 (3, 2).");
}
