//! What the form offers to choose from: the values of a field, and the names that a colour rule can select.

use std::sync::{Arc, Mutex, PoisonError};

use indexmap::IndexSet;
use serde_json::{Value, json};

use crate::base::error::Result;
use crate::data::query::{Aggregation, Field, FieldType, Fields, Query, QueryPlan};
use crate::data::table::Table;
use crate::jobs::spec::Spec;
use crate::locale::Locale;
use crate::strategy::{Assigner, Categories, ColorRule, Selector};
use crate::theme::Theme;

/// A longer list is no help in choosing. Other values are typed.
const MOST_LISTED: usize = 1000;

/// A field's first `values` as pairs of a value and its label, in a chart's order, with their `count`, `min` and `max`.
pub(super) fn values(table: &Table, fields: &Fields, field: &Field) -> Result<Value> {
    let name = field.name();
    if field.kind() == FieldType::Float {
        let ends = [Aggregation::min(name), Aggregation::max(name)];
        let results = table.run(&QueryPlan::new(Query::new(fields, [""; 0], ends.clone())?))?;
        let rows = results.rows(QueryPlan::MAIN)?;
        let [min, max] = ends.map(|end| rows.column(&end.name()).ok().and_then(<[_]>::first));
        return Ok(json!({"values": [], "min": min, "max": max}));
    }
    let results = table.run(&QueryPlan::new(Query::new(fields, [name], [Aggregation::count()])?))?;
    let rows = results.rows(QueryPlan::MAIN)?;
    let (cells, categories) = (rows.column(name)?, Categories::of_field(rows, field, &Locale::default())?);
    let mut placed: Vec<_> = categories.of_rows().iter().zip(cells).collect();
    placed.sort();
    let listed =
        placed.iter().take(MOST_LISTED).map(|(place, cell)| json!([cell, categories.entries()[**place].label()]));
    let present = || cells.iter().filter(|cell| !cell.is_null());
    Ok(
        json!({"values": listed.collect::<Value>(), "count": cells.len(), "min": present().min(), "max": present().max()}),
    )
}

/// The labels that the chart shows to its rules. Only a rule can tell: they may be series, periods or joined fields.
pub(super) fn rule_names(table: &Table, spec: &Spec) -> Result<Vec<String>> {
    let seen = Arc::new(Mutex::new(IndexSet::new()));
    let recorded = Arc::clone(&seen);
    let selector = Selector::custom(move |entry, _| {
        recorded.lock().unwrap_or_else(PoisonError::into_inner).insert(entry.label().to_owned());
        false
    });
    let chart = spec.without("color_rules").chart(table.fields())?;
    let chart = chart.with_only_rule(ColorRule::new(selector, Assigner::by_category(["gray"])));
    chart.build(&table.run(chart.query_plan())?, &spec.locale()?, &Theme::light())?;
    let names = seen.lock().unwrap_or_else(PoisonError::into_inner);
    Ok(names.iter().take(MOST_LISTED).cloned().collect())
}
