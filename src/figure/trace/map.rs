//! Traces on a map.

use crate::figure::json::{attributes, keywords};
use crate::figure::{ColorMap, Common, Data, Datum, GeoId, Marker, Mode, PerPoint, ZRange};

attributes! {
    /// A `choropleth` trace.
    pub struct Choropleth {
        shares { common: Common, at: Locations, map: ColorMap, range: ZRange }
        groups { marker: Marker }
        values { z: Data }
    }

    /// A `scattergeo` trace. Only its markers are drawn.
    pub struct ScatterGeo {
        shares { common: Common, at: Locations }
        groups { marker: Marker }
        values { lon: Data, lat: Data, mode: Mode }
    }

    /// The places that a trace is about.
    pub struct Locations {
        values { geo: GeoId, locations: Data, locationmode: LocationMode, text: PerPoint<Datum> }
    }
}

keywords! {
    /// How places are named.
    pub enum LocationMode { Iso3 = "ISO-3", UsaStates = "USA-states", CountryNames = "country names", GeoJsonId = "geojson-id" }
}
