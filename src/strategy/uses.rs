//! Fits each field to the use that a chart makes of it, before any strategy sees it. `12 kg` and `2025-01` are labels
//! as categories, but a number and a date on an axis; a column that is text for one odd value has no place there.

use std::borrow::Cow;

use serde_json::{Map, Value as Json};

use super::{Parameter, ParameterKind};
use crate::base::error::Result;
use crate::base::warning::{Warning, WarningKind};
use crate::data::query::{Alternative, Field, FieldType, Fields, Results, Role, TypeHint, Validation};

type Keys = Map<String, Json>;

/// A chart's keys and fields, as its strategy is to read them.
pub(super) struct Uses<'a> {
    pub keys: Cow<'a, Keys>,
    pub fields: Cow<'a, Fields>,
    pub doubts: Vec<Doubt>,
}

/// A field that may be drawn as something that it is not.
#[derive(Debug, Clone)]
pub(super) struct Doubt {
    key: String,
    field: Field,
}

/// The keys of one table of a chart, and those of the chart, which fill in for a layer's.
#[derive(Clone, Copy)]
struct Scope<'a> {
    own: &'a Keys,
    chart: &'a Keys,
}

impl<'a> Uses<'a> {
    /// It passes over whatever is not valid, which is refused when the keys are read.
    pub(super) fn new(parameters: &[Parameter], keys: &'a Keys, fields: &'a Fields) -> Result<Self> {
        let mut uses = Self { keys: Cow::Borrowed(keys), fields: Cow::Borrowed(fields), doubts: Vec::new() };
        if fields.columns().any(|field| field.alternative().is_some() || field.may_hold_states()) {
            uses.fit_table(parameters, Scope { own: keys, chart: keys })?;
        }
        Ok(uses)
    }

    fn fit_table(&mut self, parameters: &[Parameter], scope: Scope<'_>) -> Result<()> {
        for parameter in parameters {
            let (key, kind) = (parameter.key(), parameter.kind());
            for (index, item) in items(scope.own.get(key)).iter().enumerate() {
                match (item, kind.table(), kind.role()) {
                    (Json::Object(own), Some(table), _) => self
                        .fit_table(&table.parameters(), Scope { own, ..scope })
                        .map_err(|error| error.below(&format!("{key}[{index}]")))?,
                    (Json::String(name), _, Some(role)) if kind != ParameterKind::Aggregation => {
                        let role = if is_dated(kind, scope) { Role::Date } else { role };
                        self.fit(name, key, role, scope).map_err(|error| error.with_key(key))?;
                    }
                    _ => {}
                }
                // A point of a line through quarters stands for a quarter, and not for its first month.
                let has_period = || parameters.iter().any(|it| it.key() == "period" && it.default().is_some());
                if let Some(field) = item.as_str().and_then(|name| self.fields.find(name))
                    && let Some(Alternative::Dates { period: Some(period), .. }) = field.alternative()
                    && (is_dated(kind, scope) || (kind.role() == Some(Role::Date) && has_period()))
                    && scope.own.get("period").is_none_or(Json::is_null)
                {
                    self.keys.to_mut().insert("period".to_owned(), (*period).into());
                }
            }
        }
        Ok(())
    }

    fn fit(&mut self, name: &str, key: &str, role: Role, scope: Scope<'_>) -> Result<()> {
        let Some(field) = self.fields.find(name).cloned() else {
            // `day__month` asks for `day` as a date.
            let source = name.rsplit_once("__").and_then(|(source, _)| self.fields.find(source));
            if let Some(source) = source.cloned() {
                self.read_as(&source, Role::Date);
            }
            return Ok(());
        };
        match (role, key.split('_').next().unwrap_or_default()) {
            (Role::CountryCode, _)
                if field.alternative() == Some(&Alternative::States)
                    && field.suggested_validation() == Some(Validation::IsoA2) =>
            {
                self.doubt(key, &field);
            }
            (Role::Continuous, _) => self.fit_number(&field, key),
            (Role::Plottable, axis @ ("x" | "y" | "color")) => return self.fit_scale(&field, key, axis, scope),
            (Role::Plottable, "radius" | "value") if field.odd_value().is_some() => {
                self.fields.require(name, Role::Numeric)?;
            }
            (Role::Plottable, "radius" | "value" | "width" | "opacity") => self.read_as(&field, Role::Numeric),
            _ => self.read_as(&field, role),
        }
        Ok(())
    }

    /// For a field on an axis or in colours, where categories would do as well as numbers and dates.
    fn fit_scale(&mut self, field: &Field, key: &str, axis: &str, scope: Scope<'_>) -> Result<()> {
        match scope.chart.get(&format!("{axis}_scale")).and_then(Json::as_str) {
            Some("ordinal") => {}
            Some("time") => self.read_as(field, Role::Date),
            Some("linear" | "log") if field.odd_value().is_some() => {
                _ = self.fields.require(field.name(), Role::Numeric)?
            }
            Some("linear" | "log") => self.read_as(field, Role::Numeric),
            _ if field.kind() != FieldType::Text => self.fit_number(field, key),
            _ if field.keeps_table_order() || !field.order().is_empty() => {}
            _ if axis != "color" && self.names_bars(axis, scope) => {}
            _ if field.odd_value().is_some() && self.holds_values(axis, scope) => {
                self.fields.require(field.name(), Role::Continuous)?;
            }
            _ if field.odd_value().is_some() => self.doubt(key, field),
            // Whole amounts such as `5 kg` make a legend, as a few whole numbers do.
            _ if axis == "color" && field.read_as(Role::Numeric).is_some_and(|it| it.kind() == FieldType::Integer) => {}
            _ => self.read_as(field, Role::Numeric),
        }
        Ok(())
    }

    /// For a field that may be a number or a date.
    fn fit_number(&mut self, field: &Field, key: &str) {
        match field.alternative() {
            Some(Alternative::Dates { is_evident: true, .. }) => self.read_as(field, Role::Date),
            Some(Alternative::Dates { is_likely: true, .. }) if !field.is_declared() => self.doubt(key, field),
            _ => self.read_as(field, Role::Continuous),
        }
    }

    fn read_as(&mut self, field: &Field, role: Role) {
        if let Some(read) = field.read_as(role) {
            self.fields = Cow::Owned(self.fields.clone().into_owned().with(read));
        }
    }

    fn doubt(&mut self, key: &str, field: &Field) {
        if field.kind() != FieldType::Text || field.odd_value().is_some() || field.plays(Role::CountryCode) {
            self.doubts.push(Doubt { key: key.to_owned(), field: field.clone() });
        }
    }

    /// The first channel along the other axis.
    fn across<'k>(axis: &str, scope: Scope<'k>) -> Option<&'k Json> {
        let keys: &[&str] = if axis == "x" { &["y_variable", "y_variables", "aggregation"] } else { &["x_variable"] };
        [scope.own, scope.chart].iter().find_map(|table| keys.iter().find_map(|key| items(table.get(*key)).first()))
    }

    fn is_aggregation(&self, channel: &Json) -> bool {
        channel.as_str().is_none_or(|name| self.fields.find(name).is_none())
    }

    fn is_numeric(&self, channel: &Json) -> bool {
        let field = channel.as_str().and_then(|name| self.fields.find(name));
        field.is_none_or(|field| field.can_play(Role::Numeric) && !field.is_evidently_dated())
    }

    /// Whether bars stand on this axis, so that its values are their names.
    fn names_bars(&self, axis: &str, scope: Scope<'_>) -> bool {
        let Some(across) = Self::across(axis, scope) else { return false };
        let layer = items(scope.chart.get("layers")).first();
        let mark = scope
            .own
            .get("mark")
            .or_else(|| layer.and_then(|it| if it.is_object() { it.get("mark") } else { Some(it) }));
        match mark {
            // Between two plain numbers, bars stand vertical.
            Some(mark) => mark == "bars" && self.is_numeric(across) && (axis == "x" || self.is_aggregation(across)),
            None => self.is_aggregation(across) && !scope.chart.contains_key("aggregation"),
        }
    }

    /// Whether the chart's values lie along this axis, since it computes none.
    fn holds_values(&self, axis: &str, scope: Scope<'_>) -> bool {
        let Some(across) = Self::across(axis, scope).filter(|_| axis != "color") else { return false };
        let mut looks =
            ["color_variable", "radius_variable", "text_variable"].iter().filter_map(|key| scope.own.get(*key));
        let aggregates = self.is_aggregation(across) || looks.any(|look| !look.is_null() && self.is_aggregation(look));
        !aggregates && (axis == "y" || !self.is_numeric(across))
    }
}

/// Whether a category such as `2025-01` is to be a date, because the chart has an option that counts periods.
fn is_dated(kind: ParameterKind, scope: Scope<'_>) -> bool {
    let is_given = |key: &&str| scope.own.get(*key).is_some_and(|value| !value.is_null());
    kind.role() == Some(Role::CategoryOrDate)
        && items(scope.own.get("category_variables")).len() == 1
        && ["period", "missing_periods", "partial_periods", "calculate"].iter().any(is_given)
}

/// A list's items, or a lone value.
fn items(value: Option<&Json>) -> &[Json] {
    match value {
        None | Some(Json::Null) => &[],
        Some(Json::Array(items)) => items,
        Some(value) => std::slice::from_ref(value),
    }
}

impl Doubt {
    /// It quotes only a value that is among these `results`, since the table's other rows may be someone else's.
    pub(super) fn warning(&self, results: &Results) -> Warning {
        let (field, name) = (&self.field, self.field.name());
        let set = |kind: FieldType| format!("set `fields.{name}.type` to \"{kind}\"");
        let message = match field.alternative() {
            Some(Alternative::Dates { kind, .. }) => format!(
                "`{name}` is drawn as numbers, but looks like dates; to read it as {}, {}, or else to \"{}\"",
                kind.contents(),
                set(*kind),
                field.kind()
            ),
            Some(Alternative::OddValue(odd)) => {
                let mut keys = results.iter().filter_map(|(_, rows)| rows.column(name).ok()).flatten();
                let cited = field.remark().filter(|_| keys.any(|key| key.as_str() == Some(odd)));
                let meant = if field.type_hint() == Some(TypeHint::FaultyDates) { "dates" } else { "numbers" };
                format!(
                    "`{name}` is drawn as categories, not as {meant}, because {}; correct that value, list it in \
                     `read.missing`, or {}",
                    cited.unwrap_or("one of its values doesn't fit"),
                    set(FieldType::Text)
                )
            }
            _ => format!(
                "`{name}` seems to hold states or provinces, but each is drawn as the country that has its code or \
                 name; for a map of US states, leave out `fields.{name}.suggested_validation`"
            ),
        };
        Warning::new(WarningKind::Data, message).with_key(&self.key)
    }
}
