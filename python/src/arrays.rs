//! Reads NumPy's arrays of numbers straight from their memory. The stable ABI of Python 3.10 has no buffer protocol.

#![expect(unsafe_code, reason = "an array's interface gives its address")]

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use stillplot::figure::Data;

const NATIVE_FLOAT: &str = if cfg!(target_endian = "little") { "<f8" } else { ">f8" };

/// Copies an aligned array of `float64` in C's order.
pub(crate) fn read(array: &Bound<'_, PyAny>) -> PyResult<Data> {
    let interface = array.getattr("__array_interface__")?;
    let shape: Vec<usize> = interface.get_item("shape")?.extract()?;
    let (address, _): (usize, bool) = interface.get_item("data")?.extract()?;
    let (first, count) = (std::ptr::with_exposed_provenance::<f64>(address), shape.iter().product::<usize>());
    let is_plain = interface.get_item("typestr")?.eq(NATIVE_FLOAT)? && interface.get_item("strides")?.is_none();
    if !is_plain || count == 0 || first.is_null() || !first.is_aligned() {
        return Err(PyValueError::new_err("the array is not a contiguous one of float64"));
    }
    // SAFETY: the interface promises `count` numbers there for as long as the array lives, and no Python code can
    // resize or free it while this thread holds the GIL.
    Ok(nested(unsafe { std::slice::from_raw_parts(first, count) }, &shape))
}

fn nested(numbers: &[f64], shape: &[usize]) -> Data {
    match shape {
        [] | [_] => Data::Numbers(numbers.into()),
        [rows, inner @ ..] => Data::Rows(numbers.chunks(numbers.len() / rows).map(|row| nested(row, inner)).collect()),
    }
}
