//! The two bar charts.

use serde_json::{Value, json};

use super::{assert_json, bar, chart, drawn, each, grouped_bar, red, view, with};

/// Region, value, and the count of rows for the plans that ask for it.
fn regions() -> Value {
    json!([["North", 40, 1], ["East", 10, 3], ["South", 30, 4], ["West", 20, 2]])
}

fn products() -> Value {
    json!([["A", "tea", 30], ["A", "jam", 10], ["B", "tea", 20], ["B", "jam", 60], ["C", "tea", 5]])
}

#[test]
fn bars_are_sorted_and_worded_for_people() {
    let figure = drawn(bar(json!({})), regions());
    assert_json!(figure.each("/x"), [["East", "North", "South", "West"]]);
    assert_json!(figure.each("/y"), [[10, 40, 30, 20]]);
    assert_json!(figure.layout["title"]["text"], "Sum of revenue by region");
    assert_json!(figure.layout["xaxis"]["title"]["text"], "Region");
    assert_json!(figure.layout["yaxis"]["title"]["text"], "Sum of revenue (EUR)");
    assert!(figure.warnings.is_empty());
}

#[test]
fn given_labels_win_and_take_no_unit() {
    let labels = json!({"title": "T", "subtitle": "S", "category_label": "C", "value_label": "V", "horizontal": true});
    let figure = drawn(bar(labels), regions());
    let layout = &figure.layout;
    assert_json!(json!([layout["title"]["text"], layout["title"]["subtitle"]["text"]]), ["T", "S"]);
    assert_json!(json!([layout["yaxis"]["title"]["text"], layout["xaxis"]["title"]["text"]]), ["C", "V"]);
    assert_json!(figure.each("/x"), [[10, 40, 30, 20]]);
    assert_json!(layout["yaxis"]["autorange"], "reversed");
}

#[test]
fn several_variables_join_and_months_have_their_names() {
    let spec = bar(json!({"category_variables": ["date__year", "date__month"], "locale": "fr"}));
    let figure = drawn(spec, json!([[2013, 1, 1], [2012, 10, 2], [2012, 2, 3]]));
    assert_json!(figure.each("/x"), [["2012 - février", "2012 - octobre", "2013 - janvier"]]);
}

#[test]
fn the_mean_is_plain_for_sums_and_weighted_for_the_rest() {
    let spec = bar(json!({"mean_category_name": "Mean", "mean_annotation": true, "sort_by_value": "descending"}));
    let sums = drawn(spec.clone(), regions());
    assert_json!(sums.each("/x"), [["North", "South", "Mean", "West", "East"]]);
    assert_json!(each(&sums.layout["shapes"], "/y0"), [25]);
    assert_json!(each(&sums.layout["annotations"], "/text"), ["Mean 25"]);
    // (40 + 30 + 120 + 40) / 10
    let averages = drawn(with(spec, json!({"aggregation": "average:revenue"})), regions());
    assert_json!(averages.each("/y"), [[40, 30, 23, 20, 10]]);
}

#[test]
fn small_bars_fold_as_their_function_allows() {
    let folded = |more| drawn(with(bar(json!({"sort_by_value": "ascending"})), more), regions());
    let top = folded(json!({"others_top_n": 2, "mean_category_name": "Mean"}));
    assert_json!(top.each("/x"), [["South", "North", "Others", "Mean"]]);
    assert_json!(top.each("/y"), [[30, 40, 30, 25]]);
    // 30 is not below 30. The rest average (3 × 10 + 2 × 20) / 5.
    let below =
        folded(json!({"others_threshold": 30, "aggregation": "average:revenue", "others_category_name": "Rest"}));
    assert_json!(below.each("/x"), [["South", "North", "Rest"]]);
    assert_json!(below.each("/y"), [[30, 40, 14]]);
    assert_json!(folded(json!({"others_top_n": 2, "aggregation": "max:revenue"})).each("/y"), [[30, 40, 20]]);
    assert_json!(folded(json!({"others_top_n": 4})).each("/y"), [[10, 20, 30, 40]]);
}

#[test]
fn row_counts_are_asked_for_only_when_they_are_needed() {
    let weighs = |more| json!(chart(&bar(more)).unwrap().query_plan()).to_string().contains("__total_count__");
    assert!(weighs(json!({"mean_annotation": true})) && weighs(red(json!("values_above_mean"))));
    assert!(weighs(json!({"others_top_n": 1, "sort_by_value": "ascending", "aggregation": "median:revenue"})));
    assert!(
        !weighs(json!({"others_top_n": 1, "sort_by_value": "ascending"})) && !weighs(json!({"mean_category_name": ""}))
    );
}

#[test]
fn rules_paint_over_the_primary_colour() {
    let reds = |selector| -> Vec<bool> {
        let figure = drawn(bar(red(selector)), regions());
        figure.data[0]["marker"]["color"].as_array().unwrap().iter().map(|color| color == "#ff0000").collect()
    };
    assert_eq!(reds(json!("max_value")), [false, true, false, false]);
    assert_eq!(reds(json!("values_below_mean")), [true, false, false, true]);
    assert_eq!(reds(json!({"type": "values_above", "threshold": 30})), [false, true, true, false]);
    let misspelt = drawn(bar(red(json!({"type": "by_category_name", "names": ["Nort"]}))), regions());
    misspelt.warns("did you mean `North`?");
}

#[test]
fn no_value_is_no_bar_and_no_category_is_last() {
    let figure = drawn(bar(json!({})), json!([[null, 4], ["b", null], ["a", 8]]));
    assert_json!(figure.each("/x"), [["a", "b", "(missing)"]]);
    assert_json!(figure.each("/y"), [[8, null, 4]]);
}

#[test]
fn labels_stay_text_and_codes_stay_apart() {
    let figure = drawn(bar(json!({})), json!([["7", 1], ["07", 2], ["007", 3], ["<b>R&D</b>", 4]]));
    assert_json!(figure.layout["xaxis"]["type"], "category");
    assert_json!(figure.each("/x"), [["&lt;b&gt;R&amp;D&lt;/b&gt;", "007", "07", "7"]]);
}

#[test]
fn no_rows_make_a_titled_chart_that_says_so() {
    let figure = drawn(bar(json!({})), json!([]));
    assert_json!(each(&figure.layout["annotations"], "/text"), ["No data"]);
    assert_json!(figure.layout["title"]["text"], "Sum of revenue by region");
    figure.warns("no data");
}

#[test]
fn the_axis_is_sensible_for_zeros_counts_and_limits() {
    let zeros = drawn(bar(json!({})), json!([["a", 0], ["b", 0]]));
    assert_json!(json!([zeros.layout["yaxis"]["range"], zeros.data[0]["text"]]), [[0, 1], ["0", "0"]]);
    assert_json!(drawn(bar(json!({"aggregation": "count"})), json!([["a", 2]])).layout["yaxis"]["dtick"], 1);
    let cut = drawn(bar(json!({"min_value": 5, "max_value": 35})), regions());
    assert_json!(cut.layout["yaxis"]["range"], [5, 35]);
    cut.warns("values up to 40 are cut off");
}

#[test]
fn groups_stand_side_by_side_or_stack_either_side_of_zero() {
    let figure = drawn(grouped_bar(json!({})), products());
    assert_json!(figure.each("/name"), ["jam", "tea"]);
    assert_json!(figure.each("/y"), [[10, 60, null], [30, 20, 5]]);
    assert_json!(figure.layout["barmode"], "group");
    assert_json!(figure.layout["legend"]["title"]["text"], "Product");
    assert_ne!(figure.data[0]["marker"]["color"], figure.data[1]["marker"]["color"]);
    assert_json!(drawn(grouped_bar(json!({"stacked": true})), products()).layout["barmode"], "relative");
}

#[test]
fn relative_stacks_are_shares_of_their_category() {
    let spec = grouped_bar(json!({"stacked": true, "relative": true, "display_values": true}));
    let figure = drawn(spec, products());
    assert_json!(figure.each("/y"), [[0.25, 0.75, null], [0.75, 0.25, 1]]);
    assert_json!(figure.each("/text"), [["25%", "75%", ""], ["75%", "25%", "100%"]]);
    assert_json!(figure.layout["yaxis"]["range"], [0, 1]);
    assert!(figure.warnings.is_empty());
}

#[test]
fn printed_values_share_a_format_and_have_room() {
    let figure = drawn(bar(json!({"display_values": true})), json!([["a", 2_500_000], ["b", -500_000]]));
    assert_json!(figure.each("/text"), [["2.5M", "−500k"]]);
    assert_json!(figure.layout["yaxis"]["range"], [-710_000, 2_710_000]);
}

#[test]
fn marimekko_columns_stand_edge_to_edge() {
    let spec = grouped_bar(json!({"stacked": true, "width_aggregation": "sum:units"}));
    let figure = drawn(spec.clone(), json!({"main": products(), "widths": [["A", 20], ["B", 70], ["C", 10]]}));
    assert_json!(figure.data[0]["width"], [0.2, 0.7, 0.1]);
    assert_json!(figure.data[0]["x"], [0.1, 0.55, 0.95]);
    assert_json!(figure.layout["xaxis"]["ticktext"], ["A", "B", "C"]);
    assert_json!(figure.layout["xaxis"]["title"]["text"], "Region (width: Sum of units)");
    let error = view(&spec, &json!({"main": products(), "widths": [["A", 2], ["B", -1], ["C", 1]]})).unwrap_err();
    assert!(error.message().ends_with("is not for `B`"), "{error}");
}

#[test]
fn a_funnel_is_centred_joined_and_measured_against_its_first_step() {
    let spec = bar(json!({"funnel": true, "horizontal": true, "sort_by_value": "descending"}));
    let figure = drawn(spec, json!([["visit", 200], ["order", 50]]));
    assert_json!(figure.each("/base"), [[-100, -25]]);
    assert_json!(figure.each("/text"), [["200 (100%)", "50 (25%)"]]);
    assert_json!(each(&figure.layout["shapes"], "/path"), ["M-100,0.25L100,0.25L25,0.75L-25,0.75Z"]);
}

#[test]
fn connectors_join_the_parts_of_stacks() {
    let rows = json!([["A", "jam", 10], ["A", "tea", 30], ["B", "jam", 60], ["B", "tea", 20]]);
    let figure = drawn(grouped_bar(json!({"stacked": true, "connectors": true})), rows);
    let paths = ["M0.25,0L0.25,10L0.75,60L0.75,0Z", "M0.25,10L0.25,40L0.75,80L0.75,60Z"];
    assert_json!(each(&figure.layout["shapes"], "/path"), paths);
}

#[test]
fn radial_bars_share_their_angle_or_stack() {
    let figure = drawn(grouped_bar(json!({"radial": true})), products());
    assert_json!(figure.each("/type"), ["barpolar", "barpolar"]);
    assert_json!(figure.each("/r"), [[10, 60, null], [30, 20, 5]]);
    assert_json!(json!([figure.each("/offset"), figure.each("/width")]), [[-0.44, 0], [0.44, 0.44]]);
    // The first of three categories is centred a sixth of a turn past twelve o'clock.
    assert_json!(figure.layout["polar"]["angularaxis"]["rotation"], 30);
    let stacked = drawn(grouped_bar(json!({"radial": true, "stacked": true})), products());
    assert_json!(json!([stacked.layout["polar"]["barmode"], stacked.each("/width")]), ["stack", [0.88, 0.88]]);
    assert!(view(&bar(json!({"radial": true})), &json!([["A", -1]])).is_err());
}
