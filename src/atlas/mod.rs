//! The built-in maps and the table of countries. It knows degrees, not pixels, and decodes only what is used.

mod bounds;
mod country;
pub(crate) mod geojson;
mod names;
mod sheet;
mod states;
mod subdivisions;

pub(crate) use bounds::Bounds;
pub(crate) use country::Country;
pub(crate) use names::key as name_key;
#[cfg(feature = "npm")]
pub use sheet::FINE_MAPS;
pub(crate) use sheet::{Layer, Resolution, Scope, Sheet};
pub(crate) use states::{State, us_state};
pub(crate) use subdivisions::are_foreign_subdivisions;
#[cfg(any(feature = "data", feature = "fuzzing"))]
pub(crate) use subdivisions::are_subdivisions;

/// A place on the globe, in degrees east and north.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub(crate) struct LonLat {
    pub lon: f64,
    pub lat: f64,
}

impl LonLat {
    pub(crate) const fn new(lon: f64, lat: f64) -> Self {
        Self { lon, lat }
    }
}
