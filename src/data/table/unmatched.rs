//! Says why a filter left no rows, where the reason is a value that its field never holds.

use crate::base::error::{Result, quoted, suggest};
use crate::base::warning::{Warning, WarningKind};
use crate::data::query::{Aggregation, Condition, FieldType, Fields, Query, QueryPlan, Results, Test, Value};

/// `run` runs a further plan on the same table.
pub(super) fn warnings(
    plan: &QueryPlan,
    results: &Results,
    run: impl Fn(&QueryPlan) -> Result<Results>,
) -> Vec<Warning> {
    let is_empty = results.rows(QueryPlan::MAIN).is_ok_and(|rows| rows.is_empty());
    let conditions = plan.get(QueryPlan::MAIN).filter(|_| is_empty).map(Query::conditions).unwrap_or_default();
    let warning = |Condition { field, test }: &Condition| {
        let (Test::OneOf(wanted), FieldType::Text) = (test, field.kind()) else { return None };
        let query = Query::new(&Fields::new([field.clone()]), [field.name()], [Aggregation::count()]).ok()?;
        let found = run(&QueryPlan::new(query)).ok()?;
        let held = found.rows(QueryPlan::MAIN).ok()?.column(field.name()).ok()?;
        let absent = wanted.iter().find(|value| !held.contains(value))?.as_str()?;
        let help = suggest(absent, "Its values", held.iter().filter_map(Value::as_str));
        let message = format!("no row has {} in `{}`; {help}", quoted(absent), field.name());
        Some(Warning::new(WarningKind::Data, message).with_key("filter"))
    };
    conditions.iter().filter_map(warning).collect()
}
