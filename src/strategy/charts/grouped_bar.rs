//! Bars that a second field splits into groups, side by side or stacked.

use std::slice;

use super::bars::{Arrangement, BarOptions, BarSeries, Bars, Slots};
use super::others::Others;
use super::period::Period;
use super::prelude::*;
use super::sequence::{Calculation, PeriodOptions, Periods, period_of};
use super::shares;

strategy! {
    /// A bar for each group within each category, side by side or stacked.
    pub struct GroupedBar {
        required {
            /// The fields whose values make the categories, or a date.
            category_variables as "category": Vec<Field> = CATEGORIES_OR_DATE,
            /// The field whose values split each category, and make the legend.
            group_variable as "group": Field = CATEGORY,
            /// The value of each bar.
            aggregation as "value": Measure = Kind::Aggregation,
        }
        optional {
            /// The stretch of time that each category of a date stands for. By default, a month.
            period: Option<Period> = Period::KIND,
            /// Stacks each category's bars. Negative values stack below zero.
            stacked: bool = Kind::Flag,
            /// Shows each bar as a share of its category's total. It needs `stacked`.
            relative: bool = Kind::Flag,
            /// The title of the legend.
            group_label: Option<String> = Kind::Text,
        }
        shared { periods: PeriodOptions, calculation: Calculation, others: Others, axes: CategoryAxes, bars: BarOptions, range: ValueRange }
    }
}

impl Strategy for GroupedBar {
    const NAME: &str = "grouped_bar";
    const TITLE: &str = "Grouped bar chart";
    const SELECTORS: &[SelectorKind] = SelectorKind::FOR_SERIES;
    const ASSIGNERS: &[AssignerKind] = &[AssignerKind::ByGroup];
    const FEATURES: &[Feature] = Feature::FOR_SERIES;

    fn check(&self, _: &[ColorRule]) -> Result<()> {
        let of_stacks = [
            ("relative", self.relative),
            ("connectors", self.bars.connectors),
            ("width_aggregation", self.bars.width_aggregation.is_some()),
        ];
        if let Some((key, _)) = of_stacks.into_iter().find(|(_, is_set)| *is_set && !self.stacked) {
            let error = Error::invalid(format!("`{key}` needs `stacked`")).with_key(key);
            return Err(error.with_help("set `stacked` to true"));
        }
        if self.stacked {
            self.calculation.check_stack("stacked")?;
        }
        self.bars.check(&self.axes)?;
        self.others.check()?;
        self.range.check()?;
        self.calculation.check(&self.aggregation)?;
        self.time()?.map_or(Ok(()), |_| self.bars.check_periods())?;
        check_apart([
            ("category_variables", &*self.category_variables),
            ("group_variable", slice::from_ref(&self.group_variable)),
        ])
    }

    fn excluded_features(&self) -> Vec<(Feature, &'static str)> {
        let mut excluded = self.bars.excluded_features();
        excluded.extend(self.relative.then_some((Feature::ValueScale, "relative")));
        excluded
    }

    fn query_plan(&self, fields: &Fields, _: &[ColorRule]) -> Result<QueryPlan> {
        let groups = Some(&self.group_variable);
        if let Some(time) = self.time()? {
            return time.query_plan(fields, groups, &self.others, (&self.aggregation, &self.calculation));
        }
        let caps = caps::grid(&self.category_variables, self.others.unless_folded(groups));
        let plan = self.calculation.plan(fields, self.variables(), &self.others, &self.aggregation)?.with_caps(caps);
        let plan = self.others.with_ranks(plan, fields, groups, &self.aggregation)?;
        self.bars.plan(plan, fields, &self.category_variables)
    }

    fn default_title(&self, locale: &Locale) -> String {
        let (time, mut by) = (self.time().ok().flatten(), naming::nouns(self.variables(), locale));
        if let Some(time) = time {
            by[0] = time.noun(locale);
        }
        let title = naming::title(&self.aggregation.phrase(locale), &by, locale);
        self.calculation.title(title, self.counted_in(), true, locale)
    }

    fn draw(&self, plot: &Plot<'_>) -> Result<Figure> {
        let (fields, measure) = (&self.category_variables, &self.aggregation);
        let mut slots = match self.time()? {
            Some(time) => Slots::of_periods(time, measure, plot)?,
            None => Slots::of_categories(plot.categories(fields)?, fields, &self.calculation, plot)?,
        };
        let groups = self.others.series(Some(&self.group_variable), &self.aggregation, plot)?;
        let series = groups.measured(slots.entries.len(), &slots.sequence.of_row, measure, plot)?;
        let mut series = slots.values(slots.sequence.courses(&groups, series, (measure, &self.calculation), plot)?);
        if series.iter().flatten().all(Option::is_none) {
            return Ok(plot.no_data());
        }
        let (mut numbers, mut range) = (self.calculation.numbers(measure, plot), self.range.clone());
        let mut value_label = self.calculation.label(measure, self.counted_in(), true, plot.locale);
        if self.relative {
            shares::normalise(&mut series, plot);
            numbers = Numbers::fractions().for_values(plot);
            value_label = plot.locale.translate(messages::SHARE).to_owned();
            if plot.shared("shares", Extent::of_stacks(&series)).low >= 0.0 {
                range = range.or_up_to(1.0);
                plot.pin(self.axes.orientation().position_dimension().across(), [true; 2]);
            }
        }
        let series = groups.entries.iter().zip(series).zip(plot.series_colors(&groups.entries)?);
        let chart = Bars {
            options: &self.bars,
            axes: &self.axes,
            fields: &self.category_variables,
            categories: &slots.entries,
            slots: &slots,
            series: series
                .filter(|((group, _), _)| self.others.shows(group))
                .map(|((group, values), color)| BarSeries { entry: Some(group), values, colors: vec![color] })
                .collect(),
            arrangement: if self.stacked { Arrangement::Stacked } else { Arrangement::SideBySide },
            numbers: &numbers,
            range,
            value_label,
        };
        let mut figure = chart.draw(plot)?;
        plot.show_legend(&mut figure, &plot.label(self.group_label.as_ref(), [&self.group_variable]));
        if self.stacked && !self.axes.horizontal {
            Plot::reverse_legend(&mut figure);
        }
        Ok(figure)
    }
}

impl GroupedBar {
    /// What a window counts.
    fn counted_in(&self) -> Option<Period> {
        self.time().ok().flatten().map(|time| time.period).or_else(|| period_of(&self.category_variables))
    }

    fn time(&self) -> Result<Option<Periods<'_>>> {
        Periods::of_category(&self.category_variables, self.period, &self.periods)
    }

    fn variables(&self) -> impl Iterator<Item = &Field> {
        self.category_variables.iter().chain([&self.group_variable])
    }
}
