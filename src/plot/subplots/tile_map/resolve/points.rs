//! A trace's longitudes and latitudes, on the plane.

use crate::atlas::{Bounds, LonLat};
use crate::base::geometry::Point;
use crate::base::warning::WarningKind;
use crate::figure::Data;
use crate::plot::context::{Context, Slot};
use crate::plot::subplots::tile_map::mercator;

#[derive(Debug)]
pub(crate) struct Points {
    /// One for each row.
    pub places: Vec<Option<Point>>,
    pub bounds: Option<Bounds>,
}

impl Points {
    pub(crate) fn new(lon: Option<&Data>, lat: Option<&Data>, slot: Slot, context: &Context<'_>) -> Self {
        let [lons, lats] = [lon, lat].map(|data| data.map(Data::to_numbers).unwrap_or_default());
        if lats.iter().any(|lat| lat.abs() > 90.0) {
            let message = "latitudes beyond 90° are left out; are `lon` and `lat` swapped?";
            context.warn(WarningKind::Data, slot.key("lat"), message);
        }
        let (mut places, mut windows) = (Vec::new(), Vec::new());
        for (lon, lat) in lons.into_iter().zip(lats) {
            let is_place = lon.is_finite() && lat.abs() <= 90.0;
            // A line goes across the 180th meridian by counting on past it.
            places.push(is_place.then(|| mercator::project(LonLat::new(lon % 720.0, lat))));
            let west = (lon + 180.0).rem_euclid(360.0) - 180.0;
            windows.extend(is_place.then_some(Bounds { west, east: west, south: lat, north: lat }));
        }
        Self { places, bounds: Bounds::around(windows) }
    }

    /// The rows that have a place.
    pub(crate) fn rows(&self) -> impl Iterator<Item = (usize, Point)> {
        self.places.iter().enumerate().filter_map(|(row, place)| Some((row, (*place)?)))
    }
}
