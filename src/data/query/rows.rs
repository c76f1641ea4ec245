//! One query's results as plain columns, and bringing them into the one form that strategies read.

use std::collections::BTreeSet;

use indexmap::IndexMap;
use serde_json::Value as Json;

use super::fields::only_alike;
use super::{Aggregation, FieldType, Function, Query, SPAN, Value};
use crate::base::document::json::{self, Holds};
use crate::base::error::{Error, ErrorKind, Result, quoted, suggest};
use crate::base::sort::Sort;

/// Engines add and interpolate in different orders, and so disagree in the last few of an `f64`'s 16 digits.
pub(crate) const SIGNIFICANT_DIGITS: usize = 12;

/// A sum or mean below this share of its group's most negative value is zero: 0.1 + 0.2 - 0.3 leaves only a rounding
/// error, which depends on the order of the rows.
pub(crate) const CANCELLED: f64 = 1e-12;

/// The rows that one query returned.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Rows {
    columns: IndexMap<String, Vec<Value>>,
    /// Whether the keys come from a table that we read. A late odd value may have made them another type than
    /// the plan's, which knew only the first rows.
    keys_are_read: bool,
    /// Each row's place before the rows were sorted, if a field keeps the table's order.
    arrivals: Vec<usize>,
}

impl Rows {
    /// No columns and no rows.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a column.
    #[must_use]
    pub fn with(mut self, name: impl Into<String>, values: impl IntoIterator<Item = impl Into<Value>>) -> Self {
        self.columns.insert(name.into(), values.into_iter().map(Into::into).collect());
        self
    }

    /// Reads a JSON list with an object for each row. A key that a row lacks has no value there.
    pub fn from_json(text: &str) -> Result<Self> {
        Self::from_json_value(&json::parse(text, Holds::Rows).map_err(|error| error.of_kind(ErrorKind::Data))?)
    }

    /// Reads CSV as a database writes it: names in the first row, commas (or tabs or semicolons), and nothing for no value. The cells stay
    /// text until they are [checked](super::Results::checked) against a plan.
    pub fn from_csv(text: &str) -> Result<Self> {
        let not_csv = |cause: csv::Error| Error::data(format!("the rows are not valid CSV: {cause}"));
        let header = text.trim_start().lines().next().unwrap_or_default();
        let delimiter = [b',', b'\t', b';'].into_iter().find(|sign| header.as_bytes().contains(sign)).unwrap_or(b',');
        // Spaces are part of a value, unless the names show that they are only there to line the columns up.
        let trim = if header.contains(", ") && !header.contains('"') { csv::Trim::All } else { csv::Trim::None };
        let mut reader = csv::ReaderBuilder::new().delimiter(delimiter).trim(trim).from_reader(text.as_bytes());
        let names = reader.headers().map_err(not_csv)?.clone();
        if names.is_empty() {
            return Err(Error::data("the results are empty").with_help("they need at least a row of column names"));
        }
        let mut columns = vec![Vec::new(); names.len()];
        for record in reader.records() {
            for (column, cell) in columns.iter_mut().zip(&record.map_err(not_csv)?) {
                column.push(Value::from(Some(cell).filter(|cell| !cell.is_empty())));
            }
        }
        Ok(Self { columns: names.iter().map(String::from).zip(columns).collect(), ..Self::default() })
    }

    pub(crate) fn from_json_value(json: &Json) -> Result<Self> {
        let rows = json.as_array().ok_or_else(|| Error::data("expected a list with an object for each row"))?;
        let mut columns: IndexMap<String, Vec<Value>> = IndexMap::new();
        for (index, row) in rows.iter().enumerate() {
            let number = index + 1;
            for (name, cell) in row.as_object().ok_or_else(|| Error::data(format!("row {number} is not an object")))? {
                let value = Value::from_json(cell)
                    .ok_or_else(|| Error::data(format!("`{name}` in row {number} is not a single value")))?;
                let column = columns.entry(name.clone()).or_default();
                column.resize(index, Value::Null);
                column.push(value);
            }
            if columns.len() > MOST_RESULT_COLUMNS {
                return Err(Error::limit(format!("the rows have more than {MOST_RESULT_COLUMNS} different keys")));
            }
        }
        columns.values_mut().for_each(|column| column.resize(rows.len(), Value::Null));
        Ok(Self { columns, ..Self::default() })
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.columns.values().map(Vec::len).max().unwrap_or(0)
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The columns and their names, in order.
    pub fn columns(&self) -> impl Iterator<Item = (&str, &[Value])> {
        self.columns.iter().map(|(name, values)| (name.as_str(), values.as_slice()))
    }

    /// The column of this name.
    pub fn column(&self, name: &str) -> Result<&[Value]> {
        let names = || self.columns.keys().map(String::as_str);
        let found = self.columns.get(name).or_else(|| self.columns.get(only_alike(name, names())?));
        found.map(Vec::as_slice).ok_or_else(|| {
            Error::data(format!("the results have no column `{name}`")).with_help(suggest(name, "Columns", names()))
        })
    }

    /// An aggregation's column. After [`Results::checked`](super::Results::checked), every number is finite.
    pub fn numbers(&self, name: &str) -> Result<Vec<Option<f64>>> {
        Ok(self.column(name)?.iter().map(Value::as_f64).collect())
    }

    /// The column of just this name.
    pub(crate) fn find(&self, name: &str) -> Option<&[Value]> {
        self.columns.get(name).map(Vec::as_slice)
    }

    pub(crate) fn number(&self, aggregation: &Aggregation, row: usize) -> Option<f64> {
        self.find(&aggregation.name())?.get(row)?.as_f64()
    }

    #[cfg(feature = "data")]
    pub(crate) fn with_read_keys(self) -> Self {
        Self { keys_are_read: true, ..self }
    }

    /// These rows, in this order.
    pub(super) fn take(&self, indices: &[usize]) -> Self {
        let take = |values: &[Value]| indices.iter().filter_map(|&index| values.get(index).cloned()).collect();
        let columns = self.columns().map(|(name, values)| (name.to_owned(), take(values))).collect();
        let arrivals = indices.iter().filter_map(|&index| self.arrivals.get(index).copied()).collect();
        Self { columns, keys_are_read: self.keys_are_read, arrivals }
    }

    /// A column's different values in the order in which their rows came, before those were sorted.
    pub(crate) fn as_first_seen(&self, name: &str) -> Result<Vec<&Value>> {
        let mut values: Vec<_> = self.column(name)?.iter().enumerate().collect();
        values.sort_with_key(|(row, _)| self.arrivals.get(*row));
        let mut seen = BTreeSet::new();
        Ok(values.into_iter().map(|(_, value)| value).filter(|value| seen.insert(*value)).collect())
    }

    pub(super) fn without(mut self, name: &str) -> Self {
        self.columns.shift_remove(name);
        self
    }

    /// Just the query's columns and its formulas', in its types, sorted by its group fields and free of rounding noise.
    pub(crate) fn conformed(&self, query: &Query) -> Result<Self> {
        let mut rows = Self { keys_are_read: self.keys_are_read, ..Self::default() };
        if query.keeps_table_order() {
            let is_known = self.arrivals.len() == self.len();
            rows.arrivals = if is_known { self.arrivals.clone() } else { (0..self.len()).collect() };
        }
        for field in query.group_fields() {
            let kind = if self.keys_are_read { FieldType::Empty } else { field.kind() };
            let values = match self.column(field.name()) {
                Ok(written) if field.is_in_utc() => {
                    let moved = Self::new().with(field.name(), written.iter().map(Value::in_utc));
                    self.converted(field.name(), kind).and_then(|_| moved.converted(field.name(), kind))?
                }
                _ => self.converted(field.name(), kind)?,
            };
            rows.columns.insert(field.name().to_owned(), values);
        }
        for aggregation in query.aggregations() {
            let (name, function) = (aggregation.name(), aggregation.function());
            let mut values = self.converted(&name, function.result_type())?;
            for (value, number) in values.iter_mut().zip(1..) {
                match value {
                    Value::Float(float) if !float.is_finite() => {
                        return Err(Error::data(format!("`{name}` is {float} in row {number} of the results"))
                            .with_help("a chart needs finite numbers; use null for a group with no value"));
                    }
                    Value::Float(float) if !matches!(function, Function::Min | Function::Max) => {
                        *float = denoised(*float);
                    }
                    Value::Float(float) => *float += 0.0,
                    _ => {}
                }
            }
            rows.columns.insert(name, values);
        }
        for (name, formula) in query.formulas() {
            let value = |row: usize| Value::from(formula.evaluate(&|part| rows.number(part, row)).ok().map(denoised));
            let values = (0..self.len()).map(value).collect();
            rows.columns.insert(name, values);
        }
        if query.span().is_some() && SPAN.iter().all(|name| self.columns.contains_key(*name)) {
            for name in SPAN {
                rows.columns.insert(name.to_owned(), self.converted(name, FieldType::Timestamp)?);
            }
        }
        rows.sorted(query.group_fields().len())
    }

    fn converted(&self, name: &str, kind: FieldType) -> Result<Vec<Value>> {
        // An empty JSON list names no columns.
        let values = if self.columns.is_empty() { &[] } else { self.column(name)? };
        if values.len() != self.len() {
            return Err(Error::data(format!(
                "`{name}` has {} values, but there are {} rows",
                values.len(),
                self.len()
            )));
        }
        let convert = |(value, number): (&Value, usize)| {
            value.converted(kind).ok_or_else(|| {
                let (expected, found) = (kind.schema_name(), quoted(&value.to_string()));
                Error::data(format!("`{name}` must be {expected}, but row {number} of the results holds {found}"))
            })
        };
        values.iter().zip(1..).map(convert).collect()
    }

    fn sorted(self, key_count: usize) -> Result<Self> {
        let key = |row: usize| self.columns.values().take(key_count).filter_map(move |values| values.get(row));
        let mut order: Vec<usize> = (0..self.len()).collect();
        order.sort_with(|&a, &b| key(a).cmp(key(b)));
        let Some(&[first, second]) = order.array_windows().find(|&&[a, b]| key(a).eq(key(b))) else {
            return Ok(if order.is_sorted() { self } else { self.take(&order) });
        };
        let group: Vec<String> = key(first).map(|value| quoted(&value.to_string())).collect();
        let message = match key_count {
            0 => format!("a query with no group fields has one row, but the results have {}", self.len()),
            _ => format!("rows {} and {} of the results are both for {}", first + 1, second + 1, group.join(", ")),
        };
        Err(Error::data(message).with_help("hand in one row for each group, aggregated as the plan says"))
    }
}

/// Far more than any plan has, and few enough that rows with a new key each can't fill the memory.
const MOST_RESULT_COLUMNS: usize = 256;

/// Rounds to [`SIGNIFICANT_DIGITS`], but keeps every digit before the point of a number that can be an exact total.
pub(crate) fn denoised(number: f64) -> f64 {
    if (1e11..1e15).contains(&number.abs()) || (number.fract() == 0.0 && number.abs() < 1e15) {
        return number.round() + 0.0;
    }
    format!("{number:.*e}", SIGNIFICANT_DIGITS - 1).parse().ok().filter(|near: &f64| near.is_finite()).unwrap_or(number)
}
