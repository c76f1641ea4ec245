//! One value for several rows of results: "Others", a total, a mean or a window. A formula's comes from its parts.

use std::collections::HashMap;

use super::{Measure, WEIGHT};
use crate::base::error::{Result, quoted};
use crate::data::query::{Aggregation, Expression, Function, Query, Rows, Undefined, Value, denoised};
use crate::strategy::{Plot, naming};

/// A value, and the count of rows that it stands for.
type Weighted = (f64, f64);

impl Measure {
    /// The aggregation, and what it takes to put its groups together.
    pub(in crate::strategy) fn mergeable(&self) -> Vec<Aggregation> {
        std::iter::once(self.aggregation()).chain(self.value_count()).collect()
    }

    /// As [`Measure::mergeable`], for a query whose rows are never shown by themselves.
    pub(in crate::strategy) fn parts(&self) -> Vec<Aggregation> {
        self.formula().map_or_else(|| self.mergeable(), |formula| formula.parts().cloned().collect())
    }

    /// Whether [`Measure::combined`] gives what a query for those groups together would.
    pub(in crate::strategy) fn combines_exactly(&self) -> bool {
        self.functions().into_iter().all(combines_exactly)
    }

    /// The value of these rows as one group.
    pub(in crate::strategy) fn combined(&self, rows: &Rows, members: &[usize], plot: &Plot<'_>) -> Result<Option<f64>> {
        if members.len() > 1 {
            self.warn_if_inexact(plot);
        }
        match self.formula() {
            Some(formula) => Ok(self.of_parts(formula, rows, members, 1.0, plot)),
            None => Ok(merged(self.function(), &self.weighted(rows, members)?)),
        }
    }

    /// The mean of these rows: plain for totals, that of the parts for other formulas, and else weighted by their rows.
    pub(in crate::strategy) fn mean_of(&self, rows: &Rows, members: &[usize], plot: &Plot<'_>) -> Result<Option<f64>> {
        if let Some(formula) = self.formula().filter(|_| !self.is_total()) {
            return Ok(self.of_parts(formula, rows, members, members.len() as f64, plot));
        }
        let mut groups = self.weighted(rows, members)?;
        if self.is_total() {
            groups.iter_mut().for_each(|(_, weight)| *weight = 1.0);
        }
        Ok(weighted_mean(&groups))
    }

    /// Whether its formula has something to go by in a row, but gives no value.
    pub(in crate::strategy) fn is_undefined(&self, rows: &Rows, row: usize) -> bool {
        self.formula().is_some_and(|formula| {
            formula
                .evaluate(&|part| rows.number(part, row))
                .is_err_and(|why| why != Undefined::NoValue || has_parts(formula, rows, row))
        })
    }

    /// For each of the `groups` that has rows, the formula's value of it and of all before it.
    pub(in crate::strategy) fn running(&self, rows: &Rows, groups: &[Vec<usize>], plot: &Plot<'_>) -> Vec<Option<f64>> {
        let Some(formula) = self.formula() else { return vec![None; groups.len()] };
        self.warn_if_inexact(plot);
        let mut so_far: HashMap<&Aggregation, Option<Weighted>> = formula.parts().map(|part| (part, None)).collect();
        let mut values = Vec::new();
        for members in groups {
            for (part, total) in &mut so_far {
                let mut all = part_values(formula, part, rows, members);
                all.extend(*total);
                *total = merged(part.function(), &all).map(|value| (value, all.iter().map(|(_, weight)| weight).sum()));
            }
            let value = || self.defined(formula.evaluate(&|part| Some((*so_far.get(part)?)?.0)), plot);
            values.push(if members.is_empty() { None } else { value() });
        }
        values
    }

    fn warn_if_inexact(&self, plot: &Plot<'_>) {
        match self.functions().into_iter().find(|function| !combines_exactly(*function)) {
            Some(Function::CountDistinct) => plot.warn(
                "where groups are put together, the chart adds up distinct counts, so a value that they share counts \
                 more than once",
            ),
            Some(function) if self.formula().is_some() => plot.warn(format!(
                "where groups are put together, `{function}` is the weighted mean of theirs, and not that of their rows"
            )),
            _ => {}
        }
    }

    fn defined(&self, value: Result<f64, Undefined>, plot: &Plot<'_>) -> Option<f64> {
        if value == Err(Undefined::DivisionByZero) {
            plot.warn(format!(
                "{} divides by zero where groups are put together, which leaves no mark",
                self.describe()
            ));
        }
        value.ok().map(denoised)
    }

    /// The count of values behind a mean, a percentile or a deviation that is no formula.
    fn value_count(&self) -> Option<Aggregation> {
        let field = self.aggregation.field().filter(|_| self.function().is_weighted())?;
        Some(Aggregation::new(Function::CountValues, field))
    }

    fn weighted(&self, rows: &Rows, members: &[usize]) -> Result<Vec<Weighted>> {
        let counted = self.value_count().and_then(|count| rows.find(&count.name()));
        Ok(pairs(rows.column(&self.aggregation.name())?, counted.or_else(|| rows.find(WEIGHT)), members))
    }

    /// The formula's value, with each part put together, and each total divided by `count`.
    fn of_parts(
        &self,
        formula: &Expression,
        rows: &Rows,
        members: &[usize],
        count: f64,
        plot: &Plot<'_>,
    ) -> Option<f64> {
        let part = |part: &Aggregation| {
            let value = merged(part.function(), &part_values(formula, part, rows, members))?;
            Some(if part.function().is_total() { value / count } else { value })
        };
        self.defined(formula.evaluate(&part), plot)
    }
}

fn part_values(formula: &Expression, part: &Aggregation, rows: &Rows, members: &[usize]) -> Vec<Weighted> {
    let weight =
        formula.aggregates().into_iter().find(|each| each.value == *part).and_then(|each| each.weight.as_ref());
    pairs(rows.find(&part.name()).unwrap_or_default(), weight.and_then(|weight| rows.find(&weight.name())), members)
}

fn has_parts(formula: &Expression, rows: &Rows, row: usize) -> bool {
    formula.aggregates().iter().any(|each| rows.number(&each.value, row).is_some())
}

fn combines_exactly(function: Function) -> bool {
    function.adds_up() || matches!(function, Function::Min | Function::Max | Function::Average)
}

fn pairs(values: &[Value], weights: Option<&[Value]>, members: &[usize]) -> Vec<Weighted> {
    let weight = |row: usize| weights.map_or(Some(1.0), |weights| weights.get(row)?.as_f64());
    members.iter().filter_map(|&row| Some((values.get(row)?.as_f64()?, weight(row).unwrap_or_default()))).collect()
}

/// The one value that stands for several groups.
fn merged(function: Function, groups: &[Weighted]) -> Option<f64> {
    let values = groups.iter().map(|(value, _)| *value);
    match function {
        _ if groups.len() == 1 => Some(groups[0].0),
        Function::Min => values.reduce(f64::min),
        Function::Max => values.reduce(f64::max),
        _ if function.is_total() => {
            let size = values.clone().fold(0.0, |size, value| value.abs().max(size));
            let sum = values.reduce(|sum, value| sum + value).filter(|sum| sum.is_finite())?;
            Some(if sum.abs() < size * crate::data::query::CANCELLED { 0.0 } else { denoised(sum) })
        }
        _ => weighted_mean(groups),
    }
}

pub(in crate::strategy) fn weighted_mean(groups: &[Weighted]) -> Option<f64> {
    let total: f64 = groups.iter().map(|(_, weight)| weight).sum();
    // Rounded as the results are, so that a value that equals the mean is on both sides of it.
    (total > 0.0).then(|| denoised(groups.iter().map(|(value, weight)| value * (weight / total)).sum()))
}

/// Names the groups that a formula of the query has no value for, though they have something to go by.
pub(in crate::strategy) fn warn_of_undefined(query: &Query, rows: &Rows, plot: &Plot<'_>) {
    let group = |row: usize| {
        let keys = query.group_fields().iter().filter_map(|field| Some(rows.find(field.name())?.get(row)?.to_string()));
        keys.collect::<Vec<_>>().join(", ")
    };
    for (name, formula) in query.formulas() {
        let values = rows.find(&name).unwrap_or_default();
        let faults = (0..values.len()).filter(|row| values[*row].is_null());
        let faults = faults.filter_map(|row| Some((row, formula.evaluate(&|part| rows.number(part, row)).err()?)));
        let faults: Vec<_> =
            faults.filter(|(row, why)| *why != Undefined::NoValue || has_parts(formula, rows, *row)).collect();
        for (why, what, remedy) in [
            (Undefined::DivisionByZero, "divides by zero", ""),
            (Undefined::TooLarge, "is too large", ""),
            (Undefined::NoValue, "lacks one of its parts", "; coalesce(sum(field), 0) counts no value as 0"),
        ] {
            let groups: Vec<String> =
                faults.iter().filter(|(_, own)| *own == why).map(|(row, _)| group(*row)).collect();
            let place = match query.group_fields() {
                _ if groups.is_empty() => continue,
                [] => String::new(),
                _ => format!(" for {}", naming::mention(&groups)),
            };
            plot.warn(format!("{} {what}{place}, which leaves no mark{remedy}", quoted(&formula.to_string())));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn groups_merge_as_their_function_allows() {
        let groups = [(10.0, 3.0), (30.0, 1.0)];
        let merged_by = [Function::Sum, Function::Min, Function::Max, Function::Median].map(|it| merged(it, &groups));
        assert_eq!(merged_by, [40.0, 10.0, 30.0, 15.0].map(Some));
        assert_eq!(merged(Function::Sum, &[]), None);
        assert_eq!(merged(Function::Sum, &[(0.1, 1.0), (0.2, 1.0), (-0.3, 1.0)]), Some(0.0));
    }
}
