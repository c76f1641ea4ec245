//! The values that traces plot.

use std::borrow::Cow;
use std::ops::RangeInclusive;
use std::sync::Arc;

use serde_json::Value;

use super::json::{Attribute, parse_number, typed_array};
use crate::base::statistics;

/// One value whose meaning depends on its axis: a number, a date written as text, or a category.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub enum Datum {
    /// No value.
    #[default]
    Null,
    /// A number.
    Number(f64),
    /// Text, or a date as `2024-03-01 12:00`.
    Text(String),
    /// A boolean, which plots as a category.
    Boolean(bool),
}

/// An array of values. Its clones share them.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Data {
    /// Only numbers; NaN stands for no value.
    Numbers(Arc<[f64]>),
    /// Values of any kind.
    Values(Arc<[Datum]>),
    /// An array of arrays, such as a heat map's cells or the two levels of a category axis.
    Rows(Vec<Data>),
}

/// An attribute that is the same for a whole trace, or given for each of its points.
#[derive(Debug, Clone, PartialEq)]
pub enum PerPoint<T> {
    /// The same for every point.
    One(T),
    /// One for each point; a point without one takes the default.
    Each(Vec<Option<T>>),
}

/// An attribute that may be `"auto"`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum OrAuto<T> {
    /// `"auto"`
    Auto,
    /// A given value.
    Given(T),
}

impl Datum {
    /// The finite number that it is, or spells.
    pub fn as_number(&self) -> Option<f64> {
        match self {
            Self::Number(number) => Some(*number).filter(|number| number.is_finite()),
            Self::Text(text) => parse_number(text),
            Self::Null | Self::Boolean(_) => None,
        }
    }

    /// How it reads as a label.
    pub(crate) fn as_text(&self) -> Option<Cow<'_, str>> {
        match self {
            Self::Null => None,
            Self::Number(number) => number.is_finite().then(|| number_text(*number).into()),
            Self::Text(text) => Some(text.into()),
            Self::Boolean(flag) => Some(flag.to_string().into()),
        }
    }
}

/// A number as JavaScript prints it: with an exponent only when it is very large or very small.
pub(crate) fn number_text(number: f64) -> String {
    match number.abs() {
        0.0 => "0".to_owned(),
        size if size < 1e-6 => format!("{number:e}"),
        size if size >= 1e21 => format!("{number:e}").replace('e', "e+"),
        _ => number.to_string(),
    }
}

impl Data {
    /// The count of values, or of rows.
    pub fn len(&self) -> usize {
        match self {
            Self::Numbers(numbers) => numbers.len(),
            Self::Values(values) => values.len(),
            Self::Rows(rows) => rows.len(),
        }
    }

    /// Whether it has no values.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The value at `index`: null past the end, and for a row.
    pub(crate) fn get(&self, index: usize) -> Cow<'_, Datum> {
        let found = match self {
            Self::Numbers(numbers) => numbers.get(index).map(|number| Cow::Owned((*number).into())),
            Self::Values(values) => values.get(index).map(Cow::Borrowed),
            Self::Rows(_) => None,
        };
        found.unwrap_or_default()
    }

    /// Its values in order.
    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = Cow<'_, Datum>> + Clone {
        (0..self.len()).map(|index| self.get(index))
    }

    /// Its values as finite numbers, with NaN for those that are none.
    pub(crate) fn to_numbers(&self) -> Vec<f64> {
        match self {
            Self::Numbers(numbers) => numbers.iter().map(|n| if n.is_finite() { *n } else { f64::NAN }).collect(),
            _ => self.iter().map(|datum| datum.as_number().unwrap_or(f64::NAN)).collect(),
        }
    }

    /// Its own array, if that is just what [`Self::to_numbers`] would make.
    pub(crate) fn plain_numbers(&self) -> Option<&Arc<[f64]>> {
        let Self::Numbers(numbers) = self else { return None };
        (!statistics::any(numbers, f64::is_infinite)).then_some(numbers)
    }

    /// Its rows, if it is an array of arrays.
    pub(crate) fn rows(&self) -> Option<&[Data]> {
        if let Self::Rows(rows) = self { Some(rows) } else { None }
    }
}

impl<T> PerPoint<T> {
    /// The value for the point at `index`.
    pub(crate) fn get(&self, index: usize) -> Option<&T> {
        match self {
            Self::One(value) => Some(value),
            Self::Each(values) => values.get(index)?.as_ref(),
        }
    }

    /// The value, if it is the same for every point.
    pub(crate) fn one(&self) -> Option<&T> {
        if let Self::One(value) = self { Some(value) } else { None }
    }
}

impl<T> OrAuto<T> {
    /// The value, unless it is `"auto"`.
    pub(crate) fn given(self) -> Option<T> {
        if let Self::Given(value) = self { Some(value) } else { None }
    }
}

impl From<f64> for Datum {
    fn from(number: f64) -> Self {
        if number.is_nan() { Self::Null } else { Self::Number(number) }
    }
}

impl From<String> for Datum {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<&str> for Datum {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<Vec<f64>> for Data {
    fn from(numbers: Vec<f64>) -> Self {
        Self::Numbers(numbers.into())
    }
}

impl<T: Into<Datum>> FromIterator<T> for Data {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        let values: Vec<Datum> = values.into_iter().map(Into::into).collect();
        let number = |datum: &Datum| match datum {
            Datum::Number(number) => Some(*number),
            Datum::Null => Some(f64::NAN),
            _ => None,
        };
        values.iter().map(number).collect::<Option<_>>().map_or_else(|| Self::Values(values.into()), Self::Numbers)
    }
}

impl<T> From<T> for PerPoint<T> {
    fn from(value: T) -> Self {
        Self::One(value)
    }
}

impl<T> FromIterator<T> for PerPoint<T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        Self::Each(values.into_iter().map(Some).collect())
    }
}

impl Attribute for Datum {
    fn read(value: &Value) -> Option<Self> {
        match value {
            Value::Null => Some(Self::Null),
            Value::Bool(flag) => Some(Self::Boolean(*flag)),
            Value::Number(number) => number.as_f64().map(Self::Number),
            Value::String(text) => Some(Self::Text(text.clone())),
            // Plotly knows a category of two levels by this name.
            Value::Array(pair) if pair.len() == 2 && !pair.iter().any(Value::is_array) => {
                Some(Self::Text(format!("{},{}", Self::read(&pair[0])?.as_text()?, Self::read(&pair[1])?.as_text()?)))
            }
            Value::Array(_) | Value::Object(_) => None,
        }
    }

    fn write(&self) -> Value {
        match self {
            Self::Null => Value::Null,
            Self::Number(number) => number.write(),
            Self::Text(text) => text.write(),
            Self::Boolean(flag) => flag.write(),
        }
    }
}

impl Attribute for Data {
    fn read(value: &Value) -> Option<Self> {
        let Value::Array(items) = value else {
            if let Some(data) = typed_array::lent(value) {
                return Some(data);
            }
            let array = typed_array::decode(value)?;
            return Some(if array.inner.is_empty() {
                array.numbers.into()
            } else {
                nested(&array.numbers, &array.inner)
            });
        };
        let number = |item: &Value| item.as_f64().or(item.is_null().then_some(f64::NAN));
        Some(if let Some(numbers) = items.iter().map(number).collect() {
            Self::Numbers(numbers)
        } else if are_rows(items) {
            Self::Rows(items.iter().map(|row| Self::read(row).unwrap_or(Self::Numbers(Arc::default()))).collect())
        } else {
            Self::Values(items.iter().map(|item| Datum::read(item).unwrap_or_default()).collect())
        })
    }

    fn write(&self) -> Value {
        match self {
            Self::Numbers(numbers) => numbers.iter().map(f64::write).collect(),
            Self::Values(values) => values.iter().map(Datum::write).collect(),
            Self::Rows(rows) => rows.write(),
        }
    }

    fn lacks(&self, index: usize) -> bool {
        match self {
            Self::Numbers(_) => false,
            Self::Values(values) => values.get(index) == Some(&Datum::Null),
            Self::Rows(rows) => rows.get(index).is_some_and(Self::is_empty),
        }
    }
}

/// One stray list among plain values doesn't make rows of them.
fn are_rows(items: &[Value]) -> bool {
    let rows = items.iter().filter(|item| item.is_array() || item.get("bdata").is_some()).count();
    rows > 0 && 2 * rows >= items.iter().filter(|item| !item.is_null()).count()
}

/// `numbers` as arrays within arrays, whose lengths are `inner`.
fn nested(numbers: &[f64], inner: &[usize]) -> Data {
    match inner {
        [] => Data::Numbers(numbers.into()),
        [_, rest @ ..] => Data::Rows(numbers.chunks(inner.iter().product()).map(|row| nested(row, rest)).collect()),
    }
}

impl<T: Attribute> Attribute for PerPoint<T> {
    fn read(value: &Value) -> Option<Self> {
        match typed_array::items(value) {
            Some(items) => Some(Self::Each(items.iter().map(T::read).collect())),
            None => T::read(value).map(Self::One),
        }
    }

    fn write(&self) -> Value {
        match self {
            Self::One(value) => value.write(),
            Self::Each(values) => values.iter().map(|value| value.as_ref().map_or(Value::Null, T::write)).collect(),
        }
    }

    // Plotly checks no bounds within an array.
    fn is_within(&self, bounds: &RangeInclusive<f64>) -> bool {
        self.one().is_none_or(|value| value.is_within(bounds))
    }

    fn lacks(&self, index: usize) -> bool {
        self.get(index).is_none()
    }
}

impl<T: Attribute> Attribute for OrAuto<T> {
    fn read(value: &Value) -> Option<Self> {
        if value == "auto" { Some(Self::Auto) } else { T::read(value).map(Self::Given) }
    }

    fn write(&self) -> Value {
        match self {
            Self::Auto => "auto".into(),
            Self::Given(value) => value.write(),
        }
    }
}

impl Data {
    /// The count of its points: its length, or that of its shortest row when those are the levels of a category axis.
    pub(crate) fn point_count(&self) -> usize {
        self.rows().map_or(self.len(), |rows| rows.iter().map(Self::len).min().unwrap_or(0))
    }
}
