//! The spread of a field's values in seven forms: their options, their query, and which file draws which.

mod bins;
mod curves;
mod data_summary;
mod density;
mod dots;
mod histogram;
mod sample;
mod stage;
mod swarm;
mod targets;

use serde_json::Value as Json;

use self::stage::Stage;
use super::boxes;
use super::prelude::*;
use crate::base::limits::DISTRIBUTION_BINS;
use crate::data::query::{Aggregation, Binning};
use crate::strategy::features::exclusion;
use crate::strategy::measure::weight;
use crate::strategy::{Arguments, Assigner, AxisScale, Parameter};

choices! {
    /// How a distribution is drawn.
    pub enum DistributionForm {
        /// A bar for each bin.
        Histogram = "histogram",
        /// A smoothed outline, mirrored about its category.
        Violin = "violin",
        /// Smoothed outlines that overlap like ranges of hills.
        Ridgeline = "ridgeline",
        /// A dot for each value, scattered across its category.
        Strip = "strip",
        /// A dot for each value, packed so that none hides another.
        Swarm = "swarm",
        /// A band whose bins are shaded by how full they are.
        DensityStrip = "density_strip",
        /// Nested rings of equal density.
        Contour = "contour",
    }
}

choices! {
    /// What the sizes of several distributions compare.
    pub enum DistributionScale {
        /// Their rows: a category with more of them is larger.
        Count = "count",
        /// Shares of their own rows: all have the same area.
        Share = "share",
        /// Only their shapes: all have the same peak.
        Peak = "peak",
    }
}

strategy! {
    /// How the values of a field are spread, as a histogram, violins, ridges, dots, shaded strips or contours.
    pub struct Distribution {
        required {
            /// The field whose spread is shown. Colour rules look at its median in each category.
            value_variable as "value": Field = Kind::Field(Role::Measure),
        }
        optional {
            /// How it is drawn. A `strip` draws up to 100,000 values and a `swarm` 5,000; the others take any count.
            form: DistributionForm = DistributionForm::KIND => DistributionForm::Histogram,
            /// The fields whose values make the categories. Without them, all rows are one distribution.
            category_variables as "category": Vec<Field> = CATEGORIES,
            /// The field whose values split each category, and make the legend. A density strip takes none.
            group_variable as "group": Option<Field> = CATEGORY,
            /// Whether the values run from left to right. By default they do in a histogram and a ridgeline.
            horizontal: Option<bool> = Kind::Flag => Json::Null,
            /// Sorts the categories by their median.
            sort_by_value: SortOrder = SortOrder::KIND => SortOrder::None,
            /// What sizes compare. By default `count` in a histogram, `peak` in violins and contours, and else `share`.
            scale_by: Option<DistributionScale> = DistributionScale::KIND,
            /// About how many bins of a round width a histogram or a density strip has. By default, as the values suggest.
            bins: Option<usize> = Kind::Integer(1),
            /// The width of a bin, in place of `bins`; in powers of ten on a log scale. A bin includes its lower edge.
            bin_width: Option<f64> = Kind::Number(0.0, f64::INFINITY),
            /// The standard deviation of the kernel that smooths a violin, a ridge or a contour. By default, Silverman's rule.
            bandwidth: Option<f64> = Kind::Number(0.0, f64::INFINITY),
            /// The height of the tallest ridge, in rows. By default 1.7, or 0.95 with groups.
            ridge_height: Option<f64> = Kind::Number(0.1, 10.0),
            /// The count of a contour's rings. By default 5.
            contour_levels: Option<usize> = Kind::Integer(1),
            /// The share of its category's width over which a strip's dots are scattered. By default 0.6.
            jitter: Option<f64> = Kind::Number(0.0, 1.0),
            /// The diameter of a dot, in pixels. By default, the more dots the smaller.
            point_size: Option<f64> = Kind::Number(1.0, 50.0),
            /// Adds a strip's dots to violins or contours.
            display_points: bool = Kind::Flag,
            /// Marks each median, and a violin's quartiles. The forms with bins have no such mark.
            display_median: bool = Kind::Flag => true,
            /// The title of the category axis.
            category_label: Option<String> = Kind::Text,
            /// The title of the value axis.
            value_label: Option<String> = Kind::Text,
            /// The title of the legend.
            group_label: Option<String> = Kind::Text,
        }
        shared { range: ValueRange, scale: OwnScale }
    }
}

/// The shared option `value_scale`. It is not left to the feature, because it decides how values are binned.
#[derive(Debug, Clone)]
pub struct OwnScale(AxisScale);

impl OwnScale {
    fn parameters() -> Vec<Parameter> {
        Feature::ValueScale.parameters()
    }

    fn read(arguments: &Arguments<'_>) -> Result<Self> {
        arguments.get("value_scale").map(Self)
    }
}

/// More rings than this can't be told apart.
const MOST_LEVELS: usize = 20;

impl Strategy for Distribution {
    const NAME: &str = "distribution";
    const TITLE: &str = "Distribution chart";
    const SELECTORS: &[SelectorKind] = SelectorKind::ALL;
    const ASSIGNERS: &[AssignerKind] = AssignerKind::ALL;
    const FEATURES: &[Feature] = &[
        Feature::Guides,
        Feature::Facet,
        Feature::ValueAxis,
        Feature::ValueFormat,
        Feature::Legend,
        Feature::Patterns,
    ];

    fn check(&self, rules: &[ColorRule]) -> Result<()> {
        self.range.check()?;
        self.check_form(rules)?;
        if self.bins.is_some() && self.bin_width.is_some() {
            return Err(exclusion("bin_width", "bins"));
        }
        let ends = [("min_value", self.range.min_value), ("max_value", self.range.max_value)];
        let sizes = [("bin_width", self.bin_width), ("bandwidth", self.bandwidth)];
        let mut positive = sizes.into_iter().chain(ends.into_iter().filter(|_| self.binning().log));
        if let Some((key, _)) = positive.find(|(_, number)| number.is_some_and(|number| number <= 0.0)) {
            let error = Error::invalid(format!("`{key}` must be above 0")).with_key(key);
            return Err(error.with_help("raise it, or leave it out"));
        }
        let counts = [("bins", self.bins, DISTRIBUTION_BINS / 2), ("contour_levels", self.contour_levels, MOST_LEVELS)];
        if let Some((key, _, most)) = counts.into_iter().find(|(_, count, most)| *count > Some(*most)) {
            return Err(Error::limit(format!("`{key}` may be {most} at most")).with_key(key).with_help("lower it"));
        }
        check_apart([
            ("value_variable", std::slice::from_ref(&self.value_variable)),
            ("category_variables", &*self.category_variables),
            ("group_variable", self.group_variable.as_slice()),
        ])
    }

    fn query_plan(&self, fields: &Fields, _: &[ColorRule]) -> Result<QueryPlan> {
        let value = self.value_variable.name();
        let keys = names(self.variables()).chain(self.has_dots().then_some(value));
        let query = Query::new(fields, keys, [Aggregation::min(value), Aggregation::max(value), weight()])?;
        let Binning { min, max, log, .. } = self.binning();
        let dots = (self.has_dots() && min.is_none() && max.is_none() && !log).then_some(&self.value_variable);
        let query = query.with_caps(caps::distributions(&self.category_variables, self.group_variable.as_ref(), dots));
        Ok(QueryPlan::new(if self.has_dots() { query } else { query.with_binning(fields, value, self.binning())? }))
    }

    fn default_title(&self, locale: &Locale) -> String {
        if self.variables().next().is_some() {
            return boxes::default_title(&self.value_variable, self.variables(), locale);
        }
        let field = naming::noun(&self.value_variable, locale);
        naming::capitalised(&locale.format(messages::DISTRIBUTION, &[("field", &field)]))
    }

    fn draw(&self, plot: &Plot<'_>) -> Result<Figure> {
        use DistributionForm::*;
        let Some(stage) = Stage::new(self, plot)? else { return Ok(plot.no_data()) };
        plot.set_value_direction(stage.orientation.position_dimension().across());
        match self.form {
            Histogram => histogram::bars(&stage),
            DensityStrip => histogram::shades(&stage),
            Violin | Contour => curves::mirrored(&stage),
            Ridgeline => Ok(curves::ridges(&stage)),
            Strip | Swarm => dots::draw(&stage),
        }
    }

    fn finish(&self, _: &mut Figure, plot: &Plot<'_>) -> Result<()> {
        data_summary::set(self, plot)
    }
}

impl Distribution {
    fn variables(&self) -> impl Iterator<Item = &Field> {
        self.category_variables.iter().chain(&self.group_variable)
    }

    fn binning(&self) -> Binning {
        let (min, max) = (self.range.min_value, self.range.max_value);
        Binning { width: self.bin_width, log: self.scale.0 == AxisScale::Log, min, max }
    }

    fn has_bins(&self) -> bool {
        matches!(self.form, DistributionForm::Histogram | DistributionForm::DensityStrip)
    }

    fn has_dots(&self) -> bool {
        self.display_points || matches!(self.form, DistributionForm::Strip | DistributionForm::Swarm)
    }

    fn scale_by(&self) -> DistributionScale {
        self.scale_by.unwrap_or(match self.form {
            DistributionForm::Histogram => DistributionScale::Count,
            DistributionForm::Violin | DistributionForm::Contour => DistributionScale::Peak,
            _ => DistributionScale::Share,
        })
    }

    /// Refuses what the form would ignore.
    fn check_form(&self, rules: &[ColorRule]) -> Result<()> {
        use DistributionForm::*;
        let form = self.form;
        let options = [
            ("bins", self.bins.is_some(), self.has_bins()),
            ("bin_width", self.bin_width.is_some(), self.has_bins()),
            ("bandwidth", self.bandwidth.is_some(), matches!(form, Violin | Ridgeline | Contour)),
            ("scale_by", self.scale_by.is_some(), !matches!(form, Strip | Swarm)),
            ("ridge_height", self.ridge_height.is_some(), form == Ridgeline),
            ("contour_levels", self.contour_levels.is_some(), form == Contour),
            ("display_points", self.display_points, matches!(form, Violin | Contour)),
            ("jitter", self.jitter.is_some(), self.has_dots() && form != Swarm),
            ("point_size", self.point_size.is_some(), self.has_dots()),
            ("group_variable", self.group_variable.is_some(), form != DensityStrip),
        ];
        if let Some((key, ..)) = options.into_iter().find(|(_, is_given, applies)| *is_given && !applies) {
            let error = Error::invalid(format!("`{key}` does nothing in the form `{}`", form.name())).with_key(key);
            return Err(error.with_help("leave it out, or choose another `form`"));
        }
        if form == DensityStrip && rules.iter().any(|rule| !matches!(rule.assigner, Assigner::ByValue(_))) {
            let error = Error::invalid("a density strip is shaded by its counts").with_key("color_rules");
            return Err(error.with_help("use the assigner `by_value`"));
        }
        Ok(())
    }
}
