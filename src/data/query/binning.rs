//! Sorting a field's numbers into bins inside a query, so that a few rows come back however many there are.

use serde::Serialize;

/// How a group field turns numbers into the numbers of their bins. Each bin includes its lower edge.
///
/// With no `width`, each combination of the query's other group fields gets its own: the power of ten that cuts the
/// span of its values into 1,000 to 10,000 bins. Such bins nest in any coarser ones of a round width, so one query
/// serves before the span is known.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Binning {
    /// The width of a bin. Edges are its multiples.
    pub width: Option<f64>,
    /// Whether it is the logarithms, to base 10, that are binned. Values of 0 or less then go to [`Binning::BELOW`].
    pub log: bool,
    /// Values below this go to [`Binning::BELOW`].
    pub min: Option<f64>,
    /// Values above this go to [`Binning::ABOVE`].
    pub max: Option<f64>,
}

impl Binning {
    /// The number of the bin for all values that are too low.
    pub const BELOW: f64 = -1e300;
    /// The number of the bin for all values that are too high.
    pub const ABOVE: f64 = 1e300;

    /// An automatic width is this many powers of ten below the span.
    pub(crate) const DIGITS: f64 = 3.0;
    /// A quotient is raised by this share of itself, and by this much, before it is rounded down: 0.3 / 0.1 is
    /// 2.9999999999999996, and 0.3 belongs in bin 3.
    pub(crate) const SLACK: (f64, f64) = (1e-15, 1e-9);

    /// The bin of a value that is out of bounds.
    pub(crate) fn overflow(self, value: f64) -> Option<f64> {
        if self.min.is_some_and(|min| value < min) || (self.log && value <= 0.0) {
            return Some(Self::BELOW);
        }
        self.max.is_some_and(|max| value > max).then_some(Self::ABOVE)
    }

    /// Where a value lies on the scale that is binned.
    pub(crate) fn place(self, value: f64) -> f64 {
        if self.log { libm::log10(value) } else { value }
    }

    /// The value at a place on that scale.
    pub(crate) fn value(self, place: f64) -> f64 {
        if self.log { libm::exp10(place) } else { place }
    }

    /// The number of the bin at a place that is counted in widths.
    pub(crate) fn number(widths: f64) -> f64 {
        (widths + widths.abs() * Self::SLACK.0 + Self::SLACK.1).floor() + 0.0
    }

    #[cfg(any(test, feature = "data"))]
    pub(crate) fn automatic_width(span: f64) -> f64 {
        if span > 0.0 { libm::exp10((libm::log10(span) + Self::SLACK.1).floor() - Self::DIGITS) } else { 1.0 }
    }
}
