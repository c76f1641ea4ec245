//! The evenly spaced levels of a contour plot, and the colours that a scale gives them.

use super::color_scale::ColorScale;
use crate::base::color::Color;
use crate::base::limits;
use crate::figure::ContourColoring;
use crate::graphics::scene::Stroke;
use crate::plot::axis::resolve::step::round_decimal;

/// A level this share of a step beyond the end is taken to be a rounding error away from it.
const END_TOLERANCE: f64 = 1e-6;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Levels {
    pub start: f64,
    /// Not below the start. It need not be a level itself.
    pub end: f64,
    /// Above zero.
    pub size: f64,
}

/// How a trace's levels use its colour scale, which its colour bar repeats.
#[derive(Debug, Clone)]
pub(crate) struct LevelColors {
    pub levels: Levels,
    pub coloring: ContourColoring,
    pub line: Option<Stroke>,
    /// Whether the levels follow from the values.
    pub is_automatic: bool,
    /// Whether the trace gives both `zmin` and `zmax`.
    pub has_given_ends: bool,
}

impl Levels {
    /// Up to about `count` round values between two, but not those two: a line at an extreme would have no length.
    pub(crate) fn within(least: f64, most: f64, count: u32) -> Self {
        /// Like ticks, levels may lie this share of the span beyond it.
        const REACH: f64 = 1e-4;
        let (least, most) = (least.min(most), least.max(most));
        let size = round_decimal((most - least) / f64::from(count));
        let reach = (most - least).min(f64::MAX) * REACH;
        let (start, end) = (((least - reach) / size).ceil() * size, ((most + reach) / size).floor() * size);
        let (start, end) =
            (if start == least { start + size } else { start }, if end == most { end - size } else { end });
        if start <= end { Self { start, end, size } } else { Self::one(start.midpoint(end), size) }
    }

    /// From one value to another, in up to `count` round steps unless their `size` is given.
    pub(crate) fn between(from: f64, to: f64, size: Option<f64>, count: u32) -> Self {
        let (start, end) = (from.min(to), from.max(to));
        let size = size.filter(|size| *size > 0.0).unwrap_or_else(|| round_decimal((end - start) / f64::from(count)));
        Self { start, end, size }
    }

    fn one(value: f64, size: f64) -> Self {
        Self { start: value, end: value, size }
    }

    pub(crate) fn count(self) -> f64 {
        ((self.end - self.start) / self.size + END_TOLERANCE).floor() + 1.0
    }

    /// Each is the last plus a step, as in Plotly: the rounding decides on which side an equal value falls.
    pub(crate) fn values(self) -> Vec<f64> {
        let all = std::iter::successors(Some(self.start), |level| Some(level + self.size));
        all.take((self.count() as usize).clamp(1, limits::CONTOUR_LEVELS)).collect()
    }

    /// From half a step below the first to half a step above the last.
    pub(crate) fn bands(self) -> [f64; 2] {
        [self.start - self.size / 2.0, self.start + (self.count() - 0.5) * self.size]
    }
}

impl LevelColors {
    /// The values that have the scale's first and last colours. Fills and lines use all of it, whatever the data's span.
    fn span(&self, scale: &ColorScale) -> [f64; 2] {
        let Levels { start, end, size } = self.levels;
        let is_cut = self.has_given_ends && (start <= scale.min || end + END_TOLERANCE * size >= scale.max);
        let levels =
            if is_cut { Levels { start: start.max(scale.min), end: end.min(scale.max), size } } else { self.levels };
        match self.coloring {
            ContourColoring::Heatmap => [scale.min, scale.max],
            ContourColoring::Fill if !is_cut => levels.bands(),
            _ => [levels.start, levels.start + (levels.count() - 1.0) * size],
        }
    }

    pub(crate) fn color(&self, value: f64, scale: &ColorScale) -> Color {
        let [from, to] = self.span(scale);
        if from == to {
            // Plotly gives a lone line the last colour but one.
            return scale.stops[scale.stops.len().saturating_sub(2)].1;
        }
        scale.color_along((value - from) / (to - from))
    }

    /// The values at the ends of the colour bar.
    pub(crate) fn range(&self, scale: &ColorScale) -> [f64; 2] {
        let [from, to] = self.span(scale);
        let (mut least, mut most) = (from.min(to), from.max(to));
        if self.is_automatic || self.has_given_ends {
            (least, most) = (least.min(scale.min), most.max(scale.max));
        }
        if least < most { [least, most] } else { [least - 1.0, most + 1.0] }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn automatic_levels_are_round_and_leave_out_the_extremes() {
        assert_eq!(Levels::within(0.0, 20.0, 15), Levels { start: 2.0, end: 18.0, size: 2.0 });
        assert_eq!(Levels::within(-0.3, 7.1, 5).values(), [0.0, 2.0, 4.0, 6.0]);
        assert_eq!(Levels::within(0.0, 1.0, 1).values(), [1.0]);
        assert_eq!(Levels::within(3.0, 3.0, 15).values(), [3.0]);
    }

    #[test]
    fn given_levels_run_upwards_and_reach_an_end_that_rounding_misses() {
        assert_eq!(Levels::between(8.0, 1.0, None, 4).values(), [1.0, 3.0, 5.0, 7.0]);
        assert_eq!(Levels::between(0.0, 0.3, Some(0.1), 15).values().len(), 4);
        assert_eq!(Levels::between(0.0, 1.0, Some(1e-300), 15).values().len(), limits::CONTOUR_LEVELS);
    }
}
