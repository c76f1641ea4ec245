use kurbo::Shape as _;
use serde_json::{Value, json};

use crate::graphics::scene::Item;
use crate::testing;

/// The area of each band, in a plot of 400 by 400 pixels.
fn areas(data: Value, hidden: Value) -> Vec<f64> {
    let layout = json!({"width": 560, "height": 580, "showlegend": false, "hiddenlabels": hidden});
    let scene = testing::scene(json!({"data": data, "layout": layout}));
    let area = |item: &Item| if let Item::Path(shape) = item { Some(shape.path.area().abs().round()) } else { None };
    testing::leaves(&scene.items).into_iter().filter_map(area).collect()
}

#[test]
fn bands_keep_their_order_and_share_the_area_by_value() {
    for (base, whole) in [(0.0, 80_000.0), (0.5, 120_000.0), (1.0, 160_000.0)] {
        let data = json!([{"type": "funnelarea", "labels": ["a", "b", "c"], "values": [2, 6, 9], "baseratio": base}]);
        assert_eq!(areas(data, json!(["c"])), [whole * 0.25, whole * 0.75]);
    }
}

#[test]
fn a_scale_group_gives_equal_values_equal_areas() {
    let funnel = |value: f64, x: [f64; 2]| json!({"type": "funnelarea", "values": [value], "scalegroup": "g", "baseratio": 1, "domain": {"x": x}});
    assert_eq!(areas(json!([funnel(8.0, [0.0, 0.5]), funnel(2.0, [0.5, 1.0])]), json!([])), [40_000.0, 10_000.0]);
}

#[test]
fn a_value_below_zero_is_warned_of() {
    assert_eq!(
        testing::warnings(json!({"data": [{"type": "funnelarea", "labels": ["a", "b"], "values": [2, -1]}]})),
        ["data[0].values: a funnel area can't show a value below zero; left out: b"]
    );
}

#[test]
fn bands_are_sorted_when_rows_had_to_be_added_up() {
    let data = json!([{"type": "funnelarea", "labels": ["a", "b", "a"], "values": [1, 6, 1], "baseratio": 1}]);
    assert_eq!(areas(data, json!([])), [120_000.0, 40_000.0]);
}
