//! Brings a polars column of any type that a chart can use to one of the few types that queries see.

use chrono::{DateTime, NaiveDateTime};
use polars::prelude::{
    ChunkAgg, ChunkApply, Column, DataType, Expr, Field, Float64Chunked, Int64Chunked, IntoColumn, NonExistent,
    PolarsResult, StringChunked, TimeUnit, lit, polars_bail,
};

use super::part::ColumnType;
use crate::data::query::{FieldType, Value};
use crate::data::reading::Want;
use crate::data::table::convert::data_type;
use crate::data::table::engine::column;
use crate::data::table::needs::Purpose;

/// A float has room for every decimal of this many digits.
const EXACT_DIGITS: usize = 15;
/// The days on either side of 1970 that the calendar reaches. DuckDB writes `infinity` as a date beyond them.
const CALENDAR_DAYS: i64 = 90_000_000;

/// The column `name` as values of type `kind`.
pub(super) fn cast(name: &str, stored: &ColumnType, kind: FieldType, want: Want, purpose: Purpose) -> Expr {
    let values = column(name);
    let values = match &stored.dtype {
        DataType::Float32 => mapped(values, DataType::Float64, |numbers| {
            let wide: Float64Chunked = numbers.f32()?.apply_nonnull_values_generic(DataType::Float64, Value::widened);
            Ok(wide.into_column())
        }),
        // polars's own cast can be one bit off, and then a filter would miss the value.
        DataType::Decimal(digits, 1..) if *digits > EXACT_DIGITS && purpose != Purpose::Measure => {
            values.cast(DataType::String)
        }
        DataType::UInt64 | DataType::Int128 | DataType::Decimal(19.., 0) if kind == FieldType::Integer => {
            match (purpose, want) {
                // Values that are only counted may be of any type.
                (Purpose::Test, Want::Found | Want::Type(_)) => return values,
                _ => whole_numbers(values, name, purpose),
            }
        }
        &DataType::Duration(unit) => mapped(values, DataType::Float64, move |durations| {
            let per_second = per_second(unit) as f64;
            let seconds: Float64Chunked = durations
                .duration()?
                .physical()
                .apply_nonnull_values_generic(DataType::Float64, |count| count as f64 / per_second);
            Ok(seconds.into_column())
        }),
        DataType::Time => mapped(values, DataType::String, |times| {
            let times = times.as_materialized_series().time()?;
            Ok(times.physical().iter().map(|nanos| time_text(nanos?)).collect::<StringChunked>().into_column())
        }),
        DataType::Date => within_calendar(values, CALENDAR_DAYS, purpose),
        DataType::Datetime(unit, zone) => {
            let most = (CALENDAR_DAYS * 86_400).checked_mul(per_second(*unit)).unwrap_or(i64::MAX - 86_400_000_000_000);
            let mut moments = within_calendar(values, most, purpose);
            if zone.is_some() && want != Want::Instant {
                moments = moments.dt().replace_time_zone(None, lit("raise"), NonExistent::Raise);
            }
            // This drops a zone that is still there, and leaves the time in UTC.
            let timestamp = data_type(FieldType::Timestamp);
            moments = moments.cast(timestamp.clone());
            if stored.offset != 0 && want != Want::Instant {
                moments = (moments.cast(DataType::Int64) + lit(i64::from(stored.offset) * 1_000_000)).cast(timestamp);
            }
            if kind == FieldType::Text { mapped(moments, DataType::String, timestamp_texts) } else { moments }
        }
        _ => values,
    };
    values.strict_cast(data_type(kind))
}

fn mapped(
    values: Expr,
    dtype: DataType,
    change: impl Fn(&Column) -> PolarsResult<Column> + Send + Sync + 'static,
) -> Expr {
    values.map(
        move |values| Ok(change(&values)?.with_name(values.name().clone())),
        move |_, field| Ok(Field::new(field.name().clone(), dtype.clone())),
    )
}

fn per_second(unit: TimeUnit) -> i64 {
    match unit {
        TimeUnit::Milliseconds => 1_000,
        TimeUnit::Microseconds => 1_000_000,
        TimeUnit::Nanoseconds => 1_000_000_000,
    }
}

/// One that is too large is an error as a key, and is compared as the largest that there is.
fn whole_numbers(values: Expr, name: &str, purpose: Purpose) -> Expr {
    let name = name.to_owned();
    mapped(values, DataType::Int64, move |wide| {
        let narrow = wide.cast(&DataType::Int64)?;
        if narrow.null_count() == wide.null_count() {
            return Ok(narrow);
        }
        if purpose == Purpose::Key {
            polars_bail!(ComputeError:
                "`{name}` holds whole numbers that are too large; set `fields.{name}.type` to \"text\" or \"float\""
            );
        }
        let floats = wide.cast(&DataType::Float64)?;
        let pairs = narrow.i64()?.iter().zip(floats.f64()?.iter());
        Ok(pairs
            .map(|(exact, float)| exact.or(float.map(|float| float as i64)))
            .collect::<Int64Chunked>()
            .into_column())
    })
}

/// A date further than `most` from 1970 is no key, but a filter finds it after or before all others.
fn within_calendar(moments: Expr, most: i64, purpose: Purpose) -> Expr {
    let limit = move |moments: Column| {
        let counts = moments.to_physical_repr().cast(&DataType::Int64)?;
        let counts = counts.i64()?;
        if counts.min_max().is_none_or(|(first, last)| -most <= first && last <= most) {
            return Ok(moments);
        }
        let limited = counts.apply(|count| match purpose {
            Purpose::Test => count.map(|count| count.clamp(-most, most)),
            _ => count.filter(|count| (-most..=most).contains(count)),
        });
        match moments.dtype() {
            DataType::Datetime(unit, zone) => Ok(limited.into_datetime(*unit, zone.clone()).into_column()),
            _ => limited.into_column().cast(&DataType::Int32)?.cast(&DataType::Date),
        }
    };
    moments.map(limit, |_, field| Ok(field.clone()))
}

fn timestamp_texts(moments: &Column) -> PolarsResult<Column> {
    let text = |micros: Option<i64>| Some(as_written(DateTime::from_timestamp_micros(micros?)?.naive_utc()));
    Ok(moments.datetime()?.physical().iter().map(text).collect::<StringChunked>().into_column())
}

fn time_text(nanos: i64) -> Option<String> {
    Some(as_written(DateTime::from_timestamp_nanos(nanos).naive_utc()).split_once(' ')?.1.to_owned())
}

/// As databases write it, with no zeros at the end of a fraction.
fn as_written(moment: NaiveDateTime) -> String {
    let text = Value::timestamp(moment).to_string();
    if text.contains('.') { text.trim_end_matches('0').to_owned() } else { text }
}
