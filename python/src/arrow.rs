//! Reads an Arrow C stream into a polars table.

#![expect(unsafe_code, reason = "the stream is a C interface")]

use std::panic::{AssertUnwindSafe, catch_unwind};

use polars_arrow::array::{Array, StructArray, new_empty_array};
use polars_arrow::datatypes::{ArrowDataType, Field};
use polars_arrow::ffi::{ArrowArrayStream, ArrowArrayStreamReader};
use pyo3::prelude::*;
use pyo3::types::PyCapsule;
use stillplot::polars::prelude::{Column, DataFrame, DataType, PolarsError, Series};
use stillplot::{Error, ErrorKind, Result};

/// Moves the stream out of what `__arrow_c_stream__` returned.
pub(crate) fn take_stream(capsule: &Bound<'_, PyCapsule>) -> PyResult<Box<ArrowArrayStream>> {
    let stream = capsule.pointer_checked(Some(c"arrow_array_stream"))?.cast::<ArrowArrayStream>();
    // SAFETY: a capsule of this name holds a stream, and its destructor leaves a released one alone.
    Ok(Box::new(unsafe { stream.replace(ArrowArrayStream::empty()) }))
}

pub(crate) fn read(stream: Box<ArrowArrayStream>) -> Result<DataFrame> {
    // SAFETY: the producer vouches for the stream and for its arrays.
    let mut reader = unsafe { ArrowArrayStreamReader::try_new(stream) }.map_err(unreadable)?;
    let ArrowDataType::Struct(fields) = reader.field().dtype().clone() else {
        return Err(Error::new(ErrorKind::Data, "the data is a single column").with_help("give a whole table"));
    };
    // polars panics on such a batch, before any of its columns can be set aside.
    if let Some(field) = fields.iter().find(|field| matches!(field.dtype(), ArrowDataType::Decimal256(..))) {
        let message = format!("`{}` holds 256-bit decimals, which can't be read", field.name);
        return Err(Error::new(ErrorKind::Data, message).with_help("cast the column to float64, or leave it out"));
    }
    let (mut chunks, mut height) = (vec![Vec::new(); fields.len()], 0);
    // SAFETY: as above.
    while let Some(batch) = unsafe { reader.next() } {
        let batch = batch.map_err(unreadable)?;
        let columns = batch.as_any().downcast_ref::<StructArray>().map_or(&[][..], StructArray::values);
        chunks.iter_mut().zip(columns).for_each(|(chunks, column)| chunks.push(column.clone()));
        height += batch.len();
    }
    let columns = fields.iter().zip(chunks).map(|(field, chunks)| column(field, chunks, height));
    DataFrame::new(height, columns.collect()).map_err(unreadable)
}

/// A column of a type that this polars lacks becomes a binary one, which is an error only for a chart that uses it.
fn column(field: &Field, mut chunks: Vec<Box<dyn Array>>, height: usize) -> Column {
    let is_nested = matches!(
        field.dtype(),
        ArrowDataType::List(_)
            | ArrowDataType::LargeList(_)
            | ArrowDataType::FixedSizeList(..)
            | ArrowDataType::Struct(_)
            | ArrowDataType::Map(..)
            | ArrowDataType::Union(_)
            | ArrowDataType::Extension(_)
    );
    let convert = AssertUnwindSafe(|| {
        if chunks.is_empty() {
            chunks.push(new_empty_array(field.dtype().clone()));
        }
        // SAFETY: the reader gave each array the type of its field.
        unsafe {
            Series::_try_from_arrow_unchecked_with_md(
                field.name.clone(),
                chunks,
                field.dtype(),
                field.metadata.as_deref(),
            )
        }
    });
    let series = if is_nested { None } else { catch_unwind(convert).ok().and_then(|series| series.ok()) };
    series.map_or_else(|| Column::full_null(field.name.clone(), height, &DataType::Binary), Column::from)
}

fn unreadable(cause: PolarsError) -> Error {
    let cause = cause.to_string();
    Error::new(ErrorKind::Data, format!("can't read the table: {}", cause.lines().next().unwrap_or_default()))
}
