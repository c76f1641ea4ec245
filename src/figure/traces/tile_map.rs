//! Traces on a tile map. Their old names, which end in `mapbox`, are read as these.

use super::{MarkLabels, Model, On};
use crate::base::color::Color;
use crate::figure::json::attributes;
use crate::figure::summary::place::{Coordinates, Place};
use crate::figure::summary::read;
use crate::figure::summary::series::{Kind, Measure, Series};
use crate::figure::{
    ColorMap, Common, Data, Datum, Fill, GeoJson, Layout, Line, MapId, Marker, Mode, Orientation, PerPoint, PointText,
    Selection, TextPosition, ZRange,
};

attributes! {
    /// A `scattermap` trace.
    pub struct ScatterMap {
        shares { common: Common, at: OnMap, labels: PointText, selection: Selection }
        groups { marker: Marker, line: Line, cluster: Cluster }
        values {
            lon: Data, lat: Data, mode: Mode, textposition: PerPoint<TextPosition>, connectgaps: bool, fill: Fill,
            fillcolor: Color,
        }
    }

    /// A `choroplethmap` trace.
    pub struct ChoroplethMap {
        shares { common: Common, at: OnMap, map: ColorMap, range: ZRange, selection: Selection }
        groups { marker: Marker }
        values { geojson: GeoJson, featureidkey: String, locations: Data, z: Data, text: PerPoint<Datum> }
    }

    /// A `densitymap` trace.
    pub struct DensityMap {
        shares { common: Common, at: OnMap, map: ColorMap, range: ZRange }
        values { lon: Data, lat: Data, z: Data, radius: PerPoint<f64> [1.0..=f64::MAX], text: PerPoint<Datum> }
    }

    /// A trace's tile map, and its place among that map's layers.
    pub struct OnMap {
        values { subplot: MapId, below: String }
    }

    /// Circles that stand for points which lie close together. Lists hold a value for each span between the `step`s.
    pub struct Cluster {
        values {
            enabled: bool, maxzoom: f64 [0.0..=24.0], step: PerPoint<f64> [-1.0..=f64::MAX],
            size: PerPoint<f64> [0.0..=f64::MAX], color: PerPoint<Color>, opacity: PerPoint<f64> [0.0..=1.0],
        }
    }
}

impl Model for ScatterMap {
    fn subplot(&self) -> On<'_> {
        On::TileMap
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

    fn series<'a>(&'a self, layout: &'a Layout) -> Option<Series<'a>> {
        let values = read::color_values(self.marker.color.as_ref()).map(|(_, values)| values).unwrap_or_default();
        let measure = Measure { key: "color", ..read::color_measure(&self.marker.map, layout) };
        let mut places = degrees(&self.lon, &self.lat)?;
        places.extend(read::point_names(&self.labels));
        let details = self.marker.details().into_iter().filter(|(key, _)| *key != measure.key).collect();
        Some(Series { details, ..Series::new(Kind::Map, places, measure, values) })
    }
}

impl Model for ChoroplethMap {
    fn subplot(&self) -> On<'_> {
        On::TileMap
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
        let places = vec![Place::new("location", Coordinates::Given(self.locations.as_ref()?))];
        Some(Series::new(Kind::Map, places, read::color_measure(&self.map, layout), self.z.as_ref()?.to_numbers()))
    }
}

impl Model for DensityMap {
    fn subplot(&self) -> On<'_> {
        On::TileMap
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
        let values = self.z.as_ref().map(Data::to_numbers).unwrap_or_default();
        Some(Series::new(Kind::Map, degrees(&self.lon, &self.lat)?, read::color_measure(&self.map, layout), values))
    }
}

fn degrees<'a>(lon: &'a Option<Data>, lat: &'a Option<Data>) -> Option<Vec<Place<'a>>> {
    let (lon, lat) = lon.as_ref().zip(lat.as_ref())?;
    Some(vec![Place::new("lon", Coordinates::Given(lon)), Place::new("lat", Coordinates::Given(lat))])
}
