//! Scatter traces on a bare canvas of 100 × 60 px whose axes count pixels.

use serde_json::{Value, json};

use crate::base::geometry::Point;
use crate::graphics::output::{Encoder, Format};
use crate::graphics::scene::{Item, Scene, Shape};
use crate::testing::{labels, leaves, renderer, scene, view};

fn figure(data: Value) -> Value {
    json!({"data": data, "layout": {
        "width": 100, "height": 60, "margin": {"l": 0, "r": 0, "t": 0, "b": 0}, "showlegend": false,
        "xaxis": {"range": [0, 100], "visible": false}, "yaxis": {"range": [60, 0], "visible": false},
    }})
}

fn shapes(data: Value) -> Vec<Shape> {
    let scene = scene(figure(data));
    leaves(&scene.items)
        .into_iter()
        .filter_map(|item| if let Item::Path(it) = item { Some(it.clone()) } else { None })
        .collect()
}

fn corners(shape: &Shape) -> Vec<(f64, f64)> {
    shape.path.iter().filter_map(|element| element.end_point()).map(|corner| corner.round().into()).collect()
}

/// The same numbers from 0 to 1 every time, without a pattern.
fn noise(count: usize) -> impl Iterator<Item = f64> {
    let next = |state: &u64| Some(state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1));
    std::iter::successors(Some(7), next).skip(1).take(count).map(|state| (state >> 11) as f64 / (1u64 << 53) as f64)
}

/// The share of the channels of two pictures that differ by more than a quarter.
fn difference(a: &Scene, b: &Scene, scale: f64) -> f64 {
    let [a, b] = [a, b].map(|scene| Encoder::default().paint(scene, scale, |pixels| pixels.to_rgba()).unwrap());
    a.iter().zip(&b).filter(|(a, b)| a.abs_diff(**b) > 64).count() as f64 / a.len() as f64
}

#[test]
fn an_area_to_the_next_trace_lies_under_the_line_of_that_trace() {
    let drawn = shapes(json!([
        {"x": [0, 100], "y": [50, 40], "mode": "lines"},
        {"x": [0, 100], "y": [10, 20], "mode": "lines", "fill": "tonexty"},
    ]));
    assert_eq!(drawn.iter().map(|shape| shape.fill.is_some()).collect::<Vec<_>>(), [true, false, false]);
    assert_eq!(corners(&drawn[0]), [(0., 10.), (100., 20.), (100., 40.), (0., 50.)]);
}

#[test]
fn an_area_to_zero_runs_across_gaps() {
    let drawn = shapes(json!([{"x": [10, 20, 30, 40], "y": [5, 9, null, 7], "mode": "none", "fill": "tozeroy"}]));
    assert_eq!(corners(&drawn[0]), [(10., 5.), (20., 9.), (40., 7.), (40., 0.), (10., 0.)]);
}

#[test]
fn a_line_stops_short_of_an_arrow_which_points_along_it() {
    let marker = json!({"symbol": "arrow-up", "size": 10, "angleref": "previous", "standoff": 4});
    let drawn = shapes(json!([{"x": [10, 90], "y": [30, 30], "marker": marker}]));
    let paths: Vec<_> = drawn.iter().map(|shape| shape.path.to_svg()).collect();
    assert_eq!(paths, ["M10,30 L76,30", "M86,30 L76,25 L76,35 Z"]);
}

#[test]
fn maxdisplayed_spreads_the_markers_evenly() {
    let drawn = shapes(json!([{"y": vec![30; 50], "mode": "markers", "marker": {"maxdisplayed": 5}}]));
    let centers: Vec<_> = drawn.iter().map(|shape| shape.path.control_box().center().x.round()).collect();
    assert_eq!(centers, [0.0, 10.0, 20.0, 30.0, 40.0]);
}

#[test]
fn a_label_clears_its_marker() {
    let trace = json!({"x": [50], "y": [30], "mode": "markers+text", "text": "a", "textposition": "top right"});
    let scene = scene(figure(json!([trace])));
    // Plotly: translate(4.75,-7.75) for a marker of 6 px and a font of 12 px.
    assert_eq!(labels(&scene)[0].transform * Point::ZERO, Point::new(54.75, 22.25));
}

#[test]
fn without_cliponaxis_markers_outside_the_range_are_hidden_whole() {
    let markers = |clipped| shapes(json!([{"x": [100, 101], "y": [9, 9], "mode": "markers", "cliponaxis": clipped}]));
    assert_eq!((markers(true).len(), markers(false).len()), (2, 1));
}

#[test]
fn a_line_to_a_point_far_outside_keeps_its_direction() {
    let line = |x: f64, y: f64| scene(figure(json!([{"x": [10, x], "y": [10, y], "mode": "lines"}])));
    assert_eq!(difference(&line(210.0, 110.0), &line(2e300, 1e300), 1.0), 0.0);
}

#[test]
fn a_long_line_looks_as_it_does_with_every_point() {
    const COUNT: usize = 20_000;
    let along: Vec<f64> = (0..COUNT).map(|index| index as f64 * 110.0 / COUNT as f64 - 5.0).collect();
    let spiky: Vec<f64> = noise(COUNT).map(|share| 30.0 + 0.02 / (share - 0.5) + 4.0 * share).collect();
    let smooth: Vec<f64> = along.iter().map(|x| 30.0 + 25.0 * libm::sin(x / 4.0)).collect();
    let cases =
        [(&along, &spiky, "linear"), (&spiky, &along, "hv"), (&along, &spiky, "spline"), (&along, &smooth, "linear")];
    for (case, (x, y, shape)) in cases.into_iter().enumerate() {
        let line = |simplify| scene(figure(json!([{"x": x, "y": y, "line": {"shape": shape, "simplify": simplify}}])));
        let (thinned, whole) = (line(true), line(false));
        for scale in [1.0, 4.0] {
            let share = difference(&thinned, &whole, scale);
            assert!(share < 0.005, "case {case} at scale {scale}: {share}");
        }
    }
}

#[test]
fn a_tangle_keeps_only_the_pieces_that_show() {
    let (x, y): (Vec<f64>, Vec<f64>) = (
        noise(30_000).map(|share| 90.0 + 15.0 * share).collect(),
        noise(60_000).skip(30_000).map(|share| 20.0 + 15.0 * share).collect(),
    );
    let trace = |simplify| json!([{"x": x, "y": y, "line": {"simplify": simplify}}]);
    assert!(shapes(trace(true))[0].path.elements().len() < 25_000);
    assert!(difference(&scene(figure(trace(true))), &scene(figure(trace(false))), 2.0) < 0.001);
}

#[test]
fn a_million_points_make_a_small_svg() {
    let mut view = view(json!({"data": [{"y": [0]}]}));
    let crate::figure::Trace::Scatter(trace) = &mut view.figure.data[0] else { panic!("a scatter trace") };
    trace.at.y = Some(noise(1_000_000).collect::<Vec<_>>().into());
    assert!(renderer().render(&view, Format::Svg).unwrap().bytes.len() < 200_000);
}

#[test]
fn many_markers_are_copies_that_look_like_shapes() {
    let (x, y): (Vec<f64>, Vec<f64>) =
        noise(300).enumerate().map(|(at, share)| (at as f64 / 3.0, 60.0 * share)).unzip();
    let marker = json!({"color": y, "symbol": "diamond", "opacity": 0.6, "line": {"width": 1.5}});
    let stamped = scene(figure(json!([{"x": x, "y": y, "mode": "markers", "marker": marker}])));
    let Some(Item::Stamps(stamps)) = leaves(&stamped.items).pop() else { panic!("copies of one shape") };
    let shapes = Scene { items: stamps.items().collect(), ..stamped.clone() };
    assert_eq!([1.0, 2.5].map(|scale| difference(&stamped, &shapes, scale)), [0.0, 0.0]);
}

#[test]
fn webgl_traces_lie_on_top_and_have_their_own_template() {
    let line = |kind: &str| json!({"type": kind, "x": [0, 90], "y": [9, 9], "mode": "lines"});
    let mut figure = figure(json!([line("scattergl"), line("scatter"), line("scatter")]));
    let style = |color: &str| json!([{"line": {"color": color}}]);
    figure["layout"]["template"] = json!({"data": {"scatter": style("#111111"), "scattergl": style("#222222")}});
    let svg = crate::testing::svg(figure.clone());
    assert_eq!((svg.matches("#111111").count(), svg.matches("#222222").count()), (2, 1));
    assert!(svg.rfind("#111111") < svg.find("#222222"));
    assert_eq!(view(figure).figure.to_plotly_json().matches(r#""type":"scattergl""#).count(), 2);
}

#[test]
fn error_bars_along_categories_are_left_out_with_a_warning() {
    let figure = json!({"data": [{"x": ["a", "b"], "y": [1, 2], "error_x": {"value": 9, "color": "#123456"}}]});
    assert!(crate::testing::warnings(figure.clone())[0].starts_with("data[0].error_x: error bars need"));
    assert!(!crate::testing::svg(figure).contains("#123456"));
}
