//! Bounds what a YAML text grows to when its aliases are written out, before any of it is built.

use std::cell::Cell;
use std::fmt;

use serde::de::{
    self, DeserializeSeed, Deserializer, EnumAccess, IgnoredAny, MapAccess, SeqAccess, VariantAccess, Visitor,
};

use crate::base::error::{Error, Result};

/// How many values and bytes of text aliases may add.
const MOST_ADDED: usize = 1 << 20;

pub(super) fn check_growth(text: &str) -> Result<()> {
    if !text.contains('&') || !text.contains('*') {
        return Ok(());
    }
    let left = Cell::new(Some(2 * text.len() + MOST_ADDED));
    // Any other fault is for the real parse to report.
    let _ = Budget(&left).deserialize(serde_norway::Deserializer::from_str(text));
    left.get().map(drop).ok_or_else(|| Error::limit("the YAML's aliases repeat too much"))
}

/// Walks a value and pays for each part of it. It holds `None` once it is overspent.
#[derive(Clone, Copy)]
struct Budget<'a>(&'a Cell<Option<usize>>);

impl Budget<'_> {
    fn spend<E: de::Error>(self, amount: usize) -> Result<(), E> {
        self.0.set(self.0.get().and_then(|left| left.checked_sub(amount)));
        self.0.get().map(drop).ok_or_else(|| E::custom("overspent"))
    }
}

impl<'de> DeserializeSeed<'de> for Budget<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        self.spend(1)?;
        deserializer.deserialize_any(self)
    }
}

macro_rules! free_scalars {
    ($($visit:ident($kind:ty))*) => {
        $(fn $visit<E>(self, _: $kind) -> Result<(), E> { Ok(()) })*
    };
}

impl<'de> Visitor<'de> for Budget<'_> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("any value")
    }

    free_scalars!(visit_bool(bool) visit_i64(i64) visit_u64(u64) visit_f64(f64));

    fn visit_unit<E>(self) -> Result<(), E> {
        Ok(())
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<(), E> {
        self.spend(text.len())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        while items.next_element_seed(self)?.is_some() {}
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        while entries.next_entry_seed(self, self)?.is_some() {}
        Ok(())
    }

    fn visit_enum<A: EnumAccess<'de>>(self, tagged: A) -> Result<(), A::Error> {
        let (IgnoredAny, contents) = tagged.variant()?;
        contents.newtype_variant_seed(self)
    }
}
