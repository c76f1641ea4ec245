//! Map subplots.

use super::json::{attributes, keywords};
use super::{Domain, GridLines};
use crate::base::color::Color;

attributes! {
    /// A map.
    pub struct Geo {
        groups { domain: Domain, projection: Projection, center: GeoPoint, lonaxis: GeoAxis, lataxis: GeoAxis }
        values {
            visible: bool, fitbounds: FitBounds, resolution: u32, scope: String, bgcolor: Color,
            showcoastlines: bool, coastlinecolor: Color, coastlinewidth: f64 [0.0..=f64::MAX],
            showland: bool, landcolor: Color, showocean: bool, oceancolor: Color, showlakes: bool, lakecolor: Color,
            showrivers: bool, rivercolor: Color, riverwidth: f64 [0.0..=f64::MAX],
            showcountries: bool, countrycolor: Color, countrywidth: f64 [0.0..=f64::MAX],
            showsubunits: bool, subunitcolor: Color, subunitwidth: f64 [0.0..=f64::MAX],
            showframe: bool, framecolor: Color, framewidth: f64 [0.0..=f64::MAX],
        }
    }

    /// How the globe is flattened.
    pub struct Projection {
        groups { rotation: GeoRotation }
        values {
            kind as "type": String, scale: f64 [0.0..=f64::MAX], parallels: [f64; 2],
            distance: f64 [1.001..=f64::MAX], tilt: f64,
        }
    }

    /// A turn of the globe, in degrees.
    pub struct GeoRotation {
        values { lon: f64, lat: f64, roll: f64 }
    }

    /// A place, in degrees.
    pub struct GeoPoint {
        values { lon: f64, lat: f64 }
    }

    /// The span of longitudes or latitudes, and their grid.
    pub struct GeoAxis {
        shares { grid: GridLines }
        values { range: [f64; 2], tick0: f64, dtick: f64 }
    }
}

keywords! {
    /// What a map zooms to.
    pub enum FitBounds { Off = "false", Locations = "locations", GeoJson = "geojson" }
}
