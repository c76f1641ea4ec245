//! What a position, a size or a colour stands for: a field as it is, or an aggregation.

use serde_json::{Value as Json, json};

use super::period::Period;
use super::prelude::*;
use crate::data::query::{Aggregation, looks_like_formula};
use crate::figure::Cartesian;
use crate::strategy::macros::accepts;
use crate::strategy::{Argument, order};

/// A field that a query groups by, or an aggregation that it computes.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Channel {
    /// A field as it is.
    Field(Field),
    /// A function and its field.
    Measure(Measure),
}

/// What kind of scale some values need.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Nature {
    Number,
    /// Counted in milliseconds.
    Time,
    /// Counted by their order.
    Category,
}

impl Nature {
    pub(super) fn of(field: &Field) -> Self {
        match field.kind() {
            FieldType::Date | FieldType::Timestamp => Self::Time,
            FieldType::Integer if field.keeps_table_order() => Self::Category,
            FieldType::Integer if order::named_part(field).is_some() || !field.order().is_empty() => Self::Category,
            FieldType::Integer | FieldType::Float | FieldType::Empty => Self::Number,
            _ => Self::Category,
        }
    }

    /// The number or the time that a spec writes.
    pub(super) fn place(self, given: &Datum) -> Option<f64> {
        match self {
            Self::Number => given.as_number(),
            Self::Time => date::parse(&given.as_text()?),
            Self::Category => None,
        }
    }

    /// A place as a trace or a shape holds it. plotly.js would read a time in milliseconds in the browser's zone.
    pub(super) fn datum(self, place: f64) -> Datum {
        if self == Self::Time { date::to_text(place).map_or(Datum::Null, Datum::Text) } else { place.into() }
    }

    pub(super) fn data(self, places: impl Iterator<Item = f64>) -> Data {
        if self != Self::Time {
            return Data::Numbers(places.collect());
        }
        let times: Vec<Option<String>> = places.map(date::to_text).collect();
        let longest = times.iter().flatten().map(String::len).max().unwrap_or_default();
        times.into_iter().map(|time| time.map_or(Datum::Null, |time| padded(time, longest).into())).collect()
    }

    /// Completes "the field holds …".
    pub(super) fn contents(self) -> &'static str {
        match self {
            Self::Number => "numbers",
            Self::Time => "dates",
            Self::Category => "categories",
        }
    }
}

impl Channel {
    /// The name of its column in the results.
    pub(super) fn name(&self) -> String {
        match self {
            Self::Field(field) => field.name().to_owned(),
            Self::Measure(measure) => measure.aggregation().name(),
        }
    }

    pub(super) fn field(&self) -> Option<&Field> {
        if let Self::Field(field) = self { Some(field) } else { None }
    }

    pub(super) fn aggregation(&self) -> Option<Aggregation> {
        if let Self::Measure(measure) = self { Some(measure.aggregation()) } else { None }
    }

    pub(super) fn nature(&self) -> Nature {
        self.field().map_or(Nature::Number, Nature::of)
    }

    /// What the middle of a title calls it.
    pub(super) fn noun(&self, locale: &Locale) -> String {
        match self {
            Self::Field(field) => naming::noun(field, locale),
            // German nouns keep their capitals.
            Self::Measure(measure) if locale.tag().split('-').next() == Some("de") => measure.phrase(locale),
            Self::Measure(measure) => {
                let phrase = measure.phrase(locale);
                let mut letters = phrase.chars();
                let starts_with_field =
                    self.in_units().is_some_and(|field| phrase.starts_with(&naming::noun(field, locale)));
                let first = letters.next().filter(|_| !starts_with_field);
                first.map_or_else(|| phrase.clone(), |first| first.to_lowercase().chain(letters).collect())
            }
        }
    }

    /// What an axis or a key calls it, with its unit.
    pub(super) fn label(&self, locale: &Locale) -> String {
        naming::with_unit(&naming::capitalised(&self.noun(locale)), self.unit(), locale)
    }

    pub(super) fn unit(&self) -> Option<&str> {
        self.in_units()?.unit()
    }

    pub(super) fn in_units(&self) -> Option<&Field> {
        match self {
            Self::Field(field) => Some(field),
            Self::Measure(measure) => measure.in_units(),
        }
    }

    /// How its numbers are written, whatever the chart's `value_format`.
    pub(super) fn numbers(&self, plot: &Plot<'_>) -> Numbers {
        let mut numbers = self.in_units().map(|field| Numbers::of_field(field, plot)).unwrap_or_default();
        if let Self::Measure(measure) = self {
            numbers.whole = measure.is_whole();
        }
        numbers
    }

    /// The fields to group by. With a `period`, those of a date are its parts.
    pub(super) fn group_fields(&self, period: Option<Period>) -> Vec<String> {
        match (self.field(), period.filter(|_| self.nature() == Nature::Time)) {
            (Some(field), Some(period)) => period.parts().iter().map(|part| part.of(field.name())).collect(),
            (field, _) => field.map(|field| field.name().to_owned()).into_iter().collect(),
        }
    }

    /// Its finite number or its time in each row. With a `period`, a time is the start of one.
    pub(super) fn values(&self, rows: &Rows, period: Option<Period>) -> Result<Vec<Option<f64>>> {
        match (self.nature(), period) {
            (Nature::Time, Some(period)) => {
                let starts = period.starts(&self.name(), rows)?.into_iter();
                Ok(starts.map(|start| Some(start?.and_utc().timestamp_millis() as f64)).collect())
            }
            (Nature::Time, None) => {
                Ok(rows.column(&self.name())?.iter().map(|value| date::parse(value.as_str()?)).collect())
            }
            (nature, _) => {
                let (name, values) = (self.name(), rows.column(&self.name())?);
                // A large table's type comes from its first rows, and a later one may make the column text.
                let is_odd = |text: &&str| !text.chars().all(|c| c.is_ascii_digit() || " +-.,".contains(c));
                let texts = || values.iter().filter_map(|value| value.as_str());
                if nature == Nature::Number
                    && let Some(odd) = texts().next().map(|first| texts().find(is_odd).unwrap_or(first))
                {
                    let error = Error::data(format!(
                        "`{name}` must hold numbers, but a row holds {}",
                        crate::base::error::quoted(odd)
                    ));
                    return Err(error.with_help("correct that value, or list it in `read.missing`"));
                }
                Ok(values.iter().map(|value| value.as_f64().filter(|it| it.is_finite())).collect())
            }
        }
    }

    pub(super) fn warn_of_gaps(&self, plot: &Plot<'_>) {
        let name = self.in_units().map_or_else(|| self.name(), |field| field.name().to_owned());
        plot.warn(format!("rows with no `{name}` have no place in the chart, and are left out"));
    }
}

/// A time, written out to `length`. Programs that read a CSV expect one form throughout a column.
pub(super) fn padded(time: String, length: usize) -> String {
    const MIDNIGHT: &str = "0000-00-00 00:00:00.0000";
    let rest = MIDNIGHT.get(time.len()..length).filter(|_| !time.starts_with('-'));
    time + rest.unwrap_or_default()
}

/// An unseen line through the table's own values, for alt text, CSV and notes, where what is drawn has other points.
pub(super) fn record(at: Cartesian, name: Option<String>) -> Scatter {
    let mut trace = Scatter { at, mode: Some(style::LINES), ..Scatter::default() };
    (trace.common.entry.name, trace.common.entry.showlegend) = (name, Some(false));
    (trace.line.width, trace.common.opacity) = (Some(0.0), Some(0.0));
    trace
}

/// A trace with no marks of its own, which the next trace fills to.
pub(super) fn baseline(at: Cartesian) -> Scatter {
    let mut trace = record(at, None);
    (trace.common.opacity, trace.common.role) = (None, Some(TraceRole::Decoration));
    trace
}

impl Argument for Channel {
    fn read(value: &Json, kind: Kind, fields: &Fields) -> Result<Self> {
        let aggregation = match value.as_str() {
            None => value.clone(),
            Some(text)
                if fields.find(text).is_none()
                    && (text == "count" || text.contains(':') || looks_like_formula(text)) =>
            {
                json!(text.parse::<Aggregation>()?)
            }
            Some(_) => return Field::read(value, kind, fields).map(Self::Field),
        };
        Measure::read(&aggregation, kind, fields).map(Self::Measure)
    }
}

accepts!(Channel: &str, String, &String, Aggregation);
accepts!(list of Channel);
