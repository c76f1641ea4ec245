//! What every part of a plot is drawn with.

use std::cell::Cell;

use super::Plot;
use super::axis::layout::Ruler;
use super::axis::resolve::Axis;
use super::frame::Frame;
use super::survey::{Depth, Ledger};
use crate::base::geometry::Size;
use crate::base::warning::Warnings;
use crate::figure::AxisId;
use crate::graphics::image::PixelBudget;
use crate::graphics::scene::Canvas;
use crate::graphics::text::Typesetter;

/// What drawing needs.
pub(crate) struct Page<'a> {
    pub plot: &'a Plot,
    pub frame: &'a Frame,
    pub canvas: &'a Canvas,
    pub text: &'a Typesetter<'a>,
    pub warnings: &'a Warnings,
    pub pixel_budget: PixelBudget,
    pub depth: Depth,
    pub(super) ledger: Ledger,
    pub(super) lack: Cell<Size>,
}

impl<'a> Page<'a> {
    pub(crate) fn axis(&self, id: AxisId) -> Option<(&'a Axis, &'a Ruler)> {
        self.plot.axes.get(id).zip(self.frame.ruler(id))
    }
}
