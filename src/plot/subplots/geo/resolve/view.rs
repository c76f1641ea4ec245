//! How the globe is turned, flattened and cropped.

use super::{Perspective, Projection};
use crate::atlas::{Bounds, LonLat, Scope};
use crate::base::error::Result;
use crate::figure::{Geo, Rules};

/// Plotly's middle of the contiguous United States.
const USA_CENTER: LonLat = LonLat::new(-96.6, 38.7);

/// Zoomed in further than this, a pixel is far finer than the maps, and the arithmetic starts to show.
const MOST_ZOOM: f64 = 1e6;

/// In degrees.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct View {
    pub projection: Projection,
    /// Where a conic projection's cone cuts the globe.
    pub parallels: [f64; 2],
    pub perspective: Perspective,
    /// The place that is turned to face the viewer.
    pub facing: LonLat,
    pub roll: f64,
    /// What is fitted to the domain, and so sets the frame.
    pub window: Bounds,
    /// The place that is then moved to the middle of the frame.
    pub center: LonLat,
    pub zoom: f64,
}

/// What Plotly shows of a scope unless told otherwise.
pub(super) fn scope_window(scope: Scope) -> Bounds {
    let (west, east, south, north) = match scope {
        Scope::World => (-180.0, 180.0, -90.0, 90.0),
        Scope::Africa => (-30.0, 60.0, -40.0, 40.0),
        Scope::Antarctica => (-180.0, 180.0, -90.0, -60.0),
        Scope::Asia => (22.0, 160.0, -15.0, 55.0),
        Scope::Europe => (-30.0, 60.0, 30.0, 85.0),
        Scope::NorthAmerica => (-180.0, -45.0, 5.0, 85.0),
        Scope::Oceania => (-180.0, 180.0, -50.0, 25.0),
        Scope::SouthAmerica => (-100.0, -30.0, -60.0, 15.0),
        Scope::Usa => (-180.0, -50.0, 15.0, 80.0),
    };
    Bounds { west, east, south, north }
}

/// A scope's projection, its central meridian and its standard parallels.
fn scope_projection(scope: Scope) -> (Projection, f64, [f64; 2]) {
    const PARALLELS: [f64; 2] = [0.0, 60.0];
    match scope {
        Scope::World | Scope::Antarctica | Scope::Oceania => (Projection::Equirectangular, 0.0, PARALLELS),
        Scope::Africa | Scope::Asia | Scope::SouthAmerica => (Projection::Mercator, 0.0, PARALLELS),
        Scope::Europe => (Projection::ConicConformal, 15.0, PARALLELS),
        Scope::NorthAmerica => (Projection::ConicConformal, -100.0, [29.5, 45.5]),
        Scope::Usa => (Projection::AlbersUsa, 0.0, PARALLELS),
    }
}

/// Whether the figure's `own` map sets any of what fitting it to its traces would, or has a projection that never fits.
pub(super) fn is_given(own: Option<&Geo>, projection: Projection, scope: Scope) -> bool {
    let (is_world, is_globe) = (scope == Scope::World, projection.reach().is_some());
    let sets_view = |geo: &Geo| {
        let rotation = &geo.projection.rotation;
        let turns = rotation.lon.is_some() || (rotation.lat.is_some() && is_globe);
        let crops = geo.lonaxis.range.or(geo.lataxis.range).is_some();
        geo.center.lon.or(geo.center.lat).or(geo.projection.scale).is_some()
            || (turns && is_world)
            || (crops && (is_world || !is_globe))
    };
    !projection.can_fit() || own.is_some_and(sets_view)
}

impl View {
    pub(super) fn new(geo: &Geo, scope: Scope, rules: Rules) -> Result<Self> {
        let (usual, meridian, parallels) = scope_projection(scope);
        let named = geo.projection.kind.as_deref().map(Projection::named).transpose();
        let projection = named.map_err(|error| error.with_key("projection.type"))?.unwrap_or(usual);
        let rotation = &geo.projection.rotation;
        let is_world = scope == Scope::World;

        let turned_to = LonLat::new(rotation.lon.unwrap_or(0.0), rotation.lat.unwrap_or(0.0));
        let mut window = if is_world { projection.window(turned_to) } else { scope_window(scope) };
        if let Some([west, east]) = geo.lonaxis.range.filter(|[west, east]| west != east) {
            // A range runs east, so from 170 to -170 is the short way, across the 180th meridian.
            let wraps = if rules.crosses_antimeridian { west > east } else { west > 0.0 && east < 0.0 };
            let east = if wraps { east + 360.0 } else { east };
            (window.west, window.east) = (west.min(east), west.max(east).min(west.min(east) + 360.0));
        }
        if let Some([south, north]) = geo.lataxis.range.filter(|[south, north]| south != north) {
            (window.south, window.north) = (south.min(north).max(-90.0), south.max(north).min(90.0));
        }

        let middle = window.center();
        let facing = LonLat::new(rotation.lon.unwrap_or(if is_world { middle.lon } else { meridian }), turned_to.lat);
        let center = match projection {
            Projection::AlbersUsa => USA_CENTER,
            _ if is_world => LonLat::new(facing.lon, middle.lat),
            _ => middle,
        };
        let usual = Perspective::default();
        Ok(Self {
            projection,
            parallels: geo.projection.parallels.unwrap_or(parallels),
            perspective: Perspective {
                distance: geo.projection.distance.unwrap_or(usual.distance),
                tilt: geo.projection.tilt.unwrap_or(usual.tilt),
            },
            facing,
            roll: rotation.roll.unwrap_or(0.0),
            window,
            center: LonLat::new(geo.center.lon.unwrap_or(center.lon), geo.center.lat.unwrap_or(center.lat)),
            zoom: geo.projection.scale.unwrap_or(1.0).min(MOST_ZOOM),
        })
    }

    /// Whether a satellite's camera leans so far that part of the globe has no place on its picture.
    pub(super) fn is_endless(&self) -> bool {
        let Perspective { distance, tilt } = self.perspective;
        self.projection == Projection::Satellite && tilt.abs() + libm::asin(1.0 / distance).to_degrees() > 89.99
    }

    /// The same view with `target` in the middle. A map of the world, or of the Pacific, also turns to it.
    pub(crate) fn aimed_at(self, target: LonLat, scope: Scope) -> Self {
        let aimed = Self { center: target, ..self };
        match (scope, self.projection.reach()) {
            (Scope::World, Some(_)) => Self { facing: target, window: self.projection.window(target), ..aimed },
            (Scope::World, None) | (Scope::Oceania, _) => {
                Self { facing: LonLat::new(target.lon, self.facing.lat), ..aimed }
            }
            _ => aimed,
        }
    }
}
