//! Runs the stages on small figures, for unit tests.

use serde_json::Value;

use crate::base::warning::Warnings;
use crate::figure::FigureView;
use crate::graphics::scene::{Item, Label, Scene};
use crate::graphics::text::Typesetter;
use crate::plot::frame::Frame;
use crate::plot::subplots::Subplots;
use crate::plot::subplots::cartesian::CartesianMarks;
use crate::plot::{Plot, layout, resolve};
use crate::{Fonts, Renderer};

pub(crate) fn view(figure: Value) -> FigureView {
    FigureView::from_plotly_value(&figure).unwrap()
}

pub(crate) fn plot(figure: Value) -> Plot {
    resolved(figure).0
}

/// The marks of one type on a figure's cartesian subplots.
pub(crate) fn marks<M: CartesianMarks>(figure: Value) -> Vec<M> {
    resolved(figure).1.cartesian.list().drain(..).map(|trace| trace.marks).collect()
}

pub(crate) fn resolved(figure: Value) -> (Plot, Subplots) {
    let view = view(figure);
    resolve::resolve(&view.figure, &view.locale, &Warnings::default()).unwrap()
}

pub(crate) fn frame(figure: Value) -> Frame {
    let (fonts, warnings) = (Fonts::bundled(), Warnings::default());
    let (plot, subplots) = resolved(figure);
    layout::arrange(&plot, &subplots, &Typesetter::new(fonts.library(), &warnings))
}

pub(crate) fn renderer() -> Renderer {
    Renderer::with_fonts(Fonts::bundled())
}

pub(crate) fn scene(figure: Value) -> Scene {
    renderer().draw(&view(figure)).unwrap().scene
}

pub(crate) fn svg(figure: Value) -> String {
    String::from_utf8(renderer().render(&view(figure), crate::Format::Svg).unwrap().bytes).unwrap()
}

/// The warnings of reading and drawing a figure.
pub(crate) fn warnings(figure: Value) -> Vec<String> {
    renderer().draw(&view(figure)).unwrap().warnings().iter().map(ToString::to_string).collect()
}

/// Every item that is no group, back to front.
pub(crate) fn leaves(items: &[Item]) -> Vec<&Item> {
    items
        .iter()
        .flat_map(|item| if let Item::Group(group) = item { leaves(&group.items) } else { vec![item] })
        .collect()
}

pub(crate) fn labels(scene: &Scene) -> Vec<&Label> {
    leaves(&scene.items)
        .into_iter()
        .filter_map(|item| if let Item::Text(label) = item { Some(label) } else { None })
        .collect()
}

/// Checks the top left corner of the first label that starts with each text, as a browser measures it.
#[track_caller]
pub(crate) fn assert_text_at(figure: &Value, expected: &[(&str, f64, f64)]) {
    const TOLERANCE: f64 = 0.3;
    let scene = scene(figure.clone());
    for &(text, x, y) in expected {
        let says_it = |label: &&Label| label.runs().next().is_some_and(|(_, run)| run.text == text);
        let bounds = labels(&scene).into_iter().find(says_it).unwrap_or_else(|| panic!("no `{text}`")).bounds();
        assert!(bounds.origin().distance((x, y).into()) < TOLERANCE, "`{text}` is at {bounds:?}, not at {x}, {y}");
    }
}

/// Fails unless a generated file of the repository holds `content`. With `UPDATE_DOCS` set, writes it first.
pub(crate) fn assert_current(file: &str, content: &str) {
    let path = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(file);
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(&path, content).unwrap();
    }
    let is_current = std::fs::read_to_string(path).is_ok_and(|written| written.lines().eq(content.lines()));
    assert!(is_current, "{file} is out of date: run `UPDATE_DOCS=1 cargo test --lib current`");
}
