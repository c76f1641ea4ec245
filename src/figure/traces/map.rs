//! Traces on a map.

use super::{MarkLabels, Model, On};
use crate::base::color::Color;
use crate::figure::json::{attributes, keywords};
use crate::figure::summary::place::{Coordinates, Place};
use crate::figure::summary::read;
use crate::figure::summary::series::{Kind, Measure, Series};
use crate::figure::{
    ColorMap, Common, Data, Datum, Fill, GeoId, GeoJson, Layout, Line, Marker, Mode, Orientation, PerPoint, PointText,
    Selection, TextPosition, ZRange,
};

attributes! {
    /// A `choropleth` trace.
    pub struct Choropleth {
        shares { common: Common, at: Locations, map: ColorMap, range: ZRange, selection: Selection }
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
        values { geo: GeoId, locations: Data, locationmode: LocationMode, geojson: GeoJson, featureidkey: String }
    }
}

keywords! {
    /// How places are named.
    pub enum LocationMode { Iso3 = "ISO-3", UsaStates = "USA-states", CountryNames = "country names", GeoJsonId = "geojson-id" }
}

impl Locations {
    /// A trace that has shapes of its own names those, unless it says otherwise.
    pub(crate) fn mode(&self) -> LocationMode {
        self.locationmode.unwrap_or(if self.geojson.is_some() { LocationMode::GeoJsonId } else { LocationMode::Iso3 })
    }
}

impl Model for Choropleth {
    fn subplot(&self) -> On<'_> {
        On::Geo(self.at.geo.unwrap_or_default())
    }

    fn orientation(&self) -> Option<Orientation> {
        None
    }

    fn color_maps(&mut self) -> Vec<&mut ColorMap> {
        vec![&mut self.map]
    }

    fn labels(&mut self) -> MarkLabels<'_> {
        MarkLabels::None
    }

    fn series<'a>(&'a self, layout: &'a Layout) -> Option<Series<'a>> {
        let measure = read::color_measure(&self.map, layout);
        Some(Series::new(Kind::Map, vec![location(&self.at)?], measure, self.z.as_ref()?.to_numbers()))
    }
}

impl Model for ScatterGeo {
    fn subplot(&self) -> On<'_> {
        On::Geo(self.at.geo.unwrap_or_default())
    }

    fn orientation(&self) -> Option<Orientation> {
        None
    }

    fn color_maps(&mut self) -> Vec<&mut ColorMap> {
        self.marker.color_maps()
    }

    fn labels(&mut self) -> MarkLabels<'_> {
        MarkLabels::Points { text: &mut self.labels, cliponaxis: None }
    }

    fn series<'a>(&'a self, _: &'a Layout) -> Option<Series<'a>> {
        let degrees = || {
            let (lon, lat) = self.lon.as_ref().zip(self.lat.as_ref())?;
            Some(vec![Place::new("lon", Coordinates::Given(lon)), Place::new("lat", Coordinates::Given(lat))])
        };
        let places = location(&self.at).map(|place| vec![place]).or_else(degrees)?;
        let places = places.into_iter().chain(read::point_names(&self.labels)).collect();
        Some(Series {
            details: self.marker.details(),
            ..Series::new(Kind::Map, places, Measure::untitled("z"), Vec::new())
        })
    }
}

fn location(at: &Locations) -> Option<Place<'_>> {
    let names = at.locations.as_ref()?;
    let source = match at.mode() {
        LocationMode::Iso3 => Coordinates::Countries(names),
        LocationMode::UsaStates => Coordinates::States(names),
        _ => Coordinates::Given(names),
    };
    Some(Place::new("location", source))
}
