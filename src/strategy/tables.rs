//! Parameters that hold a list of tables, such as `[[notes]]`. Each table has parameters of its own.

use serde_json::{Map, Value, json};

use super::parameter::brief;
use super::{Arguments, Parameter, check_keys};
use crate::base::document::json::{self, Holds};
use crate::base::error::{Error, Result};
use crate::base::limits::LIST_TABLES;
use crate::data::query::Fields;

/// The keys of each table in a list. A lone value stands for a table with just the first key.
#[derive(Debug)]
pub struct TableKind {
    noun: &'static str,
    parameters: fn() -> Vec<Parameter>,
}

impl PartialEq for TableKind {
    fn eq(&self, other: &Self) -> bool {
        self.noun == other.noun
    }
}

impl TableKind {
    /// `noun` names one table in errors: "a note".
    pub const fn new(noun: &'static str, parameters: fn() -> Vec<Parameter>) -> Self {
        Self { noun, parameters }
    }

    /// Its keys.
    pub(crate) fn parameters(&self) -> Vec<Parameter> {
        (self.parameters)()
    }

    /// Gives `read` the values of one table.
    pub(super) fn read<T>(
        &self,
        table: &Value,
        fields: &Fields,
        read: impl FnOnce(&Arguments<'_>) -> Result<T>,
    ) -> Result<T> {
        let parameters = self.parameters();
        let keys = match (table, parameters.first()) {
            (Value::Object(keys), _) => keys.clone(),
            (Value::String(_) | Value::Number(_), Some(first)) => Map::from_iter([(first.key().into(), table.clone())]),
            _ => return Err(Error::invalid(format!("{} is a table, not {}", self.noun, brief(table)))),
        };
        check_keys(&keys, &parameters.iter().map(Parameter::key).collect::<Vec<_>>(), self.noun)?;
        read(&Arguments::check(&parameters, &keys, fields, self.noun)?)
    }

    pub(super) fn schema(&self) -> Value {
        let parameters = self.parameters();
        let properties: Map<_, _> = parameters.iter().map(|each| (each.key().to_owned(), each.schema())).collect();
        let required: Vec<&str> = parameters.iter().filter(|each| each.is_required()).map(Parameter::key).collect();
        json!({
            "type": ["object", "string", "number"],
            "properties": properties,
            "required": required,
            "additionalProperties": false,
        })
    }
}

/// `value` as a list. Its tables are checked when they are read, which is when their fields are known.
pub(super) fn listed(value: &Value) -> Result<Value> {
    match value {
        Value::Array(tables) if tables.len() > LIST_TABLES => {
            Err(Error::limit(format!("the list has {} entries, and the limit is {LIST_TABLES}", tables.len())))
        }
        Value::Array(_) => Ok(value.clone()),
        _ => Ok(json!([value])),
    }
}

/// The tables in the words of a flag. Each word is JSON, the inside of a TOML table, or a lone value.
pub(crate) fn of_words(words: &[impl AsRef<str>]) -> Result<Value> {
    let mut tables = Vec::new();
    for word in words.iter().map(|word| word.as_ref().trim()) {
        let inline = || toml::from_str::<Value>(&format!("table = {{{word}}}")).ok().map(|mut all| all["table"].take());
        let value = match word {
            _ if word.starts_with(['{', '[']) => json::parse(word, Holds::Document).ok(),
            _ if word.contains('=') => inline(),
            _ => Some(word.into()),
        };
        match value {
            Some(Value::Array(several)) => tables.extend(several),
            Some(table) => tables.push(table),
            None => {
                return Err(Error::invalid(format!("{} is not a table", crate::base::error::quoted(word)))
                    .with_help(r#"write JSON, or keys as in TOML, with text in quotes: 'y = 20, label = "Target"'"#));
            }
        }
    }
    Ok(tables.into())
}
