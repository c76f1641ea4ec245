use kurbo::Shape as _;
use serde_json::{Value, json};

use crate::base::geometry::Rect;
use crate::graphics::scene::{Item, Scene};
use crate::testing;

fn labelled(layout: Value) -> Scene {
    let text = ["tall", "short", "a long label that must turn and shrink a lot to fit inside"];
    let trace = json!({ "type": "bar", "y": [10, 0.2, -4], "text": text, "textposition": ["auto", "auto", "inside"] });
    testing::scene(json!({ "data": [trace], "layout": layout }))
}

fn label_boxes(scene: &Scene) -> Vec<Rect> {
    let has_letters =
        |label: &&crate::graphics::scene::Label| label.runs().any(|(_, run)| run.text.contains(['a', 'o']));
    testing::labels(scene).into_iter().filter(has_letters).map(|label| label.bounds()).collect()
}

#[test]
fn labels_go_inside_outside_or_shrink_as_in_plotly() {
    let expected = [[161.5, 119.0, 178.5, 136.0], [335.3, 297.6, 364.7, 314.6], [461.0, 393.3, 599.0, 401.0]];
    let found = label_boxes(&labelled(json!({})));
    assert_eq!(found.len(), expected.len());
    for (found, expected) in found.iter().zip(expected) {
        let sides = [found.x0, found.y0, found.x1, found.y1];
        assert!(sides.iter().zip(expected).all(|(a, b)| (a - b).abs() < 0.3), "{found:?}");
    }
}

#[test]
fn uniform_text_hides_a_label_that_would_be_too_small() {
    assert_eq!(label_boxes(&labelled(json!({ "uniformtext": { "mode": "hide", "minsize": 10 } }))).len(), 2);
}

#[test]
fn a_stack_is_rounded_as_a_whole() {
    let trace = |height| json!({ "type": "bar", "y": [height] });
    let layout =
        json!({ "barmode": "stack", "barcornerradius": 40, "yaxis": { "range": [0, 320] }, "showlegend": false });
    let scene = testing::scene(json!({ "data": [trace(100), trace(10)], "layout": layout }));
    let area = |item: &Item| match item {
        Item::Path(shape) if shape.fill.is_some() => Some(shape.path.area().abs()),
        _ => None,
    };
    let areas: Vec<_> = testing::leaves(&scene.items).into_iter().filter_map(area).collect();
    let whole = 432.0 * 110.0 - 2.0 * 40.0 * 40.0 * (1.0 - std::f64::consts::FRAC_PI_4);
    assert!(areas.len() == 2 && (areas.iter().sum::<f64>() - whole).abs() < 2.0, "{areas:?}");
}

#[test]
fn a_bar_that_runs_far_off_the_plot_keeps_its_base_and_one_without_a_size_is_left_out() {
    let trace = json!({ "type": "bar", "y": [1e30, null, -1e30], "base": 1, "marker": { "color": "blue" } });
    let scene = testing::scene(json!({ "data": [trace], "layout": { "yaxis": { "range": [0, 3] } } }));
    let rect = |item: &Item| if let Item::Rect(bar) = item { Some(bar.rect) } else { None };
    let [up, down] = testing::leaves(&scene.items).into_iter().filter_map(rect).collect::<Vec<_>>()[..] else {
        panic!("two bars")
    };
    assert!(up.y0 < 0.0 && down.y1 > 500.0 && up.y1 == down.y0, "{up:?} {down:?}");
    assert!((up.y1 - (420.0 - 320.0 / 3.0)).abs() < 1.0 / 256.0);
}
