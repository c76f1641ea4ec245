//! What every part of a plot is drawn with.

use super::Plot;
use super::axis::layout::Ruler;
use super::axis::resolve::{Axis, AxisPair};
use super::frame::Frame;
use super::survey::{Depth, Ledger};
use crate::base::warning::Warnings;
use crate::figure::{AxisId, AxisLayer};
use crate::graphics::image::PixelBudget;
use crate::graphics::scene::{Canvas, Group};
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
    /// What the user drew with plotters, under or over the marks of a subplot.
    pub user_series: Vec<(AxisPair, AxisLayer, Group)>,
    pub(super) ledger: Ledger,
}

impl<'a> Page<'a> {
    pub(crate) fn axis(&self, id: AxisId) -> Option<(&'a Axis, &'a Ruler)> {
        self.plot.axes.get(id).zip(self.frame.ruler(id))
    }
}
