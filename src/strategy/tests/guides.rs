//! Lines, bands and notes on charts whose traces are not their data, and the axes that they widen.

use serde_json::{Value, json};

use super::{Drawn, assert_json, bar, chart, drawn, each, fields, grouped_bar, line, view, with};
use crate::data::query::{Field, FieldType, Results, Rows};
use crate::jobs::spec::Spec;

fn distribution(more: Value) -> Value {
    with(json!({"strategy": "distribution", "value_variable": "revenue", "category_variables": "region"}), more)
}

/// A has 1, 2 and 9, and B has 4 three times and 6.
fn samples() -> Value {
    json!([["A", 1, 1, 1, 1], ["A", 2, 2, 2, 1], ["A", 9, 9, 9, 1], ["B", 4, 4, 4, 3], ["B", 6, 6, 6, 1]])
}

fn timeline(more: Value) -> Value {
    let keys = json!({"category_variables": "region", "start_variable": "units", "end_variable": "revenue"});
    with(with(json!({"strategy": "timeline"}), keys), more)
}

/// Notes of nothing but their values.
fn notes(places: Value) -> Value {
    let notes = places.as_array().unwrap().iter().map(|place| with(place.clone(), json!({"text": "{value}"})));
    json!({"notes": notes.collect::<Value>()})
}

fn noted(figure: &Drawn, key: &str) -> Value {
    each(&figure.layout["annotations"], key)
}

/// The layout of a chart of a table that has the timestamps `at` and `until`.
fn timed(spec: Value, rows: Rows) -> Value {
    let (spec, stamp) = (Spec::from_value(spec).unwrap(), |name| Field::new(name, FieldType::Timestamp));
    let chart = spec.chart(&fields().with(stamp("at")).with(stamp("until"))).unwrap();
    let view = spec.build_from_results(&chart, &Results::new(rows)).unwrap();
    assert!(view.warnings.is_empty(), "{:?}", view.warnings);
    serde_json::from_str::<Value>(&view.figure.to_plotly_json()).unwrap()["layout"].take()
}

#[test]
fn a_note_on_a_distribution_gives_its_extremes_or_its_median() {
    for form in ["violin", "ridgeline", "strip", "swarm", "contour"] {
        let places = notes(json!([{"point": "max"}, {"point": "min"}, {"x": "A"}, {"point": "last"}]));
        let figure = drawn(distribution(with(places, json!({"form": form, "horizontal": false}))), samples());
        assert_json!(noted(&figure, "/text"), ["9", "1", "2", "4"]);
        assert_json!(noted(&figure, "/y"), [9, 1, 2, 4]);
    }
    let strip = drawn(distribution(with(notes(json!([{"point": "max"}])), json!({"form": "strip"}))), samples());
    assert_eq!(noted(&strip, "/x")[0], strip.data[0]["x"][2]);
}

#[test]
fn an_extreme_that_is_cut_off_is_not_replaced_by_another() {
    let spec = distribution(with(notes(json!([{"point": "max"}])), json!({"form": "violin", "max_value": 7})));
    drawn(spec, samples()).warns("notes[0]: it is not drawn, because it lies beyond the ends of the axis");
}

#[test]
fn a_note_on_a_density_strip_points_at_its_cell() {
    let places = notes(json!([{"point": "max"}, {"x": "A", "y": 8.5}, {"x": "A", "y": 5}]));
    let figure = drawn(distribution(with(places, json!({"form": "density_strip", "bin_width": 2}))), samples());
    assert_json!(json!(["/text", "/x", "/y"].map(|key| noted(&figure, key))), [["75%", "33.3%"], [1, 0], [5, 8.5]]);
    figure.warns("notes[2]: it is not drawn, because there is no mark there");
}

#[test]
fn a_note_on_a_histogram_counts_the_whole_stack_unless_it_names_a_series() {
    let spec =
        json!({"strategy": "distribution", "value_variable": "revenue", "group_variable": "product", "bin_width": 2});
    let rows = json!([["jam", 1, 1, 1, 3], ["tea", 1, 1, 1, 3], ["tea", 5, 5, 5, 4]]);
    let figure = drawn(with(spec, notes(json!([{"point": "max"}, {"point": "max", "series": "tea"}, {"x": 4}]))), rows);
    assert_json!(json!(["/text", "/x", "/y"].map(|key| noted(&figure, key))), [["6", "4", "4"], [1, 5, 4], [6, 4, 4]]);
}

#[test]
fn each_panel_has_its_own_targets() {
    let spec =
        json!({"strategy": "distribution", "value_variable": "revenue", "form": "violin", "facet_variable": "shop"});
    let rows = json!([[1, "a", 1, 1, 1], [2, "a", 2, 2, 1], [50, "b", 50, 50, 1]]);
    let figure = drawn(with(spec, notes(json!([{"point": "max"}, {"point": "max", "panel": "a"}]))), rows);
    assert_json!(noted(&figure, "/text"), ["a", "b", "50", "2"]);
    assert_json!(noted(&figure, "/yref"), ["paper", "paper", "y2", "y"]);
}

#[test]
fn a_note_on_a_timeline_ranks_bars_by_length_and_gives_dates() {
    let spec = timeline(json!({"start_variable": "at", "end_variable": "until", "open_end": "2024-03-05"}));
    let rows = Rows::new()
        .with("region", ["a", "b"])
        .with("at", ["2024-01-01", "2024-03-01"])
        .with("until", [Some("2024-02-01"), None]);
    let layout = timed(with(spec, notes(json!([{"point": "max"}, {"y": "b"}]))), rows);
    assert_json!(each(&layout["annotations"], "/text"), ["Jan 1, 2024 – Feb 1, 2024", "Mar 1, 2024 – Mar 5, 2024"]);
    let numbered = drawn(timeline(notes(json!([{"point": "min"}]))), json!([["a", 0, 5], ["b", 7, 9]]));
    assert_json!(json!([noted(&numbered, "/text"), noted(&numbered, "/x")]), [["2"], [9]]);
}

#[test]
fn guides_on_a_waterline_count_by_their_offsets_and_widen_it() {
    let spec = json!({
        "strategy": "waterline", "date_variable": "at", "value_variable": "max:units", "time_zone": "America/New_York",
        "reference_lines": [{"x": "2024-01-01T15:00:00Z", "label": "{value}"}, {"y": 50}],
        "reference_bands": [{"x": ["2024-01-01T14:00:00+01:00", "2024-01-01 09:00"]}],
    });
    let rows = Rows::new().with("at", ["2024-01-01 12:00", "2024-01-01 16:00"]).with("max_units", [3_i64, 8]);
    let layout = timed(with(spec, notes(json!([{"x": "2024-01-01T15:30:00Z"}]))), rows);
    let guides = &layout["shapes"].as_array().unwrap()[2..];
    assert_json!(json!([guides[0]["x0"], guides[0]["x1"]]), ["2024-01-01 08:00", "2024-01-01 09:00"]);
    assert_json!(json!([guides[1]["x0"], guides[2]["y0"]]), ["2024-01-01 10:00", 50]);
    assert!(layout["yaxis"]["range"][1].as_f64() > Some(50.0));
    // The reading of 07:00 still holds at 10:30, though the next is nearer.
    assert_json!(each(&layout["annotations"], "/text"), ["Jan 1, 2024 10:00", "3"]);
}

#[test]
fn both_stacks_of_shares_take_fractions_and_end_at_the_whole() {
    let guides = json!({"reference_lines": [{"y": 0.5, "label": "{value}"}, {"y": 50}]});
    let bars = grouped_bar(with(guides.clone(), json!({"stacked": true, "relative": true})));
    let bars = drawn(bars, json!([["A", "jam", 1], ["A", "tea", 3]]));
    let lines = line(with(guides, json!({"category_variable": "product", "placement": "stacked_relative"})));
    let lines = drawn(lines, json!([[2024, 1, "jam", 1], [2024, 2, "tea", 3]]));
    for figure in [bars, lines] {
        let share =
            figure.layout["shapes"][0]["y0"].as_f64().unwrap() / figure.layout["yaxis"]["range"][1].as_f64().unwrap();
        assert_json!(json!([share, noted(&figure, "/text")]), [0.5, ["50%"]]);
        figure.warns("reference_lines[1]: it is not drawn, because it lies beyond");
    }
}

#[test]
fn an_axis_widens_for_a_guide_but_not_at_an_end_that_is_given() {
    let high = json!({"reference_lines": [{"y": 1000}]});
    let top = |spec: Value, rows: Value| {
        let figure = drawn(with(spec, high.clone()), rows);
        (figure.layout["yaxis"]["range"][1].as_f64().unwrap(), figure.warnings.len())
    };
    let amounts = json!([["A", 2], ["B", 30]]);
    let (exponent, warnings) = top(bar(json!({"value_scale": "log"})), amounts.clone());
    assert!((3.0..3.5).contains(&exponent) && warnings == 0);
    for (spec, rows) in [
        (bar(json!({"display_values": true, "min_value": 0})), amounts),
        (distribution(json!({"form": "violin"})), samples()),
        (timeline(json!({"horizontal": false})), json!([["a", 0, 5]])),
    ] {
        let (top, warnings) = top(spec, rows);
        assert!((1000.0..1100.0).contains(&top) && warnings == 0, "{top}");
    }
    assert_eq!(top(distribution(json!({"horizontal": false, "max_value": 20})), samples()), (20.0, 1));
    let marks = json!({"strategy": "marks", "x_variable": "region", "y_variables": "sum:revenue", "y_range": [0, 40]});
    assert_eq!(top(marks, json!([["A", 1, 2]])), (40.0, 1));
    let below_zero = drawn(line(json!({"reference_lines": [{"y": -5}]})), json!([[2024, 1, 3], [2024, 2, 4]]));
    assert_json!(json!([below_zero.layout["yaxis"]["rangemode"], below_zero.layout["shapes"][0]["y0"]]), [null, -5]);
}

#[test]
fn labels_and_notes_write_values_in_the_format_of_the_chart() {
    let guides = json!({
        "value_format": ".1f", "reference_bands": [{"y": [1, 2], "label": "{value}"}],
        "reference_lines": [{"y": 20, "label": "Goal {value}"}, {"x": "B", "label": "{value}"}],
    });
    assert_json!(noted(&drawn(bar(guides), json!([["A", 2], ["B", 30]])), "/text"), ["1.0 – 2.0", "Goal 20.0", "B"]);
    let map = json!({
        "strategy": "heatmap", "x_category_variables": "region", "y_category_variables": "product",
        "aggregation": "sum:revenue", "value_format": ".0f",
    });
    assert_json!(
        noted(&drawn(with(map, notes(json!([{"point": "max"}]))), json!([["A", "jam", 26.97]])), "/text"),
        ["27"]
    );
}

#[test]
fn a_line_has_a_backing_only_where_a_fill_would_hide_it() {
    let colors = |theme| {
        let figure = drawn(bar(json!({"theme": theme, "reference_lines": [{"y": 1}]})), json!([["A", 2]]));
        each(&figure.layout["shapes"], "/line/color").as_array().unwrap().clone()
    };
    assert_eq!((colors("light").len(), colors("print").len()), (1, 2));
    assert_eq!(colors("print")[0], "#ffffff");
}

#[test]
fn the_value_axis_takes_chosen_ticks_and_turns_round() {
    let (asked, rows) = (json!({"value_ticks": [50, 0, 25], "reverse_values": true}), json!([["A", 2], ["B", 30]]));
    let axis = drawn(bar(asked.clone()), rows.clone()).layout["yaxis"].take();
    assert_json!(
        json!([axis["tickvals"], axis["autorange"], axis["autorangeoptions"]["include"][2]]),
        [[0, 25, 50], "reversed", 50]
    );
    let axis = drawn(distribution(asked), samples()).layout["xaxis"].take();
    assert_json!(axis["tickvals"], [0, 25, 50]);
    assert!(axis["range"][0].as_f64() > Some(50.0) && axis["range"][1].as_f64() <= Some(0.0), "{}", axis["range"]);
    drawn(bar(json!({"value_ticks": 50, "max_value": 40})), rows.clone()).warns("value_ticks: some lie beyond");
    assert!(view(&bar(json!({"value_ticks": "x"})), &rows).unwrap_err().to_string().contains("takes a number"));
    assert!(chart(&bar(json!({"reverse_values": true, "radial": true}))).unwrap_err().to_string().contains("exclude"));
}
