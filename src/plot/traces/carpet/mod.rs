//! Carpets: grids of two variables, `a` and `b`, bent onto cartesian axes.

pub(super) mod draw;
pub(crate) mod resolve;
#[cfg(test)]
mod tests;

use resolve::Carpet;

use super::contract::prelude::*;
use crate::figure::Font;
use crate::theme::FontRole;

impl TraceType for figure::Carpet {
    type Marks = Carpet;
    const DRAW_ORDER: u8 = 57;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<Carpet>> {
        subplots.cartesian.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Carpet>> {
        resolve::resolve(self, slot, context)
    }

    fn cross_trace(_: &mut [Trace<Carpet>], _: &mut DataContext<'_>) -> Result<()> {
        Ok(())
    }

    fn legend_entry(_: &Carpet, _: &DataContext<'_>) -> Listing {
        Listing::None
    }

    fn audit(&self, _: &Carpet, audit: &Audit<'_>) -> bool {
        let (x, y) = (("x", self.at.x.as_ref()), ("y", self.at.y.as_ref()));
        audit.numbers(x);
        audit.numbers(y);
        if [x.1, y.1].into_iter().flatten().all(|data| data.rows().is_none()) {
            audit.lengths(&[("a", self.a.as_ref()), ("b", self.b.as_ref()), x, y]);
        }
        true
    }

    /// Its grid is darker than that of the axes, which it crosses.
    fn theme(style: &Style) -> Option<Self> {
        let mut axis = figure::CarpetAxis::default();
        axis.grid.gridcolor = Some(style.muted_text.with_alpha(0.45));
        axis.minorgridcolor = Some(style.muted_text.with_alpha(0.15));
        (axis.startlinecolor, axis.endlinecolor) = (Some(style.muted_text), Some(style.muted_text));
        axis.labels.tickfont = Font::themed(style, FontRole::Tick, style.muted_text);
        axis.title.font = Font::themed(style, FontRole::Axis, style.muted_text);
        Some(Self { aaxis: axis.clone(), baxis: axis, ..Self::default() })
    }
}
