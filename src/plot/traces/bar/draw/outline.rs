//! A bar on the canvas: its edges, and its round corners.

use std::f64::consts::FRAC_PI_2;

use crate::base::geometry::{Affine, BezPath, Point, Size, Vec2, append_arc};
use crate::figure::Orientation;
use crate::plot::marks::color_scale::ColorScales;
use crate::plot::traces::bar::resolve::Bars;
use crate::plot::traces::shared::oriented::Oriented;

/// In pixels along the position axis (`sides`) and along the size axis.
#[derive(Debug, Clone, Copy)]
pub(super) struct Outline {
    pub sides: [f64; 2],
    pub base: f64,
    pub tip: f64,
    pub corners: Option<Corners>,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Corners {
    pub radius: f64,
    /// The length of the bars stacked on this one, which take the outer part of the curve. Less than the radius.
    pub overhead: f64,
    /// Whether the corners at the base are round too, as they are on a bar that floats.
    pub both_ends: bool,
    /// Whether the bar runs back towards zero, so that its base is its outer end.
    inward: bool,
}

/// The pixels of a bar's ends, each moved out by `overhang`. A bar of no length stays so.
pub(super) fn lengthened([base, tip]: [f64; 2], overhang: f64) -> [f64; 2] {
    let outwards = if base == tip { 0.0 } else { overhang.copysign(tip - base) };
    [base - outwards, tip + outwards]
}

impl Outline {
    /// `None` for a bar without a position or a size.
    pub(super) fn new(bars: &Bars, index: usize, axes: Oriented<'_>, scales: &ColorScales) -> Option<Self> {
        let bar = &bars.series.bars[index];
        let sides = [bar.start, bar.start + bar.width].map(|side| axes.position.pixel_clipped(side));
        let [base, tip] = lengthened([bar.base, bar.tip()].map(|end| axes.value.pixel_clipped(end)), bars.overhang);
        let outline = Self { sides, base, tip, corners: None };
        let is_finite = sides.iter().chain(&[base, tip]).all(|pixel| pixel.is_finite());
        is_finite.then(|| Self { corners: outline.corners(bars, index, axes, scales), ..outline })
    }

    fn corners(&self, bars: &Bars, index: usize, axes: Oriented<'_>, scales: &ColorScales) -> Option<Corners> {
        let (bar, [low, high], size) = (&bars.series.bars[index], *bars.stack_ends.get(index)?, self.size());
        let side = if bar.base == 0.0 { bar.size } else { bar.base };
        let outer_end = axes.value.pixel_clipped(if side > 0.0 { high } else { low });
        let length = if bar.has_base { size.height / 2.0 } else { (outer_end - axes.value.pixel_clipped(0.0)).abs() };
        let inward = !bar.has_base && side * bar.size < 0.0;
        let overhead = if bar.has_base { 0.0 } else { (outer_end - if inward { self.base } else { self.tip }).abs() };
        // Plotly takes whole pixels for an opaque bar without an outline.
        let is_plain =
            bars.paint.colors.at(index, scales).is_opaque() && bars.paint.outline(index, scales).width <= 0.01;
        let whole = |pixels: f64| if is_plain { pixels.floor() } else { pixels };
        let (radius, overhead) =
            (whole(bars.radius?.pixels(size.width).min(size.width / 2.0).min(length)), whole(overhead));
        (overhead < radius && bar.size != 0.0).then_some(Corners { radius, overhead, both_ends: bar.has_base, inward })
    }

    /// Across the bar, and along it.
    pub(super) fn size(&self) -> Size {
        Size::new((self.sides[1] - self.sides[0]).abs(), (self.tip - self.base).abs())
    }

    pub(super) fn middle(&self) -> f64 {
        self.sides[0].midpoint(self.sides[1])
    }
}

impl Corners {
    /// The outline of a bar that has these edges, in pixels.
    pub(super) fn around(self, sides: [f64; 2], [base, tip]: [f64; 2], orientation: Orientation) -> BezPath {
        let (outer, inner) = if self.inward { (base, tip) } else { (tip, base) };
        let mut path = self.path(Size::new((sides[1] - sides[0]).abs(), (tip - base).abs()));
        let (left, inwards) = (sides[0].min(sides[1]), (inner - outer).signum());
        path.apply_affine(Affine::new(match orientation {
            Orientation::Vertical => [1.0, 0.0, 0.0, inwards, left, outer],
            Orientation::Horizontal => [0.0, 1.0, inwards, 0.0, outer, left],
        }));
        path
    }

    /// The outline of a bar whose outer end lies on y = 0, clockwise from its left side.
    fn path(self, Size { width, height }: Size) -> BezPath {
        let Self { radius, overhead, .. } = self;
        let (radii, depth) = (Vec2::new(radius, radius), radius - overhead);
        // The part of a quarter circle that falls within this bar, as angles from the bar's side towards its end.
        let angle = |y: f64| libm::asin(((depth - y) / radius).clamp(0.0, 1.0));
        let (from, to) = (angle(height), angle(0.0));
        let inset = |angle: f64| radius * (1.0 - libm::cos(angle));
        let mut path = BezPath::new();
        path.move_to((inset(from), depth.min(height)));
        append_arc(&mut path, Point::new(radius, depth), radii, 2.0 * FRAC_PI_2 + from, to - from);
        path.line_to((width - inset(to), 0.0));
        append_arc(&mut path, Point::new(width - radius, depth), radii, -to, to - from);
        if self.both_ends {
            path.line_to((width, height - radius));
            append_arc(&mut path, Point::new(width - radius, height - radius), radii, 0.0, FRAC_PI_2);
            path.line_to((radius, height));
            append_arc(&mut path, Point::new(radius, height - radius), radii, FRAC_PI_2, FRAC_PI_2);
        } else if height > depth {
            path.line_to((width, height));
            path.line_to((0.0, height));
        }
        path.close_path();
        path
    }
}
