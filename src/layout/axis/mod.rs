//! Axes on the canvas: ranges, ticks, labels and grids.

/// An axis's range, laid along the canvas.
#[derive(Debug, Clone)]
pub(crate) struct Scale {
    /// The canvas position of its left or top end.
    pub offset: f64,
    pub length: f64,
}

impl Scale {
    /// The canvas position of a coordinate; NaN for none, and for one at or below zero on a log axis.
    pub(crate) fn pixel(&self, coordinate: f64) -> f64 {
        todo!()
    }

    /// Like [`Self::pixel`], but a coordinate at or below zero on a log axis lies far beyond its low end.
    pub(crate) fn pixel_clipped(&self, coordinate: f64) -> f64 {
        todo!()
    }
}
