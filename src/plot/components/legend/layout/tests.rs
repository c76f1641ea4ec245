//! Legends against the coordinates that plotly.js gives them.

use serde_json::{Value, json};

use crate::base::geometry::{Point, Rect};
use crate::testing::{self, assert_text_at};

fn pie(count: usize) -> Value {
    let labels = ["Apples", "Pears", "Quinces and medlars", "Figs", "Plums", "Cherries", "Dates", "Limes"];
    let values: Vec<_> = (1..=count).rev().collect();
    json!({"type": "pie", "labels": labels[..count], "values": values, "textinfo": "none"})
}

fn figure(count: usize, legend: Value) -> Value {
    json!({"data": [pie(count)], "layout": {"legend": legend}})
}

fn two_groups(legend: Value) -> Value {
    let group = |count, name| {
        let mut trace = pie(count);
        (trace["legendgroup"], trace["legendgrouptitle"]) = (json!(name), json!({"text": name}));
        trace
    };
    json!({"data": [group(2, "North"), group(3, "South")], "layout": {"legend": legend}})
}

#[track_caller]
fn assert_box(figure: &Value, corner: (f64, f64), size: (f64, f64)) {
    let rect = testing::frame(figure.clone()).keys.legends[0].rect;
    assert!(rect.origin().distance(Point::from(corner)) < 0.01, "{rect:?}");
    assert_eq!(rect.with_origin(Point::ZERO).round(), Rect::from_origin_size(Point::ZERO, size));
}

#[test]
fn a_column_widens_the_right_margin() {
    let figure = figure(3, json!({}));
    assert_box(&figure, (523.7, 100.0), (164.0, 67.0));
    assert_text_at(&figure, &[("Apples", 563.7, 106.2), ("Pears", 563.7, 125.2)]);
}

#[test]
fn a_title_and_a_border_push_the_entries_down() {
    let figure = figure(3, json!({"title": {"text": "Fruit"}, "borderwidth": 2}));
    assert_box(&figure, (519.62, 100.0), (168.0, 90.0));
    assert_text_at(&figure, &[("Fruit", 523.6, 106.2), ("Apples", 561.6, 126.4)]);
}

#[test]
fn a_row_follows_its_title() {
    let figure = figure(3, json!({"orientation": "h", "title": {"text": "Fruit"}}));
    assert_box(&figure, (80.0, 452.0), (364.0, 29.0));
    assert_text_at(&figure, &[("Apples", 160.1, 458.2), ("Pears", 243.1, 458.2)]);
}

#[test]
fn a_row_that_is_too_long_wraps_into_a_grid() {
    let figure = figure(8, json!({"orientation": "h"}));
    assert_box(&figure, (80.0, 421.2), (492.0, 67.0));
    assert_text_at(&figure, &[("Pears", 283.8, 427.4), ("Cherries", 447.5, 446.4), ("Limes", 283.8, 465.4)]);
}

#[test]
fn entries_may_take_a_share_of_the_width() {
    let legend = json!({"orientation": "h", "entrywidth": 0.3, "entrywidthmode": "fraction", "borderwidth": 1,
        "y": 1.02, "yanchor": "bottom"});
    assert_text_at(&figure(5, legend), &[("Pears", 283.0, 50.8), ("Figs", 121.0, 69.8)]);
}

#[test]
fn groups_stand_apart_under_their_titles() {
    assert_text_at(&two_groups(json!({})), &[("North", 528.7, 106.0), ("South", 528.7, 173.9)]);
    let legend = json!({"orientation": "h", "borderwidth": 1, "title": {"text": "Fruit", "side": "top center"}});
    assert_text_at(&two_groups(legend), &[("Fruit", 189.0, 385.7), ("North", 85.0, 405.7), ("South", 168.1, 405.7)]);
}

#[test]
fn a_legend_on_the_container_stays_at_its_edge() {
    let figure = figure(3, json!({"xref": "container", "yref": "container", "x": 0, "xanchor": "left"}));
    assert_box(&figure, (0.0, 0.0), (164.0, 67.0));
    assert!(testing::frame(figure).paper.x0 >= 164.0);
}

#[test]
fn a_legend_higher_than_the_plot_is_cut_with_a_warning() {
    let figure = json!({"data": [pie(8)], "layout": {"height": 280}});
    assert_box(&figure, (523.7, 100.0), (164.0, 100.0));
    let [warning] = &testing::warnings(figure)[..] else { panic!("one warning") };
    assert!(warning.starts_with("layout.legend: the legend has no room for 3 of its 8 entries"), "{warning}");
}

#[test]
fn every_row_grows_with_the_height_of_an_area() {
    let data = json!([{"y": [1, 2], "name": "one", "fill": "tozeroy"}, {"y": [1, 2], "name": "two"}]);
    let figure = json!({"data": data, "layout": {"legend": {"itemheight": 30}}});
    assert_text_at(&figure, &[("one", 660.6, 118.2), ("two", 660.6, 161.2)]);
}
