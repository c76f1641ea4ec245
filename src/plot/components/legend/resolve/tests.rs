//! Which legends appear, and what they list.

use serde_json::{Value, json};

use super::{Entry, Symbol};
use crate::testing;

fn entries(data: Value, layout: Value) -> Vec<Vec<Entry>> {
    let legends = testing::plot(json!({"data": data, "layout": layout})).legends;
    legends.into_iter().flat_map(|legend| legend.groups).collect()
}

fn names(data: Value, layout: Value) -> Vec<String> {
    let group = |group: Vec<Entry>| group.into_iter().map(|entry| entry.text).collect::<Vec<_>>().join(" ");
    entries(data, layout).into_iter().map(group).collect()
}

fn bar(name: &str, mut more: Value) -> Value {
    (more["type"], more["name"], more["y"]) = (json!("bar"), json!(name), json!([1]));
    more
}

#[test]
fn one_series_has_no_legend_unless_it_asks() {
    assert!(names(json!([bar("a", json!({}))]), json!({})).is_empty());
    assert_eq!(names(json!([bar("a", json!({"showlegend": true}))]), json!({})), ["a"]);
    assert_eq!(names(json!([bar("a", json!({})), bar("b", json!({"showlegend": false}))]), json!({})), ["a"]);
}

#[test]
fn a_stack_is_listed_from_its_top() {
    assert_eq!(names(json!([bar("a", json!({})), bar("b", json!({}))]), json!({"barmode": "stack"})), ["b a"]);
}

#[test]
fn a_group_is_ranked_by_its_first_member() {
    let member = |name, group, rank| bar(name, json!({"legendgroup": group, "legendrank": rank}));
    let data = json!([member("a", "x", 3), member("b", "y", 4), member("c", "y", 1), member("d", "x", 2)]);
    assert_eq!(names(data, json!({})), ["c b", "d a"]);
}

#[test]
fn swatches_are_limited_or_all_of_one_size() {
    let sizes = |sizing: &str| {
        let data = json!([{"y": [1], "line": {"width": 14}, "marker": {"size": 40}, "showlegend": true}]);
        let swatch = entries(data, json!({"legend": {"itemsizing": sizing}})).remove(0).remove(0).swatch.unwrap();
        let Some(Symbol::Marker(marker)) = swatch.symbol else { panic!("a marker") };
        (swatch.line.unwrap().width, 2.0 * marker.radius)
    };
    assert_eq!([sizes("trace"), sizes("constant")], [(10.0, 16.0), (5.0, 12.0)]);
}
