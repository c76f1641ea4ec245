//! The options that strategies share without writing them: each works on the figure that a strategy has drawn.

mod facet;
mod guides;
mod legend;
mod line_ends;
mod log_scale;
mod marks;
mod notes;
mod number_line;
mod pattern;
mod patterns;
mod stripes;
mod subplot;
mod value_axis;
mod widen;

pub(super) use guides::ReferenceBand;
pub use guides::{BandStyle, LineStyle};
pub use legend::LegendPosition;
pub use log_scale::AxisScale;
pub(super) use log_scale::{make_logarithmic, range as log_range};
pub(super) use pattern::DASHES;
use serde_json::Value;

use self::facet::Facet;
use self::guides::Guides;
use self::legend::LegendOptions;
use self::log_scale::ScaleOptions;
use self::patterns::PatternOptions;
use self::value_axis::ValueAxis;
use super::macros::{Shares, options};
use super::{Arguments, Parameter, ParameterKind, Plot, Strategy, messages, naming};
use crate::base::error::{Error, Result};
use crate::data::query::{Field, QueryPlan};
use crate::figure::{AxisType, Figure};
use crate::locale::Locale;
use crate::locale::format::Affixed;

/// The options by which a strategy fixes the ends of its value axis, if it has them.
const END_KEYS: [&str; 2] = ["min_value", "max_value"];

/// A set of options that a strategy takes by listing it in [`Strategy::FEATURES`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Feature {
    /// `reference_lines`, `reference_bands` and `notes`, for a figure with axes.
    Guides,
    /// `facet_variable` and `facet_columns`, for a figure with axes.
    Facet,
    /// `value_scale`
    ValueScale,
    /// `value_ticks` and `reverse_values`
    ValueAxis,
    /// `value_format`
    ValueFormat,
    /// `date_format`
    DateFormat,
    /// `legend_position`
    Legend,
    /// `patterns`
    Patterns,
}

impl Feature {
    /// Every feature.
    pub const ALL: &[Self] = {
        use Feature::*;
        &[Guides, Facet, ValueScale, ValueAxis, ValueFormat, DateFormat, Legend, Patterns]
    };
    /// For series over an axis of categories.
    pub const FOR_SERIES: &[Self] = {
        use Feature::*;
        &[Guides, Facet, ValueScale, ValueAxis, ValueFormat, Legend, Patterns]
    };

    /// Its options.
    pub(crate) fn parameters(self) -> Vec<Parameter> {
        match self {
            Self::Guides => Guides::parameters(),
            Self::Facet => Facet::parameters(),
            Self::ValueScale => ScaleOptions::parameters(),
            Self::ValueAxis => ValueAxis::parameters(),
            Self::ValueFormat => ValueFormat::parameters(),
            Self::DateFormat => DateFormat::parameters(),
            Self::Legend => LegendOptions::parameters(),
            Self::Patterns => PatternOptions::parameters(),
        }
    }
}

options! {
    /// How values are written.
    pub struct ValueFormat {
        /// A d3 number format for the values, with any text round it: `€,.0f` or `.1%`. It wins over the field's `format`.
        value_format: Option<String> = ParameterKind::Text,
    }
}

options! {
    /// How dates are written.
    pub struct DateFormat {
        /// A d3 time format for the ticks of a date axis, such as `%b %Y`.
        date_format: Option<String> = ParameterKind::Text,
    }
}

impl<S: Strategy> Shares<Guides> for S {}
impl<S: Strategy> Shares<Facet> for S {}
impl<S: Strategy> Shares<ScaleOptions> for S {}
impl<S: Strategy> Shares<ValueAxis> for S {}
impl<S: Strategy> Shares<ValueFormat> for S {}
impl<S: Strategy> Shares<DateFormat> for S {}
impl<S: Strategy> Shares<LegendOptions> for S {}
impl<S: Strategy> Shares<PatternOptions> for S {}

/// The values of a chart's features. One that its strategy does not take is `None`.
#[derive(Debug, Clone)]
pub(super) struct Features {
    guides: Option<Guides>,
    facet: Option<Facet>,
    scale: Option<ScaleOptions>,
    axis: Option<ValueAxis>,
    legend: Option<LegendOptions>,
    patterns: Option<PatternOptions>,
    pub value_format: Option<String>,
    date_format: Option<String>,
    fixed_ends: [Option<f64>; 2],
}

impl Features {
    pub(super) fn read(taken: &[Feature], excluded: &[(Feature, &str)], arguments: &Arguments<'_>) -> Result<Self> {
        for (feature, rival) in excluded {
            let is_set = |it: &Parameter| {
                arguments.value(it.key()).is_some_and(|value| value != it.default().unwrap_or(&Value::Null))
            };
            if let Some(key) = feature.parameters().into_iter().find(is_set).map(|parameter| parameter.key()) {
                return Err(exclusion(key, rival));
            }
        }
        let takes = |feature| taken.contains(&feature).then_some(arguments);
        let value_format = takes(Feature::ValueFormat).map(ValueFormat::read).transpose()?;
        let date_format = takes(Feature::DateFormat).map(DateFormat::read).transpose()?;
        let features = Self {
            guides: takes(Feature::Guides).map(Guides::read).transpose()?,
            facet: takes(Feature::Facet).map(Facet::read).transpose()?,
            scale: takes(Feature::ValueScale).map(ScaleOptions::read).transpose()?,
            axis: takes(Feature::ValueAxis).map(ValueAxis::read).transpose()?.filter(ValueAxis::is_set),
            legend: takes(Feature::Legend).map(LegendOptions::read).transpose()?,
            patterns: takes(Feature::Patterns).map(PatternOptions::read).transpose()?,
            value_format: value_format.and_then(|options| options.value_format).filter(|format| !format.is_empty()),
            date_format: date_format.and_then(|options| options.date_format).filter(|format| !format.is_empty()),
            fixed_ends: END_KEYS.map(|key| arguments.value(key)?.as_f64()),
        };
        if let Some(format) = features.value_format.as_ref().filter(|format| Affixed::parse(format).is_none()) {
            return Err(Error::invalid(format!("`{format}` is not a d3 number format"))
                .with_key("value_format")
                .with_help("for example `,.2f` writes 1,234.50, `€.3s` writes €1.23k and `.0%` writes 12%"));
        }
        features.guides.iter().try_for_each(Guides::check)?;
        features.facet.iter().try_for_each(Facet::check)?;
        features.scale.iter().try_for_each(|scale| scale.check(features.fixed_ends))?;
        features.axis.iter().try_for_each(ValueAxis::check)?;
        features.patterns.iter().try_for_each(PatternOptions::check)?;
        Ok(features)
    }

    pub(super) fn facet_field(&self) -> Option<&Field> {
        self.facet.as_ref()?.facet_variable.as_ref()
    }

    /// A strategy's default title, with what the panels stand for.
    pub(super) fn title(&self, title: String, locale: &Locale) -> String {
        match self.facet_field().filter(|_| !title.is_empty()) {
            Some(field) => {
                locale.format(messages::FOR_EACH, &[("title", &title), ("field", &naming::noun(field, locale))])
            }
            None => title,
        }
    }

    /// A strategy's plan, with what the features need.
    pub(super) fn plan(&self, plan: QueryPlan) -> Result<QueryPlan> {
        match self.facet_field() {
            Some(field) => plan.for_panels(field).map_err(|error| error.with_key("facet_variable")),
            None => Ok(plan),
        }
    }

    /// The figure that `draw` makes, once or for each panel, with all the features.
    pub(super) fn figure(
        &self,
        plan: &QueryPlan,
        plot: &Plot<'_>,
        draw: impl Fn(&Plot<'_>) -> Result<Figure>,
    ) -> Result<Figure> {
        let guides = self.guides.as_ref().filter(|guides| !guides.is_empty());
        plot.hints().has_guides = guides.is_some();
        let (mut figure, panels) = match self.facet.as_ref().zip(self.facet_field()) {
            Some((facet, field)) => facet.draw(field, plan, plot, draw)?,
            None => (draw(plot)?, Vec::new()),
        };
        if figure.data.is_empty() {
            return Ok(figure);
        }
        self.scale.iter().try_for_each(|scale| scale.apply(&mut figure, self.fixed_ends, plot))?;
        self.format_dates(&mut figure, plot);
        self.patterns.iter().for_each(|patterns| patterns.apply(&mut figure, plot));
        self.legend.iter().for_each(|legend| legend.apply(&mut figure));
        let values = plot.hints().values.unwrap_or_else(|| subplot::value_direction(&figure.data));
        plot.pin(values, self.fixed_ends.map(|end| end.is_some()));
        self.axis.iter().try_for_each(|axis| axis.set_ends(values, &mut figure, plot))?;
        guides.iter().try_for_each(|guides| guides.apply(&mut figure, &panels, plot))?;
        self.axis.iter().try_for_each(|axis| axis.set_ticks(values, &mut figure, plot))?;
        self.legend.iter().try_for_each(|legend| legend.name_lines(&mut figure, plot))?;
        if !panels.is_empty() {
            // A panel may well lack a series. Its empty trace stayed so far to keep the patterns in their order.
            figure.data.retain(facet::has_points);
        }
        Ok(figure)
    }

    /// Applies the features to what the strategy adds last.
    pub(super) fn finish(&self, figure: &mut Figure, plot: &Plot<'_>) {
        self.legend.iter().for_each(|legend| legend.place_colorbars(figure, plot));
    }

    fn format_dates(&self, figure: &mut Figure, plot: &Plot<'_>) {
        let Some(format) = &self.date_format else { return };
        let axes = figure.layout.xaxis.iter_mut().chain(figure.layout.yaxis.iter_mut());
        let mut dated = axes.filter(|(_, axis)| axis.kind == Some(AxisType::Date)).peekable();
        if dated.peek().is_none() {
            plot.warn_at("date_format", "the chart has no axis of dates to format");
        }
        for (_, axis) in dated {
            (axis.labels.tickformat, axis.labels.ticktext) =
                (Some(format.replace('&', "&amp;").replace('<', "&lt;")), None);
        }
    }
}

/// The error for two keys that can't both be set.
pub(super) fn exclusion(key: &str, rival: &str) -> Error {
    Error::invalid(format!("`{rival}` and `{key}` exclude each other")).with_key(key).with_help("keep one of the two")
}
