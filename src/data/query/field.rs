//! A field: its type, the roles it can play in a chart, and how it is shown.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::order::Order;
use super::{Binning, DatePart};

/// What a field holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum FieldType {
    /// Text, codes and enums.
    #[serde(alias = "string")]
    Text,
    /// True or false.
    #[serde(alias = "bool")]
    Boolean,
    /// Whole numbers.
    #[serde(alias = "int")]
    Integer,
    /// Any numbers.
    #[serde(alias = "number")]
    Float,
    /// Days.
    Date,
    /// Days with a wall-clock time.
    #[serde(alias = "datetime")]
    Timestamp,
    /// A column with no value to tell its type by. It can play any role.
    #[serde(skip_deserializing)]
    Empty,
    /// Lists, bytes and the like, which no chart can use.
    #[serde(skip_deserializing)]
    Other,
}

impl FieldType {
    /// The name of the type in a plan's schema, which is polars's.
    pub(crate) fn schema_name(self) -> &'static str {
        match self {
            Self::Text | Self::Empty | Self::Other => "String",
            Self::Boolean => "Boolean",
            Self::Integer => "Int64",
            Self::Float => "Float64",
            Self::Date => "Date",
            Self::Timestamp => "Datetime",
        }
    }

    /// Completes "the field holds …".
    pub(crate) fn contents(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Boolean => "true or false",
            Self::Integer => "whole numbers",
            Self::Float => "numbers",
            Self::Date => "dates",
            Self::Timestamp => "timestamps",
            Self::Empty => "no values",
            Self::Other => "values that a chart can't use",
        }
    }
}

impl fmt::Display for FieldType {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&format!("{self:?}").to_lowercase())
    }
}

/// What a field's values stand for, where the type doesn't say.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Validation {
    /// ISO 3166 alpha-2 country codes. Among them `NA` is Namibia.
    IsoA2,
    /// Whole numbers that are years.
    Year,
    /// Whole numbers that are months, from 1.
    Month,
    /// States of the USA, by postal code or by name.
    UsState,
}

/// A part that a field can play in a chart.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Role {
    /// Text, booleans, enums and integers.
    Categorical,
    /// Integers and floats, derived ones too.
    Numeric,
    /// Numeric fields that are not derived: what can be summed or averaged.
    Measure,
    /// Dates, timestamps, and integers marked as a year or a month.
    Date,
    /// ISO 3166 alpha-2 codes, or states of the USA.
    CountryCode,
    /// Numbers, dates and timestamps: what has a place on an axis without categories.
    Continuous,
    /// Any field that a chart can use.
    Plottable,
    /// Categorical fields, and dates and timestamps that are cut into periods.
    #[serde(rename = "categorical")]
    CategoryOrDate,
}

impl Role {
    pub(crate) const ALL: [Self; 5] = [Self::Categorical, Self::Numeric, Self::Measure, Self::Date, Self::CountryCode];

    /// Completes "… fields".
    pub(crate) fn adjective(self) -> &'static str {
        match self {
            Self::Categorical => "categorical",
            Self::Numeric | Self::Measure => "numeric",
            Self::Date => "date",
            Self::CountryCode => "country code",
            Self::Continuous => "date or numeric",
            Self::Plottable => "plottable",
            Self::CategoryOrDate => "categorical or date",
        }
    }
}

/// What a spec's `[fields.NAME]` says about a field.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub(crate) struct FieldSettings {
    /// Reads the column as this type. With no table, it declares the field.
    #[serde(rename = "type", skip_serializing_if = "Option::is_none")]
    pub kind: Option<FieldType>,
    /// What titles and axes call the field.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub label: Option<String>,
    /// The unit that follows the label, such as `USD`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unit: Option<String>,
    /// What the values stand for, where the type doesn't say.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub suggested_validation: Option<Validation>,
    /// The first categories, in order; or `first_seen` for the order in which the table has them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub order: Option<Order>,
    /// A d3 number format for the field's values, such as `,.2f`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub format: Option<String>,
}

/// What a column's cells look like, where its type doesn't say.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(
    not(any(feature = "data", feature = "fuzzing")),
    expect(dead_code, reason = "only a table's reader finds it")
)]
pub(crate) enum TypeHint {
    /// Numbers with a percent sign, so that 12 is 12%.
    Percentages,
    /// Hours, minutes and seconds. As numbers they are seconds.
    Durations,
    /// Dates or timestamps, once they are declared to be of this type: 20240131.
    Dates(FieldType),
    /// Dates, but for one that no declared type would read.
    FaultyDates,
    /// Numbers, some with a flag after them, once they are declared to be numbers: `6.2 b`.
    Flagged,
    /// Numbers with more than one unit, or side of an account, after them.
    MixedUnits,
    /// Amounts with the sign of a currency, and whether that follows them.
    Money { sign: &'static str, follows: bool },
}

/// What a column may hold in place of what its type says. Which is meant depends on a chart's use of it.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(
    not(any(feature = "data", feature = "fuzzing")),
    expect(dead_code, reason = "only a table's reader finds it")
)]
pub(crate) enum Alternative {
    /// Text that is numbers of this type, with the unit that follows them all.
    Numbers(FieldType, Option<String>),
    /// Whole numbers that can be years.
    Years,
    /// Text or numbers that can be dates.
    Dates {
        kind: FieldType,
        /// The period that each stands for, if months don't hold them: "quarter" or "week".
        period: Option<&'static str>,
        /// Whether they can be only these dates, where dates are asked for.
        is_plain: bool,
        /// Whether they are more likely dates than numbers, and whether that is beyond doubt.
        is_likely: bool,
        is_evident: bool,
    },
    /// Numbers or dates, but for this value.
    OddValue(String),
    /// States or provinces, whose codes may be those of countries too.
    States,
}

/// A column of a table, or a part of a date column.
#[derive(Debug, Clone, PartialEq)]
pub struct Field {
    name: String,
    column: String,
    part: Option<DatePart>,
    binning: Option<Binning>,
    kind: FieldType,
    settings: FieldSettings,
    /// Why a column that looks like numbers or dates is text: "row 5 holds `n.a`".
    remark: Option<String>,
    type_hint: Option<TypeHint>,
    alternative: Option<Alternative>,
    /// Whether its timestamps are moved to UTC by their offsets, and not taken as the wall clock shows them.
    is_in_utc: bool,
}

impl Field {
    /// A column. Text with a name such as `iso_a2` or `country_code` is taken for country codes.
    pub fn new(name: impl Into<String>, kind: FieldType) -> Self {
        let name = name.into();
        let mut settings = FieldSettings::default();
        if kind == FieldType::Text && names_country_codes(&name) {
            settings.suggested_validation = Some(Validation::IsoA2);
        }
        let (column, remark, type_hint, alternative) = (name.clone(), None, None, None);
        Self {
            column,
            name,
            part: None,
            binning: None,
            kind,
            settings,
            remark,
            type_hint,
            alternative,
            is_in_utc: false,
        }
    }

    /// Sets what titles and axes call it.
    #[must_use]
    pub fn with_label(mut self, label: impl Into<String>) -> Self {
        self.settings.label = Some(label.into());
        self
    }

    /// Sets the unit that follows its label.
    #[must_use]
    pub fn with_unit(mut self, unit: impl Into<String>) -> Self {
        self.settings.unit = Some(unit.into());
        self
    }

    /// Says what its values stand for.
    #[must_use]
    pub fn with_validation(mut self, validation: Validation) -> Self {
        self.settings.suggested_validation = Some(validation);
        self
    }

    /// Sets the order of its categories.
    #[must_use]
    pub fn with_order(mut self, order: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.settings.order = Some(Order::Listed(order.into_iter().map(Into::into).collect()));
        self
    }

    /// Sets the d3 number format of its values.
    #[must_use]
    pub fn with_format(mut self, format: impl Into<String>) -> Self {
        self.settings.format = Some(format.into());
        self
    }

    #[cfg(any(feature = "data", feature = "fuzzing"))]
    pub(crate) fn with_remark(self, remark: Option<String>) -> Self {
        Self { remark, ..self }
    }

    #[cfg(any(feature = "data", feature = "fuzzing"))]
    pub(crate) fn with_likeness(self, type_hint: Option<TypeHint>) -> Self {
        Self { type_hint, ..self }
    }

    pub(crate) fn type_hint(&self) -> Option<TypeHint> {
        self.type_hint
    }

    #[cfg(any(feature = "data", feature = "fuzzing"))]
    pub(crate) fn with_alternative(self, alternative: Option<Alternative>) -> Self {
        Self { alternative, ..self }
    }

    pub(crate) fn alternative(&self) -> Option<&Alternative> {
        self.alternative.as_ref()
    }

    /// The value that keeps it from being numbers or dates, unless a spec chose its type.
    pub(crate) fn odd_value(&self) -> Option<&str> {
        match &self.alternative {
            Some(Alternative::OddValue(odd)) if !self.is_declared() => Some(odd),
            _ => None,
        }
    }

    pub(crate) fn is_evidently_dated(&self) -> bool {
        matches!(self.alternative, Some(Alternative::Dates { is_evident: true, .. }))
    }

    /// The field in its other reading, if only that plays the role and no spec chose its type.
    pub(crate) fn read_as(&self, role: Role) -> Option<Self> {
        if role == Role::CountryCode && self.may_hold_states() {
            return Some(self.clone().with_validation(Validation::UsState));
        }
        let settings = match self.alternative.as_ref().filter(|_| !self.is_declared() && !self.plays(role))? {
            Alternative::Numbers(kind, _) | Alternative::Dates { kind, is_plain: true, .. } => {
                FieldSettings { kind: Some(*kind), ..FieldSettings::default() }
            }
            Alternative::Years => {
                FieldSettings { suggested_validation: Some(Validation::Year), ..FieldSettings::default() }
            }
            _ => return None,
        };
        let mut read = self.clone();
        read.apply(&settings);
        Some(read).filter(|read| read.plays(role))
    }

    /// By its values or, since a database shows none, by its name.
    pub(crate) fn may_hold_states(&self) -> bool {
        let is_named = || {
            let name: String = self.name.to_lowercase().chars().filter(char::is_ascii_alphabetic).collect();
            ["state", "statecode", "statename", "stateabbr"].iter().any(|end| name.ends_with(end))
        };
        self.kind == FieldType::Text
            && self.suggested_validation().is_none()
            && (self.alternative == Some(Alternative::States) || is_named())
    }

    /// Whether a chart can use it in this role, in either reading.
    pub(crate) fn can_play(&self, role: Role) -> bool {
        self.plays(role) || self.read_as(role).is_some()
    }

    /// Whether the table writes its numbers with a percent sign, so that they run to 100 and not to 1.
    pub(crate) fn holds_percentages(&self) -> bool {
        self.type_hint == Some(TypeHint::Percentages)
    }

    /// The sign of the currency that the table writes its numbers with, and whether it follows them.
    pub(crate) fn currency(&self) -> Option<(&'static str, bool)> {
        match self.type_hint {
            // A spec that gives a unit has said what the numbers are in.
            Some(TypeHint::Money { sign, follows }) if self.settings.unit.is_none() => Some((sign, follows)),
            _ => None,
        }
    }

    pub(crate) fn counted_in_utc(self) -> Self {
        Self { is_in_utc: true, ..self }
    }

    pub(crate) fn is_in_utc(&self) -> bool {
        self.is_in_utc
    }

    /// Its name, as the table spells it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What it holds. A derived field holds integers.
    pub fn kind(&self) -> FieldType {
        self.kind
    }

    /// The column that it comes from: the date, for a derived field, and otherwise itself.
    pub fn source(&self) -> &str {
        &self.column
    }

    /// The part of the date, for a derived field.
    pub fn part(&self) -> Option<DatePart> {
        self.part
    }

    /// How the values of its source are binned, if it holds the numbers of bins.
    pub fn binning(&self) -> Option<Binning> {
        self.binning
    }

    /// The field `NAME__bin`, which holds the number of each value's bin.
    pub(super) fn binned(&self, binning: Binning) -> Self {
        let bins = Self::new(format!("{}__bin", self.name), FieldType::Float);
        Self { column: self.column.clone(), binning: Some(binning), ..bins }
    }

    /// What titles and axes call it, if that was set.
    pub fn label(&self) -> Option<&str> {
        self.settings.label.as_deref()
    }

    /// The unit of its values.
    pub fn unit(&self) -> Option<&str> {
        let is_named = |sign: &str| self.label().unwrap_or(&self.name).contains(sign);
        self.settings.unit.as_deref().or(match self.type_hint {
            _ if !self.plays(Role::Numeric) => None,
            Some(TypeHint::Percentages) if !is_named("%") => Some("%"),
            Some(TypeHint::Durations) => Some("s"),
            _ => match &self.alternative {
                Some(Alternative::Numbers(_, Some(unit))) if !is_named(&format!("({unit})")) => Some(unit),
                _ => None,
            },
        })
    }

    /// What its values stand for, where the type doesn't say.
    pub fn suggested_validation(&self) -> Option<Validation> {
        self.settings.suggested_validation
    }

    /// The order of its categories, as [`Value`](super::Value) displays them; empty if it has none.
    pub fn order(&self) -> &[String] {
        match &self.settings.order {
            Some(Order::Listed(listed)) => listed,
            _ => &[],
        }
    }

    /// Whether its categories come as they first appear in the table.
    pub(crate) fn keeps_table_order(&self) -> bool {
        self.settings.order == Some(Order::FirstSeen)
    }

    /// The d3 number format of its values.
    pub fn format(&self) -> Option<&str> {
        self.settings.format.as_deref()
    }

    /// Whether it can play this role.
    pub fn plays(&self, role: Role) -> bool {
        use FieldType::{Boolean, Date, Empty, Float, Integer, Text, Timestamp};
        matches!(
            (role, self.kind, self.suggested_validation(), self.part),
            (_, Empty, ..)
                | (Role::Plottable, Text | Boolean | Integer | Float | Date | Timestamp, ..)
                | (Role::Categorical, Text | Boolean | Integer, ..)
                | (Role::CategoryOrDate, Text | Boolean | Integer | Date | Timestamp, ..)
                | (Role::Numeric, Integer | Float, ..)
                | (Role::Measure, Integer | Float, _, None)
                | (Role::Continuous, Integer | Float | Date | Timestamp, ..)
                | (Role::Date, Date | Timestamp, ..)
                | (Role::Date, Integer, Some(Validation::Year | Validation::Month), _)
                | (Role::CountryCode, Text, Some(Validation::IsoA2 | Validation::UsState), _)
        )
    }

    /// The roles that it can play.
    pub(crate) fn roles(&self) -> impl Iterator<Item = Role> + '_ {
        Role::ALL.into_iter().filter(|role| self.plays(*role))
    }

    /// Whether a spec chose its type, which then overrules what the table seems to hold.
    pub(crate) fn is_declared(&self) -> bool {
        self.settings.kind.is_some()
    }

    pub(crate) fn remark(&self) -> Option<&str> {
        self.remark.as_deref()
    }

    /// Its derived fields, if it is a date.
    pub(super) fn parts(&self) -> impl Iterator<Item = Self> + '_ {
        let dated = matches!(self.kind, FieldType::Date | FieldType::Timestamp | FieldType::Empty);
        DatePart::ALL.into_iter().filter(move |_| dated).map(|part| self.derived(part))
    }

    /// This part of the date that it is, or that it comes from.
    pub(crate) fn derived(&self, part: DatePart) -> Self {
        Self { column: self.column.clone(), part: Some(part), ..Self::new(part.of(&self.column), FieldType::Integer) }
    }

    pub(super) fn apply(&mut self, settings: &FieldSettings) {
        let (new, old) = (settings.clone(), std::mem::take(&mut self.settings));
        if let Some(kind) = new.kind {
            (self.kind, self.remark) = (kind, None);
        } else if self.kind == FieldType::Empty && new.suggested_validation.is_some() {
            let is_code = matches!(new.suggested_validation, Some(Validation::IsoA2 | Validation::UsState));
            self.kind = if is_code { FieldType::Text } else { FieldType::Integer };
        }
        self.settings = FieldSettings {
            kind: new.kind.or(old.kind),
            label: new.label.or(old.label),
            unit: new.unit.or(old.unit),
            suggested_validation: new.suggested_validation.or(old.suggested_validation),
            order: new.order.filter(|order| *order != Order::Listed(Vec::new())).or(old.order),
            format: new.format.or(old.format),
        };
    }
}

pub(crate) fn names_country_codes(name: &str) -> bool {
    let name: String = name.to_lowercase().chars().filter(char::is_ascii_alphanumeric).collect();
    ["isoa2", "iso2", "iso2c", "alpha2", "cca2", "countrycode", "countryiso"].iter().any(|end| name.ends_with(end))
}
