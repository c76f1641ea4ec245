use serde_json::{Value, json};

use crate::figure::{AxisId, PlotlyVersion};
use crate::plot::axis::resolve::AxisKind;
use crate::{Format, testing};

/// A matrix of three dimensions, with `more` attributes.
fn matrix(more: Value) -> Value {
    let dimensions = json!([
        { "label": "A", "values": [1, 2] },
        { "label": "B", "values": ["north", "south"] },
        { "label": "C", "values": [10, 1000], "axis": { "type": "log", "matches": false } },
    ]);
    let mut trace = json!({ "type": "splom", "dimensions": dimensions });
    trace.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    json!({ "data": [trace] })
}

fn subplots(more: Value) -> Vec<String> {
    let plot = testing::plot(matrix(more));
    plot.axes.panels.iter().map(|panel| format!("{}{}", panel.pairs[0].x, panel.pairs[0].y)).collect()
}

#[test]
fn a_half_without_its_diagonal_has_one_row_and_one_column_fewer() {
    let no_diagonal = json!({ "visible": false });
    assert_eq!(subplots(json!({})).len(), 9);
    assert_eq!(subplots(json!({ "showupperhalf": false, "diagonal": no_diagonal })), ["xy2", "xy3", "x2y3"]);
    assert_eq!(subplots(json!({ "showlowerhalf": false, "diagonal": no_diagonal })), ["x2y", "x3y", "x3y2"]);
}

#[test]
fn a_dimension_gives_its_axes_their_title_their_type_and_their_place() {
    let mut figure = matrix(json!({}));
    figure["layout"] = json!({ "yaxis2": { "title": { "text": "Own" } } });
    let axes = testing::plot(figure).axes;
    let title = |id: AxisId| axes[id].style.title.as_ref().unwrap().text.as_str();
    assert_eq!([title(AxisId::x(2)), title(AxisId::y(2))], ["B", "Own"]);
    assert_eq!([1, 2, 3].map(|at| axes[AxisId::y(at)].kind), [AxisKind::Linear, AxisKind::Category, AxisKind::Log]);
    // Three rows with gaps of a tenth, from the top.
    assert!((axes[AxisId::y(1)].place.domain[0] - 2.0 / 2.9).abs() < 1e-9);
}

#[test]
fn the_two_axes_of_a_dimension_match_since_version_4() {
    let matches = |version| {
        let mut view = testing::view(matrix(json!({})));
        view.figure.version = version;
        let axes = crate::plot::resolve::resolve(&view.figure, &view.locale, &Default::default()).unwrap().0.axes;
        [1, 3].map(|at| axes[AxisId::x(at)].leader == axes[AxisId::y(at)].leader)
    };
    assert_eq!([PlotlyVersion::V4, PlotlyVersion::V3].map(matches), [[true, false], [false, false]]);
}

#[test]
fn a_bubble_has_the_root_of_its_size_as_its_diameter() {
    let marks = testing::marks::<super::Splom>(matrix(json!({ "marker": { "size": [100, 400], "sizemode": "area" } })));
    assert_eq!([0, 1].map(|row| marks[0].markers.radius(row)), [5.0, 10.0]);
}

#[test]
fn ragged_dimensions_warn_and_too_many_are_refused() {
    let ragged = json!({ "dimensions": [{ "values": [1, 2, 3] }, { "values": [1, 2] }] });
    assert!(testing::warnings(matrix(ragged))[0].contains("only the first 2 are drawn"));
    let many = matrix(json!({ "dimensions": vec![json!({ "values": [1] }); 32] }));
    let error = testing::renderer().render(&testing::view(many), Format::Svg).unwrap_err();
    assert!(error.to_string().contains("may have 31 dimensions"), "{error}");
}
