//! Plotly's packed arrays: `{"dtype": "f8", "bdata": "<base64>", "shape": "2, 3"}`. And arrays that are lent beside the
//! text, each named by its index: `{"bdata": 0}`.

use std::borrow::Cow;
use std::cell::RefCell;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use serde_json::Value;

use super::Attribute;
use crate::figure::Data;

/// Each dimension can cost an allocation for every number.
const MOST_DIMENSIONS: usize = 8;

pub(crate) struct TypedArray {
    pub numbers: Vec<f64>,
    /// The lengths of all dimensions but the outermost. None is 0, and their product divides the count of numbers.
    pub inner: Vec<usize>,
}

// Not in the reader, since an attribute is read from its value alone.
thread_local!(static LENT: RefCell<Vec<Data>> = const { RefCell::new(Vec::new()) });

/// Lets `read` find `arrays` by their indices.
pub(crate) fn lending<T>(arrays: &[Data], read: impl FnOnce() -> T) -> T {
    struct Loan;
    impl Drop for Loan {
        fn drop(&mut self) {
            LENT.take();
        }
    }
    LENT.set(arrays.to_vec());
    let _loan = Loan;
    read()
}

fn index(value: &Value) -> Option<usize> {
    value.get("bdata")?.as_u64()?.try_into().ok()
}

/// The lent array that `value` names.
pub(crate) fn lent(value: &Value) -> Option<Data> {
    let index = index(value)?;
    LENT.with_borrow(|arrays| arrays.get(index).cloned())
}

/// Puts each array in the place of its index, for JSON that outlives the loan.
pub(crate) fn write_out(value: &mut Value, arrays: &[Data]) {
    match (index(value).and_then(|index| arrays.get(index)), value) {
        (Some(array), value) => *value = array.write(),
        (None, Value::Array(items)) => items.iter_mut().for_each(|item| write_out(item, arrays)),
        (None, Value::Object(object)) => object.values_mut().for_each(|item| write_out(item, arrays)),
        _ => {}
    }
}

/// `None` unless all its rows have one shape.
fn flattened(data: &Data) -> Option<TypedArray> {
    let Some(rows) = data.rows() else { return Some(TypedArray { numbers: data.to_numbers(), inner: Vec::new() }) };
    let length = Some(rows.first()?.len()).filter(|length| *length > 0)?;
    let mut all = flattened(&rows[0])?;
    for row in &rows[1..] {
        all.numbers.extend(flattened(row).filter(|next| row.len() == length && next.inner == all.inner)?.numbers);
    }
    all.inner.insert(0, length);
    Some(all)
}

pub(crate) fn decode(value: &Value) -> Option<TypedArray> {
    if let Some(data) = lent(value) {
        return flattened(&data);
    }
    let bytes = STANDARD_NO_PAD.decode(value.get("bdata")?.as_str()?.trim_end_matches('=')).ok()?;
    let numbers = match value.get("dtype")?.as_str()? {
        "i1" | "int8" => unpack(&bytes, i8::from_le_bytes),
        "u1" | "uint8" | "u1c" | "uint8c" => unpack(&bytes, u8::from_le_bytes),
        "i2" | "int16" => unpack(&bytes, i16::from_le_bytes),
        "u2" | "uint16" => unpack(&bytes, u16::from_le_bytes),
        "i4" | "int32" => unpack(&bytes, i32::from_le_bytes),
        "u4" | "uint32" => unpack(&bytes, u32::from_le_bytes),
        "f4" | "float32" => unpack(&bytes, f32::from_le_bytes),
        "f8" | "float64" => unpack(&bytes, f64::from_le_bytes),
        _ => None,
    }?;
    let shape = value.get("shape").map_or(Some(Vec::new()), dimensions)?;
    let count = shape.iter().try_fold(1_usize, |count, length| count.checked_mul(*length))?;
    if shape.len() > MOST_DIMENSIONS || (!shape.is_empty() && count != numbers.len()) {
        return None;
    }
    let inner = shape.iter().skip(1).map(|length| if count == 0 { 1 } else { *length }).collect();
    Some(TypedArray { numbers, inner })
}

/// The items of a plain array, or of a packed one of one dimension.
pub(crate) fn items(value: &Value) -> Option<Cow<'_, [Value]>> {
    match value {
        Value::Array(items) => Some(items.into()),
        _ => decode(value)
            .filter(|array| array.inner.is_empty())
            .map(|array| array.numbers.into_iter().map(Value::from).collect()),
    }
}

fn unpack<const N: usize, T: Into<f64>>(bytes: &[u8], from_bytes: fn([u8; N]) -> T) -> Option<Vec<f64>> {
    let (words, rest) = bytes.as_chunks();
    rest.is_empty().then(|| words.iter().map(|word| from_bytes(*word).into()).collect())
}

fn dimensions(shape: &Value) -> Option<Vec<usize>> {
    let text = shape.as_str().map_or_else(|| shape.to_string(), str::to_owned);
    let lengths = text.trim_matches(['[', ']']).split(',').map(str::trim).filter(|length| !length.is_empty());
    lengths.map(|length| length.parse().ok()).collect()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn decodes_little_endian_numbers_and_their_shape() {
        let array = decode(&json!({"dtype": "i2", "bdata": "AQD+/wMABAA=", "shape": "2, 2"})).unwrap();
        assert_eq!((array.numbers, array.inner), (vec![1.0, -2.0, 3.0, 4.0], vec![2]));
    }

    #[test]
    fn refuses_a_broken_array() {
        for broken in [
            json!({"dtype": "f8", "bdata": "AQD+/w=="}),
            json!({"dtype": "i2", "bdata": "AQD+/wMABAA=", "shape": "3, 2"}),
            json!({"dtype": "i2", "bdata": "AQD+/wMABAA=", "shape": "99999999999, 99999999999"}),
            json!({"dtype": "c16", "bdata": ""}),
            json!({"dtype": "u1", "bdata": "not base64!"}),
        ] {
            assert!(decode(&broken).is_none(), "{broken}");
        }
    }
}
