//! The example specs over their real tables. The expected numbers were worked out with Python's `statistics` and numpy.

use serde_json::{Value, json};
use stillplot::spec::Spec;
use stillplot::strategy::{Declaration, Strategies};
use stillplot::{Fonts, Renderer};

use crate::support::repo;

/// The Plotly JSON of an example, which must build with no warning.
#[track_caller]
pub(crate) fn example(name: &str) -> Value {
    let view = Spec::from_file(repo(&format!("examples/{name}.toml"))).unwrap().build().unwrap();
    assert_eq!(view.warnings, []);
    serde_json::from_str(&view.figure.to_plotly_json()).unwrap()
}

/// Asserts that a number, or a list of them, is right to four decimals.
#[track_caller]
pub(crate) fn assert_near(actual: &Value, expected: &[f64]) {
    let numbers = actual.as_array().map_or(std::slice::from_ref(actual), Vec::as_slice);
    let is_near = |(number, expected): (&Value, &f64)| (number.as_f64().unwrap() - expected).abs() < 1e-4;
    assert!(
        numbers.len() == expected.len() && numbers.iter().zip(expected).all(is_near),
        "{actual} is not {expected:?}"
    );
}

#[test]
fn every_strategy_has_an_example_and_every_example_draws_with_no_warning() {
    let renderer = Renderer::with_fonts(Fonts::bundled());
    let files = std::fs::read_dir(repo("examples")).unwrap().map(|entry| entry.unwrap().path());
    let strategies = Strategies::default();
    let mut missing: Vec<&str> = strategies.iter().map(Declaration::name).collect();
    for path in files.filter(|path| path.extension().is_some_and(|extension| extension == "toml")) {
        let spec = Spec::from_file(&path).unwrap();
        missing.retain(|name| *name != spec.strategy().unwrap().name());
        let view = spec.build().unwrap();
        let drawing = renderer.draw(&view).unwrap();
        assert_eq!(drawing.warnings(), [], "{}", path.display());
    }
    assert_eq!(missing, [""; 0]);
}

#[test]
fn bars_show_monthly_means_and_the_mean_of_all_days() {
    let figure = example("bar");
    let highs = [8.229, 9.8602, 12.3871, 15.02, 19.296, 22.4, 25.9984, 26.1121, 21.9242, 16.3895, 11.0233, 8.1944];
    assert_near(&figure["data"][0]["y"], &highs);
    assert_near(&figure["layout"]["shapes"][0]["y0"], &[16.4391]);
    assert_near(&example("grouped_bar")["data"][1]["y"], &[31.18, 25.7, 20.81, 41.5133, 29.5067, 41.87]);
}

#[test]
fn wholes_are_the_sums_of_their_parts() {
    let pie = &example("pie")["data"][0];
    assert_near(&pie["values"], &[3_811_953_827.0, 929_539_692.0, 898_871_184.0, 586_098_529.0, 24_549_947.0]);
    assert_eq!(pie["title"]["text"], "6.25B");
    let sunburst = &example("sunburst")["data"][0];
    let americas = sunburst["ids"].as_array().unwrap().iter().position(|id| id == "Americas").unwrap();
    assert_near(&sunburst["values"][americas], &[190_010_647.0 + 108_700_891.0 + 301_139_947.0]);
    let rain = [173.3, 92.3, 183.0, 68.1, 52.2, 75.1, 26.3, 0.0, 0.9, 170.3, 210.5, 174.0];
    assert_near(&example("heatmap")["data"][0]["z"][0], &rain);
}

#[test]
fn boxes_have_numpys_quartiles() {
    let boxes = &example("boxplot")["data"][0];
    assert_near(&boxes["q1"], &[47.834, 71.752, 65.483, 75.0298, 80.4618]);
    assert_near(&boxes["median"], &[52.9265, 72.899, 72.396, 78.6085, 80.7195]);
    // Africa's whisker ends at its least value, and the Americas' at 71.752 - 1.5 × 4.632.
    assert_near(&json!([boxes["lowerfence"][0], boxes["lowerfence"][1]]), &[39.613, 64.804]);
    assert_near(&example("grouped_boxplot")["data"][0]["median"], &[13.785, 15.38, 18.36, 17.41]);
}

#[test]
fn the_forms_of_bar_chart_show_the_tables_numbers() {
    let texts = &example("bar_values")["data"][0]["text"];
    assert_eq!([&texts[0], &texts[10]], ["1.32B", "2.42B"]);
    assert_near(&example("bar_marimekko")["data"][0]["width"], &[70.0, 75.0, 254.0].map(|models| models / 399.0));
    assert_eq!(
        example("bar_funnel")["data"][0]["text"],
        json!(["156 (100%)", "38 (24%)", "37 (24%)", "5 (3%)", "4 (3%)"])
    );
    assert_near(&example("bar_radial")["data"][0]["r"][0], &[173.3]);
    assert_near(&example("bar_connectors")["data"][2]["y"][4], &[21_933.0 / 56_476.0]);
}

#[test]
fn notes_point_at_the_tables_values() {
    let figure = example("guides");
    let notes = figure["layout"]["annotations"].as_array().unwrap().iter().filter(|note| note["showarrow"] == true);
    let places: Vec<Value> = notes.map(|note| json!([note["x"], note["y"]])).collect();
    assert_eq!(places, [json!(["2007-01-01", 85.73]), json!(["2003-03-01", 7.07])]);
}

#[test]
fn scales_patterns_and_panels_leave_the_numbers_alone() {
    assert_near(&example("log_scale")["data"][0]["y"][11], &[42_951.653_09]);
    assert_near(&example("patterns")["data"][0]["y"], &[105.0, 228.0, 254.0, 127.0]);
    // Morris is the fourth site, and 1932 its second trace.
    assert_near(&example("facets")["data"][7]["x"], &[35.13333, 34.36666, 46.63333, 38.83333]);
}

#[test]
fn sparklines_have_numpys_quartiles_and_median() {
    let figure = example("sparkline");
    let band = figure["data"].as_array().unwrap().iter().find(|trace| trace["fill"] == "toself").unwrap();
    assert_near(&band["y"], &[67.9325, 67.9325, 145.9925, 145.9925]);
    let labels = &figure["layout"]["annotations"];
    assert_near(&json!([labels[0]["y"], labels[1]["y"]]), &[210.73, 36.06]);
    let word = &example("sparkline_word")["layout"];
    assert_near(&word["shapes"][0]["y0"], &[15.4817]);
    assert_eq!(word["annotations"][0]["text"], "8.4\u{a0}°C");
}

#[test]
fn layers_show_plain_rows_and_numpys_percentiles() {
    let oceania = &example("marks")["data"][4];
    assert_near(&oceania["x"], &[34_435.367_4, 25_185.009_1]);
    assert_near(&oceania["y"], &[81.235, 80.204]);
    assert_near(&oceania["marker"]["size"], &[20_434_176.0, 4_115_771.0]);
    let layers = &example("marks_layers")["data"];
    let rain = [3.7581, 3.7345, 4.8887, 3.1283, 1.6734, 1.1075, 0.3887, 1.3202, 1.9625, 4.0597, 5.3542, 5.0218];
    assert_near(&layers[0]["y"], &rain);
    assert_near(&layers[1]["y"], &[3.3, 6.7, 7.8, 11.64, 14.05, 17.2, 20.6, 21.28, 17.2, 12.2, 7.74, 4.4]);
    assert_near(&layers[2]["y"], &[12.2, 14.3, 16.7, 20.6, 25.6, 28.9, 31.52, 30.6, 27.8, 21.1, 15.0, 12.8]);
}

#[test]
fn sparkline_bars_have_pandas_sums_and_means() {
    let figure = example("sparkline_bars");
    assert_near(&figure["data"][0]["y"], &[173.3, 92.3, 183.0, 68.1, 52.2, 75.1, 26.3, 0.0, 0.9, 170.3, 210.5, 174.0]);
    let lines = figure["layout"]["shapes"].as_array().unwrap().iter().filter(|line| line["y0"] != 0.0);
    assert_near(&lines.map(|line| line["y0"].clone()).collect(), &[102.1667, 69.0, 102.7333, 94.9333]);
    assert_near(&figure["layout"]["yaxis4"]["range"], &[0.0, 300.0]);
    // The B-spline's first knot is (5 × 1,437 + 1,963) / 6.
    assert_near(&example("sparkline_pattern")["data"][0]["y"][12], &[1524.6667]);
}

#[test]
fn paths_guides_and_widths_have_pandas_numbers() {
    let botswana = &example("marks_path")["data"][0];
    assert_near(&json!([botswana["y"][7], botswana["y"][10], botswana["y"][11]]), &[63.622, 46.634, 50.728]);
    let shapes = &example("marks_guides")["layout"]["shapes"];
    assert_near(&json!([shapes[0]["y0"], shapes[1]["y0"], shapes[0]["y1"]]), &[17.5, 23.0, 29.0]);
    let lines = &example("marks_lines")["data"];
    assert_near(&(0..4).map(|line| lines[line]["line"]["width"].clone()).collect(), &[1.9278, 2.077, 5.0463, 1.9269]);
}

#[test]
fn a_waterline_names_its_extremes_and_runs_to_its_end() {
    let figure = example("waterline");
    assert_near(&figure["layout"]["yaxis"]["tickvals"], &[57.3, 65.0, 75.9]);
    assert_eq!([&figure["data"][0]["x"][72], &figure["data"][0]["y"][72]], [&json!("2010-07-29 00:00"), &json!(63.2)]);
}

#[test]
fn timestamps_count_by_their_offsets_once_a_time_zone_is_named() {
    let data = json!([{"at": "2024-07-01T12:00:00+02:00", "n": 1}, {"at": "2024-07-01T11:00:00Z", "n": 2}]);
    let spec = json!({
        "strategy": "waterline", "data": data, "date_variable": "at", "value_variable": "n", "time_zone": "Asia/Tokyo",
    });
    let csv = Spec::from_value(spec).unwrap().build().unwrap().to_csv();
    assert_eq!(csv, "At (Asia/Tokyo),N\n2024-07-01 19:00,1\n2024-07-01 20:00,2\n");
}

#[test]
fn steps_tiles_flows_and_spokes_have_pandas_numbers() {
    assert_near(&example("waterfall")["data"][0]["y"], &[40_651.0, -6032.0, 1361.0, 20_496.0, 56_476.0]);
    assert_near(&example("treemap")["data"][0]["values"][6], &[839_608_444.0]);
    assert_near(
        &example("sankey")["data"][0]["link"]["value"],
        &[168.83, 3.0, 16.68, 35.28, 260.4, 247.39, 90.4, 95.11, 156.11, 389.96],
    );
    assert_near(&example("radar")["data"][1]["r"], &[31.18, 25.7, 20.81, 41.5133, 29.5067, 41.87, 31.18]);
    assert_near(&example("others")["data"][4]["y"][11], &[573_125_339.0]);
}

#[test]
fn a_bridge_names_an_unfinished_period_by_its_days() {
    let bridge = |dates: [&str; 3]| {
        let data: Vec<Value> = dates.iter().map(|date| json!({"date": date, "shop": "a", "n": 1})).collect();
        let spec = json!({
            "strategy": "waterfall", "data": data, "date_variable": "date", "category_variables": "shop",
            "aggregation": "sum:n",
        });
        let view = Spec::from_value(spec).unwrap().build().unwrap();
        (view.to_csv(), view.warnings.len())
    };
    let (csv, warnings) = bridge(["2024-12-02", "2024-12-20", "2025-01-14"]);
    assert!(csv.contains("Dec 2024,2") && csv.contains("Jan 1–14, 2025") && warnings == 1, "{csv}");
    let (csv, warnings) = bridge(["2024-11-01", "2024-12-01", "2025-01-01"]);
    assert!(csv.contains("Jan 2025,1") && warnings == 0, "{csv}");
}
