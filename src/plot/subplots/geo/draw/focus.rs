//! The window that `fitbounds` zooms to.

use std::collections::HashSet;

use crate::atlas::{Bounds, LonLat, Sheet};
use crate::base::geometry::Size;
use crate::figure::FitBounds;
use crate::plot::subplots::geo::GeoMarks;
use crate::plot::subplots::geo::resolve::{Map, Places};

/// Plotly leaves this share of the area free on each side.
const PAD_SHARE: f64 = 0.05;

/// Padding takes at most this share of each side, however large a marker is.
const MOST_PAD_SHARE: f64 = 0.45;

/// What must be in view.
#[derive(Default)]
struct Content<'a> {
    /// Markers with the pixels that they need, and two corners of each region.
    marks: Vec<(LonLat, f64)>,
    /// All the points that those stand for.
    lines: Vec<&'a [LonLat]>,
    has_regions: bool,
}

/// The window around the places of `traces`, with room for their markers in an area of this size.
pub(super) fn window(map: &Map, traces: &[&dyn GeoMarks], area: Size) -> Option<Bounds> {
    if map.fitbounds == FitBounds::Off {
        return None;
    }
    let Content { mut marks, lines, has_regions } = Content::of(map, traces);
    let crosses = map.rules.crosses_antimeridian;
    if !crosses && !has_regions {
        let west = tightest(&lines)?.west - 1e-9;
        marks.iter_mut().for_each(|(place, _)| place.lon = west + (place.lon - west).rem_euclid(360.0));
    }
    let (mut west, mut east) = padded(marks.iter().map(|(place, room)| (place.lon, *room)), area.width)?;
    let (south, north) = padded(marks.iter().map(|(place, room)| (place.lat, *room)), area.height)?;

    // A map that is cut at its widest empty band of longitude may be narrower. One of exactly the world stays as it is.
    let width = plain(marks.iter().map(|(place, _)| place))?.width();
    if crosses && width > 180.0 && width != 360.0 {
        let compact = tightest(&lines)?;
        if compact.width() < width - 1e-9 {
            let room = marks.iter().map(|(_, room)| *room).fold(0.0, f64::max);
            (west, east) = padded([(compact.west, room), (compact.east, room)].into_iter(), area.width)?;
        }
    }
    Some(Bounds { west, east, south, north })
}

impl<'a> Content<'a> {
    fn of(map: &Map, traces: &[&'a dyn GeoMarks]) -> Self {
        let (mut content, sheet) = (Self::default(), Sheet::get(map.scope, map.resolution));
        let mut seen = HashSet::new();
        for trace in traces {
            match (trace.own_shapes().filter(|_| map.fitbounds == FitBounds::GeoJson), trace.places()) {
                (Some(shapes), _) if !seen.insert(std::ptr::from_ref(shapes)) => {}
                (Some(shapes), _) => {
                    let mut lines = Vec::new();
                    for feature in &shapes.features {
                        lines.extend(feature.polygons.iter().flatten().chain(&feature.lines).map(Vec::as_slice));
                        lines.push(&feature.points);
                    }
                    content.add_region(lines, map);
                }
                (None, Places::Regions { regions, .. }) => {
                    for region in regions {
                        let rings = region.shape.polygons(sheet).into_iter().flatten();
                        content.add_region(rings.map(Vec::as_slice).collect(), map);
                    }
                }
                (None, Places::Points { places, markers }) => {
                    for (row, place) in places.iter().enumerate() {
                        let Some(place) = place else { continue };
                        content.marks.push((*place, markers.map_or(0.0, |markers| markers.room(row))));
                        content.lines.push(std::slice::from_ref(place));
                    }
                }
            }
        }
        content
    }

    fn add_region(&mut self, lines: Vec<&'a [LonLat]>, map: &Map) {
        let bounds =
            if map.rules.crosses_antimeridian { tightest(&lines) } else { plain(lines.iter().copied().flatten()) };
        if let Some(Bounds { west, east, south, north }) = bounds {
            self.marks.extend([(LonLat::new(west, south), 0.0), (LonLat::new(east, north), 0.0)]);
        }
        self.lines.extend(lines);
        self.has_regions = true;
    }
}

fn dot(at: &LonLat) -> Bounds {
    Bounds { west: at.lon, east: at.lon, south: at.lat, north: at.lat }
}

/// The window around `points`, with no regard for the 180th meridian.
fn plain<'a>(points: impl Iterator<Item = &'a LonLat>) -> Option<Bounds> {
    points.map(dot).reduce(|a, b| Bounds {
        west: a.west.min(b.west),
        east: a.east.max(b.east),
        south: a.south.min(b.south),
        north: a.north.max(b.north),
    })
}

/// The same, across that meridian if it is then narrower.
fn tightest(lines: &[&[LonLat]]) -> Option<Bounds> {
    let points = lines.iter().copied().flatten();
    match plain(points.clone())? {
        narrow if narrow.width() <= 180.0 => Some(narrow),
        wide if wide.width() <= 360.0 => Bounds::around(points.map(dot)),
        _ => Bounds::around(points.map(|at| dot(&LonLat::new((at.lon + 180.0).rem_euclid(360.0) - 180.0, at.lat)))),
    }
}

/// The range that gives each value its room in pixels on an axis of this length.
fn padded(values: impl Iterator<Item = (f64, f64)> + Clone, length: f64) -> Option<(f64, f64)> {
    /// Each round takes the two values that stick out furthest, so few are needed.
    const MOST_ROUNDS: usize = 16;
    let values = values.map(|(value, room)| (value, (PAD_SHARE + room / length).min(MOST_PAD_SHARE)));
    let (mut span, mut range) = (0.0, None);
    for _ in 0..MOST_ROUNDS {
        let low = values.clone().min_by(|a, b| (a.0 - span * a.1).total_cmp(&(b.0 - span * b.1)))?;
        let high = values.clone().max_by(|a, b| (a.0 + span * a.1).total_cmp(&(b.0 + span * b.1)))?;
        let needed = (high.0 - low.0) / (1.0 - low.1 - high.1);
        if needed <= span {
            return range.or(Some((low.0 - 1.0, high.0 + 1.0)));
        }
        (span, range) = (needed, Some((low.0 - needed * low.1, high.0 + needed * high.1)));
    }
    range
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn leaves_a_twentieth_free_on_each_side_and_room_for_markers() {
        let range = |values: &[(f64, f64)]| {
            padded(values.iter().copied(), 100.0).map(|(low, high)| [low, high].map(|end| (end * 1e3).round() / 1e3))
        };
        assert_eq!(range(&[(5.0, 0.0), (95.0, 0.0)]), Some([0.0, 100.0]));
        assert_eq!(range(&[(15.0, 10.0), (95.0, 0.0)]), Some([0.0, 100.0]));
        assert_eq!(range(&[(7.0, 3.0)]), Some([6.0, 8.0]));
        assert_eq!(range(&[]), None);
    }
}
