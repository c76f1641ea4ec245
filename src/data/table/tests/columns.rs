//! Columns that resemble something else, from their text to a chart's numbers and messages.

use super::*;
use crate::jobs::spec::Spec;

/// The chart's CSV without its header, with "; " between rows and " ! " before each warning; or else the error.
fn chart_of(table: &Table, spec: Json) -> String {
    let view = match Spec::from_value(spec).and_then(|spec| spec.build_from_table(table)) {
        Ok(view) => view,
        Err(error) => return format!("error: {error}"),
    };
    let rows = view.to_csv().lines().skip(1).collect::<Vec<_>>().join("; ");
    view.warnings.iter().fold(rows, |text, warning| format!("{text} ! {warning}"))
}

/// A table whose columns have these values, with `|` between them.
fn table(columns: &[(&str, &str)]) -> Table {
    let cells: Vec<Vec<&str>> =
        columns.iter().map(|(name, all)| [*name].into_iter().chain(all.split('|')).collect()).collect();
    let line = |row: usize| cells.iter().map(|column| column[row]).collect::<Vec<_>>().join("\t") + "\n";
    open((0..cells[0].len()).map(line).collect::<String>())
}

fn line_of_marks(x: &str, y: &str) -> Json {
    json!({"strategy": "marks", "x_variable": x, "y_variables": y, "layers": "line"})
}

fn along(name: &str, values: &str) -> String {
    chart_of(&table(&[(name, values), ("y", "1|2|3")]), line_of_marks(name, "y"))
}

fn up(values: &str) -> String {
    chart_of(&table(&[("x", "1|2|3"), ("y", values)]), line_of_marks("x", "y"))
}

fn dated(values: &str) -> String {
    let spec = json!({"strategy": "line", "date_variable": "it", "aggregation": "sum:y"});
    chart_of(&table(&[("it", values), ("y", "1|2|3")]), spec)
}

fn amounts(values: &str, fields: Json) -> String {
    let table = table(&[("item", "a|b|c"), ("amount", values)]);
    answer_with(&table, "item", "sum:amount", &json!({"fields": fields})).unwrap_or_else(|error| error.to_string())
}

#[test]
fn an_odd_value_on_an_axis_of_values_is_named() {
    for (values, odd) in
        [("0|<1|12", "row 3 holds `<1`"), ("<1|<1|12", "row 2 holds `<1`"), ("5|6|tbd", "row 4 holds `tbd`")]
    {
        assert_says(&up(values), &["error:", odd]);
    }
    assert_says(&along("x", "1|2|3+"), &["! ", "drawn as categories", "row 4 holds `3+`"]);
    assert_says(&along("x", "2024-01-05|2024-01-06|soon"), &["not as dates", "row 4 holds `soon`"]);
}

#[test]
fn labels_that_resemble_numbers_stay_labels() {
    for values in ["1|2|3+", "1 kg|2 kg|5 kg", "1 day|2 weeks|3 months"] {
        let table = table(&[("x", values), ("y", "1|2|3")]);
        let rows: Vec<String> = values.split('|').zip(1..).map(|(label, y)| format!("{label},{y}")).collect();
        let bar = json!({"strategy": "bar", "category_variables": "x", "aggregation": "sum:y"});
        assert_eq!(chart_of(&table, bar), rows.join("; "));
        let marks = json!({"strategy": "marks", "x_variable": "x", "y_variables": "sum:y"});
        assert_eq!(chart_of(&table, marks), rows.join("; "));
    }
    assert_eq!(along("x", "007|010|011"), "007,1; 010,2; 011,3");
    assert_eq!(along("x", "9 AM|11 AM|1 PM"), "9 AM,1; 11 AM,2; 1 PM,3");
    assert_eq!(along("x", "1A|1B|2A"), "1A,1; 1B,2; 2A,3");
}

#[test]
fn a_shared_unit_is_read_and_shown() {
    assert_eq!(up("9.5 °C|12.0 °C|-0.5°C"), "1,9.5; 2,12; 3,-0.5");
    assert_eq!(amounts("1 day|2 days|0", json!({})), "a=1; b=2; c=0");
    assert_eq!(amounts("1.234,5 kWh|2,5 kWh|-", json!({})), "a=1234.5; b=2.5; c=");
    let table = table(&[("x", "1|2|3"), ("y", "9.5 °C|12.0 °C|13.0 °C")]);
    for (y, title) in [("y", "Y (°C)"), ("max:y", "Maximum y (°C)")] {
        let view = Spec::from_value(line_of_marks("x", y)).unwrap().build_from_table(&table).unwrap();
        assert_says(&view.figure.to_plotly_json(), &[title]);
    }
    assert_eq!(answer_with(&table, "x", "count", &json!({"filter": {"y": {"min": 12}}})).unwrap(), "2=1; 3=1");
}

#[test]
fn mixed_units_are_refused_whatever_is_declared() {
    for values in ["850 ms|1.20 s|640 ms", "950|1.2k|80", "5 m|2 bn|3 m", "12 kg|13|14 kg"] {
        assert_says(&up(values), &["error:", "row 3 holds"]);
        assert_says(&amounts(values, json!({"amount": {"type": "float"}})), &["must hold numbers", "row 3 holds"]);
    }
}

#[test]
fn flags_are_dropped_only_under_a_declared_type() {
    let declared = json!({"amount": {"type": "float"}});
    assert_says(&amounts("6.2 b|6.3|7.9 ep", json!({})), &["row 2 holds `6.2 b`", "`fields.amount.type` to \"float\""]);
    assert_says(
        &amounts("6.2 b|6.3|7.9 ep", declared.clone()),
        &["a=6.2; b=6.3; c=7.9 !", "`6.2 b` in row 2", "1 more"],
    );
    assert_says(&amounts("1*|2 (p)|: c", declared), &["a=1; b=2; c= !"]);
    assert_eq!(amounts("..|:|4.8", json!({})), "a=; b=; c=4.8");
}

#[test]
fn debits_are_below_zero() {
    for values in
        ["450.10 Dr|21,000.00 Cr|3DR", "450.10 D|21,000.00 C|3 D", "450,10 S|21.000,00 H|3 S", "DR 450.10|21000|DR 3"]
    {
        assert_eq!(amounts(values, json!({})), "a=-450.1; b=21000; c=-3");
    }
    // A card's statement marks only its refunds.
    assert_says(&amounts("450.10|20.00 CR|3", json!({})), &["row 3 holds `20.00 CR`"]);
    assert_says(&amounts("1 Cr|-2 Dr|3 Dr", json!({})), &["row 3 holds `-2 Dr`"]);
}

#[test]
fn a_field_given_as_the_date_is_read_as_one() {
    for values in [
        "2025-01|2025-02|2025-03",
        "Jan 2025|Feb 2025|Mar 2025",
        "2025M01|2025M02|2025M03",
        "202501|202502|202503",
        "20250115|20250215|20250315",
        "2025011523|2025021523|2025031523",
        "202501152330|202502152330|202503152330",
        "1736899200|1739577600|1741996800",
        "1736899200000|1739577600000|1741996800000",
        "1736899200000000000|1739577600000000000|1741996800000000000",
    ] {
        assert_eq!(dated(values), "2025-01-01,1; 2025-02-01,2; 2025-03-01,3", "{values}");
    }
    assert_eq!(dated("2025 Q1|2025 Q2|2025 Q3"), "2025-01-01,1; 2025-04-01,2; 2025-07-01,3");
    assert_eq!(dated("2025-W02|2025-W03|2025-W04"), "2025-01-06,1; 2025-01-13,2; 2025-01-20,3");
    assert_eq!(dated("2021|2022|2023"), "2021,1; 2022,2; 2023,3");
    for values in ["Jan 24|Jan 25|Jan 26", "2008-09|2009-10|2010-11", "45670|45671|45672", "2023|2023 Q4|2023 OCT"] {
        assert_says(&dated(values), &["error:", "`fields.it.type` to \"date\""]);
    }
}

#[test]
fn numbers_on_an_axis_are_dates_where_that_is_evident() {
    let days = "2024-01-31,1; 2024-02-01,2; 2024-02-02,3";
    assert_eq!(along("x", "20240131|20240201|20240202"), days);
    assert_eq!(along("created_at", "1706659200|1706745600|1706832000"), days);
    assert_says(&along("x", "1706659200|1706745600|1706832000"), &["1706659200,1", "looks like dates"]);
    assert_says(&along("Date", "45322|45323|45324"), &["45322,1", "`fields.Date.type` to \"date\""]);
    assert_eq!(along("population", "1110396331|1230075000|1318683096"), "1110396331,1; 1230075000,2; 1318683096,3");
    assert_eq!(along("views_per_day", "45322|45323|45324"), "45322,1; 45323,2; 45324,3");
}

#[test]
fn periods_of_different_lengths_are_warned_of() {
    let years = |values| {
        let spec = json!({"fields": {"it": {"type": "date"}}});
        answer_with(&table(&[("it", values), ("y", "1|2|3")]), "it__year", "sum:y", &spec).unwrap()
    };
    assert_says(&years("2023 OCT|2023 NOV|2023 Q4"), &["mixes periods", "`2023 OCT` in row 2", "`2023 Q4` in row 4"]);
    assert_says(&years("2023-01-31|2023-02-28|2023"), &["mixes periods"]);
    assert_eq!(years("2023-01|Feb 2023|.."), "2023=3; =3");
}

#[test]
fn states_are_not_taken_for_countries() {
    let map = |name: &str, values: &str, fields: Json| {
        let spec =
            json!({"strategy": "choropleth_map", "country_variable": name, "aggregation": "sum:y", "fields": fields});
        chart_of(&table(&[(name, values), ("y", "1|2|3")]), spec)
    };
    for (name, values) in [
        ("state", "CA|IN|DE"),
        ("place", "CA|TX|DE"),
        ("UF", "BA|PE|RS"),
        ("province", "NL|PE|SK"),
        ("Kanton", "BE|FR|LU"),
        ("shipState", "Georgia|Texas|Ohio"),
    ] {
        let outcome = map(name, values, json!({}));
        if ["state", "place", "shipState"].contains(&name) {
            assert!(!outcome.contains('!') && !outcome.contains("error"), "{outcome}");
        } else {
            assert_says(&outcome, &["error:", "not US states"]);
        }
        assert!(!outcome.contains("iso_a2"), "{outcome}");
        assert_says(
            &map(name, values, json!({name: {"suggested_validation": "iso_a2"}})),
            &["! ", "states or provinces"],
        );
    }
    for (name, values) in [("country", "CA|IN|DE"), ("member_state", "DE|FR|IT"), ("market", "BE|FR|LU")] {
        let drawn = map(name, values, json!({}));
        assert!(!drawn.contains('!') && !drawn.contains("error"), "{drawn}");
    }
}

fn on_disk(header: &str, rows: impl Iterator<Item = String>) -> (Table, tempfile::NamedTempFile) {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, format!("{header}\n{}", rows.collect::<String>())).unwrap();
    (Table::open(&file, &ReadOptions::default()).unwrap(), file)
}

#[test]
fn a_late_surprise_in_a_large_file_is_not_missed() {
    let ending = |usual: &str, last: &str| {
        let rows = (0..3000).map(|row| format!("1,{},{}\n", if row < 2999 { usual } else { last }, "x".repeat(400)));
        on_disk("x,y,note", rows)
    };
    assert_says(&chart_of(&ending("1.5", "<1").0, line_of_marks("x", "y")), &["error:", "row 3001 holds `<1`"]);
    assert_says(&chart_of(&ending("15", "<1").0, line_of_marks("x", "y")), &["error:", "`<1`"]);
    assert_says(&answer(&ending("5 ms", "1 s").0, "x", "sum:y"), &["row 3001 holds `1 s`"]);
    let line = json!({"strategy": "line", "date_variable": "y", "aggregation": "count"});
    assert_says(&chart_of(&ending("2024-01", "2024 Q1").0, line), &["mixes periods"]);
}

#[test]
fn a_chart_over_a_limit_is_refused_by_the_table() {
    // 500 series in the first categories, and then one in each further category.
    let cell = |row: usize| if row < 33_000 { (row / 500, row % 500) } else { (row - 33_000, 0) };
    let rows = (0..37_001).map(cell).map(|(category, group)| format!("category {category},group {group},some text\n"));
    let (table, _file) = on_disk("c,g,note", rows);
    for table in [table.clone(), table.load().unwrap()] {
        let run = |filter: Json| {
            let keys = json!({"strategy": "grouped_bar", "category_variables": "c", "group_variable": "g",
                "aggregation": "count", "filter": filter});
            table.run(Spec::from_value(keys).unwrap().chart(table.fields()).unwrap().query_plan())
        };
        assert_says(&run(json!({})).unwrap_err().to_string(), &["at least 2000500 cells, and the limit is 2000000"]);
        assert_eq!(run(json!({"c": {"not": "category 4000"}})).unwrap().rows("main").unwrap().len(), 36_934);
    }
}

#[test]
fn a_typed_file_has_the_same_readings_as_text() {
    use polars::prelude::{ParquetWriter, df};
    let mut frame = df!("x" => [20240130_i64, 20240131, 20240201], "y" => ["1.5 kg", "2 kg", "3 kg"]).unwrap();
    let mut parquet = Vec::new();
    ParquetWriter::new(&mut parquet).finish(&mut frame).unwrap();
    let text = table(&[("x", "20240130|20240131|20240201"), ("y", "1.5 kg|2 kg|3 kg")]);
    let [typed, text] = [open(parquet), text].map(|table| chart_of(&table, line_of_marks("x", "y")));
    assert_eq!(typed, text);
    assert!(typed.contains("2024-01-30,1.5") || typed.contains("looks like dates"), "{typed}");
}
