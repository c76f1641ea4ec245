//! Samples often lie on a grid, such as whole numbers or the first days of months. Automatic bins then move back by half
//! a step of it, so that no sample lies on an edge.

use super::Width;
use crate::figure::Calendar;
use crate::locale::format::date::{self, DAY};
use crate::plot::axis::resolve::AxisKind;

/// Dates lie on a calendar's grid when more than this share of them does.
const MOST_DATES: f64 = 0.8;
/// Samples lie on the bins' own grid when more than the first share is on edges, and less than the second in middles.
const MANY_ON_EDGES: f64 = 0.3;
const FEW_IN_MIDDLES: f64 = 0.1;

#[derive(Clone, Copy)]
pub(super) enum Grid {
    Years,
    Months,
    Days,
    /// Multiples of this step from the bins' first edge.
    Even(f64),
    /// Whole numbers in bins of this width, which is less than one: each gets the middle of a bin.
    Sparse(f64),
}

impl Grid {
    /// The coarsest grid that the samples lie on. `extremes` are the least and the greatest of them.
    pub(super) fn of(
        samples: &[f64],
        kind: AxisKind,
        (start, width): (f64, Width),
        extremes: [f64; 2],
    ) -> Option<Self> {
        let known = || samples.iter().copied().filter(|sample| sample.is_finite());
        let count = known().count() as f64;
        match width {
            Width::Months(months, calendar) => {
                let mut on_grid = [(Self::Years, 0.0), (Self::Months, 0.0), (Self::Days, 0.0)];
                for day in known().filter(|sample| sample % DAY == 0.0 && date::CALENDAR.contains(sample)) {
                    let (starts_month, starts_year) = calendar.starts(day);
                    on_grid[0].1 += f64::from(starts_year && months % 12 == 0);
                    on_grid[1].1 += f64::from(starts_month);
                    on_grid[2].1 += 1.0;
                }
                on_grid.into_iter().find(|(_, on)| on / count > MOST_DATES).map(|(grid, _)| grid)
            }
            Width::Even(width) if kind != AxisKind::Date && known().all(|sample| sample.fract() == 0.0) => {
                Some(if width < 1.0 { Self::Sparse(width) } else { Self::Even(1.0) })
            }
            Width::Even(width) => {
                // Within one percent of a bin, to either side.
                let is_on_edge = |value: f64| {
                    let percent = (value - start) * 100.0 / width + 1.0;
                    // The remainder of whole numbers is many times quicker.
                    if percent.abs() < 1e15 { percent as i64 % 100 < 2 } else { percent % 100.0 < 2.0 }
                };
                let share = |offset: f64| known().filter(|it| is_on_edge(it + offset)).count() as f64 / count;
                let is_on_grid = extremes.into_iter().any(is_on_edge) || share(0.0) > MANY_ON_EDGES;
                (is_on_grid && share(width / 2.0) < FEW_IN_MIDDLES).then_some(Self::Even(width))
            }
        }
    }

    /// Half a year and half a month end at noon, so that they miss whole days too.
    pub(super) fn half_a_step_before(self, edge: f64, least_sample: f64, calendar: Calendar) -> f64 {
        match self {
            Self::Years => calendar.after(edge, 6.0, -1.0) + 1.5 * DAY,
            Self::Months => calendar.after(edge, 1.0, -1.0) + 15.5 * DAY,
            Self::Days => edge - DAY / 2.0,
            Self::Even(step) => edge - step / 2.0,
            Self::Sparse(width) => least_sample - width / 2.0,
        }
    }
}
