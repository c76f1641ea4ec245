//! Widens axes to take in guides that lie beyond the data.

use super::log_scale::make_logarithmic;
use super::ruler::Ruler;
use super::subplot;
use crate::base::error::Result;
use crate::figure::{Axis, AxisId, AxisType, Datum, Dimension, Figure, RangeMode};
use crate::strategy::Plot;
use crate::strategy::look::Extent;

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
            let ruler = subplot.ruler(dimension);
            let own = stretches.iter().filter(|(along, _)| *along == dimension && !ruler.has_names());
            let spans = own.filter_map(|(_, [from, to])| {
                Some(Extent::of([ruler.find(from, plot).ok()?, ruler.find(to, plot).ok()?]))
            });
            let has_bars = dimension == subplot.values && subplot.marks.iter().any(|mark| mark.is_bar);
            widened.extend(wider(ruler, spans, has_bars, plot).map(|axis| (ruler.id, axis)));
        }
    }
    widened.into_iter().for_each(|(id, axis)| *figure.layout.axis_mut(id) = axis);
    Ok(())
}

/// `None` if the axis shows some of each of the `spans` already, or may not move to.
fn wider(ruler: &Ruler<'_>, spans: impl Iterator<Item = Extent>, has_bars: bool, plot: &Plot<'_>) -> Option<Axis> {
    let (shown, [keeps_low, keeps_high]) = (ruler.extent, plot.hints().pinned[ruler.id.dimension as usize]);
    let beyond = spans.filter(|span| (span.high < shown.low && !keeps_low) || (span.low > shown.high && !keeps_high));
    let all = beyond.fold(shown, |all, span| all.including(span.low).including(span.high));
    if all == shown {
        return None;
    }
    let mut range = Extent::of([all.low, all.high].map(|end| ruler.evened(end)));
    let (pad, is_log) = (PAD * range.span(), ruler.is(AxisType::Log));
    if all.low < shown.low {
        range.low = match range.low - pad {
            low if is_log && has_bars => low.floor(),
            low if ruler.is(AxisType::Linear) && all.low > 0.0 => low.max(0.0),
            low => low,
        };
    }
    if all.high > shown.high {
        range.high += pad;
    }
    let mut axis = ruler.axis.clone();
    if ruler.is(AxisType::Linear) {
        axis.marks.dtick.take_if(|step| step.as_number().is_some_and(|step| range.span() / step > MOST_STEPS));
    }
    // Plotly widens an automatic range by itself.
    if ruler.fixed().is_none() {
        axis.rangemode.take_if(|mode| *mode == RangeMode::NonNegative && all.low < 0.0);
        return Some(axis);
    }
    if is_log {
        let ticks = axis.marks.tickvals.as_ref().map_or(usize::MAX, |ticks| ticks.len() + 2);
        make_logarithmic(&mut axis, range, ticks, plot);
    }
    let ends = if ruler.is_falling() { [range.high, range.low] } else { [range.low, range.high] };
    axis.range = Some(ends.map(|end| ruler.datum(end)));
    Some(axis)
}
