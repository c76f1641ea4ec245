//! The order that a spec gives a field's categories.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Value;

pub(crate) const FIRST_SEEN: &str = "first_seen";

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Order {
    /// These come first.
    Listed(Vec<String>),
    /// As they first appear in the table.
    FirstSeen,
}

impl<'de> Deserialize<'de> for Order {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let text = |json| Value::from_json(json).map(|value| value.to_string());
        let written = serde_json::Value::deserialize(input)?;
        let order = match written.as_array() {
            Some(listed) => listed.iter().map(text).collect::<Option<_>>().map(Self::Listed),
            None => (written == FIRST_SEEN).then_some(Self::FirstSeen),
        };
        order.ok_or_else(|| D::Error::custom(format_args!("expected a list of values, or \"{FIRST_SEEN}\"")))
    }
}

impl Serialize for Order {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Listed(listed) => listed.serialize(out),
            Self::FirstSeen => out.serialize_str(FIRST_SEEN),
        }
    }
}

#[cfg(test)]
impl schemars::JsonSchema for Order {
    fn schema_name() -> std::borrow::Cow<'static, str> {
        "Order".into()
    }

    fn json_schema(_: &mut schemars::SchemaGenerator) -> schemars::Schema {
        schemars::json_schema!({"anyOf": [{"type": "array"}, {"type": "string", "enum": [FIRST_SEEN]}]})
    }
}
