//! Surfaces over a grid, in a 3D scene.

mod contours;
mod draw;
mod resolve;
mod sheet;
#[cfg(test)]
mod tests;

use resolve::Surface;

use super::contract::prelude::*;
use super::shared::meshes::swatch;
use crate::figure::Data;
use crate::plot::axis::resolve::AxisKind;
use crate::plot::axis::resolve::scene::LETTERS;

/// The cells that all of a figure's coarse surfaces together are divided into.
const REFINED_CELLS: usize = 250_000;

impl TraceType for figure::Surface {
    type Marks = Surface;
    const DRAW_ORDER: u8 = 0;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<Surface>> {
        subplots.scenes.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Surface>> {
        resolve::resolve(self, slot, context)
    }

    fn cross_trace(traces: &mut [Trace<Surface>], _: &mut DataContext<'_>) -> Result<()> {
        let share = REFINED_CELLS / traces.len();
        traces.iter_mut().for_each(|trace| trace.marks.most_cells = share);
        Ok(())
    }

    fn legend_entry(marks: &Surface, context: &DataContext<'_>) -> Listing {
        swatch::graded(swatch::wave(), &marks.coloring, context)
    }

    fn audit(&self, marks: &Surface, audit: &Audit<'_>) -> bool {
        let scene = audit.subplots.scenes.subplots.iter().find(|scene| scene.id == marks.scene);
        let (width, height) = (marks.sheet.width, marks.sheet.height());
        for (dimension, axis) in scene.iter().flat_map(|scene| scene.axes.iter().enumerate()) {
            let column @ (name, Some(data)) = (LETTERS[dimension], self.columns()[dimension]) else { continue };
            let Some(rows) = data.rows() else {
                let (needed, what) = if dimension == 0 { (width, "columns") } else { (height, "rows") };
                if data.len() != needed {
                    let least = data.len().min(needed);
                    let counts = format!("`{name}` has {} values and `z` has {needed} {what}", data.len());
                    audit.warn(name, format!("{counts}; only the first {least} are drawn"));
                }
                audit.on_axis(column, axis);
                audit.above_zero(column, axis);
                continue;
            };
            check_shape(name, rows, (width, height), audit);
            match axis.kind {
                AxisKind::Linear => audit.numbers(column),
                AxisKind::Log => {
                    let lost = rows.iter().flat_map(Data::to_numbers).filter(|value| *value <= 0.0).count();
                    audit.warn_of_log(name, lost, width * height);
                }
                _ => {}
            }
        }
        if let Some(colors) = &self.surfacecolor {
            check_shape("surfacecolor", colors.rows().unwrap_or_default(), (width, height), audit);
            audit.numbers(("surfacecolor", Some(colors)));
        }
        if marks.is_hidden && marks.contours.iter().all(Option::is_none) {
            audit.warn("hidesurface", "the surface is hidden and shows no contours, so nothing of it is drawn");
        }
        marks.bounds.low.is_finite()
    }

    fn theme(style: &Style) -> Option<Self> {
        let mut trace = Self::default();
        trace.map.colorscale = Some(crate::plot::theme::visible_scale(style));
        for contours in [&mut trace.contours.x, &mut trace.contours.y, &mut trace.contours.z] {
            contours.color = Some(style.text);
        }
        Some(trace)
    }
}

fn check_shape(name: &str, rows: &[Data], (width, height): (usize, usize), audit: &Audit<'_>) {
    if rows.len() != height || rows.iter().any(|row| row.len() != width) {
        let message =
            format!("`{name}` should have {height} rows of {width} values; what is more or missing is left out");
        audit.warn(name, message);
    }
}
