//! The expected pixels are those of plotly.js 4.4.

use serde_json::{Value, json};

use super::draw::Triangle;
use crate::base::geometry::{Point, Rect};
use crate::figure::FigureView;
use crate::graphics::scene::{Label, Scene};
use crate::testing;

fn figure(mut trace: Value, ternary: Value) -> Value {
    trace["type"] = "scatterternary".into();
    json!({ "data": [trace], "layout": { "ternary": ternary } })
}

fn text(label: &Label) -> String {
    label.runs().map(|(_, run)| &*run.text).collect()
}

fn texts(scene: &Scene) -> Vec<String> {
    testing::labels(scene).into_iter().map(text).collect()
}

#[test]
fn minimums_zoom_in_on_a_part_of_the_triangle() {
    let ternary = json!({ "sum": 100, "aaxis": { "min": 10 }, "baxis": { "min": 10 }, "caxis": { "min": 5 } });
    let (_, subplots) = testing::resolved(figure(json!({ "a": [1], "b": [1] }), ternary));
    let ternary = &subplots.ternary.subplots[0];
    let triangle = Triangle::new(ternary, Rect::new(80.0, 100.0, 320.0, 520.0));
    for ((a, c), corner) in [((0.85, 0.05), (200.0, 206.077)), ((0.1, 0.8), (320.0, 413.923))] {
        assert!(triangle.point(a, c).distance(corner.into()) < 0.01 && ternary.holds(a, c));
    }
    assert!(!ternary.holds(0.5, 0.45));
}

#[test]
fn labels_follow_the_leaning_marks_and_titles_stand_at_the_corners() {
    let scene = testing::scene(figure(json!({ "a": [1], "b": [1], "c": [1] }), json!({})));
    assert_eq!(texts(&scene)[..12].join(" "), "0 0.2 0.4 0.6 0.8 1 1 0.8 0.6 0.4 0.2 0");
    let labels = testing::labels(&scene);
    let anchors = [(5, (342.53, 102.49)), (11, (537.25, 440.23)), (18, (350.0, 81.98)), (19, (145.25, 451.62))];
    for (index, anchor) in anchors {
        let found = labels[index].transform * Point::ZERO;
        assert!(found.distance(anchor.into()) < 0.05, "{} at {found:?}", text(labels[index]));
    }
}

#[test]
fn a_missing_component_is_the_rest_of_the_sum_and_labels_read_as_the_axes_do() {
    let trace = json!({ "a": [1], "c": [0.5], "sum": 2, "mode": "text", "texttemplate": "%{a} %{b} %{c:.2f}" });
    let scene = testing::scene(figure(trace, json!({ "sum": 100, "aaxis": { "ticksuffix": "%" } })));
    assert_eq!(texts(&scene)[0], "50% 25 0.50");
}

#[test]
fn points_that_have_no_place_are_warned_of() {
    let warned = |trace, ternary| testing::warnings(figure(trace, ternary)).join("\n");
    let said = warned(json!({ "a": [0, 1, 1], "b": [0, -1, 1], "c": [0, 3, 1] }), json!({}));
    assert!(said.contains("add up to zero are left out (1 of 3)") && said.contains("data[0].b: "), "{said}");
    assert!(warned(json!({ "a": [30], "b": [20] }), json!({})).contains("the others exceed 1 "));
    assert!(warned(json!({ "a": [1] }), json!({})).contains("needs two of"));
    let mins = json!({ "aaxis": { "min": 0.5 }, "caxis": { "min": 0.5 } });
    assert!(warned(json!({ "a": [1], "b": [0] }), mins).contains("the whole triangle is drawn"));
}

#[test]
fn fit_spaces_crowded_labels_evenly() {
    let ternary = json!({ "baxis": { "dtick": 0.05, "tickformat": ".0%" } });
    let view = FigureView { fit: true, ..testing::view(figure(json!({ "a": [0.2], "b": [0.3] }), ternary)) };
    let texts = texts(&testing::renderer().draw(&view).unwrap().scene);
    let shares: Vec<i32> = texts.iter().filter_map(|text| text.strip_suffix('%')?.parse().ok()).collect();
    assert!((4..=11).contains(&shares.len()), "{shares:?}");
    assert!(shares.windows(2).all(|pair| pair[0] - pair[1] == shares[0] - shares[1]), "{shares:?}");
}

#[test]
fn alt_text_and_csv_name_the_components() {
    let trace = json!({ "a": [10, 60], "b": [30, 30], "c": [60, 10] });
    let view = testing::view(figure(trace, json!({ "aaxis": { "title": { "text": "Clay" } } })));
    assert_eq!(view.alt_text(), "Ternary plot. Clay: lowest 10, highest 60. b is 30. c: lowest 10, highest 60.");
    assert_eq!(view.to_csv(), "Clay,b,c\n10,30,60\n60,30,10\n");
}
