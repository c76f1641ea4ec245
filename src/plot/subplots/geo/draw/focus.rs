//! The window that `fitbounds` zooms to.

use crate::atlas::{Bounds, LonLat, Sheet};
use crate::base::geometry::Size;
use crate::plot::subplots::geo::resolve::Places;

/// Plotly leaves this share of the area free on each side.
const PAD_SHARE: f64 = 0.05;

/// The window around the places of `traces`, with room for their markers in an area of this size.
pub(super) fn window(traces: &[Places<'_>], sheet: &Sheet, area: Size) -> Option<Bounds> {
    let mut places: Vec<(LonLat, f64)> = Vec::new();
    let mut has_regions = false;
    for trace in traces {
        match *trace {
            Places::Regions { regions, .. } => {
                let features = regions.iter().filter_map(|it| sheet.features(it.layer).get(it.feature));
                places.extend(features.filter_map(|feature| feature.corners()).flatten().map(|corner| (corner, 0.0)));
                has_regions = true;
            }
            Places::Points { places: points, markers } => {
                let room = |row| markers.map_or(0.0, |it| it.room(row));
                places.extend(points.iter().enumerate().filter_map(|(row, place)| Some(((*place)?, room(row)))));
            }
        }
    }
    // Plotly frames points across the 180th meridian when that is tighter, but never regions.
    if !has_regions {
        let dot = |(place, _): &(LonLat, f64)| {
            let lon = (place.lon + 180.0).rem_euclid(360.0) - 180.0;
            Bounds { west: lon, east: lon, south: place.lat, north: place.lat }
        };
        let west = Bounds::around(places.iter().map(dot))?.west - 1e-9;
        places.iter_mut().for_each(|(place, _)| place.lon = west + (place.lon - west).rem_euclid(360.0));
    }
    let (west, east) = padded(places.iter().map(|(place, room)| (place.lon, *room)), area.width)?;
    let (south, north) = padded(places.iter().map(|(place, room)| (place.lat, *room)), area.height)?;
    Some(Bounds { west, east, south, north })
}

/// The range that gives each value its room in pixels on an axis of this length.
fn padded(values: impl Iterator<Item = (f64, f64)> + Clone, length: f64) -> Option<(f64, f64)> {
    /// Room takes at most this share of each side, so that each round at least halves what is left to settle.
    const MOST_ROOM: f64 = 0.25;
    const ROUNDS: usize = 16;
    let range = |span: f64| {
        let ends = values.clone().map(|(value, room)| (value, span * (PAD_SHARE + room / length).min(MOST_ROOM)));
        ends.map(|(value, pad)| (value - pad, value + pad)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
    };
    match range(0.0)? {
        (low, high) if low == high => Some((low - 1.0, high + 1.0)),
        bare => (0..ROUNDS).try_fold(bare, |(low, high), _| range(high - low)),
    }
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
