//! The figures here have a plot from (100, 100) to (500, 300), with both axes from 0 to 10 unless they say otherwise.

use base64::Engine;
use serde_json::{Value, json};

use crate::base::color::Color;
use crate::base::geometry::{PathEl, Point, Rect};
use crate::graphics::scene::{Item, Paint, Scene};
use crate::testing;

fn figure(more: Value) -> Value {
    let axis = json!({"range": [0, 10], "visible": false});
    let mut layout = json!({
        "width": 600, "height": 400, "margin": {"l": 100, "r": 100, "t": 100, "b": 100}, "xaxis": axis, "yaxis": axis,
    });
    layout.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    json!({"data": [{"x": [0, 10], "y": [0, 10], "mode": "lines", "line": {"width": 0}}], "layout": layout})
}

fn scene(layout: Value) -> Scene {
    testing::scene(figure(layout))
}

fn is_red(paint: &Option<Paint>) -> bool {
    matches!(paint, Some(Paint::Solid(color)) if *color == Color::rgb(255, 0, 0))
}

/// The boxes of what is filled with red, to a tenth of a pixel.
fn red_boxes(layout: Value) -> Vec<[f64; 4]> {
    let area = |item: &Item| match item {
        Item::Rect(it) if is_red(&it.fill) => Some(it.rect),
        Item::Path(it) if is_red(&it.fill) => Some(kurbo::Shape::bounding_box(&it.path)),
        _ => None,
    };
    testing::leaves(&scene(layout).items).into_iter().filter_map(area).map(tenths).collect()
}

fn tenths(Rect { x0, y0, x1, y1 }: Rect) -> [f64; 4] {
    [x0, y0, x1, y1].map(|side| (side * 10.0).round() / 10.0)
}

#[test]
fn a_shape_is_placed_by_axes_domains_the_paper_or_pixels() {
    let boxes = red_boxes(json!({"shapes": [
        {"fillcolor": "red", "x0": 1, "x1": 2, "y0": 5, "y1": 10},
        {"fillcolor": "red", "type": "circle", "xref": "paper", "yref": "y domain", "x0": 0, "x1": 0.5, "y0": 0, "y1": 0.25},
        {"fillcolor": "red", "xsizemode": "pixel", "ysizemode": "pixel", "xanchor": 5, "yanchor": 5,
         "x0": -10, "x1": 20, "y0": 0, "y1": 30},
        {"fillcolor": "red", "xref": ["x", "paper"], "x0": 5, "x1": 1, "y0": 0, "y1": 5},
    ]}));
    let wanted = [[140.0, 100.0, 180.0, 200.0], [100.0, 250.0, 300.0, 300.0], [290.0, 170.0, 320.0, 200.0]];
    assert_eq!(boxes[..3], wanted);
    assert_eq!(boxes[3], [300.0, 200.0, 500.0, 300.0]);
}

#[test]
fn on_a_log_axis_shapes_take_values_and_annotations_exponents() {
    let boxes = red_boxes(json!({
        "xaxis": {"type": "log", "range": [0, 4], "visible": false},
        "shapes": [{"fillcolor": "red", "x0": 10, "x1": 100, "y0": 0, "y1": 10}],
        "annotations": [{"x": 3, "y": 5, "showarrow": false, "bgcolor": "red", "width": 18, "height": 18, "borderwidth": 0}],
    }));
    assert_eq!(boxes, [[200.0, 100.0, 300.0, 300.0], [390.0, 190.0, 410.0, 210.0]]);
}

#[test]
fn a_shape_shifts_from_categories_of_two_levels() {
    let shape = json!({"fillcolor": "red", "x0": ["a", "2,5"], "x0shift": -0.5, "x1": ["b", "1"], "y0": 0, "y1": 10});
    let mut figure = figure(json!({"xaxis": {"range": [0, 4], "visible": false}, "shapes": [shape]}));
    figure["data"][0] = json!({"x": [["a", "a", "b"], ["1", "2,5", "1"]], "y": [1, 2, 3]});
    let scene = testing::scene(figure);
    let Some(Item::Rect(band)) = testing::leaves(&scene.items).pop() else { panic!("a rectangle") };
    assert_eq!(tenths(band.rect), [150.0, 100.0, 300.0, 300.0]);
}

#[test]
fn a_path_mirrors_its_handles_and_reads_dates() {
    let scene = scene(json!({
        "xaxis": {"type": "date", "range": ["2020-01-01", "2020-01-05"], "visible": false},
        "shapes": [{"fillcolor": "red", "path": "M2020-01-01,0 Q2020-01-01_12:00,5 2020-01-02,5 T2020-01-03,0 V10 Z"}],
    }));
    let Some(Item::Path(shape)) = testing::leaves(&scene.items).pop() else { panic!("a path") };
    let mirrored = PathEl::QuadTo(Point::new(250.0, 200.0), Point::new(300.0, 300.0));
    assert_eq!(shape.path.elements()[2..], [mirrored, PathEl::LineTo(Point::new(300.0, 100.0)), PathEl::ClosePath]);
}

#[test]
fn a_shape_widens_an_automatic_range_by_its_line() {
    let shape = json!({"fillcolor": "red", "x0": -10, "x1": 30, "y0": 0, "y1": 10, "line": {"width": 8}});
    assert_eq!(red_boxes(json!({"xaxis": {"visible": false}, "shapes": [shape]})), [[104.0, 100.0, 496.0, 300.0]]);
}

#[test]
fn an_annotation_widens_an_automatic_range_by_its_box() {
    let note =
        json!({"x": 20, "y": 5, "ax": 30, "ay": 0, "bgcolor": "red", "width": 38, "height": 18, "borderwidth": 0});
    assert_eq!(red_boxes(json!({"xaxis": {"visible": false}, "annotations": [note]})), [[460.0, 190.0, 500.0, 210.0]]);
}

#[test]
fn a_label_names_the_measurements_of_its_line() {
    let label = json!({"texttemplate": "%{length} long, %{slope:.2f}, %{dx*10} from %{x0}"});
    let scene = scene(json!({"shapes": [{"type": "line", "x0": 1, "x1": 4, "y0": 2, "y1": 6, "label": label}]}));
    assert_eq!(testing::labels(&scene)[0].block.lines[0].runs[0].text, "5 long, 1.33, 30 from 1");
}

#[test]
fn an_automatic_anchor_keeps_a_note_on_the_paper() {
    let note = |x, y| {
        json!({"x": x, "y": y, "xref": "paper", "yref": "paper", "showarrow": false, "bgcolor": "red",
               "width": 38, "height": 18, "borderwidth": 0})
    };
    let boxes = red_boxes(json!({"annotations": [note(0.0, 1.0), note(1.0, 0.0)]}));
    assert_eq!(boxes, [[100.0, 100.0, 140.0, 120.0], [460.0, 280.0, 500.0, 300.0]]);
}

#[test]
fn an_arrow_runs_from_its_box_to_its_standoff() {
    let scene = scene(json!({"annotations": [{
        "x": 5, "y": 5, "ax": -100, "ay": 0, "width": 38, "height": 18, "borderwidth": 0, "text": "",
        "arrowhead": 2, "arrowwidth": 10, "standoff": 7,
    }]}));
    let [.., Item::Path(shaft), Item::Path(head)] = testing::leaves(&scene.items)[..] else { panic!("an arrow") };
    assert_eq!(tenths(shaft.path.control_box()), [220.0, 200.0, 280.0, 200.0]);
    assert_eq!(tenths(head.path.control_box()), [243.0, 175.0, 293.0, 225.0]);
}

#[test]
fn what_is_left_out_is_named() {
    let warnings = testing::warnings(figure(json!({
        "annotations": [{"x": 11, "y": 5}],
        "shapes": [{"path": "M0,0 L1,x"}],
        "images": [{"source": "logo.png", "sizex": 1, "sizey": 1}],
    })));
    let keys: Vec<_> = warnings.iter().map(|warning| warning.split_once(':').unwrap().0).collect();
    assert_eq!(keys, ["layout.shapes[0].path", "layout.images[0].source", "layout.annotations[0]"]);
}

#[test]
fn a_template_adds_its_named_items_and_styles_the_others() {
    let template = json!({"layout": {
        "shapedefaults": {"fillcolor": "red"},
        "shapes": [{"name": "band", "fillcolor": "red", "x0": 0, "x1": 1, "y0": 0, "y1": 10}],
    }});
    let shapes = json!([{"x0": 5, "x1": 10, "y0": 0, "y1": 5}, {"templateitemname": "unknown", "fillcolor": "red"}]);
    let boxes = red_boxes(json!({"template": template, "shapes": shapes}));
    assert_eq!(boxes, [[300.0, 200.0, 500.0, 300.0], [100.0, 100.0, 140.0, 300.0]]);
}

fn svg_image(content: &str) -> Value {
    let source =
        format!("data:image/svg+xml,<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 20 10'>{content}</svg>");
    json!({"images": [{"source": source, "x": 1, "y": 1, "sizex": 0.25, "sizey": 1, "xanchor": "right"}]})
}

#[test]
fn an_svg_stays_vector_and_keeps_its_proportions() {
    let layout = svg_image("<g transform='translate(10)'><rect width='10' height='10' fill='red'/></g>");
    assert_eq!(red_boxes(layout), [[450.0, 175.0, 500.0, 225.0]]);
}

#[test]
fn an_svg_of_any_size_can_be_stroked() {
    let mut layout = svg_image("<rect width='10' height='10' stroke='red'/>");
    (layout["images"][0]["sizex"], layout["images"][0]["sizey"]) = (1e300.into(), 1e300.into());
    assert_eq!(testing::warnings(figure(layout)), [""; 0]);
}

#[test]
fn an_svg_with_a_filter_becomes_a_fine_bitmap() {
    let scene = scene(svg_image("<rect width='20' height='10' fill='red' filter='blur(1px)'/>"));
    let Some(Item::Image(picture)) = testing::leaves(&scene.items).pop() else { panic!("a picture") };
    assert_eq!((tenths(picture.rect), picture.bitmap.width), ([400.0, 175.0, 500.0, 225.0], 400));
}

#[test]
fn an_svg_does_not_load_the_file_that_it_names() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("inner.svg");
    let inner =
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 1 1'><rect width='1' height='1' fill='red'/></svg>";
    std::fs::write(&file, inner).unwrap();
    let layout = svg_image(&format!("<image href='{}' width='20' height='10'/>", file.display()));
    assert!(testing::warnings(figure(layout.clone()))[0].contains("only embedded"));
    assert_eq!(testing::leaves(&scene(layout).items).len(), testing::leaves(&scene(json!({})).items).len());
}

#[test]
fn a_png_fills_its_box_in_the_units_of_the_axes() {
    let mut file = Vec::new();
    png::Encoder::new(&mut file, 2, 1).write_header().unwrap().write_image_data(&[0, 255]).unwrap();
    let source = format!("data:image/png;base64,{}", base64::engine::general_purpose::STANDARD.encode(file));
    let image =
        json!({"source": source, "xref": "x", "yref": "y", "x": 0, "y": 10, "sizex": 1, "sizey": 5, "sizing": "fill"});
    let scene = scene(json!({"images": [image]}));
    let Some(Item::Image(picture)) = testing::leaves(&scene.items).pop() else { panic!("a picture") };
    assert_eq!(tenths(picture.rect), [100.0, 100.0, 300.0, 200.0]);
    assert_eq!(picture.bitmap.rgba, [0, 0, 0, 255, 255, 255, 255, 255]);
}
