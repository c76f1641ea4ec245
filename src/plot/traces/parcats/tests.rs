use std::rc::Rc;

use serde_json::{Value, json};

use super::resolve::{Flows, Parcats};
use crate::plot::subplots::SubplotKind;
use crate::{Format, testing};

fn figure(mut trace: Value) -> Value {
    trace["type"] = "parcats".into();
    json!({ "data": [trace] })
}

fn flows(trace: Value) -> Rc<Flows> {
    Rc::clone(&testing::resolved(figure(trace)).1.traces::<Parcats>()[0].marks.flows)
}

fn labels(dimension: Value) -> Vec<String> {
    flows(json!({ "dimensions": [dimension] })).columns[0].categories.iter().map(|it| it.label.clone()).collect()
}

#[test]
fn categories_keep_their_order_unless_they_are_sorted_or_listed() {
    assert_eq!(labels(json!({ "values": [3, 10, 2] })), ["3", "10", "2"]);
    assert_eq!(labels(json!({ "values": [3, 10, 2], "categoryorder": "category ascending" })), ["2", "3", "10"]);
    assert_eq!(labels(json!({ "values": ["b", 10, "a"], "categoryorder": "category descending" })), ["b", "a", "10"]);
    let listed = json!({ "values": [3, 10, 2], "categoryarray": [7, 2, 10], "ticktext": ["none", "two"] });
    assert_eq!(labels(listed), ["two", "10", "3"]);
}

#[test]
fn ribbons_are_stacked_by_colour_and_then_by_their_categories() {
    let bands = |bundles: bool| {
        let dimensions = json!([{ "values": ["a", "a", "a", "a"] }, { "values": ["p", "q", "r", "p"] }]);
        let line = json!({ "color": [10, 2, 10, 10] });
        let flows = flows(json!({ "dimensions": dimensions, "line": line, "bundlecolors": bundles }));
        assert_eq!(flows.ribbons.len(), 3);
        flows.columns[0].categories[0].bands.clone()
    };
    assert_eq!(bands(true), [(0, 0.25), (1, 0.75)]);
    assert_eq!(bands(false), [(1, 0.5), (0, 0.25), (1, 0.25)]);
}

#[test]
fn dimensions_move_only_if_each_place_is_named_once() {
    let trace = |[a, b]: [u32; 2]| {
        let dimension = |label: &str, place: u32| json!({ "label": label, "values": [1], "displayindex": place });
        json!({ "dimensions": [dimension("A", a), dimension("B", b)] })
    };
    assert_eq!([[1, 0], [1, 1]].map(|places| flows(trace(places)).columns[0].title.clone()), ["B", "A"]);
    assert!(testing::warnings(figure(trace([1, 1])))[0].contains("keep their own order"));
}

#[test]
fn its_alt_text_names_the_most_common_combination() {
    let returned = json!({ "label": "Returned", "values": [0, 1, 0], "categoryarray": [0], "ticktext": ["kept"] });
    let dimensions = json!([{ "label": "Shop", "values": ["web", "web", "web"] }, returned]);
    let view = testing::view(figure(json!({ "dimensions": dimensions, "counts": [4, 5, 3] })));
    let expected = "Columns: Shop and Returned. The most common combination is web, kept (7 of 12).";
    assert_eq!(view.alt_text(), format!("Parallel categories diagram. {expected}"));
    assert_eq!(view.to_csv(), "Shop,Returned,count\nweb,kept,4\nweb,1,5\nweb,kept,3\n");
}

#[test]
fn too_many_ribbons_are_refused() {
    let dimension = |base: u32| json!({ "values": (0..2001).map(|row| row % base).collect::<Vec<u32>>() });
    let view =
        testing::view(figure(json!({ "dimensions": (0..100).map(|at| dimension(50 + at % 2)).collect::<Vec<_>>() })));
    let error = testing::renderer().render(&view, Format::Svg).unwrap_err();
    assert!(error.to_string().contains("more than 2000 combinations"), "{error}");
}
