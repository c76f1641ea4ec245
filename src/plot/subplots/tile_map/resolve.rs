//! Tile maps: where each looks, and what it draws besides its traces.

mod basemap;
mod icon;
mod layers;
mod points;

pub(crate) use basemap::{Basemap, DEEPEST_ZOOM};
pub(crate) use icon::{ICON_SCALE, icon};
pub(crate) use layers::{Content, Layer};
pub(crate) use points::Points;

use super::mercator;
use crate::atlas::{Bounds, LonLat};
use crate::base::color::Color;
use crate::base::error::{Error, Result};
use crate::base::geometry::{Point, Rect};
use crate::base::limits;
use crate::base::warning::WarningKind;
use crate::figure::{self, FitBounds, MapId};
use crate::graphics::text::TextStyle;
use crate::plot::context::Context;

/// MapLibre's limits.
pub(crate) const MOST_ZOOM: f64 = 22.0;
const MOST_PITCH: f64 = 60.0;

#[derive(Debug)]
pub(crate) struct TileMap {
    pub id: MapId,
    /// In fractions of the paper, from its bottom left corner.
    pub domain: Rect,
    pub view: View,
    /// Whether the traces choose the centre and the zoom.
    pub fits_traces: bool,
    /// Whether it has a zoom and no centre, so that Plotly looks at 0°, 0°.
    pub lacks_center: bool,
    pub basemap: Basemap,
    pub layers: Vec<Layer>,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct View {
    /// On the Mercator plane.
    pub center: Point,
    pub zoom: f64,
    /// The direction that is up, in degrees clockwise from north.
    pub bearing: f64,
    /// In degrees from looking straight down.
    pub pitch: f64,
    /// The part of the plane that it must stay within.
    pub limits: Option<Rect>,
}

/// Maps without a domain are stacked from the bottom.
pub(super) fn maps(numbers: &[u32], context: &Context<'_>) -> Result<Vec<TileMap>> {
    if numbers.len() > limits::TILE_MAPS {
        let message = format!("the figure has {} maps, and {} are the most", numbers.len(), limits::TILE_MAPS);
        return Err(Error::limit(message).with_help("split them among several figures"));
    }
    let share = 1.0 / numbers.len() as f64;
    let mut maps = Vec::new();
    for (row, id) in numbers.iter().copied().map(MapId).enumerate() {
        let given = context.tile_map(id);
        let own = context.given.layout.map.get(id.0);
        let has_view = own.is_some_and(|own| own.zoom.or(own.center.lon).or(own.center.lat).is_some());
        let stacked = Rect::new(0.0, row as f64 * share, 1.0, (row + 1) as f64 * share);
        maps.push(TileMap {
            id,
            domain: context.domain(&given.domain, stacked),
            view: view(&given, id, context),
            fits_traces: !has_view && given.fitbounds.unwrap_or(context.rules.fitbounds) != FitBounds::Off,
            lacks_center: has_view && given.center.lon.or(given.center.lat).is_none(),
            basemap: Basemap::new(given.style.as_ref(), id, context),
            layers: layers::resolve(&given.layers, id, context)?,
        });
    }
    Ok(maps)
}

fn view(given: &figure::TileMap, id: MapId, context: &Context<'_>) -> View {
    let warn = |key: &str, message| context.warn(WarningKind::Invalid, format!("layout.{id}.{key}"), message);
    let center = LonLat::new(given.center.lon.unwrap_or(0.0) % 360.0, given.center.lat.unwrap_or(0.0));
    if center.lat.abs() > 90.0 {
        warn("center.lat", "it is beyond 90°; are `lon` and `lat` swapped?");
    }
    let figure::MapBounds { west, east, south, north } = given.bounds;
    let limits = match (west, east, south, north) {
        (None, None, None, None) => None,
        (Some(west), Some(east), Some(south), Some(north)) if south < north && west != east => {
            let width = if west < east { (east - west).min(360.0) } else { (east - west).rem_euclid(360.0) };
            Some(mercator::window(Bounds { west: west % 360.0, east: west % 360.0 + width, south, north }))
        }
        _ => {
            warn("bounds", "it needs all four sides, with `south` below `north`, and is not used");
            None
        }
    };
    View {
        center: mercator::project(center),
        zoom: given.zoom.unwrap_or(1.0).clamp(-2.0, MOST_ZOOM),
        bearing: given.bearing.unwrap_or(0.0) % 360.0,
        pitch: given.pitch.unwrap_or(0.0).clamp(0.0, MOST_PITCH),
        limits,
    }
}

/// The colour of a map's labels that are given none: the layout's, unless it is lost on the land that stands in.
pub(crate) fn ink(id: MapId, context: &Context<'_>) -> Color {
    const LEAST_CONTRAST: f64 = 3.0;
    match Basemap::new(context.tile_map(id).style.as_ref(), id, context) {
        Basemap::Atlas(palette) if palette.land.contrast_ratio(context.font.color) < LEAST_CONTRAST => {
            context.font.contrast.ink_on(palette.land)
        }
        _ => context.font.color,
    }
}

/// A map names a font with its weight and slant, as in `Open Sans Semibold Italic`.
pub(crate) fn font(style: TextStyle) -> TextStyle {
    let mut style = style.without_tex();
    const WEIGHTS: [(&str, u16); 11] = [
        (" Extra Light", 200),
        (" Extra Bold", 800),
        (" Extrabold", 800),
        (" Semi Bold", 600),
        (" Semibold", 600),
        (" Thin", 100),
        (" Light", 300),
        (" Regular", 400),
        (" Medium", 500),
        (" Bold", 700),
        (" Black", 900),
    ];
    const FAMILIES: [&str; 4] = ["Open Sans", "Metropolis", "Klokantech Noto Sans", "Noto Sans"];
    let first = style.family.split(',').next().unwrap_or_default().trim().to_owned();
    if !FAMILIES.iter().any(|family| first.starts_with(family)) {
        return style;
    }
    let upright = first.strip_suffix(" Italic").unwrap_or(&first);
    let weighted = WEIGHTS.iter().find_map(|(word, weight)| Some((upright.strip_suffix(word)?, *weight)));
    let (family, weight) = weighted.unwrap_or((upright, 400));
    if family != first {
        style.italic |= upright != first;
        style.weight = if style.weight == 400 { weight } else { style.weight };
        style.family = family.trim_start_matches("Klokantech ").into();
    }
    style
}
