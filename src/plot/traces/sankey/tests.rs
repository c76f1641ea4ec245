//! The expected pixels are those of plotly.js 4.4.

use serde_json::{Value, json};

use crate::base::geometry::Size;
use crate::plot::subplots::SubplotKind;
use crate::{FigureView, testing};

fn figure(source: Value, target: Value, value: Value) -> Value {
    let node = json!({ "label": ["A", "B", "C", "D", "E", "F", "G"] });
    json!({ "data": [{ "type": "sankey", "node": node, "link": { "source": source, "target": target, "value": value } }] })
}

/// The top of each node on Plotly's default paper, and for each link where it lies on its two nodes.
fn placed(figure: Value) -> (Vec<f64>, Vec<[f64; 2]>) {
    let subplots = testing::resolved(figure).1;
    let sankey = &subplots.traces::<super::Sankey>()[0].marks;
    let at =
        sankey.graph.placement(super::placement::Settings { size: Size::new(540.0, 320.0), ..sankey.settings.clone() });
    (at.tops.iter().map(|top| (top * 10.0).round() / 10.0).collect(), at.offsets(&sankey.graph.network))
}

#[test]
fn nodes_settle_where_plotly_puts_them() {
    let flows = figure(
        json!([2, 4, 2, 4, 3, 2, 1, 4, 4]),
        json!([3, 6, 4, 6, 6, 4, 6, 5, 6]),
        json!([47, 41, 10, 69, 67, 28, 29, 86, 89]),
    );
    assert_eq!(placed(flows.clone()).0, [249.5, 11.1, 0.0, 72.8, 252.3, 0.0]);
    testing::assert_text_at(&flows, &[("B", 103.3, 352.1), ("E", 363.3, 276.2)]);
}

#[test]
fn nodes_with_a_loop_keep_to_its_side() {
    let flows = figure(
        json!([1, 3, 1, 3, 3, 0, 0, 1, 1, 1, 2, 3, 3]),
        json!([3, 4, 2, 4, 4, 1, 4, 2, 3, 2, 3, 4, 1]),
        json!([3, 31, 20, 92, 27, 87, 61, 74, 35, 83, 21, 65, 95]),
    );
    assert_eq!(placed(flows).0, [26.0, 178.9, 177.0, 140.2, 0.0]);
}

#[test]
fn a_loop_below_the_diagram_meets_its_nodes_at_their_bottoms() {
    let (_, offsets) = placed(figure(json!([0, 1]), json!([1, 0]), json!([10, 2])));
    // The middle of the last fifth, against the middle of the whole.
    assert!((offsets[1][0] / offsets[0][0] - 0.9 / 0.5).abs() < 1e-9, "{offsets:?}");
}

#[test]
fn a_link_to_no_node_is_warned_of() {
    let warnings = |target| testing::warnings(figure(json!([0, 1]), target, json!([1, 2]))).join("\n");
    assert!(warnings(json!([1, 9])).contains("`node.label` has no node 9"));
    assert!(warnings(json!([1, -1])).contains("is no node, so such links are left out (1 of 2)"));
    assert!(warnings(json!(["B", "C"])).contains("nothing is drawn"));
}

#[test]
fn too_many_nodes_are_refused() {
    let nodes = |from: usize| (from..from + 2000).collect();
    let view = testing::view(figure(nodes(0), nodes(1), nodes(1)));
    assert!(testing::renderer().draw(&view).is_err_and(|error| error.message().contains("2001 nodes")));
}

#[test]
fn fit_keeps_the_labels_of_the_last_two_layers_apart() {
    let mut flows = figure(json!([0, 1, 2, 3]), json!([1, 2, 3, 4]), json!([1, 1, 1, 1]));
    flows["data"][0]["node"]["label"] = json!(["a", "b", "c", "Operating expenses", "Research and development"]);
    let (renderer, view) = (testing::renderer(), FigureView { fit: true, ..testing::view(flows) });
    let drawing = renderer.draw(&view).unwrap();
    assert_eq!((testing::labels(&drawing.scene).len(), drawing.warnings().len()), (5, 0));
}
