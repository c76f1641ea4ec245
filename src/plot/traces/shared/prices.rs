//! The periods of a `candlestick` or an `ohlc` trace.

use std::rc::Rc;

use crate::base::warning::WarningKind;
use crate::figure::{Dimension, Prices};
use crate::plot::axis::resolve::{AxisPair, Room};
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::traces::audit::{Audit, column};

/// One period, in coordinates.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Quote {
    pub position: f64,
    pub open: f64,
    pub high: f64,
    pub low: f64,
    pub close: f64,
    pub rises: bool,
}

/// The periods that have a position and all four prices, with room made for those prices. `None` without data.
pub(crate) fn quotes(given: &Prices, slot: Slot, context: &mut DataContext<'_>) -> Option<Rc<[Quote]>> {
    if let Some((name, _)) = given.columns().into_iter().find(|(_, data)| data.is_none()) {
        let message = "the trace needs `open`, `high`, `low` and `close`, and is left out";
        context.warn(WarningKind::Data, slot.key(name), message);
    }
    let count = Some(given.count()).filter(|count| *count > 0)?;
    if slot.legend_only {
        return Some(Rc::default());
    }
    let axes = AxisPair::of(&given.at);
    let (quotes, ends): (Rc<[Quote]>, Rc<[f64]>) = context.once(slot, |context| {
        let positions = context.axes[axes.x].trace_coordinates(&given.at, count);
        let columns = given.columns().map(|(_, data)| data.map(|data| context.axes[axes.y].coordinates(data)));
        let mut quotes: Vec<Quote> = Vec::with_capacity(count);
        for (row, position) in positions.into_iter().enumerate() {
            let at =
                |column: &Option<Vec<f64>>| column.as_ref().and_then(|all| all.get(row)).map_or(f64::NAN, |it| *it);
            let prices @ [open, high, low, close] = columns.each_ref().map(at);
            if position.is_finite() && prices.iter().all(|price| price.is_finite()) {
                quotes.push(Quote { position, open, high, low, close, rises: rises(open, close, quotes.last()) });
            }
        }
        // The range also takes in periods that aren't drawn, such as those in a range break.
        let [_, high, low, _] = columns;
        (quotes.into(), [low, high].into_iter().flatten().flat_map(|prices| prices.into_iter().take(count)).collect())
    });
    context.axes[axes.y].include_all(ends.iter().copied(), Room { padded: true, ..Room::default() });
    Some(quotes)
}

/// A period that closes as it opened is compared with the one before, and at last goes the same way as that.
fn rises(open: f64, close: f64, before: Option<&Quote>) -> bool {
    match before {
        _ if close != open => close > open,
        Some(before) if close != before.close => close > before.close,
        Some(before) => before.rises,
        None => true,
    }
}

pub(crate) fn audit(given: &Prices, audit: &Audit<'_>) {
    let columns = given.columns();
    audit.lengths(&[&columns[..], &[column(&given.at, Dimension::X)]].concat());
    audit.along(&given.at, Dimension::X);
    let axis = &audit.plot.axes[given.at.axis(Dimension::Y)];
    for column in columns {
        audit.on_axis(column, axis);
        audit.above_zero(column, axis);
    }
    if let (Some(high), Some(low)) = (&given.high, &given.low)
        && let count @ 1.. =
            high.iter().zip(low.iter()).filter(|(high, low)| axis.locate(high) < axis.locate(low)).count()
    {
        audit.warn("high", format!("it is below `low` in {count} of {} periods; are the two swapped?", given.count()));
    }
}
