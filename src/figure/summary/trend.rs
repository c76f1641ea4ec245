//! Whether a series rises or falls.

/// Which way values go along their axis.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Trend {
    Upward,
    Downward,
    Unclear,
}

/// A straight line must explain a quarter of the variance to be called a trend.
const LEAST_CORRELATION: f64 = 0.5;

/// By the correlation of values with their positions.
pub(super) fn trend(positions: &[f64], values: &[f64]) -> Trend {
    match crate::base::statistics::correlation(positions, values) {
        correlation if correlation >= LEAST_CORRELATION => Trend::Upward,
        correlation if correlation <= -LEAST_CORRELATION => Trend::Downward,
        _ => Trend::Unclear,
    }
}
