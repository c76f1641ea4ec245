//! Key figures and tables, as their words.

use serde_json::{Value, json};

use super::{chart, view, with};
use crate::figure::FigureView;
use crate::figure::readout::{Direction, KpiCard};

fn kpi(more: Value) -> Value {
    with(json!({"strategy": "kpi", "aggregation": "sum:units", "date_variable": "date"}), more)
}

fn table(more: Value) -> Value {
    with(json!({"strategy": "table", "category_variables": "region", "columns": ["sum:units"]}), more)
}

fn card(view: &FigureView) -> &KpiCard {
    view.kpi().unwrap().0
}

/// "period | value | change", as they are written.
fn words(view: &FigureView) -> String {
    let card = card(view);
    let change = card.change.as_ref().map(|change| format!("{} {}", change.text, change.versus));
    [card.period.clone(), Some(card.value.clone()), change.or(card.remark.clone())]
        .map(Option::unwrap_or_default)
        .join(" | ")
}

fn cells(view: &FigureView) -> Vec<String> {
    let table = view.table().unwrap().0;
    let row = |row: &Vec<crate::figure::readout::Cell>| row.iter().map(|it| &*it.text).collect::<Vec<_>>().join(" | ");
    table.rows.iter().chain(&table.totals).map(row).collect()
}

fn warnings(view: &FigureView) -> String {
    view.warnings.iter().map(ToString::to_string).collect()
}

fn months() -> Value {
    json!([[2024, 11, 200], [2025, 8, 90], [2025, 10, 120], [2025, 11, 150], [2025, 12, 7]])
}

#[test]
fn a_kpi_shows_the_period_that_holds_as_of() {
    let at = |more| view(&kpi(with(json!({"as_of": "2025-11-30"}), more)), &months()).unwrap();
    let plain = at(json!({"sparkline_periods": 4}));
    assert_eq!(words(&plain), "Nov 2025 | 150 | +25.0% better than Oct 2025");
    assert_eq!(card(&plain).sparkline, [90.0, 0.0, 120.0, 150.0].map(Some));
    assert_eq!(
        plain.to_csv(),
        "period,Sum of units,earlier_period,earlier_value,change,percent_change\n\
         2025-11-01/2025-11-30,150,2025-10-01/2025-10-31,120,30,0.25\n"
    );
    assert_eq!(
        plain.alt_text(),
        "Key figure: Sum of units. The value is 150 (Nov 2025), up from 120. +25.0% better than Oct 2025."
    );
    assert_eq!(warnings(&plain), "");
    assert_eq!(words(&at(json!({"compare": "year_ago"}))), "Nov 2025 | 150 | −25.0% worse than Nov 2024");
    assert_eq!(words(&at(json!({"compare": "none"}))), "Nov 2025 | 150 | ");
    assert_eq!(words(&at(json!({"change_as": "difference", "neutral": true}))), "Nov 2025 | 150 | +30 vs Oct 2025");
    assert_eq!(words(&at(json!({"locale": "de"}))), "Nov 2025 | 150 | +25,0% besser als Okt 2025");

    assert_eq!(card(&at(json!({"subtitle": "North"}))).period.as_deref(), Some("North · Nov 2025"));

    let cost = at(json!({"lower_is_better": true}));
    let change = card(&cost).change.as_ref().unwrap();
    assert_eq!(
        (change.direction, change.is_good, &*change.versus),
        (Direction::Up, Some(false), "worse than Oct 2025")
    );
}

#[test]
fn a_kpi_says_when_a_period_has_no_rows() {
    let at = |day: &str, value: &str| view(&kpi(json!({"as_of": day, "aggregation": value})), &months()).unwrap();
    let empty = at("2025-09-30", "sum:units");
    assert_eq!(words(&empty), "Sep 2025 | 0 | −100% worse than Aug 2025");
    assert!(warnings(&empty).contains("no data for Sep 2025, which counts as 0"));
    assert_eq!(words(&at("2025-09-30", "average:units")), "Sep 2025 | – | No data");
    let after = at("2025-10-31", "sum:units");
    assert_eq!(words(&after), "Oct 2025 | 120 | No data for Sep 2025");
    assert!(warnings(&after).contains("no data for Sep 2025 to compare with"));
    let nothing = view(&kpi(json!({"as_of": "2025-10-31"})), &json!([])).unwrap();
    assert_eq!(words(&nothing), "Oct 2025 | – | No data");
}

#[test]
fn a_kpi_writes_changes_that_percent_would_misstate() {
    let change = |before: f64, now: f64, format: &str| {
        let spec = kpi(json!({"as_of": "2025-11-30", "aggregation": "average:units", "value_format": format}));
        card(&view(&spec, &json!([[2025, 10, before], [2025, 11, now]])).unwrap()).change.clone().unwrap().text
    };
    assert_eq!(change(0.25, 0.262, ".1%"), "+1.2 pp");
    assert_eq!(change(-40.0, 10.0, "$,.0f"), "+$50");
    assert_eq!(change(-40.0, -60.0, "$,.0f"), "−$20");
    assert_eq!(change(0.0, 5.0, ""), "+5");
    assert_eq!(change(10000.0, 10001.0, ""), "+0.01%");
    assert_eq!(change(7.0, 7.0, ""), "0.0%");
}

#[test]
fn a_kpi_measures_itself_against_its_target() {
    let target = |more| {
        let view = view(&with(json!({"strategy": "kpi", "aggregation": "sum:units"}), more), &json!([[150]])).unwrap();
        card(&view).target.clone().map(|target| (target.text, target.share, target.is_met)).unwrap()
    };
    assert_eq!(target(json!({"target": 200})), ("75% of the 200 target".into(), Some(0.75), false));
    assert_eq!(target(json!({"target": 120})), ("✓ 125% of the 120 target".into(), Some(1.25), true));
    assert_eq!(
        target(json!({"target": 120, "lower_is_better": true})),
        ("✗ 125% of the 120 target".into(), Some(1.25), false)
    );
    assert_eq!(target(json!({"target": -5})), ("✓ Target −5".into(), None, true));
}

#[test]
fn a_kpi_narrows_the_filter_for_the_parts_of_periods() {
    let spec = kpi(json!({"as_of": "2025-11-14", "filter": {"region": "North", "date": {"min": "2025-10-05"}}}));
    let plan = json!(chart(&spec).unwrap().query_plan());
    assert_eq!(
        plan["current"]["filter"],
        json!({"region": "North", "date": {"min": "2025-11-01", "max": "2025-11-14"}})
    );
    assert_eq!(
        plan["earlier"]["filter"],
        json!({"region": "North", "date": {"min": "2025-10-05", "max": "2025-10-14"}})
    );
}

#[cfg(feature = "data")]
mod on_tables {
    use super::*;
    use crate::data::table::{ReadOptions, Table};
    use crate::jobs::spec::Spec;

    const ORDERS: &str = "date,shop,region,units,cost\n2025-10-02,a,North,10,5\n2025-10-14,b,North,30,15\n\
        2025-10-15,c,South,500,100\n2025-11-03,a,North,20,4\n2025-11-09,a,East,4,3\n2025-11-14,a,West,26,13\n";

    fn table_of(csv: &str) -> Table {
        Table::from_bytes(csv.into(), "orders.csv", &ReadOptions::default()).unwrap()
    }

    fn run(spec: Value, csv: &str) -> FigureView {
        let (spec, table) = (Spec::from_value(spec).unwrap(), table_of(csv));
        let chart = spec.chart(table.fields()).unwrap();
        spec.build_from_results(&chart, &table.run(chart.query_plan()).unwrap()).unwrap()
    }

    #[test]
    fn a_kpi_compares_an_unfinished_period_with_the_same_part() {
        let shown = |more| words(&run(kpi(more), ORDERS));
        assert_eq!(shown(json!({})), "Nov 1–14, 2025 | 50 | +25.0% better than Oct 1–14");
        assert_eq!(shown(json!({"as_of": "2025-11-10"})), "Nov 1–10, 2025 | 24 | +140% better than Oct 1–10");
        assert_eq!(shown(json!({"as_of": "2025-11-02"})), "Nov 1–2, 2025 | 0 | −100% worse than Oct 1–2");
        // 30 / 50 against 20 / 40.
        let margin = json!({"aggregation": "(sum(units) - sum(cost)) / sum(units)", "value_format": ".0%"});
        assert_eq!(shown(margin), "Nov 1–14, 2025 | 60% | +10.0 pp better than Oct 1–14");
        let shops = json!({"aggregation": "count_distinct:shop"});
        assert_eq!(
            shown(with(shops.clone(), json!({"as_of": "2025-11-14"}))),
            "Nov 1–14, 2025 | 1 | −50.0% worse than Oct 1–14"
        );
        let unknown = run(kpi(shops), ORDERS);
        assert_eq!(words(&unknown), "Nov 1–14, 2025 | 1 | ");
        assert!(warnings(&unknown).contains("as_of = \"2025-11-14\""));
    }

    #[test]
    fn a_kpi_of_monthly_rows_has_no_partial_month() {
        for csv in ["date,units\n2025-10-01,80\n2025-11-01,100\n", "date,units\n2025-10-31,80\n2025-11-30,100\n"] {
            for more in [json!({}), json!({"as_of": "2025-11-14"})] {
                assert_eq!(words(&run(kpi(more), csv)), "Nov 2025 | 100 | +25.0% better than Oct 2025", "{csv}");
            }
        }
        let csv = "date,units\n2024-01-01,10\n2024-02-01,30\n2024-03-01,900\n2025-01-01,20\n2025-02-01,30\n";
        assert_eq!(
            words(&run(kpi(json!({"period": "year"})), csv)),
            "Jan – Feb 2025 | 50 | +25.0% better than Jan – Feb 2024"
        );
    }

    #[test]
    fn a_kpi_for_each_value_copes_with_those_that_lack_a_period() {
        let (spec, table) = (Spec::from_value(kpi(json!({"as_of": "2025-11-14"}))).unwrap(), table_of(ORDERS));
        let (chart, shop) = (spec.chart(table.fields()).unwrap(), table.fields().get("shop").unwrap());
        let results = table.run(&chart.query_plan().for_each(shop).unwrap()).unwrap();
        let parts = results.split(chart.query_plan(), shop).unwrap();
        let values = parts.iter().map(|(_, part)| spec.build_from_results(&chart, part).unwrap().to_csv());
        let values: Vec<String> = values.map(|csv| csv.lines().nth(1).unwrap().replace("2025-", "")).collect();
        assert_eq!(
            values,
            [
                "11-01/11-14,50,10-01/10-14,10,40,4",
                "11-01/11-14,0,10-01/10-14,30,-30,-1",
                "11-01/11-14,0,10-01/10-14,0,0,"
            ]
        );
    }

    #[test]
    fn a_table_prints_no_median_that_it_cannot_know() {
        let columns = ["median:units", "count_distinct:shop"];
        let view = run(table(json!({"columns": columns, "others_top_n": 1, "totals": true})), ORDERS);
        assert_eq!(cells(&view), ["South | 500 | 1", "Others | – | –", "Total | 23 | 3"]);
        assert!(warnings(&view).contains("the folded row has no `median`"));
    }

    #[test]
    fn a_table_takes_others_and_totals_from_the_parts() {
        let columns = json!([
            {"aggregation": "sum:units", "label": "Units", "sparkline": true},
            {"aggregation": "sum:units", "calculate": "share"},
            {"aggregation": "sum(cost) / sum(units)", "format": ".1%"},
            "average:cost",
        ]);
        let spec = table(json!({"columns": columns, "others_top_n": 2, "totals": true, "date_variable": "date"}));
        let view = run(spec.clone(), ORDERS);
        // Others: 16 / 30, and not the mean of 75% and 50%. Total: 140 / 590, and 140 / 6.
        assert_eq!(
            cells(&view),
            [
                "South | 500 | 84.7% | 20.0% | 100.00",
                "North | 60 | 10.2% | 40.0% | 8.00",
                "Others | 30 | 5.1% | 53.3% | 8.00",
                "Total | 590 | 100.0% | 23.7% | 23.33"
            ]
        );
        let table = view.table().unwrap().0;
        let lines: Vec<_> = table.rows.iter().chain(&table.totals).map(|row| row[1].sparkline.clone()).collect();
        assert_eq!(lines, [500.0, 40.0, 0.0, 540.0].map(|october| [Some(october), None]));
        let finished = run(with(spec, json!({"as_of": "2025-11-30"})), ORDERS);
        let november = finished.table().unwrap().0.rows.iter().map(|row| row[1].sparkline[1].unwrap());
        assert_eq!(november.collect::<Vec<_>>(), [0.0, 20.0, 30.0]);
    }
}

#[test]
fn a_table_sorts_and_cuts_its_rows() {
    let rows = json!({"main": [["East", 5], ["North", -1200], ["South", 40], ["West", null]], "totals": [[-1155]]});
    let shown = |more| view(&table(more), &rows).unwrap();
    assert_eq!(cells(&shown(json!({}))), ["East | 5", "North | −1,200", "South | 40", "West | –"]);
    let ascending = json!({"sort_by_value": "ascending", "columns": [{"aggregation": "sum:units", "format": "(,.0f"}]});
    assert_eq!(cells(&shown(ascending)), ["North | (1,200)", "East | 5", "South | 40", "West | –"]);

    let top = json!({"others_top_n": 2, "display_others": false});
    assert_eq!(shown(top.clone()).table().unwrap().0.remark.as_deref(), Some("Top 2 of 4"));
    let top = shown(with(top, json!({"totals": true})));
    assert_eq!(top.to_csv(), "Region,Sum of units\nSouth,40\nEast,5\nTotal of all 4,-1155\n");
    assert_eq!(
        top.alt_text(),
        "Table: Sum of units by region. Columns: Region and Sum of units. Rows: 2. Sum of units: lowest 5 (East), \
         highest 40 (South). Total of all 4: −1,155."
    );
    let empty = view(&table(json!({})), &json!([])).unwrap();
    assert_eq!((cells(&empty).len(), &*empty.to_csv()), (0, "Region,Sum of units\n"));
    assert!(warnings(&empty).contains("no data"));
}

#[test]
fn a_tables_bars_start_at_zero() {
    let spec = table(json!({"columns": [{"aggregation": "sum:units", "bars": true}]}));
    let view = view(&spec, &json!([["East", 30], ["North", -10], ["South", 10]])).unwrap();
    let bars: Vec<_> = view.table().unwrap().0.rows.iter().map(|row| row[1].bar.map(|it| [it.zero, it.end])).collect();
    assert_eq!(bars, [[0.25, 1.0], [0.25, 0.0], [0.25, 0.5]].map(Some));
}

#[test]
fn a_table_runs_on_over_pages_in_the_same_columns() {
    let rows: Vec<Value> =
        (0..60).map(|row| json!([format!("Shop {row}"), if row == 59 { 1e9 } else { 1.0 }])).collect();
    let whole = view(&table(json!({"totals": true})), &json!({"main": rows, "totals": [[1e9]]})).unwrap();
    let renderer = crate::testing::renderer();
    let pages = [0..6, 6..27, 27..48, 48..60];
    let columns = renderer.table_grid(&whole, 500.0).unwrap().columns;
    for rows in pages {
        let mut part = whole.table_part(rows.clone());
        let grid = renderer.table_grid(&part, 500.0).unwrap();
        assert_eq!((&grid.columns, grid.rows.len(), grid.totals.is_some()), (&columns, rows.len(), rows.end == 60));
        part.figure.layout.width = Some(500.0);
        assert_eq!(renderer.draw(&part).unwrap().size(), (500.0, grid.height));
    }

    let mut low = whole.clone();
    low.figure.layout.height = Some(300.0);
    assert!(renderer.draw(&low).unwrap().warnings()[0].message().contains("of its 60 rows"));
}

#[test]
fn a_kpi_and_a_table_refuse_what_cannot_be_meant() {
    for (spec, key) in [
        (json!({"strategy": "kpi", "aggregation": "count", "compare": "year_ago"}), "compare"),
        (json!({"strategy": "kpi", "aggregation": "count", "sparkline": true}), "sparkline"),
        (kpi(json!({"target": 1, "target_aggregation": "sum:revenue"})), "target_aggregation"),
        (table(json!({"columns": []})), "columns"),
        (table(json!({"columns": [{"aggregation": "count", "format": "abc"}]})), "columns[0].format"),
        (table(json!({"columns": ["count", {"aggregation": "count", "sparkline": true}]})), "columns[1].sparkline"),
        (table(json!({"columns": [{"aggregation": "median:units", "calculate": "share"}]})), "columns[0].calculate"),
        (table(json!({"sort_column": "Revenue"})), "sort_column"),
    ] {
        assert_eq!(chart(&spec).unwrap_err().key(), Some(key), "{spec}");
    }
}
