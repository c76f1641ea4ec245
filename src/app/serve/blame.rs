//! Finds the field of the form for an error that names no key, as one that the rows cause.

use serde_json::Value;

use crate::base::error::Error;
use crate::jobs::spec::Spec;
use crate::strategy::Parameter;

/// `error`, with a key: one that it speaks of, else one that the spec `draws` without, else the chart's value.
pub(super) fn keyed(error: Error, spec: &Spec, draws: impl Fn(&Spec) -> bool) -> Error {
    let (None, Ok(strategy)) = (error.key(), spec.strategy()) else { return error };
    // A later parameter refines the earlier ones, as a facet does, and so is the likelier cause.
    let given: Vec<&Parameter> = strategy.parameters().iter().rev().filter(|it| spec.get(it.key()).is_some()).collect();
    let words: Vec<&str> = error.message().split('`').skip(1).step_by(2).collect();
    let by_key = || strategy.parameters().iter().map(Parameter::key).find(|key| words.contains(key));
    let by_field = || {
        let mut variables = given.iter().filter(|it| it.kind().role().is_some()).map(|it| it.key());
        variables.find(|key| spec.get(key).is_some_and(|value| names_any(value, &words)))
    };
    let by_trial = || {
        let optional = given.iter().filter(|it| !it.is_required()).map(|it| it.key());
        let mut keys = optional.chain(["color_rules", "fields", "width", "height"]);
        keys.find(|key| spec.get(key).is_some() && draws(&spec.without(key)))
    };
    let value = || given.iter().find(|it| it.alias() == Some("value")).or(given.last()).map(|it| it.key());
    let key = by_key().or_else(by_field).or_else(by_trial).or_else(value).unwrap_or("strategy");
    error.with_key(key)
}

fn names_any(variable: &Value, fields: &[&str]) -> bool {
    match variable {
        Value::String(name) => fields.contains(&name.as_str()),
        Value::Array(list) => list.iter().any(|item| names_any(item, fields)),
        _ => variable.get("field").is_some_and(|name| names_any(name, fields)),
    }
}
