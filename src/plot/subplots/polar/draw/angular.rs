//! The angular axis: its ticks around the rim, their labels, and the grid's spokes.

use std::f64::consts::PI;

use super::{Corners, Disc, outwards};
use crate::base::geometry::{BezPath, polyline};
use crate::graphics::scene::{Canvas, Shape};
use crate::plot::axis;
use crate::plot::axis::layout::{Scale, rim};
use crate::plot::axis::resolve::notation::Rank;
use crate::plot::axis::resolve::ticks::TickRule;
use crate::plot::axis::resolve::{Axis, AxisKind};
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
        let mut scale = Scale::new(axis, polar.angular_range, 0.0, PI * page.frame.paper.width());
        let mut major = axis::layout::ticks(axis, &scale);
        // It takes the last step round a whole turn to be the first again, even where it isn't.
        if let ([.., before, last], AxisKind::Linear, TickRule::Even { .. }) =
            (&major[..], axis.kind, &axis.ticks.major)
            && polar.sector[1] - polar.sector[0] >= 360.0
        {
            scale.range[1] = before.value.midpoint(last.value);
            major = axis::layout::ticks(axis, &scale);
        }
        major.retain(|tick| !tick.minor);
        let has_texts = matches!(axis.ticks.major, TickRule::Listed { texts: Some(_), .. });
        let count = major.len();
        let tick = |(index, tick): (usize, axis::layout::Tick)| {
            let text = match polar.in_radians && !has_texts && !tick.words.text.is_empty() {
                true => in_radians(axis, &scale, tick.value, Rank { first: index == 0, last: index + 1 == count }),
                false => tick.words.text,
            };
            (polar.angle(tick.value), text, tick.value)
        };
        let mut ticks: Vec<_> = major.into_iter().enumerate().map(tick).collect();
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

/// The label of an angle: a simple fraction of π, or else a number with the digits that its degrees would have.
fn in_radians(axis: &Axis, scale: &Scale, degrees: f64, rank: Rank) -> String {
    let notation = &axis.notation;
    match (of_pi(degrees), &axis.ticks.major) {
        (Some(fraction), _) => notation.aliased(notation.with_affixes(fraction, rank)),
        (None, TickRule::Listed { .. }) => axis.describe(degrees.to_radians()),
        (None, _) => axis::layout::label(axis, scale, degrees.to_radians()),
    }
}
