//! Draws ternary subplots: the triangle, its grid, its traces, and an axis along each side with a title at its corner.

use super::resolve::{AXES, Ternary};
use crate::base::geometry::{Affine, BezPath, Point, Rect, Vec2, polygon, polyline, rotation};
use crate::figure::AxisLayer;
use crate::graphics::scene::{Label, Shape};
use crate::graphics::text::{Align, LINE_SPACING};
use crate::plot::axis::layout::{AxisLayout, Scale};
use crate::plot::axis::resolve::Axis;
use crate::plot::label_index::{OwnAxis, Part};
use crate::plot::page::Page;

/// The height of an equilateral triangle over its side, which is the cosine of 30°.
const HEIGHT: f64 = 0.866_025_403_784_438_6;

/// A ternary subplot on the canvas, which its traces are drawn on.
#[derive(Clone, Copy)]
pub(crate) struct Triangle<'a> {
    pub ternary: &'a Ternary,
    pub bounds: Rect,
}

impl Ternary {
    /// An axis before it is turned, with its top or left end at zero. The axes run clockwise.
    pub(crate) fn scale(&self, axis: usize, length: f64) -> Scale {
        let [low, high] = [self.least[axis], self.least[axis] + self.span()].map(|share| share * self.sum);
        Scale::new(&self.axes[axis], if axis == 0 { [low, high] } else { [high, low] }, 0.0, length)
    }
}

impl<'a> Triangle<'a> {
    /// The largest that fits in `area`, in the middle of it.
    pub(super) fn new(ternary: &'a Ternary, area: Rect) -> Self {
        let side = area.width().min(area.height() / HEIGHT);
        Self { ternary, bounds: Rect::from_center_size(area.center(), (side, side * HEIGHT)) }
    }

    /// Where `a`, `b` and `c` are greatest.
    fn corners(self) -> [Point; 3] {
        let Rect { x0, y0, x1, y1 } = self.bounds;
        [Point::new(x0.midpoint(x1), y0), Point::new(x0, y1), Point::new(x1, y1)]
    }

    pub(crate) fn outline(self) -> BezPath {
        polygon(self.corners())
    }

    /// The canvas point with these shares of `a` and of `c`.
    pub(crate) fn point(self, a: f64, c: f64) -> Point {
        let (bounds, least, span) = (self.bounds, self.ternary.least, self.ternary.span());
        let (up, right) = ((a - least[0]) / span, (c - least[2]) / span);
        Point::new(bounds.x0 + (right + up / 2.0) * bounds.width(), bounds.y1 - up * bounds.height())
    }
}

/// The axis of one component, which runs along a side to that component's corner.
struct Edge<'a> {
    index: usize,
    axis: &'a Axis,
    /// The corner that it starts at, its own, and the third.
    corners: [Point; 3],
    /// From the pixels of `layout` to the canvas.
    place: Affine,
    layout: AxisLayout,
}

impl<'a> Edge<'a> {
    fn new(triangle: Triangle<'a>, index: usize, page: &Page<'_>) -> Self {
        let (ternary, corners) = (triangle.ternary, triangle.corners());
        let (axis, scale) = (&ternary.axes[index], ternary.scale(index, triangle.bounds.width()));
        Self {
            index,
            axis,
            corners: [1, 0, 2].map(|step| corners[(index + step) % 3]),
            place: Affine::translate(corners[index % 2].to_vec2()) * rotation(AXES[index].3),
            layout: AxisLayout::detached(axis, scale, 0.0, page.plot.size, page.text),
        }
    }

    /// How far each tick is from its start, as a share of its length.
    fn shares(&self) -> impl Iterator<Item = f64> {
        let shares = self.layout.ticks.iter().map(|tick| self.layout.scale.fraction(tick.value));
        shares.map(|share| if self.index == 0 { share } else { 1.0 - share })
    }

    fn draw_grid(&self, page: &Page<'_>) {
        let Some(stroke) = &self.axis.style.grid else { return };
        let ([start, own, third], length) = (self.corners, self.layout.scale.length);
        let inner = self.shares().filter(|share| share.min(1.0 - share) * length > 1.0);
        let path: BezPath = inner.flat_map(|share| polyline([start, third].map(|end| end.lerp(own, share)))).collect();
        page.canvas.draw(Shape::new(path).stroke(stroke.clone()));
    }

    fn draw(&self, ternary: &Ternary, page: &Page<'_>) {
        let (style, [start, own, third]) = (&self.axis.style, self.corners);
        let unit = |from: Point, to: Point| (to - from) / self.layout.scale.length;
        // A mark continues its grid line, and so leans away from the normal of its side.
        let (lean, normal) = (unit(third, start), unit(third, start.midpoint(own)) / HEIGHT);
        if let Some(marks) = &style.marks {
            let sign = if marks.inside { -1.0 } else { 1.0 };
            let feet = self.shares().map(|share| start.lerp(own, share) + normal * sign * style.half_line());
            let path: BezPath = feet.flat_map(|foot| polyline([foot, foot + lean * sign * marks.length])).collect();
            page.canvas.draw(Shape::new(path).stroke(marks.stroke.clone()));
        }
        // The labels move with the tips of the marks, and a pixel further.
        let length = style.mark_length(false);
        let shift = if length > 0.0 { (lean - normal) * length + normal } else { Vec2::ZERO };
        let labelled = self.layout.ticks.iter().enumerate().filter(|(_, tick)| !tick.words.text.is_empty());
        for ((tick, _), placed) in labelled.zip(&self.layout.labels) {
            let transform = Affine::translate(shift) * self.place * placed.label.transform;
            let part = Part::OwnTick(OwnAxis::Ternary(ternary.id, self.index), tick);
            page.labelling(part, || page.canvas.draw(Label { transform, ..placed.label.clone() }));
        }
        if let Some(stroke) = &style.line {
            page.canvas.draw(Shape::new(polyline([start, own])).stroke(stroke.clone()));
        }
    }
}

fn draw_titles(triangle: Triangle<'_>, page: &Page<'_>) {
    /// The pixels between the labels under the triangle and the titles under those.
    const GAP: f64 = 3.0;
    /// In font sizes: how far a title reaches below its baseline, and above it.
    const DESCENT: f64 = 1.0 / 3.0;
    const ASCENT: f64 = 0.83;
    /// The further font sizes that take a title's box clear of those of the labels over it.
    const CLEAR: f64 = 0.35;
    let ascent = if page.plot.keeps_oddities { ASCENT } else { ASCENT + CLEAR };
    let styles = triangle.ternary.axes.each_ref().map(|axis| &axis.style);
    let [a, b, c] = styles.map(|style| style.labels.as_ref().map_or(0.0, |labels| labels.font.size));
    let above = (0.5 * a).max(0.75 * c + HEIGHT * styles[2].mark_length(false));
    let below = b + styles[1].mark_length(false) + GAP;
    for (index, (style, corner)) in styles.into_iter().zip(triangle.corners()).enumerate() {
        let Some(title) = &style.title else { continue };
        let (block, size) = (page.text.set(&title.text, &title.font), title.font.size);
        // Plotly lets the further lines of the top title run down into the triangle.
        let further = if page.plot.keeps_oddities { 0 } else { block.line_count().saturating_sub(1) };
        let offset = match index {
            0 => Vec2::new(0.0, -above - (DESCENT + further as f64 * LINE_SPACING) * size),
            1 => Vec2::new(-below, below + ascent * size),
            _ => Vec2::new(below, below + ascent * size),
        };
        let mut at = corner + offset;
        // It also lets a title run into that of the next subplot.
        let (domain, half) = (triangle.ternary.domain, block.width() / 2.0 + GAP);
        if !page.plot.keeps_oddities && domain.x0 > 0.0 {
            at.x = at.x.max(page.frame.area(domain).x0 + half);
        }
        if !page.plot.keeps_oddities && domain.x1 < 1.0 {
            at.x = at.x.min(page.frame.area(domain).x1 - half);
        }
        page.canvas.draw(Label { block, align: Align::Middle, transform: Affine::translate(at.to_vec2()) });
    }
}

pub(super) fn subplot(ternary: &Ternary, page: &Page<'_>, draw_traces: impl FnOnce(Triangle<'_>)) {
    let triangle = Triangle::new(ternary, page.frame.area(ternary.domain));
    if !triangle.bounds.width().is_normal() {
        return;
    }
    let edges = [0, 1, 2].map(|index| Edge::new(triangle, index, page));
    let draw_axes = |layer: AxisLayer| {
        for edge in edges.iter().filter(|edge| edge.axis.style.layer == layer) {
            edge.draw(ternary, page);
        }
    };
    page.canvas.draw(Shape::new(triangle.outline()).fill(ternary.background));
    for edge in &edges {
        edge.draw_grid(page);
    }
    draw_axes(AxisLayer::Below);
    draw_traces(triangle);
    draw_axes(AxisLayer::Above);
    draw_titles(triangle, page);
}
