//! Which rows a query looks at: as a spec writes it, and as conditions on known fields.

use chrono::{Datelike, NaiveDate};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};

use super::{Field, FieldType, Fields, Role, Validation, Value, recent};
use crate::base::error::{Error, Result, quoted, suggest};

const KEYS: [&str; 5] = ["min", "max", "not", "missing", "last"];

/// Keeps the rows that meet every condition.
///
/// In a spec, each field has a value, a list of values, or a table of `min`, `max` (both included), `not` (a value
/// or a list) and `missing` (true or false). Dates are ISO text, and a date covers its whole day. A date also
/// takes `last`, such as "12 months", which ends with the chart's `as_of`.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Filter(IndexMap<String, Json>);

/// One test of one field, with values of the field's type. A timestamp may also be tested against days.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Condition {
    pub field: Field,
    pub test: Test,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Test {
    OneOf(Vec<Value>),
    /// Rows with no value pass, unless `Null` is listed.
    NoneOf(Vec<Value>),
    AtLeast(Value),
    AtMost(Value),
}

impl Filter {
    /// Keeps every row.
    pub fn new() -> Self {
        Self::default()
    }

    /// Keeps the rows whose `field` is one of `values`.
    #[must_use]
    pub fn one_of(mut self, field: &str, values: impl IntoIterator<Item = impl Into<Value>>) -> Self {
        self.0.insert(field.to_owned(), values.into_iter().map(|value| json!(value.into())).collect());
        self
    }

    /// Keeps the rows whose `field` is none of `values`.
    #[must_use]
    pub fn none_of(self, field: &str, values: impl IntoIterator<Item = impl Into<Value>>) -> Self {
        self.with(field, "not", values.into_iter().map(|value| json!(value.into())).collect())
    }

    /// Keeps the rows whose `field` is `min` or more.
    #[must_use]
    pub fn at_least(self, field: &str, min: impl Into<Value>) -> Self {
        self.with(field, "min", json!(min.into()))
    }

    /// Keeps the rows whose `field` is `max` or less.
    #[must_use]
    pub fn at_most(self, field: &str, max: impl Into<Value>) -> Self {
        self.with(field, "max", json!(max.into()))
    }

    /// Keeps the rows whose date `field` is in the `stretch`, such as "12 months", that ends with the chart's `as_of`.
    #[must_use]
    pub fn last(self, field: &str, stretch: &str) -> Self {
        self.with(field, "last", stretch.into())
    }

    /// Whether it keeps every row.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Changes what it says of one field.
    pub(super) fn rewrite(&mut self, field: &str, change: impl FnOnce(Option<&Json>) -> Json) {
        let written = change(self.0.get(field));
        self.0.insert(field.to_owned(), written);
    }

    fn with(mut self, field: &str, key: &str, value: Json) -> Self {
        match self.0.get_mut(field) {
            Some(Json::Object(table)) => drop(table.insert(key.to_owned(), value)),
            _ => drop(self.0.insert(field.to_owned(), json!({ key: value }))),
        }
        self
    }

    /// The filter with `min` and `max` in place of each `last`. The key of an error starts at the field's name.
    pub(crate) fn counted_from(&self, as_of: Option<NaiveDate>, fields: &Fields) -> Result<Self> {
        let mut filter = self.clone();
        for (name, written) in &mut filter.0 {
            let Some(field) = fields.find(name) else { continue };
            // A flag has no table to write: `date=last 12 months`.
            let lone = if let Json::Array(list) = &*written {
                list.first().filter(|_| list.len() == 1)
            } else {
                Some(&*written)
            };
            let stretch = lone.and_then(Json::as_str).and_then(|text| text.strip_prefix("last "));
            if let Some(stretch) = stretch.filter(|_| field.can_play(Role::Date)) {
                *written = json!({ "last": stretch });
            }
            let Some(table) = written.as_object_mut() else { continue };
            let Some(stretch) = table.remove("last") else { continue };
            let located = |error: Error| error.with_key(format!("{name}.last"));
            if table.contains_key("min") || table.contains_key("max") {
                return Err(located(Error::invalid("`last` sets both `min` and `max`").with_help("leave those out")));
            }
            let [min, max] = recent_bounds(field, &stretch, as_of).map_err(located)?;
            table.extend([("min".to_owned(), min), ("max".to_owned(), max)]);
        }
        Ok(filter)
    }

    /// The key of an error starts at the field's name.
    pub(crate) fn conditions(&self, fields: &Fields) -> Result<Vec<Condition>> {
        let mut conditions = Vec::new();
        for (name, written) in &self.0 {
            let field = fields.get(name).map_err(|error| error.below(name))?;
            let tests = tests(field, written).map_err(|error| error.below(name))?;
            conditions.extend(tests.into_iter().map(|test| Condition { field: field.clone(), test }));
        }
        Ok(conditions)
    }
}

impl Condition {
    pub(crate) fn values(&self) -> &[Value] {
        match &self.test {
            Test::OneOf(values) | Test::NoneOf(values) => values,
            Test::AtLeast(value) | Test::AtMost(value) => std::slice::from_ref(value),
        }
    }

    /// The type that the field is compared as: a timestamp that is tested against days alone counts by its day.
    pub(crate) fn compared_as(&self) -> FieldType {
        let has_time = |value: &Value| value.as_moment().is_some_and(|(_, time)| time.is_some());
        match self.field.kind() {
            FieldType::Timestamp if !self.values().iter().any(has_time) => FieldType::Date,
            kind => kind,
        }
    }
}

fn recent_bounds(field: &Field, stretch: &Json, as_of: Option<NaiveDate>) -> Result<[Json; 2]> {
    let date = field.read_as(Role::Date).unwrap_or_else(|| field.clone());
    if !date.plays(Role::Date) || date.suggested_validation() == Some(Validation::Month) {
        return Err(Error::invalid(format!(
            "`last` is for dates, and `{}` holds {}",
            field.name(),
            field.kind().contents()
        ))
        .with_help(format!("if it holds dates, set `fields.{}.type` to \"date\"", field.name())));
    }
    let last = as_of.ok_or_else(needs_as_of)?;
    let first = recent::first_day(&stretch.as_str().map_or_else(|| stretch.to_string(), String::from), last)?;
    if date.kind() == FieldType::Integer {
        // A year counts as its first day, as a month such as `2024-03` does.
        let first_year = first.year() + i32::from(first.ordinal() > 1);
        return Ok([first_year.min(last.year()).into(), last.year().into()]);
    }
    if field.kind() != date.kind() && field.plays(Role::Numeric) {
        return Err(Error::invalid(format!("`last` is for dates, and `{}` is read as numbers", field.name()))
            .with_help(format!("set `fields.{}.type` to \"date\"", field.name())));
    }
    Ok([first, last].map(|day| json!(Value::date(day))))
}

fn needs_as_of() -> Error {
    Error::invalid("`last` counts from `as_of`, which is not given")
        .with_help("set `as_of` (--as-of) to a date such as 2025-03-31; no clock is read")
}

fn tests(field: &Field, written: &Json) -> Result<Vec<Test>> {
    let table = match written {
        Json::Object(table) if Value::from_json(written).is_none() => table,
        _ => return Ok(vec![Test::OneOf(values(field, written)?)]),
    };
    let test = |key: &str, written: &Json| match (key, written) {
        ("min", _) => bound(field, written).map(Test::AtLeast),
        ("max", _) => bound(field, written).map(Test::AtMost),
        ("not", Json::Array(list)) => {
            let possible = list.iter().filter(|json| !is_between_values(field, json)).cloned();
            values(field, &possible.collect()).map(Test::NoneOf)
        }
        ("not", _) => values(field, written).map(Test::NoneOf),
        ("missing", Json::Bool(true)) => Ok(Test::OneOf(vec![Value::Null])),
        ("missing", Json::Bool(false)) => Ok(Test::NoneOf(vec![Value::Null])),
        ("last", _) => Err(needs_as_of()),
        ("missing", _) => Err(Error::invalid("`missing` is true or false")),
        _ => Err(Error::invalid(format!("`{key}` is not a condition")).with_help(suggest(key, "Conditions", KEYS))),
    };
    let tests: Vec<Test> =
        table.iter().map(|(key, json)| test(key, json).map_err(|error| error.with_key(key))).collect::<Result<_>>()?;
    let min = tests.iter().find_map(|test| if let Test::AtLeast(min) = test { Some(min) } else { None });
    let max = tests.iter().find_map(|test| if let Test::AtMost(max) = test { Some(max) } else { None });
    match (min, max) {
        (Some(min), Some(max)) if is_above(min, max) => {
            Err(Error::invalid(format!("no row can match: `min` ({min}) is above `max` ({max})")))
        }
        _ => Ok(tests),
    }
}

fn is_above(min: &Value, max: &Value) -> bool {
    match (min.as_moment(), max.as_moment()) {
        (Some((first, _)), Some((last, None))) => first > last,
        _ => min.as_f64().zip(max.as_f64()).map_or(min > max, |(min, max)| min > max),
    }
}

fn values(field: &Field, written: &Json) -> Result<Vec<Value>> {
    match written {
        Json::Array(list) => list.iter().map(|json| value(field, field.kind(), json)).collect(),
        _ => Ok(vec![value(field, field.kind(), written)?]),
    }
}

/// Whether it has a fraction, and the field holds whole numbers.
fn is_between_values(field: &Field, written: &Json) -> bool {
    let number = written.as_f64().or_else(|| written.as_str()?.parse().ok());
    field.kind() == FieldType::Integer && number.is_some_and(|number| number.is_finite() && number.fract() != 0.0)
}

fn bound(field: &Field, written: &Json) -> Result<Value> {
    if let Some(read) = field.read_as(Role::Continuous) {
        return bound(&read, written);
    }
    if matches!(field.kind(), FieldType::Text | FieldType::Boolean | FieldType::Other) {
        let reason = field.remark().map_or_else(|| format!("it holds {}", field.kind().contents()), String::from);
        return Err(Error::invalid(format!("`{}` has no range: {reason}", field.name()))
            .with_help("`min` and `max` are for numbers and dates; list the values to keep instead"));
    }
    // 2.5 is a fair bound for whole numbers.
    let kind = if is_between_values(field, written) { FieldType::Float } else { field.kind() };
    Some(value(field, kind, written)?)
        .filter(|bound| !bound.is_null())
        .ok_or_else(|| Error::invalid("a bound needs a value"))
}

fn value(field: &Field, kind: FieldType, written: &Json) -> Result<Value> {
    let given = Value::from_json(written).ok_or_else(|| Error::invalid("expected a value or a list of values"))?;
    let is_day = matches!(given.as_moment(), Some((_, None)));
    let kind = if kind == FieldType::Timestamp && is_day { FieldType::Date } else { kind };
    let by_name = || Some(Value::from(field.part()?.number_of(given.as_str()?)?));
    given.converted(kind).filter(|value| value.as_f64().is_none_or(f64::is_finite)).or_else(by_name).ok_or_else(|| {
        let (name, given) = (field.name(), quoted(&given.to_string()));
        let error = Error::invalid(format!("{given} can't match `{name}`, which holds {}", kind.contents()));
        match kind {
            FieldType::Date | FieldType::Timestamp => {
                error.with_help(format!("write a date as \"2024-01-31\", or filter on a part such as `{name}__year`"))
            }
            _ => error,
        }
    })
}

#[cfg(test)]
impl schemars::JsonSchema for Filter {
    fn schema_name() -> std::borrow::Cow<'static, str> {
        "Filter".into()
    }

    fn json_schema(_: &mut schemars::SchemaGenerator) -> schemars::Schema {
        let value = json!({ "type": ["string", "number", "boolean", "null"] });
        let values = json!({ "anyOf": [value, { "type": "array", "items": value }] });
        let bound = json!({ "type": ["string", "number"] });
        schemars::json_schema!({
            "description": "Keeps the rows that meet the condition on each field",
            "type": "object",
            "additionalProperties": { "anyOf": [values, {
                "type": "object",
                "properties": { "min": bound, "max": bound, "not": values, "missing": { "type": "boolean" }, "last": { "type": "string" } },
                "additionalProperties": false,
            }] },
        })
    }
}
