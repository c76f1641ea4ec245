//! The projections that are drawn, and how much of the globe each shows.

use crate::atlas::{Bounds, LonLat};
use crate::base::error::{Error, Result, suggest};

macro_rules! projections {
    ($($variant:ident = $($name:literal)|+),* $(,)?) => {
        #[derive(Debug, Clone, Copy, PartialEq)]
        pub(crate) enum Projection { $($variant),* }

        const NAMES: &[(&str, Projection)] = &[$($(($name, Projection::$variant)),+),*];
    };
}

projections! {
    Aitoff = "aitoff",
    AlbersUsa = "albers usa",
    AzimuthalEqualArea = "azimuthal equal area",
    AzimuthalEquidistant = "azimuthal equidistant",
    ConicConformal = "conic conformal",
    ConicEqualArea = "conic equal area" | "albers",
    ConicEquidistant = "conic equidistant",
    CylindricalEqualArea = "cylindrical equal area",
    Eckert3 = "eckert3",
    Eckert4 = "eckert4",
    Eckert5 = "eckert5",
    EqualEarth = "equal earth",
    Equirectangular = "equirectangular",
    Gnomonic = "gnomonic",
    Hammer = "hammer",
    Kavrayskiy7 = "kavrayskiy7",
    Mercator = "mercator",
    Miller = "miller",
    Mollweide = "mollweide",
    NaturalEarth = "natural earth" | "natural earth1",
    NaturalEarth2 = "natural earth2",
    Orthographic = "orthographic",
    Patterson = "patterson",
    Robinson = "robinson",
    Sinusoidal = "sinusoidal",
    Stereographic = "stereographic",
    Times = "times",
    Wagner6 = "wagner6",
    WinkelTripel = "winkel tripel" | "winkel3",
}

impl Projection {
    pub(super) fn named(name: &str) -> Result<Self> {
        let found = NAMES.iter().find(|(known, _)| *known == name).map(|(_, projection)| *projection);
        found.ok_or_else(|| {
            let help = suggest(name, "Projections", NAMES.iter().map(|(known, _)| *known));
            Error::unsupported(format!("the projection `{name}` is not drawn")).with_help(help)
        })
    }

    /// How many degrees from the map's middle its horizon is, if it has one.
    pub(crate) fn horizon(self) -> Option<f64> {
        match self {
            Self::AzimuthalEqualArea | Self::AzimuthalEquidistant => Some(180.0),
            Self::ConicConformal | Self::Orthographic | Self::Stereographic => Some(90.0),
            Self::Gnomonic => Some(80.0),
            _ => None,
        }
    }

    /// What Plotly shows by default around `middle`.
    pub(super) fn window(self, middle: LonLat) -> Bounds {
        let across = self.horizon().unwrap_or(180.0);
        let up = match self {
            Self::ConicConformal => 75.0,
            Self::Stereographic => 89.75,
            _ => 90.0,
        };
        Bounds { west: middle.lon - across, east: middle.lon + across, south: middle.lat - up, north: middle.lat + up }
    }
}
