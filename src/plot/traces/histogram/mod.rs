//! Histograms, which are arranged and drawn as bars.

pub(super) mod resolve;

use super::audit::column;
use super::bar::resolve::Bars;
use super::contract::prelude::*;
use crate::figure::HistFunc;
use crate::plot::axis::resolve::AxisKind;

impl TraceType for figure::Histogram {
    type Marks = Bars;
    const DRAW_ORDER: u8 = 55;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<Bars>> {
        subplots.cartesian.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Bars>> {
        Ok(resolve::resolve(self, slot, context))
    }

    fn cross_trace(traces: &mut [Trace<Bars>], context: &mut DataContext<'_>) -> Result<()> {
        resolve::bin(traces, context)
    }

    fn legend_entry(marks: &Bars, context: &DataContext<'_>) -> Listing {
        marks.listing(context)
    }

    fn audit(&self, bars: &Bars, audit: &Audit<'_>) -> bool {
        let (at, positions) = (&self.at, bars.orientation.position_dimension());
        audit.pair(at);
        audit.along(at, positions);
        let values = column(at, positions.across());
        if self.histfunc.is_some_and(|function| function != HistFunc::Count) {
            audit.numbers(values);
        }
        if audit.plot.axes[bars.size_axis()].kind == AxisKind::Log {
            let lost = bars.series.bars.iter().filter(|bar| bar.size < 0.0 && bar.base <= 0.0);
            audit.warn_of_log(values.0, lost.count(), bars.series.bars.len());
        }
        if audit.plot.axes[bars.position_axis()].kind == AxisKind::Log
            && bars.series.bars.iter().any(|bar| bar.start <= 0.0)
        {
            let message = "bins are even in value, so the first starts at or below zero, off the log axis";
            audit.warn(column(at, positions).0, format!("{message}; bin the logarithms instead"));
        }
        bars.series.has_bar()
    }

    fn theme(_: &Style) -> Option<Self> {
        None
    }
}
