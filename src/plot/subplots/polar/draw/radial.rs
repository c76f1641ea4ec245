//! The radial axis: laid out as a horizontal one from the subplot's middle, then turned to its angle.

use super::{Corners, Disc};
use crate::base::geometry::{Affine, BezPath, Point, Rect, polyline, rotation};
use crate::figure::Side;
use crate::graphics::scene::{Canvas, Label, Shape};
use crate::graphics::text::Align;
use crate::plot::axis::layout::{AxisLayout, Scale};
use crate::plot::label_index::Part;
use crate::plot::page::Page;
use crate::plot::subplots::polar::resolve::Polar;

pub(super) struct Spoke<'a> {
    polar: &'a Polar,
    disc: Disc,
    corners: &'a Corners,
    /// Its pixels are radii.
    axis_layout: AxisLayout,
}

impl<'a> Spoke<'a> {
    pub(super) fn new(polar: &'a Polar, disc: Disc, corners: &'a Corners, page: &Page<'_>) -> Self {
        let scale = Scale::fitted(&polar.radial, disc.inner, disc.outer - disc.inner);
        Self {
            polar,
            disc,
            corners,
            axis_layout: AxisLayout::detached(&polar.radial, scale, 0.0, page.plot.size, page.text),
        }
    }

    pub(super) fn scale(&self) -> &Scale {
        &self.axis_layout.scale
    }

    fn radii(&self) -> impl Iterator<Item = f64> {
        self.axis_layout.ticks.iter().filter(|tick| !tick.minor).map(|tick| self.scale().linear_pixel(tick.value))
    }

    pub(super) fn draw_grid(&self, canvas: &Canvas) {
        let Some(stroke) = &self.polar.radial.style.grid else { return };
        for radius in self.radii().filter(|radius| *radius > self.disc.inner + 1.0 && *radius < self.disc.outer - 1.0) {
            canvas.draw(Shape::new(self.disc.ring(radius, self.polar.sector, self.corners)).stroke(stroke.clone()));
        }
    }

    pub(super) fn draw(&self, page: &Page<'_>) {
        let (style, canvas, Disc { center, inner, outer, .. }) = (&self.polar.radial.style, page.canvas, self.disc);
        let place = Affine::translate(center.to_vec2()) * rotation(-self.corners.nearest(self.polar.radial_angle));
        let line = |from: (f64, f64), to: (f64, f64)| polyline([from, to].map(|end| place * Point::from(end)));
        if let Some(stroke) = &style.line {
            canvas.draw(Shape::new(line((inner, 0.0), (outer, 0.0))).stroke(stroke.clone()));
        }
        let is_above = self.polar.radial.place.side == Side::Top;
        let mut covered = self.axis_layout.label_bounds();
        if let Some(marks) = &style.marks {
            let sign = if is_above == marks.inside { 1.0 } else { -1.0 };
            let (from, to) = (sign * style.line_width() / 2.0, sign * (style.line_width() / 2.0 + marks.length));
            let path: BezPath = self.radii().flat_map(|radius| line((radius, from), (radius, to))).collect();
            canvas.draw(Shape::new(path).stroke(marks.stroke.clone()));
            let row = Rect::new(inner, from, outer, to).abs();
            covered = Some(covered.map_or(row, |labels| labels.union(row)));
        }
        for label in self.axis_layout.labels.iter().map(|placed| &placed.label) {
            let label = Label { transform: place * label.transform, ..label.clone() };
            page.labelling(Part::Spoke(self.polar.id), || canvas.draw(label));
        }
        if let Some(title) = &style.title {
            let (depth, size) = (covered.map_or(0.0, |covered| covered.height()), title.font.size);
            let baseline = if is_above { -depth - 0.4 * size } else { depth + 0.8 * size };
            let transform = place * Affine::translate((outer / 2.0, baseline));
            canvas.draw(Label { block: page.text.set(&title.text, &title.font), align: Align::Middle, transform });
        }
    }
}
