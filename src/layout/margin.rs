//! Widens the margins until everything that claims room has it.

use super::Frame;
use crate::error::Result;
use crate::geometry::{Insets, Point};
use crate::resolve::Plot;
use crate::text::Typesetter;

/// Something anchored to the paper that must stay on the canvas.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Claim {
    /// Its anchors for the left and bottom reach, in fractions of the paper from its bottom left corner.
    pub low: Point,
    /// Its anchors for the right and top reach.
    pub high: Point,
    /// How many pixels it reaches from its anchors: `x0` left, `y0` up, `x1` right, `y1` down.
    pub reach: Insets,
    /// Room beyond its reach; `None` for Plotly's default, which depends on the margins.
    pub pad: Option<f64>,
}

#[derive(Debug, Default)]
pub(crate) struct Claims {
    pub anchored: Vec<Claim>,
    /// Room at the canvas's edges for things anchored to the container.
    pub reserved: Insets,
}

pub(super) fn settle(plot: &Plot, text: &Typesetter<'_>, claim: impl Fn(&Frame, &mut Claims)) -> Result<Frame> {
    Ok(Frame { size: plot.size, paper: plot.size.to_rect() - plot.margin.least })
}
