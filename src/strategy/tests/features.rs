//! The options that strategies share.

use serde_json::{Value, json};

use super::{assert_json, bar, drawn, each, grouped_bar, line, view, with};

fn regions() -> Value {
    json!([["A", 2], ["B", 30], ["C", 400]])
}

fn products() -> Value {
    json!([["A", "jam", 10], ["A", "tea", 30], ["B", "jam", 60], ["B", "tea", 20]])
}

fn months() -> Value {
    json!([[2024, 1, 5], [2024, 2, 1], [2024, 3, 9], [2024, 4, 4]])
}

fn pick(item: &Value, keys: &[&str]) -> Value {
    keys.iter().map(|key| item[key].clone()).collect()
}

#[test]
fn a_reference_line_spans_the_plot_and_its_label_avoids_the_bars() {
    let figure = drawn(bar(json!({"reference_lines": [{"y": 100, "label": "<Target>", "color": "red"}]})), regions());
    assert_json!(
        pick(&figure.layout["shapes"][0], &["xref", "x0", "x1", "yref", "y0", "y1"]),
        ["x domain", 0, 1, "y", 100, 100]
    );
    assert_json!(figure.layout["shapes"][0]["line"]["color"], "#ff0000");
    assert_json!(
        pick(&figure.layout["annotations"][0], &["text", "x", "xanchor", "y"]),
        ["&lt;Target&gt;", 0, "left", 100]
    );
}

#[test]
fn a_band_takes_in_both_its_categories_in_any_language() {
    let spec =
        bar(json!({"category_variables": "date__month", "locale": "de", "reference_bands": [{"x": ["March", 2]}]}));
    let figure = drawn(spec, json!([[1, 1], [2, 1], [3, 1], [4, 1]]));
    assert_json!(
        pick(&figure.layout["shapes"][0], &["type", "x0", "x1", "yref", "layer"]),
        ["rect", 0.5, 2.5, "y domain", "below"]
    );
}

#[test]
fn guides_take_dates_and_stripes_stay_within_them() {
    let band = json!({"x": ["2024-02-01", "2024-03-01"], "style": "stripes"});
    let figure = drawn(line(json!({"reference_bands": [band], "reference_lines": [{"x": "2024-03"}]})), months());
    assert_json!(figure.layout["shapes"][1]["x0"], "2024-03-01");
    let path = figure.layout["shapes"][0]["path"].as_str().unwrap();
    let points: Vec<_> = path.split(['M', 'L']).filter_map(|point| point.split_once(',')).collect();
    let is_within = |(x, y): &(&str, &str)| {
        ("2024-02-01"..="2024-03-01").contains(x) && (0.0..=1.0).contains(&y.parse::<f64>().unwrap())
    };
    assert!(points.len() > 20 && points.iter().all(is_within), "{path}");
}

#[test]
fn a_guide_with_no_place_is_warned_of() {
    let guides = json!({"max_value": 500, "reference_lines": [{"x": "Z"}, {"y": 900}], "notes": [{"text": "a", "x": "A", "series": "b"}]});
    let figure = drawn(bar(guides), regions());
    figure.warns("reference_lines[0]: it is not drawn, because the x axis takes a category, and has no `Z`");
    figure.warns("reference_lines[1]: it is not drawn, because it lies beyond the ends of the axis");
    figure.warns("notes[0]: it is not drawn, because there is no such mark in a series `b`");
    assert!(figure.layout["shapes"].is_null());
}

#[test]
fn notes_find_their_marks() {
    let notes = json!([{"text": "Peak {value}", "point": "max"}, {"text": "{value}", "x": "2024-02-10"}, {"text": "Here", "x": "2024-01-15", "y": 7}]);
    let figure = drawn(line(json!({"notes": notes, "value_format": ".1f"})), months());
    assert_json!(each(&figure.layout["annotations"], "/text"), ["Peak 9.0", "1.0", "Here"]);
    assert_json!(each(&figure.layout["annotations"], "/x"), ["2024-03-01", "2024-02-01", "2024-01-15"]);
    assert_json!(each(&figure.layout["annotations"], "/y"), [9, 1, 7]);
}

#[test]
fn a_note_points_at_the_top_of_its_part_of_a_stack_or_at_its_bar_of_a_group() {
    let notes = json!({"notes": [{"text": "{value}", "x": "B", "series": "tea"}]});
    let stacked = drawn(grouped_bar(with(notes.clone(), json!({"stacked": true}))), products());
    assert_json!(pick(&stacked.layout["annotations"][0], &["text", "x", "y"]), ["20", 1, 80]);
    // The second of two bars that fill 0.64 of their slot.
    assert_json!(pick(&drawn(grouped_bar(notes), products()).layout["annotations"][0], &["x", "y"]), [1.16, 20]);
}

#[test]
fn formats_reach_ticks_and_printed_values() {
    let figure = drawn(bar(json!({"value_format": "$,.1f", "display_values": true})), json!([["A", 1234.56]]));
    assert_json!(json!([figure.layout["yaxis"]["tickformat"], figure.data[0]["text"]]), ["$,.1f", ["$1,234.6"]]);
    assert_json!(drawn(line(json!({"date_format": "%m/%y"})), months()).layout["xaxis"]["tickformat"], "%m/%y");
}

#[test]
fn a_log_axis_starts_bars_at_a_power_of_ten_and_moves_labels_with_it() {
    let figure = drawn(bar(json!({"value_scale": "log", "reference_lines": [{"y": 100, "label": "a"}]})), regions());
    let axis = &figure.layout["yaxis"];
    assert_json!(json!([axis["type"], axis["range"][0]]), ["log", 0]);
    assert_json!(axis["tickvals"], [1, 2, 5, 10, 20, 50, 100, 200, 500]);
    assert_json!(json!([figure.layout["shapes"][0]["y0"], figure.layout["annotations"][0]["y"]]), [100, 2]);
    let horizontal = drawn(bar(json!({"value_scale": "log", "horizontal": true})), json!([["A", 0], ["B", 5]]));
    assert_json!(horizontal.layout["xaxis"]["type"], "log");
    horizontal.warns("no place on a log scale");
    assert!(view(&bar(json!({"value_scale": "log"})), &json!([["A", -1]])).is_err());
}

#[test]
fn the_legend_goes_where_it_is_told() {
    let at = |position| drawn(grouped_bar(json!({"legend_position": position})), products()).layout;
    assert_json!(pick(&at("bottom")["legend"], &["orientation", "y"]), ["h", 0]);
    assert_json!(pick(&at("top_right")["legend"], &["xanchor", "yanchor"]), ["right", "top"]);
    assert_json!(at("none")["showlegend"], false);
    assert!(at("auto")["legend"]["orientation"].is_null());
}

#[test]
fn patterns_are_automatic_named_or_custom() {
    let shapes = |more| drawn(grouped_bar(more), products()).each("/marker/pattern/shape");
    assert_json!(shapes(json!({})), [null, null]);
    assert_json!(shapes(json!({"patterns": true})), [null, "/"]);
    assert_json!(shapes(json!({"theme": "print"})), [null, "/"]);
    assert_json!(shapes(json!({"theme": "print", "patterns": false})), [null, null]);
    let chosen = drawn(grouped_bar(json!({"patterns": ["grid", {"fill": "M0 0H4V4Z", "size": 6}]})), products());
    assert_json!(chosen.data[0]["marker"]["pattern"]["shape"], "+");
    assert_json!(pick(&chosen.data[1]["marker"]["pattern"], &["shape", "path", "size"]), [null, "M0 0H4V4Z", 6]);
    let pie = drawn(bar(json!({"strategy": "pie", "patterns": true})), regions());
    assert_json!(pie.each("/marker/pattern/shape"), [["", "/", "."]]);
}

#[test]
fn patterned_lines_differ_by_dash_and_symbol() {
    let patterns = json!(["solid", {"dash": "2 1", "symbol": "star"}]);
    let spec = line(json!({"category_variable": "product", "line_width": 2, "patterns": patterns}));
    let figure = drawn(spec, json!([[2024, 1, "a", 1], [2024, 2, "a", 2], [2024, 1, "b", 3], [2024, 2, "b", 4]]));
    assert_json!(figure.each("/line/dash"), [null, "4px,2px"]);
    assert_json!(figure.each("/marker/symbol"), ["circle", "star"]);
}

/// Region, product, shop and revenue. The first shop sells no jam, and is not in region B.
fn shops() -> Value {
    json!([["A", "tea", "one", 1], ["A", "jam", "two", 2], ["B", "tea", "two", 3], ["B", "jam", "three", 40]])
}

#[test]
fn panels_share_categories_colours_scales_and_one_legend() {
    let figure = drawn(grouped_bar(json!({"facet_variable": "shop", "facet_columns": 2, "max_value": 50})), shops());
    assert_json!(each(&figure.layout["annotations"], "/text"), ["one", "three", "two"]);
    assert_json!(figure.each("/y"), [[null, null], [1, null], [null, 40], [null, null], [2, null], [null, 3]]);
    assert_json!(figure.each("/yaxis"), ["y", "y", "y2", "y2", "y3", "y3"]);
    assert_json!(figure.each("/showlegend"), [true, true, false, false, false, false]);
    assert_eq!(figure.data[1]["marker"]["color"], figure.data[5]["marker"]["color"]);
    let layout = &figure.layout;
    assert_json!(
        pick(&layout["yaxis2"], &["matches", "anchor", "range", "showticklabels"]),
        ["y", "x2", [0, 50], false]
    );
    // Only the panel that has another under it goes without labels.
    assert_json!(json!(["xaxis", "xaxis2", "xaxis3"].map(|axis| &layout[axis]["showticklabels"])), [false, null, null]);
    assert_eq!(layout["xaxis"]["domain"], layout["xaxis3"]["domain"]);
    assert!(layout["yaxis3"]["domain"][1].as_f64() < layout["yaxis"]["domain"][0].as_f64());
    assert_json!(layout["title"]["text"], "Sum of revenue by region and product, for each shop");
}

#[test]
fn ranked_panels_keep_their_own_categories() {
    let spec = bar(json!({"facet_variable": "shop", "sort_by_value": "descending", "horizontal": true}));
    let figure = drawn(spec, json!([["A", "one", 1], ["B", "one", 2], ["C", "two", 3]]));
    assert_json!(figure.each("/y"), [["B", "A"], ["C"]]);
    assert_json!(pick(&figure.layout["yaxis2"], &["matches", "showticklabels"]), [null, null]);
    assert_json!(figure.layout["xaxis2"]["matches"], "x");
}

#[test]
fn heat_map_panels_share_one_colour_bar() {
    let spec = json!({
        "strategy": "heatmap", "x_category_variables": "region", "y_category_variables": "product",
        "aggregation": "sum:revenue", "facet_variable": "shop",
    });
    let figure = drawn(spec, shops());
    assert_json!(json!([figure.each("/zmin"), figure.each("/zmax")]), [[1, 1, 1], [40, 40, 40]]);
    assert_json!(figure.each("/showscale"), [null, false, false]);
}

#[test]
fn a_line_is_in_every_panel_and_a_note_in_one() {
    let guides = json!({
        "facet_variable": "shop",
        "reference_lines": [{"y": 2, "label": "Goal"}],
        "notes": [{"text": "{value}", "point": "max"}, {"text": "{value}", "point": "max", "panel": "two"}],
    });
    let figure = drawn(grouped_bar(guides), shops());
    assert_json!(each(&figure.layout["shapes"], "/yref"), ["y", "y2", "y3"]);
    assert_json!(each(&figure.layout["annotations"], "/text"), ["one", "three", "two", "Goal", "40", "3"]);
    assert_json!(figure.layout["annotations"][5]["xref"], "x3");
}

#[test]
fn a_note_on_a_heat_map_reads_its_cell() {
    let spec = json!({
        "strategy": "heatmap", "x_category_variables": "region", "y_category_variables": "product",
        "aggregation": "sum:revenue",
        "notes": [{"text": "{value}", "x": "A", "y": "tea"}, {"text": "{value}", "point": "max"}],
    });
    let notes = &drawn(spec, products()).layout["annotations"];
    assert_json!(json!(["/text", "/x", "/y"].map(|key| each(notes, key))), [["30", "60"], [0, 1], [1, 0]]);
}

#[test]
fn features_together_draw_awkward_values() {
    let guides = json!({
        "reference_lines": [{"y": 1, "label": "a"}, {"x": "A", "label": "b"}],
        "reference_bands": [{"y": [1, 2], "style": "stripes", "label": "c"}, {"x": ["A", "B"], "style": "stripes"}],
        "notes": [{"point": "min", "text": "{value}"}],
        "facet_variable": "shop",
        "patterns": true,
    });
    let lines = json!({"strategy": "categorical_line", "x_variables": "region", "series_variable": "product", "aggregation": "sum:revenue"});
    let charts = [
        grouped_bar(json!({"display_values": true})),
        grouped_bar(json!({"stacked": true, "relative": true, "connectors": true})),
        grouped_bar(json!({"value_scale": "log"})),
        with(lines.clone(), json!({"placement": "ridgeline"})),
        with(lines.clone(), json!({"placement": "stacked_relative", "fill_opacity": 0.5})),
        with(lines, json!({"value_scale": "log"})),
    ];
    let values = [json!([0, 0, 1]), json!([null, null, 1]), json!([1e300, -1e300, 1e-300]), json!([7, 7, 7])];
    for (chart, [a, b, c]) in charts.iter().flat_map(|chart| values.iter().map(move |v| (chart, [&v[0], &v[1], &v[2]])))
    {
        let rows = json!([["A", "jam", "one", a], ["B", "tea", "one", b], ["B", "tea", "two", c]]);
        let view = view(&with(chart.clone(), guides.clone()), &rows).unwrap();
        let figure = view.figure.to_plotly_json();
        assert!(!figure.contains("NaN") && !figure.contains("inf,") && !figure.contains("\"x\":null"), "{figure}");
        crate::testing::renderer().draw(&view).unwrap();
    }
}

#[test]
fn a_panel_has_no_trace_for_a_series_that_it_lacks() {
    let spec = line(json!({"category_variable": "product", "facet_variable": "shop", "patterns": true}));
    let view = view(&spec, &json!([[2024, 1, "tea", "one", 1], [2024, 2, "jam", "two", 2]])).unwrap();
    assert!(crate::testing::renderer().draw(&view).unwrap().warnings().is_empty());
    let figure = drawn(spec, json!([[2024, 1, "tea", "one", 1], [2024, 2, "jam", "two", 2]]));
    assert_json!(json!([figure.each("/name"), figure.each("/marker/symbol")]), [["tea", "jam"], ["square", "circle"]]);
}

fn five_lines(more: Value) -> super::Drawn {
    let rows = ["a", "b", "c", "d", "e"].map(|name| json!([2024, 1, name, 1]));
    drawn(line(with(json!({"category_variable": "product", "line_width": 1}), more)), json!(rows))
}

#[test]
fn series_beyond_a_list_of_patterns_take_dashes_that_are_still_free() {
    let dashes = five_lines(json!({"patterns": [{"dash": "4 1"}, "waves"]})).each("/line/dash");
    assert_json!(dashes, ["4px,1px", "1px,1px", "4px,1px,1px,1px", "3px,1px,0.7px,1px,0.7px,1px", null]);
}

#[test]
fn print_has_no_pale_line_and_no_two_boxes_alike() {
    let colors = |list: Value| -> Vec<crate::Color> {
        list.as_array().unwrap().iter().map(|color| color.as_str().unwrap().parse().unwrap()).collect()
    };
    let lines = colors(five_lines(json!({"theme": "print", "placement": "ridgeline"})).each("/line/color"));
    assert!(lines.iter().all(|color| color.contrast_ratio(crate::Color::WHITE) >= 2.5), "{lines:?}");
    let spec = json!({
        "strategy": "grouped_boxplot", "category_variables": "region", "group_variable": "product",
        "value_variable": "revenue", "theme": "print",
    });
    let rows = ["a", "b", "c", "d", "e"].map(|name| json!(["A", name, 2, 3, 4, 3, 1, 1, 5]));
    let fills = colors(drawn(spec, json!(rows)).each("/fillcolor"));
    for (index, fill) in fills.iter().enumerate() {
        assert!(fills[..index].iter().all(|other| other.contrast_ratio(*fill) > 1.35), "{fills:?}");
    }
}

#[test]
fn a_colour_bar_stands_where_a_legend_would() {
    let at = |position| {
        let spec = json!({
            "strategy": "distribution", "value_variable": "revenue", "form": "density_strip", "legend_position": position,
        });
        let rows = json!([[1, 1, 1, 2], [5, 5, 5, 1]]);
        let warnings = crate::testing::renderer().draw(&view(&spec, &rows).unwrap()).unwrap().warnings().len();
        (drawn(spec, rows).data[0].take(), warnings)
    };
    assert_json!(at("none").0["showscale"], false);
    assert_json!(pick(&at("left").0["colorbar"], &["x", "xref"]), [0, "container"]);
    assert_json!(pick(&at("top").0["colorbar"], &["orientation", "y"]), ["h", 1]);
    assert_eq!(["left", "top", "bottom", "top_left"].map(|position| at(position).1), [0, 0, 0, 1]);
}
