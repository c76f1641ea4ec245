use serde_json::{Value, json};

use super::resolve::Contour;
use crate::base::color::Color;
use crate::base::geometry::Point;
use crate::figure::FigureView;
use crate::{Format, testing};

/// Values from 0 at the left to 10 at the right, on a plot from (80, 100) to (620, 420) if it has no colour bar.
fn slope(more: Value) -> Value {
    let mut trace = json!({"type": "contour", "z": [[0, 10], [0, 10]]});
    trace.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    json!({"data": [trace], "layout": {"width": 700, "height": 500}})
}

fn levels(figure: Value) -> Vec<f64> {
    testing::marks::<Contour>(figure)[0].set.levels.iter().map(|level| level.value).collect()
}

fn colors_at<const N: usize>(figure: Value, points: [(u32, u32); N]) -> [[u8; 3]; N] {
    let png = testing::renderer().render(&testing::view(figure), Format::Png).unwrap().bytes;
    let picture = tiny_skia::Pixmap::decode_png(&png).unwrap();
    let scale = picture.width() / 700;
    points.map(|(x, y)| picture.pixel(x * scale, y * scale).map(|it| [it.red(), it.green(), it.blue()]).unwrap())
}

fn bar_ticks(figure: Value) -> Vec<String> {
    let scene = testing::scene(figure);
    testing::labels(&scene).iter().filter(|label| label.bounds().x0 > 630.0).map(|label| label.words()).collect()
}

#[test]
fn levels_follow_the_values_or_the_given_ends() {
    assert_eq!(levels(slope(json!({"ncontours": 6}))), [2.0, 4.0, 6.0, 8.0]);
    assert_eq!(levels(slope(json!({"ncontours": 6, "zmin": -10, "zmax": 10}))), [-5.0, 0.0, 5.0]);
    assert_eq!(levels(slope(json!({"contours": {"start": 1, "end": 8, "size": 3}}))), [1.0, 4.0, 7.0]);
    assert_eq!(levels(slope(json!({"ncontours": 3, "contours": {"start": 1, "size": 3}}))), [5.0]);
}

#[test]
fn fills_use_the_whole_scale_however_few_levels_there_are() {
    let more = json!({
        "contours": {"start": 4, "end": 6, "size": 2}, "showscale": false,
        "colorscale": [[0, "rgb(0,0,0)"], [1, "rgb(200,0,100)"]],
    });
    assert_eq!(colors_at(slope(more), [(100, 250), (350, 250), (600, 250)]), [[0, 0, 0], [100, 0, 50], [200, 0, 100]]);
}

#[test]
fn a_constraint_shades_what_breaks_it() {
    let shaded = |operation: &str, value: Value| {
        let contours = json!({"type": "constraint", "operation": operation, "value": value});
        let figure = slope(json!({"contours": contours, "fillcolor": "red"}));
        colors_at(figure, [(110, 250), (360, 250), (590, 250)]).map(|color| color == [255, 0, 0])
    };
    assert_eq!(shaded("<", json!(7)), [false, false, true]);
    assert_eq!(shaded(">=", json!(7)), [true, true, false]);
    assert_eq!(shaded("[]", json!([7, 3])), [true, false, true]);
    assert_eq!(shaded(")(", json!([3, 7])), [false, true, false]);
    assert_eq!(shaded("=", json!(7)), [false; 3]);
}

#[test]
fn a_gap_is_cut_out_unless_gaps_are_connected() {
    let is_blank = |connects: bool| {
        let figure =
            slope(json!({"z": [[1, 2, 3], [2, null, 4], [3, 4, 5]], "connectgaps": connects, "showscale": false}));
        colors_at(figure, [(370, 250), (90, 110)]).map(|color| color == [255; 3])
    };
    assert_eq!([is_blank(false), is_blank(true)], [[true, false], [false, false]]);
}

#[test]
fn positions_are_points_and_the_last_step_repeats() {
    let figure = slope(json!({"z": [[0, 1, 2, 3], [1, 2, 3, 4]], "x": [0, 1, 3], "y": [5, 7, 99]}));
    assert_eq!(testing::marks::<Contour>(figure)[0].points, [vec![0.0, 1.0, 3.0, 5.0], vec![5.0, 7.0]]);
}

#[test]
fn on_a_log_axis_a_line_crosses_in_proportion_to_the_exponents() {
    let mut figure =
        slope(json!({"x": [1, 100], "showscale": false, "contours": {"start": 5, "end": 5, "showlabels": true}}));
    figure["layout"]["xaxis"] = json!({"type": "log", "visible": false});
    figure["layout"]["yaxis"] = json!({"visible": false});
    let scene = testing::scene(figure);
    let [label] = testing::labels(&scene)[..] else { panic!("one label") };
    assert_eq!(label.words(), "5");
    assert!((label.bounds().center() - Point::new(350.0, 260.0)).hypot2() < 1.0, "{:?}", label.bounds());
}

#[test]
fn the_colour_bar_has_its_ticks_at_levels() {
    assert_eq!(bar_ticks(slope(json!({"contours": {"start": 1, "end": 8, "size": 3}}))), ["1", "4", "7"]);
    let crowded = json!({"contours": {"start": 0.3, "end": 9.3, "size": 0.5}});
    assert_eq!(bar_ticks(slope(crowded)), ["0.3", "2.8", "5.3", "7.8"]);
}

#[test]
fn labels_are_written_by_their_format_or_else_as_the_colour_bar_writes() {
    let has_label = |format: &str, wanted: &str| {
        let contours = json!({"start": 5, "end": 5, "showlabels": true, "labelformat": format});
        let scene = testing::scene(slope(json!({"contours": contours, "colorbar": {"ticksuffix": " m"}})));
        testing::labels(&scene).iter().any(|label| label.bounds().x0 < 500.0 && label.words() == wanted)
    };
    assert!(has_label("", "5 m") && has_label(".2f", "5.00"));
}

#[test]
fn fit_makes_labels_legible_on_a_dark_fill_and_drops_only_those_that_collide() {
    let contours = json!({"start": 3, "end": 7, "size": 4, "showlabels": true, "labelformat": ".3f"});
    let mut figure = slope(json!({"contours": contours, "showscale": false, "colorscale": [[0, "navy"], [1, "navy"]]}));
    let first = figure["data"][0].clone();
    let mut second = first.clone();
    second["contours"]["end"] = 3.into();
    figure["data"] = json!([second, first]);
    let view = FigureView { fit: true, ..testing::view(figure) };
    let renderer = testing::renderer();
    let drawing = renderer.draw(&view).unwrap();
    let mut labels = testing::labels(&drawing.scene);
    labels.retain(|label| label.words().ends_with(".000"));
    assert_eq!(labels.iter().map(|label| label.words()).collect::<Vec<_>>(), ["3.000", "7.000"]);
    assert!(labels.iter().flat_map(|label| label.runs()).all(|(_, run)| run.style.color == Color::WHITE));
}

#[test]
fn levels_share_no_colour_axis_with_a_heat_map() {
    let mut figure = slope(json!({"coloraxis": "coloraxis"}));
    let heatmap = json!({"type": "heatmap", "z": [[1, 2]], "coloraxis": "coloraxis"});
    figure["data"].as_array_mut().unwrap().push(heatmap);
    assert_eq!(testing::plot(figure.clone()).colorbars.len(), 2);
    figure["data"][0]["contours"] = json!({"coloring": "heatmap"});
    assert_eq!(testing::plot(figure).colorbars.len(), 1);
}

#[test]
fn what_cannot_be_drawn_is_told() {
    for (more, wanted) in [
        (json!({"z": [[1, 2, 3]]}), "at least two rows"),
        (json!({"z": [[1, 2, 3], [1, 2]]}), "from 2 to 3 values"),
        (json!({"x": [1, null]}), "no place on the axis"),
        (json!({"z": [[1, 2, 3], [2, 3, 4]], "x": [1, 3, 2]}), "out of order"),
        (json!({"contours": {"start": 0, "end": 10, "size": 1e-9}}), "lowest 1000 levels"),
        (json!({"contours": {"type": "constraint", "operation": "[]", "value": 2}}), "from 2 to 3"),
    ] {
        let warnings = testing::warnings(slope(more));
        assert!(warnings.iter().any(|warning| warning.contains(wanted)), "{wanted}: {warnings:?}");
    }
}

#[test]
fn too_many_crossings_are_refused() {
    let z: Vec<Vec<_>> = (0..80).map(|row| (0..80).map(|column| (row + column) % 2).collect()).collect();
    let figure = slope(json!({"z": z, "contours": {"start": 0, "end": 0.999, "size": 0.001}}));
    let error = testing::renderer().render(&testing::view(figure), Format::Svg).unwrap_err();
    assert!(error.to_string().contains("over 4000000 points"), "{error}");
}

#[test]
fn a_histograms_contours_close_round_its_samples() {
    let bins = json!({"start": 0, "end": 3, "size": 1});
    let trace = json!({"type": "histogram2dcontour", "x": [1.5, 1.5, 1.5, 1.5], "y": [1.1, 1.2, 1.3, 1.4], "xbins": bins, "ybins": bins, "ncontours": 5});
    let contour = testing::marks::<Contour>(json!({ "data": [trace] })).remove(0);
    assert_eq!(contour.points[0], [0.5, 1.5, 2.5]);
    let lines: Vec<_> = contour.set.levels.iter().map(|level| (level.value, level.lines[0].is_closed)).collect();
    assert_eq!(lines, [(1.0, true), (2.0, true), (3.0, true)]);
}

#[test]
fn fit_leaves_no_text_in_a_gap() {
    let z = json!([[1, 1, 1, 1], [1, 77, null, 1], [1, 1, 1, 1]]);
    let figure = slope(json!({"z": z, "contours": {"coloring": "heatmap"}, "texttemplate": "z%{z:.0f}"}));
    let (view, renderer) = (FigureView { fit: true, ..testing::view(figure) }, testing::renderer());
    let drawing = renderer.draw(&view).unwrap();
    let texts = testing::labels(&drawing.scene).into_iter().map(|label| label.words());
    assert_eq!(texts.filter(|text| text.starts_with('z')).collect::<Vec<_>>(), ["z77"]);
}
