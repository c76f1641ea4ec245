//! The JSON Schema of a spec, for editors.

use std::collections::BTreeMap;

use schemars::SchemaGenerator;
use serde_json::{Map, Value, json};

use super::{Spec, settings};
use crate::query::{FieldSettings, Filter};
use crate::strategy::{Declaration, Strategies};

impl Spec {
    /// The JSON Schema of a spec that names one of `strategies`.
    pub fn schema(strategies: &Strategies) -> Value {
        let mut generator = SchemaGenerator::default();
        let mut shared = Map::new();
        for (key, help) in settings::STRUCTURED {
            let mut schema = match key {
                "data" => json!({"type": ["string", "array"], "items": {"type": "object"}}),
                #[cfg(feature = "data")]
                "read" => generator.subschema_for::<crate::table::ReadOptions>().to_value(),
                #[cfg(not(feature = "data"))]
                "read" => json!({"type": "object"}),
                "filter" => generator.subschema_for::<Filter>().to_value(),
                "fields" => generator.subschema_for::<BTreeMap<String, FieldSettings>>().to_value(),
                _ => json!({"type": ["string", "object"]}),
            };
            schema["description"] = help.into();
            shared.insert(key.to_owned(), schema);
        }
        shared.extend(settings::PLAIN.iter().map(|parameter| (parameter.key().to_owned(), parameter.schema())));

        // `if` and `then`, because an editor's complaint about a `oneOf` names no key.
        let case = |strategy: &Declaration| {
            let mut schema = strategy.schema();
            shared.keys().for_each(|key| schema["properties"][key] = true.into());
            json!({"if": {"properties": {"strategy": {"const": strategy.name()}}, "required": ["strategy"]}, "then": schema})
        };
        let cases: Vec<Value> = strategies.iter().map(case).collect();
        let names: Vec<&str> = strategies.iter().map(Declaration::name).collect();
        shared.insert("strategy".to_owned(), json!({"description": "The kind of chart.", "enum": names}));
        json!({
            "$schema": "https://json-schema.org/draft/2020-12/schema",
            "title": "A stillplot spec",
            "type": "object",
            "required": ["strategy"],
            "properties": shared,
            "allOf": cases,
            "$defs": generator.take_definitions(true),
        })
    }
}
