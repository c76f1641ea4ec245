//! Widens axes to take in guides that lie beyond the data.

use super::log_scale::make_logarithmic;
use super::number_line::NumberLine;
use super::subplot;
use crate::base::error::Result;
use crate::figure::{Axis, AxisId, AxisType, Datum, Dimension, Figure, RangeMode};
use crate::strategy::Plot;
use crate::strategy::style::Extent;

/// The room beyond a guide, for its label, as a share of the axis.
const PAD: f64 = 0.08;
/// A step that was chosen for the data is given up when the axis has grown to more steps than this.
const MOST_STEPS: f64 = 12.0;

/// The two ends of a guide along an axis. Those of a line are the same.
pub(super) type Stretch<'a> = (Dimension, [&'a Datum; 2]);

pub(super) fn take_in(stretches: &[Stretch<'_>], figure: &mut Figure, plot: &Plot<'_>) -> Result<()> {
    let mut widened: Vec<(AxisId, Axis)> = Vec::new();
    for subplot in subplot::primary(figure, plot)? {
        for dimension in Dimension::BOTH {
            let number_line = subplot.number_line(dimension);
            let own = stretches.iter().filter(|(along, _)| *along == dimension && !number_line.has_names());
            let spans = own.filter_map(|(_, [from, to])| {
                Some(Extent::of([number_line.find(from, plot).ok()?, number_line.find(to, plot).ok()?]))
            });
            let has_bars = dimension == subplot.values && subplot.marks.iter().any(|mark| mark.is_bar);
            widened.extend(wider(number_line, spans, has_bars, plot).map(|axis| (number_line.id, axis)));
        }
    }
    widened.into_iter().for_each(|(id, axis)| *figure.layout.axis_mut(id) = axis);
    Ok(())
}

/// `None` if the axis shows some of each of the `spans` already, or may not move to.
fn wider(
    number_line: &NumberLine<'_>,
    spans: impl Iterator<Item = Extent>,
    has_bars: bool,
    plot: &Plot<'_>,
) -> Option<Axis> {
    let (shown, [keeps_low, keeps_high]) = (number_line.extent, plot.hints().pinned[number_line.id.dimension as usize]);
    let beyond = spans.filter(|span| (span.high < shown.low && !keeps_low) || (span.low > shown.high && !keeps_high));
    let all = beyond.fold(shown, |all, span| all.including(span.low).including(span.high));
    if all == shown {
        return None;
    }
    let mut range = Extent::of([all.low, all.high].map(|end| number_line.evened(end)));
    let (pad, is_log) = (PAD * range.span(), number_line.is(AxisType::Log));
    if all.low < shown.low {
        range.low = match range.low - pad {
            low if is_log && has_bars => low.floor(),
            low if number_line.is(AxisType::Linear) && all.low > 0.0 => low.max(0.0),
            low => low,
        };
    }
    if all.high > shown.high {
        range.high += pad;
    }
    let mut axis = number_line.axis.clone();
    if number_line.is(AxisType::Linear) {
        axis.marks.dtick.take_if(|step| step.as_number().is_some_and(|step| range.span() / step > MOST_STEPS));
    }
    // Plotly widens an automatic range by itself.
    if number_line.fixed().is_none() {
        axis.rangemode.take_if(|mode| *mode == RangeMode::NonNegative && all.low < 0.0);
        return Some(axis);
    }
    if is_log {
        let ticks = axis.marks.tickvals.as_ref().map_or(usize::MAX, |ticks| ticks.len() + 2);
        make_logarithmic(&mut axis, range, ticks, plot);
    }
    let ends = if number_line.is_falling() { [range.high, range.low] } else { [range.low, range.high] };
    axis.range = Some(ends.map(|end| number_line.datum(end)));
    Some(axis)
}
