//! The number that a chart shows: its aggregation, its name, and the arithmetic that is valid on it.

use serde::Deserialize;
use serde_json::Value;

use super::arguments::misread;
use super::macros::accepts;
use super::{Argument, ParameterKind, messages, naming};
use crate::base::error::Result;
use crate::data::query::{Aggregation, Field, FieldType, Fields, Function, Role, Rows, denoised};
use crate::locale::Locale;

/// The name of the row count that weights a mean.
const WEIGHT: &str = "__total_count__";

/// A validated aggregation, with what is known of its field.
#[derive(Debug, Clone)]
pub struct Measure {
    aggregation: Aggregation,
    field: Option<Field>,
}

/// A value, and the count of rows that it stands for.
pub(super) type Weighted = (f64, f64);

impl Measure {
    pub(super) fn new(function: Function, field: &Field) -> Self {
        Self { aggregation: Aggregation::new(function, field.name()), field: Some(field.clone()) }
    }

    /// The aggregation, for a query.
    pub fn aggregation(&self) -> Aggregation {
        self.aggregation.clone()
    }

    /// Its value in each row.
    pub fn values(&self, rows: &Rows) -> Result<Vec<Option<f64>>> {
        rows.numbers(&self.aggregation.name())
    }

    /// Its name with its unit: "Sum of revenue (EUR)".
    pub fn label(&self, locale: &Locale) -> String {
        naming::with_unit(&naming::capitalised(&self.phrase(locale)), self.in_units().and_then(Field::unit), locale)
    }

    /// A chart's title: "Sum of revenue by region".
    pub fn title<'a>(&self, by: impl IntoIterator<Item = &'a Field>, locale: &Locale) -> String {
        naming::title(&self.phrase(locale), &naming::nouns(by, locale), locale)
    }

    pub(super) fn label_or(&self, given: Option<&str>, locale: &Locale) -> String {
        given.map_or_else(|| self.label(locale), str::to_owned)
    }

    pub(super) fn phrase(&self, locale: &Locale) -> String {
        let (message, rank) = match self.function() {
            Function::Count => (messages::COUNT, ""),
            Function::CountDistinct => (messages::COUNT_DISTINCT, ""),
            Function::Sum => (messages::SUM, ""),
            Function::Min => (messages::MINIMUM, ""),
            Function::Max => (messages::MAXIMUM, ""),
            Function::Average => (messages::AVERAGE, ""),
            Function::Stddev => (messages::STANDARD_DEVIATION, ""),
            Function::Median => (messages::MEDIAN, ""),
            Function::Q1 => (messages::LOWER_QUARTILE, ""),
            Function::Q3 => (messages::UPPER_QUARTILE, ""),
            Function::P01 => (messages::FIRST_PERCENTILE, ""),
            Function::P05 => (messages::PERCENTILE, "5"),
            Function::P10 => (messages::PERCENTILE, "10"),
            Function::P90 => (messages::PERCENTILE, "90"),
            Function::P95 => (messages::PERCENTILE, "95"),
            Function::P99 => (messages::PERCENTILE, "99"),
        };
        let field = self.field.as_ref().map(|field| naming::noun(field, locale)).unwrap_or_default();
        locale.format(message, &[("field", &field), ("rank", rank)])
    }

    pub(super) fn function(&self) -> Function {
        self.aggregation.function()
    }

    /// The field, if the values are in its unit. A count is not.
    pub(super) fn in_units(&self) -> Option<&Field> {
        self.field.as_ref().filter(|_| !self.counts())
    }

    /// Whether only whole numbers can occur.
    pub(super) fn is_whole(&self) -> bool {
        let keeps_whole = matches!(self.function(), Function::Sum | Function::Min | Function::Max);
        self.counts() || (keeps_whole && self.field.as_ref().is_some_and(|field| field.kind() == FieldType::Integer))
    }

    fn counts(&self) -> bool {
        matches!(self.function(), Function::Count | Function::CountDistinct)
    }

    fn is_total(&self) -> bool {
        self.counts() || self.function() == Function::Sum
    }

    /// The aggregation, and the row count if it is `weighted`.
    pub(super) fn aggregations(&self, weighted: bool) -> impl Iterator<Item = Aggregation> + use<> {
        std::iter::once(self.aggregation()).chain(weighted.then(weight))
    }

    /// Whether [`Measure::merged`] uses the weights.
    pub(super) fn merges_by_weight(&self) -> bool {
        !self.is_total() && !matches!(self.function(), Function::Min | Function::Max)
    }

    /// The one value that stands for several groups.
    pub(super) fn merged(&self, groups: &[Weighted]) -> Option<f64> {
        let values = groups.iter().map(|(value, _)| *value);
        match self.function() {
            Function::Min => values.reduce(f64::min),
            Function::Max => values.reduce(f64::max),
            _ if self.is_total() => values.reduce(|sum, value| sum + value).map(denoised),
            _ => self.mean(groups),
        }
    }

    /// The mean of several groups: plain for totals, weighted by their rows for the rest.
    pub(super) fn mean(&self, groups: &[Weighted]) -> Option<f64> {
        let weight_of = |(_, weight): &Weighted| if self.is_total() { 1.0 } else { *weight };
        let total: f64 = groups.iter().map(weight_of).sum();
        // Rounded as the results are, so that a value that equals the mean is on both sides of it.
        (total > 0.0).then(|| denoised(groups.iter().map(|group| group.0 * (weight_of(group) / total)).sum()))
    }
}

/// The aggregation that [`weights`] reads.
pub(super) fn weight() -> Aggregation {
    Aggregation::count().with_name(WEIGHT)
}

/// The count of rows behind each row of results; 1 if the plan did not ask for it.
pub(super) fn weights(rows: &Rows) -> Vec<f64> {
    match rows.columns().find(|(name, _)| *name == WEIGHT) {
        Some((_, counts)) => counts.iter().map(|count| count.as_f64().unwrap_or_default()).collect(),
        None => vec![1.0; rows.len()],
    }
}

impl Argument for Measure {
    fn read(value: &Value, kind: ParameterKind, fields: &Fields) -> Result<Self> {
        let aggregation = Aggregation::deserialize(value).map_err(|_| misread::<Self>(kind))?.validate(fields)?;
        let field = aggregation.field().and_then(|name| fields.find(name));
        Ok(Self {
            field: field.map(|field| field.read_as(Role::Measure).unwrap_or_else(|| field.clone())),
            aggregation,
        })
    }
}

accepts!(Measure: Aggregation);

#[cfg(test)]
mod tests {
    use super::*;

    fn measure(function: Function) -> Measure {
        Measure::new(function, &Field::new("total_bill", FieldType::Float).with_unit("USD"))
    }

    #[test]
    fn a_label_has_the_unit_unless_it_counts() {
        let label = |function| measure(function).label(&Locale::default());
        assert_eq!(label(Function::Sum), "Sum of total bill (USD)");
        assert_eq!(label(Function::P90), "90th percentile of total bill (USD)");
        assert_eq!(label(Function::CountDistinct), "Distinct count of total bill");
    }

    #[test]
    fn groups_merge_and_average_as_their_function_allows() {
        let groups = [(10.0, 3.0), (30.0, 1.0)];
        let merged =
            [Function::Sum, Function::Min, Function::Max, Function::Median].map(|f| measure(f).merged(&groups));
        assert_eq!(merged, [40.0, 10.0, 30.0, 15.0].map(Some));
        assert_eq!([Function::Sum, Function::Max].map(|f| measure(f).mean(&groups)), [Some(20.0), Some(15.0)]);
        assert_eq!(measure(Function::Sum).merged(&[]), None);
    }
}
