//! Where a label goes in a wedge. Each text orientation allows a few poses. A label takes the first of them in which it
//! fits at full size, and otherwise the one in which it can be largest.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::wedge::Wedge;
use crate::base::geometry::{Point, Size};
use crate::figure::SectorTextOrientation as Orientation;

/// Plotly fits turned text into a radius this many pixels smaller than the sector's.
const RIM_PAD: f64 = 6.0;

/// Where a label's middle goes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Spot {
    pub at: Point,
    /// Clockwise.
    pub degrees: f64,
    /// By how much the label could grow, or must shrink.
    pub scale: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum Pose {
    /// Horizontal, in the largest circle that the wedge holds.
    Centered,
    /// Against the rim on the wedge's bisector, and reading along the radius or along the rim.
    Radial,
    Tangential,
    /// Against the rim at this hour of the clock, where one of those two ways is horizontal.
    Hour(u8),
}

/// In order of preference. Only a whole disc is centred against an orientation that asks for turned text.
fn poses(orientation: Orientation, is_disc: bool) -> &'static [Pose] {
    use Pose::{Centered, Hour, Radial, Tangential};
    match orientation {
        Orientation::Auto => &[Centered, Radial, Tangential],
        Orientation::Horizontal => &[Centered, Hour(0), Hour(6), Hour(9), Hour(3)],
        Orientation::Radial => &[Centered, Hour(9), Hour(3), Radial][usize::from(!is_disc)..],
        Orientation::Tangential => &[Centered, Hour(0), Hour(6), Tangential][usize::from(!is_disc)..],
    }
}

impl Wedge {
    /// The place of a slice's label of this size. More than a quarter turn on each side is of no use to it.
    pub(crate) fn fit(&self, label: Size, orientation: Orientation) -> Spot {
        self.choose(label, orientation, self.half_angle().min(FRAC_PI_2))
    }

    /// The same in a sunburst, where Plotly measures a sector of more than half a turn the other way round, as a
    /// negative angle. Its label is then never centred, but lies along the rim or the radius.
    pub(crate) fn fit_in_ring(&self, label: Size, orientation: Orientation) -> Spot {
        if self.is_whole() || self.half_angle() <= FRAC_PI_2 + 1e-9 {
            return self.fit(label, orientation);
        }
        self.choose(label, orientation, self.half_angle() - PI)
    }

    fn half_angle(&self) -> f64 {
        (self.end - self.start).abs() / 2.0
    }

    fn is_disc(&self) -> bool {
        self.is_whole() && self.inner == 0.0
    }

    /// `opening` is the angle that the label may use on each side of the bisector.
    fn choose(&self, label: Size, orientation: Orientation, opening: f64) -> Spot {
        let mut best = Spot { at: self.center, degrees: 0.0, scale: f64::NEG_INFINITY };
        for &pose in poses(orientation, self.is_disc()) {
            let Some(spot) = self.spot(pose, label, opening) else { continue };
            // `auto` likes neither way of turning better than the other.
            if spot.scale >= 1.0 && (pose == Pose::Centered || orientation != Orientation::Auto) {
                return spot;
            }
            if spot.scale > best.scale {
                best = spot;
            }
        }
        Spot { scale: best.scale.max(0.0), ..best }
    }

    /// `None` for an hour that is not within the wedge.
    fn spot(&self, pose: Pose, label: Size, opening: f64) -> Option<Spot> {
        let (middle, sideways) = (self.middle(), Size::new(label.height, label.width));
        // Text that is turned by an angle from -90° up to 90° is not upside down. Adding whole turns first drops
        // the rounding error of a summed angle, so that a quarter turn is exact.
        let readable = |angle: f64| (angle.to_degrees() + 2.0 * 360.0).rem_euclid(180.0) - 90.0;
        Some(match pose {
            Pose::Centered => {
                // A circle at distance d touches the edges at radius d × sine, and the rim at radius 1 - d.
                let (sine, hole) = (libm::sin(opening).max(0.0), self.inner / self.outer);
                let radius = if self.is_disc() { 1.0 } else { (sine / (1.0 + sine)).min((1.0 - hole) / 2.0) };
                let at = self.center + self.spoke(middle) * (1.0 - radius);
                Spot { at, degrees: 0.0, scale: 2.0 * radius * self.outer / label.to_vec2().length() }
            }
            Pose::Radial => Spot { degrees: readable(middle), ..self.against_rim(sideways, middle, opening) },
            Pose::Tangential => {
                Spot { degrees: readable(middle + FRAC_PI_2), ..self.against_rim(label, middle, opening) }
            }
            Pose::Hour(hour) => {
                let on_clock = f64::from(hour) / 12.0 * TAU;
                let bearing = on_clock + TAU * ((middle - on_clock) / TAU).round();
                let opening = Some(self.half_angle() - (bearing - middle).abs()).filter(|angle| *angle > 0.0)?;
                self.against_rim(if hour % 6 == 0 { label } else { sideways }, bearing, opening)
            }
        })
    }

    /// Grows a box whose outer corners stay on the rim, until its inner side meets the hole or an edge. Its `width` lies
    /// along the rim.
    ///
    /// In radii, a box of half width w has its outer side at cos w, or nearly 1 - w²/2, and its inner side 2w × aspect
    /// further in. The hole keeps that side above a constant, and an edge keeps it above w / tan(opening).
    fn against_rim(&self, label: Size, bearing: f64, opening: f64) -> Spot {
        let aspect = label.height / label.width;
        // The positive root of 1 - w²/2 - 2w × aspect = floor + w × slope.
        let meets = |floor: f64, slope: f64| {
            let (gap, rate) = (1.0 - floor, 2.0 * aspect + slope);
            2.0 * gap / (rate + (rate * rate + 2.0 * gap).sqrt())
        };
        let half_width = meets(self.inner / self.outer, 0.0).min(meets(0.0, libm::tan(opening).recip()));
        let at = self.center + self.spoke(bearing) * (libm::cos(half_width) - aspect * half_width);
        Spot { at, degrees: 0.0, scale: 2.0 * half_width * (self.outer - RIM_PAD).max(0.0) / label.width }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn wedge(inner: f64, outer: f64, start: f64, end: f64) -> Wedge {
        Wedge { center: Point::new(200.0, 160.0), inner, outer, start: start.to_radians(), end: end.to_radians() }
    }

    #[test]
    fn a_turned_label_grows_until_it_meets_an_edge_or_the_hole() {
        // The label's inner corner, from the centre: how far along the bisector, and how far to its side.
        let corner = |wedge: Wedge| {
            let spot = wedge.fit(Size::new(300.0, 30.0), Orientation::Radial);
            let scale = spot.scale * wedge.outer / (wedge.outer - RIM_PAD);
            (spot.at.distance(wedge.center) - 150.0 * scale, 15.0 * scale)
        };
        let (along, aside) = corner(wedge(0.0, 150.0, 20.0, 30.0));
        assert!((libm::atan2(aside, along).to_degrees() - 5.0).abs() < 1e-3);
        assert!((corner(wedge(100.0, 150.0, 20.0, 60.0)).0 - 100.0).abs() < 1e-3);
    }

    #[test]
    fn a_label_that_fits_stays_horizontal_in_the_inscribed_circle() {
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
    fn a_radial_label_moves_to_three_o_clock_to_be_horizontal() {
        let spot = wedge(0.0, 150.0, 10.0, 130.0).fit(Size::new(40.0, 17.0), Orientation::Radial);
        assert!(spot.degrees == 0.0 && (spot.at.y - 160.0).abs() < 1e-9, "{spot:?}");
    }
}
