//! Traces on a map.

use crate::base::color::Color;
use crate::figure::json::{attributes, keywords};
use crate::figure::{
    ColorMap, Common, Data, Datum, Fill, GeoId, Line, Marker, Mode, PerPoint, PointText, Selection, TextPosition,
    ZRange,
};

attributes! {
    /// A `choropleth` trace.
    pub struct Choropleth {
        shares { common: Common, at: Locations, map: ColorMap, range: ZRange }
        groups { marker: Marker }
        values { z: Data, text: PerPoint<Datum> }
    }

    /// A `scattergeo` trace.
    pub struct ScatterGeo {
        shares { common: Common, at: Locations, labels: PointText, selection: Selection }
        groups { marker: Marker, line: Line }
        values {
            lon: Data, lat: Data, mode: Mode, textposition: PerPoint<TextPosition>, connectgaps: bool, fill: Fill,
            fillcolor: Color,
        }
    }

    /// The places that a trace is about.
    pub struct Locations {
        values { geo: GeoId, locations: Data, locationmode: LocationMode }
    }
}

keywords! {
    /// How places are named.
    pub enum LocationMode { Iso3 = "ISO-3", UsaStates = "USA-states", CountryNames = "country names", GeoJsonId = "geojson-id" }
}
