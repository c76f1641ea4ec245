//! A logarithmic value axis.

use super::subplot::{self, Subplot};
use crate::base::error::{Error, Result};
use crate::figure::{Axis, AxisId, AxisType, Datum, Figure, MinorLogLabels, Reference, ShowOn, Trace};
use crate::strategy::Plot;
use crate::strategy::macros::{choices, options};
use crate::strategy::style::{Extent, Numbers};

/// The most ticks that an axis gets.
const MOST_TICKS: usize = 10;
/// With fewer round values than this in its range, an axis is all but linear and gets even steps.
const FEWEST_TICKS: usize = 3;
/// The room beyond the highest and the lowest value, as a share of the axis.
const PAD: f64 = 0.06;

choices! {
    /// How values are spread along an axis.
    pub enum AxisScale {
        /// Equal differences are equally far apart.
        Linear = "linear",
        /// Equal ratios are equally far apart.
        Log = "log",
    }
}

options! {
    /// The scale of the value axis.
    pub struct ScaleOptions {
        /// The scale of the value axis. A log scale leaves out values of 0 or less, with a warning.
        value_scale: AxisScale = AxisScale::KIND => AxisScale::Linear,
    }
}

impl ScaleOptions {
    pub(super) fn check(&self, fixed_ends: [Option<f64>; 2]) -> Result<()> {
        match super::END_KEYS.into_iter().zip(fixed_ends).find(|(_, end)| end.is_some_and(|end| end <= 0.0)) {
            Some((key, _)) if self.value_scale == AxisScale::Log => {
                let error = Error::invalid(format!("`{key}` must be above 0 on a log scale")).with_key(key);
                Err(error.with_help("raise it, or leave it out"))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn apply(&self, figure: &mut Figure, fixed_ends: [Option<f64>; 2], plot: &Plot<'_>) -> Result<()> {
        if self.value_scale == AxisScale::Linear {
            return Ok(());
        }
        let subplots = subplot::all(figure, plot)?;
        let ids: Vec<AxisId> = subplots.iter().map(|subplot| subplot.number_line(subplot.values).id).collect();
        if subplots.iter().any(|subplot| subplot.number_line(subplot.values).axis.kind != Some(AxisType::Linear)) {
            let error = Error::invalid("the chart has no axis of numbers for a log scale").with_key("value_scale");
            return Err(error.with_help("leave `value_scale` out"));
        }
        let (shown, lost): (Vec<f64>, Vec<f64>) = subplots.iter().flat_map(Subplot::reach).partition(|end| *end > 0.0);
        if shown.is_empty() {
            let error = Error::data("a log scale needs values above 0, and there are none").with_key("value_scale");
            return Err(error.with_help("leave `value_scale` out"));
        }
        if !lost.is_empty() {
            plot.warn_at("value_scale", format!("values of 0 or less have no place on a log scale: {}", lost.len()));
        }
        let has_bars = figure.data.iter().any(|trace| matches!(trace, Trace::Bar(_)));
        let range = range(Extent::of(shown.into_iter().map(libm::log10)), has_bars, fixed_ends);
        ids.iter().for_each(|id| make_logarithmic(figure.layout.axis_mut(*id), range, MOST_TICKS, plot));

        // Plotly places an annotation, unlike a shape, by the logarithm.
        for note in &mut figure.layout.annotations {
            for (reference, place) in [(note.xref, &mut note.x), (note.yref, &mut note.y)] {
                if matches!(reference, Some(Reference::Axis(id)) if ids.contains(&id)) {
                    *place = place.as_ref().and_then(Datum::as_number).map(|value| libm::log10(value).into());
                }
            }
        }
        Ok(())
    }
}

/// The range for values of these `exponents`, in exponents. Bars start at a power of ten, well below the shortest.
pub(in crate::strategy) fn range(exponents: Extent, has_bars: bool, fixed_ends: [Option<f64>; 2]) -> Extent {
    let pad = (exponents.span() * PAD).max(if exponents.span() == 0.0 { 0.5 } else { 0.0 });
    let low = if has_bars { (exponents.low - pad.max(0.1)).floor() } else { exponents.low - pad };
    let room = if has_bars { (exponents.high - low) * 2.0 * PAD } else { pad };
    let [least, most] = fixed_ends.map(|end| end.map(libm::log10));
    Extent { low, high: exponents.high + room }.limited(least, most).opened(0.5)
}

/// `range` is in exponents.
pub(in crate::strategy) fn make_logarithmic(axis: &mut Axis, range: Extent, most_ticks: usize, plot: &Plot<'_>) {
    (axis.kind, axis.zeroline, axis.rangemode) = (Some(AxisType::Log), Some(false), None);
    axis.range = Some(range.ends());
    (axis.marks.dtick, axis.marks.tick0) = (None, None);
    // Plotly would set the powers of ten apart from the other labels.
    let (ticks, numbers) = (ticks(range, most_ticks.clamp(FEWEST_TICKS, MOST_TICKS)), Numbers::of_axis(axis));
    // Texts of our own have them already.
    let affixes = ticks.is_some().then_some(ShowOn::None);
    (axis.labels.showtickprefix, axis.labels.showticksuffix) = (affixes, affixes);
    axis.labels.ticktext = ticks.as_ref().map(|ticks| ticks.iter().map(|tick| numbers.tick(*tick, plot)).collect());
    axis.minorloglabels = ticks.is_none().then_some(MinorLogLabels::Complete);
    axis.marks.tickvals = ticks.map(Into::into);
}

/// Ticks at 1, 2 and 5 times each power of ten, or as few of them as fit. Plotly would write a bare "2" for 200.
fn ticks(range: Extent, most: usize) -> Option<Vec<f64>> {
    const SLACK: f64 = 1e-9;
    // A wide bin can stretch a range far past the numbers that there are.
    let [first, last] =
        [range.low.floor(), range.high.ceil()].map(|end| (end as i32).clamp(f64::MIN_10_EXP, f64::MAX_10_EXP));
    let at = |digits: &[u8], stride: i32| -> Vec<f64> {
        let decades = (first..=last).filter(|decade| decade % stride == 0);
        let values =
            decades.flat_map(|decade| digits.iter().filter_map(move |digit| format!("{digit}e{decade}").parse().ok()));
        values.filter(|value| (range.low - SLACK..=range.high + SLACK).contains(&libm::log10(*value))).collect()
    };
    let choices = [at(&[1, 2, 5], 1), at(&[1, 3], 1)].into_iter().chain((1..).map(|stride| at(&[1], stride)));
    // Rather too many, which fit can thin, than too few to make a scale.
    let mut chosen = None;
    for ticks in choices.take_while(|ticks| ticks.len() >= FEWEST_TICKS) {
        if chosen.insert(ticks).len() <= most {
            break;
        }
    }
    chosen
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_thin_out_as_the_range_grows() {
        let between = |low, high| ticks(Extent { low, high }, MOST_TICKS);
        assert_eq!(between(0.0, 2.0).unwrap(), [1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0]);
        assert_eq!(between(-2.0, 2.0).unwrap(), [0.01, 0.03, 0.1, 0.3, 1.0, 3.0, 10.0, 30.0, 100.0]);
        assert_eq!(between(0.0, 12.0).unwrap(), [1.0, 1e2, 1e4, 1e6, 1e8, 1e10, 1e12]);
        assert_eq!(between(1.1, 1.2), None);
        assert_eq!(between(0.0, 1e12).unwrap().len(), MOST_TICKS);
        assert_eq!(ticks(Extent { low: 2.3, high: 4.8 }, 4).unwrap(), [300.0, 1e3, 3e3, 1e4, 3e4]);
    }
}
