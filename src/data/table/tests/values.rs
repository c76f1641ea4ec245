//! Values that may mean more than one thing, and the help that comes with those that don't fit.

use super::*;
use crate::data::query::Role;

fn refusal(table: &str, role: Role) -> String {
    open(table).fields().require("it", role).unwrap_err().to_string()
}

#[test]
fn points_that_may_separate_thousands_are_not_silently_decimals() {
    for table in ["item,amount\na,1.234 €\nb,2.345 €\n", "item\tamount\na\t1.234\nb\t12.500\nc\t950\n"] {
        assert_says(&sums(table), &["may have decimals or thousands", "read.decimal"]);
        assert!(sums_with(table, json!({"decimal": "comma"})).starts_with("a=1234; "));
    }
    let unpadded = "item,amount\na,1.234\nb,950\n";
    assert_says(&sums(unpadded), &["a=1.234; b=950 !", "`1.234` in row 2", "read.decimal"]);
    assert_eq!(sums_with(unpadded, json!({"decimal": "point"})), "a=1.234; b=950");
}

#[test]
fn ordinary_decimals_raise_no_alarm() {
    for (rows, expected) in [
        ("a,1.234,\nb,12.500,\n", "a=1.234; b=12.5"),
        ("a,1.230,\nb,0,\n", "a=1.23; b=0"),
        ("a,1.234,\nb,2,\n", "a=1.234; b=2"),
        ("a,1.234,\nb,1500,\n", "a=1.234; b=1500"),
        ("a,1.230%,\nb,50%,\n", "a=1.23; b=50"),
        ("a,$3.459,0.5\nb,$3.500,\n", "a=3.459; b=3.5"),
    ] {
        assert_eq!(sums(format!("item,amount,other\n{rows}")), expected);
    }
}

#[test]
fn the_odd_one_among_percentages_and_plain_numbers_is_named() {
    assert_says(&sums("item,amount\na,0.25\nb,30%\nc,0.4\n"), &["row 3 holds `30%`"]);
    assert_says(&sums("item,amount\na,25%\nb,0.3\nc,40%\n"), &["row 3 holds `0.3`"]);
}

#[test]
fn na_among_the_world_s_regions_is_one_of_them() {
    assert_eq!(sums("item,amount\nNA,1\nEurope,2\n"), "Europe=2; NA=1");
    assert_eq!(sums("item,amount\nNA,1\nEurope,2\nNorth America,3\n"), "Europe=2; North America=3; =1");
    assert_eq!(sums("item,amount\nNA,1\nfemale,2\n"), "female=2; =1");
}

#[test]
fn durations_are_seconds_and_times_of_day_are_text() {
    let short = "item,amount\na,00:04:52\na,0:00:08.5\nb,01:00:00\n";
    assert_eq!(sums(short), "a=300.5; b=3600");
    assert_eq!(open(short).fields().get("amount").unwrap().unit(), Some("s"));
    assert_says(&sums("item,amount\na,30:00:00\nb,02:00:00\nTotal,32:00:00\n"), &["a=108000; b=7200 !"]);
    assert_says(&sums("item,amount\na,00:04:52\nb,5\nc,00:01:00\nd,00:02:00\n"), &["row 3 holds `5`"]);

    let clocks = "it\n09:00:00\n08:30:00\n";
    assert_eq!(answer(&open(clocks), "it", "count"), "08:30:00=1; 09:00:00=1");
    assert_says(&refusal(clocks, Role::Measure), &["set `fields.it.type` to \"float\" to read them as seconds"]);
    let declared = json!({"fields": {"it": {"type": "float"}}});
    assert_eq!(answer_with(&open(clocks), "", "sum:it", &declared).unwrap(), "63000");
}

#[test]
fn the_help_for_dates_names_what_would_make_them_so() {
    let cases: [(&str, &[&str]); 8] = [
        ("20251001", &["`fields.it.type` to \"date\""]),
        ("45670", &["`fields.it.type` to \"date\""]),
        ("2025-Q1", &["`fields.it.type` to \"date\""]),
        ("45670.5", &["`fields.it.type` to \"timestamp\""]),
        ("1736899260000", &["`fields.it.type` to \"timestamp\""]),
        ("2025", &["`fields.it.suggested_validation` to \"year\""]),
        ("13/01/2025\n01/14/2025", &["row 3 holds `01/14/2025`, which has the month first, but row 2", "correct that"]),
        ("2025-02-30\n2025-01-14", &["row 2 holds `2025-02-30`, and there is no such day", "correct that"]),
    ];
    for (rows, words) in cases {
        let said = refusal(&format!("it\n{rows}\n"), Role::Date);
        assert_says(&said, words);
        assert_eq!(said.contains("suggested_validation"), rows == "2025", "{said}");
    }
}

#[test]
fn a_week_under_the_wrong_year_is_warned_of() {
    let warnings = |days: &str, year: &str| {
        let table = open(format!("day\n{days}\n"));
        let query = Query::new(table.fields(), [year, "day__week"], ["count".parse().unwrap()]).unwrap();
        table.run(&QueryPlan::new(query)).unwrap().warnings().iter().map(ToString::to_string).collect::<String>()
    };
    assert_says(&warnings("2024-12-30", "day__year"), &["days of 2024 are in week 1 of 2025", "`day__iso_year`"]);
    assert_says(&warnings("2021-01-01", "day__year"), &["days of 2021 are in week 53 of 2020"]);
    assert_eq!(warnings("2024-12-30", "day__iso_year"), "");
    assert_eq!(warnings("2024-01-02\n2024-12-29", "day__year"), "");
    let filter = json!({"filter": {"day__year": 2024}});
    assert_says(&answer_with(&open("day\n2024-12-30\n"), "day__week", "count", &filter).unwrap(), &["`day__iso_year`"]);
}
