//! What the tests of treemaps and icicles share.

use kurbo::Shape as _;
use serde_json::{Value, json};

use crate::figure::FigureView;
use crate::graphics::scene::{Item, Paint, Shape};
use crate::testing;

/// A figure of one small tree, with `attributes`, in the area from 50, 50 to 450, 350.
pub(crate) fn figure(kind: &str, attributes: Value) -> Value {
    let mut trace = json!({"type": kind, "labels": ["R", "A", "B", "C", "a1", "a2", "x", "y"],
        "parents": ["", "R", "R", "R", "A", "A", "a1", "a1"], "values": [0, 0, 30, 10, 0, 20, 25, 15]});
    trace.as_object_mut().unwrap().extend(attributes.as_object().unwrap().clone());
    json!({"data": [trace], "layout": {"width": 500, "height": 400, "margin": {"l": 50, "r": 50, "t": 50, "b": 50}}})
}

/// The tiles that have a fill, level by level, and then the path bar's steps.
fn filled(figure: Value) -> Vec<Shape> {
    let scene = testing::scene(figure);
    let shape = |item: &Item| if let Item::Path(shape) = item { Some(shape.clone()) } else { None };
    testing::leaves(&scene.items).into_iter().filter_map(shape).filter(|shape| shape.fill.is_some()).collect()
}

/// Their left, top, right and bottom, to a tenth of a pixel.
pub(crate) fn boxes(figure: Value) -> Vec<[f64; 4]> {
    let sides = |shape: &Shape| {
        let rect = shape.path.bounding_box();
        [rect.x0, rect.y0, rect.x1, rect.y1].map(|at| (at * 10.0).round() / 10.0)
    };
    filled(figure).iter().map(sides).collect()
}

pub(crate) fn fills(figure: Value) -> Vec<[u8; 3]> {
    let color = |shape: &Shape| if let Some(Paint::Solid(color)) = shape.fill { Some(color.channels()) } else { None };
    filled(figure).iter().filter_map(color).collect()
}

/// Each label's lines, joined by `|`, and the warnings.
pub(crate) fn texts(figure: Value, fit: bool) -> (Vec<String>, Vec<String>) {
    let (renderer, view) = (testing::renderer(), FigureView { fit, ..testing::view(figure) });
    let drawing = renderer.draw(&view).unwrap();
    let mut texts = Vec::new();
    for label in testing::labels(&drawing.scene) {
        let lines = label.block.lines.iter().map(|line| line.runs.iter().map(|run| &*run.text).collect());
        texts.push(lines.collect::<Vec<String>>().join("|"));
    }
    (texts, drawing.warnings().iter().map(ToString::to_string).collect())
}
