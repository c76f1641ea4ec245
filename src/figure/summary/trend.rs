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

/// By the correlation of (position, value) pairs.
pub(super) fn trend(points: impl Iterator<Item = (f64, f64)> + Clone) -> Trend {
    let Some((x0, y0)) = points.clone().next() else { return Trend::Unclear };
    // From the first point, so that equal values have no variance at all, whatever the rounding.
    let steps = points.map(|(x, y)| (x - x0, y - y0));
    let [count, x, y, xx, yy, xy] = steps.fold([0.0; 6], |[count, sx, sy, xx, yy, xy], (x, y)| {
        [count + 1.0, sx + x, sy + y, xx + x * x, yy + y * y, xy + x * y]
    });
    let (xx, yy, xy) = (xx - x / count * x, yy - y / count * y, xy - x / count * y);
    match xy / f64::sqrt(xx) / f64::sqrt(yy) {
        correlation if correlation >= LEAST_CORRELATION => Trend::Upward,
        correlation if correlation <= -LEAST_CORRELATION => Trend::Downward,
        _ => Trend::Unclear,
    }
}
