//! Waterfalls, treemaps, Sankey diagrams, radar charts and the map of states.

use super::*;

fn waterfall(more: Value) -> Value {
    with(bar(json!({"strategy": "waterfall"})), more)
}

fn by_path(strategy: &str, more: Value) -> Value {
    with(json!({"strategy": strategy, "path_variables": ["region", "product"], "aggregation": "sum:revenue"}), more)
}

fn flows(more: Value) -> Value {
    let ends = json!({"source_variable": "region", "target_variable": "product", "display_values": false});
    with(with(json!({"strategy": "sankey", "aggregation": "sum:revenue"}), ends), more)
}

fn radar(more: Value) -> Value {
    with(bar(json!({"strategy": "radar", "series_variable": "product"})), more)
}

#[track_caller]
fn refusal(spec: Value, rows: Value) -> String {
    view(&spec, &rows).unwrap_err().to_string()
}

#[test]
fn a_waterfall_runs_through_its_subtotals_to_its_total() {
    let spec = waterfall(json!({"subtotals": [{"after": "b", "label": "Gross"}]}));
    let rows = json!([["a", 100], ["b", -40], ["c", -75], ["d", null]]);
    let drawn = drawn(spec.clone(), rows.clone());
    assert_json!(drawn.data[0]["x"], ["a", "b", "Gross", "c", "Total"]);
    assert_json!(drawn.data[0]["y"], [100, -40, 60, -75, -15]);
    assert_json!(drawn.data[0]["measure"], ["relative", "relative", "total", "relative", "total"]);
    assert_json!(drawn.data[0]["text"], ["+100", "−40", "60", "−75", "−15"]);
    drawn.warns("no value to draw for `d`");
    assert!(view(&spec, &rows).unwrap().to_csv().contains("c,-75,60,-15\n"));
}

#[test]
fn a_bridge_leads_from_one_period_to_another() {
    let rows =
        json!([["a", 2024, 1, 7], ["a", 2024, 2, 10.1], ["b", 2024, 2, 20], ["a", 2024, 3, 10.3], ["c", 2024, 3, 5]]);
    let bridge = |more| drawn(waterfall(with(json!({"date_variable": "date"}), more)), rows.clone()).data[0].take();
    let last = bridge(json!({}));
    assert_json!(last["x"], ["Feb 2024", "a", "b", "c", "Mar 2024"]);
    assert_eq!(last["y"][1], 0.2);
    assert_json!(last["y"], [30.1, 0.2, -20, 5, 15.3]);
    assert_json!(last["measure"], ["absolute", "relative", "relative", "relative", "total"]);
    assert_json!(bridge(json!({"as_of": "2024-02-29"}))["y"], [7, 3.1, 20, 30.1]);
    assert_json!(bridge(json!({"start": "2024-01-15", "end": "Mar 2024"}))["y"], [7, 3.3, 5, 15.3]);
    let lacking = refusal(waterfall(json!({"date_variable": "date", "end": "2025-01"})), rows.clone());
    assert!(lacking.contains("from Jan 2024 to Mar 2024"), "{lacking}");
    assert!(refusal(waterfall(json!({"date_variable": "date", "end": "2024-01"})), rows).contains("needs two values"));
}

#[test]
fn a_bridge_takes_years_or_groups() {
    let years = waterfall(json!({"date_variable": "date", "start": 2022, "end": 2024}));
    let rows = json!([["a", 2022, 1], ["a", 2023, 9], ["a", 2024, 4]]);
    assert_json!(drawn(years, rows).data[0]["y"], [1, 3, 4]);
    let groups = waterfall(json!({"group_variable": "product", "start": "Budget"}));
    let drawn = drawn(groups, json!([["a", "Actual", 8], ["a", "Budget", 10]]));
    assert_json!(drawn.data[0]["x"], ["Budget", "a", "Actual"]);
    assert_json!(drawn.data[0]["y"], [10, -2, 8]);
}

#[test]
fn a_waterfall_keeps_its_largest_changes_either_way() {
    let rows = json!([["a", 10], ["b", -20], ["c", 9], ["d", 8]]);
    let spec = waterfall(json!({"others_top_n": 2}));
    assert_json!(drawn(spec.clone(), rows.clone()).data[0]["y"], [10, -20, 17, 7]);
    assert!(view(&spec, &rows).unwrap().alt_text().contains("The largest increase is 10 (a)"));
    let plain = drawn(with(spec, json!({"display_others": false})), rows);
    assert_json!(plain.data[0]["measure"], ["relative", "relative", "absolute"]);
    plain.warns("end at -10, and not at 7");
}

#[test]
fn what_does_not_add_up_makes_no_waterfall_or_sankey() {
    for spec in [waterfall(json!({})), flows(json!({}))] {
        for value in ["average:revenue", "count_distinct:shop", "sum(revenue) / sum(units)"] {
            let error = chart(&with(spec.clone(), json!({"aggregation": value}))).unwrap_err();
            assert!(error.key() == Some("aggregation") && error.message().contains("don't add up"), "{error}");
        }
    }
    let profit = waterfall(json!({"aggregation": "sum(revenue) - sum(units)"}));
    assert_json!(drawn(profit, json!([["a", 10, 4], ["b", 1, 3]])).data[0]["y"], [6, -2, 4]);
}

#[test]
fn a_treemap_sorts_and_folds_within_each_parent() {
    let rows = json!([["N", "a", 1], ["N", "b", 5], ["N", "c", 2], ["N", "d", 4], ["S", "a", 20]]);
    let spec = by_path("treemap", json!({"others_top_n": 2}));
    let trace = &drawn(spec.clone(), rows.clone()).data[0];
    assert_json!(trace["values"], [20, 20, 12, 5, 4, 3, 32]);
    assert_json!(trace["parents"], ["all", "tile 0", "all", "tile 2", "tile 2", "tile 2", ""]);
    let view = view(&spec, &rows).unwrap();
    assert_eq!(view.to_csv(), "Region,Product,Sum of revenue (EUR)\nS,a,20\nN,b,5\nN,d,4\nN,Others,3\n");
    let alt = view.alt_text();
    assert!(alt.contains("62.5% (S) and the smallest is 37.5% (N)") && alt.contains("lowest 4 (N, d)"), "{alt}");
    // A parent that lacks some of its tiles states no total.
    let plain = drawn(with(spec, json!({"display_others": false})), rows);
    assert_json!(plain.data[0]["values"], [20, 20, 9, 5, 4, 29]);
    assert_eq!(plain.data[0]["labels"][2], "<b>N</b>");
}

#[test]
fn a_treemap_takes_a_second_value_and_no_negative_one() {
    let spec = by_path("treemap", json!({"path_variables": "region", "color_aggregation": "max:units"}));
    let marker = &drawn(spec, json!([["N", 1, 7], ["S", 2, 3]])).data[0]["marker"];
    assert_json!(json!([marker["colors"][0], marker["colors"][1], marker["cmin"], marker["cmax"]]), [3, 7, 3, 7]);
    let negative = refusal(by_path("treemap", json!({})), json!([["N", "a", 3], ["N", "b", -1]]));
    assert!(negative.contains("negative value of `N - b`"), "{negative}");
    drawn(by_path("treemap", json!({"aggregation": "average:revenue"})), json!([["N", "a", 3]])).warns("don't add up");
}

#[test]
fn a_path_has_a_node_for_each_value_of_each_stage() {
    let spec = by_path("sankey", json!({"path_variables": ["region", "product", "shop"]}));
    let rows = json!([["a", "a", "x", 1], ["a", "a", "y", 2], ["b", "a", "y", 4]]);
    let trace = &drawn(spec.clone(), rows.clone()).data[0];
    assert_json!(
        trace["node"]["label"],
        ["<b>a</b> (3)", "<b>b</b> (4)", "<b>a</b> (7)", "<b>x</b> (1)", "<b>y</b> (6)"]
    );
    let link = &trace["link"];
    assert_json!(json!([link["source"], link["target"], link["value"]]), [[0, 1, 2, 2], [2, 2, 3, 4], [3, 4, 1, 6]]);
    let view = view(&spec, &rows).unwrap();
    assert_eq!(view.to_csv(), "Region,Product,Shop,Sum of revenue (EUR)\na,a,,3\nb,a,,4\n,a,x,1\n,a,y,6\n");
    assert!(view.alt_text().contains("The largest flow is 6 (from a to y)"));
}

#[test]
fn flows_chain_unless_they_lead_back() {
    let chained = drawn(flows(json!({})), json!([["a", "b", 5], ["b", "c", 3]]));
    assert_json!(chained.data[0]["node"]["label"], ["a", "b", "c"]);
    assert_eq!(chained.warnings, [""; 0]);
    let cycle = drawn(flows(json!({})), json!([["a", "b", 5], ["b", "c", 3], ["c", "b", 1]]));
    assert_json!(cycle.data[0]["link"]["target"], [3, 4, 3]);
    cycle.warns("flows from `b` lead back");
    drawn(flows(json!({})), json!([["a", "a", 5], ["a", "b", 3]])).warns("flows from `a` lead back");
    assert!(refusal(flows(json!({})), json!([["a", "b", 5], ["a", "c", -3]])).contains("negative value of `a → c`"));
    assert_eq!(
        chart(&by_path("sankey", json!({"path_variables": "region"}))).unwrap_err().key(),
        Some("path_variables")
    );
    assert_eq!(chart(&flows(json!({"target_variable": "region"}))).unwrap_err().key(), Some("target_variable"));
}

#[test]
fn each_stage_keeps_its_largest_nodes() {
    let rows = json!([["a", "x", 5], ["a", "y", 1], ["b", "x", 2], ["c", "z", 3]]);
    let trace = &drawn(flows(json!({"others_top_n": 1})), rows).data[0];
    assert_json!(trace["node"]["label"], ["a", "Others", "x", "Others"]);
    assert_json!(trace["link"]["value"], [5, 1, 2, 3]);
}

#[test]
fn a_radar_closes_its_outlines_but_not_across_a_gap() {
    let rows = json!([["a", "p", 2], ["b", "p", 8], ["c", "p", 3], ["a", "q", 4], ["b", "q", 2]]);
    let plain = drawn(radar(json!({})), rows.clone());
    assert_json!(plain.each("/r"), [[2, 8, 3, 2], [4, 2, null, 4]]);
    assert_json!(plain.each("/fill"), ["toself", null]);
    assert_json!(plain.layout["polar"]["radialaxis"]["range"], [0, 8]);
    plain.warns("`q - c`");
    let csv = view(&radar(json!({"relative": true})), &rows).unwrap().to_csv();
    assert_eq!(csv, "Product,Region,Share of peak\np,a,0.5\np,b,1\np,c,1\nq,a,1\nq,b,0.25\n");
    assert!(refusal(radar(json!({})), json!([["a", "p", 2], ["b", "p", 8]])).contains("three or more"));
    drawn(radar(json!({})), json!([["a", "p", 2], ["b", "p", -8], ["c", "p", 1]])).warns("the centre is not 0");
}

#[test]
fn states_go_by_code_or_name() {
    let spec = json!({"strategy": "choropleth_map", "country_variable": "state", "aggregation": "sum:revenue"});
    let rows = json!([["CA", 1], ["california", 2], ["US-TX", 4], ["Washington, D.C.", 8], ["PR", 16]]);
    let map = drawn(spec.clone(), rows.clone());
    assert_json!(json!([map.data[0]["locations"], map.data[0]["z"]]), [["CA", "DC", "TX"], [3, 8, 4]]);
    assert_json!(json!([map.data[0]["locationmode"], map.layout["geo"]["scope"]]), ["USA-states", "usa"]);
    map.warns("left out: `PR`");
    assert!(
        view(&spec, &rows).unwrap().alt_text().ends_with("lowest 3 (California), highest 8 (District of Columbia).")
    );
    assert!(refusal(spec, json!([["PA", 1], ["SC", 1], ["SP", 1]])).contains("not US states: `SP`"));
}
