//! Points on a map, and great circles between them.

use super::Slot;
use super::sector::first;
use crate::atlas::LonLat;
use crate::color::Color;
use crate::error::Result;
use crate::figure::{self, GeoId, PerPoint};
use crate::resolve::color_scale::Colors;
use crate::resolve::legend::{Area, Listing, Swatch};
use crate::resolve::{Context, geo, style};
use crate::scene::Stroke;
use crate::warning::WarningKind;

#[derive(Debug)]
pub(crate) struct ScatterGeo {
    pub map: GeoId,
    /// One for each row.
    pub places: Vec<Option<LonLat>>,
    pub markers: Option<Markers>,
    pub line: Option<Stroke>,
    pub fill: Option<Color>,
    connects_gaps: bool,
}

#[derive(Debug)]
pub(crate) struct Markers {
    pub colors: Colors,
    pub outline: Stroke,
    sizes: Option<PerPoint<f64>>,
}

impl Markers {
    pub(crate) fn radius(&self, row: usize) -> f64 {
        first(&self.sizes, &[row]).map_or(3.0, |size| size / 2.0)
    }
}

pub(super) fn resolve(given: &figure::ScatterGeo, slot: Slot, context: &mut Context<'_>) -> Result<Option<ScatterGeo>> {
    let places = places(given, slot, context)?;
    if places.is_empty() {
        context.warn(
            WarningKind::Data,
            slot.key("lon"),
            "the trace needs `lon` and `lat`, or `locations`, and is left out",
        );
        return Ok(None);
    }
    let mode = given.mode.unwrap_or(figure::Mode { markers: true, ..Default::default() });
    let marker = &given.marker;
    let own_color = given.line.color.or(super::sector::given_color(&marker.color, &[]));
    let color = own_color.unwrap_or(slot.color);
    let markers = mode.markers.then(|| Markers {
        colors: Colors::resolve(
            marker.color.as_ref(),
            (&marker.map, &marker.range),
            color,
            || slot.key("marker"),
            context,
        ),
        outline: Stroke::new(
            super::sector::given_color(&marker.line.color, &[]).unwrap_or(style::DEFAULT_INK),
            first(&marker.line.width, &[]).copied().unwrap_or(0.0),
        ),
        sizes: marker.size.clone(),
    });
    let is_filled = given.fill == Some(figure::Fill::ToSelf);
    Ok(Some(ScatterGeo {
        map: given.at.geo.unwrap_or_default(),
        places,
        markers,
        line: mode.lines.then(|| style::line(&given.line, color, 2.0)),
        fill: is_filled.then(|| given.fillcolor.unwrap_or(color.with_alpha(0.5))),
        connects_gaps: given.connectgaps.unwrap_or(false),
    }))
}

fn places(given: &figure::ScatterGeo, slot: Slot, context: &Context<'_>) -> Result<Vec<Option<LonLat>>> {
    if given.at.locations.as_ref().is_some_and(|locations| !locations.is_empty()) {
        let places = geo::locate(&given.at, usize::MAX, slot, context)?;
        return Ok(places.into_iter().map(|place| place.map(|place| place.center)).collect());
    }
    let [lons, lats] =
        [&given.lon, &given.lat].map(|data| data.as_ref().map(figure::Data::to_numbers).unwrap_or_default());
    if lats.iter().any(|lat| lat.abs() > 90.0) {
        let message = "latitudes beyond 90° are left out; are `lon` and `lat` swapped?";
        context.warn(WarningKind::Data, slot.key("lat"), message);
    }
    let place = |(lon, lat): (f64, f64)| (lon.is_finite() && lat.abs() <= 90.0).then(|| LonLat::new(lon % 360.0, lat));
    Ok(lons.into_iter().zip(lats).map(place).collect())
}

impl ScatterGeo {
    /// The stretches of its line between gaps.
    pub(crate) fn runs(&self) -> Vec<Vec<LonLat>> {
        let runs = self.places.split(|place| place.is_none() && !self.connects_gaps);
        runs.map(|run| run.iter().flatten().copied().collect::<Vec<_>>()).filter(|run| run.len() > 1).collect()
    }

    pub(super) fn listing(&self, _context: &Context<'_>) -> Listing {
        let area = self.fill.map(|color| Area::Fill(color.into()));
        Listing::Series { swatch: Swatch { area, line: self.line.clone(), ..Swatch::default() }, stacked: false }
    }
}
