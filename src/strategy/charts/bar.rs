//! The bar chart, with its folded "Others" bar and its mean.

use super::bars::{Arrangement, BarOptions, BarSeries, Bars, check_excluded};
use super::prelude::*;
use super::{others, shares};
use crate::base::limits::CHART_CATEGORIES;
use crate::figure::{Layer, Layout, OverlayRole, Shape};
use crate::strategy::categories::{check_count, make_distinct};
use crate::strategy::features::exclusion;

const MEAN_LINE_WIDTH: f64 = 3.0;
const MEAN_LINE_OPACITY: f64 = 0.7;

strategy! {
    /// A bar for each category, as long as its value.
    pub struct Bar {
        required {
            /// The fields whose values make the categories.
            category_variables as "category": Vec<Field> = CATEGORIES,
            /// The value of each bar.
            aggregation as "value": Measure = Kind::Aggregation,
        }
        optional {
            /// Sorts the bars by their value.
            sort_by_value: SortOrder = SortOrder::KIND => SortOrder::None,
            /// Adds a bar of this name for the mean.
            mean_category_name: Option<String> = Kind::Text,
            /// Draws a labelled line at the mean.
            mean_annotation: bool = Kind::Flag,
            /// Keeps this many of the largest bars, and folds the rest into one. It needs `sort_by_value`.
            others_top_n: Option<usize> = Kind::Integer(1),
            /// Folds the bars that are below this value into one. It needs `sort_by_value`.
            others_threshold: Option<f64> = Kind::NUMBER,
            /// The name of the folded bar. By default, "Others" in the chart's language.
            others_category_name: Option<String> = Kind::Text,
            /// Draws the folded bar. Without it, the chart is a plain top N.
            display_others: bool = Kind::Flag => true,
            /// Centres and joins the bars, and writes each value with its share of the first.
            funnel: bool = Kind::Flag,
        }
        shared { axes: CategoryAxes, bars: BarOptions, range: ValueRange }
    }
}

/// A bar, and its row of the results. In a panel it may have none.
type Placed = (Entry, Option<usize>);

fn rows_of(bars: &[Placed]) -> Vec<usize> {
    bars.iter().filter_map(|(_, row)| *row).collect()
}

impl Strategy for Bar {
    const NAME: &str = "bar";
    const TITLE: &str = "Bar chart";
    const SELECTORS: &[SelectorKind] = SelectorKind::ALL;
    const ASSIGNERS: &[AssignerKind] = AssignerKind::FOR_VALUES;
    const FEATURES: &[Feature] = &[
        Feature::Guides,
        Feature::Facet,
        Feature::ValueScale,
        Feature::ValueAxis,
        Feature::ValueFormat,
        Feature::Patterns,
    ];

    fn check(&self, _: &[ColorRule]) -> Result<()> {
        check_apart([("category_variables", &*self.category_variables)])?;
        self.range.check()?;
        self.bars.check(&self.axes)?;
        self.check_forms()?;
        others::check_display(self.display_others, self.folds())?;
        let key = match (self.others_top_n, self.others_threshold) {
            (None, None) => return Ok(()),
            (Some(_), None) => "others_top_n",
            (None, Some(_)) => "others_threshold",
            (Some(_), Some(_)) => return Err(exclusion("others_threshold", "others_top_n")),
        };
        if self.sort_by_value == SortOrder::None {
            let error = Error::invalid(format!("`{key}` needs the bars sorted by value")).with_key(key);
            return Err(error.with_help("set `sort_by_value` to `descending` or `ascending`"));
        }
        Ok(())
    }

    fn excluded_features(&self) -> Vec<(Feature, &'static str)> {
        let mut excluded = self.bars.excluded_features();
        excluded.extend(self.funnel.then_some((Feature::ValueScale, "funnel")));
        excluded.extend(self.funnel.then_some((Feature::ValueAxis, "funnel")));
        excluded
    }

    fn query_plan(&self, fields: &Fields, rules: &[ColorRule]) -> Result<QueryPlan> {
        let weighted = self.uses_mean(rules) || (self.folds() && self.aggregation.merges_by_weight());
        let plan = weighted_plan(fields, &self.category_variables, &self.aggregation, weighted)?;
        let cap = (!self.folds()).then(|| caps::categories(&self.category_variables).per_panel());
        self.bars.plan(plan.with_caps(cap), fields, &self.category_variables)
    }

    fn default_title(&self, locale: &Locale) -> String {
        self.aggregation.title(&self.category_variables, locale)
    }

    fn draw(&self, plot: &Plot<'_>) -> Result<Figure> {
        let (bars, mean) = self.entries(plot)?;
        if self.funnel && !shares::check_parts(&bars, "funnel", plot)? {
            return Ok(plot.no_data());
        }
        let (orientation, numbers) = (self.axes.orientation(), Numbers::of_measure(&self.aggregation, plot));
        let values = bars.iter().map(Entry::value).collect();
        let chart = Bars {
            options: &self.bars,
            axes: &self.axes,
            fields: &self.category_variables,
            categories: &bars,
            series: vec![BarSeries { entry: None, values, colors: plot.colors(&bars, mean)? }],
            arrangement: if self.funnel { Arrangement::Centered } else { Arrangement::SideBySide },
            numbers: &numbers,
            range: self.range.clone(),
            value_label: self.aggregation.label(plot.locale),
        };
        let mut figure = chart.draw(plot)?;
        if let Some(mean) = mean.filter(|_| self.mean_annotation) {
            let label = plot.locale.format(messages::MEAN, &[("value", &numbers.write(mean, plot))]);
            add_mean(&mut figure.layout, &label, mean, &bars, orientation, plot);
        }
        Ok(figure)
    }
}

impl Bar {
    fn uses_mean(&self, rules: &[ColorRule]) -> bool {
        self.mean_annotation
            || given(self.mean_category_name.as_ref()).is_some()
            || rules.iter().any(ColorRule::needs_mean)
    }

    fn folds(&self) -> bool {
        self.others_top_n.is_some() || self.others_threshold.is_some()
    }

    /// Refuses what a funnel or a circle has no axis for, and bars that have no width of their own.
    fn check_forms(&self) -> Result<()> {
        let (widths, radial) =
            (("width_aggregation", self.bars.width_aggregation.is_some()), ("radial", self.bars.radial));
        let mean_line = ("mean_annotation", self.mean_annotation);
        let (min, max) = (("min_value", self.range.min_value.is_some()), ("max_value", self.range.max_value.is_some()));
        check_excluded(("funnel", self.funnel), &[widths, radial, mean_line, min, max])?;
        check_excluded(radial, &[mean_line])?;
        let added_bars = [
            ("mean_category_name", given(self.mean_category_name.as_ref()).is_some()),
            ("others_top_n", self.others_top_n.is_some()),
            ("others_threshold", self.others_threshold.is_some()),
        ];
        check_excluded(widths, &added_bars)
    }

    /// The bars in order, and the mean of all categories.
    fn entries(&self, plot: &Plot<'_>) -> Result<(Vec<Entry>, Option<f64>)> {
        let rows = plot.rows()?;
        // A panel that ranks its bars has no use for the categories of the others.
        let categories = match self.sort_by_value {
            SortOrder::None => plot.unlimited_categories(&self.category_variables)?,
            _ => Categories::unlimited(rows, &self.category_variables, plot.locale)?,
        };
        let entries = categories.with_values(&self.aggregation.values(rows)?);
        let places: Vec<Option<usize>> = (0..rows.len()).map(Some).collect();
        let mut bars: Vec<Placed> = entries.into_iter().zip(categories.arrange(&places)).collect();
        let mean =
            if self.uses_mean(plot.rules) { self.aggregation.mean_of(rows, &rows_of(&bars), plot)? } else { None };
        let mean_bar = given(self.mean_category_name.as_ref()).map(|name| Entry::new(name, mean));
        let others = self.fold(&mut bars, plot)?;
        check_count(bars.len(), CHART_CATEGORIES, "categories", &self.category_variables)?;

        let kept = bars.len();
        let mut bars: Vec<Entry> = bars.into_iter().map(|(entry, _)| entry).chain(others).chain(mean_bar).collect();
        make_distinct(&mut bars);
        plot.unrank_marks(&bars);
        let sorted = if self.folds() { kept } else { bars.len() };
        bars[..sorted].sort_by(|a, b| self.sort_by_value.compare(a.value, b.value));
        Ok((bars, mean))
    }

    /// Takes the smaller bars out, and returns the one that stands for them.
    fn fold(&self, bars: &mut Vec<Placed>, plot: &Plot<'_>) -> Result<Option<Entry>> {
        if !self.folds() {
            return Ok(None);
        }
        bars.sort_by(|a, b| SortOrder::Descending.compare(a.0.value, b.0.value));
        let kept =
            self.others_top_n.unwrap_or_else(|| bars.partition_point(|(bar, _)| bar.value >= self.others_threshold));
        let rest = bars.split_off(kept.min(bars.len()));
        if rest.is_empty() || !self.display_others {
            return Ok(None);
        }
        let value = self.aggregation.combined(plot.rows()?, &rows_of(&rest), plot)?;
        Ok(Some(Entry { value, ..Entry::others(given(self.others_category_name.as_ref()), plot.locale) }))
    }
}

/// The label stands on the side of the line away from zero, at the end of the axis where the bars are shorter.
fn add_mean(layout: &mut Layout, label: &str, mean: f64, bars: &[Entry], orientation: Orientation, plot: &Plot<'_>) {
    let (categories, role) = (orientation.position_dimension(), Some(OverlayRole::Guide));
    let [along, values] = [categories, categories.across()].map(|dimension| AxisId { dimension, number: 1 });
    let stroke = style::stroke(plot.style.mean_line, MEAN_LINE_WIDTH);
    let line = style::reference_line(values, mean.into(), Reference::Domain(along), stroke, Layer::Below);
    layout.shapes.push(Shape { role, opacity: Some(MEAN_LINE_OPACITY), ..line });

    let reach =
        |bars: &[Entry]| bars.iter().filter_map(Entry::value).map(|value| value * mean.signum()).fold(0.0, f64::max);
    let near_end = bars.len().div_ceil(6);
    let at_start = reach(&bars[..near_end]) < reach(&bars[bars.len() - near_end..]);
    // A horizontal chart's categories run from the top down, against its y axis.
    let at_high_end = at_start == (orientation == Orientation::Horizontal);
    let end = (Reference::Domain(along), f64::from(u8::from(at_high_end)), !at_high_end);
    let ((xref, x, to_right), (yref, y, upwards)) =
        as_xy(categories, end, (Reference::Axis(values), mean, mean >= 0.0));
    let mut note = plot.note(label, plot.style.text);
    (note.role, note.bgcolor) = (role, Some(plot.label_backing()));
    (note.xshift, note.yshift) = as_xy(categories, None, Some(MEAN_LINE_WIDTH.copysign(mean)));
    let note = note.at_x(xref, x, if to_right { XAnchor::Left } else { XAnchor::Right });
    layout.annotations.push(note.at_y(yref, y, if upwards { YAnchor::Bottom } else { YAnchor::Top }));
}
