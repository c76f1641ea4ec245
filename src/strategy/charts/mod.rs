//! The built-in strategies, a file for each, and the one list of them.

mod bars;
mod boxes;
mod channel;
mod lines;
mod period;
mod shares;

pub use lines::{LineInterpolation, LinePlacement, LineSortOrder};
pub use period::Period;

pub use self::choropleth_map::GeoProjection;
pub use self::distribution::{DistributionForm, DistributionScale};
pub use self::marks::{Directions, ScaleKind};
pub use self::sparkline::{Curve, Gradient, SparklineMark};
use super::Declaration;

macro_rules! built_in {
    ($($module:ident::$strategy:ident,)+) => {
        $(
            mod $module;
            pub use $module::$strategy;
        )+

        pub(super) fn built_in() -> Vec<Declaration> {
            vec![$(Declaration::of::<$strategy>()),+]
        }
    };
}

built_in! {
    bar::Bar,
    grouped_bar::GroupedBar,
    line::Line,
    categorical_line::CategoricalLine,
    pie::Pie,
    sunburst::Sunburst,
    heatmap::Heatmap,
    boxplot::Boxplot,
    grouped_boxplot::GroupedBoxplot,
    choropleth_map::ChoroplethMap,
    distribution::Distribution,
    timeline::Timeline,
    sparkline::Sparkline,
    marks::Marks,
    waterline::Waterline,
}

/// What every strategy's file uses.
mod prelude {
    pub(super) use crate::base::color::Color;
    pub(super) use crate::base::error::{Error, Result};
    pub(super) use crate::data::query::{Field, Fields, Query, QueryPlan, Role};
    pub(super) use crate::figure::{self, Figure};
    pub(super) use crate::locale::Locale;
    pub(super) use crate::strategy::categories::check_apart;
    pub(super) use crate::strategy::look::{self, CategoryAxes, Extent, Numbers, ValueRange};
    pub(super) use crate::strategy::macros::{choices, options, strategy};
    pub(super) use crate::strategy::{
        AssignerKind, Categories, ColorRule, Entry, Feature, Measure, ParameterKind as Kind, Plot, SelectorKind,
        SortOrder, Strategy, caps, naming, wording,
    };
    pub(super) use crate::theme::FontRole;

    pub(super) const CATEGORY: Kind = Kind::Field(Role::Categorical);
    pub(super) const CATEGORIES: Kind = Kind::Fields(Role::Categorical);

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
}
