//! Heat maps.

pub(super) mod draw;
pub(crate) mod resolve;

use resolve::Heatmap;

use super::audit::column;
use super::contract::prelude::*;
use crate::figure::{Data, Dimension};
use crate::plot::axis::resolve::AxisKind;
use crate::plot::components::legend::resolve::Symbol;

impl TraceType for figure::Heatmap {
    type Marks = Heatmap;
    const DRAW_ORDER: u8 = 10;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<Heatmap>> {
        subplots.cartesian.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Heatmap>> {
        resolve::resolve(self, slot, context)
    }

    fn cross_trace(_: &mut [Trace<Heatmap>], _: &mut DataContext<'_>) -> Result<()> {
        Ok(())
    }

    fn legend_entry(marks: &Heatmap, context: &DataContext<'_>) -> Listing {
        Listing::OnRequest(Symbol::Scale { stops: context.scales[marks.scale].stops.clone(), square: false }.into())
    }

    fn audit(&self, _: &Heatmap, audit: &Audit<'_>) -> bool {
        self::audit(self, true, audit);
        true
    }

    fn theme(_: &Style) -> Option<Self> {
        None
    }
}

/// Warns of values that are no numbers, and of positions that have no cells.
pub(super) fn audit(given: &figure::Heatmap, takes_edges: bool, audit: &Audit<'_>) {
    let z = ("z", given.z.as_ref());
    audit.numbers(z);
    let rows = given.z.as_ref().and_then(Data::rows);
    if rows.is_none() {
        audit.lengths(&[column(&given.at, Dimension::X), column(&given.at, Dimension::Y), z]);
    }
    for dimension in Dimension::BOTH {
        let (positions @ (name, data), axis) =
            (column(&given.at, dimension), &audit.plot.axes[given.at.axis(dimension)]);
        audit.on_axis(positions, axis);
        let Some((rows, count)) = rows.zip(data.map(Data::point_count)) else { continue };
        let is_outer = (dimension == Dimension::Y) != (given.transpose == Some(true));
        let cells = if is_outer { rows.len() } else { rows.iter().map(Data::len).max().unwrap_or(0) };
        // One more than the cells are their edges.
        if count > cells + usize::from(takes_edges && axis.kind != AxisKind::Category) {
            audit.warn(name, format!("`{name}` has {count} values, and `z` has cells for only {cells}"));
        }
    }
}
