//! Each strategy as its figure. The expected numbers are worked out by hand from the few rows that a test hands in.

mod bars;
mod charts;
mod features;
mod guides;
mod lines;
mod marks;
mod numbers;
mod others;
mod own_regions;
mod periods;
mod readouts;
mod shapes;
mod shares;
mod spreads;
mod validation;

use serde_json::{Value, json};

use super::Chart;
use crate::base::error::Result;
use crate::data::query::{Field, FieldType, Fields, QueryPlan, Results, Rows, Value as Cell};
use crate::figure::FigureView;
use crate::jobs::spec::Spec;

pub(super) fn fields() -> Fields {
    let text = |name| Field::new(name, FieldType::Text);
    Fields::new([
        text("region"),
        text("product"),
        text("shop"),
        text("iso_a2"),
        text("state"),
        Field::new("revenue", FieldType::Float).with_unit("EUR"),
        Field::new("units", FieldType::Integer),
        Field::new("date", FieldType::Date),
    ])
}

/// `base`, with the keys of `more`.
pub(super) fn with(mut base: Value, more: Value) -> Value {
    base.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    base
}

pub(super) fn chart(spec: &Value) -> Result<Chart> {
    Spec::from_value(spec.clone())?.chart(&fields())
}

/// The view of a spec. `rows` is a list of rows in the order of the plan's columns, or such a list for each query.
pub(super) fn view(spec: &Value, rows: &Value) -> Result<FigureView> {
    let (chart, mut results) = (chart(spec)?, Results::default());
    for (name, query) in chart.query_plan().iter() {
        let listed = if rows.is_array() && name == QueryPlan::MAIN { rows } else { &rows[name] }.as_array().unwrap();
        let column = |index: usize| listed.iter().map(move |row| Cell::from_json(&row[index]).unwrap());
        let columns = query.schema().enumerate();
        results =
            results.with(name, columns.fold(Rows::new(), |rows, (index, (name, _))| rows.with(name, column(index))));
    }
    Spec::from_value(spec.clone())?.build_from_results(&chart, &results)
}

/// A figure as Plotly JSON, and its warnings.
pub(super) struct Drawn {
    pub data: Value,
    pub layout: Value,
    pub warnings: Vec<String>,
}

#[track_caller]
pub(super) fn drawn(spec: Value, rows: Value) -> Drawn {
    let view = view(&spec, &rows).unwrap();
    let mut figure: Value = serde_json::from_str(&view.figure.to_plotly_json()).unwrap();
    let warnings = view.warnings.iter().map(ToString::to_string).collect();
    Drawn { data: figure["data"].take(), layout: figure["layout"].take(), warnings }
}

impl Drawn {
    /// What each trace has at a JSON pointer.
    pub(super) fn each(&self, pointer: &str) -> Value {
        each(&self.data, pointer)
    }

    #[track_caller]
    pub(super) fn warns(&self, words: &str) {
        assert!(self.warnings.iter().any(|warning| warning.contains(words)), "no `{words}` in {:?}", self.warnings);
    }
}

pub(super) fn each(list: &Value, pointer: &str) -> Value {
    list.as_array().unwrap().iter().map(|item| item.pointer(pointer).cloned().unwrap_or_default()).collect()
}

/// Asserts that two JSON values are equal, but for rounding and for the difference between 1 and 1.0.
#[track_caller]
pub(super) fn assert_same(actual: &Value, expected: &Value) {
    fn same(a: &Value, b: &Value) -> bool {
        match (a, b) {
            (Value::Array(a), Value::Array(b)) => a.len() == b.len() && a.iter().zip(b).all(|(a, b)| same(a, b)),
            _ => a.as_f64().zip(b.as_f64()).map_or(a == b, |(a, b)| (a - b).abs() <= 1e-6 * b.abs().max(1.0)),
        }
    }
    assert!(same(actual, expected), "left: {actual} right: {expected}");
}

macro_rules! assert_json {
    ($actual:expr, $($expected:tt)+) => {
        $crate::strategy::tests::assert_same(&$actual, &serde_json::json!($($expected)+))
    };
}
pub(super) use assert_json;

fn bar(more: Value) -> Value {
    with(json!({"strategy": "bar", "category_variables": "region", "aggregation": "sum:revenue"}), more)
}

fn grouped_bar(more: Value) -> Value {
    with(bar(json!({"strategy": "grouped_bar", "group_variable": "product"})), more)
}

fn line(more: Value) -> Value {
    with(json!({"strategy": "line", "date_variable": "date", "aggregation": "sum:revenue"}), more)
}

/// A rule that paints what `selector` selects red.
fn red(selector: Value) -> Value {
    json!({"color_rules": [{"selector": selector, "assigner": {"type": "by_category", "anchor_colors": ["red"]}}]})
}
