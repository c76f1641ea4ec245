//! The bar chart, with its folded "Others" bar and its mean.

use super::bars::{Arrangement, BarOptions, BarSeries, Bars, Slots, check_excluded};
use super::period::Period;
use super::prelude::*;
use super::sequence::{Calculate, Calculation, PeriodOptions, Periods, period_of};
use super::{others, shares};
use crate::base::limits::CHART_CATEGORIES;
use crate::base::sort::Sort;
use crate::figure::{Layer, Layout, OverlayRole, Shape};
use crate::strategy::categories::{check_count, make_distinct};
use crate::strategy::features::exclusion;
use crate::strategy::measure::weighted_mean;

const MEAN_LINE_WIDTH: f64 = 3.0;
const MEAN_LINE_OPACITY: f64 = 0.7;

strategy! {
    /// A bar for each category, as long as its value.
    pub struct Bar {
        required {
            /// The fields whose values make the categories, or a date.
            category_variables as "category": Vec<Field> = CATEGORIES_OR_DATE,
            /// The value of each bar.
            aggregation as "value": Measure = Kind::Aggregation,
        }
        optional {
            /// The stretch of time that each category of a date stands for. By default, a month.
            period: Option<Period> = Period::KIND,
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
        shared { periods: PeriodOptions, calculation: Calculation, axes: CategoryAxes, bars: BarOptions, range: ValueRange }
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
        self.calculation.check(&self.aggregation)?;
        self.time()?.map_or(Ok(()), |_| self.bars.check_periods())?;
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
        let time = self.time()?;
        let by = time.map_or_else(|| Ok(self.category_variables.clone()), |time| time.fields(fields))?;
        // The count of values weights a mean better than that of rows, but results for an older plan lack it.
        let plan = if self.calculation.needs_rows(&self.aggregation) || (weighted && time.is_some()) {
            QueryPlan::new(
                Query::new(fields, names(&by), self.aggregation.mergeable())
                    .map_err(|error| error.below("aggregation"))?,
            )
        } else {
            weighted_plan(fields, &by, &self.aggregation, weighted)?
        };
        if let Some(time) = time {
            return Ok(time.with_span(plan, &self.aggregation));
        }
        let cap = (!self.folds()).then(|| caps::categories(&self.category_variables).per_panel());
        self.bars.plan(plan.with_caps(cap), fields, &self.category_variables)
    }

    fn default_title(&self, locale: &Locale) -> String {
        let time = self.time().ok().flatten();
        let by = time.map_or_else(|| naming::nouns(&self.category_variables, locale), |time| vec![time.noun(locale)]);
        let title = naming::title(&self.aggregation.phrase(locale), &by, locale);
        self.calculation.title(title, self.counted_in(), false, locale)
    }

    fn draw(&self, plot: &Plot<'_>) -> Result<Figure> {
        let mut slots = self.slots(plot)?;
        let (bars, mean) = self.entries(&mut slots, plot)?;
        if bars.iter().all(|bar| bar.value.is_none()) {
            return Ok(plot.no_data());
        }
        if self.funnel && !shares::check_parts(&bars, "funnel", plot)? {
            return Ok(plot.no_data());
        }
        let (orientation, numbers) = (self.axes.orientation(), self.calculation.numbers(&self.aggregation, plot));
        let values = bars.iter().map(Entry::value).collect();
        let chart = Bars {
            options: &self.bars,
            axes: &self.axes,
            fields: &self.category_variables,
            categories: &bars,
            slots: &slots,
            series: vec![BarSeries { entry: None, values, colors: plot.colors(&bars, mean)? }],
            arrangement: if self.funnel { Arrangement::Centered } else { Arrangement::SideBySide },
            numbers: &numbers,
            range: self.range.clone(),
            value_label: self.calculation.label(&self.aggregation, self.counted_in(), false, plot.locale),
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
    /// What a window counts.
    fn counted_in(&self) -> Option<Period> {
        self.time().ok().flatten().map(|time| time.period).or_else(|| period_of(&self.category_variables))
    }

    fn time(&self) -> Result<Option<Periods<'_>>> {
        Periods::of_category(&self.category_variables, self.period, &self.periods)
    }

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
        check_excluded(("calculate", self.calculation.calculate.is_some()), &[mean_line, added_bars[0]])?;
        let can_fold = matches!(self.calculation.calculate, None | Some(Calculate::Share)) || self.totals_as_drawn();
        check_excluded(("calculate", !can_fold), &added_bars)?;
        check_excluded(widths, &added_bars)
    }

    /// Whether a running total goes through the bars once they are sorted and folded, as in a Pareto chart.
    fn totals_as_drawn(&self) -> bool {
        self.calculation.calculate == Some(Calculate::RunningTotal) && matches!(self.time(), Ok(None))
    }

    fn slots(&self, plot: &Plot<'_>) -> Result<Slots> {
        if let Some(time) = self.time()? {
            return Slots::of_periods(time, &self.aggregation, plot);
        }
        // A panel that ranks its bars has no use for the categories of the others.
        let categories = match self.sort_by_value {
            SortOrder::None => plot.unlimited_categories(&self.category_variables)?,
            _ => Categories::unlimited(plot.rows()?, &self.category_variables, plot.locale)?,
        };
        Slots::of_categories(categories, &self.category_variables, &self.calculation, plot)
    }

    /// A bar for each slot, with what is calculated along them.
    fn placed(&self, slots: &mut Slots, plot: &Plot<'_>) -> Result<Vec<Placed>> {
        let own = self.aggregation.values(plot.rows()?)?;
        let mut rows = vec![None; slots.entries.len()];
        for (row, place) in slots.sequence.of_row.iter().enumerate().filter_map(|(row, place)| Some((row, (*place)?))) {
            rows[place] = Some(row);
        }
        let calculation = if self.totals_as_drawn() { &Calculation::NONE } else { &self.calculation };
        let grid = vec![rows.iter().map(|row| own[(*row)?]).collect()];
        let courses = slots.sequence.courses(&plot.series(None)?, grid, (&self.aggregation, calculation), plot)?;
        let values = slots.values(courses).concat();
        Ok(slots.entries.iter().zip(values).map(|(entry, value)| Entry { value, ..entry.clone() }).zip(rows).collect())
    }

    /// The bars in order, and the mean of all categories.
    fn entries(&self, slots: &mut Slots, plot: &Plot<'_>) -> Result<(Vec<Entry>, Option<f64>)> {
        let (mut bars, measure) = (self.placed(slots, plot)?, &self.aggregation);
        let mean = if !self.uses_mean(plot.rules) {
            None
        } else if measure.is_total() || self.calculation.calculate.is_some() {
            weighted_mean(&bars.iter().filter_map(|(bar, _)| Some((bar.value?, 1.0))).collect::<Vec<_>>())
        } else {
            measure.mean_of(plot.rows()?, &rows_of(&bars), plot)?
        };
        let mean_bar = given(self.mean_category_name.as_ref()).map(|name| (Entry::new(name, mean), Vec::new()));
        let others = self.fold(&mut bars, plot)?;
        check_count(bars.len(), CHART_CATEGORIES, "categories", &self.category_variables)?;

        let kept = bars.len();
        let bars = bars.into_iter().map(|(entry, row)| (entry, Vec::from_iter(row))).chain(others).chain(mean_bar);
        let (mut bars, members): (Vec<Entry>, Vec<Vec<usize>>) = bars.unzip();
        make_distinct(&mut bars);
        plot.unrank_marks(&bars);
        let sorted = if self.folds() { kept } else { bars.len() };
        let mut bars: Vec<_> = bars.into_iter().zip(members).collect();
        bars[..sorted].sort_with(|a, b| self.sort_by_value.compare(a.0.value, b.0.value));
        let (mut bars, members): (Vec<Entry>, Vec<Vec<usize>>) = bars.into_iter().unzip();
        if self.totals_as_drawn() {
            let (steps, values): (Vec<i64>, Vec<_>) = (0..).zip(bars.iter().map(Entry::value)).unzip();
            for (bar, total) in bars.iter_mut().zip(self.calculation.apply(&steps, &values, &members, measure, plot)?) {
                bar.value = total;
            }
        }
        Ok((bars, mean))
    }

    /// Takes the smaller bars out, and returns the one that stands for them, with their rows.
    fn fold(&self, bars: &mut Vec<Placed>, plot: &Plot<'_>) -> Result<Option<(Entry, Vec<usize>)>> {
        if !self.folds() {
            return Ok(None);
        }
        bars.sort_with(|a, b| SortOrder::Descending.compare(a.0.value, b.0.value));
        let kept =
            self.others_top_n.unwrap_or_else(|| bars.partition_point(|(bar, _)| bar.value >= self.others_threshold));
        let rest = bars.split_off(kept.min(bars.len()));
        if rest.is_empty() || !self.display_others {
            return Ok(None);
        }
        let value = match self.calculation.calculate {
            Some(Calculate::Share) => {
                rest.iter().filter_map(|(bar, _)| bar.value).reduce(|sum, share| sum + share).map(denoised)
            }
            _ => self.aggregation.combined(plot.rows()?, &rows_of(&rest), plot)?,
        };
        Ok(Some((
            Entry { value, ..Entry::others(given(self.others_category_name.as_ref()), plot.locale) },
            rows_of(&rest),
        )))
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
