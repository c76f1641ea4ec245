//! Draws map subplots. Shapes pass through small stages: [`sphere`] turns the globe, [`clip`] cuts at a [`boundary`],
//! [`resample`] follows great circles through a [`projection`]; a [`pipeline`] chains them and a [`camera`] aims it.

mod boundary;
mod cache;
mod camera;
mod clip;
mod focus;
mod pipeline;
mod projection;
mod resample;
mod sphere;
#[cfg(test)]
mod tests;

use cache::Framing;
pub(crate) use cache::Projected;
pub(crate) use pipeline::Geometry;
pub(crate) use sphere::Inside;

use crate::atlas::Layer;
use crate::base::geometry::BezPath;
use crate::base::warning::{Warning, WarningKind};
use crate::graphics::scene::{Clip, FillRule, Rectangle, Shape};
use crate::plot::page::Page;
use crate::plot::subplots::geo::GeoMarks;
use crate::plot::subplots::geo::resolve::{BaseLayer, Ink, Map, Places};

/// `draw_trace` is given a place among `traces`.
pub(super) fn map(map: &Map, traces: &[&dyn GeoMarks], page: &Page<'_>, draw_trace: impl Fn(usize, &Projected)) {
    let Some(projected) = Projected::get(framing(map, traces, page)) else {
        let message = "the map is left out: its domain is empty, or its ranges are out of sight";
        return page.warnings.push(Warning::new(WarningKind::Invalid, message).with_key(format!("layout.{}", map.id)));
    };
    let (canvas, camera) = (page.canvas, &projected.camera);
    let (regions, points): (Vec<_>, Vec<_>) =
        (0..traces.len()).partition(|at| matches!(traces[*at].places(), Places::Regions { .. }));
    // A choropleth would hide the water within its regions.
    let is_on_top = |base: &&BaseLayer| !regions.is_empty() && matches!(base.layer, Layer::Lakes | Layer::Rivers);
    let draw_base = |base: &BaseLayer| match &base.ink {
        Ink::Fill(color) => canvas.draw(area(projected.layer(base.layer)).fill(*color)),
        Ink::Line(stroke) => canvas.draw(lines(projected.layer(base.layer), page).stroke(stroke.clone())),
    };
    let overhang = map.frame.as_ref().map_or(0.0, |frame| frame.width / 2.0);
    let visible = camera.frame.inflate(overhang, overhang);

    canvas.clipped(Clip::Rect(visible), || {
        canvas.draw(Rectangle::new(visible).fill(map.background));
        map.layers.iter().filter(|base| !is_on_top(base)).for_each(draw_base);
        for graticule in &map.graticules {
            canvas.draw(Shape::new(camera.path([Geometry::Lines(&graticule.lines)])).stroke(graticule.stroke.clone()));
        }
        if let Some(frame) = &map.frame {
            canvas.draw(Shape::new(camera.path([Geometry::Globe])).stroke(frame.clone()));
        }
        regions.iter().for_each(|trace| draw_trace(*trace, &projected));
        let mut waters: Vec<_> = map.layers.iter().filter(is_on_top).collect();
        if !map.rules.rivers_over_lakes {
            waters.reverse();
        }
        waters.into_iter().for_each(draw_base);
        points.iter().for_each(|trace| draw_trace(*trace, &projected));
    });
}

fn framing(map: &Map, traces: &[&dyn GeoMarks], page: &Page<'_>) -> Framing {
    let area = page.frame.area(map.domain);
    let focus = focus::window(map, traces, area.size());
    let view = focus.map_or(map.view, |focus| map.view.aimed_at(focus.center(), map.scope));
    Framing { scope: map.scope, resolution: map.resolution, view, area, focus }
}

/// Clipping keeps no account of which way a ring runs.
pub(crate) fn area(path: BezPath) -> Shape {
    Shape { rule: FillRule::EvenOdd, ..Shape::new(path) }
}

/// Coasts, borders and routes crowd and run over each other, where Plotly's picture shows how a browser paints.
pub(crate) fn lines(path: BezPath, page: &Page<'_>) -> Shape {
    Shape { piecewise: page.plot.keeps_oddities, ..Shape::new(path) }
}
