//! Candles. They are boxes, and share their positions with the boxes on their subplot.

#[cfg(test)]
mod tests;

use super::contract::prelude::*;
use super::distribution::resolve::{Distribution, resolve_candles};
use super::shared::prices;

impl TraceType for figure::Candlestick {
    type Marks = Distribution;
    const DRAW_ORDER: u8 = figure::Boxplot::DRAW_ORDER;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<Distribution>> {
        subplots.cartesian.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Distribution>> {
        Ok(resolve_candles(self, slot, context))
    }

    /// The step of boxes has spaced them out too.
    fn cross_trace(_: &mut [Trace<Distribution>], _: &mut DataContext<'_>) -> Result<()> {
        Ok(())
    }

    fn legend_entry(marks: &Distribution, context: &DataContext<'_>) -> Listing {
        marks.listing(context)
    }

    fn audit(&self, marks: &Distribution, audit: &Audit<'_>) -> bool {
        prices::audit(&self.prices, audit);
        !marks.groups.is_empty()
    }

    /// Without colour, a candle that rises is hollow and one that falls is solid.
    fn theme(style: &Style) -> Option<Self> {
        let mut trace = Self::default();
        trace.line.width = Some(1.0);
        if style.patterns {
            (trace.increasing.line.color, trace.increasing.fillcolor) = (Some(style.text), Some(style.background));
            (trace.decreasing.line.color, trace.decreasing.fillcolor) = (Some(style.text), Some(style.text));
        }
        Some(trace)
    }
}
