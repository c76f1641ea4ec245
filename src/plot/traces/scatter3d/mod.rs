//! Points, lines and labels in a 3D scene.

mod draw;
mod resolve;
mod symbol;
#[cfg(test)]
mod tests;

use resolve::Scatter3d;

use super::contract::prelude::*;
use crate::plot::axis::resolve::scene::LETTERS;

impl TraceType for figure::Scatter3d {
    type Marks = Scatter3d;
    const DRAW_ORDER: u8 = 0;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<Scatter3d>> {
        subplots.scenes.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Scatter3d>> {
        Ok(resolve::resolve(self, slot, context))
    }

    fn cross_trace(_: &mut [Trace<Scatter3d>], _: &mut DataContext<'_>) -> Result<()> {
        Ok(())
    }

    fn legend_entry(marks: &Scatter3d, context: &DataContext<'_>) -> Listing {
        marks.listing(context)
    }

    fn audit(&self, marks: &Scatter3d, audit: &Audit<'_>) -> bool {
        let columns = [0, 1, 2].map(|dimension| (LETTERS[dimension], self.columns()[dimension]));
        audit.lengths(&columns);
        if let Some(scene) = audit.subplots.scenes.subplots.iter().find(|scene| scene.id == marks.scene) {
            for (column, axis) in columns.into_iter().zip(&scene.axes) {
                audit.on_axis(column, axis);
                audit.above_zero(column, axis);
            }
        }
        if marks.markers.is_some() {
            audit.sizes(&self.marker, marks.points.len());
        }
        audit.error_bars([&self.error_x.bars, &self.error_y.bars, &self.error_z.bars], marks.points.len());
        marks.points.iter().any(|point| point.is_finite())
    }

    fn theme(style: &Style) -> Option<Self> {
        /// A scene draws its markers three times as large as they are given, and its lines half as wide.
        const MARKER_SIZE: f64 = 3.0;
        const LINE_WIDTH: f64 = 4.0;
        let mut trace = Self::default();
        (trace.marker.size, trace.line.width) = (Some(MARKER_SIZE.into()), Some(LINE_WIDTH));
        // A rim tells apart markers that overlap, and shows a pale one against the walls.
        (trace.marker.line.color, trace.marker.line.width) = (Some(style.axis_line.into()), Some(1.0.into()));
        Some(trace)
    }
}
