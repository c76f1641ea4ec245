//! One map of the atlas, decoded a layer at a time from the format that `assets/maps/README.md` describes.

use std::collections::HashMap;
use std::sync::OnceLock;

use super::LonLat;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Resolution {
    /// 1:110 million.
    Coarse,
    /// 1:50 million.
    Fine,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Scope {
    World,
    Africa,
    Asia,
    Europe,
    NorthAmerica,
    SouthAmerica,
    Usa,
    /// These two have no file, and are cut from the world's.
    Antarctica,
    Oceania,
}

impl Scope {
    /// Whether a feature of its file that lies at `place` is on it.
    fn holds(self, LonLat { lon, lat }: LonLat) -> bool {
        match self {
            Self::Antarctica => lat < -60.0,
            // Australia, Melanesia, Palau and Polynesia, which leaves out Indonesia and Hawaii.
            Self::Oceania => {
                (-60.0..18.5).contains(&lat)
                    && ((lon > 110.0 && lat < -10.5) || lon > 140.9 || (lon > 130.0 && lat > 3.0) || lon < -124.0)
            }
            _ => true,
        }
    }
}

/// In the order of the file.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Layer {
    Countries,
    /// States and provinces, of the few countries for which the map has them.
    Subunits,
    Land,
    Ocean,
    Lakes,
    Rivers,
    Coastlines,
}

macro_rules! packed {
    ($($scope:literal),*) => {[$(
        ($scope, include_bytes!(concat!("../../assets/maps/", $scope, "_110m.bin")), fine!($scope))
    ),*]};
}

#[cfg(not(all(feature = "npm", target_arch = "wasm32")))]
macro_rules! fine {
    ($scope:literal) => {
        Some(include_bytes!(concat!("../../assets/maps/", $scope, "_50m.bin")))
    };
}

#[cfg(all(feature = "npm", target_arch = "wasm32"))]
macro_rules! fine {
    ($scope:literal) => {
        None
    };
}

type Packed = &'static [u8];

/// The name, the coarse map and the fine map of each [`Scope`].
static PACKED: [(&str, Packed, Option<Packed>); 7] =
    packed!("world", "africa", "asia", "europe", "north-america", "south-america", "usa");

/// Gives a scope's fine map, by its name, to a build that has none built in. For the npm package, and no part of the API.
pub static FINE_MAPS: OnceLock<fn(&str) -> Packed> = OnceLock::new();

impl Layer {
    pub(crate) const COUNT: usize = Self::Coastlines as usize + 1;

    /// Whether its features are open lines, not areas.
    pub(crate) fn is_lines(self) -> bool {
        matches!(self, Self::Rivers | Self::Coastlines)
    }
}

#[derive(Debug)]
pub(crate) struct Feature {
    /// `FRA` or `USA-TX`; empty for a feature that has none.
    pub id: &'static str,
    /// The middle of its largest part, if it has an id.
    pub center: LonLat,
    /// Polygons of closed rings, whose edges are great circles with the inside on their right. Or groups of lines.
    pub parts: Vec<Vec<Vec<LonLat>>>,
}

pub(crate) struct Sheet {
    scope: Scope,
    /// Stretches of border, each stored once for the features on both sides.
    arcs: Vec<Vec<LonLat>>,
    layers: [(&'static [u8], OnceLock<Vec<Feature>>); Layer::COUNT],
    /// For each layer, the place of the first feature with each id.
    places: [OnceLock<HashMap<&'static str, usize>>; Layer::COUNT],
}

impl Sheet {
    pub(crate) fn get(scope: Scope, resolution: Resolution) -> &'static Self {
        static SHEETS: [[OnceLock<Sheet>; 2]; 9] = [const { [const { OnceLock::new() }; 2] }; 9];
        SHEETS[scope as usize][resolution as usize].get_or_init(|| {
            let (name, coarse, fine) = *PACKED.get(scope as usize).unwrap_or(&PACKED[Scope::World as usize]);
            let packed = match resolution {
                Resolution::Coarse => coarse,
                Resolution::Fine => fine.unwrap_or_else(|| FINE_MAPS.get().expect("`npm` needs a source")(name)),
            };
            Self::decode(&mut Reader(packed), scope)
        })
    }

    pub(crate) fn features(&self, layer: Layer) -> &[Feature] {
        let (bytes, features) = &self.layers[layer as usize];
        features.get_or_init(|| {
            let mut features = Reader(bytes).list(|reader| self.decode_feature(reader));
            features.retain(|feature| {
                let start = feature.parts.iter().flatten().flatten().next().filter(|_| feature.id.is_empty());
                layer == Layer::Ocean || self.scope.holds(*start.unwrap_or(&feature.center))
            });
            features
        })
    }

    /// The feature with this id, and its place among [`Self::features`].
    pub(crate) fn find(&self, layer: Layer, id: &str) -> Option<(usize, &Feature)> {
        let features = self.features(layer);
        let index = || features.iter().enumerate().rev().map(|(place, feature)| (feature.id, place)).collect();
        let place = *self.places[layer as usize].get_or_init(index).get(id).filter(|_| !id.is_empty())?;
        Some((place, &features[place]))
    }

    fn decode(reader: &mut Reader, scope: Scope) -> Self {
        let [x_scale, y_scale, west, south] = [(); 4].map(|()| reader.float());
        let arcs = reader.list(|reader| {
            let (mut x, mut y) = (0, 0);
            reader.list(|reader| {
                (x, y) = (x + reader.signed(), y + reader.signed());
                // The last step of the grid may overshoot the edge of the world by a rounding error.
                LonLat::new((f64::from(x) * x_scale + west).min(180.0), (f64::from(y) * y_scale + south).min(90.0))
            })
        });
        let mut layers = [(); Layer::COUNT].map(|()| (reader.block(), OnceLock::new()));
        // New Guinea is one piece of land, and only half of it is in Oceania.
        if scope == Scope::Oceania {
            layers[Layer::Land as usize].0 = layers[Layer::Countries as usize].0;
        }
        Self { scope, arcs, layers, places: Default::default() }
    }

    fn decode_feature(&self, reader: &mut Reader) -> Feature {
        let id = std::str::from_utf8(reader.block()).unwrap_or_default();
        let mut degrees = || f64::from(reader.signed()) / 100.0;
        let center = if id.is_empty() { LonLat::default() } else { LonLat::new(degrees(), degrees()) };
        let parts = reader.list(|reader| reader.list(|reader| self.join_arcs(&reader.list(Reader::signed))));
        Feature { id, center, parts }
    }

    /// A negative number is the complement of an arc that is walked backwards.
    fn join_arcs(&self, numbers: &[i32]) -> Vec<LonLat> {
        let mut points = Vec::new();
        for &number in numbers {
            // Each arc starts where the last one ended.
            points.pop();
            let arc = self.arcs.get(number.max(!number) as usize).map_or(&[][..], Vec::as_slice);
            if number < 0 { points.extend(arc.iter().rev()) } else { points.extend(arc) }
        }
        points
    }
}

/// Reads zeros past the end. The data is built in, and the tests decode all of it.
struct Reader(&'static [u8]);

impl Reader {
    fn take(&mut self, count: usize) -> &'static [u8] {
        self.0.split_off(..count).unwrap_or_default()
    }

    fn float(&mut self) -> f64 {
        f64::from_le_bytes(self.take(8).try_into().unwrap_or_default())
    }

    fn unsigned(&mut self) -> u32 {
        let mut value = 0;
        for shift in (0..32).step_by(7) {
            let byte = self.0.split_off_first().copied().unwrap_or_default();
            value |= u32::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                break;
            }
        }
        value
    }

    fn signed(&mut self) -> i32 {
        let zigzag = self.unsigned();
        (zigzag >> 1).cast_signed() ^ -(zigzag & 1).cast_signed()
    }

    fn block(&mut self) -> &'static [u8] {
        let size = self.unsigned();
        self.take(size as usize)
    }

    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.unsigned()).map(|_| item(self)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::atlas::Country;

    #[test]
    fn the_world_has_natural_earths_features() {
        let layers = [Layer::Countries, Layer::Subunits, Layer::Land, Layer::Lakes, Layer::Rivers, Layer::Coastlines];
        let counts = |resolution| layers.map(|layer| Sheet::get(Scope::World, resolution).features(layer).len());
        assert_eq!(counts(Resolution::Coarse), [177, 51, 127, 25, 13, 134]);
        assert_eq!(counts(Resolution::Fine), [241, 100, 1419, 275, 461, 1428]);
    }

    #[test]
    fn every_ring_of_every_sheet_is_closed_and_on_the_globe() {
        use Scope::*;
        for scope in [World, Africa, Asia, Europe, NorthAmerica, SouthAmerica, Usa, Antarctica, Oceania] {
            for sheet in [Resolution::Coarse, Resolution::Fine].map(|resolution| Sheet::get(scope, resolution)) {
                assert!(!sheet.features(Layer::Coastlines).is_empty());
                let areas = [Layer::Countries, Layer::Subunits, Layer::Land, Layer::Ocean, Layer::Lakes];
                for ring in areas.iter().flat_map(|&layer| sheet.features(layer)).flat_map(|it| &it.parts).flatten() {
                    assert_eq!(ring.first(), ring.last(), "{scope:?}");
                    assert!(ring.iter().all(|point| point.lon.abs() <= 180.0 && point.lat.abs() <= 90.0));
                }
            }
        }
    }

    #[test]
    fn oceania_and_antarctica_are_cut_from_the_world() {
        let ids = |scope| {
            let countries = Sheet::get(scope, Resolution::Coarse).features(Layer::Countries);
            let mut ids: Vec<_> = countries.iter().map(|country| country.id).collect();
            ids.sort_unstable();
            ids
        };
        assert_eq!(ids(Scope::Oceania), ["AUS", "FJI", "NCL", "NZL", "PNG", "SLB", "VUT"]);
        assert_eq!(ids(Scope::Antarctica), ["ATA"]);
    }

    #[test]
    fn every_id_is_in_the_table_and_kosovo_has_one() {
        for sheet in [Resolution::Coarse, Resolution::Fine].map(|resolution| Sheet::get(Scope::World, resolution)) {
            let mut ids = sheet.features(Layer::Countries).iter().map(|feature| feature.id);
            assert!(ids.all(|id| id.is_empty() || Country::by_code(id).is_some()));
            let (_, kosovo) = sheet.find(Layer::Countries, "XKX").unwrap();
            assert!((kosovo.center.lon - 20.9).abs() < 0.1 && (kosovo.center.lat - 42.6).abs() < 0.1);
        }
    }
}
