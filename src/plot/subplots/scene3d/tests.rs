//! Unless a figure says otherwise, its scene lies between (80, 100) and (620, 420). Expected values are plotly.js 4.4's.

use glam::DVec3;
use serde_json::{Value, json};

use super::cube::Cube;
use super::resolve::Scene;
use super::view::{Bounds, View};
use crate::base::geometry::{Point, Rect};
use crate::figure::FigureView;
use crate::graphics::scene::Label;
use crate::{Format, testing};

const RECT: Rect = Rect::new(80.0, 100.0, 620.0, 420.0);

fn figure(scene: Value) -> Value {
    let trace = json!({ "type": "scatter3d", "x": [1, 2, 3], "y": [10, 30, 20], "z": [0.1, 0.3, 0.2] });
    json!({ "data": [trace], "layout": { "scene": scene } })
}

fn resolved(figure: Value) -> Scene {
    testing::resolved(figure).1.scenes.subplots.remove(0)
}

fn cube(camera: Value) -> Cube {
    let scene = resolved(figure(json!({ "camera": camera })));
    Cube::new(&View::new(&scene, scene.camera, scene.aspect, RECT))
}

fn labels(view: &FigureView) -> Vec<Label> {
    testing::labels(&testing::renderer().draw(view).unwrap().scene).into_iter().cloned().collect()
}

#[test]
fn an_automatic_range_is_padded_by_a_thirty_second_and_takes_in_notes() {
    let scene = json!({
        "xaxis": { "autorange": "reversed" }, "yaxis": { "rangemode": "tozero" }, "zaxis": { "range": [null, 7] },
        "annotations": [{ "x": 33, "y": 32, "z": 0.2 }],
    });
    let [x, y, z] = resolved(figure(scene)).ranges;
    assert_eq!((x, y, z[1]), ([34.0, 0.0], [-1.0, 33.0], 7.0));
}

#[test]
fn an_automatic_aspect_follows_the_data_up_to_four_to_one() {
    let aspect = |z: f64, scene: Value| {
        let trace = json!({ "type": "scatter3d", "x": [0, 1], "y": [0, 1], "z": [0, z] });
        resolved(json!({ "data": [trace], "layout": { "scene": scene } }))
            .aspect
            .to_array()
            .map(|it| (it * 1e3).round())
    };
    assert_eq!(aspect(3.375, json!({})), [667.0, 667.0, 2250.0]);
    assert_eq!(aspect(8.0, json!({})), [1000.0; 3]);
    assert_eq!(aspect(8.0, json!({ "aspectmode": "data" })), [500.0, 500.0, 4000.0]);
    assert_eq!(aspect(8.0, json!({ "aspectratio": { "x": 2, "y": 1, "z": 0.5 } })), [2000.0, 1000.0, 500.0]);
    assert_eq!(aspect(2.0, json!({ "aspectratio": { "x": 2, "y": 1, "z": 0.5 }, "aspectmode": "cube" })), [1000.0; 3]);
}

#[test]
fn a_camera_with_no_direction_is_an_error() {
    let zero = json!({ "x": 0, "y": 0, "z": 0 });
    for key in ["eye", "up"] {
        let view = testing::view(figure(json!({ "camera": { key: zero } })));
        let error = testing::renderer().render(&view, Format::Svg).unwrap_err();
        assert_eq!(error.key(), Some(&*format!("layout.scene.camera.{key}")));
        assert!(error.message().contains("no direction"));
    }
}

#[test]
fn a_camera_that_looks_away_warns() {
    let warnings = testing::warnings(figure(json!({ "camera": { "center": { "x": 3, "y": 3, "z": 3 } } })));
    assert!(matches!(&warnings[..], [only] if only.starts_with("layout.scene.camera: ")), "{warnings:?}");
}

#[test]
fn a_title_that_the_scene_cuts_off_warns_and_a_tick_label_does_not() {
    assert_eq!(testing::warnings(figure(json!({}))), [""; 0]);
    let warnings = testing::warnings(figure(json!({ "xaxis": { "title": { "text": "A rather long title" } } })));
    assert!(matches!(&warnings[..], [only] if only.ends_with("move the camera back, or use --fit")), "{warnings:?}");
}

#[test]
fn a_turntable_keeps_the_z_axis_up() {
    let up = |scene| resolved(figure(scene)).camera.up;
    assert_eq!(up(json!({ "camera": { "up": { "z": -1 } } })), DVec3::Z);
    assert_eq!(up(json!({ "camera": { "up": { "z": -1 } }, "dragmode": "orbit" })), DVec3::NEG_Z);
    assert_eq!(up(json!({ "camera": { "up": { "y": 1, "z": 0 } } })), DVec3::Y);
    assert_eq!(up(json!({ "camera": { "eye": { "x": 0, "y": 0 } } })), DVec3::X);
}

#[test]
fn walls_stand_at_the_back_and_labels_along_the_bottom_and_the_left() {
    let usual = cube(json!({}));
    assert_eq!(usual.walls, DVec3::NEG_ONE);
    let middles = usual.edges.map(|edge| edge.middle.to_array());
    assert_eq!(middles, [[0.0, 0.5, -0.5], [0.5, 0.0, -0.5], [0.5, -0.5, 0.0]]);
    assert_eq!(usual.edges.map(|edge| edge.outwards), [DVec3::Y, DVec3::X, DVec3::X]);
    assert_eq!(cube(json!({ "eye": { "x": -2, "z": -1 } })).walls, DVec3::new(1.0, -1.0, 1.0));
    // Seen square on, the labels point away from the back wall, within the picture's plane.
    let flat = cube(json!({ "eye": { "y": 0, "z": 0 }, "projection": { "type": "orthographic" } }));
    assert_eq!([flat.edges[1].outwards, flat.edges[2].outwards], [DVec3::NEG_Z, DVec3::NEG_Y]);
}

#[test]
fn ticks_and_titles_are_plotlys() {
    let labels = labels(&testing::view(figure(json!({}))));
    let words: Vec<String> = labels.iter().map(Label::words).collect();
    assert_eq!(words.join(" "), "1 1.5 2 2.5 3 10 15 20 25 30 0.1 0.2 0.3 x y z");
    for (title, expected) in [("x", (464.0, 406.0)), ("y", (236.5, 405.5)), ("z", (167.0, 286.0))] {
        let label = labels.iter().find(|label| label.words() == title).unwrap();
        let middle = label.transform * label.block.ink(label.align).unwrap().center();
        assert!((middle - Point::from(expected)).length() < 1.5, "{title} at {middle:?}");
    }
}

#[test]
fn scenes_without_domains_stand_side_by_side() {
    let mut figure = figure(json!({}));
    let mut second = figure["data"][0].clone();
    second["scene"] = "scene2".into();
    figure["data"].as_array_mut().unwrap().push(second);
    let domains: Vec<Rect> = testing::resolved(figure).1.scenes.subplots.iter().map(|scene| scene.domain).collect();
    assert_eq!(domains, [Rect::new(0.0, 0.0, 0.5, 1.0), Rect::new(0.5, 0.0, 1.0, 1.0)]);
}

#[test]
fn a_note_outside_the_ranges_is_left_out_with_a_warning() {
    let notes = json!([{ "x": 2, "y": 20, "z": 0.2, "text": "in" }, { "x": 9, "y": 20, "z": 0.2, "text": "out" }]);
    let figure = figure(json!({ "xaxis": { "range": [0, 4] }, "annotations": notes }));
    let words: Vec<String> = labels(&testing::view(figure.clone())).iter().map(Label::words).collect();
    assert!(words.contains(&"in".into()) && !words.contains(&"out".into()));
    assert!(testing::warnings(figure)[0].starts_with("layout.scene.annotations[1]: "));
}

#[test]
fn a_segment_is_cut_to_the_box() {
    let (bounds, at) = (Bounds { low: DVec3::ZERO, high: DVec3::ONE }, |x| DVec3::new(x, 0.5, 1.0));
    let [start, end] = bounds.clip([at(-1.0), at(3.0)]).unwrap();
    assert!((start - 0.25).abs() < 1e-6 && (end - 0.5).abs() < 1e-6);
    assert_eq!([bounds.clip([at(2.0), at(3.0)]), bounds.clip([at(0.5), at(f64::NAN)])], [None; 2]);
}

#[test]
fn fit_keeps_all_text_level_apart_and_in_the_picture() {
    for kind in ["perspective", "orthographic"] {
        let title = json!({ "title": { "text": "A long title" }, "tickprefix": "EUR " });
        let scene =
            json!({ "xaxis": title, "yaxis": title, "zaxis": title, "camera": { "projection": { "type": kind } } });
        let mut figure = figure(scene);
        figure["layout"]["margin"] = json!({ "l": 80, "r": 80, "t": 100, "b": 80 });
        let view = FigureView { fit: true, ..testing::view(figure) };
        assert_eq!(testing::renderer().draw(&view).unwrap().warnings(), [], "{kind}");
        let (titles, ticks): (Vec<_>, Vec<_>) = labels(&view).into_iter().partition(|it| it.words() == "A long title");
        assert!(titles.len() == 3 && ticks.len() >= 6, "{kind}");
        assert!(titles.iter().chain(&ticks).all(|label| RECT.contains_rect(label.bounds())), "{kind}");
        assert!(ticks.iter().all(|label| label.transform.as_coeffs()[1] == 0.0), "{kind}");
    }
}

#[test]
fn senseless_numbers_neither_panic_nor_hang() {
    let scenes = [
        json!({ "xaxis": { "range": [1e308, -1e308], "dtick": 1e-300 }, "yaxis": { "range": [5, 5], "type": "log" } }),
        json!({ "aspectratio": { "x": 1e300, "y": 1e-300, "z": 1 }, "zaxis": { "tickfont": { "size": 1e9 } } }),
        json!({ "camera": { "eye": { "x": 1e308, "y": 1e-308, "z": 0 } }, "domain": { "x": [0, 1e-9] } }),
        json!({ "camera": { "eye": { "x": 1e-7, "y": 0, "z": 0 } }, "xaxis": { "ticks": "outside", "ticklen": 1e308 } }),
    ];
    for (scene, fit) in scenes.iter().flat_map(|scene| [(scene, false), (scene, true)]) {
        let view = FigureView { fit, ..testing::view(figure(scene.clone())) };
        assert!(testing::renderer().render(&view, Format::Png).is_ok(), "{scene}");
    }
}
