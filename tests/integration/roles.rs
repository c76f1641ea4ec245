//! Only code gives a part of a figure a role. A name in a user's figure never does.

use serde_json::{Value, json};
use stillplot::figure::{Figure, OverlayRole, TraceRole};
use stillplot::{FigureView, Fonts, Renderer};

fn view(figure: Value) -> FigureView {
    let mut view = FigureView::from_plotly_json(&figure.to_string()).unwrap();
    view.fit = true;
    view
}

fn fitted(view: &FigureView) -> Figure {
    Renderer::with_fonts(Fonts::bundled()).draw(view).unwrap().figure().clone()
}

fn give(view: &mut FigureView, role: OverlayRole) {
    view.figure.layout.shapes[0].role = Some(role);
    view.figure.layout.annotations[0].role = Some(role);
}

#[test]
fn fit_breaks_a_line_by_its_role_and_not_by_its_name() {
    let mut view = view(json!({
        "data": [{"type": "bar", "y": [5, 1, 1, 1, 10], "text": ["five"], "textposition": "outside"}],
        "layout": {
            "shapes": [{"name": "guide", "type": "line", "xref": "x domain", "x0": 0, "x1": 1, "y0": 5.3, "y1": 5.3}],
            "annotations": [{"name": "guide", "text": "Target", "showarrow": false, "xref": "x domain", "x": 0.95, "y": 5.3}],
        },
    }));
    let layout = fitted(&view).layout;
    assert_eq!((&layout.shapes, &layout.annotations), (&view.figure.layout.shapes, &view.figure.layout.annotations));

    give(&mut view, OverlayRole::Guide);
    let layout = fitted(&view).layout;
    assert_eq!(layout.shapes.len(), 2);
    assert_ne!(layout.annotations, view.figure.layout.annotations);
}

#[test]
fn fit_shrinks_bubbles_by_the_role_of_their_key_and_not_by_its_name() {
    let mut view = view(json!({
        "data": [{"y": [1, 2], "mode": "markers", "marker": {"size": [10, 40], "sizemode": "area", "sizeref": 1}}],
        "layout": {
            "shapes": [{
                "name": "size key", "type": "circle", "xref": "paper", "yref": "paper", "xsizemode": "pixel",
                "ysizemode": "pixel", "xanchor": 0.5, "yanchor": 0, "x0": 0, "x1": 200, "y0": 0, "y1": 200,
            }],
            "annotations": [{"name": "size key", "text": "40", "showarrow": false, "xref": "paper", "yref": "paper"}],
        },
    }));
    let figure = fitted(&view);
    assert_eq!((&figure.data, &figure.layout.shapes), (&view.figure.data, &view.figure.layout.shapes));
    assert_eq!(figure.layout.annotations, view.figure.layout.annotations);

    give(&mut view, OverlayRole::SizeKey);
    assert_ne!(fitted(&view).data, view.figure.data);
}

#[test]
fn alt_text_and_csv_pass_over_a_trace_by_its_role_and_not_by_its_legend_group() {
    let bars = |name, value| json!({"type": "bar", "name": name, "legendgroup": format!("decoration:{name}"), "x": ["May"], "y": [value]});
    let mut view = view(json!({"data": [bars("cakes", 417), bars("rooms", 23)]}));
    let tells = |view: &FigureView| [view.alt_text(), view.to_csv()].map(|text| text.contains("417"));
    assert_eq!(tells(&view), [true; 2]);

    let json = view.figure.to_plotly_json();
    view.figure.data[0].common_mut().role = Some(TraceRole::Decoration);
    assert_eq!(tells(&view), [false; 2]);
    assert_eq!(view.figure.to_plotly_json(), json);
}

#[test]
fn json_has_no_key_for_a_role() {
    let view = view(json!({"data": [{"y": [1], "role": "decoration"}], "layout": {"shapes": [{"role": "guide"}]}}));
    assert_eq!((view.figure.data[0].common().role, view.figure.layout.shapes[0].role), (None, None));
    assert_eq!(view.warnings.len(), 2);
}
