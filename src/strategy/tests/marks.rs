//! Sparklines, layered marks and waterlines. Curves are checked against their matrix forms in numpy, and zones against Python's zoneinfo.

use serde_json::{Value, json};

use super::{assert_json, chart, drawn, each, fields, view, with};
use crate::data::query::{Field, FieldType, Results, Rows};
use crate::jobs::spec::Spec;

fn sparkline(more: Value) -> Value {
    with(json!({"strategy": "sparkline", "x_variable": "units", "aggregation": "sum:revenue"}), more)
}

fn marks(more: Value) -> Value {
    with(json!({"strategy": "marks", "x_variable": "region", "y_variables": "sum:revenue"}), more)
}

#[track_caller]
fn refuses(spec: Value, words: &str) {
    let error = chart(&spec).unwrap_err().to_string();
    assert!(error.contains(words), "{error}");
}

#[test]
fn curves_are_sampled_and_the_csv_keeps_the_values() {
    let rows = json!([[0, 0], [1, 4], [2, 1], [3, 3]]);
    let sample =
        |curve: &str, index: usize| drawn(sparkline(json!({"curve": curve})), rows.clone()).data[0]["y"][index].clone();
    // Halfway from the second point to the third.
    assert_json!(
        json!([sample("cardinal", 18), sample("basis", 30), sample("monotone", 18)]),
        [2.625, 2.458_333_3, 2.5]
    );
    assert!((0..37).all(|index| (0.0..=4.0).contains(&sample("monotone", index).as_f64().unwrap())));
    let csv = view(&sparkline(json!({"curve": "basis"})), &rows).unwrap().to_csv();
    assert_eq!(csv, "Units,Sum of revenue (EUR)\n0,0\n1,4\n2,1\n3,3\n");
}

#[test]
fn a_sparkline_labels_each_point_once_and_is_drawn_at_word_size() {
    let spec = sparkline(json!({"points": ["last", "max", "min"], "reference_lines": ["mean", "median"]}));
    let rows = json!([[0, 20], [1, 10], [2, 30], [3, 80]]);
    let figure = drawn(spec, rows.clone());
    assert_json!(each(&figure.layout["annotations"], "/text"), ["80", "10"]);
    assert_json!(each(&figure.layout["shapes"], "/y0"), [35, 25]);
    let (view, renderer) = (view(&sparkline(json!({})), &rows).unwrap(), crate::Renderer::new());
    let drawing = renderer.draw(&view).unwrap();
    assert!(drawing.size().0 < 160.0 && drawing.size().1 <= 30.0 && drawing.warnings().is_empty());
}

#[test]
fn a_sparklines_scale_takes_in_its_fixed_lines_and_their_labels_keep_their_order() {
    let lines = json!([{"y": 100, "label": "goal"}, {"y": "mean", "label": "{value}"}]);
    let spec = sparkline(json!({"mark": "bars", "points": [], "reference_lines": lines}));
    let figure = drawn(spec, json!([[0, 1], [1, 2]]));
    assert_json!(figure.layout["yaxis"]["range"], [0, 100]);
    assert_json!(each(&figure.layout["annotations"], "/text"), ["1.50", "goal"]);
    assert_json!(each(&figure.layout["annotations"], "/y"), [0.25, 0.75]);
    let rows = json!([[0, 1], [1, 2]]);
    drawn(sparkline(json!({"max_value": 5, "reference_lines": [9]})), rows.clone()).warns("beyond `min_value` or");
    drawn(sparkline(json!({"reference_bands": [{"x": [5, 9]}]})), rows).warns("beyond the ends");
    refuses(sparkline(json!({"reference_lines": ["mode"]})), "no place for a horizontal line");
}

#[test]
fn a_sparkline_with_no_data_stays_at_word_size() {
    let empty = view(&sparkline(json!({})), &json!([[0, null]])).unwrap();
    assert_eq!(crate::Renderer::new().draw(&empty).unwrap().size(), (140.0, 30.0));
}

#[test]
fn a_small_value_keeps_its_digits_beside_a_large_one() {
    let figure = drawn(sparkline(json!({"points": ["first", "last"]})), json!([[0, 0.4], [1, 223.02]]));
    assert_json!(each(&figure.layout["annotations"], "/text"), ["0.4", "223"]);
}

#[test]
fn a_gradient_fades_towards_zero() {
    let figure = drawn(sparkline(json!({"mark": "area", "gradient": "vertical"})), json!([[0, -1], [1, 3]]));
    assert_json!(each(&figure.data[0]["fillgradient"]["colorscale"], "/0"), [0, 0.25, 1]);
}

#[test]
fn alt_text_and_csv_give_both_ends_of_a_bar_and_name_each_variable() {
    let layers =
        json!([{"mark": "bars", "y_end_variable": "min:revenue"}, {"mark": "points", "radius_variable": "max:units"}]);
    let spec = marks(json!({"y_variables": "max:revenue", "layers": layers, "title": "Takings"}));
    let rows = json!({"main": [["N", 1, 50, 20], ["S", 1, 90, 30]], "layer_2": [["S", 1, 90, 4], ["N", 1, 50, 2]]});
    let view = view(&spec, &rows).unwrap();
    assert_eq!(
        view.to_csv(),
        "Region,Maximum revenue (EUR),Minimum revenue (EUR),Maximum units\nN,50,20,2\nS,90,30,4\n"
    );
    assert!(
        view.alt_text().ends_with("Minimum revenue (EUR): lowest 20.0 (N), highest 30.0 (S)."),
        "{}",
        view.alt_text()
    );
}

#[test]
fn areas_stack_on_each_side_of_zero() {
    let spec = marks(json!({"x_variable": "units", "color_variable": "product", "layers": "area"}));
    let figure = drawn(spec, json!([[0, "a", 1, 2], [1, "a", 1, 3], [0, "b", 1, -1], [1, "b", 1, 4]]));
    assert_json!(figure.each("/y"), [[2, 3], [0, 4], [-1, 0]]);
    assert_json!(figure.each("/stackgroup"), ["0", "0", "-0"]);
}

#[test]
fn a_crowd_of_bubbles_is_drawn_smaller_and_its_key_stays_within_the_values() {
    let spec = marks(json!({"x_variable": "units", "radius_variable": "max:revenue"}));
    let of = |count: i32| drawn(spec.clone(), (0..count).map(|at| json!([at, 1, at, 450 - at])).collect());
    let radius = |count| (450.0 / 2.0 / of(count).data[0]["marker"]["sizeref"].as_f64().unwrap()).sqrt().round();
    // 300 bubbles have the area of 200 of the largest, and may cover 14% of 580 by 350 pixels.
    assert_eq!([radius(3), radius(300)], [30.0, 7.0]);
    assert_json!(each(&of(400).layout["annotations"], "/text"), ["100", "400", "Maximum revenue (EUR)"]);
}

#[test]
fn bubbles_and_their_key_shrink_together_on_a_small_canvas() {
    let spec = marks(json!({"x_variable": "units", "radius_variable": "max:revenue", "width": 350, "height": 300}));
    let (view, renderer) = (view(&spec, &json!([[1, 1, 5, 10], [2, 1, 9, 100]])).unwrap(), crate::Renderer::new());
    let drawing = renderer.draw(&view).unwrap();
    let figure: Value = serde_json::from_str(&drawing.figure().to_plotly_json()).unwrap();
    // At half the usual width, the largest radius is 15.
    assert_json!(figure["data"][0]["marker"]["sizeref"], 100.0 / (2.0 * 15.0 * 15.0));
    assert_json!(json!([figure["layout"]["shapes"][1]["x0"], figure["layout"]["shapes"][1]["x1"]]), [16, 46]);
    assert_eq!(drawing.warnings(), []);
}

#[test]
fn a_cramped_chart_thins_its_log_ticks_and_says_that_it_drops_its_key() {
    let spec = marks(
        json!({"x_variable": "units", "x_scale": "log", "radius_variable": "max:revenue", "width": 300, "height": 120}),
    );
    let (view, renderer) =
        (view(&spec, &json!([[300, 1, 5, 1], [60_000, 1, 9, 100]])).unwrap(), crate::Renderer::new());
    let drawing = renderer.draw(&view).unwrap();
    let figure: Value = serde_json::from_str(&drawing.figure().to_plotly_json()).unwrap();
    assert_json!(figure["layout"]["xaxis"]["ticktext"], ["1,000", "10,000"]);
    assert!(drawing.warnings().iter().any(|warning| warning.to_string().contains("key to the sizes")));
}

#[test]
fn colours_follow_a_log_scale_or_the_calendar() {
    let spec = marks(
        json!({"x_variable": "units", "color_variable": "max:revenue", "color_scale": "log", "layers": "points"}),
    );
    let figure = drawn(spec, json!([[1, 1, 5, 10], [2, 1, 5, 1000]]));
    assert_json!(figure.data[0]["marker"]["color"], [1, 3]);
    assert_json!(figure.data[1]["marker"]["colorbar"]["ticktext"], ["10", "20", "50", "100", "200", "500", "1,000"]);
    let spec =
        marks(json!({"x_variable": "units", "color_variable": "date", "color_scale": "time", "layers": "points"}));
    let figure = drawn(spec, json!([[1, "2020-01-01", 1, 5], [2, "2021-03-01", 1, 5]]));
    assert_json!(figure.data[1]["marker"]["colorbar"]["ticktext"], ["Jan 2020", "Mar 2021"]);
}

#[test]
fn patterns_leave_dashes_that_stand_for_a_field() {
    let spec = marks(json!({"layers": [{"mark": "line", "dash_variable": "product"}]}));
    let rows = json!([["N", "a", 1, 1], ["S", "a", 1, 2], ["N", "b", 1, 3], ["S", "b", 1, 4]]);
    let [plain, patterned] =
        [false, true].map(|on| drawn(with(spec.clone(), json!({"patterns": on})), rows.clone()).each("/line/dash"));
    assert!(plain == patterned && plain[0] != plain[1], "{plain} {patterned}");
}

#[test]
fn a_label_moves_off_a_neighbouring_point() {
    let spec = marks(json!({"x_variable": "units", "y_variables": "revenue", "text_variable": "shop"}));
    let rows = json!([[0, 0, "Far", 1], [50, 50, "Lower", 1], [50, 53, "Upper", 1], [100, 100, "Away", 1]]);
    let (view, renderer) = (view(&spec, &rows).unwrap(), crate::Renderer::new());
    let drawing = renderer.draw(&view).unwrap();
    let figure: Value = serde_json::from_str(&drawing.figure().to_plotly_json()).unwrap();
    // The first stands on the axis, and its label stays within the plot.
    assert_json!(figure["data"][0]["textposition"], ["top right", "bottom center", "top center", "top center"]);
    assert_eq!(drawing.warnings(), []);
}

#[test]
fn bars_stack_on_each_side_of_zero_and_repeated_rows_count() {
    let spec = marks(json!({"y_variables": "revenue", "color_variable": "product", "layers": "bars"}));
    let figure = drawn(spec, json!([["N", 2, "a", 3], ["N", -1, "b", 1], ["N", 4, "c", 1]]));
    assert_json!(figure.each("/y/0"), [6, -1, 4]);
    assert_json!(figure.each("/base/0"), [null, null, 6]);
}

#[test]
fn layers_share_categories_and_each_has_a_query() {
    let spec = marks(json!({"y_variables": ["sum:revenue", "max:units"], "layers": ["line", "bars"]}));
    let figure = drawn(spec, json!({"main": [["S", 1, 5], ["N", 1, 7]], "layer_2": [["N", 1, 2], ["S", 1, 3]]}));
    assert_json!(figure.each("/y"), [[7, 5], [2, 3]]);
    assert_json!(figure.each("/zorder"), [0, 1]);
    assert_json!(figure.each("/name"), ["Sum of revenue (EUR)", "Maximum units"]);
    assert_json!(figure.layout["xaxis"]["categoryarray"], ["N", "S"]);
}

#[test]
fn a_log_scale_says_what_it_leaves_out() {
    let spec = marks(json!({"x_variable": "units", "y_variables": "revenue", "x_scale": "log"}));
    let figure = drawn(spec, json!([[0, 1, 1], [10, 2, 1], [1000, 3, 1], [5, null, 1]]));
    assert_json!(figure.data[0]["x"], [10, 1000]);
    figure.warns("no place on a log scale: 1");
    figure.warns("rows with no `revenue`");
}

#[test]
fn keys_that_cannot_work_are_refused() {
    refuses(marks(json!({"layers": [{"mark": "bars", "dash": "dotted"}]})), "takes no `dash`");
    refuses(marks(json!({"layers": ["bars", {"mark": "guides", "x_variable": "units"}]})), "can't share the x axis");
    refuses(marks(json!({"x_scale": "log"})), "no `log` scale");
    refuses(marks(json!({"y_variables": "product", "layers": "bars"})), "needs numbers on one axis");
    refuses(sparkline(json!({"gradient": "vertical"})), "`gradient` needs");
    let waterline = json!({"strategy": "waterline", "date_variable": "date", "value_variable": "units"});
    refuses(with(waterline, json!({"time_zone": "paris"})), "did you mean `Europe/Paris`");
}

/// The traces and the CSV of a waterline whose readings at `times` are 1, 2 and so on.
fn waterline(more: Value, times: &[&str]) -> (Value, String) {
    let spec = with(json!({"strategy": "waterline", "date_variable": "at", "value_variable": "max:units"}), more);
    let spec = Spec::from_value(spec).unwrap();
    let chart = spec.chart(&fields().with(Field::new("at", FieldType::Timestamp))).unwrap();
    let rows = Rows::new().with("at", times.iter().copied()).with("max_units", 1..=times.len() as i64);
    let view = spec.build_from_results(&chart, &Results::new(rows)).unwrap();
    (serde_json::from_str::<Value>(&view.figure.to_plotly_json()).unwrap()["data"].take(), view.to_csv())
}

#[test]
fn a_level_holds_from_before_the_start_to_the_end() {
    let times = ["2024-01-01 08:00", "2024-01-01 10:00"];
    let window = json!({"start": "2024-01-01 09:00", "end": "2024-01-01 12:00"});
    let (traces, _) = waterline(window.clone(), &times);
    assert_json!(traces[0]["x"], ["2024-01-01 09:00", "2024-01-01 10:00", "2024-01-01 12:00"]);
    assert_json!(traces[0]["y"], [1, 2, 2]);
    assert_json!(waterline(with(window, json!({"extend_to_end": false})), &times).0[0]["y"], [1, 2]);
}

#[test]
fn with_no_end_the_last_reading_is_held_for_the_usual_time_and_the_csv_has_only_readings() {
    let (traces, csv) =
        waterline(json!({}), &["2024-01-01", "2024-01-01 01:00", "2024-01-01 02:00", "2024-01-01 09:00"]);
    assert_json!(traces[0]["x"][4], "2024-01-01 10:00");
    assert_eq!(
        csv,
        "At,Maximum units\n2024-01-01 00:00,1\n2024-01-01 01:00,2\n2024-01-01 02:00,3\n2024-01-01 09:00,4\n"
    );
}

#[test]
fn times_are_shown_on_the_clock_of_the_named_zone() {
    let zone = json!({"time_zone": "America/New_York", "extend_to_end": false});
    let (spring, _) = waterline(zone.clone(), &["2024-03-10T06:59:00Z", "2024-03-10T12:30:00+05:30"]);
    assert_json!(spring[0]["x"], ["2024-03-10 01:59", "2024-03-10 03:00"]);
    let (autumn, csv) = waterline(zone.clone(), &["2024-11-03 05:30", "2024-11-03 06:30", "2024-11-03 07:00"]);
    assert_json!(autumn[0]["x"], ["2024-11-03 01:15", "2024-11-03 01:45", "2024-11-03 02:00"]);
    assert!(csv.ends_with("2024-11-03 01:30,1\n2024-11-03 01:30,2\n2024-11-03 02:00,3\n"), "{csv}");
    let (from_paris, _) = waterline(with(zone, json!({"data_time_zone": "Europe/Paris"})), &["2024-07-01 12:00"]);
    assert_json!(from_paris[0]["x"][0], "2024-07-01 06:00");
}

#[test]
fn a_rule_colours_the_negative_bars_of_a_sparkline() {
    let spec = with(sparkline(json!({"mark": "bars"})), super::red(json!({"type": "values_below", "threshold": 0})));
    let colors = drawn(spec, json!([[1, 4], [2, -3], [3, 1]])).data[0]["marker"]["color"].take();
    assert_eq!([0, 1, 2].map(|bar| colors[bar] == "#ff0000"), [false, true, false]);
}

#[test]
fn the_guides_of_a_sparkline_write_their_places() {
    let guides = json!({
        "points": [], "reference_lines": [{"x": 2, "label": "At {value}"}],
        "reference_bands": [{"y": [1, 3], "label": "{value}"}],
    });
    let figure = drawn(sparkline(guides), json!([[1, 4], [2, 0], [3, 1]]));
    let texts = each(&figure.layout["annotations"], "/text").to_string().replace('\u{a0}', " ");
    assert_eq!(texts, r#"["At 2","1 – 3"]"#);
}
