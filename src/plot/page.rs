//! What every part of a plot is drawn with.

use std::cell::Cell;

use super::Plot;
use super::axis::layout::AxisLayout;
use super::axis::resolve::{Axis, AxisPair};
use super::frame::Frame;
use super::label_index::{Depth, Ledger, Part};
use crate::base::geometry::{Rect, Size};
use crate::base::warning::Warnings;
use crate::figure::{AxisId, AxisLayer};
use crate::graphics::image::PixelBudget;
use crate::graphics::scene::{Canvas, Group, Label};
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
    pub(super) lack: Cell<Size>,
}

impl<'a> Page<'a> {
    /// Tells fit how many pixels are lacking in `domain`, which is in fractions of the paper. Call it at every depth.
    pub(crate) fn report_lack(&self, domain: Rect, lack: Size) {
        let most = self.lack.get();
        let (width, height) = (lack.width / domain.width(), lack.height / domain.height());
        self.lack.set(Size::new(most.width.max(width), most.height.max(height)));
    }

    pub(crate) fn axis(&self, id: AxisId) -> Option<(&'a Axis, &'a AxisLayout)> {
        self.plot.axes.get(id).zip(self.frame.axis_layout(id))
    }

    /// Draws the label of one point of the trace that has this place in the figure.
    pub(crate) fn draw_mark_label(&self, trace: usize, point: usize, label: Label) {
        self.labelling(Part::Mark { trace, point }, || self.canvas.draw(label));
    }

    /// Does `draw`, whose labels belong to `part`.
    pub(crate) fn labelling(&self, part: Part, draw: impl FnOnce()) {
        let start = self.canvas.label_count();
        draw();
        let range = start..self.canvas.label_count();
        if !range.is_empty() {
            self.ledger.0.borrow_mut().push((part, range));
        }
    }
}
