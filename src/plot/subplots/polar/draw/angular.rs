//! The angular axis: its ticks around the rim, their labels, and the grid's spokes.

use std::f64::consts::PI;

use super::{Disc, outwards};
use crate::base::geometry::{Affine, BezPath, Vec2, polyline, rotation};
use crate::graphics::scene::{Canvas, Label, Shape};
use crate::graphics::text::{Align, LINE_SPACING};
use crate::plot::axis;
use crate::plot::axis::layout::Scale;
use crate::plot::axis::resolve::AxisKind;
use crate::plot::axis::resolve::notation::{MINUS, Rank};
use crate::plot::axis::resolve::ticks::TickRule;
use crate::plot::page::Page;
use crate::plot::subplots::polar::resolve::Polar;
use crate::plot::survey::Part;

pub(super) struct Rim<'a> {
    polar: &'a Polar,
    disc: Disc,
    /// Each tick's angle, text and coordinate.
    ticks: Vec<(f64, String, f64)>,
}

impl<'a> Rim<'a> {
    pub(super) fn new(polar: &'a Polar, disc: Disc, page: &Page<'_>) -> Self {
        let axis = &polar.angular;
        // Plotly takes the rim to be as long as that of a disc as wide as the paper.
        let scale = Scale::new(axis, polar.angular_range, 0.0, PI * page.frame.paper.width());
        let has_texts = matches!(axis.ticks.major, TickRule::Listed { texts: Some(_), .. });
        let tick = |tick: axis::layout::Tick| {
            let is_fraction = polar.in_radians && !has_texts && !tick.words.text.is_empty();
            let fraction = || axis.notation.with_affixes(of_pi(tick.value), Rank::default());
            (polar.angle(tick.value), if is_fraction { fraction() } else { tick.words.text }, tick.value)
        };
        let mut ticks: Vec<_> =
            axis::layout::ticks(axis, &scale).into_iter().filter(|it| !it.minor).map(tick).collect();
        ticks.retain(|(angle, ..)| polar.spans(*angle));
        if matches!(&ticks[..], [first, .., last] if (last.0 - first.0).abs() > 360.0 - 1e-6) {
            ticks.pop();
        }
        Self { polar, disc, ticks }
    }

    /// A line between two radii at each tick.
    fn rays(&self, radii: [f64; 2]) -> BezPath {
        self.ticks
            .iter()
            .flat_map(|(angle, ..)| polyline(radii.map(|radius| self.disc.point(radius, *angle))))
            .collect()
    }

    pub(super) fn draw_grid(&self, canvas: &Canvas) {
        if let Some(stroke) = &self.polar.angular.look.grid {
            canvas.draw(Shape::new(self.rays([self.disc.inner, self.disc.outer])).stroke(stroke.clone()));
        }
    }

    pub(super) fn draw(&self, page: &Page<'_>) {
        /// In font sizes: the gap between a label and the rim, and the height of a line's middle.
        const CLEARANCE: f64 = 0.2;
        const MIDDLE: f64 = 0.35;
        /// A label this near the top or the bottom, as a share of the radius, is centred on its tick.
        const CENTERED: f64 = 0.1;
        let (look, rim) = (&self.polar.angular.look, self.disc.outer);
        if let Some(marks) = &look.marks {
            let sign = if marks.inside { -1.0 } else { 1.0 };
            let radii = [0.0, marks.length].map(|length| rim + sign * (look.half_line() + length));
            page.canvas.draw(Shape::new(self.rays(radii)).stroke(marks.stroke.clone()));
        }
        let Some(labels) = &look.labels else { return };
        let size = labels.font.size;
        let is_cleared = look.mark_length(false) > 0.0 || look.line.is_some();
        let standoff = look.mark_length(false) + look.half_line() + if is_cleared { CLEARANCE * size } else { 0.0 };
        let turn = rotation(if labels.has_fixed_angle { labels.angles[0] } else { 0.0 });
        for (angle, text, value) in self.ticks.iter().filter(|(_, text, _)| !text.is_empty()) {
            let (block, out) = (page.text.set(text, &labels.font), outwards(*angle));
            let drop = out.y * size * if out.y < 0.0 { CLEARANCE } else { 1.0 } + out.x.abs() * size * MIDDLE;
            let lift = (1.0 - out.y) / 2.0 * block.line_count().saturating_sub(1) as f64 * LINE_SPACING * size;
            let middle = Vec2::new(0.0, size / 2.0);
            let pivot = self.disc.point(rim + standoff, *angle).to_vec2() + Vec2::new(0.0, drop) - middle;
            let align = match out.x {
                x if x.abs() < CENTERED => Align::Middle,
                x if x > 0.0 => Align::Start,
                _ => Align::End,
            };
            let transform = Affine::translate(pivot) * turn * Affine::translate(middle - Vec2::new(0.0, lift));
            let is_name = self.polar.angular.kind == AxisKind::Category;
            let part = if is_name { Part::Rim(self.polar.id, value.round() as usize) } else { Part::Other };
            page.labelling(part, || page.canvas.draw(Label { block, align, transform }));
        }
    }
}

/// An angle as a simple fraction of π, or else in radians to two places.
pub(super) fn of_pi(degrees: f64) -> String {
    let (share, sign) = (degrees.abs() / 180.0, if degrees < 0.0 { MINUS } else { "" });
    let whole = |below: u32| Some(share * f64::from(below)).filter(|above| (above - above.round()).abs() < 1e-6);
    match (1..100).find_map(|below| Some((whole(below)?.round(), below))) {
        Some((0.0, _)) => "0".to_owned(),
        Some((1.0, 1)) => format!("{sign}π"),
        Some((above, 1)) => format!("{sign}{above}π"),
        Some((above, below)) => format!("{sign}<sup>{above}</sup>⁄<sub>{below}</sub>π"),
        None => format!("{sign}{:.2}", share * PI),
    }
}
