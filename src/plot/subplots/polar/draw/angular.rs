//! The angular axis: its ticks around the rim, their labels, and the grid's spokes.

use std::f64::consts::PI;

use super::{Corners, Disc, outwards};
use crate::base::geometry::{BezPath, polyline};
use crate::graphics::scene::{Canvas, Shape};
use crate::plot::axis;
use crate::plot::axis::layout::{Scale, rim};
use crate::plot::axis::resolve::AxisKind;
use crate::plot::axis::resolve::notation::Rank;
use crate::plot::axis::resolve::ticks::TickRule;
use crate::plot::label_index::Part;
use crate::plot::page::Page;
use crate::plot::subplots::polar::resolve::{Polar, of_pi};

pub(super) struct Rim<'a> {
    polar: &'a Polar,
    disc: Disc,
    /// Each tick's angle, text and coordinate.
    ticks: Vec<(f64, String, f64)>,
    /// The corners of a grid of polygons.
    pub corners: Corners,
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
        let corners = Corners::new(ticks.iter().filter(|_| polar.is_polygon).map(|(angle, ..)| *angle));
        ticks.retain(|(angle, ..)| polar.spans(*angle));
        if matches!(&ticks[..], [first, .., last] if (last.0 - first.0).abs() > 360.0 - 1e-6) {
            ticks.pop();
        }
        Self { polar, disc, ticks, corners }
    }

    /// A line between two radii at each tick.
    fn rays(&self, radii: [f64; 2]) -> BezPath {
        self.ticks
            .iter()
            .flat_map(|(angle, ..)| polyline(radii.map(|radius| self.disc.point(radius, *angle))))
            .collect()
    }

    pub(super) fn draw_grid(&self, canvas: &Canvas) {
        if let Some(stroke) = &self.polar.angular.style.grid {
            canvas.draw(Shape::new(self.rays([self.disc.inner, self.disc.outer])).stroke(stroke.clone()));
        }
    }

    pub(super) fn draw(&self, page: &Page<'_>) {
        let (style, Disc { center, outer, .. }) = (&self.polar.angular.style, self.disc);
        if let Some(marks) = rim::marks(style, center, outer, self.ticks.iter().map(|(angle, ..)| outwards(*angle))) {
            page.canvas.draw(marks);
        }
        for (angle, text, value) in &self.ticks {
            let Some(label) = rim::label(text, style, center, outer, outwards(*angle), page.text) else { continue };
            let is_name = self.polar.angular.kind == AxisKind::Category;
            let part = if is_name { Part::Rim(self.polar.id, value.round() as usize) } else { Part::Other };
            page.labelling(part, || page.canvas.draw(label));
        }
    }
}
