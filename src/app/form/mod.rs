//! The data of an HTML form as a spec, and back, for a web application of your own.
//!
//! A field's name is the path of its key, as [`Error::key`](crate::Error::key) gives it, so an error finds its field.
//! [`Declaration::describe`](crate::strategy::Declaration::describe) says which fields a form needs.
//!
//! ```
//! use stillplot::form::FormData;
//! use stillplot::query::{Field, FieldType, Fields};
//! use stillplot::strategy::Strategies;
//!
//! let fields = Fields::new([Field::new("region", FieldType::Text), Field::new("revenue", FieldType::Float)]);
//! let form = FormData::parse("strategy=bar&category_variables=region&aggregation=sum:revenue&horizontal=on");
//! let spec = form.to_spec(&Strategies::default())?;
//! assert_eq!(spec.chart(&fields)?.strategy(), "bar");
//! assert_eq!(FormData::from_spec(&spec).get("horizontal"), Some("true"));
//! # Ok::<(), stillplot::Error>(())
//! ```

mod nest;
#[cfg(test)]
mod tests;
mod typing;

use std::fmt;

use serde_json::Value;

use crate::base::document::FileAccess;
use crate::base::error::Result;
use crate::jobs::spec::Spec;
use crate::strategy::Strategies;

/// A blank field is one that is left out, so these stand for the empty text and the empty list.
const EMPTY_TEXT: &str = "\"\"";
const EMPTY_LIST: &str = "[]";

/// The keys whose tables are JSON in one field, since the names in them are the user's and may hold dots.
const JSON_KEYS: [&str; 6] = ["data", "read", "filter", "fields", "theme", "geojson"];

/// The names and values of a form's fields, in order. It displays as `application/x-www-form-urlencoded`.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct FormData(Vec<(String, String)>);

impl FormData {
    /// Reads a query string, or the body of a posted form.
    pub fn parse(encoded: &str) -> Self {
        form_urlencoded::parse(encoded.as_bytes()).collect()
    }

    /// The fields that stand for a spec.
    pub fn from_spec(spec: &Spec) -> Self {
        let mut form = Self::default();
        for (key, value) in spec.keys() {
            if JSON_KEYS.contains(&key.as_str()) && (value.is_object() || value.is_array()) {
                form.0.push((key.clone(), value.to_string()));
            } else {
                form.add(key, value);
            }
        }
        form
    }

    /// The spec that the fields stand for. It may name no file, and [`Spec::chart`] validates it.
    ///
    /// # Errors
    /// When the fields name none of `strategies`, or their names or their JSON can't be read.
    pub fn to_spec(&self, strategies: &Strategies) -> Result<Spec> {
        let strategy = strategies.get(self.get("strategy").unwrap_or_default()).map_err(|e| e.with_key("strategy"))?;
        let keys = typing::spec_keys(nest::nest(self.iter())?, strategy)?;
        Ok(Spec::from_value(keys)?.with_strategies(strategies.clone()).with_file_access(FileAccess::Denied))
    }

    /// The last value of a field.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.iter().filter(|(known, _)| *known == name).map(|(_, value)| value).last()
    }

    /// Each name and value. A list has its name once for each item.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }

    fn add(&mut self, name: &str, value: &Value) {
        match value {
            Value::Null => {}
            Value::Object(table) => table.iter().for_each(|(key, value)| self.add(&format!("{name}.{key}"), value)),
            Value::Array(items) if items.iter().any(Value::is_object) => {
                items.iter().enumerate().for_each(|(index, item)| self.add(&format!("{name}[{index}]"), item));
            }
            Value::Array(items) if items.is_empty() => self.0.push((name.to_owned(), EMPTY_LIST.to_owned())),
            Value::Array(items) => items.iter().for_each(|item| self.add(name, item)),
            Value::String(text) if text.is_empty() => self.0.push((name.to_owned(), EMPTY_TEXT.to_owned())),
            Value::String(text) => self.0.push((name.to_owned(), text.clone())),
            Value::Bool(_) | Value::Number(_) => self.0.push((name.to_owned(), value.to_string())),
        }
    }
}

impl<N: Into<String>, V: Into<String>> FromIterator<(N, V)> for FormData {
    fn from_iter<I: IntoIterator<Item = (N, V)>>(fields: I) -> Self {
        Self(fields.into_iter().map(|(name, value)| (name.into(), value.into())).collect())
    }
}

impl fmt::Display for FormData {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&form_urlencoded::Serializer::new(String::new()).extend_pairs(self.iter()).finish())
    }
}
