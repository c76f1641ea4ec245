//! One variable or option: what it takes, from a spec or from a flag, and how to say so.

use serde::Serialize;
use serde_json::{Value, json};

use super::arguments::check_keys;
use super::tables::{self, TableKind};
use crate::base::document::value_of;
use crate::base::error::{Error, Result, suggest};
use crate::data::query::{Aggregation, Function, Role};

/// What a [`Parameter`] takes.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum ParameterKind {
    /// The name of a field that can play this role.
    Field(Role),
    /// The names of one or more such fields, in an order that matters.
    Fields(Role),
    /// A function and its field, or a formula.
    Aggregation,
    /// A field as it is, or a function and its field.
    Channel,
    /// One or more of those.
    Channels,
    /// True or false.
    Flag,
    /// A number from the first bound to the second. Either may be infinite.
    Number(f64, f64),
    /// A whole number, no less than this.
    Integer(u64),
    /// Any text.
    Text,
    /// One or more texts.
    Texts,
    /// One of these words.
    Choice(&'static [&'static str]),
    /// A place on an axis: a number, a date or a category.
    Position,
    /// Two such places.
    Span,
    /// A list of tables with these keys.
    Tables(&'static TableKind),
    /// True, false, or such a list.
    FlagOrTables(&'static TableKind),
    /// GeoJSON, as a table or as text; in a spec also the path of its file. When it is given, any categorical field
    /// may name its regions where country codes are asked for.
    GeoJson,
}

/// A variable or an option of a strategy, a selector or an assigner.
#[derive(Debug, Clone, PartialEq)]
pub struct Parameter {
    key: &'static str,
    kind: ParameterKind,
    help: &'static str,
    alias: Option<&'static str>,
    required: bool,
    default: Option<Value>,
}

impl ParameterKind {
    /// Any finite number.
    pub const NUMBER: Self = Self::Number(f64::NEG_INFINITY, f64::INFINITY);

    /// Its name in a description.
    pub fn name(self) -> &'static str {
        match self {
            Self::Field(_) => "field",
            Self::Fields(_) => "fields",
            Self::Aggregation => "aggregation",
            Self::Channel => "channel",
            Self::Channels => "channels",
            Self::Flag => "boolean",
            Self::Number(..) => "number",
            Self::Integer(_) => "integer",
            Self::Text => "text",
            Self::Texts => "texts",
            Self::Choice(_) => "choice",
            Self::Position => "position",
            Self::Span => "span",
            Self::Tables(_) => "tables",
            Self::FlagOrTables(_) => "boolean_or_tables",
            Self::GeoJson => "geojson",
        }
    }

    /// The role of the fields that it names. Only variables have one.
    pub fn role(self) -> Option<Role> {
        match self {
            Self::Field(role) | Self::Fields(role) => Some(role),
            Self::Aggregation => Some(Role::Measure),
            Self::Channel | Self::Channels => Some(Role::Plottable),
            _ => None,
        }
    }

    /// The keys of each of its tables, if it takes a list of them.
    pub(crate) fn table(self) -> Option<&'static TableKind> {
        match self {
            Self::Tables(table) | Self::FlagOrTables(table) => Some(table),
            _ => None,
        }
    }

    /// The least and the most that a number may be.
    pub(crate) fn bounds(self) -> (Option<f64>, Option<f64>) {
        match self {
            Self::Number(least, most) => (least.is_finite().then_some(least), most.is_finite().then_some(most)),
            Self::Integer(least) => (Some(least as f64), None),
            _ => (None, None),
        }
    }

    /// What it takes, in words: "a number from 0 to 1".
    pub(crate) fn expectation(self) -> String {
        match (self, self.bounds()) {
            (Self::Field(role), _) => format!("a {} field", role.adjective()),
            (Self::Fields(role), _) => format!("one or more {} fields", role.adjective()),
            (Self::Aggregation, _) => "a function and its field, or a formula".to_owned(),
            (Self::Channel, _) => "a field, or a function and its field".to_owned(),
            (Self::Channels, _) => "one or more fields, each with or without a function".to_owned(),
            (Self::Flag, _) => "true or false".to_owned(),
            (Self::Number(..), (Some(least), Some(most))) => format!("a number from {least} to {most}"),
            (Self::Number(..), (Some(least), None)) => format!("a number of {least} or more"),
            (Self::Number(..), (None, Some(most))) => format!("a number of {most} or less"),
            (Self::Number(..), (None, None)) => "a number".to_owned(),
            (Self::Integer(least), _) => format!("a whole number of {least} or more"),
            (Self::Text, _) => "text".to_owned(),
            (Self::Texts, _) => "one or more texts".to_owned(),
            (Self::Choice(words), _) => format!("one of `{}`", words.join("`, `")),
            (Self::Position, _) => "a number, a date or a category".to_owned(),
            (Self::Span, _) => "two numbers, dates or categories".to_owned(),
            (Self::Tables(_), _) => "a list of tables".to_owned(),
            (Self::FlagOrTables(_), _) => "true, false, or a list".to_owned(),
            (Self::GeoJson, _) => "GeoJSON, or the path of its file".to_owned(),
        }
    }
}

impl Parameter {
    /// An optional parameter. A flag is false by default; other kinds have no default.
    pub fn new(key: &'static str, kind: ParameterKind, help: &'static str) -> Self {
        let default = (kind == ParameterKind::Flag).then_some(Value::Bool(false));
        Self { key, kind, help: help.trim(), alias: None, required: false, default }
    }

    /// Makes it one that must be given.
    #[must_use]
    pub fn required(self) -> Self {
        Self { required: true, ..self }
    }

    /// Gives it a second, short flag that names its role: `category` for `category_variables`.
    #[must_use]
    pub fn with_alias(self, alias: &'static str) -> Self {
        Self { alias: Some(alias), ..self }
    }

    /// Sets its value when none is given. `()` leaves a flag with none, to be read as an `Option`.
    ///
    /// # Panics
    /// When JSON can't hold the value.
    #[must_use]
    pub fn with_default(self, default: impl Serialize) -> Self {
        let default = value_of(default).expect("a default is a value that a spec can hold");
        Self { default: Some(default).filter(|default| !default.is_null()), ..self }
    }

    /// As it is for a chart that has regions of its own.
    pub(super) fn naming_any_region(&self) -> Self {
        let is_country = self.kind == ParameterKind::Field(Role::CountryCode);
        Self { kind: if is_country { ParameterKind::Field(Role::Categorical) } else { self.kind }, ..self.clone() }
    }

    /// Its key in a spec.
    pub fn key(&self) -> &'static str {
        self.key
    }

    /// What it takes.
    pub fn kind(&self) -> ParameterKind {
        self.kind
    }

    /// What it does.
    pub fn help(&self) -> &'static str {
        self.help
    }

    /// Its short flag, without the hyphens.
    pub fn alias(&self) -> Option<&'static str> {
        self.alias
    }

    /// Whether it must be given.
    pub fn is_required(&self) -> bool {
        self.required
    }

    /// Whether its flag may be given several times.
    pub(crate) fn repeats(&self) -> bool {
        matches!(
            self.kind,
            ParameterKind::Fields(_) | ParameterKind::Channels | ParameterKind::Texts | ParameterKind::Span
        ) || self.kind.table().is_some()
    }

    /// Whether its flag may stand without a word, for true.
    pub(crate) fn is_switch(&self) -> bool {
        matches!(self.kind, ParameterKind::Flag | ParameterKind::FlagOrTables(_))
    }

    /// Its value when none is given.
    pub(crate) fn default(&self) -> Option<&Value> {
        self.default.as_ref()
    }

    /// Its value in a spec, from the words that follow its flags or fill its form field. A flag with no word is true.
    pub(crate) fn value_of_words(&self, words: &[impl AsRef<str>]) -> Result<Value> {
        let word = words.last().map(AsRef::as_ref);
        let value = match (self.kind, word) {
            (_, None | Some("on" | "true")) if self.is_switch() => true.into(),
            (_, Some("off" | "false")) if self.is_switch() => false.into(),
            _ if self.kind.table().is_some() => tables::of_words(words).map_err(|error| error.below(self.key))?,
            _ if self.repeats() => words.iter().map(AsRef::as_ref).collect(),
            (ParameterKind::Number(..) | ParameterKind::Integer(_), Some(word)) => {
                let number = word.trim().parse().ok().filter(|number: &f64| number.is_finite());
                number.map_or_else(|| word.into(), Value::from)
            }
            _ => word.into(),
        };
        self.check(&value).map_err(|error| error.below(self.key))
    }

    /// The value in its one canonical form. Fields are looked up later, when it is read.
    pub(crate) fn check(&self, value: &Value) -> Result<Value> {
        let checked = match (self.kind, value) {
            (ParameterKind::Field(_) | ParameterKind::Text, _) => text_of(value),
            (ParameterKind::Fields(_) | ParameterKind::Texts, Value::Array(items)) if !items.is_empty() => {
                items.iter().map(text_of).collect()
            }
            (ParameterKind::Fields(_) | ParameterKind::Texts, _) => text_of(value).map(|text| json!([text])),
            (ParameterKind::Aggregation, _) => aggregation_of(value)?,
            (ParameterKind::Channel, _) => channel_of(value)?,
            (ParameterKind::Channels, _) => {
                let listed = tables::listed(value)?;
                let channels = listed.as_array().into_iter().flatten().map(channel_of);
                channels.collect::<Result<Option<Value>>>()?
            }
            (_, Value::Bool(_)) if self.is_switch() => Some(value.clone()),
            (ParameterKind::GeoJson, Value::String(text)) if text.is_empty() => Some(Value::Null),
            (ParameterKind::GeoJson, Value::String(_) | Value::Object(_) | Value::Array(_)) => Some(value.clone()),
            (ParameterKind::Position, _) => position_of(value),
            (ParameterKind::Span, Value::Array(ends)) if ends.len() == 2 => ends.iter().map(position_of).collect(),
            (ParameterKind::Tables(_) | ParameterKind::FlagOrTables(_), _) => Some(tables::listed(value)?),
            (ParameterKind::Number(least, most), _) => {
                value.as_f64().filter(|number| (least..=most).contains(number)).map(Value::from)
            }
            (ParameterKind::Integer(least), _) => {
                let whole = value.as_f64().filter(|number| number.fract() == 0.0 && *number >= least as f64);
                whole.map(|number| Value::from(number as u64))
            }
            (ParameterKind::Choice(words), Value::String(word)) => {
                let spelled = word.to_lowercase().replace(['-', ' '], "_");
                if !words.contains(&spelled.as_str()) {
                    let help = suggest(word, "Choices", words.iter().copied());
                    return Err(Error::invalid(format!("`{word}` is not a choice of `{}`", self.key)).with_help(help));
                }
                Some(spelled.into())
            }
            _ => None,
        };
        checked.ok_or_else(|| {
            let message = format!("`{}` takes {}, not {}", self.key, self.kind.expectation(), brief(value));
            Error::invalid(message).with_help(self.help)
        })
    }

    /// Its JSON Schema.
    pub(crate) fn schema(&self) -> Value {
        let mut schema = match self.kind {
            ParameterKind::Field(_) | ParameterKind::Text => json!({"type": "string"}),
            ParameterKind::Fields(_) => {
                json!({"type": ["array", "string"], "items": {"type": "string"}, "minItems": 1})
            }
            ParameterKind::Texts => {
                json!({"type": ["array", "string"], "items": {"type": ["string", "number", "boolean"]}, "minItems": 1})
            }
            ParameterKind::Aggregation => json!({
                "type": ["object", "string"],
                "properties": {
                    "function": {"enum": Function::ALL},
                    "field": {"type": ["string", "null"]},
                    "formula": {"type": "string"},
                    "name": {"type": "string"},
                },
                "anyOf": [{"required": ["function"]}, {"required": ["formula"]}],
                "additionalProperties": false,
            }),
            ParameterKind::Flag | ParameterKind::Number(..) | ParameterKind::Integer(_) => {
                json!({"type": self.kind.name()})
            }
            ParameterKind::Channel | ParameterKind::GeoJson => json!({"type": ["string", "object"]}),
            ParameterKind::Channels => {
                json!({"type": ["array", "string", "object"], "items": {"type": ["string", "object"]}})
            }
            ParameterKind::Choice(words) => json!({"enum": words}),
            ParameterKind::Position => json!({"type": ["number", "string"]}),
            ParameterKind::Span => {
                json!({"type": "array", "items": {"type": ["number", "string"]}, "minItems": 2, "maxItems": 2})
            }
            ParameterKind::Tables(table) => json!({"type": "array", "items": table.schema()}),
            ParameterKind::FlagOrTables(table) => json!({"type": ["boolean", "array"], "items": table.schema()}),
        };
        let (least, most) = self.kind.bounds();
        let notes = [
            ("description", Some(self.help.into())),
            ("default", self.default.clone()),
            ("minimum", least.map(Value::from)),
            ("maximum", most.map(Value::from)),
        ];
        for (key, note) in notes {
            if let Some(note) = note {
                schema[key] = note;
            }
        }
        schema
    }
}

/// YAML and TOML make a number of `2024`, where a title or a category's name was meant.
fn text_of(value: &Value) -> Option<Value> {
    match value {
        Value::String(_) => Some(value.clone()),
        Value::Number(_) | Value::Bool(_) => Some(value.to_string().into()),
        // A bare date in TOML.
        Value::Object(_) => crate::data::query::Value::from_json(value).map(|date| date.to_string().into()),
        _ => None,
    }
}

fn position_of(value: &Value) -> Option<Value> {
    let cell = crate::data::query::Value::from_json(value).filter(|cell| !cell.is_null())?;
    Some(cell.as_f64().map_or_else(|| cell.to_string().into(), Value::from))
}

/// Text stays text, since only the table can tell a field named `count` from the function.
fn channel_of(value: &Value) -> Result<Option<Value>> {
    if value.is_object() { aggregation_of(value) } else { Ok(text_of(value)) }
}

fn aggregation_of(value: &Value) -> Result<Option<Value>> {
    let table = match value {
        Value::String(text) => return Ok(Some(json!(text.parse::<Aggregation>()?))),
        Value::Object(table) => table,
        _ => return Ok(None),
    };
    check_keys(table, &["function", "field", "formula", "name"], "an aggregation")?;
    let text = |key: &str| match table.get(key) {
        None | Some(Value::Null) => Ok(None),
        Some(value) => text_of(value)
            .map(|text| Some(text).filter(|text| text != ""))
            .ok_or_else(|| Error::invalid(format!("`{key}` takes text, not {}", brief(value))).with_key(key)),
    };
    if let Some(formula) = text("formula")? {
        if text("field")?.is_some() || text("function")?.is_some_and(|function| function != Function::Formula.name()) {
            return Err(Error::invalid("a `formula` takes the place of `function` and `field`")
                .with_key("formula")
                .with_help("leave those two out"));
        }
        Aggregation::formula(formula.as_str().unwrap_or_default()).map_err(|error| error.with_key("formula"))?;
        return Ok(Some(json!({"formula": formula, "name": text("name")?})));
    }
    let function = text("function")?.ok_or_else(|| {
        let help = suggest("", "Functions", Function::ALL.iter().map(|function| function.name()));
        Error::invalid("the aggregation needs a `function` or a `formula`").with_help(help)
    })?;
    let function = function.as_str().unwrap_or_default().parse::<Function>().map_err(|e| e.with_key("function"))?;
    Ok(Some(json!({"function": function, "field": text("field")?, "name": text("name")?})))
}

/// A value as an error names it.
pub(super) fn brief(value: &Value) -> String {
    match value {
        Value::Array(items) if items.is_empty() => "an empty list".to_owned(),
        Value::Array(_) => "this list".to_owned(),
        Value::Object(_) => "a table".to_owned(),
        Value::String(text) => format!("the text {}", crate::base::error::quoted(text)),
        Value::Number(number) => number.as_f64().unwrap_or_default().to_string(),
        _ => value.to_string(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words(kind: ParameterKind, words: &[&str]) -> Result<Value> {
        Parameter::new("key", kind, "Help.").value_of_words(words)
    }

    #[test]
    fn flag_words_become_spec_values() {
        assert_eq!(words(ParameterKind::Flag, &[]), Ok(json!(true)));
        assert_eq!(words(ParameterKind::Flag, &["false"]), Ok(json!(false)));
        assert_eq!(words(ParameterKind::NUMBER, &["-2.5"]), Ok(json!(-2.5)));
        assert_eq!(words(ParameterKind::Integer(1), &["8"]), Ok(json!(8)));
        assert_eq!(words(ParameterKind::Text, &["007"]), Ok(json!("007")));
        assert_eq!(words(ParameterKind::Choice(&["step_hv"]), &["step-hv"]), Ok(json!("step_hv")));
        assert_eq!(words(ParameterKind::Fields(Role::Categorical), &["a", "b"]), Ok(json!(["a", "b"])));
        assert_eq!(words(ParameterKind::Aggregation, &["sum:a"]), Ok(json!({"function": "sum", "field": "a"})));
    }

    #[test]
    fn a_wrong_value_is_told_what_is_taken() {
        let error = words(ParameterKind::Number(0.0, 0.9), &["1"]).unwrap_err();
        assert_eq!(error.to_string(), "`key` takes a number from 0 to 0.9, not 1\n  key\n  help: Help.");
        assert!(words(ParameterKind::NUMBER, &["NaN"]).is_err());
        assert!(words(ParameterKind::Integer(1), &["2.5"]).is_err());
        assert!(words(ParameterKind::Fields(Role::Categorical), &[]).is_err());
    }
}
