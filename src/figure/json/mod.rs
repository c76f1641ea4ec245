//! The door between untyped JSON and the model: what every attribute can do, and the macros that declare them.

pub(super) mod color_text;
mod ignored;
pub(super) mod legacy;
mod macros;
pub(super) mod meta;
mod primitives;
mod reader;
pub(super) mod typed_array;

use std::ops::RangeInclusive;

pub(crate) use ignored::is_for_hover;
pub(crate) use macros::{attributes, either, flags, json_key, keywords};
pub(crate) use primitives::{keyword_json, keyword_text, parse_number};
pub(crate) use reader::Reader;
use serde_json::{Map, Value};

/// The value of one attribute.
pub(crate) trait Attribute: Sized {
    /// `None` when Plotly would not accept the value.
    fn read(value: &Value) -> Option<Self>;

    fn write(&self) -> Value;

    /// Whether its numbers lie within the attribute's bounds.
    fn is_within(&self, _bounds: &RangeInclusive<f64>) -> bool {
        true
    }

    /// What stays of a value that is not valid as a whole.
    fn salvage(_value: &Value, _bounds: Option<&RangeInclusive<f64>>) -> Option<Self> {
        None
    }

    /// What stands for `false`, where that turns off a default.
    fn off() -> Option<Self> {
        None
    }

    /// Whether it was read from an array, and holds nothing for the item at `index`.
    fn lacks(&self, _index: usize) -> bool {
        false
    }
}

/// A JSON object of attributes.
pub(crate) trait Group: Default {
    /// Returns whether the group has such a key.
    fn read_key(&mut self, key: &str, value: &Value, reader: &mut Reader) -> bool;

    fn write_keys(&self, object: &mut Map<String, Value>);

    /// Fills whatever is unset from `defaults`. Lists are left alone.
    fn inherit(&mut self, defaults: &Self);

    fn to_object(&self) -> Map<String, Value> {
        let mut object = Map::new();
        self.write_keys(&mut object);
        object
    }

    /// Writes the group under `key`, unless nothing in it is set.
    fn write_under(&self, key: &str, parent: &mut Map<String, Value>) {
        let object = self.to_object();
        if !object.is_empty() {
            parent.insert(key.to_owned(), object.into());
        }
    }
}
