//! Matrices of scatter plots, whose cells are ordinary cartesian subplots.

mod draw;
mod resolve;
#[cfg(test)]
mod tests;

use resolve::Splom;

use super::contract::prelude::*;
use super::shared::dimensions;
use crate::figure::Dimension;
use crate::plot::components::legend::resolve::{Swatch, Symbol};

impl TraceType for figure::Splom {
    type Marks = Splom;
    const DRAW_ORDER: u8 = 85;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<Splom>> {
        subplots.cartesian.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Splom>> {
        Ok(resolve::resolve(self, slot, context))
    }

    fn cross_trace(traces: &mut [Trace<Splom>], _: &mut DataContext<'_>) -> Result<()> {
        resolve::check_markers(traces)
    }

    fn legend_entry(marks: &Splom, context: &DataContext<'_>) -> Listing {
        let symbol = Some(Symbol::Marker(marks.markers.swatch(&context.scales)));
        Listing::Series { swatch: Swatch { area: None, line: None, symbol, text: None }, stacked: false }
    }

    fn audit(&self, splom: &Splom, audit: &Audit<'_>) -> bool {
        let shown = self.dimensions.iter().enumerate().filter_map(|(place, it)| Some((place, it.shown()?)));
        let columns = dimensions::columns(shown.clone());
        dimensions::audit_lengths(&columns, audit);
        for ((place, _), (name, values)) in shown.zip(&columns) {
            let ids = Dimension::BOTH.into_iter().filter_map(|direction| self.axis(place, direction));
            for axis in ids.filter_map(|id| audit.plot.axes.get(id)) {
                audit.on_axis((name, Some(*values)), axis);
                audit.above_zero((name, Some(*values)), axis);
            }
        }
        audit.sizes(&self.marker, splom.count);
        splom.cells.values().flatten().any(|[x, y]| x.iter().zip(y.iter()).any(|(x, y)| x.is_finite() && y.is_finite()))
    }

    fn theme(_: &Style) -> Option<Self> {
        None
    }
}
