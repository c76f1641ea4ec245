//! The places of bars: categories, or the periods of a date.

use std::collections::HashSet;

use super::super::period::Period;
use super::super::prelude::*;
use super::super::sequence::{Calculation, Course, Periods, Sequence};
use crate::base::limits::CHART_CATEGORIES;
use crate::figure::PerPoint;
use crate::locale::NameWidth;
use crate::strategy::categories::check_count;

/// Up to this many periods each get a label. Of more, about the second count do.
const LABELLED: (usize, usize) = (13, 8);
/// From this many months on, "Mar 2025" would not fit under each.
const CROWDED_MONTHS: usize = 7;
const PARTIAL_OPACITY: f64 = 0.4;

#[derive(Debug)]
pub(in crate::strategy::charts) struct Slots {
    pub entries: Vec<Entry>,
    pub sequence: Sequence,
    pub(super) period: Option<Period>,
    /// The labels of the bars that come from a partial period.
    partial: HashSet<String>,
}

impl Slots {
    pub(in crate::strategy::charts) fn of_categories(
        categories: Categories,
        fields: &[Field],
        calculation: &Calculation,
        plot: &Plot<'_>,
    ) -> Result<Self> {
        let sequence = Sequence::of_categories(&categories, fields, calculation, plot)?;
        Ok(Self { entries: categories.entries, sequence, period: None, partial: HashSet::new() })
    }

    pub(in crate::strategy::charts) fn of_periods(
        periods: Periods<'_>,
        measure: &Measure,
        plot: &Plot<'_>,
    ) -> Result<Self> {
        let sequence = periods.sequence(measure, plot)?.with_empty_places(CHART_CATEGORIES, plot)?;
        check_count(sequence.steps.len(), CHART_CATEGORIES, "periods", std::slice::from_ref(periods.field))
            .map_err(|error| error.with_help("choose a longer `period`, or filter the rows"))?;
        let entry = |step: &i64| {
            // A spec may point at a period by its English name, its first day or its month.
            let mut aliases = vec![sequence.label(*step, &Locale::default())];
            if let Some(start) = sequence.start(*step).map(|start| periods.period.text(start)) {
                aliases.extend(start.get(..7).filter(|_| periods.period == Period::Month).map(String::from));
                aliases.push(start);
            }
            Entry { aliases, ..Entry::new(sequence.label(*step, plot.locale), None) }
        };
        let entries = sequence.steps.iter().map(entry).collect();
        Ok(Self { entries, sequence, period: Some(periods.period), partial: HashSet::new() })
    }

    /// The values of these series, of which it notes the partial ones.
    pub(in crate::strategy::charts) fn values(&mut self, courses: Vec<Course>) -> Vec<Vec<Option<f64>>> {
        let partial = courses.iter().flat_map(|course| &course.partial);
        self.partial.extend(partial.map(|place| self.entries[*place].label.clone()));
        courses.into_iter().map(|course| course.values).collect()
    }

    pub(super) fn is_partial(&self, bar: &Entry) -> bool {
        self.partial.contains(bar.label())
    }

    /// Pales those of the `bars` that are partial.
    pub(super) fn opacities(&self, bars: &[Entry]) -> Option<PerPoint<f64>> {
        let opacity = |bar: &Entry| if self.is_partial(bar) { PARTIAL_OPACITY } else { 1.0 };
        (!self.partial.is_empty()).then(|| bars.iter().map(opacity).collect())
    }

    /// Labels only round periods, where the `bars` are many and in the order of time.
    pub(super) fn set_ticks(&self, bars: &[Entry], axis: &mut Axis, plot: &Plot<'_>) {
        let is_in_order = || bars.iter().map(Entry::label).eq(self.entries.iter().map(Entry::label));
        let steps = &self.sequence.steps;
        if self.period == Some(Period::Month) && (CROWDED_MONTHS..=LABELLED.0).contains(&bars.len()) && is_in_order() {
            // As on a line's axis, the year stands under its first month alone.
            let label = |(place, step): (usize, &i64)| {
                let (month, year) =
                    (plot.locale.month(step.rem_euclid(12) as u32 + 1, NameWidth::Short), step.div_euclid(12));
                let starts_year = place == 0 || steps[place - 1].div_euclid(12) != year;
                if starts_year { format!("{}<br>{year}", escape(month)) } else { escape(month) }
            };
            (axis.marks.tickvals, axis.labels.ticktext) =
                (Some(style::labels(bars)), Some(steps.iter().enumerate().map(label).collect()));
        }
        let Some(period) = self.period.filter(|_| bars.len() > LABELLED.0 && is_in_order()) else { return };
        let (strides, in_a_year): (&[i64], i64) = match period {
            Period::Year => (&[2, 5, 10, 20, 50, 100], 1),
            Period::Quarter => (&[2, 4, 8, 20, 40], 4),
            Period::Month => (&[2, 3, 6, 12, 24, 60, 120], 12),
            Period::Week => (&[2, 4, 8, 13, 26, 52], i64::MAX),
            Period::Day => (&[2, 7, 14, 28, 56], i64::MAX),
            Period::Hour => (&[3, 6, 12, 24, 48, 168], i64::MAX),
        };
        let round = |stride: i64| (0..steps.len()).filter(|place| steps[*place] % stride == 0).collect::<Vec<_>>();
        let mut choices = strides.iter().map(|stride| (round(*stride), *stride));
        let (places, stride) = choices
            .find(|(places, _)| (LABELLED.1 / 2 - 1..=LABELLED.1).contains(&places.len()))
            .unwrap_or_else(|| ((0..steps.len()).step_by(steps.len().div_ceil(LABELLED.1)).collect(), 1));
        let label = |place: &usize| match stride % in_a_year {
            0 => steps[*place].div_euclid(in_a_year).to_string(),
            _ => escape(bars[*place].label()),
        };
        let ticked = plot.time_axis(AxisType::Category, "");
        (axis.marks, axis.ticklabelstandoff) = (ticked.marks, ticked.ticklabelstandoff);
        axis.marks.tickvals = Some(style::labels(places.iter().map(|place| &bars[*place])));
        axis.labels.ticktext = Some(places.iter().map(label).collect());
    }
}
