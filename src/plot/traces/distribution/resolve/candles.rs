//! Candles: boxes from the opening to the closing price, with whiskers to the highest and the lowest.

use std::rc::Rc;

use super::box_plot::outline;
use super::{BoxStyle, Distribution, Group, Reach, Summary};
use crate::figure::{CandleStyle, Candlestick, GroupMode, Orientation};
use crate::plot::axis::resolve::AxisPair;
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::traces::shared::direction::{FALLING, RISING};
use crate::plot::traces::shared::prices::{self, Quote};

/// What a trace of candles has beyond its boxes, whose style is that of the rising ones.
#[derive(Debug)]
pub(crate) struct Candles {
    pub falling: BoxStyle,
    /// One for each group.
    pub quotes: Rc<[Quote]>,
}

pub(crate) fn resolve(given: &Candlestick, slot: Slot, context: &mut DataContext<'_>) -> Option<Distribution> {
    let quotes = prices::quotes(&given.prices, slot, context)?;
    let style = |own: &CandleStyle, color| {
        let line = outline(own.line.color.unwrap_or(color), own.line.width.or(given.line.width).unwrap_or(2.0));
        BoxStyle {
            fill: own.fillcolor.unwrap_or(line.color.with_alpha(0.5)),
            line,
            sides: [1.0; 2],
            spans_deviation: false,
            waist: None,
            whiskers: Some(Reach::Extremes),
            cap: given.whiskerwidth.unwrap_or(0.0),
            mean: None,
        }
    };
    let (rising, at, turn) = (style(&given.increasing, RISING), &given.prices.at, context.turns.boxes);
    context.turns.boxes += usize::from(!quotes.is_empty());
    Some(Distribution {
        axes: AxisPair::of(at),
        orientation: Orientation::Vertical,
        groups: context.once(slot, |_| quotes.iter().map(group).collect()),
        offset: 0.0,
        half_width: 0.0,
        fill: rising.fill,
        line: rising.line.clone(),
        violin: None,
        boxes: Some(rising),
        candles: Some(Candles { falling: style(&given.decreasing, FALLING), quotes }),
        points: None,
        given_width: None,
        membership: (context.layout.boxmode == Some(GroupMode::Group))
            .then(|| context.lanes.join(at, Orientation::Vertical, true, &context.axes)),
        turn,
    })
}

fn group(&Quote { position, open, high, low, close, .. }: &Quote) -> Group {
    let summary = Summary {
        quartiles: [open.min(close), open.max(close)],
        median: close,
        fences: [low, high],
        extremes: [low, high],
        mean: close,
        deviation: 0.0,
        notch: 0.0,
    };
    Group { position, summary, shown: Vec::new() }
}
