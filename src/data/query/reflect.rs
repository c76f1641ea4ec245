//! Finds a struct's fields by watching what its `Deserialize` asks for.
//!
//! Each field is probed in a run of its own that ends with that field, so no valid struct is ever needed.

use std::cell::Cell;

use serde::de::value::{Error as Stop, StrDeserializer};
use serde::de::{DeserializeOwned, DeserializeSeed, Deserializer, Error, MapAccess, Visitor};

use super::{Field, FieldType};

type Names = &'static [&'static str];

/// Text to offer a field, and what taking it shows. Only a real string takes the first.
const SAMPLES: [(&str, FieldType); 6] = [
    ("any text", FieldType::Text),
    ("2001-01-01", FieldType::Date),
    ("2001-01-01T00:00:00", FieldType::Timestamp),
    ("2001-01-01T00:00:00Z", FieldType::Timestamp),
    ("2001-01-01 00:00:00", FieldType::Timestamp),
    ("1.5", FieldType::Float),
];

/// How far options and newtypes are followed; a type can hold itself.
const DEEPEST: u8 = 16;

#[derive(Default)]
struct Seen {
    outline: Cell<(&'static str, Names)>,
    kind: Cell<Option<FieldType>>,
    variants: Cell<Names>,
    asks_for_text: Cell<bool>,
    accepted: Cell<bool>,
}

/// The struct's name and its columns.
pub(super) fn columns<T: DeserializeOwned>() -> (&'static str, Vec<Field>) {
    let (name, keys) = watch::<T>(None, "").outline.get();
    (if name.is_empty() { std::any::type_name::<T>() } else { name }, keys.iter().map(|key| column::<T>(key)).collect())
}

fn column<T: DeserializeOwned>(key: &'static str) -> Field {
    let seen = watch::<T>(Some(key), "");
    let by_sample = || SAMPLES.iter().find(|(sample, _)| watch::<T>(Some(key), sample).accepted.get());
    let otherwise = if seen.asks_for_text.get() { FieldType::Text } else { FieldType::Other };
    let kind = seen.kind.get().or_else(|| by_sample().map(|(_, kind)| *kind)).unwrap_or(otherwise);
    Field::new(key, kind).with_order(seen.variants.get().iter().copied())
}

fn watch<T: DeserializeOwned>(key: Option<&'static str>, sample: &'static str) -> Seen {
    let seen = Seen::default();
    // Every run is cut short, so its error says nothing.
    let _ = T::deserialize(Record { key, probe: Probe { seen: &seen, sample, depth: 0 } });
    seen
}

fn stop<T>() -> Result<T, Stop> {
    Err(Stop::custom(""))
}

/// A record with just one key.
struct Record<'a> {
    key: Option<&'static str>,
    probe: Probe<'a>,
}

impl<'de> Deserializer<'de> for Record<'_> {
    type Error = Stop;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Stop> {
        stop()
    }

    fn deserialize_struct<V: Visitor<'de>>(self, name: &'static str, keys: Names, to: V) -> Result<V::Value, Stop> {
        self.probe.seen.outline.set((name, keys));
        to.visit_map(self)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf option unit unit_struct
        newtype_struct seq tuple tuple_struct map enum identifier ignored_any
    }
}

impl<'de> MapAccess<'de> for Record<'_> {
    type Error = Stop;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>, Stop> {
        self.key.take().map_or_else(stop, |key| seed.deserialize(StrDeserializer::new(key)).map(Some))
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, Stop> {
        self.probe.seen.accepted.set(seed.deserialize(self.probe).is_ok());
        stop()
    }
}

/// Stands in for one field's value.
#[derive(Clone, Copy)]
struct Probe<'a> {
    seen: &'a Seen,
    sample: &'static str,
    depth: u8,
}

impl Probe<'_> {
    fn found<T>(self, kind: FieldType) -> Result<T, Stop> {
        self.seen.kind.set(Some(kind));
        stop()
    }

    fn inner(self) -> Result<Self, Stop> {
        if self.depth < DEEPEST { Ok(Self { depth: self.depth + 1, ..self }) } else { stop() }
    }
}

macro_rules! found {
    ($kind:ident: $($method:ident)+) => {$(
        fn $method<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Stop> {
            self.found(FieldType::$kind)
        }
    )+};
}

impl<'de> Deserializer<'de> for Probe<'_> {
    type Error = Stop;

    found!(Boolean: deserialize_bool);
    found!(Integer: deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128);
    found!(Integer: deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128);
    found!(Float: deserialize_f32 deserialize_f64);
    found!(Text: deserialize_char);

    fn deserialize_any<V: Visitor<'de>>(self, to: V) -> Result<V::Value, Stop> {
        to.visit_borrowed_str(self.sample)
    }

    fn deserialize_str<V: Visitor<'de>>(self, to: V) -> Result<V::Value, Stop> {
        self.seen.asks_for_text.set(true);
        self.deserialize_any(to)
    }

    fn deserialize_string<V: Visitor<'de>>(self, to: V) -> Result<V::Value, Stop> {
        self.deserialize_str(to)
    }

    fn deserialize_option<V: Visitor<'de>>(self, to: V) -> Result<V::Value, Stop> {
        to.visit_some(self.inner()?)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &'static str, to: V) -> Result<V::Value, Stop> {
        to.visit_newtype_struct(self.inner()?)
    }

    fn deserialize_enum<V: Visitor<'de>>(self, _: &'static str, variants: Names, _: V) -> Result<V::Value, Stop> {
        self.seen.variants.set(variants);
        self.found(FieldType::Text)
    }

    serde::forward_to_deserialize_any! {
        bytes byte_buf unit unit_struct seq tuple tuple_struct map struct identifier ignored_any
    }
}
