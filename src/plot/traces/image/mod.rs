//! Pictures on axes.

mod draw;
mod resolve;
#[cfg(test)]
mod tests;

use resolve::Image;

use super::contract::prelude::*;

impl TraceType for figure::ImageTrace {
    type Marks = Image;
    const DRAW_ORDER: u8 = 5;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<Image>> {
        subplots.cartesian.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Image>> {
        resolve::resolve(self, slot, context)
    }

    fn cross_trace(_: &mut [Trace<Image>], _: &mut DataContext<'_>) -> Result<()> {
        Ok(())
    }

    fn legend_entry(_: &Image, _: &DataContext<'_>) -> Listing {
        Listing::None
    }

    /// Resolving has told of the pixels that it can't read.
    fn audit(&self, _: &Image, _: &Audit<'_>) -> bool {
        true
    }

    fn theme(_: &Style) -> Option<Self> {
        None
    }
}
