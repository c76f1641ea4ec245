//! Numbers, strings and booleans as attributes, read as leniently as Plotly reads them.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use serde_json::Value;

use super::{Attribute, typed_array};

/// A finite number written as text.
pub(crate) fn parse_number(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite())
}

pub(crate) fn keyword_text(value: &Value) -> Option<Cow<'_, str>> {
    match value {
        Value::String(text) => Some(text.into()),
        Value::Bool(_) | Value::Number(_) => Some(value.to_string().into()),
        _ => None,
    }
}

pub(crate) fn keyword_json(keyword: &str) -> Value {
    keyword.parse().map_or_else(|_| keyword.into(), Value::Bool)
}

impl Attribute for f64 {
    fn read(value: &Value) -> Option<Self> {
        value.as_f64().or_else(|| parse_number(value.as_str()?))
    }

    fn write(&self) -> Value {
        const LARGEST_EXACT_INTEGER: f64 = 9_007_199_254_740_992.0;
        let is_integer = self.fract() == 0.0 && self.abs() <= LARGEST_EXACT_INTEGER;
        if is_integer { (*self as i64).into() } else { (*self).into() }
    }

    fn is_within(&self, bounds: &RangeInclusive<f64>) -> bool {
        bounds.contains(self)
    }
}

macro_rules! integer_attribute {
    ($($integer:ty),*) => {$(
        impl Attribute for $integer {
            fn read(value: &Value) -> Option<Self> {
                f64::read(value).filter(|number| f64::from(*number as Self) == *number).map(|number| number as Self)
            }

            fn write(&self) -> Value {
                (*self).into()
            }

            fn is_within(&self, bounds: &RangeInclusive<f64>) -> bool {
                bounds.contains(&f64::from(*self))
            }
        }
    )*};
}

integer_attribute!(u32, i32);

impl Attribute for bool {
    fn read(value: &Value) -> Option<Self> {
        value.as_bool()
    }

    fn write(&self) -> Value {
        (*self).into()
    }
}

impl Attribute for String {
    fn read(value: &Value) -> Option<Self> {
        match value {
            Value::String(text) => Some(text.clone()),
            Value::Number(number) => number.as_f64().map(|number| number.to_string()),
            _ => None,
        }
    }

    fn write(&self) -> Value {
        self.as_str().into()
    }
}

impl<T: Attribute> Attribute for Vec<T> {
    fn read(value: &Value) -> Option<Self> {
        typed_array::items(value)?.iter().map(T::read).collect()
    }

    fn write(&self) -> Value {
        self.iter().map(T::write).collect()
    }

    fn is_within(&self, bounds: &RangeInclusive<f64>) -> bool {
        self.iter().all(|item| item.is_within(bounds))
    }
}

impl<T: Attribute> Attribute for [T; 2] {
    fn read(value: &Value) -> Option<Self> {
        let items = typed_array::items(value)?;
        Some([T::read(items.first()?)?, T::read(items.get(1)?)?])
    }

    fn write(&self) -> Value {
        self.iter().map(T::write).collect()
    }

    fn is_within(&self, bounds: &RangeInclusive<f64>) -> bool {
        self.iter().all(|item| item.is_within(bounds))
    }

    /// A bad end of a domain falls back to its bound, and the other end stays.
    fn salvage(value: &Value, bounds: Option<&RangeInclusive<f64>>) -> Option<Self> {
        let (items, bounds) = (value.as_array()?, bounds?);
        let end = |index: usize, bound: f64| {
            items.get(index).and_then(T::read).filter(|end| end.is_within(bounds)).or_else(|| T::read(&bound.into()))
        };
        Some([end(0, *bounds.start())?, end(1, *bounds.end())?])
    }
}

impl<T: Attribute> Attribute for BTreeMap<String, T> {
    fn read(value: &Value) -> Option<Self> {
        value.as_object()?.iter().map(|(key, value)| Some((key.clone(), T::read(value)?))).collect()
    }

    fn write(&self) -> Value {
        self.iter().map(|(key, value)| (key.clone(), value.write())).collect()
    }

    fn salvage(value: &Value, _: Option<&RangeInclusive<f64>>) -> Option<Self> {
        Some(value.as_object()?.iter().filter_map(|(key, value)| Some((key.clone(), T::read(value)?))).collect())
    }
}
