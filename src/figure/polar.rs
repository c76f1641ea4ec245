//! Polar subplots.

use super::json::{attributes, keywords};
use super::{Axis, Domain, Winding};
use crate::base::color::Color;

attributes! {
    /// A polar subplot. Angles are in degrees, counter-clockwise from 3 o'clock.
    pub struct Polar {
        groups { domain: Domain, radialaxis: RadialAxis, angularaxis: AngularAxis }
        values {
            sector: [f64; 2], hole: f64 [0.0..=1.0], bgcolor: Color, barmode: PolarBarMode, bargap: f64 [0.0..=1.0],
            gridshape: GridShape,
        }
    }

    /// The axis from a polar subplot's middle to its rim.
    pub struct RadialAxis {
        shares { axis: Axis }
        values { angle: f64, side: Winding }
    }

    /// The axis around a polar subplot.
    pub struct AngularAxis {
        shares { axis: Axis }
        values { direction: Winding, rotation: f64, period: f64 [0.0..=f64::MAX], thetaunit: AngleUnit }
    }
}

keywords! {
    /// How polar bars at one angle share it.
    pub enum PolarBarMode { Stack = "stack", Overlay = "overlay" }

    /// Whether a grid of categories is made of circles or of polygons.
    pub enum GridShape { Circular = "circular", Linear = "linear" }

    /// What angles are measured in.
    pub enum AngleUnit { Degrees = "degrees", Radians = "radians", Gradians = "gradians" }
}

impl AngleUnit {
    pub(crate) fn per_turn(self) -> f64 {
        match self {
            Self::Degrees => 360.0,
            Self::Radians => std::f64::consts::TAU,
            Self::Gradians => 400.0,
        }
    }
}
