//! The number that a chart shows: its aggregation, its name, and the arithmetic that is valid on it.

mod combine;
mod formula;

use serde::Deserialize;
use serde_json::Value;

pub(super) use self::combine::{warn_of_undefined, weighted_mean};
use super::arguments::misread;
use super::macros::accepts;
use super::{Argument, ParameterKind, messages, naming};
use crate::base::error::{Result, quoted};
use crate::data::query::{Aggregation, Expression, Field, FieldType, Fields, Function, Role, Rows};
use crate::locale::Locale;

/// The name of the row count that weights a mean.
const WEIGHT: &str = "__total_count__";

/// A validated aggregation, with what is known of its fields.
#[derive(Debug, Clone)]
pub struct Measure {
    aggregation: Aggregation,
    /// Its field, or those of its formula.
    fields: Vec<Field>,
}

impl Measure {
    pub(super) fn new(function: Function, field: &Field) -> Self {
        Self { aggregation: Aggregation::new(function, field.name()), fields: vec![field.clone()] }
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
        match (self.aggregation.formula_name(), self.formula()) {
            (Some(name), _) => naming::capitalised(&name.replace('_', " ")),
            (None, Some(formula)) => self.formula_phrase(formula, locale),
            (None, None) => phrase_of(self.function(), &naming::nouns(&self.fields, locale).concat(), locale),
        }
    }

    /// Its function or its formula, in backticks, for a message.
    pub(super) fn describe(&self) -> String {
        quoted(&self.formula().map_or_else(|| self.function().to_string(), Expression::to_string))
    }

    pub(super) fn function(&self) -> Function {
        self.aggregation.function()
    }

    pub(super) fn formula(&self) -> Option<&Expression> {
        self.aggregation.tree()
    }

    /// Its function, or those in its formula.
    pub(super) fn functions(&self) -> Vec<Function> {
        let within = |formula: &Expression| formula.aggregates().iter().map(|each| each.value.function()).collect();
        self.formula().map_or_else(|| vec![self.function()], within)
    }

    /// The field, if the values are in its unit. A count is not.
    pub(super) fn in_units(&self) -> Option<&Field> {
        match self.formula() {
            Some(formula) => self.units_of(formula),
            None => self.fields.first().filter(|_| !self.function().counts()),
        }
    }

    /// Whether only whole numbers can occur.
    pub(super) fn is_whole(&self) -> bool {
        match (self.formula(), self.function()) {
            (Some(formula), _) => self.is_whole_in(formula),
            (None, Function::Sum | Function::Min | Function::Max) => {
                self.fields.iter().any(|field| field.kind() == FieldType::Integer)
            }
            (None, function) => function.counts(),
        }
    }

    /// Whether the values of two groups add up to that of both together.
    pub(super) fn adds_up(&self) -> bool {
        self.formula().map_or(self.function().adds_up(), |formula| formula.is_linear(Function::adds_up))
    }

    /// Whether it is a sum or a count of any kind, which grows with the length of a period.
    pub(super) fn is_total(&self) -> bool {
        self.formula().map_or(self.function().is_total(), |formula| formula.is_linear(Function::is_total))
    }

    /// The aggregation, and the row count if it is `weighted`. A formula has its own weights.
    pub(super) fn aggregations(&self, weighted: bool) -> impl Iterator<Item = Aggregation> + use<> {
        std::iter::once(self.aggregation()).chain((weighted && self.formula().is_none()).then(weight))
    }

    /// Whether [`Measure::combined`] uses the row count.
    pub(super) fn merges_by_weight(&self) -> bool {
        self.function().is_weighted()
    }
}

/// "Sum of revenue"
fn phrase_of(function: Function, field: &str, locale: &Locale) -> String {
    let (message, rank) = match function {
        Function::Count | Function::Formula => (messages::COUNT, ""),
        Function::CountDistinct => (messages::COUNT_DISTINCT, ""),
        Function::CountValues => (messages::COUNT_VALUES, ""),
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
    locale.format(message, &[("field", field), ("rank", rank)])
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
        let named = aggregation.fields().into_iter().filter_map(|name| fields.find(name));
        let fields = named.map(|field| field.read_as(Role::Measure).unwrap_or_else(|| field.clone())).collect();
        Ok(Self { aggregation, fields })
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
}
