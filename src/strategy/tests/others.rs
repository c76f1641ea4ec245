//! A top N of series, groups and slices, and names at the ends of lines.

use super::*;
use crate::testing;

/// Totals: A 30, B 12, C 50, D 9.
fn sales() -> Value {
    json!([
        ["North", "A", 10],
        ["North", "B", 5],
        ["North", "C", 20],
        ["North", "D", 9],
        ["South", "A", 20],
        ["South", "B", 7],
        ["South", "C", 30]
    ])
}

fn is_grey(color: &Value) -> bool {
    let color = color.as_str().unwrap();
    color[1..3] == color[3..5] && color[3..5] == color[5..7]
}

fn lines(more: Value) -> Value {
    let keys = json!({"x_variables": "region", "series_variable": "product", "aggregation": "sum:revenue"});
    with(with(keys, json!({"strategy": "categorical_line"})), more)
}

#[test]
fn the_smaller_groups_and_series_fold_into_a_grey_last_one() {
    let top = json!({"others_top_n": 2});
    for (spec, color) in [(grouped_bar(top.clone()), "/marker/color"), (lines(top), "/line/color")] {
        let drawn = drawn(spec, sales());
        assert_json!(drawn.each("/name"), ["A", "C", "Others"]);
        assert_json!(drawn.each("/y"), [[10, 20], [20, 30], [14, 7]]);
        let greys: Vec<bool> = drawn.each(color).as_array().unwrap().iter().map(is_grey).collect();
        assert_eq!(greys, [false, false, true]);
    }
}

#[test]
fn others_come_from_the_parts_of_a_ratio_and_of_a_mean() {
    let spec = grouped_bar(json!({"others_top_n": 1, "aggregation": "sum(revenue) / sum(units)"}));
    let rows = json!([["North", "A", 90, 10], ["North", "B", 10, 10], ["North", "C", 80, 20]]);
    assert_json!(drawn(spec, rows).each("/y"), [[9], [3]]);
    let spec = grouped_bar(json!({"others_top_n": 1, "aggregation": "average:revenue"}));
    let rows = json!([["North", "A", 9, 1], ["North", "B", 1, 3], ["North", "C", 5, 1]]);
    assert_json!(drawn(spec, rows).each("/y"), [[9], [2]]);
}

#[test]
fn medians_are_ranked_by_a_query_of_their_own() {
    let spec = lines(json!({"others_top_n": 1, "display_others": false, "aggregation": "median:revenue"}));
    let rows = json!({"main": [["North", "A", 9, 1], ["North", "B", 1, 1]], "ranks": [["A", 2, 1], ["B", 3, 1]]});
    assert_json!(drawn(spec, rows).each("/name"), ["B"]);
}

#[test]
fn a_plain_top_n_has_no_others_but_its_shares_are_of_the_whole() {
    let plain = json!({"others_top_n": 1, "display_others": false});
    let bars = bar(with(plain.clone(), json!({"sort_by_value": "descending"})));
    assert_json!(drawn(bars, json!([["a", 1], ["b", 3], ["c", 2]])).each("/x"), [["b"]]);
    let stack = grouped_bar(with(plain.clone(), json!({"stacked": true, "relative": true})));
    assert_json!(drawn(stack, sales()).each("/y"), [[20.0 / 44.0, 30.0 / 57.0]]);
    let stack = drawn(lines(with(plain.clone(), json!({"placement": "stacked_relative"}))), sales());
    assert_json!(stack.each("/y"), [[2000.0 / 44.0, 3000.0 / 57.0]]);
    drawn(bar(with(plain, json!({"strategy": "pie"}))), json!([["a", 1], ["b", 3]])).warns("not of the whole");
    assert_eq!(chart(&grouped_bar(json!({"display_others": false}))).unwrap_err().key(), Some("display_others"));
    assert_eq!(chart(&line(json!({"others_top_n": 2}))).unwrap_err().key(), Some("others_top_n"));
}

#[test]
fn all_panels_keep_the_same_series() {
    let spec = grouped_bar(json!({"others_top_n": 1, "facet_variable": "shop"}));
    let rows = json!([["N", "A", "x", 5], ["N", "B", "x", 1], ["N", "A", "y", 1], ["N", "B", "y", 9]]);
    let drawn = drawn(spec, rows);
    assert_json!(drawn.each("/name"), ["B", "Others", "B", "Others"]);
    assert_json!(drawn.each("/y"), [[1], [5], [9], [1]]);
}

#[test]
fn alt_text_does_not_rank_others() {
    let rows = json!([["a", 30], ["b", 20], ["c", 18], ["d", 17], ["e", 15]]);
    let alt = |spec: Value, rows: &Value| view(&spec, rows).unwrap().alt_text();
    let top = json!({"others_top_n": 2, "sort_by_value": "descending"});
    assert!(alt(bar(top.clone()), &rows).ends_with("lowest 20 (b), highest 30 (a)."));
    let pie = bar(with(top, json!({"strategy": "pie"})));
    assert!(alt(pie.clone(), &rows).ends_with("The largest share is 30% (a) and the smallest is 20% (b)."));
    assert_json!(drawn(pie, rows).each("/values"), [[30, 20, 50]]);
    let groups = alt(grouped_bar(json!({"others_top_n": 1})), &sales());
    assert!(
        groups.contains("Series: C and Others.") && groups.ends_with("lowest 20 (C, North), highest 30 (C, South).")
    );
}

#[test]
fn only_a_rule_that_singles_others_out_paints_them() {
    let color = |selector| {
        let spec = bar(with(json!({"others_top_n": 1, "sort_by_value": "descending"}), red(selector)));
        drawn(spec, json!([["a", 3], ["b", 1]])).data[0]["marker"]["color"][1].clone()
    };
    assert!(is_grey(&color(json!("all"))));
    assert_eq!(color(json!({"type": "by_category_name", "names": ["Others"]})), "#ff0000");
}

#[test]
fn names_stand_at_the_ends_of_their_lines_or_bands() {
    let named = drawn(lines(json!({"legend_position": "line_ends"})), sales());
    let names = &named.layout["annotations"];
    assert_eq!(named.layout["showlegend"], false);
    assert_json!(each(names, "/text"), ["A", "B", "C", "D"]);
    assert_json!(each(names, "/x"), [1, 1, 1, 0]);
    assert_json!(each(names, "/y"), [20, 7, 30, 9]);
    assert_eq!(names[0]["font"]["color"], named.data[0]["line"]["color"]);
    let bands = json!({"legend_position": "line_ends", "placement": "stacked", "fill_opacity": 0.8});
    assert_json!(each(&drawn(lines(bands), sales()).layout["annotations"], "/y"), [10, 23.5, 42, 57]);
    let bars = drawn(grouped_bar(json!({"legend_position": "line_ends"})), sales());
    bars.warns("keeps its legend");
    assert_eq!(bars.layout["showlegend"], true);
}

#[test]
fn the_names_of_lines_that_end_together_are_all_drawn_apart() {
    let rows = (0..14).flat_map(|at| [json!(["a", format!("Line {at}"), at]), json!(["b", format!("Line {at}"), 0])]);
    let view = view(&lines(json!({"legend_position": "line_ends"})), &rows.collect()).unwrap();
    let renderer = testing::renderer();
    let drawing = renderer.draw(&view).unwrap();
    assert_eq!(drawing.warnings(), []);
    let labels = testing::labels(&drawing.scene).into_iter();
    let names = labels.filter(|label| label.runs().any(|(_, run)| run.text.starts_with("Line ")));
    let mut middles: Vec<f64> = names.map(|label| label.bounds().center().y).collect();
    middles.sort_by(f64::total_cmp);
    assert!(middles.len() == 14 && middles.windows(2).all(|pair| pair[1] - pair[0] >= 15.0), "{middles:?}");
}

#[test]
fn a_sunburst_folds_within_each_parent() {
    let keys = json!({"path_variables": ["region", "product"], "aggregation": "sum:revenue", "others_top_n": 1});
    let view = view(&with(keys, json!({"strategy": "sunburst"})), &sales()).unwrap();
    assert_eq!(view.to_csv(), "path,value\nOthers,44\nSouth / Others,27\nSouth / C,30\nSouth,57\n");
    assert!(view.alt_text().contains("56.4% (South)") && !view.alt_text().contains("Others"));
}

#[test]
fn others_that_are_only_estimated_warn_if_they_are_shown() {
    let rows = json!({
        "main": [["N", "A", 9], ["N", "B", 1], ["N", "C", 2]], "ranks": [["A", 9], ["B", 1], ["C", 2]],
    });
    let spec = lines(json!({"others_top_n": 1, "aggregation": "count_distinct:shop"}));
    drawn(spec.clone(), rows.clone()).warns("distinct counts");
    assert_eq!(drawn(with(spec, json!({"display_others": false})), rows).warnings, [""; 0]);
}
