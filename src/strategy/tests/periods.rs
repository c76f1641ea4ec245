//! Formulas, calculations, and missing and partial periods.

use serde_json::{Value, json};

use super::{assert_json, bar, chart, drawn, grouped_bar, line, view, with};
use crate::data::query::{Results, Rows};
use crate::figure::FigureView;
use crate::jobs::spec::Spec;

/// January, February, September and October.
fn with_gap() -> Value {
    json!([[2025, 1, 300], [2025, 2, 280], [2025, 9, 310], [2025, 10, 290]])
}

fn dated_bar(more: Value) -> Value {
    with(bar(json!({"category_variables": "date"})), more)
}

/// The rows of the CSV, joined by `|`.
fn numbers(view: &FigureView) -> String {
    view.to_csv().lines().skip(1).collect::<Vec<_>>().join("|")
}

/// A row a day from 1 January to 4 March 2024, as an engine that knows the plan's optional columns returns them.
fn until_march(spec: Value) -> FigureView {
    let rows = Rows::from_csv(
        "date__year,date__month,sum_revenue,average_revenue,__first__,__last__\n\
         2024,1,310,10,2024-01-01,2024-01-31\n2024,2,290,10,2024-02-01,2024-02-29\n2024,3,40,10,2024-03-01,2024-03-04",
    );
    let (chart, results) = (chart(&spec).unwrap(), Results::new(rows.unwrap()));
    Spec::from_value(spec).unwrap().build_from_results(&chart, &results).unwrap()
}

#[test]
fn others_and_the_mean_of_a_ratio_come_from_its_parts() {
    let keys = json!({"sort_by_value": "descending", "others_top_n": 1, "mean_category_name": "All"});
    let spec = with(bar(json!({"aggregation": "sum(revenue) / sum(units)"})), keys);
    let chart = drawn(spec, json!([["A", 90, 10], ["B", 10, 10], ["C", 60, 30], ["D", 30, 0]]));
    assert_json!(chart.data[0]["y"], [9, 2.5, 3.8]);
    chart.warns("divides by zero for `D`");
}

#[test]
fn a_formula_is_named_by_its_fields_and_keeps_a_unit_only_where_that_is_sure() {
    let label = |formula: Value, row: Value| {
        drawn(bar(json!({"aggregation": formula})), json!([row])).layout["yaxis"]["title"]["text"].take()
    };
    assert_eq!(label("sum(revenue) / count()".into(), json!(["A", 4, 2])), "Revenue / count (EUR)");
    assert_eq!(label("sum(revenue * units)".into(), json!(["A", 4])), "Sum of revenue × units");
    assert_eq!(label("max(revenue) / sum(revenue)".into(), json!(["A", 4, 8])), "Maximum revenue / sum of revenue");
    assert_eq!(label(json!({"formula": "sum(revenue) / 1000", "name": "net_sales"}), json!(["A", 4])), "Net sales");
}

#[test]
fn a_sum_crosses_missing_periods_in_dots_and_plots_the_same_numbers() {
    let chart = drawn(line(json!({})), with_gap());
    chart.warns("`missing_periods`");
    assert_json!(chart.each("/y"), [[300, 280, 310, 290], [280, 310], [300, 280, null, 310, 290]]);
    assert_json!(chart.each("/line/width"), [0, 2.1, 3]);
    let csv = numbers(&view(&line(json!({})), &with_gap()).unwrap());
    assert_eq!(csv, "2025-01-01,300|2025-02-01,280|2025-09-01,310|2025-10-01,290");

    let quarterly = json!([[2025, 1, 1], [2025, 4, 2], [2025, 7, 3]]);
    let plain = [json!({"missing_periods": "bridge"}), json!({"aggregation": "average:revenue"})]
        .map(|keys| drawn(line(keys), with_gap()));
    for chart in plain.into_iter().chain([drawn(line(json!({})), quarterly)]) {
        assert_eq!((chart.data.as_array().unwrap().len(), chart.warnings), (1, Vec::new()));
    }
}

#[test]
fn missing_periods_become_zeros_or_gaps() {
    let values = |spec| drawn(spec, with_gap()).data[0]["y"].take();
    let (zeros, gaps) = (
        json!([300, 280, 0, 0, 0, 0, 0, 0, 310, 290]),
        json!([300, 280, null, null, null, null, null, null, 310, 290]),
    );
    for strategy in [line, dated_bar] {
        super::assert_same(&values(strategy(json!({"missing_periods": "zero"}))), &zeros);
        super::assert_same(&values(strategy(json!({"missing_periods": "gap"}))), &gaps);
        assert_json!(values(strategy(json!({"missing_periods": "bridge"}))), [300, 280, 310, 290]);
    }
    drawn(dated_bar(json!({})), with_gap()).warns("the first being Mar 2025");
}

#[test]
fn a_partial_sum_is_marked_unless_the_spec_says_otherwise() {
    for strategy in [line, dated_bar] {
        let subtitle = |keys| until_march(strategy(keys)).figure.layout.title.subtitle.text;
        let warnings = |keys| until_march(strategy(keys)).warnings.len();
        assert_eq!((subtitle(json!({})).as_deref(), warnings(json!({}))), (Some("Incomplete: Mar 2024"), 1));
        assert_eq!(warnings(json!({"partial_periods": "mark"})), 0);
        assert_eq!(subtitle(json!({"partial_periods": "keep"})), None);
        assert_eq!(subtitle(json!({"aggregation": "average:revenue"})), None);
        assert!(numbers(&until_march(strategy(json!({"partial_periods": "drop"})))).ends_with(",290"));
    }
    // Results for an older plan say nothing of what their rows cover.
    let months = || json!([[2024, 1, 310], [2024, 2, 40]]);
    assert_eq!(drawn(line(json!({})), months()).warnings, [""; 0]);
    drawn(line(json!({"as_of": "2024-02-04"})), months()).warns("part of the month of Feb 2024");
    assert_eq!(drawn(line(json!({"as_of": "2024-02-29"})), months()).warnings, [""; 0]);
    drawn(line(json!({"partial_periods": "drop"})), months()).warns("the results lack");
}

#[test]
fn an_area_has_a_fill_for_each_unbroken_stretch() {
    let chart = drawn(line(json!({"missing_periods": "gap", "fill_opacity": 0.3})), with_gap());
    assert_json!(chart.each("/fill"), ["none", "tozeroy", "tozeroy"]);
    assert_json!(chart.data[2]["y"], [310, 290]);
}

#[test]
fn a_line_of_one_point_names_the_option_that_would_make_more() {
    drawn(line(json!({})), json!([[2024, 3, 1799]])).warns("--period");
}

#[test]
fn windows_count_periods_and_titles_say_what_is_calculated() {
    let calculated = |keys| view(&line(keys), &with_gap()).unwrap();
    let change = calculated(json!({"calculate": "change"}));
    assert_eq!(numbers(&change), "2025-02-01,-20|2025-09-01,|2025-10-01,-20");
    assert_eq!(numbers(&calculated(json!({"calculate": "change", "window": 8}))), "2025-09-01,10|2025-10-01,10");
    let moving = calculated(json!({"calculate": "moving_average", "window": 2, "title": "Sales"}));
    assert!(moving.alt_text().contains("2-month moving average"), "{}", moving.alt_text());
    let growth =
        drawn(dated_bar(json!({"calculate": "percent_change"})), json!([[2025, 1, 0], [2025, 2, 8], [2025, 3, 10]]));
    assert_json!(growth.data[0]["y"], [null, null, 0.25]);
    assert_eq!(growth.layout["title"]["text"], "Sum of revenue by month, 1-month percent change");
    assert!(growth.layout["yaxis"]["tickformat"].as_str().unwrap().ends_with('%'));
    growth.warns("divides by zero");
    let years = json!([[2021, 1], [2022, 3], [2024, 9]]);
    assert_json!(
        drawn(bar(json!({"category_variables": "date__year", "calculate": "change"})), years).data[0]["y"],
        [null, 2, null]
    );
}

#[test]
fn options_that_dont_go_together_are_refused_at_their_key() {
    for (spec, key) in [
        (line(json!({"window": 3})), "window"),
        (line(json!({"calculate": "share", "aggregation": "average:revenue"})), "calculate"),
        (grouped_bar(json!({"calculate": "index", "stacked": true})), "stacked"),
        (bar(json!({"period": "month"})), "period"),
        (bar(json!({"category_variables": ["date", "region"]})), "category_variables"),
        (line(json!({"as_of": "today"})), "as_of"),
        (line(json!({"filter": {"date": {"last": "12 months"}}})), "filter.date.last"),
        (line(json!({"as_of": "2025-01-01", "filter": {"region": {"last": "1 day"}}})), "filter.region.last"),
    ] {
        assert_eq!(chart(&spec).unwrap_err().key(), Some(key), "{spec}");
    }
}

#[test]
fn last_is_planned_as_two_dates() {
    for condition in [json!({"last": "12 months"}), json!(["last 12 months"])] {
        let chart = chart(&line(json!({"as_of": "2025-03-31", "filter": {"date": condition}}))).unwrap();
        assert_eq!(
            json!(chart.query_plan())["main"]["filter"],
            json!({"date": {"min": "2024-04-01", "max": "2025-03-31"}})
        );
    }
}
