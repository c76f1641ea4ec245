//! Which part of the world a map shows, and how.

use super::super::prelude::*;
use super::BORDER_WIDTH;
use crate::atlas::{Bounds, Country, LonLat, Resolution};
use crate::figure::Geo;

/// The inhabited world, cut at the Bering Strait. Antarctica would take a fifth of the canvas.
const WORLD: Bounds = Bounds { west: -169.0, east: 191.0, south: -58.0, north: 84.0 };
/// Mercator's projection stretches without end towards the poles.
const MERCATOR_REACH: f64 = 80.0;
/// The share of a window's size that is added on each side, and the least that is, in degrees.
const SURROUNDINGS: (f64, f64) = (0.06, 1.5);
/// A window narrower than this, in degrees, shows the coarse map's corners.
const FINE_BELOW: f64 = 100.0;
/// A zoomed window is widened to about the shape of a canvas, so that land is not cut off beside empty paper.
const WINDOW_ASPECT: f64 = 1.8;
/// A globe can't zoom in on a window wider than this.
const WIDEST_ON_GLOBE: f64 = 120.0;
const FEW_COUNTRIES: usize = 20;

choices! {
    /// How the globe is laid flat.
    pub enum GeoProjection {
        /// Longitude and latitude as a plain grid.
        Equirectangular = "equirectangular",
        /// A rounded compromise between shape and area.
        NaturalEarth = "natural_earth",
        /// True shapes, with areas that swell towards the poles.
        Mercator = "mercator",
        /// A globe, turned towards the data.
        Orthographic = "orthographic",
        /// Robinson's compromise.
        Robinson = "robinson",
        /// Kavrayskiy's seventh.
        Kavrayskiy7 = "kavrayskiy7",
    }
}

#[derive(Debug)]
pub(super) struct View {
    projection: GeoProjection,
    /// A whole globe has none.
    window: Option<Bounds>,
    center: LonLat,
}

impl View {
    pub(super) fn new(countries: &[&'static Country], projection: GeoProjection, fit_bounds: bool) -> Self {
        let data = Country::window(countries.iter().copied()).unwrap_or(WORLD);
        let mut window = if fit_bounds { surroundings(data) } else { WORLD };
        if !fit_bounds || window.width() >= WORLD.width() {
            let has_antarctica = data.south < WORLD.south;
            window = Bounds { south: if has_antarctica { -90.0 } else { WORLD.south }, ..WORLD };
        }
        if projection == GeoProjection::Mercator {
            window.south = window.south.clamp(-MERCATOR_REACH, MERCATOR_REACH - 1.0);
            window.north = window.north.clamp(window.south + 1.0, MERCATOR_REACH);
        }
        if projection == GeoProjection::Orthographic && window.width() > WIDEST_ON_GLOBE {
            return Self { projection, window: None, center: mean_direction(countries) };
        }
        Self { projection, window: Some(window), center: window.center() }
    }

    fn width(&self) -> f64 {
        self.window.unwrap_or(WORLD).width()
    }

    fn resolution(&self) -> Resolution {
        if self.width() < FINE_BELOW { Resolution::Fine } else { Resolution::Coarse }
    }

    /// Among `count` countries. A few must each be found at a glance, and have room for more dots.
    pub(super) fn needs_dot(&self, country: &Country, count: usize) -> bool {
        let demand = if count <= FEW_COUNTRIES { 2.5 } else { 1.0 };
        !country.is_visible(self.resolution(), self.width() * demand) && !self.hides(country)
    }

    fn hides(&self, country: &Country) -> bool {
        self.window.is_none() && is_behind(self.center, country.center)
    }

    pub(super) fn warn_of_hidden(&self, countries: &[&Country], plot: &Plot<'_>) {
        let hidden: Vec<&str> =
            countries.iter().filter(|country| self.hides(country)).map(|country| country.alpha2).collect();
        if !hidden.is_empty() {
            plot.warn(format!("on the far side of the globe, and so not seen: {}", naming::mention(&hidden)));
        }
    }

    pub(super) fn geo(&self, plot: &Plot<'_>) -> Geo {
        let mut geo = Geo {
            resolution: Some(if self.resolution() == Resolution::Fine { 50 } else { 110 }),
            bgcolor: Some(Color::TRANSPARENT),
            showcoastlines: Some(false),
            showland: Some(true),
            landcolor: Some(plot.style.no_data),
            showcountries: Some(true),
            countrycolor: Some(plot.backdrop()),
            countrywidth: Some(BORDER_WIDTH),
            // A globe has its rim, and a zoomed map a frame where it cuts the land.
            showframe: Some(self.window.is_none_or(|window| window.width() < WORLD.width())),
            framecolor: Some(if self.window.is_some() { plot.style.grid } else { plot.style.axis_line }),
            ..Geo::default()
        };
        geo.projection.kind = Some(self.projection.name().replace('_', " "));
        geo.projection.rotation.lon = Some(self.center.lon);
        geo.projection.rotation.lat = (self.projection == GeoProjection::Orthographic).then_some(self.center.lat);
        if let Some(window) = self.window {
            (geo.lonaxis.range, geo.lataxis.range) =
                (Some([window.west, window.east]), Some([window.south, window.north]));
        }
        geo
    }
}

/// `data` with some room round it, in whole tenths of a degree.
fn surroundings(data: Bounds) -> Bounds {
    let reach = |size: f64| size / 2.0 + (size * SURROUNDINGS.0).max(SURROUNDINGS.1);
    let (across, up) = (reach(data.width()), reach(data.height()));
    let (across, up) = (across.max(up * WINDOW_ASPECT), up.max(across / WINDOW_ASPECT));
    let (center, tenths) = (data.center(), |degrees: f64| (degrees * 10.0).round() / 10.0);
    Bounds {
        west: tenths(center.lon - across),
        east: tenths(center.lon + across),
        south: tenths(center.lat - up).max(data.south.min(WORLD.south)),
        north: tenths(center.lat + up).min(WORLD.north),
    }
}

/// Whether `place` lies on the far side of a globe that shows `center` in its middle.
pub(super) fn is_behind(center: LonLat, place: LonLat) -> bool {
    direction(center).iter().zip(direction(place)).map(|(a, b)| a * b).sum::<f64>() < 0.0
}

fn direction(place: LonLat) -> [f64; 3] {
    let (lon, lat) = (place.lon.to_radians(), place.lat.to_radians());
    [libm::cos(lat) * libm::cos(lon), libm::cos(lat) * libm::sin(lon), libm::sin(lat)]
}

/// The point of the globe, in whole degrees, that faces the most of `countries`.
fn mean_direction(countries: &[&Country]) -> LonLat {
    let sum = |axis: usize| countries.iter().map(|country| direction(country.center)[axis]).sum::<f64>();
    let (x, y, z) = (sum(0), sum(1), sum(2));
    LonLat::new(libm::atan2(y, x).to_degrees().round(), libm::atan2(z, libm::hypot(x, y)).to_degrees().round())
}
