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
    Airy = "airy",
    Aitoff = "aitoff",
    AlbersUsa = "albers usa",
    August = "august",
    AzimuthalEqualArea = "azimuthal equal area",
    AzimuthalEquidistant = "azimuthal equidistant",
    Baker = "baker",
    Bertin1953 = "bertin1953",
    Boggs = "boggs",
    Bonne = "bonne",
    Bottomley = "bottomley",
    Bromley = "bromley",
    Collignon = "collignon",
    ConicConformal = "conic conformal",
    ConicEqualArea = "conic equal area" | "albers",
    ConicEquidistant = "conic equidistant",
    Craig = "craig",
    Craster = "craster",
    CylindricalEqualArea = "cylindrical equal area",
    CylindricalStereographic = "cylindrical stereographic",
    Eckert1 = "eckert1",
    Eckert2 = "eckert2",
    Eckert3 = "eckert3",
    // With the parameters that Plotly leaves it, Hufnagel's is Eckert's fourth.
    Eckert4 = "eckert4" | "hufnagel",
    Eckert5 = "eckert5",
    Eckert6 = "eckert6",
    Eisenlohr = "eisenlohr",
    EqualEarth = "equal earth",
    Equirectangular = "equirectangular",
    Fahey = "fahey",
    FlatPolarParabolic = "mt flat polar parabolic",
    FlatPolarQuartic = "mt flat polar quartic",
    FlatPolarSinusoidal = "mt flat polar sinusoidal",
    Foucaut = "foucaut",
    FoucautSinusoidal = "foucaut sinusoidal",
    Ginzburg4 = "ginzburg4",
    Ginzburg5 = "ginzburg5",
    Ginzburg6 = "ginzburg6",
    Ginzburg8 = "ginzburg8",
    Ginzburg9 = "ginzburg9",
    Gnomonic = "gnomonic",
    Gringorten = "gringorten",
    GringortenQuincuncial = "gringorten quincuncial",
    Guyou = "guyou",
    Hammer = "hammer",
    Hill = "hill",
    Homolosine = "homolosine",
    Hyperelliptical = "hyperelliptical",
    Kavrayskiy7 = "kavrayskiy7",
    Lagrange = "lagrange",
    Larrivee = "larrivee",
    Laskowski = "laskowski",
    Loximuthal = "loximuthal",
    Mercator = "mercator",
    Miller = "miller",
    Mollweide = "mollweide",
    NaturalEarth = "natural earth" | "natural earth1",
    NaturalEarth2 = "natural earth2",
    NellHammer = "nell hammer",
    Nicolosi = "nicolosi",
    Orthographic = "orthographic",
    Patterson = "patterson",
    PeirceQuincuncial = "peirce quincuncial",
    Polyconic = "polyconic",
    RectangularPolyconic = "rectangular polyconic",
    Robinson = "robinson",
    Satellite = "satellite",
    SinuMollweide = "sinu mollweide",
    Sinusoidal = "sinusoidal",
    Stereographic = "stereographic",
    Times = "times",
    TransverseMercator = "transverse mercator",
    VanDerGrinten = "van der grinten",
    VanDerGrinten2 = "van der grinten2",
    VanDerGrinten3 = "van der grinten3",
    VanDerGrinten4 = "van der grinten4",
    Wagner4 = "wagner4",
    Wagner6 = "wagner6",
    Wiechel = "wiechel",
    WinkelTripel = "winkel tripel" | "winkel3",
}

/// The camera of the satellite projection.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Perspective {
    /// From the globe's centre, in radii.
    pub distance: f64,
    /// In degrees.
    pub tilt: f64,
}

impl Default for Perspective {
    fn default() -> Self {
        Self { distance: 2.0, tilt: 0.0 }
    }
}

impl Projection {
    pub(crate) fn named(name: &str) -> Result<Self> {
        let found = NAMES.iter().find(|(known, _)| *known == name).map(|(_, projection)| *projection);
        found.ok_or_else(|| {
            let help = suggest(name, "Projections", NAMES.iter().map(|(known, _)| *known));
            Error::unsupported(format!("there is no projection `{name}`")).with_help(help)
        })
    }

    /// How many degrees from the map's middle its horizon is, if it has one.
    pub(crate) fn horizon(self, perspective: Perspective) -> Option<f64> {
        match self {
            Self::Satellite => Some(libm::acos(1.0 / perspective.distance).to_degrees()),
            Self::Airy => Some(147.0),
            Self::Craig => Some(90.0),
            Self::GringortenQuincuncial | Self::PeirceQuincuncial | Self::Wiechel => Some(180.0),
            _ => self.reach(),
        }
    }

    /// The horizon of those that Plotly treats as a globe, which it turns north and south as well to face the data.
    pub(super) fn reach(self) -> Option<f64> {
        match self {
            Self::AzimuthalEqualArea | Self::AzimuthalEquidistant => Some(180.0),
            Self::ConicConformal | Self::Orthographic | Self::Stereographic | Self::TransverseMercator => Some(90.0),
            Self::Gnomonic => Some(80.0),
            _ => None,
        }
    }

    /// Whether it is made of hemispheres in squares.
    pub(crate) fn is_square(self) -> bool {
        matches!(self, Self::Gringorten | Self::GringortenQuincuncial | Self::Guyou | Self::PeirceQuincuncial)
    }

    /// Whether plotly.js 4 zooms it to the traces.
    pub(super) fn can_fit(self) -> bool {
        !matches!(self, Self::AlbersUsa | Self::Craig | Self::PeirceQuincuncial | Self::Satellite)
    }

    /// What Plotly shows by default around `middle`.
    pub(super) fn window(self, middle: LonLat) -> Bounds {
        let across = self.reach().unwrap_or(180.0);
        let up = match self {
            Self::ConicConformal => 75.0,
            Self::Stereographic => 89.75,
            _ => 90.0,
        };
        Bounds { west: middle.lon - across, east: middle.lon + across, south: middle.lat - up, north: middle.lat + up }
    }
}
