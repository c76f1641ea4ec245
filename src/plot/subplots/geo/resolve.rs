//! Map subplots: which sheet of the atlas each shows, how it is seen, and what is drawn beneath its traces.

mod base;
mod places;
mod projection;
mod view;

pub(crate) use base::{BaseLayer, Graticule, Ink};
pub(crate) use places::{Outline, Places, Region, locate, own_shapes, warn_of_shapeless};
pub(crate) use projection::{Perspective, Projection};
pub(crate) use view::View;

use crate::atlas::{Resolution, Scope, Sheet};
use crate::base::color::Color;
use crate::base::error::{Error, Result, suggest};
use crate::base::geometry::Rect;
use crate::base::warning::WarningKind;
use crate::figure::{FitBounds, Geo, GeoId, Rules};
use crate::graphics::scene::Stroke;
use crate::plot::context::Context;

const SCOPES: [(&str, Scope); 9] = [
    ("world", Scope::World),
    ("africa", Scope::Africa),
    ("antarctica", Scope::Antarctica),
    ("asia", Scope::Asia),
    ("europe", Scope::Europe),
    ("north america", Scope::NorthAmerica),
    ("oceania", Scope::Oceania),
    ("south america", Scope::SouthAmerica),
    ("usa", Scope::Usa),
];

#[derive(Debug)]
pub(crate) struct Map {
    pub id: GeoId,
    /// In fractions of the paper, from its bottom left corner.
    pub domain: Rect,
    pub scope: Scope,
    pub resolution: Resolution,
    pub view: View,
    /// What the view zooms to.
    pub fitbounds: FitBounds,
    pub rules: Rules,
    pub background: Color,
    /// Back to front.
    pub layers: Vec<BaseLayer>,
    /// Parallels, then meridians.
    pub graticules: Vec<Graticule>,
    pub frame: Option<Stroke>,
}

/// Maps without a domain are stacked from the bottom.
pub(super) fn maps(ids: Vec<GeoId>, context: &Context<'_>) -> Result<Vec<Map>> {
    let share = 1.0 / ids.len() as f64;
    let map = |(row, &id): (usize, &GeoId)| {
        let stacked = Rect::new(0.0, row as f64 * share, 1.0, (row + 1) as f64 * share);
        Map::new(id, stacked, context).map_err(|error| error.below(&format!("layout.{id}")))
    };
    ids.iter().enumerate().map(map).collect()
}

/// The sheet in which a map's traces find their places.
pub(crate) fn sheet(id: GeoId, context: &Context<'_>) -> Result<&'static Sheet> {
    let scope = scope(&context.geo(id)).map_err(|error| error.below(&format!("layout.{id}")))?;
    Ok(Sheet::get(scope, resolution(id, context)))
}

impl Map {
    fn new(id: GeoId, default_domain: Rect, context: &Context<'_>) -> Result<Self> {
        let geo = context.geo(id);
        let (scope, resolution) = (scope(&geo)?, resolution(id, context));
        let mut view = View::new(&geo, scope, context.rules)?;
        if view.is_endless() && geo.lonaxis.range.or(geo.lataxis.range).is_none() {
            let message = "at this tilt and distance the globe has no end; tilt less, or give the axes a `range`";
            context.warn(WarningKind::Invalid, format!("layout.{id}.projection.tilt"), message);
        }
        let keeps_view = context.rules.keeps_given_view
            && view::is_given(context.given.layout.geo.get(id.0), view.projection, scope);
        let fitbounds = if keeps_view { FitBounds::Off } else { geo.fitbounds.unwrap_or(context.rules.fitbounds) };
        if fitbounds != FitBounds::Off {
            view.zoom = 1.0;
        }
        let base = base::Base::new(id, &geo, scope, context);
        Ok(Self {
            id,
            domain: context.domain(&geo.domain, default_domain),
            scope,
            resolution,
            fitbounds,
            rules: context.rules,
            background: geo.bgcolor.unwrap_or(Color::WHITE),
            layers: base.layers(resolution, view.projection),
            graticules: base.graticules(),
            frame: base.frame(),
            view,
        })
    }
}

fn scope(geo: &Geo) -> Result<Scope> {
    // That projection has room for nothing else.
    let is_albers_usa = geo.projection.kind.as_deref() == Some("albers usa");
    let name = if is_albers_usa { "usa" } else { geo.scope.as_deref().unwrap_or("world") };
    SCOPES.iter().find(|(known, _)| *known == name).map(|(_, scope)| *scope).ok_or_else(|| {
        let help = suggest(name, "Scopes", SCOPES.map(|(known, _)| known));
        Error::unsupported(format!("there is no map with the scope `{name}`")).with_key("scope").with_help(help)
    })
}

fn resolution(id: GeoId, context: &Context<'_>) -> Resolution {
    match context.geo(id).resolution {
        Some(50) => Resolution::Fine,
        None | Some(110) => Resolution::Coarse,
        Some(other) => {
            let message = format!("the resolution is 110 or 50, not {other}; 110 is used");
            context.warn(WarningKind::Invalid, format!("layout.{id}.resolution"), message);
            Resolution::Coarse
        }
    }
}
