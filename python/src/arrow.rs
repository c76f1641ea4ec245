//! Reads an Arrow C stream into a table.
//!
//! polars's own reader takes a batch whole, and so fails on all columns if it lacks the type of one.

#![expect(unsafe_code, reason = "the stream is a C interface")]

use std::ffi::{CStr, c_char, c_int, c_void};
use std::ptr;

use polars_arrow::datatypes::{ArrowDataType, Field};
use polars_arrow::ffi::{ArrowArray, ArrowArrayStream, ArrowSchema, import_array_from_c, import_field_from_c};
use pyo3::prelude::*;
use pyo3::types::PyCapsule;
use stillplot::table::{ReadOptions, Table};
use stillplot::{Error, ErrorKind, Result};

// The starts of the interface's three structs. polars's, which own and release them, keep their fields private.

#[repr(C)]
struct RawStream {
    get_schema: Option<unsafe extern "C" fn(*mut ArrowArrayStream, *mut ArrowSchema) -> c_int>,
    get_next: Option<unsafe extern "C" fn(*mut ArrowArrayStream, *mut ArrowArray) -> c_int>,
    get_last_error: Option<unsafe extern "C" fn(*mut ArrowArrayStream) -> *const c_char>,
    release: *const c_void,
}

#[repr(C)]
struct RawSchema {
    format: *const c_char,
    name: *const c_char,
    metadata: *const c_char,
    flags: i64,
    n_children: i64,
    children: *const *const ArrowSchema,
}

#[repr(C)]
struct RawArray {
    length: i64,
    null_count: i64,
    offset: i64,
    n_buffers: i64,
    n_children: i64,
    buffers: *const *const c_void,
    children: *const *mut ArrowArray,
    dictionary: *const ArrowArray,
    release: *const c_void,
}

/// A column of one batch, and the offset and the length of the batch's rows in it.
type Chunk = (ArrowArray, usize, usize);

/// Moves the stream out of what `__arrow_c_stream__` returned.
pub(crate) fn take_stream(capsule: &Bound<'_, PyCapsule>) -> PyResult<ArrowArrayStream> {
    let stream = capsule.pointer_checked(Some(c"arrow_array_stream"))?.cast::<ArrowArrayStream>();
    // SAFETY: a capsule of this name holds a stream, and its destructor leaves a released one alone.
    Ok(unsafe { stream.replace(ArrowArrayStream::empty()) })
}

pub(crate) fn read(mut stream: ArrowArrayStream, options: &ReadOptions) -> Result<Table> {
    // SAFETY: the producer vouches for the stream, and for its schema and its arrays.
    let (fields, mut columns) = unsafe { take_columns(&raw mut stream) }?;
    let import = |index: usize, dtype: &ArrowDataType| {
        let mut arrays = Vec::new();
        for (array, offset, length) in std::mem::take(&mut columns[index]) {
            // SAFETY: the type that is asked for has the buffers of the field's own.
            arrays.push(unsafe { import_array_from_c(array, dtype.clone()) }?.sliced(offset, length));
        }
        Ok(arrays)
    };
    Table::from_arrow(&fields, import, options)
}

/// # Safety
/// `stream` must keep to the C stream interface.
unsafe fn take_columns(stream: *mut ArrowArrayStream) -> Result<(Vec<Field>, Vec<Vec<Chunk>>)> {
    // SAFETY: the raw structs have the layout of the interface's. It lets the children of an array be moved out if the
    // array is released straight after.
    unsafe {
        let raw = stream.cast::<RawStream>().read();
        let calls = (raw.get_schema, raw.get_next, raw.get_last_error, raw.release.is_null());
        let (Some(get_schema), Some(get_next), Some(get_last_error), false) = calls else {
            return Err(unreadable("its stream has been read already"));
        };
        let check = |status| if status == 0 { Ok(()) } else { Err(unreadable(&text(get_last_error(stream)))) };

        let mut schema = ArrowSchema::empty();
        check(get_schema(stream, &raw mut schema))?;
        let table = ptr::from_ref(&schema).cast::<RawSchema>().read();
        if text(table.format) != "+s" {
            return Err(Error::new(ErrorKind::Data, "the data is a single column").with_help("give a whole table"));
        }
        let mut fields = Vec::new();
        for index in 0..table.n_children as usize {
            let child = *table.children.add(index);
            let name = text((*child.cast::<RawSchema>()).name);
            let unknown = |_| Field::new(name.into(), ArrowDataType::Unknown, true);
            fields.push(import_field_from_c(&*child).unwrap_or_else(unknown));
        }

        let mut columns: Vec<Vec<Chunk>> = fields.iter().map(|_| Vec::new()).collect();
        loop {
            let mut array = ArrowArray::empty();
            check(get_next(stream, &raw mut array))?;
            let batch = ptr::from_ref(&array).cast::<RawArray>().read();
            if batch.release.is_null() {
                return Ok((fields, columns));
            }
            if batch.n_children != table.n_children {
                return Err(unreadable("a batch has other columns than the schema"));
            }
            for (index, chunks) in columns.iter_mut().enumerate() {
                let child = (*batch.children.add(index)).replace(ArrowArray::empty());
                chunks.push((child, batch.offset as usize, batch.length as usize));
            }
        }
    }
}

/// # Safety
/// `text` must be null or a C string.
unsafe fn text(text: *const c_char) -> String {
    // SAFETY: as above.
    if text.is_null() { String::new() } else { unsafe { CStr::from_ptr(text) }.to_string_lossy().into_owned() }
}

fn unreadable(cause: &str) -> Error {
    Error::new(
        ErrorKind::Data,
        format!("can't read the table: {}", cause.lines().next().unwrap_or("its stream failed")),
    )
}
