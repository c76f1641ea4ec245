//! Each syntax's parser, with its values and errors brought to one form.

use serde::Serialize;
use serde_json::{Map, Value};
use serde_norway::Value as Yaml;

use super::json::{self, Holds};
use super::{Syntax, line_at, lookalikes};
use crate::base::error::{Error, Result};

pub(super) fn json(text: &str) -> Result<Value> {
    let mut value = json::parse(text, Holds::Document)?;
    // A spec may hold its rows.
    if value.get("strategy").is_some() && value["data"].is_array() && text.contains("Infinity") {
        value["data"] = json::parse(text, Holds::Rows)?["data"].take();
    }
    Ok(value)
}

pub(super) fn toml(text: &str) -> Result<Value> {
    let table = text.parse().map_err(|error: toml::de::Error| {
        let offset = error.span().map(|span| span.start);
        let error = syntax_error("TOML", error.message(), offset.map(|offset| line_at(text, offset)));
        lookalikes::in_syntax_error(error, text, Syntax::Toml, offset)
    })?;
    Ok(from_toml(toml::Value::Table(table)))
}

pub(super) fn yaml(text: &str) -> Result<Value> {
    check_brackets(text)?;
    super::aliases::check_growth(text)?;
    let failed = |error: serde_norway::Error| {
        let (line, offset) = error.location().map(|place| (place.line(), place.index())).unzip();
        lookalikes::in_syntax_error(syntax_error("YAML", &error.to_string(), line), text, Syntax::Yaml, offset)
    };
    let mut value: Yaml = serde_norway::from_str(text).map_err(failed)?;
    value.apply_merge().map_err(failed)?;
    from_yaml(value)
}

/// A caller's own value. The public API takes any `Serialize`, so that it is tied to no version of serde_json.
pub(crate) fn value_of(given: impl Serialize) -> Result<Value> {
    let value = serde_json::to_value(&given)
        .map_err(|cause| Error::invalid(format!("the value can't be written as JSON: {cause}")))?;
    // JSON makes a null of NaN, which would stand for "not given". As text, it is refused where a number is wanted.
    let lost_number = value.is_null().then(|| serde_norway::to_value(&given).ok()?.as_f64()).flatten();
    Ok(lost_number.map_or(value, |number| number.to_string().into()))
}

pub(super) fn syntax_error(syntax: &str, cause: &str, line: Option<usize>) -> Error {
    let cause = cause.split(" at line ").next().unwrap_or_default().trim();
    let error = if cause.contains("recursion limit") {
        Error::limit(format!("the {syntax} is nested too deeply"))
    } else {
        Error::invalid(format!("this is not valid {syntax}: {cause}"))
    };
    line.into_iter().fold(error, Error::at_line)
}

/// The YAML scanner takes quadratic time over open brackets before the parser's own depth limit applies.
fn check_brackets(text: &str) -> Result<()> {
    const MOST_OPEN: usize = 2000;
    let mut open = 0_usize;
    for (offset, byte) in text.bytes().enumerate() {
        match byte {
            b'[' | b'{' => open += 1,
            b']' | b'}' => open = open.saturating_sub(1),
            _ => {}
        }
        if open > MOST_OPEN {
            return Err(Error::limit("the YAML is nested too deeply").at_line(line_at(text, offset)));
        }
    }
    Ok(())
}

/// NaN is a missing value. An infinity stays as text, so that whoever wants a number there can say so.
fn from_float(number: f64) -> Value {
    if number.is_infinite() { number.to_string().into() } else { number.into() }
}

fn from_toml(value: toml::Value) -> Value {
    match value {
        toml::Value::String(text) => text.into(),
        toml::Value::Integer(number) => number.into(),
        toml::Value::Float(number) => from_float(number),
        toml::Value::Boolean(flag) => flag.into(),
        toml::Value::Datetime(moment) => moment.to_string().into(),
        toml::Value::Array(items) => items.into_iter().map(from_toml).collect(),
        toml::Value::Table(table) => table.into_iter().map(|(key, value)| (key, from_toml(value))).collect(),
    }
}

fn from_yaml(value: Yaml) -> Result<Value> {
    Ok(match value {
        Yaml::Null => Value::Null,
        Yaml::Bool(flag) => flag.into(),
        Yaml::Number(number) => (number.as_i64().map(Value::from))
            .or_else(|| number.as_u64().map(Value::from))
            .unwrap_or_else(|| number.as_f64().map_or(Value::Null, from_float)),
        Yaml::String(text) => text.into(),
        Yaml::Sequence(items) => items.into_iter().map(from_yaml).collect::<Result<_>>()?,
        Yaml::Mapping(entries) => {
            let entries = entries.into_iter().map(|(key, value)| Ok((yaml_key(key)?, from_yaml(value)?)));
            entries.collect::<Result<Map<_, _>>>()?.into()
        }
        Yaml::Tagged(tagged) => {
            return Err(Error::invalid(format!("the YAML tag `{}` has no meaning here", tagged.tag)));
        }
    })
}

fn yaml_key(key: Yaml) -> Result<String> {
    match from_yaml(key)? {
        Value::String(text) => Ok(text),
        Value::Array(_) | Value::Object(_) => Err(Error::invalid("a YAML key is a list or a table, not a name")),
        scalar => Ok(scalar.to_string()),
    }
}
