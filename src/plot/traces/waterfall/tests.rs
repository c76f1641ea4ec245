use serde_json::{Value, json};

use super::resolve::Waterfall;
use crate::testing;

fn figure(more: Value) -> Value {
    let mut trace = json!({"type": "waterfall", "x": ["a", "b", "c", "d", "e"], "y": [10, -4, null, 3, 7],
        "measure": ["relative", "relative", "total", "relative", "absolute"]});
    trace.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    json!({ "data": [trace] })
}

fn marks(more: Value) -> Waterfall {
    testing::marks(figure(more)).remove(0)
}

#[test]
fn changes_start_where_the_last_bar_ended_and_totals_at_the_base() {
    let ends: Vec<_> = marks(json!({"base": 100})).bars.series.bars.iter().map(|bar| [bar.base, bar.tip()]).collect();
    assert_eq!(ends, [[100.0, 110.0], [110.0, 106.0], [100.0, 106.0], [106.0, 109.0], [100.0, 107.0]]);
}

#[test]
fn labels_tell_the_levels_and_the_change() {
    let second = |more| marks(more).bars.labels.unwrap().each.remove(1).unwrap().text;
    assert_eq!(second(json!({"textinfo": "final+delta+label+initial"})), "b<br>10<br>−4<br>6");
    assert_eq!(second(json!({"texttemplate": "%{initial} to %{final:.1f}"})), "10 to 6.0");
}

#[test]
fn an_unknown_measure_and_a_marker_are_warned_of() {
    assert_eq!(
        testing::warnings(figure(json!({"measure": ["relative", "Total"], "marker": {"color": "red"}}))),
        [
            "data[0].marker: a waterfall has no such attribute, so it is ignored",
            "data[0].measure: `Total` is not `relative`, `total` or `absolute`; it counts as `relative`",
        ]
    );
}

#[test]
fn its_alt_text_and_its_csv_follow_the_running_total() {
    let view = testing::view(figure(json!({"y": [0.1, 0.2, null, -4, 7]})));
    assert_eq!(
        view.alt_text(),
        "Waterfall chart. It starts at 0.1 (a) and ends at 7 (e). The largest increase is 0.2 (b). \
         The largest decrease is 4 (d)."
    );
    assert_eq!(view.to_csv(), "x,y,initial,final\na,0.1,0,0.1\nb,0.2,0.1,0.3\nc,0.3,,0.3\nd,-4,0.3,-3.7\ne,7,,7\n");
}

#[test]
fn a_bar_reaches_to_the_far_edge_of_its_connector() {
    let layout = json!({"yaxis": {"range": [0, 32]}, "showlegend": false});
    let scene = testing::scene(json!({"data": [{"type": "waterfall", "y": [10, 5]}], "layout": layout}));
    let bars = testing::leaves(&scene.items).into_iter().filter_map(|item| match item {
        crate::graphics::scene::Item::Rect(bar) if bar.rect.width() < 300.0 => Some([bar.rect.y0, bar.rect.y1]),
        _ => None,
    });
    assert_eq!(bars.collect::<Vec<_>>(), [[319.0, 421.0], [269.0, 321.0]]);
}

#[test]
fn labels_outside_the_bars_get_room_above_them() {
    let warnings = testing::warnings(figure(json!({"textinfo": "delta", "textposition": "outside"})));
    assert_eq!(warnings, [""; 0]);
}
