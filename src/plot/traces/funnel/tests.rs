use serde_json::{Value, json};

use super::resolve::Funnel;
use crate::figure::AxisId;
use crate::testing;

fn funnel(values: Value) -> Value {
    json!({"type": "funnel", "y": ["a", "b", "c"], "x": values})
}

#[test]
fn a_stack_is_centred_as_a_whole_and_other_bars_each_by_itself() {
    let first_bars = |mode: &str| -> Vec<[f64; 2]> {
        let figure = json!({"data": [funnel(json!([6])), funnel(json!([2]))], "layout": {"funnelmode": mode}});
        let ends = |marks: &Funnel| [marks.bars.series.bars[0].base, marks.bars.series.bars[0].tip()];
        testing::marks(figure).iter().map(ends).collect()
    };
    assert_eq!(first_bars("stack"), [[-4.0, 2.0], [2.0, 4.0]]);
    assert_eq!(first_bars("group"), [[-3.0, 3.0], [-1.0, 1.0]]);
}

#[test]
fn several_shares_in_a_label_are_named() {
    let last = |info: &str| {
        let mut trace = funnel(json!([10, 8, 2]));
        trace["textinfo"] = info.into();
        let marks: Funnel = testing::marks(json!({ "data": [trace] })).remove(0);
        marks.bars.labels.unwrap().each.remove(2).unwrap().text
    };
    assert_eq!(last("value+percent previous"), "2<br>25%");
    assert_eq!(last("percent total+percent initial"), "20% of initial<br>10% of total");
}

#[test]
fn axes_with_nothing_but_funnels_read_from_the_top_and_have_no_scale() {
    let axes = |data: Value| {
        let axes = testing::plot(json!({ "data": data })).axes;
        (axes[AxisId::x(1)].style.visible, axes[AxisId::y(1)].is_reversed())
    };
    assert_eq!(axes(json!([funnel(json!([3, 2, 1]))])), (false, true));
    assert_eq!(axes(json!([funnel(json!([3, 2, 1])), {"x": [1], "y": ["a"]}])), (true, false));
}

#[test]
fn a_value_below_zero_is_warned_of() {
    assert_eq!(
        testing::warnings(json!({ "data": [funnel(json!([3, -2, 1]))] })),
        ["data[0].x: a funnel can't show a value below zero; such are left out (1 of 3)"]
    );
}

#[test]
fn its_alt_text_tells_what_is_left_and_where_most_is_lost() {
    assert_eq!(
        testing::view(json!({ "data": [funnel(json!([200, 150, 25]))] })).alt_text(),
        "Funnel chart. It starts at 200 (a) and ends at 25 (c). The last stage is 12.5% of the first. \
         The largest decrease is 125 (c)."
    );
}
