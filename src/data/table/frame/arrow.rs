//! Brings an Arrow array of any type that a chart can use to a type that polars has.

use std::fmt::Write;

use chrono::FixedOffset;
use indexmap::IndexSet;
use polars::prelude::{
    ArrayRef, ArrowDataType, ArrowField, BooleanChunked, DataType, Float64Chunked, IdxCa, IdxSize, Int64Chunked,
    Int128Chunked, IntoSeries, PlSmallStr, PolarsResult, Series, StringChunked, TimeUnit, TimeZone, pf16, polars_err,
};
use polars_arrow::array::{Array, DictionaryArray, FixedSizeBinaryArray, PrimitiveArray, new_empty_array};
use polars_arrow::datatypes::{IntervalUnit, TimeUnit as ArrowUnit};
use polars_arrow::match_integer_type;
use polars_arrow::types::{NativeType, i256};

use super::part::ColumnType;
use super::period::Frequency;
use crate::data::table::convert;

pub(super) const UUID: &str = "arrow.uuid";
/// The digits of polars's decimals.
const DECIMAL_DIGITS: usize = 38;
const DAY: f64 = 86_400.0;

/// Whether polars reads this type as it is meant.
pub(super) fn is_native(dtype: &ArrowDataType) -> bool {
    use ArrowDataType::*;
    match dtype {
        Null | Boolean | Float32 | Float64 | Utf8 | LargeUtf8 | Utf8View => true,
        Int8 | Int16 | Int32 | Int64 | Int128 | UInt8 | UInt16 | UInt32 | UInt64 => true,
        Date32 | Date64 | Time64(_) | Duration(_) => true,
        Decimal(digits, scale) | Decimal32(digits, scale) | Decimal64(digits, scale) => {
            (1..=DECIMAL_DIGITS).contains(digits) && scale <= digits
        }
        Timestamp(_, zone) => TimeZone::opt_try_new(zone.clone()).is_ok(),
        Dictionary(_, values, _) => matches!(**values, Utf8 | LargeUtf8 | Utf8View),
        _ => false,
    }
}

/// Whether polars can scan the other columns of a file that has one of this type.
pub(super) fn is_harmless(dtype: &ArrowDataType) -> bool {
    use ArrowDataType::*;
    match dtype {
        Time32(_) | Binary | LargeBinary | BinaryView | FixedSizeBinary(_) => true,
        List(field) | LargeList(field) | Map(field, _) => is_harmless(&field.dtype),
        Struct(fields) => fields.iter().all(|field| is_harmless(&field.dtype)),
        Dictionary(_, values, _) => is_harmless(values),
        _ => is_native(dtype),
    }
}

/// The type to read such a column's buffers as, or `None` if no chart can use it.
pub(super) fn storage(dtype: &ArrowDataType) -> Option<ArrowDataType> {
    use ArrowDataType::*;
    Some(match dtype {
        Dictionary(keys, values, is_ordered) => Dictionary(*keys, Box::new(storage(values)?), *is_ordered),
        _ if is_native(dtype) => dtype.clone(),
        Float16 | UInt128 | Time32(_) => dtype.clone(),
        Timestamp(unit, _) if fixed_offset(dtype).is_some() => Timestamp(*unit, None),
        Decimal256(..) => FixedSizeBinary(32),
        Interval(IntervalUnit::YearMonth) => FixedSizeBinary(4),
        Interval(IntervalUnit::DayTime) => FixedSizeBinary(8),
        Interval(IntervalUnit::MonthDayMillis) => FixedSizeBinary(12),
        Interval(IntervalUnit::MonthDayNano) => FixedSizeBinary(16),
        // What any other extension stores may mean anything.
        Extension(extension) => match (extension.name.as_str(), &extension.inner) {
            (UUID, FixedSizeBinary(16)) | ("arrow.bool8", Int8) => extension.inner.clone(),
            ("arrow.json", Utf8 | LargeUtf8 | Utf8View) => extension.inner.clone(),
            (_, Int64) if Frequency::of(extension).is_some() => Int64,
            _ => return None,
        },
        _ => return None,
    })
}

/// The seconds east of UTC of a timestamp whose zone is an offset that polars has no name for.
fn fixed_offset(dtype: &ArrowDataType) -> Option<i32> {
    match dtype {
        ArrowDataType::Dictionary(_, values, _) => fixed_offset(values),
        ArrowDataType::Timestamp(_, Some(zone)) if !is_native(dtype) => {
            Some(zone.parse::<FixedOffset>().ok()?.local_minus_utc())
        }
        _ => None,
    }
}

/// `None` if no chart can use it. `categories` reads the values of its dictionaries.
pub(super) fn column_type(
    field: &ArrowField,
    categories: impl FnOnce() -> PolarsResult<Vec<ArrayRef>>,
) -> Option<ColumnType> {
    let mut found = ColumnType::new(plain(&field.dtype, new_empty_array(storage(&field.dtype)?)).ok()?.dtype().clone());
    found.offset = fixed_offset(&field.dtype).unwrap_or(0);
    found.is_categorical = matches!(field.dtype, ArrowDataType::Dictionary(..) | ArrowDataType::Extension(_));
    match &field.dtype {
        // polars lists an enum's values in the field's metadata.
        ArrowDataType::Dictionary(..) if field.is_enum() => {
            found.order = ColumnType::new(DataType::from_arrow_field(field)).order;
        }
        ArrowDataType::Dictionary(_, values, true) => {
            let mut order = IndexSet::new();
            for array in categories().ok()? {
                let values = convert::values(&plain(values, array).ok()?.into()).unwrap_or_default();
                order.extend(values.iter().filter(|value| !value.is_null()).map(ToString::to_string));
            }
            found.order = order.into_iter().collect();
        }
        _ => {}
    }
    Some(found)
}

/// An array of the dictionary type `dtype`. Whatever `keys` holds under a null is dropped.
pub(super) fn dictionary(dtype: &ArrowDataType, keys: &dyn Array, values: ArrayRef) -> PolarsResult<ArrayRef> {
    let ArrowDataType::Dictionary(key_type, ..) = dtype else { return Ok(keys.to_boxed()) };
    match_integer_type!(key_type, |$T| {
        let keys: PrimitiveArray<$T> = downcast::<PrimitiveArray<$T>>(keys)?.iter().map(|key| key.copied()).collect();
        Ok(DictionaryArray::<$T>::try_new(dtype.clone(), keys, values)?.boxed())
    })
}

pub(super) fn dictionary_values(array: &dyn Array) -> Option<ArrayRef> {
    let ArrowDataType::Dictionary(keys, ..) = array.dtype() else { return None };
    match_integer_type!(keys, |$T| Some(array.as_any().downcast_ref::<DictionaryArray<$T>>()?.values().clone()))
}

/// The values of a column of type `dtype`, whose `array` is of the type of its [`storage`].
pub(super) fn plain(dtype: &ArrowDataType, array: ArrayRef) -> PolarsResult<Series> {
    use ArrowDataType::*;
    let array_ref = array.as_ref();
    Ok(match dtype {
        Dictionary(_, values, _) => match array.dtype() {
            Dictionary(keys, ..) => match_integer_type!(keys, |$T| {
                let array = downcast::<DictionaryArray<$T>>(array_ref)?;
                let keys: IdxCa = array.keys_iter().map(|key| key.map(|key| key as IdxSize)).collect();
                plain(values, array.values().clone())?.take(&keys)?
            }),
            // Parquet's are decoded without it.
            _ => plain(values, array)?,
        },
        Date64 => Series::from_arrow(PlSmallStr::EMPTY, array)?.cast(&DataType::Date)?,
        Time32(unit) => {
            let nanos = if *unit == ArrowUnit::Second { 1_000_000_000 } else { 1_000_000 };
            let times: Int64Chunked = each(array_ref, |time: i32| i64::from(time) * nanos)?;
            times.into_time().into_series()
        }
        Float16 => each::<_, _, Float64Chunked>(array_ref, widened)?.into_series(),
        UInt128 => {
            let numbers = downcast::<PrimitiveArray<u128>>(array_ref)?.iter();
            let numbers = numbers.map(|number| number.map(|number| i128::try_from(*number)).transpose());
            let numbers: Result<Int128Chunked, _> = numbers.collect();
            numbers.map_err(|_| polars_err!(ComputeError: "a whole number is above 2^127"))?.into_series()
        }
        Decimal256(_, scale) => {
            let float = |number: i256| format!("{}e-{scale}", number.0).parse().unwrap_or(f64::NAN);
            let of_bytes = |bytes: &[u8]| float(NativeType::from_le_bytes(bytes.try_into().unwrap_or_default()));
            let numbers: Float64Chunked = each(array_ref, float).or_else(|_| each_bytes(array_ref, of_bytes))?;
            numbers.into_series()
        }
        Interval(unit) => {
            let micros: Int64Chunked = each_bytes(array_ref, |bytes| interval_micros(*unit, bytes))?;
            micros.into_duration(TimeUnit::Microseconds).into_series()
        }
        Extension(extension) => match (Frequency::of(extension), &extension.inner) {
            (Some(frequency), _) => {
                let ordinals = downcast::<PrimitiveArray<i64>>(array_ref)?.iter();
                ordinals.map(|ordinal| frequency.label(*ordinal?)).collect::<StringChunked>().into_series()
            }
            (_, FixedSizeBinary(_)) => each_bytes::<_, StringChunked>(array_ref, uuid)?.into_series(),
            (_, Int8) => each::<_, _, BooleanChunked>(array_ref, |flag: i8| flag != 0)?.into_series(),
            _ => Series::from_arrow(PlSmallStr::EMPTY, array)?,
        },
        _ => Series::from_arrow(PlSmallStr::EMPTY, array)?,
    })
}

fn downcast<T: 'static>(array: &dyn Array) -> PolarsResult<&T> {
    array.as_any().downcast_ref().ok_or_else(|| polars_err!(ComputeError: "the values are not of their column's type"))
}

fn each<T: NativeType, U, C: FromIterator<Option<U>>>(array: &dyn Array, change: impl Fn(T) -> U) -> PolarsResult<C> {
    Ok(downcast::<PrimitiveArray<T>>(array)?.iter().map(|value| value.copied().map(&change)).collect())
}

fn each_bytes<U, C: FromIterator<Option<U>>>(array: &dyn Array, change: impl Fn(&[u8]) -> U) -> PolarsResult<C> {
    Ok(downcast::<FixedSizeBinaryArray>(array)?.iter().map(|value| value.map(&change)).collect())
}

/// The shortest decimal that is stored as this number: 0.1, and not 0.09998.
fn widened(half: pf16) -> f64 {
    let exact = f64::from(half);
    let mut scale = 1.0;
    while scale < 1e13 {
        let near = (exact * scale).round() / scale;
        if pf16::from(near as f32).to_bits() == half.to_bits() {
            return near;
        }
        scale *= 10.0;
    }
    exact
}

/// A year has 365.25 days and a month 30, as in PostgreSQL and DuckDB.
fn interval_micros(unit: IntervalUnit, bytes: &[u8]) -> i64 {
    let number = |at: usize| i32::from_le_bytes(bytes[at..at + 4].try_into().unwrap_or_default());
    let (months, days, micros) = match unit {
        IntervalUnit::YearMonth => (number(0), 0, 0),
        IntervalUnit::DayTime => (0, number(0), i64::from(number(4)) * 1000),
        IntervalUnit::MonthDayMillis => (number(0), number(4), i64::from(number(8).cast_unsigned()) * 1000),
        IntervalUnit::MonthDayNano => {
            (number(0), number(4), i64::from_le_bytes(bytes[8..].try_into().unwrap_or_default()) / 1000)
        }
    };
    let days = f64::from(months / 12) * 365.25 + f64::from(months % 12) * 30.0 + f64::from(days);
    ((days * DAY * 1e6) as i64).saturating_add(micros)
}

fn uuid(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(36);
    for (index, byte) in bytes.iter().enumerate() {
        let dash = if matches!(index, 4 | 6 | 8 | 10) { "-" } else { "" };
        let _ = write!(text, "{dash}{byte:02x}");
    }
    text
}
