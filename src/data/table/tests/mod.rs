//! Tables from their bytes to the results of a plan. Expected values are worked out by hand.

mod columns;
mod formats;
mod large;
mod layouts;
mod messy;
mod mixtures;
mod queries;
mod totals;
mod values;
mod wide;
mod workbooks;

use serde_json::{Value as Json, json};

use super::{ReadOptions, Table};
use crate::base::error::Result;
use crate::data::query::{FieldSettings, Query, QueryPlan};

fn options(read: Json) -> ReadOptions {
    serde_json::from_value(read).unwrap()
}

fn open_with(bytes: impl AsRef<[u8]>, read: Json) -> Result<Table> {
    Table::from_bytes(bytes.as_ref().to_vec(), "t.csv", &options(read))
}

fn open(bytes: impl AsRef<[u8]>) -> Table {
    open_with(bytes, json!({})).unwrap()
}

/// The rows as "key=value; …", and then each warning after " ! ". `spec` may have `fields` and `filter`.
fn answer_with(table: &Table, key: &str, value: &str, spec: &Json) -> Result<String> {
    let part = |key: &str| spec.get(key).cloned().unwrap_or(json!({}));
    let settings: indexmap::IndexMap<String, FieldSettings> = serde_json::from_value(part("fields")).unwrap();
    let fields = table.fields().clone().with_settings(&settings)?;
    let query = Query::new(&fields, Some(key).filter(|key| !key.is_empty()), [value.parse()?])?;
    let plan = QueryPlan::new(query).with_filter(&serde_json::from_value(part("filter")).unwrap(), &fields)?;
    let results = table.run(&plan)?;
    let rows = results.rows("main")?;
    let row = |row: usize| rows.columns().map(|(_, values)| values[row].to_string()).collect::<Vec<_>>().join("=");
    let rows = (0..rows.len()).map(row).collect::<Vec<_>>().join("; ");
    Ok(results.warnings().iter().fold(rows, |text, warning| format!("{text} ! {warning}")))
}

/// An error as its text.
fn answer(table: &Table, key: &str, value: &str) -> String {
    answer_with(table, key, value, &json!({})).unwrap_or_else(|error| error.to_string())
}

fn sums_with(bytes: impl AsRef<[u8]>, read: Json) -> String {
    open_with(bytes, read).map_or_else(|error| error.to_string(), |table| answer(&table, "item", "sum:amount"))
}

fn sums(bytes: impl AsRef<[u8]>) -> String {
    sums_with(bytes, json!({}))
}

#[track_caller]
fn assert_says(text: &str, words: &[&str]) {
    for word in words {
        assert!(text.contains(word), "no `{word}` in: {text}");
    }
}
