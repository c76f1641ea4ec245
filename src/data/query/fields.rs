//! The fields of a table, and finding one by the name that a user typed.

use std::sync::Arc;

use indexmap::IndexMap;

use super::{Field, FieldSettings, FieldType, Role, TypeHint, Unpivoted};
use crate::base::error::{Error, Result, suggest};
use crate::base::sort::Sort;

const CORRECT_IT: &str = "correct that value, list it in `read.missing`, or list its row in `read.skip_rows`";

/// The fields of a table, in order, each date followed by its derived fields.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Fields {
    by_name: IndexMap<String, Field>,
    source: Option<String>,
    /// Where else a field that is not here may be.
    remark: Option<String>,
    unpivoted: Option<Arc<Unpivoted>>,
}

impl Fields {
    /// These columns and their derived date fields. A real column wins over a derived field of the same name.
    pub fn new(columns: impl IntoIterator<Item = Field>) -> Self {
        let mut by_name = IndexMap::new();
        for column in columns {
            let parts: Vec<Field> = column.parts().collect();
            by_name.insert(column.name().to_owned(), column);
            for part in parts {
                by_name.entry(part.name().to_owned()).or_insert(part);
            }
        }
        Self { by_name, source: None, remark: None, unpivoted: None }
    }

    /// The fields of a struct that derives serde's `Deserialize`, under serde's names.
    ///
    /// Enums keep their order, `Option`s and newtypes count as what they hold, and a type that reads ISO dates,
    /// such as chrono's, is a date. A type that is not a struct with named fields has no fields.
    ///
    /// ```
    /// use stillplot::query::{FieldType, Fields};
    ///
    /// #[derive(serde::Deserialize)]
    /// struct Sale {
    ///     region: String,
    ///     revenue: Option<f64>,
    /// }
    ///
    /// assert_eq!(Fields::of::<Sale>().get("revenue")?.kind(), FieldType::Float);
    /// # Ok::<(), stillplot::Error>(())
    /// ```
    pub fn of<T: serde::de::DeserializeOwned>() -> Self {
        let (name, columns) = super::reflect::columns::<T>();
        Self::new(columns).with_source(name)
    }

    /// Names the table in errors.
    #[must_use]
    pub fn with_source(self, source: impl Into<String>) -> Self {
        Self { source: Some(source.into()), ..self }
    }

    /// Adds a column, or replaces the one of the same name.
    #[must_use]
    pub fn with(self, column: Field) -> Self {
        let mut columns: IndexMap<&str, &Field> = self.columns().map(|field| (field.name(), field)).collect();
        columns.insert(column.name(), &column);
        let mut fields = Self::new(columns.into_values().cloned());
        for (name, field) in fields.by_name.iter_mut().filter(|(_, field)| field.part().is_some()) {
            if let Some(earlier) = self.by_name.get(name) {
                field.clone_from(earlier);
            }
        }
        Self { by_name: fields.by_name, ..self }
    }

    /// Applies a spec's `fields`. With no columns yet, each entry that has a `type` declares one.
    ///
    /// The key of an error starts at the field's name.
    pub(crate) fn with_settings<'a>(
        mut self,
        settings: impl IntoIterator<Item = (&'a String, &'a FieldSettings)>,
    ) -> Result<Self> {
        let mut settings: Vec<_> = settings.into_iter().collect();
        // Types come first, because they decide which derived fields there are.
        settings.sort_with_key(|(_, settings)| settings.kind.is_none());
        if self.by_name.is_empty() {
            let declared = settings.iter().filter_map(|(name, settings)| Some(Field::new(*name, settings.kind?)));
            self.by_name = Self::new(declared).by_name;
        }
        for (name, settings) in settings {
            let mut field = self.get(name).map_err(|error| error.with_key(name))?.clone();
            if field.part().is_some() && settings.kind.is_some_and(|kind| kind != FieldType::Integer) {
                let message = format!("`{name}` is derived from a date, so its type can't be changed");
                return Err(Error::invalid(message).with_key(format!("{name}.type")));
            }
            let kind = field.kind();
            field.apply(settings);
            if field.kind() == kind {
                self.by_name.insert(field.name().to_owned(), field);
            } else {
                self = self.with(field);
            }
        }
        Ok(self)
    }

    /// The table's name in errors.
    pub fn source(&self) -> &str {
        self.source.as_deref().unwrap_or("the table")
    }

    #[cfg(feature = "data")]
    pub(crate) fn source_name(&self) -> Option<&str> {
        self.source.as_deref()
    }

    #[cfg(feature = "data")]
    pub(crate) fn with_remark(self, remark: Option<String>) -> Self {
        Self { remark, ..self }
    }

    #[cfg(feature = "data")]
    pub(crate) fn with_unpivoted(self, shape: Unpivoted) -> Self {
        Self { unpivoted: Some(Arc::new(shape)), ..self }
    }

    /// How they come from a wide table, if they do.
    pub(crate) fn unpivoted(&self) -> Option<&Arc<Unpivoted>> {
        self.unpivoted.as_ref()
    }

    pub(crate) fn remark(&self) -> Option<&str> {
        self.remark.as_deref()
    }

    /// Every field, derived ones too.
    pub fn iter(&self) -> impl Iterator<Item = &Field> {
        self.by_name.values()
    }

    /// The fields that are not derived.
    pub fn columns(&self) -> impl Iterator<Item = &Field> {
        self.iter().filter(|field| field.part().is_none())
    }

    /// The fields that can play a role.
    pub fn candidates(&self, role: Role) -> impl Iterator<Item = &Field> {
        self.iter().filter(move |field| field.plays(role))
    }

    /// The field of this name, or else the only one that differs from it just in letter case, spaces and underscores.
    pub fn find(&self, name: &str) -> Option<&Field> {
        self.by_name.get(name).or_else(|| self.by_name.get(only_alike(name, self.iter().map(Field::name))?))
    }

    /// As [`Fields::find`], with an error that suggests the nearest name.
    pub fn get(&self, name: &str) -> Result<&Field> {
        self.find(name).ok_or_else(|| self.unknown(name, "Fields", self.iter()))
    }

    /// The field of this name, if it can play the role.
    pub fn require(&self, name: &str, role: Role) -> Result<&Field> {
        let adjective = role.adjective();
        let (initial, rest) = adjective.split_at(1);
        let heading = format!("{}{rest} fields", initial.to_uppercase());
        let field = self.find(name).ok_or_else(|| self.unknown(name, &heading, self.candidates(role)))?;
        // An aggregation reads its column as numbers, whatever its type.
        if field.plays(role) || (role == Role::Measure && field.can_play(role)) {
            return Ok(field);
        }
        let reason = match (field.remark(), field.part()) {
            (_, Some(_)) => "it is a part of a date".to_owned(),
            (Some(remark), _) => remark.to_owned(),
            _ => format!("it holds {}", field.kind().contents()),
        };
        let name = field.name();
        let remedy = match (role, field.kind()) {
            (Role::Categorical, FieldType::Date | FieldType::Timestamp) => {
                format!(
                    "use a part of it, such as `{name}__month`, or set `fields.{name}.type` to \"text\"; \
                     `bar` and `grouped_bar` draw one for each `period`. "
                )
            }
            (Role::Categorical | Role::CategoryOrDate, FieldType::Float) => {
                format!("set `fields.{name}.type` to \"text\" to group by it. ")
            }
            (Role::Numeric | Role::Measure | Role::Continuous, _) if field.type_hint() == Some(TypeHint::Flagged) => {
                format!("to read the numbers without their flags, set `fields.{name}.type` to \"float\". ")
            }
            (Role::Numeric | Role::Measure | Role::Continuous, _)
                if field.type_hint() == Some(TypeHint::MixedUnits) =>
            {
                "its numbers don't all have the same unit or sign after them; write them alike. ".to_owned()
            }
            (Role::Continuous, _) if field.odd_value().is_some() => {
                format!("{CORRECT_IT}; to draw categories, set `fields.{name}.type` to \"text\". ")
            }
            (Role::CountryCode, FieldType::Text) => {
                format!(
                    "if it holds country codes or names, set `fields.{name}.suggested_validation` to \"iso_a2\", or \
                     for US states to \"us_state\"; other regions need their shapes in `geojson`. "
                )
            }
            (Role::Numeric | Role::Measure | Role::Continuous, _) if field.type_hint() == Some(TypeHint::Durations) => {
                format!("if it holds durations, set `fields.{name}.type` to \"float\" to read them as seconds. ")
            }
            (Role::Date, FieldType::Integer) if field.part().is_none() && field.type_hint().is_none() => format!(
                "if it holds years, set `fields.{name}.suggested_validation` to \"year\"; {}. ",
                date_remedy(field)
            ),
            (Role::Date, FieldType::Integer | FieldType::Float) | (Role::Date | Role::Continuous, FieldType::Text)
                if field.part().is_none() =>
            {
                format!("{}. ", date_remedy(field))
            }
            _ if field.remark().is_some() => format!("{CORRECT_IT}. "),
            _ => String::new(),
        };
        let others = suggest("", &heading, self.candidates(role).map(Field::name));
        let message = format!("`{name}` is not a {adjective} field of {}: {reason}", self.source());
        Err(Error::invalid(message).with_help(remedy + &others))
    }

    fn unknown<'a>(&self, name: &str, heading: &str, candidates: impl Iterator<Item = &'a Field>) -> Error {
        let error = Error::invalid(format!("`{name}` is not a field of {}", self.source()));
        match name.rsplit_once("__").and_then(|(date, _)| self.find(date)) {
            Some(date) if date.parts().next().is_none() => {
                let reason = date.remark().map_or_else(|| format!("it holds {}", date.kind().contents()), String::from);
                error.with_help(format!("`{}` is not a date: {reason}; {}", date.name(), date_remedy(date)))
            }
            _ => {
                let remark = self.remark().map(|remark| format!(". {remark}")).unwrap_or_default();
                error.with_help(suggest(name, heading, candidates.map(Field::name)) + &remark)
            }
        }
    }
}

/// What makes dates of a field that is not one.
fn date_remedy(field: &Field) -> String {
    let set = |kind: FieldType| format!("set `fields.{}.type` to \"{kind}\"", field.name());
    match field.type_hint() {
        Some(TypeHint::FaultyDates) => CORRECT_IT.to_owned(),
        Some(TypeHint::Dates(kind)) => format!("to read it as {}, {}", kind.contents(), set(kind)),
        _ => format!("if it holds dates or months, {}", set(FieldType::Date)),
    }
}

/// The only one of `names` that differs from `name` just in letter case, spaces, hyphens and underscores.
pub(crate) fn only_alike<'a>(name: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    fn letters(name: &str) -> impl Iterator<Item = char> {
        name.chars().filter(|c| !c.is_whitespace() && !matches!(c, '_' | '-')).flat_map(char::to_lowercase)
    }
    let mut alike = names.into_iter().filter(|other| letters(other).eq(letters(name)));
    alike.next().filter(|_| alike.next().is_none())
}
