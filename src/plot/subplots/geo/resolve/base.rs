//! What a map shows besides its traces: land, water, borders, the graticule and the frame.

use std::borrow::Cow;

use super::Projection;
use super::view::scope_window;
use crate::atlas::{Layer, LonLat, Resolution, Scope};
use crate::base::color::Color;
use crate::base::warning::WarningKind;
use crate::figure::{Geo, GeoAxis, GeoId};
use crate::graphics::scene::{Join, Stroke};
use crate::plot::context::Context;
use crate::plot::style;

const LAND: Color = Color::hex(0xf0dc82);
const WATER: Color = Color::hex(0x3399ff);
const GRID: Color = Color::hex(0xeeeeee);

/// Plotly draws a parallel as great circles of this many degrees.
const GRATICULE_STEP: f64 = 2.5;
const MOST_GRID_LINES: f64 = 1000.0;

#[derive(Debug)]
pub(crate) struct BaseLayer {
    pub layer: Layer,
    pub ink: Ink,
}

#[derive(Debug)]
pub(crate) enum Ink {
    Fill(Color),
    Line(Stroke),
}

#[derive(Debug)]
pub(crate) struct Graticule {
    pub lines: Vec<Vec<LonLat>>,
    pub stroke: Stroke,
}

pub(super) struct Base<'a> {
    id: GeoId,
    geo: &'a Geo,
    /// Whose `show…` attributes count: `visible: false` overrules the template's, but not the figure's own.
    switches: Cow<'a, Geo>,
    is_visible: bool,
    scope: Scope,
    context: &'a Context<'a>,
}

impl<'a> Base<'a> {
    pub(super) fn new(id: GeoId, geo: &'a Geo, scope: Scope, context: &'a Context<'a>) -> Self {
        let is_visible = geo.visible.unwrap_or(true);
        let switches = if is_visible { Some(geo) } else { context.given.layout.geo.get(id.0) };
        Self { id, geo, switches: switches.map(Cow::Borrowed).unwrap_or_default(), is_visible, scope, context }
    }

    pub(super) fn layers(&self, resolution: Resolution, projection: Projection) -> Vec<BaseLayer> {
        let (geo, show, scope) = (self.geo, &self.switches, self.scope);
        let has_subunits = scope == Scope::Usa || (scope == Scope::NorthAmerica && resolution == Resolution::Fine);
        let is_continent = !matches!(scope, Scope::World | Scope::Usa);
        let fill = |color: Option<Color>, default| Ink::Fill(color.unwrap_or(default));
        let line = |color, width| Ink::Line(border(color, style::DEFAULT_INK, width));
        let layers = [
            (Layer::Ocean, show.showocean, false, fill(geo.oceancolor, WATER)),
            (Layer::Land, show.showland, false, fill(geo.landcolor, LAND)),
            (Layer::Lakes, show.showlakes, false, fill(geo.lakecolor, WATER)),
            (Layer::Subunits, show.showsubunits, true, line(geo.subunitcolor, geo.subunitwidth)),
            (Layer::Countries, show.showcountries, is_continent, line(geo.countrycolor, geo.countrywidth)),
            (
                Layer::Coastlines,
                show.showcoastlines,
                scope == Scope::World,
                line(geo.coastlinecolor, geo.coastlinewidth),
            ),
            (Layer::Rivers, show.showrivers, false, Ink::Line(border(geo.rivercolor, WATER, geo.riverwidth))),
        ];
        let shown = |(layer, switch, default, ink): (Layer, Option<bool>, bool, Ink)| {
            let is_possible = match layer {
                Layer::Subunits => has_subunits,
                Layer::Ocean | Layer::Coastlines => projection != Projection::AlbersUsa,
                _ => true,
            };
            (is_possible && switch.unwrap_or(default && self.is_visible)).then_some(BaseLayer { layer, ink })
        };
        layers.into_iter().filter_map(shown).collect()
    }

    pub(super) fn frame(&self) -> Option<Stroke> {
        let is_shown = self.scope == Scope::World && self.switches.showframe.unwrap_or(self.is_visible);
        is_shown.then(|| border(self.geo.framecolor, style::DEFAULT_INK, self.geo.framewidth))
    }

    /// Lines stand at the ticks within the view's window, and run right across the scope.
    pub(super) fn graticules(&self) -> Vec<Graticule> {
        let scope = scope_window(self.scope);
        let along = |from: f64, to: f64| {
            (0..=((to - from) / GRATICULE_STEP).ceil() as u32).map(move |step| from + f64::from(step) * GRATICULE_STEP)
        };
        let mut graticules = Vec::new();
        if self.switches.lataxis.grid.showgrid == Some(true) {
            let ticks = self.ticks(&self.geo.lataxis, "lataxis", 10.0, [scope.south, scope.north]);
            let parallel = |lat| along(scope.west, scope.east).map(|lon| LonLat::new(lon, lat)).collect();
            graticules.push(graticule(&self.geo.lataxis, ticks.into_iter().map(parallel).collect()));
        }
        if self.switches.lonaxis.grid.showgrid == Some(true) {
            let mut ticks = self.ticks(&self.geo.lonaxis, "lonaxis", 30.0, [scope.west, scope.east]);
            // Round the world, the last meridian is the first again. Plotly drops it on a continent too.
            ticks.pop();
            let meridian = |lon| along(scope.south, scope.north).map(|lat| LonLat::new(lon, lat)).collect();
            graticules.push(graticule(&self.geo.lonaxis, ticks.into_iter().map(meridian).collect()));
        }
        graticules
    }

    fn ticks(&self, axis: &GeoAxis, name: &str, usual_step: f64, [from, to]: [f64; 2]) -> Vec<f64> {
        let mut step = axis.dtick.unwrap_or(usual_step);
        if step <= 0.0 || (to - from) / step > MOST_GRID_LINES {
            let message =
                format!("the step must be positive and give at most {MOST_GRID_LINES} lines; {usual_step} is used");
            self.context.warn(WarningKind::Invalid, format!("layout.{}.{name}.dtick", self.id), message);
            step = usual_step;
        }
        let first = from + (axis.tick0.unwrap_or(0.0) - from).rem_euclid(step);
        let ticks = (0..=MOST_GRID_LINES as u32).map(|count| first + f64::from(count) * step);
        ticks.take_while(|tick| *tick <= to + 1e-9).collect()
    }
}

fn border(color: Option<Color>, default: Color, width: Option<f64>) -> Stroke {
    // Coasts are full of sharp turns, whose mitres would bristle.
    Stroke { join: Join::Miter { limit: 2.0 }, ..Stroke::new(color.unwrap_or(default), width.unwrap_or(1.0)) }
}

fn graticule(axis: &GeoAxis, lines: Vec<Vec<LonLat>>) -> Graticule {
    let grid = &axis.grid;
    let stroke = style::dashed(grid.gridcolor.unwrap_or(GRID), grid.gridwidth.unwrap_or(1.0), grid.griddash.as_ref());
    Graticule { lines, stroke }
}
