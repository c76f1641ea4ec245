//! The JSON Schema of a spec, for editors.

use serde_json::{Map, Value, json};

use super::{Spec, settings};
use crate::strategy::{Declaration, Strategies};

/// The schemas of the keys that serde reads. The test below derives them from their types, which keeps schemars out of
/// the public API.
const DERIVED: &str = include_str!("schema.json");

impl Spec {
    /// The JSON Schema of a spec that names one of `strategies`.
    pub fn json_schema(strategies: &Strategies) -> String {
        format!("{:#}", Self::schema(strategies))
    }

    pub(crate) fn schema(strategies: &Strategies) -> Value {
        let derived: Value = serde_json::from_str(DERIVED).expect("the bundled schema is JSON");
        let mut shared = Map::new();
        for (key, help) in settings::STRUCTURED {
            let mut schema = match key {
                "data" => json!({"type": ["string", "array"], "items": {"type": "object"}}),
                "theme" => json!({"type": ["string", "object"]}),
                _ => derived[key].clone(),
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
            "$defs": derived["$defs"],
        })
    }
}

#[cfg(all(test, feature = "data"))]
#[test]
fn the_derived_schemas_are_current() {
    use crate::data::query::{FieldSettings, Filter};

    let mut generator = schemars::SchemaGenerator::default();
    let derived = json!({
        "read": generator.subschema_for::<crate::data::table::ReadOptions>(),
        "filter": generator.subschema_for::<Filter>(),
        "fields": generator.subschema_for::<std::collections::BTreeMap<String, FieldSettings>>(),
        "$defs": generator.take_definitions(true),
    });
    crate::testing::assert_current("src/jobs/spec/schema.json", &format!("{derived:#}\n"));
}
