//! Reads the plain values of a theme file, with errors that say what was expected.

use serde_json::{Map, Value};

use crate::base::error::{Error, Result, suggest};

pub(super) type Table = Map<String, Value>;

pub(super) fn mismatch(expected: &str, found: &Value) -> Error {
    let found = match found {
        Value::Null => {
            return Error::invalid(format!("expected {expected}, found nothing"))
                .with_help("in YAML, put a hex colour in quotes: a bare # starts a comment");
        }
        Value::Array(_) => "a list".to_owned(),
        Value::Object(_) => "a table".to_owned(),
        scalar => scalar.to_string(),
    };
    Error::invalid(format!("expected {expected}, found {found}"))
}

pub(super) fn text(value: &Value) -> Result<&str> {
    value.as_str().ok_or_else(|| mismatch("text", value))
}

pub(super) fn number(value: &Value) -> Result<f64> {
    value.as_f64().ok_or_else(|| mismatch("a number", value))
}

pub(super) fn flag(value: &Value) -> Result<bool> {
    value.as_bool().ok_or_else(|| mismatch("true or false", value))
}

pub(super) fn table(value: &Value) -> Result<&Table> {
    value.as_object().ok_or_else(|| mismatch("a table", value))
}

/// A table that has no keys but these. `owner` is "a font", "a theme".
pub(super) fn table_of<'a>(value: &'a Value, owner: &str, keys: &[&str]) -> Result<&'a Table> {
    let table = table(value)?;
    match table.keys().find(|key| !keys.contains(&key.as_str())) {
        Some(key) => Err(Error::invalid(format!("`{key}` is not a key of {owner}")).with_key(key).with_help(suggest(
            key,
            "Keys",
            keys.iter().copied(),
        ))),
        None => Ok(table),
    }
}

/// Reads a key if it is there; an error is put below it.
pub(super) fn optional<'a, T>(
    table: &'a Table,
    key: &str,
    read: impl FnOnce(&'a Value) -> Result<T>,
) -> Result<Option<T>> {
    let value = table.get(key).filter(|value| !value.is_null());
    value.map(read).transpose().map_err(|error| error.below(key))
}

pub(super) fn required<'a, T>(table: &'a Table, key: &str, read: impl FnOnce(&'a Value) -> Result<T>) -> Result<T> {
    optional(table, key, read)?.ok_or_else(|| Error::invalid(format!("`{key}` is missing")))
}
