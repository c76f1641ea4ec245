//! A user's own shapes, read from GeoJSON (RFC 7946). It is lenient where the meaning is plain: rings may wind either
//! way or be left open, and a feature may have no geometry.

use std::collections::HashMap;

use serde_json::{Map, Value, json};

use super::{Bounds, LonLat};
use crate::base::error::{Error, Result, quoted, suggest};
use crate::base::{cancel, limits};

const TYPES: [&str; 9] = [
    "FeatureCollection",
    "Feature",
    "Polygon",
    "MultiPolygon",
    "LineString",
    "MultiLineString",
    "Point",
    "MultiPoint",
    "GeometryCollection",
];

/// Files that went through a projection and back pass the poles by a rounding error.
const LATITUDE_SLACK: f64 = 0.01;

/// Maps of the Pacific count to 360, and some repeat the world once.
const FARTHEST_LONGITUDE: f64 = 720.0;

/// The features of one GeoJSON object, in its order. A bare geometry is one feature.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Collection {
    pub features: Vec<Feature>,
}

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Feature {
    /// Its `id`, its `properties` and whatever else it has beside its geometry.
    members: Map<String, Value>,
    /// Each is an outline and then its holes. Rings are closed, and have the inside on their right, as the atlas's do.
    pub polygons: Vec<Vec<Vec<LonLat>>>,
    pub lines: Vec<Vec<LonLat>>,
    pub points: Vec<LonLat>,
}

impl Collection {
    /// The key of an error is a path within `value`.
    pub(crate) fn read(value: &Value) -> Result<Self> {
        let mut reader = Reader { room: limits::GEOJSON_POINTS };
        let features = match value {
            Value::Array(features) => reader.features(features)?,
            _ if kind(value)? == "FeatureCollection" => {
                let features = list(&value["features"], "features");
                features.and_then(|features| reader.features(features)).map_err(|error| error.below("features"))?
            }
            _ => vec![reader.feature(value)?],
        };
        Ok(Self { features })
    }

    /// With its rings wound as plotly.js needs them.
    pub(crate) fn to_value(&self) -> Value {
        json!({"type": "FeatureCollection", "features": self.features.iter().map(Feature::to_value).collect::<Value>()})
    }

    /// The places of the features that have each name at `path`, such as `id` or `properties.name`.
    pub(crate) fn index(&self, path: &str) -> HashMap<String, Vec<usize>> {
        let mut index: HashMap<String, Vec<usize>> = HashMap::new();
        for (place, feature) in self.features.iter().enumerate() {
            if let Some(name) = feature.name(path) {
                index.entry(name).or_default().push(place);
            }
        }
        index
    }

    /// The paths at which its first features have a name, for messages and for guessing.
    pub(crate) fn paths(&self) -> Vec<String> {
        const MOST_PROBED: usize = 20;
        let mut paths = indexmap::IndexSet::new();
        for feature in self.features.iter().take(MOST_PROBED) {
            let properties = feature.members.get("properties").and_then(Value::as_object);
            let own = properties.into_iter().flat_map(Map::keys).map(|key| format!("properties.{key}"));
            paths.extend(["id".to_owned()].into_iter().chain(own).filter(|path| feature.name(path).is_some()));
        }
        paths.into_iter().collect()
    }
}

impl Feature {
    /// `polygons` are those of other features.
    pub(crate) fn named(id: &str, polygons: Vec<Vec<Vec<LonLat>>>) -> Self {
        Self { members: Map::from_iter([("id".to_owned(), id.into())]), polygons, ..Self::default() }
    }

    /// The text or the number at `path`. A number reads as JavaScript prints it, so `7.0` is `7`.
    pub(crate) fn name(&self, path: &str) -> Option<String> {
        let (first, rest) = path.split_once('.').unwrap_or((path, ""));
        let member = self.members.get(first)?;
        let mut steps = rest.split(['.', '[', ']']).filter(|step| !step.is_empty());
        let nested = || steps.try_fold(member, |at, step| at.get(step).or_else(|| at.get(step.parse::<usize>().ok()?)));
        // A property's own name may have a dot in it.
        match member.get(rest).or_else(nested)? {
            Value::String(text) => Some(text.clone()),
            Value::Number(number) if number.is_f64() => number.as_f64().map(|number| number.to_string()),
            Value::Number(number) => Some(number.to_string()),
            _ => None,
        }
    }

    /// Where Plotly puts its marker: the mean of the corners of its largest polygon. Without one, that of its points.
    pub(crate) fn center(&self) -> Option<LonLat> {
        let size = |polygon: &&Vec<Vec<LonLat>>| {
            polygon.iter().map(|ring| clockwise_area(ring)).sum::<f64>() * libm::cos(polygon[0][0].lat.to_radians())
        };
        let largest = self.polygons.iter().map(|it| (size(&it), it)).reduce(|a, b| if b.0 > a.0 { b } else { a });
        let points: Vec<LonLat> = match largest {
            Some((_, polygon)) => polygon.iter().flat_map(|ring| unwrapped(&ring[1..])).collect(),
            None => self.lines.iter().flatten().chain(&self.points).copied().collect(),
        };
        let mean = |degrees: fn(&LonLat) -> f64| points.iter().map(degrees).sum::<f64>() / points.len() as f64;
        (!points.is_empty()).then(|| LonLat::new(mean(|at| at.lon), mean(|at| at.lat)))
    }

    /// The window of each of its polygons, lines and points. [`Bounds::around`] joins them.
    pub(crate) fn bounds(&self) -> impl Iterator<Item = Bounds> {
        let outlines = self.polygons.iter().map(|polygon| &polygon[0]).chain(&self.lines).map(Vec::as_slice);
        outlines.chain(self.points.chunks(1)).map(|points| {
            let (mut west, mut east, mut south, mut north) = (f64::MAX, f64::MIN, f64::MAX, f64::MIN);
            for at in unwrapped(points) {
                (west, east, south, north) = (west.min(at.lon), east.max(at.lon), south.min(at.lat), north.max(at.lat));
            }
            let turns = ((west + 180.0) / 360.0).floor() * 360.0;
            Bounds { west: west - turns, east: east.min(west + 360.0) - turns, south, north }
        })
    }

    fn to_value(&self) -> Value {
        let line = |points: &Vec<LonLat>| points.iter().map(|at| json!([at.lon, at.lat])).collect::<Value>();
        let lines = |lines: &Vec<Vec<LonLat>>| lines.iter().map(line).collect::<Value>();
        let parts = [
            ("MultiPolygon", self.polygons.iter().map(lines).collect()),
            ("MultiLineString", lines(&self.lines)),
            ("MultiPoint", line(&self.points)),
        ];
        let mut geometries = Vec::new();
        for (kind, coordinates) in parts.into_iter().filter(|(_, coordinates)| coordinates.get(0).is_some()) {
            let members = [("type".to_owned(), kind.into()), ("coordinates".to_owned(), coordinates)];
            geometries.push(Value::Object(members.into_iter().collect()));
        }
        let geometry = match geometries.len() {
            0 | 1 => geometries.pop().unwrap_or_default(),
            _ => json!({"type": "GeometryCollection", "geometries": geometries}),
        };
        let mut feature = Map::from_iter([("type".to_owned(), "Feature".into())]);
        feature.extend(self.members.clone());
        feature.insert("geometry".to_owned(), geometry);
        feature.into()
    }
}

/// The points with whole turns added to their longitudes, so that a step across the 180th meridian is a short one. A
/// step from one edge of the world to the other stays as it is: that is the side of a box, or the foot of Antarctica.
pub(crate) fn unwrapped(points: &[LonLat]) -> impl Iterator<Item = LonLat> {
    let (mut last, mut turns) = (points.first().map_or(0.0, |at| at.lon), 0.0);
    points.iter().map(move |at| {
        let step = at.lon - last;
        if step.abs() > 180.0 && (step.abs() - 360.0).abs() > 1e-6 {
            turns -= (step / 360.0).round() * 360.0;
        }
        last = at.lon;
        LonLat::new(at.lon + turns, at.lat)
    })
}

/// In square degrees, and negative if the ring runs anticlockwise. One that circles the globe holds the nearer pole.
fn clockwise_area(ring: &[LonLat]) -> f64 {
    let (first, mut area) = (ring[0], 0.0);
    let mut last = first;
    for at in unwrapped(ring) {
        area += (at.lon - last.lon) * (at.lat.midpoint(last.lat) - first.lat);
        last = at;
    }
    let turn = last.lon - first.lon;
    if turn.abs() < 180.0 {
        return area;
    }
    let mean_latitude = first.lat + area / turn;
    turn * (mean_latitude - 90_f64.copysign(mean_latitude))
}

struct Reader {
    /// The points that may still be read.
    room: usize,
}

impl Reader {
    fn features(&mut self, features: &[Value]) -> Result<Vec<Feature>> {
        each(features, |feature| self.feature(feature))
    }

    fn feature(&mut self, value: &Value) -> Result<Feature> {
        cancel::check();
        let mut feature = Feature::default();
        match value {
            Value::Object(object) if object.contains_key("geometry") || value["type"] == "Feature" => {
                let members = object.iter().filter(|(key, _)| !["type", "geometry", "bbox"].contains(&key.as_str()));
                feature.members = members.map(|(key, value)| (key.clone(), value.clone())).collect();
                self.geometry(&value["geometry"], &mut feature).map_err(|error| error.below("geometry"))?;
            }
            _ => self.geometry(value, &mut feature)?,
        }
        feature.lines.retain(|line| line.len() > 1);
        feature.polygons.retain(|polygon| !polygon.is_empty());
        Ok(feature)
    }

    fn geometry(&mut self, value: &Value, into: &mut Feature) -> Result<()> {
        if value.is_null() {
            return Ok(());
        }
        match kind(value)? {
            "GeometryCollection" => list(&value["geometries"], "geometries")
                .and_then(|parts| each(parts, |part| self.geometry(part, into)).map(drop))
                .map_err(|error| error.below("geometries")),
            kind @ ("Feature" | "FeatureCollection") => {
                Err(Error::invalid(format!("a `{kind}` stands where a geometry belongs"))
                    .with_help("put all features in the `features` of one `FeatureCollection`"))
            }
            kind => self.coordinates(kind, &value["coordinates"], into).map_err(|error| error.below("coordinates")),
        }
    }

    fn coordinates(&mut self, kind: &str, value: &Value, into: &mut Feature) -> Result<()> {
        match kind {
            _ if value.as_array().is_some_and(Vec::is_empty) => {}
            "Point" => into.points.push(self.position(value)?),
            "MultiPoint" => into.points.extend(self.positions(value)?),
            "LineString" => into.lines.push(self.positions(value)?),
            "MultiLineString" => into.lines.extend(each(list(value, "lines")?, |line| self.positions(line))?),
            "Polygon" => into.polygons.push(self.polygon(value)?),
            _ => into.polygons.extend(each(list(value, "polygons")?, |polygon| self.polygon(polygon))?),
        }
        Ok(())
    }

    /// Simplifying a map leaves rings of one or two points. They enclose nothing, and are dropped.
    fn polygon(&mut self, value: &Value) -> Result<Vec<Vec<LonLat>>> {
        let mut rings = Vec::new();
        for (index, mut ring) in each(list(value, "rings")?, |ring| self.positions(ring))?.into_iter().enumerate() {
            if ring.first() != ring.last() {
                ring.push(ring[0]);
            }
            match (ring.len(), index) {
                (..4, 0) => break,
                (..4, _) => continue,
                _ if (clockwise_area(&ring) < 0.0) == (index == 0) => ring.reverse(),
                _ => {}
            }
            rings.push(ring);
        }
        Ok(rings)
    }

    fn positions(&mut self, value: &Value) -> Result<Vec<LonLat>> {
        each(list(value, "positions")?, |position| self.position(position))
    }

    fn position(&mut self, value: &Value) -> Result<LonLat> {
        self.room = self.room.checked_sub(1).ok_or_else(|| {
            Error::limit(format!("the GeoJSON has more than {} points", limits::GEOJSON_POINTS))
                .with_help("simplify the shapes, as with mapshaper or GeoPandas's `simplify`")
        })?;
        let number = |index: usize| {
            let item = value.get(index)?;
            item.as_f64().or_else(|| item.as_str()?.trim().parse().ok()).filter(|number: &f64| number.is_finite())
        };
        let (Some(lon), Some(lat)) = (number(0), number(1)) else {
            return Err(misshapen(value, "a position, [longitude, latitude]"));
        };
        if lon.abs() <= FARTHEST_LONGITUDE && lat.abs() <= 90.0 + LATITUDE_SLACK {
            return Ok(LonLat::new(lon, lat.clamp(-90.0, 90.0)));
        }
        let help = if lon.abs() <= 90.0 && lat.abs() <= 180.0 {
            "GeoJSON has the longitude first; are the two swapped?"
        } else {
            "the shapes seem to be projected; convert them to WGS 84, as with GeoPandas's `to_crs(4326)`"
        };
        Err(Error::invalid(format!("[{lon}, {lat}] is not a longitude and a latitude in degrees")).with_help(help))
    }
}

fn kind(value: &Value) -> Result<&str> {
    match value["type"].as_str() {
        Some(kind) if TYPES.contains(&kind) => Ok(kind),
        Some("Topology") => Err(Error::unsupported("this is TopoJSON, and only GeoJSON is read")
            .with_help("convert it, as with mapshaper or `topo2geo`")),
        Some(other) => Err(Error::invalid(format!("{} is not a type of GeoJSON", quoted(other)))
            .with_key("type")
            .with_help(suggest(other, "Types", TYPES))),
        None if value["features"].is_array() => Ok("FeatureCollection"),
        None => Err(Error::invalid("this is not GeoJSON: it has no `type`")
            .with_help(r#"GeoJSON is {"type": "FeatureCollection", "features": [...]}, a feature or a geometry"#)),
    }
}

fn list<'a>(value: &'a Value, items: &str) -> Result<&'a [Value]> {
    value.as_array().map(Vec::as_slice).ok_or_else(|| misshapen(value, &format!("a list of {items}")))
}

fn each<T>(items: &[Value], mut read: impl FnMut(&Value) -> Result<T>) -> Result<Vec<T>> {
    let mut all = Vec::with_capacity(items.len());
    for (index, item) in items.iter().enumerate() {
        all.push(read(item).map_err(|error| error.below(&format!("[{index}]")))?);
    }
    Ok(all)
}

fn misshapen(value: &Value, expected: &str) -> Error {
    Error::invalid(format!("{} is not {expected}", quoted(&value.to_string())))
        .with_help("a `Polygon` is a list of rings, a ring is a list of positions, and a `MultiPolygon` lists polygons")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::error::ErrorKind;

    fn polygon(rings: &Value) -> Feature {
        Collection::read(&json!({"type": "Polygon", "coordinates": rings})).unwrap().features.remove(0)
    }

    fn areas(rings: &Value) -> Vec<f64> {
        polygon(rings).polygons[0].iter().map(|ring| clockwise_area(ring)).collect()
    }

    #[test]
    fn outlines_run_clockwise_and_holes_the_other_way_however_they_came() {
        let (outline, hole) = ([[0, 0], [4, 0], [4, 4], [0, 4]], [[1, 1], [2, 1], [2, 2], [1, 2]]);
        let backwards = |ring: [[i32; 2]; 4]| [ring[0], ring[3], ring[2], ring[1]];
        let expected = polygon(&json!([backwards(outline), hole]));
        assert_eq!(expected.polygons[0][0][..2], [LonLat::new(0.0, 0.0), LonLat::new(0.0, 4.0)]);
        for rings in [[outline, hole], [outline, backwards(hole)], [backwards(outline), backwards(hole)]] {
            assert_eq!(polygon(&json!(rings)), expected);
            assert_eq!(areas(&json!(rings)), [16.0, -1.0]);
        }
    }

    #[test]
    fn rings_may_cross_the_180th_meridian_or_circle_a_pole() {
        let fiji = json!([[[178, -18], [-178, -18], [-178, -16], [178, -16]]]);
        assert_eq!(areas(&fiji), [8.0]);
        let window = polygon(&fiji).bounds().next();
        assert_eq!(window, Some(Bounds { west: 178.0, east: 182.0, south: -18.0, north: -16.0 }));
        // Going west, the north pole is on the right, and going east the south pole is.
        assert_eq!(polygon(&json!([[[0, 80], [120, 80], [-120, 80]]])).polygons[0][0][1].lon, -120.0);
        assert_eq!(polygon(&json!([[[0, -80], [120, -80], [-120, -80]]])).polygons[0][0][1].lon, 120.0);
        assert_eq!(areas(&json!([[[-180, -10], [180, -10], [180, 10], [-180, 10]]])), [7200.0]);
    }

    #[test]
    fn features_are_found_by_id_or_by_a_path() {
        let shapes = Collection::read(&json!({"type": "FeatureCollection", "features": [
            {"type": "Feature", "id": 7.0, "properties": {"name": "A", "iso": {"code": "01"}}, "geometry": null},
            {"type": "Feature", "id": "b", "properties": {"name": "A", "no.": 2}, "geometry": null},
        ]}))
        .unwrap();
        assert_eq!((&shapes.index("id")["7"], &shapes.index("properties.name")["A"]), (&vec![0], &vec![0, 1]));
        assert_eq!(shapes.features[0].name("properties.iso.code").as_deref(), Some("01"));
        assert_eq!(shapes.paths(), ["id", "properties.name", "properties.no."]);
    }

    #[test]
    fn every_kind_of_geometry_survives_writing() {
        let square = |x: i32, side: i32| json!([[[x, 0], [x + side, 0], [x + side, side], [x, side], [x, 0]]]);
        let shapes = Collection::read(&json!({"type": "GeometryCollection", "geometries": [
            {"type": "Point", "coordinates": [1, 2, 30]},
            {"type": "MultiPoint", "coordinates": [[3, 4]]},
            {"type": "LineString", "coordinates": [[0, 0], [1, 1]]},
            {"type": "MultiLineString", "coordinates": [[[0, 0], [2, 2]], [[5, 5]]]},
            {"type": "MultiPolygon", "coordinates": [square(0, 1), square(10, 4), [[[0, 0], [1, 1], [0, 0]]]]},
        ]}))
        .unwrap();
        let feature = &shapes.features[0];
        assert_eq!((feature.points.len(), feature.lines.len(), feature.polygons.len()), (2, 2, 2));
        assert_eq!(feature.center(), Some(LonLat::new(12.0, 2.0)));
        assert_eq!(Collection::read(&shapes.to_value()).unwrap(), shapes);
    }

    #[test]
    fn bad_geometry_is_an_error_at_its_place() {
        let error = |geometry: Value| Collection::read(&json!({"features": [{"geometry": geometry}]})).unwrap_err();
        let shallow = error(json!({"type": "Polygon", "coordinates": [[0, 0], [1, 1]]}));
        assert_eq!(shallow.key(), Some("features[0].geometry.coordinates[0][0]"));
        let help = |at: [f64; 2]| error(json!({"type": "Point", "coordinates": at})).help().unwrap().to_owned();
        assert!(help([530_000.0, 180_000.0]).contains("projected"));
        assert!(help([37.8, -122.4]).contains("swapped"));
        assert!(error(json!({"type": "polygon"})).help().unwrap().starts_with("did you mean `Polygon`?"));
        assert!(Collection::read(&json!({"type": "Topology"})).unwrap_err().message().contains("TopoJSON"));
        let too_many = Reader { room: 1 }.positions(&json!([[0, 0], [1, 1]])).unwrap_err();
        assert_eq!(too_many.kind(), ErrorKind::Limit);
    }
}
