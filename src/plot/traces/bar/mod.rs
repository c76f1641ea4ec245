//! Bars. Histograms have the same marks.

pub(crate) mod draw;
pub(crate) mod resolve;

use resolve::Bars;

use super::audit::column;
use super::contract::prelude::*;
use crate::plot::axis::resolve::AxisKind;

impl TraceType for figure::Bar {
    type Marks = Bars;
    const DRAW_ORDER: u8 = 50;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<Bars>> {
        subplots.cartesian.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Bars>> {
        Ok(resolve::resolve(self, slot, context))
    }

    fn cross_trace(traces: &mut [Trace<Bars>], context: &mut DataContext<'_>) -> Result<()> {
        resolve::cross_trace(traces, context);
        Ok(())
    }

    fn legend_entry(marks: &Bars, context: &DataContext<'_>) -> Listing {
        marks.listing(context)
    }

    fn audit(&self, bars: &Bars, audit: &Audit<'_>) -> bool {
        audit_bars(&self.at, bars, audit);
        audit.error_bars([&self.style.error_x, &self.style.error_y], bars.series.bars.len());
        bars.series.has_bar()
    }

    fn theme(_: &Style) -> Option<Self> {
        None
    }
}

/// Warns of the positions and the sizes that make no bar.
pub(super) fn audit_bars(at: &figure::Cartesian, bars: &Bars, audit: &Audit<'_>) {
    let positions = bars.orientation.position_dimension();
    audit.pair(at);
    audit.along(at, positions);
    let (sizes, axis) = (column(at, positions.across()), &audit.plot.axes[bars.size_axis()]);
    audit.on_axis(sizes, axis);
    if axis.kind == AxisKind::Log {
        // A bar of nothing on top of another loses nothing.
        let lost = bars.series.bars.iter().filter(|bar| bar.tip() <= 0.0 && bar.base <= 0.0);
        audit.warn_of_log(sizes.0, lost.count(), bars.series.bars.len());
    }
}
