//! Warns of a value that a filter asks for and its field never holds.

use crate::base::error::{Result, quoted, suggest};
use crate::base::warning::{Warning, WarningKind};
use crate::data::query::{Aggregation, Condition, Field, FieldType, Fields, Query, QueryPlan, Results, Test, Value};

/// Of a long list, more would tell nothing new.
const MOST_NAMED: usize = 5;

/// A value that no row has.
pub(super) struct Unmatched<'a> {
    pub field: &'a Field,
    value: &'a str,
    /// Its place in the filter's list, from 1.
    place: usize,
    held: Vec<Value>,
}

/// `run` runs a further plan on the same table.
pub(super) fn warnings(
    plan: &QueryPlan,
    results: &Results,
    run: impl Fn(&QueryPlan) -> Result<Results>,
) -> Vec<Warning> {
    find(plan, results, run).iter().map(|unmatched| unmatched.among(&unmatched.held)).collect()
}

pub(super) fn find<'a>(
    plan: &'a QueryPlan,
    results: &Results,
    run: impl Fn(&QueryPlan) -> Result<Results>,
) -> Vec<Unmatched<'a>> {
    let (Some(query), Ok(rows)) = (plan.get(QueryPlan::MAIN), results.rows(QueryPlan::MAIN)) else {
        return Vec::new();
    };
    // A query with no group fields has its one row whatever the filter leaves.
    let is_something = |value: &Value| !value.is_null() && value.as_f64() != Some(0.0);
    let has_rows = match query.group_fields() {
        [] => rows.columns().any(|(_, values)| values.iter().any(is_something)),
        _ => !rows.is_empty(),
    };
    let mut found = Vec::new();
    for Condition { field, test } in query.conditions() {
        let (Test::OneOf(wanted), FieldType::Text) = (test, field.kind()) else { continue };
        // The table is read again only if the results don't show that every value is there.
        let is_grouped = query.group_fields().iter().any(|group| group.name() == field.name());
        let drawn = rows.column(field.name()).ok().filter(|_| is_grouped).unwrap_or_default();
        if has_rows && (wanted.len() == 1 || absent(wanted, drawn).is_empty()) {
            continue;
        }
        let Some(held) = held(field, &run) else { continue };
        for (place, value) in absent(wanted, &held) {
            found.push(Unmatched { field, value, place, held: held.clone() });
        }
    }
    found
}

fn absent<'a>(wanted: &'a [Value], held: &[Value]) -> Vec<(usize, &'a str)> {
    let held: std::collections::HashSet<&str> = held.iter().filter_map(Value::as_str).collect();
    let texts = (1..).zip(wanted).filter_map(|(place, value)| Some((place, value.as_str()?)));
    texts.filter(|(_, text)| !held.contains(text)).take(MOST_NAMED).collect()
}

/// The different values of a field.
pub(super) fn held(field: &Field, run: impl Fn(&QueryPlan) -> Result<Results>) -> Option<Vec<Value>> {
    let query = Query::new(&Fields::new([field.clone()]), [field.name()], [Aggregation::count()]).ok()?;
    let found = run(&QueryPlan::new(query)).ok()?;
    Some(found.rows(QueryPlan::MAIN).ok()?.column(field.name()).ok()?.to_vec())
}

impl Unmatched<'_> {
    /// The warning, which suggests one of `held`.
    pub(super) fn among(&self, held: &[Value]) -> Warning {
        let help = suggest(self.value, "Its values", held.iter().filter_map(Value::as_str));
        warning(format!("no row has {} in `{}`; {help}", quoted(self.value), self.field.name()))
    }

    /// The warning, for a reader who may see neither the value nor any other.
    pub(super) fn unnamed(&self) -> Warning {
        warning(format!("no row has value {} of the list for `{}`, so it has no chart", self.place, self.field.name()))
    }
}

fn warning(message: String) -> Warning {
    Warning::new(WarningKind::Data, message).with_key("filter")
}
