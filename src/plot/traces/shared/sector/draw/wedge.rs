//! A sector of a ring: its outline, and where a label fits in it. Angles are radians clockwise from 12 o'clock.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use crate::base::geometry::{BezPath, Point, Size, Vec2, append_arc};
use crate::figure::SectorTextOrientation as Orientation;

/// Plotly fits turned text into a radius this many pixels smaller than the sector's.
const RIM_PAD: f64 = 6.0;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Wedge {
    pub center: Point,
    pub inner: f64,
    pub outer: f64,
    /// Either may be the larger.
    pub start: f64,
    pub end: f64,
}

/// Where a label's middle goes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Spot {
    pub at: Point,
    /// Clockwise.
    pub degrees: f64,
    /// By how much the label could grow, or must shrink.
    pub scale: f64,
}

/// Which way a turned label reads.
#[derive(Clone, Copy)]
enum Lie {
    AlongRadius,
    AlongRim,
}

impl Wedge {
    pub(crate) fn middle(&self) -> f64 {
        self.start.midpoint(self.end)
    }

    /// From the centre to the rim.
    pub(crate) fn spoke(&self, angle: f64) -> Vec2 {
        let (sin, cos) = libm::sincos(angle);
        Vec2::new(sin, -cos) * self.outer
    }

    fn is_whole(&self) -> bool {
        (self.end - self.start).abs() > TAU - 1e-9
    }

    pub(crate) fn outline(&self) -> BezPath {
        let mut path = BezPath::new();
        for (radius, from, to) in [(self.outer, self.start, self.end), (self.inner, self.end, self.start)] {
            let corner = self.center + Self { outer: radius, ..*self }.spoke(from);
            // A whole ring has no seam.
            if path.elements().is_empty() || (self.is_whole() && radius > 0.0) {
                path.move_to(corner);
            } else if !self.is_whole() {
                path.line_to(corner);
            }
            if radius > 0.0 {
                append_arc(&mut path, self.center, Vec2::new(radius, radius), from - FRAC_PI_2, to - from);
                if self.is_whole() {
                    path.close_path();
                }
            }
        }
        if !self.is_whole() {
            path.close_path();
        }
        path
    }

    /// The best place for a slice's label of this size. More than a quarter turn on each side is of no use to it.
    pub(crate) fn fit(&self, label: Size, orientation: Orientation) -> Spot {
        self.fit_within(label, orientation, self.nearest_edge(self.middle()).min(FRAC_PI_2))
    }

    /// The same in a sunburst, where Plotly measures a sector of more than half a turn the other way round, as a
    /// negative angle. Its label is then never level in the middle, but lies along the rim or the radius.
    pub(crate) fn fit_in_ring(&self, label: Size, orientation: Orientation) -> Spot {
        let room = self.nearest_edge(self.middle());
        if self.is_whole() || room <= FRAC_PI_2 + 1e-9 {
            return self.fit(label, orientation);
        }
        self.fit_within(label, orientation, room - PI)
    }

    /// `room` is the angle on each side of the middle.
    fn fit_within(&self, label: Size, orientation: Orientation, room: f64) -> Spot {
        let level = self.level(label, room);
        let is_disc = self.is_whole() && self.inner == 0.0;
        let may_be_level = is_disc || matches!(orientation, Orientation::Auto | Orientation::Horizontal);
        if may_be_level && level.scale >= 1.0 {
            return level;
        }
        let midway = |lie| self.turned(label, lie, self.middle(), room);
        let mut spots = Vec::new();
        if matches!(orientation, Orientation::Horizontal | Orientation::Tangential) {
            spots.extend(self.level_turned(label, Lie::AlongRim));
        }
        if matches!(orientation, Orientation::Horizontal | Orientation::Radial) {
            spots.extend(self.level_turned(label, Lie::AlongRadius));
        }
        spots.extend(may_be_level.then_some(level));
        spots.extend(matches!(orientation, Orientation::Auto | Orientation::Radial).then(|| midway(Lie::AlongRadius)));
        spots.extend(matches!(orientation, Orientation::Auto | Orientation::Tangential).then(|| midway(Lie::AlongRim)));

        // A given orientation takes the first spot that is large enough; `auto` takes the roomiest.
        let enough = if orientation == Orientation::Auto { f64::INFINITY } else { 1.0 };
        let better = |best: Spot, next: Spot| if best.scale < enough && next.scale > best.scale { next } else { best };
        spots.into_iter().reduce(better).unwrap_or(level)
    }

    /// The share of the radius that the ring takes up.
    fn thickness(&self) -> f64 {
        1.0 - self.inner / self.outer
    }

    /// Level, within the largest circle that the sector holds.
    fn level(&self, label: Size, room: f64) -> Spot {
        let sin = libm::sin(room).max(0.0);
        let is_disc = self.is_whole() && self.inner == 0.0;
        let radius = if is_disc { 1.0 } else { (sin / (1.0 + sin)).min(self.thickness() / 2.0) };
        let at = self.center + self.spoke(self.middle()) * (1.0 - radius);
        Spot { at, degrees: 0.0, scale: 2.0 * radius * self.outer / label.to_vec2().length() }
    }

    /// The spots at the quarter hours, where a label that lies this way happens to be level.
    fn level_turned(&self, label: Size, lie: Lie) -> impl Iterator<Item = Spot> {
        let half_turns = match lie {
            Lie::AlongRim => [0.0, 1.0],
            Lie::AlongRadius => [1.5, 0.5],
        };
        let angles = half_turns.into_iter().flat_map(|half| [4.0, 2.0, 0.0, -2.0, -4.0].map(|lap| PI * (lap + half)));
        let within = angles.filter(|angle| (angle - self.start) * (angle - self.end) < 0.0);
        within.map(move |angle| Spot { degrees: 0.0, ..self.turned(label, lie, angle, self.nearest_edge(angle)) })
    }

    fn nearest_edge(&self, angle: f64) -> f64 {
        (angle - self.start).abs().min((angle - self.end).abs())
    }

    /// The largest box that has its outer corners on the rim, and keeps within both the edges and the ring.
    fn turned(&self, label: Size, lie: Lie, angle: f64, room: f64) -> Spot {
        let (deep, wide, turn) = match lie {
            Lie::AlongRadius => (label.width, label.height, 0.0),
            Lie::AlongRim => (label.height, label.width, FRAC_PI_2),
        };
        let (aspect, ring) = (deep / wide, self.thickness());
        let slant = aspect + 0.5 / libm::tan(room);
        let by_edges = 1.0 / ((slant * slant + 0.5).sqrt() + slant);
        let by_ring = ring / ((aspect * aspect + ring / 2.0).sqrt() + aspect);
        let half_width = by_edges.min(by_ring);
        Spot {
            at: self.center + self.spoke(angle) * (libm::cos(half_width) - aspect * half_width),
            // Never upside down.
            degrees: ((angle + turn).to_degrees() + 720.0).rem_euclid(180.0) - 90.0,
            scale: 2.0 * half_width * (self.outer - RIM_PAD).max(0.0) / wide,
        }
    }
}

#[cfg(test)]
mod tests {
    use kurbo::Shape;

    use super::*;

    fn wedge(inner: f64, outer: f64, start: f64, end: f64) -> Wedge {
        Wedge { center: Point::new(200.0, 160.0), inner, outer, start: start.to_radians(), end: end.to_radians() }
    }

    #[test]
    fn outlines_have_the_areas_of_their_sectors() {
        for (inner, start, end) in [(0.0, 0.0, 90.0), (5.0, 40.0, -200.0), (0.0, 0.0, 360.0), (5.0, 30.0, 390.0)] {
            let expected = PI * (100.0 - inner * inner) * f64::abs(end - start) / 360.0;
            assert!((wedge(inner, 10.0, start, end).outline().area().abs() - expected).abs() < 0.2);
        }
    }

    #[test]
    fn a_label_that_fits_stays_level_in_the_inscribed_circle() {
        // A quarter of radius 100 holds a circle of radius 100 / (1 + √2), which touches both axes.
        let spot = wedge(0.0, 100.0, 0.0, 90.0).fit(Size::new(30.0, 17.0), Orientation::Auto);
        assert!(spot.degrees == 0.0 && spot.at.distance(Point::new(241.421, 118.579)) < 1e-3, "{spot:?}");
    }

    #[test]
    fn a_label_turns_along_a_thin_slice_and_along_a_thin_ring() {
        let turn = |wedge: Wedge| wedge.fit(Size::new(60.0, 17.0), Orientation::Auto).degrees.round();
        assert_eq!(turn(wedge(0.0, 150.0, 20.0, 30.0)), -65.0);
        assert_eq!(turn(wedge(125.0, 150.0, 0.0, 50.0)), 25.0);
    }

    #[test]
    fn a_sunburst_turns_the_label_of_more_than_half_a_ring() {
        let (wedge, label) = (wedge(0.0, 60.0, 90.0, -150.0), Size::new(28.0, 17.0));
        assert_eq!(wedge.fit(label, Orientation::Auto).degrees, 0.0);
        assert_eq!(wedge.fit_in_ring(label, Orientation::Auto).degrees.round(), -30.0);
    }

    #[test]
    fn a_radial_label_moves_to_three_o_clock_to_be_level() {
        let spot = wedge(0.0, 150.0, 10.0, 130.0).fit(Size::new(40.0, 17.0), Orientation::Radial);
        assert!(spot.degrees == 0.0 && (spot.at.y - 160.0).abs() < 1e-9, "{spot:?}");
    }
}
