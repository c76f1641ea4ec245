//! The expected pixels and colours are those of plotly.js 4.4.

use serde_json::{Value, json};

use crate::base::color::Color;
use crate::{FigureView, Format, testing};

fn figure(layout: Value) -> Value {
    json!({ "data": [{ "x": ["2020-01-01", "2020-07-01", "2021-01-01"], "y": [1, 3, 2] }], "layout": layout })
}

fn commands(labels: &[&str]) -> Value {
    labels.iter().map(|label| json!({ "label": label, "method": "skip" })).collect()
}

#[test]
fn a_dropdown_is_as_wide_as_its_widest_button_and_widens_the_margin() {
    let menu = figure(json!({ "updatemenus": [{ "buttons": commands(&["One", "A longer one", "x<br>y"]) }] }));
    testing::assert_text_at(&menu, &[("One", 25.0, 108.5)]);
    assert_eq!(testing::warnings(menu), [""; 0]);
}

#[test]
fn a_button_without_arguments_is_hidden() {
    let buttons =
        json!([{ "label": "a" }, { "label": "b", "args": [] }, { "label": "c", "args": [], "visible": false }]);
    let plot = testing::plot(figure(json!({ "updatemenus": [{ "buttons": buttons }] })));
    assert_eq!(plot.controls.menus[0].labels, ["b"]);
}

#[test]
fn a_slider_takes_room_below_the_plot() {
    let slider = figure(json!({ "sliders": [{ "steps": commands(&["a", "b", "c", "d"]), "active": 1 }] }));
    assert_eq!(testing::frame(slider.clone()).paper.y1, 392.0);
    testing::assert_text_at(&slider, &[("b", 80.0, 414.6)]);
}

#[test]
fn a_crowded_slider_labels_every_fifth_step() {
    let steps: Vec<Value> = (0..40).map(|step| json!({ "label": format!("label {step}"), "args": [] })).collect();
    let slider =
        json!({ "steps": steps, "len": 0.9, "pad": { "l": 10, "r": 30 }, "currentvalue": { "visible": false } });
    let scene = testing::scene(figure(json!({ "sliders": [slider] })));
    let texts =
        testing::labels(&scene).into_iter().filter_map(|label| label.runs().next()?.1.text.strip_prefix("label "));
    assert_eq!(texts.collect::<Vec<_>>(), ["0", "5", "10", "15", "20", "25", "30", "35"]);
}

#[test]
fn the_range_button_that_gives_the_range_is_set_off() {
    let buttons = json!([{ "count": 6 }, { "step": "year", "stepmode": "todate" }, { "step": "day", "count": 3 }, { "step": "all" }]);
    let active = |range: Value, fill: &str| {
        let xaxis = json!({ "range": range, "rangeselector": { "buttons": buttons, "bgcolor": fill } });
        let selector = testing::plot(figure(json!({ "xaxis": xaxis }))).controls.selectors.remove(0);
        selector.buttons.into_iter().filter(|(_, fill)| *fill != selector.base.fill).collect::<Vec<_>>()
    };
    let names = |range| active(range, "#eee").into_iter().map(|(label, _)| label).collect::<Vec<_>>();
    assert_eq!(names(Value::Null), ["all"]);
    assert_eq!(names(json!(["2020-07-01", "2021-01-01"])), ["6m"]);
    assert_eq!(names(json!(["2020-01-01", "2020-03-15"])), ["1y"]);
    assert_eq!(names(json!(["2020-03-12", "2020-03-15"])), ["3d"]);
    assert_eq!(active(Value::Null, "rgba(150,200,250,0.4)")[0].1, Color::rgb(164, 208, 251));
}

#[test]
fn a_selector_on_an_axis_of_numbers_is_warned_of() {
    let figure = json!({ "data": [{ "y": [1, 2] }], "layout": { "xaxis": { "rangeselector": { "buttons": [{}] } } } });
    assert!(testing::warnings(figure)[0].starts_with("layout.xaxis.rangeselector: "));
}

#[test]
fn fit_leaves_them_out() {
    let fitted = |layout| {
        let view = FigureView { fit: true, ..testing::view(figure(layout)) };
        testing::renderer().render(&view, Format::Svg).unwrap().bytes
    };
    let (steps, xaxis) = (commands(&["a", "b"]), json!({ "rangeselector": { "buttons": [{}] } }));
    let all = json!({ "updatemenus": [{ "buttons": steps }], "sliders": [{ "steps": steps }], "xaxis": xaxis });
    assert_eq!(fitted(all), fitted(json!({})));
}
