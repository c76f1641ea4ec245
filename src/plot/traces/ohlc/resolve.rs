//! The periods of `ohlc` traces, and the length of their ticks.

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::figure::{self, OhlcLine};
use crate::graphics::scene::Stroke;
use crate::plot::axis::resolve::{AxisPair, Room};
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::position::Distinct;
use crate::plot::style;
use crate::plot::trace::Trace;
use crate::plot::traces::shared::direction::{FALLING, RISING};
use crate::plot::traces::shared::prices::{self, Quote};

#[derive(Debug)]
pub(crate) struct Ohlc {
    pub axes: AxisPair,
    pub quotes: Rc<[Quote]>,
    /// Of the periods that fall, and of those that rise.
    pub lines: [Stroke; 2],
    /// The least distance between two positions: at first its own, and then those of any trace on its axis.
    pub step: f64,
    /// The length of a tick, as a share of the step.
    pub tick: f64,
}

pub(super) fn resolve(given: &figure::Ohlc, slot: Slot, context: &mut DataContext<'_>) -> Option<Ohlc> {
    let quotes = prices::quotes(&given.prices, slot, context)?;
    let line = |own: &OhlcLine, color| {
        let width = own.width.or(given.line.width).unwrap_or(2.0);
        style::dashed(own.color.unwrap_or(color), width, own.dash.as_ref().or(given.line.dash.as_ref()))
    };
    Some(Ohlc {
        axes: AxisPair::of(&given.prices.at),
        step: context.once(slot, |_| Distinct::of(quotes.iter().map(|quote| quote.position)).gap),
        quotes,
        lines: [line(&given.decreasing.line, FALLING), line(&given.increasing.line, RISING)],
        tick: given.tickwidth.unwrap_or(0.3),
    })
}

pub(super) fn space_out(traces: &mut [Trace<Ohlc>], context: &mut DataContext<'_>) {
    let mut steps = BTreeMap::new();
    for trace in traces.iter().map(|trace| &trace.marks).filter(|trace| !trace.quotes.is_empty()) {
        let step = steps.entry(trace.axes.x).or_insert(trace.step);
        *step = trace.step.min(*step);
    }
    for Trace { marks: trace, .. } in traces {
        trace.step = steps.get(&trace.axes.x).copied().unwrap_or(trace.step);
        let sides = trace.quotes.iter().flat_map(|quote| [-0.5, 0.5].map(|side| quote.position + side * trace.step));
        context.axes[trace.axes.x].include_all(sides, Room::default());
    }
}
