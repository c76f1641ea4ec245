//! Printed shares, which rounding must turn neither into the whole nor into nothing.

use super::*;

fn pie() -> Value {
    bar(json!({"strategy": "pie"}))
}

#[test]
fn a_slice_gets_the_decimals_that_it_needs() {
    let templates = |rows| drawn(pie(), rows).data[0]["texttemplate"].clone();
    assert_eq!(templates(json!([["a", 99_970], ["b", 30]])), "%{percent:.2%}");
    assert_eq!(
        templates(json!([["a", 50], ["b", 50], ["c", 0.004]])),
        json!(["%{percent:.1%}", "%{percent:.1%}", "%{percent:.3%}"])
    );
    assert_eq!(templates(json!([["a", 1e9], ["b", 1]])), json!(["&gt;99.9999%", "&lt;0.0001%"]));
    assert_eq!(templates(json!([["a", 5], ["b", 0]])), "%{percent:.1%}");
}

#[test]
fn so_do_stacks_and_funnels() {
    let stack = grouped_bar(json!({"stacked": true, "relative": true, "display_values": true}));
    let rows = json!([["a", "x", 997], ["a", "y", 3], ["b", "x", 1], ["b", "y", 3], ["c", "x", 2]]);
    assert_eq!(drawn(stack, rows).each("/text"), json!([["99.7%", "25%", "100%"], ["0.3%", "75%", ""]]));
    let funnel = drawn(bar(json!({"funnel": true})), json!([["a", 10_000], ["b", 9_999], ["c", 2]]));
    assert_eq!(funnel.data[0]["text"], json!(["10,000 (100%)", "9,999 (99.99%)", "2 (0.02%)"]));
}

#[test]
fn so_does_alt_text() {
    let alt = view(&pie(), &json!([["a", 99_970], ["b", 30]])).unwrap().alt_text();
    assert!(alt.contains("99.97% (a)") && alt.contains("0.03% (b)"), "{alt}");
}

#[test]
fn values_that_are_all_negative_are_shown_by_their_sizes() {
    let sunburst = json!({"strategy": "sunburst", "path_variables": "region", "aggregation": "sum:revenue"});
    for (spec, sizes) in [(pie(), json!([30, 10])), (sunburst, json!([10, 30]))] {
        assert!(view(&spec, &json!([["a", -30], ["b", 10]])).is_err());
        let drawn = drawn(spec, json!([["a", -30], ["b", -10]]));
        assert_same(&drawn.data[0]["values"], &sizes);
        drawn.warns("all values are negative");
    }
}
