//! A user's own shapes, as the value of an attribute.

use std::sync::Arc;

use serde_json::Value;

use super::json::Attribute;
use crate::atlas::geojson::Collection;
use crate::base::document::json::{Holds, parse};
use crate::base::error::{Error, Result, quoted};

/// Shapes in GeoJSON: a collection of features, one feature or a geometry. Its clones share them.
#[derive(Debug, Clone, PartialEq)]
pub struct GeoJson(Content);

#[derive(Debug, Clone, PartialEq)]
enum Content {
    Shapes(Arc<Collection>),
    /// What a figure has in their place, such as a URL. It is an error only for whatever needs the shapes.
    Unread(Arc<Value>, Error),
}

impl GeoJson {
    /// Reads GeoJSON text, in degrees of longitude and latitude. Its rings may wind either way.
    ///
    /// # Errors
    /// When the text is not GeoJSON, or its geometry is misshapen or projected.
    pub fn from_json(text: &str) -> Result<Self> {
        Collection::read(&parse(text, Holds::Document)?).map(Self::new)
    }

    pub(crate) fn new(shapes: Collection) -> Self {
        Self(Content::Shapes(Arc::new(shapes)))
    }

    /// The address that stands in place of the shapes, or the first of several.
    pub(crate) fn address(&self) -> Option<&str> {
        let Content::Unread(value, _) = &self.0 else { return None };
        value.get(0).unwrap_or(value).as_str().filter(|text| !text.trim_start().starts_with('{'))
    }

    /// The key of an error is a path within the GeoJSON.
    pub(crate) fn shapes(&self) -> Result<&Arc<Collection>> {
        match &self.0 {
            Content::Shapes(shapes) => Ok(shapes),
            Content::Unread(_, error) => Err(error.clone()),
        }
    }
}

impl serde::Serialize for GeoJson {
    fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        self.write().serialize(out)
    }
}

impl Attribute for GeoJson {
    fn read(value: &Value) -> Option<Self> {
        let read = match value {
            Value::String(text) if text.is_empty() => return None,
            Value::String(text) if text.trim_start().starts_with('{') => Self::from_json(text),
            Value::String(address) => Err(not_fetched(address)),
            Value::Array(items) if items.first().is_some_and(Value::is_string) => Err(not_fetched(items[0].as_str()?)),
            Value::Array(_) | Value::Object(_) => Collection::read(value).map(Self::new),
            _ => return None,
        };
        Some(read.unwrap_or_else(|error| Self(Content::Unread(Arc::new(value.clone()), error))))
    }

    fn write(&self) -> Value {
        match &self.0 {
            Content::Shapes(shapes) => shapes.to_value(),
            Content::Unread(value, _) => Value::clone(value),
        }
    }
}

fn not_fetched(address: &str) -> Error {
    Error::unsupported(format!("{} is an address, and nothing is fetched", quoted(address)))
        .with_help("load the GeoJSON yourself, and put the object in the figure")
}
