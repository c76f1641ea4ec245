//! Draws Smith charts: the disc, its circles of resistance and arcs of reactance, its traces and its two axes.

use std::f64::consts::{FRAC_PI_2, PI};

use super::resolve::{Smith, reflection};
use crate::base::geometry::{Affine, BezPath, Point, Rect, Vec2, append_arc, circle, polyline};
use crate::figure::AxisLayer;
use crate::graphics::scene::{Label, Shape};
use crate::graphics::text::TextStyle;
use crate::plot::axis::layout::{AxisLayout, Scale, rim};
use crate::plot::label_index::{OwnAxis, Part};
use crate::plot::page::Page;

/// The size of the sign for infinity, as a multiple of the other labels'.
const INFINITY_SIZE: f64 = 1.75;

/// The arc of a reactance below this can't be told from the real axis.
const STRAIGHT: f64 = 1e-6;

/// A Smith chart on the canvas, which its traces are drawn on.
#[derive(Clone, Copy)]
pub(crate) struct SmithArea<'a> {
    pub smith: &'a Smith,
    center: Point,
    radius: f64,
}

/// From the middle of the disc to an impedance, in radii on the canvas.
fn outwards(real: f64, imaginary: f64) -> Vec2 {
    let Vec2 { x, y } = reflection(real, imaginary);
    Vec2::new(x, -y)
}

impl SmithArea<'_> {
    pub(crate) fn point(self, real: f64, imaginary: f64) -> Point {
        self.center + outwards(real, imaginary) * self.radius
    }

    pub(crate) fn bounds(self) -> Rect {
        Rect::from_center_size(self.center, (2.0 * self.radius, 2.0 * self.radius))
    }

    pub(crate) fn outline(self) -> BezPath {
        circle(self.center, self.radius)
    }

    /// The right end of the real axis, where every line of the grid ends.
    fn infinity(self) -> Point {
        self.center + Vec2::new(self.radius, 0.0)
    }

    /// From the rim to infinity.
    fn reactance_arc(self, reactance: f64) -> BezPath {
        let start = self.point(0.0, reactance);
        if reactance.abs() < STRAIGHT {
            return polyline([start, self.infinity()]);
        }
        let (radius, sweep) = (self.radius / reactance.abs(), -2.0 * libm::atan(reactance));
        let center = self.infinity() - Vec2::new(0.0, self.radius / reactance);
        let mut path = polyline([start]);
        append_arc(&mut path, center, Vec2::new(radius, radius), FRAC_PI_2.copysign(reactance) - sweep, sweep);
        path
    }

    /// From infinity round to infinity.
    fn resistance_circle(self, resistance: f64) -> BezPath {
        let radius = self.radius / (resistance + 1.0);
        let mut path = polyline([self.infinity()]);
        append_arc(&mut path, self.infinity() - Vec2::new(radius, 0.0), Vec2::new(radius, radius), 0.0, 2.0 * PI);
        path
    }

    fn draw_grid(self, page: &Page<'_>) {
        let smith = self.smith;
        if let Some(stroke) = &smith.imaginary.style.grid {
            for reactance in &smith.reactances {
                page.canvas.draw(Shape::new(self.reactance_arc(*reactance)).stroke(stroke.clone()));
            }
        }
        if let Some(stroke) = &smith.real.style.grid {
            for resistance in &smith.resistances {
                page.canvas.draw(Shape::new(self.resistance_circle(*resistance)).stroke(stroke.clone()));
            }
        }
    }

    fn draw_imaginary_axis(self, page: &Page<'_>) {
        let (Self { smith, center, radius }, right) = (self, Vec2::new(1.0, 0.0));
        let (axis, style) = (&smith.imaginary, &smith.imaginary.style);
        let outs = smith.reactances.iter().map(|reactance| outwards(0.0, *reactance));
        if let Some(marks) = rim::marks(style, center, radius, outs.clone().chain([right])) {
            page.canvas.draw(marks);
        }
        if let Some((labels, label)) =
            style.labels.as_ref().zip(rim::label("∞", style, center, radius, right, page.text))
        {
            let font = TextStyle { size: INFINITY_SIZE * labels.font.size, ..labels.font.clone() };
            let transform = label.transform * Affine::translate((0.0, rim::MIDDLE * (font.size - labels.font.size)));
            page.canvas.draw(Label { block: page.text.set("∞", &font), transform, ..label });
        }
        for (tick, (reactance, out)) in smith.reactances.iter().zip(outs).enumerate() {
            let Some(label) = rim::label(&axis.describe(*reactance), style, center, radius, out, page.text) else {
                continue;
            };
            page.labelling(Part::OwnTick(OwnAxis::Imaginary(smith.id), tick), || page.canvas.draw(label));
        }
    }

    fn draw_real_axis(self, page: &Page<'_>) {
        let Self { smith, center, radius } = self;
        let (axis, style) = (&smith.real, &smith.real.style);
        if let Some(marks) = &style.marks {
            let sign = if (axis.place.side == crate::figure::Side::Top) == marks.inside { 1.0 } else { -1.0 };
            let ends = [0.0, marks.length].map(|length| Vec2::new(0.0, sign * (style.half_line() + length)));
            let feet = smith.resistances.iter().map(|resistance| self.point(*resistance, 0.0));
            let path: BezPath = feet.flat_map(|foot| polyline(ends.map(|end| foot + end))).collect();
            page.canvas.draw(Shape::new(path).stroke(marks.stroke.clone()));
        }
        let scale = Scale::new(axis, [-1.0, 1.0], center.x - radius, 2.0 * radius);
        let layout = AxisLayout::detached(axis, scale, center.y, page.plot.size, page.text);
        let labelled = layout.ticks.iter().enumerate().filter(|(_, tick)| !tick.words.text.is_empty());
        for ((tick, _), placed) in labelled.zip(&layout.labels) {
            page.labelling(Part::OwnTick(OwnAxis::Real(smith.id), tick), || page.canvas.draw(placed.label.clone()));
        }
    }

    fn draw_axes(self, layer: AxisLayer, page: &Page<'_>) {
        let (real, imaginary) = (&self.smith.real.style, &self.smith.imaginary.style);
        let diameter = polyline([self.point(0.0, 0.0), self.infinity()]);
        for (style, path) in [(imaginary, self.outline()), (real, diameter)] {
            if let Some(stroke) = style.line.as_ref().filter(|_| style.layer == layer) {
                page.canvas.draw(Shape::new(path).stroke(stroke.clone()));
            }
        }
        if imaginary.layer == layer {
            self.draw_imaginary_axis(page);
        }
        if real.layer == layer {
            self.draw_real_axis(page);
        }
    }
}

pub(super) fn subplot(smith: &Smith, page: &Page<'_>, draw_traces: impl FnOnce(SmithArea<'_>)) {
    let room = page.frame.area(smith.domain);
    let area = SmithArea { smith, center: room.center(), radius: room.width().min(room.height()) / 2.0 };
    if !area.radius.is_normal() {
        return;
    }
    page.canvas.draw(Shape::new(area.outline()).fill(smith.background));
    area.draw_grid(page);
    area.draw_axes(AxisLayer::Below, page);
    draw_traces(area);
    area.draw_axes(AxisLayer::Above, page);
}
