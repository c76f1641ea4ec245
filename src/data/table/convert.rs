//! Between our values and fields and polars's.

use chrono::{DateTime, NaiveDate, NaiveDateTime};
use polars::prelude::{
    AnyValue, BooleanChunked, Column, DataFrame, DataType, Float64Chunked, Int32Chunked, Int64Chunked, IntoColumn,
    PlSmallStr, PolarsResult, Schema, StringChunkedBuilder, TimeUnit,
};

use super::engine::failure;
use crate::base::error::{Error, Result};
use crate::data::query::{Field, FieldType, Fields, Results, Rows, Value};
use crate::data::reading::Parsed;

pub(super) fn field_type(dtype: &DataType) -> FieldType {
    match dtype {
        DataType::String | DataType::Categorical(..) | DataType::Enum(..) | DataType::Time => FieldType::Text,
        DataType::Boolean => FieldType::Boolean,
        DataType::Date => FieldType::Date,
        DataType::Datetime(..) => FieldType::Timestamp,
        DataType::Null => FieldType::Empty,
        DataType::Decimal(_, 0) => FieldType::Integer,
        _ if dtype.is_integer() => FieldType::Integer,
        _ if dtype.is_float() || dtype.is_decimal() || dtype.is_duration() => FieldType::Float,
        _ => FieldType::Other,
    }
}

/// An enum keeps its order, and a duration counts in seconds.
pub(super) fn field(name: &str, dtype: &DataType) -> Field {
    let field = Field::new(name, field_type(dtype));
    match dtype {
        DataType::Enum(categories, _) => field.with_order(categories.categories().values_iter()),
        DataType::Duration(_) => field.with_unit("s"),
        _ => field,
    }
}

/// The one polars type that queries see for each of ours.
pub(super) fn data_type(kind: FieldType) -> DataType {
    match kind {
        FieldType::Boolean => DataType::Boolean,
        FieldType::Integer => DataType::Int64,
        FieldType::Float => DataType::Float64,
        FieldType::Date => DataType::Date,
        FieldType::Timestamp => DataType::Datetime(TimeUnit::Microseconds, None),
        FieldType::Text | FieldType::Empty | FieldType::Other => DataType::String,
    }
}

/// A column of this type. A value of another type counts as missing.
pub(super) fn column(kind: FieldType, values: &mut dyn Iterator<Item = Parsed>) -> Column {
    match kind {
        FieldType::Boolean => {
            let flags = values.map(|value| if let Parsed::Boolean(flag) = value { Some(flag) } else { None });
            flags.collect::<BooleanChunked>().into_column()
        }
        FieldType::Integer => {
            let numbers = values.map(|value| if let Parsed::Integer(number) = value { Some(number) } else { None });
            numbers.collect::<Int64Chunked>().into_column()
        }
        FieldType::Float => {
            let numbers = values.map(|value| if let Parsed::Float(number) = value { Some(number) } else { None });
            numbers.collect::<Float64Chunked>().into_column()
        }
        FieldType::Date => {
            let days = values.map(|value| if let Parsed::Day(day) = value { Some(day.to_epoch_days()) } else { None });
            days.collect::<Int32Chunked>().into_date().into_column()
        }
        FieldType::Timestamp => {
            let micros = values.map(|value| if let Parsed::Moment(at) = value { Some(micros(at)) } else { None });
            micros.collect::<Int64Chunked>().into_datetime(TimeUnit::Microseconds, None).into_column()
        }
        FieldType::Text | FieldType::Empty | FieldType::Other => {
            let mut texts = StringChunkedBuilder::new(PlSmallStr::EMPTY, values.size_hint().0);
            values
                .for_each(|value| texts.append_option(if let Parsed::Text(text) = &value { Some(text) } else { None }));
            texts.finish().into_column()
        }
    }
}

fn micros(moment: NaiveDateTime) -> i64 {
    moment.and_utc().timestamp_micros()
}

/// The values that a column of this type can hold, as such a column.
pub(super) fn column_of_values(kind: FieldType, values: &[Value]) -> Column {
    let parsed = |value: &Value| match (value.converted(kind)?, kind) {
        (value, FieldType::Date) => Some(Parsed::Day(value.as_moment()?.0)),
        (value, FieldType::Timestamp) => {
            value.as_moment().map(|(day, time)| Parsed::Moment(day.and_time(time.unwrap_or_default())))
        }
        (Value::Null, _) => None,
        (Value::Boolean(flag), _) => Some(Parsed::Boolean(flag)),
        (Value::Integer(number), _) => Some(Parsed::Integer(number)),
        (Value::Float(number), _) => Some(Parsed::Float(number)),
        (Value::Text(text), _) => Some(Parsed::Text(text.into())),
    };
    column(kind, &mut values.iter().map(|value| parsed(value).unwrap_or(Parsed::Missing)))
}

/// The values of a column whose timestamps are in no zone.
pub(super) fn values(column: &Column) -> Result<Vec<Value>> {
    let kind = field_type(column.dtype());
    if kind == FieldType::Other {
        return Err(Error::data(format!("`{}` holds {}", column.name(), kind.contents())));
    }
    let value = |value: AnyValue| match value {
        AnyValue::Boolean(flag) => Some(Value::Boolean(flag)),
        AnyValue::Int64(number) => Some(Value::Integer(number)),
        AnyValue::Float64(number) => Some(Value::Float(number)),
        AnyValue::Date(days) => NaiveDate::from_epoch_days(days).map(Value::date),
        AnyValue::Datetime(micros, ..) => {
            DateTime::from_timestamp_micros(micros).map(|at| Value::timestamp(at.naive_utc()))
        }
        other => other.get_str().map(Value::from),
    };
    let column = column.strict_cast(&data_type(kind)).map_err(failure)?;
    Ok(column.as_materialized_series().iter().map(|each| value(each).unwrap_or(Value::Null)).collect())
}

impl Fields {
    /// The fields of a polars table. An enum keeps its order.
    pub fn from_schema(schema: &Schema) -> Self {
        Self::new(schema.iter().map(|(name, dtype)| field(name, dtype)))
    }
}

impl Rows {
    /// The results of a query that was run elsewhere.
    pub fn from_frame(frame: &DataFrame) -> Result<Self> {
        let frame = super::frame::in_plain_types(frame)?;
        frame
            .columns()
            .iter()
            .try_fold(Self::new(), |rows, column| Ok(rows.with(column.name().as_str(), values(column)?)))
    }

    /// These rows as a polars table. Dates are ISO text, as they are here.
    pub fn to_frame(&self) -> Result<DataFrame> {
        let typed = |(name, values): (&str, &[Value])| {
            let all = |test: fn(&Value) -> bool| values.iter().all(|value| value.is_null() || test(value));
            let kind = match () {
                () if all(Value::is_null) => return Column::full_null(name.into(), values.len(), &DataType::Null),
                () if all(|value| matches!(value, Value::Boolean(_))) => FieldType::Boolean,
                () if all(|value| matches!(value, Value::Integer(_))) => FieldType::Integer,
                () if all(|value| value.as_f64().is_some()) => FieldType::Float,
                () => FieldType::Text,
            };
            column_of_values(kind, values).with_name(name.into())
        };
        DataFrame::new(self.len(), self.columns().map(typed).collect()).map_err(failure)
    }
}

impl Results {
    /// The results of a plan that was run elsewhere, after the name of each query.
    pub fn from_frames<'a>(frames: impl IntoIterator<Item = (&'a str, &'a DataFrame)>) -> Result<Self> {
        frames.into_iter().try_fold(Self::default(), |all, (name, frame)| Ok(all.with(name, Rows::from_frame(frame)?)))
    }

    /// Each query's name, and its rows as a polars table.
    pub fn to_frames(&self) -> Result<Vec<(&str, DataFrame)>> {
        self.iter().map(|(name, rows)| Ok((name, rows.to_frame()?))).collect()
    }
}

pub(super) fn texts(column: &Column) -> PolarsResult<impl Iterator<Item = &str>> {
    Ok(column.str()?.iter().map(Option::unwrap_or_default))
}
