//! The two line charts.

use serde_json::{Value, json};

use super::{assert_json, chart, drawn, each, line, with};

fn by_product(more: Value) -> Value {
    with(line(json!({"category_variable": "product"})), more)
}

/// `b` has no February.
fn months() -> Value {
    json!([[2024, 1, "a", 1], [2024, 2, "a", 2], [2024, 3, "a", 9], [2024, 1, "b", 3], [2024, 3, "b", 1]])
}

fn over_regions(more: Value) -> Value {
    with(json!({"strategy": "categorical_line", "x_variables": "region", "aggregation": "sum:revenue"}), more)
}

#[test]
fn each_period_groups_by_its_parts() {
    let groups =
        |period| json!(chart(&line(json!({"period": period}))).unwrap().query_plan())["main"]["group_fields"].take();
    assert_json!(groups("year"), ["date__year"]);
    assert_json!(groups("quarter"), ["date__year", "date__quarter"]);
    assert_json!(groups("month"), ["date__year", "date__month"]);
    assert_json!(groups("week"), ["date__iso_year", "date__week"]);
    assert_json!(groups("hour"), ["date__year", "date__month", "date__day", "date__hour"]);
}

#[test]
fn a_line_runs_across_a_missing_period() {
    let figure =
        drawn(by_product(json!({"interpolation": "step_hv", "line_width": 1, "missing_periods": "bridge"})), months());
    assert_json!(figure.each("/x"), [["2024-01-01", "2024-02-01", "2024-03-01"], ["2024-01-01", "2024-03-01"]]);
    assert_json!(figure.each("/line/shape"), ["hv", "hv"]);
    assert_json!(figure.each("/line/width"), [1, 1]);
    assert_json!(figure.layout["xaxis"]["dtick"], "M1");
    assert_json!(figure.layout["title"]["text"], "Sum of revenue by month and product");
}

#[test]
fn a_stack_counts_a_missing_period_as_zero() {
    let figure = drawn(by_product(json!({"placement": "stacked", "fill_opacity": 0.5})), months());
    assert_json!(figure.each("/y"), [[1, 2, 9], [3, 0, 1]]);
    assert_json!(figure.each("/fill"), ["tonexty", "tonexty"]);
    let relative = drawn(by_product(json!({"placement": "stacked_relative"})), months());
    assert_json!(relative.each("/y"), [[1, 2, 9], [3, 0, 1]]);
    assert_json!(relative.each("/groupnorm"), ["percent", "percent"]);
}

#[test]
fn negative_values_stack_below_zero() {
    let figure = drawn(by_product(json!({"placement": "stacked"})), json!([[2024, 1, "a", 5], [2024, 2, "a", -2]]));
    assert_json!(figure.each("/y"), [[5, 0], [0, -2]]);
    assert_json!(figure.each("/stackgroup"), ["above", "below"]);
}

#[test]
fn ridgeline_rows_are_named_and_share_a_scale() {
    let figure = drawn(by_product(json!({"placement": "ridgeline", "missing_periods": "bridge"})), months());
    assert_json!(figure.each("/yaxis"), ["y", "y2"]);
    assert_json!(each(&figure.layout["annotations"], "/text"), ["a", "b"]);
    assert_eq!(figure.layout["yaxis"]["range"], figure.layout["yaxis2"]["range"]);
    assert!(figure.layout["yaxis"]["domain"][0].as_f64() > figure.layout["yaxis2"]["domain"][1].as_f64());
}

#[test]
fn sorting_lines_keeps_their_colours() {
    let colors = drawn(by_product(json!({})), months()).each("/line/color");
    for (order, first) in [
        ("alphabetical_asc", 0),
        ("alphabetical_desc", 1),
        ("first_value_asc", 0),
        ("first_value_desc", 1),
        ("last_value_asc", 1),
        ("last_value_desc", 0),
    ] {
        let figure = drawn(by_product(json!({"sort_order": order})), months());
        assert_eq!(figure.data[0]["name"], ["a", "b"][first], "{order}");
        assert_eq!(figure.data[0]["line"]["color"], colors[first], "{order}");
    }
}

#[test]
fn forty_lines_all_look_different() {
    let rows: Value = (0..40).flat_map(|series| ["a", "b"].map(|x| json!([x, format!("s{series}"), series]))).collect();
    let figure = drawn(over_regions(json!({"series_variable": "product"})), rows);
    let look = |trace: &Value| json!([trace["line"], trace["marker"]["symbol"]]).to_string();
    let looks: std::collections::BTreeSet<String> = figure.data.as_array().unwrap().iter().map(look).collect();
    assert_eq!(looks.len(), 40);
}

#[test]
fn years_are_never_split() {
    let rows = json!([[2021, 1], [2022, 2], [2023, 3]]);
    let categories = drawn(over_regions(json!({"x_variables": "units"})), rows.clone());
    assert_json!(categories.layout["xaxis"]["categoryarray"], ["2021", "2022", "2023"]);
    let marked = line(json!({"date_variable": "units", "fields": {"units": {"suggested_validation": "year"}}}));
    assert_json!(drawn(marked, rows).layout["xaxis"]["dtick"], 1);
}

#[test]
fn close_values_get_ticks_that_differ() {
    let axis = &drawn(over_regions(json!({})), json!([["a", 1_000_000.0], ["b", 1_000_000.03]])).layout["yaxis"];
    assert_json!(json!([axis["dtick"], axis["tickformat"]]), [0.01, ",.2f"]);
}

#[test]
fn rows_with_no_date_are_warned_of() {
    drawn(line(json!({})), json!([[2024, 1, 5], [null, null, 2]])).warns("rows with no `date`");
}

#[test]
fn a_line_that_skips_a_period_marks_its_points() {
    let bridged = || json!({"missing_periods": "bridge"});
    assert_json!(drawn(by_product(bridged()), months()).each("/mode"), ["lines", "lines+markers"]);
    assert_json!(drawn(line(bridged()), json!([[2024, 1, 1], [2024, 6, 1]])).each("/mode"), ["lines+markers"]);
    assert_json!(drawn(line(json!({})), json!([[2023, 12, 1], [2024, 1, 1]])).each("/mode"), ["lines"]);
}

#[test]
fn a_stack_with_no_fill_says_that_it_is_one() {
    let title = |more| drawn(by_product(more), months()).layout["yaxis"]["title"]["text"].take();
    assert_json!(title(json!({"placement": "stacked"})), "Sum of revenue (EUR), stacked");
    assert_json!(title(json!({"placement": "stacked", "fill_opacity": 0.5})), "Sum of revenue (EUR)");
}
