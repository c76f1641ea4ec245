//! What every strategy's file uses.

pub(super) use crate::base::color::Color;
pub(super) use crate::base::error::{Error, Result};
pub(super) use crate::data::query::{Field, FieldType, Fields, Query, QueryPlan, Role, Rows, denoised};
pub(super) use crate::figure::{
    self, Axis, AxisId, AxisType, Data, Datum, Dimension, Figure, Mode, Orientation, Reference, Scatter, Trace,
    TraceRole, XAnchor, YAnchor, escape,
};
pub(super) use crate::locale::Locale;
pub(super) use crate::locale::format::date;
pub(super) use crate::strategy::arguments::check_each;
pub(super) use crate::strategy::categories::check_apart;
pub(super) use crate::strategy::macros::{choices, options, strategy};
pub(super) use crate::strategy::style::{self, CategoryAxes, Extent, Numbers, ValueRange, as_xy};
pub(super) use crate::strategy::{
    AssignerKind, Categories, ColorRule, Entry, Feature, Measure, ParameterKind as Kind, Plot, SelectorKind, SortOrder,
    Strategy, caps, messages, naming,
};
pub(super) use crate::theme::FontRole;

pub(super) const CATEGORY: Kind = Kind::Field(Role::Categorical);
pub(super) const CATEGORIES: Kind = Kind::Fields(Role::Categorical);

pub(super) const CATEGORIES_OR_DATE: Kind = Kind::Fields(Role::CategoryOrDate);

pub(super) fn names<'a>(fields: impl IntoIterator<Item = &'a Field>) -> impl Iterator<Item = &'a str> {
    fields.into_iter().map(Field::name)
}

/// A plan of one query for `measure`.
pub(super) fn plan<'a>(
    fields: &Fields,
    by: impl IntoIterator<Item = &'a Field>,
    measure: &Measure,
) -> Result<QueryPlan> {
    weighted_plan(fields, by, measure, false)
}

/// As [`plan`], and with each group's row count if it is `weighted`.
pub(super) fn weighted_plan<'a>(
    fields: &Fields,
    by: impl IntoIterator<Item = &'a Field>,
    measure: &Measure,
    weighted: bool,
) -> Result<QueryPlan> {
    let query = Query::new(fields, names(by), measure.aggregations(weighted));
    query.map(QueryPlan::new).map_err(|error| error.below("aggregation"))
}

/// The share of each category's slot to leave empty: few bars would be slabs, and many would be hairs.
pub(super) fn gap_between(count: usize) -> f64 {
    match count {
        0..=1 => 0.7,
        2..=3 => 0.5,
        4..=6 => 0.36,
        7..=30 => 0.26,
        _ => 0.18,
    }
}

/// orama's way to turn off a named extra is the empty name.
pub(super) fn given(name: Option<&String>) -> Option<&str> {
    name.map(String::as_str).filter(|name| !name.is_empty())
}
