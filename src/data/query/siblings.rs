//! Finds a category that is the sum of its siblings, and so is a total that the table holds beside its parts.
//! It needs only a query's results, whoever ran it.

use std::collections::{BTreeMap, BTreeSet};

use super::totals::{TOTALS, digits, is_among, is_near, may_be_whole};
use super::{Aggregation, Field, FieldType, Function, Query, QueryPlan, Results, Rows, Value};
use crate::base::error::quoted;
use crate::base::warning::{Warning, WarningKind};

/// No chart tells more groups apart, and the test would take longer than the query.
const MOST_ROWS: usize = 200_000;
/// What statistical offices call a total, besides "Total".
const TOTAL_CODES: [&str; 5] = ["all", "(all)", "both", "both sexes", "_t"];
/// Published totals are off by this share where small parts are rounded or withheld.
const SLACK: f64 = 0.02;
/// With no name to go by, the sums must be right in this many digits: of one group, or of several together.
const FEWEST_DIGITS: (usize, usize) = (4, 5);

/// One value of a field beside the others, in rows that are otherwise of one group.
struct Comparison {
    own: f64,
    others: f64,
    /// How many of the others are not zero.
    terms: usize,
    /// The first of the others, as a share of them all.
    first_share: f64,
}

pub(crate) fn is_total_label(label: &str) -> bool {
    is_among(label.trim_end_matches(':'), &TOTALS) || is_among(label, &TOTAL_CODES)
}

/// Warnings of totals that the chart draws as categories.
pub(crate) fn warnings(plan: &QueryPlan, results: &Results) -> Vec<Warning> {
    let (Some(query), Ok(rows)) = (plan.get(QueryPlan::MAIN), results.rows(QueryPlan::MAIN)) else {
        return Vec::new();
    };
    let mut warnings = Vec::new();
    for sum in query.aggregations().iter().filter(|each| each.function() == Function::Sum) {
        for field in query.group_fields().iter().filter(|field| field.kind() == FieldType::Text) {
            // Revenue, cost and profit side by side are a fair chart.
            if let Some(total) = find(query, rows, field, sum, 3) {
                let message = format!(
                    "{} is the sum of the other values there, and is drawn as one of them; leave it out with a filter",
                    describe(total, field)
                );
                warnings.push(Warning::new(WarningKind::Data, message));
            }
        }
    }
    warnings
}

/// "`Total` in `sex`"
pub(crate) fn describe(label: &Value, field: &Field) -> String {
    format!("{} in `{}`", label.as_str().map_or_else(|| "the blank".to_owned(), quoted), field.name())
}

/// The total among the values of `field`. One whose label doesn't say so must be the sum of `fewest_terms`.
pub(crate) fn find<'a>(
    query: &Query,
    rows: &'a Rows,
    field: &Field,
    sum: &Aggregation,
    fewest_terms: usize,
) -> Option<&'a Value> {
    if !(3..=MOST_ROWS).contains(&rows.len()) {
        return None;
    }
    let (labels, sums) = (rows.column(field.name()).ok()?, rows.numbers(&sum.name()).ok()?);
    let other_fields = query.group_fields().iter().filter(|other| other.name() != field.name());
    let keys: Vec<&[Value]> = other_fields.map(|other| rows.column(other.name()).ok()).collect::<Option<_>>()?;
    let mut groups: BTreeMap<Vec<&Value>, Vec<(usize, f64)>> = BTreeMap::new();
    for (row, sum) in sums.into_iter().enumerate() {
        if let Some(sum) = sum.filter(|sum| *sum != 0.0) {
            groups.entry(keys.iter().map(|values| &values[row]).collect()).or_default().push((row, sum));
        }
    }
    let mut by_label: BTreeMap<&Value, Vec<Comparison>> = BTreeMap::new();
    for group in groups.values().filter(|group| group.len() > 1) {
        let all: f64 = group.iter().map(|(_, sum)| sum).sum();
        for (index, &(row, own)) in group.iter().enumerate() {
            let (others, first) = (all - own, group[usize::from(index == 0)].1);
            let comparison = Comparison { own, others, terms: group.len() - 1, first_share: first / others };
            by_label.entry(&labels[row]).or_default().push(comparison);
        }
    }
    by_label.into_iter().find(|(label, found)| is_total(label, found, fewest_terms)).map(|(label, _)| label)
}

/// The more plainly a label says "total", the less its arithmetic has to prove.
fn is_total(label: &Value, comparisons: &[Comparison], fewest_terms: usize) -> bool {
    let sums: Vec<&Comparison> = comparisons.iter().filter(|it| it.terms > 1).collect();
    let most_are = |times: f64| {
        let is_close = |it: &&&Comparison| (it.others - it.own * times).abs() <= (it.own * times).abs() * SLACK;
        sums.iter().filter(is_close).count() * 2 > sums.len()
    };
    let text = label.as_str().unwrap_or_default();
    if is_total_label(text) {
        // Each level of subtotals between it and its parts adds it once more.
        let has_levels = sums.iter().all(|it| it.terms > 3);
        return most_are(1.0) || (has_levels && (most_are(2.0) || most_are(3.0)));
    }
    let is_named = may_be_whole(text);
    if is_named && sums.len() > 2 && most_are(1.0) {
        return true;
    }
    if sums.is_empty() || !sums.iter().all(|it| is_near(it.others, it.own)) {
        return false;
    }
    let most_terms = sums.iter().map(|it| it.terms).max().unwrap_or(0);
    // Groups that are multiples of each other prove no more than one of them.
    let shapes: BTreeSet<i64> = sums.iter().map(|it| (it.first_share * 1e6).round() as i64).collect();
    let right_digits: usize = sums.iter().map(|it| digits(it.own)).sum();
    match shapes.len() {
        1 if is_named => most_terms > 2 || sums.len() > 1,
        1 => most_terms > 2 && digits(sums[0].own) >= FEWEST_DIGITS.0,
        _ => is_named || label.is_null() || (most_terms >= fewest_terms && right_digits >= FEWEST_DIGITS.1),
    }
}
