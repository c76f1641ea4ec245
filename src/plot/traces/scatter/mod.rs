//! Points, the lines through them and the areas under them.

pub(crate) mod draw;
pub(crate) mod resolve;

use resolve::Scatter;

use super::audit::column;
use super::contract::prelude::*;
use crate::figure::{Data, Dimension};

impl TraceType for figure::Scatter {
    type Marks = Scatter;
    const DRAW_ORDER: u8 = 90;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<Scatter>> {
        subplots.cartesian.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Scatter>> {
        Ok(resolve::resolve(self, slot, context))
    }

    fn cross_trace(traces: &mut [Trace<Scatter>], context: &mut DataContext<'_>) -> Result<()> {
        resolve::cross_trace(traces, context)
    }

    fn legend_entry(marks: &Scatter, context: &DataContext<'_>) -> Listing {
        marks.listing(context)
    }

    fn audit(&self, scatter: &Scatter, audit: &Audit<'_>) -> bool {
        // Resolving has compared its lengths, and looked at its log axes.
        // A stack makes up what its points lack.
        let has_gap = |values: &[f64]| crate::base::statistics::any(values, |value| !value.is_finite());
        if scatter.stack.is_some() || has_gap(&scatter.x) || has_gap(&scatter.y) {
            for dimension in Dimension::BOTH {
                audit.on_axis(column(&self.at, dimension), &audit.plot.axes[self.at.axis(dimension)]);
            }
        }
        let count = Dimension::BOTH.into_iter().filter_map(|it| self.at.data(it)).map(Data::point_count).min();
        audit.error_bars([&self.error_x, &self.error_y], count.unwrap_or(0));
        if scatter.markers.is_some() {
            audit.sizes(&self.marker, count.unwrap_or(0));
        } else if scatter.line.as_ref().is_some_and(|line| line.is_visible())
            && scatter.area.is_none()
            && scatter.labels.is_empty()
            && scatter.errors.0.is_empty()
        {
            let mut points = placed(scatter).filter(|is_placed| *is_placed || !scatter.course.connects_gaps);
            let has_line = points.clone().zip(points.clone().skip(1)).any(|(from, to)| from && to);
            if !has_line && points.any(|is_placed| is_placed) {
                audit.warn("mode", "no point has a neighbour to join, so no line is drawn; add `markers`");
            }
        }
        placed(scatter).any(|is_placed| is_placed)
    }

    fn theme(_: &Style) -> Option<Self> {
        None
    }
}

/// For each point, whether it has both coordinates.
fn placed(scatter: &Scatter) -> impl Iterator<Item = bool> + Clone {
    scatter.x.iter().zip(scatter.y.iter()).map(|(x, y)| x.is_finite() && y.is_finite())
}
