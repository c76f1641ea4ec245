//! Pies, sunbursts, heat maps, boxes and maps, and what every chart does round its drawing.

use serde_json::{Value, json};

use super::{assert_json, bar, chart, drawn, fields, red, view, with};
use crate::data::query::{Aggregation, Results, Rows};
use crate::locale::Locale;
use crate::strategy::{Assigner, Bar, ColorRule, Selector, SortOrder};
use crate::theme::Theme;

fn pie(more: Value) -> Value {
    with(bar(json!({"strategy": "pie"})), more)
}

fn map(more: Value) -> Value {
    with(json!({"strategy": "choropleth_map", "country_variable": "iso_a2", "aggregation": "sum:revenue"}), more)
}

#[test]
fn a_doughnut_runs_clockwise_round_its_total() {
    let spec = pie(json!({"hole": 0.5, "inner_overall": 20, "sort_by_value": "descending"}));
    let figure = drawn(spec, json!({"main": [["a", 500], ["b", 1000]], "overall": [[1500]]}));
    let trace = &figure.data[0];
    assert_json!(json!([trace["labels"], trace["values"]]), [["b", "a"], [1000, 500]]);
    assert_json!(
        json!([trace["direction"], trace["title"]["text"], trace["title"]["font"]["size"]]),
        ["clockwise", "1,500", 20]
    );
    assert!(chart(&pie(json!({"inner_overall": 20}))).unwrap().query_plan().get("overall").is_none());
}

#[test]
fn separators_do_not_swallow_thin_slices() {
    let figure = drawn(pie(json!({})), json!([["a", 990], ["b", 9], ["c", 1]]));
    assert_json!(figure.each("/marker/line/width"), [[0.6, 0.6, 0]]);
    assert_json!(figure.each("/textposition"), [["inside", "outside", "outside"]]);
}

#[test]
fn a_pie_refuses_a_negative_slice_and_suggests_bars() {
    let error = view(&pie(json!({})), &json!([["Sales", 5], ["Refunds", -1]])).unwrap_err();
    assert!(error.message().contains("`Refunds`") && error.help().unwrap().contains("bar chart"), "{error}");
}

#[test]
fn a_sunbursts_parents_are_sums_and_its_paths_never_collide() {
    let spec = json!({"strategy": "sunburst", "path_variables": ["region", "shop"], "aggregation": "sum:revenue"});
    let rows = json!([["a", "b/c", 1], ["a", "d", 2], ["a/b", "c", 4]]);
    let figure = drawn(spec.clone(), rows.clone());
    assert_json!(figure.each("/ids"), [["a%2Fb/c", "a%2Fb", "a/d", "a/b%2Fc", "a"]]);
    assert_json!(figure.each("/parents"), [["a%2Fb", "", "a", "a", ""]]);
    assert_json!(figure.each("/values"), [[4, 4, 2, 1, 3]]);
    drawn(with(spec, json!({"aggregation": "median:revenue"})), rows).warns("don't add up");
}

#[test]
fn a_heat_map_leaves_gaps_and_centres_its_scale() {
    let spec = json!({
        "strategy": "heatmap", "x_category_variables": "region", "y_category_variables": "product",
        "aggregation": "sum:revenue", "display_values": true,
        "color_rules": [{"assigner": {"type": "by_value", "anchor_colors": ["black", "white"], "range_center_at": 0}}],
    });
    let figure = drawn(spec, json!([["A", "jam", -100], ["A", "tea", 400], ["B", "tea", 200]]));
    let trace = &figure.data[0];
    assert_json!(trace["z"], [[-100, null], [400, 200]]);
    assert_json!(json!([trace["zmin"], trace["zmax"]]), [-400, 400]);
    assert_json!(trace["colorscale"], [[0, "#000000"], [1, "#ffffff"]]);
    assert_json!(trace["text"][0], [r#"<span style="color:#ffffff">−100</span>"#, ""]);
}

#[test]
fn whiskers_reach_one_and_a_half_boxes_but_not_past_the_data() {
    let spec = json!({
        "strategy": "boxplot", "category_variables": "region", "value_variable": "revenue",
        "overall_category_name": "All", "display_mean": true, "display_sd": true,
    });
    // q1, median, q3, mean, sd, min and max.
    let rows = json!({"main": [["A", 10, 12, 14, 13, 2, 9, 50]], "overall": [[10, 15, 20, 16, null, -40, 21]]});
    let figure = drawn(spec, rows);
    assert_json!(figure.each("/x"), [["A", "All"]]);
    assert_json!(figure.each("/lowerfence"), [[9, -5]]);
    assert_json!(figure.each("/upperfence"), [[20, 21]]);
    assert_json!(figure.each("/sd"), [[2, 0]]);
    assert_json!(figure.layout["showlegend"], false);
}

#[test]
fn box_rules_look_at_the_mean_and_groups_get_a_trace_each() {
    let spec = json!({"strategy": "boxplot", "category_variables": "region", "value_variable": "revenue"});
    let rows = json!([["A", 1, 2, 3, 9, 1, 0, 90], ["B", 4, 5, 6, 5, 1, 3, 7]]);
    let figure = drawn(with(spec.clone(), red(json!("max_value"))), rows);
    assert_json!(json!([figure.data[0]["x"], figure.data[0]["line"]["color"]]), [["A"], "#ff0000"]);
    let grouped = with(spec, json!({"strategy": "grouped_boxplot", "group_variable": "product", "horizontal": true}));
    let figure = drawn(grouped, json!([["A", "tea", 1, 2, 3, 2, 1, 0, 4], ["B", "jam", 4, 5, 6, 5, 1, 3, 7]]));
    assert_json!(json!([figure.each("/name"), figure.each("/y")]), [["jam", "tea"], [["B"], ["A"]]]);
    assert_json!(figure.layout["boxmode"], "group");
}

#[test]
fn countries_go_by_the_codes_that_people_use() {
    let rows = json!([["NA", 1], ["de", 2], ["UK", 3], ["GB", 4], ["EL", 5], ["SG", 6], ["ZZ", 7]]);
    let figure = drawn(map(json!({})), rows);
    assert_json!(figure.data[0]["locations"], ["DEU", "GBR", "GRC", "NAM", "SGP"]);
    assert_json!(figure.data[0]["z"], [2, 7, 5, 1, 6]);
    assert_json!(figure.data[1]["text"], ["Singapore"]);
    assert_eq!(figure.warnings, ["these are not country codes, and are left out: `ZZ`"]);
}

#[test]
fn a_rule_that_is_no_scale_makes_flat_colours() {
    let figure = drawn(map(red(json!({"type": "values_above", "threshold": 2}))), json!([["BR", 1], ["US", 2]]));
    assert_json!(figure.each("/showscale"), [false, false]);
    assert_json!(figure.each("/name"), ["≥ 2", "Brazil"]);
    assert_json!(figure.data[0]["colorscale"], [[0, "#ff0000"], [1, "#ff0000"]]);
}

#[test]
fn a_zoomed_map_keeps_the_pacific_together() {
    let figure = drawn(map(json!({"fit_bounds": true})), json!([["NZ", 1], ["FJ", 2], ["WS", 3], ["TO", 4]]));
    let [west, east] = [0, 1].map(|end| figure.layout["geo"]["lonaxis"]["range"][end].as_f64().unwrap());
    assert!(east - west < 100.0 && ((west..east).contains(&180.0) || (west..east).contains(&-180.0)), "{west} {east}");
}

fn two_regions() -> Results {
    Results::new(Rows::new().with("region", ["North", "South"]).with("sum_revenue", [1.0, 2.0]))
}

#[test]
fn build_calls_the_callbacks_and_plot_does_not() {
    let chart = Bar::builder(["region"], Aggregation::sum("revenue")).caption("Source").validate(&fields()).unwrap();
    let chart = chart
        .with_pre_build_callback(|payload| {
            payload.title = payload.title.as_ref().map(|title| format!("{title}, {}", payload.strategy()));
            payload.results = Results::new(Rows::new().with("region", ["West"]).with("sum_revenue", [3.0]));
        })
        .with_post_build_callback(|view, payload| {
            view.description = Some(format!("{} row", payload.results.rows("main").unwrap().len()));
        });
    let built = chart.build(&two_regions(), &Locale::default(), &Theme::light()).unwrap();
    assert_eq!(built.figure.layout.title.text.as_deref(), Some("Sum of revenue by region, bar"));
    assert_eq!((built.caption.as_deref(), built.description.as_deref()), (Some("Source"), Some("1 row")));
    let plain = chart.plot(&two_regions(), &Locale::default(), &Theme::light()).unwrap();
    assert_eq!(
        (plain.figure.layout.title.text.as_deref(), plain.description),
        (Some("Sum of revenue by region"), None)
    );
}

#[test]
fn the_builder_and_a_spec_make_the_same_figure() {
    let built = Bar::builder(["region"], Aggregation::sum("revenue"))
        .horizontal(true)
        .sort_by_value(SortOrder::Descending)
        .reference_lines(json!([{"x": 1.5}]))
        .color_rule(ColorRule::new(Selector::MaxValue, Assigner::by_category(["red"])));
    let built = built.validate(&fields()).unwrap().build(&two_regions(), &Locale::default(), &Theme::light()).unwrap();
    let keys = json!({"horizontal": true, "sort_by_value": "descending", "reference_lines": [{"x": 1.5}]});
    let written = view(&bar(with(keys, red(json!("max_value")))), &json!([["North", 1], ["South", 2]])).unwrap();
    assert_eq!(built.figure, written.figure);
}

#[test]
fn results_that_miss_the_plan_are_refused() {
    let results = Results::new(Rows::new().with("region", ["North"]).with("revenue", [1.0]));
    let error = chart(&bar(json!({}))).unwrap().build(&results, &Locale::default(), &Theme::light()).unwrap_err();
    assert_eq!((error.message(), error.key()), ("the results have no column `sum_revenue`", Some("main")));
}
