//! Takes a sample of every type of trace through all that a user can ask of it. The samples are the figures in
//! `tests/fixtures/traces/`, and a type without one fails.

use serde_json::{Value, json};

use crate::base::geometry::Rect;
use crate::base::warning::Warnings;
use crate::figure::{Figure, FigureView, Trace};
use crate::plot::calculations::Calculations;
use crate::plot::resolve::resolve_again;
use crate::theme::Theme;
use crate::{Format, testing};

fn samples() -> impl Iterator<Item = (&'static str, Value)> {
    Trace::TYPES.iter().map(|name| {
        let path = format!("{}/tests/fixtures/traces/{name}.json", env!("CARGO_MANIFEST_DIR"));
        let text = std::fs::read_to_string(&path).unwrap_or_else(|_| panic!("`{name}` needs a sample at {path}"));
        let figure: Value = serde_json::from_str(&text).unwrap();
        assert_eq!(figure["data"][0]["type"], *name);
        (*name, figure)
    })
}

fn encoded(view: &FigureView, format: Format) -> Vec<u8> {
    testing::renderer().render(view, format).unwrap().bytes
}

/// With `change` applied to each trace.
fn changed(mut figure: Value, change: impl Fn(&mut Value)) -> Value {
    figure["data"].as_array_mut().unwrap().iter_mut().for_each(change);
    figure
}

#[test]
fn it_draws_marks_unless_it_is_only_in_the_legend() {
    for (name, mut figure) in samples() {
        assert_eq!(testing::warnings(figure.clone()), [""; 0], "{name}");
        figure["layout"]["showlegend"] = false.into();
        let faded = changed(figure.clone(), |trace| trace["visible"] = "legendonly".into());
        let [drawn, faded] = [figure, faded].map(|figure| encoded(&testing::view(figure), Format::Svg));
        assert_ne!(drawn, faded, "{name}");
    }
}

#[test]
fn it_is_written_in_every_format() {
    for (name, figure) in samples() {
        let view = testing::view(figure);
        for format in Format::ALL.into_iter().filter(|format| *format != Format::Pdf || cfg!(feature = "pdf")) {
            assert!(encoded(&view, format).len() > 500, "{name} as {format:?}");
        }
        let again = FigureView::from_plotly_json(&view.figure.to_plotly_json()).unwrap();
        assert_eq!(encoded(&again, Format::Svg), encoded(&view, Format::Svg), "{name} through its own JSON");
    }
}

#[test]
fn fit_keeps_its_text_legible_and_its_plot_large() {
    const TITLE: &str = "A title of a colour bar that is far too long for a single line";
    fn lengthen_titles(value: &mut Value) {
        for (key, inner) in value.as_object_mut().into_iter().flatten() {
            if key == "colorbar" {
                inner["title"] = json!({ "text": TITLE });
            }
            lengthen_titles(inner);
        }
    }
    for (name, figure) in samples() {
        let mut figure = changed(figure, lengthen_titles);
        (figure["layout"]["width"], figure["layout"]["height"]) = (420.into(), 300.into());
        let view = FigureView { fit: true, ..testing::view(figure) };
        let renderer = testing::renderer();
        let drawing = renderer.draw(&view).unwrap();
        for label in testing::labels(&drawing.scene) {
            let (bounds, canvas) = (label.bounds(), Rect::new(-1.0, -1.0, 421.0, 301.0));
            assert!(canvas.contains_rect(bounds) && bounds.width() < 210.0, "{name}: a label at {bounds:?}");
        }
    }
}

#[test]
fn it_has_no_white_ground_under_the_dark_theme() {
    for (name, figure) in samples() {
        let mut view = testing::view(figure);
        view.figure.template = Some(crate::plot::theme::template(Theme::dark().style().unwrap()));
        let picture = tiny_skia::Pixmap::decode_png(&encoded(&view, Format::Png)).unwrap();
        let white = picture.pixels().iter().filter(|pixel| pixel.red().min(pixel.green()).min(pixel.blue()) > 240);
        assert!(white.count() * 50 < picture.pixels().len(), "{name}");
    }
}

#[test]
fn its_alt_text_and_its_csv_tell_its_data() {
    for (name, figure) in samples() {
        let view = testing::view(figure);
        let (alt, csv) = (view.alt_text(), view.to_csv());
        assert!(!alt.starts_with("Chart") && !alt.contains("No data"), "{name}: {alt}");
        // Every sample has this value.
        assert!(csv.lines().count() > 2 && csv.contains("42"), "{name}: {csv}");
    }
}

#[test]
fn without_data_it_draws_and_says_so() {
    for (name, figure) in samples() {
        let emptied = changed(figure, |trace| {
            let arrays = trace.as_object_mut().unwrap().values_mut().filter(|value| value.is_array());
            arrays.for_each(|array| *array = json!([]));
            // An indicator's data is one number, and that of a table or a Sankey diagram lies deeper.
            for key in ["value", "header", "cells", "link"] {
                trace.as_object_mut().unwrap().remove(key);
            }
        });
        let bare = json!({ "data": [{ "type": name }] });
        for (figure, fit) in [(emptied.clone(), false), (emptied, true), (bare, true)] {
            let view = FigureView { fit, ..testing::view(figure) };
            let rendered = testing::renderer().render(&view, Format::Svg).unwrap();
            assert!(!rendered.warnings.is_empty(), "{name} is empty in silence");
            assert!(view.alt_text().contains("No data") && view.to_csv().lines().count() <= 1, "{name}");
        }
    }
}

#[test]
fn a_second_resolve_draws_the_same_from_what_the_first_calculated() {
    for (name, figure) in samples() {
        let (view, calculations) = (testing::view(figure), Calculations::default());
        let resolved = |figure: &Figure, calculations| {
            format!("{:?}", resolve_again(figure, &view.locale, &Warnings::default(), calculations, false).unwrap().1)
        };
        let afresh = resolved(&view.figure, None);
        assert_eq!(
            [0, 1].map(|_| resolved(&view.figure, Some(&calculations))),
            [afresh.clone(), afresh.clone()],
            "{name}"
        );
    }
}
