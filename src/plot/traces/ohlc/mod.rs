//! A line from each period's lowest price to its highest, with ticks at the opening and the closing one.

mod draw;
mod resolve;

use resolve::Ohlc;

use super::contract::prelude::*;
use super::shared::prices;
use crate::plot::components::legend::resolve::Symbol;

impl TraceType for figure::Ohlc {
    type Marks = Ohlc;
    const DRAW_ORDER: u8 = 75;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<Ohlc>> {
        subplots.cartesian.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Ohlc>> {
        Ok(resolve::resolve(self, slot, context))
    }

    fn cross_trace(traces: &mut [Trace<Ohlc>], context: &mut DataContext<'_>) -> Result<()> {
        resolve::space_out(traces, context);
        Ok(())
    }

    fn legend_entry(marks: &Ohlc, _: &DataContext<'_>) -> Listing {
        Listing::Series { swatch: Symbol::Ticks(marks.lines.clone()).into(), stacked: false }
    }

    fn audit(&self, marks: &Ohlc, audit: &Audit<'_>) -> bool {
        prices::audit(&self.prices, audit);
        !marks.quotes.is_empty()
    }

    /// Without colour, a period that rises is paler than one that falls.
    fn theme(style: &Style) -> Option<Self> {
        let mut trace = Self::default();
        trace.increasing.line.color = Some(style.text.mix(style.background, 0.5));
        trace.decreasing.line.color = Some(style.text);
        style.patterns.then_some(trace)
    }
}
