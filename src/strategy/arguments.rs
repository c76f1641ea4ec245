//! The values of declared parameters: checking a table of them, and turning them to and from Rust's types.

use serde::Serialize;
use serde_json::{Map, Value, json};

use super::macros::accepts;
use super::{Parameter, ParameterKind};
use crate::base::error::{Error, Result, suggest};
use crate::data::query::{Field, Fields, Role};
use crate::figure::json::Attribute;
use crate::figure::{Datum, GeoJson};

/// The checked values of a list of parameters, with their defaults filled in.
#[derive(Debug)]
pub struct Arguments<'a> {
    values: Vec<(&'a Parameter, Value)>,
    fields: &'a Fields,
}

/// A type that [`Arguments::get`] can read a parameter as. No other crate can implement it.
///
/// | [`ParameterKind`] | Read as |
/// |---|---|
/// | `Field`, `Fields` | [`Field`], `Vec<Field>` |
/// | `Aggregation` | [`Measure`](super::Measure) |
/// | `Channel`, `Channels` | [`Channel`](super::Channel), `Vec<Channel>` |
/// | `Flag`, `Number`, `Integer` | `bool`, `f64`, `usize` |
/// | `Text` and `Choice`, `Texts` | `String`, `Vec<String>` |
/// | `Position`, `Span` | [`Datum`], `[Datum; 2]` |
/// | `GeoJson` | [`GeoJson`] |
/// | `Tables` | With [`Arguments::tables`] |
///
/// Each can also be read as an `Option`.
pub trait FromArgument: Argument {}

impl<T: Argument> FromArgument for T {}

/// How a [`FromArgument`] is read. It is not exported, which seals that trait.
pub trait Argument: Sized {
    /// Reads a value of this `kind`, which is null if none was given.
    fn read(value: &Value, kind: ParameterKind, fields: &Fields) -> Result<Self>;
}

/// What a [`Builder`](super::Builder) accepts for a parameter that holds a `T`, or an `Option` of one.
///
/// | `T` | Give |
/// |---|---|
/// | `bool`, `f64`, `usize`, or an enum of choices | The value |
/// | `String`, [`Field`] | A `&str` or a `String`; for a field, its name |
/// | `Vec<String>`, `Vec<Field>` | An array, a slice or a `Vec` of those |
/// | [`Measure`](super::Measure) | An [`Aggregation`](crate::data::query::Aggregation) |
/// | `Channel`, `Vec<Channel>` | A field's name or an `Aggregation`; a list of either |
/// | [`Datum`], `[Datum; 2]` | A number, or a date or a category as text; two of them |
/// | [`GeoJson`] | One of those, or its text |
/// | `Patterns`, or a `Vec` of tables such as `ReferenceLine` | Whatever serialises as a spec would hold it, such as `serde_json::json!([{"y": 140, "label": "Target"}])` |
pub trait IntoArgument<T>: Serialize {}

impl<'a> Arguments<'a> {
    /// Takes the `parameters` from `keys`, and ignores its other keys. `owner` names them in errors: "a bar chart".
    pub(super) fn check(
        parameters: &'a [Parameter],
        keys: &Map<String, Value>,
        fields: &'a Fields,
        owner: &str,
    ) -> Result<Self> {
        let value_of = |parameter: &'a Parameter| {
            let is_blank = |value: &Value| value.is_null() || (value == "" && parameter.kind().role().is_some());
            let value = match keys.get(parameter.key()).filter(|value| !is_blank(value)) {
                Some(value) => parameter.check(value).map_err(|error| error.below(parameter.key()))?,
                None if parameter.is_required() => return Err(missing(parameter, fields, owner)),
                None => parameter.default().cloned().unwrap_or_default(),
            };
            Ok((parameter, value))
        };
        Ok(Self { values: parameters.iter().map(value_of).collect::<Result<_>>()?, fields })
    }

    /// The value of a parameter. Read one that has no default, and may be left out, as an `Option`.
    pub fn get<T: FromArgument>(&self, key: &str) -> Result<T> {
        let (kind, value) = self.declared(key)?;
        T::read(value, kind, self.fields).map_err(|error| error.below(key))
    }

    /// What `read` makes of each table of a parameter of the kind [`ParameterKind::Tables`].
    pub fn tables<T>(&self, key: &str, read: impl Fn(&Arguments<'_>) -> Result<T>) -> Result<Vec<T>> {
        let (kind, value) = self.declared(key)?;
        let table = kind.table().ok_or_else(|| misread::<Vec<T>>(kind))?;
        each_item(value, |item| table.read(item, self.fields, &read)).map_err(|error| error.below(key))
    }

    fn declared(&self, key: &str) -> Result<(ParameterKind, &Value)> {
        let found = self.values.iter().find(|(parameter, _)| parameter.key() == key);
        let (parameter, value) = found.ok_or_else(|| Error::invalid(format!("no parameter `{key}` is declared")))?;
        Ok((parameter.kind(), value))
    }

    /// The checked value of a parameter, if it is declared.
    pub(super) fn value(&self, key: &str) -> Option<&Value> {
        self.values.iter().find(|(parameter, _)| parameter.key() == key).map(|(_, value)| value)
    }
}

fn missing(parameter: &Parameter, fields: &Fields, owner: &str) -> Error {
    let (key, kind) = (parameter.key(), parameter.kind());
    let flag = parameter.alias().map(|alias| format!(" (--{alias})")).unwrap_or_default();
    let candidates = kind.role().map(|role| suggest("", ". Candidates", fields.candidates(role).map(Field::name)));
    let help = format!("give it {}{}", kind.expectation(), candidates.unwrap_or_default());
    Error::invalid(format!("{owner} needs `{key}`{flag}")).with_key(key).with_help(help)
}

/// Refuses the first key of `table` that is not `known`, and suggests the nearest.
pub(crate) fn check_keys(table: &Map<String, Value>, known: &[&str], owner: &str) -> Result<()> {
    table.keys().find(|key| !known.contains(&key.as_str())).map_or(Ok(()), |key| {
        let help = suggest(key, "Keys", known.iter().copied());
        Err(Error::invalid(format!("`{key}` is not a key of {owner}")).with_key(key).with_help(help))
    })
}

/// Checks each table of the list `key`.
pub(super) fn check_each<T>(key: &str, tables: &[T], check: impl Fn(&T) -> Result<()>) -> Result<()> {
    for (index, table) in tables.iter().enumerate() {
        check(table).map_err(|error| error.below(&format!("{key}[{index}]")))?;
    }
    Ok(())
}

/// The JSON Schema of a table of `parameters`, whose key `tag` holds `name`.
pub(crate) fn table_schema(tag: &'static str, name: &str, parameters: &[Parameter]) -> Value {
    let mut properties = Map::from_iter([(tag.to_owned(), json!({"const": name}))]);
    properties.extend(parameters.iter().map(|parameter| (parameter.key().to_owned(), parameter.schema())));
    let required = parameters.iter().filter(|parameter| parameter.is_required()).map(Parameter::key);
    let required: Vec<&str> = std::iter::once(tag).chain(required).collect();
    json!({"type": "object", "properties": properties, "required": required, "additionalProperties": false})
}

/// For a strategy that reads a parameter as another type than it declared.
pub(super) fn misread<T>(kind: ParameterKind) -> Error {
    Error::invalid(format!("a parameter of kind `{}` can't be read as `{}`", kind.name(), std::any::type_name::<T>()))
}

macro_rules! plain_arguments {
    ($($type:ty: $read:expr),*) => {$(
        impl Argument for $type {
            fn read(value: &Value, kind: ParameterKind, _: &Fields) -> Result<Self> {
                $read(value).ok_or_else(|| misread::<Self>(kind))
            }
        }
    )*};
}

plain_arguments!(
    bool: Value::as_bool,
    f64: Value::as_f64,
    usize: |value: &Value| value.as_u64().map(|number| usize::try_from(number).unwrap_or(usize::MAX)),
    String: |value: &Value| value.as_str().map(str::to_owned),
    Datum: position,
    [Datum; 2]: |value: &Value| Some([position(value.get(0)?)?, position(value.get(1)?)?])
);

fn position(value: &Value) -> Option<Datum> {
    value.as_f64().map(Datum::from).or_else(|| value.as_str().map(Datum::from))
}

impl Argument for Field {
    fn read(value: &Value, kind: ParameterKind, fields: &Fields) -> Result<Self> {
        let name = value.as_str().ok_or_else(|| misread::<Self>(kind))?;
        fields.require(name, kind.role().unwrap_or(Role::Categorical)).cloned()
    }
}

impl Argument for GeoJson {
    fn read(value: &Value, kind: ParameterKind, _: &Fields) -> Result<Self> {
        let shapes = <Self as Attribute>::read(value).ok_or_else(|| misread::<Self>(kind))?;
        if shapes.address().is_some() {
            return Err(
                Error::invalid("this is not GeoJSON").with_help("only a spec takes a path; give the file's text")
            );
        }
        shapes.shapes()?;
        Ok(shapes)
    }
}

impl<T: Argument> Argument for Option<T> {
    fn read(value: &Value, kind: ParameterKind, fields: &Fields) -> Result<Self> {
        if value.is_null() { Ok(None) } else { T::read(value, kind, fields).map(Some) }
    }
}

impl<T: Argument> Argument for Vec<T> {
    fn read(value: &Value, kind: ParameterKind, fields: &Fields) -> Result<Self> {
        each_item(value, |item| T::read(item, kind, fields))
    }
}

fn each_item<T>(list: &Value, read: impl Fn(&Value) -> Result<T>) -> Result<Vec<T>> {
    let items = list.as_array().into_iter().flatten().enumerate();
    items.map(|(index, item)| read(item).map_err(|error| error.below(&format!("[{index}]")))).collect()
}

accepts!(bool: bool);
accepts!(f64: f64);
accepts!(usize: usize);
accepts!(String: &str, String, &String);
accepts!(Field: &str, String, &String);
accepts!(Datum: f64, i32, &str, String);
accepts!(GeoJson: GeoJson, &GeoJson, &str, String, &String);
accepts!(list of String);
accepts!(list of Field);
accepts!(list of Datum);

impl<T: IntoArgument<Datum>> IntoArgument<Option<[Datum; 2]>> for [T; 2] {}
