//! What the tests of each type of mesh use, and the tests that they all must pass.

use serde_json::{Value, json};

use crate::base::error::Error;
use crate::graphics::scene::{Density, Item};
use crate::plot::subplots::scene3d::SceneMarks;
use crate::{Format, testing};

/// The marks of a figure with this one trace.
pub(crate) fn marks<M: SceneMarks>(trace: Value) -> M {
    testing::resolved(json!({ "data": [trace] })).1.scenes.list().remove(0).marks
}

pub(crate) fn refusal(trace: Value) -> Error {
    testing::renderer().render(&testing::view(json!({ "data": [trace] })), Format::Svg).unwrap_err()
}

/// The warnings about a trace's own attributes.
pub(crate) fn warnings(trace: Value) -> Vec<String> {
    let all = testing::warnings(json!({ "data": [trace] }));
    all.into_iter().filter(|warning| warning.starts_with("data")).collect()
}

type Formula = fn([f64; 3]) -> f64;

/// A trace on the grid from 0 to `side - 1`, with the arrays that some functions of its points give.
pub(crate) fn on_grid(mut trace: Value, side: u32, arrays: &[(&str, Formula)]) -> Value {
    let point = |index: u32| [index / side / side, index / side % side, index % side].map(f64::from);
    let axes: [(&str, Formula); 3] = [("x", |it| it[0]), ("y", |it| it[1]), ("z", |it| it[2])];
    for (name, function) in axes.iter().chain(arrays) {
        trace[name] = (0..side * side * side).map(|index| function(point(index))).collect();
    }
    trace
}

/// A small scene that is seen from nearly straight above.
fn from_above(data: Value) -> Value {
    let camera = json!({"eye": {"x": 0.01, "y": 0.02, "z": 2}});
    let margin = json!({"l": 0, "r": 0, "t": 0, "b": 0});
    json!({"data": data, "layout": {"width": 60, "height": 60, "margin": margin, "scene": {"camera": camera}}})
}

fn square(z: f64, color: &str, opacity: f64) -> Value {
    json!({"type": "mesh3d", "x": [0, 1, 1, 0], "y": [0, 0, 1, 1], "z": [z, z, z, z], "color": color, "opacity": opacity,
           "lighting": {"ambient": 1, "specular": 0}})
}

/// The colour in the middle of a figure's meshes.
fn middle(figure: Value, fit: bool) -> [u8; 4] {
    let view = crate::figure::FigureView { fit, ..testing::view(figure) };
    let scene = testing::renderer().draw(&view).unwrap().scene;
    let deferred = testing::leaves(&scene.items).into_iter().find_map(|item| match item {
        Item::Deferred(deferred) => Some(deferred),
        _ => None,
    });
    let bitmap = deferred.unwrap().picture(Density::Exact(1.0)).unwrap().unwrap().bitmap;
    bitmap.rgba.as_chunks().0[(bitmap.height / 2 * bitmap.width + bitmap.width / 2) as usize]
}

#[test]
fn translucent_meshes_blend_in_the_order_of_the_data_unless_the_figure_is_fitted() {
    let figure = |opacity| from_above(json!([square(1.0, "red", opacity), square(0.0, "blue", opacity)]));
    assert_eq!(middle(figure(1.0), false), [255, 0, 0, 255]);
    assert_eq!(middle(figure(0.5), false), [85, 0, 170, 191]);
    let mut roomy = figure(0.5);
    (roomy["layout"]["width"], roomy["layout"]["height"]) = (300.into(), 300.into());
    assert_eq!(middle(roomy, true), [170, 0, 85, 191]);
}

#[test]
fn an_svg_has_its_meshes_at_three_pixels_to_one_and_its_text_as_text() {
    use base64::Engine;
    let svg = testing::svg(from_above(json!([square(0.0, "red", 1.0)])));
    let (_, image) = svg.split_once("<image").unwrap();
    let attribute = |name: &str| image.split_once(name).unwrap().1.split('"').next().unwrap();
    let file = base64::engine::general_purpose::STANDARD.decode(attribute("base64,")).unwrap();
    let (pixels, width) = (tiny_skia::Pixmap::decode_png(&file).unwrap().width(), attribute(" width=\""));
    assert!((f64::from(pixels) / width.parse::<f64>().unwrap() - 3.0).abs() < 0.01, "{pixels} over {width}");
    assert!(svg.matches("<image").count() == 1 && svg.contains("<use"));
}

#[test]
fn too_much_overdraw_is_refused_in_every_format() {
    let indices = [0, 1, 2].map(|corner| vec![corner; 20_000]);
    let mut mesh = square(0.0, "red", 0.5);
    (mesh["i"], mesh["j"], mesh["k"]) = indices.map(Value::from).into();
    let mut figure = from_above(json!([mesh]));
    (figure["layout"]["width"], figure["layout"]["height"]) = (900.into(), 900.into());
    for format in Format::ALL.into_iter().filter(|format| *format != Format::Pdf || cfg!(feature = "pdf")) {
        let error = testing::renderer().render(&testing::view(figure.clone()), format).unwrap_err();
        assert!(error.message().contains("too many shapes over each other"), "{format}: {error}");
    }
}

#[test]
fn what_only_shows_under_the_pointer_gives_no_warning() {
    let mut mesh = square(0.0, "red", 1.0);
    (mesh["text"], mesh["contour"]) = ("a".into(), json!({"show": true}));
    assert_eq!(warnings(mesh), [""; 0]);
    let contours = json!({"z": {"highlight": true, "highlightcolor": "red", "highlightwidth": 3}});
    assert_eq!(warnings(json!({"type": "surface", "z": [[0, 1], [1, 0]], "contours": contours})), [""; 0]);
}

#[test]
fn a_wireframe_shows_on_another_surface_in_its_place() {
    let (z, level) =
        (json!([[0, 0], [0, 0]]), json!({"show": true, "start": 0.3, "end": 0.7, "size": 0.002, "color": "red"}));
    let solid = json!({"type": "surface", "z": z, "showscale": false, "colorscale": [[0, "blue"], [1, "blue"]]});
    let wires = json!({"type": "surface", "z": z, "showscale": false, "hidesurface": true, "contours": {"x": level}});
    assert_eq!(middle(from_above(json!([wires, solid])), false), [255, 0, 0, 255]);
}
