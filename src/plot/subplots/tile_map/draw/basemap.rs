//! Draws the ground of a map, with the atlas in place of tiles.

use std::sync::OnceLock;

use super::Camera;
use crate::atlas::{Layer, LonLat, Resolution, Scope, Sheet};
use crate::base::geometry::Point;
use crate::graphics::scene::{Canvas, Join, Rectangle, Shape, Stroke};
use crate::plot::subplots::tile_map::mercator::{self, Outline};
use crate::plot::subplots::tile_map::resolve::{Basemap, DEEPEST_ZOOM};

/// From this zoom the coarse map shows its corners.
const FINE_ZOOM: f64 = 2.0;
/// From these zooms there is room for states, and for rivers.
const STATES_ZOOM: f64 = 2.0;
const RIVERS_ZOOM: f64 = 3.5;

pub(super) fn draw(basemap: Basemap, camera: &Camera, canvas: &Canvas) {
    let ground = Rectangle::new(camera.area);
    let palette = match basemap {
        Basemap::Plain(color) => return canvas.draw(ground.fill(color)),
        Basemap::Atlas(palette) if camera.zoom >= DEEPEST_ZOOM => return canvas.draw(ground.fill(palette.land)),
        Basemap::Atlas(palette) => palette,
    };
    let resolution = if camera.zoom < FINE_ZOOM { Resolution::Coarse } else { Resolution::Fine };
    let weight = (0.6 + 0.1 * camera.zoom).clamp(0.6, 1.2);
    let pen = |color, width: f64| Stroke { join: Join::Round, ..Stroke::new(color, width * weight) };
    let lines = |layer, stroke| canvas.draw(Shape::new(camera.path(outlines(layer, resolution), false)).stroke(stroke));
    canvas.draw(ground.fill(palette.water));
    canvas.draw(camera.area(outlines(Layer::Land, resolution)).fill(palette.land));
    if camera.zoom >= RIVERS_ZOOM {
        lines(Layer::Rivers, pen(palette.water, 0.9));
    }
    if camera.zoom >= STATES_ZOOM {
        lines(Layer::Subunits, pen(palette.border.mix(palette.land, 0.35), 0.7));
    }
    lines(Layer::Countries, pen(palette.border, 1.0));
    // This covers the borders that run along a coast.
    lines(Layer::Coastlines, pen(palette.coast, 1.15));
    canvas.draw(camera.area(outlines(Layer::Lakes, resolution)).fill(palette.water).stroke(pen(palette.coast, 0.6)));
}

fn outlines(layer: Layer, resolution: Resolution) -> &'static [Outline] {
    static PROJECTED: [[OnceLock<Vec<Outline>>; Layer::COUNT]; 2] =
        [const { [const { OnceLock::new() }; Layer::COUNT] }; 2];
    PROJECTED[resolution as usize][layer as usize].get_or_init(|| {
        let features = Sheet::get(Scope::World, resolution).features(layer);
        features.iter().flat_map(|feature| &feature.parts).flatten().map(|ring| flat(ring, layer)).collect()
    })
}

/// The atlas's rings run on across the 180th meridian, and that of Antarctica right round the globe.
fn flat(ring: &[LonLat], layer: Layer) -> Outline {
    let mut points: Vec<Point> = Vec::with_capacity(ring.len());
    for mut at in ring.iter().copied().map(mercator::project) {
        at.x -= points.last().map_or(0.0, |last| (at.x - last.x).round());
        points.push(at);
    }
    if let [first, .., last] = points[..]
        && layer == Layer::Land
        && (last.x - first.x).abs() > 0.5
    {
        points.extend([Point::new(last.x, 2.0), Point::new(first.x, 2.0)]);
    }
    Outline::new(points)
}
