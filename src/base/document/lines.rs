//! Finds the line of a key path. Every parser gives its errors a place, so we parse again and fail at the key.

use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::{Syntax, json, line_at};

const FOUND: &str = "the sought key is here";

pub(super) fn line_of(text: &str, syntax: Syntax, key: &str) -> Option<usize> {
    let parents = key.rmatch_indices(['.', '[']).map(|(end, _)| &key[..end]);
    std::iter::once(key).chain(parents).filter(|path| !path.is_empty()).find_map(|path| exact_line(text, syntax, path))
}

fn exact_line(text: &str, syntax: Syntax, path: &str) -> Option<usize> {
    let found = |error: &dyn fmt::Display| error.to_string().contains(FOUND);
    match syntax {
        Syntax::Json => {
            let text = json::strict(text, json::Holds::Document);
            let error = Seek(path).deserialize(&mut serde_json::Deserializer::from_str(&text)).err()?;
            found(&error).then(|| error.line())
        }
        Syntax::Toml => {
            let error = Seek(path).deserialize(toml::Deserializer::parse(text).ok()?).err()?;
            error.span().filter(|_| found(&error)).map(|span| line_at(text, span.start))
        }
        Syntax::Yaml => {
            let error = Seek(path).deserialize(serde_norway::Deserializer::from_str(text)).err()?;
            error.location().filter(|_| found(&error)).map(|place| place.line())
        }
    }
}

/// Walks a value along what is left of the path.
struct Seek<'a>(&'a str);

/// Reads a table's key, and gives what is left of the path if the key starts it.
struct Key<'a>(&'a str);

impl Seek<'_> {
    fn stop_if_arrived<E: de::Error>(&self) -> Result<(), E> {
        if self.0.is_empty() { Err(E::custom(FOUND)) } else { Ok(()) }
    }
}

impl<'de> DeserializeSeed<'de> for Seek<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Seek<'_> {
    type Value = ();

    /// A scalar is an error by default, which is the one we want if the path ends at it.
    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(if self.0.is_empty() { FOUND } else { "a table or a list" })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        self.stop_if_arrived()?;
        while let Some(rest) = entries.next_key_seed(Key(self.0))? {
            match rest {
                Some(rest) => entries.next_value_seed(Seek(rest))?,
                None => entries.next_value().map(|IgnoredAny| ())?,
            }
        }
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        self.stop_if_arrived()?;
        let step = self.0.strip_prefix('[').and_then(|path| path.split_once(']'));
        for index in 0_usize.. {
            let item = match step {
                Some((wanted, rest)) if wanted.parse() == Ok(index) => {
                    items.next_element_seed(Seek(rest.trim_start_matches('.')))?
                }
                _ => items.next_element()?.map(|IgnoredAny| ()),
            };
            if item.is_none() {
                break;
            }
        }
        Ok(())
    }
}

impl<'de, 'a> DeserializeSeed<'de> for Key<'a> {
    type Value = Option<&'a str>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl<'a> Visitor<'_> for Key<'a> {
    type Value = Option<&'a str>;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a key")
    }

    fn visit_str<E: de::Error>(self, key: &str) -> Result<Self::Value, E> {
        match self.0.strip_prefix(key) {
            Some("") => Err(E::custom(FOUND)),
            Some(rest) if rest.starts_with('[') => Ok(Some(rest)),
            rest => Ok(rest.and_then(|rest| rest.strip_prefix('.'))),
        }
    }
}
