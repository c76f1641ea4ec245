//! Draws map subplots. Shapes pass through small stages: [`sphere`] turns the globe, [`clip`] cuts at a [`rim`],
//! [`resample`] follows great circles through a [`projection`]; a [`lens`] chains them and a [`camera`] aims it.

mod cache;
mod camera;
mod clip;
mod focus;
mod lens;
mod projection;
mod resample;
mod rim;
mod sphere;
#[cfg(test)]
mod tests;
mod traces;

use cache::{Framing, Projected};
use lens::Geometry;

use crate::atlas::{Layer, Sheet};
use crate::base::geometry::BezPath;
use crate::base::warning::{Warning, WarningKind};
use crate::graphics::scene::{Clip, FillRule, Rectangle, Shape};
use crate::plot::page::Page;
use crate::plot::subplots::geo::resolve::{BaseLayer, Ink, Map, map_of};
use crate::plot::traces::{Marks, Trace};

pub(crate) fn draw(page: &Page<'_>) {
    for map in &page.plot.maps {
        let is_on_it = |trace: &&Trace| !trace.legend_only && map_of(&trace.marks) == Some(map.id);
        let traces: Vec<&Trace> = page.plot.traces.iter().filter(is_on_it).collect();
        match Projected::get(framing(map, &traces, page)) {
            Some(projected) => draw_map(map, &traces, &projected, page),
            None => {
                let message = "the map is left out: its domain is empty, or its ranges are out of sight";
                page.warnings.push(Warning::new(WarningKind::Invalid, message).with_key(format!("layout.{}", map.id)));
            }
        }
    }
}

fn framing(map: &Map, traces: &[&Trace], page: &Page<'_>) -> Framing {
    let (area, sheet) = (page.frame.area(map.domain), Sheet::get(map.scope, map.resolution));
    let focus = map.fits_traces.then(|| focus::window(traces, sheet, area.size())).flatten();
    let view = focus.map_or(map.view, |focus| map.view.aimed_at(focus.center(), map.scope));
    Framing { scope: map.scope, resolution: map.resolution, view, area, focus }
}

fn draw_map(map: &Map, traces: &[&Trace], projected: &Projected, page: &Page<'_>) {
    let (canvas, camera) = (page.canvas, &projected.camera);
    let has_regions = traces.iter().any(|trace| matches!(trace.marks, Marks::Choropleth(_)));
    // A choropleth would hide the water within its regions.
    let is_on_top = |base: &&BaseLayer| has_regions && matches!(base.layer, Layer::Lakes | Layer::Rivers);
    let draw_base = |base: &BaseLayer| match &base.ink {
        Ink::Fill(color) => canvas.draw(area(projected.layer(base.layer)).fill(*color)),
        Ink::Line(stroke) => canvas.draw(Shape::new(projected.layer(base.layer)).stroke(stroke.clone())),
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
        traces.iter().for_each(|trace| traces::draw_regions(trace, projected, page));
        map.layers.iter().rev().filter(is_on_top).for_each(draw_base);
        traces.iter().for_each(|trace| traces::draw_points(trace, camera, page));
    });
}

/// Clipping keeps no account of which way a ring runs.
fn area(path: BezPath) -> Shape {
    Shape { rule: FillRule::EvenOdd, ..Shape::new(path) }
}
