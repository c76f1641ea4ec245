//! Refuses a chart with too many categories before its query runs. Counting the values of each field takes little
//! memory, where millions of groups take hundreds of megabytes.

use polars::prelude::{Expr, IdxSize, LazyFrame, len};

use super::engine::{attempt, collect, column};
use super::needs::{Need, Needs};
use super::run::Runner;
use crate::base::error::{Error, Result, quoted};
use crate::data::query::{Cap, Field, Query, QueryPlan};

/// A table with no more rows is grouped in no time, and a longer one is judged by so many.
pub(super) const PROBED_ROWS: usize = 1 << 15;
/// With fewer groups in those rows, the rest are not worth a second reading.
const CROWDED_GROUPS: usize = PROBED_ROWS / 4;

/// `table` has a column for each of the `needs`.
pub(super) fn check(mut table: LazyFrame, plan: &QueryPlan, needs: &Needs) -> Result<()> {
    let schema = attempt(|| table.collect_schema())?;
    let runner = Runner { table, schema: &schema, needs, is_streamed: true };
    for (_, query) in plan.iter().filter(|(_, query)| !query.caps().is_empty()) {
        let is_capped = |field: &&Field| query.caps().iter().flat_map(|cap| &cap.factors).any(|it| it.contains(field));
        let capped: Vec<Field> = query.group_fields().iter().filter(is_capped).cloned().collect();
        if capped.is_empty() || count(&runner, query, &capped, Some(PROBED_ROWS))? < CROWDED_GROUPS {
            continue;
        }
        // A field with a new value in each row shows long before the end.
        for rows in [Some(8 * PROBED_ROWS), None] {
            let mut counts: Vec<(&[Field], usize)> = Vec::new();
            for cap in query.caps() {
                let mut product = 1_usize;
                for fields in &cap.factors {
                    let known = counts.iter().find(|(counted, _)| counted == fields).map(|(_, count)| *count);
                    let count = known.map_or_else(|| count(&runner, query, fields, rows), Ok)?;
                    counts.push((fields, count));
                    product = product.saturating_mul(count);
                }
                if product > cap.most {
                    return Err(refusal(cap, product));
                }
            }
        }
    }
    Ok(())
}

/// The combinations of values in the first `rows`, or in all. Not every chart has a place for a missing one.
fn count(runner: &Runner<'_>, query: &Query, fields: &[Field], rows: Option<usize>) -> Result<usize> {
    let mut table = runner.table.clone();
    if let Some(rows) = rows {
        table = table.limit(rows as IdxSize);
    }
    for condition in query.conditions() {
        table = table.filter(runner.test(condition));
    }
    let key = |(index, field): (usize, &Field)| runner.field(field, &Need::key(field)).0.alias(format!("key {index}"));
    let keys: Vec<Expr> = fields.iter().enumerate().map(key).collect();
    let mut groups = table.group_by(keys).agg([len()]);
    for index in 0..fields.len() {
        groups = groups.filter(column(&format!("key {index}")).is_not_null());
    }
    Ok(collect(groups, true)?.height())
}

fn refusal(cap: &Cap, count: usize) -> Error {
    let mut names: Vec<String> = cap.factors.iter().flatten().map(|field| quoted(field.name())).collect();
    names.dedup();
    let (names, Cap { most, noun, .. }) = (names.join(", "), cap);
    Error::limit(format!("the values of {names} make at least {count} {noun}, and the limit is {most}"))
        .with_help("filter the rows, choose a field with fewer values, or use a bar chart with `others_top_n`")
}
