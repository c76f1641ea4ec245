//! Unpivoting, and the currency that a table is written in.

use serde_json::json;

use crate::data::query::{Field, Role};
use crate::data::table::{ReadOptions, Table};
use crate::jobs::spec::Spec;

fn table(csv: &str, read: serde_json::Value) -> crate::Result<Table> {
    Table::from_bytes(csv.into(), "wide.csv", &serde_json::from_value(read).unwrap())
}

#[test]
fn columns_of_years_become_rows_however_the_table_was_opened() {
    let (csv, read) = ("land,2023,2024\nA,1,2\nB,,\"1,500.5\"\n", json!({"unpivot": {"name": "year"}}));
    let keys = json!({"strategy": "line", "date_variable": "year", "aggregation": "sum:value", "read": read});
    for opened_with in [read.clone(), json!({})] {
        let view = Spec::from_value(&keys).unwrap().build_from_table(&table(csv, opened_with).unwrap()).unwrap();
        assert_eq!(view.to_csv(), "Year,Sum of value\n2023,1\n2024,1502.5\n");
    }
}

#[test]
fn a_frame_is_unpivoted_too() {
    let frame = polars::df!("land" => ["A"], "2024-01" => [1.5], "2024-02" => [2]).unwrap();
    let read: ReadOptions = serde_json::from_value(json!({"unpivot": {"keep": ["land"]}})).unwrap();
    let long = Table::from_frame(frame, &read).unwrap();
    assert_eq!(long.fields().columns().map(Field::name).collect::<Vec<_>>(), ["land", "name", "value"]);
    assert!(long.fields().get("name").unwrap().can_play(Role::Date));
}

#[test]
fn a_wrong_unpivot_is_refused_at_its_key() {
    for (unpivot, key, words) in [
        (json!({"keep": ["lnad"]}), "keep", "did you mean `land`"),
        (json!({"keep": ["land"]}), "keep", "`code` holds no numbers"),
        (json!({"keep": ["land,code", "2024"]}), "keep", "no column is left"),
        (json!({"value": "land"}), "value", "can't be called"),
    ] {
        let error = table("land,code,2024\nA,a,1\n", json!({"unpivot": unpivot})).unwrap_err();
        assert!(error.key() == Some(&format!("read.unpivot.{key}")) && error.to_string().contains(words), "{error}");
    }
}

#[test]
fn a_currency_stays_on_amounts_and_leaves_ratios() {
    let table = table("k;net;cost;n\na;$1,900.00;12,50 €;4\nb;$5.00;1,00 €;1\n", json!({})).unwrap();
    let printed = |value: &str| {
        let keys = json!({"strategy": "bar", "category_variables": "k", "aggregation": value, "display_values": true});
        let view = Spec::from_value(keys).unwrap().build_from_table(&table).unwrap();
        serde_json::from_str::<serde_json::Value>(&view.figure.to_plotly_json()).unwrap()["data"][0]["text"][0].take()
    };
    assert_eq!(["sum:net", "max:cost", "sum(net) / sum(n)"].map(printed), ["$1,900", "12.5\u{a0}€", "$475"]);
    assert_eq!(["sum(net) / sum(cost)", "sum(net) / 10", "count(net)"].map(printed), ["152", "190", "1"]);
}
